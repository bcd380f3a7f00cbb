//! Numbers, sets and polynomials as results of their own.

use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use crate::groebner::Basis;
use crate::number::{Fuzzy, Interval, Real, RealSet};
use crate::poly::{Order, Poly, Polynomial, Ring};
use crate::render::json;
use crate::render::layout::{Math, math};
use crate::render::polynomials::Style;
use crate::render::view::{Present, View};

impl Present for Real {
    fn present(&self, view: &mut View) {
        let number = view.number_with_decimal(self);
        view.document.formula(number);
    }

    fn json(&self) -> Json {
        RealSet::point(self.clone()).json()
    }
}

impl Present for Interval {
    fn present(&self, view: &mut View) {
        RealSet::from(self.clone()).present(view);
    }

    fn json(&self) -> Json {
        RealSet::from(self.clone()).json()
    }
}

impl Present for RealSet {
    fn present(&self, view: &mut View) {
        let set = view.set_with_decimals(self);
        view.document.formula(set);
    }

    fn json(&self) -> Json {
        json!({ "kind": "set", "intervals": json::intervals(self) })
    }
}

impl Present for Fuzzy {
    fn present(&self, view: &mut View) {
        let number = view.fuzzy(self);
        view.document.formula(number);
    }

    fn json(&self) -> Json {
        json!({ "kind": "fuzzy", "corners": self.corners().each_ref().map(json::number) })
    }
}

/// A polynomial, some of whose parameters may stand for fuzzy numbers.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Expression {
    pub polynomial: Polynomial,
    pub fuzzy: Vec<(usize, Fuzzy)>,
}

impl From<Polynomial> for Expression {
    fn from(polynomial: Polynomial) -> Self {
        Self { polynomial, fuzzy: Vec::new() }
    }
}

impl Present for Expression {
    fn present(&self, view: &mut View) {
        let Polynomial { ring, poly } = &self.polynomial;
        view.enter(ring);
        let style = view.fuzzy_style(ring, &self.fuzzy);
        let polynomial = view.polynomial(&style, poly);
        view.document.formula(polynomial);
        view.note_ranges(&style, [poly]);
    }

    fn json(&self) -> Json {
        let Polynomial { ring, poly } = &self.polynomial;
        let mut object = listed(ring, std::slice::from_ref(poly), Order::Grlex);
        if !self.fuzzy.is_empty() {
            object["fuzzy"] = fuzzy_names(ring, &self.fuzzy);
        }
        object
    }
}

impl View {
    /// Writes each fuzzy number in place of the parameter that stands for it.
    pub(super) fn fuzzy_style<'a>(&mut self, ring: &'a Ring, numbers: &[(usize, Fuzzy)]) -> Style<'a> {
        let stand_ins = numbers.iter().map(|(variable, number)| (*variable, self.aside(|view| view.fuzzy(number))));
        Style { stand_ins: stand_ins.collect(), ..Style::plain(ring) }
    }
}

pub(super) fn fuzzy_names(ring: &Ring, numbers: &[(usize, Fuzzy)]) -> Json {
    numbers.iter().map(|(variable, number)| (ring.name(*variable), number.json()["corners"].take())).collect()
}

impl Present for Polynomial {
    fn present(&self, view: &mut View) {
        Expression::from(self.clone()).present(view);
    }

    fn json(&self) -> Json {
        Expression::from(self.clone()).json()
    }
}

/// A rational expression.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Quotient {
    pub ring: Ring,
    pub numerator: Poly,
    pub denominator: Poly,
}

impl Present for Quotient {
    fn present(&self, view: &mut View) {
        view.enter(&self.ring);
        let style = Style::plain(&self.ring);
        let [top, bottom] = [&self.numerator, &self.denominator].map(|poly| view.polynomial(&style, poly));
        // A built-up fraction cannot break across lines.
        let short = self.numerator.len().max(self.denominator.len()) <= 12;
        view.document.formula(if short {
            top.over(bottom)
        } else {
            math![top.bracketed(), Math::SLASH, bottom.bracketed()]
        });
        view.note_ranges(&style, [&self.numerator, &self.denominator]);
    }

    fn json(&self) -> Json {
        let text = |poly| json::polynomial(&self.ring, poly, Order::Grlex);
        let parts = json!({ "numerator": text(&self.numerator), "denominator": text(&self.denominator) });
        json::merged(json::in_ring("quotient", &self.ring), parts)
    }
}

/// Polynomials of one ring: a basis, or a row's E, N or G.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Polynomials {
    pub ring: Ring,
    pub order: Order,
    pub polys: Vec<Poly>,
}

impl From<Basis> for Polynomials {
    fn from(Basis { ring, order, polys }: Basis) -> Self {
        Self { ring, order, polys }
    }
}

impl Present for Polynomials {
    fn present(&self, view: &mut View) {
        view.enter(&self.ring);
        let style = Style::new(&self.ring, self.order);
        let set = view.polynomial_set(&style, &self.polys);
        view.document.formula(set);
        view.note_ranges(&style, &self.polys);
    }

    fn json(&self) -> Json {
        listed(&self.ring, &self.polys, self.order)
    }
}

impl Present for Basis {
    fn present(&self, view: &mut View) {
        Polynomials::from(self.clone()).present(view);
    }

    fn json(&self) -> Json {
        listed(&self.ring, &self.polys, self.order)
    }
}

fn listed(ring: &Ring, polys: &[Poly], order: Order) -> Json {
    json::merged(json::in_ring("polynomials", ring), json!({ "polynomials": json::polynomials(ring, polys, order) }))
}
