//! Tokens to statements, by recursive descent.
//!
//! ```text
//! statement  = "vars" names | "param" group { "," group } | name "=" relation | relation | magic
//! group      = names [ "in" union ]
//! relation   = union { ("=" | "!=" | "<" | "<=" | ">" | ">=" | "in") union }
//! union      = sum { "∪" sum }
//! sum        = tolerance { ("+" | "-") tolerance }
//! tolerance  = product [ "±" product ]
//! product    = signed { ("*" | "/") signed | power }        a bare power is juxtaposition
//! signed     = ("+" | "-") signed | power
//! power      = postfix [ "^" signed | superscript ]
//! postfix    = primary { "." name | "[" number "]" }
//! primary    = number | name | "inf" | function "(" list ")" | "(" relation ")" | "{" list "}"
//!            | ("[" | "(") list ("]" | ")") | "√" primary | "\frac" primary primary
//! list       = [ relation { "," relation } [ "," ] ]
//! ```

use std::collections::VecDeque;

use super::commas::DECIMAL_POINT;
use super::lexer::Lexer;
use super::token::{Comparator, Kind, Numeral, Token};
use super::tree::{Expr, Factor, Form, Name, Statement};
use crate::notation::diagnostic::{Diagnostic, Fault, Outcome, Span};
use crate::notation::limits;

pub(crate) struct Parser<'a> {
    pub(super) source: &'a str,
    lexer: Lexer<'a>,
    /// The next three tokens.
    ahead: VecDeque<Token>,
    /// The span of the token last taken.
    pub(super) last: Span,
    depth: usize,
    pub(super) is_function: fn(&str) -> bool,
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a str, is_function: fn(&str) -> bool) -> Self {
        let mut lexer = Lexer::new(source);
        let ahead = (0..3).map(|_| lexer.token()).collect();
        Self { source, lexer, ahead, last: Span::default(), depth: 0, is_function }
    }

    /// The next statement, or `None` at the end of the source.
    pub fn statement(&mut self) -> Outcome<Option<Statement>> {
        while self.eat(&Kind::Separator) {}
        let statement = match (&self.peek(0).kind, &self.peek(1).kind) {
            (Kind::End, _) => return Ok(None),
            (Kind::Magic { name, argument }, _) => {
                let (text, argument) = (name.clone(), *argument);
                let span = Span::new(self.advance().span.start, argument.start);
                return Ok(Some(Statement::Magic { name: Name { text, span }, argument }));
            }
            (Kind::Question, Kind::Name(_)) | (Kind::Name(_), Kind::Question) => {
                let (first, second) = (self.advance(), self.advance());
                let argument = if first.kind == Kind::Question { second.span } else { first.span };
                Statement::Magic { name: Name { text: "%help".into(), span: argument }, argument }
            }
            (Kind::Name(word), _) if word == "vars" => {
                self.advance();
                Statement::Unknowns(self.names()?)
            }
            (Kind::Name(word), _) if word == "param" => self.parameters()?,
            (Kind::Name(word), Kind::Name(_)) if near_keyword(word).is_some() => {
                let message = format!("`{word}` is not a statement");
                let fix = format!("write `{}`", near_keyword(word).unwrap_or_default());
                return Err(Fault::Syntax.at(self.peek(0).span, message).fix(fix));
            }
            (Kind::Name(_), Kind::Equals | Kind::Define) => {
                let name = self.name()?;
                self.advance();
                Statement::Binding(name, self.relation()?)
            }
            _ => Statement::Show(self.relation()?),
        };
        self.end_of_statement(&statement)?;
        Ok(Some(statement))
    }

    /// After a fault: whether more text might have mended it.
    pub fn ran_out_inside_brackets(&self) -> bool {
        self.peek(0).kind == Kind::End && self.lexer.inside_brackets()
    }

    fn end_of_statement(&self, statement: &Statement) -> Outcome<()> {
        let next = self.peek(0);
        let fix = match (&next.kind, statement) {
            (Kind::Separator | Kind::End, _) => return Ok(()),
            (Kind::Invalid(fault), _) => return Err(fault.clone()),
            (Kind::Comma, _) if self.comma_joins_digits() => {
                return Err(Fault::Syntax.at(next.span, "this looks like a decimal comma").fix(DECIMAL_POINT));
            }
            (Kind::Comma, _) => "put the equations of a system in braces: { p = 0, q = 0 }",
            (Kind::Close(_), _) => "remove this bracket, or open it earlier",
            (Kind::Compare(Comparator::In), Statement::Unknowns(_)) => {
                "give an unknown's range inside the system: { p = 0, x in [0, 1] }"
            }
            (_, Statement::Unknowns(_)) => "put commas between the names: vars x, y",
            (_, Statement::Parameters(_)) => "write it as in `param a, b` or `param h in [0, 1]`",
            _ => "remove it, or start a new line",
        };
        Err(self.unexpected("the end of the statement").fix(fix))
    }

    fn parameters(&mut self) -> Outcome<Statement> {
        self.advance();
        let mut groups = Vec::new();
        loop {
            let names = self.names()?;
            let ranged = self.eat(&Kind::Compare(Comparator::In));
            groups.push((names, ranged.then(|| self.union()).transpose()?));
            if self.comma_joins_digits() || !self.eat(&Kind::Comma) {
                return Ok(Statement::Parameters(groups));
            }
        }
    }

    fn names(&mut self) -> Outcome<Vec<Name>> {
        let mut names = vec![self.name()?];
        while self.eat(&Kind::Comma) {
            names.push(self.name()?);
        }
        Ok(names)
    }

    pub(super) fn name(&mut self) -> Outcome<Name> {
        match &self.peek(0).kind {
            Kind::Name(text) => Ok(Name { text: text.clone(), span: self.advance().span }),
            Kind::Invalid(fault) => Err(fault.clone()),
            _ => Err(self.unexpected("a name").fix("a name starts with a letter, as in x, x1 or α")),
        }
    }

    pub(super) fn relation(&mut self) -> Outcome<Expr> {
        let first = self.union()?;
        let mut rest = Vec::new();
        loop {
            let comparator = match self.peek(0).kind {
                Kind::Equals => Comparator::Equal,
                Kind::Compare(comparator) => comparator,
                _ if rest.is_empty() => return Ok(first),
                _ => return Ok(self.finish(first.span, Form::Chain(Box::new(first), rest))),
            };
            self.advance();
            rest.push((comparator, self.union()?));
        }
    }

    fn union(&mut self) -> Outcome<Expr> {
        let first = self.sum()?;
        if self.peek(0).kind != Kind::Union {
            return Ok(first);
        }
        let mut parts = vec![first];
        while self.eat(&Kind::Union) {
            parts.push(self.sum()?);
        }
        Ok(self.finish(parts[0].span, Form::Union(parts)))
    }

    fn sum(&mut self) -> Outcome<Expr> {
        let first = self.tolerance()?;
        if !matches!(self.peek(0).kind, Kind::Plus | Kind::Minus) {
            return Ok(first);
        }
        let mut terms = vec![(false, first)];
        while matches!(self.peek(0).kind, Kind::Plus | Kind::Minus) {
            let subtracted = self.advance().kind == Kind::Minus;
            terms.push((subtracted, self.tolerance()?));
        }
        Ok(self.finish(terms[0].1.span, Form::Sum(terms)))
    }

    fn tolerance(&mut self) -> Outcome<Expr> {
        let centre = self.product()?;
        let Kind::PlusMinus { ascii } = self.peek(0).kind else {
            return Ok(centre);
        };
        self.advance();
        let (start, radius) = (centre.span, Box::new(self.product()?));
        Ok(self.finish(start, Form::Tolerance { centre: Box::new(centre), radius, ascii }))
    }

    fn product(&mut self) -> Outcome<Expr> {
        let first = self.signed()?;
        let mut rest = Vec::new();
        loop {
            if self.eat(&Kind::Times) {
                rest.push((Factor::Times, self.signed()?));
            } else if self.eat(&Kind::Divide) {
                rest.push((Factor::Over, self.signed()?));
            } else if self.juxtaposes(rest.last().map_or(&first, |(_, last)| last))? {
                rest.push((Factor::Beside, self.power()?));
            } else if rest.is_empty() {
                return Ok(first);
            } else {
                rest.insert(0, (Factor::Times, first));
                return Ok(self.finish(rest[0].1.span, Form::Product(rest)));
            }
        }
    }

    /// Whether the next token starts a further factor. Refuses where a slip is as likely.
    fn juxtaposes(&self, previous: &Expr) -> Outcome<bool> {
        let next = self.peek(0);
        let starts_factor = matches!(
            next.kind,
            Kind::Number(_)
                | Kind::Name(_)
                | Kind::Open(_)
                | Kind::Radical(_)
                | Kind::RootCommand
                | Kind::FractionCommand
        );
        let unsigned = match &previous.form {
            Form::Negation(operand) => &operand.form,
            form => form,
        };
        let after_number = matches!(unsigned, Form::Number(_));
        let (message, fix) = match next.kind {
            _ if !starts_factor => return Ok(false),
            _ if next.starts_line => (
                "this line follows the last with nothing between them",
                "put a comma between equations, or * between factors, and close every bracket",
            ),
            Kind::Number(_) if after_number => (
                "two numbers stand side by side",
                "put an operator or a comma between them; write 1000 without a space, and 2½ as 5/2",
            ),
            Kind::Number(_) => {
                ("a number after a factor is ambiguous", "write ^ before it for a power, or * for a product")
            }
            Kind::FractionCommand if after_number && matches!(self.peek(2).kind, Kind::Number(_)) => {
                ("a number before a fraction is ambiguous", "write + for a mixed number, or \\cdot for a product")
            }
            _ => return Ok(true),
        };
        Err(Fault::Syntax.at(next.span, message).fix(fix))
    }

    fn signed(&mut self) -> Outcome<Expr> {
        if !matches!(self.peek(0).kind, Kind::Plus | Kind::Minus) {
            return self.power();
        }
        let sign = self.advance();
        let operand = self.nested(Self::signed)?;
        Ok(match sign.kind {
            Kind::Minus => self.finish(sign.span, Form::Negation(Box::new(operand))),
            _ => operand,
        })
    }

    fn power(&mut self) -> Outcome<Expr> {
        let base = self.nested(Self::primary)?;
        let base = self.postfix(base)?;
        let exponent = match self.peek(0).kind {
            Kind::Caret => {
                self.advance();
                self.nested(Self::signed)?
            }
            Kind::Superscript(exponent) => {
                let value = exponent.into();
                let form = Form::Number(Box::new(Numeral { value, plain: false, lookalike: None }));
                Expr { form, span: self.advance().span }
            }
            _ => return Ok(base),
        };
        Ok(self.finish(base.span, Form::Power(Box::new(base), Box::new(exponent))))
    }

    fn postfix(&mut self, base: Expr) -> Outcome<Expr> {
        let start = base.span;
        let form = match [0, 1, 2].map(|at| &self.peek(at).kind) {
            [Kind::Dot, Kind::Name(_), _] => {
                self.advance();
                Form::Field(Box::new(base), self.name()?)
            }
            [Kind::Open('['), Kind::Number(_), Kind::Close(']')] => {
                self.advance();
                let position = self.primary()?;
                self.advance();
                Form::Index(Box::new(base), Box::new(position))
            }
            _ => return Ok(base),
        };
        let part = self.finish(start, form);
        self.nested(|parser| parser.postfix(part))
    }

    pub(super) fn nested(&mut self, parse: impl FnOnce(&mut Self) -> Outcome<Expr>) -> Outcome<Expr> {
        if self.depth == limits::NESTING {
            let message = format!("brackets, signs and powers nest more than {} deep", limits::NESTING);
            return Err(Fault::Limit.at(self.peek(0).span, message).fix("bind inner parts to names first"));
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    /// An expression from `start` to the token last taken.
    pub(super) fn finish(&self, start: Span, form: Form) -> Expr {
        Expr { form, span: start.to(self.last) }
    }

    pub(super) fn peek(&self, distance: usize) -> &Token {
        &self.ahead[distance]
    }

    pub(super) fn advance(&mut self) -> Token {
        self.ahead.push_back(self.lexer.token());
        let token = self.ahead.pop_front().expect("a token was just added");
        self.last = token.span;
        token
    }

    pub(super) fn eat(&mut self, kind: &Kind) -> bool {
        let found = self.peek(0).kind == *kind;
        if found {
            self.advance();
        }
        found
    }

    pub(super) fn unexpected(&self, wanted: &str) -> Diagnostic {
        let span = self.peek(0).span;
        match self.source[span.start..span.end].trim() {
            "" => Fault::Syntax.at(self.last, format!("expected {wanted} after this, but the line ends")),
            found => Fault::Syntax.at(span, format!("expected {wanted}, found `{found}`")),
        }
    }
}

/// The declaration that a user of another system probably means.
fn near_keyword(word: &str) -> Option<&'static str> {
    match word {
        "var" | "variables" | "unknowns" | "syms" | "Vars" | "VARS" => Some("vars"),
        "params" | "parameter" | "parameters" | "Param" | "PARAM" => Some("param"),
        _ => None,
    }
}
