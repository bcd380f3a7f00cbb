//! evcxr's errors, worded and laid out for a notebook.

use evcxr::{CompilationError, Error, Theme};

use crate::protocol::Trouble;

const CELL_NAME: &str = "cell";

pub fn explain(error: &Error, code: &str) -> Trouble {
    match error {
        Error::CompilationErrors(errors) if !errors.is_empty() => {
            let coloured: String = errors.iter().map(|error| underline(error, code)).collect();
            Trouble {
                message: errors[0].message(),
                plain: anstream::adapter::strip_str(&coloured).to_string(),
                coloured,
            }
        }
        Error::SubprocessTerminated(how) => trouble("the Rust process ended, and its variables are lost", how.trim()),
        other => trouble(other.to_string().trim(), ""),
    }
}

pub fn ended_early() -> Trouble {
    trouble("the Rust cell panicked or returned an error", "")
}

pub fn cannot_start(error: &Error) -> Trouble {
    trouble(
        &format!("cannot start evcxr: {error}"),
        "  = help: `%%rust` compiles each cell, so cargo and rustc must be on the kernel's PATH",
    )
}

fn trouble(message: &str, detail: &str) -> Trouble {
    let report = format!("RustError: {message}\n{detail}");
    Trouble { message: message.to_owned(), plain: report.clone(), coloured: report }
}

/// Points into the cell where evcxr can, and falls back on rustc's own report.
fn underline(error: &CompilationError, code: &str) -> String {
    let mut text = Vec::new();
    let source = ariadne::sources([(CELL_NAME.to_owned(), code)]);
    let report = error.build_report(CELL_NAME.to_owned(), code.to_owned(), Theme::Light);
    match report.map(|report| report.write(source, &mut text)) {
        Some(Ok(())) => String::from_utf8_lossy(&text).into_owned(),
        _ => error.rendered(),
    }
}
