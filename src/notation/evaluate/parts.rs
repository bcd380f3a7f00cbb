//! Parts of results: `G[2]`, `G[2].E`, `hull(S).x`.

use std::sync::Arc;

use super::Evaluator;
use crate::notation::diagnostic::{Diagnostic, Fault, Outcome, Span};
use crate::notation::syntax::{Expr, Name};
use crate::notation::value::{Content, Value};
use crate::number::{Interval, RealSet};
use crate::poly::{Parameter, Poly, Polynomial, Ring, System};
use crate::render::results::{InBox, Parametric, Polynomials, Row, Solvability};
use crate::solve::{Assignment, Hull, SolutionSet};

/// The words that may follow a dot, besides the names of unknowns and parameters.
pub(crate) const FIELDS: [&str; 4] = ["E", "N", "G", "witness"];

impl Evaluator<'_> {
    pub(super) fn index(&self, whole: &Expr, position: &Expr) -> Outcome<Value> {
        let value = self.apart().value(whole)?;
        let number = self.number(position, "a position")?;
        let chosen = |count: usize| {
            let place = number.as_rat().filter(|place| place.is_integer()).and_then(|place| place.numer().small());
            place.filter(|&place| place >= 1 && place as usize <= count).map(|place| place as usize - 1).ok_or_else(
                || {
                    let fix =
                        if count == 0 { "it has none".to_owned() } else { format!("parts count from 1 to {count}") };
                    Fault::Value.at(position.span, "there is no such part").fix(fix)
                },
            )
        };
        let system = |system: &System| Content::System(Parametric { system: system.clone(), intervals: Vec::new() });
        Ok(value.derived(match &value.content {
            Content::Table(table) => {
                Content::Row(Row { table: Arc::clone(table), index: chosen(table.branches.len())?, at: None })
            }
            Content::Polynomials(list) => {
                let poly = &list.polys[chosen(list.polys.len())?];
                let (ring, mut polys) = narrowed(&list.ring, std::slice::from_ref(poly), false);
                Content::Polynomial(ring.polynomial(polys.remove(0)).into())
            }
            Content::Orthants(all) => system(&all.0[chosen(all.0.len())?]),
            Content::Solutions(SolutionSet::Region(region)) => system(&region.pieces[chosen(region.pieces.len())?]),
            Content::Solutions(SolutionSet::Points { unknowns, points }) => {
                Content::Point(Assignment::new(unknowns, &points[chosen(points.len())?]))
            }
            other => match other.as_set() {
                Some(set) => piece(&set.intervals()[chosen(set.intervals().len())?]),
                None => {
                    return Err(Fault::Type
                        .at(whole.span.to(position.span), format!("{} has no numbered parts", other.noun()))
                        .fix("a name with a subscript is written x1, and an interval needs two ends"));
                }
            },
        }))
    }

    pub(super) fn field(&self, whole: &Expr, field: &Name) -> Outcome<Value> {
        let value = self.apart().value(whole)?;
        let (name, span) = (field.text.as_str(), field.span);
        let missing = |known: Vec<&str>| no_field(value.content.noun(), name, span, &known);
        let of_hull = |hull: &Hull| {
            let side = hull.unknowns.iter().position(|unknown| unknown == name);
            let side = side.ok_or_else(|| missing(hull.unknowns.iter().map(String::as_str).collect()))?;
            Ok::<_, Diagnostic>(Content::Set(
                hull.ranges.as_ref().map_or_else(RealSet::empty, |ranges| ranges[side].clone().into()),
            ))
        };
        let content = match &value.content {
            Content::Row(row) => of_row(row, name)
                .ok_or_else(|| missing(FIELDS.into_iter().filter(|field| of_row(row, field).is_some()).collect()))?,
            Content::Solvability(InBox { answer: Solvability(witness), .. }) => match witness {
                Some(witness) if name == "witness" => Content::Point(witness.clone()),
                Some(_) => return Err(missing(vec!["witness"])),
                None => return Err(missing(Vec::new()).fix("the system has no solution, and so no witness")),
            },
            Content::Point(point) => {
                let names = || point.values.iter().map(|(name, _)| name.as_str()).collect();
                Content::Number(point.get(name).ok_or_else(|| missing(names()))?.clone())
            }
            Content::Hull(hull) => of_hull(hull)?,
            Content::Table(_) => return Err(missing(Vec::new()).fix(format!("choose a row first, as in G[1].{name}"))),
            _ => return Err(missing(Vec::new())),
        };
        Ok(value.derived(content))
    }
}

fn no_field(noun: &str, name: &str, span: Span, known: &[&str]) -> Diagnostic {
    let fix = if known.is_empty() {
        "write * for a product".to_owned()
    } else {
        format!("its parts are {}", known.join(", "))
    };
    Fault::Name.at(span, format!("{noun} has no part `{name}`")).fix(fix)
}

fn piece(interval: &Interval) -> Content {
    interval.as_point().map_or_else(|| Content::Set(interval.clone().into()), |point| Content::Number(point.clone()))
}

fn of_row(row: &Row, name: &str) -> Option<Content> {
    let (branch, order) = (row.branch(), row.table.order);
    let conditions = |polynomials: Vec<Polynomial>| {
        let polys: Vec<Poly> = polynomials.into_iter().map(|polynomial| polynomial.poly).collect();
        let (ring, polys) = narrowed(&branch.ring, &polys, true);
        Content::Polynomials(Polynomials { ring, order, polys })
    };
    Some(match (name, &row.at) {
        ("E", _) => conditions(branch.zero()),
        ("N", _) => conditions(branch.nonzero()),
        ("G", Some((_, basis))) => Content::Polynomials(basis.clone().into()),
        ("G", None) => {
            Content::Polynomials(Polynomials { ring: branch.ring.clone(), order, polys: branch.basis.clone() })
        }
        ("witness", _) => {
            Content::Point(Assignment::new(branch.ring.parameters.iter().map(Parameter::name), branch.witness()?))
        }
        _ => return None,
    })
}

/// Without the names that do not occur; with all parameters all the same if `whole_box`.
pub(crate) fn narrowed(ring: &Ring, polys: &[Poly], whole_box: bool) -> (Ring, Vec<Poly>) {
    let mut kept: Vec<bool> =
        (0..ring.named_count()).map(|variable| whole_box && variable >= ring.unknowns.len()).collect();
    let named = polys.iter().flat_map(Poly::variables).filter(|&variable| variable < ring.named_count());
    named.for_each(|variable| kept[variable] = true);
    without(ring, polys, &kept)
}

/// In the ring of the `kept` names, outside which nothing may occur.
pub(crate) fn without(ring: &Ring, polys: &[Poly], kept: &[bool]) -> (Ring, Vec<Poly>) {
    let (unknowns, parameters) = kept.split_at(ring.unknowns.len());
    let narrow = Ring {
        unknowns: ring.unknowns.iter().zip(unknowns).filter(|(_, kept)| **kept).map(|(name, _)| name.clone()).collect(),
        parameters: ring
            .parameters
            .iter()
            .zip(parameters)
            .filter(|(_, kept)| **kept)
            .map(|(one, _)| one.clone())
            .collect(),
        generator: ring.generator.clone(),
    };
    let mut targets = vec![0];
    kept.iter().for_each(|&kept| targets.push(targets[targets.len() - 1] + usize::from(kept)));
    (narrow, polys.iter().map(|poly| poly.rename(|variable| targets[variable])).collect())
}
