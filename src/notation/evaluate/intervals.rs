//! The ways of writing an interval.

use std::ops::Bound::{self, Excluded, Included, Unbounded};

use super::arithmetic::Operation;
use super::{Evaluator, Operand};
use crate::notation::diagnostic::{Fault, Outcome, Placed, Span};
use crate::notation::limits;
use crate::notation::syntax::{Expr, Form};
use crate::number::{Interval, Real, RealSet};

impl Evaluator<'_> {
    pub(super) fn interval(&self, items: &[Expr], closed: [bool; 2], span: Span) -> Outcome<Interval> {
        let (lo, hi, closed) = match items {
            [lo, hi] => (lo, hi, closed),
            [lo, hi, i, j] if closed == [true, true] => (lo, hi, [self.flag(i)?, self.flag(j)?]),
            [_, _, _] => {
                return Err(Fault::Syntax.at(span, "a bare triple is ambiguous").fix(
                    "write fuzzy(m, l, r) for a centre and spreads or tri(a, m, b) for corner points; a decimal takes a point, not a comma",
                ));
            }
            _ => {
                return Err(Fault::Syntax.at(span, format!("an interval has two ends, but this lists {} items", items.len())).fix(
                    "write [a, b], [a, b, i, j] or trap(a, b, c, d); a system goes in braces, and a decimal takes a point, not a comma",
                ));
            }
        };
        if let Some(item) = items.iter().find(|item| matches!(item.form, Form::Chain(..))) {
            return Err(Fault::Syntax
                .at(item.span, "an equation cannot be the end of an interval")
                .fix("put a system in braces: { p = 0, q = 0 }"));
        }
        Interval::new(self.end(lo, closed[0], true)?, self.end(hi, closed[1], false)?).at(span)
    }

    fn flag(&self, expr: &Expr) -> Outcome<bool> {
        let flag = self.number(expr, "a flag of [a, b, i, j]")?;
        if flag.is_zero() || flag == Real::one() {
            return Ok(!flag.is_zero());
        }
        Err(Fault::Value
            .at(expr.span, "a flag of [a, b, i, j] is 1 for a closed end or 0 for an open one")
            .fix("if these are decimal commas, write points: [0.5, 1.5]"))
    }

    fn end(&self, expr: &Expr, closed: bool, is_lower: bool) -> Outcome<Bound<Real>> {
        let negative = match &expr.form {
            Form::Infinity => false,
            Form::Negation(inner) if matches!(inner.form, Form::Infinity) => true,
            _ => {
                let number = self.number(expr, "the end of an interval").map_err(|fault| match fault.name() {
                    "TypeError" => fault.fix("write numbers as the ends; a system goes in braces: { p, q }"),
                    _ => fault,
                })?;
                return Ok(if closed { Included(number) } else { Excluded(number) });
            }
        };
        let fix = if is_lower { "write (-inf, …" } else { "write …, inf)" };
        match (negative == is_lower, closed) {
            (true, false) => Ok(Unbounded),
            (true, true) => Err(Fault::Value.at(expr.span, "an infinite end cannot be closed").fix(fix)),
            (false, _) => Err(Fault::Value.at(expr.span, "this infinity is at the wrong end").fix(fix)),
        }
    }

    pub(super) fn tolerance(&mut self, centre: &Expr, radius: &Expr, ascii: bool) -> Outcome<Operand> {
        const BRACKETS: &str = "put an interval in brackets, as in (2 ± 0.1)x, or write `+ -` to add a negative term";
        let middle = self.operand(centre)?;
        let middle = self.opened(middle, centre.span)?;
        if ascii && !matches!(middle, Operand::Number(_) | Operand::Set(_)) {
            let message = "after a polynomial, `+-` could be a tolerance or a minus";
            return Err(Fault::Syntax.at(centre.span.to(radius.span), message).fix(BRACKETS));
        }
        let size = self.number(radius, "a tolerance").map_err(|fault| match fault.name() {
            "TypeError" => fault.fix(BRACKETS),
            _ => fault,
        })?;
        if size.sign() < 0 {
            return Err(Fault::Value.at(radius.span, "a tolerance cannot be negative").fix("leave out the minus sign"));
        }
        let spread = Operand::Set(Interval::closed(-&size, size)?.into());
        self.combine(Operation::Add, (middle, centre.span), (spread, radius.span))
    }

    pub(super) fn union(&self, parts: &[Expr]) -> Outcome<Operand> {
        let mut pieces = Vec::new();
        for part in parts {
            pieces.extend_from_slice(self.members(part)?.intervals());
            limits::check_pieces(pieces.len())?;
        }
        Ok(Operand::Set(pieces.into_iter().collect()))
    }

    /// A set, where braces list its members: the `{0, 1}` of `x in {0, 1}`.
    pub(super) fn members(&self, expr: &Expr) -> Outcome<RealSet> {
        let Form::Braces(items) = &expr.form else { return self.set(expr) };
        limits::check_pieces(items.len())?;
        items.iter().map(|item| self.number(item, "a member of a set").map(Interval::point)).collect()
    }
}
