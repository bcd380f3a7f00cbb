//! The LaTeX commands that formulas pasted from a paper contain.

use super::token::{Comparator, Kind};
use crate::render::greek_letter;

pub(super) enum Command {
    Token(Kind),
    Letter(char),
    /// Affects only the look.
    Layout,
    /// Sizes the bracket that follows.
    Size,
    Begin,
    End,
    Blackboard,
}

pub(super) fn command(name: &str) -> Option<Command> {
    Some(Command::Token(match name {
        "frac" | "dfrac" | "tfrac" => Kind::FractionCommand,
        "sqrt" => Kind::RootCommand,
        "cdot" | "times" | "ast" => Kind::Times,
        "div" => Kind::Divide,
        "pm" => Kind::PlusMinus { ascii: false },
        "cup" => Kind::Union,
        "infty" => Kind::Infinity,
        "R" => Kind::Reals,
        "le" | "leq" | "leqslant" => Kind::Compare(Comparator::LessOrEqual),
        "ge" | "geq" | "geqslant" => Kind::Compare(Comparator::GreaterOrEqual),
        "lt" => Kind::Compare(Comparator::Less),
        "gt" => Kind::Compare(Comparator::Greater),
        "ne" | "neq" => Kind::Compare(Comparator::NotEqual),
        "in" => Kind::Compare(Comparator::In),
        "{" | "lbrace" => Kind::Open('{'),
        "}" | "rbrace" => Kind::Close('}'),
        "lbrack" => Kind::Open('['),
        "rbrack" => Kind::Close(']'),
        "\\" => Kind::Comma,
        "," | ";" | ":" | "!" | " " | "(" | ")" | "[" | "]" | "quad" | "qquad" | "displaystyle" | "textstyle"
        | "nonumber" => return Some(Command::Layout),
        "left" | "right" | "big" | "Big" | "bigl" | "bigr" | "Bigl" | "Bigr" | "bigg" | "biggl" | "biggr" => {
            return Some(Command::Size);
        }
        "begin" => return Some(Command::Begin),
        "end" => return Some(Command::End),
        "mathbb" => return Some(Command::Blackboard),
        _ => {
            let letter = greek_letter(name.strip_prefix("var").unwrap_or(name));
            return letter.map(Command::Letter);
        }
    }))
}

/// Whether the rows of this environment are the equations of a system.
pub(super) fn lists_equations(environment: &str) -> bool {
    matches!(environment, "array" | "cases" | "aligned" | "gathered")
}
