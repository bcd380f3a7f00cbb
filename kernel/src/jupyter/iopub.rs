//! The IOPub socket. One thread owns it, and the others hand it messages in one queue.

use std::collections::VecDeque;
use std::io;
use std::sync::{Mutex, PoisonError};

use serde_json::json;

use super::socket::{self, Frames};
use super::wire::Wire;

const QUEUE_ADDRESS: &str = "inproc://iopub";
/// How much output is held for a first subscriber, who may never come.
const BACKLOG_BYTES: usize = 64 << 20;

pub struct Publisher(Mutex<zmq::Socket>);

impl Publisher {
    pub fn publish(&self, frames: &[Vec<u8>]) -> io::Result<()> {
        let queue = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        socket::send(&queue, frames)
    }

    /// Ends [`Broadcaster::serve`] once all that was published before is out.
    pub fn close(&self) -> io::Result<()> {
        self.publish(&[Vec::new()])
    }
}

pub struct Broadcaster {
    queue: zmq::Socket,
    socket: zmq::Socket,
}

pub fn open(context: &zmq::Context, socket: zmq::Socket) -> io::Result<(Publisher, Broadcaster)> {
    let (back, queue) = (context.socket(zmq::PAIR)?, context.socket(zmq::PAIR)?);
    back.set_linger(0)?;
    queue.bind(QUEUE_ADDRESS)?;
    back.connect(QUEUE_ADDRESS)?;
    Ok((Publisher(Mutex::new(back)), Broadcaster { queue, socket }))
}

impl Broadcaster {
    pub fn serve(self, wire: &Wire) -> io::Result<()> {
        let mut backlog = Some(Backlog::default());
        loop {
            let items = [&self.socket, &self.queue].map(|side| side.as_poll_item(zmq::POLLIN));
            let [subscription, published] = socket::readable(items, None)?;
            if subscription && self.welcome(wire)? {
                for frames in backlog.take().into_iter().flat_map(|held| held.messages) {
                    socket::send(&self.socket, &frames)?;
                }
            }
            if published {
                let frames = socket::receive(&self.queue)?;
                match &mut backlog {
                    _ if frames.len() == 1 => return Ok(()),
                    Some(backlog) => backlog.push(frames),
                    None => socket::send(&self.socket, &frames)?,
                }
            }
        }
    }

    /// Reads one event from a client, and says whether it was a subscription.
    fn welcome(&self, wire: &Wire) -> io::Result<bool> {
        let event = socket::receive(&self.socket)?;
        let topic = event[0].strip_prefix(&[1]).map(str::from_utf8);
        let Some(Ok(topic)) = topic else {
            return Ok(false);
        };
        let content = json!({"subscription": topic});
        let frames = wire.encode(vec![topic.into()], None, "iopub_welcome", &content);
        socket::send(&self.socket, &frames)?;
        Ok(true)
    }
}

#[derive(Default)]
struct Backlog {
    messages: VecDeque<Frames>,
    bytes: usize,
}

impl Backlog {
    fn push(&mut self, frames: Frames) {
        let size = |frames: &Frames| frames.iter().map(Vec::len).sum::<usize>();
        self.bytes += size(&frames);
        self.messages.push_back(frames);
        while self.bytes > BACKLOG_BYTES {
            self.bytes -= self.messages.pop_front().as_ref().map_or(0, size);
        }
    }
}
