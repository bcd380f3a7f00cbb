//! The numbers of solutions in a family.

use super::general::{finite_solutions, unknowns_of};
use super::{Assignment, Count, Counts};
use crate::cgs::{Branch, Solutions, igs};
use crate::error::Result;
use crate::number::{Interval, Real, RealSet};
use crate::poly::{Constraint, Order, Parameter, Poly, Relation, System};
use crate::real::{self, Extent, Problem};
use crate::seeded::Seeded;
use std::collections::BTreeMap;

/// Up to this many parameters, covering their whole box is quick.
const FEW_PARAMETERS: usize = 2;

/// Each number of distinct real solutions that some member of the family has, and no other.
/// Inequalities and memberships in the parameters alone say which members there are.
pub fn count(system: &System) -> Result<Counts> {
    let mut census = Census::new(system)?;
    census.take()?;
    let names = || system.ring.parameters().iter().map(Parameter::name);
    let case = |(count, member): (&Count, &Vec<Real>)| (*count, Assignment::new(names(), member));
    Ok(Counts { cases: census.found.iter().map(case).collect() })
}

/// A count with the values of the one parameter that give it, or with `None` if it is the same throughout.
pub(super) type CountWhere = (Count, Option<(usize, RealSet)>);

/// The counts, if they are found without covering the parameters. No condition may be on the parameters alone.
pub(super) fn without_covering(system: &System) -> Result<Option<Vec<CountWhere>>> {
    let mut census = Census::new(system)?;
    let Some(member) = real::find_point(&census.domain, &[])? else { return Ok(None) };
    if census.varying.is_empty() {
        return Ok(Some(vec![(census.count_at(&member)?, None)]));
    }
    if census.varying.len() > FEW_PARAMETERS && census.by_sheets(&member) {
        return Ok(Some(census.found.into_keys().map(|count| (count, None)).collect()));
    }
    let Some(parts) = census.along_parameter(&census.problem(), &member)? else { return Ok(None) };
    let values = |count: Count| parts.iter().filter(|(_, own)| *own == count).map(|(part, _)| part.clone()).collect();
    Ok(Some(census.found.keys().map(|&count| (count, Some((census.varying[0], values(count))))).collect()))
}

struct Census<'a> {
    system: &'a System,
    unknowns: usize,
    /// With the unknowns left free.
    domain: Vec<RealSet>,
    /// The conditions that say which members there are, and the others.
    family: Vec<Constraint>,
    rest: Vec<Constraint>,
    /// The parameters that occur and have more than one value.
    varying: Vec<usize>,
    /// For each count seen so far, a value of each parameter.
    found: BTreeMap<Count, Vec<Real>>,
}

impl<'a> Census<'a> {
    fn new(system: &'a System) -> Result<Self> {
        let unknowns = unknowns_of(system)?.len();
        let parameters = unknowns..system.ring.named_count();
        let selects_members = |constraint: &Constraint| {
            let vars = constraint.poly.variables();
            constraint.relation != Relation::Eq && vars.first().is_some_and(|var| parameters.contains(var))
        };
        let (family, rest) = system.constraints.iter().cloned().partition(selects_members);
        let mut domain = system.domain();
        domain[..unknowns].fill(RealSet::line());
        let mut varying = Problem::new(&domain, &system.constraints).free_variables();
        varying.retain(|var| parameters.contains(var));
        Ok(Self { system, unknowns, domain, family, rest, varying, found: BTreeMap::new() })
    }

    fn record(&mut self, count: Count, point: &[Real]) {
        self.found.entry(count).or_insert_with(|| point[self.unknowns..self.system.ring.named_count()].to_vec());
    }

    fn take(&mut self) -> Result<()> {
        let Some(member) = real::find_point(&self.domain, &self.family)? else { return Ok(()) };
        if self.varying.is_empty() || self.has_only_simple_roots()? {
            return self.count_at(&member).map(|_| ());
        }
        if self.by_sheets(&member) || self.by_parameters(&member)? {
            return Ok(());
        }
        let is_plain = self.rest.iter().all(|constraint| constraint.relation == Relation::Eq)
            && self.system.memberships.iter().all(|(var, _)| *var >= self.unknowns);
        if !is_plain || self.varying.len() <= FEW_PARAMETERS {
            self.cover(&self.domain.clone(), &self.family.clone(), &self.rest.clone());
            return Ok(());
        }
        let rows = igs(self.system, Order::Lex)?;
        for row in &rows.branches {
            let witness = row.witness.as_ref().expect("a row in a box has a witness");
            self.count_at(&[&member[..self.unknowns], witness].concat())?;
        }
        rows.branches.iter().try_for_each(|row| self.count_on(row))
    }

    /// The conditions on the unknowns, over the whole box.
    fn problem(&self) -> Problem {
        Problem::new(&self.system.domain(), &self.rest)
    }

    /// Records the count, if it is proved to be the same throughout the box.
    fn by_sheets(&mut self, member: &[Real]) -> bool {
        let sheets = (self.unknowns > 1).then(|| real::sheets(&self.problem(), self.unknowns)).flatten();
        sheets.map(|sheets| self.record(Count::Finite(sheets.count()), member)).is_some()
    }

    /// With few parameters and several unknowns, solves for the linear ones first. One parameter is
    /// then split where the count can change, and each part is counted at a member.
    fn by_parameters(&mut self, member: &[Real]) -> Result<bool> {
        if self.unknowns < 3
            || self.varying.len() > FEW_PARAMETERS
            || self.system.domain().iter().any(RealSet::is_empty)
        {
            return Ok(false);
        }
        let problem = self.problem().without_linear_unknowns(&Vec::from_iter(0..self.unknowns));
        if self.along_parameter(&problem, member)?.is_none() {
            self.record_all(&self.family_beside(&problem), &problem);
        }
        Ok(true)
    }

    /// The members, with the further numbers that a rewritten problem has.
    fn family_beside(&self, problem: &Problem) -> Problem {
        Problem::new(&[&self.domain[..], &problem.domain[self.domain.len()..]].concat(), &self.family)
    }

    /// Records and returns the count on each part of the only parameter's range, if its critical values are found.
    fn along_parameter(&mut self, problem: &Problem, member: &[Real]) -> Result<Option<Vec<(Interval, Count)>>> {
        let left = problem.free_variables().into_iter().filter(|&var| var < self.unknowns).count();
        let all_occur = left == (0..self.unknowns).filter(|&var| !problem.is_pinned(var)).count();
        let (&[parameter], true) = (&self.varying[..], left > 1 && all_occur) else { return Ok(None) };
        let Some(critical) = real::critical_parameters(problem, parameter)? else { return Ok(None) };
        let members = self.family_beside(problem).values_on_line(parameter);
        let at = |part: &Interval| [&member[..parameter], &[part.sample()], &member[parameter + 1..]].concat();
        let (mut gaps, mut points) = (Vec::new(), Vec::new());
        for gap in members.intersection(&critical.values.complement()).intervals() {
            gaps.push((gap.clone(), self.count_at(&at(gap))?));
        }
        for point in members.intersection(&critical.values).intervals() {
            let touches = |(gap, _): &&(Interval, Count)| [gap.lo_value(), gap.hi_value()].contains(&point.as_point());
            let count = match Vec::from_iter(gaps.iter().filter(touches))[..] {
                [(_, Count::Finite(before)), (_, Count::Finite(after))] if critical.folds.contains(&point.sample()) => {
                    Count::Finite((before + after) / 2)
                }
                _ => self.count_at(&at(point))?,
            };
            self.record(count, &at(point));
            points.push((point.clone(), count));
        }
        Ok(Some([gaps, points].concat()))
    }

    /// Records the count of one member.
    fn count_at(&mut self, member: &[Real]) -> Result<Count> {
        let mut system = self.system.clone();
        let parameters = self.unknowns..self.system.ring.named_count();
        system.memberships.extend(parameters.map(|var| (var, RealSet::point(member[var].clone()))));
        let count = finite_solutions(&system)?.map_or(Count::Infinite, |points| Count::Finite(points.len()));
        self.record(count, member);
        Ok(count)
    }

    /// Whether the system is one polynomial over a box, whose roots can neither meet nor escape.
    fn has_only_simple_roots(&self) -> Result<bool> {
        let [Constraint { poly, relation: Relation::Eq }] = &self.system.constraints[..] else { return Ok(false) };
        let is_box = self.system.domain()[0].is_line() && self.domain.iter().all(|set| set.as_interval().is_some());
        if self.unknowns > 1 || !is_box || !real::cannot_vanish(&self.domain, &poly.leading_coefficient(0)) {
            return Ok(false);
        }
        let roots = |poly: Poly| {
            real::values(&[Problem::new(&self.domain, &[Constraint::new(poly, Relation::Eq)])], 0, Extent::Exact)
        };
        Ok(roots(poly.clone())?.intersection(&roots(poly.derivative(0))?).is_empty())
    }

    /// Records every count among the members that meet `family`, by the complete method.
    fn cover(&mut self, domain: &[RealSet], family: &[Constraint], rest: &[Constraint]) {
        let with_unknowns = [&self.system.domain()[..self.unknowns], &domain[self.unknowns..]].concat();
        self.record_all(&Problem::new(domain, family), &Problem::new(&with_unknowns, rest));
    }

    fn record_all(&mut self, family: &Problem, rest: &Problem) {
        for (count, member) in real::tally(family, rest, self.unknowns) {
            self.record(Count::of(count), &member);
        }
    }

    /// The counts that a row might still add; `None` if there is no bound.
    fn missing(&self, row: &Branch) -> Option<Vec<usize>> {
        let is_linear = |poly: &Poly| poly.terms().iter().all(|(e, _)| e.iter().take(self.unknowns).sum::<u32>() <= 1);
        match row.solutions {
            Solutions::Finite(most @ 2..) => {
                Some((0..=most as usize).filter(|&count| !self.found.contains_key(&Count::Finite(count))).collect())
            }
            Solutions::Dimension(_) if !row.basis.iter().all(is_linear) => None,
            // The witness has shown the row's only count.
            _ => Some(Vec::new()),
        }
    }

    fn count_on(&mut self, row: &Branch) -> Result<()> {
        let equation = |poly: Poly| Constraint::new(poly, Relation::Eq);
        let basis: Vec<_> = row.basis.iter().cloned().map(equation).collect();
        for nonzero in row.nonzero.members() {
            let mut family = self.family.clone();
            family.extend(row.zero.iter().map(Poly::product).map(equation));
            family.extend(nonzero.into_iter().map(|poly| Constraint::new(poly.clone(), Relation::Ne)));
            let missing = self.missing(row);
            match (missing, self.deciding_polynomial(row)) {
                (Some(missing), _) if missing.is_empty() => {}
                (Some(missing), Some((poly, var))) => {
                    for (count, member) in real::root_counts(&Problem::new(&self.domain, &family), poly, var, &missing)?
                    {
                        self.record(Count::Finite(count), &member);
                    }
                }
                _ => {
                    if !self.lines_show_all(row, &family, &basis) {
                        self.cover(&self.domain.clone(), &family, &basis);
                    }
                }
            }
        }
        Ok(())
    }

    /// A member of the basis in one unknown, whose roots are as many as the row's solutions.
    fn deciding_polynomial<'b>(&self, row: &'b Branch) -> Option<(&'b Poly, usize)> {
        row.basis.iter().find_map(|poly| {
            let unknowns: Vec<_> = poly.variables().into_iter().filter(|&var| var < self.unknowns).collect();
            let [var] = unknowns[..] else { return None };
            let degree = poly.degree(var);
            (row.solutions == Solutions::Finite(degree.into()) && degree <= real::MAX_COUNTED_DEGREE)
                .then_some((poly, var))
        })
    }

    /// Covers some lines in the box, and says whether the row can then add no count.
    fn lines_show_all(&mut self, row: &Branch, family: &[Constraint], basis: &[Constraint]) -> bool {
        let mut seeded = Seeded::new(0);
        for free in self.varying.repeat(8).into_iter().take_while(|_| row.zero.is_empty()) {
            let mut line = self.domain.clone();
            for &var in self.varying.iter().filter(|&&var| var != free) {
                line[var] = RealSet::point(real::scattered_member(&self.domain[var], &mut seeded));
            }
            self.cover(&line, family, basis);
            if self.missing(row).is_some_and(|missing| missing.is_empty()) {
                return true;
            }
        }
        false
    }
}
