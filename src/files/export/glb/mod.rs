//! Binary glTF 2.0: a named node for each group, structure and lamp.

mod buffers;
mod document;
mod materials;

use std::collections::BTreeMap;
use std::f32::consts::FRAC_PI_2;
use std::io::{self, Write};

use bevy::math::Quat;
use gltf::json::extensions::scene::khr_lights_punctual as lights;
use gltf::json::scene::UnitQuaternion;
use gltf::json::validation::Checked::Valid;
use gltf::json::{self, Index, Node};

use super::pieces::{self, Colors, Maker};
use crate::build::{Block, GroupId, Snapshot};
use crate::common::names::title;
use crate::files::Cause;
use crate::platform::progress;
use document::Document;

/// The intensity of a lamp of strength 1, in candela. The default lamp is then as bright as a 100 W bulb.
const CANDELA: f32 = 25.0;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Owner {
    Build,
    Group(GroupId),
    /// The number is the structure's index in the build.
    Structure(usize),
}

pub fn document(name: &str, build: &Snapshot, scale: f32) -> Result<Document, Cause> {
    let owner = |structure: Option<usize>, block: &Block| {
        structure.map(Owner::Structure).or(block.group.map(Owner::Group)).unwrap_or(Owner::Build)
    };
    let fixtures: Vec<_> = build
        .blocks_with_structures()
        .map(|(structure, block)| (owner(structure, block), block.fixture()))
        .filter(|(_, parts)| !parts.is_empty())
        .collect();
    let mut sets = BTreeMap::<_, Vec<_>>::new();
    build
        .blocks_with_structures()
        .for_each(|(structure, block)| sets.entry(owner(structure, block)).or_default().push(block));
    fixtures.iter().for_each(|(owner, parts)| sets.entry(*owner).or_default().extend(parts));
    let all: Vec<_> = sets.values().flatten().copied().collect();
    let mut maker = Maker { detail: pieces::detail_for(&all), scale, done: 0 };
    pieces::check_size(sets.values().map(Vec::as_slice), maker.detail)?;
    progress::begin("Making triangles", all.len());

    let mut document = Document::default();
    let nodes = document.add_tree(name, build, sets.keys().copied());
    for (owner, blocks) in &sets {
        let colors =
            if matches!(owner, Owner::Structure(_)) { Colors::OnVertices } else { Colors::AsMaterials };
        let primitives: Vec<_> =
            maker.pieces(blocks, colors)?.iter().map(|piece| document.primitive(piece)).collect();
        let (node, root) = (nodes[owner], &mut document.root);
        if !primitives.is_empty() {
            let name = root.nodes[node.value()].name.clone();
            let mesh =
                root.push(json::Mesh { name, primitives, weights: None, extensions: None, extras: None });
            root.nodes[node.value()].mesh = Some(mesh);
        }
        blocks.iter().for_each(|block| document.add_light(block, node, scale));
    }
    Ok(document)
}

impl Document {
    fn add_node(&mut self, node: Node, parent: Option<Index<Node>>) -> Index<Node> {
        let index = self.root.push(node);
        if let Some(parent) = parent {
            self.root.nodes[parent.value()].children.get_or_insert_default().push(index);
        }
        index
    }

    fn add_tree(
        &mut self,
        name: &str,
        build: &Snapshot,
        owners: impl Iterator<Item = Owner>,
    ) -> BTreeMap<Owner, Index<Node>> {
        let named = |name: String| Node { name: Some(name), ..Node::default() };
        let top = self.add_node(named(name.into()), None);
        let scene =
            self.root.push(json::Scene { nodes: vec![top], name: None, extensions: None, extras: None });
        (self.root.scene, self.root.asset.generator) = (Some(scene), Some("Sunset Blocks".into()));
        let structures: Vec<_> = build.structures().map(|(_, structure)| structure).collect();
        let parent_of = |owner: &Owner| match *owner {
            Owner::Build => None,
            Owner::Group(group) => {
                Some(build.parents.get(&group).copied().map_or(Owner::Build, Owner::Group))
            }
            Owner::Structure(place) => Some(structures[place].group.map_or(Owner::Build, Owner::Group)),
        };
        let (mut nodes, mut counts) = (BTreeMap::from([(Owner::Build, top)]), BTreeMap::new());
        for owner in owners {
            let missing: Vec<_> = std::iter::successors(Some(owner), parent_of)
                .take_while(|owner| !nodes.contains_key(owner))
                .collect();
            for owner in missing.into_iter().rev() {
                let kind = if let Owner::Structure(place) = owner {
                    title(structures[place].kind())
                } else {
                    "Group".into()
                };
                let number = counts.entry(kind.clone()).and_modify(|count| *count += 1).or_insert(1);
                let node = self.add_node(
                    named(format!("{kind} {number}")),
                    parent_of(&owner).map(|parent| nodes[&parent]),
                );
                nodes.insert(owner, node);
            }
        }
        nodes
    }

    fn add_light(&mut self, block: &Block, parent: Index<Node>, scale: f32) {
        let Some(lamp) = block.as_lamp() else { return };
        // glTF requires the inner cone to be strictly narrower than the outer one.
        let spot = lamp.cones.map(|cones| {
            let outer = cones.outer.max(cones.inner).clamp(0.1, 89.9).to_radians();
            lights::Spot {
                inner_cone_angle: cones.inner.min(cones.outer).to_radians().min(outer * 0.999),
                outer_cone_angle: outer,
            }
        });
        self.uses("KHR_lights_punctual");
        let all = &mut self
            .root
            .extensions
            .get_or_insert_default()
            .khr_lights_punctual
            .get_or_insert_default()
            .lights;
        let (light, name) = (Index::new(all.len() as u32), Some(format!("Lamp {}", all.len() + 1)));
        all.push(lights::Light {
            name: name.clone(),
            color: lamp.color.linear().into(),
            intensity: lamp.strength * CANDELA * scale * scale,
            range: Some(lamp.range * scale).filter(|range| *range > 0.0),
            type_: Valid(if spot.is_some() { lights::Type::Spot } else { lights::Type::Point }),
            spot,
            extensions: None,
            extras: None,
        });
        let node = Node {
            name,
            translation: Some(((block.position + block.rotation * lamp.style.flame()) * scale).into()),
            // glTF lights shine along −Z, and the game's lamps along −Y.
            rotation: Some(UnitQuaternion(
                (block.rotation * Quat::from_rotation_x(-FRAC_PI_2)).normalize().into(),
            )),
            extensions: Some(json::extensions::scene::Node {
                khr_lights_punctual: Some(lights::KhrLightsPunctual { light }),
                ..Default::default()
            }),
            ..Node::default()
        };
        self.add_node(node, Some(parent));
    }

    fn uses(&mut self, extension: &str) {
        if !self.root.extensions_used.iter().any(|known| known == extension) {
            self.root.extensions_used.push(extension.into());
        }
    }

    pub fn write(mut self, out: &mut dyn Write) -> io::Result<()> {
        progress::begin("Writing triangles", 0);
        // The format allows no empty buffer.
        let binary = Some(self.binary).filter(|binary| !binary.is_empty());
        if let Some(binary) = &binary {
            self.root.push(json::Buffer {
                byte_length: binary.len().into(),
                name: None,
                uri: None,
                extensions: None,
                extras: None,
            });
        }
        let json = self.root.to_vec()?;
        if u32::try_from(json.len() + binary.as_ref().map_or(0, Vec::len) + 64).is_err() {
            return Err(io::Error::other("a .glb file can hold at most 4 GB"));
        }
        // The writer works the length out.
        let header = gltf::binary::Header { magic: *b"glTF", version: 2, length: 0 };
        let file = gltf::Glb { header, json: json.into(), bin: binary.map(Into::into) };
        file.to_writer(out)
            .map_err(|error| if let gltf::Error::Io(error) = error { error } else { io::Error::other(error) })
    }
}
