//! Reads glTF 2.0, as `.gltf` or `.glb`.
//!
//! It uses the `gltf` crate's data model, with every index checked here: the crate's own readers panic on a damaged file.

mod data;
mod draco;
mod list;
mod materials;
mod meshes;
mod meshopt;
mod scene;
#[cfg(test)]
pub mod tests;

use gltf::json::Root;
use serde_json::{Value, json};

use super::error::GltfError;
use super::error::formats::ModelError;
use super::model::folder::Folder;
use super::note::Extra;
use super::{Cause, Note, decode, parse_json};
use crate::build::{Model, Part};
use crate::platform::progress;
use data::Data;
use materials::UNREAD_TEXTURES;

const MAX_JSON_OBJECTS: usize = 1_000_000;
/// The extensions that the game reads, or can ignore because they only affect shading that it lacks.
const KNOWN_EXTENSIONS: [&str; 12] = [
    "EXT_mesh_gpu_instancing",
    meshopt::EXTENSIONS[0],
    meshopt::EXTENSIONS[1],
    "EXT_texture_webp",
    "KHR_draco_mesh_compression",
    "KHR_lights_punctual",
    "KHR_materials_emissive_strength",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_transmission",
    "KHR_materials_unlit",
    "KHR_mesh_quantization",
    "KHR_texture_transform",
];

/// The fields that are checked before the file is parsed as glTF 2.
#[derive(serde::Deserialize)]
#[serde(rename_all = "camelCase")]
struct Requirements {
    asset: Asset,
    #[serde(default)]
    extensions_required: Vec<String>,
}

#[derive(serde::Deserialize)]
struct Asset {
    version: Value,
}

pub fn read(bytes: &[u8], folder: &mut Folder) -> Result<Vec<Part>, Cause> {
    let container = bytes.starts_with(b"glTF").then(|| gltf::Glb::from_slice(bytes)).transpose();
    let container = container.map_err(|error| match error {
        gltf::Error::Binary(gltf::binary::Error::Version(version)) => GltfError::Version(version.to_string()),
        error => GltfError::Container(error.to_string()),
    })?;
    let root = parse(container.as_ref().map_or(bytes, |glb| &glb.json))?;
    let mut data = Data::load(&root, container.as_ref().and_then(|glb| glb.bin.as_deref()), folder)?;
    let instances = scene::instances(&data)?;
    // The file's own count is checked before any mesh is decoded, and the true one after that.
    count_triangles(&data, &instances)?;
    data.decode_draco(instances.iter().flat_map(|instance| &instance.mesh.primitives))?;
    progress::begin("Reading the model", count_triangles(&data, &instances)?);
    folder.notes.add_if(!root.animations.is_empty(), Note::Dropped(Extra::Animations));
    folder.notes.add_if(
        root.extensions_used.iter().any(|name| name == "KHR_lights_punctual"),
        Note::Dropped(Extra::Lights),
    );
    folder.notes.add_if(root.scenes.len() > 1, Note::Dropped(Extra::Scenes));
    let parts = meshes::parts(&data, &instances, folder)?;
    if parts.iter().all(|part| part.triangles.is_empty()) { Err(GltfError::Empty.into()) } else { Ok(parts) }
}

fn count_triangles(data: &Data, instances: &[scene::Instance]) -> Result<usize, Cause> {
    let mut total = 0_usize;
    for primitive in instances.iter().flat_map(|instance| &instance.mesh.primitives) {
        // An empty primitive counts as one triangle, since it still takes time to process.
        total = total.saturating_add(meshes::triangles(data, primitive)?.max(1));
        if total > Model::MAX_TRIANGLES {
            return Err(ModelError::TooManyTriangles.into());
        }
    }
    Ok(total)
}

fn parse(json: &[u8]) -> Result<Root, Cause> {
    let count = |mark: u8| json.iter().filter(|&&byte| byte == mark).count();
    if count(b'{') > MAX_JSON_OBJECTS || count(b',') > 10 * MAX_JSON_OBJECTS {
        return Err(GltfError::TooManyObjects(MAX_JSON_OBJECTS).into());
    }
    let text = decode(json)?;
    let text = text.trim_end_matches('\0');
    let Requirements { asset, mut extensions_required } = parse_json(text)?;
    let version = asset.version.to_string().replace('"', "");
    extensions_required
        .retain(|name| !KNOWN_EXTENSIONS.iter().chain(&UNREAD_TEXTURES).any(|known| known == name));
    if !version.starts_with('2') {
        Err(GltfError::Version(version).into())
    } else if !extensions_required.is_empty() {
        Err(GltfError::Extension(extensions_required.join(" and ")).into())
    } else {
        Ok(parse_json(text).or_else(|fault| mended(text).ok_or(fault))?)
    }
}

/// Repairs JSON that glTF allows and the crate rejects: a scene without nodes, or an animation without a target node.
fn mended(text: &str) -> Option<Root> {
    let mut json: Value = serde_json::from_str(text).ok()?;
    for scene in json.get_mut("scenes").and_then(Value::as_array_mut).into_iter().flatten() {
        scene.as_object_mut()?.entry("nodes").or_insert(json!([]));
    }
    for animation in json.get_mut("animations").and_then(Value::as_array_mut).into_iter().flatten() {
        *animation = json!({"channels": [], "samplers": []});
    }
    serde_json::from_str(&json.to_string()).ok()
}
