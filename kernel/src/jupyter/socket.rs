//! ZeroMQ calls that carry on when a signal lands, and the switch that ends every socket's loop.

use std::io::{self, Write};
use std::os::fd::AsRawFd;
use std::os::unix::net::UnixStream;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

pub type Frames = Vec<Vec<u8>>;

fn despite_signals<T>(mut call: impl FnMut() -> zmq::Result<T>) -> io::Result<T> {
    loop {
        match call() {
            Err(zmq::Error::EINTR) => {}
            result => return Ok(result?),
        }
    }
}

pub fn receive(socket: &zmq::Socket) -> io::Result<Frames> {
    let mut frames = Vec::new();
    loop {
        let frame = despite_signals(|| socket.recv_msg(0))?;
        frames.push(frame.to_vec());
        if !frame.get_more() {
            return Ok(frames);
        }
    }
}

pub fn send(socket: &zmq::Socket, frames: &[Vec<u8>]) -> io::Result<()> {
    for (index, frame) in frames.iter().enumerate() {
        let more = if index + 1 < frames.len() { zmq::SNDMORE } else { 0 };
        despite_signals(|| socket.send(frame.as_slice(), more))?;
    }
    Ok(())
}

/// Waits until one of `items` can be read or the time is up, and says which can.
pub fn readable<const N: usize>(mut items: [zmq::PollItem; N], patience: Option<Duration>) -> io::Result<[bool; N]> {
    let milliseconds = patience.map_or(-1, |time| time.as_millis() as i64);
    despite_signals(|| zmq::poll(&mut items, milliseconds))?;
    Ok(items.map(|item| item.is_readable()))
}

/// How threads and signal handlers stop a cell, or the whole kernel.
pub struct Switches {
    pub interrupt: Arc<AtomicBool>,
    /// Nothing reads this, so one byte written to `stopper` leaves it readable for good.
    stopped: UnixStream,
    stopper: UnixStream,
}

impl Switches {
    pub fn wired_to_signals() -> io::Result<Self> {
        let (stopped, stopper) = UnixStream::pair()?;
        let interrupt = Arc::default();
        for signal in [SIGTERM, SIGHUP] {
            signal_hook::low_level::pipe::register(signal, stopper.try_clone()?)?;
        }
        for signal in [SIGINT, SIGTERM, SIGHUP] {
            signal_hook::flag::register(signal, Arc::<AtomicBool>::clone(&interrupt))?;
        }
        Ok(Self { interrupt, stopped, stopper })
    }

    pub fn interrupt(&self) {
        self.interrupt.store(true, Ordering::SeqCst);
    }

    /// Forgets an interrupt that came while nothing ran, unless the kernel is stopping.
    pub fn clear_interrupt(&self) -> io::Result<()> {
        self.interrupt.store(false, Ordering::SeqCst);
        if self.stops_within(Duration::ZERO)? {
            self.interrupt();
        }
        Ok(())
    }

    pub fn stop(&self) {
        // A full buffer means that it was thrown already.
        let _ = (&self.stopper).write(&[0]);
        self.interrupt();
    }

    pub fn stops_within(&self, time: Duration) -> io::Result<bool> {
        Ok(readable([self.poll_item()], Some(time))?[0])
    }

    /// The next message on `socket`, or `None` once the kernel stops.
    pub fn next_on(&self, socket: &zmq::Socket) -> io::Result<Option<Frames>> {
        match readable([self.poll_item(), socket.as_poll_item(zmq::POLLIN)], None)? {
            [false, true] => receive(socket).map(Some),
            _ => Ok(None),
        }
    }

    fn poll_item(&self) -> zmq::PollItem<'_> {
        zmq::PollItem::from_fd(self.stopped.as_raw_fd(), zmq::POLLIN)
    }
}
