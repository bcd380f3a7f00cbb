//! Questions about real solutions, ranges, factors and stability.

use super::call::{Call, framed, plain};
use super::substitution::variable_named;
use super::{Returned, fuzzy};
use crate::flint::Rat;
use crate::notation::diagnostic::{Fault, Placed};
use crate::notation::evaluate::Operand;
use crate::notation::value::Content;
use crate::number::RealSet;
use crate::poly::Poly;
use crate::render::results::{InBox, Projection, Solvability};
use crate::solve::{self, factors, stability};

pub(super) fn sqrt(call: &mut Call) -> Returned {
    let argument = call.arguments[0];
    let radicand = call.evaluator.operand(argument)?;
    let root = call.evaluator.power(radicand, argument.span, &Rat::fraction(1, 2))?;
    call.evaluator.settle(root)
}

pub(super) fn solvable(call: &mut Call) -> Returned {
    let (_, system) = call.system()?;
    let answer = Solvability(solve::solvable(&system)?);
    plain(Content::Solvability(InBox { answer, parameters: system.ring.parameters.to_vec() }))
}

pub(super) fn solve(call: &mut Call) -> Returned {
    let level = call.option("level").map(|expr| fuzzy::level(call, expr)).transpose()?;
    let draft = call.draft(0)?;
    let frame = call.evaluator.frame(draft.polys())?;
    plain(Content::Solutions(if frame.fuzzy.is_empty() {
        solve::solve(&draft.system(&frame))?
    } else {
        draft.fuzzy_system(&frame)?.solve(level.as_ref())?
    }))
}

pub(super) fn project(call: &mut Call) -> Returned {
    let (_, system) = call.system()?;
    let span = call.arguments[1].span;
    let name = call.arguments[1].as_name().map(|name| name.text).ok_or_else(|| {
        Fault::Type
            .at(span, "expected the name of one unknown or parameter")
            .fix("for the values of an expression, add an equation u = … and project on u")
    })?;
    variable_named(&system.ring, &name).at(span)?;
    plain(Content::Projection(Projection { set: solve::project(&system, &name)?, name }))
}

pub(super) fn hull(call: &mut Call) -> Returned {
    plain(Content::Hull(solve::hull(&call.system()?.1)?))
}

pub(super) fn count(call: &mut Call) -> Returned {
    let (_, system) = call.system()?;
    plain(Content::Counts(InBox { answer: solve::count(&system)?, parameters: system.ring.parameters.to_vec() }))
}

pub(super) fn range(call: &mut Call) -> Returned {
    let argument = call.arguments[0];
    let operand = call.evaluator.operand(argument)?;
    let ratio = match call.evaluator.opened(operand, argument.span)? {
        Operand::Set(set) => return plain(Content::Set(set)),
        Operand::Number(number) => return plain(Content::Set(RealSet::point(number))),
        other => call.evaluator.ratio(other, argument.span)?,
    };
    let bottom = ratio.bottom.unwrap_or_else(Poly::one);
    let frame = call.crisp_frame([&ratio.top, &bottom])?;
    plain(Content::Set(solve::range(&frame.polynomial(&ratio.top), &frame.polynomial(&bottom))?))
}

pub(super) fn divides(call: &mut Call) -> Returned {
    let (frame, [divisor, family]) = call.polynomials()?;
    framed(&frame, Content::Divisibility(Box::new(factors::divides(&divisor, &family)?)))
}

pub(super) fn nearest(call: &mut Call) -> Returned {
    let (_, [polynomial, divisor]) = call.polynomials()?;
    plain(Content::Nearest(Box::new(factors::nearest(&polynomial, &divisor)?)))
}

pub(super) fn stable(call: &mut Call) -> Returned {
    let (frame, [family]) = call.polynomials()?;
    framed(&frame, Content::Stability(Box::new(stability::stable(&family)?)))
}
