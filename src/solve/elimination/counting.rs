//! Preparing a count of solutions for the covering, or finding it without one.

use super::rows::rows;
use super::walls::walls;
use super::{Space, system_of};
use crate::error::Result;
use crate::number::RealSet;
use crate::real::{Amounts, Formula, Problem, Quantifier, Walls};
use crate::solve::count::{CountWhere, without_covering};

pub(in crate::solve) enum Tally {
    /// Each number of solutions with the condition for it. `None` is infinite.
    Known(Vec<(Option<usize>, Formula)>),
    /// Unknowns and a condition with as many solutions.
    Open(Vec<usize>, Formula, Option<Walls>),
}

impl Tally {
    /// The condition that the count is one of these.
    pub fn among(self, amounts: Amounts) -> Formula {
        match self {
            Self::Known(cases) => {
                Formula::any(cases.into_iter().filter(|(count, _)| amounts.contains(*count)).map(|(_, case)| case))
            }
            Self::Open(vars, body, walls) => {
                Formula::Quantified(Quantifier::Count(amounts, walls), vars, Box::new(body))
            }
        }
    }
}

impl Space {
    /// For the number of values of `vars` at which the body holds.
    pub fn tally(&mut self, vars: &[usize], body: Formula) -> Result<Tally> {
        let body = self.rewritten(body)?;
        let only = body.cases(&self.domain, 1).and_then(|mut only| only.pop());
        let Some(problem) = only.map(|problem| problem.without_linear_unknowns(vars)) else {
            return Ok(Tally::Open(vars.to_vec(), body, None));
        };
        let left: Vec<usize> = vars.iter().copied().filter(|&var| !problem.is_pinned(var)).collect();
        let others = self.moving(&body).into_iter().filter(|var| !vars.contains(var)).collect::<Vec<_>>();
        let narrowed = Vec::from_iter(others.iter().copied().filter(|&var| problem.domain[var] != self.domain[var]));
        let selects =
            !narrowed.is_empty() || problem.atoms.iter().any(|atom| left.iter().all(|&var| atom.poly.degree(var) == 0));
        if let Some(known) = (!selects).then(|| self.known_counts(&problem, &left)).transpose()?.flatten() {
            return Ok(known);
        }
        let (ranges, named) = (self.domain.clone(), [&left[..], &others].concat());
        let has_equations = problem.equations().count() > 1 && !left.is_empty();
        let mut by_degree = left.clone();
        by_degree.sort_by_key(|&var| problem.equations().map(|poly| poly.degree(var)).max());
        let body = match has_equations.then(|| rows(&problem, &by_degree)).transpose()?.flatten() {
            None => self.formula_of(&problem, &named, &ranges),
            Some(rows) => {
                let counted = rows.into_iter().map(|row| row.for_counting(&problem, &by_degree).with_rest_of(&problem));
                let cases = counted.flat_map(|row| row.cases(&problem.domain, usize::MAX));
                let cases: Vec<Problem> = cases.flatten().collect();
                Formula::any(cases.iter().map(|case| self.formula_of(case, &named, &ranges)))
            }
        };
        let walls = has_equations.then(|| walls(&problem, &left, &narrowed)).transpose()?.flatten();
        Ok(Tally::Open(left, body, walls))
    }

    fn known_counts(&self, problem: &Problem, unknowns: &[usize]) -> Result<Option<Tally>> {
        if unknowns.len() < 2 {
            return Ok(None);
        }
        let (system, vars) = system_of(problem, unknowns);
        let case = |(count, values): CountWhere| {
            let member = |(var, set): (usize, RealSet)| Formula::member(vars[var], &set, &self.domain[vars[var]]);
            (count.finite(), values.map_or(Formula::TRUE, member))
        };
        Ok(without_covering(&system)?.map(|cases| Tally::Known(cases.into_iter().map(case).collect())))
    }
}
