//! The main thread's time at rest and for each edit, among few blocks and among many.

use std::time::Instant;

use bevy::prelude::*;

use super::{Row, Rows, Target, median, scenes};
use crate::app::{self, Offscreen};
use crate::platform::Folders;
use crate::player::controls::{Action, Actions};
use crate::render::{Canvas, Counts, Remeshing, RenderError};
use crate::scene::{Clock, Eye, Quality, Scenery, Viewpoint};
use crate::tools::Revision;

const ROUNDS: usize = 11;
/// The length of two frames at 60 frames a second, in milliseconds.
const TWO_FRAMES: f64 = 33.0;
const GESTURES: [(&str, Action); 4] = [
    ("aim and place", Action::Place),
    ("drag", Action::Grab),
    ("delete", Action::Erase),
    ("undo", Action::Undo),
];

struct Timings {
    at_rest: f64,
    gestures: [f64; 4],
    /// The longest wait from an input to its meshes.
    on_screen: f64,
}

pub fn run() -> Rows {
    let (few, many) = (measure(1000)?, measure(1_000_000)?);
    let row = |name: &str, many, few, most| {
        Row::new(format!("{name}, 1,000,000"), many, "ms", Some(("1,000", few)), Target::AtMostTimes(most))
    };
    let mut rows = vec![row("game logic at rest", many.at_rest, few.at_rest, 1.5)];
    rows.extend((0..4).map(|index| row(GESTURES[index].0, many.gestures[index], few.gestures[index], 2.0)));
    let against = Some(("1,000", few.on_screen));
    rows.push(Row::new(
        "edit on screen, 1,000,000",
        many.on_screen,
        "ms",
        against,
        Target::AtMost(TWO_FRAMES),
    ));
    Ok(rows)
}

/// The whole game but its window and interface.
pub fn game(home: &std::path::Path) -> Result<Offscreen, RenderError> {
    Offscreen::with(app::engine(), |app| {
        app.insert_resource(Folders::under(home)).add_plugins((
            app::world_plugin,
            app::rules_plugin,
            app::picture_plugin,
            crate::tools::view::plugin,
            crate::together::view::plugin,
        ));
    })
}

/// Times each gesture on the island, while aiming at the top of a pile of `count` blocks.
fn measure(count: i32) -> Result<Timings, Box<dyn std::error::Error>> {
    let home = tempfile::tempdir()?;
    let mut game = game(home.path())?;
    let level = scenes::level(scenes::solid(count), Scenery::Island);
    let top = level.build.bounds().map_or(Vec3::ZERO, |bounds| Vec3::new(-2.5, bounds.max.y, 2.5));
    game.show(level, Quality::Low.into());
    game.settle()?;

    let (mut at_rest, mut gestures) = (Vec::new(), [const { Vec::new() }; 4]);
    for round in 0..ROUNDS {
        let above = top + Vec3::new((round % 4) as f32, 5.0, -((round / 4) as f32));
        game.app.insert_resource(Eye::from(Viewpoint::new(above, above - Vec3::Y)));
        for (times, (_, action)) in gestures.iter_mut().zip(GESTURES) {
            let before = *game.app.world().resource::<Revision>();
            game.app.world_mut().resource_mut::<Actions>().request(action);
            let mut time = logic_time(&mut game)?;
            if action == Action::Grab {
                game.app.world_mut().resource_mut::<Eye>().position.y += 1.0;
                time += logic_time(&mut game)?;
            }
            if *game.app.world().resource::<Revision>() == before {
                return Err(format!("the benchmark's {action} changed nothing").into());
            }
            while !game.app.world().resource::<Remeshing>().is_done() {
                time += logic_time(&mut game)?;
            }
            times.push(time);
            (0..2).try_for_each(|_| game.frame())?;
        }
        for _ in 0..5 {
            at_rest.push(logic_time(&mut game)?);
        }
    }
    Ok(Timings {
        at_rest: median(at_rest),
        gestures: gestures.map(median),
        on_screen: longest_wait(&mut game)?,
    })
}

/// Returns the longest time in milliseconds from a click to the end of the frame that has its
/// meshes, including meshing.
fn longest_wait(game: &mut Offscreen) -> Result<f64, RenderError> {
    game.app.world_mut().resource_mut::<Clock>().frozen = false;
    // A slow adapter would hide the meshing behind its drawing, so nothing is drawn.
    game.app.world_mut().resource_mut::<Canvas>().is_paused = true;
    let mut longest = 0.0_f64;
    for action in [Action::Place, Action::Undo].repeat(ROUNDS) {
        game.wait_for_light();
        (0..2).try_for_each(|_| game.frame())?;
        game.app.world_mut().resource_mut::<Actions>().request(action);
        let started = Instant::now();
        game.frame()?;
        while !game.app.world().resource::<Remeshing>().is_done() {
            game.frame()?;
        }
        longest = longest.max(started.elapsed().as_secs_f64() * 1000.0);
    }
    Ok(longest)
}

pub fn logic_time(game: &mut Offscreen) -> Result<f64, RenderError> {
    game.frame().map(|()| game.app.world().resource::<Counts>().logic.as_secs_f64() * 1000.0)
}
