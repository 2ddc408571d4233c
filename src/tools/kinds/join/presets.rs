//! The usual settings of a motor, which one key goes through.

use crate::build::{Control, Joint, JointKind, Motor};
use crate::common::names::named_enum;

named_enum! {
    pub enum MotorPreset as "motor" { Free, Running, BackAndForth, OnKeys, Always }
}

impl MotorPreset {
    pub fn of(motor: Motor) -> Self {
        match motor {
            Motor { speed: None, .. } => Self::Free,
            Motor { control: Control::FirstKeys | Control::SecondKeys, .. } => Self::OnKeys,
            Motor { always: true, .. } => Self::Always,
            Motor { reverses: true, .. } => Self::BackAndForth,
            _ => Self::Running,
        }
    }

    pub fn given_to(self, joint: Joint) -> Joint {
        if !joint.kind.has_motor() {
            return joint;
        }
        let (speed, range) =
            if joint.kind == JointKind::Slider { (1.0, [0.0, 2.0]) } else { (45.0, [0.0, 90.0]) };
        let old = joint.motor;
        // The limits that the back-and-forth preset gave a hinge are dropped, or it could not turn all the way round.
        let limits = old
            .limits
            .filter(|&limits| joint.kind == JointKind::Slider || !(old.reverses && limits == range));
        let running = Motor { speed: old.speed.or(Some(speed)), limits, ..Motor::default() };
        let motor = match self {
            Self::Free => Motor { limits, ..Motor::default() },
            Self::Running => running,
            Self::BackAndForth => Motor { limits: limits.or(Some(range)), reverses: true, ..running },
            Self::OnKeys => Motor { control: Control::FirstKeys, ..running },
            Self::Always => Motor { always: true, reverses: limits.is_some(), ..running },
        };
        Joint { motor, ..joint }
    }
}
