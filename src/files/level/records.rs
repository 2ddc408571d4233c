//! The records of a level file, and their checks.

use std::sync::Arc;

use bevy::math::{Quat, Vec3, Vec4};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::error::RecordError;
use crate::build::{
    Block, Cones, GroupId, Kind, Lamp, LampStyle, Material, Model, Paint, Rgb, SavedId, Shape,
};
use crate::common::limits::within;
use crate::files::limits::HIGHEST_GROUP;

/// Something from a file, with the id that it has there.
pub type Numbered<T> = (Option<SavedId>, T);

/// A line of a list, which is checked as it is read.
pub trait Record: DeserializeOwned {
    type Checked;

    fn check(self) -> Result<Numbered<Self::Checked>, RecordError>;
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a block with a shape, a material and a position")]
pub struct SolidRecord {
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<SavedId>,
    shape: Shape,
    material: Material,
    position: [f32; 3],
    #[serde(skip_serializing_if = "Option::is_none")]
    rotation: Option<[f32; 4]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    scale: Option<[f32; 3]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    color: Option<Rgb>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    window: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    group: Option<GroupId>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a lamp with a position, color, strength and range")]
pub struct LampRecord {
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<SavedId>,
    position: [f32; 3],
    #[serde(skip_serializing_if = "Option::is_none")]
    rotation: Option<[f32; 4]>,
    color: Rgb,
    strength: f32,
    range: f32,
    #[serde(skip_serializing_if = "Option::is_none")]
    cones: Option<Cones>,
    #[serde(default, skip_serializing_if = "LampStyle::is_plain")]
    style: LampStyle,
    #[serde(skip_serializing_if = "Option::is_none")]
    group: Option<GroupId>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a model with a mesh, a material, a position and a scale")]
pub struct ModelRecord {
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<SavedId>,
    /// The index of its mesh in the level's list of meshes.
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

impl SolidRecord {
    pub fn of((id, block): Numbered<&Block>) -> Option<Self> {
        let Kind::Solid(shape, Paint { material, color, is_window: window }) = block.kind else {
            return None;
        };
        let (position, rotation) = (block.position.into(), written_rotation(block));
        let scale = (block.scale != Vec3::ONE).then(|| block.scale.into());
        Some(Self { id, shape, material, position, rotation, scale, color, window, group: block.group })
    }
}

impl Record for SolidRecord {
    type Checked = Block;

    fn check(self) -> Result<Numbered<Block>, RecordError> {
        let Self { material, color, .. } = self;
        let block =
            Block::new(self.shape, Paint { material, color, is_window: self.window }, self.position.into());
        let block = Block { scale: self.scale.map_or(Vec3::ONE, Vec3::from), ..block };
        Ok((self.id, finish(block, self.rotation, self.group)?))
    }
}

impl LampRecord {
    pub fn of((id, block): Numbered<&Block>) -> Option<Self> {
        let &Lamp { color, strength, range, cones, style } = block.as_lamp()?;
        let (position, rotation) = (block.position.into(), written_rotation(block));
        Some(Self { id, position, rotation, color, strength, range, cones, style, group: block.group })
    }
}

impl Record for LampRecord {
    type Checked = Block;

    fn check(self) -> Result<Numbered<Block>, RecordError> {
        let Self { color, strength, range, cones, style, .. } = self;
        within("strength", strength, 0.0..=100_000.0)?;
        within("range", range, 0.1..=1000.0)?;
        if let Some(cones) = cones {
            within("cones.outer", cones.outer, 1.0..=Cones::WIDEST)?;
            within("cones.inner", cones.inner, 0.0..=cones.outer)?;
        }
        let block = Block::lamp(Lamp { color, strength, range, cones, style }, self.position.into());
        Ok((self.id, finish(block, self.rotation, self.group)?))
    }
}

impl ModelRecord {
    pub fn of((id, block): Numbered<&Block>, mesh: usize) -> Self {
        Self {
            id,
            mesh,
            material: block.material(),
            position: block.position.into(),
            rotation: written_rotation(block),
            scale: block.scale.into(),
            color: block.color(),
            group: block.group,
        }
    }

    pub fn check(self, meshes: &[Arc<Model>]) -> Result<Numbered<Block>, RecordError> {
        let Self { mesh, material, color, .. } = self;
        let model = meshes.get(mesh).ok_or(RecordError::MissingMesh(mesh))?;
        let kind = Kind::Model(Paint::of(material, color), model.clone());
        let (position, scale) = (self.position.into(), self.scale.into());
        let block = Block { kind, position, scale, rotation: Quat::IDENTITY, group: None };
        Ok((self.id, finish(block, self.rotation, self.group)?))
    }
}

fn written_rotation(block: &Block) -> Option<[f32; 4]> {
    (block.rotation != Quat::IDENTITY).then(|| block.rotation.into())
}

fn finish(block: Block, rotation: Option<[f32; 4]>, group: Option<GroupId>) -> Result<Block, RecordError> {
    let mut rotation = rotation.map_or(Quat::IDENTITY, Quat::from_array);
    // Normalising a unit quaternion again would change its last digits at every load.
    if !rotation.is_normalized() {
        rotation = Quat::from_vec4(Vec4::from(rotation).normalize_or_zero());
    }
    group.map_or(Ok(()), check_group)?;
    let block = Block { rotation, group, ..block };
    block.check()?;
    Ok(block)
}

pub fn check_group(group: GroupId) -> Result<(), RecordError> {
    if group.0 > HIGHEST_GROUP {
        return Err(RecordError::GroupTooHigh);
    }
    Ok(())
}
