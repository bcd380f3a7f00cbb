//! The connection file, and the sockets that it describes.

use std::path::Path;
use std::{fs, io};

use serde::Deserialize;

use crate::failed_to;

/// Anyone who can reach a port may send to it, so a frame's size is bounded before it is verified.
const MAX_FRAME_BYTES: i64 = 1 << 28;
/// How long the last messages may take to leave when the kernel ends.
const LINGER_MILLISECONDS: i32 = 1000;

#[derive(Deserialize)]
pub struct Connection {
    transport: String,
    ip: String,
    pub shell_port: u16,
    pub iopub_port: u16,
    pub stdin_port: u16,
    pub control_port: u16,
    pub hb_port: u16,
    pub key: String,
    #[serde(default)]
    signature_scheme: String,
    curve_publickey: Option<String>,
    curve_secretkey: Option<String>,
}

impl Connection {
    pub fn read(file: &Path) -> io::Result<Self> {
        let parse = || -> io::Result<Self> { Ok(serde_json::from_slice(&fs::read(file)?)?) };
        let action = format!("use the connection file {}", file.display());
        let connection = parse().map_err(|error| failed_to(&action, error))?;
        match connection.refusal() {
            Some(reason) => Err(failed_to(action, reason)),
            None => Ok(connection),
        }
    }

    fn refusal(&self) -> Option<String> {
        let (transport, scheme) = (self.transport.as_str(), self.signature_scheme.as_str());
        let mut curve_keys = self.curve_publickey.iter().chain(&self.curve_secretkey);
        if curve_keys.any(|key| !key.is_empty()) {
            Some(
                "it asks for CurveZMQ encryption, which igs does not have; \
                 turn transport encryption off for this kernel, or use the ipc transport"
                    .into(),
            )
        } else if !matches!(transport, "tcp" | "ipc") {
            Some(format!("the transport is `{transport}`; use tcp or ipc"))
        } else if !self.key.is_empty() && !matches!(scheme, "" | "hmac-sha256") {
            Some(format!("the signature scheme is `{scheme}`; use hmac-sha256"))
        } else {
            None
        }
    }

    pub fn bind(&self, context: &zmq::Context, kind: zmq::SocketType, port: u16) -> io::Result<zmq::Socket> {
        let socket = context.socket(kind)?;
        socket.set_linger(LINGER_MILLISECONDS)?;
        socket.set_maxmsgsize(MAX_FRAME_BYTES)?;
        // With any limit, ZeroMQ would drop what a slow reader has no room for.
        socket.set_sndhwm(0)?;
        match kind {
            // A client that reconnects under its old identity takes over from its old self.
            zmq::ROUTER => socket.set_router_handover(true)?,
            // Every subscriber is welcomed, not only the first of each topic.
            zmq::XPUB => socket.set_xpub_verbose(true)?,
            _ => {}
        }
        let address = if self.transport == "ipc" {
            format!("ipc://{}-{port}", self.ip)
        } else {
            socket.set_ipv6(self.ip.contains(':'))?;
            let host = self.ip.replace("localhost", "127.0.0.1");
            format!("tcp://{host}:{port}")
        };
        socket.bind(&address).map_err(|error| failed_to(format!("listen on {address}"), error))?;
        Ok(socket)
    }
}
