//! The outline of a set in the plane, from exact vertical slices.
//!
//! What is an area, a curve or a point, and which boundaries belong to the set, is read off the
//! slices. No grid is involved, so nothing is too thin to be seen.

use super::scene::{Point, Shape, Span, finite_ends};
use crate::error::Result;
use crate::flint::Rat;
use crate::number::{Interval, Real, RealSet};
use crate::parallel;
use crate::solve::PlaneSet;

// Fractions of the figure's width or height.
const INSET: f64 = 1e-9;
const FLAT_ENOUGH: f64 = 3e-4;
const SAME_PLACE: f64 = 2e-3;
const COARSEST_STEP: f64 = 1.0 / 24.0;
const FINEST_STEP: f64 = 1e-6;

/// The visible ends of each interval of a slice.
#[derive(Clone)]
struct Column {
    x: f64,
    ends: Vec<[f64; 2]>,
}

/// The set between two critical values.
struct Strip {
    /// The intervals of one slice, which stand for those of all.
    kinds: Vec<Interval>,
    columns: Vec<Column>,
}

/// The part of the plane worth showing, for a set with this hull.
pub(super) fn window(set: &PlaneSet, [x_hull, y_hull]: [&Interval; 2]) -> Result<[Span; 2]> {
    let mut landmarks: Vec<Real> = Vec::new();
    if [x_hull, y_hull].iter().any(|hull| hull.lo_value().and(hull.hi_value()).is_none()) {
        landmarks = set.critical_values();
        let ends: Vec<Option<Real>> =
            [None].into_iter().chain(landmarks.iter().cloned().map(Some)).chain([None]).collect();
        let between =
            |pair: &[Option<Real>]| Some(set.slice(&Interval::open(pair[0].clone(), pair[1].clone())?.sample()));
        let strips: Vec<_> = ends.windows(2).map(|pair| between(pair).as_ref().map(pattern)).collect();
        // A value at which nothing begins or ends may be an artefact of the projection, far away.
        let changes =
            |(k, x): &(usize, &Real)| strips[*k] != strips[k + 1] || strips[*k] != Some(pattern(&set.slice(x)));
        let reach = landmarks.iter().enumerate().filter(changes).map(|(_, x)| x.to_f64().abs()).reduce(f64::max);
        landmarks.retain(|x| reach.is_none_or(|reach| x.to_f64().abs() <= 5.0 * reach.max(1.0)));
    }
    let x = Span::around(x_hull, landmarks.iter().map(Real::to_f64))?;
    if landmarks.len() < 2 {
        landmarks.extend([0.15, 0.85].map(|part| exact(x.lo + part * x.width())));
    }
    let slices: Vec<RealSet> = landmarks.iter().map(|x| set.slice(x)).collect();
    Ok([x, Span::around(y_hull, finite_ends(slices.iter().flat_map(RealSet::intervals)))?])
}

fn pattern(slice: &RealSet) -> Vec<[bool; 5]> {
    let kind = |piece: &Interval| {
        let bounded = [piece.lo_value(), piece.hi_value()].map(|end| end.is_some());
        [bounded[0], bounded[1], piece.lo_closed(), piece.hi_closed(), piece.as_point().is_some()]
    };
    slice.intervals().iter().map(kind).collect()
}

fn exact(value: f64) -> Real {
    Rat::from_f64(value).expect("a window is finite").into()
}

pub(super) fn shapes(set: &PlaneSet, [x, y]: [Span; 2]) -> Vec<Shape> {
    let tracer = Tracer { set, x, y };
    let critical: Vec<Real> = set.critical_values().into_iter().filter(|value| x.contains(value.to_f64())).collect();
    let stops = [vec![exact(x.lo)], critical.clone(), vec![exact(x.hi)]].concat();
    let strips: Vec<Strip> =
        parallel::map(&Vec::from_iter(stops.windows(2)), true, |pair| tracer.strip(&pair[0], &pair[1]));
    let seam = |(value, beside): &(&Real, &[Strip])| tracer.seam(value, &beside[0], &beside[1]);
    let seams: Vec<Vec<Shape>> = parallel::map(&Vec::from_iter(critical.iter().zip(strips.windows(2))), true, seam);
    joined(strips.iter().flat_map(|strip| tracer.bands(strip)).chain(seams.concat()), [x, y])
}

/// Dashes run on evenly where one open edge continues another.
fn joined(shapes: impl Iterator<Item = Shape>, [x, y]: [Span; 2]) -> Vec<Shape> {
    let meets =
        |a: &Point, b: &Point| (a.0 - b.0).abs() < SAME_PLACE * x.width() && (a.1 - b.1).abs() < SAME_PLACE * y.width();
    let (mut edges, mut others): (Vec<Vec<Point>>, _) = (Vec::new(), Vec::new());
    for shape in shapes {
        let Shape::OpenEdge(points) = shape else {
            others.push(shape);
            continue;
        };
        match edges.iter_mut().find(|edge| meets(&edge[edge.len() - 1], &points[0])) {
            Some(edge) => edge.extend(points),
            None => edges.push(points),
        }
    }
    others.into_iter().chain(edges.into_iter().map(Shape::OpenEdge)).collect()
}

struct Tracer<'a> {
    set: &'a PlaneSet,
    x: Span,
    y: Span,
}

impl Tracer<'_> {
    fn column(&self, x: f64, slice: &RealSet) -> Column {
        Column { x, ends: slice.intervals().iter().map(|interval| self.y.clamped(interval)).collect() }
    }

    fn column_at(&self, x: f64) -> Column {
        self.column(x, &self.set.slice(&exact(x)))
    }

    fn strip(&self, from: &Real, to: &Real) -> Strip {
        let middle =
            self.set.slice(&Interval::open(Some(from.clone()), Some(to.clone())).expect("they ascend").sample());
        let inset = (INSET * self.x.width()).max(8.0 * f64::EPSILON * self.x.lo.abs().max(self.x.hi.abs()));
        let (left, right) = (from.to_f64() + inset, to.to_f64() - inset);
        let mut columns = Vec::new();
        if left >= right || middle.is_empty() {
            columns.extend([from, to].map(|end| self.column(end.to_f64(), &middle)));
        } else {
            let steps = ((right - left) / (COARSEST_STEP * self.x.width())).ceil().max(2.0) as u32;
            columns.push(self.column_at(left));
            for step in 1..=steps {
                self.extend(&mut columns, self.column_at(left + (right - left) * f64::from(step) / f64::from(steps)));
            }
        }
        Strip { kinds: middle.intervals().to_vec(), columns }
    }

    /// Adds `next`, after as many columns as the bends on the way need.
    fn extend(&self, columns: &mut Vec<Column>, next: Column) {
        let last = &columns[columns.len() - 1];
        let width = (next.x - last.x) / self.x.width();
        if width > FINEST_STEP {
            let middle = self.column_at(f64::midpoint(last.x, next.x));
            let triples = last.ends.iter().flatten().zip(middle.ends.iter().flatten()).zip(next.ends.iter().flatten());
            let strays = |((a, between), b): ((&f64, &f64), &f64)| {
                let (rise, off) = ((b - a) / self.y.width(), (between - f64::midpoint(*a, *b)) / self.y.width());
                let leaves_window = self.y.contains(*a) != self.y.contains(*b) && width > SAME_PLACE;
                leaves_window || off.abs() * width > FLAT_ENOUGH * (width * width + rise * rise).sqrt()
            };
            if triples.into_iter().any(strays) {
                self.extend(columns, middle);
                return self.extend(columns, next);
            }
        }
        columns.push(next);
    }

    fn bands(&self, strip: &Strip) -> Vec<Shape> {
        let mut shapes = Vec::new();
        for (band, kind) in strip.kinds.iter().enumerate() {
            let side = |end: usize| -> Vec<Point> {
                strip.columns.iter().filter_map(|column| Some((column.x, column.ends.get(band)?[end]))).collect()
            };
            let (lower, upper) = (side(0), side(1));
            if kind.as_point().is_some() {
                shapes.extend(self.visible(&lower).map(Shape::Curve));
                continue;
            }
            for (points, closed) in [(&lower, kind.lo_closed()), (&upper, kind.hi_closed())] {
                shapes.extend(self.visible(points).map(if closed { Shape::Edge } else { Shape::OpenEdge }));
            }
            shapes.push(Shape::Area(lower.into_iter().chain(upper.into_iter().rev()).collect()));
        }
        shapes
    }

    /// The runs of a line that do not lie along the top or the bottom of the window.
    fn visible(&self, points: &[Point]) -> impl Iterator<Item = Vec<Point>> {
        let runs = points.chunk_by(|a, b| self.y.contains(a.1) || a.1 != b.1);
        runs.filter(|run| run.len() > 1).map(<[_]>::to_vec)
    }

    /// What happens on the vertical line at a critical value, given the strips on both sides.
    fn seam(&self, value: &Real, left: &Strip, right: &Strip) -> Vec<Shape> {
        let slice = self.set.slice(value);
        let Column { x, ends: own } = self.column(value.to_f64(), &slice);
        let beside = [(left, &left.columns[left.columns.len() - 1].ends), (right, &right.columns[0].ends)];
        let near = SAME_PLACE * self.y.width();
        let covers =
            |ends: &[[f64; 2]], y: f64, slack: f64| ends.iter().any(|[lo, hi]| lo - slack <= y && y <= hi + slack);

        let mut heights: Vec<f64> = [&own, beside[0].1, beside[1].1].into_iter().flatten().flatten().copied().collect();
        heights.sort_by(f64::total_cmp);
        let mut shapes = Vec::new();
        for pair in heights.windows(2).filter(|pair| pair[1] - pair[0] > near) {
            let middle = f64::midpoint(pair[0], pair[1]);
            let areas = beside.iter().filter(|(_, ends)| covers(ends, middle, 0.0)).count();
            let segment = vec![(x, pair[0]), (x, pair[1])];
            match (covers(&own, middle, 0.0), areas) {
                (true, 0) => shapes.push(Shape::Curve(segment)),
                (true, 1) => shapes.push(Shape::Edge(segment)),
                (false, 1..) => shapes.push(Shape::OpenEdge(segment)),
                _ => {}
            }
        }

        // The heights at which curves and edges arrive from the sides, and whether each is a curve.
        let bands = beside.iter().flat_map(|(strip, ends)| strip.kinds.iter().zip(*ends));
        let arrival = |(kind, &[lo, hi]): (&Interval, &[f64; 2])| match kind.as_point() {
            Some(_) => vec![(lo, true)],
            None => vec![(lo, false), (hi, false)],
        };
        let arrivals: Vec<(f64, bool)> = bands.flat_map(arrival).collect();
        let mut marks = Vec::new();
        for (piece, &[lo, hi]) in slice.intervals().iter().zip(&own) {
            for (y, closed) in [(lo, piece.lo_closed()), (hi, piece.hi_closed())] {
                let here: Vec<_> = arrivals.iter().filter(|(height, _)| (height - y).abs() <= near).collect();
                let ends_a_curve = matches!(here[..], [(_, true)]) && piece.as_point().is_some();
                let is_puncture = own.iter().flatten().filter(|end| **end == y).count() > 1 && !closed;
                if here.is_empty() || ends_a_curve || (is_puncture && here.iter().all(|(_, is_curve)| *is_curve)) {
                    marks.push((y, closed));
                }
            }
        }
        let missed = arrivals.iter().filter(|(y, is_curve)| *is_curve && !covers(&own, *y, near));
        marks.extend(missed.map(|(y, _)| (*y, false)));
        marks.dedup();
        let mark = |(y, closed)| if closed { Shape::Dot((x, y)) } else { Shape::Hole((x, y)) };
        shapes.extend(marks.into_iter().filter(|(y, _)| self.y.contains(*y)).map(mark));
        shapes
    }
}
