//! The one table of functions. It drives calls, completion, help and `docs/reference.md`.
//!
//! To add a function, write its body beside its kin and give it an entry in `table.rs`.

mod answers;
mod bases;
mod call;
mod fuzzy;
mod output;
mod substitution;
mod table;

use std::ops::RangeInclusive;
use std::sync::Arc;

pub(super) use call::call;
pub(super) use table::FUNCTIONS;

use super::diagnostic::Outcome;
use super::help::Topic;
use super::value::Value;
use call::Call;

pub(super) struct Function {
    pub topic: Topic,
    /// How many arguments it takes, options aside.
    arity: RangeInclusive<usize>,
    /// The names that it takes as `name = value` after those.
    pub options: &'static [&'static str],
    run: fn(&mut Call) -> Returned,
}

type Returned = Outcome<Arc<Value>>;

pub(super) fn find(name: &str) -> Option<&'static Function> {
    FUNCTIONS.iter().find(|function| function.topic.name == name)
}

pub(super) fn exists(name: &str) -> bool {
    find(name).is_some()
}
