//! A child process that trades lines of JSON with us over a socket on its standard input.
//!
//! The socket closes however this process ends, which is the child's cue to exit. Its standard
//! output stays out of the conversation because C libraries print there.

use std::io::{self, BufRead, BufReader, PipeReader, Read, Write};
use std::net::Shutdown;
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::process::Command;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Failure;
use super::process::Process;

const LAST_WORDS_BYTES: usize = 2048;

pub struct Link<Request, Report> {
    child: Process,
    socket: UnixStream,
    requests: Sender<Request>,
    /// Disconnects once the child is gone and all that it reported has been taken.
    pub reports: Receiver<Report>,
    last_words: Option<JoinHandle<String>>,
}

impl<Request, Report> Link<Request, Report>
where
    Request: Serialize + Send + 'static,
    Report: DeserializeOwned + Send + 'static,
{
    pub fn spawn(mut command: Command) -> io::Result<Self> {
        let ((socket, childs_end), (printed, printer)) = (UnixStream::pair()?, io::pipe()?);
        let child = command.stdin(OwnedFd::from(childs_end)).stdout(printer.try_clone()?).stderr(printer).spawn()?;
        Self::to(child.into(), socket, printed)
    }

    /// Runs `work` in a copy of this process, which spares loading the program again.
    ///
    /// # Safety
    /// This process must have no other thread.
    pub unsafe fn fork(work: impl FnOnce()) -> io::Result<Self> {
        let ((socket, childs_end), (printed, printer)) = (UnixStream::pair()?, io::pipe()?);
        let Some(child) = (unsafe { Process::fork(childs_end.into(), printer.into())? }) else {
            drop((socket, printed));
            work();
            signal_hook::low_level::exit(1)
        };
        Self::to(child, socket, printed)
    }

    fn to(child: Process, socket: UnixStream, printed: PipeReader) -> io::Result<Self> {
        let (mut outgoing, incoming) = (socket.try_clone()?, socket.try_clone()?);

        // Writing has a thread too, so that a child that does not read cannot block an interrupt.
        let (requests, to_write) = mpsc::channel();
        thread::spawn(move || to_write.iter().try_for_each(|request| write_line(&mut outgoing, &request)));
        let (to_deliver, reports) = mpsc::channel();
        thread::spawn(move || read_lines(incoming).try_for_each(|report| to_deliver.send(report)));
        Ok(Self { child, socket, requests, reports, last_words: Some(thread::spawn(|| relay(printed))) })
    }

    /// A child that is gone shows in `reports`, not here.
    pub fn send(&self, request: Request) {
        let _ = self.requests.send(request);
    }

    /// Ends the child without waiting. What it has already reported can still be read.
    pub fn kill(&mut self) {
        self.child.kill();
        let _ = self.socket.shutdown(Shutdown::Both);
    }

    /// Why the child stopped reporting.
    pub fn post_mortem(mut self) -> Failure {
        self.kill();
        let status = self.child.wait();
        let last_words = self.last_words.take().and_then(|relay| relay.join().ok());
        Failure::crash(status, &last_words.unwrap_or_default())
    }
}

impl<Request, Report> Drop for Link<Request, Report> {
    fn drop(&mut self) {
        let _ = self.socket.shutdown(Shutdown::Both);
        self.child.wait();
    }
}

pub fn write_line(socket: &mut impl Write, message: &impl Serialize) -> io::Result<()> {
    let mut line = serde_json::to_vec(message)?;
    line.push(b'\n');
    socket.write_all(&line)
}

/// Ends at the first line that is not whole, as the last one from a killed process may be.
pub fn read_lines<T: DeserializeOwned>(socket: impl Read) -> impl Iterator<Item = T> {
    BufReader::new(socket).split(b'\n').map_while(|line| serde_json::from_slice(&line.ok()?).ok())
}

/// Copies what the child prints to our standard error, and returns the end of it.
fn relay(printed: PipeReader) -> String {
    let mut tail = Vec::new();
    for mut line in BufReader::new(printed).split(b'\n').map_while(Result::ok) {
        line.push(b'\n');
        let _ = io::stderr().write_all(&line);
        tail.append(&mut line);
        tail.drain(..tail.len().saturating_sub(LAST_WORDS_BYTES));
    }
    String::from_utf8_lossy(&tail).into_owned()
}
