//! Smoke, fireflies, snow, dust, spray and splashes, as soft discs.

use bevy::light::NotShadowCaster;
use bevy::prelude::*;

use super::Living;
use crate::build::Family;
use crate::build::land::Land;
use crate::build::laying::Landmark;
use crate::build::{Build, Rgb};
use crate::common::noise::{around, chance, ramp};
use crate::game::frame::Step;
use crate::nature::{self, Ground, falling, swarms};
use crate::physics::{Breakage, Splash};
use crate::render::figure::LiveMesh;
use crate::render::{Kind, MeshBuilder, Shot, paint};
use crate::scene::{Clock, Eye, Graphics, SceneSettings, Season};

/// How long a puff of smoke lasts, in seconds.
const SMOKE_LIFE: f32 = 7.0;
const DUST_LIFE: f32 = 0.8;
const SPLASH_LIFE: f32 = 3.0;
const BREAKAGE_LIFE: f32 = 3.2;
const MOST_CHIMNEYS: usize = 24;
const MOST_FALLS: usize = 12;
const MOST_EVENTS: usize = 40;

pub fn plugin(app: &mut App) {
    app.add_message::<Dust>()
        .add_message::<Splash>()
        .add_message::<Breakage>()
        .add_systems(Update, draw.in_set(Step::Show).run_if(nature::is_alive));
}

#[derive(Message, Clone, Copy)]
pub struct Dust(pub Vec3);

/// Recent events, each with the time at which it happened.
struct Recent<T>(Vec<(T, f32)>);

impl<T> Default for Recent<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Message + Copy> Recent<T> {
    /// Adds the new events, drops those older than `life`, and returns each with its age from 0 to 1.
    fn follow(&mut self, news: &mut MessageReader<T>, now: f32, life: f32) -> impl Iterator<Item = (T, f32)> {
        self.0.retain(|(_, when)| (0.0..life).contains(&(now - when)));
        self.0.extend(news.read().map(|&event| (event, now)));
        self.0.truncate(MOST_EVENTS);
        self.0.iter().map(move |&(event, when)| (event, (now - when) / life))
    }
}

/// Builds the mesh of the discs. Its origin is at the eye, so that it is sorted in front of glass.
struct Discs {
    mesh: MeshBuilder,
    eye: Eye,
}

impl Discs {
    fn corner(&mut self, position: Vec3, uv: Vec2, (color, opacity): (u32, f32), traits: Vec2) -> u32 {
        self.mesh.vertex(
            position - self.eye.position,
            traits.extend(1.0),
            uv,
            paint(Rgb::hex(color), (opacity * 255.0) as u8),
        )
    }

    /// Adds a disc that faces the eye. `traits.x` is how much it glows, and `traits.y` offsets its cloud pattern.
    fn add(&mut self, centre: Vec3, radius: f32, (color, opacity): (u32, f32), traits: Vec2) {
        // A disc fades out near the eye, where it would fill the picture.
        let opacity = opacity * ramp(radius, 3.0 * radius, centre.distance(self.eye.position));
        if opacity > 0.004 {
            let corners = [Vec2::NEG_ONE, Vec2::new(1.0, -1.0), Vec2::ONE, Vec2::new(-1.0, 1.0)];
            let quad = corners.map(|uv| {
                self.corner(
                    centre + self.eye.rotation() * uv.extend(0.0) * radius,
                    uv,
                    (color, opacity),
                    traits,
                )
            });
            self.mesh.quad(quad);
        }
    }

    fn smoke(&mut self, chimney: Vec3, puffs: i32, seconds: f32) {
        let key = (chimney.x * 7.0 + chimney.z * 13.0) as i32;
        let released = seconds / SMOKE_LIFE * puffs as f32 + chance(6, [key]);
        for number in (0..puffs).map(|back| released.floor() as i32 - back).rev() {
            let (age, own) = ((released - number as f32) / puffs as f32, chance(7, [key, number]));
            let drift = Vec3::new(0.8, 0.0, 0.6) * 2.6 * age * age + around(own + age * 0.5) * 0.35 * age;
            let opacity = ramp(0.0, 0.05, age) * (1.0 - age).powi(2) * (5.0 / puffs as f32).sqrt();
            self.add(
                chimney + drift + Vec3::Y * (0.05 + 4.2 * age.powf(0.85)),
                0.2 + 1.05 * age,
                (0xf0eae6, opacity),
                Vec2::Y * own,
            );
        }
    }

    /// Adds the mist and the drops at the foot of a fall of this height.
    fn spray(&mut self, foot: Vec3, height: f32, puffs: i32, seconds: f32) {
        let size = (1.0 + 0.16 * height).min(2.6);
        for index in 0..puffs {
            let [start, turn, own] = [0, 1, 2].map(|part| chance(10, [index, part]));
            let age = (seconds / 2.2 + start).fract();
            let mist = foot
                + (around(turn) * (0.3 + 0.9 * age) * own.sqrt() + Vec3::Y * (0.1 + 0.9 * age * own)) * size;
            self.add(
                mist,
                size * (0.3 + 0.5 * age),
                (0xffffff, 0.7 * ramp(0.0, 0.12, age) * (1.0 - age).powi(2)),
                Vec2::Y * own,
            );
            let flight = (seconds / 0.8 + own).fract();
            let drop = foot
                + (around(start) * (0.3 + flight) + Vec3::Y * 3.2 * flight * (1.0 - flight) * turn) * size;
            self.add(drop, 0.07, (0xffffff, 1.0 - flight), Vec2::Y * turn);
        }
    }

    /// Adds a cloud of dust and flying bits. Masonry gives mostly dust, timber splinters, and glass only glints.
    fn breakage(&mut self, Breakage { family, position, size }: Breakage, age: f32, puffs: i32) {
        let (dustiness, dust, bits, glow) = match family {
            Family::Glass => (0.0, 0xffffff, 0xe0f4ff, 1.0),
            Family::Timber => (0.35, 0xd4bc98, 0x8c6038, 0.0),
            _ => (0.7, 0xe0d4c0, 0x948878, 0.0),
        };
        let (key, flight) = ((position.dot(Vec3::new(31.0, 17.0, 53.0))) as i32, age * BREAKAGE_LIFE);
        let way = |index: i32| {
            (around(chance(11, [key, index])) + Vec3::Y * (1.2 * chance(12, [key, index]) - 0.3)).normalize()
        };
        for index in 0..puffs {
            let (own, spread) = (chance(13, [key, index]), 1.0 - (1.0 - age).powi(4));
            let centre = position + way(index) * size * (0.3 + spread * own) + Vec3::Y * 0.9 * age;
            let opacity = dustiness * ramp(0.0, 0.03, age) * (1.0 - age).powi(3);
            self.add(centre, size * (0.3 + 0.55 * spread), (dust, opacity), Vec2::Y * own);
        }
        for index in (puffs..5 * puffs).filter(|_| flight < 1.0) {
            let own = chance(13, [key, index]);
            let centre = position + way(index) * (0.5 * size + (1.5 + 4.0 * own) * flight)
                - Vec3::Y * 4.9 * flight * flight;
            self.add(centre, 0.03 + 0.05 * own, (bits, ramp(1.0, 0.7, flight)), Vec2::new(glow, own));
        }
    }

    fn splash(&mut self, Splash { at, size }: Splash, age: f32, seconds: f32, land: &Land) {
        let on_water = |offset: Vec3| {
            (at.extend(0.0).xzy() + offset).with_y(land.water_surface(at + offset.xz(), seconds) + 0.06)
        };
        for age in
            [0.0, 0.14, 0.3].map(|delay| (age - delay) / (1.0 - delay)).into_iter().filter(|age| *age > 0.0)
        {
            let (radius, width, first) =
                (size * (0.4 + 2.4 * age.powf(0.7)), 0.08 + 0.2 * size * age, self.mesh.next_index());
            for step in 0..=24 {
                for side in [-1.0, 1.0] {
                    let place = on_water(around(step as f32 / 24.0) * (radius + side * width));
                    self.corner(place, Vec2::Y * side, (0xffffff, 0.9 * (1.0 - age).powi(2)), Vec2::ZERO);
                }
            }
            (0..24)
                .map(|step| first + 2 * step)
                .for_each(|low| self.mesh.quad([low, low + 1, low + 3, low + 2]));
        }
        let flight = age * SPLASH_LIFE;
        for drop in 0..22 {
            let (own, speed) = (chance(8, [drop]), (2.0 * 9.8 * size).sqrt());
            let height = speed * (0.45 + 0.55 * own) * flight - 4.9 * flight * flight;
            let position = on_water(around(drop as f32 * 0.382) * size * (0.25 + (1.3 - own) * flight))
                + Vec3::Y * height;
            self.add(
                position,
                size * (0.08 + 0.2 * chance(9, [drop])),
                (0xffffff, ramp(-0.2, 0.1, height)),
                Vec2::Y * own,
            );
        }
    }
}

fn draw(
    build: Res<Build>,
    ground: Res<Ground>,
    shot: Res<Shot>,
    eye: Res<Eye>,
    clock: Res<Clock>,
    scene: Res<SceneSettings>,
    graphics: Res<Graphics>,
    mut new_dust: MessageReader<Dust>,
    mut new_splashes: MessageReader<Splash>,
    mut new_breakages: MessageReader<Breakage>,
    mut breakages: Local<Recent<Breakage>>,
    mut dust: Local<Recent<Dust>>,
    mut splashes: Local<Recent<Splash>>,
    mut live: LiveMesh,
    living: Res<Living>,
) {
    let (mut discs, seconds, quality) =
        (Discs { mesh: default(), eye: *eye }, clock.seconds(), graphics.quality);
    let landmarks = build.resting_structures().flat_map(|(.., landmarks)| landmarks);
    let mut chimneys: Vec<_> = landmarks
        .filter_map(|mark| if let &Landmark::Chimney(top) = mark { Some(top) } else { None })
        .collect();
    chimneys.sort_by(|a, b| a.distance(eye.position).total_cmp(&b.distance(eye.position)));
    chimneys
        .into_iter()
        .take(MOST_CHIMNEYS)
        .rev()
        .for_each(|top| discs.smoke(top, quality.pick([8, 16, 22]), seconds));

    let mut falls = Vec::from_iter(build.waterways().flat_map(|waterway| &waterway.falls));
    falls.sort_by(|a, b| a.0.distance(eye.position).total_cmp(&b.0.distance(eye.position)));
    for &(foot, height) in falls.into_iter().take(MOST_FALLS) {
        discs.spray(foot, height, quality.pick([8, 16, 22]), seconds);
    }

    if scene.season == Season::Winter {
        for flake in
            falling::flakes(scene.season, &build, eye.position, seconds, quality.pick([0.4, 0.8, 1.0]))
        {
            discs.add(flake.position, 0.03 + 0.025 * flake.own, (0xffffff, flake.size), Vec2::Y * flake.own);
        }
    } else if scene.dusk() > 0.0 {
        for one in swarms::fireflies(&ground, eye.position, seconds, quality.pick([1, 2, 3])) {
            let blink = ramp(
                -0.5,
                0.5,
                (seconds * (0.9 + 0.1 * (one.seed % 8) as f32) + (one.seed % 100) as f32).sin(),
            );
            let radius = 0.14 + 0.012 * one.position.distance(eye.position);
            discs.add(one.position, radius, (0xe8f060, blink * one.size * scene.dusk()), Vec2::X);
        }
    }
    splashes
        .follow(&mut new_splashes, seconds, SPLASH_LIFE)
        .for_each(|(splash, age)| discs.splash(splash, age, seconds, build.land()));
    for (breakage, age) in breakages.follow(&mut new_breakages, seconds, BREAKAGE_LIFE) {
        discs.breakage(breakage, age, quality.pick([3, 6, 8]));
    }
    for (Dust(at), age) in dust.follow(&mut new_dust, seconds, DUST_LIFE).filter(|_| !shot.is_photo) {
        let toward_eye = (eye.position - at).normalize_or_zero() * 0.5;
        discs.add(
            at + toward_eye + Vec3::Y * 0.35 * age,
            0.25 + 0.5 * age,
            (0xe8d8c0, 0.55 * ramp(0.1, 0.3, age) * (1.0 - age)),
            Vec2::Y * at.x,
        );
    }
    live.show(discs.mesh, eye.position, Kind::Puffs, (NotShadowCaster, ChildOf(living.0)));
}
