//! Gröbner bases and Gröbner systems.

use std::sync::Arc;

use super::Returned;
use super::call::{Call, framed};
use crate::cgs::{self, Space};
use crate::groebner as engine;
use crate::notation::diagnostic::{Fault, Outcome};
use crate::notation::value::Content;
use crate::poly::{Poly, Relation, System};
use crate::render::results::{Consistency, Parametric, Steps};

/// Refuses side conditions, which an ideal cannot express.
fn equations_only(call: &Call, position: usize, system: &System) -> Outcome<Vec<Poly>> {
    if system.memberships.is_empty() && system.constraints.iter().all(|constraint| constraint.relation == Relation::Eq)
    {
        return Ok(system.equations().cloned().collect());
    }
    Err(Fault::Type
        .at(call.arguments[position].span, "only polynomials and equations can stand here")
        .fix("remove the side conditions; solve and solvable apply them"))
}

pub(super) fn groebner(call: &mut Call) -> Returned {
    let order = call.order()?;
    let (frame, system) = call.system()?;
    equations_only(call, 0, &system)?;
    framed(&frame, Content::Polynomials(engine::groebner(&system, order)?.into()))
}

pub(super) fn reduce(call: &mut Call) -> Returned {
    let (order, poly, draft) = (call.order()?, call.poly(0)?, call.draft(1)?);
    let frame = call.crisp_frame(draft.polys().chain([&poly]))?;
    let system = draft.system(&frame);
    equations_only(call, 1, &system)?;
    framed(&frame, Content::Polynomial(engine::reduce(&frame.polynomial(&poly), &system, order)?.into()))
}

pub(super) fn params(call: &mut Call) -> Returned {
    let (frame, system) = call.system()?;
    framed(&frame, Content::System(Parametric { system, intervals: Vec::new() }))
}

pub(super) fn cgs(call: &mut Call) -> Returned {
    table(call, Space::Complex)
}

pub(super) fn igs(call: &mut Call) -> Returned {
    table(call, Space::Box)
}

fn table(call: &mut Call, space: Space) -> Returned {
    let order = call.order()?;
    let (frame, system) = call.system()?;
    let table = cgs::groebner_system(&system, order, space, call.evaluator.surroundings.progress)?;
    framed(&frame, Content::Table(Arc::new(table)))
}

pub(super) fn steps(call: &mut Call) -> Returned {
    let value = call.value(0)?;
    match &value.content {
        Content::Table(table) => Ok(Arc::new(value.derived(Content::Steps(Steps(Arc::clone(table)))))),
        _ => Err(call.wrong_kind(0, "a Gröbner system", &value).fix("compute one first: steps(igs(S))")),
    }
}

pub(super) fn consistent(call: &mut Call) -> Returned {
    let drafts = [call.draft(0)?, call.draft(1)?];
    let frame = call.crisp_frame(drafts.iter().flat_map(|draft| draft.polys()))?;
    let zero = equations_only(call, 0, &drafts[0].system(&frame))?;
    let nonzero = equations_only(call, 1, &drafts[1].system(&frame))?;
    let witness = cgs::consistent(&frame.ring, &zero, &nonzero)?;
    framed(&frame, Content::Consistency(Consistency::new(&frame.ring, &zero, &nonzero, witness)?))
}
