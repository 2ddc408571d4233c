//! How a joint is stored in a level file.

use bevy::math::Vec3;
use serde::{Deserialize, Serialize};

use super::error::RecordError;
use super::records::{Numbered, Record};
use crate::build::{Control, Joint, JointKind, Motor, SavedId};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a joint with a kind, what it is between, and a position")]
pub struct JointRecord {
    kind: JointKind,
    between: Vec<SavedId>,
    position: Vec3,
    #[serde(skip_serializing_if = "Option::is_none")]
    axis: Option<Vec3>,
    #[serde(skip_serializing_if = "Option::is_none")]
    end: Option<Vec3>,
    #[serde(skip_serializing_if = "Option::is_none")]
    length: Option<f32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    speed: Option<f32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    limits: Option<[f32; 2]>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    reverses: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    always: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    control: Option<Control>,
}

impl From<&Joint<SavedId>> for JointRecord {
    fn from(joint: &Joint<SavedId>) -> Self {
        let Joint { kind, position, motor: Motor { speed, limits, reverses, always, control }, .. } = *joint;
        let (axis, end) = (
            (kind.has_axis() || joint.axis != Vec3::Y).then_some(joint.axis),
            kind.is_line().then_some(joint.end),
        );
        let control = Some(control).filter(|&control| control != Control::Itself);
        Self {
            kind,
            between: joint.ends().copied().collect(),
            position,
            axis,
            end,
            length: joint.own_length.filter(|_| kind.is_line()),
            speed,
            limits,
            reverses,
            always,
            control,
        }
    }
}

impl Record for JointRecord {
    type Checked = Joint<SavedId>;

    fn check(self) -> Result<Numbered<Self::Checked>, RecordError> {
        let Self { kind, position, speed, limits, reverses, always, .. } = self;
        let (base, part) = match self.between[..] {
            [part] => (None, part),
            [base, part] if kind != JointKind::Pin => (Some(base), part),
            _ => return Err(RecordError::JointEnds),
        };
        let axis = self
            .axis
            .or((!kind.has_axis()).then_some(Vec3::Y))
            .ok_or(RecordError::JointNeeds(kind, "axis"))?;
        let end =
            if kind.is_line() { self.end.ok_or(RecordError::JointNeeds(kind, "end"))? } else { position };
        let motor = Motor { speed, limits, reverses, always, control: self.control.unwrap_or_default() };
        if !kind.has_motor() && motor != Motor::default() {
            return Err(RecordError::NoMotor(kind));
        }
        // A zero axis is accepted for the kinds of joint that do not use one.
        let axis = if kind.has_axis() || axis != Vec3::ZERO { axis } else { Vec3::Y };
        let own_length = self.length.filter(|_| kind.is_line());
        let joint = Joint { kind, base, part, position, axis, end, own_length, motor };
        joint.check().map_err(|fault| RecordError::Joint(kind, fault))?;
        Ok((None, joint))
    }
}
