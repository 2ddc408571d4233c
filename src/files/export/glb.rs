//! Binary glTF 2.0, with a physically based material for each material and colour.

use std::io::{self, Write};
use std::sync::Arc;

use serde_json::{Value, json};

use super::pieces::Piece;
use crate::build::{Bounds, ModelVertex, Rgb, Texture};
use crate::files::texture;
use crate::progress;

const FLOAT: u32 = 5126;
const UNSIGNED_SHORT: u32 = 5123;
const UNSIGNED_INT: u32 = 5125;
const VERTEX_BUFFER: u32 = 34962;
const INDEX_BUFFER: u32 = 34963;

#[derive(Default)]
struct Document {
    binary: Vec<u8>,
    views: Vec<Value>,
    accessors: Vec<Value>,
    materials: Vec<Value>,
    images: Vec<Value>,
    textures: Vec<Arc<Texture>>,
}

pub fn write(out: &mut dyn Write, name: &str, pieces: &[Piece]) -> io::Result<()> {
    progress::begin("Writing triangles", 0);
    let mut document = Document::default();
    let primitives: Vec<_> = pieces.iter().map(|piece| document.primitive(piece)).collect();
    let mut root = json!({
        "asset": {"version": "2.0", "generator": "Sunset Blocks"},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": [{"name": name}],
    });
    // The format allows no empty list.
    if !pieces.is_empty() {
        root["nodes"][0]["mesh"] = json!(0);
        root["meshes"] = json!([{"name": name, "primitives": primitives}]);
        root["buffers"] = json!([{"byteLength": document.binary.len()}]);
        (root["bufferViews"], root["accessors"]) = (document.views.into(), document.accessors.into());
        root["materials"] = document.materials.into();
    }
    if !document.images.is_empty() {
        root["textures"] = (0..document.images.len()).map(|source| json!({"source": source})).collect();
        root["images"] = document.images.into();
    }
    let mut text = serde_json::to_vec(&root)?;
    text.resize(text.len().next_multiple_of(4), b' ');

    let chunks = [(b"JSON", text), (b"BIN\0", document.binary)];
    let chunks = chunks.iter().filter(|(_, bytes)| !bytes.is_empty());
    let length = |bytes: usize| {
        u32::try_from(bytes)
            .map(u32::to_le_bytes)
            .map_err(|_| io::Error::other("a .glb file can hold at most 4 GB"))
    };
    let total = 12 + chunks.clone().map(|(_, bytes)| 8 + bytes.len()).sum::<usize>();
    out.write_all([*b"glTF", 2_u32.to_le_bytes(), length(total)?].as_flattened())?;
    for (kind, bytes) in chunks {
        out.write_all([length(bytes.len())?, **kind].as_flattened())?;
        out.write_all(bytes)?;
    }
    Ok(())
}

impl Document {
    fn primitive(&mut self, piece: &Piece) -> Value {
        let vertices = &piece.part.vertices;
        let position = self.attribute(vertices, |vertex| vertex.position.to_array());
        if let Some(Bounds { min, max }) = Bounds::of_points(vertices.iter().map(|vertex| vertex.position)) {
            (self.accessors[position]["min"], self.accessors[position]["max"]) = (json!(min), json!(max));
        }
        let normal = self.attribute(vertices, |vertex| vertex.normal.to_array());
        let mut attributes = json!({"POSITION": position, "NORMAL": normal});
        if piece.part.texture.is_some() {
            attributes["TEXCOORD_0"] = self.attribute(vertices, |vertex| vertex.uv.to_array()).into();
        }
        if piece.color.is_none() {
            attributes["COLOR_0"] =
                self.attribute(vertices, |vertex| vertex.color.linear().to_array()).into();
        }
        let indices = piece.part.triangles.as_flattened();
        let (component, width) =
            if vertices.len() < 0xffff { (UNSIGNED_SHORT, 2) } else { (UNSIGNED_INT, 4) };
        let view = self.view(Some(INDEX_BUFFER), |binary| {
            indices.iter().for_each(|index| binary.extend_from_slice(&index.to_le_bytes()[..width]));
        });
        let indices = self.accessor(view, component, indices.len(), "SCALAR");
        json!({"attributes": attributes, "indices": indices, "material": self.material(piece)})
    }

    fn material(&mut self, piece: &Piece) -> usize {
        let mut surface = json!({
            "baseColorFactor": piece.color.unwrap_or(Rgb::WHITE).linear().extend(piece.opacity),
            "metallicFactor": f32::from(piece.is_metal),
            "roughnessFactor": piece.roughness,
        });
        if let Some(picture) = &piece.part.texture {
            surface["baseColorTexture"] = json!({"index": self.texture(picture)});
        }
        let mut material =
            json!({"name": piece.name, "pbrMetallicRoughness": surface, "doubleSided": piece.is_model});
        if piece.opacity < 1.0 {
            material["alphaMode"] = json!("BLEND");
        }
        if let Some(color) = piece.color.filter(|_| piece.glows) {
            material["emissiveFactor"] = json!(color.linear());
        }
        self.materials.push(material);
        self.materials.len() - 1
    }

    fn texture(&mut self, picture: &Arc<Texture>) -> usize {
        self.textures.iter().position(|known| known == picture).unwrap_or_else(|| {
            let view = self.view(None, |binary| binary.extend(&picture.0));
            self.images
                .push(json!({"bufferView": view, "mimeType": texture::format(picture).to_mime_type()}));
            self.textures.push(picture.clone());
            self.textures.len() - 1
        })
    }

    fn attribute<const N: usize>(
        &mut self,
        vertices: &[ModelVertex],
        of: fn(&ModelVertex) -> [f32; N],
    ) -> usize {
        let view = self.view(Some(VERTEX_BUFFER), |binary| {
            vertices
                .iter()
                .for_each(|vertex| binary.extend_from_slice(of(vertex).map(f32::to_le_bytes).as_flattened()));
        });
        self.accessor(view, FLOAT, vertices.len(), &format!("VEC{N}"))
    }

    fn accessor(&mut self, view: usize, component: u32, count: usize, kind: &str) -> usize {
        self.accessors
            .push(json!({"bufferView": view, "componentType": component, "count": count, "type": kind}));
        self.accessors.len() - 1
    }

    fn view(&mut self, target: Option<u32>, fill: impl FnOnce(&mut Vec<u8>)) -> usize {
        let start = self.binary.len();
        fill(&mut self.binary);
        let mut view = json!({"buffer": 0, "byteOffset": start, "byteLength": self.binary.len() - start});
        if let Some(target) = target {
            view["target"] = target.into();
        }
        self.binary.resize(self.binary.len().next_multiple_of(4), 0);
        self.views.push(view);
        self.views.len() - 1
    }
}
