//! The walls that rise above the eaves to close a roof's upright sides.

use std::f32::consts::FRAC_PI_2;

use bevy::math::{FloatExt, Isometry3d, Rect, Vec3};

use super::super::builder::{Builder, RolePaint, divide, turned_about_y};
use super::super::features::window;
use super::super::holes::is_removed;
use super::super::trapezoid::Trapezoid;
use super::facing::{RECESS, core, face_with_stones};
use super::plan::Plan;
use crate::build::structure::{Building, Feature, FeatureKind, Mass, Role, Walling};

pub fn lay(builder: &mut Builder, plan: &Plan, mass: &Mass, key: i32) {
    for side in (0..4).filter(|&side| !mass.is_open(side)) {
        let outline = outline(mass, side);
        let face = Isometry3d::from_xyz(0.0, mass.height, mass.half[1 - side % 2]);
        builder.at(mass.frame * turned_about_y(side as f32 * FRAC_PI_2) * face, |builder| {
            builder.cut_at(-mass.wall, |builder| gable(builder, plan, mass, key + side as i32, &outline))
        });
    }
}

/// Returns the shape of the wall between the top of a side and the roof, from the bottom up.
fn outline(mass: &Mass, side: usize) -> Vec<Trapezoid> {
    let (out, half) = (mass.half[1 - side % 2] - 0.02, mass.half[side % 2]);
    let layer = |pair: &[crate::build::structure::Section]| {
        let [(low_out, low_span), (high_out, high_span)] = [0, 1].map(|edge| pair[edge].edge(side));
        let share = if high_out >= out { 1.0 } else { (low_out - out) / (low_out - high_out).max(1e-6) };
        let whole = Trapezoid { low: pair[0].height, high: pair[1].height, spans: [low_span, high_span] };
        let mut part = whole.between(whole.low.max(0.0), whole.low.lerp(whole.high, share));
        part.spans = part.spans.map(|span| span.map(|x| x.clamp(-half, half)));
        (part.high - part.low > 0.12).then_some(part)
    };
    mass.sections().windows(2).filter_map(layer).collect()
}

fn gable(builder: &mut Builder, plan: &Plan, mass: &Mass, key: i32, outline: &[Trapezoid]) {
    let (Some(top), walling, trim) = (outline.last().map(|part| part.high), plan.house.walling, builder.trim)
    else {
        return;
    };
    let recess = if walling == Walling::Columns { 0.2 } else { RECESS };
    for &part in outline {
        let spans = part.spans.map(|span| span.map(|x| x * (1.0 - 0.3 * RECESS / x.abs().max(1.0))));
        builder.panels(
            core(builder, plan.house),
            Trapezoid { spans, ..part },
            [2.4, 3.0],
            [-recess, RECESS - recess - mass.wall],
        );
        for end in (0..2).filter(|&end| (part.spans[0][end] - part.spans[1][end]).abs() > 0.05) {
            let rake = [(0, part.low), (1, part.high)]
                .map(|(edge, y)| Vec3::new(part.spans[edge][end], y - 0.04, 0.004 * end as f32 - 0.03));
            builder.beam(trim, rake, [0.1 + 0.05 * mass.half.y.min(3.0), 0.09], Vec3::Z);
        }
    }
    let span_at = |height: f32| {
        let part = outline.iter().find(|part| height <= part.high).unwrap_or(&outline[outline.len() - 1]);
        part.span_at(height.min(part.high))
    };
    let [left, right] = span_at(top * 0.45);
    let has_window =
        !plan.house.is_plain && plan.house.features.has_own_openings && walling != Walling::Columns;
    let centre = Vec3::new(left.midpoint(right), (top * 0.36).min(1.3), 0.0);
    let (building, on_house) =
        (Building::House(plan.house), plan.house.place.to_local(builder.to_world(centre)));
    let window = Feature::on_wall(FeatureKind::Window, building.around(on_house), on_house.y);
    let light =
        (has_window && top > 1.25 && right - left > 1.3 && !is_removed(building, window)).then_some(centre);
    match walling {
        Walling::Stone if mass.half.y > 1.0 => {
            for (row, low, high) in divide(0.03, top, 0.4) {
                let [left, right] = span_at(high);
                if right - left > 0.1 {
                    let rect = Rect::new(
                        (left - 0.1).max(span_at(low)[0]),
                        low,
                        (right + 0.1).min(span_at(low)[1]),
                        high,
                    );
                    face_with_stones(builder, builder.walls, 3000 + key * 300 + row, rect, &[]);
                }
            }
        }
        Walling::Timber if top > 0.8 => studs(builder, top, light, span_at),
        Walling::Plaster | Walling::Columns if top > 0.9 && light.is_none() && mass.half.y > 1.0 => {
            let (centre, across) = (
                Vec3::new(left.midpoint(right), top * 0.38, -recess),
                (top * 0.34).min(mass.half.y * 0.4).min(1.2),
            );
            builder.rod(trim, [centre, centre + Vec3::Z * 0.06], across);
            builder.rod(
                RolePaint(Role::Trim, builder.structure.accent()),
                [centre, centre + Vec3::Z * 0.075],
                across * 0.72,
            );
        }
        _ => {}
    }
    if let Some(centre) = light {
        builder.as_feature(window, |builder| {
            window::attic_light(builder, plan.joinery, centre, (top * 0.3).clamp(0.5, 0.8))
        });
    }
}

/// Lays a collar across a timbered gable, with posts and struts that leave room for a window at `light`.
fn studs(builder: &mut Builder, top: f32, light: Option<Vec3>, span_at: impl Fn(f32) -> [f32; 2]) {
    let (collar, trim) = (light.map_or(top * 0.45, |centre| centre.y + 0.5), builder.trim);
    let [left, right] = span_at(collar);
    let middle = span_at(top)[0].midpoint(span_at(top)[1]).clamp(left.min(right - 0.1), right - 0.1);
    builder.cuboid(trim, [left, collar - 0.07, -0.02], [right, collar + 0.07, -0.085]);
    let foot = if light.is_some() { collar } else { 0.0 };
    builder.cuboid(trim, [middle - 0.075, foot, -0.012], [middle + 0.075, top - 0.08, -0.09]);
    let (centre, clear) = (left.midpoint(right), if light.is_some() { 0.52 } else { 0.0 });
    for side in [-1.0, 1.0] {
        let reach = (right - left) / 2.0;
        let post = centre + side * clear;
        if light.is_some() {
            builder.cuboid(trim, [post - 0.06, 0.0, -0.014], [post + 0.06, collar, -0.09]);
        }
        let ends = match light {
            Some(_) => [(centre + side * (reach + 0.3), 0.0), (post, collar * 0.85)],
            None => [(centre + side * 0.1, 0.0), (centre + side * reach * 0.85, collar)],
        };
        if reach > clear + 0.15 {
            builder.beam(trim, ends.map(|(x, y)| Vec3::new(x, y, -0.055)), [0.12, 0.05], Vec3::Z);
        }
    }
}
