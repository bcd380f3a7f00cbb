//! The operands of the grammar: numbers, names, calls, brackets and LaTeX forms.

use super::commas::Commas;
use super::parser::Parser;
use super::token::{Kind, Token};
use super::tree::{Expr, Factor, Form, Name};
use crate::notation::diagnostic::{Diagnostic, Fault, Outcome, Span};

impl Parser<'_> {
    pub(super) fn primary(&mut self) -> Outcome<Expr> {
        if let Some(fault) = self.missing_operand() {
            return Err(fault);
        }
        let Token { kind, span, .. } = self.advance();
        let form = match kind {
            Kind::Number(numeral) => Form::Number(numeral),
            Kind::Name(text) if self.peek(0).kind == Kind::Open('(') && (self.is_function)(&text) => {
                let opening = self.advance().span;
                Form::Call(Name { text, span }, self.list(opening, ")")?.0)
            }
            Kind::Name(text) => Form::Name(text),
            Kind::Infinity => Form::Infinity,
            Kind::Reals => Form::Reals,
            Kind::Radical(index) => self.root(index)?,
            Kind::RootCommand => {
                let index = self.root_index()?;
                self.root(index)?
            }
            Kind::FractionCommand => {
                let top = (Factor::Times, self.nested(Self::primary)?);
                let bottom = (Factor::Over, self.nested(Self::primary)?);
                Form::Product(vec![top, bottom])
            }
            Kind::Open('{') => Form::Braces(self.list(span, "}")?.0),
            _ => self.bracketed(span, kind == Kind::Open('['))?,
        };
        Ok(self.finish(span, form))
    }

    fn missing_operand(&self) -> Option<Diagnostic> {
        let fix = match &self.peek(0).kind {
            Kind::Number(_)
            | Kind::Name(_)
            | Kind::Infinity
            | Kind::Reals
            | Kind::Radical(_)
            | Kind::RootCommand
            | Kind::FractionCommand
            | Kind::Open(_) => return None,
            Kind::Invalid(fault) => return Some(fault.clone()),
            Kind::Separator | Kind::End => "finish the expression; to continue on the next line, put it in brackets",
            Kind::Close(']') => "write an open end with a round bracket, as in (0, 1]",
            Kind::PlusMinus { .. } => "give the centre too, as in 0 ± 1",
            Kind::Divide => "add the missing operand; a comment starts with #",
            _ => "add the missing operand, or remove this",
        };
        Some(self.unexpected("a value").fix(fix))
    }

    fn root(&mut self, index: u32) -> Outcome<Form> {
        let radicand = Box::new(self.nested(Self::primary)?);
        Ok(Form::Root { radicand, index })
    }

    /// The 3 of `\sqrt[3]{2}`.
    fn root_index(&mut self) -> Outcome<u32> {
        if !self.eat(&Kind::Open('[')) {
            return Ok(2);
        }
        let index = match self.advance().kind {
            Kind::Number(numeral) if numeral.plain => {
                numeral.value.numer().small().and_then(|index| u32::try_from(index).ok())
            }
            _ => None,
        };
        index.filter(|&index| index > 0 && self.eat(&Kind::Close(']'))).ok_or_else(|| {
            Fault::Syntax
                .at(self.last, "the index of a root is a positive whole number")
                .fix("write it as in \\sqrt[3]{2}")
        })
    }

    fn bracketed(&mut self, opening: Span, square: bool) -> Outcome<Form> {
        let (mut items, closing) = self.list(opening, "])")?;
        let closed = [square, closing == ']'];
        let span = opening.to(self.last);
        match items.len() {
            2.. => Ok(Form::Tuple { items, closed }),
            1 if closed == [false, false] => Ok(Form::Group(Box::new(items.remove(0)))),
            _ => Err(Fault::Syntax
                .at(span, "an interval needs two ends")
                .fix("write an interval as [1, 2], and group with round brackets")),
        }
    }

    /// The items up to one of the `closers`, and which it was.
    fn list(&mut self, opening: Span, closers: &str) -> Outcome<(Vec<Expr>, char)> {
        let mut items = Vec::new();
        let mut commas = Commas::default();
        loop {
            match self.peek(0).kind {
                Kind::Close(closing) if closers.contains(closing) => {
                    self.advance();
                    commas.check(&items, closing == '}')?;
                    return Ok((items, closing));
                }
                Kind::End => return Err(self.unclosed(opening, closers)),
                _ => items.push(self.relation()?),
            }
            if self.peek(0).kind == Kind::Comma {
                commas.note(self, &items);
                self.advance();
                // The rows of a LaTeX array may end in `,` as well as `\\`.
                if self.source[self.peek(0).span.start..].starts_with("\\\\") {
                    self.advance();
                }
            } else if !matches!(self.peek(0).kind, Kind::Close(closing) if closers.contains(closing)) {
                return Err(self.unclosed(opening, closers));
            }
        }
    }

    fn unclosed(&self, opening: Span, closers: &str) -> Diagnostic {
        let wanted = match closers {
            "])" => "`)` or `]`".to_owned(),
            closer => format!("`{closer}`"),
        };
        let fix = match &self.peek(0).kind {
            Kind::Invalid(fault) => return fault.clone(),
            Kind::End => return Fault::Syntax.at(opening, "this bracket is never closed").fix(format!("add {wanted}")),
            Kind::Separator => "separate items with commas, and write a decimal comma as a point: [0.5, 1.5]",
            _ => "close the brackets in the order in which they were opened",
        };
        self.unexpected(&format!("a comma or {wanted}")).fix(fix)
    }
}
