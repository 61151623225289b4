//! Cleaning up before a signal ends the program.

use std::ffi::c_int;
use std::io;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};

use signal_hook::consts::signal::*;
use signal_hook::iterator::Signals;

/// The signals that end a program and are sent from outside it: by a terminal, a batch
/// scheduler, a timer or a watchdog.
const FATAL: [c_int; 11] = [
    SIGHUP, SIGINT, SIGQUIT, SIGABRT, SIGUSR1, SIGUSR2, SIGALRM, SIGTERM, SIGXCPU, SIGVTALRM,
    SIGPROF,
];

/// From now on, runs `clean_up` before a signal ends the program, and keeps what it returns
/// alive to the end. Only the first call counts.
///
/// A signal that the parent set to be ignored stays so: `nohup` does that to a hangup, and a
/// script to the interrupts of its background jobs. Where the system does not tell which those
/// are, no signal is touched.
pub(super) fn before_exit<T: 'static>(clean_up: fn() -> T) -> io::Result<()> {
    static WATCHING: AtomicBool = AtomicBool::new(false);
    if WATCHING.swap(true, Ordering::Relaxed) {
        return Ok(());
    }
    let fatal =
        fatal_by_proc().or_else(|| fatal_by_shell(Command::new("/bin/sh"))).unwrap_or_default();
    let mut signals = Signals::new(fatal.into_iter().chain([SIGXFSZ]))?;
    let wait = move || {
        // Once SIGXFSZ is caught, the write that passed `ulimit -f` fails like any other.
        if let Some(signal) = signals.forever().find(|&signal| signal != SIGXFSZ) {
            let _kept = clean_up();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
            std::process::exit(128 + signal);
        }
    };
    std::thread::Builder::new().spawn(wait).map(drop)
}

/// Those of [`FATAL`] that are neither ignored nor caught (as by a profiler), on Linux.
fn fatal_by_proc() -> Option<Vec<c_int>> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = |key: &str| {
        let digits = status.lines().find_map(|line| line.strip_prefix(key))?;
        u128::from_str_radix(digits.trim(), 16).ok()
    };
    let taken = mask("SigIgn:")? | mask("SigCgt:")?;
    Some(FATAL.into_iter().filter(|signal| taken & (1 << (signal - 1)) == 0).collect())
}

/// Those of [`FATAL`] that are not ignored by `shell`, on any system.
///
/// Safe Rust cannot call `sigaction` to ask. But a child inherits what we ignore, and by POSIX a
/// shell cannot trap a signal that was ignored when it started. So a shell sends itself each
/// signal, and prints those that arrive.
fn fatal_by_shell(mut shell: Command) -> Option<Vec<c_int>> {
    const PROBE: &str = r#"for s; do trap "echo $s" "$s"; kill "-$s" $$; done; exit 0"#;
    shell.env_clear().args(["-c", PROBE, "sh"]).args(FATAL.map(|signal| signal.to_string()));
    let output = shell.stdin(Stdio::null()).output().ok()?;
    str::from_utf8(&output.stdout).ok()?.lines().map(|line| line.parse().ok()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shell_finds_the_ignored_signals() {
        let before = fatal_by_shell(Command::new("/bin/sh")).unwrap();
        assert!(before.contains(&SIGUSR1) && before.contains(&SIGTERM));
        assert!(fatal_by_proc().is_none_or(|fatal| fatal == before));

        let mut parent = Command::new("/bin/sh");
        parent.args(["-c", r#"trap "" HUP QUIT USR1; exec /bin/sh "$@""#, "sh"]);
        let mut expected = before;
        expected.retain(|signal| ![SIGHUP, SIGQUIT, SIGUSR1].contains(signal));
        assert_eq!(fatal_by_shell(parent), Some(expected));
    }
}
