//! Shoots a film with a renderer of its own. Frames are stepped by time, so a slow machine makes the same film.

use bevy::prelude::*;
use image::RgbaImage;

use super::Offscreen;
use crate::files::Level;
use crate::physics::{self, PhysicsStep, STEP, Stepping, falling};
use crate::platform::progress;
use crate::render::{RenderError, Shutter};
use crate::scene::{Clock, Eye, Film, FilmKind, Graphics, SceneSettings};
use crate::tools;

/// The most pixels in all of a film's frames together. They are kept in memory, and this is two gigabytes.
const MAX_PIXELS: u64 = 500_000_000;
/// How many seconds a gravity film shows the build standing before it falls.
const BEFORE_THE_FALL: f32 = 0.4;

pub struct Recording {
    /// The things that fall in a gravity film. If this is empty, the whole build falls.
    pub falling: Vec<crate::build::Id>,
    pub level: Level,
    pub film: Film,
    pub graphics: Graphics,
    pub size: UVec2,
    pub samples: Option<u32>,
}

#[derive(Debug, thiserror::Error)]
pub enum FilmError {
    #[error("a film can have {} million pixels in all its frames; make it smaller or shorter", MAX_PIXELS / 1_000_000)]
    TooLarge,
    #[error("it was cancelled")]
    Cancelled,
    #[error(transparent)]
    Render(#[from] RenderError),
}

impl Recording {
    pub fn check_size(film: Film, size: UVec2) -> Result<(), FilmError> {
        if size.as_u64vec2().element_product().saturating_mul(film.frames() as u64) > MAX_PIXELS {
            return Err(FilmError::TooLarge);
        }
        Ok(Shutter::check_size(size)?)
    }

    pub fn shoot(self) -> Result<Vec<RgbaImage>, FilmError> {
        let Self { mut level, falling, film, graphics, size, samples } = self;
        Self::check_size(film, size)?;
        (level.header.scene.lens.transparent, level.header.scene.day.runs) = (false, false);
        let (scene, time) = (level.header.scene.clone(), level.header.time);
        let land = level.build.land().clone();
        let first = level.header.camera.unwrap_or_else(|| Eye::default().viewpoint());
        let middle = level.build.middle().unwrap_or(first.target);

        progress::reach_share("Filming", 0.0);
        let plugins =
            (super::world_plugin, super::picture_plugin, physics::plugin, tools::view::bodies::plugin);
        let mut offscreen = Offscreen::with(super::engine(), |app| _ = app.add_plugins(plugins))?;
        offscreen.show(level, graphics);
        let mut falling = Some(falling);
        let frame = |number| {
            if progress::check().is_err() {
                return Err(FilmError::Cancelled);
            }
            let world = offscreen.app.world_mut();
            *world.resource_mut::<Eye>() = film.viewpoint(number, first, middle, &land).into();
            world.resource_mut::<SceneSettings>().sun = film.sun(number, scene.sun);
            world.resource_mut::<Clock>().set(time + film.seconds_at(number));
            if film.kind == FilmKind::Gravity && film.seconds_at(number) > BEFORE_THE_FALL {
                falling.take().into_iter().for_each(|things| falling::let_go(things, world));
                simulate(world, film.seconds_at(1));
            }
            let report =
                |share: f32| progress::reach_share("Filming", (number as f32 + share) / film.frames() as f32);
            report(0.0);
            Ok(offscreen.photograph(size, samples, report)?)
        };
        (0..film.frames()).map(frame).collect()
    }
}

fn simulate(world: &mut World, seconds: f32) {
    let due = world.resource::<Stepping>().behind + seconds;
    (0..(due / STEP) as u32).for_each(|_| world.run_schedule(PhysicsStep));
    world.resource_mut::<Stepping>().behind = due % STEP;
}
