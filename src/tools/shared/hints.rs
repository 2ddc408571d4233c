//! Ticks off the first minute's hints as the player does what they teach.

use bevy::prelude::*;

use crate::build::structure::{Form, House};
use crate::build::{Build, History};
use crate::game::frame::Step;
use crate::game::modes::{Gesture, Modes, Seat};
use crate::game::notice::Cue;
use crate::player::controls::{Action, Actions, Receiver};
use crate::player::settings::{Hint, Settings};
use crate::scene::Eye;
use crate::tools::Tool;

/// How far the mouse must move to count as looking around, in pixels.
const LOOK_PIXELS: f32 = 120.0;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, tick_off.in_set(Step::Store));
}

/// Returns the hint to show: that of a tool which is new to the player, or else the next one of the first minute.
pub fn current(settings: &Settings, tool: Tool) -> Option<Hint> {
    tool.info().hint.filter(|hint| !settings.hints_done.contains(hint)).or(settings.next_hint())
}

fn tick_off(
    actions: Res<Actions>,
    build: Res<Build>,
    eye: Res<Eye>,
    tool: Res<State<Tool>>,
    Modes { gesture, seat, .. }: Modes,
    history: Res<History>,
    mut stamp: Local<u64>,
    mut cues: MessageReader<Cue>,
    mut settings: ResMut<Settings>,
    mut looked: Local<f32>,
    mut has_drawn: Local<bool>,
    mut known_houses: Local<usize>,
) {
    let Some(shown) = current(&settings, **tool) else { return };
    *looked += actions.motion.length();
    // A friend's edits make cues too, but teach this player nothing.
    let has_edited = std::mem::replace(&mut *stamp, history.stamp()) != history.stamp();
    let cues: Vec<_> = cues.read().filter(|_| has_edited).collect();
    let has_laid = cues.iter().any(|cue| matches!(cue, Cue::Laid(..)));
    let by_cue = cues.into_iter().filter_map(|cue| match (cue, **gesture) {
        (Cue::Placed(_), _) => Some(Hint::Place),
        (Cue::Laid(..), Gesture::Shaping) => Some(Hint::Roof),
        _ => None,
    });
    let houses = || {
        build.structures().filter_map(|(_, structure)| {
            if let Form::House(house) = &structure.form { Some(house) } else { None }
        })
    };
    // Only a house that appears while drawing counts, since a level may come with houses.
    let count = houses().count();
    *has_drawn |= std::mem::replace(&mut *known_houses, count) < count && has_laid;
    let is_inside = |house: &House| {
        let at = house.place.to_local(eye.position);
        (at - Vec3::Y * house.size.y / 2.0).abs().cmplt(house.size / 2.0).all()
    };
    let by_state = [
        (Hint::Look, *looked > LOOK_PIXELS),
        (Hint::Fly, actions.steering() != Vec3::ZERO),
        (Hint::Draw, *has_drawn && *gesture == Gesture::None && houses().next().is_some()),
        (Hint::Enter, houses().any(is_inside)),
        (Hint::Photo, actions.just(Action::Screenshot)),
        (Hint::Cart, *seat == Seat::Taken),
        (
            shown,
            tool.info().hint == Some(shown)
                && shown != Hint::Cart
                && actions.got(Receiver::Tool, Action::Place),
        ),
        (shown, actions.just(Action::SkipHint)),
    ];
    for hint in by_cue.chain(by_state.into_iter().filter_map(|(hint, done)| done.then_some(hint))) {
        if !settings.hints_done.contains(&hint) {
            settings.hints_done.insert(hint);
        }
    }
}
