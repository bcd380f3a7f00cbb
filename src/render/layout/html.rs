//! HTML with MathML, beside a copy in plain HTML for notebooks that are not trusted.
//!
//! Tables and line breaks are HTML, because browsers draw no rules in MathML's own tables.

use std::borrow::Cow;

use super::document::{Block, Document, Table};
use super::font::font_face;
use super::latex::parts_latex;
use super::lines::{Line, break_lines, break_table, typeset_width};
use super::math::Math;
use super::names::Reader;
use super::plain_html::plain_html;

/// Digits across JupyterLab's output in a window of 1,100 pixels.
const WIDTH: usize = 112;
const TABLE_WIDTH: usize = 118;

/// JupyterLab strips MathML and `<style>` alike from an untrusted notebook. The first two rules
/// therefore swap the plain copy for the typeset one exactly where the MathML survives.
/// Colours derive from the text's, which suits light and dark themes.
const STYLE: &str = concat!(
    ".igs-mathml{display:block!important}.igs-text{display:none}",
    ".igs-mathml{overflow:auto hidden;padding:4px 0}",
    ".igs-mathml math{font-size:1.15em}",
    ".igs-line{white-space:pre;padding:.18em 0;text-align:left}",
    ".igs-note{opacity:.8;font-size:.92em}",
);
const SYSTEM_STYLE: &str = concat!(
    ".igs-system{display:flex;gap:.35em;margin:.2em 0}",
    ".igs-system>span{position:relative;flex:0 0 .6em}",
    ".igs-system>span>svg{position:absolute;width:100%!important;height:100%!important}",
);
const TABLE_STYLE: &str = concat!(
    "div.igs-mathml table.igs-table{border-collapse:collapse;table-layout:auto;margin:.2em 0 .5em;font-size:1em;color:inherit}",
    "div.igs-mathml table.igs-table tr{background:none!important}",
    "div.igs-mathml table.igs-table :is(th,td){border:1px solid #8889;padding:.3em .6em;vertical-align:middle;font-weight:normal;max-width:none}",
    "div.igs-mathml table.igs-table th{border-bottom:3px double #888}",
    ".igs-table th .igs-line{text-align:center}",
);

/// The plain copy's styles are inline, where they survive.
const PLAIN: &str = "overflow-x:auto;line-height:1.6;font-size:15px;font-family:Cambria,STIXGeneral,Times,serif";
const PLAIN_TABLE: &str = "margin:4px 0;font-size:15px;table-layout:auto";
const PLAIN_CELL: &str = "text-align:left;border:1px solid #999";

/// Drawn, since it must span lines of HTML.
const BRACE: &str = concat!(
    r#"<span><svg viewBox="0 0 10 100" preserveAspectRatio="none"><path fill="none" stroke="currentColor" "#,
    r#"vector-effect="non-scaling-stroke" d="M10 1Q5 1 5 10V41Q5 50 0 50Q5 50 5 59V90Q5 99 10 99"/></svg></span>"#,
);

impl Document {
    pub fn html(&self) -> String {
        let [typeset, plain] = [Markup::MathMl, Markup::Plain]
            .map(|markup| self.blocks.iter().map(|part| markup.block(part)).collect::<String>());
        let (family, face) = font_face(&typeset);
        let mut style = format!("{STYLE}{face}.{family} math{{font-family:{family},math}}");
        for (class, rules) in [("igs-system", SYSTEM_STYLE), ("igs-table", TABLE_STYLE)] {
            style.extend(typeset.contains(class).then_some(rules));
        }
        format!(
            r#"<style>{style}</style><div class="igs-mathml {family}" style="display:none">{typeset}</div><div class="igs-text" style="{PLAIN}">{plain}</div>"#
        )
    }
}

#[derive(Clone, Copy)]
enum Markup {
    MathMl,
    Plain,
}

impl Markup {
    fn block(self, block: &Block) -> String {
        let wrapped = |math, level: usize, large| {
            let level = level.min(WIDTH / 6);
            self.lines(&break_lines(math, WIDTH - 3 * level, typeset_width), 3 * level, large)
        };
        match (block, self) {
            (Block::Formula(math), _) => wrapped(math, 0, math.may_be_large()),
            (Block::Line(level, math), _) => wrapped(math, *level, false),
            (Block::Note(math), Self::MathMl) => format!(r#"<div class="igs-note">{}</div>"#, wrapped(math, 0, false)),
            (Block::Note(math), Self::Plain) => format!("<small>{}</small>", wrapped(math, 0, false)),
            (Block::System(conditions), _) => {
                let lines: String = conditions.iter().map(|math| wrapped(math, 0, false)).collect();
                match self {
                    _ if conditions.len() == 1 => lines,
                    Self::MathMl => format!(r#"<div class="igs-system">{BRACE}<div>{lines}</div></div>"#),
                    Self::Plain => format!(r#"<div style="border-left:1px solid;padding-left:8px">{lines}</div>"#),
                }
            }
            (Block::Matrix(rows), _) => super::matrix::html(rows, |entry| wrapped(entry, 0, false)),
            (Block::Table(table), _) => self.table(table),
            (Block::Verbatim { text, .. }, _) => format!("<pre>{}</pre>", escape(text)),
        }
    }

    fn table(self, table: &Table) -> String {
        let (mut html, attributes) = match self {
            Self::MathMl => (r#"<table class="igs-table">"#.to_owned(), String::new()),
            Self::Plain => (format!(r#"<table style="{PLAIN_TABLE}">"#), format!(r#" style="{PLAIN_CELL}""#)),
        };
        for (at, row) in break_table(table, TABLE_WIDTH, typeset_width).iter().enumerate() {
            let tag = if at == 0 { "th" } else { "td" };
            html += "<tr>";
            html.extend(row.iter().map(|cell| format!("<{tag}{attributes}>{}</{tag}>", self.lines(cell, 0, false))));
            html += "</tr>";
        }
        html + "</table>"
    }

    fn lines(self, lines: &[Line], indent: usize, large: bool) -> String {
        let line = |line: &Line| {
            let (class, content) = match self {
                Self::MathMl => (r#" class="igs-line""#, words_and_mathml(&line.parts, large)),
                Self::Plain => ("", plain_html(&line.parts)),
            };
            match indent + line.indent as usize {
                0 => format!("<div{class}>{content}</div>"),
                indent => format!(r#"<div{class} style="padding-left:{}em">{content}</div>"#, indent as f32 / 2.0),
            }
        };
        lines.iter().map(line).collect()
    }
}

fn words_and_mathml(parts: &[Cow<Math>], large: bool) -> String {
    let is_words = |part: &Cow<Math>| matches!(**part, Math::Words(_));
    let typeset = |run: &[Cow<Math>]| if is_words(&run[0]) { None } else { mathml(run, large) };
    parts
        .chunk_by(|a, b| is_words(a) == is_words(b))
        .map(|run| typeset(run).unwrap_or_else(|| plain_html(run)))
        .collect()
}

/// KaTeX starts at its first use on a thread. `None` if it fails, and the formula stays plain.
fn mathml(parts: &[Cow<Math>], large: bool) -> Option<String> {
    let mut options = katex::Opts::default();
    options.set_output_type(katex::OutputType::Mathml);
    let is_formula =
        || parts.iter().any(|it| it.has_formula_fraction(false)) && parts.iter().all(|it| it.may_be_large());
    let style = if large || is_formula() { "\\displaystyle " } else { "" };
    // A sign that starts a continued line is spaced as if it had its left operand.
    let operand = if [Math::PLUS, Math::MINUS, Math::CONTINUED_TIMES].contains(&parts[0]) { "{}" } else { "" };
    let latex = format!("{style}{operand}{}", parts_latex(parts, Reader::Katex));
    let rendered = katex::render_with_opts(&latex, options).ok()?;
    // Without its annotation, whose LaTeX a page's MathJax or a screen reader would repeat.
    let body = rendered.split_once("<semantics>")?.1.split_once("<annotation")?.0;
    // Browsers ignore `mathvariant`, so the letter itself must be the right one.
    Some(format!(
        "<math>{}</math>",
        body.replace(r#"<mi mathvariant="bold">C</mi>"#, r#"<mi mathvariant="normal">ℂ</mi>"#)
    ))
}

pub(crate) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            _ => escaped.push(character),
        }
    }
    escaped
}
