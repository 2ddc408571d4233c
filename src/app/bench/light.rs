//! What the light that knows about the build adds to a frame, and how soon it follows an edit.

use bevy::prelude::*;

use super::{Row, Rows, Target, frames, median, milliseconds};
use crate::app::Offscreen;
use crate::build::{Block, Build, Edit, Material, Shape};
use crate::files::Builtin;
use crate::render::{Lighting, RenderError};
use crate::scene::Quality;

pub fn run(quality: Quality) -> Rows {
    let mut offscreen = frames::offscreen_at(Builtin::Village.level(), quality)?;
    let switch = |world: &mut World, is_on: bool| world.resource_mut::<Lighting>().is_off = !is_on;
    let [without, with] = frames::off_and_on(&mut offscreen, quality, switch)?;
    let target = if quality == Quality::Low { Target::AtMostTimes(1.1) } else { Target::None };
    let mut rows = vec![Row::new(
        format!("frame of village, {quality}"),
        with,
        "ms",
        Some(("sky light alone", without)),
        target,
    )];
    if quality == Quality::Low {
        rows.push(Row::new(
            "light settles after a block, village",
            settling(&mut offscreen)?,
            "ms",
            None,
            Target::None,
        ));
    }
    Ok(rows)
}

fn settling(offscreen: &mut Offscreen) -> Result<f64, Box<dyn std::error::Error>> {
    let mut times = Vec::new();
    for step in 0..9 {
        let block = Block::new(Shape::Cube, Material::Stone, Vec3::new(0.5, 0.5, 2.0 * step as f32 - 7.5));
        offscreen.app.world_mut().resource_mut::<Build>().apply(Edit::adding([block]))?;
        times.push(milliseconds(1, || {
            offscreen.frame()?;
            offscreen.app.world_mut().resource_mut::<Lighting>().finish();
            Ok::<_, RenderError>(())
        })?);
    }
    Ok(median(times))
}
