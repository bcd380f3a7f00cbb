//! The solutions over a sample, written with the roots that bound them.
//!
//! Over the sample's cell those roots are continuous and keep their order, so the same formulas hold on all of it.

use super::{Judge, NodeId, Verdict};
use crate::number::Real;
use crate::poly::Poly;
use crate::real::covering::line::Line;
use crate::real::covering::table::Reasons;
use crate::real::point::{Point, without_content};
use crate::real::surd::Surd;
use serde::{Deserialize, Serialize};
use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::rc::Rc;

/// A value of an unknown, in terms of the variables before it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum End {
    Number(Real),
    Surd(Surd),
    /// Of a polynomial in the unknown, the real root that has `index` distinct ones below it.
    Root {
        poly: Poly,
        index: usize,
    },
}

impl End {
    pub fn polys(&self) -> Vec<&Poly> {
        match self {
            Self::Number(_) => Vec::new(),
            Self::Surd(surd) => surd.polys().into(),
            Self::Root { poly, .. } => vec![poly],
        }
    }
}

/// The values of one unknown in a branch.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[expect(clippy::large_enum_variant, reason = "an answer has few")]
pub(crate) enum Stretch {
    Point(End),
    Between(Bound<End>, Bound<End>),
}

/// A stretch for each unknown, in the order in which they are found.
pub(crate) type Branch = Vec<Stretch>;

impl Stretch {
    pub const LINE: Self = Self::Between(Unbounded, Unbounded);

    pub fn as_point(&self) -> Option<&End> {
        match self {
            Self::Point(end) => Some(end),
            Self::Between(..) => None,
        }
    }

    pub fn ends(&self) -> Vec<&End> {
        match self {
            Self::Point(end) => vec![end],
            Self::Between(lo, hi) => [lo, hi]
                .into_iter()
                .filter_map(|bound| if let Included(end) | Excluded(end) = bound { Some(end) } else { None })
                .collect(),
        }
    }

    pub fn mapped(&self, mut map: impl FnMut(&End) -> End) -> Self {
        match self {
            Self::Point(end) => Self::Point(map(end)),
            Self::Between(lo, hi) => Self::Between(lo.as_ref().map(&mut map), hi.as_ref().map(&mut map)),
        }
    }
}

/// Finitely many solutions get an order that does not depend on their values, so that like cases look alike.
pub(super) fn put_in_order(branches: &mut [Branch]) {
    if branches.iter().flatten().all(|stretch| stretch.as_point().is_some()) {
        branches.sort_by(|a, b| a.iter().map(Stretch::as_point).cmp(b.iter().map(Stretch::as_point)));
    }
}

impl Judge {
    pub(super) fn solutions(
        &mut self,
        levels: &[usize],
        body: NodeId,
        point: &Point,
        moves: bool,
    ) -> (Vec<Branch>, Reasons) {
        let (&level, above) = levels.split_first().expect("there is an unknown");
        let (mut line, mut over_cells) = (Line::new(&mut self.table, level, point), Vec::new());
        while let Some(sample) = self.next_sample(&mut line, moves) {
            let (branches, reasons) = match self.verdict(body, &sample.point, Some(level)) {
                Some(Verdict { holds, reasons }) => {
                    (Vec::from_iter(holds.then(|| vec![Stretch::LINE; above.len()])), Rc::unwrap_or_clone(reasons))
                }
                None => self.solutions(above, body, &sample.point, self.current[level].moves),
            };
            let cell = line.cell(&mut self.table, &sample, reasons, sample.lone);
            line.cover(cell);
            over_cells.push(branches);
        }
        if self.table.is_exhausted() {
            return Default::default();
        }
        let mut branches = Vec::new();
        for run in line.chain().chunk_by(|&a, &b| over_cells[a] == over_cells[b]) {
            let (first, last) = (run[0], run[run.len() - 1]);
            if over_cells[first].is_empty() {
                continue;
            }
            let [lo, hi] = [(first, 0), (last, 1)].map(|(cell, side)| {
                line.end_of(&self.table, cell, side)
                    .map(|(id, index, count)| end(point, self.table.poly(id), self.table.order[level], index, count))
            });
            let stretch = match (lo, hi) {
                (Included(only), Included(_)) if first == last => Stretch::Point(only),
                (lo, hi) => Stretch::Between(lo, hi),
            };
            branches.extend(over_cells[first].iter().map(|above| [std::slice::from_ref(&stretch), above].concat()));
        }
        (branches, self.projected(&line, moves))
    }
}

/// The root with this index among the `count` that the polynomial has over the point.
fn end(point: &Point, poly: &Poly, var: usize, index: usize, count: usize) -> End {
    let poly = without_content(&point.trimmed(poly, var), var);
    if let Some(univariate) = poly.to_upoly(var) {
        return End::Number(Real::roots_of(&univariate).swap_remove(index));
    }
    End::Surd(match &poly.coefficients(var)[..] {
        [constant, slope] => Surd::quotient(-constant, slope.clone()),
        [_, slope, leading] if count == 1 => Surd::quotient(-slope, leading * Poly::from(2)),
        [constant, slope, leading] => {
            let (factor, radicand) = Surd::square_and_rest(&(slope * slope - Poly::from(4) * leading * constant));
            let side = if index == 0 { -1 } else { 1 } * point.sign(leading) * point.sign(&factor);
            Surd::new(-slope, factor * Poly::from(i64::from(side)), radicand, leading * Poly::from(2))
        }
        _ => return End::Root { poly, index },
    })
}
