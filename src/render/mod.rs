//! Drawing: the surface shader and its looks, blocks, lights, filters and photos.

mod adapter;
mod blocks;
mod camera;
mod daylight;
mod error;
mod frame;
mod lamps;
mod lod;
mod mesh;
mod photo;
mod post;
mod shaders;
mod sky;
mod sun;
mod surface;
mod textures;

use bevy::prelude::*;

pub use adapter::Adapter;
pub use blocks::{BlockPainter, PlantMeshes, Remeshing};
pub use camera::{Canvas, Layer, SceneCamera, render_target};
pub use error::RenderError;
pub use lod::Lod;
pub use mesh::{MeshBuilder, paint};
pub use photo::{PhotoTaken, Shutter};
pub use shaders::Compiling;
pub use sun::shadow_settings;
pub use surface::{Kind, Surface, Surfaces, Tint};
pub use textures::{Map, Textures, mipmapped};

pub fn plugin(app: &mut App) {
    app.add_plugins((
        shaders::plugin,
        adapter::plugin,
        frame::plugin,
        textures::plugin,
        surface::plugin,
        sky::plugin,
        sun::plugin,
        lamps::plugin,
        camera::plugin,
        post::plugin,
        photo::plugin,
        lod::plugin,
        blocks::plugin,
    ));
}
