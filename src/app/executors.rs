//! Whether a schedule shares its systems out between threads.

use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::prelude::*;
use bevy::render::RenderApp;

/// With two cores Bevy has one worker for both the game and the renderer, and each waits for the other's systems.
/// They do better on their own threads alone.
pub struct FewCoresPlugin;

impl Plugin for FewCoresPlugin {
    fn build(&self, _: &mut App) {}

    fn finish(&self, app: &mut App) {
        if bevy::tasks::available_parallelism() <= 2 {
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
