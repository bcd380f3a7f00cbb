//! Determinants of polynomials by Bareiss's elimination, in which each division is exact.

use super::Poly;
use std::convert::Infallible;

/// The determinant of the derivatives.
pub(crate) fn jacobian(polys: &[Poly], vars: &[usize]) -> Poly {
    determinant(polys.iter().map(|poly| vars.iter().map(|&var| poly.derivative(var)).collect()).collect())
}

pub(crate) fn determinant(rows: Vec<Vec<Poly>>) -> Poly {
    let Ok(value) = determinant_by(rows, |a, b| Ok::<_, Infallible>(a * b));
    value
}

/// `product` may refuse one that is too large.
pub(crate) fn determinant_by<E>(
    mut rows: Vec<Vec<Poly>>,
    product: impl Fn(&Poly, &Poly) -> Result<Poly, E>,
) -> Result<Poly, E> {
    let (mut previous, mut is_negated) = (Poly::one(), false);
    for step in 0..rows.len() {
        let candidates = (step..rows.len()).filter(|&row| !rows[row][step].is_zero());
        let Some(chosen) = candidates.min_by_key(|&row| rows[row][step].len()) else { return Ok(Poly::zero()) };
        rows.swap(step, chosen);
        is_negated ^= chosen != step;
        let (done, rest) = rows.split_at_mut(step + 1);
        let pivot = &done[step];
        for row in rest {
            for column in step + 1..row.len() {
                let crossed = product(&row[column], &pivot[step])? - product(&row[step], &pivot[column])?;
                row[column] = crossed.div_exact(&previous).expect("Sylvester's identity makes it a multiple");
            }
        }
        previous = pivot[step].clone();
    }
    Ok(if is_negated { -previous } else { previous })
}
