//! Renders small pictures for tests, all with one renderer. Without an adapter they fail.

use std::sync::LazyLock;
use std::sync::mpsc::{self, Sender};

use bevy::math::{UVec2, Vec3};
use clap::Parser;
use image::RgbaImage;

use crate::app::Darkroom;
use crate::cli::RenderOptions;
use crate::files::{Level, level};

type Job = Box<dyn FnOnce(&mut Darkroom) + Send>;

/// Runs `job` on the renderer's thread.
pub fn in_darkroom<T: Send + 'static>(job: impl FnOnce(&mut Darkroom) -> T + Send + 'static) -> T {
    static JOBS: LazyLock<Sender<Job>> = LazyLock::new(|| {
        let (jobs, queue) = mpsc::channel::<Job>();
        std::thread::spawn(move || {
            let mut darkroom = Darkroom::new().unwrap();
            queue.into_iter().for_each(|job| job(&mut darkroom));
        });
        jobs
    });
    let (reply, result) = mpsc::channel();
    JOBS.send(Box::new(move |darkroom| _ = reply.send(job(darkroom)))).expect("the renderer is running");
    result.recv().expect("the renderer is running")
}

/// A level with more top-level `fields`, each followed by a comma.
pub fn level(fields: &str, blocks: &str) -> Level {
    level::parse(format!(r#"{{"version": 1, {fields} "blocks": [{blocks}]}}"#).as_bytes()).unwrap()
}

/// One block at the origin of the studio.
pub fn studio(shape: &str, material: &str, fields: &str) -> Level {
    level(
        &format!(r#""scenery": "studio", {fields}"#),
        &format!(r#"{{"shape": "{shape}", "material": "{material}", "position": [0, 0, 0]}}"#),
    )
}

/// `options` are those of `render`. Unless they say otherwise it is small and of low quality.
pub fn render(level: &Level, options: &str) -> Picture {
    let (level, options) = (level.clone(), options.to_owned());
    in_darkroom(move |darkroom| develop(darkroom, level, &options))
}

pub fn develop(darkroom: &mut Darkroom, mut level: Level, options: &str) -> Picture {
    let usual =
        [("--size", "96x96"), ("--quality", "low")].into_iter().filter(|(name, _)| !options.contains(name));
    let words =
        ["render"].into_iter().chain(usual.flat_map(<[_; 2]>::from)).chain(options.split_whitespace());
    let options = RenderOptions::try_parse_from(words).unwrap();
    let graphics = options.apply(&mut level).unwrap();
    darkroom.show(level, graphics);
    Picture(darkroom.photograph(options.size).unwrap())
}

#[derive(PartialEq)]
pub struct Picture(pub RgbaImage);

impl Picture {
    /// sRGB from 0 to 255.
    pub fn at(&self, x: u32, y: u32) -> Vec3 {
        let [red, green, blue, _] = self.0.get_pixel(x, y).0.map(f32::from);
        Vec3::new(red, green, blue)
    }

    pub fn centre(&self) -> Vec3 {
        self.at(self.0.width() / 2, self.0.height() / 2)
    }

    pub fn places(&self) -> impl Iterator<Item = UVec2> {
        self.0.enumerate_pixels().map(|(x, y, _)| UVec2::new(x, y))
    }

    pub fn colors(&self) -> impl Iterator<Item = Vec3> {
        self.places().map(|place| self.at(place.x, place.y))
    }

    /// The share of pixels in which a channel differs by more than `tolerance`.
    pub fn differs_from(&self, other: &Self, tolerance: f32) -> f32 {
        let different = self.colors().zip(other.colors()).filter(|(a, b)| !a.abs_diff_eq(*b, tolerance));
        different.count() as f32 / self.places().count() as f32
    }

    pub fn brightness(&self) -> f32 {
        self.colors().map(luma).sum::<f32>() / self.places().count() as f32
    }
}

pub fn luma(color: Vec3) -> f32 {
    color.dot(Vec3::new(0.2126, 0.7152, 0.0722))
}
