//! The questions that can be asked of any system.

use super::{Assignment, Counts, Hull, SolutionSet};
use crate::error::Result;
use crate::number::RealSet;
use crate::poly::{Polynomial, System};

/// Values of the unknowns and the parameters that solve the system. `None` is a proof that no
/// member of the family has a real solution.
pub fn solvable(_system: &System) -> Result<Option<Assignment>> {
    todo!()
}

/// Exactly the real points that solve the system for some values of its parameters.
pub fn solve(_system: &System) -> Result<SolutionSet> {
    todo!()
}

/// The solutions of any of one or more systems that have the same unknowns.
pub(crate) fn solve_any(_systems: &[System]) -> Result<SolutionSet> {
    todo!()
}

/// Exactly the values that the unknown or parameter of this name takes in real solutions.
pub fn project(_system: &System, _name: &str) -> Result<RealSet> {
    todo!()
}

/// The least box that holds every real solution of every member of the family.
pub fn hull(_system: &System) -> Result<Hull> {
    todo!()
}

/// Each number of distinct real solutions that some member of the family has, and no other.
pub fn count(_system: &System) -> Result<Counts> {
    todo!()
}

/// Exactly the values that the quotient takes where its denominator is not zero, as the parameters
/// run through their ranges and any unknowns through the reals.
pub fn range(_numerator: &Polynomial, _denominator: &Polynomial) -> Result<RealSet> {
    todo!()
}
