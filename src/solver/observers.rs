//! Reports of progress: those that the search sends between its slices, and those by the clock,
//! which also come from inside one long step.

use std::sync::{Arc, Mutex};

use crate::statistics::Statistics;

/// Takes reports of progress. It is shared, because each check needs it anew.
pub(crate) type Observer = Arc<Mutex<dyn FnMut(&Statistics) + Send>>;

/// The observers of one check.
pub(super) struct Observers {
    observers: Vec<Observer>,
    latest: Mutex<Statistics>,
}

impl Observers {
    pub(super) fn new(observers: Vec<Observer>) -> Self {
        Self { observers, latest: Mutex::default() }
    }

    pub(super) fn report(&self, statistics: &Statistics) {
        self.update(|latest| latest.clone_from(statistics));
    }

    /// Repeats the last report, with those counters that are known to have risen.
    pub(super) fn beat(&self, figures: &[(&'static str, u64)]) {
        self.update(|latest| {
            for &(name, figure) in figures {
                latest.add(name, (figure as f64 - latest.get(name).unwrap_or(0.0)).max(0.0));
            }
        });
    }

    fn update(&self, change: impl FnOnce(&mut Statistics)) {
        let Ok(mut latest) = self.latest.lock() else { return };
        change(&mut latest);
        for mut observer in self.observers.iter().filter_map(|observer| observer.lock().ok()) {
            observer(&latest);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_beat_repeats_the_last_report_with_newer_counters() {
        let seen = Arc::new(Mutex::new(Vec::new()));
        let log = Arc::clone(&seen);
        let observers = Observers::new(vec![Arc::new(Mutex::new(move |report: &Statistics| {
            log.lock().unwrap().push(report.iter().collect::<Vec<_>>());
        }))]);
        let mut report = Statistics::default();
        report.add("conflicts", 3.0);
        report.add("pivots", 5.0);
        observers.report(&report);
        observers.beat(&[("pivots", 9)]);
        assert_eq!(seen.lock().unwrap()[1], [("conflicts", 3.0), ("pivots", 9.0)]);
    }
}
