//! The vertices and triangles of a glTF file.

use std::collections::BTreeMap;

use gltf::json::accessor::{ComponentType, GenericComponentType, Type};
use gltf::json::buffer::{Target, View};
use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked::Valid;
use gltf::json::{Accessor, Index};
use serde_json::json;

use super::document::Document;
use crate::build::{Bounds, ModelVertex};
use crate::files::export::pieces::Piece;

impl Document {
    pub(super) fn primitive(&mut self, piece: &Piece) -> Primitive {
        let vertices = &piece.part.vertices;
        let position = self.attribute(vertices, |vertex| vertex.position.to_array());
        if let Some(Bounds { min, max }) = Bounds::of_points(vertices.iter().map(|vertex| vertex.position)) {
            let accessor = &mut self.root.accessors[position.value()];
            (accessor.min, accessor.max) = (Some(json!(min)), Some(json!(max)));
        }
        let normal = self.attribute(vertices, |vertex| vertex.normal.to_array());
        let mut attributes =
            BTreeMap::from([(Valid(Semantic::Positions), position), (Valid(Semantic::Normals), normal)]);
        let pattern = piece.material.and_then(|material| material.finish().pattern);
        if piece.part.texture.is_some() || pattern.is_some() {
            let tile = pattern.map_or(1.0, |pattern| pattern.metres());
            attributes.insert(
                Valid(Semantic::TexCoords(0)),
                self.attribute(vertices, |vertex| (vertex.uv / tile).to_array()),
            );
        }
        if piece.color.is_none() {
            attributes.insert(
                Valid(Semantic::Colors(0)),
                self.attribute(vertices, |vertex| vertex.color.linear().to_array()),
            );
        }
        let indices = piece.part.triangles.as_flattened();
        let component = if vertices.len() < 0xffff { ComponentType::U16 } else { ComponentType::U32 };
        let view = self.view(Some(Target::ElementArrayBuffer), |binary| {
            indices
                .iter()
                .for_each(|index| binary.extend_from_slice(&index.to_le_bytes()[..component.size()]));
        });
        Primitive {
            attributes,
            indices: Some(self.accessor(view, component, indices.len(), Type::Scalar)),
            material: Some(self.material(piece)),
            mode: Valid(Mode::Triangles),
            targets: None,
            extensions: None,
            extras: None,
        }
    }

    fn attribute<const N: usize>(
        &mut self,
        vertices: &[ModelVertex],
        of: impl Fn(&ModelVertex) -> [f32; N],
    ) -> Index<Accessor> {
        let view = self.view(Some(Target::ArrayBuffer), |binary| {
            vertices
                .iter()
                .for_each(|vertex| binary.extend_from_slice(of(vertex).map(f32::to_le_bytes).as_flattened()));
        });
        self.accessor(view, ComponentType::F32, vertices.len(), if N == 2 { Type::Vec2 } else { Type::Vec3 })
    }

    fn accessor(
        &mut self,
        view: Index<View>,
        component: ComponentType,
        count: usize,
        kind: Type,
    ) -> Index<Accessor> {
        self.root.push(Accessor {
            buffer_view: Some(view),
            byte_offset: None,
            count: count.into(),
            component_type: Valid(GenericComponentType(component)),
            type_: Valid(kind),
            min: None,
            max: None,
            name: None,
            normalized: false,
            sparse: None,
            extensions: None,
            extras: None,
        })
    }

    pub(super) fn view(&mut self, target: Option<Target>, fill: impl FnOnce(&mut Vec<u8>)) -> Index<View> {
        let start = self.binary.len();
        fill(&mut self.binary);
        let view = View {
            buffer: Index::new(0),
            byte_offset: Some(start.into()),
            byte_length: (self.binary.len() - start).into(),
            byte_stride: None,
            target: target.map(Valid),
            name: None,
            extensions: None,
            extras: None,
        };
        self.binary.resize(self.binary.len().next_multiple_of(4), 0);
        self.root.push(view)
    }
}
