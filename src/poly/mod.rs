//! Rings of named unknowns and parameters, their polynomials, monomial orders, and systems.

mod determinant;
mod order;
mod polynomial;
mod ring;
mod system;

pub(crate) use crate::flint::Poly;
pub(crate) use determinant::{determinant, determinant_by, jacobian};
pub use order::Order;
pub use polynomial::Polynomial;
pub(crate) use ring::Term;
pub use ring::{Parameter, Ring};
pub(crate) use system::Constraint;
pub use system::{Relation, System};
