//! Exact linear programming: the simplex method on a dictionary that grows one inequality at a time.

use super::field::{Element, Field};
use super::form::Form;
use crate::number::Real;

/// A non-empty closed polyhedron, and a point of it to start the next search from.
///
/// Each row writes a value in terms of the columns, with the constant last. The first rows are the
/// coordinates; the others are slacks, which must not be negative. A column is a slack that is zero
/// at the current point, or else a free direction, on which no slack depends.
#[derive(Clone)]
pub(super) struct Polyhedron<'a> {
    field: &'a Field,
    rows: Vec<Vec<Element>>,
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

impl<'a> Polyhedron<'a> {
    /// All of space. Every form given later must have its numbers in the field.
    pub fn new(field: &'a Field, dimension: usize) -> Self {
        let unit = |i| (0..=dimension).map(|j| Element::integer(i64::from(i == j))).collect();
        let rows = (0..dimension).map(unit).collect();
        Self { field, rows, basic: Vec::new(), columns: vec![None; dimension], slacks: 0 }
    }

    /// The part where `form ≥ 0`, unless that is empty.
    pub fn with(self, form: &Form) -> Option<Self> {
        let row = self.expressed(form);
        self.with_row(row)
    }

    /// The part where `form = 0`, unless that is empty.
    pub fn with_zero(mut self, form: &Form) -> Option<Self> {
        self = self.with(form)?;
        let opposite = self.expressed(form).iter().map(|entry| self.field.negated(entry)).collect();
        self = self.with_row(opposite)?;
        // The form becomes a column, which is then held at zero. That leaves less to pivot on.
        let (row, dimension) = (self.expressed(form), self.dimension());
        if let Some(column) = (0..dimension).find(|&column| !row[column].is_zero()) {
            self.push(row);
            self.pivot(self.rows.len() - 1, column);
            self.rows.iter_mut().for_each(|row| row[column] = Element::integer(0));
        }
        let slacks = self.rows.split_off(dimension).into_iter().zip(std::mem::take(&mut self.basic));
        let moving: (Vec<_>, _) = slacks.filter(|(row, _)| !row[..dimension].iter().all(Element::is_zero)).unzip();
        self.rows.extend(moving.0);
        self.basic = moving.1;
        Some(self)
    }

    /// The greatest value; `None` if there is no bound.
    pub fn maximum(&mut self, form: &Form) -> Option<Real> {
        let (outcome, value) = self.raise(form, i32::MAX);
        matches!(outcome, Climb::Summit).then(|| self.field.number(&value))
    }

    pub fn is_somewhere_positive(&mut self, form: &Form) -> bool {
        !matches!(self.raise(form, 1).0, Climb::Summit)
    }

    fn dimension(&self) -> usize {
        self.columns.len()
    }

    fn expressed(&self, form: &Form) -> Vec<Element> {
        let mut row = vec![Element::integer(0); self.dimension()];
        row.push(self.field.element(&form.constant));
        for (index, slope) in form.slopes() {
            add_multiple(self.field, &mut row, &self.field.element(slope), &self.rows[index]);
        }
        row
    }

    fn free_direction(&self, row: &[Element]) -> Option<usize> {
        (0..self.dimension()).find(|&column| self.columns[column].is_none() && !row[column].is_zero())
    }

    fn push(&mut self, slack: Vec<Element>) {
        self.rows.push(slack);
        self.basic.push(self.slacks);
        self.slacks += 1;
    }

    fn with_row(mut self, row: Vec<Element>) -> Option<Self> {
        let free = self.free_direction(&row);
        if free.is_none() && row.iter().all(|entry| self.field.sign(entry) >= 0) {
            return Some(self);
        }
        self.push(row);
        match free.map_or_else(|| self.climb(0), Climb::Ray) {
            Climb::HighEnough => {}
            Climb::Summit => return None,
            Climb::Ray(column) => self.pivot(self.rows.len() - 1, column),
        }
        if free.is_some() {
            self.rows.pop();
            self.basic.pop();
        }
        Some(self)
    }

    fn raise(&mut self, form: &Form, enough: i32) -> (Climb, Element) {
        let row = self.expressed(form);
        let free = self.free_direction(&row);
        self.rows.push(row);
        let outcome = free.map_or_else(|| self.climb(enough), Climb::Ray);
        let value = self.rows.pop().and_then(|mut row| row.pop()).expect("the objective is the last row");
        (outcome, value)
    }

    /// Raises the last row, which depends on no free direction, until its sign is at least `enough`.
    fn climb(&mut self, enough: i32) -> Climb {
        let (field, dimension, last) = (self.field, self.dimension(), self.rows.len() - 1);
        let mut stalled = false;
        loop {
            let objective = &self.rows[last];
            if field.sign(&objective[dimension]) >= enough {
                return Climb::HighEnough;
            }
            // The steepest column is quicker, but only Bland's rule cannot cycle at one point.
            let rising = (0..dimension).filter(|&column| field.sign(&objective[column]) > 0);
            let entering = match stalled {
                true => rising.min_by_key(|&column| self.columns[column]),
                false => rising.max_by(|&a, &b| field.compare(&objective[a], &objective[b])),
            };
            let Some(column) = entering else { return Climb::Summit };
            // The step at which a row blocks, negated.
            let step =
                |row: usize| (field.product(&self.rows[row][dimension], &field.inverse(&self.rows[row][column])), row);
            let blocking = (dimension..last).filter(|&row| field.sign(&self.rows[row][column]) < 0).map(step);
            let slack = |row: usize| self.basic[row - dimension];
            let nearest = blocking.min_by(|a, b| field.compare(&b.0, &a.0).then(slack(a.1).cmp(&slack(b.1))));
            let Some((step, row)) = nearest else { return Climb::Ray(column) };
            stalled = step.is_zero();
            self.pivot(row, column);
        }
    }

    fn pivot(&mut self, row: usize, column: usize) {
        let field = self.field;
        let mut solved = std::mem::take(&mut self.rows[row]);
        let scale = field.negated(&field.inverse(&std::mem::replace(&mut solved[column], Element::integer(-1))));
        for entry in solved.iter_mut().filter(|entry| !entry.is_zero()) {
            *entry = field.product(entry, &scale);
        }
        for other in self.rows.iter_mut().filter(|other| !other.is_empty()) {
            let factor = std::mem::replace(&mut other[column], Element::integer(0));
            add_multiple(field, other, &factor, &solved);
        }
        self.rows[row] = solved;
        let slack = &mut self.basic[row - self.columns.len()];
        if let Some(leaving) = self.columns[column].replace(*slack) {
            *slack = leaving;
        }
    }
}

fn add_multiple(field: &Field, row: &mut [Element], factor: &Element, other: &[Element]) {
    if factor.is_zero() {
        return;
    }
    for (entry, term) in row.iter_mut().zip(other).filter(|(_, term)| !term.is_zero()) {
        *entry = entry.plus(&field.product(factor, term));
    }
}
