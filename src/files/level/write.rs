//! Writing a level, with one field or block on each line.

use std::io::{self, Write};
use std::sync::Arc;

use serde::Serialize;
use serde_json::ser::Formatter;

use super::joints::JointRecord;
use super::land::TileRecord;
use super::meshes::MeshRecord;
use super::records::{GroupRecord, LampRecord, ModelRecord, Numbered, SolidRecord};
use super::structures::StructureRecord;
use super::{Header, MAX_BYTES};
use crate::build::land::Recipe;
use crate::build::{Block, Model, Snapshot};
use crate::files::limits::VERSION;
use crate::platform::progress;
use crate::scene::SceneSettings;

/// Writes a level as JSON. Settings that have their default value are left out.
pub fn write(out: &mut dyn Write, header: &Header, build: &Snapshot) -> io::Result<()> {
    let (scene, usual) = (&header.scene, SceneSettings::of(header.scene.scenery));
    write!(out, "{{\n  \"version\": {VERSION}")?;
    let mut fields = Fields { out, list_bytes: 0 };
    fields.value("name", &header.name)?;
    fields.value("scenery", &scene.scenery)?;
    fields.unless("land", &build.land.recipe().unwrap_or_default(), &Recipe::default())?;
    fields.unless("season", &scene.season, &usual.season)?;
    fields.value("sun", &scene.sun)?;
    fields.unless("day", &scene.day, &usual.day)?;
    fields.unless("weathering", &scene.weathering, &usual.weathering)?;
    fields.unless("people", &scene.people, &usual.people)?;
    fields.unless("camera", &header.camera, &None)?;
    fields.unless("time", &header.time, &0.0)?;
    fields.unless("look", &scene.look, &usual.look)?;
    fields.unless("shading", &scene.shading, &usual.shading)?;
    fields.unless("filters", &scene.filters, &usual.filters)?;
    fields.unless("outline", &scene.outline, &usual.outline)?;
    fields.unless("contour_spacing", &scene.contour_spacing, &usual.contour_spacing)?;
    fields.unless("relief", &scene.relief, &usual.relief)?;
    fields.unless("flashlight", &scene.flashlight, &usual.flashlight)?;
    fields.unless("lens", &scene.lens, &usual.lens)?;
    fields.unless("symmetry", &scene.symmetry, &usual.symmetry)?;

    let tiles: Vec<_> =
        build.land.shaped_tiles().map(|key| TileRecord::of(key, &build.land)).collect::<Result<_, _>>()?;
    if !tiles.is_empty() {
        fields.list("land_tiles", tiles.into_iter())?;
    }
    if !build.parents.is_empty() {
        fields.list("groups", build.parents.iter().map(|(&id, &parent)| GroupRecord { id, parent }))?;
    }
    let blocks: Vec<_> = build.loose_blocks().collect();
    fields.list("lamps", blocks.iter().filter_map(|&block| LampRecord::of(block)))?;
    let (meshes, models) = number_meshes(&blocks);
    if !models.is_empty() {
        fields.list("meshes", meshes.into_iter().map(|model| MeshRecord::from(&**model)))?;
        fields.list("models", models.into_iter())?;
    }
    if build.structures().len() > 0 {
        fields.list("structures", build.structures().map(StructureRecord::of))?;
    }
    if !build.joints.is_empty() {
        fields.list("joints", build.joints.iter().map(JointRecord::from))?;
    }
    if !header.blueprint.structures.is_empty() {
        fields.list(
            "blueprint_structures",
            header.blueprint.structures.iter().map(|structure| StructureRecord::of((None, structure))),
        )?;
    }
    if !header.blueprint.blocks.is_empty() {
        fields.list(
            "blueprint",
            header.blueprint.blocks.iter().filter_map(|block| SolidRecord::of((None, block))),
        )?;
    }
    progress::begin("Writing blocks", blocks.len());
    fields.list("blocks", blocks.into_iter().filter_map(SolidRecord::of))?;
    out.write_all(b"\n}\n")
}

/// Returns the distinct meshes, and a record for each model. Copies of a model share one mesh.
fn number_meshes<'a>(blocks: &[Numbered<&'a Block>]) -> (Vec<&'a Arc<Model>>, Vec<ModelRecord>) {
    let (mut meshes, mut records) = (Vec::<&Arc<Model>>::new(), Vec::new());
    for (block, model) in blocks.iter().filter_map(|&block| Some((block, block.1.as_model()?))) {
        let known = meshes.iter().position(|mesh| Arc::ptr_eq(mesh, model) || *mesh == model);
        records.push(ModelRecord::of(block, known.unwrap_or(meshes.len())));
        meshes.extend(known.is_none().then_some(model));
    }
    (meshes, records)
}

struct Fields<'a> {
    out: &'a mut dyn Write,
    list_bytes: u64,
}

impl Fields<'_> {
    fn value(&mut self, name: &str, value: &impl Serialize) -> io::Result<()> {
        write!(self.out, ",\n  \"{name}\": ")?;
        on_one_line(&mut self.out, value)
    }

    fn unless<T: Serialize + PartialEq>(&mut self, name: &str, value: &T, usual: &T) -> io::Result<()> {
        if value == usual { Ok(()) } else { self.value(name, value) }
    }

    fn list(&mut self, name: &str, items: impl Iterator<Item = impl Serialize>) -> io::Result<()> {
        write!(self.out, ",\n  \"{name}\": [")?;
        let mut line = Vec::new();
        for (index, item) in items.enumerate() {
            let start = if line.is_empty() { "\n    " } else { ",\n    " };
            line.clear();
            line.extend(start.as_bytes());
            on_one_line(&mut line, &item)?;
            self.list_bytes += line.len() as u64;
            // A file that could not be opened again must not replace one that can.
            if self.list_bytes > MAX_BYTES - (1 << 20) {
                return Err(io::Error::other(format!("a level can be at most {} MB", MAX_BYTES >> 20)));
            }
            self.out.write_all(&line)?;
            progress::step(index).map_err(io::Error::other)?;
        }
        self.out.write_all(if line.is_empty() { b"]" } else { b"\n  ]" })
    }
}

fn on_one_line(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    Ok(value.serialize(&mut serde_json::Serializer::with_formatter(out, Spaced))?)
}

/// A JSON formatter that puts a space after each comma and colon.
struct Spaced;

impl Formatter for Spaced {
    fn begin_array_value<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        if first { Ok(()) } else { out.write_all(b", ") }
    }

    fn begin_object_key<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.begin_array_value(out, first)
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }
}
