//! What is measured inside a real window. A process can open only one, so each trial is a process of its own.

use std::sync::mpsc;
use std::time::{Duration, Instant};

use bevy::prelude::*;

use crate::app::{self, Launch};
use crate::build::land::Land;
use crate::common::names::named_enum;
use crate::files::{Builtin, Source};
use crate::platform::Folders;
use crate::player::controls::{Action, Actions};
use crate::render::{Compiling, Lighting, Remeshing};
use crate::scene::{Eye, Filter, Graphics, Look, Quality, SceneSettings, Viewpoint};
use crate::session::Open;
use crate::tools::Tool;
use crate::ui::window::TitleScreen;

pub const SIZE: UVec2 = UVec2::new(1280, 720);
/// How many frames are measured of the opening view, and again of the walk.
pub const FRAMES: usize = 100;
const USUAL_FRAMES: usize = 20;
/// How many frames are measured after something is first used.
const FIRST_FRAMES: usize = 24;

named_enum! {
    pub enum Trial as "trial" { Frames, FullScale, SmallWindow, Start, FirstUse, Paused }
}

/// A script runs in each frame once the world is ready, with the frame times so far. It returns its results when done.
type Script = Box<dyn FnMut(&mut World, &[f64]) -> Option<Vec<f64>> + Send + Sync>;

impl Trial {
    pub fn run(self, level: Builtin) -> Result<Vec<f64>, Box<dyn std::error::Error>> {
        let (home, (report, result)) = (tempfile::tempdir()?, mpsc::channel());
        let (mut script, mut times, mut calm_frames) = (self.script(level), Vec::new(), 0);
        let step = move |world: &mut World| {
            let is_whole = world.resource::<Remeshing>().is_done()
                && world.resource::<Lighting>().is_done()
                && !world.resource::<Compiling>().get();
            calm_frames +=
                u32::from(world.resource::<TitleScreen>().is_over() && (is_whole || self == Self::Start));
            // The meadow grows for a few frames more. A frame is on the screen two after it was begun.
            if calm_frames > if self == Self::Start { 2 } else { 12 } {
                times.push(world.resource::<Time<Real>>().delta_secs_f64() * 1000.0);
                if let Some(numbers) = script(world, &times) {
                    _ = report.send(numbers);
                    world.write_message(AppExit::Success);
                }
            }
        };
        let launch = Launch {
            open: Open::Named(Source::Builtin(level)),
            size: Some(if self == Self::SmallWindow { SIZE / 2 } else { SIZE }),
            quality: Some(Quality::Low),
            folders: Folders::under(home.path()),
        };
        app::play(launch, |app| _ = app.add_systems(PreUpdate, step))?;
        Ok(result.try_recv().map_err(|_| "the window was closed before it was measured")?)
    }

    fn script(self, level: Builtin) -> Script {
        match self {
            Self::Frames => Box::new(move |world, times| {
                if let Some(step) = times.len().checked_sub(FRAMES) {
                    *world.resource_mut::<Eye>() = walk(level, step as f32 / FRAMES as f32).into();
                }
                (times.len() == 2 * FRAMES).then(|| times.to_vec())
            }),
            Self::FullScale => Box::new(|world, times| {
                world
                    .resource_mut::<Graphics>()
                    .map_unchanged(|graphics| &mut graphics.render_scale)
                    .set_if_neq(1.0);
                // The first frames make the larger picture's textures.
                (times.len() == USUAL_FRAMES + FRAMES).then(|| times[USUAL_FRAMES..].to_vec())
            }),
            Self::SmallWindow => {
                Box::new(|_, times| (times.iter().sum::<f64>() > 10_000.0).then(|| times.to_vec()))
            }
            Self::Start => Box::new(|_, _| Some(vec![now()])),
            Self::FirstUse => Box::new(first_use),
            Self::Paused => paused(),
        }
    }
}

/// Seconds on a clock that two processes share.
pub fn now() -> f64 {
    std::time::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64()
}

/// Returns a view at eye height and looking ahead, `share` of the way along the level's paths.
fn walk(level: Builtin, share: f32) -> Viewpoint {
    let way: [[f32; 2]; 4] = match level {
        Builtin::Castle => [[1.0, 28.0], [0.0, 12.0], [0.0, 0.0], [0.0, -6.0]],
        Builtin::Temple => [[2.0, 26.0], [0.0, 12.0], [0.0, 5.0], [0.0, -6.0]],
        Builtin::Lighthouse => [[-2.0, -1.0], [1.0, -9.0], [4.0, -16.0], [9.0, -27.0]],
        _ => [[4.0, 21.0], [2.0, 8.0], [2.5, -1.0], [1.0, -12.0]],
    };
    let at = |share: f32| {
        let (leg, part) = ((share * 2.0) as usize, (share * 2.0).fract());
        let point = Vec2::from(way[leg]).lerp(way[leg + 1].into(), part);
        Vec3::new(point.x, Land::default().height(point) + 1.7, point.y)
    };
    Viewpoint::new(at(share), at(share + 0.45))
}

/// The median frame, and then the longest after a tool, a filter and a look are each first used.
fn first_use(world: &mut World, times: &[f64]) -> Option<Vec<f64>> {
    let (usual, firsts) = times.split_at_checked(USUAL_FRAMES)?;
    match (firsts.len() / FIRST_FRAMES, firsts.len() % FIRST_FRAMES) {
        (0, 0) => world.insert_resource(NextState::PendingIfNeq(Tool::Draw)),
        (1, 0) => _ = world.resource_mut::<SceneSettings>().filters.insert(Filter::Outline),
        (2, 0) => world.resource_mut::<SceneSettings>().look = Look::Toon,
        (3, 0) => {
            let longest = firsts.chunks(FIRST_FRAMES).map(|times| times.iter().copied().fold(0.0, f64::max));
            return Some([super::median(usual.to_vec())].into_iter().chain(longest).collect());
        }
        _ => {}
    }
    None
}

/// Returns a script that measures the share of one core that the paused game uses.
fn paused() -> Script {
    let (mut since, mut start) = (None, None);
    Box::new(move |world, _| {
        let since: &Instant = since.get_or_insert_with(|| {
            world.resource_mut::<Actions>().request(Action::Pause);
            Instant::now()
        });
        if since.elapsed() < Duration::from_secs(4) {
            return None;
        }
        let (start, used) = *start.get_or_insert_with(|| (Instant::now(), processor_seconds()));
        let share = || {
            Vec::from_iter(
                processor_seconds()
                    .zip(used)
                    .map(|(now, before)| (now - before) / start.elapsed().as_secs_f64()),
            )
        };
        (start.elapsed() > Duration::from_secs(8)).then(share)
    })
}

/// Returns the CPU time of all this process's threads. It is available only on Linux.
fn processor_seconds() -> Option<f64> {
    let stat = std::fs::read_to_string("/proc/self/stat").ok()?;
    let ticks = stat.rsplit_once(')')?.1.split_whitespace().skip(11).take(2);
    ticks.map(|ticks| Some(ticks.parse::<f64>().ok()? / 100.0)).sum()
}
