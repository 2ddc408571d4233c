//! One thing in the build: a solid, or a lamp or model that is handled like one.

use std::ops::RangeInclusive;
use std::sync::Arc;

use bevy::math::{IVec3, Mat3, Quat, Vec3};
use bevy::transform::components::Transform;

use super::{Bounds, GroupId, Lamp, Material, Model, Rgb, Shape};

/// Names a block for as long as its build is open, across undo and redo.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BlockId(pub(super) u32);

/// What makes a block more than a plain solid.
#[derive(Debug, PartialEq)]
pub enum Fitting {
    Lamp(Lamp),
    Model(Arc<Model>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    pub shape: Shape,
    pub material: Material,
    pub position: Vec3,
    pub rotation: Quat,
    /// Applied before the rotation. An odd number of negative parts mirrors the block.
    pub scale: Vec3,
    /// Replaces the material's colour and keeps its finish.
    pub color: Option<Rgb>,
    /// The innermost group that the block is in.
    pub group: Option<GroupId>,
    pub fitting: Option<Arc<Fitting>>,
}

impl Block {
    /// The largest coordinate. An `f32` still resolves a millimetre there.
    pub const FARTHEST: f32 = 10_000.0;
    pub const SCALES: RangeInclusive<f32> = 0.001..=1000.0;

    pub fn new(shape: Shape, material: Material, position: Vec3) -> Self {
        Self {
            shape,
            material,
            position,
            rotation: Quat::IDENTITY,
            scale: Vec3::ONE,
            color: None,
            group: None,
            fitting: None,
        }
    }

    pub fn lamp(lamp: Lamp, position: Vec3) -> Self {
        Self {
            scale: Vec3::splat(Lamp::SIZE),
            fitting: Some(Arc::new(Fitting::Lamp(lamp))),
            ..Self::new(Shape::Octahedron, Material::WhitePlastic, position)
        }
    }

    pub fn with_lamp(&self, lamp: Lamp) -> Self {
        Self { fitting: Some(Arc::new(Fitting::Lamp(lamp))), ..self.clone() }
    }

    pub fn as_lamp(&self) -> Option<&Lamp> {
        match self.fitting.as_deref()? {
            Fitting::Lamp(lamp) => Some(lamp),
            Fitting::Model(_) => None,
        }
    }

    pub fn model(model: Arc<Model>, position: Vec3) -> Self {
        Self {
            fitting: Some(Arc::new(Fitting::Model(model))),
            ..Self::new(Shape::Cube, Material::WhitePlastic, position)
        }
    }

    pub fn as_model(&self) -> Option<&Arc<Model>> {
        match self.fitting.as_deref()? {
            Fitting::Model(model) => Some(model),
            Fitting::Lamp(_) => None,
        }
    }

    pub fn is_solid(&self) -> bool {
        self.fitting.is_none()
    }

    pub fn shown_color(&self) -> Rgb {
        let own = self.as_lamp().map(|lamp| lamp.color).or(self.color);
        own.unwrap_or_else(|| self.material.finish().color)
    }

    pub fn transform(&self) -> Transform {
        Transform { translation: self.position, rotation: self.rotation, scale: self.scale }
    }

    pub fn moved(&self, offset: Vec3) -> Self {
        Self { position: self.position + offset, ..self.clone() }
    }

    pub fn is_mirrored(&self) -> bool {
        self.scale.element_product() < 0.0
    }

    /// How far the solid reaches from its position along a unit direction.
    pub fn reach(&self, direction: Vec3) -> f32 {
        let own = self.scale * (self.rotation.inverse() * direction);
        self.as_model().map_or_else(|| self.shape.support(own), |model| model.support(own))
    }

    /// The smallest box around the solid.
    pub fn bounds(&self) -> Bounds {
        let reach = |sign: f32| Vec3::from(Vec3::AXES.map(|axis| self.reach(axis * sign)));
        Bounds { min: self.position - reach(-1.0), max: self.position + reach(1.0) }
    }

    /// A box around the box that the solid stands in. Quicker than [`Self::bounds`].
    pub fn outer_bounds(&self) -> Bounds {
        let mut size = self.scale.abs();
        if self.rotation != Quat::IDENTITY {
            size = Mat3::from_quat(self.rotation).abs() * size;
        }
        Bounds::around(self.position, size / 2.0)
    }

    /// Whether its sides are parallel to the world's axes.
    pub fn is_square(&self) -> bool {
        Vec3::AXES.iter().all(|axis| (self.rotation * *axis).abs().max_element() > 0.999_99)
    }

    /// The 1 m cell that it fills exactly, if it is a plain cube on the grid.
    pub fn cell(&self) -> Option<IVec3> {
        let corner = self.position - 0.5;
        let fills = self.shape == Shape::Cube
            && self.is_solid()
            && self.scale == Vec3::ONE
            && self.rotation == Quat::IDENTITY
            && corner.as_ivec3().as_vec3() == corner;
        fills.then(|| corner.as_ivec3())
    }

    /// Whether the two are the same solid in the same place, whatever they are made of.
    pub fn coincides_with(&self, other: &Self) -> bool {
        // Convex solids that reach equally far in every direction are the same.
        let probes = [Vec3::new(3.0, 1.0, 2.0), Vec3::new(-1.0, 2.0, 4.0), Vec3::new(2.0, -4.0, 1.0)];
        let probes = probes.into_iter().chain(Vec3::AXES).flat_map(|probe| [probe, -probe]);
        self.position.abs_diff_eq(other.position, 1e-3)
            && self.shape == other.shape
            && self.is_solid() == other.is_solid()
            && probes.map(Vec3::normalize).all(|probe| (self.reach(probe) - other.reach(probe)).abs() < 1e-3)
    }

    /// Says what is wrong if the block lies outside the limits of a level.
    pub fn check(&self) -> Result<(), String> {
        let scale_fits = |part: &f32| Self::SCALES.contains(&part.abs());
        if !self.position.abs().cmple(Vec3::splat(Self::FARTHEST)).all() {
            Err(format!("position must be within {} m of the origin on each axis", Self::FARTHEST))
        } else if !self.scale.to_array().iter().all(scale_fits) {
            let (least, most) = Self::SCALES.into_inner();
            Err(format!("scale must be between {least} and {most} on each axis"))
        } else if !self.rotation.is_normalized() {
            Err("rotation must be a quaternion that is not zero, such as [0, 0, 0, 1]".into())
        } else {
            Ok(())
        }
    }
}
