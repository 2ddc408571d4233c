//! The benchmark's builds. The same count always gives the same blocks.

use bevy::math::{IVec2, IVec3, Quat, Vec3};
use fastrand::Rng;
use strum::VariantArray;

use crate::build::structure::*;
use crate::build::{Block, Build, Edit, Material, Shape, Thing};
use crate::files::Level;
use crate::files::level::Header;
use crate::scene::{SceneSettings, Scenery, Viewpoint};

// The scenes keep to the first 21 materials and five shapes, so that figures can be compared between releases.
fn any_material(random: &mut Rng) -> Material {
    Material::VARIANTS[random.usize(..21)]
}

fn any_shape(random: &mut Rng) -> Shape {
    Shape::VARIANTS[random.usize(..5)]
}

fn cube(cell: IVec3, material: Material) -> Block {
    Block::new(Shape::Cube, material, cell.as_vec3() + 0.5)
}

/// A pile of grid cubes, each in a random material.
pub fn solid(count: i32) -> Vec<Block> {
    let (side, mut random) = ((count as f32).cbrt().round() as i32, Rng::with_seed(1));
    let cell =
        |index| IVec3::new(index % side - side / 2, index / (side * side), index / side % side - side / 2);
    (0..count).map(|index| cube(cell(index), any_material(&mut random))).collect()
}

/// Hollow buildings with windows, along streets.
pub fn city(count: usize) -> Vec<Block> {
    let (lots, mut random) = ((count as f32 / 750.0).sqrt().ceil() as i32, Rng::with_seed(2));
    let building = |lot: i32| {
        let size = IVec3::new(random.i32(8..13), random.i32(10..36), random.i32(8..13));
        let corner = IVec3::new(lot % lots - lots / 2, 0, lot / lots - lots / 2) * 16;
        let material = any_material(&mut random);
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

/// Five shapes, turned, scaled and off the grid.
pub fn scatter(count: usize) -> Vec<Block> {
    let (side, mut random) = (2.5 * (count as f32).cbrt(), Rng::with_seed(3));
    let block = |_| {
        let [place, turn, scale] = [(); 3].map(|()| Vec3::new(random.f32(), random.f32(), random.f32()));
        Block {
            rotation: Quat::from_scaled_axis(turn * 6.0 - 3.0),
            scale: scale + 0.5,
            ..Block::new(
                any_shape(&mut random),
                any_material(&mut random),
                (place - Vec3::new(0.5, 0.0, 0.5)) * side,
            )
        }
    };
    (0..count).map(block).collect()
}

/// Plots of five structures: a house, a path to its door through a wall, a tower and a tree. The first is at the origin.
pub fn village(count: usize) -> Vec<Structure> {
    let plot = |index: usize| {
        let at =
            |x: f32, z: f32| Vec3::new((index % 10) as f32 * 20.0 + x, 0.0, z - (index / 10) as f32 * 18.0);
        let wall = vec![at(-6.0, 6.0), at(5.5, 6.0), at(5.5, -4.0)];
        [
            Form::House(House::new(Placement::at(at(0.0, 0.0)), Vec3::new(6.0, 3.0, 4.0))),
            Form::Path(Path {
                is_ring: false,
                points: vec![at(0.0, 9.0), at(0.0, 2.2)],
                width: 1.5,
                style: PathStyle::Paving,
            }),
            Form::Wall(Wall {
                points: wall,
                height: 2.0,
                style: WallStyle::Masonry,
                features: Features::default(),
            }),
            Form::Tower(Tower::new(Placement::at(at(-8.0, -2.0)), 2.0, 8.0)),
            Form::Plant(Plant { place: Placement::at(at(0.0, -6.0)), species: PlantKind::Oak, size: 1.0 }),
        ]
    };
    (0..).flat_map(plot).map(Structure::new).take(count).collect()
}

/// A square town around the origin. Each plot has ten structures: two houses, a tower, a fence or a hedge, two paths and
/// four plants. A street runs along z = 0.
pub fn town(count: usize) -> Vec<Structure> {
    let (side, mut random) = ((count as f32 / 10.0).sqrt().ceil() as i32, Rng::with_seed(4));
    let mut lots = Vec::from_iter((0..side * side).map(|lot| IVec2::new(lot % side, lot / side) - side / 2));
    // With the nearest plots first, a small town is the middle of a large one.
    lots.sort_by_key(|lot| (lot.abs().max_element(), lot.to_array()));
    let plot = |(seed, lot): (u32, IVec2)| {
        let at = |x: f32, z: f32| Vec3::new(lot.x as f32 * 24.0 + x, 0.0, lot.y as f32 * 24.0 + z);
        let path = |points| Form::Path(Path { is_ring: false, points, width: 1.5, style: PathStyle::Paving });
        let size =
            Vec3::new(5.0 + 3.0 * random.f32(), [3.0, 3.0, 5.5][random.usize(..3)], 4.0 + 1.5 * random.f32());
        let buildings = [
            Form::House(House::new(Placement::at(at(7.0, -14.0)), size)),
            Form::House(House::new(Placement::at(at(17.0, -14.0)), Vec3::new(5.0, 3.0, 4.0))),
            Form::Tower(Tower::new(Placement::at(at(20.0, -4.0)), 1.5, 6.0)),
            Form::Wall(Wall {
                points: vec![at(1.0, -8.0), at(15.0, -8.0)],
                height: 1.2,
                style: [WallStyle::Fence, WallStyle::Hedge][random.usize(..2)],
                features: Features::default(),
            }),
            path(vec![at(7.0, -11.5), at(7.0, 0.0)]),
            path(vec![at(0.0, 0.0), at(24.0, 0.0)]),
        ];
        let plants = [(); 4].map(|()| {
            let species =
                [PlantKind::Oak, PlantKind::Pine, PlantKind::Bush, PlantKind::Flowers][random.usize(..4)];
            let place = Placement::at(at(5.0 + 10.0 * random.f32(), -2.0 - 4.0 * random.f32()));
            Form::Plant(Plant { place, species, size: 1.0 })
        });
        buildings.into_iter().chain(plants).map(move |form| Structure { seed, ..Structure::new(form) })
    };
    (0..).zip(lots).flat_map(plot).take(count).collect()
}

/// Returns a level with these things, and a camera that frames them.
pub fn level(things: Vec<impl Into<Thing>>, scenery: Scenery) -> Level {
    let mut build = Build::default();
    build.set_land(scenery.land());
    build.apply(Edit::adding(things)).expect("the scenes are within the limits");
    let camera = Some(Viewpoint::framing(build.bounds(), scenery, None, 1.0));
    Level::new(Header { scene: SceneSettings::of(scenery), camera, ..Header::default() }, build)
}
