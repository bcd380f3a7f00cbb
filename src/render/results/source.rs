//! Results that are not formulas: source text to copy, and figures.

use base64::Engine;
use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use crate::render::layout::Block;
use crate::render::plot::Figure;
use crate::render::view::{MimeBundle, Present, View};

/// Text for another program. It is never shortened, since a part of it is of no use.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Source {
    pub language: String,
    pub text: String,
}

impl Present for Source {
    fn present(&self, view: &mut View) {
        view.document
            .push(Block::Verbatim { text: self.text.trim_end().to_owned(), is_latex: self.language == "latex" });
    }

    fn json(&self) -> Json {
        json!({ "kind": "source", "language": self.language, "text": self.text })
    }

    /// Plain text alone, which every client sets verbatim.
    fn mime_bundle(&self, _latex_only: bool) -> MimeBundle {
        vec![("text/plain", self.text.trim_end().to_owned())]
    }
}

impl Present for Figure {
    fn present(&self, view: &mut View) {
        view.document.push(Block::Verbatim { text: self.text(), is_latex: false });
    }

    fn json(&self) -> Json {
        json!({ "kind": "plot", "description": self.text(), "svg": self.svg() })
    }

    /// No LaTeX and no SVG: nbconvert would prefer either to the PNG, which needs no converter.
    fn mime_bundle(&self, latex_only: bool) -> MimeBundle {
        let png = base64::engine::general_purpose::STANDARD.encode(self.png());
        let mut bundle = vec![("text/plain", self.text()), ("image/png", png)];
        bundle.extend((!latex_only).then(|| ("text/html", self.html())));
        bundle
    }
}
