//! Renders small pictures for tests, all with one renderer. Without an adapter they fail.

use std::cell::RefCell;
use std::path::PathBuf;
use std::sync::LazyLock;
use std::sync::mpsc::{self, Sender};

use bevy::math::{UVec2, Vec3};
use clap::Parser;
use image::RgbaImage;

use crate::app::Offscreen;
use crate::cli::RenderOptions;
use crate::files::{Level, level};
use crate::scene::Life;

type Job = Box<dyn FnOnce(&mut Offscreen) + Send>;

/// Runs `job` on the renderer's thread.
pub fn in_offscreen<T: Send + 'static>(job: impl FnOnce(&mut Offscreen) -> T + Send + 'static) -> T {
    static JOBS: LazyLock<Sender<Job>> = LazyLock::new(|| {
        let (jobs, queue) = mpsc::channel::<Job>();
        std::thread::spawn(move || {
            let mut offscreen = Offscreen::new().unwrap();
            queue.into_iter().for_each(|job| job(&mut offscreen));
        });
        jobs
    });
    static HOOK: std::sync::Once = std::sync::Once::new();
    HOOK.call_once(|| {
        let usual = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            usual(panic);
            if RECENT.with_borrow(|recent| !recent.is_empty()) {
                leave_behind();
            }
        }));
    });
    let (reply, result) = mpsc::channel();
    JOBS.send(Box::new(move |offscreen| _ = reply.send(job(offscreen)))).expect("the renderer is running");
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
    in_offscreen(move |offscreen| render_with(offscreen, level, &options))
}

/// Renders without grass, whose blades would hide the land.
pub fn render_bare(level: &Level, options: &str) -> Picture {
    let (level, options) = (level.clone(), options.to_owned());
    in_offscreen(move |offscreen| render_bare_with(offscreen, level, &options))
}

pub fn render_bare_with(offscreen: &mut Offscreen, level: Level, options: &str) -> Picture {
    offscreen.app.insert_resource(Life { is_off: true });
    let picture = render_with(offscreen, level, options);
    offscreen.app.insert_resource(Life::default());
    picture
}

pub fn render_with(offscreen: &mut Offscreen, mut level: Level, options: &str) -> Picture {
    let usual =
        [("--size", "96x96"), ("--quality", "low")].into_iter().filter(|(name, _)| !options.contains(name));
    let words =
        ["render"].into_iter().chain(usual.flat_map(<[_; 2]>::from)).chain(options.split_whitespace());
    let options = RenderOptions::try_parse_from(words).unwrap();
    let graphics = options.apply(&mut level).unwrap();
    offscreen.show(level, graphics);
    Picture(offscreen.photograph(options.photo_size(), options.samples, drop).unwrap())
}

#[derive(PartialEq)]
pub struct Picture(pub RgbaImage);

thread_local! {
    /// The pictures that this test last dropped. They are kept because a failing assertion often comes after the drop.
    static RECENT: RefCell<Vec<RgbaImage>> = const { RefCell::new(Vec::new()) };
}

/// A failing test leaves its last pictures behind, and the difference between the last two.
impl Drop for Picture {
    fn drop(&mut self) {
        RECENT.with_borrow_mut(|recent| {
            recent.drain(..recent.len().saturating_sub(3));
            recent.push(self.0.clone());
        });
        if std::thread::panicking() {
            leave_behind();
        }
    }
}

fn failure_folder() -> PathBuf {
    let test = std::thread::current().name().unwrap_or("unnamed").replace("::", "-");
    [env!("CARGO_MANIFEST_DIR"), "target", "failed-pictures", &test].iter().collect()
}

fn leave_behind() {
    let (folder, mut pictures) = (failure_folder(), RECENT.with_borrow(Vec::clone));
    if let [.., a, b] = &pictures[..]
        && a.dimensions() == b.dimensions()
    {
        let apart = |x, y| {
            image::Rgba(
                [0, 1, 2, 3].map(|at| if at == 3 { 255 } else { a[(x, y)][at].abs_diff(b[(x, y)][at]) }),
            )
        };
        pictures.push(RgbaImage::from_fn(a.width(), a.height(), apart));
    }
    for (index, picture) in pictures.iter().enumerate() {
        _ = std::fs::create_dir_all(&folder).map(|()| picture.save(folder.join(format!("{index}.png"))));
    }
    eprintln!("{} pictures are in {}", pictures.len(), folder.display());
}

#[test]
fn a_failing_test_leaves_its_picture_behind() {
    let failed = std::panic::catch_unwind(|| {
        let brightness = render(&studio("cube", "ruby", ""), "").brightness();
        assert!(brightness < 0.0, "on purpose");
    });
    assert!(failed.is_err() && image::open(failure_folder().join("0.png")).unwrap().width() == 96);
    std::fs::remove_dir_all(failure_folder()).unwrap();
}

impl Picture {
    /// Returns a pixel's sRGB colour, with channels from 0 to 255.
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
