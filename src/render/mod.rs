//! Results as text, LaTeX, HTML with MathML, and JSON.

mod decimals;
pub(crate) mod export;
mod json;
pub(crate) mod layout;
mod numbers;
pub(crate) mod plot;
mod polynomials;
mod public;
mod radicals;
mod records;
pub(crate) mod results;
mod terms;
mod view;

pub(crate) use decimals::{Decimals, checked_digits};
pub(crate) use json::briefly;
pub(crate) use layout::{Caption, Delimiters, GREEK, greek_letter};
pub(crate) use public::print_for_evcxr;
pub(crate) use records::Records;
pub(crate) use view::{Detail, Present, counted};
