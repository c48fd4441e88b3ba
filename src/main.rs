//! The `eosin` command.

fn main() -> std::process::ExitCode {
    eosin::cli::main()
}
