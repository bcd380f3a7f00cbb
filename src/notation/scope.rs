//! The declarations and bindings of a session. Statements propose edits; only `apply` changes it.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::diagnostic::{Fault, Outcome, Placed};
use super::evaluate::{Evaluator, Surroundings, splits};
use super::event::Edit;
use super::syntax::{Expr, Name};
use super::value::Value;
use super::{functions, limits};
use crate::number::RealSet;
use crate::progress::Progress;
use crate::render::Present;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Role {
    Unknown,
    Parameter(RealSet),
}

impl Role {
    pub fn describe(&self) -> String {
        match self {
            Self::Unknown => "an unknown".into(),
            Self::Parameter(range) if range.is_line() => "a free parameter".into(),
            Self::Parameter(range) => format!("a parameter in {}", range.brief()),
        }
    }
}

/// Unknowns and parameters in their declared order.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Declarations(Vec<(String, Role)>);

impl Declarations {
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|(name, _)| name.as_str())
    }
}

#[derive(Default)]
pub(super) struct Scope {
    declarations: Declarations,
    /// Each declared name's place in `declarations`.
    ranks: FxHashMap<String, usize>,
    bindings: BTreeMap<String, Arc<Value>>,
    intervals_used: u64,
}

impl Scope {
    pub fn apply(&mut self, edit: Edit) {
        match edit {
            Edit::Declare(declarations) => {
                self.ranks = declarations.names().map(str::to_owned).zip(0..).collect();
                declarations.names().for_each(|name| drop(self.bindings.remove(name)));
                self.declarations = declarations;
            }
            Edit::Bind { name, value, intervals_used } => {
                self.bindings.insert(name, value);
                self.intervals_used = self.intervals_used.max(intervals_used);
            }
            Edit::Reset => *self = Self::default(),
        }
    }

    pub fn rank(&self, name: &str) -> Option<usize> {
        self.ranks.get(name).copied()
    }

    pub fn role(&self, name: &str) -> Option<&Role> {
        self.rank(name).map(|rank| &self.declarations.0[rank].1)
    }

    pub fn binding(&self, name: &str) -> Option<&Arc<Value>> {
        self.bindings.get(name)
    }

    pub fn knows(&self, name: &str) -> bool {
        self.ranks.contains_key(name) || self.bindings.contains_key(name)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.declarations.names().chain(self.bindings.keys().map(String::as_str))
    }

    fn surroundings<'a>(&'a self, progress: &'a Progress) -> Surroundings<'a> {
        Surroundings { scope: self, progress, intervals_used: Cell::new(self.intervals_used) }
    }

    pub fn value_of(&self, expr: &Expr, progress: &Progress) -> Outcome<Arc<Value>> {
        Evaluator::new(&self.surroundings(progress)).value(expr)
    }

    pub fn with_binding(&self, name: &Name, expr: &Expr, progress: &Progress) -> Outcome<Edit> {
        let text = &name.text;
        let product = || splits(text, |part| self.role(part).is_some()).into_iter().next();
        let taken = match self.role(text) {
            Some(role) => Some(role.describe()),
            None if self.bindings.contains_key(text) => None,
            None => product().map(|factors| format!("the product {}", factors.join("*"))),
        };
        if let Some(meaning) = taken {
            return Err(Fault::Name
                .at(name.span, format!("`{text}` is {meaning}, so it cannot be bound to a value"))
                .fix(format!("choose another name, or write the equation in braces: {{ {text} = … }}")));
        }
        let surroundings = self.surroundings(progress);
        let value = Evaluator::new(&surroundings).value(expr)?;
        Ok(Edit::Bind { name: text.clone(), value, intervals_used: surroundings.intervals_used.get() })
    }

    pub fn with_unknowns(&self, names: &[Name]) -> Outcome<Edit> {
        self.declaring(names.iter().map(|name| (name, Role::Unknown)).collect())
    }

    pub fn with_parameters(&self, groups: &[(Vec<Name>, Option<Expr>)], progress: &Progress) -> Outcome<Edit> {
        let mut entries = Vec::new();
        for (names, range) in groups {
            let range = match range {
                Some(expr) => Evaluator::new(&self.surroundings(progress)).range(expr)?,
                None => RealSet::line(),
            };
            entries.extend(names.iter().map(|name| (name, Role::Parameter(range.clone()))));
        }
        self.declaring(entries)
    }

    /// New names come last. Old ones move only if their order changes, so that running a
    /// declaration again changes nothing.
    fn declaring(&self, entries: Vec<(&Name, Role)>) -> Outcome<Edit> {
        let mut listed = FxHashSet::default();
        for (Name { text, span }, _) in &entries {
            if functions::exists(text) || matches!(text.as_str(), "vars" | "param") {
                return Err(Fault::Name
                    .at(*span, format!("`{text}` is part of the notation"))
                    .fix("choose another name"));
            }
            if !listed.insert(text.as_str()) {
                return Err(Fault::Name.at(*span, format!("`{text}` is listed twice")).fix("remove one of them"));
            }
            limits::check_symbols(listed.len()).at(*span)?;
        }
        let mut all = self.declarations.0.clone();
        let ranks: Vec<usize> = entries.iter().map(|(name, _)| self.rank(&name.text).unwrap_or(usize::MAX)).collect();
        let last = entries.last().map(|(name, _)| name.span).unwrap_or_default();
        let entries = entries.into_iter().map(|(name, role)| (name.text.clone(), role));
        if ranks.is_sorted() {
            for (rank, entry) in ranks.into_iter().zip(entries) {
                match all.get_mut(rank) {
                    Some(slot) => *slot = entry,
                    None => all.push(entry),
                }
            }
        } else {
            let first = ranks.into_iter().min().unwrap_or_default();
            all.retain(|(name, _)| !listed.contains(name.as_str()));
            all.splice(first..first, entries);
        }
        limits::check_symbols(all.len()).at(last)?;
        Ok(Edit::Declare(Declarations(all)))
    }

    /// The text of `%who`.
    pub fn inventory(&self) -> String {
        let declared = self.declarations.0.iter().map(|(name, role)| (name, role.describe()));
        let bound = self.bindings.iter().map(|(name, value)| match value.content.as_set() {
            Some(set) => (name, format!("the set {}", set.brief())),
            None => (name, value.content.noun().to_owned()),
        });
        let width = self.names().map(|name| name.chars().count()).max();
        match width {
            Some(width) => declared.chain(bound).map(|(name, meaning)| format!("{name:width$}  {meaning}\n")).collect(),
            None => "Nothing is declared or bound.\n".into(),
        }
    }
}
