fn main() -> std::process::ExitCode {
    errconst::cli::main()
}
