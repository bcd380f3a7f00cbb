//! Exact numbers: real algebraic numbers, intervals, their unions, and fuzzy numbers.

mod field;
mod fuzzy;
mod interval;
mod real;
mod set;

pub(crate) use field::CommonField;
pub use fuzzy::Fuzzy;
pub use interval::Interval;
pub use real::Real;
pub use set::RealSet;

#[cfg(test)]
mod tests;
