//! Equations and conditions, gathered into systems.

use std::ops::Bound::{Excluded, Included, Unbounded};

use super::{Evaluator, Frame, Operand};
use crate::notation::diagnostic::{Fault, Outcome, Placed, Span};
use crate::notation::limits;
use crate::notation::syntax::{Comparator, Expr, Form};
use crate::notation::value::{Content, Value};
use crate::number::{Fuzzy, RealSet};
use crate::poly::{Constraint, Poly, Relation, System};
use crate::render::name_of;
use crate::render::results::Parametric;
use crate::solve::fuzzy::FuzzySystem;

/// A system in an evaluator's variables. The sides of an equation stay apart, since moving a
/// fuzzy term across changes its meaning.
#[derive(Default)]
pub(crate) struct Draft {
    pub comparisons: Vec<(Poly, Relation, Poly)>,
    /// Each a lone variable and its set.
    pub memberships: Vec<(Poly, RealSet)>,
}

impl Draft {
    pub fn polys(&self) -> impl Iterator<Item = &Poly> {
        let sides = self.comparisons.iter().flat_map(|(left, _, right)| [left, right]);
        sides.chain(self.memberships.iter().map(|(variable, _)| variable))
    }

    /// In `frame`, which must have no fuzzy number.
    pub fn system(&self, frame: &Frame) -> System {
        self.system_of(frame, self.comparisons.iter())
    }

    fn system_of<'d>(&self, frame: &Frame, comparisons: impl Iterator<Item = &'d (Poly, Relation, Poly)>) -> System {
        let member = |(variable, set): &(Poly, RealSet)| (frame.variable(variable.variables()[0]), set.clone());
        System {
            ring: frame.ring.clone(),
            constraints: comparisons
                .map(|(left, relation, right)| Constraint::new(frame.poly(&(left - right)), *relation))
                .collect(),
            memberships: self.memberships.iter().map(member).collect(),
        }
    }

    /// In `frame`, with every equation as one between fuzzy sides.
    pub fn fuzzy_system(&self, frame: &Frame) -> Outcome<FuzzySystem> {
        let (equations, sides): (Vec<_>, Vec<_>) =
            self.comparisons.iter().partition(|(_, relation, _)| *relation == Relation::Eq);
        let equations: Vec<_> =
            equations.iter().map(|(left, _, right)| (frame.polynomial(left), frame.polynomial(right))).collect();
        let numbers: Vec<(&str, Fuzzy)> =
            frame.fuzzy.iter().map(|(variable, number)| (name_of(&frame.ring, *variable), number.clone())).collect();
        Ok(FuzzySystem::new(self.system_of(frame, sides.into_iter()), &numbers, &equations)?)
    }
}

impl Evaluator<'_> {
    /// Anything that can stand for a system: braces, one relation, a polynomial, or a bound value.
    pub fn draft(&mut self, expr: &Expr) -> Outcome<Draft> {
        let mut draft = Draft::default();
        self.gather(expr, &mut draft)?;
        Ok(draft)
    }

    pub(super) fn settle_system(&self, draft: &Draft) -> Outcome<Value> {
        let frame = self.frame(draft.polys())?;
        Ok(frame.value(if frame.fuzzy.is_empty() {
            Content::System(Parametric { system: draft.system(&frame), intervals: frame.intervals.clone() })
        } else {
            Content::FuzzySystem(draft.fuzzy_system(&frame)?)
        }))
    }

    fn gather(&mut self, expr: &Expr, draft: &mut Draft) -> Outcome<()> {
        match &expr.form {
            Form::Braces(items) => items.iter().try_for_each(|item| self.gather(item, draft))?,
            Form::Chain(first, rest) => self.chain(first, rest, draft)?,
            _ => {
                let operand = self.evaluate(expr)?;
                self.include(operand, expr.span, draft)?;
            }
        }
        limits::check_conditions(draft.comparisons.len() + draft.memberships.len()).at(expr.span)
    }

    pub fn include(&mut self, operand: Operand, span: Span, draft: &mut Draft) -> Outcome<()> {
        let equation = |poly| (poly, Relation::Eq, Poly::zero());
        let value = match operand {
            Operand::System(more) => {
                draft.comparisons.extend(more.comparisons);
                draft.memberships.extend(more.memberships);
                return Ok(());
            }
            Operand::Value(value) => value,
            other => {
                draft.comparisons.push(equation(self.poly(other, span)?));
                return Ok(());
            }
        };
        let (system, fuzzy, equations) = match &value.content {
            Content::System(Parametric { system, .. }) => (system, &[][..], &[][..]),
            Content::FuzzySystem(fuzzy) => (&fuzzy.conditions, &fuzzy.numbers[..], &fuzzy.equations[..]),
            Content::Polynomials(list) => {
                let import = self.import(&list.ring, &value.fresh, &[], span.start).at(span)?;
                draft.comparisons.extend(list.polys.iter().map(|poly| equation(import.poly(poly))));
                return Ok(());
            }
            Content::Number(_)
            | Content::Set(_)
            | Content::Fuzzy(_)
            | Content::Polynomial(_)
            | Content::Quotient(_) => {
                let opened = self.opened(Operand::Value(value), span)?;
                return self.include(opened, span, draft);
            }
            other => {
                let fix = match other {
                    Content::Table(_) | Content::Row(_) => "take the basis of one row, as in G[1].G",
                    Content::Solutions(_) | Content::Projection(_) | Content::Hull(_) => {
                        "pass the system that it came from"
                    }
                    Content::Orthants(_) => "take one of them, as in orthants(F)[1]",
                    _ => "write one such as { x^2 = [1, 2], x > 0 }",
                };
                return Err(super::mismatch(span, "a system", other.noun()).fix(fix));
            }
        };
        let import = self.import(&system.ring, &value.fresh, fuzzy, span.start).at(span)?;
        draft
            .comparisons
            .extend(equations.iter().map(|(left, right)| (import.poly(left), Relation::Eq, import.poly(right))));
        draft
            .comparisons
            .extend(system.constraints.iter().map(|side| (import.poly(&side.poly), side.relation, Poly::zero())));
        let member = |(variable, set): &(usize, RealSet)| (Poly::var(import.variables[*variable]), set.clone());
        draft.memberships.extend(system.memberships.iter().map(member));
        Ok(())
    }

    fn side(&mut self, expr: &Expr) -> Outcome<Poly> {
        let operand = self.operand(expr)?;
        self.poly(operand, expr.span)
    }

    fn chain(&mut self, first: &Expr, rest: &[(Comparator, Expr)], draft: &mut Draft) -> Outcome<()> {
        use Comparator::{Greater, GreaterOrEqual, Less, LessOrEqual};
        let all = |allowed: [Comparator; 2]| rest.iter().all(|(comparator, _)| allowed.contains(comparator));
        if rest.len() > 1 && !all([Less, LessOrEqual]) && !all([Greater, GreaterOrEqual]) {
            return Err(Fault::Syntax
                .at(rest[0].1.span.to(rest[1].1.span), "two relations run together")
                .fix("put a comma between them; only inequalities chain, as in 0 <= x < 1"));
        }
        let mut left = self.side(first)?;
        for (comparator, expr) in rest {
            let Some(relation) = comparator.relation() else { return self.membership(left, expr, draft) };
            let right = self.side(expr)?;
            draft.comparisons.push((std::mem::replace(&mut left, right.clone()), relation, right));
        }
        Ok(())
    }

    fn membership(&mut self, member: Poly, expr: &Expr, draft: &mut Draft) -> Outcome<()> {
        let set = self.members(expr)?;
        if let [variable] = member.variables()[..]
            && member == Poly::var(variable)
            && !self.symbols.is_number(&member)
            && !self.symbols.is_fuzzy(variable)
        {
            draft.memberships.push((member, set));
            return Ok(());
        }
        let interval = set.as_interval().ok_or_else(|| {
            Fault::Value
                .at(expr.span, "only an unknown or a parameter can be confined to a set that is not one interval")
                .fix("give the expression a name u, and write { u = …, u in … }")
        })?;
        for (end, closed, open) in
            [(interval.lo(), Relation::Ge, Relation::Gt), (interval.hi(), Relation::Le, Relation::Lt)]
        {
            let (number, relation) = match end {
                Included(number) => (number, closed),
                Excluded(number) => (number, open),
                Unbounded => continue,
            };
            draft.comparisons.push((member.clone(), relation, self.symbols.constant(number)?));
        }
        Ok(())
    }
}
