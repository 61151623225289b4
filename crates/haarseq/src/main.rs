//! The `haarseq` command.

fn main() -> std::process::ExitCode {
    haarseq::cli::main()
}
