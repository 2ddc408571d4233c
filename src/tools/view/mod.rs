//! What the tools look like. The tools themselves need no renderer.

mod effects;
mod ghost;
mod held;

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_plugins((ghost::plugin, held::plugin, effects::plugin));
}
