//! Results for use elsewhere: LaTeX source, exports and plots.

use std::sync::Arc;

use super::call::{Call, choice, plain};
use super::{Function, Returned, Topic};
use crate::groebner::Basis;
use crate::notation::diagnostic::{Fault, Outcome, Placed};
use crate::notation::value::{Content, Value};
use crate::number::RealSet;
use crate::poly::{Constraint, Poly, Relation, Ring, System};
use crate::render::export::{self, Subject, Target};
use crate::render::plot::{self, Drawing, Framing, Series};
use crate::render::results::{Expression, FuzzySolutions, Parametric, Projection, Source, Sweep};
use crate::render::{Delimiters, Detail};
use crate::solve::Hull;
use crate::solve::fuzzy::Shape;

pub(super) const FUNCTIONS: &[Function] = &[
    Function {
        topic: Topic {
            name: "latex",
            signature: "latex(v)",
            meaning: "LaTeX source for a paper. It is never shortened and needs no package.",
            example: "latex([1/2, sqrt(2)))",
        },
        arity: 1..=1,
        options: &[],
        run: latex,
    },
    Function {
        topic: Topic {
            name: "export",
            signature: "export(v, singular)",
            meaning: "Input for singular, maple, sympy or smt2, to check a result there. It takes sets, polynomials, systems, Gröbner systems and solutions.",
            example: "vars x\nexport({ [1, 2]x^2 = 3, x > 0 }, smt2)",
        },
        arity: 2..=2,
        options: &[],
        run: export,
    },
    Function {
        topic: Topic {
            name: "plot",
            signature: "plot(v)  or  plot(A, B, …, title = \"…\", xrange = [0, 1], yrange = [0, 1])",
            meaning: "Draws a set, a system's solutions, the rows of a Gröbner system, the columns of a table, or fuzzy numbers and solutions. Of `where` and `classify` it draws a chart of the parameters, and of one unknown against one parameter a bifurcation diagram. Several sets, or several fuzzy numbers, share one picture. A system may have one or two unknowns, and a chart one or two parameters.",
            example: "vars x, y\nplot({ [2, 4]x + [-2, 1]y = [-2, 2],\n       [-1, 2]x + [2, 4]y = [-2, 2] })",
        },
        arity: 1..=usize::MAX,
        options: &["title", "xrange", "yrange"],
        run: plot,
    },
];

fn latex(call: &mut Call) -> Returned {
    let text = call.shown_value(0)?.content.presented().document(Detail::Full).latex(Delimiters::Article);
    plain(Content::Source(Source { language: "latex".into(), text }))
}

fn export(call: &mut Call) -> Returned {
    let target = choice(call.arguments[1], "a target of export", &Target::ALL.map(|target| (target.name(), target)))?;
    let value = call.value(0)?;
    let written = |subject: Subject| export::export(subject, target);
    let text = match &value.content {
        Content::Number(number) => written(Subject::Set(&RealSet::point(number.clone()))),
        Content::Set(set) | Content::Projection(Projection { set, .. }) => written(Subject::Set(set)),
        Content::Polynomial(Expression { polynomial, fuzzy }) if fuzzy.is_empty() => {
            written(Subject::Polynomials(std::slice::from_ref(polynomial)))
        }
        Content::Polynomials(list) if list.ring.parameters.is_empty() => {
            let (ring, polys) = (list.ring.clone(), list.polys.clone());
            written(Subject::Basis(&Basis { ring, order: list.order, polys }))
        }
        Content::Polynomials(list) => written(Subject::System(&vanishing(&list.ring, &list.polys))),
        Content::System(Parametric { system, .. }) => written(Subject::System(system)),
        Content::Table(table) => written(Subject::GroebnerSystem(table)),
        Content::Solutions(solved) => written(Subject::Solution(&solved.set)),
        Content::Locus(locus) => written(Subject::Solution(&locus.solutions()?)),
        Content::Conditions(conditions) if conditions.as_system().is_some() => {
            written(Subject::System(&conditions.as_system().expect("it is one")))
        }
        Content::Hull(hull) => written(Subject::System(&hull_system(hull)?)),
        _ => {
            let fault = call.wrong_kind(0, "a set, polynomials, a system, a Gröbner system or solutions", &value);
            return Err(fault.fix("export a part of it, such as G[1].G, or a crisp form, such as cut(F, 1/2)"));
        }
    }?;
    plain(Content::Source(Source { language: target.name().into(), text }))
}

fn plot(call: &mut Call) -> Returned {
    const LONGEST_LABEL: usize = 32;
    let framing = framing(call)?;
    let values = (0..call.arguments.len()).map(|position| call.value(position)).collect::<Outcome<Vec<_>>>()?;
    let label = |position: usize| {
        let typed = call.evaluator.text(call.arguments[position].span).split_whitespace().collect::<Vec<_>>().join(" ");
        (typed.chars().count() <= LONGEST_LABEL).then_some(typed)
    };
    let alone = match (values.len(), &values[0].content) {
        (1, Content::Table(table)) => Some(plot::rows(table, &framing)?),
        (1, Content::Sweep(table)) => Some(plot::sweep(&table.columns[0], &series(table)?, &framing)?),
        (1, Content::Locus(locus)) => Some(plot::locus(locus, label(0), &framing)?),
        (1, Content::Classification(classes)) => Some(plot::classification(classes, &framing)?),
        (1, Content::Cases(cases)) => Some(plot::cases(cases, &framing)?),
        _ => None,
    };
    if let Some(figure) = alone {
        return plain(Content::Figure(figure));
    }
    let mut drawings: Vec<(Option<String>, Drawing)> = Vec::new();
    for (position, (argument, value)) in call.arguments.iter().zip(&values).enumerate() {
        let own = match &value.content {
            Content::FuzzySolutions(solutions) => memberships(solutions, values.len() > 1).at(argument.span)?,
            _ => vec![(label(position), drawing(call, position, value).at(argument.span)?)],
        };
        let setting = own[0].1.setting();
        if let Some(first) = drawings.first().map(|(_, first)| first.setting()).filter(|first| *first != setting) {
            return Err(Fault::Type
                .at(argument.span, format!("this needs {setting}, but the first argument needs {first}"))
                .fix("plot them one by one; to choose what an axis shows, write xrange = [0, 1] or yrange = [0, 1]"));
        }
        drawings.extend(own);
    }
    plain(Content::Figure(plot::sets(&drawings, &framing)?))
}

/// One for each unknown in each solution, of which there must be some.
fn memberships(all: &FuzzySolutions, with_sense: bool) -> Outcome<Vec<(Option<String>, Drawing)>> {
    let mut drawings = Vec::new();
    for (place, shapes) in (1..).zip(&all.solutions) {
        let sense = if with_sense { format!(", {}", all.sense.name()) } else { String::new() };
        let which = if all.solutions.len() > 1 { format!(", solution {place}") } else { String::new() };
        let named = all.unknowns.iter().zip(shapes);
        drawings.extend(
            named.map(|(name, shape)| (Some(format!("{name}{sense}{which}")), Drawing::Membership(shape.clone()))),
        );
    }
    let none = || Fault::Value.because("there is no solution in this sense to draw").fix("try sense = extension");
    Some(drawings).filter(|drawings| !drawings.is_empty()).ok_or_else(none)
}

fn framing(call: &Call) -> Outcome<Framing> {
    let mut framing = Framing::default();
    if let Some(title) = call.option("title") {
        framing.set_title(call.text(title, "a title")?).at(title.span)?;
    }
    for (axis, name) in ["xrange", "yrange"].into_iter().enumerate() {
        if let Some(range) = call.option(name) {
            framing.set_range(axis, &call.evaluator.apart().range(range)?).at(range.span)?;
        }
    }
    Ok(framing)
}

fn drawing(call: &Call, position: usize, value: &Value) -> Outcome<Drawing> {
    Ok(match &value.content {
        Content::Fuzzy(number) => Drawing::Membership(Shape::Straight(number.clone())),
        Content::Number(number) => Drawing::set(RealSet::point(number.clone())),
        Content::Set(set) => Drawing::set(set.clone()),
        Content::Projection(Projection { name, set }) => Drawing::line(name, set),
        Content::Polynomial(Expression { polynomial, fuzzy }) if fuzzy.is_empty() => {
            Drawing::system(&vanishing(&polynomial.ring, std::slice::from_ref(&polynomial.poly)))?
        }
        Content::Polynomials(list) => Drawing::system(&vanishing(&list.ring, &list.polys))?,
        Content::System(Parametric { system, .. }) => Drawing::system(system)?,
        Content::Conditions(conditions) => Drawing::solutions(&conditions.solve()?)?,
        Content::FuzzySystem(system) => Drawing::fuzzy_system(system)?,
        Content::Solutions(solved) => Drawing::solutions(&solved.set)?,
        Content::Locus(locus) => Drawing::solutions(&locus.solutions()?)?,
        Content::FuzzySet(set) => Drawing::Membership(Shape::Curved(set.clone())),
        Content::Hull(hull) => Drawing::system(&hull_system(hull)?)?,
        _ if call.arguments.len() > 1 => {
            return Err(call.wrong_kind(position, "a set, a system, its solutions or a fuzzy number", value));
        }
        _ => return Err(call.wrong_kind(position, "a set, a system, its solutions, a table or a fuzzy number", value)),
    })
}

/// The later columns against the first. A column of hulls gives a series for each unknown.
fn series(table: &Sweep<Arc<Value>>) -> Outcome<Vec<Series>> {
    let refusal = |message: String| {
        Fault::Type.because(message).fix("give the table numbers first, and then numbers, sets or hulls")
    };
    let mut all: Vec<Series> = Vec::new();
    for row in &table.rows {
        let Content::Number(at) = &row[0].exact().content else {
            return Err(refusal(format!("the first column holds {}", row[0].content.noun())));
        };
        for (heading, cell) in table.columns.iter().zip(row).skip(1) {
            let sets = match &cell.exact().content {
                Content::Number(number) => vec![(heading.clone(), RealSet::point(number.clone()))],
                Content::Hull(hull) => {
                    let range = |at: usize| hull.ranges.iter().map(|ranges| ranges[at].clone()).collect();
                    let label = |name: &String| {
                        if table.columns.len() == 2 { name.clone() } else { format!("{name} in {heading}") }
                    };
                    hull.unknowns.iter().enumerate().map(|(at, name)| (label(name), range(at))).collect()
                }
                other => {
                    let set = other
                        .as_set()
                        .ok_or_else(|| refusal(format!("the column {heading} holds {}", other.noun())))?;
                    vec![(heading.clone(), set.clone())]
                }
            };
            for (label, set) in sets {
                match all.iter_mut().find(|series| series.label == label) {
                    Some(series) => series.samples.push((at.clone(), set)),
                    None => all.push(Series { label, samples: vec![(at.clone(), set)] }),
                }
            }
        }
    }
    if all.is_empty() { Err(refusal("this table has nothing to draw".into())) } else { Ok(all) }
}

fn vanishing(ring: &Ring, polys: &[Poly]) -> System {
    let constraints = polys.iter().map(|poly| Constraint::new(poly.clone(), Relation::Eq)).collect();
    System { ring: ring.clone(), constraints, memberships: Vec::new() }
}

/// The system whose solutions fill the box.
fn hull_system(hull: &Hull) -> Outcome<System> {
    let ring = Ring::new(&hull.unknowns, [])?;
    Ok(match &hull.ranges {
        Some(ranges) => System {
            memberships: ranges.iter().cloned().map(RealSet::from).enumerate().collect(),
            ..vanishing(&ring, &[])
        },
        None => vanishing(&ring, &[Poly::one()]),
    })
}
