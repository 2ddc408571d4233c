//! What is under the crosshair.

use bevy::prelude::*;

use crate::build::{Build, Id};
use crate::frame::Step;
use crate::modes::{Focus, PhotoMode};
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
    (focus, mut aim, mut last_ray): (Res<State<Focus>>, ResMut<Aim>, Local<Option<Ray3d>>),
) {
    // The menu's numbers must stay with one thing, also when they move it out from under the crosshair.
    let is_still = last_ray.replace(eye.aim()) == Some(eye.aim()) && !photo_mode.is_changed();
    if *focus == Focus::Paused && is_still && aim.block().is_some_and(|id| build.get(id).is_some()) {
        return;
    }
    if focus.is_changed()
        || build.movers().next().is_some()
        || eye.is_changed()
        || build.is_changed()
        || photo_mode.is_changed()
        || tool.is_changed()
    {
        aim.set_if_neq(Aim(physics::cast(&build, scene.scenery, eye.aim(), tool.info().reach)
            .filter(|_| *photo_mode == PhotoMode::Off)));
    }
}
