//! What culling knows about a mesh, whose own data has moved to the GPU.

use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use crate::render::{MeshBuilder, Profile};

/// A triangle, or two that share a side.
pub struct Face {
    pub centre: Vec3,
    pub half_size: Vec3,
    /// The face's plane, or zero if it may be seen from either side.
    plane: [f32; 4],
    indices: [u16; 6],
    is_pair: bool,
}

impl Face {
    pub fn indices(&self) -> &[u16] {
        &self.indices[..if self.is_pair { 6 } else { 3 }]
    }

    /// Returns whether the face points away from `viewer`, which is a point if w is 1 and a direction if w is 0.
    pub fn is_turned_from(&self, viewer: Vec4) -> bool {
        Vec4::from_array(self.plane).dot(viewer) < -1e-3
    }
}

/// The faces of a mesh, in world space. The mesh's entity must therefore stay at the origin.
pub struct Faces {
    pub faces: Box<[Face]>,
    /// A few large triangles that lie in the mesh, and hide what is behind them when seen from the front.
    pub occluders: Box<[[Vec3; 3]]>,
}

pub struct FacedMesh {
    pub mesh: Mesh,
    faces: Option<Faces>,
}

impl FacedMesh {
    /// Builds a mesh whose triangles are drawn only from the front.
    pub fn new(mesh: MeshBuilder, occluders: impl IntoIterator<Item = [Vec3; 3]>) -> Self {
        let faces = faces(&mesh).map(|faces| Faces { faces, occluders: occluders.into_iter().collect() });
        Self { mesh: mesh.build(), faces }
    }

    fn two_sided(mesh: MeshBuilder) -> Self {
        let mut faced = Self::new(mesh, []);
        faced.faces.iter_mut().flat_map(|faces| &mut faces.faces).for_each(|face| face.plane = [0.0; 4]);
        faced
    }
}

fn faces(mesh: &MeshBuilder) -> Option<Box<[Face]>> {
    u16::try_from(mesh.next_index()).ok()?;
    let plane = |triangle: &[u32; 3]| {
        let [a, b, c] = mesh.corners(*triangle);
        let normal = (b - a).cross(c - a).normalize_or_zero();
        normal.extend(-normal.dot(a))
    };
    let (mut faces, mut triangles) = (Vec::new(), mesh.all_triangles().iter().peekable());
    while let Some(first) = triangles.next() {
        let second = triangles.next_if(|next| next.iter().filter(|index| first.contains(index)).count() == 2);
        let both = [*first, *second.unwrap_or(first)];
        let corners = both.map(|triangle| mesh.corners(triangle));
        let (min, max) = (corners.as_flattened().iter())
            .fold((Vec3::MAX, Vec3::MIN), |(min, max), &corner| (min.min(corner), max.max(corner)));
        let [plane, other] = both.each_ref().map(plane);
        faces.push(Face {
            centre: (min + max) / 2.0,
            half_size: (max - min) / 2.0,
            plane: if plane.xyz().abs_diff_eq(other.xyz(), 1e-3) { plane.into() } else { [0.0; 4] },
            indices: std::array::from_fn(|at| both.as_flattened()[at] as u16),
            is_pair: second.is_some(),
        });
    }
    Some(faces.into())
}

/// The faces of meshes that are in use. Only a software renderer needs them.
#[derive(Resource, Default)]
pub struct MeshFaces {
    known: HashMap<AssetId<Mesh>, Faces>,
    is_needed: bool,
}

impl MeshFaces {
    pub fn add(&mut self, FacedMesh { mesh, faces }: FacedMesh, meshes: &mut Assets<Mesh>) -> Handle<Mesh> {
        let handle = meshes.add(mesh);
        self.known.extend(faces.filter(|_| self.is_needed).map(|faces| (handle.id(), faces)));
        handle
    }

    /// Adds a mesh that is seen from both sides. It is made in every frame, so its faces are found only if needed.
    pub fn add_two_sided(&mut self, mesh: MeshBuilder, meshes: &mut Assets<Mesh>) -> Handle<Mesh> {
        if self.is_needed { self.add(FacedMesh::two_sided(mesh), meshes) } else { meshes.add(mesh.build()) }
    }

    pub(super) fn get(&self, mesh: &Mesh3d) -> Option<&Faces> {
        self.known.get(&mesh.id())
    }
}

pub(super) fn begin(profile: Res<Profile>, mut faces: ResMut<MeshFaces>) {
    faces.is_needed = *profile == Profile::Software;
}

pub(super) fn forget(mut events: MessageReader<AssetEvent<Mesh>>, mut faces: ResMut<MeshFaces>) {
    for event in events.read() {
        if let AssetEvent::Unused { id } = event {
            faces.known.remove(id);
        }
    }
}
