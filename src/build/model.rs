//! Triangle meshes that come from files.

use bevy::math::{Vec2, Vec3};

use super::Rgb;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ModelVertex {
    pub position: Vec3,
    pub normal: Vec3,
    /// From the top left of the texture.
    pub uv: Vec2,
    pub color: Rgb,
}

/// The triangles that share a material.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Part {
    pub material: String,
    pub vertices: Vec<ModelVertex>,
    pub triangles: Vec<[u32; 3]>,
}
