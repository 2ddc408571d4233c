//! What is under the crosshair.

use bevy::prelude::*;

use crate::build::{BlockId, Build};
use crate::physics::{self, Hit};
use crate::player::PhotoMode;
use crate::stage::{Eye, Stage};

pub const REACH: f32 = 30.0;

#[derive(Resource, Default, PartialEq)]
pub struct Aim(pub Option<Hit>);

impl Aim {
    pub fn block(&self) -> Option<BlockId> {
        self.0?.block
    }
}

pub fn aim(
    eye: Res<Eye>,
    build: Res<Build>,
    stage: Res<Stage>,
    photo_mode: Res<PhotoMode>,
    mut aim: ResMut<Aim>,
) {
    if eye.is_changed() || build.is_changed() || photo_mode.is_changed() {
        aim.set_if_neq(
            Aim(physics::cast(&build, stage.scenery, eye.ray(), REACH).filter(|_| !photo_mode.on)),
        );
    }
}
