//! Figures of solution sets, of the rows of a Gröbner system, and of fuzzy numbers.
//!
//! The sets are exact; only their coordinates on the page are rounded.

mod canvas;
mod chart;
mod lettering;
mod rows;
mod scene;
mod trace;

#[cfg(test)]
mod tests;

use super::layout::escape_html;
use crate::error::{Error, Result};
use crate::number::{Fuzzy, Interval, Real, RealSet};
use crate::poly::System;
use crate::solve::fuzzy::FuzzySystem;
use crate::solve::{PlaneSet, Region, SolutionSet, solve};
use base64::prelude::{BASE64_STANDARD, Engine};
use lettering::mathematical;
pub(crate) use rows::rows;
use scene::{Axis, Layer, Scene, Shape, Span, Vertical, finite_ends};
use serde::{Deserialize, Serialize};

/// Where the page's `<style>` survives, a dark theme swaps light for dark and keeps the hues.
/// Elsewhere the figure keeps its white ground.
const DARK_STYLE: &str = "<style>body[data-jp-theme-light=false] .igs-plot,.vscode-dark .igs-plot\
                          {filter:invert(.933) hue-rotate(180deg)}</style>";

/// A finished picture.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Figure {
    description: String,
    svg: String,
    /// In Base64.
    png: String,
}

impl Figure {
    fn new(description: String, scene: &Scene) -> Self {
        let canvas = chart::draw(scene);
        Self { description, svg: canvas.svg(), png: BASE64_STANDARD.encode(canvas.png()) }
    }

    pub fn text(&self) -> String {
        format!("Plot of {}", self.description)
    }

    pub fn svg(&self) -> String {
        self.svg.clone()
    }

    pub fn png(&self) -> Vec<u8> {
        BASE64_STANDARD.decode(&self.png).unwrap_or_default()
    }

    /// An image, since JupyterLab strips inline SVG from a notebook that is not trusted.
    pub fn html(&self) -> String {
        let (words, data) = (escape_html(&self.text()), BASE64_STANDARD.encode(&self.svg));
        format!(r#"{DARK_STYLE}<img class="igs-plot" alt="{words}" src="data:image/svg+xml;base64,{data}">"#)
    }
}

/// A set of numbers, on an axis of this name, if it has one.
pub(crate) fn set(set: &RealSet, axis: &str) -> Result<Figure> {
    Ok(Figure::new("a set of real numbers".into(), &on_lines(axis, &[("set".into(), set.clone())])?))
}

pub(crate) fn system(system: &System) -> Result<Figure> {
    check_dimension(system.ring.unknowns())?;
    solution(&solve(system)?)
}

pub(crate) fn fuzzy_system(system: &FuzzySystem) -> Result<Figure> {
    check_dimension(system.conditions.ring.unknowns())?;
    solution(&system.solve(None)?)
}

pub(crate) fn solution(solutions: &SolutionSet) -> Result<Figure> {
    let unknowns = match solutions {
        SolutionSet::Set { unknown, .. } => std::slice::from_ref(unknown),
        SolutionSet::Points { unknowns, .. } => unknowns,
        SolutionSet::Region(region) => region.hull().unknowns(),
    };
    check_dimension(unknowns)?;
    let scene = match solutions {
        SolutionSet::Set { unknown, set } => on_lines(unknown, &[("solutions".into(), set.clone())])?,
        SolutionSet::Points { points, .. } => of_points(unknowns, points)?,
        SolutionSet::Region(region) => of_region(region)?,
    };
    Ok(Figure::new(format!("the real solutions in {}", unknowns.join(" and ")), &scene))
}

/// The membership functions of fuzzy numbers, each with its name in the legend.
pub(crate) fn memberships(numbers: &[(String, Fuzzy)]) -> Result<Figure> {
    let supports = numbers.iter().map(|(_, fuzzy)| fuzzy.cut(&Real::zero())).collect::<Result<RealSet>>()?;
    let span = Span::around(&supports.hull().unwrap_or_else(Interval::line), [])?;
    let layer = |(label, fuzzy): &(String, Fuzzy)| {
        let corners = fuzzy.corners().iter().map(Real::to_f64).zip([0.0, 1.0, 1.0, 0.0]);
        let is_name = label.chars().all(|c| c.is_alphanumeric() || c == '_');
        Layer {
            label: if is_name { mathematical(label) } else { label.clone() },
            shapes: vec![Shape::Curve(corners.collect())],
        }
    };
    let levels = Axis { label: "membership".into(), span: Span { lo: 0.0, hi: 1.08 } };
    let x = Axis { label: "value".into(), span };
    let description = if numbers.len() == 1 { "a membership function" } else { "membership functions" };
    Ok(Figure::new(
        description.into(),
        &Scene { x, y: Vertical::Axis(levels, 180), layers: numbers.iter().map(layer).collect() },
    ))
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

/// Labelled sets, each on a line of its own above one axis.
fn on_lines(axis: &str, sets: &[(String, RealSet)]) -> Result<Scene> {
    let pieces = || sets.iter().flat_map(|(_, set)| set.intervals());
    let hull = pieces().cloned().collect::<RealSet>().hull().unwrap_or_else(Interval::line);
    let span = Span::around(&hull, finite_ends(pieces()))?;
    let layer = |(lane, (label, set)): (i32, &(String, RealSet))| {
        let (y, mut shapes, mut free_from) = (-f64::from(lane), Vec::new(), f64::NEG_INFINITY);
        for piece in set.intervals() {
            let [lo, hi] = span.clamped(piece);
            shapes.extend(piece.as_point().is_none().then(|| Shape::Curve(vec![(lo, y), (hi, y)])));
            for (x, closed, outward) in [(lo, piece.lo_closed(), -1), (hi, piece.hi_closed(), 1)] {
                if !span.contains(x) {
                    shapes.push(Shape::Arrow((x, y), outward));
                    continue;
                }
                shapes.push(if closed { Shape::Dot((x, y)) } else { Shape::Hole((x, y)) });
                let caption = span.number(x, 3);
                let reach = 0.009 * span.width() * caption.chars().count() as f64;
                if x - reach > free_from {
                    free_from = x + reach;
                    shapes.push(Shape::Caption((x, y), caption));
                }
            }
        }
        Layer { label: label.clone(), shapes }
    };
    Ok(Scene {
        x: Axis { label: if axis.is_empty() { "value".into() } else { mathematical(axis) }, span },
        y: Vertical::Lanes,
        layers: (1..).zip(sets).map(layer).collect(),
    })
}

fn in_plane(names: [&str; 2], spans: [Span; 2], layers: Vec<Layer>) -> Scene {
    let [x, y] = [0, 1].map(|k| Axis { label: mathematical(names[k]), span: spans[k] });
    Scene { x, y: Vertical::Axis(y, chart::SIDE), layers }
}

/// One scale for both axes, unless the set would then be a sliver.
fn balanced(spans: [Span; 2]) -> [Span; 2] {
    let widest = spans[0].width().max(spans[1].width());
    if spans.iter().all(|span| 2.5 * span.width() > widest) { spans.map(|span| span.widened_to(widest)) } else { spans }
}

fn of_points(unknowns: &[String], points: &[Vec<Real>]) -> Result<Scene> {
    let values = |k: usize| points.iter().map(|point| Interval::point(point[k].clone())).collect::<RealSet>();
    let [x, y] = unknowns else { return on_lines(&unknowns[0], &[("solutions".into(), values(0))]) };
    let span = |k| Span::around(&values(k).hull().unwrap_or_else(Interval::line), []);
    let shapes = points.iter().map(|point| Shape::Dot((point[0].to_f64(), point[1].to_f64()))).collect();
    Ok(in_plane([x, y], balanced([span(0)?, span(1)?]), vec![Layer { label: "solutions".into(), shapes }]))
}

fn of_region(region: &Region) -> Result<Scene> {
    let (names, ranges) = (region.hull().unknowns(), region.hull().ranges().expect("a region is not empty"));
    let set = PlaneSet::new(region.pieces())?;
    let [x, y] = balanced(trace::window(&set, [&ranges[0], &ranges[1]])?);
    let mut shapes = trace::shapes(&set, [x, y]);
    let ([left, right], [bottom, top]) = (x.clamped(&ranges[0]), y.clamped(&ranges[1]));
    let upright = [left, right].into_iter().filter(|&at| x.contains(at)).map(|at| vec![(at, bottom), (at, top)]);
    let level = [bottom, top].into_iter().filter(|&at| y.contains(at)).map(|at| vec![(left, at), (right, at)]);
    shapes.extend(upright.chain(level).map(Shape::Hull));
    Ok(in_plane([&names[0], &names[1]], [x, y], vec![Layer { label: "solutions".into(), shapes }]))
}
