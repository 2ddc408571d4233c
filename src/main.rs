//! The `sunset-blocks` program.

fn main() -> std::process::ExitCode {
    sunset_blocks::run()
}
