//! Makes a surface manifold: it is split wherever it touches itself, so that no edge has more than two triangles.

use bevy::math::DVec3;
use bevy::platform::collections::HashMap;
use smallvec::SmallVec;

use super::shell::{Face, Sets, Shell};
use crate::build::Rgb;

/// Triangles, addressed by half-edge. Side `3 t + k` runs from corner k of triangle t to the next corner.
struct Sides(Vec<([u32; 3], Rgb)>);

impl Sides {
    fn next(side: u32) -> u32 {
        side - side % 3 + (side + 1) % 3
    }

    fn start(&self, side: u32) -> u32 {
        self.0[side as usize / 3].0[side as usize % 3]
    }

    fn end(&self, side: u32) -> u32 {
        self.start(Self::next(side))
    }

    fn opposite(&self, side: u32) -> u32 {
        self.end(Self::next(side))
    }

    fn edge(&self, side: u32) -> [u32; 2] {
        [self.start(side).min(self.end(side)), self.start(side).max(self.end(side))]
    }

    fn rises(&self, side: u32) -> bool {
        self.start(side) < self.end(side)
    }

    /// Returns every side with its edge, sorted so that the sides of one edge are adjacent.
    fn sorted(&self) -> Vec<([u32; 2], u32)> {
        let mut sides: Vec<_> = (0..3 * self.0.len() as u32).map(|side| (self.edge(side), side)).collect();
        sides.sort_unstable();
        sides
    }

    /// Pairs up the opposite sides of each edge. Where more than two meet, those with solid between them are paired.
    fn pairs(&self, points: &[DVec3]) -> Vec<[u32; 2]> {
        let mut pairs = Vec::with_capacity(3 * self.0.len() / 2);
        for meeting in self.sorted().chunk_by_mut(|a, b| a.0 == b.0) {
            if meeting.len() > 2 {
                let [from, to] = meeting[0].0.map(|corner| points[corner as usize]);
                let axis = (to - from).normalize_or(DVec3::X);
                let across = axis.any_orthonormal_vector();
                let angle = |side: u32| {
                    let wing = points[self.opposite(side) as usize] - from;
                    wing.dot(axis.cross(across)).atan2(wing.dot(across))
                };
                meeting.sort_by(|a, b| angle(a.1).total_cmp(&angle(b.1)));
            }
            // Going round the edge, a falling side opens a solid and a rising one closes it.
            let (mut open, mut early) = (SmallVec::<[u32; 2]>::new(), SmallVec::<[u32; 2]>::new());
            for &(_, side) in &*meeting {
                if !self.rises(side) {
                    open.push(side);
                } else if let Some(other) = open.pop() {
                    pairs.push([side, other]);
                } else {
                    early.push(side);
                }
            }
            pairs.extend(early.into_iter().zip(open.into_iter().rev()).map(<[_; 2]>::from));
        }
        pairs
    }
}

/// Flips faces so that their winding agrees with their neighbours', since many files wind them inconsistently.
pub fn orient(shell: &mut Shell) {
    let sides = Sides(shell.triangles().collect());
    let mut neighbours = vec![None; 3 * sides.0.len()];
    for meeting in sides.sorted().chunk_by(|a, b| a.0 == b.0) {
        if let &[(_, one), (_, other)] = meeting {
            let disagree = sides.rises(one) == sides.rises(other);
            (neighbours[one as usize], neighbours[other as usize]) =
                (Some((other as usize / 3, disagree)), Some((one as usize / 3, disagree)));
        }
    }
    let mut turned = vec![None; sides.0.len()];
    for first in 0..turned.len() {
        let mut waiting = vec![(first, false)];
        while let Some((triangle, is_turned)) = waiting.pop() {
            if turned[triangle].is_none() {
                turned[triangle] = Some(is_turned);
                waiting.extend(
                    neighbours[3 * triangle..][..3]
                        .iter()
                        .flatten()
                        .map(|&(other, disagree)| (other, is_turned != disagree)),
                );
            }
        }
    }
    let face = |(([a, b, c], color), turned): (([u32; 3], _), _)| {
        Face::new(if turned == Some(true) { [a, c, b] } else { [a, b, c] }, color)
    };
    shell.faces = sides.0.into_iter().zip(turned).map(face).collect();
}

/// Splits the surface where it touches itself, and moves the halves by up to `gap`. A closed surface stays closed.
pub fn mended(shell: &Shell, gap: f64) -> Shell {
    let sides = Sides(shell.triangles().filter(|([a, b, c], _)| a != b && b != c && c != a).collect());
    let pairs = sides.pairs(&shell.points);
    // Each fan of corners around a point gets a point of its own.
    let mut fans = Sets::new(3 * sides.0.len());
    for &[one, other] in &pairs {
        fans.join(one, Sides::next(other));
        fans.join(other, Sides::next(one));
    }
    let (mut mended, mut parted) = (Shell::default(), Sides(sides.0.clone()));
    let (mut copies, mut pulls) = (vec![0_u32; shell.points.len()], Vec::<(u32, DVec3, f64)>::new());
    for side in 0..3 * sides.0.len() as u32 {
        let (first, old) = (fans.find(side), sides.start(side));
        let new = if first == side { mended.add_point(shell.at(old)) } else { parted.start(first) };
        if first == side {
            copies[old as usize] += 1;
            pulls.push((old, DVec3::ZERO, 0.0));
        }
        parted.0[side as usize / 3].0[side as usize % 3] = new;
        let pull = &mut pulls[new as usize];
        (pull.1, pull.2) = (pull.1 + shell.at(sides.end(side)) - shell.at(old), pull.2 + 1.0);
    }
    for (point, (old, pull, count)) in mended.points.iter_mut().zip(pulls) {
        if copies[old as usize] > 1 {
            *point += (pull / count / 4.0).clamp_length_max(gap);
        }
    }
    let middles = split_doubled_edges(&parted, pairs, &mut mended, gap);
    for (triangle, &(corners, color)) in (0..).zip(&parted.0) {
        let rim = (3 * triangle..3 * triangle + 3)
            .flat_map(|side| [parted.start(side)].into_iter().chain(middles.get(&side).copied()));
        let rim = Face::new(rim, color);
        if rim.corners.len() == 3 {
            mended.faces.push(rim);
        } else {
            let centre = mended.add_point(mended.outline(&corners).iter().sum::<DVec3>() / 3.0);
            mended.faces.extend(rim.sides().map(|(from, to)| Face::new([from, to, centre], color)));
        }
    }
    mended
}

/// Splits the edges that still share both ends with another. Returns the new midpoint for each of their sides.
fn split_doubled_edges(
    sides: &Sides,
    mut pairs: Vec<[u32; 2]>,
    shell: &mut Shell,
    gap: f64,
) -> HashMap<u32, u32> {
    pairs.sort_by_cached_key(|pair| sides.edge(pair[0]));
    let doubled = pairs.chunk_by(|a, b| sides.edge(a[0]) == sides.edge(b[0])).filter(|same| same.len() > 1);
    let mut middles = HashMap::new();
    for &pair in doubled.flatten() {
        let middle = shell.at(sides.start(pair[0])).midpoint(shell.at(sides.end(pair[0])));
        let inward = shell.at(sides.opposite(pair[0])).midpoint(shell.at(sides.opposite(pair[1]))) - middle;
        let point = shell.add_point(middle + (inward / 4.0).clamp_length_max(gap));
        middles.extend(pair.map(|side| (side, point)));
    }
    middles
}

/// Collapses the edges shorter than `reach` that have an end for which `may_go` holds, and drops flattened triangles.
pub fn collapse(shell: &mut Shell, reach: f64, may_go: impl Fn(u32) -> bool) {
    let mut sets = Sets::new(shell.points.len());
    for (from, to) in
        shell.faces.iter().flat_map(Face::sides).filter(|&(from, to)| may_go(from) || may_go(to))
    {
        // The distance is between the merged points, so that a long chain of short edges does not become one point.
        let (one, other) = (sets.find(from), sets.find(to));
        if shell.at(one).distance(shell.at(other)) < reach {
            sets.join(one, other);
        }
    }
    let mut triangles: Vec<_> =
        shell.triangles().map(|(corners, color)| (corners.map(|corner| sets.find(corner)), color)).collect();
    // Two triangles back to back enclose nothing.
    let key = |mut corners: [u32; 3]| {
        corners.sort_unstable();
        corners
    };
    let is_forward = |[a, b, c]: [u32; 3]| u8::from(a < b) + u8::from(b < c) + u8::from(c < a) == 2;
    triangles.sort_unstable_by_key(|(corners, color)| (key(*corners), is_forward(*corners), *color));
    let kept = triangles.chunk_by(|a, b| key(a.0) == key(b.0)).flat_map(|same| {
        let forward = same.iter().filter(|(corners, _)| is_forward(*corners)).count();
        let pairs = forward.min(same.len() - forward);
        &same[pairs..same.len() - pairs]
    });
    shell.faces = kept.map(|&(corners, color)| Face::new(corners, color)).collect();
}
