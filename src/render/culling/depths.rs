//! A hierarchical depth buffer of only the large surfaces, at the picture's resolution.

use bevy::prelude::*;

use super::lens::{Footprint, PixelProjection};

/// A test reads at most this many cells each way.
const TEST_SPAN: u32 = 4;
/// The factor by which a face must be farther away to count as hidden. Without it, rounding would let it hide itself.
const SLACK: f32 = 1.001;

#[derive(Default)]
struct Level {
    size: UVec2,
    depths: Vec<f32>,
}

/// A depth pyramid. Each level is half the size of the one before, and keeps the farthest of the depths that it covers.
#[derive(Default)]
pub struct Depths(Vec<Level>);

impl Depths {
    pub fn clear(&mut self, size: UVec2) {
        let halved = |size: &UVec2| (size.max_element() > 1).then(|| (*size + 1) / 2);
        let sizes: Vec<_> = std::iter::successors(Some(size), halved).collect();
        self.0.resize_with(sizes.len(), default);
        for (level, size) in self.0.iter_mut().zip(sizes) {
            level.size = size;
            level.depths.clear();
            level.depths.resize(size.element_product() as usize, 0.0);
        }
    }

    /// Draws a triangle if it faces the viewer. Tests see it only after [`Self::reduce`].
    ///
    /// The edges are found without dividing by w, so a triangle that reaches behind the eye needs no clipping.
    pub fn draw(&mut self, lens: &PixelProjection, triangle: &[Vec3; 3]) {
        let project = |corner: Vec3| lens.pixel_from_world * corner.extend(1.0);
        let (a, b, c) = (project(triangle[0]), project(triangle[1]), project(triangle[2]));
        let Level { size, depths } = &mut self.0[0];
        let (mut min, mut max) = (Vec2::ZERO, size.as_vec2());
        if a.w.min(b.w).min(c.w) > 1e-3 {
            let (a, b, c) = (a / a.w, b / b.w, c / c.w);
            if (c - a).xy().perp_dot((b - a).xy()) <= 0.0 {
                return;
            }
            (min, max) = (min.max(a.min(b).min(c).xy()), max.min(a.max(b).max(c).xy()));
        }
        let (first, last) = ((min + 0.5).as_uvec2(), (max + 0.5).as_uvec2());
        if first.x >= last.x || first.y >= last.y {
            return;
        }
        // From here, each vector lane is a corner or the edge opposite it. Pixels are relative to `first`, for
        // precision.
        let (origin, w) = (first.as_vec2() + 0.5, Vec3A::new(a.w, b.w, c.w));
        let (x, y) = (Vec3A::new(a.x, b.x, c.x) - w * origin.x, Vec3A::new(a.y, b.y, c.y) - w * origin.y);
        let edges = [w.cross(y), x.cross(w), y.cross(x)];
        let area = edges[2].dot(w);
        if area <= 1e-9 {
            return;
        }
        let z = Vec3A::new(a.z, b.z, c.z) / area;
        let depth = Vec3::new(edges[0].dot(z), edges[1].dot(z), edges[2].dot(z));
        // The fourth edge is the near plane.
        let run = edges[0].extend(-depth.x);
        let run = Vec4::select(run.abs().cmplt(Vec4::splat(1e-12)), Vec4::splat(1e-12), run);
        let is_left = run.cmpgt(Vec4::ZERO);
        // Neighbouring triangles overlap slightly, so that rounding leaves no pinholes between them.
        let rounding = Vec4::select(is_left, Vec4::splat(0.497), Vec4::splat(0.503));
        let (crossing, slope) =
            (rounding - edges[2].extend(1.0 - depth.z) / run, -edges[1].extend(-depth.y) / run);
        let width = Vec4::splat((last.x - first.x) as f32);

        for row in 0..last.y - first.y {
            let crossings = (crossing + slope * row as f32).max(Vec4::ZERO).min(width);
            let left = rounded(Vec4::select(is_left, crossings, Vec4::ZERO).max_element());
            let right = rounded(Vec4::select(is_left, width, crossings).min_element());
            if left < right {
                let start = (first.y + row) * size.x + first.x;
                let pixels = &mut depths[(start + left) as usize..(start + right) as usize];
                raise(pixels, depth.x * left as f32 + depth.y * row as f32 + depth.z, depth.x);
            }
        }
    }

    pub fn reduce(&mut self) {
        for index in 1..self.0.len() {
            let [fine, coarse] = &mut self.0[index - 1..=index] else { continue };
            let (width, coarse_width) = (fine.size.x as usize, coarse.size.x as usize);
            for (rows, out) in fine.depths.chunks(2 * width).zip(coarse.depths.chunks_mut(coarse_width)) {
                halve(&rows[..width], &rows[rows.len() - width..], out);
            }
        }
    }

    pub fn hides(&self, Footprint { min, max, depth }: Footprint) -> bool {
        let level =
            ((max - min - 1).max_element() / (TEST_SPAN - 1)).checked_ilog2().map_or(0, |log| log + 1);
        let level = level.min(self.0.len() as u32 - 1);
        let (Level { size, depths }, min, max) = (&self.0[level as usize], min >> level, (max - 1) >> level);
        (min.y..max.y + 1).all(|y| {
            let row = &depths[(y * size.x + min.x) as usize..(y * size.x + max.x + 1) as usize];
            row.iter().all(|&farthest| farthest > depth * SLACK)
        })
    }
}

/// Rounds a number from 0 to eight million. Adding 2²³ leaves it in the low bits, which avoids the checks of a cast.
fn rounded(value: f32) -> u32 {
    (value + 8_388_608.0).to_bits() & 0x7f_ffff
}

fn raise(row: &mut [f32], start: f32, step: f32) {
    let (fours, rest) = row.as_chunks_mut::<4>();
    let mut depths = start + Vec4::new(0.0, 1.0, 2.0, 3.0) * step;
    for four in fours {
        *four = Vec4::from_array(*four).max(depths).to_array();
        depths += 4.0 * step;
    }
    let mut depth = depths.x;
    for known in rest {
        *known = if depth > *known { depth } else { *known };
        depth += step;
    }
}

fn halve(upper: &[f32], lower: &[f32], out: &mut [f32]) {
    let (fours, rest) = out.as_chunks_mut::<4>();
    let whole = fours.len().min(upper.len() / 8);
    for (index, four) in fours[..whole].iter_mut().enumerate() {
        let least =
            |at: usize| Vec4::from_slice(&upper[at..at + 4]).min(Vec4::from_slice(&lower[at..at + 4]));
        let (left, right) = (least(8 * index), least(8 * index + 4));
        *four = Vec4::new(left.x, left.z, right.x, right.z)
            .min(Vec4::new(left.y, left.w, right.y, right.w))
            .into();
    }
    for (index, out) in (4 * whole..).zip(fours[whole..].as_flattened_mut().iter_mut().chain(rest)) {
        let next = (2 * index + 1).min(upper.len() - 1);
        *out = upper[2 * index].min(upper[next]).min(lower[2 * index]).min(lower[next]);
    }
}
