//! Results for use elsewhere: LaTeX source, exports and plots.

use super::Returned;
use super::call::{Call, plain};
use crate::notation::value::Content;
use crate::render::results::Source;
use crate::render::{Delimiters, Detail};

pub(super) fn latex(call: &mut Call) -> Returned {
    let value = call.value(0)?;
    let text = value.content.presented().document(Detail::Full).latex(Delimiters::Article);
    plain(Content::Source(Source { language: "latex".into(), text }))
}
