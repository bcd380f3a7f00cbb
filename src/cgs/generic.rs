//! The basis that holds on most of a region.
//!
//! A full Gröbner basis in unknowns and parameters together also works out what happens where the
//! leading coefficients vanish, which the branches compute again, and this is often most of its
//! cost. So the computation stops as soon as its lowest members can be shown to suffice.

use super::nested::Nested;
use super::region::Region;
use crate::error::Result;
use crate::groebner::staircase::divides;
use crate::groebner::{Computation, Ideal, Job, knob};
use crate::poly::{Order, Poly};

/// How many members with one leading monomial are compared; later ones have higher coefficients.
const CANDIDATES: usize = 4;

/// The system whose bases are sought.
pub(super) struct Equations {
    pub polys: Vec<Poly>,
    pub unknowns: usize,
    pub order: Order,
}

/// Members of the ideal on a region. Where all `relations` vanish, any choice of one of each
/// group's `candidates` is a Gröbner basis at the points where its leading coefficients do not.
#[derive(PartialEq)]
pub(super) struct Members {
    /// Free of unknowns, and not implied by the region's equations.
    pub relations: Vec<Poly>,
    /// For each minimal leading monomial in the unknowns, ascending, members that have it.
    pub candidates: Vec<Vec<Nested>>,
}

impl Equations {
    pub fn members(&self, region: &Region) -> Result<Members> {
        let units = region.units();
        let job = Job { known: region.zero.basis(), generators: &self.polys, units: &units };
        let mut computation = Computation::new(region.zero.order(), job)?;
        let (mut work, mut earlier) = (knob("first", 16_000), None);
        while !computation.advance(work)? {
            let mut members = self.sorted(region, computation.chosen(|leads| self.lowest(leads, 1))?);
            let conditions: Vec<Poly> =
                members.relations.iter().cloned().chain(members.leading_coefficients()).collect();
            // Coefficients that may still shrink would cause needless splits.
            let is_settled = (work >= knob("settled", 500_000) && earlier.as_ref() == Some(&conditions))
                || members.relations.is_empty() && conditions.iter().all(|coefficient| region.is_unit(coefficient));
            if is_settled && self.suffice(&mut members, region, work)? {
                return Ok(members);
            }
            (work, earlier) = (work + work * knob("grow", 10) / 10, Some(conditions));
        }
        Ok(self.sorted(region, computation.chosen(|leads| self.lowest(leads, CANDIDATES))?))
    }

    /// The members free of unknowns, and the first few of each minimal monomial in the others.
    fn lowest(&self, leads: &[Vec<u32>], few: usize) -> Vec<usize> {
        let leads: Vec<&[u32]> = leads.iter().map(|lead| &lead[..self.unknowns]).collect();
        let free = leads.iter().take_while(|lead| lead.iter().all(|&e| e == 0)).count();
        let is_wanted = |&index: &usize| {
            let lower = leads[free..index].iter().filter(|lower| divides(lower, leads[index]));
            lower.clone().all(|lower| *lower == leads[index]) && lower.count() < few
        };
        (0..free).chain((free..leads.len()).filter(is_wanted)).collect()
    }

    fn sorted(&self, region: &Region, polys: Vec<Poly>) -> Members {
        let mut members = Members { relations: Vec::new(), candidates: Vec::new() };
        for poly in polys {
            if poly.variables().first().is_none_or(|&variable| variable >= self.unknowns) {
                members.relations.extend((!region.zero.normal_form(&poly).is_zero()).then_some(poly));
                continue;
            }
            let member = Nested::new(&poly, self.unknowns, self.order);
            match members.candidates.last_mut().filter(|group| group[0].lead() == member.lead()) {
                Some(group) => group.push(member),
                None => members.candidates.push(vec![member]),
            }
        }
        members
    }

    /// Buchberger's criterion with coefficients modulo the relations: the equations and the
    /// S-polynomials reduce to zero, when multiplied by leading coefficients. False may also mean
    /// that it takes more than `work`.
    fn suffice(&self, members: &mut Members, region: &Region, work: u64) -> Result<bool> {
        let job = Job { known: region.zero.basis(), generators: &members.relations, units: &region.units() };
        let Some(zero) = Ideal::within(region.zero.order(), job, work)? else { return Ok(false) };
        let basis: Vec<Nested> =
            members.candidates.iter().map(|group| group[0].mapped(|c| zero.normal_form(c))).collect();
        let keeps_lead =
            |(member, group): (&Nested, &Vec<Nested>)| !member.terms.is_empty() && member.lead() == group[0].lead();
        if !basis.iter().zip(&members.candidates).all(keeps_lead) {
            return Ok(false);
        }
        let mut work = work * knob("cert", 4);
        let equations = self.polys.iter().map(|poly| Nested::new(poly, self.unknowns, self.order));
        let multiples = needed_pairs(&basis)
            .map(|(i, j)| (basis[i].raised_to(&lcm(basis[i].lead(), basis[j].lead())), Some(&basis[j])));
        let ok = multiples
            .chain(equations.map(|equation| (equation, None)))
            .all(|(poly, first)| self.reduces_to_zero(poly, first, &basis, &zero, &mut work));
        if knob("v", 0) == 2 {
            eprintln!("  cert {ok} left {work}");
        }
        Ok(ok)
    }

    /// `first`, if given, is the member to cancel the leading term with.
    fn reduces_to_zero<'a>(
        &self,
        mut poly: Nested,
        mut first: Option<&'a Nested>,
        basis: &'a [Nested],
        zero: &Ideal,
        work: &mut u64,
    ) -> bool {
        loop {
            poly = poly.mapped(|coefficient| zero.normal_form(coefficient));
            if poly.terms.is_empty() {
                return true;
            }
            let shortest =
                || basis.iter().filter(|member| divides(member.lead(), poly.lead())).min_by_key(|member| member.len());
            let Some(divisor) = first.take().or_else(shortest) else { return false };
            let cost = poly.weight() * divisor.leading_coefficient().weight()
                + divisor.weight() * poly.leading_coefficient().weight()
                + 20 * poly.terms.len() as u64
                + poly.weight() * zero.basis().iter().map(Poly::weight).max().unwrap_or(0) * knob("nf", 4);
            let Some(left) = work.checked_sub(cost) else { return false };
            *work = left;
            poly = poly.cancelled(0, divisor, self.order).0;
        }
    }
}

impl Members {
    fn leading_coefficients(&self) -> impl Iterator<Item = Poly> {
        self.candidates.iter().map(|group| group[0].leading_coefficient().primitive())
    }
}

fn lcm(a: &[u32], b: &[u32]) -> Vec<u32> {
    a.iter().zip(b).map(|(a, b)| *a.max(b)).collect()
}

/// The pairs that neither the product criterion nor the strict chain criterion removes.
fn needed_pairs(basis: &[Nested]) -> impl Iterator<Item = (usize, usize)> {
    (0..basis.len()).flat_map(|i| (0..i).map(move |j| (i, j))).filter(|&(i, j)| {
        let (a, b) = (basis[i].lead(), basis[j].lead());
        let both = lcm(a, b);
        let links = |third: &Nested| {
            divides(third.lead(), &both) && lcm(third.lead(), a) != both && lcm(third.lead(), b) != both
        };
        a.iter().zip(b).any(|(a, b)| *a.min(b) > 0) && !basis.iter().any(links)
    })
}
