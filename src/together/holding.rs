//! What a player holds: the things that they drag, draw or reshape. Nobody else can change those until they let go.

use std::collections::BTreeSet;

use bevy::prelude::*;

use super::messages::MAX_HELD;
use super::{Exchange, Friends, Heard, Signal, Tell};
use crate::build::{Build, Id, Target};
use crate::game::frame::Step;
use crate::game::modes::{Gesture, Mode};
use crate::game::notice::Notice;
use crate::tools::{Held, Tool};

pub fn plugin(app: &mut App) {
    app.add_systems(Update, hear.in_set(Exchange::Hear))
        .add_systems(
            Update,
            give_way.in_set(Step::Use).run_if(super::is_shared).run_if(resource_exists::<Held>),
        )
        .add_systems(Update, tell.in_set(Exchange::Speak));
}

fn tell(
    gesture: Res<State<Gesture>>,
    tool: Res<State<Tool>>,
    held: Option<Res<Held>>,
    build: Res<Build>,
    friends: Res<Friends>,
    mut told: Local<(BTreeSet<Id>, u32)>,
    mut tells: MessageWriter<Tell>,
) {
    let (ids, roster) = &mut *told;
    let count = ids.len();
    let is_shaping = *gesture == Gesture::Shaping || (*gesture == Gesture::UsingTool && *tool == Tool::Draw);
    match held {
        Some(held) if held.is_added() => ids.extend(held.ids.iter().take(MAX_HELD)),
        Some(_) => {}
        None if is_shaping => ids.extend(build.journal().into_iter().flat_map(|journal| journal.things())),
        None => ids.clear(),
    }
    if std::mem::replace(roster, friends.rosters) != friends.rosters || ids.len() != count {
        tells.write(Tell(Signal::Hold(ids.iter().copied().collect())));
    }
}

fn hear(mut heard: MessageReader<Heard>, friends: Res<Friends>, mut build: ResMut<Build>) {
    for Heard(writer, signal) in heard.read() {
        if let Signal::Hold(ids) = signal
            && friends.member(*writer).is_some_and(|member| member.is_here)
        {
            build.bypass_change_detection().guard.hold(*writer, ids.iter().copied());
        }
    }
}

/// Lets go of what the player may not move. If two grab a thing at once, the host has decided who was first.
fn give_way(
    held: Res<Held>,
    build: Res<Build>,
    mut gesture: Mode<Gesture>,
    mut notices: MessageWriter<Notice>,
) {
    if let Err(refusal) = build.guard.permits(build.writer(), held.ids.iter().copied().map(Target::Thing)) {
        notices.write(Notice::problem(format!("That is not possible: {refusal}")));
        gesture.set(Gesture::None);
    }
}
