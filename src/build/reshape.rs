//! Turning, scaling and mirroring blocks.

use std::f32::consts::PI;

use bevy::math::{Isometry3d, Mat3, Quat, Vec3};

use super::{Block, Shape};

impl Block {
    /// Returns a copy that is moved and rotated by a rigid motion.
    pub fn carried(&self, motion: Isometry3d) -> Self {
        let rotation = (motion.rotation * self.rotation).normalize();
        Self { position: motion.transform_point(self.position).into(), rotation, ..self.clone() }
    }

    /// Returns a copy that is stretched along the world's axes from `centre`. A block cannot shear, so a rotated one
    /// stretches along its own nearest axes. Lamps keep their size.
    pub fn stretched(&self, factors: Vec3, centre: Vec3) -> Self {
        let own = Vec3::AXES.map(|axis| factors[(self.rotation * axis).abs().max_position()]);
        let scale = if self.as_lamp().is_some() { self.scale } else { self.scale * Vec3::from(own) };
        Self { position: centre + (self.position - centre) * factors, scale, ..self.clone() }
    }

    /// Returns the mirror image about the origin, along each axis on which `flip` is −1.
    pub fn mirrored(&self, flip: Vec3) -> Self {
        let axis = self.rotation.xyz() * flip * flip.element_product();
        let mut image = Self {
            position: self.position * flip,
            rotation: Quat::from_vec4(axis.extend(self.rotation.w)),
            ..self.clone()
        };
        // Every solid is symmetric across x, and most across z, so only a model needs a negative scale.
        if self.as_model().is_some() {
            image.scale *= flip;
        } else if flip.z < 0.0 && (self.is_window() || !self.shape().traits().is_symmetric_in_z) {
            image.rotation *= Quat::from_rotation_y(PI);
        }
        image
    }

    /// Removes the rounding errors that quarter turns leave, so that a cube on the grid is exactly on it.
    pub fn tidied(mut self) -> Self {
        let near = (self.position * 64.0).round() / 64.0;
        self.position =
            Vec3::select((near - self.position).abs().cmplt(Vec3::splat(2e-4)), near, self.position);
        let near = (self.scale * 64.0).round() / 64.0;
        self.scale = Vec3::select((near - self.scale).abs().cmplt(Vec3::splat(1e-5)), near, self.scale);
        // A cube with a pattern or a lit window must keep its rotation, since that can be seen.
        let is_plain = self.material().finish().pattern.is_none() && !self.is_window();
        if self.is_square() && self.is(Shape::Cube) && is_plain {
            let turn = Mat3::from_quat(self.rotation).abs();
            let exact = Mat3::from_cols(turn.x_axis.round(), turn.y_axis.round(), turn.z_axis.round());
            (self.rotation, self.scale) = (Quat::IDENTITY, exact * self.scale.abs());
        } else if self.rotation.xyz().length() < 1e-5 {
            self.rotation = Quat::IDENTITY;
        }
        self
    }
}
