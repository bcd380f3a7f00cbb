//! Solution sets, hulls, counts, fuzzy systems, divisibility and stability.

pub(crate) mod factors;
pub(crate) mod fuzzy;
pub(crate) mod linear;
pub(crate) mod stability;
