//! Replaces a file all at once: a reader sees the old content or the new, and a failure leaves the old.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;
use short_digraph_core::{Control, Error, ErrorKind, Result};

use crate::input::patiently;
use crate::input::pipe::open_at_once;

/// Where a graph is written to.
#[derive(Clone, Copy, Debug)]
pub enum Destination<'a> {
    /// A file, which is gzipped if its name ends in `.gz`.
    Path(&'a str),
    /// Writing ends quietly when the reader of a pipe has gone.
    StandardOutput,
}

/// Stops when the call is cancelled.
struct Watched<'a, W>(W, &'a Control);

impl<W: Write> Write for Watched<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        patiently(self.1, || self.0.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        patiently(self.1, || self.0.flush())
    }
}

fn pour(
    into: impl Write,
    gzip: bool,
    control: &Control,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, Watched(into, control));
    if gzip {
        let mut encoder = GzEncoder::new(&mut out, Compression::new(3));
        fill(&mut encoder)?;
        encoder.finish()?;
    } else {
        fill(&mut out)?;
    }
    out.flush()
}

/// The file that `path` leads to, which need not exist. Renaming onto a link would replace the link.
fn behind_links(path: &Path) -> PathBuf {
    let follow = |path: &PathBuf| Some(path.parent()?.join(fs::read_link(path).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(40).last().unwrap_or_default()
}

/// A named pipe that has no reader yet would block.
fn open_to_write(path: &Path, about: &fs::Metadata) -> io::Result<File> {
    let opened = open_at_once(path, File::options().write(true));
    #[cfg(unix)]
    if std::os::unix::fs::FileTypeExt::is_fifo(&about.file_type())
        && opened
            .as_ref()
            .is_err_and(|error| error.raw_os_error() == Some(rustix::io::Errno::NXIO.raw_os_error()))
    {
        return Err(io::ErrorKind::WouldBlock.into());
    }
    let _ = about;
    opened
}

/// Renames `new` to `path`, whose readers go on with the old file.
///
/// On Windows, `fs::rename` replaces an open file only where the file system allows that, and may fail
/// for a mapped one. Such a file can still be moved aside, and is deleted when its last reader lets go.
fn rename_over(new: &Path, path: &Path) -> io::Result<()> {
    let Err(error) = fs::rename(new, path) else { return Ok(()) };
    let aside = new.with_extension("old");
    if !cfg!(windows) || fs::rename(path, &aside).is_err() {
        return Err(error);
    }
    let renamed = fs::rename(new, path);
    let _ = if renamed.is_ok() { fs::remove_file(&aside) } else { fs::rename(&aside, path) };
    renamed
}

fn replace(path: &Path, control: &Control, fill: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if let Some(old) = &old {
        // Renaming would replace a read-only file, and a device or a pipe too.
        let file = patiently(control, || open_to_write(path, old))?;
        if !old.is_file() {
            return fill(&file);
        }
    }
    let path = behind_links(path);
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let create = |path: &Path| File::create_new(path);
    let temporary =
        tempfile::Builder::new().prefix(".short-digraph-").suffix(".tmp").make_in(folder, create)?;
    if let Some(old) = old {
        temporary.as_file().set_permissions(old.permissions())?;
    }
    fill(temporary.as_file())?;
    temporary.as_file().sync_all()?;
    control.check().map_err(io::Error::other)?;
    let mut temporary = temporary.into_temp_path();
    rename_over(&temporary, &path)?;
    temporary.disable_cleanup(true);
    Ok(())
}

impl Destination<'_> {
    pub(super) fn write(
        self,
        control: &Control,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        let outcome = match self {
            Self::Path(path) => {
                let gzip = Path::new(path).extension().is_some_and(|end| end.eq_ignore_ascii_case("gz"));
                replace(Path::new(path), control, |file| pour(file, gzip, control, fill))
            }
            Self::StandardOutput => match pour(io::stdout().lock(), false, control, fill) {
                Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
                outcome => outcome,
            },
        };
        outcome.map_err(|error| {
            let failed = |cause| ErrorKind::Io.because(format!("the file cannot be written: {cause}"));
            error.downcast::<Error>().unwrap_or_else(failed)
        })
    }
}
