//! Steps of the physics while a castle stands, is struck, and loses a tower.

use std::time::Instant;

use bevy::prelude::*;

use super::{Row, Rows, Target, median};
use crate::app::physics_app;
use crate::build::{Build, Edit};
use crate::files::{Builtin, Level};
use crate::physics::falling::{self, Fall};
use crate::physics::{MotorKeys, Rubble, STEP};

const STEPS_A_SECOND: usize = 60;

/// Returns an app in which gravity has just been switched on, as a player's G does it.
fn started(level: &Level, fall: impl Fn(&Build) -> Fall) -> App {
    let mut app = physics_app(level);
    app.update();
    app.world_mut().commands().run_system_cached_with(falling::begin, fall(&level.build));
    app
}

/// Returns the time of each step in this many seconds. The first includes the start of the run.
fn steps(app: &mut App, seconds: usize) -> Vec<f64> {
    let step = |_| {
        let start = Instant::now();
        app.world_mut().flush();
        app.update();
        start.elapsed().as_secs_f64() * 1000.0
    };
    (0..seconds * STEPS_A_SECOND).map(step).collect()
}

fn damage(name: &str, mut app: App) -> Rows {
    let times = steps(&mut app, 20);
    let pieces = app.world_mut().query::<&Rubble>().iter(app.world()).count();
    if pieces < 10 {
        return Err(format!("the benchmark's {name} broke nothing").into());
    }
    let mean = |times: &[f64]| times.iter().sum::<f64>() / times.len() as f64;
    let busiest = times.windows(STEPS_A_SECOND).map(mean).fold(0.0, f64::max);
    let real_time = Some(("real time", f64::from(STEP) * 1000.0));
    let row = |what: &str, time, target| Row::new(format!("{name}, {what}"), time, "ms", real_time, target);
    Ok(vec![
        row("step in the busiest second", busiest, Target::AtMostTimes(1.0)),
        row("longest step", times.iter().copied().fold(0.0, f64::max), Target::None),
        row(&format!("step with {pieces} pieces at rest"), mean(&times[19 * STEPS_A_SECOND..]), Target::None),
    ])
}

pub fn run() -> Rows {
    let castle = Builtin::Castle.level();
    let mut town = castle.clone();
    for copy in 0..9 {
        let offset = Vec3::new((copy % 5 - 2) as f32 * 45.0, 0.0, if copy < 5 { -65.0 } else { 65.0 });
        let dry = castle.build.structures().filter(|(_, own)| !own.is_waterway());
        town.build.apply(Edit::adding(dry.map(|(_, own)| own.moved(offset))))?;
    }
    let mut apps = [&castle, &town].map(|level| (started(level, Fall::of_loose_things), Vec::new()));
    (0..10).for_each(|_| apps.iter_mut().for_each(|(app, times)| times.extend(steps(app, 1))));
    let [small, large] = apps.map(|(_, times)| median(times));
    let mut rows = vec![
        Row::new("physics step, castle unstruck", small, "ms", None, Target::AtMost(1.0)),
        Row::new(
            "physics step, ten castles unstruck",
            large,
            "ms",
            Some(("one", small)),
            Target::AtMostTimes(2.0),
        ),
    ];

    let mut siege = started(&castle, Fall::of_loose_things);
    steps(&mut siege, 1);
    siege.insert_resource(MotorKeys([1.0, 0.0]));
    rows.extend(damage("catapult's hit", siege)?);

    let heights = castle.build.structures().filter_map(|(id, own)| Some((id, own.building()?.height())));
    let (tower, _) = heights.max_by(|a, b| a.1.total_cmp(&b.1)).ok_or("the castle has no tower")?;
    rows.extend(damage("tower's fall", started(&castle, |build| Fall::of_building(tower, Vec3::Z, build)))?);
    Ok(rows)
}
