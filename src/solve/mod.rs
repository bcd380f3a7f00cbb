//! Solution sets, hulls, counts, conditions on parameters, fuzzy systems, divisibility and stability.

pub(crate) mod cases;
pub(crate) mod conditions;
pub(crate) mod factors;
pub(crate) mod fuzzy;
pub(crate) mod linear;
pub(crate) mod matrix;
pub(crate) mod stability;

mod answers;
mod count;
mod elimination;
mod enclose;
mod finite;
mod general;
mod locus;
mod plane;
mod region;
mod tolerance;

pub use answers::{Assignment, Count, Counts, Hull, Region, SolutionSet};
pub use count::count;

pub(crate) use enclose::{DEFAULT_DIGITS, Ranges};
pub(crate) use general::solve_any;
pub use general::{hull, project, range, solvable, solve};
pub(crate) use locus::{Classification, Locus};
pub(crate) use plane::PlaneSet;
