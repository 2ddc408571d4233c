//! Where each mesh of a glTF scene stands.

use std::rc::Rc;

use bevy::math::{DMat3, DMat4, DQuat, DVec3, Mat4, Quat, Vec3};
use gltf::json::{Index, Mesh, Node, Skin};

use super::data::{Data, get};
use crate::files::error::GltfError;

const MAX_DEPTH: usize = 256;
const MAX_INSTANCES: usize = 1_000_000;

pub struct Instance<'a> {
    pub mesh: &'a Mesh,
    pub place: DMat4,
    /// The skinning matrix of each bone. A skinned mesh uses these instead of `place`.
    pub bones: Option<Rc<[DMat4]>>,
    /// How far the mesh has moved toward each of its morph targets.
    pub weights: &'a [f32],
}

pub fn instances<'a>(data: &Data<'a>) -> Result<Vec<Instance<'a>>, GltfError> {
    let root = data.root;
    let mut waiting: Vec<_> =
        top_nodes(data)?.into_iter().rev().map(|node| (node, DMat4::IDENTITY, 0)).collect();
    let (mut places, mut found, mut reached) = (vec![DMat4::IDENTITY; root.nodes.len()], Vec::new(), 0_usize);
    let mut count = |more: usize| {
        reached = reached.saturating_add(more);
        if reached > MAX_INSTANCES { Err(GltfError::TooManyObjects(MAX_INSTANCES)) } else { Ok(()) }
    };
    while let Some((index, outer, depth)) = waiting.pop() {
        let node = get(root, "node", index)?;
        let (place, children) = (outer * own_place(node), node.children.as_deref().unwrap_or_default());
        if depth > MAX_DEPTH {
            return Err(GltfError::TooDeep(index.value(), MAX_DEPTH));
        }
        count(children.len())?;
        places[index.value()] = place;
        waiting.extend(children.iter().rev().map(|&child| (child, place, depth + 1)));
        if let Some(mesh) = node.mesh {
            let mesh = get(root, "mesh", mesh)?;
            found.extend(
                copies(data, node, &mut count)?.into_iter().map(|copy| (mesh, place * copy, Some(node))),
            );
        }
    }
    if root.nodes.is_empty() {
        found.extend(root.meshes.iter().map(|mesh| (mesh, DMat4::IDENTITY, None)));
    }
    let skins =
        root.skins.iter().map(|skin| count(skin.joints.len()).and_then(|()| bones(data, skin, &places)));
    let skins = skins.collect::<Result<Vec<_>, _>>()?;
    let instance = |(mesh, place, node): (&'a Mesh, _, Option<&'a Node>)| Instance {
        mesh,
        place,
        bones: node.and_then(|node| skins.get(node.skin?.value()).cloned()),
        weights: node
            .and_then(|node| node.weights.as_deref())
            .or(mesh.weights.as_deref())
            .unwrap_or_default(),
    };
    // A scale of zero is how a node is hidden.
    let is_shown =
        |Instance { place, bones, .. }: &Instance| bones.is_some() || DMat3::from_mat4(*place) != DMat3::ZERO;
    Ok(found.into_iter().map(instance).filter(is_shown).collect())
}

/// Returns the root nodes of the default scene or, if there is no scene, the nodes that have no parent.
fn top_nodes(data: &Data) -> Result<Vec<Index<Node>>, GltfError> {
    let root = data.root;
    if !root.scenes.is_empty() {
        return Ok(get(root, "scene", root.scene.unwrap_or(Index::new(0)))?.nodes.clone());
    }
    let children: std::collections::HashSet<_> =
        root.nodes.iter().flat_map(|node| node.children.iter().flatten()).map(Index::value).collect();
    Ok((0..root.nodes.len())
        .filter(|node| !children.contains(node))
        .map(|node| Index::new(node as u32))
        .collect())
}

fn own_place(node: &Node) -> DMat4 {
    node.matrix.map(|matrix| Mat4::from_cols_array(&matrix).as_dmat4()).unwrap_or_else(|| {
        let turn = node.rotation.map_or(Quat::IDENTITY, |turn| Quat::from_array(turn.0));
        let [scale, offset] = [node.scale.unwrap_or([1.0; 3]), node.translation.unwrap_or_default()]
            .map(|vector| Vec3::from(vector).as_dvec3());
        placed(scale, turn.as_dquat(), offset)
    })
}

fn placed(scale: DVec3, turn: DQuat, offset: DVec3) -> DMat4 {
    let turn = if turn.length_squared() > 1e-12 { turn.normalize() } else { DQuat::IDENTITY };
    DMat4::from_scale_rotation_translation(scale, turn, offset)
}

/// Returns the transform of each copy of a node's mesh. There is one, unless `EXT_mesh_gpu_instancing` lists more.
fn copies(
    data: &Data,
    node: &Node,
    count: &mut impl FnMut(usize) -> Result<(), GltfError>,
) -> Result<Vec<DMat4>, GltfError> {
    let extension =
        node.extensions.as_ref().and_then(|extensions| extensions.others.get("EXT_mesh_gpu_instancing"));
    let [scales, turns, offsets] = ["SCALE", "ROTATION", "TRANSLATION"].map(|name| {
        let accessor = extension.and_then(|extension| extension["attributes"][name].as_u64());
        accessor.map(|accessor| data.list(Index::new(accessor as u32))).transpose()
    });
    let [scales, turns, offsets] = [scales?, turns?, offsets?];
    let copies = [&scales, &turns, &offsets].into_iter().flatten().map(|list| list.count).min().unwrap_or(1);
    count(copies - copies.min(1))?;
    let copy = |row| {
        Ok(placed(
            scales.as_ref().map_or(Ok([1.0; 3]), |list| list.row(row))?.into(),
            DQuat::from_array(turns.as_ref().map_or(Ok([0.0; 4]), |list| list.row(row))?),
            offsets.as_ref().map_or(Ok([0.0; 3]), |list| list.row(row))?.into(),
        ))
    };
    (0..copies).map(copy).collect()
}

fn bones(data: &Data, skin: &Skin, places: &[DMat4]) -> Result<Rc<[DMat4]>, GltfError> {
    let unbinding = skin.inverse_bind_matrices.map(|accessor| data.list(accessor)).transpose()?;
    let bone = |(row, node): (usize, &Index<Node>)| {
        let place = *places.get(node.value()).ok_or(GltfError::Missing("node", node.value()))?;
        unbinding.as_ref().map_or(Ok(place), |list| Ok(place * DMat4::from_cols_array(&list.row(row)?)))
    };
    skin.joints.iter().enumerate().map(bone).collect()
}
