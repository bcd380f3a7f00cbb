//! Ideals, held as reduced Gröbner bases. This is where the width of monomials is chosen.

use super::buchberger::Buchberger;
use super::monomial::{Blocks, Layout, Overflow};
use super::packed::Packed;
use super::reducer::{Divisors, Reducer, Stop};
use super::staircase;
use crate::error::{Error, Result};
use crate::flint::Rat;
use crate::poly::{Order, Poly};
use std::sync::{Arc, OnceLock};

/// What to compute a basis of.
#[derive(Clone, Copy, Default)]
pub(crate) struct Job<'a> {
    /// A reduced Gröbner basis in the same order, whose pairs need no second look.
    pub known: &'a [Poly],
    pub generators: &'a [Poly],
    /// Polynomials that may be divided out. The result then lies between the ideal and its
    /// saturation by them.
    pub units: &'a [Poly],
    pub by_order: bool,
}

/// A basis in one monomial layout.
trait Engine: Send + Sync {
    fn polys(&self) -> Vec<Poly>;
    fn leads(&self) -> Vec<Vec<u32>>;
    fn normal_form(&self, poly: &Poly) -> std::result::Result<Poly, Stop>;
}

struct PackedBasis<const W: usize> {
    layout: Layout<W>,
    members: Vec<Packed<W>>,
    divisors: Divisors<W>,
}

impl<const W: usize> PackedBasis<W> {
    fn compute(order: &Blocks, bits: u32, job: Job, budget: u64) -> std::result::Result<Arc<dyn Engine>, Stop> {
        let layout = Layout::<W>::new(order, bits);
        let pack = |polys: &[Poly]| -> std::result::Result<Vec<Packed<W>>, Overflow> {
            let primitive = |poly| Packed::new(&layout, poly).map(|mut packed| (packed.make_primitive(), packed).1);
            polys.iter().map(primitive).collect()
        };
        let mut members = pack(job.known)?;
        if !job.generators.is_empty() {
            members = Buchberger::new(&layout, members, &pack(job.units)?, budget, job.by_order)
                .run(pack(job.generators)?)?;
        }
        members.sort_by_key(|member| *member.lead());
        Ok(Arc::new(Self { divisors: Divisors::of(&layout, &members), layout, members }))
    }
}

impl<const W: usize> Engine for PackedBasis<W> {
    fn polys(&self) -> Vec<Poly> {
        self.members.iter().map(|member| member.to_poly(&self.layout).primitive()).collect()
    }

    fn leads(&self) -> Vec<Vec<u32>> {
        self.members.iter().map(|member| self.layout.exponents(member.lead()).collect()).collect()
    }

    fn normal_form(&self, poly: &Poly) -> std::result::Result<Poly, Stop> {
        let packed = Packed::new(&self.layout, poly)?;
        if packed.monos.iter().all(|mono| self.divisors.find(&self.layout, mono).is_none()) {
            return Ok(poly.clone());
        }
        let mut reducer = Reducer::new(&self.layout, u64::MAX);
        reducer.load(&packed)?;
        let remainder = reducer.reduce(|mono| Some(&self.members[self.divisors.find(&self.layout, mono)?]))?;
        Ok(remainder.poly.to_poly(&self.layout).scale(&(poly.content() / Rat::from(remainder.scale))))
    }
}

const MAX_WORDS: usize = 128;
const FIELD_BITS: [u32; 3] = [8, 16, 32];

/// An ideal of ℚ[variables] with its reduced Gröbner basis.
#[derive(Clone)]
pub(crate) struct Ideal {
    order: Blocks,
    bits: u32,
    engine: Arc<dyn Engine>,
    leads: Vec<Vec<u32>>,
    basis: OnceLock<Vec<Poly>>,
}

impl Ideal {
    pub fn new(variable_count: usize, order: Order, generators: &[Poly]) -> Result<Self> {
        Self::ordered(&Blocks::single(variable_count, order), generators)
    }

    /// In an order whose basis members free of `eliminated` generate the elimination ideal.
    pub fn eliminating(variable_count: usize, eliminated: &[usize], generators: &[Poly]) -> Result<Self> {
        let kept = (0..variable_count).filter(|variable| !eliminated.contains(variable)).collect();
        Self::ordered(&Blocks::new([(eliminated.to_vec(), Order::Grevlex), (kept, Order::Grevlex)]), generators)
    }

    pub fn ordered(order: &Blocks, generators: &[Poly]) -> Result<Self> {
        Self::compute(order, Job { generators, ..Job::default() })
    }

    pub fn compute(order: &Blocks, job: Job) -> Result<Self> {
        Ok(Self::within(order, job, u64::MAX)?.expect("the budget has no end"))
    }

    /// `None` if it takes more than about `budget` operations on words.
    pub fn within(order: &Blocks, job: Job, budget: u64) -> Result<Option<Self>> {
        Self::from_bits(order, job, budget, 0)
    }

    fn from_bits(order: &Blocks, job: Job, budget: u64, too_narrow: u32) -> Result<Option<Self>> {
        for bits in FIELD_BITS.into_iter().filter(|&bits| bits > too_narrow) {
            let engine = match order.field_count().div_ceil(64 / bits as usize) {
                0..=2 => PackedBasis::<2>::compute(order, bits, job, budget),
                3..=4 => PackedBasis::<4>::compute(order, bits, job, budget),
                5..=16 => PackedBasis::<16>::compute(order, bits, job, budget),
                17..=MAX_WORDS => PackedBasis::<MAX_WORDS>::compute(order, bits, job, budget),
                _ => break,
            };
            match engine {
                Ok(engine) => {
                    return Ok(Some(Self {
                        order: order.clone(),
                        bits,
                        leads: engine.leads(),
                        engine,
                        basis: OnceLock::new(),
                    }));
                }
                Err(Stop::Budget) => return Ok(None),
                Err(Stop::Overflow) => {}
            }
        }
        Err(Error::limit(
            "the Gröbner basis needs more variables or higher degrees than fit a monomial",
            "use at most 1,000 unknowns and parameters (500 for degrees above 127), or lower degrees",
        ))
    }

    /// The reduced basis, each member primitive, the lowest leading monomial first.
    pub fn basis(&self) -> &[Poly] {
        self.basis.get_or_init(|| self.engine.polys())
    }

    /// The exponents of the basis's leading monomials.
    pub fn leads(&self) -> &[Vec<u32>] {
        &self.leads
    }

    pub fn order(&self) -> &Blocks {
        &self.order
    }

    pub fn is_unit(&self) -> bool {
        self.leads.first().is_some_and(|lead| lead.iter().all(|&e| e == 0))
    }

    /// The dimension of the complex variety; `None` if it is empty.
    pub fn dimension(&self) -> Option<usize> {
        self.independent_variables().map(|variables| variables.len())
    }

    /// A largest set of variables that are free on the variety; `None` if it is empty.
    pub fn independent_variables(&self) -> Option<Vec<usize>> {
        staircase::independent_variables(&self.leads, self.order.variable_count())
    }

    /// The exact remainder: it differs from `poly` by a member of the ideal.
    pub fn normal_form(&self, poly: &Poly) -> Poly {
        self.engine.normal_form(poly).unwrap_or_else(|_| {
            let wider = Self::from_bits(&self.order, Job { known: self.basis(), ..Job::default() }, 0, self.bits);
            wider.ok().flatten().expect("a degree is too high for a monomial").normal_form(poly)
        })
    }
}
