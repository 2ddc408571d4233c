//! The places where a wall opens: for a path, or for a gate or an arch that the player has put there.

use bevy::math::{Vec2, Vec3, Vec3Swizzles};

use super::masonry::RING;
use super::site::Site;
use super::stroke::Stroke;
use crate::build::structure::{Feature, FeatureKind, Form, Wall};

/// Two walls continue each other if their ends are within this many metres.
const JOINED: f32 = 0.6;

#[derive(Clone, Copy)]
pub struct Gap {
    /// The distance along the wall. It may be a little beyond an end, where another wall goes on.
    pub along: f32,
    pub half: f32,
    /// Whether this wall lays the arch or the gate. Of two walls that share a gap, only one does.
    pub is_own: bool,
    pub feature: Option<Feature>,
}

impl Gap {
    pub fn covers(self, along: f32, margin: f32) -> bool {
        (along - self.along).abs() < self.half + margin
    }

    pub fn arch(self) -> Vec2 {
        Vec2::new(self.half, self.half.min(1.2))
    }
}

/// Returns where paths and stairs cross a line at about its level, each with half the width that it needs.
fn crossings(line: &Stroke, ways: &[(Stroke, f32)], site: &Site) -> Vec<(f32, f32)> {
    let mut found = Vec::new();
    for (way, width) in ways {
        for (along, along_way, sine) in line.crossings(way) {
            let (foot, walked) = (line.point(along), way.point(along_way));
            if (walked.y.max(site.land.height(walked.xz())) - foot.y).abs() < 1.2 {
                found.push((along, ((width / 2.0 + 0.15) / sine.max(0.55)).min(line.length() / 2.0)));
            }
        }
    }
    found
}

/// Returns a wall's gaps in order along it. Gaps that would overlap are merged.
pub fn of_wall(wall: &Wall, line: &Stroke, site: &Site) -> Vec<Gap> {
    let way = |form: &Form| match form {
        Form::Path(path) => Some((Stroke::of_path(path), path.width)),
        Form::Stairs(stairs) => Some((Stroke::new(&[stairs.foot(), stairs.head()], 0.0), stairs.width)),
        _ => None,
    };
    let ways = Vec::from_iter(site.neighbours.iter().filter_map(|other| way(&other.structure.form)));
    let (length, own) = (line.length(), crossings(line, &ways, site));
    let mut gaps = Vec::new();
    // The least and the most that a gap may reach. A gap stays within an end at which the wall really stops.
    let mut limits = [0.0, length];
    for (end, outward) in [(0, -1.0), (1, 1.0)] {
        let (own_end, corner) = (length * end as f32, line.point(length * end as f32));
        let meets = |point: &Vec3| point.distance(corner.with_y(point.y)) < JOINED;
        let mut beyond = |found: &[(f32, f32)], their_end: f32, wins_ties: bool| {
            limits[end] = outward * f32::MAX;
            for &(along, half) in found.iter().filter(|(along, half)| (along - their_end).abs() < half + RING)
            {
                let past = (along - their_end).abs();
                gaps.push(Gap {
                    along: own_end + outward * past,
                    half,
                    is_own: past < 0.05 && wins_ties,
                    feature: None,
                });
            }
        };
        if line.is_closed {
            beyond(&own, length - own_end, end == 0);
            continue;
        }
        for other in site.neighbours.iter().filter(|_| !ways.is_empty()) {
            let Form::Wall(other_wall) = &other.structure.form else { continue };
            let ends = [other_wall.points.first(), other_wall.points.last()];
            if let Some(their_end) = ends.into_iter().position(|point| point.is_some_and(meets)) {
                let theirs = Stroke::of_wall(other_wall, site.land);
                beyond(&crossings(&theirs, &ways, site), theirs.length() * their_end as f32, !other.is_older);
            }
        }
    }
    // A crossing exactly at a joint has been settled above, if the other side has it too.
    let shared = gaps.clone();
    let is_settled = |along: f32| shared.iter().any(|gap| (gap.along - along).abs() < 0.1);
    let unsettled = own.iter().filter(|(along, _)| !is_settled(*along)).map(|&(along, half)| {
        let along = along.min(limits[1] - half).max(limits[0] + half);
        Gap { along, half, is_own: true, feature: None }
    });
    gaps.extend(unsettled);
    let placed = wall
        .features
        .placed
        .iter()
        .filter(|feature| matches!(feature.kind, FeatureKind::Gate | FeatureKind::Arch));
    gaps.extend(placed.filter(|_| length > 2.2).map(|&feature| Gap {
        along: (feature.around * length).clamp(1.1, length - 1.1),
        half: 0.9,
        is_own: true,
        feature: Some(feature),
    }));
    gaps.sort_by(|a, b| a.along.total_cmp(&b.along));
    gaps.dedup_by(|next, gap| {
        let start = (gap.along - gap.half).min(next.along - next.half);
        let end = (gap.along + gap.half).max(next.along + next.half);
        let touch = next.along - next.half < gap.along + gap.half + 2.0 * RING;
        if touch {
            let (is_own, feature) = (gap.is_own || next.is_own, gap.feature.or(next.feature));
            *gap = Gap { along: start.midpoint(end), half: (end - start) / 2.0, is_own, feature };
        }
        touch
    });
    gaps
}
