//! The questions that can be asked of any system.

use super::linear::Linear;
use super::region::{described, problem_of};
use super::{Assignment, Hull, Region, SolutionSet, finite};
use crate::error::{Error, Result};
use crate::number::{Interval, Real, RealSet};
use crate::poly::{Polynomial, System};
use crate::real::{self, Extent, Problem, is_finite};

/// Values of the unknowns and the parameters that solve the system. `None` is a proof that no
/// member of the family has a real solution.
pub fn solvable(system: &System) -> Result<Option<Assignment>> {
    let point = match Linear::new(system) {
        Some(linear) => linear.point(),
        None => real::find_point(&system.domain(), &system.constraints)?,
    };
    Ok(point.map(|point| Assignment::new(system.ring.names(), &point)))
}

/// Exactly the real points that solve the system for some values of its parameters.
pub fn solve(system: &System) -> Result<SolutionSet> {
    solve_any(std::slice::from_ref(system))
}

/// The solutions of any of one or more systems that have the same unknowns.
pub(crate) fn solve_any(systems: &[System]) -> Result<SolutionSet> {
    solution_set(systems, || described(systems))
}

/// For solvable systems without parameters, which need no further description.
pub(super) fn of_pieces(unknowns: Vec<String>, pieces: Vec<System>) -> Result<SolutionSet> {
    if pieces.is_empty() {
        return Ok(SolutionSet::Points { unknowns, points: Vec::new() });
    }
    solution_set(&pieces, || Ok(pieces.clone()))
}

fn solution_set(systems: &[System], pieces: impl FnOnce() -> Result<Vec<System>>) -> Result<SolutionSet> {
    let unknowns = unknowns_of(&systems[0])?;
    if let [unknown] = &unknowns[..] {
        let add = |set: RealSet, system| Ok(set.union(&project(system, unknown)?));
        return Ok(SolutionSet::Set { unknown: unknown.clone(), set: systems.iter().try_fold(RealSet::empty(), add)? });
    }
    if let Some(points) = finite::points_of_any(systems)? {
        return Ok(SolutionSet::Points { unknowns, points });
    }
    let shadows = systems.iter().map(Shadows::of).collect::<Result<Vec<_>>>()?;
    if shadows.iter().all(|shadows| shadows.sides.iter().all(is_finite)) {
        let mut points = Vec::new();
        for (system, shadows) in systems.iter().zip(shadows) {
            points.extend(shadows.points(system)?);
        }
        points.sort();
        points.dedup();
        return Ok(SolutionSet::Points { unknowns, points });
    }
    let side =
        |var: usize| shadows.iter().fold(RealSet::empty(), |side, shadows| side.union(&shadows.sides[var])).hull();
    let hull = Hull { ranges: (0..unknowns.len()).map(side).collect(), unknowns };
    Ok(SolutionSet::Region(Region { pieces: pieces()?, hull }))
}

/// Exactly the values that the unknown or parameter of this name takes in real solutions.
pub fn project(system: &System, name: &str) -> Result<RealSet> {
    let var = system.ring.position(name)?;
    if let Some(linear) = Linear::new(system) {
        return Ok(linear.project(var));
    }
    let (problem, unknowns) = (problem_of(system), system.ring.unknowns().len());
    let regular = (var < unknowns).then(|| real::projections(&problem, unknowns, &[var])).flatten();
    regular.map_or_else(|| real::values(&[problem], var, Extent::Exact), |mut values| Ok(values.remove(0)))
}

/// The least box that holds every real solution of every member of the family.
pub fn hull(system: &System) -> Result<Hull> {
    let unknowns = unknowns_of(system)?;
    let ranges = match Linear::new(system) {
        Some(linear) => linear.hull(),
        None => hull_of(&problem_of(system), &Vec::from_iter(0..unknowns.len()))?.iter().map(RealSet::hull).collect(),
    };
    Ok(Hull { unknowns, ranges })
}

/// For each variable, a set with the hull of its values. Coverings find those that no corner gives.
pub(super) fn hull_of(problem: &Problem, vars: &[usize]) -> Result<Vec<RealSet>> {
    let mut sides = real::hulls(problem, vars);
    if sides.iter().any(Option::is_none) {
        let pieces = problem.clone().pieces(vars)?;
        for (&var, side) in vars.iter().zip(&mut sides).filter(|(_, side)| side.is_none()) {
            if side.insert(real::values(&pieces, var, Extent::Hull)?).is_empty() {
                return Ok(vec![RealSet::empty(); vars.len()]);
            }
        }
    }
    Ok(sides.into_iter().flatten().collect())
}

/// Exactly the values that the quotient takes where its denominator is not zero, as the parameters
/// run through their ranges and any unknowns through the reals.
pub fn range(numerator: &Polynomial, denominator: &Polynomial) -> Result<RealSet> {
    let ring = numerator.ring.joined(&denominator.ring)?;
    let values = real::range(&ring.domain(), &numerator.carried(&ring)?, &denominator.carried(&ring)?)?;
    if values.is_empty() && !ring.domain().iter().any(RealSet::is_empty) {
        return Err(Error::invalid(
            "the denominator is zero for all values of the parameters",
            "divide by an expression that is not always zero",
        ));
    }
    Ok(values)
}

/// The solutions, if they are finitely many.
pub(super) fn finite_solutions(system: &System) -> Result<Option<Vec<Vec<Real>>>> {
    if let Some(points) = finite::points(system)? {
        return Ok(Some(points));
    }
    let shadows = Shadows::of(system)?;
    shadows.sides.iter().all(is_finite).then(|| shadows.points(system)).transpose()
}

pub(super) fn unknowns_of(system: &System) -> Result<Vec<String>> {
    match system.ring.unknowns() {
        [] => Err(Error::invalid(
            "the system has no unknowns",
            "declare them with `vars`, or use `where`, `solvable` or `project` to ask about its parameters",
        )),
        unknowns => Ok(unknowns.to_vec()),
    }
}

/// What a solution set looks like along each unknown's axis.
struct Shadows {
    /// The unknown's values if they are finitely many for all unknowns; else at least of the right hull.
    sides: Vec<RealSet>,
    /// The system in pieces, if finding the sides took those.
    pieces: Option<Vec<Problem>>,
}

impl Shadows {
    fn of(system: &System) -> Result<Self> {
        let unknowns = Vec::from_iter(0..system.ring.unknowns().len());
        let mut sides = vec![RealSet::empty(); unknowns.len()];
        if let Some(linear) = Linear::new(system) {
            let hull: Vec<Interval> = linear.hull().unwrap_or_default();
            let mut may_be_finite = true;
            for (var, (side, range)) in sides.iter_mut().zip(hull).enumerate() {
                *side = if may_be_finite && range.as_point().is_none() { linear.project(var) } else { range.into() };
                may_be_finite &= is_finite(side);
            }
            return Ok(Self { sides, pieces: None });
        }
        let regular = real::projections(&problem_of(system), unknowns.len(), &unknowns);
        if let Some(sides) =
            regular.filter(|sides| !sides.iter().all(is_finite) || sides.iter().all(|side| side.intervals().len() <= 1))
        {
            return Ok(Self { sides, pieces: None });
        }
        let pieces = problem_of(system).pieces(&unknowns)?;
        for var in unknowns {
            sides[var] = real::values(&pieces, var, Extent::Hull)?;
            if sides[var].is_empty() {
                break;
            }
        }
        Ok(Self { sides, pieces: Some(pieces) })
    }

    /// The solutions, where all sides are finite.
    fn points(self, system: &System) -> Result<Vec<Vec<Real>>> {
        if self.sides.iter().any(RealSet::is_empty) {
            return Ok(Vec::new());
        }
        if let Some(point) = self.sides.iter().map(|side| side.as_point().cloned()).collect() {
            return Ok(vec![point]);
        }
        let unknowns = Vec::from_iter(0..self.sides.len());
        let pieces = self.pieces.map_or_else(|| problem_of(system).pieces(&unknowns), Ok)?;
        let mut points: Vec<_> = pieces.iter().flat_map(|piece| piece.points(&unknowns)).collect();
        points.sort();
        points.dedup();
        Ok(points)
    }
}
