//! The irreducible polynomials of a covering, and their projections, each computed once.

use crate::number::{Real, RealSet};
use crate::poly::Poly;
use crate::real::bounds;
use crate::real::point::Point;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::rc::Rc;

pub(in crate::real) type Id = usize;

/// What a polynomial must keep throughout a cell. Away from its zeros the two are the same.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Need {
    Sign,
    /// Its order of vanishing, as discriminants and resultants must.
    Order,
}

/// A conclusion holds on any connected cell around the sample where these needs are met.
#[derive(Clone, Default)]
pub(super) struct Reasons(pub BTreeMap<Id, Need>);

impl Reasons {
    pub fn require(&mut self, ids: &[Id], need: Need) {
        for &id in ids {
            let entry = self.0.entry(id).or_insert(need);
            *entry = need.max(*entry);
        }
    }

    pub fn merge(&mut self, other: &Self) {
        other.0.iter().for_each(|(&id, &need)| self.require(&[id], need));
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Projection {
    Coefficient(Id, u32),
    Discriminant(Id),
    Resultant(Id, Id),
}

struct Entry {
    poly: Poly,
    /// That of its last variable; `None` if all are pinned.
    level: Option<usize>,
    /// False if it is proved to have no zero in the box, where it then needs no projection.
    may_vanish: bool,
}

pub(in crate::real) struct Table {
    pub(super) domain: Vec<RealSet>,
    /// The variable of each level. Samples are chosen from level 0 up.
    pub(super) order: Vec<usize>,
    entries: Vec<Entry>,
    ids: FxHashMap<Poly, Id>,
    projections: FxHashMap<Projection, Rc<[Id]>>,
    /// The work that is left; `None` once it has run out. Nothing found after that means anything.
    allowance: Option<u64>,
}

impl Table {
    pub(super) fn new(domain: Vec<RealSet>, order: Vec<usize>) -> Self {
        let (ids, projections) = Default::default();
        Self { domain, order, entries: Vec::new(), ids, projections, allowance: Some(u64::MAX) }
    }

    pub fn domain(&self) -> &[RealSet] {
        &self.domain
    }

    pub fn variable(&self, level: usize) -> usize {
        self.order[level]
    }

    /// Limits the work from now on; `u64::MAX` is no limit.
    pub fn allow(&mut self, work: u64) {
        self.allowance = Some(work);
    }

    /// Counts work that is about to be done, in units of roughly a microsecond. False if it may not be.
    pub fn spend(&mut self, work: u64) -> bool {
        self.allowance =
            self.allowance.and_then(|left| if left == u64::MAX { Some(left) } else { left.checked_sub(work) });
        !self.is_exhausted()
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.allowance.is_none()
    }

    /// A guess at the work of a resultant, from bounds on its number of terms and its degree.
    fn resultant_work(&self, ids: [Id; 2]) -> u64 {
        let ([a, b], var) = (ids.map(|id| self.poly(id)), self.main_variable(ids[0]));
        let [m, n] = [a, b].map(|poly| poly.degree(var));
        let degree = u64::from(a.total_degree()) * u64::from(b.total_degree());
        let others = a.variables().len().max(b.variables().len()) as u64 - 1;
        let dense = (1..=others).fold(1, |terms: u64, k| terms.saturating_mul(degree + k) / k);
        let sparse = (a.len() as u64).saturating_pow(n).saturating_mul((b.len() as u64).saturating_pow(m));
        dense.min(sparse).saturating_mul(u64::from(m + n)).saturating_add(degree.saturating_pow(2)).saturating_add(20)
    }

    pub fn poly(&self, id: Id) -> &Poly {
        &self.entries[id].poly
    }

    pub(super) fn level(&self, id: Id) -> Option<usize> {
        self.entries[id].level
    }

    pub(super) fn level_of(&self, poly: &Poly) -> Option<usize> {
        let degrees = poly.degrees();
        self.order.iter().rposition(|&var| degrees.get(var).is_some_and(|&degree| degree > 0))
    }

    pub fn main_variable(&self, id: Id) -> usize {
        self.order[self.level(id).expect("the polynomial has a free variable")]
    }

    /// Lower for polynomials that are cheaper to project with.
    pub fn complexity(&self, id: Id) -> (u32, u32, usize) {
        let poly = self.poly(id);
        (poly.degree(self.main_variable(id)), poly.total_degree(), poly.len())
    }

    /// The polynomials met so far that have a zero in the box, for all we know, and lie below a level.
    pub fn below(&self, level: usize) -> Vec<Id> {
        let wanted = |entry: &Entry| entry.may_vanish && entry.level.is_some_and(|own| own < level);
        (0..self.entries.len()).filter(|&id| wanted(&self.entries[id])).collect()
    }

    fn intern(&mut self, poly: Poly) -> Id {
        self.ids.get(&poly).copied().unwrap_or_else(|| {
            let may_vanish = bounds::signs(&poly, &self.domain, bounds::QUICK).has(0);
            self.entries.push(Entry { level: self.level_of(&poly), poly: poly.clone(), may_vanish });
            self.ids.insert(poly, self.entries.len() - 1);
            self.entries.len() - 1
        })
    }

    /// The polynomial that marks a fixed value of a variable.
    pub(super) fn face(&mut self, var: usize, value: &Real) -> Id {
        self.intern(Poly::from_upoly(&value.minpoly(), var))
    }

    /// The irreducible factors that may vanish in the box.
    pub fn factors(&mut self, poly: &Poly) -> Vec<Id> {
        let factors = if self.ids.contains_key(poly) { vec![poly.clone()] } else { poly.distinct_factors() };
        let ids: Vec<_> = factors.into_iter().map(|factor| self.intern(factor)).collect();
        ids.into_iter().filter(|&id| self.entries[id].may_vanish).collect()
    }

    pub(super) fn project(&mut self, projection: Projection) -> Rc<[Id]> {
        let projection = match projection {
            Projection::Resultant(a, b) if a > b => Projection::Resultant(b, a),
            other => other,
        };
        if let Some(known) = self.projections.get(&projection) {
            return known.clone();
        }
        let work = match projection {
            Projection::Coefficient(..) => 0,
            Projection::Discriminant(id) if self.complexity(id).0 == 1 => 0,
            Projection::Discriminant(id) => self.resultant_work([id, id]),
            Projection::Resultant(a, b) => self.resultant_work([a, b]),
        };
        let poly = match projection {
            _ if !self.spend(work) => Poly::one(),
            Projection::Coefficient(id, power) => self.poly(id).coefficient(self.main_variable(id), power),
            Projection::Discriminant(id) if self.complexity(id).0 > 1 && self.poly(id).variables().len() > 1 => {
                self.poly(id).ramification(self.main_variable(id))
            }
            Projection::Resultant(a, b) if a != b && [a, b].iter().any(|&id| self.poly(id).variables().len() > 1) => {
                self.poly(a).eliminant(self.poly(b), self.main_variable(a))
            }
            _ => Poly::one(),
        };
        let factors: Rc<[Id]> = if poly.is_constant() { Rc::new([]) } else { self.factors(&poly).into() };
        self.projections.insert(projection, factors.clone());
        factors
    }

    /// Polynomials whose signs fix the order of vanishing that this one has at the point: all its
    /// partial derivatives of lower order, and one of that order which is not zero there.
    pub(super) fn order_witnesses(&mut self, id: Id, point: &Point) -> Vec<Id> {
        let (mut layer, mut witnesses) = (vec![self.poly(id).clone()], Vec::new());
        loop {
            if let Some(nonzero) = layer.iter().find(|poly| point.sign(poly) != 0) {
                witnesses.extend(self.factors(nonzero));
                return witnesses;
            }
            for poly in &layer {
                let factors = self.factors(poly);
                witnesses.extend(factors.into_iter().find(|&factor| point.sign(self.poly(factor)) == 0));
            }
            let derivatives = |poly: &Poly| -> Vec<Poly> {
                poly.variables().into_iter().map(|var| poly.derivative(var).primitive()).collect()
            };
            layer = layer.iter().flat_map(derivatives).collect();
            layer.sort();
            layer.dedup();
        }
    }
}
