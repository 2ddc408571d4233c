//! A free-standing wall of stone, and the gaps that paths make in any wall.

use bevy::math::{Isometry3d, Quat, Rect, Vec2, Vec3, Vec3Swizzles};

use super::builder::{Builder, RolePaint, divide};
use super::gap::Gap;
use super::holes::{self, Hole};
use super::masonry::{RING, arch_gap, without};
use super::stroke::Stroke;
use super::wall_styles;
use crate::build::Shape;
use crate::build::structure::{Form, Wall, WallStyle};

const COURSE: f32 = 0.38;
const STONE: f32 = 0.8;
const COPING: f32 = 0.14;
/// The lowest wall, in metres, that gets an arch over a path. A lower wall gets a gap between two piers.
const LOWEST_FOR_AN_ARCH: f32 = 1.7;
/// The height at which an arch begins to curve.
const SPRING: f32 = 1.6;
const DEEPEST_FOOTING: f32 = 12.0;

pub fn lay(builder: &mut Builder, wall: &Wall) {
    let stroke = Stroke::of_wall(wall, builder.site.land);
    let gaps = gaps(builder, &stroke);
    match wall.style {
        WallStyle::Masonry => Masonry::new(wall, &stroke, &gaps, 0.55).lay(builder),
        WallStyle::Battlements => Masonry::new(wall, &stroke, &gaps, 0.95).lay(builder),
        WallStyle::Columns => wall_styles::colonnade(builder, wall.height, &stroke, &gaps),
        WallStyle::Fence => wall_styles::fence(builder, wall.height, &stroke, &gaps),
        WallStyle::Hedge => wall_styles::hedge(builder, wall.height, &stroke, &gaps),
    }
}

/// Returns the gaps in order along the wall. Gaps that would overlap are merged.
fn gaps(builder: &Builder, stroke: &Stroke) -> Vec<Gap> {
    let mut gaps = Vec::new();
    for other in builder.site.neighbours.iter().map(|neighbour| neighbour.structure) {
        let (way, width) = match &other.form {
            Form::Path(path) => (Stroke::of_path(path), path.width),
            Form::Stairs(stairs) => (Stroke::new(&[stairs.foot(), stairs.head()], 0.0), stairs.width),
            _ => continue,
        };
        for (along, along_way, sine) in stroke.crossings(&way) {
            let (foot, walked) = (stroke.point(along), way.point(along_way));
            let half = ((width / 2.0 + 0.15) / sine.max(0.55)).min(stroke.length() / 2.0);
            if (walked.y.max(builder.site.land.height(walked.xz())) - foot.y).abs() < 1.2 {
                gaps.push(Gap { along: along.min(stroke.length() - half).max(half), half });
            }
        }
    }
    gaps.sort_by(|a, b| a.along.total_cmp(&b.along));
    gaps.dedup_by(|next, gap| {
        let (start, end) = (
            (gap.along - gap.half).min(next.along - next.half),
            (gap.along + gap.half).max(next.along + next.half),
        );
        let touch = next.along - next.half < gap.along + gap.half + 2.0 * RING;
        if touch {
            *gap = Gap { along: (start + end) / 2.0, half: (end - start) / 2.0 };
        }
        touch
    });
    gaps
}

struct Masonry<'a> {
    wall: &'a Wall,
    stroke: &'a Stroke,
    gaps: &'a [Gap],
    holes: Vec<Hole>,
    thickness: f32,
    has_arches: bool,
}

impl<'a> Masonry<'a> {
    fn new(wall: &'a Wall, stroke: &'a Stroke, gaps: &'a [Gap], thickness: f32) -> Self {
        let holes = wall.openings.placed.iter().map(|opening| opening.hole(opening.around * stroke.length()));
        let holes = holes.filter(|hole| !gaps.iter().any(|gap| gap.covers(hole.rect.center().x, 1.0)));
        let room = Rect {
            min: Vec2::new(0.3, 0.0),
            max: Vec2::new(stroke.length() - 0.3, (wall.height - 0.25).max(2.15)),
        };
        Self {
            wall,
            stroke,
            gaps,
            holes: holes::arrange(holes, room, 3.0),
            thickness,
            has_arches: wall.height >= LOWEST_FOR_AN_ARCH,
        }
    }

    fn lay(&self, builder: &mut Builder) {
        let (height, trim) = (self.wall.height, builder.trim);
        for (row, low, high) in divide(-0.08, height - COPING, COURSE) {
            self.course(builder, builder.walls, row, [low, high], self.thickness);
        }
        let samples = divide(0.0, self.stroke.length(), 1.0).map(|(_, along, _)| self.drop(builder, along));
        for row in 0..(samples.fold(0.0, f32::max).min(DEEPEST_FOOTING) / 0.5).ceil() as i32 {
            let top = -0.08 - 0.5 * row as f32;
            self.course(
                builder,
                builder.walls.tinted(-0.8),
                -1 - row,
                [top - 0.5, top],
                self.thickness + 0.06,
            );
        }
        self.course(builder, trim, 100, [height - COPING, height], self.thickness + 0.16);
        if self.wall.style == WallStyle::Battlements {
            self.merlons(builder);
        }
        let corners =
            self.stroke.legs.iter().filter(|leg| leg.starts_at_corner).map(|leg| (leg.key, leg.start));
        let end = (!self.stroke.is_closed).then_some((0, self.stroke.length()));
        for (key, along) in
            corners.chain(end).filter(|(_, along)| !self.gaps.iter().any(|gap| gap.covers(*along, 0.4)))
        {
            self.pier(builder, key, along, false);
        }
        for (key, &gap) in (200..).step_by(4).zip(self.gaps) {
            self.gateway(builder, key, gap);
        }
        for &Hole { kind, rect } in &self.holes {
            let face = self.stroke.frame(rect.center().x)
                * Isometry3d::from_xyz(0.0, rect.min.y, self.thickness / 2.0);
            builder.at(face, |builder| builder.fitting(kind, rect.size(), self.thickness, false));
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
        let joints: Vec<_> = ends.into_iter().chain(joints).chain([(0, self.stroke.length())]).collect();
        for pair in joints.windows(2) {
            let ((key, start), (_, end)) = (pair[0], pair[1]);
            if row < 0 && [start, end].into_iter().all(|along| self.drop(builder, along) < -high - 0.1) {
                continue;
            }
            for part in without(Rect::new(start, low, end, high), cuts.iter().copied()) {
                self.stone(builder, paint, [key, row], part, thickness);
            }
        }
    }

    /// Lays a stone that slopes with the ground, and is long enough to close the joint on the outside of a bend.
    fn stone(&self, builder: &mut Builder, paint: RolePaint, key: [i32; 2], part: Rect, thickness: f32) {
        let (from, to) = (self.stroke.point(part.min.x), self.stroke.point(part.max.x));
        let (step, bend) = (
            to - from,
            self.stroke.frame(part.min.x).rotation.angle_between(self.stroke.frame(part.max.x).rotation),
        );
        let slope = step.y.atan2(step.xz().length());
        let turn = Quat::from_rotation_y((-step.z).atan2(step.x)) * Quat::from_rotation_z(slope);
        let length =
            step.length() + 0.01 + thickness * 0.5 * bend.min(0.5) + part.height() * slope.sin().abs();
        let size = Vec3::new(length, part.height() + 0.02, thickness);
        builder.stone(paint, key, (from + to) / 2.0 + Vec3::Y * part.center().y, size, turn);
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
        builder.at(Isometry3d::new(self.stroke.point(along), frame.rotation), |builder| {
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
        if !self.has_arches {
            let out = gap.half + self.thickness / 2.0 + 0.1;
            return [(key, -out), (key + 1, out)]
                .into_iter()
                .for_each(|(key, out)| self.pier(builder, key, gap.along + out, true));
        }
        let [left, right] = [-gap.half, gap.half].map(|out| self.stroke.point(gap.along + out));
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
