//! Patting a sheep, with the button that would otherwise grab nothing.

use bevy::prelude::*;

use super::{Aim, Tool};
use crate::controls::{Action, Actions, Receiver};
use crate::frame::Step;
use crate::life;
use crate::life::sheep::Flock;
use crate::notice::Cue;
use crate::scene::{Clock, Eye};

/// Metres.
const REACH: f32 = 7.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<AimedSheep>().add_systems(Update, life::is_alive.pipe(pat).in_set(Step::Begin));
}

/// Its place in the flock.
#[derive(Resource, Default)]
pub struct AimedSheep(pub Option<usize>);

fn pat(
    In(is_alive): In<bool>,
    (actions, aim, eye, clock, tool): (Res<Actions>, Res<Aim>, Res<Eye>, Res<Clock>, Res<State<Tool>>),
    (mut flock, mut aimed, mut cues): (ResMut<Flock>, ResMut<AimedSheep>, MessageWriter<Cue>),
) {
    let distances = flock
        .0
        .iter()
        .enumerate()
        .filter_map(|(index, sheep)| Some((index, sheep.bounds(clock.seconds()).entry(eye.aim())?)));
    let nearest = distances.filter(|(_, distance)| *distance < REACH).min_by(|a, b| a.1.total_cmp(&b.1));
    aimed.0 =
        nearest.filter(|_| is_alive && aim.block().is_none() && tool.info().drags).map(|(index, _)| index);
    if let Some(index) = aimed.0.filter(|_| actions.got(Receiver::Tool, Action::Grab)) {
        flock.0[index].pat(clock.seconds(), eye.position);
        cues.write(Cue::Bleat(flock.0[index].size));
    }
}
