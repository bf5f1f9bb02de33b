//! Progress bars on standard error. They show only where the command line has turned them on.

use std::sync::atomic::{AtomicBool, Ordering};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

static SHOWN: AtomicBool = AtomicBool::new(false);

pub(crate) fn show(shown: bool) {
    SHOWN.store(shown, Ordering::Relaxed);
}

/// A bar over `steps` steps, or a spinner if their number is unknown. Dropping it clears it.
pub(crate) fn bar(steps: Option<usize>, message: &str) -> ProgressBar {
    if !SHOWN.load(Ordering::Relaxed) {
        return ProgressBar::hidden();
    }
    let (bar, template) = match steps {
        Some(steps) => (ProgressBar::new(steps as u64), "{msg} {wide_bar} {pos}/{len} {elapsed}"),
        None => (ProgressBar::new_spinner(), "{spinner} {msg} {elapsed}"),
    };
    if let Ok(style) = ProgressStyle::with_template(template) {
        bar.set_style(style);
    }
    bar.enable_steady_tick(std::time::Duration::from_millis(150));
    bar.with_message(message.to_owned()).with_finish(ProgressFinish::AndClear)
}
