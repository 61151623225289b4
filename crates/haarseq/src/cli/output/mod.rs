//! Where results go: standard output, a device or pipe, or a file that appears whole.

mod partial;
#[cfg(unix)]
mod signals;
mod system;

use std::fs::{self, File};
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use crate::cli::message;
use partial::Partial;
use system::{free_bytes, standard_output};

/// An unbuffered destination. Dropped before [`finish`](Self::finish), it leaves a
/// regular file as it was.
pub(crate) struct Output {
    name: String,
    file: File,
    /// Whether this is standard output, and that is a terminal.
    is_console: bool,
    partial: Option<Partial>,
}

impl Output {
    /// Opens `path`, or standard output for none or `-`.
    pub(crate) fn open(path: Option<&Path>) -> Result<Self> {
        let path = path.filter(|&path| path != "-");
        let (name, opened) = match path {
            Some(path) => (message::name(path), open(path)),
            None => ("standard output".to_owned(), standard_output().map(|file| (file, None))),
        };
        let (file, partial) = opened.with_context(|| cannot_write(&name))?;
        // A pipe holds 64 KiB by default, which would stop each block several times.
        #[cfg(target_os = "linux")]
        let _ = rustix::pipe::fcntl_setpipe_size(&file, 1 << 20);
        Ok(Self { name, is_console: path.is_none() && file.is_terminal(), file, partial })
    }

    pub(crate) fn is_terminal(&self) -> bool {
        self.file.is_terminal()
    }

    /// Refuses a file that is sure to fill its disk.
    pub(crate) fn check_room(&self, bytes: u128) -> Result<()> {
        if self.partial.is_some()
            && let Some(free) = free_bytes(&self.file)
            && bytes > free
        {
            let start = cannot_write(&self.name);
            bail!("{start}: it needs at least {bytes} bytes, and the disk has space for {free}");
        }
        Ok(())
    }

    pub(crate) fn write(&self, bytes: &[u8]) -> Result<()> {
        let written = if self.is_console {
            // A Windows console reads bytes in its own code page. `Stdout` gives it UTF-16.
            let mut console = io::stdout().lock();
            console.write_all(bytes).and_then(|()| console.flush())
        } else {
            (&self.file).write_all(bytes)
        };
        written.with_context(|| cannot_write(&self.name))
    }

    /// Replaces the old file, once the system has confirmed that it holds all of the new one.
    pub(crate) fn finish(self) -> Result<()> {
        system::sync_and_close(self.file)
            .and_then(|()| self.partial.map_or(Ok(()), Partial::commit))
            .with_context(|| cannot_write(&self.name))
    }
}

/// Writes the whole of a file, or of standard output.
pub(crate) fn write(path: Option<&Path>, contents: impl AsRef<[u8]>) -> Result<()> {
    let output = Output::open(path)?;
    output.write(contents.as_ref())?;
    output.finish()
}

/// Checks, before the work starts, that a plot can be written and spares the input.
pub(crate) fn check_plot(path: &Path, input: &Path) -> Result<()> {
    let is_image = |known: &str| path.extension().is_some_and(|e| e.eq_ignore_ascii_case(known));
    if ["png", "pdf", "jpg", "jpeg", "eps"].into_iter().any(is_image) {
        return Err(message::usage("--plot writes SVG: give a name that ends in .svg"));
    }
    if path == "-" {
        return Err(message::usage("--plot needs a file, as standard output holds the results"));
    }
    // To open and close a FIFO would end its reader's input.
    if fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir()) {
        return Ok(());
    }
    if fs::canonicalize(path).is_ok_and(|plot| fs::canonicalize(input).is_ok_and(|i| i == plot)) {
        return Err(message::usage("--plot would overwrite the input file"));
    }
    Output::open(Some(path)).map(drop)
}

fn cannot_write(name: &str) -> String {
    format!("cannot write {name}")
}

fn open(path: &Path) -> io::Result<(File, Option<Partial>)> {
    let path = follow_links(path);
    if is_descriptor(&path) {
        // The shell has opened it, perhaps to append, and it is not ours to replace.
        let is_ours = path.ends_with("1");
        let file =
            if is_ours { standard_output() } else { File::options().append(true).open(path) };
        return Ok((file?, None));
    }
    // Opening changes nothing, and refuses a file that is protected.
    let existing = match File::options().write(true).open(&path) {
        Ok(file) if system::is_regular(&file)? => Some(file.metadata()?),
        Ok(file) => return Ok((file, None)),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let (file, partial) = Partial::create(directory(&path), &path, existing.as_ref())?;
    Ok((file, Some(partial)))
}

/// Where symbolic links lead, whether or not anything is there.
fn follow_links(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    // Opening the path reports a loop.
    for _ in 0..40 {
        match fs::read_link(&path) {
            Ok(target) if !is_descriptor(&path) => path = directory(&path).join(target),
            _ => break,
        }
    }
    path
}

fn directory(path: &Path) -> &Path {
    path.parent().filter(|&parent| parent != "").unwrap_or(Path::new("."))
}

/// Whether `path` names one of this process's open files, as `/dev/fd/1` does.
fn is_descriptor(path: &Path) -> bool {
    let descriptors = ["/dev/fd", "/proc/self/fd"].into_iter().flat_map(fs::canonicalize);
    fs::canonicalize(directory(path)).is_ok_and(|found| { descriptors }.any(|known| known == found))
}
