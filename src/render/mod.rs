//! Drawing: the surface shader and its looks, blocks, lights, filters and photos.

mod adapter;
mod axes;
mod blocks;
mod camera;
mod compiling;
mod counts;
mod culling;
mod daylight;
mod error;
pub mod figure;
mod frame;
mod lamps;
pub mod light;
mod light_buffers;
mod lighting;
mod lod;
mod mesh;
mod photo;
mod post;
mod profile;
mod ropes;
mod shaders;
mod shot;
mod shutter;
mod sky;
mod skybox;
mod sun;
mod surface;
mod textures;
mod tiles;
mod upload;
mod viewer;

use bevy::prelude::*;

pub use adapter::Adapter;
pub use axes::ShowAxes;
pub use blocks::{Arrivals, BlockPainter, PlantMeshes, Remeshing};
pub use camera::{Canvas, Layer, SceneCamera, render_target};
pub use compiling::Compiling;
pub use counts::Counts;
pub use culling::{FacedMesh, MeshFaces};
pub use error::RenderError;
pub use frame::MirroredPond;
pub use lighting::Lighting;
pub use lod::{Lod, SurfaceLod};
pub use mesh::{MeshBuilder, paint};
pub use photo::{MAX_SAMPLES, PhotoTaken, Refining};
pub use post::{Backdrop, window_plugin};
pub use profile::Profile;
pub use shot::Shot;
pub use shutter::Shutter;
pub use sun::shadow_settings;
pub use surface::{Kind, Restyling, Surface, Surfaces, Tint};
pub use textures::{IslandPatches, Map, Textures, mipmapped};

pub fn plugin(app: &mut App) {
    app.add_plugins((
        (shaders::plugin, compiling::plugin, counts::plugin, mesh::plugin),
        (adapter::plugin, profile::ProfilePlugin),
        frame::plugin,
        textures::plugin,
        surface::plugin,
        (sky::plugin, skybox::plugin),
        sun::plugin,
        (lighting::plugin, light_buffers::plugin, lamps::plugin),
        camera::plugin,
        post::plugin,
        photo::plugin,
        (lod::plugin, culling::plugin),
        (blocks::plugin, ropes::plugin, axes::plugin),
    ));
}
