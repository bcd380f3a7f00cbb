//! Where a square system's number of solutions can change: its discriminant variety (Lazard and Rouillier).
//!
//! A covering that projects a triangular basis also splits wherever two solutions share a coordinate, and
//! those curves are far longer than these.

use super::system_of;
use crate::cgs::{Branch, igs};
use crate::error::{Error, Result};
use crate::poly::{Order, Poly, Relation, jacobian};
use crate::real::{Problem, Walls};

/// `None` unless the equations are as many as the unknowns, and for general parameters all solutions are
/// simple and none is at the limit of a condition. `narrowed` are the parameters whose ranges the problem limits.
pub(super) fn walls(problem: &Problem, unknowns: &[usize], narrowed: &[usize]) -> Result<Option<Walls>> {
    let has_unknown = |poly: &Poly| unknowns.iter().any(|&var| poly.degree(var) > 0);
    let equations = Vec::from_iter(problem.equations().cloned());
    if equations.len() != unknowns.len() || !equations.iter().all(has_unknown) || !problem.is_rational() {
        return Ok(None);
    }
    let limits = problem.limits(&[unknowns, narrowed].concat());
    let (limits, mut outer): (Vec<_>, Vec<_>) = limits.into_iter().partition(has_unknown);

    let (mut system, vars) = system_of(problem, unknowns);
    system.constraints.retain(|constraint| constraint.relation == Relation::Eq);
    let table = match igs(&system, Order::Grevlex) {
        Err(Error::Limit { .. }) => return Ok(None),
        table => table?,
    };
    let is_general = |row: &&Branch| row.zero.is_empty() && row.nonzero.any_of == [[]];
    let Some(row) = table.branches.iter().find(is_general) else { return Ok(None) };
    let back = |poly: Poly| poly.rename(|var| vars[var]);
    let norm = |poly: &Poly| row.norm(&poly.rename(|var| vars.iter().position(|&it| it == var).expect("it occurs")));
    let norms: Option<Vec<_>> = limits.iter().chain([&jacobian(&equations, unknowns)]).map(norm).collect();
    outer.extend(row.nonzero.common.iter().cloned().chain(row.leading_coefficients()).map(back));
    Ok(norms.map(|norms| Walls { outer, inner: norms.concat().into_iter().map(back).collect() }))
}
