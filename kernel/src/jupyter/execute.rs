//! `execute_request`.

use std::collections::BTreeMap;
use std::io;
use std::time::{Duration, Instant};

use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::display::CellDisplay;
use super::shell::Shell;
use super::wire::Message;
use super::{error_content, socket};
use crate::engine::{Failure, Format, Rendered};

/// "Run all" sends its cells in a burst, and a cell can fail before the next one has arrived.
/// The burst is taken to be over after this much silence.
const BURST_GAP: Duration = Duration::from_millis(50);
const LONGEST_BURST: Duration = Duration::from_secs(2);

#[derive(Deserialize)]
struct Execute {
    code: String,
    silent: Option<bool>,
    store_history: Option<bool>,
    user_expressions: Option<BTreeMap<String, String>>,
    stop_on_error: Option<bool>,
}

impl Shell<'_> {
    pub fn execute(&mut self, request: &Message) -> io::Result<Value> {
        let mut reply = match request.content() {
            Ok(cell) => self.run_cell(request, cell)?,
            Err(failure) => self.publish_error(request, &failure)?,
        };
        reply["execution_count"] = self.execution_count.into();
        Ok(reply)
    }

    fn run_cell(&mut self, request: &Message, cell: Execute) -> io::Result<Value> {
        let arrived = Instant::now();
        if cell.silent == Some(true) {
            if let Err(failure) = self.engine.execute(&cell.code, Format::Silent, &mut Vec::new()) {
                return Ok(error_content(&failure));
            }
        } else if let Err(failure) = self.run_in_view(request, &cell)? {
            // Before the client hears of the error: what it sends in answer must run.
            if cell.stop_on_error != Some(false) {
                self.set_waiting_requests_aside(arrived)?;
            }
            return self.publish_error(request, &failure);
        }
        let expressions = cell.user_expressions.into_iter().flatten();
        let values: Map<_, _> = expressions.map(|(name, source)| (name, self.user_expression(&source))).collect();
        Ok(json!({"status": "ok", "payload": [], "user_expressions": values}))
    }

    fn run_in_view(&mut self, request: &Message, cell: &Execute) -> io::Result<Result<(), Failure>> {
        let stored = cell.store_history != Some(false);
        self.execution_count += u64::from(stored);
        let input = json!({"code": cell.code, "execution_count": self.execution_count});
        self.kernel.publish(Some(request), "execute_input", &input)?;

        let mut display = CellDisplay::new(self.kernel, request, self.execution_count);
        let outcome = self.engine.execute(&cell.code, Format::Bundle, &mut display);
        let last_result = display.finish()?;
        if stored {
            self.history.record(self.execution_count, cell.code.clone(), last_result);
        }
        Ok(outcome)
    }

    /// Returns the reply, which holds the same and its `status`.
    fn publish_error(&self, request: &Message, failure: &Failure) -> io::Result<Value> {
        let reply = error_content(failure);
        let fields = ["ename", "evalue", "traceback"].map(|field| (field, reply[field].clone()));
        self.kernel.publish(Some(request), "error", &fields.into_iter().collect())?;
        Ok(reply)
    }

    fn user_expression(&mut self, source: &str) -> Value {
        let mut values = Vec::new();
        if let Err(failure) = self.engine.execute(source, Format::Bundle, &mut values) {
            return error_content(&failure);
        }
        let data = match values.pop() {
            Some(Rendered::Bundle(bundle)) => bundle,
            _ => Map::new(),
        };
        json!({"status": "ok", "data": data, "metadata": {}})
    }

    fn set_waiting_requests_aside(&mut self, mut last_arrival: Instant) -> io::Result<()> {
        let began = Instant::now();
        while began.elapsed() < LONGEST_BURST {
            let patience = BURST_GAP.saturating_sub(last_arrival.elapsed());
            if socket::readable([self.socket.as_poll_item(zmq::POLLIN)], Some(patience))? == [false] {
                break;
            }
            last_arrival = Instant::now();
            let request = self.kernel.accept(socket::receive(self.socket)?);
            self.overtaken.extend(request);
        }
        Ok(())
    }
}
