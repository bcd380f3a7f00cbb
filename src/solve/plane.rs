//! A solution set in two unknowns, cut into vertical slices for drawing.

use super::region::{described, problem_of};
use crate::error::Result;
use crate::number::{Real, RealSet};
use crate::poly::{Poly, System};
use crate::real::{self, Problem};

/// The first unknown is x and the second y.
pub(crate) struct PlaneSet {
    /// In x, y and the same generator.
    pieces: Vec<Problem>,
}

impl PlaneSet {
    /// The solutions of any of the systems, which have the same two unknowns and any parameters.
    pub fn new(systems: &[System]) -> Result<Self> {
        Ok(Self::of_pieces(&described(systems)?))
    }

    /// For systems of one ring without parameters.
    pub fn of_pieces(pieces: &[System]) -> Self {
        Self { pieces: pieces.iter().map(problem_of).collect() }
    }

    /// Ascending values of x. Between neighbours, and beyond the first and the last, all slices have
    /// the same number of intervals, each of one kind, with ends that move continuously.
    pub fn critical_values(&self) -> Vec<Real> {
        self.values_where_curves_meet(|poly| vec![poly])
    }

    /// The same with more, between which each end is also monotone.
    pub fn turning_values(&self) -> Vec<Real> {
        let with_slope = |factor: Poly| {
            // With rational coefficients the two are coprime, and only the values of x where they meet matter.
            let slope = factor.derivative(0);
            let level = if factor.variables() == [0, 1] { factor.eliminant(&slope, 1) } else { slope };
            [level, factor].into_iter().filter(|poly| !poly.is_zero())
        };
        self.values_where_curves_meet(|poly| poly.distinct_factors().into_iter().flat_map(with_slope).collect())
    }

    fn values_where_curves_meet(&self, curves: impl Fn(Poly) -> Vec<Poly>) -> Vec<Real> {
        let Some(first) = self.pieces.first() else { return Vec::new() };
        let mut polys = Vec::new();
        for piece in &self.pieces {
            polys.extend(piece.constraints().into_iter().flat_map(|constraint| curves(constraint.poly)));
            for (var, set) in piece.domain[..2].iter().enumerate() {
                polys.extend(set.ends().map(|end| Poly::from_upoly(&end.minpoly(), var)));
            }
        }
        real::critical_values(&[&[RealSet::line(), RealSet::line()], &first.domain[2..]].concat(), &polys)
    }

    /// The values of y over this x.
    pub fn slice(&self, x: &Real) -> RealSet {
        let over_x = self.pieces.iter().filter(|piece| piece.domain[0].contains(x));
        let slices = over_x.map(|piece| piece.restricted(0, &RealSet::point(x.clone())).values_on_line(1));
        slices.fold(RealSet::empty(), |all, slice| all.union(&slice))
    }
}
