//! A house's roof: rows of tiles on boards, with its gables, ridge and chimney; or a terrace.

use std::f32::consts::{FRAC_PI_2, PI};

use bevy::math::{Isometry3d, Quat, Rect, Vec2, Vec3};

use super::builder::{Builder, Landmark, RolePaint, divide, turned_about_y};
use super::facing::{RECESS, core, face_with_stones};
use super::interior;
use super::masonry::{course, fieldstone};
use crate::build::structure::{House, HouseRoof, Role, Walling};
use crate::build::{Material, Shape};

const BOARDS: f32 = 0.07;
/// How far the roof reaches past a gable.
const VERGE: f32 = 0.45;

/// The dimensions of a roof's rows of tiles or thatch.
pub struct Covering {
    pub row: f32,
    pub thickness: f32,
    /// The angle in radians by which a row's lower edge is lifted.
    pub tilt: f32,
    /// The length of a piece along its row, and how much its tint varies.
    pub piece: f32,
    pub mottle: f32,
}

impl Covering {
    pub fn of(paint: RolePaint) -> Self {
        match paint.1.material {
            Material::Thatch => Self { row: 0.9, thickness: 0.28, tilt: 0.1, piece: 4.0, mottle: 0.25 },
            _ => Self { row: 0.5, thickness: 0.075, tilt: 0.13, piece: 1.25, mottle: 0.9 },
        }
    }
}

pub fn lay(builder: &mut Builder, house: &House) {
    let (turn, half) = house.ridge();
    builder.at(Isometry3d::new(Vec3::Y * house.size.y, turn), |builder| match house.roof {
        HouseRoof::Flat => terrace(builder, house, half),
        _ => pitched(builder, house, half),
    });
}

/// Lays a pitched roof, with the ridge along x and y = 0 at the top of the walls.
fn pitched(builder: &mut Builder, house: &House, half: Vec2) {
    let (pitch, is_hipped) = (house.pitch.to_radians(), house.roof == HouseRoof::Hip);
    let eaves = (0.5 / pitch.tan()).min(0.65).min(0.3 + half.y * 0.25);
    let (rise, length) = (half.y * pitch.tan(), (half.y + eaves) / pitch.cos());
    let ridge = if is_hipped { half.x - half.y } else { half.x + VERGE };
    for side in (0..4).filter(|side| is_hipped || side % 2 == 0) {
        let (out, widths) = match side % 2 {
            0 => (half.y, [if is_hipped { half.x + eaves } else { ridge }, ridge]),
            _ => (half.x, [half.y + eaves, 0.0]),
        };
        let eave = Vec3::new(0.0, -eaves * pitch.tan(), out + eaves);
        let frame = turned_about_y(side as f32 * FRAC_PI_2)
            * Isometry3d::new(eave, Quat::from_rotation_x(pitch - FRAC_PI_2));
        builder.at(frame, |builder| slope(builder, side, length, widths));
    }

    let covering = Covering::of(builder.roof);
    let (lift, thickness) = ((BOARDS + covering.thickness) / pitch.cos(), 0.2 + covering.thickness * 1.4);
    let mut cap = |from: Vec3, to: Vec3, key: i32| {
        for (index, start, end) in divide(0.0, 1.0, 0.9 / from.distance(to).max(0.01)) {
            let [tint, swell] = [40, 41].map(|part| builder.variation([key, index, part]));
            let ends = [start, end + 0.01].map(|share| from.lerp(to, share) + Vec3::Y * lift);
            builder.rod(
                builder.roof.tinted(tint * 0.5 - 0.8),
                ends,
                thickness * (1.0 + 0.06 * swell + 0.08 * (index & 1) as f32),
            );
        }
    };
    cap(Vec3::new(-ridge - 0.05, rise, 0.0), Vec3::new(ridge + 0.05, rise, 0.0), 0);
    for (key, [x, z]) in (1..).zip([[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]]).filter(|_| is_hipped)
    {
        cap(
            Vec3::new(x * (half.x + eaves), -eaves * pitch.tan(), z * (half.y + eaves)),
            Vec3::new(x * ridge, rise, 0.0),
            key,
        );
    }
    for end in [0, 1].into_iter().filter(|_| !is_hipped) {
        let frame = turned_about_y(FRAC_PI_2 + end as f32 * PI) * Isometry3d::from_xyz(0.0, 0.0, half.x);
        builder.at(frame, |builder| gable(builder, house, end, Vec2::new(half.y, rise), eaves));
    }
    if house.walling != Walling::Columns && half.min_element() > 1.1 {
        chimney(builder, half, rise + lift);
    }
}

/// Lays one slope of the roof, with x along the eave, y up the slope and +Z toward the sky. `widths` are the
/// half-widths at the bottom and at the top.
fn slope(builder: &mut Builder, key: i32, length: f32, widths: [f32; 2]) {
    let width_at = |up: f32| widths[0] + (widths[1] - widths[0]) * (up / length).min(1.0);
    let (boards, covering) = (builder.trim.tinted(2.6), Covering::of(builder.roof));
    let ends = |builder: &mut Builder, paint: RolePaint, [low, high]: [f32; 2], z: f32, thickness: f32| {
        for side in [-1.0, 1.0] {
            let legs = [Vec3::Y * (high - low), Vec3::X * side * (width_at(low) - width_at(high))];
            builder.triangle(paint, Vec3::new(side * width_at(high), low, z), legs, thickness);
        }
    };
    for (_, low, high) in divide(0.04, length, 1.6) {
        let half = width_at(high) - if widths[0] == widths[1] { 0.04 } else { 0.0 };
        divide(-half, half, 2.4)
            .for_each(|(_, left, right)| builder.cuboid(boards, [left, low, 0.0], [right, high, BOARDS]));
        ends(builder, boards, [low, high], BOARDS / 2.0, BOARDS);
    }
    for (_, left, right) in divide(0.3 - widths[0], widths[0] - 0.3, 1.1) {
        let x = (left + right) / 2.0;
        let top = length * ((widths[0] - x.abs()) / (widths[0] - widths[1]).max(1e-3)).min(1.0);
        builder.cuboid(builder.trim, [x - 0.05, 0.1, -0.11], [x + 0.05, top - 0.06, 0.01]);
    }

    let (middle, along) = (builder.to_world(Vec3::ZERO), builder.to_world(Vec3::X));
    let height = BOARDS + covering.thickness / 2.0 + 0.035;
    for (row, low, high) in divide(-0.04, length, covering.row) {
        let (key, half) = (key * 400 + row + 5000, width_at(high));
        ends(
            builder,
            builder.roof.tinted(builder.variation([key, 42]) * 0.6 * covering.mottle),
            [low, high],
            height,
            covering.thickness,
        );
        for (index, left, right) in
            course(builder, key, [-half, half], -middle.dot(along - middle), covering.piece)
        {
            let [tint, slip, lift, roll] = [43, 44, 45, 46].map(|part| builder.variation([key, index, part]));
            let centre = Vec3::new(
                (left + right) / 2.0,
                (low + high) / 2.0 + 0.01 + 0.022 * slip,
                height + 0.01 * lift,
            );
            let size = Vec3::new(right - left, high - low + 0.09, covering.thickness);
            let turn = Quat::from_rotation_x(-covering.tilt) * Quat::from_rotation_y(0.012 * roll);
            builder.solid(Shape::Cube, builder.roof.tinted(tint * covering.mottle), centre, size, turn);
        }
    }
}

/// Lays a gable that faces +Z. `size` holds its half-width and its height.
fn gable(builder: &mut Builder, house: &House, end: i32, size: Vec2, eaves: f32) {
    let (trim, thickness) = (builder.trim, House::WALL - RECESS);
    let recess = if house.walling == Walling::Columns { 0.2 } else { RECESS };
    for side in [-1.0, 1.0] {
        let legs = [Vec3::Y * (size.y + 0.02), Vec3::X * side * size.x];
        builder.triangle(core(builder, house), Vec3::Z * (-recess - thickness / 2.0), legs, thickness);
        let eave = Vec3::new(side * (size.x + eaves), -eaves * size.y / size.x, 0.0);
        for (out, width) in [(VERGE - 0.04 + side * 0.004, 0.2), (side * 0.004 - 0.03, 0.26)] {
            let ends = [eave, Vec3::Y * size.y].map(|point| point + Vec3::new(0.0, -0.05, out));
            builder.beam(trim, ends, [width, 0.09], Vec3::Z);
        }
    }
    let half_at = |height: f32| size.x * (1.0 - height / size.y);
    match house.walling {
        Walling::Stone => {
            for (row, low, high) in divide(0.03, size.y, 0.4).filter(|(_, _, high)| half_at(*high) > 0.05) {
                let half = half_at(high) + 0.1;
                face_with_stones(
                    builder,
                    builder.walls,
                    3000 + end * 300 + row,
                    Rect::new(-half, low, half, high),
                    &[],
                );
            }
        }
        Walling::Timber if size.y > 0.8 => {
            let collar = size.y * 0.45;
            builder.cuboid(trim, [-0.075, 0.0, -0.012], [0.075, size.y - 0.08, -0.09]);
            builder.cuboid(
                trim,
                [-half_at(collar), collar - 0.07, -0.02],
                [half_at(collar), collar + 0.07, -0.085],
            );
            for side in [-1.0, 1.0] {
                let strut = [
                    Vec3::new(side * 0.1, 0.0, -0.055),
                    Vec3::new(side * half_at(collar) * 0.85, collar, -0.055),
                ];
                builder.beam(trim, strut, [0.12, 0.05], Vec3::Z);
            }
        }
        _ if size.y > 0.9 => {
            let (centre, across) =
                (Vec3::new(0.0, size.y * 0.38, -recess), (size.y * 0.34).min(size.x * 0.4).min(1.2));
            builder.rod(trim, [centre, centre + Vec3::Z * 0.06], across);
            builder.rod(
                RolePaint(Role::Trim, builder.structure.accent()),
                [centre, centre + Vec3::Z * 0.075],
                across * 0.72,
            );
        }
        _ => {}
    }
}

/// Lays the chimney over the hearth, at the +x end.
fn chimney(builder: &mut Builder, half: Vec2, ridge: f32) {
    let (foot, height) = (Vec3::new(half.x - 0.62, -0.1, 0.0), ridge + 0.75);
    builder.pier(fieldstone().tinted(0.8), 50, foot, height, 0.7, 0.36);
    let top = foot + Vec3::Y * height;
    builder.stone(
        fieldstone().tinted(1.6),
        [51, 0],
        top + Vec3::Y * 0.06,
        Vec3::new(0.9, 0.14, 0.9),
        Quat::IDENTITY,
    );
    builder.rod(RolePaint::of(Role::Roof, Material::Plaster, 0xb9694a), [top, top + Vec3::Y * 0.52], 0.3);
    builder.marked(Landmark::Chimney(builder.to_world(top + Vec3::Y * 0.53)), |builder| {
        builder.rod(RolePaint::of(Role::Roof, Material::Plaster, 0x2e2624), [top, top + Vec3::Y * 0.53], 0.2);
    });
}

fn terrace(builder: &mut Builder, house: &House, half: Vec2) {
    let deck = Rect::from_center_half_size(Vec2::ZERO, half - 0.05);
    let paving = RolePaint::of(Role::Roof, Material::Stone, 0xcbbba0);
    let paving = builder
        .structure
        .palette
        .get(Role::Roof)
        .filter(|paint| paint.material != Material::Tile)
        .map_or(paving, |paint| RolePaint(Role::Roof, paint));
    interior::floor(builder, paving, deck, 0.05, interior::stairwell(house));
    let parapet = if house.walling == Walling::Stone { builder.walls } else { fieldstone().tinted(1.8) };
    let height = if house.walling == Walling::Columns { 0.22 } else { 0.5 };
    for side in 0..4 {
        let (length, out) = if side % 2 == 0 { (half.x, half.y) } else { (half.y, half.x) };
        builder.at(turned_about_y(side as f32 * FRAC_PI_2), |builder| {
            for (index, left, right) in course(builder, 60 + side, [-length - 0.08, length - 0.26], 0.0, 0.85)
            {
                let tall = if house.walling == Walling::Stone && index % 2 == 0 { 0.95 } else { height };
                let centre = Vec3::new((left + right) / 2.0, tall / 2.0, out - 0.09);
                if builder.site.is_way_in(builder.to_world(centre.with_y(0.0)), 0.3) {
                    continue;
                }
                builder.stone(
                    parapet,
                    [60 + side, index],
                    centre,
                    Vec3::new(right - left, tall, 0.34),
                    Quat::IDENTITY,
                );
            }
        });
    }
}
