//! `convert`: from one kind of file to another.

use std::path::PathBuf;

use bevy::math::Vec3;
use clap::Args;

use super::bar::{cancellable_with_bar, with_bar};
use super::model_options::ModelOptions;
use super::{Outcome, load, note, values};
use crate::app::run_gravity;
use crate::build::{Build, Edit, MAX_BLOCKS};
use crate::files::{
    Cause, Companions, Export, Exporting, FileError, HeightMap, check_writable, export, voxels, with_diorama,
};

#[derive(Args)]
pub struct Convert {
    /// A .json level, a .vox, .obj, .glb, .gltf or .stl model, a .zip with one in it, a photo, or the name of a built-in level
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The .json, .glb, .obj, .stl, .3mf or .vox file to write
    #[arg(value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    model: ModelOptions,
    /// First replace the land by this grey PNG picture, at a pixel a metre. Black is the open sea's floor
    #[arg(long, value_name = "MAP.png", requires = "land_height")]
    land: Option<PathBuf>,
    /// The height of the picture's white
    #[arg(long, value_name = "METRES", requires = "land", allow_hyphen_values = true, value_parser = values::land_height)]
    land_height: Option<f32>,
    /// Also export the land and the water around the build, as a closed diorama
    #[arg(long)]
    with_land: bool,
    /// First break every structure into ordinary blocks
    #[arg(long)]
    loose: bool,
    /// First turn every model into cubes of this size
    #[arg(long, value_name = "METRES", value_parser = values::block_size)]
    blocks: Option<f32>,
    /// First run gravity, joints and motors for this long
    #[arg(long, value_name = "SECONDS", value_parser = values::run_seconds)]
    gravity: Option<f32>,
    /// Multiply all lengths: 5 makes a metre 5 mm in a slicer, or 5 voxels
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0, value_parser = values::scale)]
    scale: f32,
}

impl Convert {
    pub fn run(self) -> Outcome {
        let format = Export::of(&self.output)?;
        check_writable(&self.output)?;
        let mut level = load(&self.input, self.model.reading())?;
        if let Some((path, top)) = self.land.as_ref().zip(self.land_height) {
            let (map, cropped) = HeightMap::read(path)?;
            level.build.apply(map.shaping(top)).map_err(|cause| FileError::new(&self.input, cause))?;
            level.header.camera = level.header.camera.map(|camera| camera.clear_of(level.build.land()));
            note(cropped.as_slice());
        }
        with_bar(|| self.break_apart(&mut level.build))
            .map_err(|cause| FileError::new(&self.input, cause))?;
        if let Some(seconds) = self.gravity {
            with_bar(|| run_gravity(&mut level, seconds))
                .map_err(|cause| format!("{}: {cause}", self.input.display()))?;
        }
        if format == Export::Json && self.scale != 1.0 {
            enlarge(&mut level.build, self.scale)
                .map_err(|cause| format!("{}: at --scale {}, {cause}", self.input.display(), self.scale))?;
            if let Some(camera) = &mut level.header.camera {
                [camera.eye, camera.target] = [camera.eye, camera.target].map(|point| point * self.scale);
            }
        }
        // A level has its land anyway.
        if self.with_land && format != Export::Json {
            level.build = with_diorama(&level.build).map_err(|cause| FileError::new(&self.input, cause))?;
        }
        let how = Exporting { scale: self.scale, companions: Companions::Replace };
        note(&cancellable_with_bar(|| export(&self.output, &level.header, &level.build.snapshot(), how))?);
        Ok(())
    }

    fn break_apart(&self, build: &mut Build) -> Result<(), Cause> {
        if self.loose {
            build.apply(build.breaking_apart(build.structures().map(|(id, _)| id)))?;
        }
        if let Some(size) = self.blocks {
            let models = build.blocks().filter(|(id, _)| !id.is_laid());
            build.apply(voxels::replacing_models(build, models, size, MAX_BLOCKS)?)?;
        }
        Ok(())
    }
}

/// Scales every thing in the build, since a level has no unit. Structures are laid again, and must stay within limits.
fn enlarge(build: &mut Build, factor: f32) -> Result<(), Cause> {
    let loose = build.blocks().map(|(id, _)| id).filter(|id| !id.is_laid());
    let ids = loose.chain(build.structures().map(|(id, _)| id)).chain(build.joints().map(|(id, _)| id));
    let larger = ids.filter_map(|id| Some((id, build.thing(id)?.stretched(Vec3::splat(factor), Vec3::ZERO))));
    build.apply(Edit::setting(Vec::from_iter(larger)))?;
    Ok(())
}
