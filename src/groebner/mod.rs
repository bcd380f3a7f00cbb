//! Gröbner bases over ℚ.

mod api;

pub use api::{Basis, groebner, reduce};
