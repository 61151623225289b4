//! The checks of `.ci/run`.

use crate::{cargo, output};

pub(crate) fn run() -> anyhow::Result<()> {
    cargo::run(std::process::Command::new("sh").arg(".ci/run").current_dir(output::root()))
}
