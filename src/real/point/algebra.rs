//! Polynomials in one variable over a point's irrational coordinates.
//!
//! Nothing is ever inverted. Subresultants are taken with the coordinates as symbols, and the signs
//! of their leading coefficients, tested one level down, say which of them is the common divisor.

use super::Point;
use super::number::{Number, Root};
use super::precision::eventually;
use crate::number::Real;
use crate::poly::Poly;

/// Q and R of lower degree than `b`, with `lc(b)^(deg a - deg b + 1) · a = Q·b + R`.
pub(in crate::real) fn pseudo_division(a: &Poly, b: &Poly, var: usize) -> (Poly, Poly) {
    let (degree, leading) = (b.degree(var), b.leading_coefficient(var));
    let (mut quotient, mut remainder) = (Poly::zero(), a.clone());
    for power in (degree..=a.degree(var)).rev() {
        let term = remainder.coefficient(var, power) * Poly::var(var).pow(power - degree);
        remainder = remainder * &leading - &term * b;
        quotient = quotient * &leading + term;
    }
    (quotient, remainder)
}

/// `b` and, up to sign, the subresultants that have their full degree, the degrees descending.
/// The degree of `a` is at least that of `b`.
fn subresultants(a: &Poly, b: &Poly, var: usize) -> Vec<Poly> {
    let exactly = |dividend: Poly, divisor: Poly| dividend.div_exact(&divisor).expect("the subresultant theorem");
    let mut chain = vec![b.clone()];
    let mut scale = b.leading_coefficient(var).pow(a.degree(var) - b.degree(var));
    let mut next = pseudo_division(a, b, var).1;
    while !next.is_zero() {
        let last = &chain[chain.len() - 1];
        let gap = last.degree(var) - next.degree(var);
        let full = exactly(next.leading_coefficient(var).pow(gap - 1) * &next, scale.pow(gap - 1));
        next = match next.degree(var) {
            0 => Poly::zero(),
            _ => exactly(pseudo_division(last, &next, var).1, scale.pow(gap) * last.leading_coefficient(var)),
        };
        scale = full.leading_coefficient(var);
        chain.push(full);
    }
    chain
}

pub(in crate::real) fn without_content(poly: &Poly, var: usize) -> Poly {
    let content = poly.coefficients(var).iter().fold(Poly::zero(), |content, coefficient| content.gcd(coefficient));
    poly.div_exact(&content).expect("the content divides").primitive()
}

impl Point {
    /// Without the leading terms that vanish here.
    pub fn trimmed(&self, poly: &Poly, var: usize) -> Poly {
        let mut poly = poly.clone();
        while !poly.is_zero() && self.sign(&poly.leading_coefficient(var)) == 0 {
            poly = &poly - poly.leading_coefficient(var) * Poly::var(var).pow(poly.degree(var));
        }
        poly
    }

    /// A greatest common divisor here of two trimmed polynomials that are not zero.
    pub(super) fn gcd(&self, a: &Poly, b: &Poly, var: usize) -> Poly {
        let (a, b) = if a.degree(var) >= b.degree(var) { (a, b) } else { (b, a) };
        if b.degree(var) == 0 {
            return Poly::one();
        }
        let chain = subresultants(&self.in_low_powers(a.clone(), var), &self.in_low_powers(b.clone(), var), var);
        let lowest = chain.iter().rfind(|poly| self.sign(&poly.leading_coefficient(var)) != 0);
        match lowest.expect("the first is trimmed") {
            constant if constant.degree(var) == 0 => Poly::one(),
            divisor => self.shortened(divisor, var),
        }
    }

    /// The quotient here, up to a factor, by a trimmed divisor.
    pub(super) fn quotient(&self, poly: &Poly, divisor: &Poly, var: usize) -> Poly {
        self.shortened(&pseudo_division(poly, divisor, var).0, var)
    }

    /// A multiple here of a trimmed polynomial, in lower powers of the coordinates where that is easy.
    fn shortened(&self, poly: &Poly, var: usize) -> Poly {
        self.in_low_powers(without_content(poly, var), var)
    }

    fn in_low_powers(&self, mut poly: Poly, var: usize) -> Poly {
        for (other, root) in self.roots().filter(|(other, root)| *other != var && root.depends_on().is_empty()) {
            if root.known().is_some_and(|value| poly.degree(other) as usize >= value.degree()) {
                poly = poly.div_rem(&root.defining(other)).1.primitive();
            }
        }
        poly
    }

    /// The irrational coordinates, the last first.
    fn roots(&self) -> impl Iterator<Item = (usize, &Root)> {
        self.irrational.iter().rev().filter_map(|&var| match &self.values[var] {
            Some(Number::Root(root)) => Some((var, &**root)),
            _ => None,
        })
    }

    fn last_root_in(&self, poly: &Poly) -> Option<(usize, &Root)> {
        self.roots().find(|(var, _)| poly.degree(*var) > 0)
    }

    /// The exact test for zero, on a polynomial in irrational coordinates alone.
    pub(super) fn vanishes(&self, poly: &Poly) -> bool {
        let (var, root) = self.last_root_in(poly).expect("the polynomial is not constant");
        if let Some(value) = root.known().filter(|_| poly.variables() == [var]) {
            return poly.div_exact(&Poly::from_upoly(&value.minpoly(), var)).is_some();
        }
        let defining = root.defining(var);
        let poly = self.trimmed(&self.in_low_powers(pseudo_division(poly, &defining, var).1, var), var);
        if poly.is_zero() {
            return true;
        }
        let common = self.gcd(&defining, &poly, var);
        if common.degree(var) == 0 || common.degree(var) == defining.degree(var) {
            return common.degree(var) > 0;
        }
        // The root is simple, so it belongs to just one of the two factors.
        let mut factors = [common.clone(), self.quotient(&defining, &common, var)];
        let other = eventually(|bits| factors.iter().position(|factor| self.ball(factor, bits).sign().is_some()));
        root.improve(std::mem::replace(&mut factors[1 - other], Poly::zero()));
        other == 1
    }

    /// Numbers among which are the real roots of a trimmed polynomial in `var`, which has no value.
    pub(super) fn root_candidates(&self, poly: &Poly, var: usize) -> Vec<Real> {
        let mut poly = poly.clone();
        while let Some((other, root)) = self.last_root_in(&poly) {
            let mut defining = root.defining(other);
            poly = loop {
                let resultant = self.trimmed(&defining.resultant(&poly, other), var);
                if !resultant.is_zero() {
                    break without_content(&resultant, var);
                }
                // The polynomial vanishes over another root of the defining one, which can be dropped.
                let common = self.gcd(&defining, &self.trimmed(&poly.leading_coefficient(var), other), other);
                defining = self.quotient(&defining, &common, other);
            };
        }
        Real::roots_of(&poly.to_upoly(var).expect("no other variable is left"))
    }
}
