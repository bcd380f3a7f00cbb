//! Points with real algebraic coordinates, built one coordinate at a time.
//!
//! Balls settle every sign that is not zero. Only to prove a zero, or to find roots over the point,
//! is the number field of the coordinates concerned built, and then kept.

use super::field::{Field, ball_of, precisions, refined_sign, separators};
use super::signs::Atom;
use crate::flint::ball::Ball;
use crate::number::{Interval, Real, RealSet};
use crate::poly::Poly;
use std::cell::RefCell;
use std::rc::Rc;

#[derive(Clone, Default)]
pub(super) struct Point {
    values: Vec<Option<Real>>,
    /// The irrational coordinates, in the order in which they were given.
    steps: Vec<Rc<Step>>,
}

struct Step {
    var: usize,
    /// In this variable and those of earlier steps. It vanishes here, but not for every value.
    defining: Poly,
    /// By their variables, the fields built so far that end with this step.
    fields: RefCell<Vec<(Vec<usize>, Rc<Field>)>>,
}

impl Point {
    pub fn from_values(values: &[Real]) -> Self {
        let mut point = Self::default();
        values.iter().enumerate().for_each(|(var, value)| point.set(var, value.clone(), None));
        point
    }

    /// The variables whose domain is a single number.
    pub fn pinned(domain: &[RealSet]) -> Self {
        let mut point = Self::default();
        for (var, value) in domain.iter().enumerate().filter_map(|(var, set)| Some((var, set.as_point()?))) {
            point.set(var, value.clone(), None);
        }
        point
    }

    pub fn get(&self, var: usize) -> Option<&Real> {
        self.values.get(var)?.as_ref()
    }

    /// The coordinates of variables that all have one.
    pub fn coordinates(&self, vars: impl IntoIterator<Item = usize>) -> Vec<Real> {
        vars.into_iter().map(|var| self.get(var).expect("the variable has a value").clone()).collect()
    }

    /// Gives a value to a variable that has none or a rational one. `defining` has that value as
    /// one of finitely many roots over this point; it only keeps the fields small.
    pub fn set(&mut self, var: usize, value: Real, defining: Option<&Poly>) {
        self.forget(var);
        if value.as_rat().is_none() {
            let defining = defining.map_or_else(|| Poly::from_upoly(&value.minpoly(), var), |poly| self.reduced(poly));
            self.steps.push(Rc::new(Step { var, defining, fields: RefCell::default() }));
        }
        self.values[var] = Some(value);
    }

    pub fn with(&self, var: usize, value: Real, defining: Option<&Poly>) -> Self {
        let mut point = self.clone();
        point.set(var, value, defining);
        point
    }

    /// Takes away a rational coordinate.
    pub fn forget(&mut self, var: usize) {
        assert!(self.steps.iter().all(|step| step.var != var), "later coordinates may depend on this one");
        self.values.resize(self.values.len().max(var + 1), None);
        self.values[var] = None;
    }

    /// Takes over the coordinates of these variables. Those that both points have must agree.
    pub fn absorb(&mut self, other: &Self, vars: &[usize]) {
        let steps = other.steps.iter().map(|step| (step.var, Some(&step.defining)));
        for (var, defining) in steps.chain(vars.iter().map(|&var| (var, None))).filter(|(var, _)| vars.contains(var)) {
            if let (None, Some(value)) = (self.get(var), other.get(var)) {
                let is_known = |poly: &&Poly| poly.variables().iter().all(|&v| v == var || self.get(v).is_some());
                self.set(var, value.clone(), defining.filter(is_known));
            }
        }
    }

    pub fn is_rational(&self, vars: &[usize]) -> bool {
        self.steps.iter().all(|step| !vars.contains(&step.var))
    }

    pub fn satisfies(&self, atom: &Atom) -> bool {
        atom.allowed.has(self.sign(&atom.poly))
    }

    /// With a short member of its domain for each variable that has no value.
    pub fn completed(mut self, domain: &[RealSet]) -> Self {
        for (var, set) in domain.iter().enumerate() {
            if self.get(var).is_none() {
                self.set(var, short_member(set).expect("the domain is not empty"), None);
            }
        }
        self
    }

    /// With the rational coordinates put in.
    pub fn reduced(&self, poly: &Poly) -> Poly {
        let rational = |var: usize| Some((var, self.get(var)?.as_rat()?));
        let vars = poly.variables();
        if vars.iter().all(|&var| rational(var).is_some()) {
            let value = |var| rational(var).map(|(_, value)| value.clone()).unwrap_or_default();
            return Poly::constant(
                &poly.eval(&(0..vars.last().map_or(0, |last| last + 1)).map(value).collect::<Vec<_>>()),
            );
        }
        vars.into_iter().filter_map(rational).fold(poly.clone(), |poly, (var, value)| poly.specialise(var, value))
    }

    fn ball(&self, poly: &Poly, bits: u32) -> Ball {
        Ball::of_poly(poly, bits, |var| ball_of(self.get(var).expect("the variable has a value"), bits))
    }

    /// -1, 0 or 1.
    pub fn sign(&self, poly: &Poly) -> i32 {
        self.sign_given(poly, |reduced| self.vanishes(reduced))
    }

    /// As [`Point::sign`], with the caller's exact test for zero.
    pub fn sign_given(&self, poly: &Poly, vanishes: impl FnOnce(&Poly) -> bool) -> i32 {
        let poly = self.reduced(poly);
        if let Some(value) = poly.as_constant() {
            return value.sign();
        }
        if self.steps.iter().any(|step| step.defining == poly) {
            return 0;
        }
        match precisions().take(2).find_map(|bits| self.ball(&poly, bits).sign()) {
            Some(sign) => sign,
            None if vanishes(&poly) => 0,
            None => refined_sign(|bits| self.ball(&poly, bits)),
        }
    }

    fn vanishes(&self, poly: &Poly) -> bool {
        let occurs = |step: &&Rc<Step>| poly.degree(step.var) > 0;
        let last = self.steps.iter().rfind(occurs).expect("the polynomial is not constant");
        if last.defining.degree(last.var) == 1 || poly.variables().len() == 1 {
            return self.field(&poly.variables()).element(poly).is_zero();
        }
        let value = self.get(last.var).expect("a step has a value");
        self.roots_of_reduced(poly, last.var).is_none_or(|roots| roots.contains(value))
    }

    pub fn value(&self, poly: &Poly) -> Real {
        let poly = self.reduced(poly);
        poly.as_constant().map_or_else(|| self.field(&poly.variables()).value(&poly), Real::from)
    }

    /// The distinct real roots in `var`, which alone has no value; `None` if every number is one.
    pub fn roots(&self, poly: &Poly, var: usize) -> Option<Vec<Real>> {
        self.roots_of_reduced(&self.reduced(poly), var)
    }

    fn roots_of_reduced(&self, poly: &Poly, var: usize) -> Option<Vec<Real>> {
        if let Some(univariate) = poly.to_upoly(var) {
            return (!univariate.is_zero()).then(|| Real::roots_of(&univariate));
        }
        let field = self.field(&poly.variables().into_iter().filter(|&other| other != var).collect::<Vec<_>>());
        let over_field = field.polynomial(poly, var);
        (!over_field.is_empty()).then(|| field.roots(&over_field))
    }

    /// A field that holds these irrational coordinates.
    fn field(&self, vars: &[usize]) -> Rc<Field> {
        let mut needed = vars.to_vec();
        let mut tower: Vec<&Step> = Vec::new();
        for step in self.steps.iter().rev() {
            if needed.contains(&step.var) {
                tower.insert(0, step);
                if vars.len() > 1 {
                    needed.extend(step.defining.variables());
                }
            }
        }
        self.field_of(&tower)
    }

    fn field_of(&self, tower: &[&Step]) -> Rc<Field> {
        let (last, below) = tower.split_last().expect("a coordinate is irrational");
        let key: Vec<_> = tower.iter().map(|step| step.var).collect();
        if let Some((_, field)) = last.fields.borrow().iter().find(|(other, _)| *other == key) {
            return field.clone();
        }
        let value = self.get(last.var).expect("a step has a value");
        let field = Rc::new(if below.is_empty() {
            Field::of(last.var, value)
        } else {
            let base = self.field_of(below);
            base.extended(last.var, value, &base.polynomial(&last.defining, last.var))
        });
        last.fields.borrow_mut().push((key, field.clone()));
        field
    }

    /// The values of `var`, which alone has no value, for which the atom holds.
    pub fn solutions(&self, atom: &Atom, var: usize) -> RealSet {
        let poly = self.reduced(&atom.poly);
        let Some(roots) = self.roots_of_reduced(&poly, var) else {
            return if atom.allowed.has(0) { RealSet::line() } else { RealSet::empty() };
        };
        let mut pieces: Vec<_> = roots.iter().filter(|_| atom.allowed.has(0)).cloned().map(Interval::point).collect();
        if !atom.is_equation() {
            for (index, inside) in separators(&roots).iter().enumerate() {
                if atom.allowed.has(self.sign(&poly.specialise(var, inside))) {
                    let below = index.checked_sub(1).map(|index| roots[index].clone());
                    pieces.extend(Interval::open(below, roots.get(index).cloned()));
                }
            }
        }
        pieces.into_iter().collect()
    }

    /// With a value from `domain` for `var`, which alone has none, such that all the atoms hold.
    pub fn extended<'a>(
        &self,
        var: usize,
        domain: &RealSet,
        atoms: impl IntoIterator<Item = &'a Atom>,
    ) -> Option<Self> {
        let mut left = domain.clone();
        let mut ends: Vec<(&Poly, RealSet)> = Vec::new();
        for atom in atoms {
            if let Some(value) = left.as_point().and_then(Real::as_rat) {
                atom.allowed.has(self.sign(&atom.poly.specialise(var, value))).then_some(())?;
                continue;
            }
            let solutions = self.solutions(atom, var);
            left = left.intersection(&solutions);
            if left.is_empty() {
                return None;
            }
            ends.push((&atom.poly, solutions));
        }
        let value = short_member(&left)?;
        let is_end = |piece: &Interval| [piece.lo_value(), piece.hi_value()].contains(&Some(&value));
        let defining = ends.iter().find(|(_, solutions)| solutions.intervals().iter().any(is_end));
        Some(self.with(var, value.clone(), defining.map(|(poly, _)| *poly)))
    }
}

/// How long a number is to write; positive numbers go first among equals.
pub(super) fn length(value: &Real) -> (usize, u64, bool) {
    (value.degree(), value.as_rat().map_or(0, |value| value.bits()), value.sign() < 0)
}

pub(super) fn short_member(set: &RealSet) -> Option<Real> {
    set.intervals().iter().map(Interval::sample).min_by_key(length)
}
