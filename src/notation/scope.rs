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

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Declaration {
    role: Role,
    /// Its place among all declared names.
    rank: usize,
}

#[derive(Default)]
pub(super) struct Scope {
    declarations: FxHashMap<String, Declaration>,
    bindings: BTreeMap<String, Arc<Value>>,
    intervals_used: u64,
}

impl Scope {
    pub fn apply(&mut self, edit: Edit) {
        match edit {
            Edit::Declare(declarations) => {
                for (name, declaration) in declarations {
                    self.bindings.remove(&name);
                    self.declarations.insert(name, declaration);
                }
            }
            Edit::Bind { name, value, intervals_used } => {
                self.bindings.insert(name, value);
                self.intervals_used = self.intervals_used.max(intervals_used);
            }
            Edit::Reset => *self = Self::default(),
        }
    }

    pub fn rank(&self, name: &str) -> Option<usize> {
        self.declarations.get(name).map(|declaration| declaration.rank)
    }

    pub fn role(&self, name: &str) -> Option<&Role> {
        self.declarations.get(name).map(|declaration| &declaration.role)
    }

    fn in_declared_order(&self) -> Vec<(&str, &Role)> {
        let mut all: Vec<_> = self.declarations.iter().collect();
        all.sort_by_key(|(_, declaration)| declaration.rank);
        all.into_iter().map(|(name, declaration)| (name.as_str(), &declaration.role)).collect()
    }

    pub fn binding(&self, name: &str) -> Option<&Arc<Value>> {
        self.bindings.get(name)
    }

    pub fn knows(&self, name: &str) -> bool {
        self.declarations.contains_key(name) || self.bindings.contains_key(name)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.declarations.keys().chain(self.bindings.keys()).map(String::as_str)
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
        let (mut listed, mut ranks) = (FxHashSet::default(), Vec::new());
        let mut count = self.declarations.len();
        for (Name { text, span }, _) in &entries {
            if functions::exists(text) || matches!(text.as_str(), "vars" | "param") {
                return Err(Fault::Name
                    .at(*span, format!("`{text}` is part of the notation"))
                    .fix("choose another name"));
            }
            if !listed.insert(text.as_str()) {
                return Err(Fault::Name.at(*span, format!("`{text}` is listed twice")).fix("remove one of them"));
            }
            ranks.push(self.rank(text).unwrap_or(count));
            count += usize::from(self.rank(text).is_none());
            limits::check_symbols(count).at(*span)?;
        }
        let mut entries: Vec<(&str, &Role)> = entries.iter().map(|(name, role)| (name.text.as_str(), role)).collect();
        if !ranks.is_sorted() {
            // The list moves to the place of its highest name, and the names after it move down.
            let first = ranks.iter().copied().min().unwrap_or_default();
            entries.extend(self.in_declared_order().into_iter().skip(first).filter(|(name, _)| !listed.contains(name)));
            ranks = (first..count).collect();
        }
        let declaration =
            |((name, role), rank): ((&str, &Role), usize)| (name.to_owned(), Declaration { role: role.clone(), rank });
        Ok(Edit::Declare(entries.into_iter().zip(ranks).map(declaration).collect()))
    }

    /// The text of `%who`.
    pub fn inventory(&self) -> String {
        let declared = self.in_declared_order().into_iter().map(|(name, role)| (name, role.describe()));
        let bound = self.bindings.iter().map(|(name, value)| {
            let set = value.content.as_set().map(|set| format!("the set {}", set.brief()));
            (name.as_str(), set.unwrap_or_else(|| value.content.noun().to_owned()))
        });
        let width = self.names().map(|name| name.chars().count()).max();
        match width {
            Some(width) => declared.chain(bound).map(|(name, meaning)| format!("{name:width$}  {meaning}\n")).collect(),
            None => "Nothing is declared or bound.\n".into(),
        }
    }
}
