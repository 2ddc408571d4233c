//! In software the live picture leaves out what is hidden, and keeps its shadows. A photo does neither.

use std::sync::mpsc;

use bevy::prelude::*;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};

use super::pictures::{Picture, in_offscreen, level, luma, render};
use crate::app::Offscreen;
use crate::build::{Block, Build, Edit, Material, Shape};
use crate::files::{Builtin, Level};
use crate::render::{Canvas, Profile, SceneCamera};
use crate::scene::{Clock, Eye, Graphics, Quality, Viewpoint};

const SIZE: UVec2 = UVec2::new(320, 180);

type Change = Box<dyn Fn(&mut World) + Send>;

fn look(eye: [f32; 3], target: [f32; 3]) -> Change {
    Box::new(move |world| world.insert_resource(Eye::from(Viewpoint::new(eye.into(), target.into()))))
}

fn live_picture(offscreen: &mut Offscreen) -> Picture {
    let (world, (sender, taken)) = (offscreen.app.world_mut(), mpsc::channel());
    world
        .spawn(Screenshot::image(world.resource::<Canvas>().image.clone()))
        .observe(move |captured: On<ScreenshotCaptured>| _ = sender.send(captured.image.clone()));
    let picture = (0..20).find_map(|_| {
        offscreen.frame().unwrap();
        taken.try_recv().ok()
    });
    Picture(picture.unwrap().try_into_dynamic().unwrap().into_rgba8())
}

/// Returns the live picture and a photo after each change. A photo clears the shadow cache, so `before` is drawn first.
fn live_and_photo(level: Level, quality: Quality, before: Change, changes: Vec<Change>) -> Vec<[Picture; 2]> {
    in_offscreen(move |offscreen| {
        // The render scale is 1, since a scaled live picture is smoothed and a photo is not.
        offscreen.show(level, Graphics { render_scale: 1.0, ..quality.into() });
        offscreen.resize(SIZE);
        let pair = |change: &Change| {
            for step in [&before, change] {
                step(offscreen.app.world_mut());
                offscreen.settle().unwrap();
                (0..3).for_each(|_| offscreen.frame().unwrap());
            }
            offscreen.wait_for_light();
            [live_picture(offscreen), Picture(offscreen.photograph(SIZE, None, drop).unwrap())]
        };
        let pairs = changes.iter().map(pair).collect();
        offscreen.resize(UVec2::splat(32));
        pairs
    })
}

fn assert_alike(pairs: &[[Picture; 2]]) {
    for (index, [live, photo]) in pairs.iter().enumerate() {
        let wrong = live.differs_from(photo, 12.0);
        assert!(wrong < 0.001, "after change {index}, {wrong} of the live picture is not in the photo");
    }
}

#[test]
fn nothing_that_shows_is_left_out_from_the_air_the_street_or_indoors() {
    let mut random = fastrand::Rng::with_seed(5);
    let mut spot =
        |height: f32| [random.f32() * 36.0 - 18.0, 0.3 + random.f32() * height, random.f32() * 36.0 - 18.0];
    let views = [2.0, 2.0, 2.0, 4.0, 4.0, 6.0, 30.0, 90.0].map(|height| look(spot(height), spot(3.0)));
    let before = look([4.0, 1.7, 21.0], [0.0, 1.7, 0.0]);
    assert_alike(&live_and_photo(Builtin::Village.level(), Quality::Low, before, views.into()));
}

#[test]
fn a_kept_shadow_follows_what_is_placed_removed_and_moving() {
    let before = || look([9.0, 9.0, 16.0], [0.0, 2.0, 0.0]);
    let pillar = Block {
        scale: Vec3::new(1.0, 8.0, 1.0),
        ..Block::new(Shape::Cube, Material::Ruby, Vec3::new(6.0, 4.0, 5.0))
    };
    let changes: Vec<Change> = vec![
        Box::new(|world| world.resource_mut::<Clock>().advance(std::time::Duration::from_millis(1300))),
        Box::new(move |world| {
            _ = world.resource_mut::<Build>().apply(Edit::adding([pillar.clone()])).unwrap()
        }),
        Box::new(|world| {
            let mut build = world.resource_mut::<Build>();
            let pillar = build.blocks().find(|(_, block)| block.material() == Material::Ruby).unwrap().0;
            build.apply(Edit::removing([pillar])).unwrap();
        }),
        look([8.0, 9.0, 15.0], [0.0, 2.0, 0.0]),
        look([9.0, 9.0, 16.0], [30.0, 0.0, 0.0]),
    ];
    let pairs = live_and_photo(Builtin::Windmill.level(), Quality::Low, before(), changes);
    assert_alike(&pairs);
    assert!(pairs[1][0].differs_from(&pairs[0][0], 12.0) > 0.01, "the pillar is in view");
}

#[test]
fn a_wall_of_cubes_hides_the_meshes_behind_it_but_not_what_shows_through_its_window() {
    let cube = |[x, y, z]: [i32; 3], material: &str| {
        let position = [x, y, z].map(|cell| cell as f32 + 0.5);
        format!(r#"{{"shape": "cube", "material": "{material}", "position": {position:?}}}"#)
    };
    let meshes_drawn = |has_window: bool| {
        let cells = (0..21 * 13).map(|index| [index % 21 - 10, index / 21 - 6, 0]);
        let wall = cells.filter(|&cell| !has_window || cell != [0; 3]).map(|cell| cube(cell, "jade"));
        let blocks = Vec::from_iter(wall.chain([cube([0, 0, -20], "ruby")])).join(",");
        let view = || look([0.5, 0.5, 6.0], [0.5, 0.5, 0.0]);
        let level = level(r#""scenery": "studio","#, &blocks);
        assert_alike(&live_and_photo(level.clone(), Quality::Medium, view(), vec![view()]));
        in_offscreen(move |offscreen| {
            offscreen.show(level, Quality::Medium.into());
            view()(offscreen.app.world_mut());
            offscreen.settle().and_then(|()| offscreen.frame()).unwrap();
            let (is_software, world) = (offscreen.profile() == Profile::Software, offscreen.app.world_mut());
            let mut cameras =
                world.query_filtered::<&bevy::camera::visibility::VisibleEntities, With<SceneCamera>>();
            (cameras.single(world).unwrap().len(std::any::TypeId::of::<Mesh3d>()), is_software)
        })
    };
    let ((open, is_software), (shut, _)) = (meshes_drawn(true), meshes_drawn(false));
    assert_eq!(open - shut, usize::from(is_software));
}

/// Relief is switched on to force the full shader, and hardly shows from this far.
#[test]
fn the_quick_shader_gives_nearly_the_picture_of_the_full_one() {
    let mut temple = Builtin::Temple.level();
    let quick = render(&temple, "--size 320x180");
    temple.header.scene.relief = Some(crate::scene::Relief::Normal);
    let full = render(&temple, "--size 320x180");
    assert!((quick.brightness() / full.brightness() - 1.0).abs() < 0.03);
    assert!(quick.differs_from(&full, 40.0) < 0.04, "{}", quick.differs_from(&full, 40.0));
}

#[test]
fn shadows_are_whole_after_the_last_spotlight_goes() {
    let spot = r##""lamps": [{"position": [0, 5, 0], "color": "#ffffff", "strength": 50, "range": 12,
        "cones": {"inner": 20, "outer": 30}}],"##;
    let tower = r#"{"shape": "cube", "material": "jade", "position": [-3, 4, -3], "scale": [2, 8, 2]}"#;
    let remove_lamp: Change = Box::new(|world| {
        let mut build = world.resource_mut::<Build>();
        let lamp = build.blocks().find(|(_, block)| block.as_lamp().is_some()).unwrap().0;
        build.apply(Edit::removing([lamp])).unwrap();
    });
    let view = look([9.0, 9.0, 16.0], [0.0, 2.0, 0.0]);
    assert_alike(&live_and_photo(level(spot, tower), Quality::Medium, view, vec![remove_lamp]));
}

#[test]
fn a_round_floor_shows_between_the_blocks_that_stand_on_it() {
    let block = |shape: &str, material: &str, position: Vec3, scale: [f32; 3]| {
        let position = position.to_array();
        format!(
            r#"{{"shape": "{shape}", "material": "{material}", "position": {position:?}, "scale": {scale:?}}}"#
        )
    };
    let centre = Vec3::new(8.0, 4.0, 8.0);
    let rim =
        (0..6_u8).map(|step| crate::common::noise::around(f32::from(step) / 6.0) * 3.0).chain([Vec3::ZERO]);
    let stones = rim.map(|place| block("cube", "stone", centre + place + Vec3::Y * 0.5, [1.0, 0.9, 1.0]));
    let blocks =
        Vec::from_iter(stones.chain([block("cylinder", "brick", centre, [6.0, 0.4, 6.0])])).join(",");
    let floor = format!(r#"{{"version": 2, "scenery": "studio", "blocks": [{blocks}]}}"#);
    let floor = crate::files::level::parse(floor.as_bytes()).unwrap();
    let picture = render(&floor, "--transparent --eye 9.6,14,8.1 --target 9.6,4,8");
    assert_eq!(picture.0[(48, 48)][3], 255);
}

/// A tree's back faces are culled, and mirroring must not swap them with the front ones.
#[test]
fn a_mirrored_tree_is_not_inside_out() {
    let oak = r#"{"version": 2, "scenery": "studio", "blocks": [],
        "structures": [{"kind": "plant", "position": [0, 0, 0]}]}"#;
    let mut planted = crate::files::level::parse(oak.as_bytes()).unwrap();
    let tree = planted.build.blocks().next().unwrap().1.clone();
    let [plain, mirrored] = [1.0, -1.0].map(|x| {
        planted.build = Build::default();
        planted
            .build
            .apply(Edit::adding([Block { scale: tree.scale * Vec3::new(x, 1.0, 1.0), ..tree.clone() }]))
            .unwrap();
        render(&planted, "--eye 0,4,12 --target 0,3,0 --sun 180,40")
    });
    assert!(plain.differs_from(&mirrored, 12.0) < 0.01);
}

#[test]
fn a_picture_that_is_to_be_stretched_has_fewer_jagged_steps_and_the_same_brightness() {
    let [live, photo] = in_offscreen(|offscreen| {
        offscreen.show(Builtin::Village.level(), Quality::Low.into());
        offscreen.resize(SIZE);
        offscreen.settle().unwrap();
        let pair = [live_picture(offscreen), Picture(offscreen.photograph(SIZE, None, drop).unwrap())];
        offscreen.resize(UVec2::splat(32));
        pair
    });
    let steps = |picture: &Picture| {
        let is_step = |&(x, y): &(u32, u32)| {
            [(x + 1, y), (x, y + 1)]
                .iter()
                .all(|&(u, v)| (luma(picture.at(x, y)) - luma(picture.at(u, v))).abs() > 30.0)
        };
        (0..SIZE.x - 1).flat_map(|x| (0..SIZE.y - 1).map(move |y| (x, y))).filter(is_step).count()
    };
    assert!(5 * steps(&live) < 3 * steps(&photo), "{} and {}", steps(&live), steps(&photo));
    assert!((live.brightness() - photo.brightness()).abs() < 2.0);
}
