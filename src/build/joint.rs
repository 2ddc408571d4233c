//! A joint between two things, or between one and the world.

use bevy::math::{Isometry3d, Quat, Vec3};
use serde::{Deserialize, Serialize};
use thiserror::Error;

use super::{Block, Bounds, Id};
use crate::common::names::named_enum;
use crate::common::noise::ramp;

pub const MAX_JOINTS: usize = 1000;

named_enum! {
    /// A pin keeps gravity from moving its part. A seat is fixed to its base, and faces along its axis.
    pub enum JointKind as "kind of joint" { Hinge, Slider, Ball, Rope, Spring, Pin, Seat }
}

named_enum! {
    /// What controls a motor.
    #[derive(Default)]
    pub enum Control as "control" { #[default] Itself, FirstKeys, SecondKeys, Wheel, Propeller, Door }
}

/// A joint whose two ends are identified by values of type `End`. Its points are in world space, as built.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Joint<End = Id> {
    pub kind: JointKind,
    /// The thing that `part` moves relative to. `None` means the world.
    pub base: Option<End>,
    pub part: End,
    pub position: Vec3,
    pub axis: Vec3,
    /// The second point of a rope or spring. For other joints it equals `position`.
    pub end: Vec3,
    /// The rest length of a slack rope or a stretched spring. If `None`, it is the distance between the two points.
    pub own_length: Option<f32>,
    pub motor: Motor,
}

/// The motor of a hinge or a slider. A hinge's values are in degrees, anticlockwise as seen from the tip of its axis. A
/// slider's values are in metres.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Motor {
    /// The speed in degrees or metres per second. If `None`, the joint moves freely.
    pub speed: Option<f32>,
    pub limits: Option<[f32; 2]>,
    pub reverses: bool,
    /// Whether the motor also runs while gravity is off.
    pub always: bool,
    pub control: Control,
}

#[derive(Clone, Copy, Debug, Error, PartialEq)]
pub enum JointError {
    #[error("its axis must not be zero")]
    NoAxis,
    #[error("its limits are crossed: the first, {0}, must not be above the second, {1}")]
    CrossedLimits(f32, f32),
    #[error("its speed and limits must be within {} each way", Motor::MOST)]
    TooFast,
    #[error("its points must be within {} m of the origin on each axis", Block::FARTHEST)]
    TooFar,
    #[error("it joins a thing to itself")]
    ToItself,
    #[error("its length must be between 0 and {} m", 4.0 * Block::FARTHEST)]
    BadLength,
}

impl JointKind {
    pub fn has_motor(self) -> bool {
        matches!(self, Self::Hinge | Self::Slider)
    }

    pub fn has_axis(self) -> bool {
        self.has_motor() || self == Self::Seat
    }

    pub fn is_line(self) -> bool {
        matches!(self, Self::Rope | Self::Spring)
    }
}

impl Motor {
    pub const MOST: f32 = 3600.0;
    /// The angle in degrees by which a door without limits opens.
    const DOOR_SWING: f32 = 100.0;

    /// Returns how far a motor that runs by itself has moved after this time, in degrees or metres.
    pub fn travel_at(self, seconds: f32) -> f32 {
        let run = f64::from(self.speed.unwrap_or(0.0)) * f64::from(seconds);
        match self.limits {
            Some([least, most]) if self.reverses && most > least => {
                let span = f64::from(most - least);
                most - ((run - f64::from(least)).rem_euclid(2.0 * span) - span).abs() as f32
            }
            Some([least, most]) => (run as f32).clamp(least, most),
            None => run as f32,
        }
    }
}

impl<End> Joint<End> {
    pub fn new(kind: JointKind, base: Option<End>, part: End, position: Vec3, axis: Vec3) -> Self {
        Self { kind, base, part, position, axis, end: position, own_length: None, motor: Motor::default() }
    }

    /// Returns a copy with both ends mapped by `rename`, or `None` if either cannot be mapped.
    pub fn renamed<Other>(&self, rename: impl Fn(&End) -> Option<Other>) -> Option<Joint<Other>> {
        let Self { kind, position, axis, end, own_length, motor, .. } = *self;
        let base = match &self.base {
            Some(base) => Some(rename(base)?),
            None => None,
        };
        Some(Joint { kind, base, part: rename(&self.part)?, position, axis, end, own_length, motor })
    }

    pub fn ends(&self) -> impl Iterator<Item = &End> {
        self.base.iter().chain([&self.part])
    }

    /// Returns the axis as a unit vector.
    pub fn direction(&self) -> Vec3 {
        (self.axis / self.axis.abs().max_element()).normalize_or(Vec3::Y)
    }

    /// Returns the rest length of a rope or spring.
    pub fn length(&self) -> f32 {
        self.own_length.unwrap_or(self.position.distance(self.end))
    }

    /// Returns the motion of the part when the joint has moved by `travel` degrees or metres.
    pub fn motion(&self, travel: f32) -> Isometry3d {
        if self.kind == JointKind::Slider {
            return Isometry3d::from_translation(self.direction() * travel);
        }
        let turn = Quat::from_axis_angle(self.direction(), (travel % 360.0).to_radians());
        Isometry3d::new(self.position - turn * self.position, turn)
    }

    /// Returns how far a door is open, given the position of the walker's eye.
    pub fn opening(&self, walker: Option<Vec3>) -> f32 {
        let widest = self
            .motor
            .limits
            .map_or(Motor::DOOR_SWING, |[least, most]| if most > -least { most } else { least });
        widest * walker.map_or(0.0, |eye| ramp(3.6, 2.0, eye.distance(self.position + Vec3::Y)))
    }

    pub fn moves_outside_gravity(&self) -> bool {
        let Motor { speed, always, control, .. } = self.motor;
        self.kind.has_motor()
            && (control == Control::Door || (always && speed.is_some() && control == Control::Itself))
    }

    /// Whether it is the kind of joint that the Parts tool makes.
    pub fn is_ready_part(&self) -> bool {
        self.kind == JointKind::Seat
            || matches!(self.motor.control, Control::Wheel | Control::Propeller)
            || self.moves_outside_gravity()
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::spanning(self.position, self.end)
    }

    pub fn coincides_with<Other>(&self, other: &Joint<Other>) -> bool {
        self.kind == other.kind
            && self.position.abs_diff_eq(other.position, 0.005)
            && self.end.abs_diff_eq(other.end, 0.005)
    }
}

impl<End: Clone + PartialEq> Joint<End> {
    pub fn moved(&self, offset: Vec3) -> Self {
        Self { position: self.position + offset, end: self.end + offset, ..self.clone() }
    }

    pub fn carried(&self, motion: Isometry3d) -> Self {
        Self {
            position: motion * self.position,
            end: motion * self.end,
            axis: motion.rotation * self.axis,
            ..self.clone()
        }
    }

    /// Returns a copy between two new points. If their distance has changed, that becomes the rest length.
    pub fn spanning(&self, position: Vec3, end: Vec3) -> Self {
        let is_same = (position.distance(end) - self.position.distance(self.end)).abs() < 1e-3;
        Self { position, end, own_length: self.own_length.filter(|_| is_same), ..self.clone() }
    }

    pub fn stretched(&self, factors: Vec3, centre: Vec3) -> Self {
        let [position, end] = [self.position, self.end].map(|point| centre + (point - centre) * factors);
        let along = if self.kind == JointKind::Slider { (self.direction() * factors).length() } else { 1.0 };
        let longer = |metres: f32| (metres * along).clamp(-Motor::MOST, Motor::MOST);
        let Motor { speed, limits, .. } = self.motor;
        Self {
            position,
            end,
            own_length: self
                .own_length
                .map(|length| length * ((self.end - self.position).normalize_or(Vec3::Y) * factors).length()),
            motor: Motor {
                speed: speed.map(longer),
                limits: limits.map(|limits| limits.map(longer)),
                ..self.motor
            },
            ..self.clone()
        }
    }

    /// Returns the mirror image. Mirroring reverses rotation, so a hinge flips its axis and keeps its speed and limits.
    pub fn mirrored(&self, flip: Vec3) -> Self {
        let sense = if self.kind == JointKind::Hinge { flip.element_product() } else { 1.0 };
        Self {
            position: self.position * flip,
            end: self.end * flip,
            axis: self.axis * flip * sense + 0.0,
            ..self.clone()
        }
    }

    pub fn check(&self) -> Result<(), JointError> {
        let mut numbers = self.motor.limits.into_iter().flatten().chain(self.motor.speed);
        match self.motor.limits {
            _ if self.base.as_ref() == Some(&self.part) => Err(JointError::ToItself),
            _ if ![self.position, self.end]
                .iter()
                .all(|point| point.abs().cmple(Vec3::splat(Block::FARTHEST)).all()) =>
            {
                Err(JointError::TooFar)
            }
            _ if !(0.0..=4.0 * Block::FARTHEST).contains(&self.length()) => Err(JointError::BadLength),
            _ if !self.axis.is_finite() || self.axis == Vec3::ZERO => Err(JointError::NoAxis),
            _ if !numbers.all(|number| number.abs() <= Motor::MOST) => Err(JointError::TooFast),
            Some([least, most]) if least > most => Err(JointError::CrossedLimits(least, most)),
            _ => Ok(()),
        }
    }
}
