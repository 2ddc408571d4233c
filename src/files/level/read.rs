//! From a level's text to a [`Level`], or to a message that names the fault and its place.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, DeserializeOwned, DeserializeSeed, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::meshes::MeshRecord;
use super::records::{GroupRecord, LampRecord, ModelRecord, SolidRecord, check_group};
use super::{Header, Level, MAX_BLUEPRINT, VERSION};
use crate::build::{Block, Build, Edit, GroupId, Lamp, MAX_BLOCKS, MAX_LAMPS, MAX_NESTING};
use crate::files::{decode, parse_json};
use crate::progress;
use crate::stage::*;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a level: an object with a version and blocks")]
struct LevelRecord {
    #[serde(rename = "version", deserialize_with = "known_version")]
    _version: (),
    name: Option<String>,
    scenery: Option<Scenery>,
    sun: Option<Sun>,
    camera: Option<Viewpoint>,
    time: Option<f32>,
    look: Option<Look>,
    shading: Option<Shading>,
    filters: Option<BTreeSet<Filter>>,
    outline: Option<Outline>,
    contour_spacing: Option<f32>,
    relief: Option<Relief>,
    flashlight: Option<Flashlight>,
    lens: Option<Lens>,
    symmetry: Option<Symmetry>,
    groups: Option<Vec<GroupRecord>>,
    lamps: Option<Blocks<LampRecord, MAX_LAMPS>>,
    meshes: Option<Vec<MeshRecord>>,
    models: Option<Vec<ModelRecord>>,
    blueprint: Option<Blocks<SolidRecord, MAX_BLUEPRINT>>,
    blocks: Blocks<SolidRecord, MAX_BLOCKS>,
}

pub fn parse(bytes: &[u8]) -> Result<Level, String> {
    let text = decode(bytes)?;
    progress::begin("Reading blocks", text.bytes().filter(|&byte| byte == b'{').count());
    let record: LevelRecord = parse_json(&text).map_err(|fault| newer_version(&text).unwrap_or(fault))?;

    let usual = Stage::of(record.scenery.unwrap_or_default());
    let stage = Stage {
        scenery: usual.scenery,
        sun: record.sun.unwrap_or(usual.sun),
        look: record.look.unwrap_or(usual.look),
        shading: record.shading.unwrap_or(usual.shading),
        filters: record.filters.unwrap_or(usual.filters),
        outline: record.outline.unwrap_or(usual.outline),
        contour_spacing: record.contour_spacing.unwrap_or(usual.contour_spacing),
        relief: record.relief,
        flashlight: record.flashlight.unwrap_or(usual.flashlight),
        lens: record.lens.unwrap_or(usual.lens),
        symmetry: record.symmetry.unwrap_or(usual.symmetry),
    };
    let time = record.time.unwrap_or(0.0);
    let locate = |fault: String| with_line(&text, fault);
    stage.check().map_err(locate)?;
    within("time", time, -1e6..=1e6).map_err(locate)?;
    record.camera.as_ref().map_or(Ok(()), Viewpoint::check).map_err(locate)?;

    let lamps = match record.lamps {
        Some(lamps) => lamps.0,
        None if stage.is_island() => Lamp::island_pair().into(),
        None => Vec::new(),
    };
    let parents = check_nesting(record.groups.unwrap_or_default()).map_err(locate)?;
    let nesting = Edit::nesting(parents.into_iter().map(|(group, parent)| (group, Some(parent))));
    let meshes = each("meshes", record.meshes, MeshRecord::try_into).map_err(locate)?;
    let models = each("models", record.models, |model| model.into_block(&meshes)).map_err(locate)?;
    let mut build = Build::default();
    // A few at a time, since an edit and its inverse are each as large as what they add.
    let mut blocks = lamps.into_iter().chain(models).chain(record.blocks.0);
    let batches = std::iter::repeat_with(|| Edit::adding(blocks.by_ref().take(4096)));
    for edit in [nesting].into_iter().chain(batches.take_while(|batch| !batch.is_empty())) {
        build.apply(edit).map_err(|refusal| refusal.to_string())?;
    }
    let name = record.name.unwrap_or_default();
    let blueprint = record.blueprint.map(|solids| solids.0.into()).unwrap_or_default();
    Ok(Level::new(Header { name, stage, camera: record.camera, time, blueprint }, build))
}

/// Converts the records in a top-level list, and names the one that fails.
fn each<R, T>(
    field: &str,
    records: Option<Vec<R>>,
    convert: impl Fn(R) -> Result<T, String>,
) -> Result<Vec<T>, String> {
    let numbered = records.into_iter().flatten().enumerate();
    numbered
        .map(|(index, record)| convert(record).map_err(|fault| format!("{field}[{index}]: {fault}")))
        .collect()
}

/// Puts the line of the top-level field that `fault` starts with in front of it.
fn with_line(text: &str, fault: String) -> String {
    let field = fault.split(|letter: char| !letter.is_alphabetic() && letter != '_').next();
    match text.split_once(&format!("\"{}\"", field.unwrap_or_default())) {
        Some((before, _)) => format!("line {}, {fault}", before.split('\n').count()),
        None => fault,
    }
}

fn known_version<'de, D: Deserializer<'de>>(json: D) -> Result<(), D::Error> {
    check_version(f64::deserialize(json)?).map_err(de::Error::custom)
}

fn check_version(version: f64) -> Result<(), String> {
    if version > VERSION as f64 {
        Err(format!(
            "this level is version {version}, and this game reads up to version {VERSION}; update the game to open it"
        ))
    } else if version < VERSION as f64 {
        Err(format!("there is no level format version {version}; write {VERSION}"))
    } else {
        Ok(())
    }
}

/// A newer level may fail on any field before its version is reached.
fn newer_version(text: &str) -> Option<String> {
    #[derive(Deserialize)]
    struct Versioned {
        version: f64,
    }
    check_version(serde_json::from_str::<Versioned>(text).ok()?.version).err()
}

fn check_nesting(groups: Vec<GroupRecord>) -> Result<BTreeMap<GroupId, GroupId>, String> {
    let mut parents = BTreeMap::new();
    for (index, GroupRecord { id, parent }) in groups.iter().enumerate() {
        check_group(*id.max(parent)).map_err(|fault| format!("groups[{index}]: {fault}"))?;
        if parents.insert(*id, *parent).is_some() {
            return Err(format!("groups[{index}]: group {} is listed twice", id.0));
        }
    }
    for (index, GroupRecord { id, parent }) in groups.iter().enumerate() {
        let around = std::iter::successors(Some(parent), |group| parents.get(*group));
        let around: Vec<_> = around.take(MAX_NESTING).collect();
        if around.contains(&id) {
            return Err(format!("groups[{index}]: group {} is inside itself", id.0));
        } else if around.len() == MAX_NESTING {
            return Err(format!("groups[{index}]: groups can be nested at most {MAX_NESTING} deep"));
        }
    }
    Ok(parents)
}

/// A list of records, each checked as it is read so that a fault has its line.
struct Blocks<R, const LIMIT: usize>(Vec<Block>, PhantomData<R>);

impl<'de, R, const LIMIT: usize> Deserialize<'de> for Blocks<R, LIMIT>
where
    R: DeserializeOwned + TryInto<Block, Error = String>,
{
    fn deserialize<D: Deserializer<'de>>(json: D) -> Result<Self, D::Error> {
        json.deserialize_seq(Self(Vec::new(), PhantomData))
    }
}

impl<'de, R, const LIMIT: usize> Visitor<'de> for Blocks<R, LIMIT>
where
    R: DeserializeOwned + TryInto<Block, Error = String>,
{
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut list: A) -> Result<Self, A::Error> {
        while let Some(block) = list.next_element_seed(Checked::<R>(PhantomData))? {
            if self.0.len() == LIMIT {
                return Err(de::Error::custom(format!("a level can have at most {LIMIT} of these")));
            }
            self.0.push(block);
            progress::reach(self.0.len());
        }
        Ok(self)
    }
}

/// Checks a record before the reader leaves its closing brace, and so its line.
struct Checked<R>(PhantomData<R>);

impl<'de, R: DeserializeOwned + TryInto<Block, Error = String>> DeserializeSeed<'de> for Checked<R> {
    type Value = Block;

    fn deserialize<D: Deserializer<'de>>(self, json: D) -> Result<Block, D::Error> {
        json.deserialize_map(self)
    }
}

impl<'de, R: DeserializeOwned + TryInto<Block, Error = String>> Visitor<'de> for Checked<R> {
    type Value = Block;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object in braces")
    }

    fn visit_map<A: de::MapAccess<'de>>(self, fields: A) -> Result<Block, A::Error> {
        let record = R::deserialize(de::value::MapAccessDeserializer::new(fields))?;
        record.try_into().map_err(de::Error::custom)
    }
}
