//! Building and checking the Python package, in a virtual environment under `target/`.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::{cargo, output};

/// The package's folder, from the top of the checkout.
pub(crate) const PACKAGE: &str = "crates/haarseq-py";

/// The oldest Python that `pyproject.toml` allows.
const OLDEST_PYTHON: &str = "3.10";

pub(crate) fn run() -> Result<()> {
    let python = Python::with_tools()?;
    let root = output::root();
    cargo::run(python.module("ruff", &["format", "--check", "--no-cache"]).current_dir(root))?;
    cargo::run(python.module("ruff", &["check", "--no-cache"]).current_dir(root))?;
    let cache = output::directory("python")?.join("mypy");
    python.check_types(&cache)?;

    python.install_package()?;
    // From elsewhere, so that it sees the installed stubs and leaves its cache there.
    cargo::run(python.module("mypy.stubtest", &["haarseq._core"]).current_dir(cache))?;
    let mut tests = python.module("pytest", &["-q", "-p", "no:cacheprovider"]);
    cargo::run(tests.env("HAARSEQ_COMMAND", cargo::build_program()?))
}

/// The interpreter of the virtual environment.
pub(crate) struct Python(PathBuf);

impl Python {
    /// Makes the environment if there is none, and installs the tools that build and check.
    pub(crate) fn with_tools() -> Result<Self> {
        let home = output::directory("python")?.join("venv");
        let (system, python) = match cfg!(windows) {
            true => ("python", Self(home.join("Scripts/python.exe"))),
            false => ("python3", Self(home.join("bin/python"))),
        };
        // An environment that was cut short, or whose Python is gone, is made again.
        if !python.module("pip", &["--version"]).output().is_ok_and(|out| out.status.success()) {
            cargo::run(Command::new(system).args(["-m", "venv", "--clear"]).arg(home))
                .context("the Python package needs Python 3.10 or later, with venv")?;
        }
        python.install(["--requirement", "requirements-dev.txt"])?;
        Ok(python)
    }

    /// The interpreter, in the package's folder.
    pub(crate) fn command(&self) -> Command {
        let mut command = Command::new(&self.0);
        command.current_dir(output::root().join(PACKAGE)).env("PYTHONDONTWRITEBYTECODE", "1");
        command
    }

    fn module(&self, name: &str, arguments: &[&str]) -> Command {
        let mut command = self.command();
        command.args(["-m", name]).args(arguments);
        command
    }

    /// Runs mypy for this Python, and for the oldest on each system. The oldest is checked against
    /// the last NumPy that it can install, whose type hints differ from today's.
    fn check_types(&self, cache: &Path) -> Result<()> {
        cargo::run(self.module("mypy", &["python"]).env("MYPY_CACHE_DIR", cache))?;
        let numpy = output::directory("python")?.join(format!("numpy-for-{OLDEST_PYTHON}"));
        if !numpy.join("numpy").is_dir() {
            let flags = ["numpy", "--python-version", OLDEST_PYTHON, "--only-binary=:all:"];
            let target = [OsStr::new("--target"), numpy.as_os_str()];
            self.install(flags.map(OsStr::new).into_iter().chain(target))?;
        }
        for system in ["linux", "win32", "darwin"] {
            let flags = ["python", "--python-version", OLDEST_PYTHON, "--platform", system];
            let mut mypy = self.module("mypy", &flags);
            cargo::run(mypy.env("PYTHONPATH", &numpy).env("MYPY_CACHE_DIR", cache.join(system)))?;
        }
        Ok(())
    }

    pub(crate) fn install(&self, arguments: impl IntoIterator<Item: AsRef<OsStr>>) -> Result<()> {
        let quiet = ["install", "--quiet", "--disable-pip-version-check"];
        cargo::run(self.module("pip", &quiet).args(arguments))
    }

    /// Builds the wheel from the checkout, and installs it.
    pub(crate) fn install_package(&self) -> Result<()> {
        let scratch = tempfile::tempdir_in(output::directory("python")?)?;
        let wheel = self.build_wheel(scratch.path())?;
        self.install([OsStr::new("--force-reinstall"), OsStr::new("--no-deps"), wheel.as_os_str()])
    }

    /// Writes the wheel into an empty folder, and returns its path.
    pub(crate) fn build_wheel(&self, folder: &Path) -> Result<PathBuf> {
        self.maturin(&["build", "--release", "--locked"], folder)
    }

    /// The same for the source distribution.
    pub(crate) fn build_source(&self, folder: &Path) -> Result<PathBuf> {
        self.maturin(&["sdist"], folder)
    }

    fn maturin(&self, arguments: &[&str], folder: &Path) -> Result<PathBuf> {
        cargo::run(self.module("maturin", arguments).arg("--out").arg(folder))?;
        Ok(std::fs::read_dir(folder)?.next().context("maturin wrote nothing")??.path())
    }
}
