//! Surfaces of flat, convex faces.

use bevy::math::DVec3;
use smallvec::SmallVec;

use crate::build::Rgb;
use crate::common::polygon;

#[derive(Clone)]
pub struct Face {
    /// The indices of its points, anticlockwise when seen from outside.
    pub corners: SmallVec<[u32; 4]>,
    pub color: Rgb,
}

impl Face {
    pub fn new(corners: impl IntoIterator<Item = u32>, color: Rgb) -> Self {
        Self { corners: corners.into_iter().collect(), color }
    }

    pub fn sides(&self) -> impl Iterator<Item = (u32, u32)> {
        self.corners.iter().copied().zip(self.corners.iter().copied().cycle().skip(1))
    }
}

#[derive(Clone, Default)]
pub struct Shell {
    pub points: Vec<DVec3>,
    pub faces: Vec<Face>,
}

impl Shell {
    pub fn joined(shells: impl IntoIterator<Item = Self>) -> Self {
        let mut whole = Self::default();
        for Self { points, mut faces } in shells {
            faces
                .iter_mut()
                .flat_map(|face| &mut face.corners)
                .for_each(|corner| *corner += whole.points.len() as u32);
            whole.points.extend(points);
            whole.faces.extend(faces);
        }
        whole
    }

    pub fn add_point(&mut self, point: DVec3) -> u32 {
        self.points.push(point);
        self.points.len() as u32 - 1
    }

    pub fn at(&self, corner: u32) -> DVec3 {
        self.points[corner as usize]
    }

    pub fn outline(&self, corners: &[u32]) -> SmallVec<[DVec3; 4]> {
        corners.iter().map(|&corner| self.at(corner)).collect()
    }

    /// Returns the face's normal, with twice the face's area as its length.
    pub fn area(&self, face: &Face) -> DVec3 {
        polygon::area_vector(&self.outline(&face.corners))
    }

    pub fn triangles(&self) -> impl Iterator<Item = ([u32; 3], Rgb)> {
        self.faces.iter().flat_map(|Face { corners, color }| {
            corners.windows(2).skip(1).map(|pair| ([corners[0], pair[0], pair[1]], *color))
        })
    }

    /// Returns the signed volume, which is negative if the faces point inward.
    pub fn volume(&self) -> f64 {
        self.faces
            .iter()
            .map(|face| self.area(face).dot(self.at(face.corners[0]) - self.points[0]) / 6.0)
            .sum()
    }

    pub fn turn_inside_out(&mut self) {
        self.faces.iter_mut().for_each(|face| face.corners.reverse());
    }

    /// Returns a normal for each point: the mean of its faces' normals.
    pub fn normals(&self) -> Vec<DVec3> {
        let mut sums = vec![DVec3::ZERO; self.points.len()];
        for face in &self.faces {
            let normal = self.area(face).normalize_or_zero();
            face.corners.iter().for_each(|&corner| sums[corner as usize] += normal);
        }
        sums.into_iter().map(DVec3::normalize_or_zero).collect()
    }

    /// Splits the shell into its connected components.
    pub fn components(self) -> Vec<Self> {
        let mut sets = Sets::new(self.points.len());
        self.faces.iter().flat_map(Face::sides).for_each(|(from, to)| sets.join(from, to));
        let (mut components, mut places, mut renumbered) =
            (Vec::<Self>::new(), vec![None; self.points.len()], vec![None; self.points.len()]);
        for mut face in self.faces {
            let place = *places[sets.find(face.corners[0]) as usize].get_or_insert(components.len());
            components.resize_with(components.len().max(place + 1), Self::default);
            for corner in &mut face.corners {
                let old = *corner as usize;
                *corner =
                    *renumbered[old].get_or_insert_with(|| components[place].add_point(self.points[old]));
            }
            components[place].faces.push(face);
        }
        components
    }
}

/// A union-find structure. The smallest number in each set represents it.
pub struct Sets(Vec<u32>);

impl Sets {
    pub fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    pub fn find(&mut self, mut member: u32) -> u32 {
        while self.0[member as usize] != member {
            self.0[member as usize] = self.0[self.0[member as usize] as usize];
            member = self.0[member as usize];
        }
        member
    }

    pub fn join(&mut self, one: u32, other: u32) {
        let (one, other) = (self.find(one), self.find(other));
        self.0[one.max(other) as usize] = one.min(other);
    }
}
