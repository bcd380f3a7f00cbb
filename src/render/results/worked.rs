//! How the real solutions of a fuzzy system are found, stage by stage.

use serde_json::{Value as Json, json};

use crate::number::{Fuzzy, Real};
use crate::poly::{Order, Parameter, Poly, Ring};
use crate::render::json;
use crate::render::layout::{Math, math};
use crate::render::polynomials::Style;
use crate::render::view::{Present, View};
use crate::solve::SolutionSet;
use crate::solve::fuzzy::Worked;

impl Worked {
    fn level_parameter(&self) -> &Parameter {
        self.orthants[0].table.ring().parameters.last().expect("the level is one")
    }

    /// Each fuzzy number once.
    fn numbers(&self) -> Vec<&Fuzzy> {
        let mut numbers = Vec::new();
        for (_, number) in &self.system.numbers {
            numbers.extend((!numbers.contains(&number)).then_some(number));
        }
        numbers
    }

    /// The ends of a number's cut, in the ring of the level.
    fn cut_of(&self, number: &Fuzzy) -> Option<(Ring, [[Poly; 2]; 2])> {
        let [a, b, c, d] = number.corners().clone();
        let names = Ring::new([""; 0], [self.level_parameter().clone()]).ok()?;
        let (ring, numbers) = names.with_numbers(&[b - &a, a, &d - c, d]).ok()?;
        let [rise, lo, fall, hi] = numbers.try_into().ok()?;
        Some((ring, [[lo, rise * Poly::var(0)], [hi, fall * Poly::var(0)]]))
    }

    /// `[1 + h, 4 - 2h]`.
    fn cut(&self, view: &mut View, number: &Fuzzy) -> Math {
        let Some((ring, ends)) = self.cut_of(number) else { return Math::ELLIPSIS };
        let ends = ends.iter().zip([false, true]).map(|([start, slope], falls)| {
            let mut term = |poly: &Poly| (!poly.is_zero()).then(|| view.polynomial(&Style::plain(&ring), poly));
            let slope = term(slope).map(|slope| (falls, if slope.is_sum() { slope.bracketed() } else { slope }));
            Math::sum(term(start).map(|start| (false, start)).into_iter().chain(slope))
        });
        Math::joined(ends, &[Math::COMMA]).fenced('[', ']')
    }

    fn levels_asked(&self, view: &mut View) -> Math {
        let name = self.level_parameter().name();
        match &self.level {
            Some(level) => math!["at ", view.named_number(name, level)],
            None => math!["for every ", Math::name(name)],
        }
    }
}

fn is_empty(solutions: &SolutionSet) -> bool {
    match solutions {
        SolutionSet::Set { set, .. } => set.is_empty(),
        SolutionSet::Points { points, .. } => points.is_empty(),
        SolutionSet::Region(_) => false,
    }
}

/// Where there is none, the other senses may have one.
pub(super) fn present_crisp(view: &mut View, solutions: &SolutionSet, level: Option<&Real>) {
    if !is_empty(solutions) {
        return solutions.present(view);
    }
    let levels = if level.is_some() { "this level" } else { "every level" };
    view.document.line(format!(
        "No real solution in the crisp sense: at no real point do the sides have the same cut at {levels}."
    ));
    view.document.note(
        "For solutions that are fuzzy themselves, write solve(F, sense = extension) or solve(F, sense = classical).",
    );
}

impl Present for Worked {
    fn present(&self, view: &mut View) {
        let level = Math::name(self.level_parameter().name());
        view.document.line("The system is");
        self.system.present(view);
        let range = view.set(self.level_parameter().range());
        view.document.line(math![
            "Step 1. Each fuzzy number has a cut at the level ",
            level.clone(),
            Math::IN,
            range,
            ":"
        ]);
        view.table(vec!["fuzzy number".into(), "cut".into()], self.numbers(), |view, number| {
            vec![view.fuzzy(number), self.cut(view, number)]
        });
        view.document.line(math![
            "Step 2. A factor below 0 swaps the ends of a cut, so the signs are fixed, orthant by orthant. ",
            "Each equation then gives one for the lower ends and one for the upper. ",
            "In each table, a row holds for the ",
            level,
            " at which all of ",
            Math::name("E"),
            " vanish and not all of ",
            Math::name("N"),
            " do."
        ]);
        view.sections((1..).zip(&self.orthants), "orthant", |view, (place, orthant)| {
            view.orthant(place, &orthant.table.system);
            view.document.line("Its Gröbner system is");
            orthant.table.rule_table(view, orthant.table.branches.iter().enumerate(), false);
            let levels = self.levels_asked(view);
            if is_empty(&orthant.solutions) {
                return view.document.line(math!["No real point with these signs solves it ", levels, "."]);
            }
            view.document.line(math!["With these signs, it is solved ", levels, " by"]);
            orthant.solutions.present(view);
        });
        view.document.line("Step 3. The solutions are those of all orthants together:");
        present_crisp(view, &self.solutions, self.level.as_ref());
    }

    fn json(&self) -> Json {
        let cut = |number: &Fuzzy| {
            let ends = self.cut_of(number).map(|(ring, [[lo, rise], [hi, fall]])| {
                json::polynomials(&ring, &[lo + rise, hi - fall], Order::Grlex)
            });
            json!({ "corners": number.json()["corners"], "cut": ends })
        };
        let orthants = self.orthants.iter().map(|orthant| {
            json!({ "system": orthant.table.system.json(), "table": orthant.table.json(), "solutions": orthant.solutions.json() })
        });
        json!({
            "kind": "fuzzy_steps",
            "system": self.system.json(),
            "level": self.level_parameter().name(),
            "cuts": self.numbers().into_iter().map(cut).collect::<Json>(),
            "orthants": orthants.collect::<Json>(),
            "solutions": self.solutions.json(),
        })
    }
}
