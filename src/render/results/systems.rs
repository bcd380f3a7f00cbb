//! Systems of equations: as typed, with their parameters named, and fuzzy.

use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use super::basics::fuzzy_names;
use crate::poly::{Constraint, Order, Relation, System};
use crate::render::json;
use crate::render::layout::{Block, Math, math};
use crate::render::polynomials::Style;
use crate::render::view::{Present, View};
use crate::solve::fuzzy::FuzzySystem;

impl View {
    /// Each equation and side condition; the memberships come last.
    pub(super) fn conditions(&mut self, style: &Style, system: &System) -> Vec<Math> {
        let mut conditions = self.each(&system.constraints, |view, constraint| view.condition(style, constraint));
        conditions.extend(
            self.each(&system.memberships, |view, (variable, set)| view.membership(style.ring, *variable, set)),
        );
        conditions
    }

    /// The signs of an orthant, and its equations.
    pub(super) fn orthant(&mut self, place: usize, system: &System) {
        self.enter(&system.ring);
        let style = Style::plain(&system.ring);
        let (equations, signs): (Vec<_>, Vec<_>) =
            system.constraints.iter().cloned().partition(|constraint| constraint.relation == Relation::Eq);
        let signs = self.conditions(&style, &System { constraints: signs, ..system.clone() });
        self.document.line(math![format!("Orthant {place}: "), Math::list(signs)]);
        let equations = self.each(&equations, |view, equation| view.condition(&style, equation));
        self.document.push(Block::System(equations));
    }

    fn system(&mut self, style: &Style, system: &System) {
        let conditions = self.conditions(style, system);
        self.document.push(Block::System(conditions));
        self.note_ranges(style, system.constraints.iter().map(|constraint| &constraint.poly));
    }
}

impl Present for System {
    fn present(&self, view: &mut View) {
        view.enter(&self.ring);
        view.system(&Style::plain(&self.ring), self);
    }

    fn json(&self) -> Json {
        let is_side = |constraint: &&Constraint| constraint.relation != Relation::Eq;
        let inequalities = self.constraints.iter().filter(is_side).map(|side| json::condition(&self.ring, side));
        let memberships = self
            .memberships
            .iter()
            .map(|(variable, set)| json!({ "name": self.ring.name(*variable), "intervals": json::intervals(set) }));
        let parts = json!({
            "polynomials": json::polynomials(&self.ring, self.equations(), Order::Grlex),
            "inequalities": inequalities.collect::<Json>(),
            "memberships": memberships.collect::<Json>(),
        });
        json::merged(json::in_ring("system", &self.ring), parts)
    }
}

/// A system, with those of its parameters that may be written as their intervals.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Parametric {
    pub system: System,
    pub intervals: Vec<usize>,
}

impl Parametric {
    /// Whether each variable occurs just once, to the first power: only then does an interval in
    /// its place say the same.
    fn occurs_once(&self) -> Vec<bool> {
        let mut uses = vec![0u64; self.system.ring.variable_count()];
        for constraint in &self.system.constraints {
            constraint.poly.for_each_primitive_term(|exponents, _| {
                uses.iter_mut().zip(exponents).for_each(|(total, &exponent)| *total += u64::from(exponent));
            });
        }
        self.system.memberships.iter().for_each(|&(variable, _)| uses[variable] = u64::MAX);
        uses.into_iter().map(|total| total == 1).collect()
    }
}

impl Present for Parametric {
    fn present(&self, view: &mut View) {
        let ring = &self.system.ring;
        view.enter(ring);
        let mut style = Style::plain(ring);
        let once = self.occurs_once();
        for &variable in self.intervals.iter().filter(|&&variable| once[variable]) {
            let range = &ring.parameters[variable - ring.unknowns.len()].range;
            if let Some(interval) = range.as_interval().filter(|interval| interval.as_point().is_none()) {
                style.stand_ins.insert(variable, view.aside(|view| view.interval(interval)));
            }
        }
        view.system(&style, &self.system);
    }

    fn json(&self) -> Json {
        self.system.json()
    }
}

impl Present for FuzzySystem {
    fn present(&self, view: &mut View) {
        view.enter(&self.conditions.ring);
        let style = view.fuzzy_style(&self.conditions.ring, &self.numbers);
        let mut conditions =
            view.each(&self.equations, |view, (left, right)| view.comparison(&style, left, Relation::Eq, right));
        conditions.extend(view.conditions(&style, &self.conditions));
        view.document.push(Block::System(conditions));
        let sides = self.equations.iter().flat_map(|(left, right)| [left, right]);
        view.note_ranges(&style, sides.chain(self.conditions.constraints.iter().map(|constraint| &constraint.poly)));
    }

    fn json(&self) -> Json {
        let ring = &self.conditions.ring;
        let text = |poly| json::polynomial(ring, poly, Order::Grlex);
        let sides = self.equations.iter().map(|(left, right)| json!({ "left": text(left), "right": text(right) }));
        let parts = json!({
            "kind": "fuzzy_system",
            "equations": sides.collect::<Json>(),
            "fuzzy": fuzzy_names(ring, &self.numbers),
        });
        json::merged(self.conditions.json(), parts)
    }
}

/// The parametric systems of a fuzzy one.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Orthants(pub Vec<System>);

impl Present for Orthants {
    fn present(&self, view: &mut View) {
        view.sections((1..).zip(&self.0), "orthant", |view, (place, system)| {
            view.orthant(place, system);
        });
        if let Some(ranges) = self.0.first().and_then(|system| view.ranges(system.ring.parameters.iter())) {
            view.document.note(math!["where ", ranges]);
        }
    }

    fn json(&self) -> Json {
        json!({ "kind": "systems", "systems": self.0.iter().map(Present::json).collect::<Json>() })
    }
}
