//! Takes the place of Bevy's command that draws a mesh, to count it and to draw only the faces that culling has left.

use bevy::core_pipeline::core_3d::{AlphaMask3d, Opaque3d, Transparent3d};
use bevy::core_pipeline::prepass::{AlphaMask3dPrepass, Opaque3dPrepass};
use bevy::ecs::system::lifetimeless::{Read, SRes};
use bevy::ecs::system::{ReadOnlySystemParam, SystemParamItem};
use bevy::pbr::*;
use bevy::prelude::*;
use bevy::render::mesh::allocator::MeshAllocator;
use bevy::render::render_phase::*;
use bevy::render::render_resource::{BufferUsages, IndexFormat, RawBufferVec};
use bevy::render::renderer::{RenderDevice, RenderQueue};
use bevy::render::view::ExtractedView;
use bevy::render::{MainWorld, Render, RenderApp, RenderStartup, RenderSystems};

use super::flushing::Flusher;
use super::trimmed::Trimmed;
use crate::render::compiling::InTurn;
use crate::render::counts::Tally;

type DrawSurface = (
    InTurn,
    SetItemPipeline,
    SetMeshViewBindGroup<0>,
    SetMeshViewBindingArrayBindGroup<1>,
    SetMeshBindGroup<2>,
    SetMaterialBindGroup<MATERIAL_BIND_GROUP_INDEX>,
    DrawFaces,
);

type DrawDepth = (
    InTurn,
    SetItemPipeline,
    SetPrepassViewBindGroup<0>,
    SetPrepassViewEmptyBindGroup<1>,
    SetMeshBindGroup<2>,
    SetMaterialBindGroup<MATERIAL_BIND_GROUP_INDEX>,
    DrawFaces,
);

pub fn plugin(app: &mut App) {
    app.sub_app_mut(RenderApp)
        .init_resource::<Trimmed>()
        .insert_resource(Indices(RawBufferVec::new(BufferUsages::INDEX)))
        .add_systems(
            RenderStartup,
            (
                replace::<Opaque3d, DrawMaterial, DrawSurface>,
                replace::<AlphaMask3d, DrawMaterial, DrawSurface>,
                replace::<Transparent3d, DrawMaterial, DrawSurface>,
                replace::<AlphaMask3dPrepass, DrawPrepass, DrawDepth>,
                replace::<Opaque3dPrepass, DrawPrepass, DrawDepth>,
                replace::<Shadow, DrawPrepass, DrawDepth>,
            ),
        )
        .add_systems(ExtractSchedule, |mut main: ResMut<MainWorld>, mut trimmed: ResMut<Trimmed>| {
            *trimmed = std::mem::take(&mut main.resource_mut());
        })
        .add_systems(Render, upload.in_set(RenderSystems::PrepareResources));
}

/// Registers the command `New` under the type `Old`, which is how materials look up their draw command.
fn replace<P: PhaseItem, Old: 'static, New>(world: &mut World)
where
    New: RenderCommand<P, Param: ReadOnlySystemParam> + Send + Sync + 'static,
{
    let command = RenderCommandState::<P, New>::new(world);
    world.resource::<DrawFunctions<P>>().write().add_with::<Old, _>(command);
}

#[derive(Resource)]
struct Indices(RawBufferVec<u16>);

fn upload(
    mut trimmed: ResMut<Trimmed>,
    mut indices: ResMut<Indices>,
    device: Res<RenderDevice>,
    queue: Res<RenderQueue>,
    tally: Res<Tally>,
) {
    let values = indices.0.values_mut();
    *values = std::mem::take(&mut trimmed.indices);
    // A buffer write must be a multiple of four bytes.
    values.resize(values.len().next_multiple_of(2), 0);
    tally.upload(size_of_val(&values[..]));
    let room = values.len().next_power_of_two().max(2);
    indices.0.reserve(room, &device);
    indices.0.write_buffer(&device, &queue);
}

struct DrawFaces;

impl<P: PhaseItem> RenderCommand<P> for DrawFaces {
    type Param = (
        (SRes<Trimmed>, SRes<Indices>, SRes<Flusher>, SRes<Tally>),
        (SRes<RenderMeshInstances>, SRes<MeshAllocator>),
        <DrawMesh as RenderCommand<P>>::Param,
    );
    type ViewQuery = Read<ExtractedView>;
    type ItemQuery = ();

    fn render<'w>(
        item: &P,
        view: &ExtractedView,
        _: Option<()>,
        ((trimmed, indices, flusher, tally), (instances, allocator), usual): SystemParamItem<
            'w,
            '_,
            Self::Param,
        >,
        pass: &mut TrackedRenderPass<'w>,
    ) -> RenderCommandResult {
        let (allocator, mesh) = (allocator.into_inner(), instances.mesh_asset_id(item.main_entity()));
        let range = trimmed.ranges.get(&(view.retained_view_entity, item.main_entity()));
        let vertices = mesh.and_then(|mesh| allocator.mesh_vertex_slice(&mesh));
        let (Some(range), Some(vertices), Some(indices)) = (range, vertices, indices.into_inner().0.buffer())
        else {
            let all =
                mesh.and_then(|mesh| allocator.mesh_index_slice(&mesh)).map_or(0, |all| all.range.len());
            let result = DrawMesh::render(item, false, Some(()), usual, pass);
            tally.draw(all * item.batch_range().len());
            flusher.count(view.retained_view_entity, all * item.batch_range().len(), pass);
            return result;
        };
        pass.set_vertex_buffer(0, vertices.buffer.slice(..));
        pass.set_index_buffer(indices.slice(..), IndexFormat::Uint16);
        pass.draw_indexed(range.clone(), vertices.range.start as i32, item.batch_range().clone());
        tally.draw(range.len());
        flusher.count(view.retained_view_entity, range.len(), pass);
        RenderCommandResult::Success
    }
}
