//! The first terms of a polynomial in the order in which they are written.

use crate::flint::Rat;
use crate::poly::{Order, Poly, Ring, Term};

/// The highest `most` terms, as [`Ring::terms`] orders them, and how many others there are.
/// Only those chosen are sorted and given coefficients.
pub(super) fn first_terms(ring: &Ring, poly: &Poly, order: Order, most: usize) -> (Vec<Term>, usize) {
    if poly.len() <= most || poly.degree(ring.named_count()) > 0 {
        let mut terms = ring.terms(poly, order);
        let others = terms.len().saturating_sub(most);
        terms.truncate(most);
        return (terms, others);
    }
    let width = ring.named_count();
    let mut table = Vec::with_capacity(poly.len() * width);
    poly.for_each_primitive_term(|exponents, _| {
        table.extend(exponents.iter().copied().chain(std::iter::repeat(0)).take(width));
    });
    let exponents = |term: usize| &table[term * width..][..width];
    let descending = |&a: &usize, &b: &usize| {
        let [a, b] = [a, b].map(|term| exponents(term).split_at(ring.unknowns.len()));
        order.compare(b.0, a.0).then_with(|| Order::Grlex.compare(b.1, a.1))
    };
    let mut chosen: Vec<usize> = (0..poly.len()).collect();
    chosen.select_nth_unstable_by(most, descending);
    chosen.truncate(most);
    chosen.sort_unstable_by(descending);
    let term = |&term: &usize| Term {
        exponents: exponents(term).to_vec(),
        coefficient: (poly.content() * Rat::from(poly.primitive_coefficients()[term].clone())).into(),
    };
    (chosen.iter().map(term).collect(), poly.len() - most)
}

/// The names and exponents of a term's factors, the parameters first.
pub(super) fn powers<'a>(ring: &'a Ring, exponents: &'a [u32]) -> impl Iterator<Item = (usize, &'a str, u32)> {
    let unknowns = ring.unknowns.len();
    (unknowns..exponents.len())
        .chain(0..unknowns.min(exponents.len()))
        .filter(|&variable| exponents[variable] > 0)
        .map(|variable| (variable, name_of(ring, variable), exponents[variable]))
}

pub(crate) fn name_of(ring: &Ring, variable: usize) -> &str {
    match variable.checked_sub(ring.unknowns.len()) {
        Some(parameter) => &ring.parameters[parameter].name,
        None => &ring.unknowns[variable],
    }
}
