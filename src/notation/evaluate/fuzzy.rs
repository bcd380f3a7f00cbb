//! Arithmetic on fuzzy numbers whose result has curved sides.

use super::{Evaluator, Operand, Operation, Placement, mismatch};
use crate::notation::diagnostic::{Outcome, Span};
use crate::notation::value::{Content, Value};
use crate::number::RealSet;
use crate::solve::conditions::Operator;
use crate::solve::fuzzy::{Extended, FuzzySet};

pub(super) const ONLY_STRAIGHT: &str = "a coefficient is a triangular or trapezoidal fuzzy number; for a product, a quotient or a power take a cut, as in cut(A*B, 1/2)";

impl Operand {
    pub fn is_fuzzy_set(&self) -> bool {
        matches!(self, Self::Value(value) if matches!(value.content, Content::FuzzySet(_)))
    }
}

pub(super) fn result(operation: Extended) -> Outcome<Operand> {
    Ok(Content::FuzzySet(FuzzySet::extended(operation)?).into())
}

impl Evaluator<'_> {
    /// A number or an interval is the fuzzy set whose every cut it is.
    pub fn fuzzy_set(&mut self, operand: Operand, span: Span) -> Outcome<FuzzySet> {
        let operand = self.simplified(operand, span)?;
        match &operand {
            Operand::Number(number) => Ok(FuzzySet::crisp(RealSet::point(number.clone()))),
            Operand::Set(set) => Ok(FuzzySet::crisp(set.clone())),
            Operand::Fuzzy(number) => Ok(FuzzySet::of_number(number)?),
            Operand::Value(value) => match &**value {
                Value { content: Content::FuzzySet(set), .. } => Ok(set.clone()),
                Value { content: Content::FuzzySolutions(_), .. } => {
                    Err(mismatch(span, "a fuzzy number", operand.noun())
                        .fix("choose an unknown, as in solve(F, sense = extension).x"))
                }
                _ => Err(mismatch(span, "a fuzzy number", operand.noun()).fix("write one such as tri(1, 2, 4)")),
            },
            _ => Err(mismatch(span, "a number or a fuzzy number", operand.noun()).fix(ONLY_STRAIGHT)),
        }
    }

    /// By the extension principle.
    pub(super) fn extended(&mut self, operation: Operation, [left, right]: [Placement; 2]) -> Outcome<Operand> {
        let (left, right) = (self.fuzzy_set(left.0, left.1)?, self.fuzzy_set(right.0, right.1)?);
        result(if operation == Operation::Add {
            Extended::Sum(&left, &right)
        } else {
            Extended::Product(&left, &right)
        })
    }

    /// `Abs` of one operand, or `Min` or `Max` of two, by the extension principle.
    pub(super) fn extended_operator(&mut self, operator: Operator, operands: Vec<Placement>) -> Outcome<Operand> {
        let sets = operands.into_iter().map(|(operand, span)| self.fuzzy_set(operand, span));
        let sets = sets.collect::<Outcome<Vec<_>>>()?;
        result(match operator {
            Operator::Min => Extended::Min(&sets[0], &sets[1]),
            Operator::Max => Extended::Max(&sets[0], &sets[1]),
            _ => Extended::Abs(&sets[0]),
        })
    }
}
