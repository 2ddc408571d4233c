//! What the tools look like. The tools themselves need no renderer.

mod blueprint;
pub mod bodies;
pub mod driver;
pub mod dropping;
mod effects;
mod ghost;
mod guides;
mod held;
mod rewinding;

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_plugins((
        ghost::plugin,
        held::plugin,
        guides::plugin,
        blueprint::plugin,
        bodies::plugin,
        driver::plugin,
        rewinding::plugin,
        effects::plugin,
        dropping::plugin,
    ));
}
