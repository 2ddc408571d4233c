//! Meshes in the one vertex format that the surface shader reads.

use bevy::asset::RenderAssetUsages;
use bevy::mesh::{Indices, MeshVertexAttribute, PrimitiveTopology, VertexFormat};
use bevy::prelude::*;
use bevy::render::RenderApp;
use bevy::render::mesh::allocator::MeshAllocatorSettings;
use bevy::render::slab_allocator::SlabAllocatorSettings;

use crate::build::Rgb;

pub const PAINT: MeshVertexAttribute = MeshVertexAttribute::new("Paint", 0x5b0f_6a52, VertexFormat::Uint32);

/// For baked blocks only: the pattern's uv, the `Face` and the block's id. `LIT_AT` is where the light is sampled.
pub const MAPPING: MeshVertexAttribute =
    MeshVertexAttribute::new("Mapping", 0x5b0f_6a53, VertexFormat::Float32x4);
pub const LIT_AT: MeshVertexAttribute =
    MeshVertexAttribute::new("LitAt", 0x5b0f_6a54, VertexFormat::Float32x3);
/// For baked blocks only: the vector across the face from u = 0 to u = 1, and the face's length along v.
pub const EDGES: MeshVertexAttribute =
    MeshVertexAttribute::new("Edges", 0x5b0f_6a55, VertexFormat::Float32x4);

/// A mesh of more bytes than this has a buffer of its own, which is freed with it. Bevy's shared buffers only grow.
const LARGE: u64 = 512 << 10;

pub fn plugin(app: &mut App) {
    let slab_allocator_settings = SlabAllocatorSettings { large_threshold: LARGE, ..default() };
    let settings = MeshAllocatorSettings { slab_allocator_settings, ..default() };
    app.sub_app_mut(RenderApp).insert_resource(settings);
}

/// Packs a colour into the low 24 bits, and a block's material or a plant's map into the top byte.
pub fn paint(color: Rgb, layer: u8) -> u32 {
    let [red, green, blue] = color.0;
    u32::from_le_bytes([red, green, blue, layer])
}

#[derive(Default)]
pub struct MeshBuilder {
    positions: Vec<Vec3>,
    normals: Vec<Vec3>,
    uvs: Vec<Vec2>,
    paints: Vec<u32>,
    indices: Vec<u32>,
}

impl MeshBuilder {
    pub fn is_empty(&self) -> bool {
        self.indices.is_empty()
    }
    /// The index that the next vertex will have.
    pub fn next_index(&self) -> u32 {
        self.positions.len() as u32
    }

    pub fn vertex(&mut self, position: Vec3, normal: Vec3, uv: Vec2, paint: u32) -> u32 {
        self.positions.push(position);
        self.normals.push(normal);
        self.uvs.push(uv);
        self.paints.push(paint);
        self.next_index() - 1
    }

    /// Adds triangles whose indices count from the vertex `first`.
    pub fn triangles(&mut self, first: u32, triangles: &[[u32; 3]]) {
        self.indices.extend(triangles.as_flattened().iter().map(|index| first + index));
    }

    /// Adds a quad whose corners go anticlockwise.
    pub fn quad(&mut self, [a, b, c, d]: [u32; 4]) {
        self.indices.extend([a, b, c, a, c, d]);
    }

    pub fn all_triangles(&self) -> &[[u32; 3]] {
        self.indices.as_chunks().0
    }

    pub fn corners(&self, triangle: [u32; 3]) -> [Vec3; 3] {
        triangle.map(|index| self.positions[index as usize])
    }

    /// Builds the mesh. Its data moves to the GPU, so its entity must be given an `Aabb`.
    pub fn build(self) -> Mesh {
        Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::RENDER_WORLD)
            .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, self.positions)
            .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, self.normals)
            .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, self.uvs)
            .with_inserted_attribute(PAINT, self.paints)
            .with_inserted_indices(Indices::U32(self.indices))
    }
}
