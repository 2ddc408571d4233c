//! The lines of a level as they stand in the file, and their checks.

use std::sync::Arc;

use bevy::math::{Quat, Vec3, Vec4};
use serde::{Deserialize, Serialize};

use crate::build::{Block, Cones, GroupId, Lamp, Material, Model, Rgb, Shape};
use crate::stage::within;

/// Leaves room above for the groups that the player makes.
const HIGHEST_GROUP: u32 = 2_000_000_000;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a block with a shape, a material and a position")]
pub struct SolidRecord {
    shape: Shape,
    material: Material,
    position: [f32; 3],
    #[serde(skip_serializing_if = "Option::is_none")]
    rotation: Option<[f32; 4]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    scale: Option<[f32; 3]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    color: Option<Rgb>,
    #[serde(skip_serializing_if = "Option::is_none")]
    group: Option<GroupId>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a lamp with a position, color, strength and range")]
pub struct LampRecord {
    position: [f32; 3],
    #[serde(skip_serializing_if = "Option::is_none")]
    rotation: Option<[f32; 4]>,
    color: Rgb,
    strength: f32,
    range: f32,
    #[serde(skip_serializing_if = "Option::is_none")]
    cones: Option<Cones>,
    #[serde(skip_serializing_if = "Option::is_none")]
    group: Option<GroupId>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a model with a mesh, a material, a position and a scale")]
pub struct ModelRecord {
    /// Its place in the level's list of meshes.
    mesh: usize,
    material: Material,
    position: [f32; 3],
    #[serde(skip_serializing_if = "Option::is_none")]
    rotation: Option<[f32; 4]>,
    scale: [f32; 3],
    #[serde(skip_serializing_if = "Option::is_none")]
    color: Option<Rgb>,
    #[serde(skip_serializing_if = "Option::is_none")]
    group: Option<GroupId>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a group with an id and a parent")]
pub struct GroupRecord {
    pub id: GroupId,
    pub parent: GroupId,
}

impl From<&Block> for SolidRecord {
    fn from(block: &Block) -> Self {
        Self {
            shape: block.shape,
            material: block.material,
            position: block.position.into(),
            rotation: written_rotation(block),
            scale: (block.scale != Vec3::ONE).then(|| block.scale.into()),
            color: block.color,
            group: block.group,
        }
    }
}

impl TryFrom<SolidRecord> for Block {
    type Error = String;

    fn try_from(record: SolidRecord) -> Result<Self, String> {
        let block = Self {
            scale: record.scale.map_or(Vec3::ONE, Vec3::from),
            color: record.color,
            ..Self::new(record.shape, record.material, record.position.into())
        };
        finish(block, record.rotation, record.group)
    }
}

impl LampRecord {
    pub fn of(block: &Block) -> Option<Self> {
        let &Lamp { color, strength, range, cones } = block.as_lamp()?;
        let (position, rotation) = (block.position.into(), written_rotation(block));
        Some(Self { position, rotation, color, strength, range, cones, group: block.group })
    }
}

impl TryFrom<LampRecord> for Block {
    type Error = String;

    fn try_from(record: LampRecord) -> Result<Self, String> {
        let LampRecord { color, strength, range, cones, .. } = record;
        within("strength", strength, 0.0..=100_000.0)?;
        within("range", range, 0.1..=1000.0)?;
        if let Some(cones) = cones {
            within("cones.outer", cones.outer, 1.0..=Cones::WIDEST)?;
            within("cones.inner", cones.inner, 0.0..=cones.outer)?;
        }
        let block = Self::lamp(Lamp { color, strength, range, cones }, record.position.into());
        finish(block, record.rotation, record.group)
    }
}

impl ModelRecord {
    pub fn of(block: &Block, mesh: usize) -> Self {
        let &Block { material, position, scale, color, group, .. } = block;
        Self {
            mesh,
            material,
            position: position.into(),
            rotation: written_rotation(block),
            scale: scale.into(),
            color,
            group,
        }
    }

    pub fn into_block(self, meshes: &[Arc<Model>]) -> Result<Block, String> {
        let Self { mesh, material, color, .. } = self;
        let model = meshes.get(mesh).ok_or_else(|| format!("the level has no mesh {mesh}"))?;
        let block = Block {
            material,
            color,
            scale: self.scale.into(),
            ..Block::model(model.clone(), self.position.into())
        };
        finish(block, self.rotation, self.group)
    }
}

fn written_rotation(block: &Block) -> Option<[f32; 4]> {
    (block.rotation != Quat::IDENTITY).then(|| block.rotation.into())
}

fn finish(block: Block, rotation: Option<[f32; 4]>, group: Option<GroupId>) -> Result<Block, String> {
    let mut rotation = rotation.map_or(Quat::IDENTITY, Quat::from_array);
    // Normalising one that is already a unit would change its last digits at every load.
    if !rotation.is_normalized() {
        rotation = Quat::from_vec4(Vec4::from(rotation).normalize_or_zero());
    }
    group.map_or(Ok(()), check_group)?;
    let block = Block { rotation, group, ..block };
    block.check().map(|()| block)
}

pub fn check_group(group: GroupId) -> Result<(), String> {
    if group.0 > HIGHEST_GROUP {
        return Err(format!("a group's number must be at most {HIGHEST_GROUP}"));
    }
    Ok(())
}
