//! Where new blocks come to rest.

use bevy::math::{Ray3d, Vec3};

use crate::build::{Block, Bounds, Build, Grid, Material, Shape};
use crate::physics::Hit;
use crate::tools::Stamp;

/// How far ahead blocks go when nothing is within reach.
const MID_AIR: f32 = 6.0;

/// What the player is aiming at.
pub struct Target {
    pub hit: Option<Hit>,
    pub ray: Ray3d,
    pub grid: Grid,
}

/// The offset that puts a stamp on the aimed surface, or in mid-air.
pub fn landing(stamp: &Stamp, target: &Target, build: &Build) -> Vec3 {
    stamp.clear_of(build.land(), on_surface(stamp, target, build))
}

fn on_surface(stamp: &Stamp, &Target { hit, ray, grid }: &Target, build: &Build) -> Vec3 {
    let (size, middle) = (stamp.room.size(), stamp.room.centre());
    // A large stamp rests on its box, since going through its blocks in every frame is too slow.
    let whole = [Block { scale: size, ..Block::new(Shape::Cube, Material::Ruby, middle) }];
    let blocks =
        if stamp.blocks.len() > 500 || !stamp.structures.is_empty() { &whole[..] } else { &stamp.blocks };
    let Some(hit) = hit else {
        let ahead = MID_AIR.max(size.length());
        return grid.snap_box(ray.get_point(ahead), size) - middle;
    };
    // The offset along the normal at which the blocks just touch the aimed plane.
    let resting = |offset: Vec3| {
        let lows = blocks.iter().map(|block| block.position.dot(hit.normal) - block.reach(-hit.normal));
        hit.normal * ((hit.point - offset).dot(hit.normal) - lows.fold(f32::MAX, f32::min))
    };
    let is_level_with_axis = hit.normal.abs().max_element() > 0.9999;
    let support = hit.block.and_then(|id| build.get(id));
    let on_turned_block = support.is_some_and(|block| !block.is_square()) && !is_level_with_axis;
    if grid == Grid::Off || on_turned_block {
        let offset = hit.point - middle;
        return offset + resting(offset);
    }

    // On the grid, blocks go beside the box of what they rest on, so a cube sits squarely on a ball.
    let axis = match support {
        Some(_) => (hit.normal.abs() * Vec3::new(1.0, 1.2, 1.0)).max_position(),
        None => 1,
    };
    let outward = hit.normal[axis].signum();
    let mut centre = hit.point;
    if let Some(beside) = support.map(room_of).filter(|beside| beside.size().min_element() > 2e-3) {
        // An aim at the very edge of a block still belongs to that block.
        centre = centre.clamp(beside.min + 1e-3, beside.max - 1e-3);
    }
    centre = grid.snap_box(centre, size);
    let surface = match (support.map(room_of), grid.step()) {
        (Some(beside), _) if !is_level_with_axis => {
            beside.centre()[axis] + outward * beside.size()[axis] / 2.0
        }
        (None, _) if !stamp.structures.is_empty() => hit.point.y,
        // On uneven land a block snaps down to the cell that was hit, so it may sink a little but never floats.
        (None, Some(step)) => ((hit.point.y + 0.05) / step.min(1.0)).floor() * step.min(1.0),
        _ => (hit.point[axis] * 1024.0).round() / 1024.0,
    };
    centre[axis] = surface + outward * size[axis] / 2.0;
    centre - middle
}

/// Returns the space that a block takes up: its whole box if it is axis-aligned, and else the bounds of its solid.
pub fn room_of(block: &Block) -> Bounds {
    if !block.is_square() {
        return block.bounds();
    }
    // Rounding away the error of a quarter turn keeps turned cubes exactly on the grid.
    Bounds::around(block.position, (block.outer_bounds().size() * 4096.0).round() / 8192.0)
}
