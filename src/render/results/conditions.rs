//! Expressions and conditions that are not polynomial, and truth values.

use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use super::Parametric;
use crate::poly::{Poly, Ring, System};
use crate::real::{Amounts, Quantifier};
use crate::render::json;
use crate::render::layout::{Block, Break, Math, math};
use crate::render::polynomials::Style;
use crate::render::view::{Detail, Present, View};
use crate::solve::conditions::{Auxiliary, Binder, Conditions, Formula, Operator};

/// How polynomials are written, and what the hidden variables in them stand for.
type Naming<'a> = (&'a Style<'a>, &'a [Auxiliary]);

impl View {
    /// Writes what each hidden variable stands for in its place.
    pub(super) fn reveal(&mut self, style: &mut Style, auxiliaries: &[Auxiliary]) {
        for (variable, auxiliary) in (style.ring.named_count() - auxiliaries.len()..).zip(auxiliaries) {
            if matches!(auxiliary.operator, Operator::Bound(_)) {
                continue;
            }
            let mut arguments = auxiliary.arguments.iter().map(|argument| self.polynomial(style, argument));
            let (first, second) = (arguments.next().unwrap_or(Math::NOTHING), arguments.next());
            let formula = match (auxiliary.operator, second) {
                (Operator::Quotient, Some(bottom)) => first.over(bottom),
                (operator, Some(second)) => {
                    let name = Math::Operator(if operator == Operator::Min { "min" } else { "max" });
                    math![name, math![first, Math::COMMA, second].fenced('(', ')')]
                }
                (Operator::Root(2), _) => Math::Root(Box::new(first), 2),
                (Operator::Root(index), _) => Math::Root(Box::new(first), index).fenced('(', ')'),
                (Operator::Abs, _) => first.fenced('|', '|'),
                _ => math![Math::digits(0), Math::DOT, first].fenced('(', ')'),
            };
            style.stand_ins.insert(variable, formula);
        }
    }

    pub(super) fn ratio(&mut self, style: &Style, top: &Poly, bottom: Option<&Poly>) -> Math {
        let top = self.polynomial(style, top);
        match bottom {
            Some(bottom) => top.over(self.polynomial(style, bottom)),
            None => top,
        }
    }

    /// Quantifiers side by side may share a variable, so its name is put in, and all that depends on it, for each anew.
    fn quantified(
        &mut self,
        (style, auxiliaries): Naming,
        quantifier: &Quantifier,
        binders: &[Binder],
        body: &Formula,
    ) -> Math {
        let mut style = Style { stand_ins: style.stand_ins.clone(), ..Style::plain(style.ring) };
        style.stand_ins.extend(binders.iter().map(|it| (it.variable.variables()[0], Math::name(&it.name))));
        self.reveal(&mut style, auxiliaries);
        let body = self.formula((&style, auxiliaries), body, false);
        let sign = match quantifier {
            Quantifier::Exists => Math::EXISTS,
            Quantifier::Forall => Math::FOR_ALL,
            Quantifier::Count(Amounts { finite, infinite }, _) => {
                let counts = self.set(&finite.non_negative());
                let counts =
                    if *infinite { math![counts, Math::UNION, Math::INFINITY.fenced('{', '}')] } else { counts };
                return math![Math::Operator("count"), body.bracketed(), Math::IN, counts];
            }
        };
        let binders = self.each(binders, |view, Binder { name, range, .. }| match range.is_line() {
            true => math![sign.clone(), Math::name(name), Math::COLON],
            false => math![sign.clone(), Math::name(name), Math::IN, view.set(range), Math::COLON],
        });
        Math::joined(binders.into_iter().chain([body]), &[Math::Break(Break::Term)])
    }

    fn formula(&mut self, naming @ (style, _): Naming, formula: &Formula, is_inside: bool) -> Math {
        let (parts, word) = match formula {
            Formula::Member(poly, set) => return math![self.polynomial(style, poly), Math::IN, self.set(set)],
            Formula::Quantified(quantifier, binders, body) => {
                let whole = self.quantified(naming, quantifier, binders, body);
                return if is_inside { whole.bracketed() } else { whole };
            }
            Formula::Compare(left, relation, right) => return self.comparison(style, left, *relation, right),
            Formula::All(parts) => (parts, " and "),
            Formula::Any(parts) => (parts, " or "),
        };
        match &parts[..] {
            [] => truth(matches!(formula, Formula::All(_))),
            [only] => self.formula(naming, only, is_inside),
            _ => {
                let parts = self.each(parts, |view, part| view.formula(naming, part, true));
                let joined = Math::joined(parts, &[Math::Break(Break::Term), Math::Phrase(word.into())]);
                if is_inside { joined.bracketed() } else { joined }
            }
        }
    }
}

fn truth(holds: bool) -> Math {
    Math::Phrase(holds.to_string())
}

/// The ring without its last `hidden` parameters.
pub(super) fn in_visible_ring(kind: &str, ring: &Ring, hidden: usize) -> Json {
    let parameters = ring.parameters[..ring.parameters.len() - hidden].into();
    json::in_ring(kind, &Ring { parameters, ..ring.clone() })
}

pub(super) fn arguments(auxiliaries: &[Auxiliary]) -> impl Iterator<Item = &Poly> {
    auxiliaries.iter().flat_map(|auxiliary| &auxiliary.arguments)
}

/// An expression with roots, `abs`, `min` or `max`, which the ring's last parameters stand for.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Piecewise {
    pub ring: Ring,
    pub auxiliaries: Vec<Auxiliary>,
    pub top: Poly,
    pub bottom: Option<Poly>,
}

impl Present for Piecewise {
    fn present(&self, view: &mut View) {
        view.enter(&self.ring);
        let mut style = Style::plain(&self.ring);
        view.reveal(&mut style, &self.auxiliaries);
        let formula = view.ratio(&style, &self.top, self.bottom.as_ref());
        view.document.formula(formula);
        view.note_ranges(&style, arguments(&self.auxiliaries).chain([&self.top]).chain(&self.bottom));
    }

    fn json(&self) -> Json {
        let text = self.document(Detail::Full).text();
        json::merged(in_visible_ring("expression", &self.ring, self.auxiliaries.len()), json!({ "text": text }))
    }
}

impl Present for Conditions {
    fn present(&self, view: &mut View) {
        if let Some(system) = self.as_system() {
            let bound = Vec::from_iter(self.visible().named_count()..system.ring.named_count());
            let is_interval =
                |variable: &usize| !system.ring.parameters[variable - system.ring.unknowns.len()].range.is_line();
            let (intervals, free): (Vec<_>, Vec<_>) = bound.into_iter().partition(is_interval);
            let names = view.each(free, |_, variable| Math::name(system.ring.name(variable)));
            Parametric { system, intervals }.present(view);
            if !names.is_empty() {
                view.document.note(math!["for some ", Math::list(names)]);
            }
            return;
        }
        view.enter(&self.plain.ring);
        let mut style = Style::plain(&self.plain.ring);
        view.reveal(&mut style, &self.auxiliaries);
        let others = view.each(&self.others, |view, formula| view.formula((&style, &self.auxiliaries), formula, false));
        let mut all = view.conditions(&style, &self.plain);
        for (other, place) in others.into_iter().zip(&self.places).rev() {
            all.insert(all.len().min(*place), other);
        }
        view.document.push(Block::System(all));
        let plain = self.plain.constraints.iter().map(|constraint| &constraint.poly);
        view.note_ranges(
            &style,
            plain.chain(self.others.iter().flat_map(Formula::sides)).chain(arguments(&self.auxiliaries)),
        );
    }

    fn json(&self) -> Json {
        if let Some(system) = self.as_system() {
            return system.json();
        }
        json::merged(
            json::in_ring("conditions", &self.visible()),
            json!({ "text": self.document(Detail::Full).text() }),
        )
    }
}

/// Conditions between numbers.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Truth {
    pub system: System,
    pub holds: bool,
}

impl Present for Truth {
    fn present(&self, view: &mut View) {
        self.holds.present(view);
    }

    fn json(&self) -> Json {
        json::merged(self.system.json(), json!({ "holds": self.holds }))
    }
}

impl Present for bool {
    fn present(&self, view: &mut View) {
        view.document.formula(truth(*self));
    }

    fn json(&self) -> Json {
        json!({ "kind": "decision", "holds": self })
    }
}
