//! `solve`: of a system as a whole, for some names in terms of the others, or in one of the fuzzy senses.

use super::call::{Call, choice, plain};
use super::parameters::declared_parameters;
use super::{Returned, fuzzy};
use crate::notation::diagnostic::{Fault, Outcome, Span};
use crate::notation::evaluate::{Draft, Frame};
use crate::notation::value::Content;
use crate::render::results::{FuzzySolutions, Sense, Solved};
use crate::solve::cases::solve_for;
use crate::solve::fuzzy::Shape;
use crate::solve::solve_any;

pub(super) fn solve(call: &mut Call) -> Returned {
    let draft = call.evaluator.draft(call.arguments[0])?;
    let frame = call.evaluator.full_frame(draft.polys())?;
    let listed = (call.arguments.len() > 1).then(|| listed_names(call, &frame)).transpose()?;
    let declared = (0..frame.ring.unknowns().len()).chain(declared_parameters(&frame)).map(|it| frame.ring.name(it));
    let others: Vec<&str> =
        declared.filter(|name| listed.as_ref().is_some_and(|(names, _)| !names.iter().any(|it| it == name))).collect();
    let sense = sense(call, &frame)?;
    if !frame.fuzzy.is_empty() {
        if let Some(((_, span), other)) = listed.as_ref().zip(others.first()) {
            return Err(Fault::Value
                .at(*span, format!("a fuzzy system is not solved in terms of `{other}`"))
                .fix("write solve(F), or for one level solve(cut(F, 1/2), x)"));
        }
        return fuzzy_solutions(call, &draft, &frame, sense);
    }
    call.option("level").map(|expr| fuzzy::level(call, expr)).transpose()?;
    let conditions = draft.conditions(&frame);
    let Some((names, _)) = listed.filter(|(names, _)| !others.is_empty() || names.len() != frame.ring.unknowns().len())
    else {
        let solutions = conditions.solve()?;
        doubt_union(call, &draft, &frame);
        return plain(Content::Solutions(solutions.into()));
    };
    let systems =
        conditions.cases()?.iter().map(|case| case.solved_for(&names, &others)).collect::<Result<Vec<_>, _>>()?;
    plain(match others.len() {
        0 => Content::Solutions(solve_any(&systems)?.into()),
        count => Content::Cases(Box::new(solve_for(systems, count)?)),
    })
}

/// The names after the system, and where they stand.
fn listed_names(call: &mut Call, frame: &Frame) -> Outcome<(Vec<String>, Span)> {
    let span = call.arguments[1].span.to(call.arguments[call.arguments.len() - 1].span);
    if call.arguments[1].is_condition() {
        return Err(Fault::Type
            .at(span, "solve takes one system")
            .fix("several equations go in braces: solve({ p = 0, q = 0 })"));
    }
    let (mut names, declared) = (Vec::<String>::new(), declared_parameters(frame));
    for variable in call.variables(1)? {
        let name = call.evaluator.name_of(variable);
        if !frame.ring.index_of(name).is_some_and(|it| it < frame.ring.unknowns().len() || declared.contains(&it)) {
            return Err(Fault::Name
                .at(span, format!("`{name}` is not an unknown of the system"))
                .fix(format!("leave it out; project(S, {name}) gives the values of an interval")));
        }
        names.extend((!names.iter().any(|known| known == name)).then(|| name.to_owned()));
    }
    Ok((names, span))
}

/// A parameter with no range is seldom meant to take all its values at once.
fn doubt_union(call: &Call, draft: &Draft, frame: &Frame) {
    let (ring, occurring) = (&frame.ring, call.evaluator.names_in(draft));
    let is_free = |&it: &usize| ring.parameters()[it - ring.unknowns().len()].range().is_line();
    let free = declared_parameters(frame).into_iter().filter(is_free).map(|variable| ring.name(variable));
    let free: Vec<&str> = free.filter(|name| occurring.contains(name)).collect();
    if !free.is_empty() {
        call.evaluator.warn(
            call.arguments[0].span,
            format!("the answer is the union of the solutions over all values of {}", free.join(", ")),
            format!(
                "solve(S, {}) gives them case by case, and where(solvable(S)) the values that have one",
                ring.unknowns().join(", ")
            ),
        );
    }
}

fn sense(call: &Call, frame: &Frame) -> Outcome<Sense> {
    let Some(expr) = call.option("sense") else { return Ok(Sense::Crisp) };
    let sense = choice(expr, "a sense of a fuzzy solution", &Sense::ALL.map(|sense| (sense.name(), sense)))?;
    match call.option("level") {
        _ if sense == Sense::Crisp => Ok(sense),
        _ if frame.fuzzy.is_empty() => Err(Fault::Value
            .at(expr.span, format!("the {} sense is for systems with fuzzy numbers, and this has none", sense.name()))
            .fix("leave the sense out, or write a coefficient such as tri(1, 2, 3)")),
        Some(level) => Err(Fault::Value
            .at(level.span, format!("a solution in the {} sense has all levels at once", sense.name()))
            .fix(format!("leave the level out, and take a cut, as in cut(solve(F, sense = {}).x, 1/2)", sense.name()))),
        None => Ok(sense),
    }
}

fn fuzzy_solutions(call: &Call, draft: &Draft, frame: &Frame, sense: Sense) -> Returned {
    let system = draft.fuzzy_system(frame)?;
    let solutions = match sense {
        Sense::Crisp => {
            let level = call.option("level").map(|expr| fuzzy::level(call, expr)).transpose()?;
            let set = system.solve(level.as_ref())?;
            return plain(Content::Solutions(Solved { set, fuzzy: Some(Box::new((system, level))) }));
        }
        Sense::Extension => vec![system.by_extension()?.into_iter().map(Shape::Curved).collect()],
        Sense::Classical => system.classical()?,
    };
    plain(Content::FuzzySolutions(FuzzySolutions { sense, unknowns: frame.ring.unknowns().to_vec(), solutions }))
}
