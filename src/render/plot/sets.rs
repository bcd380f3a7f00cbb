//! Sets on a line or in the plane, and fuzzy numbers, alone or several in one figure.

use super::lettering::{mathematical, typed};
use super::memberships::memberships;
use super::scene::{Axis, Layer, Scene, Shape, Span, Vertical, finite_ends};
use super::{Figure, Framing, chart, trace};
use crate::error::{Error, Result};
use crate::number::{Interval, Real, RealSet};
use crate::poly::System;
use crate::render::Present;
use crate::render::decimals::Rounding;
use crate::solve::fuzzy::{self, FuzzySystem};
use crate::solve::{PlaneSet, Region, SolutionSet, solve};

/// What one entry of the legend stands for.
pub(crate) enum Drawing {
    /// Without a name for the axis, a set is not called solutions.
    Line {
        axis: Option<String>,
        set: RealSet,
    },
    Plane {
        axes: [String; 2],
        set: Planar,
    },
    Membership(fuzzy::Shape),
}

pub(crate) enum Planar {
    Points(Vec<Vec<Real>>),
    Region(Region),
}

impl Drawing {
    pub fn set(set: RealSet) -> Self {
        Self::Line { axis: None, set }
    }

    pub fn line(axis: &str, set: &RealSet) -> Self {
        Self::Line { axis: Some(axis.to_owned()), set: set.clone() }
    }

    pub fn system(system: &System) -> Result<Self> {
        check_dimension(system.ring.unknowns())?;
        Self::solutions(&solve(system)?)
    }

    pub fn fuzzy_system(system: &FuzzySystem) -> Result<Self> {
        check_dimension(system.conditions.ring.unknowns())?;
        Self::solutions(&system.solve(None)?)
    }

    pub fn solutions(solutions: &SolutionSet) -> Result<Self> {
        let plane = |unknowns: &[String], set| {
            check_dimension(unknowns)?;
            Ok(Self::Plane { axes: [0, 1].map(|axis| unknowns[axis].clone()), set })
        };
        match solutions {
            SolutionSet::Set { unknown, set } => Ok(Self::line(unknown, set)),
            SolutionSet::Points { unknowns, points } if unknowns.len() == 1 => {
                Ok(Self::line(&unknowns[0], &values(points, 0)))
            }
            SolutionSet::Points { unknowns, points } => plane(unknowns, Planar::Points(points.clone())),
            SolutionSet::Region(region) => plane(region.hull().unknowns(), Planar::Region(region.clone())),
        }
    }

    /// The figure that it needs, in words. Drawings share one if these agree.
    pub fn setting(&self) -> String {
        match self {
            Self::Line { .. } => "a number line".into(),
            Self::Plane { axes: [x, y], .. } => format!("the plane of {x} and {y}"),
            Self::Membership(_) => "membership levels".into(),
        }
    }
}

fn check_dimension(unknowns: &[String]) -> Result<()> {
    match unknowns {
        [_] | [_, _] => Ok(()),
        [] => Err(Error::invalid("there is no unknown to plot", "declare one or two with vars, or plot(igs(S))")),
        [first, ..] => Err(Error::invalid(
            format!("a plot has one or two dimensions, and this set has {}: {}", unknowns.len(), unknowns.join(", ")),
            format!("plot(project(S, {first})) shows one unknown; to see two, declare the others with param"),
        )),
    }
}

/// Drawings of one setting, each as it was typed if that is short.
pub(crate) fn sets(drawings: &[(Option<String>, Drawing)], framing: &Framing) -> Result<Figure> {
    let (mut lines, mut planes, mut numbers, mut line_axes) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for (place, (name, drawing)) in (1..).zip(drawings) {
        let label = |kind: &str| match name {
            Some(name) if drawings.len() > 1 => typed(name),
            None if drawings.len() > 1 => format!("{kind} {place}"),
            _ => kind.to_owned(),
        };
        match drawing {
            Drawing::Line { axis, set } => {
                line_axes.extend(axis.as_deref());
                lines.push((label(if axis.is_some() { "solutions" } else { "set" }), set.clone()));
            }
            Drawing::Plane { set, .. } => planes.push((label("solutions"), set)),
            Drawing::Membership(number) => {
                let own = || if let fuzzy::Shape::Straight(it) = number { it.brief() } else { label("fuzzy set") };
                numbers.push((name.as_deref().map_or_else(own, typed), number));
            }
        }
    }
    line_axes.dedup();
    let (description, scene) = match (&drawings[0].1, &line_axes[..]) {
        (Drawing::Line { .. }, [axis]) => (format!("the real solutions in {axis}"), on_lines(axis, &lines, framing)?),
        (Drawing::Line { .. }, _) if lines.len() == 1 => {
            ("a set of real numbers".into(), on_lines("", &lines, framing)?)
        }
        (Drawing::Line { .. }, _) => ("sets of real numbers".into(), on_lines("", &lines, framing)?),
        (Drawing::Plane { axes: [x, y], .. }, _) => {
            (format!("the real solutions in {x} and {y}"), of_planar([x, y], planes, framing)?)
        }
        (Drawing::Membership(_), _) if numbers.len() == 1 => {
            ("a membership function".into(), memberships(numbers, framing.spans[0])?)
        }
        (Drawing::Membership(_), _) => ("membership functions".into(), memberships(numbers, framing.spans[0])?),
    };
    Figure::new(description, scene, framing)
}

/// Labelled sets, each on a line of its own above one axis.
pub(super) fn on_lines(axis: &str, sets: &[(String, RealSet)], framing: &Framing) -> Result<Scene> {
    let pieces = || sets.iter().flat_map(|(_, set)| set.intervals());
    let hull = pieces().cloned().collect::<RealSet>().hull().unwrap_or_else(Interval::line);
    let span = framing.spans[0].map_or_else(|| Span::around(&hull, finite_ends(pieces())), Ok)?;
    let layer = |(lane, (label, set)): (i32, &(String, RealSet))| Layer {
        label: label.clone(),
        shapes: on_line(set, span, -f64::from(lane)),
    };
    Ok(Scene {
        x: Axis { label: if axis.is_empty() { "value".into() } else { mathematical(axis) }, span },
        y: Vertical::Lanes,
        layers: (1..).zip(sets).map(layer).collect(),
    })
}

fn on_line(set: &RealSet, span: Span, y: f64) -> Vec<Shape> {
    let (mut shapes, mut free_from) = (Vec::new(), f64::NEG_INFINITY);
    for piece in set.intervals() {
        let ([lo, hi], is_point) = (span.clamped(piece), piece.as_point().is_some());
        if lo == hi && !span.contains(lo) {
            continue;
        }
        shapes.extend((!is_point).then(|| Shape::Curve(vec![(lo, y), (hi, y)])));
        let ends = [
            (lo, piece.lo_value(), piece.lo_closed(), Rounding::Down),
            (hi, piece.hi_value(), piece.hi_closed(), Rounding::Up),
        ];
        for (x, end, closed, outward) in ends {
            let Some(end) = end.filter(|_| span.contains(x)) else {
                shapes.push(Shape::Arrow((x, y), if outward == Rounding::Up { 1 } else { -1 }));
                continue;
            };
            shapes.push(if closed { Shape::Dot((x, y)) } else { Shape::Hole((x, y)) });
            let caption = span.caption(end, if is_point { Rounding::Nearest } else { outward });
            let reach = 0.009 * span.width() * caption.chars().count() as f64;
            if x - reach > free_from {
                free_from = x + reach;
                shapes.push(Shape::Caption((x, y), caption));
            }
        }
    }
    shapes
}

pub(super) fn in_plane(names: [&str; 2], spans: [Span; 2], layers: Vec<Layer>) -> Scene {
    let [x, y] = [0, 1].map(|k| Axis { label: mathematical(names[k]), span: spans[k] });
    Scene { x, y: Vertical::Axis(y, chart::SIDE), layers }
}

fn values(points: &[Vec<Real>], axis: usize) -> RealSet {
    points.iter().map(|point| Interval::point(point[axis].clone())).collect()
}

/// A set in the plane, ready to be drawn in any window.
enum Traceable<'a> {
    Points(&'a [Vec<Real>]),
    Region { set: PlaneSet, hull: &'a [Interval] },
}

impl<'a> Traceable<'a> {
    fn new(planar: &'a Planar) -> Result<Self> {
        Ok(match planar {
            Planar::Points(points) => Self::Points(points),
            Planar::Region(region) => {
                let hull = region.hull().ranges().expect("a region is not empty");
                Self::Region { set: PlaneSet::new(region.pieces())?, hull }
            }
        })
    }

    fn window(&self) -> Result<[Span; 2]> {
        match self {
            Self::Points(points) => {
                let span = |axis| Span::around(&values(points, axis).hull().unwrap_or_else(Interval::line), []);
                Ok([span(0)?, span(1)?])
            }
            Self::Region { set, hull } => trace::window(set, [&hull[0], &hull[1]]),
        }
    }

    fn shapes(&self, [x, y]: [Span; 2], with_hull: bool) -> Vec<Shape> {
        let (set, hull) = match self {
            Self::Points(points) => {
                return points.iter().map(|point| Shape::Dot((point[0].to_f64(), point[1].to_f64()))).collect();
            }
            Self::Region { set, hull } => (set, hull),
        };
        let mut shapes = trace::shapes(set, [x, y]);
        let ([left, right], [bottom, top]) = (x.clamped(&hull[0]), y.clamped(&hull[1]));
        let upright = [left, right].into_iter().filter(|&at| x.contains(at)).map(|at| vec![(at, bottom), (at, top)]);
        let level = [bottom, top].into_iter().filter(|&at| y.contains(at)).map(|at| vec![(left, at), (right, at)]);
        shapes.extend(upright.chain(level).filter(|_| with_hull).map(Shape::Hull));
        shapes
    }
}

fn of_planar(names: [&str; 2], sets: Vec<(String, &Planar)>, framing: &Framing) -> Result<Scene> {
    let traceables = sets.iter().map(|(_, set)| Traceable::new(set)).collect::<Result<Vec<_>>>()?;
    let windows = traceables.iter().map(Traceable::window).collect::<Result<Vec<_>>>()?;
    let spans =
        framing.plane([0, 1].map(|axis| windows.iter().fold(windows[0][axis], |all, window| all.joined(window[axis]))));
    // Several hulls could not be told apart.
    let with_hull = sets.len() == 1;
    let layer = |((label, _), set): ((String, _), Traceable)| Layer { label, shapes: set.shapes(spans, with_hull) };
    Ok(in_plane(names, spans, sets.into_iter().zip(traceables).map(layer).collect()))
}
