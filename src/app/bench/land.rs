//! The main thread's time while the land is shaped, and the size and loading time of a reshaped island.

use std::time::Duration;

use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;

use super::editing::{game, logic_time};
use super::{Row, Rows, Target, median, milliseconds};
use crate::build::land::{self, Dab, Land, LandBrush, Node, Recipe, nodes_in};
use crate::build::{Build, Edit};
use crate::common::noise::Noise;
use crate::files::{Builtin, Level, level};
use crate::game::modes::Gesture;
use crate::game::notice::Cue;
use crate::scene::{Clock, Quality};
use crate::tools::{Proposal, UndoStep};

const DABS: usize = 45;

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

pub fn run() -> Rows {
    let (village, empty) = (stroke(Builtin::Village, 8.0)?, stroke(Builtin::Empty, 8.0)?);
    let (shaped, plain) = (loading(true)?, loading(false)?);
    Ok(vec![
        Row::new("16 m brush in village", village, "ms", Some(("empty", empty)), Target::AtMost(8.0)),
        Row::new(
            "4 m brush in village",
            stroke(Builtin::Village, 2.0)?,
            "ms",
            Some(("16 m", village)),
            Target::AtMost(8.0),
        ),
        Row::new("file of a wholly reshaped island", shaped.0, "kB", None, Target::AtMost(500.0)),
        Row::new(
            "load a wholly reshaped island",
            shaped.1,
            "ms",
            Some(("plain", plain.1)),
            Target::AtMostTimes(1.5),
        ),
    ])
}

/// Returns the median time of a frame that raises the land, as the brush moves through the middle of a level.
fn stroke(level: Builtin, radius: f32) -> Outcome<f64> {
    let home = tempfile::tempdir()?;
    let mut game = game(home.path())?;
    game.show(level.level(), Quality::Low.into());
    game.settle()?;
    game.app.world_mut().resource_mut::<Clock>().frozen = false;
    // Time passes as it does at 60 frames a second, since that sets how much is laid again in each.
    game.app.insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_secs(1) / 60));
    game.app.insert_resource(NextState::Pending(Gesture::Shaping));
    let (step, mut times) = (UndoStep::new(), Vec::new());
    for index in 0..DABS {
        let centre = Vec2::new(0.0, 8.0 - 0.5 * index as f32);
        let (dab, mut nodes) =
            (Dab { brush: LandBrush::Raise, centre, radius, start_height: 0.0 }, Vec::new());
        let dabbing = milliseconds(1, || -> Outcome<()> {
            nodes = dab.nodes(&game.app.world().resource::<Build>().land().base());
            Ok(())
        })?;
        game.app
            .world_mut()
            .write_message(Proposal::new(Edit::shaping(nodes), Cue::Tick).in_step(Some(step)).gradually());
        times.push(dabbing + logic_time(&mut game)?);
    }
    Ok(median(times))
}

/// Returns a level's size in kB, and the median time to read it and generate its island.
fn loading(is_reshaped: bool) -> Outcome<(f64, f64)> {
    let home = tempfile::tempdir()?;
    let path = |seed: u32| home.path().join(format!("{seed}.json"));
    // There are more seeds than the generator remembers, so each island is generated afresh, as at a start.
    let seeds = 1..=5;
    for seed in seeds.clone() {
        let mut level = Level::on(Land::island(Recipe { seed, ..default() }), "Land");
        let nodes =
            nodes_in(Rect::from_center_size(Vec2::ZERO, Vec2::splat(land::SIZE))).filter(|_| is_reshaped);
        let height = |at: IVec2| 30.0 + 25.0 * Noise::new(seed).rough(at.as_vec2() / 40.0, 6);
        level.build.apply(Edit::shaping(nodes.map(|at| (at, Node::natural(height(at))))))?;
        level::save(&path(seed), &level.header, &level.build.snapshot())?;
    }
    let mut next = seeds.map(path);
    let time = milliseconds(5, || {
        Level::load(&next.next().unwrap_or_default()).map(|level| level.build.land().generate())
    })?;
    Ok((std::fs::metadata(path(1))?.len() as f64 / 1000.0, time))
}
