//! The points at which water pushes on a body: on its blocks, and on the air in its hull.

use std::collections::BTreeMap;

use bevy::prelude::*;
use bevy_rapier3d::rapier::prelude::RigidBody;

use super::{Body, Rubble, STEP, heights_over, shapes};
use crate::build::land::Land;
use crate::build::{Block, Bounds};

/// The fraction of its speed that a submerged body as dense as water loses in a second.
pub const DRAG: f32 = 1.8;
/// A body with up to this many blocks gets eight floats for each block. A larger body needs only one for each.
const FEW_BLOCKS: usize = 40;
/// Rubble gets no more floats than this.
const FLOATS_OF_RUBBLE: usize = 16;
/// A hull is surveyed in a grid of this many columns each way, and each `COLUMNS_PER_FLOAT` of them share a float.
const COLUMNS: i32 = 40;
const COLUMNS_PER_FLOAT: i32 = 8;
/// A gap of up to this many metres between two blocks lets no water in.
const CAULKING: f32 = 0.03;
/// The seconds in which a hull fills with its whole rim under water, and those in which it is bailed out again.
const FLOODING: f32 = 0.7;
const BAILING: f32 = 8.0;

/// They are measured when the body first gets wet. Having several also turns it upright.
#[derive(Component, Default)]
pub struct Floats {
    solid: Vec<Float>,
    air: Vec<Float>,
    /// The fraction of the hull that has filled with water.
    flooded: f32,
}

struct Float {
    /// The float's position in the body's local space.
    offset: Vec3,
    volume: f32,
    height: f32,
}

impl Floats {
    pub fn measure(&mut self, Body { blocks, start, .. }: &Body, is_rubble: bool) {
        if !self.solid.is_empty() {
            return;
        }
        // Rubble displaces less by the fraction that it weighs less, so that stone still sinks.
        let (can_be_a_hull, share) = (!is_rubble, if is_rubble { Rubble::WEIGHT } else { 1.0 });
        let float = |point: Vec3, volume: f32| Float {
            offset: start.inverse() * point,
            volume: volume * share,
            height: volume.cbrt(),
        };
        let volume = |block: &Block| shapes::convex(block).mass_properties(1.0).mass();
        let corner = |index: u8| Vec3::from([1, 2, 4].map(|bit| if index & bit == 0 { -0.25 } else { 0.25 }));
        if blocks.len() <= if can_be_a_hull { FEW_BLOCKS } else { 1 } {
            for (block, volume) in blocks.iter().map(|block| (block, volume(block) / 8.0)) {
                self.solid.extend((0..8).map(|index| float(block.transform() * corner(index), volume)));
            }
        } else {
            for batch in
                blocks.chunks(if can_be_a_hull { 1 } else { blocks.len().div_ceil(FLOATS_OF_RUBBLE) })
            {
                let sum: Vec4 =
                    batch.iter().map(|block| block.position.extend(1.0) * volume(block).max(1e-9)).sum();
                self.solid.push(float(sum.xyz() / sum.w, sum.w));
            }
        }
        if can_be_a_hull && blocks.len() > 3 {
            self.air = air_in(blocks);
            self.air.iter_mut().for_each(|air| air.offset = start.inverse() * air.offset);
        }
    }

    pub fn push(&mut self, body: &mut RigidBody, gravity: Vec3, land: &Land, clock: f32) {
        let (mut lift, mut swamped) = (0.0, 0.0);
        let solid = self.solid.iter().map(|float| (float, false));
        for (float, is_air) in solid.chain(self.air.iter().map(|float| (float, true))) {
            let point = body.position().transform_point(float.offset);
            let under = (land.water_surface(point.xz(), clock) - point.y) / float.height + 0.5;
            let displaced =
                float.volume * under.clamp(0.0, 1.0) * if is_air { 1.0 - self.flooded } else { 1.0 };
            swamped += f32::from(is_air && under > 1.0) / self.air.len().max(1) as f32;
            if displaced > 0.0 {
                let slip = body.velocity_at_point(point) - land.current(point.xz());
                // A light hull displaces many times its own mass, and more drag than this would overshoot.
                let drag = (DRAG * displaced).min(0.05 * body.mass() / STEP);
                body.apply_impulse_at_point((-gravity * displaced - slip * drag) * STEP, point, false);
                lift += displaced;
            }
        }
        self.flooded = (self.flooded + STEP * (swamped / FLOODING - BAILING.recip())).clamp(0.0, 1.0);
        // A floating body must not fall asleep, or it would hang still while the waves move on.
        if lift > 0.8 * body.mass() {
            body.wake_up(true);
        }
    }
}

/// Returns floats, in world space, for the hollows that would hold rain if it fell on the blocks as they were built.
fn air_in(blocks: &[Block]) -> Vec<Float> {
    let Some(bounds) = Bounds::enclosing(blocks.iter().map(Block::outer_bounds)) else { return Vec::new() };
    // A ring of empty columns lies around the blocks.
    let side = bounds.size().xz() / (COLUMNS - 4) as f32;
    let middle = |cell: IVec2| bounds.min.xz() + (cell.as_vec2() - 1.5) * side;
    let (index, margin) = (|cell: IVec2| (cell.y * COLUMNS + cell.x) as usize, side.max_element() * 0.55);
    let cells = |low: IVec2, high: IVec2| {
        (low.y..=high.y).flat_map(move |y| (low.x..=high.x).map(move |x| IVec2::new(x, y)))
    };
    let inner = || cells(IVec2::ONE, IVec2::splat(COLUMNS - 2));

    let mut spans = vec![Vec::new(); (COLUMNS * COLUMNS) as usize];
    for block in blocks {
        let area = block.outer_bounds().area().inflate(margin);
        let [low, high] = [area.min, area.max].map(|at| ((at - bounds.min.xz()) / side + 2.0).as_ivec2());
        for cell in cells(low.max(IVec2::ONE), high.min(IVec2::splat(COLUMNS - 2))) {
            spans[index(cell)].extend(heights_over(block, middle(cell), margin));
        }
    }
    // A column's floor is the top of what is solid from its bottom up, so a thwart or a deck does not count.
    let floor = |spans: &mut Vec<[f32; 2]>| {
        spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let first = spans.first().map_or(f32::MIN, |span| span[1]);
        spans.iter().fold(first, |top, span| if span[0] < top + CAULKING { top.max(span[1]) } else { top })
    };
    let floors = Vec::from_iter(spans.iter_mut().map(floor));
    let mut levels =
        Vec::from_iter(floors.iter().map(|&floor| if floor == f32::MIN { floor } else { f32::MAX }));
    let mut is_draining = true;
    while std::mem::take(&mut is_draining) {
        for cell in inner() {
            let around =
                [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y].map(|step| levels[index(cell + step)]);
            let level = around.into_iter().fold(levels[index(cell)], f32::min).max(floors[index(cell)]);
            is_draining |= std::mem::replace(&mut levels[index(cell)], level) != level;
        }
    }
    // Each sum is of the volume (w) and the positions weighted by it, and of the heights weighted by it.
    let mut sums = BTreeMap::<_, (Vec4, f32)>::new();
    for cell in inner().filter(|&cell| levels[index(cell)] > floors[index(cell)] + CAULKING) {
        let (floor, level) = (floors[index(cell)], levels[index(cell)]);
        let (volume, sum) = (
            (level - floor) * side.element_product(),
            sums.entry((cell / COLUMNS_PER_FLOAT).to_array()).or_default(),
        );
        sum.0 += middle(cell).extend(floor.midpoint(level)).xzy().extend(1.0) * volume;
        sum.1 += (level - floor) * volume;
    }
    sums.into_values()
        .map(|(sum, heights)| Float { offset: sum.xyz() / sum.w, volume: sum.w, height: heights / sum.w })
        .collect()
}
