//! How many threads the game uses, and whether a schedule shares its systems out between them.

use bevy::app::{TaskPoolOptions, TaskPoolPlugin};
use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::prelude::*;
use bevy::render::RenderApp;

/// The machine's cores, unless `SUNSET_BLOCKS_CORES` gives a number. With that a small machine can test as a large one.
fn cores() -> usize {
    let forced = std::env::var("SUNSET_BLOCKS_CORES").ok().and_then(|count| count.parse().ok());
    forced.filter(|count| (1..=256).contains(count)).unwrap_or_else(bevy::tasks::available_parallelism)
}

/// Returns the thread pool settings. A process has one set of pools, so every app must ask for the same.
pub fn task_pools() -> TaskPoolPlugin {
    TaskPoolPlugin { task_pool_options: TaskPoolOptions::with_num_threads(cores()) }
}

/// Runs schedules single-threaded on two cores or fewer. Bevy then has one worker for both the game and the renderer,
/// and each would wait for the other's systems.
pub struct FewCoresPlugin;

impl Plugin for FewCoresPlugin {
    fn build(&self, _: &mut App) {}

    fn finish(&self, app: &mut App) {
        if cores() <= 2 {
            use_one_thread(app.world_mut());
            app.get_sub_app_mut(RenderApp).into_iter().for_each(|render| use_one_thread(render.world_mut()));
        }
    }
}

fn use_one_thread(world: &mut World) {
    for (_, schedule) in world.resource_mut::<Schedules>().iter_mut() {
        schedule.set_executor(SingleThreadedExecutor::new());
    }
}

#[cfg(test)]
mod tests {
    use std::sync::{Arc, Condvar, Mutex};
    use std::time::Duration;

    use super::*;

    /// Without this check, a test run that is meant to be multi-threaded could silently use one thread.
    #[test]
    fn with_more_than_two_cores_systems_run_side_by_side() {
        let mut app = App::new();
        app.add_plugins((crate::app::minimal_engine(), FewCoresPlugin));
        let (meeting, has_met) =
            (Arc::new((Mutex::new(0), Condvar::new())), Arc::new(Mutex::new(Vec::new())));
        let patience = Duration::from_millis(if cores() > 2 { 60_000 } else { 100 });
        for _ in 0..2 {
            let (meeting, has_met) = (meeting.clone(), has_met.clone());
            app.add_systems(Update, move || {
                *meeting.0.lock().unwrap() += 1;
                meeting.1.notify_all();
                let waited =
                    meeting.1.wait_timeout_while(meeting.0.lock().unwrap(), patience, |count| *count < 2);
                has_met.lock().unwrap().push(!waited.unwrap().1.timed_out());
            });
        }
        app.finish();
        app.update();
        assert_eq!(has_met.lock().unwrap().iter().all(|&has_met| has_met), cores() > 2);
    }
}
