//! Draws the build. Entities here are only a view of it.

mod chunks;
mod mesher;
mod models;
mod painter;
mod shapes;
mod slabs;

use bevy::prelude::*;

pub use chunks::Remeshing;
pub use mesher::{FINISH_BITS, GLOWING};
pub use painter::BlockPainter;

pub fn plugin(app: &mut App) {
    app.init_resource::<shapes::ShapeMeshes>()
        .init_resource::<models::ModelAssets>()
        .init_resource::<painter::SharedSurfaces>()
        .add_plugins(chunks::plugin);
}
