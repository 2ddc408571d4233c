//! Smooth random fields for the generators.

use std::f32::consts::TAU;

use bevy::math::{FloatExt, IVec2, IVec4, Vec2, Vec3, Vec4};

#[derive(Clone, Copy)]
pub struct Noise {
    seed: u32,
    /// The field repeats after this many units, so that a texture made from it tiles.
    period: IVec2,
}

/// A sample of cellular (Worley) noise, which locates a point among randomly scattered sites.
pub struct Cell {
    /// A number from 0 to 1 that belongs to the nearest site.
    pub value: f32,
    /// The vector from the nearest site to the point.
    pub offset: Vec2,
    /// A measure of the distance to the cell's border. It is 0 on the border, and grows inward.
    pub border: f32,
}

impl Noise {
    pub fn new(seed: u32) -> Self {
        Self::tiling(seed, IVec2::splat(1 << 16))
    }

    pub fn tiling(seed: u32, period: IVec2) -> Self {
        Self { seed, period }
    }

    // This is always inlined, because start-up calls it millions of times and development builds are barely optimised.
    #[inline(always)]
    fn column(self, x: i32) -> u32 {
        wrapped(x, self.period.x).wrapping_mul(0x8da6_b343)
    }

    /// Hashes a row. A cell's random bits are mixed from the hashes of its row and its column.
    #[inline(always)]
    fn row(self, y: i32) -> u32 {
        wrapped(y, self.period.y).wrapping_mul(0xd816_3841) ^ self.seed.wrapping_mul(0xcb1a_b31f)
    }

    /// Returns gradient noise, from about −1 to 1.
    pub fn smooth(self, at: Vec2) -> f32 {
        let (cell, part) = split(at);
        let (left, right) = (self.column(cell.x), self.column(cell.x.wrapping_add(1)));
        let (low, high) = (self.row(cell.y), self.row(cell.y.wrapping_add(1)));
        let bits = IVec4::new(
            mixed(left ^ low) as i32,
            mixed(right ^ low) as i32,
            mixed(left ^ high) as i32,
            mixed(right ^ high) as i32,
        );
        let slope = |bits: IVec4| (bits & 0xffff).as_vec4() / 16384.0 - 2.0;
        let rises = slope(bits) * (part.x - Vec4::new(0.0, 1.0, 0.0, 1.0))
            + slope(bits >> 16) * (part.y - Vec4::new(0.0, 0.0, 1.0, 1.0));
        let ease = part * part * (3.0 - 2.0 * part);
        rises.x.lerp(rises.y, ease.x).lerp(rises.z.lerp(rises.w, ease.x), ease.y)
    }

    /// Sums octaves of [`Self::smooth`], each twice as fine and half as strong as the one before.
    pub fn rough(self, at: Vec2, octaves: u32) -> f32 {
        self.octaves(at, octaves, |value| value)
    }

    /// Like [`Self::rough`] but with sharp crests, from about 0 to 1.
    pub fn ridged(self, at: Vec2, octaves: u32) -> f32 {
        self.octaves(at, octaves, |value| 0.9 - 1.4 * value.abs())
    }

    fn octaves(self, at: Vec2, octaves: u32, shape: impl Fn(f32) -> f32) -> f32 {
        let layer = |octave: u32| {
            let scale = 1 << octave;
            let finer = Self::tiling(self.seed.wrapping_add(101 * octave), self.period * scale);
            shape(finer.smooth(at * scale as f32)) / scale as f32
        };
        (0..octaves).map(layer).sum::<f32>() * 0.6
    }

    pub fn cell(self, at: Vec2) -> Cell {
        let (home, part) = split(at);
        let (mut nearest, mut second) = ((f32::MAX, 0, Vec2::ZERO), f32::MAX);
        let columns = [self.column(home.x - 1), self.column(home.x), self.column(home.x + 1)];
        for y in -1..2 {
            let row = self.row(home.y + y);
            for (x, column) in columns.iter().enumerate() {
                let bits = mixed(column ^ row);
                let site = Vec2::new((bits & 0xffff) as f32, (bits >> 16) as f32) / 65536.0;
                let offset = part - Vec2::new(x as f32 - 1.0, y as f32) - site;
                let squared = offset.length_squared();
                second = second.min(squared.max(nearest.0));
                if squared < nearest.0 {
                    nearest = (squared, bits, offset);
                }
            }
        }
        let value = (nearest.1.wrapping_mul(0x9e37_79b1) >> 8) as f32 / 16_777_216.0;
        Cell { value, offset: nearest.2, border: second.sqrt() - nearest.0.sqrt() }
    }
}

/// Computes `rem_euclid`, but avoids the division in the usual cases.
#[inline(always)]
fn wrapped(value: i32, period: i32) -> u32 {
    let near = if value < 0 { value.wrapping_add(period) } else { value };
    (if (0..period).contains(&near) { near } else { value.rem_euclid(period) }) as u32
}

/// Returns the whole and fractional parts. It avoids `floor`, which is a library call on baseline x86-64.
#[inline(always)]
fn split(at: Vec2) -> (IVec2, Vec2) {
    let toward_zero = at.as_ivec2();
    let cell = toward_zero - IVec2::from(at.cmplt(toward_zero.as_vec2()));
    (cell, at - cell.as_vec2())
}

/// Returns a smoothstep that is 0 at `from` and 1 at `to`. `from` may be the larger.
pub fn ramp(from: f32, to: f32, value: f32) -> f32 {
    let part = ((value - from) / (to - from)).clamp(0.0, 1.0);
    part * part * (3.0 - 2.0 * part)
}

/// Returns the horizontal unit vector at a fraction of a full turn from +X, anticlockwise as seen from above.
pub fn around(turn: f32) -> Vec3 {
    let (sin, cos) = (turn * TAU).sin_cos();
    Vec3::new(cos, 0.0, -sin)
}

pub fn any_direction(random: &mut fastrand::Rng) -> Vec3 {
    let height = random.f32() * 2.0 - 1.0;
    (around(random.f32()) * (1.0 - height * height).sqrt()).with_y(height)
}

/// Random bits that are always the same for one seed and key.
pub fn hash<const N: usize>(seed: u32, key: [i32; N]) -> u32 {
    key.into_iter().fold(seed.wrapping_mul(0xcb1a_b31f) ^ 0x9e37_79b9, |bits, part| {
        mixed(bits.wrapping_add((part as u32).wrapping_mul(0x8da6_b343)))
    })
}

/// Returns a random number from 0 to 1 that is always the same for one seed and key.
pub fn chance<const N: usize>(seed: u32, key: [i32; N]) -> f32 {
    (hash(seed, key) >> 8) as f32 / (1 << 24) as f32
}

#[inline(always)]
fn mixed(mut bits: u32) -> u32 {
    bits = (bits ^ bits >> 15).wrapping_mul(0x2c1b_3c6d);
    bits = (bits ^ bits >> 12).wrapping_mul(0x297a_2d39);
    bits ^ bits >> 15
}
