//! Projections of a solution set onto some of its variables.

use super::covering::{Content, Covering, Node, Plan, Sweep};
use super::point::Point;
use super::private::Private;
use super::problem::{Problem, is_finite};
use super::substitution::Substitution;
use super::{finite, range, search};
use crate::error::Result;
use crate::number::{Real, RealSet};
use crate::poly::Poly;

/// How much of a set of values is wanted.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Extent {
    Exact,
    /// Exact if it is finite, and otherwise its hull.
    Hull,
}

impl Extent {
    fn union(self, a: &RealSet, b: &RealSet) -> RealSet {
        let union = a.union(b);
        if self == Self::Hull && !is_finite(&union) { union.hull().into_iter().collect() } else { union }
    }
}

impl Problem {
    /// Simpler problems whose solutions together have the same projection onto `kept`. Only
    /// variables that are private to an atom are removed, so no degree grows.
    pub fn pieces(self, kept: &[usize]) -> Result<Vec<Self>> {
        self.reduced(kept, false)
    }

    /// As [`Problem::pieces`], and if `substitute` is set also solving linear equations.
    pub(super) fn reduced(self, kept: &[usize], substitute: bool) -> Result<Vec<Self>> {
        let (mut pending, mut pieces) = (vec![self], Vec::new());
        while let Some(problem) = pending.pop() {
            let Some(problem) = problem.simplified() else { continue };
            let Some(problem) = problem.without_idle_blocks(kept)? else { continue };
            match problem.cases(kept, substitute)? {
                Some(cases) => pending.extend(cases.into_iter().rev()),
                None => pieces.push(problem),
            }
        }
        Ok(pieces)
    }

    /// Without the blocks that have no kept variable; `None` if one of those has no solution.
    fn without_idle_blocks(&self, kept: &[usize]) -> Result<Option<Self>> {
        let mut atoms = Vec::new();
        for block in self.blocks() {
            if block.free_variables().iter().any(|var| kept.contains(var)) {
                atoms.extend(block.atoms);
            } else if search::find(block)?.is_none() {
                return Ok(None);
            }
        }
        Ok(Some(Self { domain: self.domain.clone(), atoms }))
    }

    fn cases(&self, kept: &[usize], substitute: bool) -> Result<Option<Vec<Self>>> {
        if let Some(cases) = self.by_equation_factors() {
            return Ok(Some(cases));
        }
        if let Some(points) = finite::solutions(self, usize::MAX)? {
            let pinned = |point: &Point| {
                let value =
                    |(var, set): (usize, &RealSet)| point.get(var).map_or(set.clone(), |it| RealSet::point(it.exact()));
                Self { domain: self.domain.iter().enumerate().map(value).collect(), atoms: Vec::new() }
            };
            return Ok(Some(points.iter().map(pinned).collect()));
        }
        if let [var] = *kept
            && let Some(values) = range::values_of_function(self, var)?
        {
            return Ok(Some(vec![self.filtered(|_, _| false).restricted(var, &values)]));
        }
        let by_substitution = || {
            let substitution = Substitution::of(self, kept).filter(|_| substitute)?;
            Some(substitution.cases().into_iter().chain([substitution.degenerate()]).collect())
        };
        Ok(Private::of(self, kept)
            .map(|private| private.cases())
            .or_else(|| self.by_domain_pieces(|var| !kept.contains(&var) || is_finite(&self.domain[var])))
            .or_else(by_substitution))
    }

    /// The values of `var` in solutions, where every other variable that occurs is pinned.
    pub fn values_on_line(&self, var: usize) -> RealSet {
        let mut others = self.domain.clone();
        others[var] = RealSet::line();
        let pinned = Point::pinned(&others);
        self.atoms.iter().fold(self.domain[var].clone(), |left, atom| match left.is_empty() {
            true => left,
            false => left.intersection(&pinned.solutions(atom, var)),
        })
    }

    /// The projection onto `vars` of a piece, which must be finite.
    pub fn points(&self, vars: &[usize]) -> Vec<Vec<Real>> {
        let mut covering = Covering::new(self, &[vars]);
        let Some(top) = covering.levels_of(vars).checked_sub(1) else {
            return covering.solution().iter().map(|point| point.coordinates(vars.iter().copied())).collect();
        };
        let mut points = Vec::new();
        Node::visit(&covering.partition(&Plan::whole(top + 1)), top, &mut |node| {
            if matches!(node.content, Content::Decided(true)) {
                points.push(node.sample.coordinates(vars.iter().copied()));
            }
        });
        points
    }
}

/// The values that a variable takes in the solutions of any of the problems.
pub(crate) fn values(problems: &[Problem], var: usize, extent: Extent) -> Result<RealSet> {
    let (mut known, mut pieces) = (RealSet::empty(), Vec::new());
    for problem in problems {
        pieces.extend(problem.clone().reduced(&[var], true)?);
    }
    pieces.sort_by_cached_key(|piece| piece.free_variables().len());
    let mut sweeps = Vec::new();
    for piece in pieces {
        let left = piece.domain[var].intersection(&known.complement());
        if piece.free_variables().len() <= 1 {
            known = extent.union(&known, &piece.restricted(var, &left).values_on_line(var));
        } else if !left.is_empty() {
            let mut sweep = Sweep::new(Covering::new(&piece, &[&[var]]));
            while let Some(more) = sweep.next(&known, false) {
                known = extent.union(&known, &more.into());
            }
            sweeps.push(sweep);
        }
    }
    for mut sweep in sweeps {
        while let Some(more) = sweep.next(&known, true) {
            known = extent.union(&known, &more.into());
        }
    }
    Ok(known)
}

/// Ascending values of variable 0, between which the zeros of the polynomials in variable 1 form
/// curves that do not meet. The domain must be the plane, with any further variables pinned.
pub(crate) fn critical_values(domain: &[RealSet], polys: &[Poly]) -> Vec<Real> {
    let mut covering = Covering::new(&Problem::new(domain, &[]), &[&[0], &[1]]);
    let tracked: Vec<_> = polys.iter().flat_map(|poly| covering.table.factors(poly)).collect();
    let nodes = covering.partition(&Plan { tracked: &tracked, first_lone_values: false, ..Plan::whole(2) });
    let ends = nodes.iter().flat_map(|node| [node.interval.lo_value(), node.interval.hi_value()]);
    let mut values: Vec<_> = ends.flatten().cloned().collect();
    values.sort();
    values.dedup();
    values
}
