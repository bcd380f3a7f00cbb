//! A fuzzy system in interval arithmetic, as polynomial systems in the ends of the unknowns' cuts.
//!
//! Unknown `j` has the ends `2j` and `2j + 1`, and the level comes after them all.

use super::FuzzySystem;
use super::set::{cut_ends, levels};
use crate::error::{Error, Result};
use crate::number::{Real, RealSet};
use crate::poly::{Constraint, Order, Parameter, Poly, Relation, Ring, System, Term};
use crate::real::possible_signs;

/// Each is one choice of signs.
const MOST_CASES: usize = 4_096;

pub(super) struct Endwise {
    pub ring: Ring,
    /// The ends of each fuzzy number's cut.
    numbers: Vec<[Poly; 2]>,
    /// Left and right, each a sum of a crisp part and of the multiples of each fuzzy number.
    equations: Vec<[Vec<Multiple>; 2]>,
}

/// A sum of terms, times a fuzzy number if there is one.
struct Multiple {
    number: Option<usize>,
    /// Each with its coefficient in the ring.
    terms: Vec<(Term, Poly)>,
}

/// An interval whose ends are polynomials, and on which side of zero it lies if that is known.
#[derive(Clone)]
struct Span {
    ends: [Poly; 2],
    side: Option<Side>,
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Above,
    Below,
    Across,
}

impl Endwise {
    /// The system has no parameters but its fuzzy numbers.
    pub fn new(system: &FuzzySystem) -> Result<Self> {
        let old = &system.conditions.ring;
        let multiples = |side: &Poly| {
            let terms = old.terms(side, Order::Lex);
            let number_in = |term: &Term| system.numbers.iter().position(|(var, _)| term.exponents[*var] > 0);
            let multiple = |number: Option<usize>| {
                let own = terms.iter().filter(|term| number_in(term) == number);
                Multiple { number, terms: own.map(|term| (term.clone(), Poly::zero())).collect() }
            };
            let all = [None].into_iter().chain((0..system.numbers.len()).map(Some)).map(multiple);
            all.filter(|multiple| !multiple.terms.is_empty()).collect::<Vec<_>>()
        };
        let mut equations: Vec<_> = system.equations.iter().map(|(left, right)| [left, right].map(multiples)).collect();
        let mut terms: Vec<_> = equations.iter_mut().flatten().flatten().flat_map(|it| &mut it.terms).collect();

        let corners = system.numbers.iter().flat_map(|(_, number)| number.corners().clone());
        let numbers: Vec<Real> = corners.chain(terms.iter().map(|(term, _)| term.coefficient.clone())).collect();
        let ends = (0..2 * old.unknowns.len()).map(|end| format!("_{end}"));
        let (ring, mut images) = Ring::new(ends, [Parameter::new("h", levels())])?.with_numbers(&numbers)?;
        terms.iter_mut().zip(images.split_off(4 * system.numbers.len())).for_each(|(term, image)| term.1 = image);
        let level = Poly::var(ring.unknowns.len());
        let numbers = images.as_chunks().0.iter().map(|corners| cut_ends(corners, &level)).collect();
        Ok(Self { ring, numbers, equations })
    }

    /// Systems whose solutions together are those with the ends and the level in these sets. They are closed if the sets are.
    pub fn cases(&self, sets: &[RealSet]) -> Result<Vec<System>> {
        let domain = [sets, &self.ring.domain()[sets.len()..]].concat();
        let (mut cases, mut choices) = (Vec::new(), Vec::new());
        loop {
            let mut case =
                Case { domain: &domain, unknowns: self.ring.unknowns.len() / 2, choices, assumed: Vec::new() };
            let mut constraints = Vec::new();
            for sides in &self.equations {
                let [left, right] = sides.each_ref().map(|side| case.side(self, side));
                let differences = left.ends.into_iter().zip(right.ends).map(|(a, b)| self.ring.normalise(a - b));
                constraints.extend(differences.map(|poly| Constraint::new(poly, Relation::Eq)));
            }
            let widths = (0..self.ring.unknowns.len()).step_by(2).map(|lo| Poly::var(lo + 1) - Poly::var(lo));
            let signs =
                case.assumed.iter().map(|(poly, holds)| self.ring.normalise(if *holds { poly.clone() } else { -poly }));
            constraints.extend(widths.chain(signs).map(|poly| Constraint::new(poly, Relation::Ge)));
            cases.push(System {
                ring: self.ring.clone(),
                constraints,
                memberships: sets.iter().cloned().enumerate().collect(),
            });
            if cases.len() > MOST_CASES {
                return Err(Error::limit(
                    "the signs of the unknowns split the classical sense into too many cases",
                    "add conditions that fix them, such as x > 0",
                ));
            }
            // The next case takes the other way at the last choice that has one left.
            choices = case.choices;
            while choices.pop_if(|choice| !*choice).is_some() {}
            let Some(last) = choices.last_mut() else { return Ok(cases) };
            *last = false;
        }
    }
}

/// One way through the choices of signs.
struct Case<'a> {
    domain: &'a [RealSet],
    unknowns: usize,
    choices: Vec<bool>,
    /// Each polynomial with whether it is taken to be at least zero, or else at most.
    assumed: Vec<(Poly, bool)>,
}

impl Case<'_> {
    /// If not, it is at most zero.
    fn is_at_least_zero(&mut self, poly: &Poly) -> bool {
        let assumed = self.assumed.iter().find(|(other, _)| other == poly).map(|(_, holds)| *holds);
        assumed.or_else(|| Some(possible_signs(self.domain, poly).side()? > 0)).unwrap_or_else(|| {
            self.choices.resize(self.choices.len().max(self.assumed.len() + 1), true);
            self.assumed.push((poly.clone(), self.choices[self.assumed.len()]));
            self.choices[self.assumed.len() - 1]
        })
    }

    fn side_of(&mut self, span: &Span) -> Side {
        span.side.unwrap_or_else(|| match &span.ends {
            [lo, _] if self.is_at_least_zero(lo) => Side::Above,
            [_, hi] if self.is_at_least_zero(hi) => Side::Across,
            _ => Side::Below,
        })
    }

    /// The lesser of two values, or the greater.
    fn extreme(&mut self, a: Poly, b: Poly, greater: bool) -> Poly {
        if self.is_at_least_zero(&(&a - &b)) == greater { a } else { b }
    }

    fn side(&mut self, system: &Endwise, multiples: &[Multiple]) -> Span {
        let products = multiples.iter().map(|Multiple { number, terms }| {
            let factor = sum(terms.iter().map(|(term, coefficient)| self.term(term, coefficient)).collect());
            match number {
                Some(number) => self.product(Span { ends: system.numbers[*number].clone(), side: None }, factor),
                None => factor,
            }
        });
        sum(products.collect())
    }

    fn term(&mut self, term: &Term, coefficient: &Poly) -> Span {
        let side = if term.coefficient.sign() > 0 { Side::Above } else { Side::Below };
        let mut product = Span { ends: [coefficient.clone(), coefficient.clone()], side: Some(side) };
        for (unknown, &exponent) in term.exponents.iter().enumerate().take(self.unknowns).filter(|(_, it)| **it > 0) {
            let power = self.power(Span { ends: [0, 1].map(|end| Poly::var(2 * unknown + end)), side: None }, exponent);
            product = self.product(product, power);
        }
        product
    }

    fn power(&mut self, base: Span, exponent: u32) -> Span {
        let [lo, hi] = base.ends.each_ref().map(|end| end.pow(exponent));
        if exponent == 1 {
            return base;
        }
        let side = self.side_of(&base);
        let ends = match side {
            _ if exponent % 2 == 1 => return Span { ends: [lo, hi], side: Some(side) },
            Side::Above => [lo, hi],
            Side::Below => [hi, lo],
            Side::Across => {
                [Poly::zero(), if self.is_at_least_zero(&(&base.ends[0] + &base.ends[1])) { hi } else { lo }]
            }
        };
        Span { ends, side: Some(Side::Above) }
    }

    fn product(&mut self, left: Span, right: Span) -> Span {
        let is_point = |span: &Span| span.ends[0] == span.ends[1];
        let (left, right) = if is_point(&right) { (right, left) } else { (left, right) };
        let own = self.side_of(&left);
        if own == Side::Below {
            return self.product(left.negated(Some(own)), right).negated(None);
        }
        let ([a, b], [c, d]) = (&left.ends, &right.ends);
        // A number needs no sign of what it multiplies.
        if is_point(&left) && own == Side::Above {
            return Span { ends: [a * c, a * d], side: right.side };
        }
        let other = self.side_of(&right);
        let ends = match (own, other) {
            (Side::Above, Side::Above) => [a * c, b * d],
            (Side::Above, Side::Below) => [b * c, a * d],
            (Side::Above, Side::Across) => [b * c, b * d],
            (_, Side::Above) => [a * d, b * d],
            (_, Side::Below) => [b * c, a * c],
            (_, Side::Across) => [self.extreme(a * d, b * c, false), self.extreme(a * c, b * d, true)],
        };
        Span { ends, side: Some(if own == Side::Above { other } else { Side::Across }) }
    }
}

impl Span {
    /// `side` is its own, if that is known better than it says.
    fn negated(self, side: Option<Side>) -> Self {
        let [lo, hi] = self.ends;
        let opposite = |side| match side {
            Side::Above => Side::Below,
            Side::Below => Side::Above,
            Side::Across => Side::Across,
        };
        Self { ends: [-hi, -lo], side: side.or(self.side).map(opposite) }
    }
}

fn sum(mut spans: Vec<Span>) -> Span {
    if spans.len() == 1 {
        return spans.remove(0);
    }
    let end = |end: usize| spans.iter().fold(Poly::zero(), |sum, span| sum + &span.ends[end]);
    Span { ends: [end(0), end(1)], side: None }
}
