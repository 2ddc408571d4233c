//! `info`: facts about a build.

use std::collections::BTreeMap;
use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use super::{Outcome, load, print};
use crate::build::{Bounds, Material, Shape};
use crate::files::Level;
use crate::files::model::Reading;
use crate::scene::Scenery;

#[derive(Args)]
pub struct Info {
    /// A level's path, or the name of a built-in level
    level: PathBuf,
    #[command(flatten)]
    reading: Reading,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Facts {
    name: String,
    scenery: Scenery,
    blocks: usize,
    shapes: BTreeMap<Shape, usize>,
    materials: BTreeMap<Material, usize>,
    lamps: usize,
    models: usize,
    structures: usize,
    joints: usize,
    bounds: Option<Bounds>,
}

impl Info {
    pub fn run(self) -> Outcome {
        let facts = Facts::of(load(&self.level, self.reading)?);
        print(&if self.json { serde_json::to_string_pretty(&facts)? } else { facts.to_text() })
    }
}

impl Facts {
    fn of(Level { header, build, .. }: Level) -> Self {
        let (mut shapes, mut materials) = (BTreeMap::new(), BTreeMap::new());
        for block in build.solids() {
            *shapes.entry(block.shape()).or_default() += 1;
            *materials.entry(block.material()).or_default() += 1;
        }
        let (blocks, lamps) =
            (shapes.values().sum(), build.blocks().filter_map(|(_, block)| block.as_lamp()).count());
        Self {
            name: header.name,
            scenery: header.scene.scenery,
            blocks,
            shapes,
            materials,
            lamps,
            models: build.len() - blocks - lamps,
            structures: build.structures().len(),
            joints: build.joints().len(),
            bounds: build.bounds(),
        }
    }

    fn to_text(&self) -> String {
        let mut lines = vec![
            format!("name     {}", self.name),
            format!("scenery  {}", self.scenery),
            format!("lamps    {}", self.lamps),
            format!("models   {}", self.models),
            format!("blocks   {}", self.blocks),
        ];
        lines.extend(self.shapes.iter().map(|(shape, count)| format!("{count:>9} {shape}")));
        lines.extend(self.materials.iter().map(|(material, count)| format!("{count:>9} {material}")));
        lines.push(format!("structures {}", self.structures));
        lines.push(format!("joints   {}", self.joints));
        lines.extend(self.bounds.map(|Bounds { min, max }| format!("bounds   {min} to {max}")));
        lines.join("\n")
    }
}
