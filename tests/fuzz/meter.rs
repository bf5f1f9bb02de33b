//! Watches one case at a time, for a panic, a hang or a large allocation.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ffi::c_void;
use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::time::{Duration, Instant};

/// No input here has more than a few megabytes. Beyond this an allocation fails, which ends the process.
const MOST_BYTES: usize = 256 << 20;
/// A case takes milliseconds, so this is a hang on any machine.
const PATIENCE: Duration = Duration::from_secs(60);

static IN_USE: AtomicUsize = AtomicUsize::new(0);
/// The count of memory is that of the process, so the tests take turns.
static TURN: Mutex<()> = Mutex::new(());

struct Counter;

#[global_allocator]
static ALLOCATOR: Counter = Counter;

// SAFETY: every request fails, or goes unchanged to the system's allocator.
unsafe impl GlobalAlloc for Counter {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if IN_USE.fetch_add(layout.size(), Relaxed).saturating_add(layout.size()) > MOST_BYTES {
            IN_USE.fetch_sub(layout.size(), Relaxed);
            return std::ptr::null_mut();
        }
        // SAFETY: the caller keeps the contract of `alloc`.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        IN_USE.fetch_sub(layout.size(), Relaxed);
        // SAFETY: the pointer came from `alloc` above, with this layout.
        unsafe { System.dealloc(pointer, layout) }
    }
}

fn limbs(size: usize) -> Layout {
    Layout::from_size_align(size.max(1), 16).unwrap()
}

extern "C" fn allocate(size: usize) -> *mut c_void {
    // SAFETY: the size is not zero.
    let pointer = unsafe { ALLOCATOR.alloc(limbs(size)) };
    if pointer.is_null() { std::alloc::handle_alloc_error(limbs(size)) } else { pointer.cast() }
}

unsafe extern "C" fn reallocate(old: *mut c_void, old_size: usize, size: usize) -> *mut c_void {
    let new = allocate(size);
    // SAFETY: GMP passes a block from `allocate`, with its size.
    unsafe {
        new.copy_from_nonoverlapping(old, old_size.min(size));
        free(old, old_size);
    }
    new
}

unsafe extern "C" fn free(pointer: *mut c_void, size: usize) {
    // SAFETY: GMP passes a block from `allocate`, with its size.
    unsafe { ALLOCATOR.dealloc(pointer.cast(), limbs(size)) }
}

/// The test harness would hold back `eprintln!` if the process ends.
fn tell(line: &str) {
    writeln!(std::io::stderr(), "{line}").ok();
}

pub struct Meter {
    ticks: Sender<()>,
    /// Holds the input at hand, so that it outlives a hang or an abort.
    current: PathBuf,
    faults: Vec<String>,
    slowest: Duration,
    _turn: MutexGuard<'static, ()>,
}

impl Meter {
    /// Every test makes one before it calls the library.
    pub fn new(name: &str) -> Self {
        static COUNT_GMP: Once = Once::new();
        let turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        // SAFETY: no number of GMP exists yet.
        COUNT_GMP.call_once(|| unsafe {
            gmp_mpfr_sys::gmp::set_memory_functions(Some(allocate), Some(reallocate), Some(free));
        });
        let current = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("fuzz-{name}"));
        tell(&format!("the case at hand is in {}", current.display()));
        let (ticks, clock) = channel();
        std::thread::spawn(move || {
            if std::iter::repeat_with(|| clock.recv_timeout(PATIENCE)).find_map(Result::err)
                == Some(RecvTimeoutError::Timeout)
            {
                tell("that case hangs");
                std::process::exit(1);
            }
        });
        Self { ticks, current, faults: Vec::new(), slowest: Duration::ZERO, _turn: turn }
    }

    /// Nothing if the case panics. Its input is then kept, and the test fails at its end.
    pub fn watch<T>(&mut self, name: &str, input: &[u8], case: impl FnOnce() -> T) -> Option<T> {
        std::fs::write(&self.current, input).unwrap();
        self.ticks.send(()).unwrap();
        let (start, outcome) = (Instant::now(), catch_unwind(AssertUnwindSafe(case)).ok());
        if start.elapsed() > self.slowest {
            self.slowest = start.elapsed();
            std::fs::write(self.current.with_extension("slowest"), input).unwrap();
        }
        if outcome.is_none() {
            let kept = self.current.with_extension(self.faults.len().to_string());
            std::fs::write(&kept, input).unwrap();
            self.faults.push(format!("{name}, in {}", kept.display()));
        }
        outcome
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        println!("{}.slowest took {:.1?}", self.current.display(), self.slowest);
        assert!(self.faults.is_empty() || std::thread::panicking(), "faults: {:#?}", self.faults);
    }
}
