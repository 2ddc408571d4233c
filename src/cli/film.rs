//! `film`: a short looping film with no window.

use std::path::PathBuf;

use clap::Args;

use super::bar::with_bar;
use super::model_options::ModelOptions;
use super::render::RenderOptions;
use super::{Outcome, load, values};
use crate::app::Recording;
use crate::files::{FilmFormat, check_writable, film, write_atomically};
use crate::scene::{Film, FilmKind};

#[derive(Args)]
#[command(mut_arg("transparent", |option| option.hide(true)))]
pub struct FilmCommand {
    /// A level's path, or the name of a built-in level
    level: PathBuf,
    #[command(flatten)]
    model: ModelOptions,
    /// The .gif or animated .png to write
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// turn, sunset or gravity
    #[arg(long, value_name = "NAME", default_value_t = Film::default().kind)]
    kind: FilmKind,
    /// Its length
    #[arg(long, default_value_t = Film::default().seconds, value_parser = values::film_seconds)]
    seconds: f32,
    /// Frames a second
    #[arg(long, value_name = "N", default_value_t = Film::default().rate, value_parser = clap::value_parser!(u16).range(1..=50))]
    fps: u16,
    #[command(flatten)]
    options: RenderOptions,
}

impl FilmCommand {
    pub fn run(self) -> Outcome {
        let format = FilmFormat::of(&self.output)?;
        if self.options.transparent {
            return Err("a film cannot have a transparent backdrop".into());
        }
        check_writable(&self.output)?;
        let film = Film { kind: self.kind, seconds: self.seconds, rate: self.fps };
        let RenderOptions { size, samples, .. } = self.options;
        Recording::check_size(film, size.unwrap_or(Film::SIZE))
            .map_err(|cause| format!("{}: {cause}", self.output.display()))?;
        let mut level = load(&self.level, self.model.reading())?;
        let blame = |cause: &dyn std::error::Error| format!("{}: {cause}", self.level.display());
        let graphics = self.options.apply(&mut level).map_err(|cause| blame(&cause))?;
        let recording = Recording {
            level,
            falling: Vec::new(),
            film,
            graphics,
            size: size.unwrap_or(Film::SIZE),
            samples,
        };
        let frames = with_bar(|| recording.shoot()).map_err(|cause| blame(&cause))?;
        // The limit on the file's size applies only if no `--size` was given.
        let limit = size.is_none().then_some(film::POSTABLE_BYTES);
        let bytes = with_bar(|| film::encode(&frames, film.rate, format, limit))?;
        Ok(write_atomically(&self.output, |out| out.write_all(&bytes))?)
    }
}
