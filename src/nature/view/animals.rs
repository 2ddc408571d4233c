//! What the sheep, gulls, ducks, butterflies and fish look like.

use std::f32::consts::{FRAC_PI_2, PI};

use bevy::math::Affine3A;
use bevy::prelude::*;

use super::Living;
use crate::build::{Build, Detail, Shape};
use crate::common::noise::{around, ramp};
use crate::game::frame::Step;
use crate::nature::ducks::{self, Plumage};
use crate::nature::falling;
use crate::nature::gulls::{self, Gulls};
use crate::nature::sheep::{self, Flock};
use crate::nature::swarms::{self, Member};
use crate::nature::{self, Ground};
use crate::render::figure::{Figure, LiveMesh};
use crate::render::{Kind, MeshBuilder};
use crate::scene::{Clock, Eye, Graphics, SceneSettings, Season};

pub fn plugin(app: &mut App) {
    app.add_systems(Update, draw.in_set(Step::Show).run_if(nature::is_alive));
}

fn draw(
    build: Res<Build>,
    flock: Res<Flock>,
    gulls: Res<Gulls>,
    ground: Res<Ground>,
    eye: Res<Eye>,
    clock: Res<Clock>,
    scene: Res<SceneSettings>,
    graphics: Res<Graphics>,
    mut live: LiveMesh,
    living: Res<Living>,
) {
    let (mut mesh, seconds, dusk) = (MeshBuilder::default(), clock.seconds(), scene.dusk());
    let mut add = |position: Vec3, rotation: Quat, size: f32, draw: &dyn Fn(&mut Figure)| {
        let offset = position - eye.position;
        let distance = offset.length() * eye.shown_fov() / 60.0 / graphics.quality.pick([0.35, 0.7, 1.0]);
        let detail = [(5.0, Detail::Medium), (26.0, Detail::Coarse), (260.0, Detail::Speck)]
            .into_iter()
            .find(|(reach, _)| distance < *reach);
        // An animal just behind the eye is drawn too, since it may cast a shadow into view.
        if let Some((_, detail)) = detail.filter(|_| size > 0.01 && offset.dot(*eye.ray().direction) > -4.0) {
            draw(&mut Figure {
                mesh: &mut mesh,
                place: Affine3A::from_scale_rotation_translation(Vec3::splat(size), rotation, position),
                detail,
            });
        }
    };
    let facing = |heading: Vec3| Transform::IDENTITY.looking_to(heading.with_y(0.0), Vec3::Y).rotation;
    for one in &flock.0 {
        let pose = one.pose(seconds, &ground.land);
        add(pose.position, facing(pose.facing.extend(0.0).xzy()), one.size, &|figure| {
            sheep(figure, &pose, one.is_black, seconds)
        });
    }
    for pose in gulls.list.iter().map(|gull| gull.pose(seconds, dusk)) {
        add(pose.position, pose.rotation, 1.15, &|figure| gull(figure, &pose));
    }
    let is_winter = scene.season == Season::Winter;
    for one in ducks::all(&build, seconds).into_iter().filter(|_| !is_winter) {
        let size = if one.plumage == Plumage::Duckling { 0.42 } else { 1.0 };
        add(one.position, facing(one.heading), size, &|figure| {
            duck(figure, one.plumage, seconds + one.position.x)
        });
    }
    let density = graphics.quality.pick([0.4, 0.8, 1.0]) * f32::from(!is_winter);
    for one in falling::flakes(scene.season, &build, eye.position, seconds, density) {
        let tumble = Quat::from_euler(
            EulerRot::YXZ,
            one.own * 40.0 + seconds,
            (seconds * 3.0 + one.own * 90.0).sin(),
            0.4,
        );
        add(one.position, tumble, one.size, &|figure| leaf(figure, scene.season, one.own));
    }
    if dusk < 1.0 && !is_winter {
        for one in swarms::butterflies(&ground, eye.position, seconds) {
            add(one.position, facing(one.heading), one.size * (1.0 - dusk), &|figure| {
                butterfly(figure, &one, seconds)
            });
        }
    }
    if ground.land.shows_seabed(eye.position) {
        for one in swarms::fish(&ground.land, eye.position, seconds) {
            add(one.position, facing(one.heading), one.size, &|figure| fish(figure, &one, seconds));
        }
    }
    live.show(mesh, Vec3::ZERO, Kind::Figure, ChildOf(living.0));
}

fn sheep(figure: &mut Figure, pose: &sheep::Pose, is_black: bool, seconds: f32) {
    let ([wool, shaded], skin) =
        if is_black { ([0x5a5054, 0x4c444a], 0x2c2628) } else { ([0xfff8ec, 0xf2e6d4], 0x4a3c3c) };
    let joy = pose.delight.map_or(0.0, |age| ramp(0.0, 0.1, age) * ramp(0.75, 0.6, age));
    let hop = pose.delight.map_or(0.0, |age| (age * 4.0 * PI).sin().abs()) * joy * 0.22;
    let step = (seconds * 7.0).sin() * pose.walking;
    let mut body = figure.at([0.0, 0.56 + hop + 0.012 * step.abs(), 0.0], Quat::from_rotation_z(0.04 * step));
    body.ball(shaded, [0.0; 3], [0.64, 0.58, 0.92]);
    let curls = if body.detail == Detail::Speck { 8 } else { 26 };
    for (index, share) in (0..curls).map(|index| (index, (index as f32 + 0.5) / curls as f32)) {
        let up = 1.0 - 1.6 * share;
        let centre =
            (around(index as f32 * 0.382) * (1.0 - up * up).sqrt()).with_y(up) * Vec3::new(0.23, 0.2, 0.37);
        let size = (0.27 + 0.07 * (index % 3) as f32 / 2.0) * if curls < 10 { 1.3 } else { 1.0 };
        Figure { detail: body.detail.min(Detail::Coarse), ..body.at([0.0; 3], Quat::IDENTITY) }.ball(
            if index % 3 == 0 { shaded } else { wool },
            centre.into(),
            [size; 3],
        );
    }
    body.at([0.0, 0.1, 0.48], Quat::from_rotation_y((seconds * 22.0).sin() * 0.7 * joy)).ball(
        wool,
        [0.0, -0.03, 0.06],
        [0.13, 0.16, 0.16],
    );
    for (x, z) in [(-1.0, -1.0), (1.0, -1.0), (-1.0, 1.0), (1.0, 1.0)] {
        body.at([0.15 * x, -0.16, 0.24 * z], Quat::from_rotation_x(0.45 * step * x * z)).solid(
            Shape::Cylinder,
            skin,
            [0.0, -0.2, 0.0],
            [0.085, 0.42, 0.085],
        );
    }
    let nibble = 0.05 * (seconds * 6.0).sin() * pose.grazing;
    let mut neck =
        body.at([0.0, 0.0, -0.3], Quat::from_rotation_x(0.35 - 1.15 * pose.grazing + nibble + 0.2 * joy));
    let mut head = neck.at([0.0, 0.06, -0.24], Quat::from_rotation_x(-0.65 + 0.3 * pose.grazing));
    head.ball(skin, [0.0, 0.0, -0.07], [0.23, 0.24, 0.36]);
    head.ball(wool, [0.0, 0.1, 0.03], [0.26, 0.18, 0.24]);
    for side in [-1.0, 1.0] {
        head.at([0.11 * side, 0.06, 0.02], Quat::from_rotation_z(side * (0.7 * joy - 0.35))).ball(
            skin,
            [0.08 * side, 0.0, 0.0],
            [0.18, 0.045, 0.09],
        );
        if head.detail > Detail::Speck {
            head.ball(0xffffff, [0.083 * side, 0.055, -0.125], [0.05; 3]);
            head.ball(0x141010, [0.092 * side, 0.06, -0.14], [0.03; 3]);
        }
    }
    if let Some(age) = pose.delight {
        for (index, age) in [0.0, 0.15, 0.3]
            .map(|delay| (age - delay) / 0.7)
            .into_iter()
            .enumerate()
            .filter(|(_, age)| (0.0..1.0).contains(age))
        {
            heart(
                &mut figure.at([0.2 * (index as f32 - 1.0), 1.05 + 0.6 * age, -0.35], Quat::IDENTITY),
                0.1 * (age * PI).sin(),
            );
        }
    }
}

fn heart(figure: &mut Figure, size: f32) {
    for side in [-1.0, 1.0] {
        figure.at([0.0; 3], Quat::from_rotation_z(-0.65 * side)).ball(
            0xff5c7c,
            [0.0, 0.4 * size, 0.0],
            [0.95 * size, 1.6 * size, 0.6 * size],
        );
    }
}

fn gull(figure: &mut Figure, pose: &gulls::Pose) {
    const WHITE: u32 = 0xffffff;
    const GREY: u32 = 0xc4ccd8;
    let sitting = pose.folded;
    let mut body = figure.at([0.0, 0.17, 0.0], Quat::from_rotation_x(0.25 * sitting));
    body.ball(WHITE, [0.0; 3], [0.16, 0.16, 0.42]);
    body.ball(WHITE, [0.0, 0.03 + 0.07 * sitting, 0.06 * sitting - 0.21], [0.105, 0.11, 0.13]);
    body.at(
        [0.0, 0.022 + 0.06 * sitting, 0.06 * sitting - 0.3],
        Quat::from_rotation_x(-FRAC_PI_2 - 0.3 * sitting),
    )
    .solid(Shape::Cone, 0xf8b830, [0.0; 3], [0.035, 0.09, 0.035]);
    body.sheet(&[([0.0, 0.01, 0.12], WHITE), ([-0.065, 0.01, 0.32], WHITE), ([0.065, 0.01, 0.32], WHITE)]);
    for side in [-1.0, 1.0] {
        if sitting > 0.5 {
            body.ball(GREY, [0.052 * side, 0.025, 0.07], [0.08, 0.115, 0.36]);
            body.ball(0x34343c, [0.025 * side, 0.03, 0.27], [0.035, 0.04, 0.16]);
            body.ball(0x141010, [0.043 * side, 0.115, -0.18], [0.018; 3]);
            body.solid(Shape::Cube, 0xe8a040, [0.035 * side, -0.12, 0.03], [0.012, 0.12, 0.012]);
            continue;
        }
        let mut arm =
            body.at([0.05 * side, 0.04, -0.04], Quat::from_rotation_z(side * (0.28 + 0.55 * pose.beat)));
        arm.sheet(&[
            ([0.0, 0.0, -0.06], WHITE),
            ([0.26 * side, 0.0, -0.1], WHITE),
            ([0.26 * side, 0.0, 0.06], GREY),
            ([0.0, 0.0, 0.11], GREY),
        ]);
        let mut hand =
            arm.at([0.26 * side, 0.0, 0.0], Quat::from_rotation_z(side * (0.3 * pose.beat - 0.48)));
        hand.sheet(&[
            ([0.0, 0.0, -0.1], WHITE),
            ([0.2 * side, 0.0, -0.03], GREY),
            ([0.19 * side, 0.0, 0.07], GREY),
            ([0.0, 0.0, 0.06], GREY),
        ]);
        hand.sheet(&[
            ([0.2 * side, 0.0, -0.03], 0x50505c),
            ([0.35 * side, 0.0, 0.1], 0x202028),
            ([0.19 * side, 0.0, 0.07], 0x50505c),
        ]);
    }
}

fn duck(figure: &mut Figure, plumage: Plumage, seconds: f32) {
    let [body, wing, breast, head] = match plumage {
        Plumage::Drake => [0xd8d4cc, 0x8c8478, 0x7c4830, 0x1c6c48],
        Plumage::Hen => [0xb08c60, 0x806040, 0xb89468, 0x9c7c54],
        Plumage::Duckling => [0xf8dc68, 0xe0bc50, 0xf8dc68, 0xfce478],
    };
    let mut duck = figure.at([0.0, 0.04, 0.0], Quat::from_rotation_x(0.05 * (seconds * 2.3).sin()));
    duck.ball(body, [0.0; 3], [0.26, 0.2, 0.46]);
    duck.ball(breast, [0.0, 0.025, -0.12], [0.21, 0.2, 0.22]);
    duck.at([0.0, 0.04, 0.2], Quat::from_rotation_x(1.0)).solid(
        Shape::Cone,
        wing,
        [0.0, 0.03, 0.0],
        [0.13, 0.16, 0.07],
    );
    let size = if plumage == Plumage::Duckling { 0.19 } else { 0.135 };
    duck.ball(head, [0.0, 0.13, -0.165], [0.09, 0.16, 0.09]);
    duck.ball(head, [0.0, 0.21, -0.185], [size, size, size * 1.15]);
    duck.ball(0xf4a830, [0.0, 0.19, -0.21 - size / 2.0], [0.06, 0.026, 0.11]);
    for side in [-1.0, 1.0] {
        duck.ball(wing, [0.085 * side, 0.045, 0.04], [0.12, 0.12, 0.32]);
        duck.ball(0x141010, [0.42 * size * side, 0.23, -0.215], [0.022; 3]);
    }
}

/// Adds a falling leaf, or in spring a petal.
fn leaf(figure: &mut Figure, season: Season, own: f32) {
    let (colors, size) = match season {
        Season::Spring => ([0xffd4e0, 0xfff4f0, 0xf8b8cc], 0.04),
        _ => ([0xe8982c, 0xd0542c, 0xf0c040], 0.075),
    };
    let color = colors[(own * 2.99) as usize];
    figure.sheet(
        &[[0.0, -1.0], [-0.6, 0.0], [0.0, 1.0], [0.6, 0.0]].map(|[x, z]| ([x * size, 0.0, z * size], color)),
    );
}

fn butterfly(figure: &mut Figure, one: &Member, seconds: f32) {
    let [inner, outer] =
        [[0xffe890, 0xfff8e0], [0xffa028, 0xc85018], [0xa8d4ff, 0x4c78f0], [0xffe040, 0xf8b820]]
            [one.seed as usize % 4];
    let beat = (seconds * 19.0 + (one.seed % 64) as f32).sin();
    let mut body = figure.at([0.0, -0.02 * beat, 0.0], Quat::from_rotation_x(0.5));
    body.solid(Shape::Octahedron, 0x403030, [0.0; 3], [0.014, 0.014, 0.07]);
    for side in [-1.0, 1.0] {
        let outline = [
            [0.0, 0.0],
            [0.035, -0.06],
            [0.085, -0.055],
            [0.075, -0.005],
            [0.045, 0.008],
            [0.062, 0.045],
            [0.025, 0.06],
        ];
        let corners = outline.map(|[x, z]| ([x * side, 0.0, z], if x < 0.05 { inner } else { outer }));
        body.at([0.0; 3], Quat::from_rotation_z(side * (0.55 + 0.75 * beat))).sheet(&corners);
    }
}

fn fish(figure: &mut Figure, one: &Member, seconds: f32) {
    let [scales, fin] =
        [[0xff9838, 0xfff0d8], [0xd8ecf8, 0x6ca0e0], [0xffdc48, 0x3c60c0]][one.seed as usize % 3];
    figure.detail = figure.detail.min(Detail::Coarse);
    figure.ball(scales, [0.0; 3], [0.07, 0.15, 0.32]);
    figure.sheet(&[([0.0, 0.06, -0.06], fin), ([0.0, 0.125, 0.06], fin), ([0.0, 0.04, 0.1], scales)]);
    let wag = Quat::from_rotation_y(0.5 * (seconds * 8.0 + one.position.y * 9.0).sin());
    figure.at([0.0, 0.0, 0.13], wag).sheet(&[
        ([0.0; 3], scales),
        ([0.0, 0.085, 0.13], fin),
        ([0.0, 0.0, 0.09], fin),
        ([0.0, -0.085, 0.13], fin),
    ]);
}
