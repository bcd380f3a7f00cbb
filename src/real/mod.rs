//! Exact decisions and decompositions over the reals in a box.

mod bounds;
mod covering;
mod enclose;
pub(crate) mod finite;
mod formula;
mod point;
mod problem;
mod questions;
mod surd;
mod witness;

pub(crate) use covering::{Branch, End, Label, Stretch, Topic};
pub(crate) use enclose::{Effort, Enclosed, Enclosing, Enclosure, Extreme};
pub(crate) use formula::{Amounts, Formula, Quantifier, Walls};
pub(crate) use problem::{Atom, Problem, Signs, is_finite};
pub(crate) use questions::count::tally;
pub(crate) use questions::describe::{Part, describe};
pub(crate) use questions::discriminant::critical_parameters;
pub(crate) use questions::project::{Extent, critical_values, values};
pub(crate) use questions::range::range;
pub(crate) use questions::regular::{hulls, projections, sheets};
pub(crate) use questions::root_count::{MAX_COUNTED_DEGREE, root_counts};
pub(crate) use surd::Surd;
pub(crate) use witness::scattered_member;

use crate::error::Result;
use crate::number::{Real, RealSet};
use crate::poly::{Constraint, Poly};
use point::Point;

/// A point of the domain, a value for each of its variables, where all the constraints hold.
/// `None` is a proof that there is no such point.
pub(crate) fn find_point(domain: &[RealSet], constraints: &[Constraint]) -> Result<Option<Vec<Real>>> {
    Ok(questions::decide::find(Problem::new(domain, constraints))?.map(|point| point.coordinates(0..domain.len())))
}

/// True only if the polynomial has no zero in the domain. The work is bounded, so false says nothing.
pub(crate) fn cannot_vanish(domain: &[RealSet], poly: &Poly) -> bool {
    domain.iter().any(RealSet::is_empty) || !bounds::signs(poly, domain, 10 * bounds::QUICK).has(0)
}

/// Includes every sign that the polynomial takes in the domain, which is not empty. The work is bounded.
pub(crate) fn possible_signs(domain: &[RealSet], poly: &Poly) -> Signs {
    bounds::signs(poly, domain, bounds::QUICK)
}

/// -1, 0 or 1.
pub(crate) fn sign_at(poly: &Poly, point: &[Real]) -> i32 {
    Point::from_values(point).sign(poly)
}

pub(crate) fn value_at(poly: &Poly, point: &[Real]) -> Real {
    Point::from_values(point).value(poly)
}

#[cfg(test)]
mod tests;
