//! The `sunset-blocks` program.
#![windows_subsystem = "windows"]

fn main() -> std::process::ExitCode {
    sunset_blocks::run()
}
