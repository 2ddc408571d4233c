//! A free-standing wall of stone, whole or ruined.

use bevy::math::{Isometry3d, Quat, Rect, Vec2, Vec3, Vec3Swizzles};

use super::builder::{Builder, RolePaint, divide};
use super::features::{Fitting, flag, gate, lantern};
use super::gap::{self, Gap};
use super::holes::{self, Hole};
use super::masonry::{RING, arch_gap, uneven_rows, without};
use super::stroke::Stroke;
use super::treads::{self, Tread};
use super::wall_styles;
use crate::build::Shape;
use crate::build::structure::{Feature, FeatureKind, Wall, WallStyle};
use crate::common::noise::Noise;

const COURSE: f32 = 0.38;
const STONE: f32 = 0.8;
const COPING: f32 = 0.14;
/// The lowest wall, in metres, that gets an arch over a path. A lower wall gets a gap between two piers.
const LOWEST_FOR_AN_ARCH: f32 = 1.7;
/// The height at which an arch begins to curve.
const SPRING: f32 = 1.6;
const DEEPEST_FOOTING: f32 = 12.0;
/// The number of courses at the top of a footing that are of ordinary stones.
const FINE_FOOTING: i32 = 3;

pub fn lay(builder: &mut Builder, wall: &Wall) {
    let stroke = Stroke::of_wall(wall, builder.site.land);
    let gaps = gap::of_wall(wall, &stroke, builder.site);
    let masonry = Masonry::new(wall, &stroke, &gaps);
    match wall.style {
        WallStyle::Masonry | WallStyle::Ruin | WallStyle::Battlements => masonry.lay(builder),
        WallStyle::Columns => wall_styles::colonnade(builder, wall.height, &stroke, &gaps),
        WallStyle::Fence => wall_styles::fence(builder, wall.height, &stroke, &gaps),
        WallStyle::Hedge => wall_styles::hedge(builder, wall.height, &stroke, &gaps),
    }
    for &feature in &wall.features.placed {
        let along = feature.around * stroke.length();
        // A gap with no arch has nothing to stand on.
        let is_arched = masonry.has_arches && !matches!(wall.style, WallStyle::Fence | WallStyle::Hedge);
        if !is_arched && gaps.iter().any(|gap| gap.covers(along, 0.0)) {
            continue;
        }
        let height = wall.height.min(masonry.standing(builder, along) - COURSE).max(0.0);
        let top = stroke.frame(along) * Isometry3d::from_xyz(0.0, height, 0.0);
        builder.at(top, |builder| match feature.kind {
            FeatureKind::Flag => builder.as_feature(feature, flag::on_mast),
            FeatureKind::Lantern => builder.as_feature(feature, lantern::on_post),
            _ => {}
        });
    }
}

/// Returns how far the courses have risen or sunk at a place on the wall. They lie level at its foot.
fn wave(builder: &Builder, along: f32, height: f32) -> f32 {
    let phase = builder.variation([152]) * 9.0;
    (0.05 * (along * 0.8 + phase).sin() + 0.022 * (along * 2.1 - phase + height * 0.6).sin())
        * (height / 1.2).clamp(0.0, 1.0)
}

struct Masonry<'a> {
    wall: &'a Wall,
    stroke: &'a Stroke,
    gaps: &'a [Gap],
    holes: Vec<Hole>,
    treads: Vec<Tread>,
    thickness: f32,
    has_arches: bool,
}

impl<'a> Masonry<'a> {
    fn new(wall: &'a Wall, stroke: &'a Stroke, gaps: &'a [Gap]) -> Self {
        let openings = wall.features.placed.iter().filter(|feature| feature.kind.is_opening());
        let holes =
            openings.filter_map(|&opening: &Feature| Hole::of(opening, opening.around * stroke.length()));
        let holes = holes.filter(|hole| !gaps.iter().any(|gap| gap.covers(hole.rect.center().x, 1.0)));
        let room = Rect {
            min: Vec2::new(0.3, 0.0),
            max: Vec2::new(stroke.length() - 0.3, (wall.height - 0.25).max(2.15)),
        };
        let holes = holes::arrange(holes, room, 3.0);
        // An arch or a window is set on the slope, so the courses around it must follow that too.
        let mut treads = treads::along(stroke);
        treads.retain(|&Tread { start, end, .. }| {
            let (middle, margin) = (start.midpoint(end), (end - start) / 2.0 + RING);
            !gaps.iter().any(|gap| gap.covers(middle, margin))
                && holes.iter().all(|hole| (hole.rect.center().x - middle).abs() > hole.rect.width() + margin)
        });
        Self {
            wall,
            stroke,
            gaps,
            holes,
            treads,
            thickness: if wall.style == WallStyle::Battlements { 0.95 } else { 0.55 },
            has_arches: wall.height >= LOWEST_FOR_AN_ARCH,
        }
    }

    fn lay(&self, builder: &mut Builder) {
        let (height, trim) = (self.wall.height, builder.trim);
        let is_ruin = self.wall.style == WallStyle::Ruin;
        for (row, low, high) in uneven_rows(builder, 0, [-0.08, height - COPING], COURSE) {
            self.course(builder, builder.walls, row, [low, high], self.thickness);
        }
        let samples = divide(0.0, self.stroke.length(), 1.0).map(|(_, along, _)| self.drop(builder, along));
        let deepest = samples.fold(0.0, f32::max).min(DEEPEST_FOOTING);
        // Deep down the stones are far larger, which bounds their number.
        let bed = |row: i32| 0.5 * row as f32 + 0.8 * (row - FINE_FOOTING).max(0) as f32;
        for row in (0..).take_while(|&row| bed(row) < deepest) {
            self.course(
                builder,
                builder.walls.tinted(-0.8),
                -1 - row,
                [-0.08 - bed(row + 1), -0.08 - bed(row)],
                self.thickness + 0.06,
            );
        }
        if is_ruin {
            self.rubble(builder)
        } else {
            self.course(builder, trim, 100, [height - COPING, height], self.thickness + 0.16)
        }
        if self.wall.style == WallStyle::Battlements {
            self.merlons(builder);
        }
        let corners =
            self.stroke.legs.iter().filter(|leg| leg.starts_at_corner).map(|leg| (leg.key, leg.start));
        let end = (!self.stroke.is_closed).then_some((0, self.stroke.length()));
        for (key, along) in corners
            .chain(end)
            .filter(|(_, along)| !is_ruin && !self.gaps.iter().any(|gap| gap.covers(*along, 0.4)))
        {
            self.pier(builder, key, along, false);
        }
        for (key, &gap) in (200..).step_by(4).zip(self.gaps).filter(|(_, gap)| gap.is_own) {
            builder.as_feature(gap.feature, |builder| self.gateway(builder, key, gap));
        }
        for &Hole { feature, rect } in &self.holes {
            let face = self.stroke.frame(rect.center().x)
                * Isometry3d::from_xyz(0.0, rect.min.y, self.thickness / 2.0);
            builder.at(face, |builder| {
                builder.as_feature(feature, |builder| {
                    Fitting::bare(feature, rect.size(), self.thickness).lay(builder)
                })
            });
        }
    }

    /// Returns the drop to the ground, under whichever face of the wall has the larger one.
    fn drop(&self, builder: &Builder, along: f32) -> f32 {
        let frame = self.stroke.frame(along);
        [-0.5, 0.5]
            .map(|side| builder.drop_at(frame * (Vec3::Z * side * self.thickness)))
            .into_iter()
            .fold(0.0, f32::max)
            - 0.03
    }

    fn course(
        &self,
        builder: &mut Builder,
        paint: RolePaint,
        row: i32,
        [low, high]: [f32; 2],
        thickness: f32,
    ) {
        let gaps = self.gaps.iter().filter(|_| row >= 0).filter_map(|gap| {
            let half = if self.has_arches { arch_gap(gap.arch(), low - SPRING)? } else { gap.half + 0.2 };
            Some(Rect::new(gap.along - half, low - 1.0, gap.along + half, high + 1.0))
        });
        let cuts: Vec<_> = gaps.chain(self.holes.iter().map(|hole| hole.rect)).collect();
        // A stone may span a round bend between two legs, but none turns a corner.
        let mut joints = Vec::new();
        for leg in &self.stroke.legs {
            joints.extend(leg.starts_at_corner.then_some((leg.key, leg.start)));
            for (index, start, end) in divide(leg.start, leg.end, STONE * 1.2) {
                let share =
                    0.27 + 0.46 * (row & 1) as f32 + 0.17 * builder.variation([leg.key + index, row, 1]);
                joints.push((leg.key + index + 1, start + (end - start) * share));
            }
        }
        let ends = if self.stroke.is_closed && !self.stroke.legs[0].starts_at_corner {
            vec![(0, 0.0)]
        } else {
            Vec::new()
        };
        let joints = joints.into_iter().step_by(if row < -FINE_FOOTING { 2 } else { 1 });
        let mut joints: Vec<_> = ends.into_iter().chain(joints).chain([(0, self.stroke.length())]).collect();
        // No stone lies on two treads, so each riser replaces the joints near it.
        for riser in self.treads.iter().flat_map(|tread| [tread.start, tread.end]) {
            let [first, last] =
                [-0.25, 0.25].map(|out| joints.partition_point(|joint| joint.1 < riser + out));
            joints.splice(first..last, [((riser * 4.0) as i32 - 9000, riser)]);
        }
        for pair in joints.windows(2) {
            let ((key, start), (_, end)) = (pair[0], pair[1]);
            if row < 0 && [start, end].into_iter().all(|along| self.drop(builder, along) < -high - 0.1) {
                continue;
            }
            if row > 0 && high > self.standing(builder, start.midpoint(end)) {
                continue;
            }
            for part in without(Rect::new(start, low, end, high), cuts.iter().copied()) {
                self.stone(builder, paint, [key, row], part, thickness);
            }
        }
    }

    /// Lays a stone that is level on a tread, and elsewhere slopes with the ground. It is long enough to close the joint
    /// on the outside of a bend.
    fn stone(&self, builder: &mut Builder, paint: RolePaint, key: [i32; 2], part: Rect, thickness: f32) {
        let tread = treads::at(&self.treads, part.center().x);
        let [from, to] = [part.min.x, part.max.x].map(|along| {
            let foot = self.stroke.point(along);
            foot.with_y(tread.map_or(foot.y, |tread| tread.foot) + wave(builder, along, part.center().y))
        });
        let (step, bend) = (
            to - from,
            self.stroke.frame(part.min.x).rotation.angle_between(self.stroke.frame(part.max.x).rotation),
        );
        let slope = step.y.atan2(step.xz().length());
        let turn = Quat::from_rotation_y((-step.z).atan2(step.x)) * Quat::from_rotation_z(slope);
        let length =
            step.length() + 0.01 + thickness * 0.5 * bend.min(0.5) + part.height() * slope.sin().abs();
        let size = Vec3::new(length, part.height() + 0.03, thickness);
        builder.stone(paint, key, (from + to) / 2.0 + Vec3::Y * part.center().y, size, turn);
    }

    /// Returns how high the wall still stands. A ruin has crumbled, except over its arches and openings.
    fn standing(&self, builder: &Builder, along: f32) -> f32 {
        if self.wall.style != WallStyle::Ruin {
            return f32::MAX;
        }
        let noise = Noise::new(builder.structure.seed).rough(Vec2::new(along * 0.24, 0.5), 2);
        let to_end = if self.stroke.is_closed { f32::MAX } else { along.min(self.stroke.length() - along) };
        let crumbled = (self.wall.height * (0.66 + 0.9 * noise)).min(0.5 + 1.1 * to_end);
        let arches = self
            .gaps
            .iter()
            .filter(|_| self.has_arches)
            .map(|gap| (gap.along, gap.half, SPRING + gap.arch().y));
        let held = arches.chain(
            self.holes.iter().map(|hole| (hole.rect.center().x, hole.rect.half_size().x, hole.rect.max.y)),
        );
        held.map(|(middle, half, top)| top + 0.6 - ((along - middle).abs() - half - 0.4).max(0.0))
            .fold(crumbled, f32::max)
    }

    /// Scatters fallen stones at the foot of a ruin, most where the wall is lowest.
    fn rubble(&self, builder: &mut Builder) {
        for (index, along, _) in divide(0.0, self.stroke.length(), 0.6) {
            let [luck, side, yaw, tilt] = [0, 1, 2, 3].map(|part| builder.variation([index, 150, part]));
            let lost = 1.0 - self.standing(builder, along) / self.wall.height;
            if luck < 2.0 * lost - 0.8 && !self.gaps.iter().any(|gap| gap.covers(along, 0.6)) {
                let spot = self.stroke.frame(along) * (Vec3::Z * (0.6 * side.signum() + 0.7 * side));
                let turn = Quat::from_rotation_y(yaw * 3.0) * Quat::from_rotation_z(tilt * 0.35);
                let centre = spot + Vec3::Y * (0.08 - builder.drop_at(spot).min(DEEPEST_FOOTING));
                builder.stone(
                    builder.walls,
                    [index, 151],
                    centre,
                    Vec3::new(0.55 + 0.15 * tilt, 0.3, 0.4),
                    turn,
                );
            }
        }
    }

    fn merlons(&self, builder: &mut Builder) {
        let height = self.wall.height;
        for leg in &self.stroke.legs {
            for (index, start, end) in divide(leg.start, leg.end, 1.6) {
                let (middle, half) = ((start + end) / 2.0, (end - start) * 0.28);
                let is_on_arch = self
                    .gaps
                    .iter()
                    .any(|gap| gap.covers(middle, 0.0) && height < SPRING + gap.arch().y + RING);
                for (row, low, high) in
                    divide(height, height + 0.76, 0.4).filter(|_| !is_on_arch && half > 0.15)
                {
                    self.stone(
                        builder,
                        builder.walls,
                        [leg.key + index, 101 + row],
                        Rect::new(middle - half, low, middle + half, high),
                        self.thickness - 0.1,
                    );
                }
            }
        }
    }

    fn pier(&self, builder: &mut Builder, key: i32, along: f32, has_ball: bool) {
        let (side, drop) =
            (self.thickness + 0.24, self.drop(builder, along).clamp(0.0, DEEPEST_FOOTING) + 0.2);
        let top = self.wall.height + if self.wall.style == WallStyle::Battlements { 0.9 } else { 0.2 };
        let frame = self.stroke.frame(along + 0.25);
        builder.at(Isometry3d::new(self.stroke.point_beyond(along), frame.rotation), |builder| {
            builder.pier(builder.walls.tinted(0.4), key, Vec3::Y * -drop, top + drop, side, 0.42);
            builder.stone(
                builder.trim,
                [key, 99],
                Vec3::Y * (top + 0.07),
                Vec3::new(side + 0.18, 0.15, side + 0.18),
                Quat::IDENTITY,
            );
            if has_ball {
                builder.upright(Shape::Sphere, builder.trim, [0.0, top + 0.31, 0.0], [0.38; 3]);
            }
        });
    }

    fn gateway(&self, builder: &mut Builder, key: i32, gap: Gap) {
        let is_gate = gap.feature.is_some_and(|feature| feature.kind == FeatureKind::Gate);
        if is_gate {
            let height = if self.has_arches { SPRING + 0.5 } else { self.wall.height.max(0.9) };
            let hinges = self.stroke.frame(gap.along) * Isometry3d::from_xyz(0.0, 0.0, self.thickness / 2.0);
            builder.at(hinges, |builder| gate::leaves(builder, gap.half, height, 1.35));
        }
        if !self.has_arches {
            let out = gap.half + self.thickness / 2.0 + 0.1;
            return [(key, -out), (key + 1, out)]
                .into_iter()
                .for_each(|(key, out)| self.pier(builder, key, gap.along + out, true));
        }
        let [left, right] = [-gap.half, gap.half].map(|out| self.stroke.point_beyond(gap.along + out));
        let turn = Quat::from_rotation_y((left.z - right.z).atan2(right.x - left.x));
        let inner = gap.arch().with_x((left.xz().distance(right.xz()) / 2.0).max(0.3));
        builder.at(Isometry3d::new((left + right) / 2.0, turn), |builder| {
            let (paint, depth) = (builder.trim, self.thickness + 0.14);
            for (key, side) in [(key, -1.0), (key + 1, 1.0)] {
                for (row, low, high) in divide(-0.1 - (left.y - right.y).abs() / 2.0, SPRING, 0.42) {
                    let width = RING + 0.14 * (row & 1) as f32;
                    let centre = Vec3::new(side * (inner.x + width / 2.0), (low + high) / 2.0, 0.0);
                    builder.stone(
                        paint,
                        [key, row],
                        centre,
                        Vec3::new(width, high - low, depth),
                        Quat::IDENTITY,
                    );
                }
            }
            builder.at(Isometry3d::from_xyz(0.0, SPRING, 0.0), |builder| {
                builder.arch(paint, key + 2, inner, depth)
            });
        });
    }
}
