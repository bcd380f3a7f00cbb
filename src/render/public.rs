//! `Display`, LaTeX and `evcxr_display` for the library's public results.

use std::fmt;

use super::layout::Delimiters;
use super::view::{Detail, Present};
use crate::cgs::GroebnerSystem;
use crate::groebner::Basis;
use crate::number::{Fuzzy, Interval, Real, RealSet};
use crate::poly::{Polynomial, System};
use crate::solve::factors::{Divisibility, Nearest};
use crate::solve::fuzzy::FuzzySystem;
use crate::solve::stability::Stability;
use crate::solve::{Assignment, Counts, Hull, Region, SolutionSet};

/// Prints each form in the way that evcxr reads from standard output.
pub(crate) fn print_for_evcxr(result: &dyn Present) {
    for (mime, content) in result.mime_bundle(false) {
        println!("EVCXR_BEGIN_CONTENT {mime}\n{content}\nEVCXR_END_CONTENT");
    }
}

macro_rules! displayed {
    ($($result:ty),*) => {$(
        /// The plain text that `igs run` prints, never shortened.
        impl fmt::Display for $result {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str(&self.document(Detail::Full).text())
            }
        }

        impl $result {
            /// LaTeX for an article, which needs no package; never shortened.
            pub fn to_latex(&self) -> String {
                self.document(Detail::Full).latex(Delimiters::Article)
            }

            /// Shows it typeset in evcxr's Rust kernel, which calls this on a cell's last value.
            pub fn evcxr_display(&self) {
                print_for_evcxr(self);
            }
        }
    )*};
}

displayed!(Real, Interval, RealSet, Fuzzy, Polynomial, System, Basis, GroebnerSystem);
displayed!(Assignment, Counts, Hull, Region, SolutionSet, FuzzySystem, Divisibility, Nearest, Stability);
