//! Reducing a problem to simpler ones that together have the same projection.

use super::{decide, multilinear, range};
use crate::error::Result;
use crate::number::RealSet;
use crate::real::finite;
use crate::real::point::Point;
use crate::real::problem::{Private, Problem, Size, Substitution, is_finite};

/// Gives cases with the same projection onto the kept variables, or declines.
pub(super) type Method = fn(&Problem, &[usize]) -> Result<Option<Vec<Problem>>>;

/// Only variables that are private to an atom are removed, so no degree grows.
const SPLITTING: &[Method] = &[by_factors, by_squares, at_points, without_linear_parameters, by_domain_pieces];

pub(super) const ELIMINATING: &[Method] =
    &[by_factors, by_squares, at_points, without_linear_parameters, by_domain_pieces, by_substitution, by_limits];

pub(super) const FOR_ONE_VARIABLE: &[Method] = &[
    by_factors,
    by_squares,
    at_points,
    |problem, kept| on_axis(problem, kept[0], range::values_of_function(problem, kept[0])?),
    |problem, kept| on_axis(problem, kept[0], multilinear::values(problem, kept[0])),
    without_linear_parameters,
    by_domain_pieces,
    by_substitution,
];

impl Problem {
    /// Simpler problems, of no higher degree, whose solutions together have the same projection onto `kept`.
    pub fn pieces(self, kept: &[usize]) -> Result<Vec<Self>> {
        self.reduced(kept, if kept.len() == 1 { FOR_ONE_VARIABLE } else { SPLITTING })
    }

    /// The same with as many of the other variables removed as can be without a covering.
    pub fn eliminating(self, kept: &[usize]) -> Result<Vec<Self>> {
        self.reduced(kept, ELIMINATING)
    }

    /// The problems that are left once no method applies.
    pub(super) fn reduced(self, kept: &[usize], methods: &[Method]) -> Result<Vec<Self>> {
        let (mut pending, mut pieces) = (vec![(Size::of(&self), self)], Vec::new());
        'pending: while let Some((size, problem)) = pending.pop() {
            let Some(problem) = problem.simplified() else { continue };
            let Some(problem) = problem.without_idle_blocks(kept)? else { continue };
            for method in methods.iter().filter(|_| !problem.atoms.is_empty()) {
                let Some(cases) = method(&problem, kept)? else { continue };
                let Some(sizes) = size.of_part(&problem).of_cases(&problem, &cases) else { continue };
                pending.extend(sizes.into_iter().zip(cases).rev());
                continue 'pending;
            }
            pieces.push(problem);
        }
        Ok(pieces)
    }

    /// Without the blocks that have no kept variable; `None` if one of those has no solution.
    fn without_idle_blocks(&self, kept: &[usize]) -> Result<Option<Self>> {
        let mut atoms = Vec::new();
        for block in self.blocks() {
            if block.free_variables().iter().any(|var| kept.contains(var)) {
                atoms.extend(block.atoms);
            } else if decide::find(block)?.is_none() {
                return Ok(None);
            }
        }
        Ok(Some(Self { domain: self.domain.clone(), atoms }))
    }
}

fn by_factors(problem: &Problem, _: &[usize]) -> Result<Option<Vec<Problem>>> {
    Ok(problem.by_equation_factors())
}

fn by_squares(problem: &Problem, _: &[usize]) -> Result<Option<Vec<Problem>>> {
    Ok(problem.by_vanishing_squares())
}

/// Each solution as a problem of its own, if there are finitely many.
fn at_points(problem: &Problem, _: &[usize]) -> Result<Option<Vec<Problem>>> {
    let pinned = |point: &Point| {
        let value = |(var, set): (usize, &RealSet)| point.get(var).map_or(set.clone(), |it| RealSet::point(it.exact()));
        Problem { domain: problem.domain.iter().enumerate().map(value).collect(), atoms: Vec::new() }
    };
    Ok(finite::solutions(problem, usize::MAX)?.map(|points| points.iter().map(pinned).collect()))
}

/// The one case that is left once the values of the only kept variable are known.
fn on_axis(problem: &Problem, var: usize, values: Option<RealSet>) -> Result<Option<Vec<Problem>>> {
    Ok(values.map(|values| vec![problem.filtered(|_, _| false).restricted(var, &values)]))
}

fn without_linear_parameters(problem: &Problem, kept: &[usize]) -> Result<Option<Vec<Problem>>> {
    Ok(Private::of(problem, kept).map(|private| private.cases()))
}

fn by_domain_pieces(problem: &Problem, kept: &[usize]) -> Result<Option<Vec<Problem>>> {
    Ok(problem.by_domain_pieces(|var| !kept.contains(&var) || is_finite(&problem.domain[var])))
}

fn by_substitution(problem: &Problem, kept: &[usize]) -> Result<Option<Vec<Problem>>> {
    Ok(Substitution::of(problem, kept).map(|it| it.cases().into_iter().chain([it.degenerate()]).collect()))
}

fn by_limits(problem: &Problem, kept: &[usize]) -> Result<Option<Vec<Problem>>> {
    Ok(problem.without_bounded_variable(kept).map(|rest| vec![rest]))
}
