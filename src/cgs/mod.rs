//! Comprehensive and interval Gröbner systems.

mod api;
mod generic;
mod interpolation;
mod merge;
mod nested;
mod norm;
mod order_change;
mod quotient;
mod region;
mod result;
mod search;
mod space;
mod staircases;
mod steps;
mod table;
#[cfg(test)]
mod tests;

pub use api::{cgs, igs};
pub(crate) use api::{consistent, groebner_system};
pub use result::{Branch, GroebnerSystem, Solutions};
pub(crate) use result::{NonZero, Space};
pub(crate) use steps::{Outcome, Pruned, Split, Step};
