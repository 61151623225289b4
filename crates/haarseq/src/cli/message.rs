//! Errors and warnings, each one line of plain text.

use std::fmt::{self, Display};
use std::io::{self, Write};
use std::path::Path;

pub(crate) use crate::plain::plain;

/// An error that the arguments alone cause. It gives the exit status 2.
#[derive(Debug)]
pub(crate) struct Usage(String);

pub(crate) fn usage(message: impl Display) -> anyhow::Error {
    Usage(message.to_string()).into()
}

impl Display for Usage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Usage {}

impl From<clap::Error> for Usage {
    /// Keeps clap's message and tips, without the synopsis that follows them.
    fn from(error: clap::Error) -> Self {
        let text = error.render().to_string();
        let paragraphs: Vec<String> = (text.strip_prefix("error: ").unwrap_or(&text))
            .split("\n\n")
            .take_while(|part| !part.starts_with("Usage:") && !part.starts_with("For more"))
            .map(|part| part.lines().map(str::trim).collect::<Vec<_>>().join(" "))
            .collect();
        Self(format!("{} (see --help)", paragraphs.join("; ")))
    }
}

pub(crate) fn error(message: impl Display) {
    report("error: ", &message);
}

pub(crate) fn warning(message: impl Display) {
    report("warning: ", &message);
}

/// A result that has no place on standard output, as that holds the points.
pub(crate) fn summary(message: impl Display) {
    report("", &message);
}

fn report(prefix: &str, message: &dyn Display) {
    let line = format!("{prefix}{}\n", plain(&message.to_string()));
    // If standard error is closed there is nowhere left to say so.
    let _ = io::stderr().write_all(line.as_bytes());
}

/// A path as [`plain`] text.
pub(crate) fn name(path: &Path) -> String {
    plain(&path.to_string_lossy())
}
