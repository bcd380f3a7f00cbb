//! What the supervisor and `igs-rust` say to each other, one JSON object a line.
//! Both programs compile this file.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

#[derive(Serialize, Deserialize)]
pub enum Request {
    Run(String),
    /// To [`Report::Evaluate`]: the values as lines of JSON, or the error's text.
    Answer(Result<String, String>),
    /// The cell still ends with its [`Report::Done`].
    Interrupt,
}

#[derive(Serialize, Deserialize)]
pub enum Report {
    Stdout(String),
    Stderr(String),
    /// The cell wants this notation evaluated, and waits for the answer.
    Evaluate(String),
    /// The cell's value by MIME type, or what went wrong.
    Done(Result<Map<String, Value>, Trouble>),
}

#[derive(Serialize, Deserialize)]
pub struct Trouble {
    pub message: String,
    pub plain: String,
    pub coloured: String,
}
