//! What differs between operating systems.

use std::fs::File;
use std::io;

/// Whether this is a file on a disk, and not a device or a pipe.
pub(super) fn is_regular(file: &File) -> io::Result<bool> {
    // On Windows, `NUL` and the console have no metadata, and a pipe's says that it is a file.
    #[cfg(windows)]
    if !winapi_util::file::typ(file)?.is_disk() {
        return Ok(false);
    }
    Ok(file.metadata()?.is_file())
}

/// Closes a file, with the errors that a successful `write` can still hide. A network file
/// system, for one, learns of a full quota only when it sends its cache to the server.
#[cfg(unix)]
pub(super) fn sync_and_close(file: File) -> io::Result<()> {
    use nix::errno::Errno;

    if is_regular(&file)? {
        // `File::sync_all` asks more of macOS than its network file systems offer.
        match nix::unistd::fsync(&file) {
            // These say that the file system has no such call.
            Ok(()) | Err(Errno::EINVAL | Errno::ENOTSUP | Errno::ENOSYS) => {}
            Err(error) => return Err(error.into()),
        }
    }
    // Dropping a `File` discards the error of `close`.
    Ok(nix::unistd::close(file)?)
}

/// Closes a file, with the errors that a successful `write` can still hide.
#[cfg(not(unix))]
pub(super) fn sync_and_close(file: File) -> io::Result<()> {
    if is_regular(&file)? { file.sync_all() } else { Ok(()) }
}

/// Standard output, without the line buffer that would search every block.
pub(super) fn standard_output() -> io::Result<File> {
    #[cfg(unix)]
    let owned = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned();
    #[cfg(windows)]
    let owned = std::os::windows::io::AsHandle::as_handle(&io::stdout()).try_clone_to_owned();
    owned.map(File::from)
}

#[cfg(unix)]
pub(super) fn free_bytes(file: &File) -> Option<u128> {
    // Some network file systems report no blocks at all.
    let disk = rustix::fs::fstatvfs(file).ok().filter(|disk| disk.f_blocks > 0)?;
    Some(u128::from(disk.f_bfree) * u128::from(disk.f_frsize))
}

#[cfg(not(unix))]
pub(super) fn free_bytes(_: &File) -> Option<u128> {
    None
}
