//! The decision whether a problem has a solution, from cheap methods to the complete one.

use super::bounds::{self, Outcome};
use super::covering::Covering;
use super::point::Point;
use super::private::Private;
use super::problem::{Problem, is_finite};
use super::signs::{Atom, Signs};
use super::substitution::Substitution;
use super::witness::Slicer;
use super::{finite, ideals, witness};
use crate::error::Result;
use crate::number::{Interval, RealSet};
use crate::poly::Poly;

/// In more variables, subdividing for several atoms at once seldom ends.
const SUBDIVIDED_VARIABLES: usize = 8;
/// Of a long basis only the simplest members are worth thorough bounds.
const BOUNDED_ATOMS: usize = 4;

/// A solution, with a value for every variable of the domain, or a proof that there is none.
pub(super) fn find(problem: Problem) -> Result<Option<Point>> {
    let Some(problem) = problem.normalised() else { return Ok(None) };
    if problem.atoms.iter().any(|atom| !bounds::rough_signs(&atom.poly, &problem.domain).meets(atom.allowed)) {
        return Ok(None);
    }
    if let Some(point) = witness::on_lines(&problem, 0..3) {
        return Ok(Some(point));
    }
    let Some(problem) = problem.simplified() else { return Ok(None) };
    let mut point = Point::pinned(&problem.domain);
    for block in problem.blocks() {
        let Some(found) = find_in_block(&block)? else { return Ok(None) };
        point.absorb(&found, &block.free_variables());
    }
    Ok(Some(point.completed(&problem.domain)))
}

fn find_in_any(cases: Vec<Problem>) -> Result<Option<Point>> {
    cases.into_iter().find_map(|case| find(case).transpose()).transpose()
}

/// For a simplified problem that does not fall apart. The variables that occur get values.
fn find_in_block(problem: &Problem) -> Result<Option<Point>> {
    let vars = problem.free_variables();
    if let [var] = vars[..] {
        return Ok(Point::pinned(&problem.domain).extended(var, &problem.domain[var], &problem.atoms));
    }
    if let Some(cases) = problem.by_equation_factors() {
        return find_in_any(cases);
    }
    if let Some(point) = witness::on_lines(problem, 0..6) {
        return Ok(Some(point));
    }
    let essential: Vec<_> = problem.atoms.iter().filter(|atom| !atom.is_inequation()).collect();
    let refuted =
        |budget| essential.len() > 1 && matches!(bounds::refute(&essential, &problem.domain, budget), Outcome::Refuted);
    if refuted(bounds::QUICK) {
        return Ok(None);
    }
    let mut slicer = Slicer::new(problem);
    if let Some(point) = slicer.thin()? {
        return Ok(Some(point));
    }
    if let Some(points) = finite::solutions(problem, 1)? {
        return Ok(points.into_iter().next());
    }
    if let Some(cases) = problem.by_domain_pieces(|var| is_finite(&problem.domain[var])) {
        return find_in_any(cases);
    }
    if let Some(point) = find_in_any(slicer.thick())? {
        return Ok(Some(point));
    }
    let mut obstacles = slicer.obstacles;
    if obstacles.is_empty() && essential.len() < problem.atoms.len() {
        let Some(point) = find(problem.filtered(|_, atom| !atom.is_inequation()))? else { return Ok(None) };
        obstacles.extend(problem.atoms.iter().filter(|atom| !point.satisfies(atom)).map(|atom| &atom.poly));
        if obstacles.is_empty() {
            return Ok(Some(point));
        }
    }
    if let Some(saturated) = ideals::saturated(problem, &obstacles, ideals::BRIEF)? {
        return find(saturated);
    }
    for atom in essential.iter().take(BOUNDED_ATOMS) {
        if let Some(answer) = by_sign(problem, atom, essential.len() == 1)? {
            return Ok(answer);
        }
    }
    if obstacles.is_empty() && vars.len() <= SUBDIVIDED_VARIABLES && refuted(bounds::THOROUGH) {
        return Ok(None);
    }
    by_elimination(problem)
}

/// The answer, if it follows from how one atom's polynomial lies over the whole box.
fn by_sign(problem: &Problem, atom: &Atom, alone: bool) -> Result<Option<Option<Point>>> {
    // The search on a multilinear polynomial ends, and nothing else would do better.
    let is_multilinear = atom.poly.degrees().iter().all(|&degree| degree <= 1);
    let budget = if alone && is_multilinear { usize::MAX } else { bounds::THOROUGH / if alone { 1 } else { 10 } };
    let signs = bounds::signs(&atom.poly, &problem.domain, budget);
    if !signs.meets(atom.allowed) {
        return Ok(Some(None));
    }
    if signs.side().is_some() && signs & atom.allowed == Signs::ZERO {
        return on_faces(problem, &atom.poly).map(find_in_any).transpose();
    }
    let walk = |side: i32| {
        let goal = Atom::new(&atom.poly, Signs::of(side));
        match bounds::refute(&[&goal], &problem.domain, budget) {
            Outcome::Holds(corner) => witness::towards(problem, &goal, &corner),
            _ => None,
        }
    };
    let sides = [-1, 1].into_iter().filter(|&side| alone && (atom.is_equation() || atom.allowed.has(side)));
    Ok(sides.filter_map(walk).next().map(Some))
}

/// The cases of a variable being at an end or inside, for a polynomial that must vanish and never
/// changes sign. At a zero inside, its slope vanishes too.
fn on_faces(problem: &Problem, poly: &Poly) -> Option<Vec<Problem>> {
    let hull = |var: usize| problem.domain[var].hull().expect("the domain is not empty");
    let mut vars = problem.free_in(poly);
    // The case inside must lose a closed end or a variable, or gain its second equation.
    // Among several pinned numbers that one might hold by itself.
    let is_alone = problem.equations().count() == 1 && poly.variables().len() <= vars.len() + 1;
    vars.retain(|&var| is_alone || poly.degree(var) == 1 || hull(var).lo_closed() || hull(var).hi_closed());
    let var = vars.into_iter().min_by_key(|&var| poly.degree(var))?;
    let hull = hull(var);
    let mut inside =
        problem.restricted(var, &Interval::open(hull.lo_value().cloned(), hull.hi_value().cloned())?.into());
    if poly.degree(var) == 1 {
        let ends = [hull.lo_value(), hull.hi_value()].map(|end| Some(poly.specialise(var, end?.as_rat()?)));
        let [slope, offset] = [1, 0].map(|power| poly.coefficient(var, power));
        let equations = match ends {
            [Some(lo), Some(hi)] => [lo, hi],
            [Some(end), None] | [None, Some(end)] => [end, slope],
            [None, None] => [offset, slope],
        };
        inside =
            inside.filtered(|_, atom| atom.poly != *poly).with(equations.map(|poly| Atom::new(&poly, Signs::ZERO)));
    } else {
        inside.atoms.push(Atom::new(&poly.derivative(var), Signs::ZERO));
    }
    let ends = [hull.lo_value(), hull.hi_value()].into_iter().flatten();
    Some(ends.map(|end| problem.restricted(var, &RealSet::point(end.clone()))).chain([inside]).collect())
}

/// The answer for a lone equation, through where its polynomial is positive and where negative.
/// Those sets are open, and so much cheaper to decide than its zeros.
fn by_open_sets(problem: &Problem) -> Result<Option<Option<Point>>> {
    let essential: Vec<_> = problem.atoms.iter().filter(|atom| !atom.is_inequation()).collect();
    let ([Atom { poly, allowed: Signs::ZERO, .. }], 3..) = (&essential[..], problem.free_variables().len()) else {
        return Ok(None);
    };
    for side in [Signs::NEGATIVE, Signs::POSITIVE] {
        let goal = Atom::new(poly, side);
        let Some(point) = find(problem.filtered(|_, _| false).with([goal.clone()]))? else {
            return on_faces(problem, poly).map(find_in_any).transpose();
        };
        let corner: Vec<_> =
            poly.variables().into_iter().filter_map(|var| Some((var, point.rational(var)?.clone()))).collect();
        if let Some(point) = witness::towards(problem, &goal, &corner) {
            return Ok(Some(Some(point)));
        }
    }
    Ok(None)
}

fn by_elimination(problem: &Problem) -> Result<Option<Point>> {
    if let Some(private) = Private::of(problem, &[]) {
        return Ok(find_in_any(private.cases())?.map(|point| private.restore(point)));
    }
    if let Some(substitution) = Substitution::of(problem, &[]) {
        return match find_in_any(substitution.cases())? {
            Some(point) => Ok(Some(substitution.restore(point))),
            None => find(substitution.degenerate()),
        };
    }
    if let Some(cases) = problem.by_domain_pieces(|var| problem.domain[var].as_interval().is_none()) {
        return find_in_any(cases);
    }
    let nonzero: Vec<_> = problem.atoms.iter().filter(|atom| !atom.allowed.has(0)).map(|atom| &atom.poly).collect();
    if let Some(saturated) = ideals::saturated(problem, &nonzero, ideals::LONG)? {
        return find(saturated);
    }
    if let Some(answer) = by_open_sets(problem)? {
        return Ok(answer);
    }
    Ok(Covering::new(problem, &[]).solution())
}
