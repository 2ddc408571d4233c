//! Lines of text, pointing at a spot, and going to a friend.

use std::time::Duration;

use bevy::prelude::*;

use super::friends::ChatLine;
use super::{Exchange, Friends, Heard, Intent, Signal, Tell, presence};
use crate::build::{Build, Writer};
use crate::game::frame::Step;
use crate::game::modes::Seat;
use crate::game::notice::{Cue, Notice};
use crate::physics;
use crate::player::controls::{Action, Actions};
use crate::scene::{Eye, Viewpoint};

const LINES_KEPT: usize = 50;
const PIN_LASTS: Duration = Duration::from_secs(8);
/// How far one can point, in metres.
const POINTING_REACH: f32 = 400.0;
/// Where one arrives, as seen by the friend: to their right, a little above and ahead.
const BESIDE: Vec3 = Vec3::new(3.2, 0.5, -1.6);

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (listen, act).chain().in_set(Step::Choose))
        .add_systems(Update, hear.in_set(Exchange::Hear));
}

fn listen(
    actions: Res<Actions>,
    friends: Res<Friends>,
    mut last_visited: Local<Option<Writer>>,
    mut intents: MessageWriter<Intent>,
    mut notices: MessageWriter<Notice>,
) {
    if friends.roster().is_empty()
        && [Action::Chat, Action::Point, Action::GoToFriend].into_iter().any(|action| actions.just(action))
    {
        notices.write(Notice::new("That is for building together. Invite friends from the menu"));
    } else if actions.just(Action::GoToFriend) {
        let seen = || {
            friends.present().filter(|(_, friend)| friend.figure.is_some()).map(|(member, _)| member.writer)
        };
        *last_visited = seen().find(|&writer| Some(writer) > *last_visited).or(seen().next());
        intents.write_batch(last_visited.map(Intent::GoTo));
        notices.write_batch(last_visited.is_none().then(|| Notice::new("Nobody else is here")));
    }
}

fn act(
    actions: Res<Actions>,
    (build, friends, seat): (Res<Build>, Res<Friends>, Res<State<Seat>>),
    mut eye: ResMut<Eye>,
    mut intents: MessageReader<Intent>,
    mut tells: MessageWriter<Tell>,
    mut heard: MessageWriter<Heard>,
    mut notices: MessageWriter<Notice>,
) {
    let mut signals = Vec::new();
    for intent in intents.read() {
        match intent {
            Intent::Say(text) if !text.is_empty() => signals.push(Signal::Chat(text.clone())),
            Intent::GoTo(writer) if *seat == Seat::Empty => {
                if let Some(figure) = friends.signalled.get(writer).and_then(|friend| friend.figure.as_ref())
                {
                    *eye = Eye { fov: eye.fov, ..beside(figure, &build).into() };
                }
            }
            _ => {}
        }
    }
    if actions.just(Action::Point) && !friends.roster().is_empty() {
        match physics::cast(&build, eye.aim(), POINTING_REACH)
            .filter(|hit| presence::is_within_reach(hit.point))
        {
            Some(hit) => signals.push(Signal::Point(hit.point)),
            None => _ = notices.write(Notice::new("Aim at something to point at it")),
        }
    }
    heard.write_batch(signals.iter().map(|signal| Heard(build.writer(), signal.clone())));
    tells.write_batch(signals.into_iter().map(Tell));
}

/// Returns a view of a friend from their side, and from within the room if they are in one.
fn beside(figure: &presence::Figure, build: &Build) -> Viewpoint {
    let free = |offset: Vec3| {
        let ray = Ray3d::new(figure.eye, Dir3::new(figure.turn * offset).unwrap_or(Dir3::X));
        let room =
            physics::cast(build, ray, offset.length()).map_or(offset.length(), |hit| hit.distance - 0.3);
        (room, ray.get_point(room.max(0.2)))
    };
    let [right, left] = [BESIDE, BESIDE.with_x(-BESIDE.x)].map(free);
    Viewpoint::new(if left.0 > right.0 { left.1 } else { right.1 }, figure.eye - Vec3::Y * 0.4)
}

fn hear(
    mut heard: MessageReader<Heard>,
    time: Res<Time<Real>>,
    mut friends: ResMut<Friends>,
    mut cues: MessageWriter<Cue>,
) {
    let now = time.elapsed();
    for Heard(writer, signal) in heard.read() {
        match (signal, friends.member(*writer)) {
            (Signal::Chat(text), Some(speaker)) => {
                let line = ChatLine { speaker: speaker.clone(), text: text.clone(), time: now };
                friends.chat.push_back(line);
                let surplus = friends.chat.len().saturating_sub(LINES_KEPT);
                friends.chat.drain(..surplus);
            }
            (Signal::Point(spot), Some(_)) => {
                friends.signalled.entry(*writer).or_default().pin = Some((*spot, now))
            }
            _ => continue,
        }
        cues.write(Cue::Grabbed);
    }
    friends
        .signalled
        .values_mut()
        .for_each(|friend| _ = friend.pin.take_if(|(_, since)| now - *since > PIN_LASTS));
}
