//! Exact decisions over the reals in a box.
