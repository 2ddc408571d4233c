//! Runs the solver on a thread of its own, so that it holds up neither a frame nor meshing.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::solver::{Changes, Input, Solver};

/// Long work shows what it has so far this often.
const REPORT_EVERY: Duration = Duration::from_millis(250);
/// While a drag sends an input with every frame, the solver gets this long with each that it takes.
const UNDISTURBED: Duration = Duration::from_millis(100);

struct Report {
    changes: Changes,
    /// The number of the input for which nothing is left to do.
    settled: Option<u64>,
}

/// The thread ends when this is dropped.
pub struct Worker {
    inputs: Sender<(u64, Input)>,
    reports: Mutex<Receiver<Report>>,
    sent: u64,
    settled: u64,
}

impl Default for Worker {
    fn default() -> Self {
        let ((inputs, incoming), (outgoing, reports)) = (channel(), channel());
        std::thread::spawn(move || work(&incoming, &outgoing));
        Self { inputs, reports: reports.into(), sent: 0, settled: 0 }
    }
}

impl Worker {
    pub fn send(&mut self, input: Input) {
        self.sent += 1;
        _ = self.inputs.send((self.sent, input));
    }

    /// The next changes, if they come within `patience`.
    pub fn receive(&mut self, patience: Duration) -> Option<Changes> {
        let patience = if self.is_settled() { Duration::ZERO } else { patience };
        match self.reports.get_mut().unwrap_or_else(PoisonError::into_inner).recv_timeout(patience) {
            Ok(Report { changes, settled }) => {
                self.settled = settled.unwrap_or(self.settled);
                Some(changes)
            }
            Err(std::sync::mpsc::RecvTimeoutError::Timeout) => None,
            // Photos must not wait for a thread that has died.
            Err(std::sync::mpsc::RecvTimeoutError::Disconnected) => {
                self.settled = self.sent;
                None
            }
        }
    }

    /// Whether the changes so far give the light of the last input.
    pub fn is_settled(&self) -> bool {
        self.settled == self.sent
    }
}

fn work(inputs: &Receiver<(u64, Input)>, reports: &Sender<Report>) -> Option<()> {
    let mut solver = Solver::default();
    let (mut busy_with, mut reported) = (None, Instant::now());
    loop {
        if busy_with.is_none() {
            let first = inputs.recv().ok()?;
            let (number, input) = inputs.try_iter().last().unwrap_or(first);
            solver.take(input);
            (busy_with, reported) = (Some(number), Instant::now());
        } else if let Some((number, input)) = inputs.try_iter().last() {
            solver.take(input);
            busy_with = Some(number);
        }
        let started = Instant::now();
        let is_settled = std::iter::repeat_with(|| solver.step())
            .take_while(|_| started.elapsed() < UNDISTURBED)
            .any(|worked| !worked);
        if is_settled || reported.elapsed() > REPORT_EVERY {
            reports
                .send(Report { changes: solver.take_changes(), settled: busy_with.take_if(|_| is_settled) })
                .ok()?;
            reported = Instant::now();
        }
    }
}
