//! The paper's way to the real solutions of a fuzzy system, with each stage kept.

use super::FuzzySystem;
use crate::cgs::{GroebnerSystem, igs};
use crate::error::Result;
use crate::number::Real;
use crate::poly::{Constraint, Order, System};
use crate::solve::{SolutionSet, solve};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Worked {
    pub system: FuzzySystem,
    /// `None` for all levels at once.
    pub level: Option<Real>,
    pub orthants: Vec<Orthant>,
    pub solutions: SolutionSet,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Orthant {
    /// Of the parametric system, whose last parameter is the level.
    pub table: GroebnerSystem,
    /// Those in the orthant that hold at the levels asked for.
    pub solutions: SolutionSet,
}

impl FuzzySystem {
    pub(crate) fn worked(&self, level: Option<&Real>) -> Result<Worked> {
        let orthant = |system: &System| {
            Ok(Orthant { table: igs(system, Order::Lex)?, solutions: solve(&at_levels(system, level)?)? })
        };
        let orthants = self.orthants()?.iter().map(orthant).collect::<Result<_>>()?;
        Ok(Worked { system: self.clone(), level: level.cloned(), orthants, solutions: self.solve(level)? })
    }
}

/// The conditions at one level, or else at 0 and at 1. They are linear in the level, so those two settle all.
fn at_levels(system: &System, level: Option<&Real>) -> Result<System> {
    let levels = level.map_or_else(|| vec![Real::zero(), Real::one()], |level| vec![level.clone()]);
    let (ring, levels) = system.ring.with_numbers(&levels)?;
    let mut system = system.clone().carried(&ring)?;
    let at = |level| {
        let put = |it: &Constraint| ring.normalise(it.poly.substitute(ring.named_count() - 1, level));
        Vec::from_iter(system.constraints.iter().map(|it| Constraint::new(put(it), it.relation)))
    };
    system.constraints = levels.iter().flat_map(at).collect();
    Ok(system)
}
