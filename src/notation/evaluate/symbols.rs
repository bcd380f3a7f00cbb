//! The identity of what the variables of a polynomial stand for.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Evaluator;
use crate::flint::Rat;
use crate::notation::diagnostic::{Fault, Outcome};
use crate::notation::limits;
use crate::notation::scope::Role;
use crate::notation::value::Fresh;
use crate::number::{Fuzzy, Real, RealSet};
use crate::poly::{Poly, Ring};

pub(super) enum Symbol {
    Named { name: String, role: Role },
    Fresh(Unnamed),
    Irrational(Real),
}

/// An interval or fuzzy number that has entered a polynomial.
pub(super) struct Unnamed {
    pub identity: u64,
    /// Its first place in the source, and then within the value that brought it there.
    pub reading_order: (usize, usize),
    /// Its name in that value.
    pub earlier_name: Option<String>,
    /// `None` while it only holds a place in the numbering, occurring in no polynomial.
    pub range: Option<RealSet>,
    pub fuzzy: Option<Fuzzy>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    Name(String),
    Identity(u64),
    Number(Real),
}

#[derive(Default)]
pub(super) struct Symbols {
    /// Indexed by variable.
    pub all: Vec<Symbol>,
    variables: FxHashMap<Key, usize>,
    /// The variables that are irrational numbers, each with its degree and minimal polynomial.
    pub irrationals: Vec<(usize, u32, Poly)>,
    /// The named variables of each earlier value, in the order that it was made with.
    pub orders: FxHashSet<Vec<usize>>,
    /// The variables that the source names directly.
    pub written: BTreeSet<usize>,
}

impl Symbols {
    fn intern(&mut self, key: Key, symbol: impl FnOnce() -> Symbol) -> Outcome<usize> {
        if let Some(&variable) = self.variables.get(&key) {
            return Ok(variable);
        }
        limits::check_symbols(self.all.len() + 1)?;
        self.variables.insert(key, self.all.len());
        self.all.push(symbol());
        Ok(self.all.len() - 1)
    }

    pub fn named(&mut self, name: &str, role: &Role) -> Outcome<usize> {
        let variable =
            self.intern(Key::Name(name.into()), || Symbol::Named { name: name.into(), role: role.clone() })?;
        match &self.all[variable] {
            Symbol::Named { role: earlier, .. } if earlier != role => Err(Fault::Name
                .because(format!(
                    "`{name}` is {} here, but {} earlier in this expression",
                    role.describe(),
                    earlier.describe()
                ))
                .fix("a value keeps the declarations that it was made with; run the older definition again")),
            _ => Ok(variable),
        }
    }

    pub fn is_named(&self, name: &str) -> bool {
        self.variables.contains_key(&Key::Name(name.into()))
    }

    pub fn constant(&mut self, number: &Real) -> Outcome<Poly> {
        if let Some(rational) = number.as_rat() {
            return Ok(Poly::constant(rational));
        }
        // All multiples of one square root share a variable.
        if let Some([a, b, c, q]) = number.quadratic() {
            let root = self.irrational(&Real::from(Rat::from(c)).root(2)?)?;
            return Ok((root.scale(&b.into()) + Poly::constant(&a.into())).scale(&Rat::from(q).recip()));
        }
        self.irrational(number)
    }

    fn irrational(&mut self, number: &Real) -> Outcome<Poly> {
        let known = self.all.len();
        let variable = self.intern(Key::Number(number.clone()), || Symbol::Irrational(number.clone()))?;
        if variable == known {
            self.irrationals.push((variable, number.degree() as u32, Poly::from_upoly(&number.minpoly(), variable)));
        }
        Ok(Poly::var(variable))
    }

    /// With the powers of irrational numbers brought below their degrees.
    pub fn reduced(&self, mut poly: Poly) -> Poly {
        for (variable, degree, minpoly) in &self.irrationals {
            if poly.degree(*variable) >= *degree {
                // By Horner's rule, since a long division would write out a far larger quotient.
                let root = Poly::var(*variable);
                let step = |sum: Poly, coefficient: Poly| (sum * &root + coefficient).div_rem(minpoly).1;
                poly = poly.coefficients(*variable).into_iter().rev().fold(Poly::zero(), step);
            }
        }
        poly
    }

    pub fn is_fuzzy(&self, variable: usize) -> bool {
        matches!(&self.all[variable], Symbol::Fresh(Unnamed { fuzzy: Some(_), .. }))
    }

    /// Whether no unknown or parameter occurs in it.
    pub fn is_number(&self, poly: &Poly) -> bool {
        poly.is_constant()
            || poly.variables().iter().all(|&variable| matches!(self.all[variable], Symbol::Irrational(_)))
    }

    /// The value of a polynomial for which `is_number` holds.
    pub fn number(&self, poly: &Poly) -> Outcome<Real> {
        let mut sum = Real::zero();
        for (exponents, coefficient) in poly.terms() {
            let mut term = Real::from(coefficient);
            for (symbol, exponent) in self.all.iter().zip(exponents) {
                if let (Symbol::Irrational(number), 1..) = (symbol, exponent) {
                    limits::check_algebraic_degree(term.degree() * number.degree())?;
                    term = term * number.pow(exponent);
                }
            }
            limits::check_operands(&sum, &term)?;
            sum = sum + term;
        }
        Ok(sum)
    }

    fn unnamed(&mut self, unnamed: Unnamed) -> Outcome<usize> {
        let (order, range) = (unnamed.reading_order, unnamed.range.clone());
        let variable = self.intern(Key::Identity(unnamed.identity), || Symbol::Fresh(unnamed))?;
        if let Symbol::Fresh(known) = &mut self.all[variable] {
            known.reading_order = known.reading_order.min(order);
            known.range = known.range.take().or(range);
        }
        Ok(variable)
    }
}

/// Rewrites the polynomials of an earlier value in an evaluator's variables.
pub(crate) struct Import {
    /// For each of the ring's unknowns and parameters.
    pub variables: Vec<usize>,
    /// Its generator, as a variable beyond all others, and what to put for it.
    generator: Option<(usize, Poly)>,
}

impl Import {
    pub fn poly(&self, poly: &Poly) -> Poly {
        let spare = self.generator.as_ref().map_or(0, |(spare, _)| *spare);
        let renamed = poly.rename(|variable| self.variables.get(variable).copied().unwrap_or(spare));
        match &self.generator {
            Some((spare, image)) => renamed.substitute(*spare, image),
            None => renamed,
        }
    }
}

impl Evaluator<'_> {
    fn new_identity(&self) -> u64 {
        let used = &self.surroundings.intervals_used;
        used.replace(used.get() + 1)
    }

    /// The parameter that an interval or fuzzy number at this place in the source becomes.
    pub(super) fn fresh(&mut self, range: RealSet, fuzzy: Option<Fuzzy>, place: usize) -> Outcome<Poly> {
        if range.is_empty() {
            return Err(Fault::Value
                .because("the empty set cannot be a coefficient")
                .fix("use a set that has a member"));
        }
        let identity = self.new_identity();
        let unnamed = Unnamed { identity, reading_order: (place, 0), earlier_name: None, range: Some(range), fuzzy };
        Ok(Poly::var(self.symbols.unnamed(unnamed)?))
    }

    /// Takes in the symbols of a value that is used at this place in the source.
    pub(super) fn import(
        &mut self,
        ring: &Ring,
        fresh: &[Fresh],
        fuzzy: &[(usize, Fuzzy)],
        place: usize,
    ) -> Outcome<Import> {
        let unknowns = ring.unknowns.len();
        let in_ring: FxHashMap<&str, usize> = ring.names().zip(0..).collect();
        let fuzzy: FxHashMap<usize, &Fuzzy> = fuzzy.iter().map(|(variable, number)| (*variable, number)).collect();
        let mut variables = vec![None; ring.named_count()];
        for (index, Fresh { name, identity }) in fresh.iter().enumerate() {
            let own = in_ring.get(name.as_str()).copied();
            let fuzzy = own.and_then(|own| fuzzy.get(&own)).map(|&number| number.clone());
            let variable = self.symbols.unnamed(Unnamed {
                // Fuzzy arithmetic has no dependency: A - A is not 0.
                identity: if fuzzy.is_some() { self.new_identity() } else { *identity },
                reading_order: (place, index),
                earlier_name: Some(name.clone()),
                range: own.map(|own| ring.parameters[own - unknowns].range.clone()),
                fuzzy,
            })?;
            own.into_iter().for_each(|own| variables[own] = Some(variable));
        }
        let mut order = Vec::new();
        for (own, name) in ring.names().enumerate() {
            if variables[own].is_none() {
                let role = own
                    .checked_sub(unknowns)
                    .map_or(Role::Unknown, |at| Role::Parameter(ring.parameters[at].range.clone()));
                order.push(*variables[own].insert(self.symbols.named(name, &role)?));
            }
        }
        self.symbols.orders.insert(order);
        let image = ring.generator.as_ref().map(|generator| self.symbols.constant(generator)).transpose()?;
        let generator = image.map(|image| (self.symbols.all.len(), image));
        Ok(Import { variables: variables.into_iter().flatten().collect(), generator })
    }
}
