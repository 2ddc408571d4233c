//! The camera, its lens and the flashlight that it carries.

use std::ops::RangeInclusive;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::Scenery;
use crate::build::land::Land;
use crate::build::{Block, Bounds, Cones, Rgb};
use crate::common::limits::{OutOfRange, within};

/// A camera as a level stores it. Angles are in degrees, and the field of view is vertical.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Viewpoint {
    pub eye: Vec3,
    pub target: Vec3,
    #[serde(default = "Viewpoint::usual_fov")]
    pub fov: f32,
    #[serde(default)]
    pub roll: f32,
}

#[derive(Clone, Debug, thiserror::Error, PartialEq)]
pub enum ViewpointError {
    #[error("the camera's eye and target are the same point")]
    NoDirection,
    #[error(transparent)]
    Range(#[from] OutOfRange),
}

impl Viewpoint {
    fn usual_fov() -> f32 {
        60.0
    }

    pub fn new(eye: Vec3, target: Vec3) -> Self {
        Self { eye, target, fov: Self::usual_fov(), roll: 0.0 }
    }

    /// A view with all of `bounds` in it, or the first view of an empty build.
    pub fn framing(bounds: Option<Bounds>, scenery: Scenery, fov: Option<f32>, aspect: f32) -> Self {
        let fov = fov.unwrap_or(Self::usual_fov());
        let Some(bounds) = bounds else {
            return Self { fov, ..Self::new(Vec3::new(0.5, 4.0, -9.0), Vec3::new(0.5, 0.0, -29.5)) };
        };
        let half_angle = ((fov.to_radians() / 2.0).tan() * aspect.min(1.0)).atan();
        let distance = 1.08 * bounds.size().length().max(0.5) / 2.0 / half_angle.sin();
        let back = match scenery {
            Scenery::Island => Vec3::new(0.4, 0.33, 1.0),
            Scenery::Studio => Vec3::new(0.6, 0.5, 1.0),
        };
        Self { fov, ..Self::new(bounds.centre() + back.normalize() * distance, bounds.centre()) }
    }

    /// Returns the same view, lifted out of the land if the eye is in it.
    pub fn clear_of(self, land: &Land) -> Self {
        let depth = land.height(self.eye.xz()) - self.eye.y;
        let lift = Vec3::Y * if land.is_island() && depth > -0.3 { depth + 4.0 } else { 0.0 };
        Self { eye: self.eye + lift, target: self.target + lift, ..self }
    }

    pub fn check(&self) -> Result<(), ViewpointError> {
        let limit = 100.0 * Block::FARTHEST;
        for (name, point) in [("camera.eye", self.eye), ("camera.target", self.target)] {
            point.to_array().into_iter().try_for_each(|part| within(name, part, -limit..=limit))?;
        }
        if self.eye.distance(self.target) < 1e-4 {
            return Err(ViewpointError::NoDirection);
        }
        within("camera.fov", self.fov, 1.0..=170.0)?;
        Ok(within("camera.roll", self.roll, -180.0..=180.0)?)
    }
}

/// The live camera. Angles are in degrees; yaw 0 faces −Z, and a positive yaw turns left.
#[derive(Resource, Clone, Copy, Debug, PartialEq)]
pub struct Eye {
    pub position: Vec3,
    pub yaw: f32,
    pub pitch: f32,
    pub roll: f32,
    pub fov: f32,
    /// The angle in degrees that the vertigo effect adds to the field of view.
    pub widening: f32,
    /// The position of the free pointer, if any, from the middle of the view. The unit is half the view's height.
    pub pointer: Option<Vec2>,
}

impl Eye {
    /// The fields of view that keys and sliders reach.
    pub const FOVS: RangeInclusive<f32> = 15.0..=120.0;

    pub fn rotation(&self) -> Quat {
        let [yaw, pitch, roll] = [self.yaw, self.pitch, self.roll].map(f32::to_radians);
        Quat::from_euler(EulerRot::YXZ, yaw, pitch, -roll)
    }

    pub fn ray(&self) -> Ray3d {
        Ray3d::new(self.position, self.rotation() * Dir3::NEG_Z)
    }

    /// Returns the ray through the free pointer, or through the crosshair if the pointer is captured.
    pub fn aim(&self) -> Ray3d {
        let Some(pointer) = self.pointer else { return self.ray() };
        let seen = (pointer * (self.shown_fov().to_radians() / 2.0).tan()).extend(-1.0);
        Ray3d::new(self.position, Dir3::new(self.rotation() * seen).unwrap_or(Dir3::NEG_Z))
    }

    pub fn zoom(&mut self, degrees: f32) {
        self.fov = (self.fov + degrees).clamp(*Self::FOVS.start(), *Self::FOVS.end());
    }

    pub fn shown_fov(&self) -> f32 {
        (self.fov + self.widening).min(170.0)
    }

    pub fn viewpoint(&self) -> Viewpoint {
        let target = self.ray().get_point(10.0);
        Viewpoint { eye: self.position, target, fov: self.shown_fov(), roll: self.roll }
    }
}

impl From<Viewpoint> for Eye {
    fn from(view: Viewpoint) -> Self {
        let ahead = view.target - view.eye;
        let level = ahead.xz().length();
        Self {
            position: view.eye,
            yaw: if level > 0.0 { (-ahead.x).atan2(-ahead.z).to_degrees() } else { 0.0 },
            pitch: ahead.y.atan2(level).to_degrees(),
            roll: view.roll,
            fov: view.fov,
            widening: 0.0,
            pointer: None,
        }
    }
}

impl Default for Eye {
    fn default() -> Self {
        Viewpoint::framing(None, Scenery::Island, None, 1.0).into()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Flashlight {
    pub on: bool,
    pub color: Rgb,
    pub strength: f32,
    pub cones: Cones,
}

impl Default for Flashlight {
    fn default() -> Self {
        let cones = Cones { inner: 10.5, outer: 20.0 };
        Self { on: false, color: Rgb::hex(0xfff1d6), strength: 3.0, cones }
    }
}

impl Flashlight {
    pub const STRENGTHS: RangeInclusive<f32> = 0.0..=10.0;

    pub(super) fn check(&self) -> Result<(), OutOfRange> {
        within("flashlight.strength", self.strength, Self::STRENGTHS)?;
        within("flashlight.cones.inner", self.cones.inner, 0.0..=90.0)?;
        within("flashlight.cones.outer", self.cones.outer, 0.0..=90.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Lens {
    /// The exposure compensation, in stops.
    pub exposure: f32,
    /// How strongly things out of focus are blurred, from 0 to 1.
    pub blur: f32,
    /// The focus distance, in metres.
    pub focus: f32,
    pub vignette: f32,
    /// Whether photos leave out the studio's backdrop.
    pub transparent: bool,
}

impl Default for Lens {
    fn default() -> Self {
        Self { exposure: 0.0, blur: 0.0, focus: 10.0, vignette: 0.0, transparent: false }
    }
}

impl Lens {
    pub const EXPOSURES: RangeInclusive<f32> = -4.0..=4.0;
    pub const FOCUSES: RangeInclusive<f32> = 0.2..=1000.0;

    pub(super) fn check(&self) -> Result<(), OutOfRange> {
        within("lens.exposure", self.exposure, Self::EXPOSURES)?;
        within("lens.blur", self.blur, 0.0..=1.0)?;
        within("lens.focus", self.focus, Self::FOCUSES)?;
        within("lens.vignette", self.vignette, 0.0..=1.0)
    }
}
