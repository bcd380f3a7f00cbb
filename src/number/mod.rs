//! Exact numbers: real algebraic numbers, intervals, their unions, and fuzzy numbers.

mod deferred;
mod field;
mod fuzzy;
mod interval;
mod lifting;
mod quotient;
mod real;
mod representation;
mod set;
pub(crate) mod sharing;

pub(crate) use deferred::{Defines, Definition};
pub(crate) use field::CommonField;
pub use fuzzy::Fuzzy;
pub(crate) use fuzzy::Spelling;
pub use interval::Interval;
pub(crate) use lifting::lifted;
pub use real::Real;
pub(crate) use representation::{AlgebraicPoint, RationalMap, RealRoots};
pub use set::RealSet;

#[cfg(test)]
mod deferred_tests;
#[cfg(test)]
mod tests;
