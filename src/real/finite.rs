//! Equations with finitely many complex solutions, solved by linear algebra in the quotient ring.
//!
//! The values of a polynomial at the solutions are the eigenvalues of multiplication by it. Where
//! a linear form has distinct eigenvalues, its real ones belong to the real solutions, and the left
//! eigenvectors are evaluation there. Balls around those pick each coordinate among its candidates.

use super::point::{Point, ball_of, identify, length};
use super::problem::{Problem, is_finite};
use crate::error::Result;
use crate::flint::ball::Ball;
use crate::flint::{Characteristic, Int, Rat, UPoly};
use crate::groebner::{Ideal, Job};
use crate::number::Real;
use crate::poly::{Order, Poly};
use crate::seeded::Seeded;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::rc::Rc;

/// Up to `limit` solutions, with values for the pinned variables and those that occur.
/// `None` if the equations leave infinitely many complex ones.
pub(super) fn solutions(problem: &Problem, limit: usize) -> Result<Option<Vec<Point>>> {
    let vars = problem.variables();
    let local = |poly: &Poly| poly.rename(|var| vars.partition_point(|&other| other < var));
    let mut equations: Vec<_> = problem.equations().map(local).collect();
    for (index, set) in vars.iter().map(|&var| &problem.domain[var]).enumerate().filter(|(_, set)| is_finite(set)) {
        let values = set.intervals().iter().filter_map(|piece| piece.as_point());
        let minpolys: Vec<_> = values.map(|value| Poly::from_upoly(&value.minpoly(), index)).collect();
        equations.push(Poly::product(&minpolys).squarefree_part());
    }
    if equations.len() < vars.len() || vars.is_empty() {
        return Ok(None);
    }
    let ideal = Ideal::new(vars.len(), Order::Grevlex, &equations)?;
    match ideal.dimension() {
        None => return Ok(Some(Vec::new())),
        Some(0) => {}
        Some(_) => return Ok(None),
    }
    let solver = Solver::new(Quotient::new(ideal, vars.len()))?;
    let conditions: Vec<_> = problem.atoms.iter().filter(|atom| !atom.is_equation()).collect();
    let mut roots = solver.quotient.spectrum(&solver.form).roots.clone();
    roots.sort_by_key(length);
    let solution = |root: &Real| {
        let mut point = Point::pinned(&problem.domain);
        for (index, &var) in vars.iter().enumerate().rev() {
            let value = solver.value(&Poly::var(index), root);
            problem.domain[var].contains(&value).then_some(())?;
            if point.get(var).is_none() {
                point.set(var, value);
            }
        }
        let sign = |poly: &Poly| point.sign_given(poly, |_| solver.value(&local(poly), root).is_zero());
        conditions.iter().all(|atom| atom.allowed.has(sign(&atom.poly))).then_some(point)
    };
    Ok(Some(roots.iter().filter_map(solution).take(limit).collect()))
}

/// Multiplication by a polynomial.
struct Spectrum {
    /// Row i is the product with the i-th monomial of the basis.
    matrix: Vec<Vec<Rat>>,
    /// Vanishes at every value. If those are distinct, it is the characteristic polynomial.
    annihilator: UPoly,
    factors: Vec<(UPoly, u32)>,
    /// The real eigenvalues.
    roots: Vec<Real>,
}

impl Spectrum {
    fn of(matrix: Vec<Vec<Rat>>) -> Self {
        let mut characteristic = Characteristic::of(&matrix);
        let guesses = std::iter::repeat_with(|| Poly::univariate(&characteristic.guess(), 0).to_upoly(0));
        let annihilator = guesses.flatten().find(|guess| annihilates(guess, &matrix)).expect("guesses never end");
        let factors = annihilator.factors();
        let roots = factors.iter().flat_map(|(factor, _)| Real::roots_of_irreducible(factor)).collect();
        Self { matrix, annihilator, factors, roots }
    }
}

/// Whether the polynomial in the matrix takes 1, the first member of the basis, to zero. For the
/// characteristic polynomial the steps of Horner's rule stay as short as the matrix's entries.
fn annihilates(poly: &UPoly, matrix: &[Vec<Rat>]) -> bool {
    let common = matrix.iter().flatten().fold(Int::one(), |common, entry| common.lcm(entry.denom()));
    let negated = |entry: &Rat| -(entry.numer() * common.div_exact(entry.denom()));
    let rows: Vec<Vec<Int>> = matrix.iter().map(|row| row.iter().map(negated).collect()).collect();
    let (mut vector, mut denominator) = (vec![Int::zero(); rows.len()], Int::one());
    for coefficient in poly.coefficients().iter().rev() {
        let mut next = vec![Int::zero(); rows.len()];
        for (weight, row) in vector.iter().zip(&rows) {
            next.iter_mut().zip(row).for_each(|(sum, entry)| sum.sub_mul(weight, entry));
        }
        denominator *= &common;
        next[0] += &(coefficient * &denominator);
        let content = next.iter().fold(denominator.clone(), |content, entry| content.gcd(entry));
        vector = next.iter().map(|entry| entry.div_exact(&content)).collect();
        denominator = denominator.div_exact(&content);
    }
    vector.iter().all(Int::is_zero)
}

struct Quotient {
    ideal: Ideal,
    size: usize,
    /// The monomials that no leading one divides, 1 first.
    basis: Vec<Vec<u32>>,
    spectra: RefCell<FxHashMap<Poly, Rc<Spectrum>>>,
}

impl Quotient {
    fn new(ideal: Ideal, size: usize) -> Self {
        let mut basis = vec![vec![0; size]];
        for var in 0..size {
            let mut index = 0;
            while let Some(mut next) = basis.get(index).cloned() {
                next[var] += 1;
                if !ideal.leads().iter().any(|lead| lead.iter().zip(&next).all(|(a, b)| a <= b)) {
                    basis.push(next);
                }
                index += 1;
            }
        }
        Self { ideal, size, basis, spectra: RefCell::default() }
    }

    fn coordinates(&self, poly: &Poly) -> Vec<Rat> {
        let mut row = vec![Rat::zero(); self.basis.len()];
        for (mut exponents, coefficient) in self.ideal.normal_form(poly).terms() {
            exponents.resize(self.size, 0);
            row[self.basis.iter().position(|monomial| *monomial == exponents).expect("a normal form")] = coefficient;
        }
        row
    }

    fn matrix(&self, poly: &Poly) -> Vec<Vec<Rat>> {
        let product = |monomial| self.coordinates(&(poly * Poly::from_terms(self.size, [(monomial, Rat::one())])));
        self.basis.iter().map(product).collect()
    }

    fn spectrum(&self, poly: &Poly) -> Rc<Spectrum> {
        self.spectra
            .borrow_mut()
            .entry(poly.clone())
            .or_insert_with(|| Rc::new(Spectrum::of(self.matrix(poly))))
            .clone()
    }

    /// The quotient with a variable's square-free eliminant added, if that is smaller. Once it is
    /// not for any variable, the ideal is radical (Seidenberg).
    fn reduced_in(&self, var: usize) -> Result<Option<Self>> {
        let spectrum = self.spectrum(&Poly::var(var));
        let factors: Vec<_> = spectrum.factors.iter().map(|(factor, _)| Poly::from_upoly(factor, var)).collect();
        let generators = [self.ideal.normal_form(&Poly::product(&factors))];
        let job = Job { known: self.ideal.basis(), generators: &generators, ..Job::default() };
        (!generators[0].is_zero())
            .then(|| Ok(Self::new(Ideal::compute(self.ideal.order(), job)?, self.size)))
            .transpose()
    }

    /// A variable or a linear form that tells the solutions apart, among the first few.
    fn separating(&self, attempts: usize) -> Option<Poly> {
        let form = |k: i64| (0..self.size).fold(Poly::zero(), |sum, var| sum * Poly::from(k) + Poly::var(var));
        let forms = [Poly::var(self.size - 1)].into_iter().chain((2..).map(form));
        forms.take(attempts).find(|form| Characteristic::of(&self.matrix(form)).is_squarefree())
    }
}

type Vectors = Rc<Vec<Vec<Ball>>>;

struct Solver {
    quotient: Quotient,
    form: Poly,
    /// By precision: the images of a scattered vector under the powers of the form's matrix.
    orbits: RefCell<FxHashMap<u32, Vectors>>,
}

impl Solver {
    fn new(mut quotient: Quotient) -> Result<Self> {
        let mut form = quotient.separating(2);
        for var in (0..quotient.size).rev() {
            if form.is_none()
                && let Some(smaller) = quotient.reduced_in(var)?
            {
                quotient = smaller;
                form = quotient.separating(2);
            }
        }
        let form = form.or_else(|| quotient.separating(usize::MAX)).expect("all but finitely many forms separate");
        Ok(Self { quotient, form, orbits: RefCell::default() })
    }

    fn orbit(&self, bits: u32) -> Vectors {
        let compute = || {
            let spectrum = self.quotient.spectrum(&self.form);
            let in_balls = |row: &Vec<Rat>| row.iter().map(|entry| Ball::from_rat(entry, bits)).collect();
            let matrix: Vec<Vec<Ball>> = spectrum.matrix.iter().map(in_balls).collect();
            // Each precision starts afresh, in case a start misses an eigenvector.
            let mut seeded = Seeded::new(bits.into());
            let start = matrix.iter().map(|_| Ball::from_int(&seeded.between(1, 1 << 40).into(), bits)).collect();
            let next = |vector: &Vec<Ball>| Some(matrix.iter().map(|row| dot(row, vector, bits)).collect());
            Rc::new(std::iter::successors(Some(start), next).take(matrix.len()).collect())
        };
        self.orbits.borrow_mut().entry(bits).or_insert_with(compute).clone()
    }

    /// The polynomial's value at the solution where the form has the value `root`.
    fn value(&self, poly: &Poly, root: &Real) -> Real {
        if *poly == self.form {
            return root.clone();
        }
        let (coordinates, form) = (self.quotient.coordinates(poly), self.quotient.spectrum(&self.form));
        let ball = |bits| {
            let (root, coordinates) = (ball_of(root, bits), coordinates.iter().map(|c| Ball::from_rat(c, bits)));
            let coordinates: Vec<_> = coordinates.collect();
            // The characteristic polynomial over (t - root), at the matrix, gives the eigenvector.
            let (mut weight, mut numerator, mut denominator) = (Ball::zero(bits), Ball::zero(bits), Ball::zero(bits));
            for (coefficient, vector) in form.annihilator.coefficients()[1..].iter().zip(self.orbit(bits).iter()).rev()
            {
                weight = &(&weight * &root) + &Ball::from_int(coefficient, bits);
                numerator.add_mul(&weight, &dot(&coordinates, vector, bits));
                denominator.add_mul(&weight, &vector[0]);
            }
            &numerator / &denominator
        };
        identify(&self.quotient.spectrum(poly).roots, ball)
    }
}

fn dot(a: &[Ball], b: &[Ball], bits: u32) -> Ball {
    let mut sum = Ball::zero(bits);
    a.iter().zip(b).for_each(|(a, b)| sum.add_mul(a, b));
    sum
}
