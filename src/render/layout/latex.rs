//! LaTeX that needs no package, within what KaTeX and MathJax also read.

use std::borrow::Borrow;

use super::document::{Block, Document, Table};
use super::lines::{Indent, Line, break_lines, break_table, typeset_width};
use super::math::Math;
use super::names::{Reader, name_latex};

/// Digits across an article's page.
const WIDTH: usize = 80;
const TABLE_WIDTH: usize = 90;
/// An array cannot break across pages, so a longer result becomes several.
const LINES_PER_PAGE: usize = 32;

#[derive(Clone, Copy)]
pub(crate) enum Delimiters {
    /// `$\displaystyle … $`, which notebooks set flush left.
    Notebook,
    /// `\[ … \]`.
    Article,
}

impl Math {
    pub(super) fn write_latex(&self, reader: Reader, out: &mut String) {
        let mut between = |before: &str, inner: &Math, after: &str| {
            out.push_str(before);
            inner.write_latex(reader, out);
            out.push_str(after);
        };
        match self {
            Math::Digits(digits) => out.push_str(digits),
            Math::Name(name) => out.push_str(&name_latex(name, reader)),
            Math::Words(words) | Math::Phrase(words) => write_words(words, out),
            Math::Sign(sign) => out.push_str(sign.latex),
            Math::Sequence(parts) => parts.iter().for_each(|part| part.write_latex(reader, out)),
            Math::Fraction(top, bottom) => {
                between("\\frac{", top, "}");
                between("{", bottom, "}");
            }
            Math::Power(base, exponent) => between("", base, &format!("^{{{exponent}}}")),
            Math::Root(radicand, 2) => between("\\sqrt{", radicand, "}"),
            Math::Root(radicand, index) => between(&format!("\\sqrt[{index}]{{"), radicand, "}"),
            Math::Fence(open, inner, close) => {
                let (left, right) = if inner.is_tall() { ("\\left", "\\right") } else { ("", "") };
                let escape = if *open == '{' { "\\" } else { "" };
                between(&format!("{left}{escape}{open}"), inner, &format!("{right}{escape}{close}"));
            }
            Math::Operator(word) => out.push_str(&format!("\\mathrm{{{word}}}")),
            Math::Break(_) => {}
        }
    }
}

/// MathJax reads no escapes inside `\textrm`, so special characters are set outside it.
fn write_words(words: &str, out: &mut String) {
    let is_special = |c: char| !(c.is_ascii_alphanumeric() || " .,:;()[]-+=/'!?*".contains(c));
    for piece in words.split_inclusive(is_special) {
        let plain = piece.trim_end_matches(is_special);
        if !plain.is_empty() {
            out.push_str(&format!("\\textrm{{{}}}", plain.replace("--", "-}\\textrm{-")));
        }
        match &piece[plain.len()..] {
            "" => {}
            "ö" => out.push_str("\\ddot{\\mathrm{o}}"),
            special @ ("%" | "#" | "_" | "&" | "{" | "}") => out.push_str(&format!("\\{special}")),
            special @ ("<" | ">" | "|") => out.push_str(special),
            other => other.chars().for_each(|character| out.push_str(&typed_sign(character))),
        }
    }
}

/// A character of an expression as it was typed, in the heading of a sweep.
fn typed_sign(character: char) -> String {
    let command = match character {
        '^' => "hat{\\ }",
        '\\' | '∖' => "backslash",
        '±' => "pm",
        '≤' => "leq",
        '≥' => "geq",
        '≠' => "neq",
        '∈' => "in",
        '∪' => "cup",
        '∩' => "cap",
        '⊆' => "subseteq",
        '∧' => "wedge",
        '∨' => "vee",
        '¬' => "neg",
        '∀' => "forall",
        '∃' => "exists",
        '⇒' => "Rightarrow",
        '∞' => "infty",
        '∅' => "emptyset",
        '√' => "surd",
        '·' => "cdot",
        '×' => "times",
        'ℝ' => "mathbf{R}",
        '−' => return "-".into(),
        '²' => return "{}^{2}".into(),
        '³' => return "{}^{3}".into(),
        _ if character.is_alphabetic() => return name_latex(&character.to_string(), Reader::Any),
        _ => return "?".into(),
    };
    format!("{{\\{command}}}")
}

pub(super) fn parts_latex(parts: &[impl Borrow<Math>], reader: Reader) -> String {
    let mut out = String::new();
    parts.iter().for_each(|part| part.borrow().write_latex(reader, &mut out));
    out
}

fn line_latex(line: &Line) -> String {
    let latex = parts_latex(&line.parts, Reader::Any);

    let lead = match line.indent {
        Indent::None => "",
        Indent::Item => "\\;\\;",
        Indent::Continuation => "\\quad {}",
    };
    format!("{lead}{latex}")
}

/// A row of the outer array, and how many lines high it is.
struct Row {
    latex: String,
    height: usize,
}

impl Document {
    pub fn latex(&self, delimiters: Delimiters) -> String {
        match &self.blocks[..] {
            [Block::Verbatim { text, is_latex: true }] => return text.clone(),
            [Block::Verbatim { text, .. }] => return format!("\\begin{{verbatim}}\n{text}\n\\end{{verbatim}}"),
            _ => {}
        }
        let mut rows: Vec<Row> = Vec::new();
        for mut row in self.blocks.iter().flat_map(block_rows) {
            // The depth of an array swallows the gap after it, so a strut makes one.
            if rows.last().is_some_and(|above| above.latex.contains("\\end{array}")) {
                row.latex += "\\rule{0pt}{3ex}";
            }
            rows.push(row);
        }
        let displays: Vec<String> = pages(rows)
            .into_iter()
            .map(|page| {
                let body = match &page[..] {
                    [only] => only.latex.trim_start_matches("\\displaystyle ").to_owned(),
                    _ => array("l", &page, " \\\\[3pt]\n"),
                };
                match delimiters {
                    Delimiters::Notebook => format!("$\\displaystyle {body}$"),
                    Delimiters::Article => format!("\\[\n{body}\n\\]"),
                }
            })
            .collect();
        displays.join("\n\n")
    }
}

fn pages(rows: Vec<Row>) -> Vec<Vec<Row>> {
    let mut pages: Vec<Vec<Row>> = Vec::new();
    let mut used = 0;
    for row in rows {
        used += row.height;
        match pages.last_mut() {
            Some(page) if used <= LINES_PER_PAGE => page.push(row),
            _ => {
                used = row.height;
                pages.push(vec![row]);
            }
        }
    }
    pages
}

fn array(columns: &str, rows: &[Row], separator: &str) -> String {
    // After `\\`, a bare `[` would start an optional argument.
    let guarded = |Row { latex, .. }: &Row| if latex.starts_with('[') { format!("{{}}{latex}") } else { latex.clone() };
    let rows: Vec<String> = rows.iter().map(guarded).collect();
    format!("\\begin{{array}}{{{columns}}}\n{}\n\\end{{array}}", rows.join(separator))
}

fn wrapped(math: &Math, width: usize, lead: &str) -> Vec<Row> {
    let lines = break_lines(math, width, typeset_width);
    lines.iter().map(|line| Row { latex: format!("{lead}{}", line_latex(line)), height: 1 }).collect()
}

fn block_rows(block: &Block) -> Vec<Row> {
    match block {
        Block::Formula(math) if math.is_tall() && math.may_be_large() => {
            wrapped(math, WIDTH, "\\displaystyle ").into_iter().map(|row| Row { height: 2, ..row }).collect()
        }
        Block::System(conditions) if conditions.len() == 1 => wrapped(&conditions[0], WIDTH, ""),
        Block::Formula(math) | Block::Note(math) => wrapped(math, WIDTH, ""),
        Block::Line(level, math) => {
            let level = (*level).min(WIDTH / 4);
            wrapped(math, WIDTH - 2 * level, &"\\quad ".repeat(level))
        }
        Block::System(conditions) => {
            let lines = conditions.iter().flat_map(|condition| wrapped(condition, WIDTH - 4, ""));
            let braced = |page: Vec<Row>| Row {
                latex: format!("\\left\\{{{}\\right.", array("l", &page, " \\\\[2pt]\n")),
                height: page.len(),
            };
            pages(lines.collect()).into_iter().map(braced).collect()
        }
        Block::Matrix(rows) => vec![Row { latex: super::matrix::latex(rows), height: rows.len() }],
        Block::Table(table) => table_rows(table),
        Block::Verbatim { .. } => Vec::new(),
    }
}

fn table_rows(table: &Table) -> Vec<Row> {
    let mut lines = Vec::new();
    for row in break_table(table, TABLE_WIDTH, typeset_width) {
        for at in 0..row.iter().map(Vec::len).max().unwrap_or(0) {
            let cells: Vec<String> = row.iter().map(|cell| cell.get(at).map(line_latex).unwrap_or_default()).collect();
            // The strut keeps exponents and fractions clear of the rules.
            let rule = if at == 0 { "\\hline " } else { "" };
            let latex = format!("{rule}\\rule[-1.1ex]{{0pt}}{{3.6ex}}{} \\\\", cells.join(" & "));
            lines.push(Row { latex, height: 1 });
        }
    }
    let columns = "|l".repeat(table.header.len()) + "|";
    let ruled = |mut page: Vec<Row>| {
        let height = page.len();
        page.push(Row { latex: "\\hline".into(), height: 0 });
        Row { latex: array(&columns, &page, "\n"), height }
    };
    pages(lines).into_iter().map(ruled).collect()
}
