//! The triangles of each shape, shared by drawing, collisions and exports.

use std::sync::LazyLock;

use bevy::math::{Vec2, Vec3};
use strum::VariantArray;

use super::{NEIGHBOURS, Shape};
use crate::common::icosphere::icosphere;
use crate::common::noise::around;

/// How finely a curved shape is cut into triangles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, VariantArray)]
pub enum Detail {
    Speck,
    Coarse,
    Medium,
    Full,
}

/// The outline of the face that a vertex is on, which says how its `uv` locates the edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantArray)]
pub enum Face {
    /// The face has edges where u or v is 0 or 1.
    Square,
    /// The face has edges where u, v or 1 − u − v is 0.
    Triangle,
    /// The face has edges where u is 0 or 1. On a curved side, v is the fraction of the way round.
    Rimmed,
    Edgeless,
}

#[derive(Clone, Copy, Debug)]
pub struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    pub uv: Vec2,
    pub face: Face,
}

/// A closed surface whose triangles wind anticlockwise seen from outside.
#[derive(Clone, Debug, Default)]
pub struct Solid {
    /// The vertices. A cube has four for each side, in the order of [`NEIGHBOURS`].
    pub vertices: Vec<Vertex>,
    pub triangles: Vec<[u32; 3]>,
}

impl Solid {
    pub fn of(shape: Shape, detail: Detail) -> &'static Self {
        static ALL: LazyLock<Vec<Vec<Solid>>> = LazyLock::new(|| {
            let details = |&shape| Detail::VARIANTS.iter().map(|&d| Solid::new(shape, d)).collect();
            Shape::VARIANTS.iter().map(details).collect()
        });
        &ALL[shape as usize][detail as usize]
    }

    fn new(shape: Shape, detail: Detail) -> Self {
        let mut solid = Self::default();
        match shape {
            Shape::Cube => {
                for side in NEIGHBOURS {
                    let normal = side.as_vec3();
                    let across = Vec3::new(normal.y, normal.z, normal.x);
                    let up = normal.cross(across);
                    let corners = [-across - up, across - up, across + up, up - across];
                    solid.add_face(&corners.map(|corner| (normal + corner) / 2.0));
                }
            }
            Shape::Tetrahedron => {
                let [a, b, c, tip] = Shape::TETRAHEDRON;
                for face in [[a, b, c], [b, a, tip], [c, b, tip], [a, c, tip]] {
                    solid.add_face(&face);
                }
            }
            Shape::Octahedron => {
                let ring = [Vec3::X, Vec3::NEG_Z, Vec3::NEG_X, Vec3::Z].map(|axis| axis / 2.0);
                for index in 0..4 {
                    let (a, b) = (ring[index], ring[(index + 1) % 4]);
                    solid.add_face(&[a, b, Vec3::Y / 2.0]);
                    solid.add_face(&[b, a, Vec3::Y / -2.0]);
                }
            }
            Shape::Cone => solid.add_cone([6, 10, 20, 48][detail as usize]),
            Shape::Cylinder => solid.add_cylinder([5, 8, 14, 40][detail as usize]),
            Shape::Wedge => {
                let side =
                    |x: f32| [Vec3::new(x, -0.5, -0.5), Vec3::new(x, -0.5, 0.5), Vec3::new(x, 0.5, -0.5)];
                let ([a, b, c], [d, e, f]) = (side(-0.5), side(0.5));
                for face in [&[a, b, c][..], &[d, f, e], &[a, d, e, b], &[a, c, f, d], &[b, e, f, c]] {
                    solid.add_face(face);
                }
            }
            Shape::Sphere => {
                let (normals, triangles) = icosphere(detail as u32);
                // A coarse mesh gets a larger radius, or it would look smaller than the true sphere.
                let radius = [0.55, 0.515, 0.5, 0.5][detail as usize];
                for normal in normals {
                    solid.add_vertex(normal * radius, normal, Vec2::ZERO, Face::Edgeless);
                }
                solid.triangles = triangles;
            }
        }
        solid
    }

    fn add_vertex(&mut self, position: Vec3, normal: Vec3, uv: Vec2, face: Face) -> u32 {
        self.vertices.push(Vertex { position, normal, uv, face });
        self.vertices.len() as u32 - 1
    }

    fn add_face(&mut self, corners: &[Vec3]) {
        let normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]).normalize();
        let (face, uvs) = match corners.len() {
            3 => (Face::Triangle, &[Vec2::ZERO, Vec2::X, Vec2::Y][..]),
            _ => (Face::Square, &[Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y][..]),
        };
        let first = self.vertices.len() as u32;
        for (corner, uv) in corners.iter().zip(uvs) {
            self.add_vertex(*corner, normal, *uv, face);
        }
        let fan = (2..corners.len() as u32).map(|last| [first, first + last - 1, first + last]);
        self.triangles.extend(fan);
    }

    fn add_cone(&mut self, segments: u32) {
        let slope = |turn| (around(turn) + Vec3::Y / 2.0).normalize();
        for step in 0..segments {
            let turns = [0.0, 1.0, 0.5].map(|ahead| (step as f32 + ahead) / segments as f32);
            let [this, next] = [turns[0], turns[1]].map(|turn| {
                self.add_vertex(
                    (around(turn % 1.0) - Vec3::Y) / 2.0,
                    slope(turn),
                    Vec2::new(0.0, turn),
                    Face::Rimmed,
                )
            });
            // A very short normal at the tip lets the rim's normals dominate the interpolation all the way up.
            let tip = self.add_vertex(
                Vec3::Y / 2.0,
                slope(turns[2]) * 0.02,
                Vec2::new(0.5, turns[2]),
                Face::Rimmed,
            );
            self.triangles.push([this, next, tip]);
        }
        self.add_disc(segments, Vec3::NEG_Y);
    }

    fn add_cylinder(&mut self, segments: u32) {
        for turn in (0..=segments).map(|step| step as f32 / segments as f32) {
            for up in [0.0, 1.0] {
                self.add_vertex(
                    (around(turn % 1.0) / 2.0).with_y(up - 0.5),
                    around(turn),
                    Vec2::new(up, turn),
                    Face::Rimmed,
                );
            }
        }
        self.triangles
            .extend((0..segments).map(|step| 2 * step).flat_map(|a| [[a, a + 2, a + 3], [a, a + 3, a + 1]]));
        self.add_disc(segments, Vec3::Y);
        self.add_disc(segments, Vec3::NEG_Y);
    }

    fn add_disc(&mut self, segments: u32, normal: Vec3) {
        let centre = self.add_vertex(normal / 2.0, normal, Vec2::X / 2.0, Face::Rimmed);
        for step in 0..segments {
            // Compute the rim exactly as the side does, so that an exported mesh is watertight.
            let place = if normal.y > 0.0 { step } else { (segments - step) % segments };
            let rim = (around(place as f32 / segments as f32) + normal) / 2.0;
            let this = self.add_vertex(rim, normal, Vec2::ZERO, Face::Rimmed);
            self.triangles.push([centre, this, centre + 1 + (step + 1) % segments]);
        }
    }
}
