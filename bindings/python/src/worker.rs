//! Long calls, which must neither hold the GIL nor be deaf to Ctrl-C.
//!
//! Python runs its signal handlers only on the main thread, and only when that thread asks. So the
//! work goes to another thread, while the caller waits and asks now and then.

use std::panic::resume_unwind;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use pyo3::prelude::*;
use smt_lra::Interrupter;

/// The longest that a signal waits for its handler. Each look takes the GIL from other threads.
const SIGNAL_PERIOD: Duration = Duration::from_millis(20);

/// If a signal's handler raises an exception, interrupts the work and raises it once that has ended.
pub(crate) fn run<T: Send>(
    py: Python<'_>,
    interrupter: &Interrupter,
    work: impl FnOnce() -> T + Send,
) -> PyResult<T> {
    let result = py.detach(|| {
        thread::scope(|scope| {
            // Nothing is sent: the channel closes when the work ends, even in a panic.
            let (alive, ended) = mpsc::channel::<()>();
            let worker = thread::Builder::new().spawn_scoped(scope, move || {
                let _alive = alive;
                work()
            })?;
            let mut signal = Ok(());
            while ended.recv_timeout(SIGNAL_PERIOD) == Err(RecvTimeoutError::Timeout) {
                // An interpreter that is shutting down has no handlers left to run.
                signal = signal
                    .and_then(|()| Python::try_attach(|py| py.check_signals()).unwrap_or(Ok(())));
                if signal.is_err() {
                    interrupter.interrupt();
                }
            }
            let result = worker.join().unwrap_or_else(|panic| resume_unwind(panic));
            signal.map(|()| result)
        })
    });
    interrupter.withdraw();
    result
}
