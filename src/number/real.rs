//! Real algebraic numbers, with a fast path for rationals.

use crate::error::{Error, Result};
use crate::flint::{Int, Qqbar, Rat, UPoly, owned_ring_operators};
use num_bigint::BigInt;
use num_rational::BigRational;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

/// An exact real algebraic number. Arithmetic and comparison never round.
#[derive(Clone)]
pub struct Real(Repr);

#[derive(Clone)]
enum Repr {
    Rational(Rat),
    Irrational(Arc<Qqbar>),
}

impl Real {
    pub(crate) fn zero() -> Self {
        0.into()
    }

    pub(crate) fn one() -> Self {
        1.into()
    }

    /// The distinct real roots, ascending; none for a constant.
    pub(crate) fn roots_of(poly: &UPoly) -> Vec<Self> {
        let mut roots: Vec<_> =
            poly.factors().iter().flat_map(|(factor, _)| Self::roots_of_irreducible(factor)).collect();
        roots.sort();
        roots
    }

    /// As [`Real::roots_of`], for a factor from [`UPoly::factors`].
    pub(crate) fn roots_of_irreducible(factor: &UPoly) -> Vec<Self> {
        match factor.coefficients() {
            [constant, leading] => vec![Rat::new(&-constant, leading).into()],
            _ => Qqbar::real_roots(factor).into_iter().map(Self::from).collect(),
        }
    }

    pub(crate) fn as_rat(&self) -> Option<&Rat> {
        match &self.0 {
            Repr::Rational(value) => Some(value),
            Repr::Irrational(_) => None,
        }
    }

    pub(crate) fn to_qqbar(&self) -> Arc<Qqbar> {
        match &self.0 {
            Repr::Rational(value) => Arc::new(Qqbar::from_rat(value)),
            Repr::Irrational(value) => value.clone(),
        }
    }

    /// The value as a fraction, if it is rational.
    pub fn to_rational(&self) -> Option<BigRational> {
        self.as_rat().map(Rat::to_big)
    }

    /// The coprime integer coefficients of the minimal polynomial, the constant term first.
    pub fn minimal_polynomial(&self) -> Vec<BigInt> {
        self.minpoly().coefficients().iter().map(Int::to_bigint).collect()
    }

    pub(crate) fn minpoly(&self) -> UPoly {
        self.to_qqbar().minpoly().clone()
    }

    /// The degree of the minimal polynomial.
    pub(crate) fn degree(&self) -> usize {
        match &self.0 {
            Repr::Rational(_) => 1,
            Repr::Irrational(value) => value.minpoly().degree(),
        }
    }

    /// How many real roots of the minimal polynomial lie below this one.
    pub(crate) fn root_index(&self) -> usize {
        Self::roots_of_irreducible(&self.minpoly()).iter().take_while(|root| *root < self).count()
    }

    /// Rational bounds that agree to about `bits` significant bits; equal only for a rational.
    pub(crate) fn enclosure(&self, bits: u32) -> (Rat, Rat) {
        match &self.0 {
            Repr::Rational(value) => (value.clone(), value.clone()),
            Repr::Irrational(value) => value.enclosure(bits),
        }
    }

    /// The shortest decimals, one unit apart, between which the minimal polynomial has no other root.
    pub(crate) fn bracket(&self) -> (Rat, Rat) {
        let conjugates = Self::roots_of_irreducible(&self.minpoly());
        let mut scale = Int::one();
        loop {
            let floor = self.floor_of_multiple(&scale);
            let (lo, hi) = (Rat::new(&floor, &scale), Rat::new(&(&floor + Int::one()), &scale));
            let around = Self::from(lo.clone())..=Self::from(hi.clone());
            if conjugates.iter().filter(|root| around.contains(root)).count() == 1 {
                return (lo, hi);
            }
            scale *= &Int::from(10);
        }
    }

    /// `⌊self · scale⌋`, for decimal digits.
    pub(crate) fn floor_of_multiple(&self, scale: &Int) -> Int {
        let scale = Rat::from(scale.clone());
        let mut bits = 64;
        loop {
            let (lo, hi) = self.enclosure(bits);
            let floor = (lo * &scale).floor();
            if floor == (hi * &scale).floor() {
                return floor;
            }
            bits *= 2;
        }
    }

    /// A double next to the value, for display; no result depends on one.
    pub fn to_f64(&self) -> f64 {
        self.enclosure(100).0.to_f64()
    }

    /// -1, 0 or 1.
    pub(crate) fn sign(&self) -> i32 {
        match &self.0 {
            Repr::Rational(value) => value.sign(),
            Repr::Irrational(value) => value.sign(),
        }
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.as_rat().is_some_and(Rat::is_zero)
    }

    pub(crate) fn abs(&self) -> Self {
        if self.sign() < 0 { -self } else { self.clone() }
    }

    pub(crate) fn floor(&self) -> Int {
        self.floor_of_multiple(&Int::one())
    }

    /// `1 / self`, or an error for zero.
    pub fn recip(&self) -> Result<Self> {
        match &self.0 {
            _ if self.is_zero() => Err(Error::invalid("division by zero", "divide by a number that is not zero")),
            Repr::Rational(value) => Ok(value.recip().into()),
            Repr::Irrational(value) => Ok(value.recip().into()),
        }
    }

    /// The power; `0⁰` is 1.
    pub fn pow(&self, exponent: u32) -> Self {
        match &self.0 {
            Repr::Rational(value) => value.pow(exponent).into(),
            Repr::Irrational(value) => value.pow(exponent).into(),
        }
    }

    /// The real root of this index, non-negative where the index is even.
    pub fn root(&self, index: u32) -> Result<Self> {
        if index == 0 {
            return Err(Error::invalid("there is no root of index 0", "use an index of 1 or more"));
        }
        match self.sign() {
            0.. => Ok(self.to_qqbar().root(index).into()),
            _ if index % 2 == 1 => Ok(-(-self).root(index)?),
            _ => Err(Error::invalid(
                "an even root of a negative number is not real",
                "take the root of a number that is 0 or more",
            )),
        }
    }

    /// The value here of the polynomial with these coefficients, the constant term first.
    pub(crate) fn evaluate(&self, coefficients: &[Rat]) -> Self {
        match &self.0 {
            Repr::Rational(value) => coefficients.iter().rev().fold(Rat::zero(), |sum, c| sum * value + c).into(),
            Repr::Irrational(value) => value.evaluate(coefficients).into(),
        }
    }

    /// `[a, b, c, q]` with this number equal to `(a + b√c) / q`, if its degree is 2.
    pub(crate) fn quadratic(&self) -> Option<[Int; 4]> {
        self.to_qqbar().quadratic()
    }
}

impl From<Rat> for Real {
    fn from(value: Rat) -> Self {
        Self(Repr::Rational(value))
    }
}

impl From<Qqbar> for Real {
    fn from(value: Qqbar) -> Self {
        value.to_rat().map_or_else(|| Self(Repr::Irrational(Arc::new(value))), Self::from)
    }
}

impl From<i64> for Real {
    fn from(value: i64) -> Self {
        Rat::from(value).into()
    }
}

impl From<BigRational> for Real {
    fn from(value: BigRational) -> Self {
        Rat::from(&value).into()
    }
}

macro_rules! operator {
    ($trait:ident $method:ident $algebraic:ident) => {
        impl $trait for &Real {
            type Output = Real;
            fn $method(self, other: &Real) -> Real {
                match (self.as_rat(), other.as_rat()) {
                    (Some(a), Some(b)) => a.$method(b).into(),
                    _ => self.to_qqbar().$algebraic(&other.to_qqbar()).into(),
                }
            }
        }
    };
}
operator!(Add add sum);
operator!(Sub sub difference);
operator!(Mul mul product);
owned_ring_operators!(Real);

impl Neg for &Real {
    type Output = Real;
    fn neg(self) -> Real {
        match &self.0 {
            Repr::Rational(value) => (-value).into(),
            Repr::Irrational(value) => value.negated().into(),
        }
    }
}

impl Ord for Real {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.as_rat(), other.as_rat()) {
            (Some(a), Some(b)) => a.cmp(b),
            _ => self.to_qqbar().compare(&other.to_qqbar()),
        }
    }
}

impl PartialOrd for Real {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Real {
    fn eq(&self, other: &Self) -> bool {
        self.degree() == other.degree() && self.cmp(other).is_eq()
    }
}

impl Eq for Real {}

impl Hash for Real {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match &self.0 {
            Repr::Rational(value) => value.hash(state),
            Repr::Irrational(value) => value.minpoly().hash(state),
        }
    }
}

impl fmt::Debug for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Rational(value) => write!(f, "{value}"),
            Repr::Irrational(value) => write!(f, "{} (root of {:?})", self.to_f64(), value.minpoly()),
        }
    }
}

/// Stored as the minimal polynomial and the index of the root.
impl Serialize for Real {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        (self.minpoly().coefficients(), self.root_index()).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Real {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        let (coefficients, index) = <(Vec<Int>, usize)>::deserialize(deserializer)?;
        let root = Self::roots_of(&UPoly::new(&coefficients)).into_iter().nth(index);
        root.ok_or_else(|| serde::de::Error::custom("the polynomial has no such root"))
    }
}
