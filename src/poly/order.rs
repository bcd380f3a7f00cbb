//! Monomial orders.

use serde::{Deserialize, Serialize};
use std::cmp::Ordering;

/// A monomial order; the first unknown is the highest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Order {
    /// Lexicographic.
    #[default]
    Lex,
    /// By degree, then lexicographic.
    Grlex,
    /// By degree, then reverse lexicographic.
    Grevlex,
}

impl Order {
    pub(crate) const ALL: [Self; 3] = [Self::Lex, Self::Grlex, Self::Grevlex];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Lex => "lex",
            Self::Grlex => "grlex",
            Self::Grevlex => "grevlex",
        }
    }

    /// Compares exponent vectors of one length.
    pub(crate) fn compare(self, a: &[u32], b: &[u32]) -> Ordering {
        let degree = |exponents: &[u32]| exponents.iter().copied().map(u64::from).sum::<u64>();
        match self {
            Self::Lex => a.cmp(b),
            Self::Grlex => degree(a).cmp(&degree(b)).then_with(|| a.cmp(b)),
            Self::Grevlex => degree(a).cmp(&degree(b)).then_with(|| b.iter().rev().cmp(a.iter().rev())),
        }
    }
}
