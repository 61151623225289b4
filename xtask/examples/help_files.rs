//! Prints the command line's shell completions and man pages, as JSON from path to text.
//!
//! `cargo xtask dist` runs it. It is an example because it compiles a file of another
//! crate, which `cargo package` allows in no library or binary.

#[path = "../../crates/haarseq/src/args.rs"]
mod args;

use std::collections::BTreeMap;

use clap::CommandFactory;
use clap_complete::{Generator, Shell};

const PROGRAM: &str = "haarseq";

fn main() -> anyhow::Result<()> {
    let (mut command, mut files) = (args::Command::command(), BTreeMap::new());
    command.build();
    for shell in [Shell::Bash, Shell::Elvish, Shell::Fish, Shell::PowerShell, Shell::Zsh] {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut command, PROGRAM, &mut script);
        files.insert(
            format!("completions/{}", shell.file_name(PROGRAM)),
            String::from_utf8(script)?,
        );
    }
    for command in [&command].into_iter().chain(command.get_subcommands()) {
        let source = format!("{PROGRAM} {}", env!("CARGO_PKG_VERSION"));
        let (page, mut text) = (clap_mangen::Man::new(command.clone()).source(source), Vec::new());
        page.render(&mut text)?;
        files.insert(format!("man/{}", page.get_filename()), String::from_utf8(text)?);
    }
    println!("{}", serde_json::to_string(&files)?);
    Ok(())
}
