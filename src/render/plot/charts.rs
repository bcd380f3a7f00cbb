//! Parts of the space of one or two parameters, and solutions as a parameter moves.

use super::lettering::typed;
use super::scene::{Layer, Point, Scene, Shape, Span};
use super::sets::{in_plane, on_lines};
use super::{Figure, Framing, trace};
use crate::error::{Error, Result};
use crate::number::{Interval, Real, RealSet};
use crate::poly::{Parameter, System};
use crate::render::view::counted;
use crate::solve::cases::Cases;
use crate::solve::conditions::{hull_any, project_any};
use crate::solve::{Classification, Count, Locus, PlaneSet, project};
use std::ops::Bound::Excluded;

/// A label, and systems whose unknowns are the axes.
pub(super) type Part = (String, Vec<System>);

/// The parts over all of the axes' ranges. `fills_box` says that together they leave nothing out.
pub(super) fn chart(axes: &[Parameter], parts: Vec<Part>, fills_box: bool, framing: &Framing) -> Result<Scene> {
    let [x, y] = axes else {
        let values = |(label, pieces): Part| {
            let add = |all: RealSet, piece| project(piece, axes[0].name()).map(|part| all.union(&part));
            Ok((label, pieces.iter().try_fold(RealSet::empty(), add)?))
        };
        return on_lines(axes[0].name(), &parts.into_iter().map(values).collect::<Result<Vec<_>>>()?, framing);
    };
    let sets = parts.iter().map(|(_, pieces)| PlaneSet::new(pieces)).collect::<Result<Vec<_>>>()?;
    let hulls = [x, y].map(|axis| axis.range().hull().unwrap_or_else(Interval::line));
    // A declared range is shown whole, and an endless one as far as the parts reach.
    let is_bounded = |hull: &Interval| hull.lo_value().and(hull.hi_value()).is_some();
    let pieces: Vec<System> = parts.iter().flat_map(|(_, pieces)| pieces.clone()).collect();
    let reach = match fills_box || pieces.is_empty() || hulls.iter().all(is_bounded) {
        true => None,
        false => hull_any(&pieces)?.ranges,
    };
    let shown = [0, 1].map(|k| reach.as_ref().filter(|_| !is_bounded(&hulls[k])).map_or(&hulls[k], |reach| &reach[k]));
    let windows = sets.iter().map(|set| trace::window(set, shown)).collect::<Result<Vec<_>>>()?;
    let span = |k: usize| {
        windows.iter().map(|window| window[k]).reduce(Span::joined).map_or_else(|| Span::around(&hulls[k], []), Ok)
    };
    // The axes have units of their own, and so scales.
    let spans = [framing.spans[0].unwrap_or(span(0)?), framing.spans[1].unwrap_or(span(1)?)];
    let fills_box = fills_box && axes.iter().all(|axis| axis.range().as_interval().is_some());
    let layer = |((label, _), set)| {
        let mut shapes = trace::shapes(set, spans);
        shapes.retain(|shape| !(fills_box && is_drawn_by_another_part(shape, &hulls, spans)));
        Layer { label, shapes }
    };
    Ok(in_plane([x.name(), y.name()], spans, parts.into_iter().zip(&sets).map(layer).collect()))
}

/// Where parts fill a box, what one leaves out is in another, unless the box leaves it out.
fn is_drawn_by_another_part(shape: &Shape, sides: &[Interval; 2], spans: [Span; 2]) -> bool {
    let on_open_side = |axis: usize, value: f64| {
        let is_here = |end: &Real| (end.to_f64() - value).abs() < 1e-6 * spans[axis].width();
        [sides[axis].lo(), sides[axis].hi()].into_iter().any(|end| matches!(end, Excluded(end) if is_here(end)))
    };
    let is_in_box = |&(x, y): &Point| !on_open_side(0, x) && !on_open_side(1, y);
    match shape {
        Shape::Hole(point) => is_in_box(point),
        Shape::OpenEdge(points) => points.iter().all(is_in_box),
        _ => false,
    }
}

fn names_of(parameters: &[Parameter]) -> Result<String> {
    let names: Vec<&str> = parameters.iter().map(Parameter::name).collect();
    if names.len() > 2 {
        return Err(Error::invalid(
            format!("a chart is over one or two parameters, and this has {}", names.join(", ")),
            "give numbers for the others, as in at(S, c = 1), or list two, as in where(c, a, b)",
        ));
    }
    Ok(names.join(" and "))
}

pub(crate) fn locus(locus: &Locus, label: Option<String>, framing: &Framing) -> Result<Figure> {
    let description = format!("the values of {} at which a condition holds", names_of(&locus.parameters)?);
    let label = label.map_or_else(|| "holds".to_owned(), |label| typed(&label));
    Figure::new(description, chart(&locus.parameters, vec![(label, locus.pieces.clone())], false, framing)?, framing)
}

/// With one parameter and one unknown, the solutions themselves in the colour of their number.
pub(crate) fn classification(classes: &Classification, framing: &Framing) -> Result<Figure> {
    let names = names_of(&classes.parameters)?;
    let label =
        |count: Count| count.finite().map_or_else(|| "infinitely many".to_owned(), |it| counted(it, "solution"));
    let solvable = || classes.cases.iter().filter(|(count, ..)| *count != Count::Finite(0));
    if let ([parameter], [unknown], Some(_)) =
        (&classes.parameters[..], classes.source.plain.ring.unknowns(), solvable().next())
    {
        let systems = classes.source.cases()?;
        let part = |(count, locus, _): &(Count, Locus, _)| {
            let values = locus.values.clone().unwrap_or_default();
            let over = |system: &System| {
                system.solved_for(&[parameter.name(), unknown], &[])?.with_member(parameter.name(), values.clone())
            };
            Ok((label(*count), systems.iter().map(over).collect::<Result<_>>()?))
        };
        return diagram(parameter, unknown, solvable().map(part).collect::<Result<_>>()?, framing);
    }
    let parts = classes.cases.iter().map(|(count, locus, _)| (label(*count), locus.pieces.clone())).collect();
    let scene = chart(&classes.parameters, parts, !classes.source.has_conditions_on_members(), framing)?;
    Figure::new(format!("the number of real solutions over {names}"), scene, framing)
}

pub(crate) fn cases(cases: &Cases, framing: &Framing) -> Result<Figure> {
    let ([parameter], [unknown]) = (cases.ring.parameters(), cases.ring.unknowns()) else {
        return Err(Error::invalid(
            "solutions are plotted for one unknown against one parameter",
            "give numbers for the other parameters with at, and write plot(project(S, a, x)) for one of several unknowns",
        ));
    };
    let systems = cases.source.iter().map(|system| system.solved_for(&[parameter.name(), unknown], &[]));
    diagram(parameter, unknown, vec![("solutions".to_owned(), systems.collect::<Result<_>>()?)], framing)
}

/// A bifurcation diagram.
fn diagram(parameter: &Parameter, unknown: &str, parts: Vec<Part>, framing: &Framing) -> Result<Figure> {
    let all: Vec<System> = parts.iter().flat_map(|(_, systems)| systems.clone()).collect();
    let values = project_any(&all, unknown)?.hull().unwrap_or_else(Interval::line);
    let axes = [parameter.clone(), Parameter::new(unknown, values)];
    let is_coloured = parts.len() > 1;
    let mut scene = chart(&axes, parts, false, framing)?;
    // Where the colour changes, a branch does not end.
    scene
        .layers
        .iter_mut()
        .for_each(|layer| layer.shapes.retain(|shape| !(is_coloured && matches!(shape, Shape::Hole(_)))));
    Figure::new(format!("the real solutions in {unknown} against {}", parameter.name()), scene, framing)
}
