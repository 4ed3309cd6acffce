//! Ctrl-C: it interrupts the check. At a terminal, a second one soon after ends the process, which
//! a script of many checks would otherwise survive.

use std::io::IsTerminal;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use signal_hook::consts::SIGINT;
use signal_hook::low_level;
use smt_lra::Interrupter;

/// The gaps, in milliseconds, that make two signals a double press. A shorter one is a single
/// press that reached the process twice, through its group and through a wrapper.
const DOUBLE_PRESS: Range<u64> = 50..1000;

pub(crate) fn on_ctrl_c(interrupter: Interrupter) {
    let at_terminal = std::io::stderr().is_terminal();
    let start = Instant::now();
    let last_press = AtomicU64::new(u64::MAX);
    let handler = move || {
        let now = start.elapsed().as_millis() as u64;
        let gap = now.saturating_sub(last_press.swap(now, Ordering::Relaxed));
        if at_terminal && DOUBLE_PRESS.contains(&gap) {
            _ = low_level::emulate_default_handler(SIGINT);
        }
        interrupter.interrupt();
    };
    // SAFETY: the handler reads the clock, uses atomics and raises a signal. It takes no lock,
    // allocates nothing and cannot panic.
    if unsafe { low_level::register(SIGINT, handler) }.is_ok() {
        #[cfg(unix)]
        wake_blocked_reads();
    }
}

/// Without this the system restarts a read after the handler, and waiting could not be interrupted.
#[cfg(unix)]
fn wake_blocked_reads() {
    // SAFETY: all zeros is a valid `sigaction`, and the action is written back only after it was
    // read, with one flag changed.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        if libc::sigaction(SIGINT, std::ptr::null(), &mut action) == 0 {
            action.sa_flags &= !libc::SA_RESTART;
            libc::sigaction(SIGINT, &action, std::ptr::null_mut());
        }
    }
}
