//! Dragging a house by its handle, and loading, in a small village and in a large one.

use bevy::prelude::*;

use super::editing::{game, logic_time};
use super::{Row, Rows, Target, median, milliseconds, scenes};
use crate::build::Build;
use crate::files::{Level, level};
use crate::player::controls::{Action, Actions};
use crate::scene::{Clock, Eye, Quality, Scenery, Viewpoint};
use crate::tools::{Handles, Revision};

const FRAMES: usize = 41;

struct Timings {
    drag: f64,
    load: f64,
    most_laid: u64,
}

pub fn run() -> Rows {
    let (few, many) = (measure(50)?, measure(500)?);
    Ok(vec![
        Row::new("drag a house, 50 structures", few.drag, "ms", None, Target::AtMost(8.0)),
        Row::new(
            "drag a house, 500 structures",
            many.drag,
            "ms",
            Some(("50", few.drag)),
            Target::AtMostTimes(1.5),
        ),
        // The three are the house, the path to its door, and the wall that it is pushed against.
        Row::new(
            "laid again in a frame, of 500",
            many.most_laid as f64,
            "structures",
            None,
            Target::AtMost(3.0),
        ),
        Row::new("load, 500 structures", many.load, "ms", Some(("50", few.load)), Target::AtMostTimes(12.0)),
    ])
}

fn measure(count: usize) -> Result<Timings, Box<dyn std::error::Error>> {
    let home = tempfile::tempdir()?;
    let (village, path) =
        (scenes::level(scenes::village(count), Scenery::Studio), home.path().join("village.json"));
    level::save(&path, &village.header, &village.build.snapshot())?;
    let load = milliseconds(5, || Level::load(&path).map(drop))?;

    let mut game = game(home.path())?;
    game.show(village, Quality::Low.into());
    let aim = |app: &mut App, target: Vec3| {
        _ = app.insert_resource(Eye::from(Viewpoint::new(Vec3::new(4.0, 12.0, 12.0), target)))
    };
    aim(&mut game.app, Vec3::Y * 4.0);
    game.settle()?;
    // The clock runs, as in play. With it frozen, each edit would be baked at once and the frame would wait for that.
    game.app.world_mut().resource_mut::<Clock>().frozen = false;
    let sides =
        game.app.world().resource::<Handles>().list.iter().filter(|handle| handle.grip.name() == "side");
    let side = sides
        .map(|handle| handle.at)
        .max_by(|a, b| a.x.total_cmp(&b.x))
        .ok_or("the benchmark's house has no handles")?;
    aim(&mut game.app, side);

    let (mut times, mut most_laid) = (Vec::new(), 0);
    for frame in 0..=FRAMES {
        let state =
            |app: &App| (*app.world().resource::<Revision>(), app.world().resource::<Build>().layings());
        let before = state(&game.app);
        game.app.world_mut().resource_mut::<Actions>().request(Action::Grab);
        // The size changes in every frame, which is more than a player would manage.
        aim(&mut game.app, side + Vec3::X * [0.0, 0.5, 1.0, 1.5][frame % 4]);
        let time = logic_time(&mut game)?;
        let after = state(&game.app);
        if frame > 0 && after.0 == before.0 {
            return Err("the benchmark's drag changed nothing".into());
        }
        times.push(time);
        most_laid = most_laid.max(after.1 - before.1);
    }
    Ok(Timings { drag: median(times), load, most_laid })
}
