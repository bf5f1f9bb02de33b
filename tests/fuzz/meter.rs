//! Watches one case at a time, for a panic, a hang or a large allocation.

use std::alloc::{GlobalAlloc, Layout, System};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::Duration;

/// No input here has more than a few kilobytes. The numbers of GMP are not counted.
const MOST_BYTES: usize = 256 << 20;
/// A case takes milliseconds, so this is a hang on any machine.
const PATIENCE: Duration = Duration::from_secs(60);

static IN_USE: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

struct Counter;

#[global_allocator]
static ALLOCATOR: Counter = Counter;

// SAFETY: every request goes unchanged to the system's allocator.
unsafe impl GlobalAlloc for Counter {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        PEAK.fetch_max(IN_USE.fetch_add(layout.size(), Relaxed) + layout.size(), Relaxed);
        // SAFETY: the caller keeps the contract of `alloc`.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        IN_USE.fetch_sub(layout.size(), Relaxed);
        // SAFETY: the pointer came from `alloc` above, with this layout.
        unsafe { System.dealloc(pointer, layout) }
    }
}

pub struct Meter(Sender<String>);

impl Meter {
    pub fn new() -> Self {
        let (sender, cases) = channel();
        std::thread::spawn(move || {
            let mut current = String::new();
            loop {
                match cases.recv_timeout(PATIENCE) {
                    Ok(next) => current = next,
                    Err(RecvTimeoutError::Disconnected) => return,
                    Err(RecvTimeoutError::Timeout) => {
                        // The test harness would hold back `eprintln!`.
                        std::io::Write::write_all(
                            &mut std::io::stderr(),
                            format!("hang: {current}\n").as_bytes(),
                        )
                        .ok();
                        std::process::exit(1);
                    }
                }
            }
        });
        Self(sender)
    }

    pub fn watch<T>(&self, name: &str, input: &[u8], case: impl FnOnce() -> T) -> T {
        let shown = format!("{name}: {}", input.escape_ascii());
        self.0.send(shown.clone()).unwrap();
        let outcome = catch_unwind(AssertUnwindSafe(case)).unwrap_or_else(|_| panic!("panic on {shown}"));
        assert!(PEAK.swap(0, Relaxed) < MOST_BYTES, "too much memory for {shown}");
        outcome
    }
}
