//! A block is a single object in the build: a solid, a lamp or a model.

use std::ops::RangeInclusive;
use std::sync::Arc;

use bevy::math::{IVec3, Mat3, Quat, Vec3};
use bevy::transform::components::Transform;
use serde::{Deserialize, Serialize};
use thiserror::Error;

use super::{Bounds, GroupId, Lamp, Material, Model, Rgb, Shape};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Paint {
    pub material: Material,
    /// An optional colour that replaces the material's own. The material's finish stays the same.
    pub color: Option<Rgb>,
    /// Whether this is window glass, whose +Z side glows after sunset.
    pub is_window: bool,
}

impl Paint {
    pub fn new(material: Material, color: Rgb) -> Self {
        Self::of(material, Some(color))
    }

    pub fn of(material: Material, color: Option<Rgb>) -> Self {
        Self { material, color, is_window: false }
    }

    pub fn shown_color(self) -> Rgb {
        self.color.unwrap_or_else(|| self.material.finish().color)
    }
}

impl From<Material> for Paint {
    fn from(material: Material) -> Self {
        Self::of(material, None)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Kind {
    Solid(Shape, Paint),
    Lamp(Arc<Lamp>),
    /// A mesh. The paint's colour tints it, and the paint's material decides its weight and its sound.
    Model(Paint, #[serde(with = "super::model::by_hash")] Arc<Model>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Block {
    pub kind: Kind,
    pub position: Vec3,
    pub rotation: Quat,
    /// The scale is applied before the rotation. An odd number of negative components mirrors the block.
    pub scale: Vec3,
    /// The innermost group that the block is in.
    pub group: Option<GroupId>,
}

/// The ways in which a block can be outside the limits of a level.
#[derive(Clone, Copy, Debug, Error, PartialEq)]
pub enum BlockError {
    #[error("position must be within {} m of the origin on each axis", Block::FARTHEST)]
    Position,
    #[error("scale must be between {} and {} on each axis", Block::SCALES.start(), Block::SCALES.end())]
    Scale,
    #[error("rotation must be a quaternion that is not zero, such as [0, 0, 0, 1]")]
    Rotation,
}

impl Block {
    /// The largest coordinate. An `f32` still resolves a millimetre there.
    pub const FARTHEST: f32 = 10_000.0;
    pub const SCALES: RangeInclusive<f32> = 0.001..=1000.0;

    pub fn new(shape: Shape, paint: impl Into<Paint>, position: Vec3) -> Self {
        Self::of(Kind::Solid(shape, paint.into()), position)
    }

    pub fn lamp(lamp: Lamp, position: Vec3) -> Self {
        Self { scale: lamp.style.size(), ..Self::of(Kind::Lamp(lamp.into()), position) }
    }

    pub fn model(model: Arc<Model>, position: Vec3) -> Self {
        Self::of(Kind::Model(Material::WhitePlastic.into(), model), position)
    }

    fn of(kind: Kind, position: Vec3) -> Self {
        Self { kind, position, rotation: Quat::IDENTITY, scale: Vec3::ONE, group: None }
    }

    pub fn is_solid(&self) -> bool {
        matches!(self.kind, Kind::Solid(..))
    }

    pub fn is(&self, shape: Shape) -> bool {
        matches!(self.kind, Kind::Solid(own, _) if own == shape)
    }

    pub fn is_window(&self) -> bool {
        self.paint().is_some_and(|paint| paint.is_window)
    }

    /// Whether it stops a walker. A lamp or a small plant does not.
    pub fn is_obstacle(&self) -> bool {
        self.as_lamp().is_none()
            && !self.as_model().and_then(|model| model.plant).is_some_and(|plant| plant.kind.is_soft())
    }

    pub fn as_lamp(&self) -> Option<&Lamp> {
        if let Kind::Lamp(lamp) = &self.kind { Some(lamp) } else { None }
    }

    pub fn as_model(&self) -> Option<&Arc<Model>> {
        if let Kind::Model(_, model) = &self.kind { Some(model) } else { None }
    }

    /// Returns the shape of a solid, the octahedron of a plain lamp, or a cube for any other block.
    pub fn shape(&self) -> Shape {
        match &self.kind {
            Kind::Solid(shape, _) => *shape,
            Kind::Lamp(lamp) => lamp.style.shape(),
            Kind::Model(..) => Shape::Cube,
        }
    }

    /// Returns the paint of a solid or a model. A lamp has no paint.
    pub fn paint(&self) -> Option<Paint> {
        match self.kind {
            Kind::Solid(_, paint) | Kind::Model(paint, _) => Some(paint),
            Kind::Lamp(_) => None,
        }
    }

    /// Returns the material that decides the block's weight and sound.
    pub fn material(&self) -> Material {
        self.paint().map_or(Lamp::CASING, |paint| paint.material)
    }

    /// Returns the colour that overrides the material's own, if the block has one.
    pub fn color(&self) -> Option<Rgb> {
        self.as_lamp().map(|lamp| lamp.color).or_else(|| self.paint()?.color)
    }

    pub fn shown_color(&self) -> Rgb {
        self.color().unwrap_or_else(|| self.material().finish().color)
    }

    /// Returns a copy with this paint. A lamp takes only the colour, and a model is tinted by it.
    pub fn painted(&self, paint: Paint) -> Self {
        let color = paint.shown_color();
        let kind = match &self.kind {
            Kind::Solid(shape, _) => Kind::Solid(*shape, paint),
            Kind::Lamp(lamp) => Kind::Lamp(Lamp { color, ..**lamp }.into()),
            Kind::Model(_, model) => Kind::Model(Paint { color: Some(color), ..paint }, model.clone()),
        };
        Self { kind, ..*self }
    }

    /// Returns a copy that is this lamp. If the style changes the height, the bottom of the block stays in place.
    pub fn with_lamp(&self, lamp: Lamp) -> Self {
        let scale = lamp.style.size();
        let position = self.position + self.rotation * Vec3::Y * (scale.y - self.scale.y.abs()) / 2.0;
        Self { kind: Kind::Lamp(lamp.into()), position, scale, ..*self }
    }

    pub fn transform(&self) -> Transform {
        Transform { translation: self.position, rotation: self.rotation, scale: self.scale }
    }

    pub fn moved(&self, offset: Vec3) -> Self {
        Self { position: self.position + offset, ..self.clone() }
    }

    /// Returns the position in whole centimetres, for use as a map key.
    pub fn spot(&self) -> IVec3 {
        Self::spot_at(self.position)
    }

    pub fn spot_at(position: Vec3) -> IVec3 {
        (position * 100.0).as_ivec3()
    }

    pub fn is_mirrored(&self) -> bool {
        self.scale.element_product() < 0.0
    }

    /// How far the solid reaches from its position along a unit direction.
    pub fn reach(&self, direction: Vec3) -> f32 {
        let own = self.scale * (self.rotation.inverse() * direction);
        self.as_model().map_or_else(|| self.shape().support(own), |model| model.support(own))
    }

    /// The smallest box around the solid.
    pub fn bounds(&self) -> Bounds {
        let reach = |sign: f32| Vec3::from(Vec3::AXES.map(|axis| self.reach(axis * sign)));
        Bounds { min: self.position - reach(-1.0), max: self.position + reach(1.0) }
    }

    /// Returns an axis-aligned box around the block's rotated box. It is looser but quicker than [`Self::bounds`].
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
        let fills = self.is(Shape::Cube)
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
            && self.shape() == other.shape()
            && std::mem::discriminant(&self.kind) == std::mem::discriminant(&other.kind)
            && probes.map(Vec3::normalize).all(|probe| (self.reach(probe) - other.reach(probe)).abs() < 1e-3)
    }

    pub fn check(&self) -> Result<(), BlockError> {
        if !self.position.abs().cmple(Vec3::splat(Self::FARTHEST)).all() {
            Err(BlockError::Position)
        } else if !self.scale.to_array().iter().all(|part| Self::SCALES.contains(&part.abs())) {
            Err(BlockError::Scale)
        } else if !self.rotation.is_normalized() {
            Err(BlockError::Rotation)
        } else {
            Ok(())
        }
    }
}
