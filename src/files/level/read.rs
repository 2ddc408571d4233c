//! Parses a level's text into a [`Level`], or into an error that names the fault and its place.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Deserializer, de};

use super::error::{LevelError, RecordError};
use super::joints::JointRecord;
use super::land::TileRecord;
use super::list::List;
use super::meshes::MeshRecord;
use super::records::{GroupRecord, LampRecord, ModelRecord, SolidRecord, check_group};
use super::structures::StructureRecord;
use super::{Header, Level};
use crate::build::land::{Land, Recipe};
use crate::build::structure::Form;
use crate::build::structure::{MAX_LAID, MAX_STRUCTURES, Structure};
use crate::build::{
    Build, Edit, GroupId, Lamp, MAX_BLOCKS, MAX_JOINTS, MAX_LAMPS, MAX_NESTING, Plan, Refusal, SavedId, Thing,
};
use crate::common::limits::within;
use crate::files::limits::{MAX_BLUEPRINT, VERSION};
use crate::files::{decode, parse_json};
use crate::platform::progress;
use crate::scene::*;

/// With more shaped tiles than this, it is quicker to generate the whole island on all cores than tile by tile.
const MANY_TILES: usize = 30;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a level: an object with a version and blocks")]
struct LevelRecord {
    #[serde(deserialize_with = "known_version")]
    version: u64,
    name: Option<String>,
    scenery: Option<Scenery>,
    land: Option<Recipe>,
    land_tiles: Option<Vec<TileRecord>>,
    season: Option<Season>,
    sun: Option<Sun>,
    day: Option<Day>,
    weathering: Option<bool>,
    people: Option<bool>,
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
    lamps: Option<List<LampRecord, MAX_LAMPS>>,
    meshes: Option<Vec<MeshRecord>>,
    models: Option<Vec<ModelRecord>>,
    structures: Option<List<StructureRecord, MAX_STRUCTURES>>,
    joints: Option<List<JointRecord, MAX_JOINTS>>,
    blueprint: Option<List<SolidRecord, MAX_BLUEPRINT>>,
    blueprint_structures: Option<List<StructureRecord, MAX_STRUCTURES>>,
    blocks: List<SolidRecord, MAX_BLOCKS>,
}

pub fn parse(bytes: &[u8]) -> Result<Level, LevelError> {
    let text = decode(bytes)?;
    progress::begin("Reading blocks", text.bytes().filter(|&byte| byte == b'{').count());
    let record: LevelRecord =
        parse_json(&text).map_err(|fault| newer_version(&text).unwrap_or(fault.into()))?;

    let usual = SceneSettings::of(record.scenery.unwrap_or_default());
    let scene = SceneSettings {
        scenery: usual.scenery,
        season: record.season.unwrap_or(usual.season),
        sun: record.sun.unwrap_or(usual.sun),
        day: record.day.unwrap_or(usual.day),
        // Version 1 had no weathering, so its builds open without it.
        weathering: record.weathering.unwrap_or(record.version > 1),
        people: record.people.unwrap_or(record.version > 2),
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
    let locate = |fault: LevelError| fault.located_in(&text);
    scene.check().and_then(|()| within("time", time, -1e6..=1e6)).map_err(|fault| locate(fault.into()))?;
    record.camera.as_ref().map_or(Ok(()), Viewpoint::check).map_err(|fault| locate(fault.into()))?;

    let usual_lamps = || List { items: Lamp::island_pair().into(), ids: Vec::new() };
    let lamps = record.lamps.or_else(|| scene.is_island().then(usual_lamps)).unwrap_or_default();
    let parents = check_nesting(record.groups.unwrap_or_default()).map_err(locate)?;
    let meshes = each("meshes", record.meshes, MeshRecord::try_into).map_err(locate)?;
    let (model_ids, models): (Vec<_>, Vec<_>) =
        each("models", record.models, |model| model.check(&meshes)).map_err(locate)?.into_iter().unzip();
    let model_ids = model_ids.into_iter().enumerate().filter_map(|(index, id)| Some((index, id?))).collect();

    let mut structures = record.structures.unwrap_or_default();
    let mut planned = record.blueprint_structures.unwrap_or_default();
    // Before version 3 a house chose no additions and a loop was not filled, and an old level keeps its look.
    for structure in structures.items.iter_mut().chain(&mut planned.items).filter(|_| record.version < 3) {
        match &mut structure.form {
            Form::House(house) => house.is_plain = true,
            Form::Path(path) => path.is_ring = path.is_loop(),
            _ => {}
        }
    }
    if [&structures, &planned]
        .iter()
        .any(|list| list.items.iter().map(Structure::estimate).fold(0, usize::saturating_add) > MAX_LAID)
    {
        return Err(Refusal::TooMuchToLay.into());
    }

    let mut build = Build::default();
    if record.land.is_some() && !scene.is_island() {
        return Err(LevelError::LandInStudio);
    }
    let unshaped = record.land.map_or_else(|| scene.scenery.land(), Land::island);
    let mut land = unshaped.clone();
    if record.land_tiles.as_ref().is_some_and(|tiles| tiles.len() > MANY_TILES) {
        land.generate();
    }
    // Tiles are unpacked one at a time, so that a file with a million of them cannot take all the memory.
    for (index, tile) in record.land_tiles.into_iter().flatten().enumerate() {
        let nodes =
            tile.nodes(&unshaped).map_err(|fault| locate(LevelError::InList("land_tiles", index, fault)))?;
        land.set(nodes.into_iter());
    }
    // Buildings did not cut into slopes before version 3, and an old level keeps its land.
    for structure in structures.items.iter_mut().filter(|_| record.version < 3) {
        structure.keeps_land = land.is_cut_by(structure);
    }
    build.set_land(land);
    build.apply(Edit::nesting(parents.into_iter().map(|(group, parent)| (group, Some(parent)))))?;
    add(&mut build, lamps.items, lamps.ids)?;
    add(&mut build, models, model_ids)?;
    add(&mut build, record.blocks.items, record.blocks.ids)?;
    // Structures are added last, so that each is laid only once, with everything under it in place.
    add(&mut build, structures.items, structures.ids)?;
    let joints = each("joints", record.joints.map(|list| list.items), |joint| {
        let missing =
            joint.ends().find(|&&number| build.numbered(number).is_none()).map_or(0, |number| number.0);
        joint
            .renamed(|&number| build.numbered(number))
            .ok_or(RecordError::MissingId { kind: joint.kind, number: missing })
    });
    build.apply(Edit::adding(joints.map_err(locate)?))?;
    let name = record.name.unwrap_or_default();
    let blueprint =
        Plan { blocks: record.blueprint.unwrap_or_default().items.into(), structures: planned.items.into() };
    Ok(Level::new(Header { name, scene, camera: record.camera, time, blueprint }, build))
}

fn add(
    build: &mut Build,
    things: Vec<impl Into<Thing>>,
    numbers: Vec<(usize, SavedId)>,
) -> Result<(), Refusal> {
    let ids = Vec::from_iter(things.iter().map(|_| build.reserve_id()));
    let numbering = Edit::numbering(numbers.into_iter().map(|(index, number)| (ids[index], number)));
    let mut things = ids.into_iter().zip(things);
    // Things are added in batches, since an edit and its inverse each take as much memory as what they add.
    let batches = std::iter::repeat_with(|| Edit::adding_as(things.by_ref().take(MAX_STRUCTURES)));
    batches
        .take_while(|batch| !batch.is_empty())
        .chain([numbering])
        .try_for_each(|edit| build.apply(edit).map(drop))
}

/// Converts the records in a top-level list, and names the one that fails.
fn each<R, T>(
    field: &'static str,
    records: Option<Vec<R>>,
    convert: impl Fn(R) -> Result<T, RecordError>,
) -> Result<Vec<T>, LevelError> {
    let numbered = records.into_iter().flatten().enumerate();
    numbered
        .map(|(index, record)| convert(record).map_err(|fault| LevelError::InList(field, index, fault)))
        .collect()
}

fn known_version<'de, D: Deserializer<'de>>(json: D) -> Result<u64, D::Error> {
    let version = f64::deserialize(json)?;
    check_version(version).map(|()| version as u64).map_err(de::Error::custom)
}

fn check_version(version: f64) -> Result<(), LevelError> {
    if version > VERSION as f64 {
        Err(LevelError::TooNew(version))
    } else if version < 1.0 || version.fract() != 0.0 {
        Err(LevelError::NoSuchVersion(version))
    } else {
        Ok(())
    }
}

/// Checks only the version of a level that failed to parse. A newer one may fail on a field before its version.
fn newer_version(text: &str) -> Option<LevelError> {
    #[derive(Deserialize)]
    struct Versioned {
        version: f64,
    }
    check_version(serde_json::from_str::<Versioned>(text).ok()?.version).err()
}

fn check_nesting(groups: Vec<GroupRecord>) -> Result<BTreeMap<GroupId, GroupId>, LevelError> {
    let mut parents = BTreeMap::new();
    let fault = |index, fault| LevelError::InList("groups", index, fault);
    for (index, GroupRecord { id, parent }) in groups.iter().enumerate() {
        check_group(*id.max(parent)).map_err(|cause| fault(index, cause))?;
        if parents.insert(*id, *parent).is_some() {
            return Err(fault(index, RecordError::GroupTwice(*id)));
        }
    }
    for (index, GroupRecord { id, parent }) in groups.iter().enumerate() {
        let around = std::iter::successors(Some(parent), |group| parents.get(*group));
        let around: Vec<_> = around.take(MAX_NESTING).collect();
        if around.contains(&id) {
            return Err(fault(index, RecordError::GroupInItself(*id)));
        } else if around.len() == MAX_NESTING {
            return Err(fault(index, RecordError::GroupTooDeep));
        }
    }
    Ok(parents)
}
