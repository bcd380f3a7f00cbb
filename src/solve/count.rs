//! The numbers of solutions in a family.

use super::general::unknowns_of;
use super::{Assignment, Count, Counts};
use crate::error::Result;
use crate::poly::{Constraint, Parameter, Relation, System};
use crate::real::{self, Problem};

/// Each number of distinct real solutions that some member of the family has, and no other.
/// Inequalities and memberships in the parameters alone say which members there are.
pub fn count(system: &System) -> Result<Counts> {
    let unknowns = unknowns_of(system)?.len();
    let parameters = unknowns..system.ring.named_count();
    let selects_members = |constraint: &Constraint| {
        let vars = constraint.poly.variables();
        constraint.relation != Relation::Eq && vars.first().is_some_and(|var| parameters.contains(var))
    };
    let (family, rest): (Vec<_>, Vec<_>) = system.constraints.iter().cloned().partition(selects_members);
    let domain = system.domain();
    let tally = real::tally(&Problem::new(&domain, &family), &Problem::new(&domain, &rest), unknowns);
    let names = || system.ring.parameters().iter().map(Parameter::name);
    let mut cases: Vec<_> = tally
        .into_iter()
        .map(|(count, member)| {
            (count.map_or(Count::Infinite, Count::Finite), Assignment::new(names(), &member[unknowns..]))
        })
        .collect();
    cases.sort_by_key(|(count, _)| *count);
    Ok(Counts { cases })
}
