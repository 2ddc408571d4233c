fn main() -> std::process::ExitCode {
    sunset_blocks::run()
}
