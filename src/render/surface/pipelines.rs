//! Lets more draws share a pipeline than Bevy would, since a software renderer stops the game to compile each.

use std::any::TypeId;
use std::sync::Arc;

use bevy::core_pipeline::prepass::ViewPrepassTextures;
use bevy::ecs::entity::EntityHashMap;
use bevy::material::MaterialProperties;
use bevy::material::key::{ErasedMaterialKey, ErasedMaterialPipelineKey, ErasedMeshPipelineKey};
use bevy::mesh::MeshVertexBufferLayoutRef;
use bevy::pbr::*;
use bevy::prelude::*;
use bevy::render::erased_render_asset::{ErasedRenderAssets, prepare_erased_assets};
use bevy::render::render_resource::*;
use bevy::render::texture::ColorAttachment;
use bevy::render::{Render, RenderApp, RenderSystems};

use super::Surface;
use super::key::Key;

pub fn plugin(app: &mut App) {
    app.sub_app_mut(RenderApp).init_resource::<Normals>().add_systems(
        Render,
        (
            take_over
                .in_set(RenderSystems::PrepareAssets)
                .after(prepare_erased_assets::<MeshMaterial3d<Surface>>),
            (
                hide_normals.before(prepare_mesh_view_bind_groups),
                restore_normals.after(prepare_mesh_view_bind_groups),
            )
                .in_set(RenderSystems::PrepareBindGroups),
        ),
    );
}

fn take_over(mut materials: ResMut<ErasedRenderAssets<PreparedMaterial>>) {
    let surfaces = materials.iter_mut().filter(|(id, _)| id.type_id() == TypeId::of::<Surface>());
    for properties in surfaces.filter_map(|(_, surface)| Arc::get_mut(&mut surface.properties)) {
        properties.base_specialize = Some(for_main_pass);
        properties.prepass_specialize = Some(for_depth_pass);
    }
}

/// Only the outline reads the normals, so the main pass is not told that they are there.
fn for_main_pass(
    world: &mut World,
    mut key: ErasedMaterialPipelineKey,
    layout: &MeshVertexBufferLayoutRef,
    properties: &Arc<MaterialProperties>,
) -> Result<CachedRenderPipelineId, SpecializedMeshPipelineError> {
    let mesh_key: MeshPipelineKey = key.mesh_key.downcast();
    key.mesh_key = ErasedMeshPipelineKey::new(mesh_key.difference(MeshPipelineKey::NORMAL_PREPASS));
    base_specialize(world, key, layout, properties)
}

fn for_depth_pass(
    world: &mut World,
    mut key: ErasedMaterialPipelineKey,
    layout: &MeshVertexBufferLayoutRef,
    properties: &Arc<MaterialProperties>,
) -> Result<CachedRenderPipelineId, SpecializedMeshPipelineError> {
    key.material_key = ErasedMaterialKey::new(Key { shading: None, ..key.material_key.to_key() });
    let pipeline = world.resource::<PrepassPipeline>().clone();
    let specializer = PrepassPipelineSpecializer { pipeline, properties: properties.clone() };
    world.resource_scope(|world, mut pipelines: Mut<SpecializedMeshPipelines<PrepassPipelineSpecializer>>| {
        pipelines.specialize(world.resource(), &specializer, key, layout)
    })
}

/// Holds the normal textures while Bevy binds the main pass, whose pipelines have no binding for them.
#[derive(Resource, Default)]
struct Normals(EntityHashMap<ColorAttachment>);

fn hide_normals(mut normals: ResMut<Normals>, mut views: Query<(Entity, &mut ViewPrepassTextures)>) {
    normals
        .0
        .extend(views.iter_mut().filter_map(|(view, mut textures)| Some((view, textures.normal.take()?))));
}

fn restore_normals(mut normals: ResMut<Normals>, mut views: Query<(Entity, &mut ViewPrepassTextures)>) {
    for (view, mut textures) in &mut views {
        textures.normal = normals.0.remove(&view);
    }
}
