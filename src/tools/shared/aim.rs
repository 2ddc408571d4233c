//! What is under the crosshair.

use bevy::prelude::*;

use crate::build::{Build, Id};
use crate::game::frame::Step;
use crate::game::modes::{Focus, PhotoMode};
use crate::physics::{self, Hit};
use crate::scene::Eye;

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

    /// Returns the aimed block, or else the pond or the stream whose water is aimed at.
    pub fn block_or_water(&self, build: &Build) -> Option<Id> {
        self.block().or_else(|| build.waterway_at(self.0?.point.xz()))
    }
}

pub fn aim(
    eye: Res<Eye>,
    build: Res<Build>,
    photo_mode: Res<State<PhotoMode>>,
    tool: Res<State<crate::tools::Tool>>,
    focus: Res<State<Focus>>,
    mut aim: ResMut<Aim>,
    mut last_ray: Local<Option<Ray3d>>,
) {
    // While paused the aim keeps its block, even if an edit in the menu moves that from under the crosshair.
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
        aim.set_if_neq(Aim(
            physics::cast(&build, eye.aim(), tool.info().reach).filter(|_| *photo_mode == PhotoMode::Off)
        ));
    }
}
