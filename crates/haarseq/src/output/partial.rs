//! A file that is written under another name, and removed if the work stops.

use std::fs::{File, Metadata};
use std::io;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempPath;

/// The temporary file, where the signal thread can reach it. There is one at a time.
static TEMPORARY: Mutex<Option<TempPath>> = Mutex::new(None);

fn temporary() -> MutexGuard<'static, Option<TempPath>> {
    TEMPORARY.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The duty to rename or remove the temporary file.
pub(super) struct Partial {
    destination: PathBuf,
}

impl Partial {
    /// Creates a file beside `destination`, with the permissions of the one that it will replace.
    pub(super) fn create(
        destination: PathBuf,
        existing: Option<&Metadata>,
    ) -> io::Result<(File, Self)> {
        if destination.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        #[cfg(unix)]
        signals::watch()?;
        let mut slot = temporary();
        let (file, path) = tempfile::Builder::new()
            .prefix(".haarseq-")
            .suffix(".part")
            .make_in(super::directory(&destination), |path| File::create_new(path))?
            .into_parts();
        if let Some(existing) = existing {
            // Only root may give a file away, and some file systems have no permissions.
            #[cfg(unix)]
            {
                use std::os::unix::fs::{MetadataExt, fchown};
                let _ = fchown(&file, None, Some(existing.gid()));
                let _ = fchown(&file, Some(existing.uid()), None);
            }
            let _ = file.set_permissions(existing.permissions());
        }
        *slot = Some(path);
        Ok((file, Self { destination }))
    }

    /// Puts the file in its place, in one step.
    pub(super) fn commit(self) -> io::Result<()> {
        let mut slot = temporary();
        let path = slot.take().ok_or(io::ErrorKind::NotFound)?;
        path.persist(&self.destination).map_err(|failure| failure.error)
    }
}

impl Drop for Partial {
    fn drop(&mut self) {
        temporary().take();
    }
}

#[cfg(unix)]
mod signals {
    use std::io;
    use std::sync::atomic::{AtomicBool, Ordering};

    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXCPU, SIGXFSZ};
    use signal_hook::iterator::Signals;

    /// Makes the signals that end a program remove the temporary file first.
    pub(super) fn watch() -> io::Result<()> {
        static WATCHING: AtomicBool = AtomicBool::new(false);
        if WATCHING.swap(true, Ordering::Relaxed) {
            return Ok(());
        }
        let hangup = hangup_is_fatal().then_some(SIGHUP);
        let mut signals =
            Signals::new([SIGINT, SIGTERM, SIGXCPU, SIGXFSZ].into_iter().chain(hangup))?;
        let wait = move || {
            // Once SIGXFSZ is caught, the write that passed `ulimit -f` fails like any other.
            if let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) {
                // The lock is held to the end, so that no file is made or renamed meanwhile.
                let mut slot = super::temporary();
                slot.take();
                let _ = signal_hook::low_level::emulate_default_handler(signal);
                std::process::exit(128 + signal);
            }
        };
        std::thread::Builder::new().spawn(wait).map(drop)
    }

    /// Under `nohup` a hangup is ignored, and must stay so. Only Linux tells us.
    fn hangup_is_fatal() -> bool {
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
        let ignored = mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok());
        ignored.is_some_and(|ignored| ignored & (1 << (SIGHUP - 1)) == 0)
    }
}
