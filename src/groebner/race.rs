//! Runs several strategies for one basis in turns, and takes the first that ends.
//!
//! Coefficients swell unpredictably: on the benchmark systems each strategy below stalls on some
//! input that another ends in milliseconds. Turns go by counted work, so the winner is the same on
//! every machine.

use super::buchberger::{Buchberger, knob};
use super::monomial::{Layout, Overflow};
use super::packed::Packed;
use super::reducer::{Divisors, Reducer};

/// A job in one layout, whose last variable is spare.
pub(super) struct Input<const W: usize> {
    pub known: Vec<Packed<W>>,
    pub generators: Vec<Packed<W>>,
    pub units: Vec<Packed<W>>,
}

#[derive(Clone, Copy, PartialEq, Debug)]
enum Strategy {
    /// The input as it is, with the sugar strategy: the least overhead.
    Direct,
    /// Made homogeneous, with the new variable divided out wherever it is a factor.
    Saturating,
    /// Made homogeneous and strictly degree by degree: more members, but the least swell.
    Homogeneous,
}

struct Runner<'a, const W: usize> {
    strategy: Strategy,
    /// The runner whose `delay + pace · work` is least goes next.
    delay: u64,
    pace: u64,
    state: Option<Buchberger<'a, W>>,
}

impl<const W: usize> Input<W> {
    fn start<'a>(&self, layout: &'a Layout<W>, strategy: Strategy) -> Buchberger<'a, W> {
        let prepared = |polys: &[Packed<W>]| match strategy {
            Strategy::Direct => polys.to_vec(),
            _ => polys.iter().map(|poly| poly.homogenised(layout)).collect(),
        };
        let mut units = prepared(&self.units);
        if strategy == Strategy::Saturating {
            units.push(Packed::spare_variable(layout));
        }
        Buchberger::new(layout, prepared(&self.known), prepared(&self.generators), units)
    }

    /// The reduced basis, the lowest leading monomial first; `None` if it takes more work than `budget`.
    pub fn basis(&self, layout: &Layout<W>, budget: u64) -> Result<Option<Vec<Packed<W>>>, Overflow> {
        let runner = |strategy, delay, pace| Runner { strategy, delay, pace, state: None };
        let mut runners = vec![runner(Strategy::Direct, 0, knob("pd", 4))];
        if !self.known.iter().chain(&self.generators).all(|poly| poly.is_homogeneous(layout)) {
            runners.extend([
                runner(Strategy::Saturating, knob("ds", 8_000), knob("ps", 1)),
                runner(Strategy::Homogeneous, knob("dh", 400_000), knob("ph", 4)),
            ]);
        }
        let work = |runner: &Runner<W>| runner.state.as_ref().map_or(0, Buchberger::work);
        while runners.iter().map(work).sum::<u64>() <= budget {
            let next = runners
                .iter_mut()
                .min_by_key(|runner| runner.delay + runner.pace * work(runner))
                .expect("there is a runner");
            let mut state = next.state.take().unwrap_or_else(|| self.start(layout, next.strategy));
            if !state.step()? {
                if knob("v", 0) == 2 && state.work() > 100000 {
                    eprintln!("[{:?} work {}]", next.strategy, state.work());
                }
                let members = state.into_basis().into_iter().map(|member| member.dehomogenised(layout)).collect();
                return reduced(layout, members).map(Some);
            }
            next.state = Some(state);
        }
        Ok(None)
    }
}

/// The reduced form of a Gröbner basis, the lowest leading monomial first.
pub(super) fn reduced<const W: usize>(
    layout: &Layout<W>,
    mut members: Vec<Packed<W>>,
) -> Result<Vec<Packed<W>>, Overflow> {
    members.sort_by_key(|member| (*member.lead(), member.len()));
    let (mut basis, mut divisors, mut reducer) = (Vec::new(), Divisors::default(), Reducer::new(layout));
    for member in members {
        if divisors.find(layout, member.lead()).is_none() {
            let index = basis.len();
            basis.push(member);
            if basis[index].monos.iter().any(|mono| divisors.find(layout, mono).is_some()) {
                basis[index] = reducer.tail_reduced(index, &basis, &divisors)?;
            }
            divisors.insert(layout, basis[index].lead(), basis[index].weight(), index);
        }
    }
    Ok(basis)
}
