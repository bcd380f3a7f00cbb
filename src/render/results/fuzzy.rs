//! Fuzzy sets with curved sides, and solutions that are made of them.

use std::ops::Bound::{Excluded, Included};

use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use super::cases::end_text;
use super::parameters::locus_json;
use crate::error::Result;
use crate::number::{Fuzzy, Real, RealSet};
use crate::real::{End, Stretch};
use crate::render::json;
use crate::render::layout::{Break, Math, math};
use crate::render::polynomials::Style;
use crate::render::view::{Present, View, counted};
use crate::solve::Locus;
use crate::solve::cases::{Case, Cases};
use crate::solve::fuzzy::{FuzzySet, Shape, shown_levels};

/// Formulas are shown if they have no more cases than this, and no end has more terms.
const SHORT_CASES: usize = 8;
const SHORT_TERMS: usize = 24;

/// What it means for a fuzzy system to be solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Sense {
    Crisp,
    Extension,
    Classical,
}

impl Sense {
    pub const ALL: [Self; 3] = [Self::Crisp, Self::Extension, Self::Classical];

    pub fn name(self) -> &'static str {
        match self {
            Self::Crisp => "crisp",
            Self::Extension => "extension",
            Self::Classical => "classical",
        }
    }
}

/// The formulas of a fuzzy set that are short.
struct Outline {
    cuts: Option<Cases>,
    /// The levels whose cuts hold each value.
    levels: Option<Cases>,
}

impl Outline {
    fn of(set: &FuzzySet) -> Self {
        let is_short = |cases: &Cases| {
            let mut ends = cases.cases.iter().flat_map(|case| case.branches.iter().flatten()).flat_map(Stretch::ends);
            let terms = |end: &End| end.polys().into_iter().map(|poly| poly.len()).sum::<usize>();
            cases.cases.len() <= SHORT_CASES
                && ends.all(|end| !matches!(end, End::Root { .. }) && terms(end) <= SHORT_TERMS)
        };
        // The set is known without them, so formulas that are beyond a limit are only left out.
        let [cuts, levels] = set.formulas().ok().flatten().map_or([None, None], |both| both.map(Some));
        Self { cuts: cuts.filter(is_short), levels: levels.filter(is_short) }
    }

    /// The fuzzy number that it is, if its sides are straight.
    fn straight(&self, set: &FuzzySet) -> Option<Fuzzy> {
        let [Case { branches, .. }] = &self.cuts.as_ref()?.cases[..] else { return None };
        let is_linear = |end: &End| match end {
            End::Surd(surd) => !surd.has_root() && surd.denominator.is_constant() && surd.rational.degree(1) <= 1,
            other => matches!(other, End::Number(_)),
        };
        let [only] = &branches.concat()[..] else { return None };
        only.ends().into_iter().all(is_linear).then_some(())?;
        let ends =
            |level: Real| match set.cut(&level).ok()?.as_interval().map(|cut| (cut.lo().clone(), cut.hi().clone()))? {
                (Included(lo), Included(hi)) => Some((lo, hi)),
                _ => None,
            };
        let ((a, d), (b, c)) = (ends(Real::zero())?, ends(Real::one())?);
        Fuzzy::new([a, b, c, d]).ok()
    }

    /// Where the membership is not 0, with its formula there.
    fn membership(&self) -> impl Iterator<Item = (&Locus, &End)> {
        let tops =
            self.levels.iter().flat_map(|levels| &levels.cases).filter_map(|case| match &case.branches.last()?[0] {
                Stretch::Point(end) | Stretch::Between(_, Included(end) | Excluded(end)) => Some((&case.locus, end)),
                Stretch::Between(..) => None,
            });
        tops.filter(|(_, end)| !matches!(end, End::Number(zero) if zero.is_zero()))
    }
}

fn some_cuts(set: &FuzzySet) -> Result<Vec<(Real, RealSet)>> {
    shown_levels(2).map(|level| set.cut(&level).map(|cut| (level, cut))).collect()
}

impl Present for FuzzySet {
    fn present(&self, view: &mut View) {
        view.reserve([&self.value, &self.level]);
        let (outline, level) = (Outline::of(self), Math::name(&self.level));
        if let Some(number) = outline.straight(self) {
            let number = view.fuzzy(&number);
            return view.document.formula(math![Math::name(&self.value), Math::EQUALS, number]);
        }
        if let Some(levels) = outline.levels.as_ref().filter(|_| outline.membership().next().is_some()) {
            let (style, zero) = (Style::plain(&levels.ring), End::Number(Real::zero()));
            let covered = outline.membership().filter_map(|(locus, _)| locus.values.as_ref());
            let has_rest = !covered.fold(RealSet::empty(), |all, set| all.union(set)).is_line();
            let rows =
                outline.membership().map(|(locus, end)| (Some(locus), end)).chain(has_rest.then_some((None, &zero)));
            let header = vec!["where".into(), math![Math::Phrase("membership of ".into()), Math::name(&self.value)]];
            view.table(header, rows, |view, (locus, end)| {
                vec![locus.map_or("elsewhere".into(), |locus| view.locus(locus)), view.formula_end(&style, end)]
            });
        }
        let heading = math![Math::Phrase("cut of ".into()), Math::name(&self.value)];
        match (&outline.cuts, &outline.levels) {
            (Some(cuts), _) if cuts.cases.len() == 1 => {
                let cut = view.stretches(&Style::plain(&cuts.ring), &cuts.cases[0].branches);
                view.document.line(math!["The ", heading, " at level ", level, " is ", Math::Break(Break::Item), cut]);
            }
            (Some(cuts), _) => view.table(vec!["level".into(), heading], &cuts.cases, |view, case| {
                vec![view.locus(&case.locus), view.stretches(&Style::plain(&cuts.ring), &case.branches)]
            }),
            (None, membership) => match some_cuts(self) {
                Ok(cuts) => {
                    view.table(vec!["level".into(), heading], cuts, |view, (level, cut)| {
                        vec![view.number(&level), view.set_with_decimals(&cut)]
                    });
                    if membership.is_none() {
                        view.document
                            .note("Its sides have no short formulas. cut, membership and plot give exact values.");
                    }
                }
                Err(error) => view.document.line(format!("Its cuts were not found: {error}.")),
            },
        }
    }

    fn json(&self) -> Json {
        let outline = Outline::of(self);
        let [support, core] =
            [Real::zero(), Real::one()].map(|level| self.cut(&level).ok().as_ref().map(json::intervals));
        let membership = outline.levels.as_ref().map(|levels| {
            let row = |(locus, end)| json!({ "where": locus_json(locus), "value": end_text(&levels.ring, end) });
            outline.membership().map(row).collect::<Json>()
        });
        json!({
            "kind": "fuzzy_set",
            "name": self.value,
            "support": support,
            "core": core,
            "membership": membership,
            "cuts": outline.cuts.as_ref().map(Present::json),
        })
    }
}

/// Solutions of a fuzzy system that give each unknown a fuzzy value.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct FuzzySolutions {
    pub sense: Sense,
    pub unknowns: Vec<String>,
    pub solutions: Vec<Vec<Shape>>,
}

impl Present for FuzzySolutions {
    fn present(&self, view: &mut View) {
        view.reserve(&self.unknowns);
        match (self.sense, self.solutions.len()) {
            (Sense::Classical, 0) => {
                view.document.line("No solution in the classical sense: no fuzzy numbers satisfy the equations in interval arithmetic.");
                view.document.note("solve(F, sense = extension) gives the fuzzy set of the solutions of its cuts.");
            }
            (Sense::Classical, count) => {
                view.document.line(format!("{} in the classical sense:", counted(count, "solution")))
            }
            _ => view.document.line("The solution by the extension principle:"),
        }
        view.sections((1..).zip(&self.solutions), "solution", |view, (place, shapes)| {
            if self.solutions.len() > 1 {
                view.document.line(format!("Solution {place}:"));
            }
            view.sections(self.unknowns.iter().zip(shapes), "unknown", |view, (name, shape)| match shape {
                Shape::Straight(number) => {
                    let number = view.fuzzy(number);
                    view.document.formula(math![Math::name(name), Math::EQUALS, number]);
                }
                Shape::Curved(set) => set.present(view),
            });
        });
    }

    fn json(&self) -> Json {
        let shape = |shape: &Shape| match shape {
            Shape::Straight(number) => number.json(),
            Shape::Curved(set) => set.json(),
        };
        let solution = |shapes: &Vec<Shape>| self.unknowns.iter().zip(shapes.iter().map(shape)).collect::<Json>();
        let solutions: Json = self.solutions.iter().map(solution).collect();
        json!({ "kind": "fuzzy_solutions", "sense": self.sense.name(), "variables": self.unknowns, "solutions": solutions })
    }
}
