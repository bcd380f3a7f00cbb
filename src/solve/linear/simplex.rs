//! Exact linear programming: the simplex method on a dictionary that grows one inequality at a time.

use super::form::Form;
use crate::number::Real;

/// A non-empty closed polyhedron, and a point of it to start the next search from.
///
/// Each row writes a value in terms of the columns, with the constant last. The first rows are the
/// coordinates; the others are slacks, which must not be negative. A column is a slack that is zero
/// at the current point, or else a free direction, on which no slack depends.
#[derive(Clone)]
pub(super) struct Polyhedron {
    rows: Vec<Vec<Real>>,
    /// The number of each row's slack, for the rows after the coordinates.
    basic: Vec<usize>,
    columns: Vec<Option<usize>>,
    slacks: usize,
}

enum Climb {
    HighEnough,
    Summit,
    /// The objective grows without bound along this column.
    Ray(usize),
}

impl Polyhedron {
    /// All of space.
    pub fn new(dimension: usize) -> Self {
        let unit = |i| (0..=dimension).map(|j| i64::from(i == j).into()).collect();
        Self { rows: (0..dimension).map(unit).collect(), basic: Vec::new(), columns: vec![None; dimension], slacks: 0 }
    }

    /// The part where `form ≥ 0`, unless that is empty.
    pub fn with(mut self, form: &Form) -> Option<Self> {
        let row = self.expressed(form);
        let free = self.free_direction(&row);
        if free.is_none() && row.iter().all(|entry| entry.sign() >= 0) {
            return Some(self);
        }
        let last = self.rows.len();
        self.rows.push(row);
        self.basic.push(self.slacks);
        self.slacks += 1;
        match free.map_or_else(|| self.climb(|value| value.sign() >= 0), Climb::Ray) {
            Climb::HighEnough => {}
            Climb::Summit => return None,
            Climb::Ray(column) => self.pivot(last, column),
        }
        if free.is_some() {
            self.rows.pop();
            self.basic.pop();
        }
        Some(self)
    }

    /// The part where `form = 0`, unless that is empty.
    pub fn with_zero(self, form: &Form) -> Option<Self> {
        self.with(form)?.with(&form.negated())
    }

    /// The greatest value; `None` if there is no bound.
    pub fn maximum(&mut self, form: &Form) -> Option<Real> {
        let (outcome, value) = self.raise(form, |_| false);
        matches!(outcome, Climb::Summit).then_some(value)
    }

    pub fn is_somewhere_positive(&mut self, form: &Form) -> bool {
        !matches!(self.raise(form, |value| value.sign() > 0).0, Climb::Summit)
    }

    fn dimension(&self) -> usize {
        self.columns.len()
    }

    fn expressed(&self, form: &Form) -> Vec<Real> {
        let mut row = vec![Real::zero(); self.dimension()];
        row.push(form.constant.clone());
        for (index, slope) in form.slopes() {
            add_multiple(&mut row, slope, &self.rows[index]);
        }
        row
    }

    fn free_direction(&self, row: &[Real]) -> Option<usize> {
        (0..self.dimension()).find(|&column| self.columns[column].is_none() && !row[column].is_zero())
    }

    fn raise(&mut self, form: &Form, high_enough: impl Fn(&Real) -> bool) -> (Climb, Real) {
        let row = self.expressed(form);
        let free = self.free_direction(&row);
        self.rows.push(row);
        let outcome = free.map_or_else(|| self.climb(high_enough), Climb::Ray);
        let value = self.rows.pop().and_then(|mut row| row.pop()).expect("the objective is the last row");
        (outcome, value)
    }

    /// Raises the last row, which depends on no free direction.
    fn climb(&mut self, high_enough: impl Fn(&Real) -> bool) -> Climb {
        let (dimension, last) = (self.dimension(), self.rows.len() - 1);
        let mut stalled = false;
        loop {
            let objective = &self.rows[last];
            if high_enough(&objective[dimension]) {
                return Climb::HighEnough;
            }
            // The steepest column is quicker, but only Bland's rule cannot cycle at one point.
            let rising = (0..dimension).filter(|&column| objective[column].sign() > 0);
            let entering = match stalled {
                true => rising.min_by_key(|&column| self.columns[column]),
                false => rising.max_by_key(|&column| &objective[column]),
            };
            let Some(column) = entering else { return Climb::Summit };
            let step = |row: usize| {
                let entries = &self.rows[row];
                let length = -&entries[dimension] * entries[column].recip().expect("the entry is negative");
                (length, self.basic[row - dimension], row)
            };
            let blocking = (dimension..last).filter(|&row| self.rows[row][column].sign() < 0);
            let Some((length, _, row)) = blocking.map(step).min() else { return Climb::Ray(column) };
            stalled = length.is_zero();
            self.pivot(row, column);
        }
    }

    fn pivot(&mut self, row: usize, column: usize) {
        let mut solved = std::mem::take(&mut self.rows[row]);
        let scale = -std::mem::replace(&mut solved[column], (-1).into()).recip().expect("a pivot is not zero");
        for entry in solved.iter_mut().filter(|entry| !entry.is_zero()) {
            *entry *= &scale;
        }
        for other in self.rows.iter_mut().filter(|other| !other.is_empty()) {
            let factor = std::mem::replace(&mut other[column], Real::zero());
            add_multiple(other, &factor, &solved);
        }
        self.rows[row] = solved;
        let slack = &mut self.basic[row - self.columns.len()];
        if let Some(leaving) = self.columns[column].replace(*slack) {
            *slack = leaving;
        }
    }
}

fn add_multiple(row: &mut [Real], factor: &Real, other: &[Real]) {
    if factor.is_zero() {
        return;
    }
    for (entry, term) in row.iter_mut().zip(other).filter(|(_, term)| !term.is_zero()) {
        *entry += &(factor * term);
    }
}
