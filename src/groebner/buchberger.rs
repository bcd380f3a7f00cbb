//! Buchberger's algorithm over the integers.

use super::monomial::Layout;
use super::packed::Packed;
use super::pairs::Pairs;
use super::reducer::{Divisors, Reducer, Stop};
use std::cmp::Reverse;

pub(crate) fn knob(name: &str, default: u64) -> u64 {
    static KNOBS: std::sync::LazyLock<Vec<(String, u64)>> = std::sync::LazyLock::new(|| {
        std::env::var("KNOBS")
            .unwrap_or_default()
            .split(',')
            .filter_map(|k| k.split_once('='))
            .map(|(a, b)| (a.to_string(), b.parse().unwrap()))
            .collect()
    });
    KNOBS.iter().find(|k| k.0 == name).map_or(default, |k| k.1)
}

pub(super) struct Buchberger<'a, const W: usize> {
    layout: &'a Layout<W>,
    reducer: Reducer<'a, W>,
    members: Vec<Packed<W>>,
    divisors: Divisors<W>,
    pairs: Pairs<W>,
    /// Factors to divide out of new members.
    units: &'a [Packed<W>],
}

impl<'a, const W: usize> Buchberger<'a, W> {
    /// Starts from a Gröbner basis, which may be empty.
    pub fn new(
        layout: &'a Layout<W>,
        basis: Vec<Packed<W>>,
        units: &'a [Packed<W>],
        budget: u64,
        by_order: bool,
    ) -> Self {
        let mut pairs = Pairs::default();
        pairs.by_order = by_order;
        basis.iter().for_each(|member| pairs.add_settled(layout, member.lead(), member.degree(layout)));
        let divisors = Divisors::of(layout, &basis);
        Self { layout, reducer: Reducer::new(layout, budget), members: basis, divisors, pairs, units }
    }

    /// The reduced basis with the generators added, the lowest leading monomial first.
    pub fn run(mut self, mut generators: Vec<Packed<W>>) -> Result<Vec<Packed<W>>, Stop> {
        let layout = self.layout;
        let by_order = self.pairs.by_order;
        let key = |sugar: u32, lead| (if by_order { 0 } else { sugar }, lead);
        generators.retain(|generator| !generator.is_zero());
        generators.sort_by_cached_key(|generator| Reverse(key(generator.degree(layout), *generator.lead())));
        loop {
            let is_due = |generator: &mut Packed<W>| {
                self.pairs
                    .peek()
                    .is_none_or(|pair| key(generator.degree(layout), *generator.lead()) <= key(pair.sugar, pair.lcm))
            };
            let sugar = if let Some(generator) = generators.pop_if(is_due) {
                self.reducer.load(&generator)?;
                generator.degree(layout)
            } else if let Some(pair) = self.pairs.pop() {
                self.reducer.load_s_polynomial(&self.members[pair.first], &self.members[pair.second], &pair.lcm)?;
                pair.sugar
            } else {
                return self.into_reduced();
            };
            if let Some(one) = self.absorb(sugar)? {
                return Ok(vec![one]);
            }
        }
    }

    /// Reduces what is loaded and adds it; returns it instead if it is a constant.
    fn absorb(&mut self, mut sugar: u32) -> Result<Option<Packed<W>>, Stop> {
        let Self { layout, reducer, members, divisors, pairs, units } = self;
        let track = knob("track", 0) == 1;
        let divisor_of = |mono: &_| {
            let index = divisors.find(layout, mono)?;
            if track {
                sugar = sugar.max(layout.degree(mono) + pairs.excess(index));
            }
            Some(&members[index])
        };
        let mut poly = reducer.reduce(divisor_of)?.poly;
        if poly.is_zero() {
            return Ok(None);
        }
        poly.make_primitive();
        for unit in *units {
            while let Some(quotient) = reducer.divide(&poly, unit)? {
                poly = quotient;
                poly.make_primitive();
                sugar = sugar.saturating_sub(unit.degree(layout));
            }
        }
        if *poly.lead() == layout.one() {
            return Ok(Some(poly));
        }
        if knob("truedeg", 0) == 1 {
            sugar = 0;
        }
        pairs.add(layout, poly.lead(), sugar.max(poly.degree(layout)))?;
        if knob("keep", 0) == 0 {
            divisors.retain(|index| !layout.divides(poly.lead(), members[index].lead()));
        }
        divisors.insert(layout, poly.lead(), poly.weight(), members.len());
        members.push(poly);
        if knob("inter", 1) == 1 {
            let lead = *members[members.len() - 1].lead();
            for position in 0..self.pairs.active.len() - 1 {
                let index = self.pairs.active[position];
                if self.members[index].monos[1..].binary_search_by(|mono| lead.cmp(mono)).is_ok() {
                    self.reduce_tail(index)?;
                }
            }
        }
        Ok(None)
    }

    fn reduce_tail(&mut self, index: usize) -> Result<(), Stop> {
        let Self { layout, reducer, members, divisors, .. } = self;
        let member = &members[index];
        if member.monos[1..].iter().all(|mono| divisors.find(layout, mono).is_none()) {
            return Ok(());
        }
        reducer.load(member)?;
        let divisor_of =
            |mono: &_| if mono == member.lead() { None } else { Some(&members[divisors.find(layout, mono)?]) };
        let mut reduced = reducer.reduce(divisor_of)?.poly;
        reduced.make_primitive();
        members[index] = reduced;
        Ok(())
    }

    fn into_reduced(mut self) -> Result<Vec<Packed<W>>, Stop> {
        let mut active = std::mem::take(&mut self.pairs.active);
        active.sort_by_key(|&index| *self.members[index].lead());
        self.divisors.retain(|index| active.contains(&index));
        for &index in &active {
            self.reduce_tail(index)?;
        }
        Ok(active.into_iter().map(|index| std::mem::take(&mut self.members[index])).collect())
    }
}
