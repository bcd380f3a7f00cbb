//! Solutions in the classical sense: fuzzy numbers whose cuts satisfy the equations in interval arithmetic.
//!
//! A solution's cuts all lie between its support and its core, which solve crisp systems. Between such a
//! pair the solutions at all levels form a compact set. If that has one point at each level, the ends are
//! continuous, and they are monotone if they are so from one turning point to the next.

use super::endwise::Endwise;
use super::set::levels;
use super::{FuzzySet, FuzzySystem};
use crate::error::{Error, Result};
use crate::number::{Fuzzy, Interval, Real, RealSet};
use crate::poly::{Constraint, Parameter, Poly, Relation, Ring, System};
use crate::solve::general::unknowns_of;
use crate::solve::region::{described, problem_of};
use crate::solve::{PlaneSet, SolutionSet, solvable, solve_any};
use serde::{Deserialize, Serialize};

/// How often the levels may be split to tell solutions apart.
const MOST_SPLITS: usize = 5;
/// The box between two cuts is rounded outward to so many bits, since irrational ends would enter every curve.
const BOX_BITS: u32 = 20;

/// A fuzzy number, as simply as it can be given.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Shape {
    Straight(Fuzzy),
    Curved(FuzzySet),
}

/// The ends of all cuts at one level.
struct Cut {
    level: Real,
    ends: Vec<Real>,
}

/// One end as the level moves.
#[derive(Clone)]
struct Curve {
    /// In the level and the end.
    pieces: Vec<System>,
    /// Levels, ascending, with the end there. It is monotone between them.
    samples: Vec<(Real, Real)>,
}

impl FuzzySystem {
    /// Each solution, with a fuzzy number for each unknown. Side conditions hold on all of its support.
    pub(crate) fn classical(&self) -> Result<Vec<Vec<Shape>>> {
        let (ring, unknowns) = (&self.conditions.ring, unknowns_of(&self.conditions)?);
        let is_fuzzy = |var: &usize| self.numbers.iter().any(|(own, _)| own == var);
        if let Some(var) = (unknowns.len()..ring.named_count()).find(|var| !is_fuzzy(var)) {
            return Err(Error::invalid(
                format!("the classical sense takes no interval or parameter, and this system has {}", ring.name(var)),
                "write an interval [a, b] as trap(a, a, b, b), or use sense = extension",
            ));
        }
        let system = Endwise::new(self)?;
        let stated = problem_of(&self.conditions).normalised();
        let Some(stated) = stated else { return Ok(Vec::new()) };
        let sets: Vec<RealSet> =
            stated.domain[..unknowns.len()].iter().flat_map(|set| [set.clone(), set.clone()]).collect();
        let [supports, cores] = [Real::zero(), Real::one()].map(|level| cuts_at(&system, &sets, level));
        if [&supports, &cores].iter().any(|cuts| cuts.as_ref().is_ok_and(Vec::is_empty)) {
            return Ok(Vec::new());
        }
        let (cores, mut solutions) = (cores?, Vec::new());
        for support in supports? {
            if !self.allows(&support)? {
                continue;
            }
            for core in &cores {
                for curves in chains(&system, &support, core, MOST_SPLITS)? {
                    let shape =
                        |(name, ends): (&String, &[Curve; 2])| shape(name, ends, &self.level_parameter(|_| true));
                    solutions.push(unknowns.iter().zip(curves.as_chunks().0).map(shape).collect::<Result<_>>()?);
                }
            }
        }
        Ok(solutions)
    }

    /// Whether the side conditions hold all over a support.
    fn allows(&self, support: &Cut) -> Result<bool> {
        let side = |[lo, hi]: &[Real; 2]| Interval::closed(lo.clone(), hi.clone()).map(RealSet::from);
        let sides = support.ends.as_chunks().0.iter().map(side).collect::<Result<Vec<_>>>()?;
        if self.conditions.memberships.iter().any(|(var, set)| !sides[*var].without(set).is_empty()) {
            return Ok(false);
        }
        for Constraint { poly, relation } in &self.conditions.constraints {
            let constraints = vec![Constraint::new(poly.clone(), relation.opposite())];
            let memberships = sides.iter().cloned().enumerate().collect();
            if solvable(&System { ring: self.conditions.ring.clone(), constraints, memberships })?.is_some() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The solutions at one level, with the ends in these sets.
fn cuts_at(system: &Endwise, sets: &[RealSet], level: Real) -> Result<Vec<Cut>> {
    match solve_any(&system.cases(&[sets, &[RealSet::point(level.clone())]].concat())?)? {
        SolutionSet::Points { points, .. } => {
            Ok(points.into_iter().map(|ends| Cut { level: level.clone(), ends }).collect())
        }
        _ => Err(Error::invalid(
            "in interval arithmetic the equations leave infinitely many cuts at one level, so no list of classical solutions exists",
            "add equations or conditions, or use sense = extension",
        )),
    }
}

/// Each way to go from a cut to one at a higher level through nested solutions: a curve for each end.
fn chains(system: &Endwise, wide: &Cut, narrow: &Cut, splits: usize) -> Result<Vec<Vec<Curve>>> {
    let between = |(end, (outer, inner)): (usize, (&Real, &Real))| {
        let (lo, hi) = if end % 2 == 0 { (outer, inner) } else { (inner, outer) };
        (lo <= hi)
            .then(|| Interval::closed(lo.enclosure(BOX_BITS).0, hi.enclosure(BOX_BITS).1).ok())?
            .map(RealSet::from)
    };
    let sets: Option<Vec<RealSet>> = wide.ends.iter().zip(&narrow.ends).enumerate().map(between).collect();
    let Some(sets) = sets else { return Ok(Vec::new()) };
    let span: RealSet = Interval::closed(wide.level.clone(), narrow.level.clone())?.into();
    // Most pairs that belong to no solution show it at any level between them.
    let halfway = Interval::open(Some(wide.level.clone()), Some(narrow.level.clone())).expect("they ascend").sample();
    if cuts_at(system, &sets, halfway).is_ok_and(|cuts| cuts.is_empty()) {
        return Ok(Vec::new());
    }
    let cases = system.cases(&[&sets[..], std::slice::from_ref(&span)].concat())?;

    let (mut curves, mut doubtful) = (Vec::new(), Vec::new());
    for name in system.ring.unknowns() {
        let in_plane = cases.iter().map(|case| case.solved_for(&["h", name], &[])).collect::<Result<Vec<_>>>()?;
        let pieces = described(&in_plane)?;
        let plane = PlaneSet::of_pieces(&pieces);
        let turning: RealSet = plane
            .turning_values()
            .into_iter()
            .chain([&wide.level, &narrow.level].map(Real::clone))
            .map(Interval::point)
            .collect();
        let mut levels: Vec<Real> = [span.intersection(&turning), span.without(&turning)]
            .iter()
            .flat_map(RealSet::intervals)
            .map(Interval::sample)
            .collect();
        levels.sort();
        let mut samples = Vec::new();
        for level in levels {
            match plane.slice(&level) {
                none if none.is_empty() => return Ok(Vec::new()),
                slice => match slice.as_point() {
                    Some(end) => samples.push((level, end.clone())),
                    None => doubtful.push(level),
                },
            }
        }
        curves.push(Curve { pieces, samples });
    }
    if doubtful.is_empty() {
        let is_nested = |(end, curve): (usize, &Curve)| {
            curve.samples.is_sorted_by(|a, b| a.1 == b.1 || (a.1 < b.1) == (end % 2 == 0))
        };
        return Ok(Vec::from_iter(curves.iter().enumerate().all(is_nested).then_some(curves)));
    }
    doubtful.retain(|level| wide.level < *level && *level < narrow.level && splits > 0);
    let Some(level) = doubtful.into_iter().min_by_key(Real::degree) else {
        return Err(Error::limit(
            "solutions in interval arithmetic branch from one another, and could not be told apart",
            "add conditions such as x > 0, or use sense = extension",
        ));
    };
    let mut all = Vec::new();
    for middle in cuts_at(system, &sets, level)? {
        let upper = chains(system, &middle, narrow, splits - 1)?;
        for lower in chains(system, wide, &middle, splits - 1)? {
            let joined = |(a, b): (&Curve, &Curve)| Curve {
                pieces: [&a.pieces[..], &b.pieces].concat(),
                samples: [&a.samples[..], &b.samples].concat(),
            };
            all.extend(upper.iter().map(|upper| lower.iter().zip(upper).map(joined).collect()));
        }
    }
    Ok(all)
}

impl Curve {
    /// Its values at the levels 0 and 1, if it is a straight line.
    fn as_line(&self) -> Option<[Real; 2]> {
        let ((_, first), (_, last)) = (self.samples.first()?, self.samples.last()?);
        // An irrational coefficient is a polynomial in a third variable.
        let is_linear = |it: &Constraint| it.poly.terms().iter().all(|(exponents, _)| exponents[0] + exponents[1] <= 1);
        let is_straight = self.pieces.iter().flat_map(|piece| &piece.constraints).all(is_linear)
            && self.samples.iter().all(|(level, end)| first + (last - first) * level == *end);
        is_straight.then(|| [first.clone(), last.clone()])
    }
}

fn shape(name: &str, [lower, upper]: &[Curve; 2], level: &Parameter) -> Result<Shape> {
    if let (Some([a, b]), Some([d, c])) = (lower.as_line(), upper.as_line()) {
        return Fuzzy::new([a, b, c, d]).map(Shape::Straight);
    }
    let ends = ["_lower", "_upper"].map(Parameter::free);
    let ring = Ring::new([name], [Parameter::new(level.name(), levels())].into_iter().chain(ends))?;
    let slacks = [Poly::var(0) - Poly::var(2), Poly::var(3) - Poly::var(0)];
    let constraints = slacks.map(|slack| Constraint::new(slack, Relation::Ge)).into();
    let between = System { ring: ring.clone(), constraints, memberships: Vec::new() };
    let pairs = lower.pieces.iter().flat_map(|lo| upper.pieces.iter().map(move |hi| (lo, hi)));
    let systems = pairs.map(|(lo, hi)| between.and(&lo.placed(&ring, &[1, 2]))?.and(&hi.placed(&ring, &[1, 3])));
    Ok(Shape::Curved(FuzzySet::new(systems.collect::<Result<_>>()?, name, level.name())))
}
