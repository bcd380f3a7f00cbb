//! Fuzzy sets whose sides are curves: the results of the extension principle.

use super::FuzzySystem;
use crate::error::Result;
use crate::flint::Rat;
use crate::number::{Fuzzy, Interval, Real, RealSet};
use crate::poly::{Constraint, Parameter, Poly, Relation, Ring, System};
use crate::solve::cases::{Cases, solve_for, solve_for_within};
use crate::solve::conditions::project_any;
use crate::solve::general::unknowns_of;
use crate::solve::region::{described, described_within};
use serde::{Deserialize, Serialize};

/// The work spent on formulas for a set that is known without them.
const OUTLINING: u64 = 1_000_000;
/// With more unknowns, formulas are not even tried.
const MOST_OUTLINED_UNKNOWNS: usize = 3;

/// The cut at a level holds the values that solutions of the systems have there. The cuts are nested.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct FuzzySet {
    /// At least one.
    systems: Vec<System>,
    /// The names of an unknown, and of a parameter in [0, 1].
    pub value: String,
    pub level: String,
}

/// An operation on the members of fuzzy sets.
#[derive(Clone, Copy)]
pub(crate) enum Extended<'a> {
    Sum(&'a FuzzySet, &'a FuzzySet),
    Product(&'a FuzzySet, &'a FuzzySet),
    Reciprocal(&'a FuzzySet),
    /// With the exponent's numerator and denominator.
    Power(&'a FuzzySet, u32, u32),
    Abs(&'a FuzzySet),
    Min(&'a FuzzySet, &'a FuzzySet),
    Max(&'a FuzzySet, &'a FuzzySet),
}

pub(super) fn levels() -> RealSet {
    Interval::closed(0, 1).expect("they ascend").into()
}

/// The ends of a cut as polynomials, for the corners and the level as such.
pub(super) fn cut_ends([a, b, c, d]: &[Poly; 4], level: &Poly) -> [Poly; 2] {
    [a + (b - a) * level, d + (c - d) * level]
}

/// The unknown `x`, the level `h`, and so many operands.
fn operation_ring(operands: usize) -> Ring {
    let operands = (0..operands).map(|at| Parameter::free(format!("_{at}")));
    Ring::new(["x"], [Parameter::new("h", levels())].into_iter().chain(operands)).expect("the names differ")
}

impl FuzzySet {
    pub(super) fn new(systems: Vec<System>, value: &str, level: &str) -> Self {
        Self { systems, value: value.to_owned(), level: level.to_owned() }
    }

    pub fn of_number(number: &Fuzzy) -> Result<Self> {
        let (ring, corners) = operation_ring(0).with_numbers(number.corners())?;
        let [lo, hi] = cut_ends(&corners.try_into().expect("four went in"), &Poly::var(1));
        let constraints = [Poly::var(0) - lo, hi - Poly::var(0)].map(|slack| Constraint::new(slack, Relation::Ge));
        Ok(Self::new(vec![System { ring, constraints: constraints.into(), memberships: Vec::new() }], "x", "h"))
    }

    /// The set whose every cut is this one.
    pub fn crisp(set: RealSet) -> Self {
        Self::new(
            vec![System { ring: operation_ring(0), constraints: Vec::new(), memberships: vec![(0, set)] }],
            "x",
            "h",
        )
    }

    /// By the extension principle. Each cut is that operation on the operands' cuts, which is Nguyen's theorem.
    pub fn extended(operation: Extended) -> Result<Self> {
        let [x, u, v] = [0, 2, 3].map(Poly::var);
        let (zero, at_least_zero) =
            (|poly| Constraint::new(poly, Relation::Eq), |poly| Constraint::new(poly, Relation::Ge));
        // One of two values, with the condition under which it is the first.
        let either = |first: &Poly, second: &Poly, slack: Poly| {
            vec![vec![zero(&x - first), at_least_zero(slack.clone())], vec![zero(&x - second), at_least_zero(-slack)]]
        };
        let (operands, cases) = match operation {
            Extended::Sum(a, b) => (vec![a, b], vec![vec![zero(&x - u - v)]]),
            Extended::Product(a, b) => (vec![a, b], vec![vec![zero(&x - u * v)]]),
            Extended::Reciprocal(a) => (vec![a], vec![vec![zero(&x * u - Poly::one())]]),
            Extended::Power(a, top, bottom) => {
                let sign = (bottom % 2 == 0).then(|| at_least_zero(x.clone()));
                (vec![a], vec![[zero(x.pow(bottom) - u.pow(top))].into_iter().chain(sign).collect()])
            }
            Extended::Abs(a) => (vec![a], either(&u, &-&u, u.clone())),
            Extended::Min(a, b) => (vec![a, b], either(&u, &v, &v - &u)),
            Extended::Max(a, b) => (vec![a, b], either(&u, &v, &u - &v)),
        };
        let ring = operation_ring(operands.len());
        let system = |constraints| System { ring: ring.clone(), constraints, memberships: Vec::new() };
        let mut systems: Vec<System> = cases.into_iter().map(system).collect();
        for (var, operand) in (2..).zip(operands) {
            let pieces = described(&operand.in_plane()?)?;
            let placed: Vec<System> = pieces.iter().map(|piece| piece.placed(&ring, &[var, 1])).collect();
            let pairs = systems.iter().flat_map(|system| placed.iter().map(move |piece| system.and(piece)));
            systems = pairs.collect::<Result<_>>()?;
        }
        Ok(if systems.is_empty() { Self::crisp(RealSet::empty()) } else { Self::new(systems, "x", "h") })
    }

    /// With the value and the level as the unknowns.
    fn in_plane(&self) -> Result<Vec<System>> {
        self.systems.iter().map(|system| system.solved_for(&[&self.value, &self.level], &[])).collect()
    }

    /// The same without parameters, if that takes little work.
    pub fn graph(&self) -> Result<Option<Vec<System>>> {
        if self.systems[0].ring.unknowns.len() > MOST_OUTLINED_UNKNOWNS {
            return Ok(None);
        }
        described_within(&self.in_plane()?, OUTLINING)
    }

    fn values_where(&self, name: &str, value: &Real, wanted: &str) -> Result<RealSet> {
        let fixed = |system: &System| system.clone().with_member(name, RealSet::point(value.clone()));
        project_any(&self.systems.iter().map(fixed).collect::<Result<Vec<_>>>()?, wanted)
    }

    pub fn cut(&self, level: &Real) -> Result<RealSet> {
        Fuzzy::check_level(level)?;
        self.values_where(&self.level, level, &self.value)
    }

    /// The least upper bound of the levels whose cuts hold the number, or 0.
    pub fn membership(&self, number: &Real) -> Result<Real> {
        let levels = self.values_where(&self.value, number, &self.level)?;
        Ok(levels.hull().and_then(|all| all.hi_value().cloned()).unwrap_or_else(Real::zero))
    }

    /// The cuts in terms of a parameter, at those of its values that are levels.
    pub fn cuts(&self, level: &Parameter) -> Result<Cases> {
        let value = if self.value == level.name { format!("{}_", self.value) } else { self.value.clone() };
        let ring = Ring::new([value], [Parameter::new(level.name(), level.range.intersection(&levels()))])?;
        solve_for(on(&ring, &described(&self.in_plane()?)?, [0, 1]), 1)
    }

    /// The cuts in terms of the level, and the levels in terms of the value; `None` if that takes much work.
    pub fn formulas(&self) -> Result<Option<[Cases; 2]>> {
        let Some(graph) = self.graph()? else { return Ok(None) };
        let by_level = Ring::new([&self.value], [Parameter::new(&self.level, levels())])?;
        let by_value = Ring::new([&self.level], [Parameter::free(&self.value)])?;
        let cuts = solve_for_within(on(&by_level, &graph, [0, 1]), 1, OUTLINING)?;
        let levels = solve_for_within(on(&by_value, &graph, [1, 0]), 1, OUTLINING)?;
        Ok(cuts.zip(levels).map(Into::into))
    }
}

/// The pieces of a graph in another ring; one system with no solution if there are none.
fn on(ring: &Ring, graph: &[System], places: [usize; 2]) -> Vec<System> {
    let none = || System { ring: ring.clone(), constraints: Vec::new(), memberships: vec![(0, RealSet::empty())] };
    graph.iter().map(|piece| piece.placed(ring, &places)).chain(graph.is_empty().then(none)).collect()
}

impl FuzzySystem {
    /// The interval system of the cuts at the level that a parameter stands for. That is the ring's own of this
    /// name, or a new last one. Each fuzzy number's parameter then says where in its cut it lies, from 0 to 1.
    pub(crate) fn cut_at(&self, level: &Parameter) -> Result<System> {
        let old = &self.conditions.ring;
        let mut parameters = old.parameters.to_vec();
        self.numbers.iter().for_each(|(var, _)| parameters[var - old.unknowns.len()].range = levels());
        parameters.extend(old.index_of(level.name()).is_none().then(|| level.clone()));
        let names = Ring { parameters: parameters.into(), ..old.clone() };

        let mut system = self.conditions.clone();
        let differences = self.equations.iter().map(|(left, right)| Constraint::new(left - right, Relation::Eq));
        system.constraints.splice(0..0, differences);
        let system = system.placed(&names, &Vec::from_iter(0..old.named_count()));
        let corners: Vec<Real> = self.numbers.iter().flat_map(|(_, number)| number.corners().clone()).collect();
        let (ring, corners) = system.ring.with_numbers(&corners)?;
        let (mut system, at) = (system.carried(&ring)?, Poly::var(ring.position(level.name())?));
        for ((var, _), corners) in self.numbers.iter().zip(corners.as_chunks().0) {
            let [lo, hi] = cut_ends(corners, &at);
            let member = &lo + (hi - &lo) * Poly::var(*var);
            system.constraints.iter_mut().for_each(|it| it.poly = ring.normalise(it.poly.substitute(*var, &member)));
        }
        if level.range.without(&levels()).is_empty() { Ok(system) } else { system.with_member(level.name(), levels()) }
    }

    /// For each unknown, the fuzzy set of its values in the solutions of the cuts (Buckley and Qu).
    pub(crate) fn by_extension(&self) -> Result<Vec<FuzzySet>> {
        let level = self.level_parameter(|_| true);
        let system = self.cut_at(&level)?;
        let unknowns = unknowns_of(&system)?;
        Ok(unknowns.iter().map(|unknown| FuzzySet::new(vec![system.clone()], unknown, level.name())).collect())
    }
}

/// The levels at which a set is shown when it has no short formulas.
pub(crate) fn shown_levels(count: i64) -> impl Iterator<Item = Real> {
    (0..=count).map(move |step| Rat::fraction(step, count).into())
}
