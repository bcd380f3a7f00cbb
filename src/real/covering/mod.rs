//! Cylindrical algebraic coverings of a box: the complete method.
//!
//! A sample is extended one variable at a time. Whatever is learnt over it is widened to a cell by
//! projecting only the polynomials that were the reason, and the next sample is taken outside that
//! cell. The projection is McCallum's. Where a polynomial vanishes on a whole line, which his theorem
//! leaves out, its coefficients and partial derivatives take its place, so no input is refused.

mod judge;
mod line;
mod order;
mod partition;
mod table;

pub(crate) use judge::{Branch, End, Label, Stretch, Topic};
pub(super) use judge::{Judge, Leaf};
pub(super) use partition::{Content, Node, Plan, Sweep};
pub(super) use table::Id;

use super::point::Point;
use super::problem::Problem;
use super::problem::{Atom, Signs};
use crate::poly::Poly;
use line::{Line, Sample};
use table::{Need, Reasons, Table};

struct Condition {
    atom: Atom,
    factors: Vec<Id>,
}

pub(super) struct Covering {
    pub table: Table,
    base: Point,
    /// By level, the equations first.
    conditions: Vec<Vec<Condition>>,
}

/// Which verdicts need reasons. None do over a base that cannot move.
#[derive(Clone, Copy, PartialEq)]
enum Explain {
    Neither,
    Failure,
    Both,
}

impl Covering {
    /// For a normalised problem. The groups' free variables take the first levels, group by group.
    pub fn new(problem: &Problem, groups: &[&[usize]]) -> Self {
        let mut covering = Self::empty(problem, groups);
        covering.impose(&problem.atoms, 0);
        covering
    }

    /// With the problem's variables and none of its atoms.
    pub fn empty(problem: &Problem, groups: &[&[usize]]) -> Self {
        let order = order::levels(problem, groups);
        let conditions = order.iter().map(|_| Vec::new()).collect();
        Self { table: Table::new(problem.domain.clone(), order), base: Point::pinned(&problem.domain), conditions }
    }

    /// How many levels these variables take.
    pub fn levels_of(&self, vars: &[usize]) -> usize {
        self.table.order.iter().filter(|var| vars.contains(var)).count()
    }

    /// Adds atoms, each tested once its variables have values, but not below the level `floor`.
    pub fn impose(&mut self, atoms: &[Atom], floor: usize) {
        atoms.iter().for_each(|atom| self.add(atom.clone(), floor));
        for level in (floor + 1..self.conditions.len()).rev() {
            self.implied_equations(level).into_iter().for_each(|atom| self.add(atom, floor));
        }
    }

    fn add(&mut self, atom: Atom, floor: usize) {
        let level = self.table.level_of(&atom.poly).unwrap_or(0).max(floor);
        let factors = self.table.factors(&atom.poly);
        let degree = |atom: &Atom| atom.poly.degree(self.table.order[level]);
        self.conditions[level].push(Condition { atom, factors });
        self.conditions[level]
            .sort_by_key(|Condition { atom, .. }| (!atom.is_equation(), degree(atom), atom.poly.len()));
    }

    /// Resultants of a level's equations. They refute most samples with a single reason.
    fn implied_equations(&mut self, level: usize) -> Vec<Atom> {
        let equations = |conditions: &[Condition]| -> Vec<Poly> {
            conditions.iter().filter(|it| it.atom.is_equation()).map(|it| it.atom.poly.clone()).collect()
        };
        let known: usize = self.conditions[..level].iter().map(|conditions| equations(conditions).len()).sum();
        let own = equations(&self.conditions[level]);
        let Some((pivot, others)) = own.split_first() else { return Vec::new() };
        let mut implied = Vec::new();
        for other in others.iter().take(level.saturating_sub(known)) {
            let resultant = pivot.eliminant(other, self.table.order[level]);
            if !resultant.is_zero() {
                let factors = self.table.factors(&resultant);
                implied.push(Atom::new(&Poly::product(factors.iter().map(|&id| self.table.poly(id))), Signs::ZERO));
            }
        }
        implied
    }

    /// A solution, with values for the pinned variables and those that occur.
    pub fn solution(&mut self) -> Option<Point> {
        self.decide(0, &self.base.clone(), Explain::Neither).0
    }

    /// The reasons why the level's conditions all hold at the sample, or why one fails.
    fn check(&self, line: &Line, sample: &Sample) -> Result<Reasons, Reasons> {
        let mut all = Reasons::default();
        for Condition { atom, factors } in &self.conditions[line.level] {
            let mut own = Reasons::default();
            let zero = factors.iter().find(|&&id| line.vanishes(&self.table, id, sample));
            own.require(zero.map_or(factors, std::slice::from_ref), Need::Sign);
            let holds = match zero {
                Some(_) => atom.allowed.has(0),
                None if atom.allowed == atom.allowed.scaled(-1) => atom.allowed.has(1),
                None => atom.allowed.has(sample.point.sign_given(&atom.poly, |_| false)),
            };
            if !holds {
                return Err(own);
            }
            all.merge(&own);
        }
        Ok(all)
    }

    /// Whether the solutions over a base form an open set. If there is one, there are then solutions
    /// with no coordinate at a root, so the costly isolated values need no look.
    fn is_open_from(&self, level: usize) -> bool {
        let mut pieces = self.table.order[level..].iter().flat_map(|&var| self.table.domain[var].intervals());
        self.conditions[level..].iter().flatten().all(|condition| !condition.atom.allowed.has(0))
            && pieces.all(|piece| piece.as_point().is_none())
    }

    /// A solution over `base`, which has values below `level`, and the reasons asked for.
    fn decide(&mut self, level: usize, base: &Point, explain: Explain) -> (Option<Point>, Reasons) {
        if level == self.conditions.len() {
            return (Some(base.clone()), Reasons::default());
        }
        let mut line = Line::new(&mut self.table, level, base);
        let is_open = self.is_open_from(level);
        while let Some(sample) = (!is_open || line.has_open_gap()).then(|| line.sample(&self.table)).flatten() {
            let above = if explain == Explain::Neither && sample.lone.is_none() { Explain::Failure } else { explain };
            let (solution, reasons) = self.decide_sample(&mut line, &sample, above);
            if solution.is_some() {
                if explain != Explain::Both {
                    return (solution, Reasons::default());
                }
                let cell = line.cell(&mut self.table, &sample, reasons, None);
                return (solution, line.project_cell(&mut self.table, &cell));
            }
            let cell = line.cell(&mut self.table, &sample, reasons, sample.lone);
            line.cover(cell);
        }
        (None, if explain == Explain::Neither { Reasons::default() } else { line.project(&mut self.table) })
    }

    fn decide_sample(&mut self, line: &mut Line, sample: &Sample, explain: Explain) -> (Option<Point>, Reasons) {
        match self.check(line, sample) {
            Err(reasons) => (None, reasons),
            Ok(own) => {
                let (solution, mut reasons) = self.decide(line.level + 1, &sample.point, explain);
                if solution.is_some() {
                    reasons.merge(&own);
                }
                (solution, reasons)
            }
        }
    }
}
