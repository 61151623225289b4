//! Signals that arrive while a file is being written.

use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command};

use rustix::process::{Pid, Signal, kill_process};

use crate::support::{BINARY, Folder};

/// Starts to replace `old.csv` after the shell commands `prelude`, and waits for the `.part` file.
fn start_writing(folder: &Folder, prelude: &str, count: &str) -> Child {
    let script = format!("{prelude}; exec \"$0\" sample o:4 -n {count} --threads 1 -o old.csv");
    let mut shell = Command::new("sh");
    let mut child =
        shell.args(["-c", &script, BINARY]).current_dir(folder.path("")).spawn().unwrap();
    while folder.names().len() == 1 && child.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    child
}

/// The tests may themselves run under `nohup`, or as a script's background job.
fn is_ignored_here(signal: Signal) -> bool {
    let script = format!("ulimit -c 0; kill -{} $$; exit 0", signal.as_raw());
    let probe = || Command::new("sh").args(["-c", &script]).status().unwrap().success();
    [Signal::HUP, Signal::INT, Signal::QUIT].contains(&signal) && probe()
}

#[test]
fn a_signal_leaves_the_old_file_and_no_other() {
    use Signal as S;
    let signals =
        [S::HUP, S::INT, S::QUIT, S::TERM, S::USR1, S::USR2, S::ALARM, S::XCPU, S::VTALARM];
    for signal in signals.into_iter().filter(|&signal| !is_ignored_here(signal)) {
        let folder = Folder::with("old.csv", "old");
        let mut child = start_writing(&folder, "ulimit -c 0", "3e6");
        kill_process(Pid::from_child(&child), signal).unwrap();
        assert_eq!(child.wait().unwrap().signal(), Some(signal.as_raw()));
        assert_eq!((folder.read("old.csv"), folder.names().len()), ("old".to_owned(), 1));
    }
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let folder = Folder::with("old.csv", "old");
    let mut child = start_writing(&folder, "trap '' HUP INT QUIT TERM USR1", "100000");
    let signals = [Signal::HUP, Signal::INT, Signal::QUIT, Signal::TERM, Signal::USR1];
    for signal in signals.into_iter().cycle().take(50) {
        if child.try_wait().unwrap().is_none() {
            kill_process(Pid::from_child(&child), signal).unwrap();
        }
    }
    assert!(child.wait().unwrap().success());
    assert_eq!((folder.read("old.csv").lines().count(), folder.names().len()), (100_001, 1));
}
