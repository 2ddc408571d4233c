//! Where solids cut each other, and which of the cuts are on the outside.

use bevy::math::DVec3;
use bevy::platform::collections::HashMap;
use smallvec::SmallVec;

use super::faces;
use crate::build::{Bounds, BoxTree};
use crate::files::export::print::shell::Shell;
use crate::files::export::print::solids::Solid;
use crate::platform::progress::{self, Cancelled};
use std::collections::BTreeSet;

/// The budget of line-against-face tests: so many per face, plus a fixed amount. A heap of solids costs its size cubed.
const EFFORT: [usize; 2] = [3000, 100_000_000];
/// The budget of new points, in the same form. A town has about 2 for each face, and a heap of houses over 30.
const CUTS: [usize; 2] = [8, 2_000_000];
/// How many edges are tried beforehand, to tell whether the work will stay within those limits.
const SAMPLES: usize = 500;

/// Returns the points' bounds in `f32`. Rounding keeps the order of numbers, so boxes that touch still do.
fn around(points: &[DVec3]) -> Bounds {
    let first = Bounds::spanning(points[0].as_vec3(), points[0].as_vec3());
    points
        .iter()
        .fold(first, |bounds, point| bounds.union(Bounds::spanning(point.as_vec3(), point.as_vec3())))
}

/// One face's side of an edge: its ends in rising order, whether the face runs against that order, and the face.
type Side = ([u32; 2], bool, u32);

/// Where a line passes through a face.
struct Crossing {
    /// How far along the line the crossing is, from 0 to 1.
    share: f64,
    face: u32,
    is_entering: bool,
}

pub struct Arrangement {
    /// All the solids joined into one shell. The points where they cross are appended to it.
    shell: Shell,
    /// The normal of each face. `owners` has the index of each face's solid.
    normals: Vec<DVec3>,
    owners: Vec<u32>,
    /// Each solid's range of faces if it is convex, and its bounds.
    solids: Vec<(Option<std::ops::Range<usize>>, Bounds)>,
    face_tree: BoxTree,
    solid_tree: BoxTree,
    /// The edges of the union, each as a face and two points in that face's winding order.
    kept: Vec<[u32; 3]>,
    effort: usize,
}

/// One end of the line along which two faces cross. `depth` counts the other solids that contain it.
struct SeamEnd {
    faces: [u32; 2],
    point: u32,
    depth: i32,
}

impl Arrangement {
    pub fn new(solids: Vec<Solid>) -> Self {
        let (mut owners, mut extents) = (Vec::new(), Vec::new());
        for (number, solid) in (0..).zip(&solids) {
            let faces = owners.len()..owners.len() + solid.shell.faces.len();
            owners.resize(faces.end, number);
            extents.push((solid.frame.map(|_| faces), solid.bounds()));
        }
        let shell = Shell::joined(solids.into_iter().map(|solid| solid.shell));
        Self {
            normals: shell.faces.iter().map(|face| shell.area(face).normalize_or_zero()).collect(),
            face_tree: BoxTree::new(shell.faces.iter().map(|face| around(&shell.outline(&face.corners)))),
            solid_tree: BoxTree::new(extents.iter().map(|(_, bounds)| *bounds)),
            shell,
            owners,
            solids: extents,
            kept: Vec::new(),
            effort: 0,
        }
    }

    /// Returns the surface of the union, and the index of the first point that cutting added.
    pub fn unite(mut self) -> Result<(Shell, u32), Failure> {
        let first_new = self.shell.points.len() as u32;
        let seams = self.cut_edges()?;
        self.cut_seams(seams)?;
        let faces = faces::fill(&self.shell, &self.normals, self.kept)?;
        let faces = faces.map_err(|open| {
            Failure::Tangled(open.into_iter().map(|face| self.owners[face as usize] as usize).collect())
        })?;
        Ok((Shell { faces, ..self.shell }, first_new))
    }

    fn step(&self, done: usize) -> Result<(), Failure> {
        progress::step(done)?;
        self.check_limits(self.effort, self.shell.points.len())
    }

    fn check_limits(&self, effort: usize, points: usize) -> Result<(), Failure> {
        let allowed = |[each, besides]: [usize; 2]| each * self.normals.len() + besides;
        if effort > allowed(EFFORT) || points > allowed(CUTS) { Err(Failure::TooMuch) } else { Ok(()) }
    }

    /// Estimates the work from a sample of edges, and gives up now if it would exceed the limits minutes later.
    fn check_estimate(&mut self, edges: &[[Side; 2]]) -> Result<(), Failure> {
        let mut random = fastrand::Rng::with_seed(0);
        let mut cuts = 0;
        for _ in 0..SAMPLES.min(edges.len()) {
            let [(ends, _, face), _] = edges[random.usize(..edges.len())];
            cuts += self.crossings(ends, [face; 2]).len();
        }
        let (effort, scale) = (std::mem::take(&mut self.effort), edges.len().div_ceil(SAMPLES));
        self.check_limits(effort * scale, cuts * scale)
    }

    fn cut_edges(&mut self) -> Result<Vec<SeamEnd>, Failure> {
        let sides = (0..).zip(&self.shell.faces).flat_map(|(number, face)| {
            face.sides().map(move |(from, to)| ([from.min(to), from.max(to)], from > to, number))
        });
        let mut sides: Vec<Side> = sides.collect();
        sides.sort_unstable();
        self.check_estimate(sides.as_chunks().0)?;
        progress::begin("Uniting solids", sides.len() / 2);
        let (mut seams, mut last) = (Vec::new(), None);
        for (index, &[(ends, _, left), (_, _, right)]) in sides.as_chunks().0.iter().enumerate() {
            self.step(index)?;
            let (_, mut depth) = *last.insert(
                last.filter(|(point, _)| *point == ends[0])
                    .unwrap_or_else(|| (ends[0], self.depth_at(ends[0], left))),
            );
            let mut from = ends[0];
            for crossing in self.crossings(ends, [left; 2]) {
                let point =
                    self.shell.add_point(self.shell.at(ends[0]).lerp(self.shell.at(ends[1]), crossing.share));
                let before = self.pass(&mut depth, &crossing, [from, point], [left, right]);
                let end = |own: u32| SeamEnd {
                    faces: [own.min(crossing.face), own.max(crossing.face)],
                    point,
                    depth: before.min(depth),
                };
                seams.extend([left, right].map(end));
                from = point;
            }
            self.keep(depth, [from, ends[1]], [left, right]);
        }
        Ok(seams)
    }

    fn cut_seams(&mut self, mut seams: Vec<SeamEnd>) -> Result<(), Failure> {
        seams.sort_unstable_by_key(|end| (end.faces, end.point));
        progress::begin("Joining seams", seams.len() / 2);
        let mut corners = HashMap::new();
        for (index, seam) in seams.chunk_by(|a, b| a.faces == b.faces).enumerate() {
            self.step(index)?;
            // A seam without exactly two ends leaves an outline open, which `faces::fill` reports.
            let [start, end] = seam else { continue };
            let (ends, mut faces) = ([start.point, end.point], start.faces);
            let [one, other] = faces.map(|face| self.normals[face as usize]);
            // Each face keeps what is in front of the other, and has that on its left.
            if other.cross(one).dot(self.shell.at(end.point) - self.shell.at(start.point)) < 0.0 {
                faces.reverse();
            }
            let (mut from, mut depth) = (start.point, start.depth);
            for crossing in self.crossings(ends, faces) {
                let mut key = [faces[0], faces[1], crossing.face];
                key.sort_unstable();
                let is_outside = depth == i32::from(!crossing.is_entering);
                let place = self.shell.at(ends[0]).lerp(self.shell.at(ends[1]), crossing.share);
                let point = if is_outside {
                    *corners.entry(key).or_insert_with(|| self.shell.add_point(place))
                } else {
                    from
                };
                self.pass(&mut depth, &crossing, [from, point], faces);
                from = point;
            }
            self.keep(depth, [from, end.point], faces);
        }
        Ok(())
    }

    /// Advances along a line to a crossing and through it, keeping the stretch if it is outside. Returns the old depth.
    fn pass(&mut self, depth: &mut i32, crossing: &Crossing, ends: [u32; 2], faces: [u32; 2]) -> i32 {
        self.keep(*depth, ends, faces);
        std::mem::replace(depth, *depth + if crossing.is_entering { 1 } else { -1 })
    }

    fn keep(&mut self, depth: i32, [from, to]: [u32; 2], [left, right]: [u32; 2]) {
        if depth == 0 {
            self.kept.extend([[left, from, to], [right, to, from]]);
        }
    }

    /// Returns the faces that a line crosses, in order along it. The solids of the two `own` faces are ignored.
    fn crossings(&mut self, ends: [u32; 2], own: [u32; 2]) -> SmallVec<[Crossing; 8]> {
        let (line, own) = (ends.map(|end| self.shell.at(end)), own.map(|face| self.owners[face as usize]));
        let mut tried = 0;
        let near = self
            .face_tree
            .touching(around(&line))
            .inspect(|_| tried += 1)
            .filter(|&face| !own.contains(&self.owners[face as usize]));
        let mut crossings: SmallVec<[_; 8]> = near.filter_map(|face| self.crossing(line, face)).collect();
        crossings.sort_unstable_by(|a, b| a.share.total_cmp(&b.share));
        self.effort += tried;
        crossings
    }

    fn crossing(&self, [from, to]: [DVec3; 2], face: u32) -> Option<Crossing> {
        let (outline, normal) = (&self.shell.faces[face as usize], self.normals[face as usize]);
        let [before, after] = [from, to].map(|end| normal.dot(end - self.shell.at(outline.corners[0])));
        if (before > 0.0) == (after > 0.0) {
            return None;
        }
        let share = before / (before - after);
        let point = from.lerp(to, share);
        let is_within = outline.sides().all(|(a, b)| {
            (self.shell.at(b) - self.shell.at(a)).cross(point - self.shell.at(a)).dot(normal) > 0.0
        });
        is_within.then_some(Crossing { share, face, is_entering: before > 0.0 })
    }

    /// Counts the solids that contain a point, except the solid of its `own` face.
    fn depth_at(&self, point: u32, own: u32) -> i32 {
        let (point, own) = (self.shell.at(point), self.owners[own as usize]);
        let depth = |solid: u32| match &self.solids[solid as usize] {
            (Some(faces), _) => faces
                .clone()
                .all(|face| {
                    self.normals[face].dot(point - self.shell.at(self.shell.faces[face].corners[0])) <= 0.0
                })
                .into(),
            (None, bounds) => {
                let ray = [point, point.with_y(f64::from(bounds.max.y) + 1.0)];
                let faces =
                    self.face_tree.touching(around(&ray)).filter(|&face| self.owners[face as usize] == solid);
                faces
                    .filter_map(|face| self.crossing(ray, face))
                    .map(|crossing| if crossing.is_entering { -1 } else { 1 })
                    .sum::<i32>()
            }
        };
        self.solid_tree.touching(around(&[point])).filter(|&solid| solid != own).map(depth).sum()
    }
}

pub enum Failure {
    Cancelled,
    TooMuch,
    /// These solids' faces came out with open outlines.
    Tangled(BTreeSet<usize>),
}

impl From<Cancelled> for Failure {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}
