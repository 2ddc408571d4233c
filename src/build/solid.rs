//! The triangles of each shape, shared by drawing, collisions and exports.

use std::collections::HashMap;
use std::f32::consts::TAU;
use std::sync::LazyLock;

use bevy::math::{Vec2, Vec3};
use strum::VariantArray;

use super::{NEIGHBOURS, Shape};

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
    /// Edges where u or v is 0 or 1.
    Square,
    /// Edges where u, v or 1 − u − v is 0.
    Triangle,
    /// One edge, where u is 0.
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
    /// A cube has four for each side, in the order of [`NEIGHBOURS`].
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
            Shape::Sphere => {
                let (normals, triangles) = icosphere(detail as u32);
                // A coarse ball inside the true one would look shrunken.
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
        let outward = |step: f32| {
            let (sin, cos) = (step / segments as f32 * TAU).sin_cos();
            Vec3::new(cos, 0.0, -sin)
        };
        let slope = |step| (outward(step) + Vec3::Y / 2.0).normalize();
        for step in (0..segments).map(|step| step as f32) {
            let rim = (outward(step) - Vec3::Y) / 2.0;
            self.add_vertex(rim, slope(step), Vec2::ZERO, Face::Rimmed);
            self.add_vertex(rim, Vec3::NEG_Y, Vec2::ZERO, Face::Rimmed);
            // A normal of nearly no length lets the rim's normals run straight up to the tip.
            self.add_vertex(Vec3::Y / 2.0, slope(step + 0.5) * 0.02, Vec2::X, Face::Rimmed);
        }
        let centre = self.add_vertex(Vec3::Y / -2.0, Vec3::NEG_Y, Vec2::X, Face::Rimmed);
        for step in 0..segments {
            let (this, next) = (3 * step, 3 * ((step + 1) % segments));
            self.triangles.extend([[this, next, this + 2], [centre, next + 1, this + 1]]);
        }
    }
}

/// Points on the unit sphere and their triangles: an icosahedron, quartered `splits` times.
pub fn icosphere(splits: u32) -> (Vec<Vec3>, Vec<[u32; 3]>) {
    let mut points = vec![Vec3::Y, Vec3::NEG_Y];
    let mut triangles = Vec::new();
    for step in 0..10 {
        let (sin, cos) = (step as f32 * TAU / 10.0).sin_cos();
        let upper = step % 2 == 0;
        points.push(Vec3::new(cos, if upper { 0.5 } else { -0.5 }, -sin).normalize());
        let [a, b, c] = [0, 1, 2].map(|ahead| 2 + (step + ahead) % 10);
        triangles.extend(if upper { [[a, c, 0], [a, b, c]] } else { [[c, a, 1], [c, b, a]] });
    }
    for _ in 0..splits {
        let mut middles = HashMap::new();
        let mut middle = |a: u32, b: u32| {
            *middles.entry((a.min(b), a.max(b))).or_insert_with(|| {
                points.push((points[a as usize] + points[b as usize]).normalize());
                points.len() as u32 - 1
            })
        };
        let quarter = |[a, b, c]: [u32; 3]| {
            let (ab, bc, ca) = (middle(a, b), middle(b, c), middle(c, a));
            [[a, ab, ca], [b, bc, ab], [c, ca, bc], [ab, bc, ca]]
        };
        triangles = triangles.into_iter().flat_map(quarter).collect();
    }
    (points, triangles)
}
