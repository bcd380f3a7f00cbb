//! Characteristic polynomials of rational matrices, from their images modulo primes.

use super::{Int, Rat};
use flint3_sys as sys;

/// A fraction that leaves this many bits of the modulus unused is unlikely to be an accident.
const SPARE_BITS: u64 = 32;

/// The characteristic polynomial modulo a growing product of primes.
pub(crate) struct Characteristic<'a> {
    rows: &'a [Vec<Rat>],
    residues: Vec<Int>,
    modulus: Int,
    prime: u64,
    squarefree: bool,
}

impl<'a> Characteristic<'a> {
    pub fn of(rows: &'a [Vec<Rat>]) -> Self {
        assert!(rows.iter().all(|row| row.len() == rows.len()), "the matrix is not square");
        let residues = vec![Int::zero(); rows.len() + 1];
        let mut this = Self { rows, residues, modulus: Int::one(), prime: 1 << 61, squarefree: false };
        this.add_prime();
        this
    }

    /// True is a proof that the polynomial has no multiple root, since one of its images has none.
    pub fn is_squarefree(&self) -> bool {
        self.squarefree
    }

    /// The next likely coefficients, the constant term first. The caller must check them; they are
    /// right from some call on.
    pub fn guess(&mut self) -> Vec<Rat> {
        loop {
            let enough = self.modulus.bits() * 5 / 4;
            while self.modulus.bits() <= enough {
                self.add_prime();
            }
            if let Some(coefficients) = self.residues.iter().map(|residue| self.fraction(residue)).collect() {
                return coefficients;
            }
        }
    }

    fn fraction(&self, residue: &Int) -> Option<Rat> {
        let mut found = 0;
        let value = Rat::build(|r| found = unsafe { sys::fmpq_reconstruct_fmpz(r, residue.raw(), self.modulus.raw()) });
        (found != 0 && value.bits() + SPARE_BITS < self.modulus.bits()).then_some(value)
    }

    fn add_prime(&mut self) {
        self.prime = unsafe { sys::n_nextprime(self.prime, 1) };
        let prime = self.prime;
        let image = |entry: &Rat| match entry.denom().residue(prime) {
            0 => None,
            1 => Some(entry.numer().residue(prime)),
            other => Some(unsafe { sys::n_mulmod2(entry.numer().residue(prime), sys::n_invmod(other, prime), prime) }),
        };
        let Some(entries) = self.rows.iter().flatten().map(image).collect::<Option<Vec<_>>>() else { return };
        let size = self.rows.len() as i64;
        let (mut matrix, mut poly) = (sys::nmod_mat_struct::default(), sys::nmod_poly_struct::default());
        unsafe {
            sys::nmod_mat_init(&mut matrix, size, size, prime);
            sys::nmod_poly_init(&mut poly, prime);
            (0..)
                .zip(entries)
                .for_each(|(at, entry)| sys::nmod_mat_set_entry(&mut matrix, at / size, at % size, entry));
            sys::nmod_mat_charpoly(&mut poly, &matrix);
            self.squarefree |= sys::nmod_poly_is_squarefree(&poly) != 0;
            for (power, residue) in (0..).zip(&mut self.residues) {
                let (known, image) = (std::mem::take(residue), sys::nmod_poly_get_coeff_ui(&poly, power));
                sys::fmpz_CRT_ui(residue.raw_mut(), known.raw(), self.modulus.raw(), image, prime, 0);
            }
            sys::nmod_poly_clear(&mut poly);
            sys::nmod_mat_clear(&mut matrix);
        }
        self.modulus *= &Int::from(prime as i64);
    }
}
