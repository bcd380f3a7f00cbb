//! A solution set in two unknowns, cut into vertical slices for drawing.

use crate::error::Result;
use crate::number::{Real, RealSet};
use crate::poly::System;

/// The first unknown is x and the second y.
pub(crate) struct PlaneSet;

impl PlaneSet {
    /// The solutions of any of the systems, which have the same two unknowns and any parameters.
    pub fn new(_systems: &[System]) -> Result<Self> {
        todo!()
    }

    /// Ascending values of x. Between neighbours, and beyond the first and the last, all slices have
    /// the same number of intervals, each of one kind, with ends that move continuously.
    pub fn critical_values(&self) -> Vec<Real> {
        todo!()
    }

    /// The values of y over this x.
    pub fn slice(&self, _x: &Real) -> RealSet {
        todo!()
    }
}
