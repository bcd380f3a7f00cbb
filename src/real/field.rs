//! The number field of a point's irrational coordinates, and the real roots of polynomials over it.

use crate::flint::ball::Ball;
use crate::flint::{QPoly, Rat};
use crate::number::{Interval, Real};
use crate::poly::Poly;

/// The numbers of the generator and of the unknown where a polynomial over the field is one over ℚ.
const GENERATOR: usize = 0;
const UNKNOWN: usize = 1;

/// Ever higher precisions. Each loop over them ends because what it seeks is known to be there.
pub(super) fn precisions() -> impl Iterator<Item = u32> {
    std::iter::successors(Some(64u32), |bits| bits.checked_mul(4))
}

pub(super) fn ball_of(value: &Real, bits: u32) -> Ball {
    value.as_rat().map_or_else(|| Ball::from_qqbar(&value.to_qqbar(), bits), |value| Ball::from_rat(value, bits))
}

/// The sign of a number that is not zero.
pub(super) fn refined_sign(ball: impl Fn(u32) -> Ball) -> i32 {
    precisions().find_map(|bits| ball(bits).sign()).expect("a number other than zero has a sign")
}

/// The one of these distinct numbers that the balls close in on.
pub(super) fn identify(candidates: &[Real], mut ball: impl FnMut(u32) -> Ball) -> Real {
    let mut left: Vec<&Real> = candidates.iter().collect();
    for bits in precisions() {
        if left.len() <= 1 {
            break;
        }
        let ball = ball(bits);
        left.retain(|candidate| ball_of(candidate, bits).overlaps(&ball));
    }
    left[0].clone()
}

/// A rational below the first of the ascending values, between each two, and above the last.
pub(super) fn separators(values: &[Real]) -> Vec<Rat> {
    let ends: Vec<_> = [None].into_iter().chain(values.iter().cloned().map(Some)).chain([None]).collect();
    let between = |pair: &[Option<Real>]| Interval::open(pair[0].clone(), pair[1].clone())?.sample().as_rat().cloned();
    ends.windows(2).map(|pair| between(pair).expect("the values ascend")).collect()
}

/// A polynomial over a field: the constant term first, the last coefficient not zero.
pub(super) type FieldPoly = Vec<QPoly>;

/// ℚ(generator), with some variables' values written in the generator.
pub(super) struct Field {
    generator: Real,
    modulus: QPoly,
    coordinates: Vec<(usize, QPoly)>,
}

impl Field {
    /// The field that one irrational coordinate generates.
    pub fn of(var: usize, value: &Real) -> Self {
        let modulus = QPoly::from_upoly(&value.minpoly());
        Self { generator: value.clone(), modulus, coordinates: vec![(var, QPoly::variable())] }
    }

    /// The value of a polynomial in the coordinates.
    pub fn element(&self, poly: &Poly) -> QPoly {
        match self.coordinates.iter().rev().find(|(var, _)| poly.degree(*var) > 0) {
            None => QPoly::constant(&poly.as_constant().expect("every variable has a value")),
            Some((var, value)) => poly
                .coefficients(*var)
                .iter()
                .rev()
                .fold(QPoly::zero(), |sum, coefficient| &self.product(&sum, value) + &self.element(coefficient)),
        }
    }

    pub fn value(&self, poly: &Poly) -> Real {
        self.generator.evaluate(&self.element(poly).coefficients())
    }

    /// A polynomial in the coordinates and `var`, as one in `var`.
    pub fn polynomial(&self, poly: &Poly, var: usize) -> FieldPoly {
        trimmed(poly.coefficients(var).iter().map(|coefficient| self.element(coefficient)).collect())
    }

    fn product(&self, a: &QPoly, b: &QPoly) -> QPoly {
        &(a * b) % &self.modulus
    }

    /// The root of a linear polynomial.
    fn solution(&self, linear: &[QPoly]) -> QPoly {
        self.product(&(&QPoly::zero() - &linear[0]), &linear[1].inverse_modulo(&self.modulus))
    }

    /// A greatest common divisor.
    fn gcd(&self, mut a: FieldPoly, mut b: FieldPoly) -> FieldPoly {
        while b.len() > 1 {
            let inverse = b[b.len() - 1].inverse_modulo(&self.modulus);
            b = b.iter().map(|coefficient| self.product(coefficient, &inverse)).collect();
            while a.len() >= b.len() {
                let (shift, leading) = (a.len() - b.len(), a[a.len() - 1].clone());
                for (slot, coefficient) in a[shift..].iter_mut().zip(&b) {
                    *slot = &*slot - &self.product(&leading, coefficient);
                }
                a = trimmed(a);
            }
            std::mem::swap(&mut a, &mut b);
        }
        if b.is_empty() { a } else { b }
    }

    /// The product of a polynomial's conjugates, up to a factor: it has rational coefficients.
    fn norm(&self, lifted: &Poly) -> Poly {
        match lifted.degree(GENERATOR) {
            0 => lifted.clone(),
            _ => self.modulus.to_poly(GENERATOR).resultant(lifted, GENERATOR),
        }
    }

    /// The distinct real roots, ascending, of a polynomial that is not zero.
    pub fn roots(&self, poly: &[QPoly]) -> Vec<Real> {
        if poly.len() <= 1 {
            return Vec::new();
        }
        let lifted = lift(poly);
        let mut candidates: Vec<(Real, u32)> = Vec::new();
        for (factor, multiplicity) in self.norm(&lifted).to_upoly(UNKNOWN).expect("a norm is univariate").factors() {
            candidates.extend(Real::roots_of_irreducible(&factor).into_iter().map(|root| (root, multiplicity)));
        }
        candidates.sort();
        let values: Vec<_> = candidates.iter().map(|(value, _)| value.clone()).collect();
        if lifted.degree(GENERATOR) == 0 {
            return values;
        }
        let ball_at = |at: &Real, bits| {
            Ball::of_poly(&lifted, bits, |var| ball_of(if var == GENERATOR { &self.generator } else { at }, bits))
        };
        let sign_at = |at: Rat| refined_sign(|bits| ball_at(&at.clone().into(), bits));
        let signs: Vec<_> = separators(&values).into_iter().map(sign_at).collect();

        // A root without a change of sign is a multiple root, of the norm too.
        let mut multiple_roots = None;
        let mut is_multiple_root = |root: &Real| {
            let scaled = |(power, coefficient)| &QPoly::constant(&Rat::from(power)) * coefficient;
            let derivative = || (1i64..).zip(&poly[1..]).map(scaled).collect();
            precisions().take(2).all(|bits| ball_at(root, bits).sign().is_none())
                && multiple_roots
                    .get_or_insert_with(|| self.roots(&self.gcd(poly.to_vec(), derivative())))
                    .contains(root)
        };
        let sides = candidates.into_iter().zip(signs.windows(2));
        sides
            .filter(|((root, multiplicity), signs)| {
                signs[0] != signs[1] || (*multiplicity > 1 && is_multiple_root(root))
            })
            .map(|((root, _), _)| root)
            .collect()
    }

    /// The field with one more coordinate, a root of `defining`, which is not zero.
    pub fn extended(&self, var: usize, value: &Real, defining: &[QPoly]) -> Self {
        if defining.len() == 2 {
            let coordinates = self.coordinates.iter().cloned().chain([(var, self.solution(defining))]).collect();
            return Self { generator: self.generator.clone(), modulus: self.modulus.clone(), coordinates };
        }
        let lifted = lift(defining);
        let first = i64::from(!value.degree().is_multiple_of(self.generator.degree()));
        (first..)
            .find_map(|k| self.generated_by_sum(var, value, &lifted, k))
            .expect("all but finitely many sums generate the field")
    }

    /// The extension, if `value + k·generator` can be shown to generate it.
    fn generated_by_sum(&self, var: usize, value: &Real, defining: &Poly, k: i64) -> Option<Self> {
        let new_value = Poly::var(UNKNOWN) - Poly::from(k) * Poly::var(GENERATOR);
        let shifted = defining.substitute(UNKNOWN, &new_value);
        let sum = if k == 0 {
            value.clone()
        } else {
            let candidates = Real::roots_of(&self.norm(&shifted).to_upoly(UNKNOWN)?);
            let multiple = |bits| &Ball::from_int(&k.into(), bits) * &ball_of(&self.generator, bits);
            identify(&candidates, |bits| &ball_of(value, bits) + &multiple(bits))
        };
        if !sum.degree().is_multiple_of(self.generator.degree()) {
            return None;
        }
        let mut wider = Self::of(UNKNOWN, &sum);
        let common = wider
            .gcd(wider.polynomial(&self.modulus.to_poly(GENERATOR), GENERATOR), wider.polynomial(&shifted, GENERATOR));
        if common.len() != 2 {
            return None;
        }
        wider.coordinates.push((GENERATOR, wider.solution(&common)));
        let carried = self.coordinates.iter().map(|(var, old)| (*var, wider.element(&old.to_poly(GENERATOR))));
        wider.coordinates = carried.chain([(var, wider.element(&new_value))]).collect();
        Some(wider)
    }
}

fn trimmed(mut poly: FieldPoly) -> FieldPoly {
    while poly.last().is_some_and(QPoly::is_zero) {
        poly.pop();
    }
    poly
}

fn lift(poly: &[QPoly]) -> Poly {
    poly.iter().rev().fold(Poly::zero(), |sum, coefficient| sum * Poly::var(UNKNOWN) + coefficient.to_poly(GENERATOR))
}
