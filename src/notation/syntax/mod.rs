//! Text to syntax tree. Nothing here depends on what has been declared.

mod characters;
mod commands;
mod commas;
mod lexer;
mod parser;
mod primary;
mod token;
mod tree;

pub(super) use characters::{continues_name, normal_name};
pub(super) use lexer::Lexer;
pub(super) use parser::Parser;
pub(super) use token::{Comparator, Kind, Numeral};
pub(super) use tree::{Expr, Factor, Form, Name, Statement};
