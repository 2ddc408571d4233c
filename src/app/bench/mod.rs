//! The benchmark: seeded scenes, measured against plain Bevy and against each other.
// The benchmark starts other programs and reads their files, so it runs only on a desktop and may bypass `platform`.
#![allow(clippy::disallowed_methods)]

mod baseline;
mod drawing;
mod editing;
mod falling;
mod frames;
mod land;
mod light;
mod luanti;
mod report;
mod scenes;
mod storage;
mod together;
mod town;
mod trials;
mod window;
mod wrecking;

use std::time::Instant;

pub use report::{Row, Target, table};
pub use trials::Trial;

use crate::common::names::named_enum;
use crate::files::Builtin;
use crate::scene::Quality;

named_enum! {
    /// The benchmark's cases, in the order that they run, led by those that a player feels. Those before `Memory` run in
    /// other processes, so that it finds the heap fresh.
    pub enum Case as "case" { Levels, Start, FirstUse, Playing, Paused, Memory, Qualities, Town, DrawnVillage, MillionCity, Solid, City, Scatter, Million, Light, LightMedium, LightHigh, Life, LifeMedium, Furnished, Editing, Drawing, Land, Physics, Joints, Wrecking, Together, Files, Window }
}

type Rows = Result<Vec<Row>, Box<dyn std::error::Error>>;

impl Case {
    pub fn needs_a_display(self) -> bool {
        matches!(
            self,
            Self::Levels | Self::Start | Self::FirstUse | Self::Playing | Self::Paused | Self::Window
        )
    }

    /// `minetest_fps` is what the window case is compared with, and `level` the only one that the levels case opens.
    pub fn run(self, minetest_fps: Option<f64>, level: Option<Builtin>) -> Rows {
        match self {
            Self::Levels => window::levels(level),
            Self::Start => window::start(),
            Self::FirstUse => window::first_use(),
            Self::Playing => window::playing(),
            Self::Qualities => frames::qualities(),
            Self::Town => town::run(),
            Self::Paused => window::paused(),
            Self::DrawnVillage => frames::drawn_village(),
            Self::MillionCity => frames::million_city(),
            Self::Memory => storage::memory(),
            Self::Solid => frames::against_baseline("100,000 solid", scenes::solid(100_000), 10.0),
            Self::City => frames::against_baseline("100,000 city", scenes::city(100_000), 3.0),
            Self::Scatter => frames::against_baseline("20,000 scatter", scenes::scatter(20_000), 3.0),
            Self::Million => frames::million(),
            Self::Light => light::run(Quality::Low),
            Self::LightMedium => light::run(Quality::Medium),
            Self::LightHigh => light::run(Quality::High),
            Self::Life => frames::life(Quality::Low, &[Builtin::Empty, Builtin::Village]),
            Self::LifeMedium => frames::life(Quality::Medium, &[Builtin::Village]),
            Self::Furnished => frames::furnished(),
            Self::Editing => editing::run(),
            Self::Drawing => drawing::run(),
            Self::Land => land::run(),
            Self::Physics => falling::run(),
            Self::Joints => falling::joints(),
            Self::Wrecking => wrecking::run(),
            Self::Together => together::run(),
            Self::Files => storage::files(),
            Self::Window => window::small(minetest_fps),
        }
    }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The median of `runs` timings.
fn milliseconds<E>(runs: usize, mut work: impl FnMut() -> Result<(), E>) -> Result<f64, E> {
    let time = |_| {
        let start = Instant::now();
        work().map(|()| start.elapsed().as_secs_f64() * 1000.0)
    };
    (0..runs).map(time).collect::<Result<_, _>>().map(median)
}
