//! Numbers, intervals and their unions.

use super::layout::{Break, Math, math};
use super::radicals::{radicals, written};
use super::view::View;
use crate::flint::{Int, Rat};
use crate::number::{Fuzzy, Interval, Real, RealSet};

const SIGNIFICANT_DIGITS: i64 = 10;

impl View {
    /// Exactly: as a fraction, in radicals, or as a letter that the foot explains.
    pub(super) fn number(&mut self, number: &Real) -> Math {
        self.spend(1);
        if let Some(rational) = number.as_rat() {
            return Math::sum([(rational.sign() < 0, self.magnitude(rational))]);
        }
        match radicals(number) {
            Some(surds) => written(&surds, &mut |digits| self.digits(digits)),
            None => self.root_letter(number),
        }
    }

    pub(super) fn magnitude(&mut self, rational: &Rat) -> Math {
        let numerator = self.digits(rational.numer().abs().to_string());
        if rational.is_integer() { numerator } else { numerator.over(self.digits(rational.denom().to_string())) }
    }

    /// Exactly, and then as a decimal if its size is not plain to see.
    pub(super) fn number_with_decimal(&mut self, number: &Real) -> Math {
        let exact = self.number(number);
        if is_plain(number) { exact } else { math![exact, Math::Break(Break::Term), Math::ABOUT, decimal(number)] }
    }

    pub(super) fn root_letter(&mut self, number: &Real) -> Math {
        let next = self.roots.len();
        let index = *self.roots.entry(number.clone()).or_insert(next);
        Math::name(format!("{}{}", self.free_stem(&["α", "ρ", "ξ", "θ"]), index + 1))
    }

    /// The first of `stems` that no name of the result is built on.
    pub(super) fn free_stem(&self, stems: &[&str]) -> String {
        let in_use = |stem: &str| self.taken.iter().any(|name| name.trim_end_matches(char::is_numeric) == stem);
        let longer = (2..).map(|copies| stems[0].repeat(copies));
        stems.iter().map(|&stem| stem.to_owned()).chain(longer).find(|stem| !in_use(stem)).unwrap_or_default()
    }

    pub(super) fn explain_roots(&mut self) {
        let mut roots: Vec<(usize, Real)> = self.roots.iter().map(|(root, &index)| (index, root.clone())).collect();
        roots.sort_by_key(|&(index, _)| index);
        self.sections(roots, "root", |view, (_, root)| {
            let conjugates = Real::roots_of_irreducible(&root.minpoly());
            let which = which_root(conjugates.iter().take_while(|other| **other < root).count(), conjugates.len());
            let polynomial = view.minimal_polynomial(&root);
            let letter = view.root_letter(&root);
            view.document.note(math![letter, Math::ABOUT, decimal(&root), format!(" is {which} of "), polynomial]);
        });
    }

    pub(super) fn interval(&mut self, interval: &Interval) -> Math {
        interval_of(interval, |end| self.number(end))
    }

    pub(super) fn set(&mut self, set: &RealSet) -> Math {
        self.union(set, Self::number)
    }

    /// Neighbouring single points share one pair of braces.
    fn union(&mut self, set: &RealSet, show: fn(&mut Self, &Real) -> Math) -> Math {
        let runs = set.intervals().chunk_by(|a, b| a.as_point().is_some() && b.as_point().is_some());
        let pieces = self.each(runs, |view, run| match run {
            [piece] => interval_of(piece, |end| show(view, end)),
            points => {
                let points = Math::list(view.each(points.iter().filter_map(Interval::as_point), show));
                // Braces that grow hold their content on one line.
                if run.len() <= 4 { points.fenced('{', '}') } else { math![Math::OPEN_SET, points, Math::CLOSE_SET] }
            }
        });
        if pieces.is_empty() { Math::EMPTY } else { Math::joined(pieces, &[Math::Break(Break::Fill), Math::UNION]) }
    }

    /// Exactly, and then in decimals if the size of some end is not plain to see.
    pub(super) fn set_with_decimals(&mut self, set: &RealSet) -> Math {
        let exact = self.set(set);
        let mut ends = set.intervals().iter().flat_map(|piece| [piece.lo_value(), piece.hi_value()]).flatten();
        if ends.all(is_plain) {
            return exact;
        }
        let rounded = self.union(set, |_, number| decimal(number));
        math![exact, Math::Break(Break::Item), Math::ABOUT, rounded]
    }

    pub(super) fn fuzzy(&mut self, number: &Fuzzy) -> Math {
        let [a, b, c, d] = number.corners();
        let (form, corners) = if b == c { ("tri", vec![a, b, d]) } else { ("trap", vec![a, b, c, d]) };
        let corners: Vec<Math> = corners.into_iter().map(|corner| self.number(corner)).collect();
        math![Math::Operator(form), Math::joined(corners, &[Math::COMMA]).fenced('(', ')')]
    }

    /// `x = 1, y = 2`.
    pub(super) fn point<'a>(&mut self, names: impl IntoIterator<Item = &'a str>, values: &[Real]) -> Math {
        Math::list(self.each(names.into_iter().zip(values), |view, (name, value)| {
            math![Math::name(name), Math::EQUALS, view.number_with_decimal(value)]
        }))
    }
}

fn which_root(below: usize, count: usize) -> String {
    match below + 1 {
        1 if count == 1 => "the only real root".into(),
        1 => "the least real root".into(),
        place if place == count => "the greatest real root".into(),
        place => format!("real root {place} of {count}, from the left,"),
    }
}

fn is_plain(number: &Real) -> bool {
    let is_small = |rational: &Rat| rational.denom().bits() <= 8 && rational.numer().bits() <= 14;
    number.as_rat().is_some_and(|rational| rational.is_integer() || is_small(rational) || is_short_decimal(rational))
}

fn is_short_decimal(rational: &Rat) -> bool {
    (rational * Rat::from(1_000_000)).is_integer() && rational.numer().bits() <= 4
}

fn interval_of(interval: &Interval, mut show: impl FnMut(&Real) -> Math) -> Math {
    if let Some(point) = interval.as_point() {
        return show(point).fenced('{', '}');
    }
    let lo = interval.lo_value().map_or(math![Math::NEGATIVE, Math::INFINITY], &mut show);
    let hi = interval.hi_value().map_or(Math::INFINITY, &mut show);
    let (open, close) = (if interval.lo_closed() { '[' } else { '(' }, if interval.hi_closed() { ']' } else { ')' });
    math![lo, Math::COMMA, hi].fenced(open, close)
}

/// Rounded to ten significant digits, by exact arithmetic, so any size will do.
pub(super) fn decimal(number: &Real) -> Math {
    if number.is_zero() {
        return Math::digits(0);
    }
    let size = number.abs();
    let ten_to = |power: i64| Int::from(10).pow(power.max(0) as u32);
    let rough = size.enclosure(64).1;
    let log2 = rough.numer().bits() as f64 - rough.denom().bits() as f64;
    // Scaled so that two or more digits follow the significant ones.
    let scale = (SIGNIFICANT_DIGITS + 3 - (log2 * std::f64::consts::LOG10_2) as i64).max(0);
    let scaled = size.floor_of_multiple(&ten_to(scale));
    let spare = scaled.to_string().len() as i64 - SIGNIFICANT_DIGITS;
    let rounded = (scaled + Int::from(5) * ten_to(spare - 1)).div_floor(&ten_to(spare)).to_string();
    let exponent = rounded.len() as i64 - 1 + spare - scale;
    let with_point = |digits: &str, whole: usize| {
        let text = format!("{}.{}", &digits[..whole], &digits[whole..]);
        Math::digits(text.trim_end_matches('0').trim_end_matches('.'))
    };
    let size = match exponent {
        0..SIGNIFICANT_DIGITS => with_point(&rounded, exponent as usize + 1),
        -5..0 => with_point(&("0".repeat(-exponent as usize) + &rounded), 1),
        _ => math![with_point(&rounded, 1), Math::DOT, Math::digits(10).power(exponent)],
    };
    Math::sum([(number.sign() < 0, size)])
}
