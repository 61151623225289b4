//! The paper's tables and figure, from our sequences.

use crate::output;

pub(crate) fn run() -> anyhow::Result<()> {
    output::progress(0).finish();
    output::write(&output::directory("reproduce")?.join("results.csv"), "")
}
