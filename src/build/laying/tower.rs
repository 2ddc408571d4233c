//! A round tower: its coursed wall, its openings and the stair inside.

use std::f32::consts::{PI, TAU};

use bevy::math::{Isometry3d, Quat, Rect, Vec2, Vec3};

use super::builder::{Builder, RolePaint, divide};
use super::clipping::Clipping;
use super::features::{Fitting, flag};
use super::holes::{self, Hole};
use super::masonry::{fieldstone, without};
use super::{columns, foundation, stairs, tower_roof};
use crate::build::structure::{Building, Feature, FeatureKind, Role, Tower, Walling};
use crate::build::{Material, Paint, Shape};

const COURSE: f32 = 0.48;
const STONE: f32 = 0.85;
/// The angle in radians from the door to the first step.
const FIRST_STEP: f32 = 1.15;

pub fn lay(builder: &mut Builder, tower: &Tower) {
    let corners = ((TAU * tower.radius / 2.6).ceil() as i32).max(6);
    let corner = |index| {
        Quat::from_rotation_y((index as f32 + 0.5) / corners as f32 * TAU) * Vec3::Z * (tower.radius + 0.22)
    };
    foundation::lay(builder, &Vec::from_iter((0..corners).map(corner)));
    let is_on_top = |feature: &&Feature| feature.is_on_roof && feature.kind == FeatureKind::Flag;
    if let Some(&feature) = tower.features.placed.iter().find(is_on_top) {
        let top = Isometry3d::from_xyz(0.0, Building::Tower(tower).peak() + 0.35, 0.0);
        builder.at(top, |builder| builder.as_feature(feature, flag::on_mast));
    }
    if tower.walling == Walling::Columns {
        columns::around_tower(builder, tower);
        return tower_roof::lay(builder, tower, None);
    }
    let features = holes::of_tower(tower, builder.site);
    // Holes are placed by their angle, and each is as wide in metres at any height.
    let half = PI * tower.radius;
    let hole = |&feature: &Feature| {
        let rect = Hole::of(feature, ((feature.around + 0.5).fract() - 0.5) * 2.0 * half)?.rect;
        let narrowed = if feature.kind == FeatureKind::Window { 0.78 } else { 1.0 };
        let width = (rect.width() * narrowed).min(tower.radius * 0.9) * tower.radius
            / tower.radius_at(rect.center().y);
        Some(Hole { feature, rect: Rect::from_center_size(rect.center(), rect.size().with_x(width)) })
    };
    let wall = Rect { min: Vec2::new(-half, 0.0), max: Vec2::new(half, tower.height - 0.25) };
    let on_wall = features.iter().filter(|feature| !feature.is_on_roof).filter_map(hole);
    let holes = holes::arrange(on_wall, wall, (tower.radius * 0.9).max(1.7));
    courses(
        builder,
        tower,
        &Vec::from_iter(holes.iter().copied().filter(|hole| hole.feature.kind.is_pierced())),
    );
    for &Hole { feature, rect } in &holes {
        let [foot, head] = [rect.min.y, rect.max.y].map(|height| tower.radius_at(height));
        let size = Vec2::new(2.0 * foot * (rect.width() / tower.radius / 2.0).sin(), rect.height());
        builder.at(Building::Tower(tower).face(rect.center().x / half / 2.0, rect.min.y), |builder| {
            builder.as_feature(feature, |builder| {
                Fitting::bare(feature, size, Tower::WALL + foot - head).lay(builder)
            })
        });
    }

    let across = 2.0 * tower.radius - 0.3;
    let door = holes
        .iter()
        .find(|hole| hole.feature.kind == FeatureKind::Door)
        .map_or(0.0, |door| door.rect.center().x / tower.radius);
    let mut landing = None;
    builder.clipped(Clipping::None, |builder| {
        builder.upright(Shape::Cylinder, fieldstone(), [0.0, -0.05, 0.0], [across, 0.2, across])
    });
    builder.clipped(Clipping::Inner, |builder| {
        if tower.radius_at(tower.height) > 1.0 && tower.height > 2.5 {
            let boards = RolePaint::of(Role::Trim, Material::Wood, 0xb98d5e);
            landing = Some(stairs::spiral(builder, boards, tower.height, door + FIRST_STEP, |up| {
                tower.radius_at(up) - Tower::WALL
            }));
        }
    });
    tower_roof::lay(builder, tower, landing);
}

fn courses(builder: &mut Builder, tower: &Tower, holes: &[Hole]) {
    let count = ((TAU * tower.radius / STONE).round() as i32).max(10);
    let (step, rows) = (TAU / count as f32, divide(-0.1, tower.height, COURSE).count() as i32);
    let second = RolePaint(Role::Roof, Paint::new(builder.walls.1.material, builder.roof.1.shown_color()));
    let band = (rows as f32 / ((rows as f32 / 10.0).round() * 2.0 + 1.0)).max(1.0);
    for (row, low, high) in divide(-0.1, tower.height, COURSE) {
        let paint = match (row as f32 / band) as i32 % 2 {
            _ if row == 0 => fieldstone(),
            1 if tower.banded => second,
            _ => builder.walls,
        };
        let radius = tower.radius_at((low + high) / 2.0) + if row == 0 { 0.06 } else { 0.0 };
        let joint = |builder: &Builder, index: i32| {
            (index as f32 + 0.5 * (row & 1) as f32 + 0.2 * builder.variation([row, index % count, 1])) * step
                - PI
        };
        for index in 0..count {
            let whole = Rect::new(
                joint(builder, index) * tower.radius,
                low,
                joint(builder, index + 1) * tower.radius,
                high,
            );
            let laps = [-1.0, 0.0, 1.0].map(|lap| Vec2::X * lap * TAU * tower.radius);
            let cuts = holes
                .iter()
                .flat_map(|hole| laps.map(|lap| Rect { min: hole.rect.min + lap, max: hole.rect.max + lap }));
            for part in without(whole, cuts) {
                // A stone is as long as its outer chord, so that it overlaps its neighbours and lets no light through.
                let (turn, angle) =
                    (Quat::from_rotation_y(part.center().x / tower.radius), part.width() / tower.radius);
                let size = Vec3::new(2.0 * radius * (angle / 2.0).sin(), part.height() + 0.015, Tower::WALL);
                let centre =
                    turn * Vec3::new(0.0, part.center().y, radius * (angle / 3.0).cos() - Tower::WALL / 2.0);
                builder.stone(paint, [row, index], centre, size, turn);
            }
        }
    }
}
