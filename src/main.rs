/// The static binaries get their C library from Zig. Its allocator keeps growing when memory is
/// allocated on one thread and freed on another, which happens with every alert.
#[cfg(target_env = "musl")]
#[global_allocator]
static ALLOCATOR: dlmalloc::GlobalDlmalloc = dlmalloc::GlobalDlmalloc;

fn main() -> std::process::ExitCode {
    eewtui::main()
}
