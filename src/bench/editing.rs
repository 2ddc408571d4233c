//! The main thread's time at rest and for each edit, among few blocks and among many.

use std::time::Instant;

use bevy::app::MainScheduleOrder;
use bevy::ecs::schedule::ScheduleLabel;
use bevy::prelude::*;

use super::{Row, Rows, Target, median, scenes};
use crate::app::{self, Offscreen};
use crate::controls::{Action, Actions};
use crate::files::Folders;
use crate::render::{Remeshing, RenderError};
use crate::scene::{Eye, Quality, Scenery, Viewpoint};
use crate::tools::Revision;

const ROUNDS: usize = 11;
const GESTURES: [(&str, Action); 4] = [
    ("aim and place", Action::Place),
    ("drag", Action::Grab),
    ("delete", Action::Erase),
    ("undo", Action::Undo),
];

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
enum Stopwatch {
    Start,
    Stop,
}

#[derive(Resource)]
struct LogicTime {
    started: Instant,
    milliseconds: f64,
}

struct Timings {
    at_rest: f64,
    gestures: [f64; 4],
    most_frames: u32,
}

pub fn run() -> Rows {
    let (few, many) = (measure(1000)?, measure(1_000_000)?);
    let row = |name: &str, many, few, most| {
        Row::new(format!("{name}, 1,000,000"), many, "ms", Some(("1,000", few)), Target::AtMostTimes(most))
    };
    let mut rows = vec![row("game logic at rest", many.at_rest, few.at_rest, 1.5)];
    rows.extend((0..4).map(|index| row(GESTURES[index].0, many.gestures[index], few.gestures[index], 2.0)));
    rows.push(Row::new(
        "edit on screen, 1,000,000",
        many.most_frames.into(),
        "frames",
        None,
        Target::AtMost(2.0),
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
            time_logic,
        ));
    })
}

/// On the island, aiming at the top of a pile.
fn measure(count: i32) -> Result<Timings, Box<dyn std::error::Error>> {
    let home = tempfile::tempdir()?;
    let mut game = game(home.path())?;
    let level = scenes::level(scenes::solid(count), Scenery::Island);
    let top = level.build.bounds().map_or(Vec3::ZERO, |bounds| Vec3::new(-2.5, bounds.max.y, 2.5));
    game.show(level, Quality::Low.into());
    game.settle()?;

    let (mut at_rest, mut gestures, mut most_frames) = (Vec::new(), [const { Vec::new() }; 4], 0);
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
            let mut frames = 1;
            while !game.app.world().resource::<Remeshing>().is_done() {
                time += logic_time(&mut game)?;
                frames += 1;
            }
            most_frames = most_frames.max(frames);
            times.push(time);
            (0..2).try_for_each(|_| game.frame())?;
        }
        for _ in 0..5 {
            at_rest.push(logic_time(&mut game)?);
        }
    }
    Ok(Timings { at_rest: median(at_rest), gestures: gestures.map(median), most_frames })
}

pub fn logic_time(game: &mut Offscreen) -> Result<f64, RenderError> {
    game.frame().map(|()| game.app.world().resource::<LogicTime>().milliseconds)
}

fn time_logic(app: &mut App) {
    app.insert_resource(LogicTime { started: Instant::now(), milliseconds: 0.0 })
        .add_systems(Stopwatch::Start, |mut time: ResMut<LogicTime>| time.started = Instant::now())
        .add_systems(Stopwatch::Stop, |mut time: ResMut<LogicTime>| {
            time.milliseconds = time.started.elapsed().as_secs_f64() * 1000.0
        });
    let mut order = app.world_mut().resource_mut::<MainScheduleOrder>();
    order.insert_before(First, Stopwatch::Start);
    order.insert_after(Last, Stopwatch::Stop);
}
