//! The workspace's automation, run as `cargo xtask TASK`.

mod dist;
mod output;
mod plot;
mod reproduce;

use std::process::ExitCode;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about)]
enum Task {
    /// Recompute the paper's tables and figure, into target/reproduce
    Reproduce,
    /// Pack the binary with its manual and licences, into target/dist
    Dist,
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Reproduce => reproduce::run(),
        Task::Dist => dist::run(),
    };
    if let Err(error) = &result {
        eprintln!("error: {error:#}");
    }
    ExitCode::from(u8::from(result.is_err()))
}
