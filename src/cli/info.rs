//! `info`: facts about a build.

use std::collections::BTreeMap;
use std::path::PathBuf;

use bevy::math::Vec2;
use clap::Args;
use serde::Serialize;

use super::model_options::ModelOptions;
use super::{Outcome, load, print, values};
use crate::build::{Bounds, Material, Shape};
use crate::files::Level;
use crate::scene::Scenery;

#[derive(Args)]
pub struct Info {
    /// A level's path, or the name of a built-in level
    level: PathBuf,
    #[command(flatten)]
    model: ModelOptions,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Also give the height of the land and of any water at this place
    #[arg(long, value_name = "X,Z", allow_hyphen_values = true, value_parser = values::place)]
    at: Option<Vec2>,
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
    #[serde(skip_serializing_if = "Option::is_none")]
    at: Option<Heights>,
}

#[derive(Clone, Copy, Serialize)]
struct Heights {
    ground: f32,
    /// The surface of any water that is above the ground, with no waves.
    water: Option<f32>,
}

impl Info {
    pub fn run(self) -> Outcome {
        let facts = Facts::of(load(&self.level, self.model.reading())?, self.at);
        print(&if self.json { serde_json::to_string_pretty(&facts)? } else { facts.to_text() })
    }
}

impl Facts {
    fn of(Level { header, build, .. }: Level, at: Option<Vec2>) -> Self {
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
            at: at.map(|at| Heights { ground: build.land().height(at), water: build.land().water(at) }),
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
        lines.extend(self.at.map(|at| format!("ground   {:.2}", at.ground)));
        lines.extend(self.at.and_then(|at| at.water).map(|level| format!("water    {level:.2}")));
        lines.join("\n")
    }
}
