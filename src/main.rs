fn main() -> std::process::ExitCode {
    eewtui::main()
}
