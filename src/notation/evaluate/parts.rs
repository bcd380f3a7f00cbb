//! Parts of results: `G[2]`, `G[2].E`, `hull(S).x`.

use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::sync::Arc;

use super::arithmetic::Placement;
use super::{Evaluator, Operand};
use crate::notation::diagnostic::{Diagnostic, Fault, Outcome, Span};
use crate::notation::scope::{Definition, indexed};
use crate::notation::syntax::{Expr, Form, Name};
use crate::notation::value::{Content, Value};
use crate::number::{Interval, Real, RealSet};
use crate::poly::{Order, Parameter, Poly, Polynomial, Ring, System};
use crate::real::{Enclosed, End, Stretch};
use crate::render::results::{
    Entry, Expression, FuzzySolutions, InBox, Matrix, Parametric, Piecewise, Polynomials, Quotient, Row, Solvability,
    Solved,
};
use crate::solve::cases::{Case, Cases};
use crate::solve::fuzzy::Shape;
use crate::solve::{Assignment, Hull, Locus, SolutionSet};

/// The words that may follow a dot, besides the names of unknowns and parameters.
pub(crate) const FIELDS: [&str; 6] = ["E", "N", "G", "witness", "outer", "inner"];

impl Evaluator<'_> {
    /// The factors of `base[…]`: the last of `base` with its indices, or else all of them and an interval.
    pub(super) fn index(&mut self, base: &Expr, brackets: &Expr) -> Outcome<Vec<Placement>> {
        let (span, positions) = (base.span.to(brackets.span), brackets.as_list().unwrap_or_default());
        if let Form::Name(name) = &base.form {
            if let Some(factors) = self.member(name, positions, span)? {
                return Ok(factors);
            }
            if let Some(fault) = self.no_function(name, base.span).filter(|_| name.len() > 2) {
                return Err(fault);
            }
        }
        // The names of a whole do not enter the ring of its part, so it is tried apart first.
        let mut apart = self.apart();
        let mut factors = if positions.len() == 1 { apart.factors_in(base)? } else { self.factors_in(base)? };
        let (last, last_span) = factors.pop().expect("a base has a factor");
        let is_matrix = match &last {
            Operand::Value(value) => matches!(value.content, Content::Matrix(_)),
            other => matches!(other, Operand::Matrix(_)),
        };
        let part = match positions {
            [position] => {
                let part = self.part(&*apart.settle(last)?, position, span)?;
                factors = factors
                    .into_iter()
                    .map(|(factor, span)| Ok((Operand::Value(apart.settle(factor)?), span)))
                    .collect::<Outcome<_>>()?;
                part.into()
            }
            [row, column] if is_matrix => {
                let at =
                    |(rows, columns)| Ok::<_, Diagnostic>((self.position(row, rows)?, self.position(column, columns)?));
                match &last {
                    Operand::Matrix(grid) => grid[at(grid.shape())?].clone(),
                    other => match &*self.settle(other.clone())? {
                        value @ Value { content: Content::Matrix(matrix), .. } => {
                            value.derived(entry(matrix, &matrix.grid[at(matrix.grid.shape())?])).into()
                        }
                        _ => unreachable!("it is a matrix"),
                    },
                }
            }
            _ => {
                self.doubt_entry(base, brackets);
                factors.extend([(last, last_span), (self.evaluate(brackets)?, brackets.span)]);
                return Ok(factors);
            }
        };
        factors.push((part, last_span.to(span)));
        Ok(factors)
    }

    /// The factors of `x[3]` or `ax[3]`, if that is a name with indices.
    fn member(&mut self, name: &str, positions: &[Expr], span: Span) -> Outcome<Option<Vec<Placement>>> {
        let scope = self.surroundings.scope;
        let mut parts = self.factors_of(name).unwrap_or_else(|_| vec![name]);
        let stem = parts.pop().expect("a name has a part");
        let wanted = match scope.definition(stem) {
            _ if self.place.local(stem).is_some() || scope.binding(stem).is_some() => return Ok(None),
            Some(Definition::Family(ranges)) => ranges.len(),
            _ if positions.len() == 1 && !positions[0].is_condition() && stem.len() <= 2 => 1,
            _ if positions.len() == 1 && scope.knows(&indexed(stem, [1])) => 1,
            _ => return Ok(None),
        };
        if positions.len() != wanted {
            let message = format!("`{stem}` takes {}", if wanted == 1 { "one index" } else { "two indices" });
            return Err(Fault::Type.at(span, message).fix(format!("for a product with an interval, write {stem}*[…]")));
        }
        let indices = positions.iter().map(|index| self.natural(index, "an index")).collect::<Outcome<Vec<_>>>()?;
        let member = indexed(stem, indices);
        if !self.knows(&member) && scope.definition(stem).is_none() {
            let fix = format!("declare indexed names as in `vars {stem}[1..n]`; an interval needs two ends");
            return Err(Fault::Name.at(span, format!("`{member}` is not declared")).fix(fix));
        }
        parts.push(&member);
        parts.into_iter().map(|part| Ok((self.known(part, span)?, span))).collect::<Outcome<_>>().map(Some)
    }

    /// The place from 0 that `position` names among so many.
    fn position(&self, position: &Expr, count: usize) -> Outcome<usize> {
        let number = self.number(position, "a position")?;
        let place = number.as_rat().filter(|place| place.is_integer()).and_then(|place| place.numer().small());
        place.filter(|&place| place >= 1 && place as usize <= count).map(|place| place as usize - 1).ok_or_else(|| {
            let fix = if count == 0 { "it has none".to_owned() } else { format!("parts count from 1 to {count}") };
            Fault::Value.at(position.span, "there is no such part").fix(fix)
        })
    }

    fn part(&self, value: &Value, position: &Expr, span: Span) -> Outcome<Value> {
        let chosen = |count: usize| self.position(position, count);
        let member = |list: &Polynomials| {
            let (ring, mut polys) =
                narrowed(&list.ring, std::slice::from_ref(&list.polys[chosen(list.polys.len())?]), false);
            Ok::<_, Diagnostic>(Content::Polynomial(ring.polynomial(polys.remove(0)).into()))
        };
        let system = |system: &System| Content::System(Parametric { system: system.clone(), intervals: Vec::new() });
        Ok(value.derived(match &value.content {
            Content::Table(table) => {
                Content::Row(Row { table: Arc::clone(table), index: chosen(table.branches.len())?, at: None })
            }
            Content::Polynomials(list) => member(list)?,
            Content::Factors(factors) => member(&factors.factors)?,
            Content::Matrix(matrix) if matrix.grid.columns == 1 || matrix.grid.rows() == 1 => {
                entry(matrix, &matrix.grid.entries[chosen(matrix.grid.entries.len())?])
            }
            Content::Matrix(_) => {
                return Err(Fault::Type
                    .at(span, "an entry of a matrix has two indices")
                    .fix("write A[i, j], or vector(A[i, j] for j in 1..n) for a row"));
            }
            Content::Hull(Hull { ranges: Some(sides), .. }) => piece(&sides[chosen(sides.len())?]),
            Content::Orthants(all) => system(&all.0[chosen(all.0.len())?]),
            // Its unknowns are the parameters, so none stands for an interval any more.
            Content::Locus(locus @ Locus { values: None, .. }) => {
                return Ok(system(&locus.pieces[chosen(locus.pieces.len())?]).into());
            }
            Content::Classification(classes) => Content::Locus(classes.cases[chosen(classes.cases.len())?].1.clone()),
            Content::FuzzySolutions(all) => {
                let solutions = vec![all.solutions[chosen(all.solutions.len())?].clone()];
                Content::FuzzySolutions(FuzzySolutions { solutions, ..all.clone() })
            }
            Content::Solutions(Solved { set: SolutionSet::Region(region), .. }) => {
                system(&region.pieces[chosen(region.pieces.len())?])
            }
            Content::Solutions(Solved { set: SolutionSet::Points { unknowns, points }, .. }) => {
                Content::Point(Assignment::new(unknowns, &points[chosen(points.len())?]))
            }
            other => match other.as_set() {
                Some(set) => piece(&set.intervals()[chosen(set.intervals().len())?]),
                None => {
                    return Err(Fault::Type
                        .at(span, format!("{} has no numbered parts", other.noun()))
                        .fix("a name with a subscript is written x1, and an interval needs two ends"));
                }
            },
        }))
    }

    pub(super) fn field(&self, whole: &Expr, field: &Name) -> Outcome<Value> {
        let value = self.for_verdicts().value(whole)?;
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
            Content::Enclosure(enclosure) => {
                let hull = |side: fn(&Enclosed) -> Option<Interval>| {
                    let ranges = enclosure
                        .ranges
                        .as_ref()
                        .map(|ranges| ranges.iter().map(side).collect::<Option<_>>().ok_or(()));
                    let unproved = |()| {
                        Fault::Value
                            .at(span, "no inner box has been proved")
                            .fix("show the enclosure for what is known of each end")
                    };
                    Ok::<_, Diagnostic>(Hull {
                        unknowns: enclosure.names.clone(),
                        ranges: ranges.transpose().map_err(unproved)?,
                    })
                };
                match name {
                    "inner" => Content::Hull(hull(|range| {
                        range.inner.clone().and_then(|[lo, hi]| Interval::non_empty(lo, hi))
                    })?),
                    "outer" => Content::Hull(hull(|range| Some(range.outer.clone()))?),
                    _ => of_hull(&hull(|range| Some(range.outer.clone()))?)?,
                }
            }
            Content::FuzzySolutions(FuzzySolutions { unknowns, solutions, .. }) => {
                let place = unknowns.iter().position(|unknown| unknown == name);
                let place = place.ok_or_else(|| missing(unknowns.iter().map(String::as_str).collect()))?;
                match &solutions[..] {
                    [] => {
                        return Err(
                            missing(Vec::new()).fix("there is no solution in this sense; try sense = extension")
                        );
                    }
                    [only] => match only[place].clone() {
                        Shape::Straight(number) => Content::Fuzzy(number),
                        Shape::Curved(set) => Content::FuzzySet(set),
                    },
                    _ => return Err(missing(Vec::new()).fix(format!("choose a solution first, as in R[1].{name}"))),
                }
            }
            Content::Cases(_) => {
                return Err(missing(Vec::new()).fix("give the parameters values first, as in at(R, a = 1)"));
            }
            Content::Solutions(Solved { set: SolutionSet::Points { .. }, .. }) => {
                return Err(missing(Vec::new())
                    .fix(format!("choose a point first, as in solve(S)[1].{name}, or use project(S, {name})")));
            }
            _ if matches!(name, "subs" | "diff" | "factor" | "expand" | "det" | "inv" | "T") => {
                return Err(missing(Vec::new()).fix(
                    "functions come first: at(f, x = 2), diff(f, x), factor(f), det(A), inverse(A), transpose(A)",
                ));
            }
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

/// The two ends of the one interval that solutions fill for all values of the parameters, each with whether it is closed.
pub(crate) fn ends_of(cases: &Cases) -> Outcome<[(Content, bool); 2]> {
    let refusal = || {
        Fault::Value
            .because("this is not one interval whose ends are rational expressions for all values of its parameters")
            .fix("give the parameters values, as in at(R, h = 1/2); declare a level as `param h in [0, 1]`")
    };
    let [Case { branches, .. }] = &cases.cases[..] else { return Err(refusal()) };
    let end = |bound: Bound<&End>| {
        let content = match bound {
            Included(End::Number(number)) | Excluded(End::Number(number)) => Content::Number(number.clone()),
            Included(End::Surd(surd)) | Excluded(End::Surd(surd)) if !surd.has_root() => {
                let (ring, polys) = narrowed(&cases.ring, &[surd.rational.clone(), surd.denominator.clone()], false);
                let [numerator, denominator] = polys.try_into().expect("two went in");
                match denominator.as_constant() {
                    Some(constant) => Content::Polynomial(ring.polynomial(numerator.scale(&constant.recip())).into()),
                    None => Content::Quotient(Quotient { ring, numerator, denominator }),
                }
            }
            Included(_) | Excluded(_) | Unbounded => return Err(refusal()),
        };
        Ok((content, matches!(bound, Included(_))))
    };
    match branches.concat().as_slice() {
        [Stretch::Point(only)] => Ok([end(Included(only))?, end(Included(only))?]),
        [Stretch::Between(lo, hi)] => Ok([end(lo.as_ref())?, end(hi.as_ref())?]),
        _ => Err(refusal()),
    }
}

/// An entry by itself, without the names of the others.
pub(super) fn entry(matrix: &Matrix, entry: &Entry) -> Content {
    match entry.clone() {
        Entry::Number(number) => Content::Number(number),
        Entry::Set(set) => Content::Set(set),
        Entry::Fuzzy(number) => Content::Fuzzy(number),
        Entry::Ratio(top, bottom) if !matrix.auxiliaries.is_empty() => Content::Piecewise(Piecewise {
            ring: matrix.ring.clone(),
            auxiliaries: matrix.auxiliaries.clone(),
            top,
            bottom,
        }),
        Entry::Ratio(poly, None) if !matrix.fuzzy.is_empty() => {
            Content::Polynomial(Expression { polynomial: matrix.ring.polynomial(poly), fuzzy: matrix.fuzzy.clone() })
        }
        Entry::Ratio(top, bottom) => {
            let (ring, mut polys) = narrowed(&matrix.ring, &[top].into_iter().chain(bottom).collect::<Vec<_>>(), false);
            let numerator = polys.remove(0);
            match polys.pop() {
                Some(denominator) => Content::Quotient(Quotient { ring, numerator, denominator }),
                None => Content::Polynomial(ring.polynomial(numerator).into()),
            }
        }
    }
}

/// The value of a polynomial in which no name occurs.
pub(crate) fn constant(ring: &Ring, poly: &Poly) -> Real {
    ring.terms(poly, Order::Lex).pop().map_or_else(Real::zero, |term| term.coefficient)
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
