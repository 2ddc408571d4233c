//! Stops a gesture at the limits of what it makes, and says so once.

use std::ops::RangeInclusive;

use crate::build::Thing;

#[derive(Default)]
pub struct Limits {
    reached: Option<String>,
    has_told: bool,
}

impl Limits {
    /// Clamps a value. Only the upper limit gives a notice, since every gesture starts below the lower one.
    pub fn clamp(&mut self, what: &str, value: f32, range: RangeInclusive<f32>) -> f32 {
        if value > *range.end() {
            self.reached = Some(format!("That is the limit: {what} can be at most {}", range.end()));
        }
        value.clamp(*range.start(), *range.end())
    }

    pub fn allows(&mut self, things: &[Thing]) -> bool {
        let refusal = things.iter().try_for_each(Thing::check).err();
        refusal.inspect(|refusal| self.reached = Some(format!("That is the limit: {refusal}"))).is_none()
    }

    pub fn take_news(&mut self) -> Option<String> {
        self.reached.take().filter(|_| !std::mem::replace(&mut self.has_told, true))
    }
}
