//! The `ohmscope` program.

fn main() -> std::process::ExitCode {
    ohmscope::run_command_line()
}
