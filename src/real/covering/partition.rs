//! Covering the first levels whole, by cells over which there always is a solution or never.

use super::line::Line;
use super::table::{Id, Need, Reasons};
use super::{Covering, Explain};
use crate::number::{Interval, RealSet};
use crate::real::point::Point;

pub(in crate::real) struct Plan<'a> {
    /// How many levels are covered whole.
    pub levels: usize,
    /// From this level on, a line is left once it is seen to hold infinitely many solutions.
    pub finite_from: usize,
    /// Polynomials that must keep their sign on each cell of the last level.
    pub tracked: &'a [Id],
    /// Whether to look over the isolated values of level 0 too.
    pub first_lone_values: bool,
}

impl Plan<'_> {
    pub fn whole(levels: usize) -> Self {
        Self { levels, finite_from: levels, tracked: &[], first_lone_values: true }
    }
}

/// A cell of some level. Neighbours may overlap where they say the same.
pub(in crate::real) struct Node {
    pub sample: Point,
    pub interval: Interval,
    pub content: Content,
    /// The number of solvable points of the covered levels that lie over the sample; `None` is infinite.
    pub size: Option<usize>,
}

pub(in crate::real) enum Content {
    /// An atom of this level fails.
    Excluded,
    /// At the last level: whether a solution lies over the cell.
    Decided(bool),
    Split(Vec<Node>),
}

impl Node {
    /// The number of solvable points in a line's cells; `None` is infinite.
    pub fn total(nodes: &[Self]) -> Option<usize> {
        nodes.iter().map(|node| node.size.filter(|&size| size == 0 || node.interval.as_point().is_some())).sum()
    }

    /// Calls `visit` on the nodes that lie `depth` levels above these.
    pub fn visit<'a>(nodes: &'a [Self], depth: usize, visit: &mut impl FnMut(&'a Self)) {
        for node in nodes {
            match &node.content {
                _ if depth == 0 => visit(node),
                Content::Split(above) => Self::visit(above, depth - 1, visit),
                Content::Excluded | Content::Decided(_) => {}
            }
        }
    }
}

impl Covering {
    /// The cells of level 0, with those above them. The plan must cover a level.
    pub fn partition(&mut self, plan: &Plan) -> Vec<Node> {
        self.cover_whole(0, &self.base.clone(), false, plan).0
    }

    fn cover_whole(&mut self, level: usize, base: &Point, moves: bool, plan: &Plan) -> (Vec<Node>, Reasons) {
        let (mut line, mut nodes) = (Line::new(&mut self.table, level, base), Vec::new());
        while let Some(sample) = line.sample(&self.table) {
            if level == 0 && sample.lone.is_some() && !plan.first_lone_values {
                break;
            }
            let sample_moves = moves || sample.lone.is_none();
            let (content, size, reasons) = match self.check(&line, &sample) {
                Err(reasons) => (Content::Excluded, Some(0), reasons),
                Ok(mut reasons) if level + 1 == plan.levels => {
                    let explain = if sample_moves { Explain::Both } else { Explain::Neither };
                    let (solution, more) = self.decide(level + 1, &sample.point, explain);
                    reasons.merge(&more);
                    reasons.require(plan.tracked, Need::Sign);
                    (Content::Decided(solution.is_some()), Some(usize::from(solution.is_some())), reasons)
                }
                Ok(mut reasons) => {
                    let (above, more) = self.cover_whole(level + 1, &sample.point, sample_moves, plan);
                    reasons.merge(&more);
                    let size = Node::total(&above);
                    (Content::Split(above), size, reasons)
                }
            };
            let cell = line.cell(&mut self.table, &sample, reasons, sample.lone);
            let node = [Node { sample: sample.point, interval: cell.interval.clone(), content, size }];
            if level >= plan.finite_from && Node::total(&node).is_none() {
                return (
                    node.into(),
                    if moves { line.project_cell(&mut self.table, &cell) } else { Reasons::default() },
                );
            }
            nodes.extend(node);
            line.cover(cell);
        }
        (nodes, if moves { line.project(&mut self.table) } else { Reasons::default() })
    }
}

/// The search for the values that the variable of level 0 takes in solutions.
pub(in crate::real) struct Sweep {
    covering: Covering,
    line: Line,
}

impl Sweep {
    pub fn new(mut covering: Covering) -> Self {
        let line = Line::new(&mut covering.table, 0, &covering.base);
        Self { covering, line }
    }

    /// More such values outside `known`; `None` if there are none. Unless `lone_values` is set,
    /// isolated candidates are left for later, since they are costly and may yet become known.
    pub fn next(&mut self, known: &RealSet, lone_values: bool) -> Option<Interval> {
        self.line.skip(known);
        while lone_values || self.line.has_open_gap() {
            let is_lone = !self.line.has_open_gap();
            let sample = self.line.sample(&self.covering.table)?;
            let explain = if is_lone { Explain::Neither } else { Explain::Both };
            let (solution, reasons) = self.covering.decide_sample(&mut self.line, &sample, explain);
            let interval = match is_lone {
                true => Interval::point(sample.value),
                false => self.line.cell(&mut self.covering.table, &sample, reasons, None).interval,
            };
            self.line.skip(&interval.clone().into());
            if solution.is_some() {
                return Some(interval);
            }
        }
        None
    }
}
