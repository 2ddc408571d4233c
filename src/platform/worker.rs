//! Long work that keeps following its latest input: on a thread of its own, or else a slice in each frame.

use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};
use std::time::Duration;

use bevy::platform::cell::SyncCell;

use super::time::Instant;

/// On a thread, long work shows what it has so far this often.
const REPORT_EVERY: Duration = Duration::from_millis(250);
/// The least time that the thread works on an input before taking the next, since a drag sends one in every frame.
const UNDISTURBED: Duration = Duration::from_millis(100);
/// Without a thread, the work gets a quarter of the time since its last slice, within these bounds.
const SLICES: [Duration; 2] = [Duration::from_millis(2), Duration::from_millis(50)];

/// Work that can be done a little at a time.
pub trait SlicedWork: Default + Send + 'static {
    type Input: Send;
    type Output: Send;

    /// Replaces the input that the work is for.
    fn take(&mut self, input: Self::Input);

    /// Does a few milliseconds of work. Says whether there was any.
    fn step(&mut self) -> bool;

    /// Returns the results since the last call.
    fn take_output(&mut self) -> Self::Output;
}

/// Runs a [`SlicedWork`] in the background. Its thread ends when this is dropped.
pub struct Worker<W: SlicedWork> {
    place: SyncCell<Place<W>>,
    /// The number of the last input that was sent. `settled` is that of the last one whose work is finished.
    sent: u64,
    settled: u64,
}

enum Place<W: SlicedWork> {
    Thread { inputs: Sender<(u64, W::Input)>, reports: Receiver<Report<W>> },
    Slices { work: Box<W>, waiting: Option<W::Input>, polled: Instant },
}

struct Report<W: SlicedWork> {
    output: W::Output,
    settled: Option<u64>,
}

impl<W: SlicedWork> Default for Worker<W> {
    fn default() -> Self {
        if super::IS_BROWSER { Self::in_slices() } else { Self::on_thread() }
    }
}

impl<W: SlicedWork> Worker<W> {
    fn on_thread() -> Self {
        let ((inputs, incoming), (outgoing, reports)) = (channel(), channel());
        std::thread::spawn(move || work_on_thread(&incoming, &outgoing));
        Self { place: SyncCell::new(Place::Thread { inputs, reports }), sent: 0, settled: 0 }
    }

    pub fn in_slices() -> Self {
        Self {
            place: SyncCell::new(Place::Slices {
                work: Box::default(),
                waiting: None,
                polled: Instant::now(),
            }),
            sent: 0,
            settled: 0,
        }
    }

    pub fn send(&mut self, input: W::Input) {
        self.sent += 1;
        match self.place.get() {
            Place::Thread { inputs, .. } => _ = inputs.send((self.sent, input)),
            Place::Slices { waiting, .. } => *waiting = Some(input),
        }
    }

    /// Whether all the output for the last input has been received.
    pub fn is_settled(&self) -> bool {
        self.settled == self.sent
    }

    /// Call this once in each frame. It hands over what has been found, and does not wait for more.
    pub fn poll(&mut self, mut receive: impl FnMut(W::Output)) {
        match self.place.get() {
            Place::Thread { reports, .. } => loop {
                match reports.try_recv() {
                    Ok(Report { output, settled }) => {
                        self.settled = settled.unwrap_or(self.settled);
                        receive(output);
                    }
                    Err(TryRecvError::Empty) => return,
                    // A thread that has died counts as settled, so that nobody waits for it.
                    Err(TryRecvError::Disconnected) => return self.settled = self.sent,
                }
            },
            Place::Slices { work, waiting, polled } => {
                if self.settled != self.sent {
                    let slice = (polled.elapsed() / 4).clamp(SLICES[0], SLICES[1]);
                    waiting.take().into_iter().for_each(|input| work.take(input));
                    self.settled = if work_for(slice, &mut **work) { self.sent } else { self.settled };
                    receive(work.take_output());
                }
                *polled = Instant::now();
            }
        }
    }

    /// Blocks until the work is finished, and passes all its output to `receive`.
    pub fn finish(&mut self, mut receive: impl FnMut(W::Output)) {
        while !self.is_settled() {
            if let Place::Thread { reports, .. } = self.place.get()
                && let Ok(Report { output, settled }) = reports.recv()
            {
                self.settled = settled.unwrap_or(self.settled);
                receive(output);
            }
            self.poll(&mut receive);
        }
    }
}

/// Runs steps for about `time`, and at least one. Returns whether the work is done.
fn work_for(time: Duration, work: &mut impl SlicedWork) -> bool {
    let started = Instant::now();
    while work.step() {
        if started.elapsed() > time {
            return false;
        }
    }
    true
}

fn work_on_thread<W: SlicedWork>(
    inputs: &Receiver<(u64, W::Input)>,
    reports: &Sender<Report<W>>,
) -> Option<()> {
    let mut work = W::default();
    let (mut busy_with, mut reported) = (None, Instant::now());
    loop {
        let awaited = if busy_with.is_none() { Some(inputs.recv().ok()?) } else { None };
        reported = if awaited.is_some() { Instant::now() } else { reported };
        if let Some((number, input)) = inputs.try_iter().last().or(awaited) {
            work.take(input);
            busy_with = Some(number);
        }
        let is_settled = work_for(UNDISTURBED, &mut work);
        if is_settled || reported.elapsed() > REPORT_EVERY {
            reports
                .send(Report { output: work.take_output(), settled: busy_with.take_if(|_| is_settled) })
                .ok()?;
            reported = Instant::now();
        }
    }
}
