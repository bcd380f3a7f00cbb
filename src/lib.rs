//! Exact, proved answers for polynomial systems with interval or fuzzy coefficients.

mod cgs;
mod error;
mod flint;
mod groebner;
mod number;
mod poly;
mod progress;
mod real;
mod seeded;
mod solve;

pub use cgs::{Branch, GroebnerSystem, Solutions, cgs, igs};
pub use error::{Error, Result};
pub use groebner::{Basis, groebner, reduce};
pub use number::{Fuzzy, Interval, Real, RealSet};
pub use poly::{Order, Parameter, Polynomial, Relation, Ring, System};
pub use progress::Progress;
