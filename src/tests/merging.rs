//! Merged and batched drawing against drawing each block on its own.

use bevy::ecs::system::RunSystemOnce;
use bevy::prelude::*;
use strum::VariantArray;

use super::pictures::{Picture, in_offscreen, level, render};
use crate::app::Offscreen;
use crate::build::{self, Block, Build, Edit, Shape};
use crate::files::Level;
use crate::render::{BlockPainter, Lighting, Remeshing, Tint};
use crate::scene::{Filter, Look};

const VIEW: &str = "--size 160x120 --eye 4,4,6 --target 0,0,0";

/// A pile with gaps and every material, across the corner where eight chunks meet.
fn pile() -> Vec<Block> {
    let block = |index: usize| {
        let cell = Vec3::new((index % 4) as f32, (index / 4 % 3) as f32, (index / 12) as f32);
        let cube = Block::new(Shape::Cube, build::Material::VARIANTS[index % 21], cell - 1.5);
        match index % 7 {
            3 => Block {
                rotation: Quat::from_rotation_y(0.5),
                scale: Vec3::new(-0.9, 0.7, 1.0),
                ..cube.shaped(Shape::VARIANTS[index % 5])
            },
            _ => cube,
        }
    };
    (0..48).map(block).collect()
}

fn studio_with(blocks: Vec<Block>) -> Level {
    let mut level = level(r#""scenery": "studio","#, "");
    level.build.apply(Edit::adding(blocks)).unwrap();
    level
}

/// Renders without the build's own shading, since blocks that are drawn one by one are not in the build and cast none.
fn in_open_light(offscreen: &mut Offscreen, blocks: Vec<Block>, options: &str) -> Picture {
    offscreen.app.world_mut().resource_mut::<Lighting>().is_off = true;
    let picture = super::pictures::render_with(offscreen, studio_with(blocks), options);
    offscreen.app.world_mut().resource_mut::<Lighting>().is_off = false;
    picture
}

fn one_by_one(options: String) -> Picture {
    in_offscreen(move |offscreen| {
        let spawn = |mut painter: BlockPainter| {
            pile().iter().map(|block| painter.spawn_one(block, Tint::None).0).collect::<Vec<_>>()
        };
        let entities = offscreen.app.world_mut().run_system_once(spawn).unwrap();
        let picture = in_open_light(offscreen, Vec::new(), &options);
        entities.into_iter().for_each(|entity| _ = offscreen.app.world_mut().despawn(entity));
        picture
    })
}

#[test]
fn merging_changes_no_look_filter_or_material() {
    let looks = Look::VARIANTS.iter().map(|look| format!("--look {look}"));
    let filters = Filter::VARIANTS.iter().map(|filter| format!("--filter {filter}"));
    for options in
        looks.chain(filters).chain(["--quality medium".into()]).map(|options| format!("{VIEW} {options}"))
    {
        let view = options.clone();
        let different = in_offscreen(move |offscreen| in_open_light(offscreen, pile(), &view))
            .differs_from(&one_by_one(options.clone()), 8.0);
        assert!(different < 0.01, "{options}: {different}");
    }
}

#[test]
fn a_wall_across_chunks_has_no_cracks() {
    let cubes = (0..1600)
        .map(|index| build::tests::cube((index % 40) as f32 - 19.5, (index / 40) as f32 - 19.5, 0.5));
    let wall = render(
        &studio_with(cubes.collect()),
        "--size 300x300 --eye 1,2,25 --target 0,0,0 --transparent --msaa 4",
    );
    assert!(wall.0.pixels().all(|pixel| pixel[3] == 255));
}

#[test]
fn far_cubes_in_slabs_look_as_they_do_one_by_one() {
    let wall = |shift: f32| {
        let cube = |index: usize| {
            let position = Vec3::new((index % 40) as f32 - 19.5, (index / 40) as f32 - 19.5, 0.5 + shift);
            Block::new(Shape::Cube, build::Material::VARIANTS[index * index % 21], position)
        };
        studio_with((0..1600).filter(|index| index % 97 > 0).map(cube).collect())
    };
    for options in ["", "--look gouraud", "--look toon --filter outline"] {
        // Cubes that are slightly off the grid are not merged.
        let [slabs, single] = [0.0, 1e-4].map(|shift| {
            render(
                &wall(shift),
                &format!("--size 400x400 --eye 9,7,45 --target 0,0,0 --transparent {options}"),
            )
        });
        assert!(slabs.differs_from(&single, 16.0) < 0.02, "{options}: {}", slabs.differs_from(&single, 16.0));
        assert!(slabs.0.pixels().zip(single.0.pixels()).filter(|(a, b)| a[3] != b[3]).count() < 80);
    }
}

#[test]
fn an_edit_at_a_chunk_border_swaps_both_chunks_at_once_within_two_frames() {
    let counts = in_offscreen(|offscreen| {
        let pair = vec![build::tests::cube(-0.5, 0.5, 0.5), build::tests::cube(0.5, 0.5, 0.5)];
        super::pictures::render_with(offscreen, studio_with(pair), VIEW);
        let meshes = |world: &mut World| {
            world.query_filtered::<Entity, With<Mesh3d>>().iter(world).collect::<Vec<_>>()
        };
        let before = meshes(offscreen.app.world_mut());
        let mut build = offscreen.app.world_mut().resource_mut::<Build>();
        let (id, _) = build.blocks().next().unwrap();
        build.apply(Edit::removing([id])).unwrap();
        [(); 2].map(|()| {
            offscreen.frame().unwrap();
            let now = meshes(offscreen.app.world_mut());
            let count = |these: &[Entity], but: &[Entity]| {
                these.iter().filter(|entity| !but.contains(entity)).count()
            };
            (
                count(&before, &now),
                count(&now, &before),
                offscreen.app.world().resource::<Remeshing>().is_done(),
            )
        })
    });
    // Each count is the meshes removed, the meshes added, and whether remeshing was finished.
    assert!(matches!(counts, [(0, 0, false) | (2, 1, true), (2, 1, true)]), "{counts:?}");
}

#[test]
fn baking_a_house_changes_nothing_from_near_and_little_from_far() {
    let house = || crate::build::laying::tests::house(0.0, 0.0, 0.0, [6.0, 3.0, 4.0]);
    for (eye, share) in [
        ("3,2,6 --fov 70", 0.01),
        ("-0.5,1.6,1 --fov 90", 0.01),
        ("30,20,-90 --fov 6 --quality low", 0.03),
        ("12,9,-30 --fov 50", 0.01),
    ] {
        let options = format!("--size 128x128 --target 0,2,-1 --look phong --eye {eye}");
        let (baked, one_by_one) = in_offscreen(move |offscreen| {
            let mut level = studio_with(Vec::new());
            level.build.set_land(level.header.scene.scenery.land());
            level.build.apply(Edit::adding([house()])).unwrap();
            let blocks: Vec<_> = level
                .build
                .solids()
                .filter(|block| block.material().finish().pattern.is_some())
                .cloned()
                .collect();
            let baked = in_open_light(offscreen, blocks.clone(), &options);
            let batched = offscreen
                .app
                .world_mut()
                .run_system_once(move |mut painter: BlockPainter| painter.spawn_all(&blocks, Tint::None));
            let picture = in_open_light(offscreen, Vec::new(), &options);
            offscreen.app.world_mut().despawn(batched.unwrap());
            (baked, picture)
        });
        let different = baked.differs_from(&one_by_one, 24.0);
        assert!(different < share, "{eye}: {different}");
    }
}
