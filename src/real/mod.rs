//! Exact decisions and decompositions over the reals in a box.

use crate::error::Result;
use crate::number::{Real, RealSet};
use crate::poly::{Constraint, Poly};

/// A point of the domain, a value for each of its variables, where all the constraints hold.
/// `None` is a proof that there is no such point.
pub(crate) fn find_point(_domain: &[RealSet], _constraints: &[Constraint]) -> Result<Option<Vec<Real>>> {
    todo!()
}

/// True only if the polynomial has no zero in the domain. The work is bounded, so false says nothing.
pub(crate) fn cannot_vanish(_domain: &[RealSet], _poly: &Poly) -> bool {
    todo!()
}

/// -1, 0 or 1.
pub(crate) fn sign_at(_poly: &Poly, _point: &[Real]) -> i32 {
    todo!()
}

pub(crate) fn value_at(_poly: &Poly, _point: &[Real]) -> Real {
    todo!()
}
