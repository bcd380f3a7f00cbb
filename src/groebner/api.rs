//! Bases and normal forms of systems without parameters.

use crate::error::Result;
use crate::poly::{Order, Poly, Polynomial, Ring, System};
use serde::{Deserialize, Serialize};

/// A reduced Gröbner basis.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Basis {
    pub(crate) ring: Ring,
    pub(crate) order: Order,
    /// Monic, the highest leading monomial first.
    pub(crate) polys: Vec<Poly>,
}

impl Basis {
    /// The members: monic, the highest leading monomial first; none for the zero ideal.
    pub fn polynomials(&self) -> Vec<Polynomial> {
        self.ring.polynomials(&self.polys)
    }
}

/// The reduced Gröbner basis of the system's equations, or an error if it has parameters.
pub fn groebner(_system: &System, _order: Order) -> Result<Basis> {
    todo!()
}

/// The normal form of `polynomial` modulo the ideal of the system's equations. The polynomial may
/// have parameters; the system may not.
pub fn reduce(_polynomial: &Polynomial, _system: &System, _order: Order) -> Result<Polynomial> {
    todo!()
}
