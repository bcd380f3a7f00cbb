//! Syntax trees to values.
//!
//! An [`Evaluator`] serves one statement, or the arguments of one call. While it works,
//! polynomials are written in its own numbering of the symbols that it has met. At the end those
//! symbols are ordered and named, and become the ring of the result.

mod arithmetic;
mod expression;
mod frame;
mod intervals;
mod names;
mod operand;
mod parts;
mod symbols;
mod systems;

use std::cell::Cell;

pub(super) use frame::Frame;
pub(super) use names::splits;
pub(super) use operand::{Operand, mismatch};
pub(super) use parts::{FIELDS, without};
pub(super) use systems::Draft;

use super::scope::Scope;
use crate::progress::Progress;
use symbols::Symbols;

/// What the evaluators of one statement share.
pub(super) struct Surroundings<'a> {
    pub scope: &'a Scope,
    pub progress: &'a Progress,
    /// The next identity for an interval that becomes a parameter.
    pub intervals_used: Cell<u64>,
}

pub(super) struct Evaluator<'a> {
    pub surroundings: &'a Surroundings<'a>,
    symbols: Symbols,
}

impl<'a> Evaluator<'a> {
    pub fn new(surroundings: &'a Surroundings<'a>) -> Self {
        Self { surroundings, symbols: Symbols::default() }
    }

    /// An evaluator whose symbols do not enter this one's result.
    pub fn apart(&self) -> Self {
        Self::new(self.surroundings)
    }
}
