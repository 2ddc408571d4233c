//! Drawing a wall, a path, stairs or water: freehand while the button is held, or from click to click.

use bevy::prelude::*;

use super::climbing::over_blocks;
use super::live::Live;
use super::{DrawKind, Hand, Progress, spot};
use crate::build::structure::{Building, Form, Path, Pond, Stairs, Stream, Structure, Wall};
use crate::build::{Bounds, Grid};
use crate::common::noise::around;
use crate::tools::shared::ghost::Placer;

/// The distance between the points of a freehand line, in metres. Any closer, and a shaky hand would show.
const SPACING: f32 = 1.7;
/// A shorter drag is a click.
const CLICK: f32 = 0.6;
/// A line that comes this near to its start closes.
const CLOSING: f32 = 1.5;
/// The height of stairs whose two ends were drawn at the same level, in metres.
const USUAL_RISE: f32 = 2.0;

pub struct Line {
    points: Vec<Vec3>,
    /// The point that is aimed at, which is the line's provisional end.
    end: Vec3,
    has_moved: bool,
    is_clicked: bool,
    notches: i32,
    grid: Grid,
}

impl Line {
    pub fn new(start: Vec3, placer: &Placer) -> Self {
        Self {
            points: vec![start],
            end: start,
            has_moved: false,
            is_clicked: false,
            notches: 0,
            grid: placer.settings.brush.grid,
        }
    }

    pub fn is_clicked(&self) -> bool {
        self.is_clicked
    }

    fn last(&self) -> Vec3 {
        self.points[self.points.len() - 1]
    }

    fn on_grid(&self, point: Vec3) -> Vec3 {
        self.grid.snap_move(point).with_y(point.y)
    }

    pub(super) fn follow(&mut self, hand: &Hand, live: &mut Live, placer: &mut Placer) -> Progress {
        let kind = placer.options.draw.kind;
        self.notches += hand.notches;
        if let Some(spot) = spot::find(placer, kind, &live.ids) {
            self.end = if self.is_clicked && spot.is_on_land { self.on_grid(spot.point) } else { spot.point };
        }
        self.has_moved |= self.end.distance(self.points[0]) > CLICK;
        if !self.is_clicked && !hand.is_down && !self.has_moved {
            (self.is_clicked, self.points[0]) = (true, self.on_grid(self.points[0]));
            self.end = self.points[0];
        }
        let has_left = self.points.iter().any(|point| point.distance(self.points[0]) > 2.0 * CLOSING);
        let closes = !matches!(kind, DrawKind::Stairs | DrawKind::Stream)
            && self.points.len() > 2
            && has_left
            && self.end.distance(self.points[0]) < CLOSING;
        let step = self.end.distance(self.last());
        let is_done = match self.is_clicked {
            false => !hand.is_down,
            true => {
                hand.is_finishing || (hand.is_pressed && (closes || step < CLICK || kind == DrawKind::Stairs))
            }
        };
        let is_new_point = if self.is_clicked { hand.is_pressed } else { step >= SPACING };
        if is_new_point && !is_done && !closes && kind != DrawKind::Stairs {
            self.add_point();
        }

        let mut points = self.points.clone();
        if closes {
            points.extend((kind != DrawKind::Pond).then_some(self.points[0]));
        } else if self.end.distance(self.last()) > CLICK && (!hand.is_finishing || points.len() == 1) {
            points.push(self.end);
        }
        if points.len() > 1 {
            let structure = self.structure(points, live, placer);
            live.show(structure, placer);
        } else {
            live.hide(placer);
        }
        if is_done { Progress::Done } else { Progress::Going }
    }

    /// Adds the aimed point. On a freehand line the previous point is smoothed, unless it is a sharp turn.
    fn add_point(&mut self) {
        if let [.., before, last] = &mut self.points[..]
            && !self.is_clicked
            && (*last - *before).angle_between(self.end - *last) < 0.8
            && before.distance(self.end) < 4.0 * SPACING
        {
            *last = last.lerp(before.midpoint(self.end), 0.35).with_y(last.y);
        }
        self.points.push(self.end);
    }

    fn structure(&self, points: Vec<Vec3>, live: &mut Live, placer: &Placer) -> Structure {
        let (options, extra) = (placer.options.draw, self.notches as f32);
        let points: Vec<_> = points.into_iter().map(|point| (point * 256.0).round() / 256.0).collect();
        Structure::new(match options.kind {
            DrawKind::Wall => {
                let height =
                    live.limits.clamp("the height", options.wall.usual_height() + 0.5 * extra, Wall::HEIGHTS);
                Form::Wall(Wall { points, height, style: options.wall, features: default() })
            }
            DrawKind::Path => {
                let width = live.limits.clamp("the width", Path::USUAL_WIDTH + 0.5 * extra, Path::WIDTHS);
                Form::Path(Path::new(over_blocks(&points, &placer.build), width, options.path))
            }
            DrawKind::Pond => Form::Pond(Pond { points: outline(points) }),
            DrawKind::Stream => {
                let width = live.limits.clamp("the width", Stream::USUAL_WIDTH + 0.5 * extra, Stream::WIDTHS);
                Form::Stream(Stream { points, width })
            }
            _ => {
                let (foot, head) = (points[0], points[points.len() - 1]);
                let rise = if (head.y - foot.y).abs() < 0.3 { USUAL_RISE } else { 0.0 } + 0.5 * extra;
                Form::Stairs(Stairs {
                    points: [foot, at_the_edge(head, foot, placer) + Vec3::Y * rise],
                    width: Path::USUAL_WIDTH,
                })
            }
        })
    }
}

/// Returns a pond's outline. A stroke that encloses next to nothing is taken as the diameter of a round pond.
fn outline(points: Vec<Vec3>) -> Vec<Vec3> {
    let (first, last) = (points[0], points[points.len() - 1]);
    let area: f32 =
        points.windows(2).map(|pair| (pair[0] - first).xz().perp_dot((pair[1] - first).xz()) / 2.0).sum();
    if points.len() > 2 && area.abs() > 0.12 * first.distance_squared(last) {
        return points;
    }
    let (centre, radius) = (first.midpoint(last), (first.distance(last) / 2.0).max(1.5));
    let count = (radius * 2.5).clamp(8.0, 40.0).round();
    (0..count as u32).map(|step| centre + around(step as f32 / count) * radius).collect()
}

/// Stairs that are aimed at the middle of a flat roof end at its edge, and not inside the building.
fn at_the_edge(head: Vec3, foot: Vec3, placer: &Placer) -> Vec3 {
    let near = placer
        .build
        .structures_near(Bounds::around(head, Vec3::ONE))
        .filter_map(|(_, structure)| structure.building());
    let holds = |building: &Building, point: Vec3| building.outside(building.place().to_local(point)) < 0.1;
    let under: Vec<_> = near.filter(|building| holds(building, head) && !holds(building, foot)).collect();
    let mut back = (0..200).map(|step| head.lerp(foot.with_y(head.y), step as f32 / 200.0));
    back.find(|&point| !under.iter().any(|building| holds(building, point))).unwrap_or(head)
}
