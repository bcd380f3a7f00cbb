//! A result as rows under named columns, for CSV files and data frames. They are read off its JSON.

use serde::Serialize;
use serde_json::{Map, Value as Json, json};

use super::json::{briefly, with_decimals};
use super::view::Present;

/// As many as a double gives back unchanged, so an end that was rounded outward stays so.
const DIGITS: u32 = 15;
const INTERVAL: [&str; 4] = ["lo", "hi", "lo_closed", "hi_closed"];

/// A cell is `{"decimal": text}`, a list of polynomials, or a plain JSON value.
#[derive(Serialize)]
pub(crate) struct Records {
    columns: Vec<String>,
    rows: Vec<Vec<Json>>,
}

impl Records {
    /// `None` if it is not of a kind that has rows.
    pub fn of(result: &dyn Present) -> Option<Self> {
        let object = briefly(|| with_decimals(DIGITS, || result.json()));
        let rows: Vec<Json> = match object["kind"].as_str()? {
            "set" => items(&object["intervals"]).to_vec(),
            "points" => items(&object["points"]).to_vec(),
            "groebner_system" => items(&object["branches"]).to_vec(),
            "counts" | "cases" => items(&object["cases"]).iter().map(with_condition_as_text).collect(),
            "polynomials" => items(&object["polynomials"]).iter().map(|text| json!({ "polynomial": text })).collect(),
            "hull" | "enclosure" => {
                let ranges = object["ranges"].as_object().into_iter().flatten();
                ranges.map(|(name, range)| json!({ "name": name, "": range })).collect()
            }
            "table" | "matrix" => grid_rows(&object),
            _ => return None,
        };
        // These stand even if there is no row.
        let known: Vec<&str> = match object["kind"].as_str() {
            Some("set") => INTERVAL.to_vec(),
            Some("hull") => ["name"].into_iter().chain(INTERVAL).collect(),
            Some("points") => items(&object["variables"]).iter().filter_map(Json::as_str).collect(),
            _ => Vec::new(),
        };
        let mut columns: Map<String, Json> = known.into_iter().map(|name| (name.to_owned(), Json::Null)).collect();
        let rows: Vec<Map<String, Json>> = rows.iter().map(|row| flattened("", row).into_iter().collect()).collect();
        columns.extend(rows.iter().flat_map(Map::keys).map(|name| (name.clone(), Json::Null)));
        let cells =
            |mut row: Map<String, Json>| columns.keys().map(|name| row.remove(name).unwrap_or_default()).collect();
        Some(Self {
            rows: rows.into_iter().map(cells).collect(),
            columns: columns.into_iter().map(|(name, _)| name).collect(),
        })
    }

    /// As RFC 4180 has it, but for plain line ends.
    pub fn csv(&self) -> String {
        let field = |text: String| {
            if text.contains([',', '"', '\n']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
        };
        let line = |texts: Vec<String>| texts.into_iter().map(field).collect::<Vec<_>>().join(",") + "\n";
        let rows = self.rows.iter().map(|row| row.iter().map(text).collect());
        std::iter::once(self.columns.clone()).chain(rows).map(line).collect()
    }
}

fn with_condition_as_text(case: &Json) -> Json {
    let mut case = case.clone();
    if let Some(condition) = case.get_mut("where") {
        *condition = condition["text"].take();
    }
    case
}

fn items(list: &Json) -> &[Json] {
    list.as_array().map_or(&[], Vec::as_slice)
}

fn text(cell: &Json) -> String {
    match cell {
        Json::Null => String::new(),
        Json::String(text) => text.clone(),
        Json::Array(items) => format!("{{{}}}", items.iter().map(text).collect::<Vec<_>>().join(", ")),
        // An infinite end has no decimal.
        Json::Object(number) => number.get("decimal").or(number.get("exact")).map(text).unwrap_or_default(),
        other => other.to_string(),
    }
}

/// The cells within a value, each named by the way to it.
fn flattened(name: &str, value: &Json) -> Vec<(String, Json)> {
    let within = |key: &str, part: &Json| {
        flattened(&[name, key].join(if name.is_empty() || key.is_empty() { "" } else { "_" }), part)
    };
    match value {
        Json::Null => Vec::new(),
        Json::Object(_) if value["lo_closed"].is_boolean() => {
            INTERVAL.iter().flat_map(|key| within(key, &value[key])).collect()
        }
        Json::Object(_) if value["decimal"].is_string() || value["exact"].is_string() => {
            vec![(name.to_owned(), json!({ "decimal": text(value) }))]
        }
        Json::Object(fields) => fields.iter().flat_map(|(key, part)| within(key, part)).collect(),
        Json::Array(parts) if !parts.iter().all(Json::is_string) => {
            (1..).zip(parts).flat_map(|(place, part): (usize, _)| within(&place.to_string(), part)).collect()
        }
        _ => vec![(name.to_owned(), value.clone())],
    }
}

/// The rows of a sweep or a matrix, whose cells are whole results.
fn grid_rows(grid: &Json) -> Vec<Json> {
    let rows = items(&grid["rows"]);
    let is_number = |cell: &Json| matches!(items(&cell["intervals"]), [only] if only["decimal"].is_string());
    let count = rows.first().map_or(0, |row| items(row).len());
    let are_numbers: Vec<bool> = (0..count).map(|column| rows.iter().all(|row| is_number(&row[column]))).collect();
    let cell = |(column, result): (usize, &Json)| {
        let name = grid["columns"][column].as_str().map_or_else(|| (column + 1).to_string(), str::to_owned);
        (
            name,
            if are_numbers[column] { json!({ "decimal": result["intervals"][0]["decimal"] }) } else { essence(result) },
        )
    };
    rows.iter().map(|row| items(row).iter().enumerate().map(cell).collect()).collect()
}

/// The field of a result that answers its question.
fn essence(result: &Json) -> Json {
    let fields = ["holds", "intervals", "ranges", "points", "cases", "polynomials", "corners", "text"];
    match fields.iter().find_map(|field| result.get(field)).unwrap_or(result) {
        Json::Array(only) if only.len() == 1 => only[0].clone(),
        answer => answer.clone(),
    }
}
