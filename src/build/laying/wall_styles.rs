//! Lays the wall styles that are not masonry: a colonnade, a fence and a hedge.

use bevy::math::{Isometry3d, Quat, Vec3};

use super::builder::{Builder, divide};
use super::columns::{beam_height, girth};
use super::features::gate;
use super::gap::Gap;
use super::plant::plant_block;
use super::stroke::Stroke;
use crate::build::structure::{PlantKind, Role};
use crate::build::{Block, Shape};

/// Splits a line at every corner and gap, and then into spans no longer than `longest`. A gap is not split. Returns the
/// key, start and end of each span, and whether it is a gap.
fn spans(stroke: &Stroke, gaps: &[Gap], longest: f32) -> Vec<(i32, f32, f32, bool)> {
    let corners = stroke.legs.iter().filter(|leg| leg.starts_at_corner).map(|leg| leg.start);
    let corners = corners.filter(|along| !gaps.iter().any(|gap| gap.covers(*along, 0.3)));
    let edges = gaps.iter().flat_map(|gap| [gap.along - gap.half, gap.along + gap.half]);
    let mut stops: Vec<_> = corners.chain(edges).chain([0.0, stroke.length()]).collect();
    stops.iter_mut().for_each(|stop| *stop = stop.clamp(0.0, stroke.length()));
    stops.sort_by(f32::total_cmp);
    stops.dedup_by(|a, b| (*a - *b).abs() < 0.05);
    let mut spans = Vec::new();
    for (stop, pair) in (0..).zip(stops.windows(2)) {
        let is_gap = gaps.iter().any(|gap| gap.covers((pair[0] + pair[1]) / 2.0, 0.0));
        let parts = divide(pair[0], pair[1], if is_gap { 1000.0 } else { longest });
        spans.extend(parts.map(|(index, start, end)| (stop * 1000 + index, start, end, is_gap)));
    }
    spans
}

/// Returns the key and place of each post: one at the start of each span, and one at the end of an open line.
fn posts(stroke: &Stroke, spans: &[(i32, f32, f32, bool)]) -> Vec<(i32, f32)> {
    spans
        .iter()
        .map(|span| (span.0, span.1))
        .chain((!stroke.is_closed).then_some((-1, stroke.length())))
        .collect()
}

fn sideways(from: Vec3, to: Vec3) -> Vec3 {
    (to - from).cross(Vec3::Y)
}

pub fn colonnade(builder: &mut Builder, height: f32, stroke: &Stroke, gaps: &[Gap]) {
    let (girth, beam) = (girth(height), beam_height(height));
    let spans = spans(stroke, gaps, girth * 3.0 + 1.2);
    for (key, along) in
        posts(stroke, &spans).into_iter().filter(|post| !gaps.iter().any(|gap| gap.covers(post.1, -0.1)))
    {
        builder.at(stroke.frame(along), |builder| {
            let depth = builder.drop_at(Vec3::ZERO).clamp(0.0, 300.0) + 0.3;
            builder.pier(builder.trim, key, Vec3::Y * -depth, depth + 0.1, girth * 1.7, 0.6);
            builder.column(key, Vec3::Y * 0.1, height - beam - 0.1, girth);
        });
    }
    for (key, start, end, _) in spans {
        let (from, to) = (stroke.point(start), stroke.point(end));
        let (reach, odd) = ((to - from).normalize_or_zero() * girth * 0.45, 0.006 * (key & 1) as f32);
        for (paint, middle, size) in [(builder.walls, 0.65, [0.7, 1.05]), (builder.trim, 0.15, [0.3, 1.45])] {
            let ends = [from - reach, to + reach].map(|end| end + Vec3::Y * (height - beam * middle));
            let paint = paint.tinted(0.3 * builder.variation([key, 92]));
            builder.beam(paint, ends, [beam * size[0] + odd, girth * size[1] + odd], sideways(from, to));
        }
    }
}

pub fn fence(builder: &mut Builder, height: f32, stroke: &Stroke, gaps: &[Gap]) {
    let spans = spans(stroke, gaps, 1.8);
    for (_, along) in
        posts(stroke, &spans).into_iter().filter(|post| !gaps.iter().any(|gap| gap.covers(post.1, -0.1)))
    {
        let top = height + if gaps.iter().any(|gap| gap.covers(along, 0.1)) { 0.35 } else { 0.1 };
        builder.at(stroke.frame(along), |builder| {
            let depth = builder.drop_at(Vec3::ZERO).clamp(0.0, 300.0) + 0.2;
            builder.cuboid(builder.trim.tinted(-1.2), [-0.07, -depth, -0.07], [0.07, top, 0.07]);
            builder.solid(
                Shape::Octahedron,
                builder.trim.tinted(-0.6),
                Vec3::Y * top,
                Vec3::new(0.24, 0.2, 0.24),
                Quat::from_rotation_y(0.785),
            );
        });
    }
    for (key, start, end, is_gap) in spans {
        let (from, to) = (stroke.point(start), stroke.point(end));
        if !is_gap {
            panel(builder, key, [from, to], height);
        }
    }
    for (key, gap) in (9000..).zip(gaps).filter(|(_, gap)| gap.is_own) {
        let [from, to] = [-gap.half, gap.half].map(|out| stroke.point_beyond(gap.along + out));
        // The gate's two leaves stand open.
        for (key, hinge, other, swing) in [(key, from, to, 1.75), (key + 500, to, from, -1.75)] {
            let leaf =
                Quat::from_rotation_y(swing) * (other - hinge).with_y(0.0).clamp_length_max(2.4) * 0.48;
            builder
                .as_feature(gap.feature, |builder| panel(builder, key, [hinge, hinge + leaf], height * 0.95));
        }
    }
}

/// Lays a fence panel of two rails with pickets on them.
fn panel(builder: &mut Builder, key: i32, [from, to]: [Vec3; 2], height: f32) {
    let out = sideways(from, to).normalize_or(Vec3::Z);
    for share in [0.28, 0.72] {
        let up = Vec3::Y * (height * share + 0.004 * (key & 1) as f32);
        builder.beam(builder.trim.tinted(-0.8), [from + up, to + up], [0.08, 0.05], out);
    }
    for (index, start, end) in divide(0.04, 0.96, 0.24 / from.distance(to).max(0.1)) {
        let [tint, tall, lean] = [110, 111, 112].map(|part| builder.variation([key, index, part]));
        let foot = from.lerp(to, (start + end) / 2.0) + out * 0.04 + Vec3::Y * 0.06;
        let head = foot + Vec3::Y * (height - 0.1 + 0.04 * tall) + out.cross(Vec3::Y) * 0.02 * lean;
        builder.beam(builder.walls.tinted(tint), [foot, head], [0.12, 0.025], out);
    }
}

/// Lays bushes around a solid core, which stops walkers and blocks the light.
pub fn hedge(builder: &mut Builder, height: f32, stroke: &Stroke, gaps: &[Gap]) {
    for gap in gaps.iter().filter(|gap| gap.feature.is_some()) {
        builder.at(stroke.frame(gap.along), |builder| {
            builder.as_feature(gap.feature, |builder| gate::leaves(builder, gap.half, 1.1, 1.2))
        });
    }
    let widened: Vec<_> = gaps.iter().map(|gap| Gap { half: gap.half + 0.25, ..*gap }).collect();
    for (key, start, end, _) in spans(stroke, &widened, 0.95).into_iter().filter(|span| !span.3) {
        let ends = [start, end].map(|along| stroke.point(along) + Vec3::Y * (height * 0.38 - 0.1));
        builder.beam(
            builder.walls.tinted(-4.5),
            ends,
            [height * 0.76 + 0.004 * (key & 1) as f32, 0.42],
            sideways(ends[0], ends[1]),
        );
        for (row, low, high) in divide(0.0, height, 1.0) {
            let [tint, turn, swell] = [113, 114, 115].map(|part| builder.variation([key, row, part]));
            let bush = plant_block(PlantKind::Bush, 0).painted(builder.walls.tinted(tint * 0.8).1);
            let scale = Vec3::new(1.45, high - low + 0.55, 1.45) * (1.0 + 0.06 * swell);
            let place = Isometry3d::new(
                stroke.point((start + end) / 2.0) + Vec3::Y * (high - scale.y / 2.0 + 0.08),
                Quat::from_rotation_y(turn * 3.0),
            );
            builder.block(Block { position: Vec3::ZERO, scale, ..bush }.carried(place), Role::Walls);
        }
    }
}
