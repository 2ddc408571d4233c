//! Merges the shells of neighbouring chunks into one mesh with one texture, so that a far town takes few draws.

use std::collections::BTreeMap;

use bevy::asset::RenderAssetUsages;
use bevy::camera::primitives::Aabb;
use bevy::camera::visibility::NoAutoAabb;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat};

use super::Shell;
use super::sheet::{LEVELS, MOST_ROWS, WIDTH};
use crate::build::{Bounds, ChunkKey};
use crate::render::blocks::Class;
use crate::render::{Kind, Layer, MeshBuilder, Surfaces};

/// The side of a district, in chunks.
const SIDE: i32 = 4;

#[derive(Resource, Default)]
pub struct Districts(HashMap<IVec2, District>);

#[derive(Default)]
struct District {
    shells: BTreeMap<[i32; 3], Shell>,
    /// One entity, or more if the sheets do not fit in one texture.
    entities: Vec<Entity>,
    is_stale: bool,
}

impl Districts {
    /// Replaces or removes a chunk's shell.
    pub fn set(&mut self, chunk: ChunkKey, shell: Option<Shell>) {
        let (key, place) = (chunk.0.xz().div_euclid(IVec2::splat(SIDE)), chunk.0.to_array());
        if let Some(shell) = shell {
            let district = self.0.entry(key).or_default();
            district.shells.insert(place, shell);
            district.is_stale = true;
        } else if let Some(district) = self.0.get_mut(&key) {
            district.is_stale |= district.shells.remove(&place).is_some();
        }
    }
}

pub fn merge(
    mut commands: Commands,
    mut districts: ResMut<Districts>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut images: ResMut<Assets<Image>>,
    mut surfaces: Surfaces,
) {
    for district in districts.0.values_mut().filter(|district| district.is_stale) {
        district.is_stale = false;
        let mut spare = std::mem::take(&mut district.entities);
        for stack in stacks(district.shells.values()) {
            let Some(bounds) = Bounds::enclosing(stack.iter().filter_map(|shell| shell.bounds())) else {
                continue;
            };
            let surface = surfaces.add_with(Kind::Shells, |surface| {
                (surface.class, surface.is_at_origin) = (Class::Patterned, true);
                surface.picture = Some(images.add(texture(&stack)));
            });
            let entity = spare.pop().unwrap_or_else(|| commands.spawn((Layer::mirrored(), NoAutoAabb)).id());
            commands.entity(entity).insert((
                Mesh3d(meshes.add(mesh(&stack))),
                MeshMaterial3d(surface),
                Aabb::from_min_max(bounds.min, bounds.max),
            ));
            district.entities.push(entity);
        }
        spare.into_iter().for_each(|entity| commands.entity(entity).despawn());
    }
    districts.0.retain(|_, district| !district.shells.is_empty());
}

fn rows(stack: &[&Shell]) -> u32 {
    stack.iter().map(|shell| shell.sheet.rows()).sum()
}

/// Splits the shells into runs whose sheets fit in one texture.
fn stacks<'a>(shells: impl Iterator<Item = &'a Shell>) -> Vec<Vec<&'a Shell>> {
    let mut stacks = Vec::<Vec<_>>::new();
    for shell in shells {
        match stacks.last_mut().filter(|stack| rows(stack) + shell.sheet.rows() <= MOST_ROWS) {
            Some(stack) => stack.push(shell),
            None => stacks.push(vec![shell]),
        }
    }
    stacks
}

fn mesh(stack: &[&Shell]) -> Mesh {
    let (mut mesh, mut top, size) = (MeshBuilder::default(), 0, UVec2::new(WIDTH, rows(stack)).as_vec2());
    for shell in stack {
        mesh.triangles(mesh.next_index(), &shell.triangles);
        for vertex in &shell.vertices {
            mesh.vertex(
                vertex.position,
                vertex.normal,
                (vertex.texel + Vec2::Y * top as f32) / size,
                vertex.paint,
            );
        }
        top += shell.sheet.rows();
    }
    mesh.build()
}

fn texture(stack: &[&Shell]) -> Image {
    let size = Extent3d { width: WIDTH, height: rows(stack), depth_or_array_layers: 1 };
    let mut image = Image::new_uninit(
        size,
        TextureDimension::D2,
        TextureFormat::Rgba8Unorm,
        RenderAssetUsages::RENDER_WORLD,
    );
    let parts =
        (0..LEVELS).flat_map(|level| stack.iter().map(move |shell| &shell.sheet.levels[level].as_raw()[..]));
    image.data = Some(Vec::from_iter(parts).concat());
    image.texture_descriptor.mip_level_count = LEVELS as u32;
    image
}
