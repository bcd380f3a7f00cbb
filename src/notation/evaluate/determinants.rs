//! Determinants, inverses and linear systems.

use std::collections::BTreeMap;

use super::arithmetic::Operation;
use super::graphs::refuse_fuzzy;
use super::{Evaluator, Operand, Ratio};
use crate::flint;
use crate::notation::diagnostic::{Diagnostic, Fault, Outcome, Span};
use crate::notation::limits;
use crate::poly::{Constraint, Poly, Relation, Ring, System, determinant_by};
use crate::solve::matrix::Grid;
use crate::solve::{self, Hull};

/// Up to this size, expanding by minors beats elimination, whose products swell with many variables.
const BY_MINORS: usize = 9;

fn product(left: &Poly, right: &Poly) -> Outcome<Poly> {
    limits::check_product(&[(left, 1), (right, 1)]).map(|()| left * right)
}

/// Builds the minors of the first rows, each under the set of its columns.
fn by_minors(matrix: &Grid<Poly>) -> Outcome<Poly> {
    let mut minors = BTreeMap::from([(0u32, Poly::one())]);
    for row in matrix.entries.chunks(matrix.columns) {
        let mut larger = BTreeMap::new();
        for (columns, minor) in &minors {
            for (column, entry) in
                row.iter().enumerate().filter(|(column, entry)| columns >> column & 1 == 0 && !entry.is_zero())
            {
                let (term, sum) =
                    (product(minor, entry)?, larger.entry(columns | 1 << column).or_insert_with(Poly::zero));
                *sum = if (columns >> column).count_ones() % 2 == 0 { &*sum + term } else { &*sum - term };
            }
        }
        minors = larger;
    }
    Ok(minors.into_values().next().unwrap_or_else(Poly::zero))
}

fn singular(message: &str) -> Diagnostic {
    Fault::Value.because(message).fix("use solve(A*x = b) or A \\ b, which need no inverse")
}

impl Evaluator<'_> {
    /// Each interval becomes one parameter.
    pub fn determinant(&mut self, matrix: &Grid<Operand>, span: Span) -> Outcome<Operand> {
        let size = matrix.size()?;
        if matrix.entries.iter().any(|entry| matches!(entry, Operand::Fuzzy(_))) {
            return Err(Fault::Type
                .because("the determinant of a fuzzy matrix is neither triangular nor trapezoidal")
                .fix("take a cut first, as in cut(A, 1/2)"));
        }
        self.surroundings.spend(size.pow(3) / 3)?;
        // Each row is multiplied by its denominators.
        let (mut entries, mut denominator) = (Vec::new(), Poly::one());
        for row in matrix.entries.chunks(size) {
            let row = row.iter().map(|entry| self.ratio(entry.clone(), span)).collect::<Outcome<Vec<_>>>()?;
            let mut common = Poly::one();
            for bottom in row.iter().filter_map(|entry| entry.bottom.as_ref()) {
                common = product(&common, &bottom.div_exact(&common.gcd(bottom)).expect("a divisor"))?;
            }
            for Ratio { top, bottom } in row {
                let rest =
                    bottom.map_or_else(|| common.clone(), |bottom| common.div_exact(&bottom).expect("a multiple"));
                entries.push(product(&top, &rest)?);
            }
            denominator = self.product(&denominator, &common)?;
        }
        let cleared = Grid { columns: size, entries };
        let top = match size {
            ..=BY_MINORS => by_minors(&cleared)?,
            _ => determinant_by(cleared.entries.chunks(size).map(<[Poly]>::to_vec).collect(), product)?,
        };
        let top = self.keeping_domain(self.symbols.reduced(top), &cleared.entries.iter().collect::<Vec<_>>())?;
        let bottom = (denominator != Poly::one()).then_some(denominator);
        self.simplified(Operand::Ratio(Ratio { top, bottom }), span)
    }

    /// det(tI − A), for the variable t.
    pub fn characteristic(&mut self, matrix: &Grid<Operand>, variable: usize, span: Span) -> Outcome<Operand> {
        let (size, matrix) = (matrix.size()?, self.parametrised(matrix, span)?);
        let shifted = Grid::try_from_fn(size, size, |row, column| {
            let negated = self.negated(matrix[(row, column)].clone(), span)?;
            if row != column || matches!(negated, Operand::Fuzzy(_)) {
                return Ok(negated);
            }
            self.combine(Operation::Add, (Operand::Ratio(Poly::var(variable).into()), span), (negated, span))
        })?;
        self.determinant(&shifted, span)
    }

    /// For an interval matrix, the least one that holds the inverse of each member.
    pub fn inverse(&mut self, matrix: &Grid<Operand>, span: Span) -> Outcome<Grid<Operand>> {
        let size = matrix.size()?;
        if let Some(rational) = matrix.as_rational() {
            self.surroundings.spend(size.pow(3) / 16)?;
            let inverse = rational
                .solve(&flint::matrix::Matrix::identity(size))
                .ok_or_else(|| singular("this matrix is singular"))?;
            return Grid::of_rational(&inverse, size);
        }
        if matrix.is_interval_matrix() {
            // The column beyond the last is 0, which a regular matrix takes to 0 alone.
            let column = |at: usize| {
                let unit = Grid::from_fn(size, 1, |row, _| Operand::Number(i64::from(row == at).into()));
                Ok::<_, Diagnostic>(self.apart().solved(matrix, &unit, span)?.ranges.unwrap_or_default())
            };
            if column(size)?.iter().any(|side| side.as_point().is_none()) {
                return Err(singular("this interval matrix holds a singular one"));
            }
            let columns = (0..size).map(column).collect::<Outcome<Vec<_>>>()?;
            return Grid::try_from_fn(size, size, |row, column| {
                self.scalar(Operand::Set(columns[column][row].clone().into()), span)
            });
        }
        let matrix = self.parametrised(matrix, span)?;
        let scale = match self.determinant(&matrix, span)? {
            Operand::Number(number) if number.is_zero() => return Err(singular("this matrix is singular")),
            determinant => self.reciprocal(determinant, span)?,
        };
        Grid::try_from_fn(size, size, |row, column| {
            let skipping = |at: usize, skipped: usize| at + usize::from(at >= skipped);
            let minor =
                Grid::from_fn(size - 1, size - 1, |i, j| matrix[(skipping(i, column), skipping(j, row))].clone());
            let minor = if size == 1 { Operand::Number(1.into()) } else { self.determinant(&minor, span)? };
            let cofactor = if (row + column) % 2 == 0 { minor } else { self.negated(minor, span)? };
            let entry = self.combine(Operation::Multiply, (cofactor, span), (scale.clone(), span))?;
            self.scalar(entry, span)
        })
    }

    /// The hull of the solutions of `matrix * x = side`, in unknowns x1, x2, ….
    pub(super) fn solved(&mut self, matrix: &Grid<Operand>, side: &Grid<Operand>, span: Span) -> Outcome<Hull> {
        let (rows, columns) = matrix.shape();
        super::matrices::same_shape((rows, 1), side.shape())?;
        let matrix = matrix.try_map(|entry| self.ratio(entry.clone(), span).and_then(|ratio| self.whole(ratio)))?;
        let side = side.try_map(|entry| self.ratio(entry.clone(), span).and_then(|ratio| self.whole(ratio)))?;
        let frame = self.full_frame(matrix.entries.iter().chain(&side.entries))?;
        refuse_fuzzy(&frame)?;
        let names: Vec<String> = (1..=columns).map(|index| format!("x{index}")).collect();
        let occurs =
            |poly: &Poly| frame.poly(poly).variables().first().is_some_and(|&first| first < frame.ring.unknowns.len());
        if matrix.entries.iter().chain(&side.entries).any(occurs)
            || !frame.auxiliaries.is_empty()
            || frame.ring.parameters.iter().any(|parameter| names.contains(&parameter.name))
        {
            return Err(Fault::Type
                .because("the entries of A \\ b are polynomials in parameters, none of them named x1, x2, …")
                .fix("declare a vector of unknowns, as in vars v[1..2], and write hull(A*v = b)"));
        }
        let moved = |poly: &Poly| frame.poly(poly).rename(|variable| variable + columns - frame.ring.unknowns.len());
        let equation = |(row, side): (&[Poly], &Poly)| {
            let sum = row.iter().enumerate().fold(-moved(side), |sum, (at, entry)| sum + moved(entry) * Poly::var(at));
            Constraint::new(sum, Relation::Eq)
        };
        let constraints = matrix.entries.chunks(columns).zip(&side.entries).map(equation).collect();
        let ring = Ring { unknowns: names.into(), ..frame.ring.clone() };
        Ok(solve::hull(&System { ring, constraints, memberships: Vec::new() })?)
    }
}
