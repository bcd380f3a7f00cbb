//! The syntax tree. Sums and products are flat, so its depth is that of the brackets.

use super::token::{Comparator, Numeral};
use crate::notation::diagnostic::Span;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum Statement {
    Unknowns(Vec<Name>),
    /// Groups of names, each with the range that they share.
    Parameters(Vec<(Vec<Name>, Option<Expr>)>),
    Binding(Name, Expr),
    Show(Expr),
    Magic {
        name: Name,
        argument: Span,
    },
}

#[derive(Debug)]
pub(crate) struct Expr {
    pub form: Form,
    pub span: Span,
}

/// How a factor joins the product to its left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Factor {
    Times,
    Beside,
    Over,
}

#[derive(Debug)]
pub(crate) enum Form {
    Number(Box<Numeral>),
    Name(String),
    Infinity,
    Reals,
    /// `(e)`.
    Group(Box<Expr>),
    Negation(Box<Expr>),
    /// Terms, each with whether it is subtracted.
    Sum(Vec<(bool, Expr)>),
    Product(Vec<(Factor, Expr)>),
    Power(Box<Expr>, Box<Expr>),
    Root {
        radicand: Box<Expr>,
        index: u32,
    },
    Tolerance {
        centre: Box<Expr>,
        radius: Box<Expr>,
        ascii: bool,
    },
    Union(Vec<Expr>),
    /// Two or more items in round or square brackets: an interval, if it is anything.
    Tuple {
        items: Vec<Expr>,
        closed: [bool; 2],
    },
    Braces(Vec<Expr>),
    /// `a < b <= c`.
    Chain(Box<Expr>, Vec<(Comparator, Expr)>),
    Call(Name, Vec<Expr>),
    Index(Box<Expr>, Box<Expr>),
    Field(Box<Expr>, Name),
}

impl Expr {
    /// The two sides of `name = value`.
    pub fn as_assignment(&self) -> Option<(Name, &Expr)> {
        let Form::Chain(left, rest) = &self.form else {
            return None;
        };
        match rest.as_slice() {
            [(Comparator::Equal, value)] => Some((left.as_name()?, value)),
            _ => None,
        }
    }

    /// The `x + 1` of `{x + 1}`, where braces only group, as in LaTeX.
    pub fn ungrouped(&self) -> &Expr {
        match &self.form {
            Form::Braces(items) if items.len() == 1 && !matches!(items[0].form, Form::Chain(..)) => {
                items[0].ungrouped()
            }
            _ => self,
        }
    }

    pub fn as_name(&self) -> Option<Name> {
        match &self.form {
            Form::Name(text) => Some(Name { text: text.clone(), span: self.span }),
            _ => None,
        }
    }
}
