//! A mesh that is drawn afresh in every frame, for many small things that all move.

use std::f32::consts::TAU;

use bevy::camera::visibility::{NoAutoAabb, NoFrustumCulling};
use bevy::ecs::system::SystemParam;
use bevy::math::Affine3A;
use bevy::mesh::MeshTag;
use bevy::prelude::*;

use crate::build::{Detail, Rgb, Shape, Solid};
use crate::render::{Kind, MeshBuilder, MeshFaces, Surfaces, paint};

/// Shows a mesh that is rebuilt in every frame. Each system that uses it gets an entity of its own.
#[derive(SystemParam)]
pub struct LiveMesh<'w, 's> {
    commands: Commands<'w, 's>,
    meshes: ResMut<'w, Assets<Mesh>>,
    faces: ResMut<'w, MeshFaces>,
    surfaces: Surfaces<'w>,
    entity: Local<'s, Option<Entity>>,
}

impl LiveMesh<'_, '_> {
    /// Replaces the mesh that is shown. Its positions are relative to `origin`.
    pub fn show(&mut self, mesh: MeshBuilder, origin: Vec3, kind: Kind, extra: impl Bundle) {
        let entity = *self.entity.get_or_insert_with(|| {
            let surface = (MeshMaterial3d(self.surfaces.add(kind)), MeshTag(paint(Rgb::WHITE, 0)));
            self.commands.spawn((surface, NoFrustumCulling, NoAutoAabb, extra)).id()
        });
        let mut entity = self.commands.entity(entity);
        match mesh.is_empty() {
            true => entity.insert(Visibility::Hidden),
            false => entity.insert((
                Mesh3d(match origin {
                    Vec3::ZERO => self.faces.add_two_sided(mesh, &mut self.meshes),
                    _ => self.meshes.add(mesh.build()),
                }),
                Transform::from_translation(origin),
                Visibility::Inherited,
            )),
        };
    }
}

/// Puts an animal or a person together from balls and sheets. It faces −Z, and colours are `0xrrggbb`.
pub struct Figure<'a> {
    pub mesh: &'a mut MeshBuilder,
    pub place: Affine3A,
    pub detail: Detail,
}

impl Figure<'_> {
    /// Returns a figure for a part that is rotated about a joint.
    pub fn at(&mut self, joint: [f32; 3], turn: Quat) -> Figure<'_> {
        Figure {
            mesh: self.mesh,
            place: self.place * Affine3A::from_rotation_translation(turn, joint.into()),
            detail: self.detail,
        }
    }

    pub fn solid(&mut self, shape: Shape, color: u32, centre: [f32; 3], size: [f32; 3]) {
        // Small parts such as eyes are never more than a few pixels wide, so they get the coarsest mesh.
        let detail = if Vec3::from(size).max_element() < 0.1 { Detail::Speck } else { self.detail };
        let (solid, centre, size) = (Solid::of(shape, detail), Vec3::from(centre), Vec3::from(size));
        self.mesh.triangles(self.mesh.next_index(), &solid.triangles);
        for vertex in &solid.vertices {
            let normal = self.place.transform_vector3(vertex.normal / size).normalize_or(Vec3::Y);
            self.mesh.vertex(
                self.place.transform_point3(centre + vertex.position * size),
                normal,
                Vec2::ZERO,
                paint(Rgb::hex(color), 0),
            );
        }
    }

    pub fn ball(&mut self, color: u32, centre: [f32; 3], size: [f32; 3]) {
        self.solid(Shape::Sphere, color, centre, size);
    }

    /// Adds a thin tube through the points.
    pub fn tube(&mut self, color: u32, radius: f32, points: &[Vec3]) {
        const SIDES: u32 = 5;
        let (first, mut across) = (self.mesh.next_index(), Vec3::new(0.6, 0.1, 0.8));
        for (index, &point) in points.iter().enumerate() {
            let along = (points[(index + 1).min(points.len() - 1)] - points[index.saturating_sub(1)])
                .normalize_or(Vec3::Y);
            across = across.reject_from_normalized(along).normalize_or(along.any_orthonormal_vector());
            for out in
                (0..SIDES).map(|side| Quat::from_axis_angle(along, side as f32 * TAU / SIDES as f32) * across)
            {
                self.mesh.vertex(
                    self.place.transform_point3(point + out * radius),
                    out,
                    Vec2::ZERO,
                    paint(Rgb::hex(color), 0),
                );
            }
        }
        for corner in 0..(points.len() as u32 - 1) * SIDES {
            let next = corner / SIDES * SIDES + (corner + 1) % SIDES;
            self.mesh.quad([corner, next, next + SIDES, corner + SIDES].map(|index| first + index));
        }
    }

    /// Adds a triangle fan from the first corner, which is visible from both sides.
    pub fn sheet(&mut self, corners: &[([f32; 3], u32)]) {
        let point = |index: usize| self.place.transform_point3(corners[index].0.into());
        let (normal, first) =
            ((point(1) - point(0)).cross(point(2) - point(0)).normalize_or(Vec3::Y), self.mesh.next_index());
        for (index, (_, color)) in corners.iter().enumerate() {
            self.mesh.vertex(point(index), normal, Vec2::ZERO, paint(Rgb::hex(*color), 0));
        }
        (2..corners.len() as u32).for_each(|last| self.mesh.triangles(first, &[[0, last - 1, last]]));
    }
}
