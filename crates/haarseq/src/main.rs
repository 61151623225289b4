#![doc = include_str!("../README.md")]

mod args;
mod chart;
mod measure;
mod memory;
mod message;
mod output;
mod progress;
mod quality;
mod sample;
mod space;
mod table;
mod threads;

use std::io;
use std::process::ExitCode;

use clap::Parser;
use clap::error::ErrorKind;

use args::Command;
use message::Usage;

fn main() -> ExitCode {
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
        Ok(Command::Measure(args)) => measure::run(&args),
        Ok(Command::Quality(args)) => quality::run(&args),
        Err(error) => match error.kind() {
            ErrorKind::DisplayHelp | ErrorKind::DisplayVersion => Ok(error.print()?),
            ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand => error.exit(),
            _ => Err(Usage::from(error).into()),
        },
    }
}
