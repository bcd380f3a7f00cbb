//! Text to syntax tree. All that the parser knows of a session is its vocabulary.

mod characters;
mod commands;
mod commas;
mod doubts;
mod latex;
mod lexer;
mod lists;
mod parser;
mod primary;
mod quantifiers;
mod statement;
mod token;
mod tree;

pub(super) use characters::{continues_name, normal_name};
pub(super) use lexer::Lexer;
pub(super) use parser::{Meaning, Tokens};
pub(super) use token::{Comparator, Kind, Numeral};
pub(super) use tree::{Clause, Declared, Expr, Factor, Form, Formula, Name, Ranged, Statement};
