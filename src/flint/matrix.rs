//! Exact matrices.
