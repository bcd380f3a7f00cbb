//! Solution sets, hulls, counts, fuzzy systems, divisibility and stability.

pub(crate) mod factors;
pub(crate) mod fuzzy;
pub(crate) mod linear;
pub(crate) mod stability;

mod answers;
mod general;
mod plane;

pub use answers::{Assignment, Count, Counts, Hull, Region, SolutionSet};
pub use factors::{Divisibility, Nearest, divides, nearest};
pub use fuzzy::FuzzySystem;
pub(crate) use general::solve_any;
pub use general::{count, hull, project, range, solvable, solve};
pub(crate) use plane::PlaneSet;
pub use stability::{Stability, stable};
