//! Covering all values of the free variables by cells that each have one answer.

use super::{Branch, Current, Judge, NodeId, WallFactors};
use crate::number::{Interval, Real};
use crate::real::covering::line::Line;
use crate::real::covering::table::{Id, Need, Reasons};
use crate::real::formula::{Formula, Walls};
use crate::real::point::Point;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::rc::Rc;

/// What is asked at each value of the free variables.
pub(crate) enum Topic {
    Truth,
    /// At how many values of these unknowns the formula holds.
    Count(Vec<usize>, Formula, Option<Walls>),
    /// Those values, each unknown in terms of the ones before it. They must range over the whole line.
    Solutions(Vec<usize>, Formula),
}

/// An answer to a topic.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Label {
    Holds,
    /// `None` is infinite.
    Count(Option<usize>),
    Solutions(Vec<Branch>),
}

#[derive(Clone, Default)]
pub(super) struct Question {
    pub family: NodeId,
    pub body: NodeId,
    /// Those of the unknowns, unless only the family's truth is asked.
    pub levels: Option<Vec<usize>>,
    pub lists_solutions: bool,
    pub walls: Option<Rc<WallFactors>>,
}

/// A cell. Neighbours may overlap where they say the same.
pub(in crate::real) struct Leaf {
    /// With values for as many free variables as decide the answer.
    pub sample: Point,
    /// `None` outside the family.
    pub label: Option<Label>,
    /// Whether each of the claims holds.
    pub claims: Vec<bool>,
    /// Its extent, if there is one free variable.
    pub interval: Interval,
}

/// What earlier surveys found over the sample with each stamp. Later ones take mostly the same samples.
#[derive(Default)]
pub(super) struct Memory {
    lines: FxHashMap<u64, (Line, Stamps)>,
    answers: FxHashMap<u64, (Option<Label>, Reasons)>,
}

/// Of each sample of a line, by its label and whether it moves.
type Stamps = BTreeMap<(Real, bool), u64>;

struct Survey<'a> {
    claims: &'a [NodeId],
    tracked: &'a [Id],
    leaves: Vec<Leaf>,
}

impl Judge {
    /// Cells on which the answer, the truth of each claim and the signs of the tracked polynomials
    /// do not change. `None` if the budget runs out.
    pub fn survey(&mut self, claims: &[NodeId], tracked: &[Id]) -> Option<Vec<Leaf>> {
        let mut survey = Survey { claims, tracked, leaves: Vec::new() };
        self.over(&mut survey, &Point::pinned(&self.table.domain), None);
        (!self.table.is_exhausted()).then_some(survey.leaves)
    }

    /// For a point with values up to `level`.
    fn over(&mut self, survey: &mut Survey, point: &Point, level: Option<usize>) -> Reasons {
        if let Some(reasons) = self.leaf(survey, point, level) {
            return reasons;
        }
        let (next, Current { stamp, moves }) = (level.map_or(0, |level| level + 1), self.at(level));
        let (mut line, mut stamps) = match self.memory.lines.remove(&stamp) {
            Some((line, stamps)) => (line.again(&mut self.table), stamps),
            None => (Line::new(&mut self.table, next, point), BTreeMap::new()),
        };
        while let Some(sample) = self.next_sample(&mut line, moves) {
            let current = &mut self.current[next];
            current.stamp = *stamps.entry((sample.value.clone(), current.moves)).or_insert(current.stamp);
            self.note_zeros(&line, &sample);
            let reasons = self.over(survey, &sample.point, Some(next));
            let cell = line.cell(&mut self.table, &sample, reasons, sample.lone);
            if let Some(leaf) = survey.leaves.last_mut().filter(|_| self.free_levels == 1) {
                leaf.interval = cell.interval.clone();
            }
            line.cover(cell);
        }
        let reasons = self.projected(&line, moves);
        self.memory.lines.insert(stamp, (line, stamps));
        reasons
    }

    /// Records a leaf, unless more variables need values for that.
    fn leaf(&mut self, survey: &mut Survey, point: &Point, level: Option<usize>) -> Option<Reasons> {
        let is_whole = level == self.free_levels.checked_sub(1);
        (is_whole || survey.tracked.is_empty()).then_some(())?;
        let claims: Vec<_> = survey.claims.iter().map(|&id| self.verdict(id, point, level)).collect::<Option<_>>()?;
        let stamp = self.at(level).stamp;
        if !self.memory.answers.contains_key(&stamp) {
            let answer = self.answer(point, level, is_whole)?;
            self.memory.answers.insert(stamp, answer);
        }
        let (label, mut reasons) = self.memory.answers[&stamp].clone();
        self.boundaries.extend(reasons.0.keys());
        claims.iter().for_each(|claim| reasons.merge(&claim.reasons));
        reasons.require(survey.tracked, Need::Sign);
        let claims = claims.iter().map(|claim| claim.holds).collect();
        survey.leaves.push(Leaf { sample: point.clone(), label, claims, interval: Interval::line() });
        Some(reasons)
    }

    fn answer(&mut self, point: &Point, level: Option<usize>, is_whole: bool) -> Option<(Option<Label>, Reasons)> {
        let Question { family, body, levels, lists_solutions, walls } = self.question.clone();
        let member = self.verdict(family, point, level)?;
        let Some(levels) = levels.filter(|_| member.holds) else {
            return Some((member.holds.then_some(Label::Holds), (*member.reasons).clone()));
        };
        let moves = self.at(level).moves;
        let (label, mut reasons) = match self.verdict(body, point, level) {
            Some(known) if lists_solutions && !known.holds => (Label::Solutions(Vec::new()), (*known.reasons).clone()),
            Some(known) if !known.holds || levels.is_empty() => {
                (Label::Count(Some(usize::from(known.holds))), (*known.reasons).clone())
            }
            _ if !is_whole => return None,
            _ if lists_solutions => {
                let (mut branches, reasons) = self.solutions(&levels, body, point, moves);
                super::solutions::put_in_order(&mut branches);
                (Label::Solutions(branches), reasons)
            }
            _ => {
                let (count, reasons) = self.count_between(walls.as_deref(), &levels, body, point, moves);
                (Label::Count(count), reasons)
            }
        };
        reasons.merge(&member.reasons);
        Some((Some(label), reasons))
    }
}
