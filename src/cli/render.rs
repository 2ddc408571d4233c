//! `render`: a photo with no window.

use std::path::PathBuf;

use bevy::math::{UVec2, Vec3};
use clap::Args;

use super::bar::with_bar;
use super::model_options::ModelOptions;
use super::{Outcome, load, values};
use crate::app::Offscreen;
use crate::build::Cones;
use crate::files::{Cause, FileError, Level, check_writable, photo, write_atomically};
use crate::platform::progress;
use crate::render::{MAX_SAMPLES, Shutter};
use crate::scene::Season;
use crate::scene::{Filter, Graphics, Look, Quality, Relief, Samples, Sun, Viewpoint, ViewpointError};

#[derive(Args)]
pub struct Render {
    /// A level's path, or the name of a built-in level
    level: PathBuf,
    #[command(flatten)]
    model: ModelOptions,
    /// The picture to write
    #[arg(short, long, value_name = "OUT.png")]
    output: PathBuf,
    /// Do not put the build in the picture's file
    #[arg(long)]
    no_build: bool,
    #[command(flatten)]
    options: RenderOptions,
}

/// Each overrides the level.
#[derive(clap::Parser)]
pub struct RenderOptions {
    /// The size in pixels [default: 1280x720 for a photo, and up to 640x360 for a film]
    #[arg(long, value_name = "WxH", value_parser = values::size)]
    pub size: Option<UVec2>,
    /// Average this many pictures into a fine one: soft shadows, smooth edges, true depth of field
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_SAMPLES)))]
    pub samples: Option<u32>,
    /// Where the camera is
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = values::point)]
    eye: Option<Vec3>,
    /// What the camera looks at
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = values::point)]
    target: Option<Vec3>,
    /// The vertical field of view
    #[arg(long, value_name = "DEG", allow_hyphen_values = true, value_parser = values::fov)]
    fov: Option<f32>,
    /// In degrees; azimuth 0 is toward -Z and 90 toward +X
    #[arg(long, value_name = "AZIMUTH,ELEVATION", allow_hyphen_values = true, value_parser = values::sun)]
    sun: Option<Sun>,
    /// spring, summer, autumn or winter
    #[arg(long, value_name = "NAME")]
    season: Option<Season>,
    /// realistic, phong, gouraud, flat, toon, gooch, mirror or glass
    #[arg(long, value_name = "NAME")]
    look: Option<Look>,
    /// fog, grayscale, edges, outline or contours; repeat it for several
    #[arg(long, value_name = "NAME")]
    filter: Vec<Filter>,
    /// none, normal or parallax
    #[arg(long, value_name = "NAME")]
    relief: Option<Relief>,
    /// Samples for each pixel
    #[arg(long, value_name = "1|2|4|8", value_parser = values::samples)]
    msaa: Option<Samples>,
    /// low, medium or high
    #[arg(long, value_name = "NAME", default_value = "high")]
    quality: Quality,
    /// Switch the flashlight on
    #[arg(long)]
    flashlight: bool,
    /// The flashlight's cones in degrees
    #[arg(long, value_name = "INNER,OUTER", allow_hyphen_values = true, value_parser = values::cones)]
    cones: Option<Cones>,
    /// How long the waves, trees, animals and motors have been moving
    #[arg(long, value_name = "SECONDS", allow_hyphen_values = true, value_parser = values::seconds)]
    time: Option<f32>,
    /// Leave the studio's backdrop out
    #[arg(long)]
    pub transparent: bool,
}

#[derive(Debug, thiserror::Error)]
pub enum BadOptions {
    #[error("--transparent needs a level with \"scenery\": \"studio\"")]
    NoBackdrop,
    #[error(transparent)]
    Camera(#[from] ViewpointError),
}

impl Render {
    pub fn run(self) -> Outcome {
        if !self.output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png")) {
            return Err(FileError::new(&self.output, Cause::NotAPhoto).into());
        }
        check_writable(&self.output)?;
        Shutter::check_size(self.options.photo_size())
            .map_err(|cause| format!("{}: {cause}", self.output.display()))?;
        let mut level = load(&self.level, self.model.reading())?;
        let graphics =
            self.options.apply(&mut level).map_err(|cause| format!("{}: {cause}", self.level.display()))?;
        let packed = (!self.no_build).then(|| photo::pack(&level.header, &level.build.snapshot()));
        if let Some(None) = packed {
            eprintln!("note: {}", photo::TOO_LARGE.to_lowercase());
        }
        let mut offscreen = Offscreen::new()?;
        offscreen.show(level, graphics);
        let most = offscreen.adapter().at_most(graphics.msaa);
        if self.options.msaa.is_some_and(|asked| asked != most) {
            eprintln!(
                "note: this graphics adapter has no {}× MSAA, so {}× is used",
                graphics.msaa as u32, most as u32
            );
        }
        let report = |share| progress::reach_share("Rendering", share);
        let picture =
            with_bar(|| offscreen.photograph(self.options.photo_size(), self.options.samples, report))
                .map_err(|cause| format!("{}: {cause}", self.output.display()))?;
        Ok(write_atomically(&self.output, |out| photo::write(out, &picture, packed.flatten().as_ref()))?)
    }
}

impl RenderOptions {
    pub fn photo_size(&self) -> UVec2 {
        self.size.unwrap_or(UVec2::new(1280, 720))
    }

    pub fn apply(&self, Level { header, build, .. }: &mut Level) -> Result<Graphics, BadOptions> {
        let scene = &mut header.scene;
        if self.transparent && scene.is_island() {
            return Err(BadOptions::NoBackdrop);
        }
        scene.sun = self.sun.unwrap_or(scene.sun);
        scene.season = self.season.unwrap_or(scene.season);
        scene.look = self.look.unwrap_or(scene.look);
        scene.relief = self.relief.or(scene.relief);
        scene.flashlight.on |= self.flashlight;
        scene.flashlight.cones = self.cones.unwrap_or(scene.flashlight.cones);
        scene.lens.transparent |= self.transparent;
        if !self.filter.is_empty() {
            scene.filters = self.filter.iter().copied().collect();
        }
        header.time = self.time.unwrap_or(header.time);

        let aspect = self.photo_size().x as f32 / self.photo_size().y as f32;
        let base = header.camera.unwrap_or_else(|| {
            Viewpoint::framing(build.bounds(), scene.scenery, self.fov, aspect).clear_of(build.land())
        });
        let (eye, target) = (self.eye.unwrap_or(base.eye), self.target.unwrap_or(base.target));
        let camera = Viewpoint { eye, target, fov: self.fov.unwrap_or(base.fov), ..base };
        camera.check()?;
        header.camera = Some(camera);

        let preset = Graphics::from(self.quality);
        Ok(Graphics { msaa: self.msaa.unwrap_or(preset.msaa), ..preset })
    }
}
