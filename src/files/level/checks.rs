//! Puts what comes from another player through the checks of a level file, so that a shared build can always be
//! saved and opened again.

use std::sync::Arc;

use super::error::RecordError;
use super::joints::JointRecord;
use super::meshes::MeshRecord;
use super::records::{LampRecord, Record, check_group};
use super::structures::StructureRecord;
use crate::build::{GroupId, Model, SavedId, Thing};

pub fn check_thing(thing: &Thing) -> Result<(), RecordError> {
    check_groups(thing.group().into_iter())?;
    match thing {
        Thing::Block(block) => {
            block.check()?;
            LampRecord::of((None, block)).map_or(Ok(()), |lamp| lamp.check().map(drop))
        }
        Thing::Structure(structure) => {
            // A file cannot hold some faults, such as a long text on a bench, so the value itself is checked too.
            structure.check().map_err(|fault| RecordError::Structure(structure.kind(), fault))?;
            StructureRecord::of((None, structure)).check().map(drop)
        }
        Thing::Joint(joint) => {
            let numbered = joint.renamed(|id| Some(SavedId(id.index() as u32)));
            numbered.map_or(Ok(()), |joint| JointRecord::from(&joint).check().map(drop))
        }
    }
}

pub fn check_groups(mut groups: impl Iterator<Item = GroupId>) -> Result<(), RecordError> {
    groups.try_for_each(check_group)
}

/// Returns a model as a level file has it.
pub fn write_model(model: &Model) -> String {
    serde_json::to_string(&MeshRecord::from(model)).unwrap_or_default()
}

pub fn parse_model(text: &str) -> Result<Arc<Model>, RecordError> {
    serde_json::from_str::<MeshRecord>(text).map_err(|_| RecordError::Damaged("mesh"))?.try_into()
}
