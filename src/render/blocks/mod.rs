//! Draws the build. Entities here are only a view of it.

mod arrivals;
mod baking;
mod chunks;
mod class;
mod instance;
mod mesher;
mod models;
mod movers;
mod painter;
mod parts;
mod plants;
mod shapes;
mod shells;
mod slabs;

use bevy::prelude::*;

pub use arrivals::{Arrivals, DROP_HEIGHT, DROP_SECONDS};
pub use chunks::Remeshing;
pub use class::{Class, FINISH_BITS, finishes};
pub use painter::BlockPainter;
pub use plants::PlantMeshes;

pub fn plugin(app: &mut App) {
    app.init_resource::<shapes::ShapeMeshes>()
        .init_resource::<PlantMeshes>()
        .init_resource::<Arrivals>()
        .init_resource::<models::ModelAssets>()
        .init_resource::<painter::SharedSurfaces>()
        .add_plugins((chunks::plugin, movers::plugin));
}
