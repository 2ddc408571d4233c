//! Patting a sheep, with the button that would otherwise grab nothing.

use bevy::prelude::*;

use crate::build::Build;
use crate::game::frame::Step;
use crate::game::notice::Cue;
use crate::nature;
use crate::nature::sheep::Flock;
use crate::player::controls::{Action, Actions, Receiver};
use crate::scene::{Clock, Eye};
use crate::tools::{Aim, Tool};

/// How far away a sheep can be patted, in metres.
const REACH: f32 = 7.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<AimedSheep>().add_systems(Update, nature::is_alive.pipe(pat).in_set(Step::Begin));
}

/// The index in the flock of the sheep that is aimed at.
#[derive(Resource, Default)]
pub struct AimedSheep(pub Option<usize>);

fn pat(
    In(is_alive): In<bool>,
    build: Res<Build>,
    actions: Res<Actions>,
    aim: Res<Aim>,
    eye: Res<Eye>,
    clock: Res<Clock>,
    tool: Res<State<Tool>>,
    mut flock: ResMut<Flock>,
    mut aimed: ResMut<AimedSheep>,
    mut cues: MessageWriter<Cue>,
) {
    let distances = flock.0.iter().enumerate().filter_map(|(index, sheep)| {
        Some((index, sheep.bounds(clock.seconds(), build.land()).entry(eye.aim())?))
    });
    let nearest = distances.filter(|(_, distance)| *distance < REACH).min_by(|a, b| a.1.total_cmp(&b.1));
    aimed.0 = nearest
        .filter(|_| is_alive && aim.block().is_none() && (tool.info().drags || *tool == Tool::Hand))
        .map(|(index, _)| index);
    if let Some(index) = aimed.0.filter(|_| actions.got(Receiver::Tool, Action::Grab)) {
        flock.0[index].pat(clock.seconds(), eye.position);
        cues.write(Cue::Bleat(flock.0[index].size));
    }
}
