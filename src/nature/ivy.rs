//! Grows ivy on some structures. Each leaf is placed by casting a ray at the structure's blocks.

use bevy::math::{Dir3, Ray3d, Vec2, Vec3};
use fastrand::Rng;

use crate::build::laying::Facade;
use crate::build::{Bounds, Build, Id};
use crate::common::noise::{Noise, chance};
use crate::physics;

/// The ray that finds the wall starts this many metres in front of it.
const STANDOFF: f32 = 0.6;
/// The length of wall for each plant, in metres.
const SPACING: f32 = 11.0;
const MOST_PLANTS: f32 = 12.0;
/// A plant must have some of its leaves within this many metres of its root.
const ROOTED: f32 = 1.2;

pub struct Leaf {
    pub position: Vec3,
    /// The direction out of the wall.
    pub normal: Vec3,
    /// How old the leaf is, from 0 at the plant's tips to 1 in its middle.
    pub age: f32,
}

/// Returns the ivy leaves on a structure. `thickness` is the fraction of the full number of leaves to grow.
pub fn grow(build: &Build, id: Id, thickness: f32) -> Vec<Leaf> {
    let Some((structure, facade)) =
        build.structure(id).and_then(|own| Some((own, Facade::of(own, build.land())?)))
    else {
        return Vec::new();
    };
    let (mut leaves, count) = (Vec::new(), (facade.size.x / SPACING).clamp(1.0, MOST_PLANTS).round());
    for plant in (0..count as u64).filter(|_| chance(31, [structure.seed as i32]) < 0.7) {
        let mut random = Rng::with_seed(u64::from(structure.seed) * 64 + plant);
        let root = (plant as f32 + random.f32()) / count * facade.size.x;
        let size = Vec2::new(0.9 + 1.0 * random.f32(), facade.size.y.min(7.0) * (0.7 + 0.45 * random.f32()));
        let foot = facade.point(Vec2::X * root).0;
        if random.f32() < 0.8 && (foot.y - build.land().height(Vec2::new(foot.x, foot.z))).abs() < 2.3 {
            let grown = climb(build, id, &facade, (root, size), thickness, &mut random);
            // Over a jetty or a doorway the lower leaves find no hold, and the rest would hang in the air.
            if 25 * grown.iter().filter(|leaf| leaf.position.y < foot.y + ROOTED).count() > grown.len() {
                leaves.extend(grown);
            }
        }
    }
    leaves
}

fn climb(
    build: &Build,
    id: Id,
    facade: &Facade,
    (root, size): (f32, Vec2),
    thickness: f32,
    random: &mut Rng,
) -> Vec<Leaf> {
    let (ragged, lean) = (Noise::new(random.u32(..1000)), random.f32() - 0.5);
    let (mut places, mut leaves) = (Vec::new(), Vec::new());
    for _ in 0..(size.x * size.y * 520.0 * thickness) as u32 {
        let share = Vec2::new(2.0 * random.f32() - 1.0, random.f32());
        let at = share * size + Vec2::X * (root + lean * share.y * size.y * 0.6);
        // The plant is narrow at the root, is widest above the middle, and ends in separate shoots.
        let outline = Vec2::new(share.x / (0.4 + 0.6 * (2.0 * share.y).min(1.0)), share.y.powi(3));
        let age = 0.8 - outline.length() + 0.55 * ragged.rough(at * Vec2::new(2.0, 0.9), 2);
        if age > 0.22 * random.f32() && at.y < facade.size.y {
            places.push((facade.point(at), (age * 1.6).min(1.0)));
        }
    }
    let Some(region) = Bounds::of_points(places.iter().map(|((point, _), _)| *point)) else { return leaves };
    let near: Vec<_> =
        build.blocks_of([id]).filter(|block| block.outer_bounds().touches(region.grown(STANDOFF))).collect();
    for ((point, normal), age) in places {
        let ray = Ray3d::new(point + normal * STANDOFF, Dir3::new(-normal).unwrap_or(Dir3::Z));
        let hits = near
            .iter()
            .filter_map(|block| Some((physics::cast_at_block(ray, block, STANDOFF + 0.2)?.0, block)));
        if hits.clone().any(|(_, block)| block.is_window()) {
            continue;
        }
        // No leaf grows on shutters and sills, which stand out, on glass, or in a doorway, where the ray hits nothing.
        let hold = hits
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .filter(|(distance, block)| *distance > STANDOFF - 0.07 && !block.material().finish().is_clear);
        leaves.extend(
            hold.filter(|(distance, _)| *distance < STANDOFF + 0.085 || facade.is_rough())
                .map(|(distance, _)| Leaf { position: ray.get_point(distance), normal, age }),
        );
    }
    leaves
}
