//! What declarations, bindings and definitions would change. Nothing changes until the session applies the edits.

use std::ops::RangeInclusive;

use super::diagnostic::{Fault, Outcome, Placed};
use super::evaluate::{Evaluator, Surroundings};
use super::limits;
use super::scope::{Definition, Edit, Role, members};
use super::spelling::splits;
use super::syntax::{Comparator, Declared, Expr, Form, Name, Ranged};
use crate::number::RealSet;
use crate::poly::Relation;
use crate::solve::linear::values_in;

pub(super) fn binding(surroundings: &Surroundings, name: &Name, expr: &Expr) -> Outcome<Edit> {
    check_free(surroundings, name, "bound to a value")?;
    let value = Evaluator::new(surroundings).value_in_parts(expr)?;
    Ok(Edit::Bind { name: name.text.clone(), value, intervals_used: surroundings.intervals_used.get() })
}

pub(super) fn function(surroundings: &Surroundings, name: &Name, statement: &str) -> Outcome<Edit> {
    check_free(surroundings, name, "a function")?;
    check_unreserved(surroundings, name)?;
    Ok(Edit::Define(name.text.clone(), Definition::Function(statement.into())))
}

fn check_free(surroundings: &Surroundings, name: &Name, purpose: &str) -> Outcome<()> {
    let (scope, text) = (surroundings.scope, &name.text);
    let product = || splits(text, |part| scope.role(part).is_some()).into_iter().next();
    let taken = match (scope.role(text), scope.definition(text)) {
        (Some(_), _) | (_, Some(Definition::Family(_))) => scope.describe(text),
        _ if scope.knows(text) => None,
        _ => product().map(|factors| format!("the product {}", factors.join("*"))),
    };
    taken.map_or(Ok(()), |meaning| {
        Err(Fault::Name
            .at(name.span, format!("`{text}` is {meaning}, so it cannot be {purpose}"))
            .fix(format!("choose another name, or write the equation in braces: {{ {text} = … }}")))
    })
}

fn check_unreserved(surroundings: &Surroundings, Name { text, span }: &Name) -> Outcome<()> {
    if surroundings.library.is_reserved(text) || matches!(text.as_str(), "vars" | "param") {
        return Err(Fault::Name.at(*span, format!("`{text}` is part of the notation")).fix("choose another name"));
    }
    Ok(())
}

pub(super) fn unknowns(surroundings: &Surroundings, names: &[Declared]) -> Outcome<Vec<Edit>> {
    declaration(surroundings, names.iter().map(|name| (name, Role::Unknown)).collect())
}

pub(super) fn parameters(surroundings: &Surroundings, groups: &[Ranged]) -> Outcome<Vec<Edit>> {
    let mut entries = Vec::new();
    for Ranged { names, limits } in groups {
        let range = range(&Evaluator::new(surroundings), limits)?;
        entries.extend(names.iter().map(|name| (name, Role::Parameter(range.clone()))));
    }
    declaration(surroundings, entries)
}

fn range(evaluator: &Evaluator, limits: &[(Comparator, Expr)]) -> Outcome<RealSet> {
    let mut range = RealSet::line();
    for (comparator, expr) in limits {
        let allowed = match comparator.relation() {
            None => evaluator.range(expr)?,
            Some(Relation::Lt) if matches!(expr.form, Form::Infinity) => continue,
            Some(Relation::Gt) if matches!(&expr.form, Form::Negation(it) if matches!(it.form, Form::Infinity)) => {
                continue;
            }
            Some(relation) => {
                let fix = "a bound is a number; a condition between names goes in the system, or in where(… and a < b)";
                let bound = evaluator.number(expr, "a parameter's bound").map_err(|fault| fault.fix(fix))?;
                values_in(relation) + RealSet::point(bound)
            }
        };
        range = range.intersection(&allowed);
        if range.is_empty() {
            return Err(Fault::Value.at(expr.span, "no number lies between these bounds").fix("write the lower first"));
        }
    }
    Ok(range)
}

fn declaration(surroundings: &Surroundings, entries: Vec<(&Declared, Role)>) -> Outcome<Vec<Edit>> {
    let (mut names, mut families) = (Vec::new(), Vec::new());
    for (Declared { name, indices }, role) in entries {
        check_unreserved(surroundings, name)?;
        if indices.is_empty() {
            names.push((name.clone(), role));
            continue;
        }
        if let Some(third) = indices.get(2) {
            return Err(Fault::Syntax.at(third.span, "a name has one or two indices").fix("declare several matrices"));
        }
        let ranges = indices.iter().map(|range| index_range(surroundings, range)).collect::<Outcome<Vec<_>>>()?;
        let count = ranges.iter().fold(1usize, |count, range| count.saturating_mul(range.end() - range.start() + 1));
        limits::check_names(count.saturating_add(names.len())).at(name.span)?;
        names.extend(
            members(&name.text, &ranges).into_iter().map(|text| (Name { text, span: name.span }, role.clone())),
        );
        families.push(Edit::Define(name.text.clone(), Definition::Family(ranges)));
    }
    let declaration = surroundings.scope.declaring(names.iter().map(|(name, role)| (name, role.clone())).collect())?;
    Ok([declaration].into_iter().chain(families).collect())
}

fn index_range(surroundings: &Surroundings, expr: &Expr) -> Outcome<RangeInclusive<usize>> {
    let fault = |message| Fault::Value.at(expr.span, message).fix("write it as in vars x[1..3] or param a[0..n]");
    let Form::Range(first, last) = &expr.form else { return Err(fault("this is not a range of indices")) };
    let evaluator = Evaluator::new(surroundings);
    let range = evaluator.natural(first, "an index")?..=evaluator.natural(last, "an index")?;
    if range.is_empty() { Err(fault("this range is empty")) } else { Ok(range) }
}
