//! Meshes that are compressed with `KHR_draco_mesh_compression`.

use std::collections::BTreeMap;

use draco_core::{DecodeLimits, DecoderBuffer, ErrorKind, Mesh, MeshDecoder};
use gltf::json::Index;
use gltf::json::buffer::View;
use gltf::json::mesh::Primitive;
use serde_json::Value;

use crate::build::Model;
use crate::files::Cause;
use crate::files::error::GltfError;
use crate::files::error::formats::ModelError;
use crate::files::limits::MAX_UNPACKED_BYTES;

/// The buffer view that holds a primitive's compressed mesh, if it has one.
pub fn view_of(primitive: &Primitive) -> Option<Index<View>> {
    Some(Index::new(extension(primitive)?["bufferView"].as_u64()?.try_into().ok()?))
}

/// The id in the compressed mesh of an attribute such as `POSITION`.
pub fn attribute_id(primitive: &Primitive, name: &str) -> Option<u32> {
    extension(primitive)?["attributes"][name].as_u64()?.try_into().ok()
}

fn extension(primitive: &Primitive) -> Option<&Value> {
    primitive.extensions.as_ref()?.others.get("KHR_draco_mesh_compression")
}

/// A decoded mesh, laid out as the bytes that an uncompressed glTF file would have.
pub struct Decoded {
    /// Three 32-bit indices for each triangle.
    pub indices: Vec<u8>,
    pub vertices: usize,
    /// Maps each attribute's id to its number of 32-bit floats per vertex, and the bytes of those floats.
    pub attributes: BTreeMap<u32, (usize, Vec<u8>)>,
}

impl Decoded {
    pub fn triangles(&self) -> usize {
        self.indices.len() / 12
    }
}

/// What is left of the limits for all the meshes of one file. A few bytes can describe millions of triangles.
pub struct Budget {
    triangles: usize,
    bytes: usize,
}

impl Default for Budget {
    fn default() -> Self {
        Self { triangles: Model::MAX_TRIANGLES, bytes: MAX_UNPACKED_BYTES }
    }
}

pub fn decode(bytes: &[u8], view: Index<View>, budget: &mut Budget) -> Result<Decoded, Cause> {
    let limits = DecodeLimits::default()
        .with_max_faces(budget.triangles as u64)
        .with_max_points(3 * budget.triangles as u64)
        .with_max_decoded_bytes(budget.bytes as u64);
    let mut mesh = Mesh::new();
    MeshDecoder::new().decode(&mut DecoderBuffer::new(bytes).with_limits(limits), &mut mesh).map_err(
        |error| match error.kind() {
            ErrorKind::LimitExceeded => Cause::from(ModelError::TooManyTriangles),
            _ => GltfError::Damaged("Draco mesh in buffer view", view.value()).into(),
        },
    )?;
    budget.triangles = budget.triangles.checked_sub(mesh.num_faces()).ok_or(ModelError::TooManyTriangles)?;

    let (vertices, mut attributes) = (mesh.num_points(), BTreeMap::new());
    for attribute in (0..mesh.num_attributes()).map(|index| mesh.attribute(index)) {
        let width = usize::from(attribute.num_components());
        budget.bytes = budget
            .bytes
            .checked_sub(vertices.saturating_mul(4 * width))
            .ok_or(GltfError::TooLargeUnpacked)?;
        let floats = attribute.read_f32s(vertices, width).into_iter().flat_map(f32::to_le_bytes).collect();
        attributes.insert(attribute.unique_id(), (width, floats));
    }
    let indices = mesh.faces().as_flattened().iter().flat_map(|point| point.0.to_le_bytes()).collect();
    Ok(Decoded { indices, vertices, attributes })
}
