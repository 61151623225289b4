//! A file that is written under another name, and removed if the work stops.

use std::fs::{File, Metadata};
use std::io;
use std::path::{Path, PathBuf};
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
    /// Creates a file in `directory`, which is that of `destination`, with the permissions of
    /// the file that it will replace.
    pub(super) fn create(
        directory: &Path,
        destination: &Path,
        existing: Option<&Metadata>,
    ) -> io::Result<(File, Self)> {
        if destination.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        #[cfg(unix)]
        super::signals::before_exit(|| {
            // The lock is held to the end, so that no file is made or renamed meanwhile.
            let mut slot = temporary();
            slot.take();
            slot
        })?;
        let mut slot = temporary();
        let (file, path) = tempfile::Builder::new()
            .prefix(".haarseq-")
            .suffix(".part")
            .make_in(directory, |path| File::create_new(path))?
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
        Ok((file, Self { destination: destination.to_owned() }))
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
