//! The triangles of a glTF scene.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use bevy::math::{DMat3, DMat4, DVec2, DVec3, Vec2, Vec3};
use bevy::platform::collections::HashMap;
use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked::{self, Valid};

use super::data::{Data, get};
use super::list::List;
use super::materials::Surface;
use super::scene::Instance;
use crate::build::{ModelVertex, Part, Rgb};
use crate::files::error::GltfError;
use crate::files::model::conventions::Origin;
use crate::files::model::folder::Folder;
use crate::files::note::{Extra, Notes};
use crate::files::{Cause, Note};
use crate::platform::progress;

/// Morph targets beyond this many are left at rest, so that no file can take for ever.
const MOST_MORPHS: usize = 64;

pub fn triangles(data: &Data, primitive: &Primitive) -> Result<usize, GltfError> {
    if let Some(mesh) = data.draco_mesh(primitive) {
        return Ok(mesh.triangles());
    }
    let Some(&positions) = primitive.attributes.get(&Valid(Semantic::Positions)) else { return Ok(0) };
    let corners = get(data.root, "accessor", primitive.indices.unwrap_or(positions))?
        .count
        .0
        .try_into()
        .unwrap_or(usize::MAX);
    Ok(match primitive.mode {
        Valid(Mode::Triangles) => corners / 3,
        Valid(Mode::TriangleStrip | Mode::TriangleFan) => corners.saturating_sub(2),
        _ => 0,
    })
}

/// Builds the triangles of all instances, as one part for each material.
pub fn parts(data: &Data, instances: &[Instance], folder: &mut Folder) -> Result<Vec<Part>, Cause> {
    let (mut surfaces, mut parts) = (BTreeMap::new(), BTreeMap::<_, Part>::new());
    let (mut origin, mut done) = (Origin::default(), 0);
    for (instance, primitive) in instances
        .iter()
        .flat_map(|instance| instance.mesh.primitives.iter().map(move |primitive| (instance, primitive)))
    {
        let (material, count) =
            (primitive.material.map(|material| material.value()), triangles(data, primitive)?);
        folder.notes.add_if(count == 0, Note::Dropped(Extra::Lines));
        let surface = match (surfaces.entry(material), primitive.material) {
            (Entry::Occupied(known), _) => known.into_mut(),
            (Entry::Vacant(new), Some(index)) => {
                new.insert(Surface::of(get(data.root, "material", index)?, data, folder)?)
            }
            (Entry::Vacant(new), None) => new.insert(Surface::NONE),
        };
        let Some(vertices) = Vertices::of(data, primitive, instance, surface)? else { continue };
        folder.notes.add_if(surface.map.is_some() && vertices.uvs.is_none(), Note::NoUvs);
        let map = surface.map.as_ref().filter(|_| vertices.uvs.is_some());
        let part = parts.entry((material, map.is_some())).or_insert(Part {
            coat: surface.coat,
            texture: map.map(|map| map.texture.clone()),
            sampling: map.map(|map| map.sampling).unwrap_or_default(),
            ..Part::default()
        });
        let (indices, mut known) = (data.indices(primitive)?, HashMap::new());
        // Draco always gives whole triangles, also where the file had strips.
        let mode = if data.draco_mesh(primitive).is_some() { Valid(Mode::Triangles) } else { primitive.mode };
        let is_mirrored = instance.place.determinant() < 0.0;
        for triangle in 0..count {
            progress::step(done + triangle)?;
            let mut corners = corners_of(triangle, mode);
            if is_mirrored {
                corners.swap(1, 2);
            }
            for corner in &mut corners {
                *corner = indices
                    .as_ref()
                    .map_or(Ok(*corner), |list| list.row(*corner).map(|[index]| index as usize))?;
            }
            vertices.add_triangle(corners, part, &mut known, &mut origin, &mut folder.notes)?;
        }
        done += count;
    }
    Ok(parts.into_values().collect())
}

fn corners_of(triangle: usize, mode: Checked<Mode>) -> [usize; 3] {
    match mode {
        Valid(Mode::TriangleStrip) => [triangle, triangle + 1 + triangle % 2, triangle + 2 - triangle % 2],
        Valid(Mode::TriangleFan) => [triangle + 1, triangle + 2, 0],
        _ => [0, 1, 2].map(|corner| 3 * triangle + corner),
    }
}

/// The vertex attributes of one primitive in one instance.
struct Vertices<'a> {
    instance: &'a Instance<'a>,
    surface: &'a Surface,
    positions: List<'a>,
    normals: Option<List<'a>>,
    uvs: Option<List<'a>>,
    colors: Option<List<'a>>,
    /// Which bones move a vertex, and how much.
    skin: Option<(List<'a>, List<'a>)>,
    morphs: Vec<Morph<'a>>,
}

/// A morph target that is at least partly applied. Its lists are added to the mesh's own.
struct Morph<'a> {
    weight: f64,
    positions: Option<List<'a>>,
    normals: Option<List<'a>>,
}

impl<'a> Vertices<'a> {
    fn of(
        data: &'a Data,
        primitive: &Primitive,
        instance: &'a Instance,
        surface: &'a Surface,
    ) -> Result<Option<Self>, GltfError> {
        let list = |semantic| data.attribute(primitive, semantic);
        let offsets = |accessor: Option<_>| accessor.map(|accessor| data.list(accessor)).transpose();
        let targets = primitive.targets.iter().flatten().zip(instance.weights).take(16 * MOST_MORPHS);
        let morphs =
            targets.filter(|(_, weight)| **weight != 0.0).take(MOST_MORPHS).map(|(target, &weight)| {
                Ok(Morph {
                    weight: weight.into(),
                    positions: offsets(target.positions)?,
                    normals: offsets(target.normals)?,
                })
            });
        let Some(positions) = list(Semantic::Positions)? else { return Ok(None) };
        Ok(Some(Self {
            instance,
            surface,
            positions,
            normals: list(Semantic::Normals)?,
            uvs: surface.map.as_ref().map_or(Ok(None), |map| list(Semantic::TexCoords(map.set)))?,
            colors: list(Semantic::Colors(0))?,
            skin: list(Semantic::Joints(0))?.zip(list(Semantic::Weights(0))?),
            morphs: morphs.collect::<Result<_, GltfError>>()?,
        }))
    }

    /// Adds a triangle to `part`. `known` maps the vertices that were added before to their indices in `part`.
    fn add_triangle(
        &self,
        corners: [usize; 3],
        part: &mut Part,
        known: &mut HashMap<usize, u32>,
        origin: &mut Origin,
        notes: &mut Notes,
    ) -> Result<(), Cause> {
        let [a, b, c] = corners.map(|corner| {
            known
                .get(&corner)
                .map_or_else(|| self.vertex(corner, origin), |&index| Ok(part.vertices[index as usize]))
        });
        let vertices = [a?, b?, c?];
        if vertices.iter().any(|vertex| vertex.normal == Vec3::ZERO) {
            notes.add_if(self.normals.is_some(), Note::BadNormals);
            part.add_facet(vertices);
            return Ok(());
        }
        let indices = [0, 1, 2].map(|corner| {
            *known.entry(corners[corner]).or_insert_with(|| {
                part.vertices.push(vertices[corner]);
                part.vertices.len() as u32 - 1
            })
        });
        part.triangles.push(indices);
        Ok(())
    }

    fn vertex(&self, row: usize, origin: &mut Origin) -> Result<ModelVertex, Cause> {
        let place = self.place(row)?;
        let vector =
            |list: &Option<List>| list.as_ref().map(|list| list.row(row).map(DVec3::from)).transpose();
        let (mut position, mut normal) = (DVec3::from(self.positions.row(row)?), vector(&self.normals)?);
        for morph in &self.morphs {
            position += vector(&morph.positions)?.unwrap_or_default() * morph.weight;
            let turn = vector(&morph.normals)?.unwrap_or_default() * morph.weight;
            normal = normal.map(|normal| normal + turn);
        }
        let normal = normal.map(|normal| DMat3::from_mat4(place).inverse().transpose() * normal);
        let mut uv = Vec2::ZERO;
        if let Some((list, map)) = self.uvs.as_ref().zip(self.surface.map.as_ref()) {
            uv = map.motion.transform_point2(DVec2::from(list.row(row)?).as_vec2());
        }
        Ok(ModelVertex {
            position: origin.place((place * position.extend(1.0)).truncate())?,
            normal: normal.unwrap_or_default().normalize_or_zero().as_vec3(),
            uv: if uv.is_finite() { uv } else { Vec2::ZERO },
            color: Rgb::from_linear(self.surface.color(vector(&self.colors)?.map(|color| color.as_vec3()))),
        })
    }

    fn place(&self, row: usize) -> Result<DMat4, GltfError> {
        let Some(((joints, weights), bones)) = self.skin.as_ref().zip(self.instance.bones.as_ref()) else {
            return Ok(self.instance.place);
        };
        let (joints, weights) = (joints.row::<4>(row)?, weights.row::<4>(row)?);
        let moved = joints
            .iter()
            .zip(weights)
            .filter_map(|(&joint, weight)| Some(*bones.get(joint as usize)? * weight));
        let total: f64 = weights.iter().sum();
        Ok(if total > 1e-6 { moved.sum::<DMat4>() * total.recip() } else { self.instance.place })
    }
}
