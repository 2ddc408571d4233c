//! What is measured inside a real window. A process can open only one, so each trial is a process of its own.

use std::sync::mpsc;
use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;

use crate::app::{self, Launch};
use crate::build::Build;
use crate::build::structure::Form;
use crate::common::names::named_enum;
use crate::files::{Builtin, Source};
use crate::game::modes::Focus;
use crate::platform::Folders;
use crate::player::controls::{Action, Actions};
use crate::render::{Compiling, Counts, Lighting, Remeshing};
use crate::scene::{Eye, Filter, Graphics, Look, QualityChoice, SceneSettings, Viewpoint};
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
    pub enum Trial as "trial" { Frames, FullScale, SmallWindow, Start, FirstUse, Playing, Paused }
}

/// A script runs in each frame once the world is ready, with the frame times so far. It returns its results when done.
type Script = Box<dyn FnMut(&mut World, &[f64]) -> Option<Vec<f64>> + Send + Sync>;

impl Trial {
    pub fn run(self, level: Builtin) -> Result<Vec<f64>, Box<dyn std::error::Error>> {
        let (home, (report, result)) = (tempfile::tempdir()?, mpsc::channel());
        let (mut script, mut times, mut calm_frames, mut waited) = (self.script(level), Vec::new(), 0, 0.0);
        let step = move |world: &mut World| {
            if self != Self::Paused && *world.resource::<State<Focus>>() == Focus::Paused {
                // A paused game draws nothing, so its frames would be timed as very fast.
                _ = report
                    .send(Err("the window lost the keyboard; keep it in front, under a window manager"));
                world.write_message(AppExit::Success);
            }
            let is_whole = world.resource::<Remeshing>().is_detailed()
                && world.resource::<Lighting>().is_done()
                && !world.resource::<Compiling>().get();
            calm_frames +=
                u32::from(world.resource::<TitleScreen>().is_over() && (is_whole || self == Self::Start));
            // The meadow grows for a few frames more. A frame is on the screen two after it was begun.
            if calm_frames > if self == Self::Start { 2 } else { 12 } {
                // A frame that leaves the picture as it was counts as a part of the next.
                waited += world.resource::<Time<Real>>().delta_secs_f64() * 1000.0;
                if world.resource::<Compiling>().keeps_last_picture() {
                    return;
                }
                times.push(std::mem::take(&mut waited));
                if let Some(numbers) = script(world, &times) {
                    _ = report.send(Ok(numbers));
                    world.write_message(AppExit::Success);
                }
            }
        };
        let launch = Launch {
            open: Open::Named(Source::Builtin(level)),
            size: Some(if self == Self::SmallWindow { SIZE / 2 } else { SIZE }),
            quality: Some(QualityChoice::Low),
            folders: Folders::under(home.path()),
        };
        app::play(launch, |app| _ = app.add_systems(PreUpdate, step))?;
        Ok(result.try_recv().map_err(|_| "the window was closed before it was measured")??)
    }

    fn script(self, level: Builtin) -> Script {
        match self {
            Self::Frames => Box::new(move |world, times| {
                if let Some(step) = times.len().checked_sub(FRAMES) {
                    walk(world, level, step);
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
            Self::Playing => playing(level),
            Self::Paused => paused(),
        }
    }
}

/// Seconds on a clock that two processes share.
pub fn now() -> f64 {
    std::time::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64()
}

/// Puts the eye where it is after `step` frames of a walk along the level's paths, looking ahead.
fn walk(world: &mut World, level: Builtin, step: usize) {
    let build = world.resource::<Build>();
    let way = match level {
        Builtin::Castle => [[1.0, 28.0], [0.0, 12.0], [0.0, 0.0], [0.0, -6.0]].map(Vec2::from),
        Builtin::Temple => [[2.0, 26.0], [0.0, 12.0], [0.0, 5.0], [0.0, -6.0]].map(Vec2::from),
        Builtin::Lighthouse => [[-2.0, -1.0], [1.0, -9.0], [4.0, -16.0], [9.0, -27.0]].map(Vec2::from),
        Builtin::Harbour | Builtin::HillTown if let Some(way) = longest_path(build) => way,
        _ => [[4.0, 21.0], [2.0, 8.0], [2.5, -1.0], [1.0, -12.0]].map(Vec2::from),
    };
    let at = |share: f32| {
        let (leg, part) = ((share * 2.0) as usize, (share * 2.0).fract());
        let point = way[leg].lerp(way[leg + 1], part);
        Vec3::new(point.x, build.land().height(point).max(build.land().sea_level()) + 1.7, point.y)
    };
    let share = step as f32 / FRAMES as f32;
    let view = Viewpoint::new(at(share), at(share + 0.45));
    *world.resource_mut::<Eye>() = view.into();
}

/// Returns four points along the open path whose ends are farthest apart.
fn longest_path(build: &Build) -> Option<[Vec2; 4]> {
    let paths = build.structures().filter_map(|(_, structure)| match &structure.form {
        Form::Path(path) if !path.is_ring => Some(&path.points),
        _ => None,
    });
    let points = paths.max_by_key(|points| points[0].distance(points[points.len() - 1]).to_bits())?;
    Some([0.0, 1.0, 2.0, 3.0].map(|third| {
        let along = (points.len() - 1) as f32 * third / 3.0;
        points[along as usize].lerp(points[along.ceil() as usize], along.fract()).xz()
    }))
}

/// Returns a script that walks, and then gives the resident memory, the mean counts and the main thread's mean time.
fn playing(level: Builtin) -> Script {
    let (mut counts, mut began) = (Vec::new(), None);
    Box::new(move |world, times| {
        // A slow frame would otherwise have several steps of physics in it.
        world.insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_secs(1) / 60));
        walk(world, level, times.len().min(FRAMES));
        counts.push(*world.resource::<Counts>());
        let began = *began.get_or_insert_with(main_thread_seconds);
        (times.len() == FRAMES + 1).then(|| {
            let Counts { triangles, draws, uploaded, .. } = Counts::mean(counts.drain(..));
            let memory = memory_stats::memory_stats().map_or(0.0, |stats| stats.physical_mem as f64 / 1e6);
            let time =
                main_thread_seconds().zip(began).map(|(now, began)| (now - began) * 1000.0 / FRAMES as f64);
            [memory, triangles as f64, draws as f64, uploaded as f64 / 1000.0]
                .into_iter()
                .chain(time)
                .collect()
        })
    })
}

/// Returns the time for which the main thread has been on a core. It is available only on Linux.
fn main_thread_seconds() -> Option<f64> {
    let stat = std::fs::read_to_string("/proc/self/schedstat").ok()?;
    Some(stat.split_whitespace().next()?.parse::<f64>().ok()? / 1e9)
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
