//! Removes the hidden variables other than roots, leaving signs of polynomials.

use super::{Auxiliary, Conditions, Formula, Operator};
use crate::error::{Error, Result};
use crate::poly::Relation::{self, Eq, Ge, Gt, Le, Lt, Ne};
use crate::poly::{Constraint, Poly};
use std::collections::BTreeSet;

/// How many polynomials one expansion may make, and how many terms one of them may have.
const POLYNOMIALS: usize = 200_000;
const TERMS: f64 = 1e6;

#[derive(Clone)]
pub(super) enum Signs {
    Sign(Constraint),
    All(Vec<Signs>),
    Any(Vec<Signs>),
}

impl Signs {
    pub fn negated(&self) -> Self {
        match self {
            Self::Sign(sign) => Self::Sign(Constraint::new(sign.poly.clone(), sign.relation.opposite())),
            Self::All(parts) => Self::Any(parts.iter().map(Self::negated).collect()),
            Self::Any(parts) => Self::All(parts.iter().map(Self::negated).collect()),
        }
    }
}

pub(super) fn too_many_cases() -> Error {
    Error::limit(
        "the absolute values, minima, maxima, quotients and `or` of this split it into too many cases",
        "use fewer, or add conditions that fix their signs",
    )
}

pub(super) struct Expansion<'a> {
    conditions: &'a Conditions,
    /// Whether the roots are defined once and for all, by [`Self::roots`], rather than where they are used.
    roots_apart: bool,
    made: usize,
}

impl<'a> Expansion<'a> {
    pub fn new(conditions: &'a Conditions, roots_apart: bool) -> Self {
        Self { conditions, roots_apart, made: 0 }
    }

    pub fn all<'f>(&mut self, formulas: impl IntoIterator<Item = &'f Formula>) -> Result<Signs> {
        formulas.into_iter().map(|formula| self.formula(formula)).collect::<Result<_>>().map(Signs::All)
    }

    fn formula(&mut self, formula: &Formula) -> Result<Signs> {
        match formula {
            Formula::All(parts) => self.all(parts),
            Formula::Any(parts) => parts.iter().map(|part| self.formula(part)).collect::<Result<_>>().map(Signs::Any),
            Formula::Compare(left, relation, right) => {
                Ok(Signs::All(vec![self.domain(&[left, right])?, self.sign(left - right, *relation)?]))
            }
            Formula::Quantified(..) | Formula::Member(..) => {
                unreachable!("quantified conditions are expanded by parts")
            }
        }
    }

    /// Gives each root one value everywhere: 0 where it has none.
    pub fn roots(&mut self) -> Result<Signs> {
        let mut all = Vec::new();
        for root in self.conditions.roots() {
            let domain = self.domain(&[&Poly::var(root)])?;
            let elsewhere = Signs::All(vec![domain.negated(), self.sign(Poly::var(root), Eq)?]);
            all.push(Signs::Any(vec![Signs::All(vec![domain, self.definition(root)?]), elsewhere]));
        }
        Ok(Signs::All(all))
    }

    fn auxiliary(&self, variable: usize) -> Option<&'a Auxiliary> {
        self.conditions.auxiliaries.get(variable.checked_sub(self.conditions.first_hidden())?)
    }

    /// The hidden variables that these polynomials depend on.
    pub fn hidden_in(&self, polys: &[&Poly]) -> BTreeSet<usize> {
        let (mut found, mut open) = (BTreeSet::new(), polys.to_vec());
        while let Some(poly) = open.pop() {
            for variable in poly.variables() {
                if let Some(auxiliary) = self.auxiliary(variable).filter(|_| found.insert(variable)) {
                    open.extend(&auxiliary.arguments);
                }
            }
        }
        found
    }

    /// Where these polynomials have values.
    fn domain(&mut self, polys: &[&Poly]) -> Result<Signs> {
        let mut all = Vec::new();
        for variable in self.hidden_in(polys) {
            let Auxiliary { operator, arguments } = self.auxiliary(variable).expect("it is hidden");
            match operator {
                Operator::Quotient => all.push(self.sign(arguments[1].clone(), Ne)?),
                Operator::Root(_) if !self.roots_apart => all.push(self.definition(variable)?),
                Operator::Root(index) if index % 2 == 0 => all.push(self.sign(arguments[0].clone(), Ge)?),
                _ => {}
            }
        }
        Ok(Signs::All(all))
    }

    fn definition(&mut self, root: usize) -> Result<Signs> {
        let Some(Auxiliary { operator: Operator::Root(index), arguments }) = self.auxiliary(root) else {
            unreachable!("only roots keep their variables")
        };
        let mut all = vec![self.sign(Poly::var(root).pow(*index) - &arguments[0], Eq)?];
        if index % 2 == 0 {
            all.push(self.sign(Poly::var(root), Ge)?);
        }
        Ok(Signs::All(all))
    }

    /// Says that `poly` stands in `relation` to 0, rightly wherever it has a value.
    fn sign(&mut self, poly: Poly, relation: Relation) -> Result<Signs> {
        self.made += 1;
        if self.made > POLYNOMIALS {
            return Err(too_many_cases());
        }
        let poly = self.conditions.plain.ring.normalise(poly);
        let outermost = poly.variables().into_iter().rev().find_map(|variable| {
            let auxiliary = self.auxiliary(variable)?;
            (!matches!(auxiliary.operator, Operator::Root(_) | Operator::Bound(_))).then_some((variable, auxiliary))
        });
        let Some((variable, Auxiliary { operator, arguments })) = outermost else {
            return Ok(Signs::Sign(Constraint::new(poly, relation)));
        };
        let (coefficients, first) = (poly.coefficients(variable), &arguments[0]);
        let longest = arguments.iter().map(Poly::len).max().unwrap_or(0) as f64;
        let degree = coefficients.len() - 1;
        if (1..=degree).map(|step| (longest - 1.0 + step as f64) / step as f64).product::<f64>() > TERMS {
            return Err(Error::limit("this could give a polynomial of more than a million terms", "use a lower power"));
        }
        match operator {
            Operator::Quotient => self.quotient(&coefficients, relation, first, &arguments[1]),
            Operator::Abs if coefficients.iter().skip(1).step_by(2).all(Poly::is_zero) => {
                self.sign(poly.substitute(variable, first), relation)
            }
            Operator::Abs => self.choice(&poly, variable, relation, [first, &-first], Ge),
            Operator::Max => self.choice(&poly, variable, relation, [first, &arguments[1]], Ge),
            Operator::Min => self.choice(&poly, variable, relation, [first, &arguments[1]], Le),
            Operator::Domain | Operator::Root(_) | Operator::Bound(_) => self.sign(coefficients[0].clone(), relation),
        }
    }

    /// For a polynomial in `top / bottom` with these coefficients.
    fn quotient(&mut self, coefficients: &[Poly], relation: Relation, top: &Poly, bottom: &Poly) -> Result<Signs> {
        if bottom.is_zero() {
            return Ok(Signs::Any(Vec::new()));
        }
        let shared = top.gcd(bottom);
        let [top, bottom] = [top, bottom].map(|poly| poly.div_exact(&shared).expect("a divisor of both"));
        let (mut cleared, mut scale) = (Poly::zero(), Poly::one());
        for coefficient in coefficients.iter().rev() {
            cleared = cleared * &top + coefficient * &scale;
            scale *= &bottom;
        }
        // It has been multiplied by `bottom` to the power of its degree.
        if matches!(relation, Eq | Ne) || coefficients.len() % 2 == 1 {
            return self.sign(cleared, relation);
        }
        let above = Signs::All(vec![self.sign(bottom.clone(), Gt)?, self.sign(cleared.clone(), relation)?]);
        let below = Signs::All(vec![self.sign(bottom, Lt)?, self.sign(-cleared, relation)?]);
        Ok(Signs::Any(vec![above, below]))
    }

    /// For `variable` the first of two values if that stands in `wins` to the second, and else the second.
    fn choice(
        &mut self,
        poly: &Poly,
        variable: usize,
        relation: Relation,
        values: [&Poly; 2],
        wins: Relation,
    ) -> Result<Signs> {
        let first = self.sign(poly.substitute(variable, values[0]), relation)?;
        let second = self.sign(poly.substitute(variable, values[1]), relation)?;
        let slope = poly.coefficient(variable, 1).as_constant().filter(|_| poly.degree(variable) == 1);
        if let (Some(slope), Lt | Le | Gt | Ge) = (slope, relation) {
            // The polynomial is then itself the greater, or the lesser, of its two values.
            let is_greater = (slope.sign() > 0) == (wins == Ge);
            let join = if is_greater == matches!(relation, Lt | Le) { Signs::All } else { Signs::Any };
            return Ok(join(vec![first, second]));
        }
        let guard = self.sign(values[0] - values[1], wins)?;
        let other = self.sign(values[0] - values[1], wins.opposite())?;
        Ok(Signs::Any(vec![Signs::All(vec![guard, first]), Signs::All(vec![other, second])]))
    }
}
