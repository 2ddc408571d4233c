//! The benchmark's builds. The same count always gives the same blocks.

use bevy::math::{IVec3, Quat, Vec3};
use fastrand::Rng;
use strum::VariantArray;

use crate::build::{Block, Build, Edit, Material, Shape};
use crate::files::Level;
use crate::files::level::Header;
use crate::scene::{SceneSettings, Scenery, Viewpoint};

fn pick<T: VariantArray + Copy>(random: &mut Rng) -> T {
    T::VARIANTS[random.usize(..T::VARIANTS.len())]
}

fn cube(cell: IVec3, material: Material) -> Block {
    Block::new(Shape::Cube, material, cell.as_vec3() + 0.5)
}

/// A pile of grid cubes, each in a random material.
pub fn solid(count: i32) -> Vec<Block> {
    let (side, mut random) = ((count as f32).cbrt().round() as i32, Rng::with_seed(1));
    let cell =
        |index| IVec3::new(index % side - side / 2, index / (side * side), index / side % side - side / 2);
    (0..count).map(|index| cube(cell(index), pick(&mut random))).collect()
}

/// Hollow buildings with windows, along streets.
pub fn city(count: usize) -> Vec<Block> {
    let (lots, mut random) = ((count as f32 / 750.0).sqrt().ceil() as i32, Rng::with_seed(2));
    let building = |lot: i32| {
        let size = IVec3::new(random.i32(8..13), random.i32(10..36), random.i32(8..13));
        let corner = IVec3::new(lot % lots - lots / 2, 0, lot / lots - lots / 2) * 16;
        let material = pick(&mut random);
        let cells = (0..size.element_product())
            .map(move |index| IVec3::new(index % size.x, index / (size.x * size.z), index / size.x % size.z));
        let is_built = move |cell: &IVec3| {
            let on_wall = cell.x % (size.x - 1) == 0 || cell.z % (size.z - 1) == 0;
            let is_window = cell.y % 4 == 2 && (cell.x + cell.z) % 3 == 1;
            cell.y == size.y - 1 || (on_wall && !is_window)
        };
        cells.filter(is_built).map(move |cell| cube(corner + cell, material))
    };
    (0..).flat_map(building).take(count).collect()
}

/// All five shapes, turned, scaled and off the grid.
pub fn scatter(count: usize) -> Vec<Block> {
    let (side, mut random) = (2.5 * (count as f32).cbrt(), Rng::with_seed(3));
    let block = |_| {
        let [place, turn, scale] = [(); 3].map(|()| Vec3::new(random.f32(), random.f32(), random.f32()));
        Block {
            rotation: Quat::from_scaled_axis(turn * 6.0 - 3.0),
            scale: scale + 0.5,
            ..Block::new(
                pick(&mut random),
                pick::<Material>(&mut random),
                (place - Vec3::new(0.5, 0.0, 0.5)) * side,
            )
        }
    };
    (0..count).map(block).collect()
}

/// The blocks, with a camera that frames them.
pub fn level(blocks: Vec<Block>, scenery: Scenery) -> Level {
    let mut build = Build::default();
    build.apply(Edit::adding(blocks)).expect("the scenes are within the limits");
    let camera = Some(Viewpoint::framing(build.bounds(), scenery, None, 1.0));
    Level::new(Header { scene: SceneSettings::of(scenery), camera, ..Header::default() }, build)
}
