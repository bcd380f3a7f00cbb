//! A conjunction of sign conditions over a box, and the rewritings that keep its solutions.

use super::bounds;
use super::point::{Number, Point};
use super::signs::{Atom, Signs};
use crate::number::{Real, RealSet};
use crate::poly::{Constraint, Poly};

/// A variable whose domain is one number is *pinned*; that is how irrational coefficients enter.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub domain: Vec<RealSet>,
    pub atoms: Vec<Atom>,
}

impl Problem {
    pub fn new(domain: &[RealSet], constraints: &[Constraint]) -> Self {
        Self { domain: domain.to_vec(), atoms: constraints.iter().map(Atom::from).collect() }
    }

    pub fn constraints(&self) -> Vec<Constraint> {
        self.atoms.iter().filter_map(Atom::to_constraint).collect()
    }

    pub fn is_pinned(&self, var: usize) -> bool {
        self.domain[var].as_point().is_some()
    }

    pub(super) fn free_in(&self, poly: &Poly) -> Vec<usize> {
        poly.variables().into_iter().filter(|&var| !self.is_pinned(var)).collect()
    }

    /// The variables that occur, pinned ones included, ascending.
    pub fn variables(&self) -> Vec<usize> {
        let mut vars: Vec<_> = self.atoms.iter().flat_map(|atom| atom.poly.variables()).collect();
        vars.sort_unstable();
        vars.dedup();
        vars
    }

    /// The variables that occur and are not pinned, ascending.
    pub fn free_variables(&self) -> Vec<usize> {
        self.variables().into_iter().filter(|&var| !self.is_pinned(var)).collect()
    }

    pub fn equations(&self) -> impl Iterator<Item = &Poly> {
        self.atoms.iter().filter(|atom| atom.is_equation()).map(|atom| &atom.poly)
    }

    pub fn restricted(&self, var: usize, set: &RealSet) -> Self {
        let mut problem = self.clone();
        problem.domain[var] = self.domain[var].intersection(set);
        problem
    }

    pub(super) fn with(&self, atoms: impl IntoIterator<Item = Atom>) -> Self {
        Self { domain: self.domain.clone(), atoms: self.atoms.iter().cloned().chain(atoms).collect() }
    }

    pub(super) fn filtered(&self, keep: impl Fn(usize, &Atom) -> bool) -> Self {
        let kept = self.atoms.iter().enumerate().filter(|(index, atom)| keep(*index, atom));
        Self { domain: self.domain.clone(), atoms: kept.map(|(_, atom)| atom.clone()).collect() }
    }

    /// A number as a polynomial, in a new pinned variable if need be.
    pub(super) fn number(&mut self, value: &Real) -> Poly {
        if let Some(rational) = value.as_rat() {
            return Poly::constant(rational);
        }
        Poly::var(self.domain.iter().position(|set| set.as_point() == Some(value)).unwrap_or_else(|| {
            self.domain.push(RealSet::point(value.clone()));
            self.domain.len() - 1
        }))
    }

    /// With pinned values put in, and conditions on one variable moved into its domain. Every atom
    /// then has a free variable, and the simplest come first. `None` if that shows there is no solution.
    pub fn normalised(mut self) -> Option<Self> {
        if self.domain.iter().any(RealSet::is_empty) {
            return None;
        }
        loop {
            let (pinned, mut pins_more) = (Point::pinned(&self.domain), false);
            for atom in merged(std::mem::take(&mut self.atoms))? {
                let atom = with_pinned_values(atom, &pinned);
                let vars = atom.poly.variables();
                if vars.iter().all(|&var| pinned.get(var).is_some()) {
                    pinned.satisfies(&atom).then_some(())?;
                } else if let [var] = vars[..] {
                    let narrowed = self.domain[var].intersection(&pinned.solutions(&atom, var));
                    (!narrowed.is_empty()).then_some(())?;
                    // A hole is kept as an atom, since most methods need a box in one piece.
                    if atom.is_inequation() && narrowed.intervals().len() > self.domain[var].intervals().len() {
                        self.atoms.push(atom);
                    } else {
                        pins_more |= narrowed.as_point().is_some();
                        self.domain[var] = narrowed;
                    }
                } else {
                    self.atoms.push(atom);
                }
            }
            if !pins_more {
                self.atoms = merged(self.atoms)?;
                return Some(self);
            }
        }
    }

    /// Normalised, and rid of the factors and atoms whose sign quick bounds settle.
    pub fn simplified(self) -> Option<Self> {
        let mut problem = self.normalised()?;
        loop {
            let mut atoms = Vec::new();
            for atom in &problem.atoms {
                atoms.extend(by_factors(atom, &problem.domain)?);
            }
            let next = Self { domain: problem.domain.clone(), atoms }.normalised()?;
            if next.domain == problem.domain {
                return Some(next);
            }
            problem = next;
        }
    }

    /// The parts that share no free variable, the smallest first.
    pub(super) fn blocks(&self) -> Vec<Self> {
        let mut blocks: Vec<(Vec<usize>, Vec<usize>)> = Vec::new();
        for (index, atom) in self.atoms.iter().enumerate() {
            let (mut vars, mut members) = (self.free_in(&atom.poly), vec![index]);
            let own = vars.clone();
            for (more_vars, more) in blocks.extract_if(.., |(other, _)| other.iter().any(|var| own.contains(var))) {
                vars.extend(more_vars.into_iter().filter(|var| !own.contains(var)));
                members.extend(more);
            }
            blocks.push((vars, members));
        }
        blocks.sort_by_key(|(vars, _)| vars.len());
        blocks.iter().map(|(_, members)| self.filtered(|index, _| members.contains(&index))).collect()
    }

    /// One problem for each factor of an equation, if one has several.
    pub(super) fn by_equation_factors(&self) -> Option<Vec<Self>> {
        let candidates = self.atoms.iter().filter(|atom| atom.is_equation() && !atom.irreducible);
        let factors = candidates.map(|atom| atom.poly.distinct_factors()).find(|factors| factors.len() > 1)?;
        let case = |factor: &Poly| {
            let follows = |atom: &Atom| atom.is_equation() && atom.poly.div_exact(factor).is_some();
            self.filtered(|_, atom| !follows(atom)).with([Atom::of_factor(factor, Signs::ZERO)])
        };
        Some(factors.iter().map(case).collect())
    }

    /// One problem for each piece of a chosen variable's domain, if one has several or a hole.
    pub(super) fn by_domain_pieces(&self, choose: impl Fn(usize) -> bool) -> Option<Vec<Self>> {
        self.free_variables().into_iter().filter(|&var| choose(var)).find_map(|var| {
            let holes = self.atoms.iter().filter(|atom| atom.poly.variables() == [var]);
            let set = holes
                .fold(self.domain[var].clone(), |set, atom| set.intersection(&Point::default().solutions(atom, var)));
            let pieces = set.intervals().iter().map(|piece| self.restricted(var, &piece.clone().into()));
            (set.intervals().len() > 1).then(|| pieces.collect())
        })
    }
}

pub(crate) fn is_finite(set: &RealSet) -> bool {
    set.intervals().iter().all(|piece| piece.as_point().is_some())
}

fn merged(mut atoms: Vec<Atom>) -> Option<Vec<Atom>> {
    atoms.sort_by(|a, b| a.poly.cmp(&b.poly));
    atoms.dedup_by(|later, first| {
        let same = later.poly == first.poly;
        if same {
            first.allowed = first.allowed & later.allowed;
            first.irreducible |= later.irreducible;
        }
        same
    });
    atoms.retain(|atom| atom.allowed != Signs::ALL);
    atoms.iter().all(|atom| atom.allowed != Signs::NONE).then_some(atoms)
}

fn with_pinned_values(atom: Atom, pinned: &Point) -> Atom {
    let degrees = atom.poly.degrees();
    let excess = |(var, &degree): (usize, &u32)| {
        Some((var, pinned.get(var).map(Number::exact).filter(|v| degree as usize >= v.degree())?))
    };
    let values: Vec<_> = degrees.iter().enumerate().filter_map(excess).collect();
    if values.is_empty() {
        return atom;
    }
    let irrational = values.into_iter().filter(|(_, value)| value.degree() > 1);
    let poly = irrational.fold(pinned.reduced(&atom.poly), |poly, (var, value)| {
        poly.div_rem(&Poly::from_upoly(&value.minpoly(), var)).1
    });
    Atom::new(&poly, atom.allowed)
}

/// Simpler atoms that say the same in the domain; `None` if the atom holds nowhere there.
fn by_factors(atom: &Atom, domain: &[RealSet]) -> Option<Vec<Atom>> {
    let factors = if atom.irreducible { vec![(atom.poly.clone(), 1)] } else { atom.poly.factors() };
    let (mut allowed, mut possible) = (atom.allowed, Signs::POSITIVE);
    let (mut atoms, mut kept) = (Vec::new(), Vec::new());
    for (factor, power) in factors {
        let signs = bounds::signs(&factor, domain, bounds::QUICK).pow(power);
        match signs.side() {
            Some(side) if !signs.has(0) => allowed = allowed.scaled(side),
            side if !allowed.has(0) && (side.is_some() || allowed == Signs::NONZERO) => {
                allowed = allowed.scaled(side.unwrap_or(1));
                atoms.push(Atom::of_factor(&factor, Signs::NONZERO));
            }
            _ => {
                possible = possible.times(signs);
                kept.push((factor, 2 - power % 2));
            }
        }
    }
    if possible.within(allowed) {
        return Some(atoms);
    }
    possible.meets(allowed).then_some(())?;
    if possible & allowed == Signs::ZERO {
        allowed = Signs::ZERO;
        kept.iter_mut().for_each(|(_, power)| *power = 1);
    }
    let product = kept.iter().fold(Poly::one(), |product, (factor, power)| product * factor.pow(*power));
    atoms.push(Atom { irreducible: matches!(kept[..], [(_, 1)]), ..Atom::new(&product, allowed) });
    Some(atoms)
}
