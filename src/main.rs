//! The `hullgen` command.

fn main() -> std::process::ExitCode {
    hullgen::run_command_line()
}
