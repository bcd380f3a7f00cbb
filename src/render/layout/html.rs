//! HTML with MathML, beside a plain copy for notebooks that are not trusted.
//!
//! Tables and line breaks are HTML, because browsers draw no rules in MathML's own tables.

use std::borrow::Cow;

use super::document::{Block, Document, Table};
use super::latex::parts_latex;
use super::lines::{Line, break_lines, break_table, typeset_width};
use super::math::Math;
use super::names::Reader;

const WIDTH: usize = 112;
const TABLE_WIDTH: usize = 124;

/// JupyterLab strips MathML and `<style>` alike from an untrusted notebook. The first two rules
/// therefore swap the plain copy for the typeset one exactly where the MathML survives.
/// Colours derive from the text's, which suits light and dark themes.
const STYLE: &str = concat!(
    "<style>.igs-mathml{display:block!important}.igs-text{display:none}",
    ".igs-mathml{overflow:auto hidden;padding:4px 0}",
    ".igs-mathml math{font-family:'Latin Modern Math','STIX Two Math','Cambria Math',math;font-size:1.15em}",
    ".igs-line{white-space:pre;padding:.18em 0;text-align:left}",
    ".igs-note{opacity:.8;font-size:.92em}",
    ".igs-system{display:flex;gap:.35em;margin:.2em 0}",
    ".igs-system>span{position:relative;flex:0 0 .6em}",
    ".igs-system>span>svg{position:absolute;width:100%!important;height:100%!important}",
    "div.igs-mathml table.igs-table{border-collapse:collapse;table-layout:auto;margin:.2em 0 .5em;font-size:1em;color:inherit}",
    "div.igs-mathml table.igs-table tr{background:none!important}",
    "div.igs-mathml table.igs-table :is(th,td){border:1px solid #8889;padding:.3em .7em;vertical-align:middle;font-weight:normal;max-width:none}",
    "div.igs-mathml table.igs-table th{border-bottom:3px double #888}",
    ".igs-table th .igs-line{text-align:center}</style>",
);

/// Inline, so that it survives where the plain copy is shown. Wrapping would tear its tables.
const PLAIN: &str = "white-space:pre;overflow-x:auto;margin:0";

/// Drawn, since a brace of MathML stretches only where a mathematical font is installed.
const BRACE: &str = concat!(
    r#"<span><svg viewBox="0 0 10 100" preserveAspectRatio="none"><path fill="none" stroke="currentColor" "#,
    r#"vector-effect="non-scaling-stroke" d="M10 1Q5 1 5 10V41Q5 50 0 50Q5 50 5 59V90Q5 99 10 99"/></svg></span>"#,
);

impl Document {
    pub fn html(&self) -> String {
        let typeset: String = self.blocks.iter().map(block).collect();
        format!(
            r#"{STYLE}<div class="igs-mathml" style="display:none">{typeset}</div><pre class="igs-text" style="{PLAIN}">{}</pre>"#,
            escape(&self.text())
        )
    }
}

fn block(block: &Block) -> String {
    let wrapped = |math, level: usize, large| {
        let level = level.min(WIDTH / 6);
        lines(&break_lines(math, WIDTH - 3 * level, typeset_width), 3 * level, large)
    };
    match block {
        Block::Formula(math) => wrapped(math, 0, math.may_be_large()),
        Block::Line(level, math) => wrapped(math, *level, false),
        Block::Note(math) => format!(r#"<div class="igs-note">{}</div>"#, wrapped(math, 0, false)),
        Block::System(conditions) if conditions.len() == 1 => wrapped(&conditions[0], 0, false),
        Block::System(conditions) => {
            let conditions: String = conditions.iter().map(|math| wrapped(math, 0, false)).collect();
            format!(r#"<div class="igs-system">{BRACE}<div>{conditions}</div></div>"#)
        }
        Block::Table(table) => ruled(table),
        Block::Verbatim { text, .. } => format!("<pre>{}</pre>", escape(text)),
    }
}

fn ruled(table: &Table) -> String {
    let mut html = String::from(r#"<table class="igs-table">"#);
    for (at, row) in break_table(table, TABLE_WIDTH, typeset_width).iter().enumerate() {
        let tag = if at == 0 { "th" } else { "td" };
        html += "<tr>";
        html.extend(row.iter().map(|cell| format!("<{tag}>{}</{tag}>", lines(cell, 0, false))));
        html += "</tr>";
    }
    html + "</table>"
}

fn lines(lines: &[Line], indent: usize, large: bool) -> String {
    let is_words = |part: &Cow<Math>| matches!(**part, Math::Words(_));
    let mut html = String::new();
    for line in lines {
        html += &match indent + line.indent as usize {
            0 => r#"<div class="igs-line">"#.to_owned(),
            indent => format!(r#"<div class="igs-line" style="padding-left:{indent}ch">"#),
        };
        for run in line.parts.chunk_by(|a, b| is_words(a) == is_words(b)) {
            let plain = || escape(&run.iter().map(|part| part.text()).collect::<String>());
            let typeset = if is_words(&run[0]) { None } else { mathml(run, large) };
            html += &typeset.unwrap_or_else(plain);
        }
        html += "</div>";
    }
    html
}

/// KaTeX starts at its first use on a thread. `None` if it fails, and the formula stays plain.
fn mathml(parts: &[Cow<Math>], large: bool) -> Option<String> {
    let mut options = katex::Opts::default();
    options.set_output_type(katex::OutputType::Mathml);
    let style = if large { "\\displaystyle " } else { "" };
    // A sign that starts a continued line is spaced as if it had its left operand.
    let operand = if [Math::PLUS, Math::MINUS].contains(&parts[0]) { "{}" } else { "" };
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
