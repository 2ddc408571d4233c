//! Plain Bevy: an entity with a `StandardMaterial` for each block.

use bevy::asset::RenderAssetUsages;
use bevy::camera::RenderTarget;
use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::log::LogPlugin;
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::render::render_resource::TextureFormat;
use strum::VariantArray;

use crate::app::Offscreen;
use crate::build::{self, Detail, Family, Shape, Solid};
use crate::files::Level;
use crate::render::{RenderError, render_target, shadow_settings};
use crate::scene::{Eye, Graphics};

/// Sets up plain Bevy with the game's full-detail meshes, and the same camera, size, shadows and MSAA.
pub fn offscreen(level: &Level, graphics: Graphics, size: UVec2) -> Result<Offscreen, RenderError> {
    let engine = DefaultPlugins.set(RenderPlugin { synchronous_pipeline_compilation: true, ..default() });
    let engine = engine.set(AssetPlugin { watch_for_changes_override: Some(false), ..default() });
    let mut offscreen = Offscreen::with(
        engine.disable::<LogPlugin>().disable::<bevy::app::TerminalCtrlCHandlerPlugin>(),
        |_| {},
    )?;
    let world = offscreen.app.world_mut();
    let meshes: Vec<_> = Shape::VARIANTS.iter().map(|&shape| world.add_asset(mesh(shape))).collect();
    let materials: Vec<_> =
        build::Material::VARIANTS.iter().map(|&name| world.add_asset(material(name))).collect();
    world.spawn_batch(level.build.solids().map(|block| {
        let material = MeshMaterial3d::<StandardMaterial>(materials[block.material() as usize].clone());
        (Mesh3d(meshes[block.shape() as usize].clone()), material, block.transform())
    }));

    let (map, cascades) = shadow_settings(graphics.quality);
    world.insert_resource(map);
    let sun = Transform::IDENTITY.looking_to(-level.header.scene.sun.direction(), Vec3::Y);
    world.spawn((DirectionalLight { shadow_maps_enabled: true, ..default() }, cascades, sun));
    let eye = level.header.camera.map_or_else(Eye::default, Eye::from);
    let target = world.add_asset(render_target(size, TextureFormat::Rgba8UnormSrgb));
    world.spawn((
        (
            Camera3d::default(),
            RenderTarget::from(target),
            Msaa::from_samples(graphics.msaa.into()),
            Tonemapping::Reinhard,
        ),
        Projection::from(PerspectiveProjection { fov: eye.fov.to_radians(), ..default() }),
        Transform::from_translation(eye.position).with_rotation(eye.rotation()),
    ));
    Ok(offscreen)
}

pub fn place_camera(world: &mut World, eye: Eye) {
    for mut camera in world.query_filtered::<&mut Transform, With<Camera3d>>().iter_mut(world) {
        *camera = Transform::from_translation(eye.position).with_rotation(eye.rotation());
    }
}

fn mesh(shape: Shape) -> Mesh {
    let solid = Solid::of(shape, Detail::Full);
    let (positions, normals): (Vec<_>, Vec<_>) =
        solid.vertices.iter().map(|vertex| (vertex.position, vertex.normal)).unzip();
    Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
        .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, normals)
        .with_inserted_indices(Indices::U32(solid.triangles.concat()))
}

fn material(material: build::Material) -> StandardMaterial {
    let finish = material.finish();
    StandardMaterial {
        base_color: LinearRgba::from_vec3(finish.color.linear()).into(),
        perceptual_roughness: finish.roughness,
        metallic: (material.family() == Family::Metal).into(),
        ..default()
    }
}
