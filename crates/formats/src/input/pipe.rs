//! Reads what another program writes: a pipe, a terminal or a socket.
//!
//! A read that the system blocks cannot be cancelled, and would hold up the end of the process. So
//! nothing is read until it has arrived.

use std::fs::File;
use std::io::{self, Read};

use short_digraph_core::Control;

/// The longest wait between two looks at whether the call has been cancelled.
const LOOK_EVERY_MS: u8 = 5;

pub struct Pipe<'a> {
    pub file: File,
    pub control: &'a Control,
}

impl Read for Pipe<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        while !has_news(&self.file) {
            self.control.announce_wait();
            self.control.check().map_err(io::Error::other)?;
        }
        self.file.read(into)
    }
}

/// Opens a file without waiting for the other end, if it is a named pipe.
pub fn open_at_once(path: &std::path::Path, options: &mut std::fs::OpenOptions) -> io::Result<File> {
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::custom_flags(options, rustix::fs::OFlags::NONBLOCK.bits() as i32);
    options.open(path)
}

pub fn standard_input() -> io::Result<File> {
    #[cfg(unix)]
    let copy = std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned();
    #[cfg(windows)]
    let copy = std::os::windows::io::AsHandle::as_handle(&io::stdin()).try_clone_to_owned();
    copy.map(File::from)
}

/// Whether a read would return at once: with bytes, with the end, or with an error. It waits a moment for that.
#[cfg(unix)]
fn has_news(file: &File) -> bool {
    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    let moment = Timespec { tv_sec: 0, tv_nsec: 1_000_000 * i64::from(LOOK_EVERY_MS) };
    !matches!(
        poll(&mut [PollFd::new(file, PollFlags::IN)], Some(&moment)),
        Ok(0) | Err(rustix::io::Errno::INTR)
    )
}

/// What is no pipe, such as a console, cannot be asked, and is simply read.
#[cfg(windows)]
fn has_news(file: &File) -> bool {
    use std::os::windows::io::AsRawHandle;
    use std::ptr::null_mut;
    use std::time::{Duration, Instant};

    let start = Instant::now();
    while start.elapsed() < Duration::from_millis(LOOK_EVERY_MS.into()) {
        let mut waiting = 0;
        // SAFETY: the handle is open, and `waiting` is valid for the write.
        let asked = unsafe {
            windows_sys::Win32::System::Pipes::PeekNamedPipe(
                file.as_raw_handle(),
                null_mut(),
                0,
                null_mut(),
                &mut waiting,
                null_mut(),
            )
        };
        if asked == 0 || waiting > 0 {
            return true;
        }
        // A busy writer refills the pipe within microseconds.
        if start.elapsed() < Duration::from_micros(200) {
            std::thread::yield_now()
        } else {
            std::thread::sleep(Duration::from_millis(1))
        }
    }
    false
}
