//! Fuzzy numbers, their cuts, and the orthants of fuzzy systems.

use super::call::{Call, framed, plain};
use super::{Function, Returned, Topic};
use crate::notation::diagnostic::{Fault, Outcome, Placed};
use crate::notation::evaluate::{Draft, Frame, Operand};
use crate::notation::syntax::{Expr, Form};
use crate::notation::value::Content;
use crate::number::{Fuzzy, Interval, Real, RealSet, Spelling};
use crate::poly::{Parameter, Relation};
use crate::render::results::{Orthants, Parametric};
use crate::solve::fuzzy::FuzzySystem;

pub(super) const FUNCTIONS: &[Function] = &[
    Function {
        topic: Topic {
            name: "fuzzy",
            signature: "fuzzy(m, l, r)",
            meaning: "The triangular fuzzy number with centre m and spreads l and r, as in the paper.",
            example: "fuzzy(2, 1, 0.5)",
        },
        arity: 3..=3,
        options: &[],
        run: fuzzy,
    },
    Function {
        topic: Topic {
            name: "tri",
            signature: "tri(a, m, b)",
            meaning: "The triangular fuzzy number with corners a <= m <= b.",
            example: "2 tri(1, 2, 4) + 1",
        },
        arity: 3..=3,
        options: &[],
        run: tri,
    },
    Function {
        topic: Topic {
            name: "trap",
            signature: "trap(a, b, c, d)",
            meaning: "The trapezoidal fuzzy number with corners a <= b <= c <= d.",
            example: "trap(0, 1, 2, 4)",
        },
        arity: 4..=4,
        options: &[],
        run: trap,
    },
    Function {
        topic: Topic {
            name: "cut",
            signature: "cut(A, h)",
            meaning: "The cut of a fuzzy number at a level in [0, 1], or the interval form of a fuzzy polynomial or system. If the level is a parameter, the cut is given in terms of it.",
            example: "cut(tri(1, 2, 4), 1/2)",
        },
        arity: 2..=2,
        options: &[],
        run: cut,
    },
    Function {
        topic: Topic {
            name: "membership",
            signature: "membership(A, 3)",
            meaning: "The degree to which a number belongs to a fuzzy number or set: the highest level whose cut holds it.",
            example: "membership(tri(1, 2, 4)*tri(1, 2, 3), 6)",
        },
        arity: 2..=2,
        options: &[],
        run: membership,
    },
    Function {
        topic: Topic {
            name: "orthants",
            signature: "orthants(F)",
            meaning: "The parametric system of a fuzzy system in each orthant. The level is the parameter h in [0, 1].",
            example: "vars x\nF = { tri(1, 2, 4)x = tri(-8, -4, -2) }\northants(F)",
        },
        arity: 1..=1,
        options: &[],
        run: orthants,
    },
    Function {
        topic: Topic {
            name: "orthant",
            signature: "orthant(F, x <= 0, y >= 0)",
            meaning: "The parametric system of a fuzzy system in one orthant, with its sign conditions.",
            example: "vars x\nF = { tri(1, 2, 4)x = tri(-8, -4, -2) }\northant(F, x <= 0)",
        },
        arity: 1..=usize::MAX,
        options: &[],
        run: orthant,
    },
];

fn fuzzy(call: &mut Call) -> Returned {
    let [centre, left, right] = call.numbers()?;
    as_typed(call, Fuzzy::from_spreads(centre, left, right)?)
}

fn tri(call: &mut Call) -> Returned {
    let [left, peak, right] = call.numbers()?;
    as_typed(call, Fuzzy::new([left, peak.clone(), peak, right])?)
}

fn trap(call: &mut Call) -> Returned {
    as_typed(call, Fuzzy::new(call.numbers()?)?.spelt(Spelling::FourCorners))
}

fn as_typed(call: &Call, mut number: Fuzzy) -> Returned {
    let is_decimal = |text: &str| text.contains('.') && !text.contains(char::is_alphabetic);
    number.in_decimals = call.arguments.iter().any(|argument| is_decimal(call.evaluator.text(argument.span)));
    plain(Content::Fuzzy(number))
}

pub(super) fn level(call: &Call, expr: &Expr) -> Outcome<Real> {
    let level = call.evaluator.number(expr, "a level")?;
    Fuzzy::check_level(&level).at(expr.span)?;
    Ok(level)
}

fn fuzzy_system(call: &Call, draft: &Draft) -> Outcome<(Frame, FuzzySystem)> {
    let frame = call.evaluator.frame(draft.polys())?;
    let system = draft.fuzzy_system(&frame)?;
    Ok((frame, system))
}

fn membership(call: &mut Call) -> Returned {
    let set = call.operand(0)?;
    let set = call.evaluator.fuzzy_set(set, call.arguments[0].span)?;
    let number = call.evaluator.number(call.arguments[1], "a member").map_err(|fault| match fault.name() {
        "TypeError" if call.arguments[1].as_name().is_some() => {
            fault.fix("write a number; cut(A, h) gives the sides as formulas, and plot(A) draws them")
        }
        _ => fault,
    })?;
    plain(Content::Number(set.membership(&number)?))
}

/// The parameter that stands for the level, if a name does.
fn level_parameter(call: &Call) -> Outcome<Option<Parameter>> {
    let (mut apart, expr) = (call.evaluator.apart(), call.arguments[1]);
    let Ok(variable) = apart.variable(expr) else { return Ok(None) };
    let name = apart.name_of(variable);
    match apart.range_of(variable) {
        Some(range) if !range.intersection(&Interval::closed(0, 1)?.into()).is_empty() => {
            Ok(Some(Parameter::new(name, range.clone())))
        }
        range => {
            let message = if range.is_some() {
                "has no value in [0, 1]"
            } else {
                "is an unknown, and a level is a number or a parameter"
            };
            Err(Fault::Value
                .at(expr.span, format!("`{name}` {message}"))
                .fix(format!("declare `param {name} in [0, 1]`")))
        }
    }
}

fn cut_in_terms_of(call: &mut Call, level: &Parameter) -> Returned {
    let (span, mut draft) = (call.arguments[0].span, Draft::default());
    let operand = call.evaluator.evaluate(call.arguments[0])?;
    let operand = call.evaluator.opened(operand, span)?;
    if operand.is_fuzzy_set() || matches!(operand, Operand::Fuzzy(_) | Operand::Number(_) | Operand::Set(_)) {
        return plain(Content::Cases(Box::new(call.evaluator.fuzzy_set(operand, span)?.cuts(level)?)));
    }
    let is_polynomial = matches!(operand, Operand::Ratio(_));
    call.evaluator.include(operand, span, &mut draft)?;
    call.evaluator.variable(call.arguments[1])?;
    let (frame, fuzzy) = fuzzy_system(call, &draft)?;
    let system = fuzzy.cut_at(level)?;
    if let (true, [only]) = (is_polynomial, &system.constraints[..]) {
        return framed(&frame, Content::Polynomial(system.ring.polynomial(only.poly.clone()).into()));
    }
    framed(&frame, Content::System(Parametric { system, intervals: frame.intervals.clone() }))
}

fn cut(call: &mut Call) -> Returned {
    if let Some(level) = level_parameter(call)? {
        return cut_in_terms_of(call, &level);
    }
    let (subject, level) = (call.arguments[0], level(call, call.arguments[1])?);
    let operand = call.evaluator.evaluate(subject)?;
    let operand = call.evaluator.opened(operand, subject.span)?;
    let (is_polynomial, mut draft) = (matches!(operand, Operand::Ratio(_)), Draft::default());
    match operand {
        Operand::Fuzzy(number) => return plain(Content::Set(number.cut(&level)?.into())),
        Operand::Value(value) if matches!(value.content, Content::FuzzySet(_) | Content::FuzzySolutions(_)) => {
            return plain(Content::Set(call.evaluator.fuzzy_set(Operand::Value(value), subject.span)?.cut(&level)?));
        }
        Operand::Number(number) => return plain(Content::Set(RealSet::point(number))),
        Operand::Set(set) => return plain(Content::Set(set)),
        Operand::Matrix(matrix) if !matrix.entries.iter().any(|entry| matches!(entry, Operand::Ratio(_))) => {
            let cuts = call.evaluator.entrywise(&matrix, subject.span, |_, entry| match entry {
                Operand::Fuzzy(number) => Ok(Operand::Set(number.cut(&level)?.into())),
                crisp => Ok(crisp),
            })?;
            return call.evaluator.settle(cuts);
        }
        Operand::Matrix(_) => {
            return Err(call.wrong_kind(0, "a matrix of fuzzy numbers, or a system", &*call.value(0)?));
        }
        other => call.evaluator.include(other, subject.span, &mut draft)?,
    }
    let (frame, fuzzy) = fuzzy_system(call, &draft)?;
    let system = fuzzy.cut(&level)?;
    if let (true, [only]) = (is_polynomial, &system.constraints[..]) {
        return framed(&frame, Content::Polynomial(system.ring.polynomial(only.poly.clone()).into()));
    }
    let unnamed = frame.intervals.iter().chain(frame.fuzzy.iter().map(|(variable, _)| variable));
    let intervals = unnamed.filter_map(|&variable| system.ring.index_of(frame.ring.name(variable))).collect();
    framed(&frame, Content::System(Parametric { system, intervals }))
}

fn orthants(call: &mut Call) -> Returned {
    let draft = call.draft(0)?;
    let (frame, fuzzy) = fuzzy_system(call, &draft)?;
    framed(&frame, Content::Orthants(Orthants(fuzzy.orthants()?)))
}

fn orthant(call: &mut Call) -> Returned {
    let draft = call.draft(0)?;
    let (frame, fuzzy) = fuzzy_system(call, &draft)?;
    let signs = call.arguments[1..].iter().map(|expr| sign_condition(expr)).collect::<Outcome<Vec<_>>>()?;
    let signs: Vec<(&str, Relation)> = signs.iter().map(|(name, relation)| (name.as_str(), *relation)).collect();
    framed(&frame, Content::System(Parametric { system: fuzzy.orthant(&signs)?, intervals: Vec::new() }))
}

/// `x <= 0`, or `0 >= x`.
fn sign_condition(expr: &Expr) -> Outcome<(String, Relation)> {
    let is_zero = |side: &Expr| matches!(&side.form, Form::Number(numeral) if numeral.value.is_zero());
    let read = || {
        let Form::Chain(left, rest) = &expr.form else { return None };
        let [(comparator, right)] = &rest[..] else { return None };
        let relation = comparator.relation()?;
        match (is_zero(left), is_zero(right)) {
            (false, true) => Some((left.as_name()?.text, relation)),
            (true, false) => Some((right.as_name()?.text, relation.mirrored())),
            _ => None,
        }
    };
    read().ok_or_else(|| Fault::Value.at(expr.span, "this is not the sign of an unknown").fix("write x <= 0 or x >= 0"))
}
