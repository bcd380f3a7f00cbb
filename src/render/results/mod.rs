//! How each kind of result is shown, and the results that exist only to be shown.

mod answers;
mod applications;
mod basics;
mod cases;
mod conditions;
mod consistency;
mod decimals;
mod enclosure;
mod factors;
mod files;
mod fuzzy;
mod groebner;
mod long;
mod matrices;
mod parameters;
mod rounded;
mod source;
mod steps;
mod sweeps;
mod systems;
mod worked;

pub(crate) use answers::{InBox, Projection, Solvability, Solved};
pub(crate) use basics::{Expression, Polynomials, Quotient};
pub(crate) use conditions::{Piecewise, Truth};
pub(crate) use consistency::Consistency;
pub(crate) use factors::Factors;
pub(crate) use files::Saved;
pub(crate) use fuzzy::{FuzzySolutions, Sense};
pub(crate) use groebner::{Row, meaning};
pub(crate) use long::Long;
pub(crate) use matrices::{Entry, Matrix};
pub(crate) use rounded::InDecimals;
pub(crate) use source::Source;
pub(crate) use steps::Steps;
pub(crate) use sweeps::{Cell, Sweep};
pub(crate) use systems::{Orthants, Parametric};
