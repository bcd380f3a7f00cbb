//! Membership functions.

use super::scene::{Axis, Layer, Point, Scene, Shape, Span, Vertical, finite_ends};
use super::trace;
use crate::error::Result;
use crate::number::{Interval, Real, RealSet};
use crate::solve::PlaneSet;
use crate::solve::fuzzy::{FuzzySet, Shape as Membership, shown_levels};

const LEVELS: Span = Span { lo: 0.0, hi: 1.08 };
/// Into how many steps the levels are cut where the sides are not traced.
const STEPS: i64 = 10;

pub(super) fn memberships(numbers: Vec<(String, &Membership)>, asked: Option<Span>) -> Result<Scene> {
    let cut = |number: &Membership, level: &Real| match number {
        Membership::Straight(number) => number.cut(level).map(RealSet::from),
        Membership::Curved(set) => set.cut(level),
    };
    let mut cuts = Vec::new();
    for (_, number) in &numbers {
        cuts.extend([cut(number, &Real::zero())?, cut(number, &Real::one())?]);
    }
    let pieces = || cuts.iter().flat_map(RealSet::intervals);
    let hull = pieces().cloned().collect::<RealSet>().hull().unwrap_or_else(Interval::line);
    let span = asked.map_or_else(|| Span::around(&hull, finite_ends(pieces())), Ok)?;
    let layer = |(label, number): (String, &Membership)| {
        let shapes = match number {
            Membership::Straight(number) => {
                vec![Shape::Curve(number.corners().iter().map(Real::to_f64).zip([0.0, 1.0, 1.0, 0.0]).collect())]
            }
            Membership::Curved(set) => curved(set, span)?,
        };
        Ok(Layer { label, shapes })
    };
    let levels = Vertical::Axis(Axis { label: "membership".into(), span: LEVELS }, 180);
    Ok(Scene {
        x: Axis { label: "value".into(), span },
        y: levels,
        layers: numbers.into_iter().map(layer).collect::<Result<_>>()?,
    })
}

/// The edge of the set under the function; or if that is costly, dots at the ends of some cuts.
fn curved(set: &FuzzySet, span: Span) -> Result<Vec<Shape>> {
    if let Some(graph) = set.graph()? {
        let edge = |shape| match shape {
            Shape::Edge(points) | Shape::OpenEdge(points) | Shape::Curve(points) => Some(Shape::Curve(points)),
            _ => None,
        };
        return Ok(trace::shapes(&PlaneSet::of_pieces(&graph), [span, LEVELS]).into_iter().filter_map(edge).collect());
    }
    let (mut shapes, mut sides, mut is_convex) = (Vec::new(), [Vec::<Point>::new(), Vec::new()], true);
    for level in shown_levels(STEPS) {
        let cut = set.cut(&level)?;
        is_convex &= cut.intervals().len() == 1;
        for (side, end) in cut.intervals().iter().flat_map(|piece| span.clamped(piece).into_iter().enumerate()) {
            sides[side].push((end, level.to_f64()));
            shapes.extend(span.contains(end).then(|| Shape::Dot((end, level.to_f64()))));
        }
    }
    let [rising, falling] = sides;
    shapes.extend(is_convex.then(|| Shape::Edge(rising.into_iter().chain(falling.into_iter().rev()).collect())));
    Ok(shapes)
}
