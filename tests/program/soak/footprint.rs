//! What a process holds, and the checks that it does not grow.

use std::path::{Path, PathBuf};

use crate::support::eventually;
use crate::support::program::Process;
use crate::support::project::entries;

/// The allocator takes memory from the system in steps of about 128 KiB.
const MOST_GROWTH_KIB: usize = 256;

/// The memory that is not backed by a file.
pub fn memory_kib(process: &Process) -> usize {
    process.status("RssAnon")
}

#[track_caller]
pub fn assert_memory_is_flat(warm_kib: usize, process: &Process) {
    let now_kib = memory_kib(process);
    println!("memory: {warm_kib} KiB when warm, {now_kib} KiB at the end");
    assert!(
        now_kib <= warm_kib + MOST_GROWTH_KIB,
        "memory grew from {warm_kib} to {now_kib} KiB"
    );
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Handles {
    threads: usize,
    files: usize,
}

impl Handles {
    fn of(process: &Process) -> Self {
        Self {
            threads: listed_in_proc(process, "task").len(),
            files: listed_in_proc(process, "fd").len(),
        }
    }

    /// Both counts go up and down as links and hooks work, so the highest of a few readings is kept.
    pub fn note_peak(&mut self, process: &Process) {
        let now = Self::of(process);
        self.threads = self.threads.max(now.threads);
        self.files = self.files.max(now.files);
    }

    #[track_caller]
    pub fn assert_no_more_in(self, process: &Process) {
        println!("{self:?} when warm, {:?} at the end", Self::of(process));
        eventually("the threads to be as few as before", || {
            (Self::of(process).threads <= self.threads).then_some(())
        });
        eventually("the open files to be as few as before", || {
            (Self::of(process).files <= self.files).then_some(())
        });
    }
}

/// Each viewer has a thread in the monitor, which has to end when the viewer has gone.
#[track_caller]
pub fn wait_until_no_thread_serves_a_viewer(process: &Process) {
    let serves_viewer = |thread: &PathBuf| {
        std::fs::read_to_string(thread.join("comm")).is_ok_and(|name| name.trim() == "viewer")
    };
    eventually("the end of the viewers' threads", || {
        (!listed_in_proc(process, "task").iter().any(serves_viewer)).then_some(())
    });
}

fn listed_in_proc(process: &Process, folder: &str) -> Vec<PathBuf> {
    entries(Path::new(&format!("/proc/{}/{folder}", process.0.id())))
}
