//! `igs-rust`: runs the `%%rust` cells of an igs kernel or script on evcxr.
//!
//! igs starts it with a socket as standard input, and it ends when that socket closes.

#[path = "../../kernel/src/engine/rust/protocol.rs"]
mod protocol;
mod session;
mod trouble;

use std::io::{self, BufRead, BufReader, Write};
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::process::{self, ExitCode};
use std::sync::{Arc, Mutex, PoisonError};
use std::{env, fs, thread};

use protocol::{Report, Request};
use session::{Cell, Interrupter};

/// The line to igs, shared by all threads.
#[derive(Clone)]
struct Reporter(Arc<Mutex<UnixStream>>);

impl Reporter {
    /// A closed socket is the main thread's to notice.
    fn send(&self, report: &Report) {
        let line = serde_json::to_string(report).expect("reports are serialisable") + "\n";
        let mut socket = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let _ = socket.write_all(line.as_bytes());
    }
}

fn main() -> ExitCode {
    // evcxr runs this same program to host compiled cells and to wrap rustc.
    evcxr::runtime_hook();
    let Err(error) = serve();
    eprintln!("igs-rust is started by igs, for `%%rust` cells: {error}");
    ExitCode::FAILURE
}

fn serve() -> io::Result<std::convert::Infallible> {
    let socket = UnixStream::from(io::stdin().as_fd().try_clone_to_owned()?);
    socket.local_addr()?;
    let reporter = Reporter(Arc::new(Mutex::new(socket.try_clone()?)));
    let scratch = tempfile::Builder::new().prefix("igs-rust").tempdir()?;
    // SAFETY: no other thread exists yet.
    unsafe { env::set_var("EVCXR_TMPDIR", scratch.path()) };

    let (cells, queue) = crossbeam_channel::unbounded();
    let interrupter = Interrupter::default();
    let (for_session, hang_up) = (interrupter.clone(), socket.try_clone()?);
    let session =
        thread::Builder::new().stack_size(64 << 20).spawn(move || session::serve(&queue, &reporter, &for_session))?;
    // If evcxr panics, igs must not be left waiting.
    thread::spawn(move || {
        let _ = session.join();
        hang_up.shutdown(std::net::Shutdown::Read)
    });

    let mut answers = None;
    for line in BufReader::new(socket).lines().map_while(Result::ok) {
        match serde_json::from_str(&line) {
            Ok(Request::Run(code)) => {
                let (sender, receiver) = crossbeam_channel::unbounded();
                answers = Some(sender);
                let _ = cells.send(Cell::new(code, receiver, &interrupter));
            }
            Ok(Request::Answer(answer)) => drop(answers.as_ref().map(|cell| cell.send(answer))),
            Ok(Request::Interrupt) => {
                interrupter.interrupt();
                answers = None;
            }
            Err(_) => break,
        }
    }

    interrupter.interrupt();
    end_descendants();
    // A compiler that is still dying may write one more file.
    let _ = (0..20).any(|_| {
        fs::remove_dir_all(scratch.path()).is_ok() || {
            thread::sleep(std::time::Duration::from_millis(10));
            false
        }
    });
    process::exit(0)
}

/// Ends cargo, rustc and whatever a cell started: igs gives us a process group of our own.
fn end_descendants() {
    // SAFETY: neither call touches memory. The group named by our own id is one that we lead.
    unsafe {
        libc::signal(libc::SIGTERM, libc::SIG_IGN);
        libc::killpg(libc::getpid(), libc::SIGTERM);
    }
}
