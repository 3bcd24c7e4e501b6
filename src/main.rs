//! The `ohmscope` program.

#[global_allocator]
static ALLOCATOR: ohmscope::Allocator = ohmscope::Allocator;

fn main() -> std::process::ExitCode {
    ohmscope::run_command_line()
}
