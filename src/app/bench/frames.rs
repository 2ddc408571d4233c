//! Frame times, which include waiting for the GPU.

use bevy::prelude::*;

use super::{Row, Rows, Target, baseline, median, milliseconds, scenes};
use crate::app::Offscreen;
use crate::build::structure::{Form, Structure};
use crate::build::{Edit, Thing};
use crate::files::{Builtin, Level};
use crate::render::{Profile, RenderError};
use crate::scene::{Eye, Graphics, Life, Quality, Scenery, Viewpoint};

const SIZE: UVec2 = UVec2::new(640, 360);
const QUALITY: Quality = Quality::Medium;
/// How far the camera circles in each frame, in degrees.
const TURN_PER_FRAME: f32 = 0.5;

/// The game's renderer, drawing `level` at the benchmark's size.
pub fn offscreen(level: Level) -> Result<Offscreen, RenderError> {
    offscreen_at(level, QUALITY)
}

pub fn offscreen_at(level: Level, quality: Quality) -> Result<Offscreen, RenderError> {
    showing(Offscreen::new()?, level, quality)
}

pub fn showing(mut offscreen: Offscreen, level: Level, quality: Quality) -> Result<Offscreen, RenderError> {
    offscreen.show(level, quality.into());
    offscreen.settle()?;
    offscreen.resize(SIZE);
    Ok(offscreen)
}

fn frame_time(mut offscreen: Offscreen, frames: usize) -> Result<f64, RenderError> {
    (0..3).try_for_each(|_| offscreen.frame())?;
    milliseconds(frames, || offscreen.frame())
}

/// The time of a frame with something switched off, and on. They take turns, since a machine's speed drifts.
pub fn off_and_on(
    offscreen: &mut Offscreen,
    quality: Quality,
    switch: impl Fn(&mut World, bool),
) -> Result<[f64; 2], RenderError> {
    let mut times = [Vec::new(), Vec::new()];
    // In software a frame of the higher qualities takes seconds.
    let (turns, frames) = quality.pick([(7, 5), (2, 1), (2, 1)]);
    for is_on in [false, true].repeat(turns) {
        switch(offscreen.app.world_mut(), is_on);
        offscreen.frame()?;
        times[usize::from(is_on)].push(milliseconds(frames, || offscreen.frame())?);
    }
    Ok(times.map(median))
}

/// The median frame while the camera circles what it looks at. `place` puts the camera somewhere.
fn moving_frame_time(
    mut offscreen: Offscreen,
    start: Viewpoint,
    frames: usize,
    place: fn(&mut World, Eye),
) -> Result<f64, RenderError> {
    let mut view = start;
    let mut frame = || {
        view.eye =
            view.target + Quat::from_rotation_y(TURN_PER_FRAME.to_radians()) * (view.eye - view.target);
        place(offscreen.app.world_mut(), view.into());
        offscreen.frame()
    };
    (0..3).try_for_each(|_| frame())?;
    milliseconds(frames, frame)
}

/// Compares the game's frame time with plain Bevy's, in the studio so that both draw only the blocks.
///
/// The camera moves, and the game uses its GPU profile. It therefore caches no shadows and culls no faces beyond what
/// it would on a player's machine.
pub fn against_baseline(name: &str, blocks: Vec<impl Into<Thing>>, times_faster: f64) -> Rows {
    let level = scenes::level(blocks, Scenery::Studio);
    let start = level.header.camera.unwrap_or_else(|| Eye::default().viewpoint());
    let bevy = baseline::offscreen(&level, Graphics::from(QUALITY), SIZE)?;
    let bevy = moving_frame_time(bevy, start, 3, baseline::place_camera)?;
    let ours = showing(Offscreen::with_profile(Profile::forced()?.unwrap_or(Profile::Gpu))?, level, QUALITY)?;
    let ours = moving_frame_time(ours, start, 15, |world, eye| world.insert_resource(eye))?;
    Ok(vec![Row::new(
        format!("frame, {name}"),
        ours,
        "ms",
        Some(("plain Bevy", bevy)),
        Target::TimesFaster(times_faster),
    )])
}

pub fn drawn_village() -> Rows {
    let blocks = |structures| scenes::level(scenes::village(structures), Scenery::Studio).build.len();
    let plots = (50_000 * 20_usize).div_ceil(blocks(100));
    against_baseline("drawn village of 50,000", scenes::village(5 * plots), 10.0)
}

/// Times frames of a large city, both while walking along a street near the middle and while framing all of it.
pub fn million_city() -> Rows {
    let times = |count| {
        let mut offscreen = offscreen(scenes::level(scenes::city(count), Scenery::Studio))?;
        offscreen.frame()?;
        let above = milliseconds(3, || offscreen.frame())?;
        let mut along = 16.0;
        let mut step = |offscreen: &mut Offscreen| {
            along -= 0.25;
            let eye = Vec3::new(-2.0, 1.7, along);
            offscreen.app.insert_resource(Eye::from(Viewpoint::new(eye, eye + Vec3::new(0.0, 2.3, -54.0))));
            offscreen.frame()
        };
        step(&mut offscreen)?;
        // The eye has jumped here from above, so the light around it must be computed again.
        offscreen.wait_for_light();
        (0..2).try_for_each(|_| step(&mut offscreen))?;
        milliseconds(21, || step(&mut offscreen)).map(|street| [street, above])
    };
    let (few, many) = (times(10_000)?, times(1_000_000)?);
    let row = |name: &str, index: usize, target| {
        Row::new(
            format!("frame, 1,000,000 city, {name}"),
            many[index],
            "ms",
            Some(("10,000", few[index])),
            target,
        )
    };
    Ok(vec![row("from a street", 0, Target::AtMostTimes(1.5)), row("from above", 1, Target::None)])
}

pub fn million() -> Rows {
    let time = |count| frame_time(offscreen(scenes::level(scenes::solid(count), Scenery::Studio))?, 15);
    let against = Some(("1,000", time(1000)?));
    Ok(vec![Row::new("frame, 1,000,000 solid", time(1_000_000)?, "ms", against, Target::AtMostTimes(3.0))])
}

/// Times `village` from its opening view on `medium` and on `low`, in turn.
pub fn qualities() -> Rows {
    let (mut offscreen, mut times) = (Offscreen::new()?, [Vec::new(), Vec::new()]);
    for quality in [Quality::Low, Quality::Medium].repeat(3) {
        offscreen = showing(offscreen, Builtin::Village.level(), quality)?;
        (0..3).try_for_each(|_| offscreen.frame())?;
        times[quality as usize].push(milliseconds(5, || offscreen.frame())?);
    }
    let [low, medium] = times.map(median);
    Ok(vec![Row::new("frame, village, medium", medium, "ms", Some(("low", low)), Target::AtMostTimes(8.0))])
}

/// What the meadow, the weathering and the animals add, at eye height where there is most of them.
pub fn life(quality: Quality, levels: &[Builtin]) -> Rows {
    let mut rows = Vec::new();
    for builtin in levels {
        let mut level = builtin.level();
        level.header.camera = Some(Viewpoint::new(Vec3::new(4.0, 1.7, 17.0), Vec3::new(0.0, 1.7, -8.0)));
        let switch = |world: &mut World, is_on: bool| world.resource_mut::<Life>().is_off = !is_on;
        let [bare, alive] = off_and_on(&mut offscreen_at(level, quality)?, quality, switch)?;
        let target = if quality == Quality::Low { Target::AtMostTimes(1.1) } else { Target::None };
        rows.push(Row::new(
            format!("{builtin} at eye height, {quality}"),
            alive,
            "ms",
            Some(("with no life", bare)),
            target,
        ));
    }
    Ok(rows)
}

/// What furniture, props and people add to `village`, from its opening view and from its street.
pub fn furnished() -> Rows {
    let level = Builtin::Village.level();
    let (props, others): (Vec<_>, Vec<_>) =
        level.build.structures().partition(|(_, own)| own.prop().is_some());
    let emptied = others.into_iter().filter_map(|(id, own)| {
        let mut own = Structure::clone(own);
        let Form::House(house) = &mut own.form else { return None };
        house.is_furnished = false;
        Some((id, own))
    });
    let mut bare = level.clone();
    bare.build.apply(Edit::setting(emptied).then(Edit::removing(props.into_iter().map(|(id, _)| id))))?;
    bare.header.scene.people = false;
    let street = Viewpoint::new(Vec3::new(1.5, 1.7, 10.0), Vec3::new(0.0, 1.7, -8.0));
    let (mut offscreen, mut rows) = (Offscreen::new()?, Vec::new());
    for (name, camera) in [("opening view", level.header.camera), ("from its street", Some(street))] {
        let mut times = [Vec::new(), Vec::new()];
        for index in [0, 1].repeat(4) {
            let mut shown = [&bare, &level][index].clone();
            shown.header.camera = camera;
            offscreen = showing(offscreen, shown, Quality::Low)?;
            (0..3).try_for_each(|_| offscreen.frame())?;
            times[index].push(milliseconds(15, || offscreen.frame())?);
        }
        let [bare, furnished] = times.map(median);
        let against = Some(("with no props or people", bare));
        rows.push(Row::new(
            format!("village, {name}, low"),
            furnished,
            "ms",
            against,
            Target::AtMostTimes(1.1),
        ));
    }
    Ok(rows)
}
