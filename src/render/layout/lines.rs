//! Breaks formulas and the cells of tables into lines, in time linear in their size.

use std::borrow::Cow;

use super::document::Table;
use super::math::{Break, Math};

/// The width of an unbreakable part, in characters of the medium.
pub(super) type Measure = fn(&Math) -> usize;

#[derive(Default)]
pub(super) struct Line<'a> {
    pub indent: Indent,
    pub parts: Vec<Cow<'a, Math>>,
    pub width: usize,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Indent {
    #[default]
    None,
    /// Past an opening brace.
    Item = 1,
    Continuation = 3,
}

/// What lies between two places where a line may break.
struct Run<'a> {
    before: Break,
    parts: Vec<Cow<'a, Math>>,
    width: usize,
}

struct Runs<'a> {
    runs: Vec<Run<'a>>,
    measure: Measure,
}

impl<'a> Runs<'a> {
    fn of(math: &'a Math, measure: Measure) -> Vec<Run<'a>> {
        let mut runs = Self { runs: Vec::new(), measure };
        runs.start(Break::Fill);
        runs.add(math);
        runs.runs
    }

    fn start(&mut self, before: Break) {
        self.runs.push(Run { before, parts: Vec::new(), width: 0 });
    }

    fn add(&mut self, math: &'a Math) {
        match math {
            Math::Sequence(parts) => parts.iter().for_each(|part| self.add(part)),
            Math::Break(kind) => self.start(*kind),
            Math::Phrase(words) => self.extend(Cow::Owned(Math::words(words))),
            Math::Words(words) => {
                for word in words.split_inclusive(' ') {
                    self.extend(Cow::Owned(Math::words(word)));
                    if word.ends_with(' ') {
                        self.start(Break::Fill);
                    }
                }
            }
            part => self.extend(Cow::Borrowed(part)),
        }
    }

    fn extend(&mut self, part: Cow<'a, Math>) {
        let run = self.runs.last_mut().expect("a run is always open");
        run.width += (self.measure)(&part);
        run.parts.push(part);
    }
}

/// At least one line, none wider than `width` unless it cannot be broken.
pub(super) fn break_lines(math: &Math, width: usize, measure: Measure) -> Vec<Line<'_>> {
    let runs = Runs::of(math, measure);
    let too_long = runs.iter().map(|run| run.width).sum::<usize>() > width;
    // For each run, the width of it and the terms that follow it in the same item.
    let mut item_widths = vec![0; runs.len() + 1];
    for (at, run) in runs.iter().enumerate().rev() {
        let continues = runs.get(at + 1).is_some_and(|next| next.before == Break::Term);
        item_widths[at] = run.width + if continues { item_widths[at + 1] } else { 0 };
    }
    let mut lines = Vec::new();
    let mut line = Line::default();
    for (run, item_width) in runs.into_iter().zip(item_widths) {
        let (breaks, indent) = match run.before {
            Break::Item => (too_long, Indent::Item),
            Break::Fill if item_width <= width => (line.width + item_width > width, Indent::None),
            Break::Fill => (line.width + run.width > width, Indent::None),
            Break::Factor if item_width + 3 <= width => (line.width + item_width > width, Indent::Continuation),
            Break::Term | Break::Factor => (line.width + run.width > width, Indent::Continuation),
        };
        if breaks && !line.parts.is_empty() && !run.parts.is_empty() {
            let next = Line { indent, parts: Vec::new(), width: indent as usize };
            lines.push(std::mem::replace(&mut line, next));
        }
        line.width += run.width;
        for part in run.parts {
            match (line.parts.last_mut(), &*part) {
                (Some(Cow::Owned(Math::Words(words))), Math::Words(word)) => words.push_str(word),
                _ => line.parts.push(part),
            }
        }
    }
    lines.push(line);
    lines
}

/// The lines of each cell of each row, the header first. Narrow columns keep their width, and
/// the others share what is left of `width`.
pub(super) fn break_table(table: &Table, width: usize, measure: Measure) -> Vec<Vec<Vec<Line<'_>>>> {
    const NARROWEST: usize = 12;
    let rows = || std::iter::once(&table.header).chain(&table.rows);
    let natural = |cell| Runs::of(cell, measure).iter().map(|run| run.width).sum();
    let mut widths: Vec<usize> =
        (0..table.header.len()).map(|column| rows().map(|row| natural(&row[column])).max().unwrap_or(0)).collect();
    let mut by_width: Vec<usize> = (0..widths.len()).collect();
    by_width.sort_by_key(|&column| widths[column]);
    let mut left = width.saturating_sub(3 * widths.len());
    for (done, &column) in by_width.iter().enumerate() {
        let share = (left / (by_width.len() - done)).max(NARROWEST);
        widths[column] = widths[column].min(share);
        left = left.saturating_sub(widths[column]);
    }
    rows()
        .map(|row| row.iter().zip(&widths).map(|(cell, &width)| break_lines(cell, width, measure)).collect())
        .collect()
}

/// Roughly how wide a typeset part is, in widths of a digit.
pub(super) fn typeset_width(math: &Math) -> usize {
    match math {
        Math::Digits(text) | Math::Name(text) | Math::Words(text) | Math::Phrase(text) => text.chars().count(),
        Math::Sign(_) if *math == Math::TIMES => 0,
        Math::Sign(sign) => sign.text.chars().count().min(3),
        Math::Sequence(parts) => parts.iter().map(typeset_width).sum(),
        Math::Fraction(top, bottom) => typeset_width(top).max(typeset_width(bottom)) + 1,
        Math::Power(base, exponent) => {
            // A short exponent stands above a subscript.
            let stacked = matches!(&**base, Math::Name(name) if name.ends_with(|c: char| c.is_ascii_digit()));
            typeset_width(base) + exponent.to_string().len() - usize::from(stacked)
        }
        Math::Root(inner, _) | Math::Fence(_, inner, _) => typeset_width(inner) + 2,
        Math::Operator(word) => word.len(),
        Math::Break(_) => 0,
    }
}
