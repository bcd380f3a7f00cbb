//! `forall` and `exists`, and questions that stand as conditions on their parameters.

use std::rc::Rc;
use std::sync::Arc;

use super::{Draft, Evaluator, Frame, Operand, mismatch};
use crate::notation::diagnostic::{Fault, Outcome, Placed, Span};
use crate::notation::scope::{Definition, Role};
use crate::notation::syntax::{Comparator, Expr, Form, Name};
use crate::notation::value::{Content, Value};
use crate::number::{Interval, RealSet};
use crate::poly::{Parameter, Poly, Relation, Ring, System};
use crate::real::{Amounts, Quantifier};
use crate::render::results::{InBox, Truth};
use crate::solve::conditions::{Conditions, Formula};
use crate::solve::linear::values_in;

/// What the enclosing `where` and quantifiers mean for a question.
#[derive(Clone, Default)]
pub(crate) struct Asking {
    /// Whether `solvable`, `stable`, `divides` and `count` give conditions, and not verdicts.
    pub for_conditions: bool,
    /// The parameters that `where` leaves free, if it names them.
    pub listed: Option<Rc<[String]>>,
    pub quantified: Vec<String>,
}

/// The value of conditions in the ring of a frame: true or false if no name is left in them.
pub(crate) fn condition_value(frame: &Frame, conditions: Conditions) -> Outcome<Value> {
    if conditions.visible().named_count() > 0 {
        return Ok(frame.value(Content::Conditions(conditions)));
    }
    let (holds, ring) = (conditions.holds()?, Ring::new([""; 0], [])?);
    let system = System::new(&ring, (!holds).then(|| ring.constant(1)))?;
    Ok(Content::Truth(Truth { system, holds }).into())
}

/// The names of a binder, and what limits them.
fn parts_of(binder: &Expr) -> (&Expr, Option<(Comparator, &Expr)>) {
    match &binder.form {
        Form::Chain(first, rest) if rest.len() == 1 => (first, Some((rest[0].0, &rest[0].1))),
        Form::Chain(_, rest) => (&rest[0].1, Some((rest[1].0, &rest[1].1))),
        _ => (binder, None),
    }
}

impl Evaluator<'_> {
    pub fn asking(&mut self) -> &mut Asking {
        &mut self.place.asking
    }

    /// An evaluator apart, in which questions are answered as they stand.
    pub(super) fn for_verdicts(&self) -> Self {
        let mut apart = self.apart();
        apart.asking().for_conditions = false;
        apart
    }

    /// The evaluator must serve this quantifier alone.
    pub fn quantified(&mut self, quantifier: Quantifier, binders: &[&Expr], body: &Expr) -> Outcome<Value> {
        let (mut ranges, mut bare, mut guards) = (Vec::<(String, RealSet)>::new(), Vec::new(), Vec::new());
        for &binder in binders {
            let (target, limit) = parts_of(binder);
            let set = match limit {
                Some((Comparator::In, set)) if self.apart().moving_ends(set)?.is_none() => Some(self.members(set)?),
                _ => None,
            };
            let names = self.bind_all(target)?;
            if let Some(twice) = names.iter().find(|name| ranges.iter().any(|(other, _)| other == *name)) {
                return Err(Fault::Name
                    .at(target.span, format!("`{twice}` is listed twice"))
                    .fix("remove one of them"));
            }
            let own = ranges.len();
            ranges.extend(names.into_iter().map(|name| (name, set.clone().unwrap_or_else(RealSet::line))));
            match (limit, set) {
                (None, _) => bare.extend((own..ranges.len()).map(|at| (at, binder.span))),
                (Some(_), Some(set)) => {
                    for (at, span) in bare.drain(..) {
                        let reading = format!("{} is read as lying in the next set too", ranges[at].0);
                        self.warn(span, reading, format!("give each name its own set, as in {} in ℝ", ranges[at].0));
                        ranges[at].1 = set.clone();
                    }
                }
                (Some(_), None) if bare.is_empty() => guards.push(self.condition(binder)?),
                (Some(_), None) => {
                    return Err(Fault::Syntax
                        .at(bare[0].1.to(binder.span), "it is unclear which of these names the condition is for")
                        .fix("give each name its own, as in x > 0, y > 0 or x in ℝ, y > 0"));
                }
            }
        }
        for (at, span) in bare {
            self.doubt_range(&ranges[at].0, span);
        }

        self.asking().for_conditions = true;
        let mut formula = self.condition(body)?;
        if quantifier == Quantifier::Forall {
            self.doubt_intervals(&formula, body.span);
        }
        if !guards.is_empty() {
            formula = match quantifier {
                Quantifier::Forall => Formula::Any(vec![Formula::All(guards).negated(), formula]),
                _ => Formula::All(guards.into_iter().chain([formula]).collect()),
            };
        }
        let mut draft = Draft::default();
        self.assert(formula, &mut draft);
        let frame = self.full_frame(draft.polys())?;
        super::graphs::refuse_fuzzy(&frame)?;
        let ranges = ranges.into_iter().map(|(name, range)| Ok((frame.ring.position(&name)?, range)));
        condition_value(&frame, draft.conditions(&frame).bound_over(quantifier, &ranges.collect::<Outcome<Vec<_>>>()?))
    }

    /// Makes the names mean themselves from here on, whatever else they stand for.
    fn bind_all(&mut self, target: &Expr) -> Outcome<Vec<String>> {
        let (scope, mut names) = (self.surroundings.scope, Vec::new());
        for item in target.as_list().unwrap_or(std::slice::from_ref(target)) {
            match item.as_name().filter(|name| !matches!(scope.definition(&name.text), Some(Definition::Family(_)))) {
                Some(name) => {
                    self.bind_itself(&name)?;
                    names.push(name.text);
                }
                None => {
                    let usage = "the names come first, as in forall(t in [0, 1], t^2 > c) or exists(x, y, S)";
                    let variables = self.variables(item).map_err(|fault| fault.fix(usage))?;
                    names.extend(variables.into_iter().map(|variable| self.name_of(variable).to_owned()));
                }
            }
        }
        self.asking().quantified.extend(names.iter().cloned());
        Ok(names)
    }

    /// A declared name keeps its role, so that it is the same in the values that were made with it.
    fn bind_itself(&mut self, name: &Name) -> Outcome<()> {
        let role = self.surroundings.scope.role(&name.text).cloned().unwrap_or(Role::Parameter(RealSet::line()));
        self.symbol(&name.text, &role).at(name.span)?;
        let ring = match role {
            Role::Unknown => Ring::new([&name.text], [])?,
            Role::Parameter(range) => Ring::new([""; 0], [Parameter::new(&name.text, range)])?,
        };
        self.place.bind(name, Arc::new(Content::Polynomial(ring.polynomial(Poly::var(0)).into()).into()));
        Ok(())
    }

    fn doubt_range(&self, name: &str, span: Span) {
        if let Some(role @ Role::Parameter(range)) = self.surroundings.scope.role(name)
            && !range.is_line()
        {
            let reading = format!("{name} ranges over all of ℝ here, though it is declared as {}", role.describe());
            self.warn(span, reading, format!("give the set that is meant, as in {name} in [0, 1] or {name} in ℝ"));
        }
    }

    fn doubt_intervals(&self, formula: &Formula, span: Span) {
        if self.has_intervals(formula) {
            self.warn(
                span,
                "each interval here is read as one unknown number, chosen before the quantifier",
                "for all of its values write forall(a in [1, 2], …), and for an expression within it, e in [1, 2]",
            );
        }
    }

    /// The variables that a question binds when it stands as a condition: its unknowns, and the parameters that are not free.
    pub fn bound_by_question(&self, frame: &Frame) -> [Vec<usize>; 2] {
        let (ring, Asking { listed, quantified, .. }) = (&frame.ring, &self.place.asking);
        let is_in = |names: &[String], variable: usize| names.iter().any(|name| name == ring.name(variable));
        let own = (0..ring.named_count() - frame.auxiliaries.len()).filter(|&variable| !is_in(quantified, variable));
        let (unknowns, mut parameters): (Vec<_>, Vec<_>) = own.partition(|&variable| variable < ring.unknowns.len());
        parameters
            .retain(|&it| frame.intervals.contains(&it) || listed.as_ref().is_some_and(|names| !is_in(names, it)));
        [unknowns, parameters]
    }

    /// Takes in `count(S) = 3` and the like, if that is what the chain is and conditions are asked for.
    pub(super) fn counting(&mut self, first: &Expr, rest: &[(Comparator, Expr)], draft: &mut Draft) -> Outcome<bool> {
        let exprs: Vec<&Expr> = [first].into_iter().chain(rest.iter().map(|(_, expr)| expr)).collect();
        let counted = exprs.iter().enumerate().find_map(|(place, expr)| match &expr.form {
            Form::Call(name, arguments) if name.text == "count" && arguments.len() == 1 => Some((place, &arguments[0])),
            _ => None,
        });
        let Some((place, system)) = counted.filter(|_| self.place.asking.for_conditions) else { return Ok(false) };
        let mut amounts = Amounts { finite: RealSet::line(), infinite: true };
        for (before, (comparator, right)) in rest.iter().enumerate() {
            let own = match (comparator.relation(), place.checked_sub(before)) {
                (None, Some(0)) => self.amounts_in(right)?,
                (Some(relation), Some(0)) => self.amounts(relation, right)?,
                (Some(relation), Some(1)) => self.amounts(relation.mirrored(), exprs[before])?,
                _ => {
                    return Err(Fault::Syntax
                        .at(exprs[before].span.to(right.span), "this does not compare the count with a number")
                        .fix("write count(S) = 3, 1 <= count(S) <= 3 or count(S) in {1, 3}"));
                }
            };
            amounts = Amounts {
                finite: amounts.finite.intersection(&own.finite),
                infinite: amounts.infinite && own.infinite,
            };
        }
        let mut apart = self.for_verdicts();
        let own = apart.draft(system)?;
        let frame = apart.full_frame(own.polys())?;
        super::graphs::refuse_fuzzy(&frame).at(system.span)?;
        let [unknowns, parameters] = apart.bound_by_question(&frame);
        if unknowns.is_empty() {
            return Err(Fault::Value
                .at(system.span, "the system has no unknowns to count")
                .fix("declare them with `vars`"));
        }
        let parameters: Vec<usize> = parameters.into_iter().map(|variable| variable - unknowns.len()).collect();
        let conditions = own
            .conditions(&frame)
            .bound(Quantifier::Count(amounts, None), &unknowns)
            .bound(Quantifier::Exists, &parameters);
        self.include(condition_value(&frame, conditions)?.into(), exprs[place].span, draft).map(|()| true)
    }

    fn amounts(&self, relation: Relation, bound: &Expr) -> Outcome<Amounts> {
        if matches!(bound.form, Form::Infinity) {
            let finite = if relation.holds(-1) { RealSet::line() } else { RealSet::empty() };
            return Ok(Amounts { finite, infinite: relation.holds(0) });
        }
        let bound = RealSet::point(self.number(bound, "a number of solutions")?);
        Ok(Amounts { finite: values_in(relation) + bound, infinite: relation.holds(1) })
    }

    fn amounts_in(&self, set: &Expr) -> Outcome<Amounts> {
        let Form::Braces(items) = &set.form else { return Ok(Amounts { finite: self.members(set)?, infinite: false }) };
        let (infinite, finite): (Vec<_>, Vec<_>) = items.iter().partition(|item| matches!(item.form, Form::Infinity));
        let finite = finite.into_iter().map(|item| self.number(item, "a number of solutions").map(Interval::point));
        Ok(Amounts { finite: finite.collect::<Outcome<_>>()?, infinite: !infinite.is_empty() })
    }

    /// Refuses a verdict that was reached over all values of a parameter, where a condition on it is asked for.
    pub(super) fn check_verdict(&self, value: &Value, span: Span) -> Outcome<()> {
        let parameters = match &value.content {
            Content::Solvability(InBox { parameters, .. }) => &parameters[..],
            Content::Stability(stability) => stability.ring.parameters(),
            Content::Divisibility(divisibility) => divisibility.ring.parameters(),
            _ => &[],
        };
        let declared = parameters.iter().find(|parameter| self.surroundings.scope.role(parameter.name()).is_some());
        declared.filter(|_| self.place.asking.for_conditions).map_or(Ok(()), |parameter| {
            Err(mismatch(span, "a condition", &format!("an answer for all values of {} at once", parameter.name()))
                .fix("write the question itself here, as in where(stable(f))"))
        })
    }

    /// A quantified name that this evaluator has met and not replaced.
    pub fn quantified_name(&self) -> Option<&str> {
        let is_met = |name: &&String| self.symbols.find(name).is_some_and(|it| !self.symbols.replaced.contains(&it));
        self.place.asking.quantified.iter().find(is_met).map(String::as_str)
    }

    /// The ends of a set that depends on unknowns or parameters, each with how a member compares with it.
    pub(super) fn moving_ends(&mut self, set: &Expr) -> Outcome<Option<Vec<(Relation, Poly)>>> {
        let relation = |side: usize, is_closed: bool| {
            [[Relation::Gt, Relation::Ge], [Relation::Lt, Relation::Le]][side][usize::from(is_closed)]
        };
        let mut ends = Vec::new();
        match &set.form {
            Form::Tuple { items, closed } if items.len() == 2 => {
                let is_moving = |item: &Expr| {
                    let mut apart = self.apart();
                    let end = apart.operand(item).and_then(|end| apart.simplified(end, item.span));
                    matches!(end, Ok(Operand::Ratio(_)))
                };
                if !items.iter().any(is_moving) {
                    return Ok(None);
                }
                for (side, item) in items.iter().enumerate() {
                    let is_negative = matches!(item.form, Form::Negation(_));
                    if !matches!(item.unsigned().form, Form::Infinity) || is_negative != (side == 0) {
                        ends.push((relation(side, closed[side]), self.operand(item)?));
                    }
                }
            }
            Form::Call(Name { text, .. }, _) | Form::Name(text) => {
                let named = self.place.local(text).or_else(|| self.surroundings.scope.binding(text));
                let may_move = text == "cut" || named.is_some_and(|value| matches!(value.content, Content::Cases(_)));
                let value = may_move.then(|| self.apart().value(set)).transpose()?;
                let Some(Content::Cases(cases)) = value.as_ref().map(|value| &value.content) else { return Ok(None) };
                for (side, (end, is_closed)) in super::parts::ends_of(cases).at(set.span)?.into_iter().enumerate() {
                    ends.push((relation(side, is_closed), end.into()));
                }
            }
            _ => return Ok(None),
        }
        let end = |(relation, end)| Ok((relation, self.side(end, set.span)?));
        ends.into_iter().map(end).collect::<Outcome<_>>().map(Some)
    }
}
