//! The optimum of a large linear programme: its vertex is guessed in floating point, and proved by two exact solves.

use crate::flint::Rat;
use crate::flint::matrix::Matrix;

/// Smaller entries of the floating-point dictionary count as zero.
const NEGLIGIBLE: f64 = 1e-10;

/// Slopes and then a constant.
pub(super) type Plane = [Rat];

/// The greatest value of the objective where no plane is negative, if the guess is right.
///
/// `start` has the planes that meet in some vertex, each with whether it is zero throughout.
pub(super) fn summit(planes: &[&Plane], start: &[(usize, bool)], objective: &Plane) -> Option<Rat> {
    let (active, size) = (guess(planes, start, objective)?, start.len());
    let entry = |row: usize, column: usize| planes[active[row].0][column].clone();
    let vertex = Matrix::from_fn(size, size, entry).solve(&Matrix::from_fn(size, 1, |row, _| -entry(row, size)))?;
    let multipliers =
        Matrix::from_fn(size, size, |row, column| entry(column, row))
            .solve(&Matrix::from_fn(size, 1, |row, _| -&objective[row]))?;
    let all = Matrix::from_fn(planes.len() + 1, size + 1, |row, at| planes.get(row).unwrap_or(&objective)[at].clone());
    let point = Matrix::from_fn(size + 1, 1, |row, _| vertex.entries().get(row).cloned().unwrap_or_else(Rat::one));
    let values = all.times(&point);
    let (value, slacks) = values.entries().split_last()?;
    let is_optimal = active.iter().zip(multipliers.entries()).all(|((_, is_held), by)| *is_held || by.sign() >= 0);
    (is_optimal && slacks.iter().all(|slack| slack.sign() >= 0)).then(|| value.clone())
}

/// The planes at which the simplex method stops.
fn guess(planes: &[&Plane], start: &[(usize, bool)], objective: &Plane) -> Option<Vec<(usize, bool)>> {
    let size = start.len();
    let normalised = |plane: &&Plane| {
        let row = Vec::from_iter(plane.iter().map(Rat::to_f64));
        let largest = row[..size].iter().fold(f64::MIN_POSITIVE, |largest, slope| slope.abs().max(largest));
        Vec::from_iter(row.iter().map(|entry| entry / largest))
    };
    let mut rows: Vec<Vec<f64>> = planes.iter().chain([&objective]).map(normalised).collect();
    let mut columns = vec![None; size];
    for &(row, is_held) in start {
        let free = (0..size).filter(|&column| columns[column].is_none());
        let column = free.max_by(|&a, &b| rows[row][a].abs().total_cmp(&rows[row][b].abs()))?;
        pivot(&mut rows, row, column);
        columns[column] = Some((row, is_held));
    }
    let mut columns: Vec<(usize, bool)> = columns.into_iter().flatten().collect();
    for _ in 0..4 * planes.len() {
        let gains = &rows[planes.len()];
        let rising = (0..size).filter(|&column| !columns[column].1 && gains[column] > NEGLIGIBLE);
        let Some(column) = rising.max_by(|&a, &b| gains[a].total_cmp(&gains[b])) else { return Some(columns) };
        let step = |row: usize| rows[row][size].max(NEGLIGIBLE.powi(2)) / -rows[row][column];
        let blocking = (0..planes.len()).filter(|&row| rows[row][column] < -NEGLIGIBLE);
        let row = blocking.min_by(|&a, &b| step(a).total_cmp(&step(b)))?;
        pivot(&mut rows, row, column);
        columns[column] = (row, false);
    }
    None
}

fn pivot(rows: &mut [Vec<f64>], row: usize, column: usize) {
    let mut solved = rows[row].clone();
    let scale = -std::mem::replace(&mut solved[column], -1.0).recip();
    for other in rows.iter_mut().filter(|other| other[column] != 0.0) {
        let factor = std::mem::take(&mut other[column]) * scale;
        other.iter_mut().zip(&solved).for_each(|(entry, term)| *entry += factor * term);
    }
    rows[row].iter_mut().enumerate().for_each(|(at, entry)| *entry = f64::from(at == column));
}
