//! A flat roof: paving inside a parapet.

use std::f32::consts::FRAC_PI_2;

use bevy::math::{Isometry3d, Quat, Rect, Vec2, Vec3};

use super::super::builder::{Builder, RolePaint, turned_about_y};
use super::super::masonry::{course, fieldstone};
use super::interior;
use super::plan::Plan;
use crate::build::Material;
use crate::build::structure::{Mass, Role, Walling};

pub fn lay(builder: &mut Builder, plan: &Plan, mass: &Mass) {
    let (half, walling) = (mass.half, plan.house.walling);
    let painted = builder.structure.palette.get(Role::Roof).filter(|paint| paint.material != Material::Tile);
    let paving = painted
        .map_or(RolePaint::of(Role::Roof, Material::Stone, 0xcbbba0), |paint| RolePaint(Role::Roof, paint));
    let parapet = if walling == Walling::Stone { builder.walls } else { fieldstone().tinted(1.8) };
    let height = if walling == Walling::Columns { 0.22 } else { 0.5 };
    let well = interior::stairwell(plan).filter(|_| mass.open_ends == [false; 2]);
    builder.at(mass.frame * Isometry3d::from_xyz(0.0, mass.height, 0.0), |builder| {
        let deck = Rect::from_center_half_size(Vec2::ZERO, half - 0.05);
        builder.cut_lower(0.2, |builder| interior::floor(builder, paving, deck, 0.05, well));
        for side in 0..4 {
            let (length, out) = (half[side as usize % 2], half[1 - side as usize % 2]);
            let stones = |builder: &mut Builder| {
                for (index, left, right) in
                    course(builder, 60 + side, [-length - 0.08, length - 0.26], 0.0, 0.85)
                {
                    let tall = if walling == Walling::Stone && index % 2 == 0 { 0.95 } else { height };
                    let centre = Vec3::new(left.midpoint(right), tall / 2.0, out - 0.09);
                    if !builder.site.is_way_in(builder.to_world(centre.with_y(0.0)), 0.3) {
                        builder.stone(
                            parapet,
                            [60 + side, index],
                            centre,
                            Vec3::new(right - left, tall, 0.34),
                            Quat::IDENTITY,
                        );
                    }
                }
            };
            builder.at(turned_about_y(side as f32 * FRAC_PI_2), |builder| {
                builder.cut_at(out - mass.wall, |builder| builder.cut_lower(1.0, stones))
            });
        }
    });
}
