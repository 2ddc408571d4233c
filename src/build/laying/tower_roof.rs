//! The top of a tower: a cone, a dome, a lighthouse's lantern or battlements.

use std::f32::consts::{FRAC_PI_2, PI, TAU};

use bevy::math::{Isometry3d, Quat, Vec2, Vec3};

use super::builder::{Builder, Landmark, RolePaint, divide, turned_about_y};
use super::features::{iron, pane};
use super::house::Covering;
use crate::build::structure::{Role, Tower, TowerRoof, Walling};
use crate::build::{Block, Cones, Lamp, Material, Rgb, Shape};

/// How far a gallery reaches out past the wall.
const GALLERY: f32 = 0.85;

/// Lays the top of a tower. `landing` is the angle at which the stair comes up, if there is one.
pub fn lay(builder: &mut Builder, tower: &Tower, landing: Option<f32>) {
    let (radius, is_walled) = (tower.radius_at(tower.height), tower.walling != Walling::Columns);
    builder.at(Isometry3d::from_xyz(0.0, tower.height, 0.0), |builder| {
        let deck = builder.walls.tinted(-0.6);
        if landing.is_none() && matches!(tower.roof, TowerRoof::Lantern | TowerRoof::Flat) {
            builder.upright(Shape::Cylinder, deck, [0.0, -0.04, 0.0], [radius * 1.9, 0.14, radius * 1.9]);
        }
        match tower.roof {
            TowerRoof::Cone => {
                if is_walled {
                    ring(builder, builder.trim, 1, [radius - Tower::WALL, radius + 0.1], [-0.12, 0.1]);
                }
                cone(builder, radius, tower.pitch.to_radians());
            }
            TowerRoof::Dome => {
                ring(builder, deck, 1, [radius - Tower::WALL, radius + 0.25], [0.0, 0.2]);
                let rows = (radius * FRAC_PI_2 / 0.5).ceil().max(4.0);
                let point = |row: i32| {
                    Vec2::from_angle(row as f32 / rows * FRAC_PI_2) * (radius + 0.02) + Vec2::Y * 0.15
                };
                revolve(builder, &Vec::from_iter((0..=rows as i32).map(point)));
            }
            TowerRoof::Lantern => lantern(builder, radius, landing.unwrap_or(0.0)),
            TowerRoof::Flat => {
                corbels(builder, radius, 0.3);
                ring(builder, deck, 1, [radius - Tower::WALL - 0.05, radius + 0.32], [-0.2, 0.02]);
                let count = ring(builder, builder.walls, 2, [radius + 0.02, radius + 0.34], [0.02, 0.55]);
                for index in (0..count).step_by(2) {
                    let turn = Quat::from_rotation_y(index as f32 / count as f32 * TAU);
                    let size = Vec3::new(TAU * (radius + 0.3) / count as f32, 0.55, 0.34);
                    let foot = turn * Vec3::Z * (radius + 0.18);
                    if !builder.site.is_way_in(builder.to_world(foot), 0.4) {
                        builder.stone(builder.walls, [703, index], foot + Vec3::Y * 0.82, size, turn);
                    }
                }
            }
        }
    });
}

/// Lays a closed course between two radii and two heights. Returns its number of stones, which is even.
fn ring(
    builder: &mut Builder,
    paint: RolePaint,
    key: i32,
    [inner, outer]: [f32; 2],
    [low, high]: [f32; 2],
) -> i32 {
    let count = ((TAU * outer / 0.8) as i32).max(12) & !1;
    let length = 2.0 * outer * (PI / count as f32).tan();
    for index in 0..count {
        let turn = Quat::from_rotation_y(index as f32 / count as f32 * TAU);
        let size = Vec3::new(length, high - low + 0.008 * (index & 1) as f32, outer - inner);
        // A ring that rises above the floor leaves a gap where stairs or a path arrive.
        if high > 0.3 && builder.site.is_way_in(builder.to_world(turn * Vec3::Z * outer), 0.3) {
            continue;
        }
        let paint = paint.tinted(0.7 * builder.variation([700 + key, index]));
        builder.solid(
            Shape::Cube,
            paint,
            turn * Vec3::new(0.0, (low + high) / 2.0, (inner + outer) / 2.0),
            size,
            turn,
        );
    }
    count
}

fn corbels(builder: &mut Builder, radius: f32, reach: f32) {
    let count = ((TAU * radius / 0.8) as i32).max(8);
    for index in 0..count {
        builder.at(turned_about_y((index as f32 + 0.5) / count as f32 * TAU), |builder| {
            let legs = [Vec3::Y * -(reach + 0.3), Vec3::Z * (reach + 0.08)];
            builder.triangle(builder.walls.tinted(-0.8), Vec3::new(0.0, -0.15, radius - 0.1), legs, 0.24);
        });
    }
}

/// Lays a conical roof that flares at the eaves.
pub fn cone(builder: &mut Builder, radius: f32, pitch: f32) {
    let (eave, tip) = (Vec2::new(radius + 0.05, 0.1), Vec2::new(0.0, 0.1 + (radius + 0.05) * pitch.tan()));
    let row = Covering::of(builder.roof.1, radius).row;
    let slope = divide(0.0, 1.0, row / eave.distance(tip)).map(|(_, start, _)| eave.lerp(tip, start));
    let flare = eave + Vec2::from_angle(-pitch * 0.62) * (0.35 + radius * 0.1).min(0.7);
    revolve(builder, &Vec::from_iter([flare].into_iter().chain(slope).chain([tip])));
}

/// Lays rings of tiles along a profile of (radius, height) points, from the eaves to the tip.
fn revolve(builder: &mut Builder, profile: &[Vec2]) {
    let (covering, tip) = (Covering::of(builder.roof.1, profile[0].x / 2.0), profile[profile.len() - 1]);
    let mut last = profile[0];
    for (row, pair) in (0..).zip(profile.windows(2)).take_while(|(_, pair)| pair[0].x > 0.42) {
        let (low, high) = (pair[0], pair[1]);
        let count = ((TAU * low.x / 0.72) as i32).max(9);
        let (middle, slope) = ((low + high) / 2.0, (high.y - low.y).atan2(low.x - high.x));
        for index in 0..count {
            let [tint, slip] = [43, 44].map(|part| builder.variation([row + 800, index, part]));
            let turn = Quat::from_rotation_y((index as f32 + 0.5 * (row & 1) as f32) / count as f32 * TAU);
            let size = Vec3::new(
                2.0 * (low.x + 0.06) * (PI / count as f32).tan(),
                low.distance(high) + 0.12,
                covering.thickness,
            );
            let lean = Quat::from_rotation_x(slope - FRAC_PI_2 - covering.tilt * 0.8);
            builder.solid(
                Shape::Cube,
                builder.roof.tinted(tint * covering.mottle),
                turn * Vec3::new(0.0, middle.y + 0.015 * slip, middle.x),
                size,
                turn * lean,
            );
        }
        last = high;
    }
    let (across, height) = (2.0 * last.x + 0.42, tip.y - last.y + 0.42);
    builder.upright(
        Shape::Cone,
        builder.roof.tinted(-0.6),
        [0.0, last.y - 0.08 + height / 2.0, 0.0],
        [across, height, across],
    );
    let (gold, top) = (RolePaint(Role::Trim, Material::Gold.into()), tip.y + 0.3);
    builder.upright(Shape::Sphere, gold, [0.0, top, 0.0], [0.24; 3]);
    builder.upright(Shape::Cone, gold, [0.0, top + 0.35, 0.0], [0.08, 0.6, 0.08]);
}

fn lantern(builder: &mut Builder, radius: f32, landing: f32) {
    let (outer, height) = (radius + GALLERY, Tower::LANTERN_HEIGHT - 0.3);
    corbels(builder, radius, GALLERY - 0.15);
    let posts =
        ring(builder, builder.walls.tinted(-0.6), 1, [radius - Tower::WALL - 0.03, outer], [-0.18, 0.02]);
    let point =
        |share: f32, radius: f32, up: f32| Quat::from_rotation_y(share * TAU) * Vec3::new(0.0, up, radius);
    for index in 0..posts {
        let [from, to] = [index, index + 1].map(|post| post as f32 / posts as f32);
        builder.beam(
            iron(),
            [0.0, 1.05].map(|up| point(from, outer - 0.08, up)),
            [0.05, 0.05],
            point(from, 1.0, 0.0),
        );
        for up in [0.55, 1.03 + 0.004 * (index & 1) as f32] {
            builder.beam(
                iron(),
                [from, to].map(|share| point(share, outer - 0.08, up)),
                [0.04, 0.04],
                Vec3::Y,
            );
        }
    }
    // One pane is left out, where the stair comes up, as the way onto the gallery.
    let (room, panes) = ((radius - 0.12).max(0.4), ((TAU * radius / 1.15) as i32).max(6));
    for index in 0..panes {
        let [from, to] = [-0.5, 0.5].map(|edge| landing / TAU + (index as f32 + edge) / panes as f32);
        let out = point((from + to) / 2.0, 1.0, 0.0);
        let band = |builder: &mut Builder, paint, [low, high]: [f32; 2], depth| {
            builder.beam(
                paint,
                [from, to].map(|share| point(share, room, (low + high) / 2.0)),
                [high - low, depth],
                out,
            );
        };
        builder.beam(iron(), [0.0, height].map(|up| point(from, room, up)), [0.09, 0.13], out);
        band(builder, iron(), [height - 0.2, height + 0.06], 0.11);
        if index > 0 {
            band(builder, builder.walls, [0.0, 0.6], 0.1);
            band(builder, pane(), [0.6, height - 0.2], 0.02);
        }
    }
    let glow = (room * 0.55).min(1.2);
    builder.upright(
        Shape::Sphere,
        RolePaint::of(Role::Trim, Material::Glow, 0xffe2a0),
        [0.0, height - 0.45, 0.0],
        [glow, glow * 0.9, glow],
    );
    let beam = Lamp {
        color: Rgb::hex(0xffe2a8),
        strength: 9000.0,
        range: 110.0,
        cones: Some(Cones { inner: 3.0, outer: 7.0 }),
        style: Default::default(),
    };
    let toward = Vec3::new(-0.8, 0.0, 0.6);
    let lamp = Block::lamp(beam, toward * (glow / 2.0 + 0.05) + Vec3::Y * (height - 0.45));
    builder.marked(Landmark::Beacon(builder.to_world(Vec3::ZERO)), |builder| {
        builder.block(Block { rotation: Quat::from_rotation_arc(Vec3::NEG_Y, toward), ..lamp }, Role::Trim);
    });
    builder.at(Isometry3d::from_xyz(0.0, height - 0.02, 0.0), |builder| cone(builder, room, 0.72));
}
