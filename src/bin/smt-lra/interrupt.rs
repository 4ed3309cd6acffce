//! Signals. Ctrl-C interrupts the check; at a terminal, a second one soon after ends the process,
//! which a script of many checks would otherwise survive. SIGTERM, and the end of the time for the
//! whole run, interrupt the check and end the script.

use std::ffi::c_int;
use std::io::IsTerminal;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::low_level;
use smt_lra::Interrupter;

/// The gaps, in milliseconds, that make two signals a double press. A shorter one is a single
/// press that reached the process twice, through its group and through a wrapper.
const DOUBLE_PRESS: Range<u64> = 50..1000;

/// A SIGTERM this many milliseconds after the first kills a process that has failed to end.
const TERMINATION_GRACE: u64 = 1000;

/// The run ends this long after its time is up, so that the check's own limit comes first and is
/// given as the reason.
const DEADLINE_MARGIN: Duration = Duration::from_millis(20);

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
    register(SIGINT, handler);
}

pub(crate) fn on_termination(interrupter: Interrupter) {
    let (start, first) = (Instant::now(), AtomicU64::new(u64::MAX));
    register(SIGTERM, move || {
        let now = start.elapsed().as_millis() as u64;
        if now.saturating_sub(first.fetch_min(now, Ordering::Relaxed)) >= TERMINATION_GRACE {
            _ = low_level::emulate_default_handler(SIGTERM);
        }
        interrupter.stop();
    });
}

/// Ends the script after this time. A signal, unlike a thread, also ends a wait for input.
#[cfg(unix)]
pub(crate) fn stop_after(time: Duration, interrupter: Interrupter) {
    register(libc::SIGALRM, move || interrupter.stop());
    let time = time.min(Duration::from_secs(i32::MAX as u64 - 1)) + DEADLINE_MARGIN;
    let timer = libc::itimerval {
        it_interval: libc::timeval { tv_sec: 0, tv_usec: 0 },
        it_value: libc::timeval { tv_sec: time.as_secs() as _, tv_usec: time.subsec_micros() as _ },
    };
    // SAFETY: the call only reads `timer`, and a null pointer declines the old value.
    unsafe { libc::setitimer(libc::ITIMER_REAL, &timer, std::ptr::null_mut()) };
}

#[cfg(not(unix))]
pub(crate) fn stop_after(time: Duration, interrupter: Interrupter) {
    std::thread::spawn(move || {
        std::thread::sleep(time.saturating_add(DEADLINE_MARGIN));
        interrupter.stop();
    });
}

fn register(signal: c_int, handler: impl Fn() + Send + Sync + 'static) {
    // SAFETY: the handlers of this file read the clock, use atomics and raise a signal. They take
    // no lock, allocate nothing and cannot panic.
    if unsafe { low_level::register(signal, handler) }.is_ok() {
        #[cfg(unix)]
        wake_blocked_reads(signal);
    }
}

/// Without this the system restarts a read after the handler, and waiting could not be interrupted.
#[cfg(unix)]
fn wake_blocked_reads(signal: c_int) {
    // SAFETY: all zeros is a valid `sigaction`, and the action is written back only after it was
    // read, with one flag changed.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        if libc::sigaction(signal, std::ptr::null(), &mut action) == 0 {
            action.sa_flags &= !libc::SA_RESTART;
            libc::sigaction(signal, &action, std::ptr::null_mut());
        }
    }
}
