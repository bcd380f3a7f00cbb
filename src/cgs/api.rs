//! Entry points.

use super::{GroebnerSystem, Space};
use crate::error::Result;
use crate::groebner::Basis;
use crate::number::Real;
use crate::poly::{Order, Poly, Ring, System};
use crate::progress::Progress;
use serde::{Deserialize, Serialize};

/// A comprehensive Gröbner system of the equations, over all complex values of the parameters.
pub fn cgs(system: &System, order: Order) -> Result<GroebnerSystem> {
    groebner_system(system, order, Space::Complex, &Progress::default())
}

/// An interval Gröbner system: the rows cover the parameters' ranges, and each has a witness there.
pub fn igs(system: &System, order: Order) -> Result<GroebnerSystem> {
    groebner_system(system, order, Space::Box, &Progress::default())
}

pub(crate) fn groebner_system(
    _system: &System,
    _order: Order,
    _space: Space,
    _progress: &Progress,
) -> Result<GroebnerSystem> {
    todo!()
}

/// A point of the box, one value for each of the ring's unknowns and parameters, where all of
/// `zero` vanish and not all of `nonzero` do.
pub(crate) fn consistent(_ring: &Ring, _zero: &[Poly], _nonzero: &[Poly]) -> Result<Option<Vec<Real>>> {
    todo!()
}

/// The row that holds at a point, and its basis there.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Specialised {
    pub row: usize,
    /// Reduced, in a ring without parameters.
    pub basis: Basis,
}

impl GroebnerSystem {
    /// Takes a value for each parameter, in the ring's order; for a box, an error if they lie outside it.
    pub(crate) fn at(&self, _point: &[Real]) -> Result<Specialised> {
        todo!()
    }
}
