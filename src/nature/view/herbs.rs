//! Builds the triangles of each of the meadow's plants.

use bevy::prelude::*;
use fastrand::Rng;

use super::maps::clouds;
use crate::build::Rgb;
use crate::common::noise::{around, ramp};
use crate::nature::TALLEST;
use crate::nature::meadow::{Herb, Sprout};
use crate::render::{MeshBuilder, paint};
use crate::scene::Quality;

/// A corner as an offset from the root, and its colour in sRGB.
type Corner = (Vec3, Vec3);

struct Grower<'a> {
    mesh: &'a mut MeshBuilder,
    sprout: Sprout,
    random: Rng,
    /// The colour of the turf that the plant stands in.
    green: Vec3,
    /// A factor on the plant's widths. Plants that are visible from far are broader, since each stands for many.
    breadth: f32,
    /// How far the wind moves the plant's top, as a fraction of its height.
    give: f32,
    is_plain: bool,
}

fn color(hex: u32) -> Vec3 {
    Rgb::hex(hex).unit()
}

/// Returns the turf's colour at a point, by the same formula as `land.wgsl`.
fn turf_color(root: Vec3) -> Vec3 {
    let dryness = ramp(0.25, 0.8, 0.5 + 0.75 * clouds(root.xz() / 47.0 + root.y / 90.0, 3));
    Rgb::from_linear(Vec3::new(0.06, 0.17, 0.05).lerp(Vec3::new(0.19, 0.25, 0.055), dryness)).unit()
}

pub fn mesh(sprouts: &[Sprout], quality: Quality) -> MeshBuilder {
    let mut mesh = MeshBuilder::default();
    for &sprout in sprouts {
        let breadth = quality.pick([1.9, 1.15, 1.0]) * (0.8 + sprout.seen_within / 32.0);
        let (random, green) = (Rng::with_seed(u64::from(sprout.seed) + 1), turf_color(sprout.root));
        Grower {
            mesh: &mut mesh,
            sprout,
            random,
            green,
            breadth,
            give: 0.3,
            is_plain: quality == Quality::Low,
        }
        .grow(quality.pick([3, 6, 7]));
    }
    mesh
}

impl Grower<'_> {
    fn grow(&mut self, blades: u32) {
        let height = self.sprout.height;
        match self.sprout.herb {
            Herb::Grass => {
                let hue =
                    self.green * (Vec3::ONE + Vec3::new(0.26, 0.15, 0.06) * (2.0 * self.random.f32() - 0.9));
                (0..blades).for_each(|_| _ = self.blade(height, 0.019, hue * Vec3::new(1.42, 1.38, 1.15)));
            }
            Herb::LongGrass => {
                for _ in 0..blades - 1 {
                    let (tip, straw) = (self.blade(height * 0.88, 0.01, self.green * 1.3), color(0xcdbd78));
                    let along = tip.normalize_or(Vec3::Y) * (0.06 * height).min(0.06);
                    self.diamond(tip, along * 1.4, 0.008 * self.breadth, [self.green * 1.3, straw]);
                }
            }
            Herb::Clover => self.clover(),
            Herb::Daisy => self.flower(6, 0.048, 0.1, [0xfffaf0, 0xf8c030]),
            Herb::Buttercup => self.flower(5, 0.036, 0.6, [0xffd22e, 0xe8a018]),
            Herb::Poppy => self.flower(4, 0.056, 0.7, [0xf0402c, 0x701820]),
            Herb::Cornflower => self.flower(6, 0.036, 0.35, [0x6c8cf4, 0x5448b8]),
            Herb::Lupin => self.spire([0x7458c8, 0xc4aef8]),
            Herb::Foxglove => self.spire([0xd85890, 0xfcc4d8]),
            Herb::Wheat => {
                (self.give, self.green) = (0.16, color(0xb8963c));
                for _ in 0..blades.min(5) - 1 {
                    let top = self.stalk() * (0.85 + 0.15 * self.random.f32());
                    self.diamond(top, top * 0.1, 0.016 * self.breadth, [color(0xd0a848), color(0xf4dc88)]);
                }
                self.blade(height * 0.8, 0.022, color(0xdcc060));
            }
            Herb::Reed => {
                self.give = 0.14;
                (0..blades - 1).for_each(|_| {
                    _ = self.blade(height * 1.15, 0.014, self.green * Vec3::new(1.5, 1.35, 1.1))
                });
                if self.random.f32() < 0.4 {
                    let top = self.stalk();
                    self.diamond(
                        top * 0.9,
                        top * 0.11,
                        0.02 * self.breadth.sqrt(),
                        [color(0x5c3c24), color(0x7a5230)],
                    );
                }
            }
            Herb::Lily => self.lily(),
            Herb::Pebble => self.pebble(),
            Herb::Kelp => {
                (self.give, self.is_plain) = (0.25, false);
                let tip = color(0x7aa83c).lerp(color(0xb09a3c), self.random.f32());
                self.green = color(0x2c5c34);
                (0..3).for_each(|_| _ = self.blade(height, 0.055, tip));
            }
            Herb::Coral => {
                let tip = color([0xff8c78, 0xffb850, 0xe88cd8][self.random.usize(..3)]);
                (self.give, self.green) = (0.06, tip * 0.7);
                (0..7).for_each(|_| _ = self.blade(height, 0.025, tip));
            }
        }
    }

    /// Adds a triangle, keeping every corner within the plant's `room` however the wind moves it.
    fn triangle(&mut self, corners: [Corner; 3]) {
        let Sprout { root, height, room, seen_within, .. } = self.sprout;
        self.mesh.triangles(self.mesh.next_index(), &[[0, 1, 2]]);
        for (offset, color) in corners {
            let sway = (self.give * offset.y * offset.y.abs() / height).clamp(0.0, 0.4 * room);
            let level = offset.xz().clamp_length_max(room - sway);
            let offset = Vec3::new(level.x, offset.y.min(TALLEST), level.y);
            self.mesh.vertex(root, offset, Vec2::new(sway, seen_within), paint(Rgb::from_unit(color), 0));
        }
    }

    fn any_way(&mut self) -> Vec3 {
        around(self.random.f32())
    }

    /// Adds a blade and returns its tip. A tall blade bends over.
    fn blade(&mut self, height: f32, half_width: f32, tip_color: Vec3) -> Vec3 {
        let (out, height) = (self.any_way(), height * (0.6 + 0.4 * self.random.f32()));
        let across = (out.cross(Vec3::Y) + out * (self.random.f32() - 0.5)) * half_width * self.breadth;
        let foot = out * 0.12 * self.random.f32() * self.breadth.min(2.0) - Vec3::Y * 0.01;
        let (lean, dark) =
            (out * height * (0.1 + 0.6 * self.random.f32()), self.green * Vec3::new(0.62, 0.72, 0.78));
        let tip = foot + lean + Vec3::Y * height;
        if height < 0.24 || self.is_plain {
            self.triangle([(foot - across, dark), (foot + across, dark), (tip, tip_color)]);
        } else {
            let (knee, middle) = (foot + lean * 0.28 + Vec3::Y * height * 0.62, dark.lerp(tip_color, 0.65));
            self.triangle([(foot, dark), (knee + across, middle), (knee - across, middle)]);
            self.triangle([(knee - across, middle), (knee + across, middle), (tip, tip_color)]);
        }
        tip
    }

    fn diamond(&mut self, middle: Vec3, along: Vec3, half_width: f32, [foot, tip]: [Vec3; 2]) {
        let across = along.cross(self.any_way() + Vec3::Y).normalize_or(Vec3::X) * half_width;
        self.triangle([(middle - along, foot), (middle + across, tip), (middle - across, tip)]);
        self.triangle([(middle + along, tip), (middle + across, tip), (middle - across, tip)]);
    }

    /// Adds a stalk and returns its top.
    fn stalk(&mut self) -> Vec3 {
        let top = (self.any_way() * 0.16 + Vec3::Y) * self.sprout.height;
        let (across, green) = (self.any_way() * 0.006 * self.breadth, self.green);
        self.triangle([(-across, green * 0.9), (across, green * 0.9), (top, green * 1.25)]);
        top
    }

    /// `cup` is how steeply the petals rise.
    fn flower(&mut self, petals: u32, radius: f32, cup: f32, [outer, heart]: [u32; 2]) {
        let (top, radius) = (self.stalk(), radius * self.breadth.sqrt().min(1.5));
        let (lean, outer) =
            (Quat::from_scaled_axis(self.any_way() * 0.95), color(outer) * (0.92 + 0.08 * self.random.f32()));
        let rim = |turn: f32, share: f32| top + lean * (around(turn) + Vec3::Y * cup) * radius * share;
        let petals = if self.is_plain { 4 } else { petals };
        for turn in (0..petals).map(|petal| petal as f32 / petals as f32) {
            let half = 0.46 / petals as f32;
            self.triangle([
                (top, outer.lerp(color(heart), 0.55)),
                (rim(turn - half, 1.0), outer),
                (rim(turn + half, 1.0), outer),
            ]);
        }
        if !self.is_plain {
            self.triangle(
                [0.0, 0.33, 0.67].map(|turn| (rim(turn, 0.42) + lean * Vec3::Y * 0.006, color(heart))),
            );
        }
    }

    fn spire(&mut self, colors: [u32; 2]) {
        let (top, [low, high]) = (self.stalk(), colors.map(color));
        let (count, size) = if self.is_plain { (4, 0.06) } else { (14, 0.03 * self.breadth.sqrt()) };
        for share in (0..count).map(|floret| floret as f32 / count as f32) {
            let out = around(share * count as f32 * 0.382) * size * (1.3 - 0.9 * share);
            let shade = low.lerp(high, share * 0.7 + 0.3 * self.random.f32());
            self.diamond(
                top * (0.55 + 0.45 * share) + out * 0.7,
                out + Vec3::Y * size * 0.7,
                size * (0.8 - 0.4 * share),
                [shade * 0.8, shade],
            );
        }
        for _ in 0..if self.is_plain { 0 } else { 3 } {
            let (out, green) = ((self.any_way() + Vec3::Y * 0.6) * 0.075, self.green);
            let joint = top * (0.15 + 0.3 * self.random.f32());
            self.diamond(joint + out, out, 0.03, [green * 0.85, green * Vec3::new(0.95, 1.2, 1.1)]);
        }
    }

    fn clover(&mut self) {
        let leaf = self.green * Vec3::new(0.82, 1.12, 1.05);
        for _ in 0..if self.is_plain { 1 } else { 2 } {
            let middle =
                self.any_way() * 0.07 + Vec3::Y * self.sprout.height * (0.6 + 0.4 * self.random.f32());
            let (first, radius) = (self.random.f32(), 0.034 * self.breadth.min(1.8));
            for turn in [0.0, 0.333, 0.667].map(|turn| turn + first) {
                let [left, right] = [-0.13, 0.13]
                    .map(|side| (middle + (around(turn + side) + Vec3::Y * 0.3) * radius, leaf * 1.12));
                self.triangle([(middle, leaf * 0.85), left, right]);
            }
        }
        if self.random.f32() < 0.14 {
            self.diamond(
                Vec3::Y * (self.sprout.height + 0.03),
                Vec3::Y * 0.018,
                0.016,
                [color(0xc878a0), color(0xf4c0d8)],
            );
        }
    }

    /// Adds a round pad with a notch in it, and now and then a bloom. The sprout's height is the pad's radius.
    fn lily(&mut self) {
        let (radius, first, middle) =
            (self.sprout.height, self.random.f32(), Vec3::Y * (0.015 + 0.02 * self.random.f32()));
        let pad = color(0x4c8c40).lerp(color(0x84ac48), self.random.f32());
        self.give = 0.0;
        for step in 0..8 {
            let [from, to] =
                [step, step + 1].map(|at| (middle + around(first + at as f32 * 0.115) * radius, pad));
            self.triangle([(middle, pad * 0.82), from, to]);
        }
        if self.random.f32() < 0.22 {
            for out in (0..7).map(|petal| around(petal as f32 / 7.0) * 0.045) {
                self.diamond(
                    middle + out + Vec3::Y * 0.045,
                    out + Vec3::Y * 0.04,
                    0.03,
                    [color(0xf8e8b0), color(0xfcc4dc)],
                );
            }
        }
    }

    /// Adds a low dome. Its shading is in its vertex colours, since the whole meadow is lit as level ground.
    fn pebble(&mut self) {
        let (height, first) = (self.sprout.height, self.random.f32());
        let stone =
            color(0x9c9488).lerp(color(0xc4b49c), self.random.f32()) * (0.8 + 0.2 * self.random.f32());
        let radii = [(); 6].map(|()| height * (1.2 + 0.7 * self.random.f32()));
        let ring = |step: usize, share: f32, up: f32, shade: f32| {
            (
                around(first + step as f32 / 6.0) * radii[step % 6] * share + Vec3::Y * height * up,
                stone * (shade + 0.05 * (step % 3) as f32),
            )
        };
        self.give = 0.0;
        for step in 0..6 {
            let ([foot, next_foot], [brow, next_brow]) = (
                [step, step + 1].map(|at| ring(at, 1.0, -0.2, 0.55)),
                [step, step + 1].map(|at| ring(at, 0.7, 0.7, 0.84)),
            );
            self.triangle([foot, next_foot, next_brow]);
            self.triangle([foot, next_brow, brow]);
            self.triangle([brow, next_brow, (Vec3::Y * height, stone)]);
        }
    }
}
