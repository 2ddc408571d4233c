//! Chooses a step on a ladder of settings from the times of frames alone.
//!
//! Under vsync a frame with time to spare looks like one without, so the only way to find a higher step is to try it.
//! A step that has proved too slow is tried again only after a long wait, which grows each time.

/// Frames are judged together once they span this many seconds, and are at least this many.
const WINDOW: (f32, usize) = (0.75, 6);
/// The seconds after a change of step in which frames are not judged, since they make new textures and meshes.
const SETTLING: f32 = 0.4;
/// Frames are too slow if they take this many times the aim.
const TOO_SLOW: f32 = 1.12;
/// The seconds for which the aim must be met before the next step is tried.
const FIRST_WAIT: f32 = 6.0;
/// The wait before a step that was too slow is tried again, and the most that it grows to.
const RETRY_WAITS: (f32, f32) = (90.0, 1800.0);
/// Frames that take less than this share of the aim have time to spare, so a wait passes three times as fast.
const EASY: f32 = 0.5;

pub struct Governor {
    step: usize,
    /// For each step, the seconds for which the one below must meet the aim before it is tried.
    waits: Vec<f32>,
    frames: Vec<f32>,
    settling: f32,
    /// The seconds for which the aim has been met, and the windows in a row in which it has been missed.
    met_for: f32,
    misses: u32,
    /// The step and the frame time from which the present run of steps down began.
    descent: Option<(usize, f32)>,
    /// A frame time that no step gets under, as when the system holds the game to 30 frames a second.
    limit: f32,
}

impl Governor {
    /// Starts on `step` of a ladder with this many `steps`, of which the first is the cheapest.
    pub fn new(step: usize, steps: usize) -> Self {
        Self {
            step,
            waits: vec![FIRST_WAIT; steps],
            frames: Vec::new(),
            settling: SETTLING,
            met_for: 0.0,
            misses: 0,
            descent: None,
            limit: 0.0,
        }
    }

    pub fn step(&self) -> usize {
        self.step
    }

    /// Takes the seconds that a frame took, and those that it should take at most.
    pub fn add_frame(&mut self, seconds: f32, aim: f32) {
        if self.settling > 0.0 {
            self.settling -= seconds;
            return;
        }
        self.frames.push(seconds);
        if self.frames.len() >= WINDOW.1 && self.frames.iter().sum::<f32>() >= WINDOW.0 {
            // The slowest frames are left out, since a lower step would not cure a stall.
            self.frames.sort_by(f32::total_cmp);
            let usual = &self.frames[..self.frames.len() * 9 / 10];
            let span = usual.iter().sum::<f32>();
            self.judge(span / usual.len() as f32, span, aim);
            self.frames.clear();
        }
    }

    fn judge(&mut self, frame: f32, span: f32, aim: f32) {
        if frame < 0.8 * self.limit {
            self.limit = 0.0;
        }
        let aim = aim.max(self.limit);
        if frame > TOO_SLOW * aim {
            (self.misses, self.met_for) = (self.misses + 1, 0.0);
            if self.misses > 1 || self.descent.is_some() {
                self.descend(frame);
            }
            return;
        }
        (self.misses, self.descent) = (0, None);
        self.met_for += span * if frame < EASY * aim { 3.0 } else { 1.0 };
        if self.waits.get(self.step + 1).is_some_and(|&wait| self.met_for >= wait) {
            // If a step that was too slow holds now, things have changed, and the steps above it get a fresh chance.
            if self.waits[self.step + 1] > FIRST_WAIT {
                self.waits[self.step + 2..].fill(FIRST_WAIT);
            }
            self.go_to(self.step + 1);
        }
    }

    fn descend(&mut self, frame: f32) {
        let (start, before) = *self.descent.get_or_insert((self.step, frame));
        if self.step > 0 {
            let wait = &mut self.waits[self.step];
            *wait = (*wait * 4.0).clamp(RETRY_WAITS.0, RETRY_WAITS.1);
            self.go_to(self.step - 1);
        } else if start > 0 && (frame / before - 1.0).abs() < 0.02 {
            // The cheapest step is exactly as slow, so it is not the drawing that takes the time.
            (self.limit, self.descent) = (frame, None);
            self.waits[..=start].fill(FIRST_WAIT);
            self.go_to(start);
        } else {
            self.descent = None;
        }
    }

    fn go_to(&mut self, step: usize) {
        (self.step, self.settling, self.met_for, self.misses) = (step, SETTLING, 0.0, 0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const AIM: f32 = 1.0 / 60.0;
    /// The work of each step, in relation to the first.
    const COSTS: [f32; 8] = [1.0, 1.2, 1.5, 2.2, 3.0, 4.5, 6.0, 8.0];

    /// Plays on a made-up adapter, which is given the time and says how many milliseconds the cheapest step takes.
    /// Frames wait for a screen with this `refresh` rate. Returns the time and the new step of each change.
    fn play(start: usize, seconds: f32, refresh: f32, adapter: impl Fn(f32) -> f32) -> Vec<(f32, usize)> {
        let (mut governor, mut random) = (Governor::new(start, COSTS.len()), fastrand::Rng::with_seed(1));
        let (mut now, mut changes) = (0.0, vec![(0.0, start)]);
        while now < seconds {
            let work = adapter(now) / 1000.0 * COSTS[governor.step()] * (0.95 + 0.1 * random.f32());
            let stall = if random.u32(..200) == 0 { 0.2 } else { 0.0 };
            let frame = ((work + stall) * refresh).ceil() / refresh;
            governor.add_frame(frame, AIM);
            now += frame;
            if changes.last().is_some_and(|last| last.1 != governor.step()) {
                changes.push((now, governor.step()));
            }
        }
        changes
    }

    fn step_at(changes: &[(f32, usize)], time: f32) -> usize {
        changes.iter().rfind(|change| change.0 <= time).unwrap().1
    }

    #[test]
    fn a_fast_adapter_climbs_to_the_top_and_stalls_do_not_bring_it_down() {
        for refresh in [60.0, 144.0] {
            let changes = play(5, 600.0, refresh, |_| 0.5);
            assert_eq!(Vec::from_iter(changes.iter().map(|change| change.1)), [5, 6, 7]);
            assert_eq!(step_at(&changes, 20.0), 7);
        }
    }

    #[test]
    fn a_slow_adapter_finds_its_step_in_seconds_and_seldom_leaves_it() {
        let changes = play(7, 1800.0, 60.0, |_| 9.0);
        assert_eq!(step_at(&changes, 10.0), 2);
        let tries = changes.iter().filter(|&&(time, step)| time > 10.0 && step != 2).count();
        assert!(tries <= 3, "{changes:?}");
    }

    #[test]
    fn an_adapter_that_is_too_slow_for_any_step_stays_on_the_floor() {
        let changes = play(2, 600.0, 60.0, |_| 100.0);
        assert_eq!(Vec::from_iter(changes.iter().map(|change| change.1)), [2, 1, 0]);
    }

    #[test]
    fn a_throttled_adapter_steps_down_and_comes_back_when_it_has_cooled() {
        let changes = play(7, 900.0, 60.0, |time| if (60.0..180.0).contains(&time) { 4.5 } else { 1.8 });
        assert_eq!(
            [59.0, 70.0, 179.0, 640.0].map(|time| step_at(&changes, time)),
            [7, 4, 4, 7],
            "{changes:?}"
        );
    }

    #[test]
    fn an_adapter_that_is_held_at_thirty_keeps_its_quality() {
        let changes = play(5, 600.0, 30.0, |_| 1.0);
        assert_eq!(step_at(&changes, 40.0), 7, "{changes:?}");
        assert!(changes.iter().all(|change| change.0 < 40.0), "{changes:?}");
    }
}
