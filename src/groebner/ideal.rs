//! Ideals, held as reduced Gröbner bases. This is where the width of monomials is chosen.

use super::monomial::{Blocks, Layout, Overflow};
use super::packed::Packed;
use super::race::Input;
use super::reducer::{Divisors, Reducer};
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
}

type Packing<T> = std::result::Result<T, Overflow>;

/// A basis in one monomial layout, which has a spare variable at the end.
trait Engine: Send + Sync {
    fn polys(&self) -> Vec<Poly>;
    fn leads(&self) -> Vec<Vec<u32>>;
    fn normal_form(&self, poly: &Poly) -> Packing<Poly>;
}

struct PackedBasis<const W: usize> {
    layout: Layout<W>,
    members: Vec<Packed<W>>,
    divisors: Divisors<W>,
}

impl<const W: usize> PackedBasis<W> {
    fn compute(order: &Blocks, bits: u32, job: Job, budget: u64) -> Packing<Option<Arc<dyn Engine>>> {
        let layout = Layout::<W>::new(order, bits);
        let pack = |polys: &[Poly]| -> Packing<Vec<Packed<W>>> {
            let mut packed = polys
                .iter()
                .filter(|poly| !poly.is_zero())
                .map(|poly| Packed::new(&layout, poly))
                .collect::<Packing<Vec<_>>>()?;
            packed.iter_mut().for_each(Packed::make_primitive);
            Ok(packed)
        };
        let input = Input { known: pack(job.known)?, generators: pack(job.generators)?, units: pack(job.units)? };
        let members = if input.generators.is_empty() { Some(input.known) } else { input.basis(&layout, budget)? };
        Ok(members.map(|members| Arc::new(Self { divisors: Divisors::of(&layout, &members), layout, members }) as _))
    }
}

impl<const W: usize> Engine for PackedBasis<W> {
    fn polys(&self) -> Vec<Poly> {
        self.members.iter().map(|member| member.to_poly(&self.layout).primitive()).collect()
    }

    fn leads(&self) -> Vec<Vec<u32>> {
        let width = self.layout.variable_count() - 1;
        self.members.iter().map(|member| self.layout.exponents(member.lead()).take(width).collect()).collect()
    }

    fn normal_form(&self, poly: &Poly) -> Packing<Poly> {
        let packed = Packed::new(&self.layout, poly)?;
        if packed.monos.iter().all(|mono| self.divisors.find(&self.layout, mono).is_none()) {
            return Ok(poly.clone());
        }
        let mut reducer = Reducer::new(&self.layout);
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
        let with_spare = &order.with_lowest();
        for bits in FIELD_BITS.into_iter().filter(|&bits| bits > too_narrow) {
            let attempt = match with_spare.field_count().div_ceil(64 / bits as usize) {
                0..=2 => PackedBasis::<2>::compute(with_spare, bits, job, budget),
                3..=4 => PackedBasis::<4>::compute(with_spare, bits, job, budget),
                5..=16 => PackedBasis::<16>::compute(with_spare, bits, job, budget),
                17..=MAX_WORDS => PackedBasis::<MAX_WORDS>::compute(with_spare, bits, job, budget),
                _ => break,
            };
            if let Ok(engine) = attempt {
                let ideal = |engine: Arc<dyn Engine>| Self {
                    order: order.clone(),
                    bits,
                    leads: engine.leads(),
                    engine,
                    basis: OnceLock::new(),
                };
                return Ok(engine.map(ideal));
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

    /// Whether the leading monomial of `poly`, which is not zero, shares no variable with those of
    /// the basis. Then `poly` is no zero divisor, and a basis with it added is still one.
    pub fn is_coprime_to_lead_of(&self, poly: &Poly) -> bool {
        let lead = self.order.leading_term(poly).0;
        self.leads.iter().all(|other| other.iter().zip(&lead).all(|(a, b)| a.min(b) == &0))
    }

    /// Polynomials that, added to the ideal, saturate it by `poly`; `units` may be divided out too.
    pub fn saturation(&self, poly: &Poly, units: &[Poly]) -> Result<Vec<Poly>> {
        if self.is_coprime_to_lead_of(poly) {
            return Ok(Vec::new());
        }
        let inverse = self.order.variable_count();
        let generators = [Poly::var(inverse) * poly - Poly::one()];
        let wider =
            Self::compute(&self.order.with_highest(), Job { known: self.basis(), generators: &generators, units })?;
        let kept = wider.leads.iter().take_while(|lead| lead[inverse] == 0).count();
        Ok(wider.basis()[..kept].iter().filter(|member| !self.basis().contains(member)).cloned().collect())
    }

    /// The exact remainder: it differs from `poly` by a member of the ideal.
    pub fn normal_form(&self, poly: &Poly) -> Poly {
        self.engine.normal_form(poly).unwrap_or_else(|_| {
            let wider = Self::from_bits(&self.order, Job { known: self.basis(), ..Job::default() }, 0, self.bits);
            wider.ok().flatten().expect("a degree is too high for a monomial").normal_form(poly)
        })
    }
}
