//! What is under the crosshair.

use bevy::prelude::*;

use crate::build::{Build, Id};
use crate::frame::Step;
use crate::modes::PhotoMode;
use crate::physics::{self, Hit};
use crate::scene::{Eye, SceneSettings};

pub const REACH: f32 = 30.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<Aim>().add_systems(Update, aim.in_set(Step::Aim));
}

#[derive(Resource, Default, PartialEq)]
pub struct Aim(pub Option<Hit>);

impl Aim {
    pub fn block(&self) -> Option<Id> {
        self.0?.block
    }
}

pub(super) fn aim(
    eye: Res<Eye>,
    build: Res<Build>,
    scene: Res<SceneSettings>,
    (photo_mode, tool): (Res<State<PhotoMode>>, Res<State<super::Tool>>),
    mut aim: ResMut<Aim>,
) {
    if build.movers().next().is_some()
        || eye.is_changed()
        || build.is_changed()
        || photo_mode.is_changed()
        || tool.is_changed()
    {
        aim.set_if_neq(Aim(physics::cast(&build, scene.scenery, eye.aim(), tool.info().reach)
            .filter(|_| *photo_mode == PhotoMode::Off)));
    }
}
