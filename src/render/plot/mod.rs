//! Figures of solution sets, of parts of the parameter space, and of fuzzy numbers.
//!
//! The sets are exact; only their coordinates on the page are rounded.

mod canvas;
mod chart;
mod charts;
mod clip;
mod lettering;
mod memberships;
mod rows;
mod scene;
mod sets;
mod sweep;
mod trace;

#[cfg(test)]
mod tests;

use super::layout::escape_html;
use crate::error::{Error, Result};
use crate::number::{Interval, RealSet};
use base64::prelude::{BASE64_STANDARD, Engine};
pub(crate) use charts::{cases, classification, locus};
pub(crate) use rows::rows;
use scene::{Scene, Span, Vertical};
use serde::{Deserialize, Serialize};
pub(crate) use sets::{Drawing, sets};
pub(crate) use sweep::{Series, sweep};

/// Where the page's `<style>` survives, a dark theme swaps light for dark and keeps the hues.
/// Elsewhere the figure keeps its white ground.
const DARK_STYLE: &str = "<style>body[data-jp-theme-light=false] .igs-plot,.vscode-dark .igs-plot\
                          {filter:invert(.933) hue-rotate(180deg)}</style>";

/// What the user chooses about a figure.
#[derive(Default)]
pub(crate) struct Framing {
    title: Option<String>,
    /// Of the horizontal and the vertical axis.
    spans: [Option<Span>; 2],
}

impl Framing {
    pub fn set_title(&mut self, title: &str) -> Result<()> {
        const LONGEST: usize = 200;
        if title.chars().count() > LONGEST {
            return Err(Error::limit(format!("a title has at most {LONGEST} characters"), "shorten it"));
        }
        self.title = Some(title.replace(char::is_control, " "));
        Ok(())
    }

    pub fn set_range(&mut self, axis: usize, range: &RealSet) -> Result<()> {
        self.spans[axis] = Some(Span::asked(&range.hull().unwrap_or_else(Interval::line))?);
        Ok(())
    }

    /// Those chosen, and `fitted` for the others. Left alone, both axes have one scale unless the set would then be a sliver.
    fn plane(&self, fitted: [Span; 2]) -> [Span; 2] {
        let widest = fitted[0].width().max(fitted[1].width());
        if self.spans == [None; 2] && fitted.iter().all(|span| 2.5 * span.width() > widest) {
            return fitted.map(|span| span.widened_to(widest));
        }
        [0, 1].map(|axis| self.spans[axis].unwrap_or(fitted[axis]))
    }
}

/// A finished picture.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Figure {
    description: String,
    svg: String,
    /// These two are in Base64.
    png: String,
    pdf: String,
}

impl Figure {
    fn new(description: String, mut scene: Scene, framing: &Framing) -> Result<Self> {
        scene.x.span = framing.spans[0].unwrap_or(scene.x.span);
        match &mut scene.y {
            Vertical::Axis(y, _) => {
                y.span = framing.spans[1].unwrap_or(y.span);
                if framing.spans != [None; 2] {
                    scene.layers.iter_mut().for_each(|layer| clip::clip(&mut layer.shapes, [scene.x.span, y.span]));
                }
            }
            Vertical::Lanes if framing.spans[1].is_none() => {}
            Vertical::Lanes => return Err(Error::invalid("a number line has no vertical axis", "leave yrange out")),
        }
        let canvas = chart::draw(&scene, framing);
        let [png, pdf] = [canvas.png(), canvas.pdf()].map(|bytes| BASE64_STANDARD.encode(bytes));
        Ok(Self { description, svg: canvas.svg(), png, pdf })
    }

    pub fn text(&self) -> String {
        format!("Plot of {}", self.description)
    }

    pub fn svg(&self) -> String {
        self.svg.clone()
    }

    pub fn png(&self) -> Vec<u8> {
        BASE64_STANDARD.decode(&self.png).unwrap_or_default()
    }

    pub fn pdf(&self) -> Vec<u8> {
        BASE64_STANDARD.decode(&self.pdf).unwrap_or_default()
    }

    /// An image, since JupyterLab strips inline SVG from a notebook that is not trusted.
    pub fn html(&self) -> String {
        let (words, data) = (escape_html(&self.text()), BASE64_STANDARD.encode(&self.svg));
        format!(r#"{DARK_STYLE}<img class="igs-plot" alt="{words}" src="data:image/svg+xml;base64,{data}">"#)
    }
}
