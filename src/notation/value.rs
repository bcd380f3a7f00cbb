//! What names are bound to, and what statements show.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::cgs::GroebnerSystem;
use crate::number::{Fuzzy, Real, RealSet};
use crate::real::Enclosure;
use crate::render::plot::Figure;
use crate::render::results::{
    Cell, Factors, FuzzySolutions, InDecimals, Long, Matrix, Piecewise, Saved, Solved, Sweep, Truth,
};
use crate::render::results::{
    Consistency, Expression, InBox, Orthants, Parametric, Polynomials, Projection, Quotient, Row, Solvability, Source,
    Steps,
};
use crate::render::{Decimals, Present};
use crate::solve::cases::Cases;
use crate::solve::conditions::Conditions;
use crate::solve::factors::{Divisibility, Nearest};
use crate::solve::fuzzy::{FuzzySet, FuzzySystem, Worked};
use crate::solve::stability::Stability;
use crate::solve::{Assignment, Classification, Counts, Hull, Locus, SolutionSet};

/// A parameter that an interval became. Its name holds within one value; its identity holds
/// throughout the session, which is why `f - f` is 0.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Fresh {
    pub name: String,
    pub identity: u64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Value {
    pub content: Content,
    /// In reading order. A part of a result keeps the whole list, and so its parameters' names.
    pub fresh: Vec<Fresh>,
    /// The parameters that were written on a right side, each with whether it was on a left one too.
    pub right_sides: Vec<(String, bool)>,
}

macro_rules! contents {
    ($($variant:ident($type:ty): $noun:literal,)*) => {
        #[derive(Clone, Debug, Serialize, Deserialize)]
        pub(crate) enum Content {
            $($variant($type),)*
        }

        impl Content {
            /// What to call it in a message.
            pub fn noun(&self) -> &'static str {
                match self {
                    $(Self::$variant(_) => $noun,)*
                }
            }

            pub fn presented(&self) -> &dyn Present {
                match self {
                    $(Self::$variant(result) => result,)*
                }
            }
        }
    };
}

contents! {
    Number(Real): "a number",
    Set(RealSet): "an interval",
    Fuzzy(Fuzzy): "a fuzzy number",
    Polynomial(Expression): "a polynomial",
    Quotient(Quotient): "a rational expression",
    Polynomials(Polynomials): "a set of polynomials",
    System(Parametric): "a system",
    FuzzySystem(FuzzySystem): "a fuzzy system",
    Orthants(Orthants): "a list of systems",
    Table(Arc<GroebnerSystem>): "a Gröbner system",
    Row(Row): "a row of a Gröbner system",
    Steps(Steps): "a list of steps",
    Consistency(Consistency): "a decision",
    Solvability(InBox<Solvability>): "a decision",
    Divisibility(Box<Divisibility>): "a decision",
    Stability(Box<Stability>): "a decision",
    Nearest(Box<Nearest>): "a nearest multiple",
    Solutions(Solved): "a solution set",
    Cases(Box<Cases>): "a table of solutions in terms of parameters",
    Locus(Locus): "a set of values of parameters",
    Classification(Box<Classification>): "a table of counts",
    FuzzySet(FuzzySet): "a fuzzy set with curved sides",
    FuzzySolutions(FuzzySolutions): "a list of fuzzy solutions",
    Worked(Box<Worked>): "a list of steps",
    Projection(Projection): "a set of values",
    Point(Assignment): "a point",
    Hull(Hull): "a hull",
    Enclosure(Enclosure): "an enclosure",
    Counts(InBox<Counts>): "a table of counts",
    Piecewise(Piecewise): "an expression that is not rational",
    Conditions(Conditions): "a system that is not polynomial",
    Truth(Truth): "a truth value",
    Matrix(Matrix): "a matrix",
    Factors(Box<Factors>): "a factorisation",
    Sweep(Sweep<Arc<Value>>): "a table",
    Long(Long<Arc<Value>>): "a long sum or system",
    Figure(Figure): "a plot",
    Source(Source): "source text",
    Decimals(InDecimals<Arc<Value>>): "a display in decimals",
    Saved(Saved): "a saved file",
}

impl Content {
    /// Whether decimals would change how it is shown.
    pub fn has_numbers(&self) -> bool {
        !matches!(self, Self::Figure(_) | Self::Source(_) | Self::Saved(_))
    }

    /// Whether it is an answer about all members of a family together.
    pub fn unites_members(&self) -> bool {
        use Content::{Counts, Divisibility, Enclosure, Hull, Projection, Set, Solutions, Solvability, Stability};
        let is_set = matches!(self, Set(_) | Solutions(_) | Projection(_) | Hull(_) | Enclosure(_));
        is_set || matches!(self, Counts(_) | Solvability(_) | Stability(_) | Divisibility(_))
    }

    /// The set of reals that it is, if it is one.
    pub fn as_set(&self) -> Option<&RealSet> {
        match self {
            Self::Set(set)
            | Self::Projection(Projection { set, .. })
            | Self::Locus(Locus { values: Some(set), .. })
            | Self::Solutions(Solved { set: SolutionSet::Set { set, .. }, .. }) => Some(set),
            _ => None,
        }
    }
}

impl Value {
    pub fn in_decimals(self: &Arc<Self>, decimals: Decimals) -> Arc<Self> {
        Arc::new(Content::Decimals(InDecimals { result: Arc::clone(self.exact()), decimals }).into())
    }

    /// What a display in decimals shows, and any other value itself.
    pub fn exact(self: &Arc<Self>) -> &Arc<Self> {
        if let Content::Decimals(display) = &self.content { &display.result } else { self }
    }

    /// A part or a view of this value, whose parameters keep their names.
    pub fn derived(&self, content: Content) -> Self {
        Self { content, fresh: self.fresh.clone(), right_sides: self.right_sides.clone() }
    }
}

impl Cell for Arc<Value> {
    fn whole(&self) -> &dyn Present {
        self.content.presented()
    }

    fn verdict(&self) -> Option<bool> {
        match &self.content {
            Content::Truth(truth) => Some(truth.holds),
            Content::Solvability(InBox { answer: Solvability(witness), .. }) => Some(witness.is_some()),
            Content::Stability(stability) => Some(stability.holds()),
            Content::Divisibility(divisibility) => Some(divisibility.holds()),
            _ => None,
        }
    }
}

impl From<Content> for Value {
    fn from(content: Content) -> Self {
        Self { content, fresh: Vec::new(), right_sides: Vec::new() }
    }
}
