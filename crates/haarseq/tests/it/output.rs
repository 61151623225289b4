//! Files, links and pipes.

use std::fs::{self, File, Permissions};
use std::io::Read;
use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};
use std::process::{Command, Output, Stdio};

use crate::support::{BINARY, Folder};

const FEW: &str = "sample sphere:3 -n 10";

/// Runs a shell script in which `$0` is the binary.
fn shell(folder: &Folder, script: &str) -> Output {
    Command::new("sh").args(["-c", script, BINARY]).current_dir(folder.path("")).output().unwrap()
}

#[test]
fn a_failed_write_leaves_the_old_file() {
    let folder = Folder::with("old.csv", "old");
    let output = shell(&folder, "ulimit -f 100; \"$0\" sample o:4 -n 20000 --threads 3 -o old.csv");
    let stderr = String::from_utf8(output.stderr).unwrap();
    assert_eq!((output.status.code(), stderr.lines().count()), (Some(1), 1), "{stderr}");
    assert!(stderr.contains("cannot write old.csv"));
    folder.fails("sample o:8 -n 1e18 --method random -o old.csv", 1, "space");
    folder.fails(&format!("{FEW} -o absent/new.csv"), 1, "absent/new.csv");
    folder.fails(&format!("{FEW} -o absent/"), 1, "directory");
    folder.fails(&format!("{FEW} -o ."), 1, "directory");
    assert_eq!((folder.read("old.csv"), folder.names().len()), ("old".to_owned(), 1));
}

/// A library that is loaded first makes the call fail, as a full quota does on NFS.
#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn an_error_at_sync_or_close_leaves_the_old_file() {
    for call in ["fsync", "close"] {
        let source = format!(
            "#[no_mangle] pub extern \"C\" fn {call}(_: i32) -> i32 {{
                 let _sets_errno = std::fs::metadata(\"absent\");
                 -1
             }}"
        );
        let tools = Folder::with("fail.rs", source);
        let compiler = Command::new("rustc")
            .args(["--edition=2021", "--crate-type=cdylib", "--out-dir"])
            .args([tools.path(""), tools.path("fail.rs")])
            .status();
        assert!(compiler.unwrap().success());

        let folder = Folder::with("old", "old");
        folder.write("points.csv", "1,0\n0,1\n");
        let preload = format!("LD_PRELOAD='{}' \"$0\"", tools.path("libfail.so").display());
        for (line, name) in [
            (format!("{FEW} -o old"), "old"),
            ("measure points.csv --plot old".to_owned(), "old"),
            ("quality sphere:2 points.csv --plot old".to_owned(), "old"),
            (format!("{FEW} > '{}'", tools.path("log").display()), "standard output"),
        ] {
            let output = shell(&folder, &format!("{preload} {line}"));
            let stderr = String::from_utf8(output.stderr).unwrap();
            assert_eq!(output.status.code(), Some(1), "{call}, {line}: {stderr}");
            assert!(stderr.contains(&format!("cannot write {name}")), "{stderr}");
            assert_eq!((folder.read("old"), folder.names().len()), ("old".to_owned(), 2));
        }
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut command = Folder::new().command("sample o:3 -n 1e9 --threads 3");
    command.current_dir("/").stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 1000]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn permissions_are_kept_or_follow_the_umask() {
    let folder = Folder::with("old.csv", "old");
    fs::set_permissions(folder.path("old.csv"), Permissions::from_mode(0o604)).unwrap();
    shell(&folder, &format!("umask 027; \"$0\" {FEW} -o old.csv; \"$0\" {FEW} -o new.csv"));
    let mode = |name| fs::metadata(folder.path(name)).unwrap().permissions().mode() & 0o777;
    assert_eq!((mode("old.csv"), mode("new.csv")), (0o604, 0o640));
    assert_eq!(folder.read("old.csv"), folder.text(FEW));
}

#[test]
fn links_are_written_through() {
    let folder = Folder::with("old.csv", "old");
    fs::create_dir(folder.path("links")).unwrap();
    for target in ["old.csv", "new.csv"] {
        let link = format!("links/{target}");
        symlink(format!("../{target}"), folder.path(&link)).unwrap();
        folder.bytes(&format!("{FEW} -o {link}"));
        assert!(folder.path(&link).is_symlink());
        assert_eq!(folder.read(target), folder.text(FEW));
    }
    symlink("loop", folder.path("loop")).unwrap();
    folder.fails(&format!("{FEW} -o loop"), 1, "cannot write loop");
}

#[test]
fn pipes_and_open_files_are_not_replaced() {
    let folder = Folder::with("log", "before\n");
    let points = folder.text(FEW);
    assert_eq!(folder.text(&format!("{FEW} -o /dev/stdout")), points);
    assert_eq!(folder.text(&format!("{FEW} -o -")), points);
    shell(&folder, &format!("(\"$0\" {FEW} -o /dev/stdout; echo after) >> log"));
    assert_eq!(folder.read("log"), format!("before\n{points}after\n"));

    assert!(shell(&folder, "mkfifo fifo").status.success());
    let mut child = folder.command(&format!("{FEW} -o fifo")).spawn().unwrap();
    let received = std::io::read_to_string(File::open(folder.path("fifo")).unwrap()).unwrap();
    assert!(child.wait().unwrap().success());
    assert_eq!(received, points);
    assert!(fs::metadata(folder.path("fifo")).unwrap().file_type().is_fifo());
}
