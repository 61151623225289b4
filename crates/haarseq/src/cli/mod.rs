//! The `haarseq` command. Each subcommand is a folder, with its arguments in `args.rs`.
//!
//! What is public here serves the binary and `xtask`, and is no part of the library's interface.

mod chart;
mod grid;
mod measure;
mod message;
mod output;
mod progress;
mod quality;
mod region;
mod rule;
mod sample;
mod symmetry;
mod table;
mod threads;
mod values;
mod writer;

use std::io;
use std::path::Path;
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};

use message::Usage;

/// Evenly spread rotations, frames and subspaces, and the measures of shapes
/// that they compute
#[derive(Debug, Parser)]
#[command(name = "haarseq", version, propagate_version = true, disable_help_subcommand = true)]
#[command(after_help = "\
Examples:
  haarseq sample so:3 -n 1000 -o rotations.npy
  haarseq rule sphere:3 --degree 20 -o weighted.csv
  haarseq grid so:3 --resolution 10 --symmetry O -o search.npy
  haarseq quality so:3 rotations.npy
  haarseq measure part.stl

`haarseq COMMAND --help` explains a command.
The exit status is 0 on success, 2 for wrong usage, and 1 for any other error.")]
enum Command {
    Sample(sample::Sample),
    Rule(rule::Rule),
    Grid(grid::Grid),
    Measure(measure::Measure),
    Quality(quality::Quality),
}

/// The command line's grammar, from which completions and man pages are made.
pub fn grammar() -> clap::Command {
    Command::command()
}

/// Writes a file as the command does: it appears whole, or not at all.
pub fn write_file(path: &Path, contents: &[u8]) -> anyhow::Result<()> {
    output::write(Some(path), contents)
}

/// Runs the command with this process's arguments.
pub fn main() -> ExitCode {
    let Err(error) = run() else {
        return ExitCode::SUCCESS;
    };
    // The reader has all that it wants, as with `head`.
    if error.downcast_ref().is_some_and(|e: &io::Error| e.kind() == io::ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    message::error(format_args!("{error:#}"));
    ExitCode::from(if error.is::<Usage>() { 2 } else { 1 })
}

fn run() -> anyhow::Result<()> {
    match Command::try_parse() {
        Ok(Command::Sample(args)) => sample::run(&args),
        Ok(Command::Rule(args)) => rule::run(&args),
        Ok(Command::Grid(args)) => grid::run(&args),
        Ok(Command::Measure(args)) => measure::run(&args),
        Ok(Command::Quality(args)) => quality::run(&args),
        Err(error) => match error.kind() {
            ErrorKind::DisplayHelp | ErrorKind::DisplayVersion => Ok(error.print()?),
            ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand => error.exit(),
            _ => Err(Usage::from(error).into()),
        },
    }
}
