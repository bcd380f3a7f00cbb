//! The control socket, which answers while a cell computes.

use std::io;

use serde_json::{Value, json};

use super::wire::Message;
use super::{Kernel, language, log};

pub fn serve(kernel: &Kernel, socket: &zmq::Socket) -> io::Result<()> {
    while let Some(request) = kernel.next_request(socket)? {
        kernel.answer(socket, &request, || handle(kernel, &request))?;
    }
    Ok(())
}

/// Also serves the shell socket, where older clients send these requests.
pub fn handle(kernel: &Kernel, request: &Message) -> io::Result<Option<Value>> {
    Ok(match request.kind.as_str() {
        "kernel_info_request" => Some(language::kernel_info()),
        "interrupt_request" => {
            kernel.switches.interrupt();
            Some(json!({"status": "ok"}))
        }
        "shutdown_request" => {
            let restart = request.content::<Value>().is_ok_and(|content| content["restart"] == true);
            let reply = json!({"status": "ok", "restart": restart});
            kernel.publish(Some(request), "shutdown_reply", &reply)?;
            kernel.switches.stop();
            Some(reply)
        }
        kind => {
            log(&format!("ignored a message of type {kind:?}"));
            None
        }
    })
}
