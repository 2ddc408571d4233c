//! The surface of a path on gentle ground: flagstones, cobbles, trodden earth or stepping stones.

use bevy::math::{Isometry3d, Quat, Vec3, Vec3Swizzles};

use super::builder::{Builder, RolePaint, divide};
use super::path_row::Row;
use super::paved_area::PavedArea;
use crate::build::structure::{Path, PathStyle, Role};
use crate::build::{Material, Shape};

/// One row of a path, and what is around it.
pub struct Strip<'a> {
    pub row: &'a Row,
    /// Half of its length at the outside of a bend, and half of its width.
    pub reach: f32,
    pub half: f32,
    /// How much of it has gone back to grass, from 0 to 1. It rises toward an end that leads nowhere.
    pub fade: f32,
    /// Returns whether an older path already paves a point in the world.
    pub is_paved: &'a dyn Fn(Vec3) -> bool,
    /// Returns whether any other paving is beside a point, so that the edge there must not fray.
    pub is_joined: &'a dyn Fn(Vec3) -> bool,
}

/// Returns the length and the width of a stone, in metres.
fn stone_size(style: PathStyle) -> [f32; 2] {
    if style == PathStyle::Cobbles { [0.3, 0.33] } else { [0.6, 0.52] }
}

/// Lays flagstones or cobbles in a bed of earth. The stones at the edges stray, shrink or are missing.
pub fn stones(builder: &mut Builder, style: PathStyle, strip: &Strip) {
    let &Strip { row, reach, half, fade, .. } = strip;
    let ([length, width], is_cobbled) = (stone_size(style), style == PathStyle::Cobbles);
    let earth = RolePaint::of(Role::Walls, Material::Plaster, 0x84765a);
    let frays = [-1.0, 1.0].map(|side| !(strip.is_joined)(builder.to_world(Vec3::Z * side * (half + 0.3))));
    let [left, right] = frays.map(|frays| half - if frays { 0.3_f32.min(half * 0.4) } else { -0.05 });
    if fade < 0.3 {
        builder.cuboid(
            earth,
            [-reach - 0.03, -0.4, -left],
            [reach + 0.03, 0.016 + 0.005 * builder.variation([row.key, 120]), right],
        );
    }
    for (line, back, front) in divide(-row.length / 2.0, row.length / 2.0, length) {
        let key = row.key * 2 + line;
        let count =
            (half * 2.0 / width).round().max(1.0) as i32 + if is_cobbled { line & 1 } else { row.key & 1 };
        let joint = |builder: &Builder, index: i32| {
            let slip =
                if index == 0 || index == count { 0.14 } else { 0.26 } * builder.variation([key, index, 121]);
            ((index as f32 + slip) / count as f32 * 2.0 - 1.0) * half
        };
        for index in 0..count {
            let (from, to) = (joint(builder, index), joint(builder, index + 1));
            let [tint, lift, yaw, shift, luck] =
                [122, 123, 124, 125, 127].map(|part| builder.variation([key, index, part]));
            let is_edge = count > 2 && ((index == 0 && frays[0]) || (index == count - 1 && frays[1]));
            let wear = fade + if is_edge { 0.3 } else { 0.0 };
            let stray = if is_edge { (0.5 + 0.5 * shift) * 0.16 * from.midpoint(to).signum() } else { 0.0 };
            let centre = Vec3::new(
                back.midpoint(front) + 0.025 * shift,
                0.008 * lift - 0.035,
                from.midpoint(to) + stray,
            );
            if luck > 1.3 * wear - 1.0 && !(strip.is_paved)(builder.to_world(centre)) {
                let (gap, shrunk) =
                    (if is_cobbled { 0.025 } else { 0.045 }, 1.0 - wear.min(0.6) * (0.45 + 0.4 * lift));
                let size = Vec3::new((front - back - gap) * shrunk, 0.17, (to - from - gap) * shrunk);
                let turn = Quat::from_rotation_y((0.08 + wear) * yaw)
                    * Quat::from_rotation_x(if is_cobbled { 0.06 * shift } else { 0.0 });
                builder.solid(
                    Shape::Cube,
                    builder.walls.tinted(tint * 1.3).weathered(yaw),
                    centre,
                    size,
                    turn,
                );
            }
        }
    }
}

/// Returns the rotation that lays something on the ground at the origin, as measured `reach` metres to each side.
fn lie_of_the_ground(builder: &Builder, reach: f32) -> Quat {
    let fall = |axis: Vec3| {
        ((builder.drop_at(axis * reach) - builder.drop_at(axis * -reach)) / (2.0 * reach)).clamp(-0.5, 0.5)
    };
    Quat::from_rotation_arc(Vec3::Y, Vec3::new(fall(Vec3::X), 1.0, fall(Vec3::Z)).normalize())
}

/// Lays trodden earth as overlapping patches, with a pebble here and there.
pub fn track(builder: &mut Builder, &Strip { row, half, fade, .. }: &Strip) {
    let [wide, shift, lift, luck] = [126, 125, 123, 127].map(|part| builder.variation([row.key, part]));
    let (turn, floor) = (lie_of_the_ground(builder, 0.5), -builder.drop_at(Vec3::ZERO).min(0.3));
    let size = Vec3::new(1.0 + 0.5 * half, 0.2, 2.0 * half * (0.98 + 0.12 * wide) * (1.0 - 0.7 * fade));
    builder.solid(
        Shape::Cylinder,
        builder.walls,
        Vec3::new(0.0, floor - 0.075 + 0.004 * lift, 0.12 * half * shift),
        size,
        turn * Quat::from_rotation_y(0.2 * luck),
    );
    if luck > 0.1 {
        let pebble = RolePaint::of(Role::Walls, Material::Stone, 0xb8ac98).tinted(wide);
        let size = Vec3::new(0.2 + 0.06 * shift, 0.12, 0.15);
        builder.solid(
            Shape::Cube,
            pebble,
            turn * Vec3::new(0.2 * wide, floor, half * lift),
            size,
            Quat::from_scaled_axis(Vec3::new(0.2, 3.0, 0.2) * shift),
        );
    }
}

pub fn stepping_stone(builder: &mut Builder, row: &Row, half: f32, index: usize) {
    let [tint, wide, yaw, shift] = [122, 126, 124, 125].map(|part| builder.variation([row.key, part]));
    let [x, side] = if index.is_multiple_of(3) { [0.125, 1.0] } else { [-0.125, -1.0] };
    let centre = Vec3::new(x, -0.06 + 0.005 * tint, half * (0.16 * side + 0.12 * shift));
    let size = Vec3::new(0.62 + 0.05 * wide, 0.22, half * (1.1 - 0.15 * wide));
    builder.solid(
        Shape::Cylinder,
        builder.walls.tinted(tint),
        centre,
        size,
        Quat::from_rotation_y(0.4 * yaw),
    );
}

/// Fills the inside of a closed path with rings of stones around its middle.
pub fn square(builder: &mut Builder, path: &Path, area: &PavedArea, is_paved: impl Fn(Vec3) -> bool) {
    let (bounds, is_earth) = (builder.structure.bounds(), path.style == PathStyle::Track);
    let side = if is_earth { 1.0 } else { stone_size(path.style)[0] + 0.06 };
    for (ring, inner, outer) in divide(0.0, bounds.area().size().length() / 2.0, side) {
        let count = (outer * std::f32::consts::TAU / (side * 1.25)).round() as i32;
        for index in 0..count {
            let [tint, lift, yaw] = [122, 123, 124].map(|part| builder.variation([ring, index, 128, part]));
            let turn = Quat::from_rotation_y(
                (index as f32 + 0.5 * (ring & 1) as f32) / count as f32 * std::f32::consts::TAU,
            );
            let spot = (bounds.centre() + turn * Vec3::Z * inner.midpoint(outer)).with_y(bounds.max.y + 0.2);
            if !area.encloses(spot.xz())
                || area.line.comes_within(area.half - side * 0.6, spot.xz())
                || is_paved(spot)
            {
                continue;
            }
            let spot = spot.with_y(builder.site.ground(spot));
            if spot.y < builder.site.land.lowest_dry(spot.xz()) - 0.25
                || builder.site.is_indoors(spot + Vec3::Y * 0.4, 0.0)
            {
                continue;
            }
            builder.at(Isometry3d::new(spot, turn), |builder| {
                let (lie, middle) = (lie_of_the_ground(builder, 0.3), Vec3::Y * (0.005 * lift - 0.07));
                match is_earth {
                    true => {
                        builder.solid(Shape::Cylinder, builder.walls, middle, Vec3::new(1.9, 0.19, 1.7), lie)
                    }
                    false => builder.solid(
                        Shape::Cube,
                        builder.walls.tinted(tint - 0.9 * f32::from(ring % 4 == 3)).weathered(yaw),
                        middle,
                        Vec3::new(side * 1.25, 0.2, outer - inner),
                        lie,
                    ),
                }
            });
        }
    }
}
