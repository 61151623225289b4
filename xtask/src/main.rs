//! The workspace's automation, run as `cargo xtask TASK`.

mod bench;
mod cargo;
mod ci;
mod convergence;
mod dist;
mod median;
mod output;
mod plot;
mod python;
mod reproduce;
mod rules;

use std::process::ExitCode;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about)]
enum Task {
    /// Recompute the paper's tables and figure, into target/reproduce
    Reproduce,
    /// Measure each method's error and the intervals' coverage, into target/convergence
    Convergence {
        /// Run this part alone
        #[arg(long)]
        only: Option<convergence::Part>,
    },
    /// Time our kernels beside their peers, into target/bench
    Bench {
        /// Run this part alone
        #[arg(long)]
        only: Option<bench::Part>,
    },
    /// Compute the tables of quadrature rules anew, into crates/orthoseq/tables
    Rules,
    /// Run every check that a change must pass
    Ci,
    /// Build the Python package, and run its tests, linter and type checks
    Python,
    /// Pack the binary, the wheel and the source distribution, into target/dist
    Dist,
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Reproduce => reproduce::run(),
        Task::Convergence { only } => convergence::run(only),
        Task::Bench { only } => bench::run(only),
        Task::Rules => rules::run(),
        Task::Ci => ci::run(),
        Task::Python => python::run(),
        Task::Dist => dist::run(),
    };
    if let Err(error) = &result {
        eprintln!("error: {error:#}");
    }
    ExitCode::from(u8::from(result.is_err()))
}
