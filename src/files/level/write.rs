//! Writing a level, with one field or block on each line.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::ser::Formatter;

use super::records::{GroupRecord, LampRecord, SolidRecord};
use super::{Header, VERSION};
use crate::build::Snapshot;
use crate::stage::Stage;

/// Settings that have their usual value are left out.
pub fn write(out: &mut dyn Write, header: &Header, build: &Snapshot) -> io::Result<()> {
    let (stage, usual) = (&header.stage, Stage::of(header.stage.scenery));
    write!(out, "{{\n  \"version\": {VERSION}")?;
    let mut fields = Fields(out);
    fields.value("name", &header.name)?;
    fields.value("scenery", &stage.scenery)?;
    fields.value("sun", &stage.sun)?;
    fields.unless("camera", &header.camera, &None)?;
    fields.unless("time", &header.time, &0.0)?;
    fields.unless("look", &stage.look, &usual.look)?;
    fields.unless("shading", &stage.shading, &usual.shading)?;
    fields.unless("filters", &stage.filters, &usual.filters)?;
    fields.unless("outline", &stage.outline, &usual.outline)?;
    fields.unless("contour_spacing", &stage.contour_spacing, &usual.contour_spacing)?;
    fields.unless("relief", &stage.relief, &usual.relief)?;
    fields.unless("flashlight", &stage.flashlight, &usual.flashlight)?;
    fields.unless("lens", &stage.lens, &usual.lens)?;
    fields.unless("symmetry", &stage.symmetry, &usual.symmetry)?;

    if !build.parents.is_empty() {
        fields.list("groups", build.parents.iter().map(|(&id, &parent)| GroupRecord { id, parent }))?;
    }
    let blocks = build.blocks();
    fields.list("lamps", blocks.iter().filter_map(|block| LampRecord::of(block)))?;
    let solids = blocks.into_iter().filter(|block| block.is_solid());
    fields.list("blocks", solids.map(SolidRecord::from))?;
    out.write_all(b"\n}\n")
}

struct Fields<'a>(&'a mut dyn Write);

impl Fields<'_> {
    fn value(&mut self, name: &str, value: &impl Serialize) -> io::Result<()> {
        write!(self.0, ",\n  \"{name}\": ")?;
        on_one_line(&mut self.0, value)
    }

    fn unless<T: Serialize + PartialEq>(&mut self, name: &str, value: &T, usual: &T) -> io::Result<()> {
        if value == usual { Ok(()) } else { self.value(name, value) }
    }

    fn list(&mut self, name: &str, items: impl Iterator<Item = impl Serialize>) -> io::Result<()> {
        write!(self.0, ",\n  \"{name}\": [")?;
        let mut line = Vec::new();
        for item in items {
            let start = if line.is_empty() { "\n    " } else { ",\n    " };
            line.clear();
            line.extend(start.as_bytes());
            on_one_line(&mut line, &item)?;
            self.0.write_all(&line)?;
        }
        self.0.write_all(if line.is_empty() { b"]" } else { b"\n  ]" })
    }
}

fn on_one_line(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    Ok(value.serialize(&mut serde_json::Serializer::with_formatter(out, Spaced))?)
}

/// A space after each comma and colon, as people write.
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
