//! Where each player is, and what they are about to place.

use std::sync::Arc;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::throttle::Throttle;
use super::{Exchange, Friends, Heard, Signal, Tell, Unattended, wire};
use crate::build::structure::Structure;
use crate::build::{Block, Bounds, Kind, Material, Shape, Thing};
use crate::common::limits::Bounded;
use crate::files::level;
use crate::game::modes::{Focus, Modes, Seat};
use crate::player::Walking;
use crate::scene::Eye;
use crate::tools::{Ghost, Held};

const MAX_GHOSTS: usize = 8;
/// A ghost with more things than this, or whose structures lay more blocks, is shown to friends as a box.
const MAX_THINGS: usize = 64;
const MAX_LAID: usize = 12_000;
/// How quickly a figure follows its player, for each second.
const FOLLOWING: f32 = 14.0;
/// A figure that is more than this many metres from its player jumps there.
const JUMP: f32 = 25.0;
const FARTHEST: f32 = 100.0 * Block::FARTHEST;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (hear, follow).chain().in_set(Exchange::Hear))
        .add_systems(Update, tell.in_set(Exchange::Speak).run_if(not(resource_exists::<Unattended>)));
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Stance {
    Flying,
    Walking,
    Sitting,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Presence {
    pub eye: Vec3,
    /// These two are in degrees, as an [`Eye`] has them.
    pub yaw: i16,
    pub pitch: i8,
    pub stance: Stance,
    /// The offset of each of the player's [`Ghosts`].
    pub offsets: Bounded<Vec3, MAX_GHOSTS>,
}

pub fn is_within_reach(point: Vec3) -> bool {
    point.abs().cmple(Vec3::splat(FARTHEST)).all()
}

impl Presence {
    pub fn is_sound(&self) -> bool {
        self.offsets.iter().copied().chain([self.eye]).all(is_within_reach)
    }
}

/// The things of each ghost. They change less often than their offsets, and so are sent apart.
#[derive(Default, PartialEq, Serialize, Deserialize)]
pub struct Ghosts(pub Bounded<Bounded<Thing, MAX_THINGS>, MAX_GHOSTS>);

impl Ghosts {
    pub fn is_sound(&self) -> bool {
        self.0.iter().all(|things| can_be_shown(things))
    }

    /// Returns about how many blocks it takes to show them.
    pub fn effort(&self) -> usize {
        let blocks = |thing: &Thing| thing.as_structure().map_or(1, Structure::estimate);
        self.0.iter().flat_map(|things| things.iter()).map(blocks).sum()
    }
}

fn can_be_shown(things: &[Thing]) -> bool {
    let is_plain = |thing: &Thing| thing.as_model().is_none() && level::check_thing(thing).is_ok();
    things.len() <= MAX_THINGS
        && things.iter().all(is_plain)
        && things.iter().filter_map(Thing::as_structure).map(Structure::estimate).sum::<usize>() <= MAX_LAID
}

/// Returns what friends see of a ghost. A model is only its box, since they do not have it yet.
fn outline(
    things: impl Iterator<Item = Thing>,
    room: impl Fn() -> Option<Bounds>,
) -> Bounded<Thing, MAX_THINGS> {
    let cube = Kind::Solid(Shape::Cube, Material::WhitePlastic.into());
    let plain =
        things.filter(|thing| thing.as_joint().is_none()).take(MAX_THINGS + 1).map(|thing| match thing {
            Thing::Block(block) if block.as_model().is_some() => Block { kind: cube.clone(), ..block }.into(),
            other => other,
        });
    let plain = Vec::from_iter(plain);
    if can_be_shown(&plain) {
        return Bounded(plain);
    }
    let whole = |room: Bounds| Block {
        scale: room.size(),
        ..Block::new(Shape::Cube, Material::WhitePlastic, room.centre())
    };
    room().map(whole).filter(|block| block.check().is_ok()).map(Thing::from).into_iter().collect()
}

/// What is drawn of another player. It glides after their presence, which arrives only some times a second.
pub struct Figure {
    pub presence: Presence,
    pub eye: Vec3,
    pub turn: Quat,
    pub velocity: Vec3,
    /// The distance that it has gone, which swings its legs.
    pub metres: f32,
}

#[derive(SystemParam)]
struct Player<'w> {
    eye: Res<'w, Eye>,
    walking: Res<'w, Walking>,
    modes: Modes<'w>,
    focus: Res<'w, State<Focus>>,
    ghost: Res<'w, Ghost>,
    held: Option<Res<'w, Held>>,
}

impl Player<'_> {
    fn ghosts(&self) -> (Ghosts, Bounded<Vec3, MAX_GHOSTS>) {
        let held = self
            .held
            .iter()
            .map(|held| (outline(held.things.iter().cloned(), || Some(held.bounds)), held.offset));
        let stamps = self.ghost.0.iter().filter(|_| *self.focus == Focus::Playing);
        let stamps = stamps.map(|(stamp, offset)| (outline(stamp.things(), || Some(stamp.room)), *offset));
        let near = held.chain(stamps).filter(|(_, offset)| is_within_reach(*offset));
        let (ghosts, offsets) = near.take(MAX_GHOSTS).unzip();
        (Ghosts(Bounded(ghosts)), Bounded(offsets))
    }

    fn presence(&self, offsets: Bounded<Vec3, MAX_GHOSTS>) -> Presence {
        // Flight never quite stops, so the position is rounded to a centimetre.
        let eye = ((self.eye.position * 100.0).round() / 100.0)
            .max(Vec3::splat(-FARTHEST))
            .min(Vec3::splat(FARTHEST));
        let stance = match **self.modes.seat {
            Seat::Taken => Stance::Sitting,
            Seat::Empty if self.walking.on => Stance::Walking,
            Seat::Empty => Stance::Flying,
        };
        let (yaw, pitch) = (self.eye.yaw.rem_euclid(360.0).round() as i16, self.eye.pitch.round() as i8);
        Presence { eye, yaw, pitch, stance, offsets }
    }
}

/// What the others were last told.
struct Told {
    pace: Throttle,
    roster: u32,
    presence: Option<Presence>,
    ghosts: Arc<Ghosts>,
}

impl Default for Told {
    fn default() -> Self {
        Self { pace: Throttle::new(60, 6000.0), roster: 0, presence: None, ghosts: default() }
    }
}

fn tell(
    player: Player,
    friends: Res<Friends>,
    time: Res<Time<Real>>,
    mut told: Local<Told>,
    mut tells: MessageWriter<Tell>,
) {
    if !told.pace.is_due(time.elapsed()) {
        return;
    }
    let is_news = std::mem::replace(&mut told.roster, friends.rosters) != friends.rosters
        || friends.roster().is_empty();
    let (ghosts, offsets) = player.ghosts();
    let (presence, mut bytes) = (player.presence(offsets), 0);
    if is_news || *told.ghosts != ghosts {
        // A ghost that is much work to lay is sent as seldom as a large one.
        (bytes, told.ghosts) = (wire::pack(&ghosts).len().max(ghosts.effort() / 10), ghosts.into());
        tells.write(Tell(Signal::Ghosts(told.ghosts.clone())));
    }
    if is_news || told.presence.as_ref() != Some(&presence) {
        tells.write(Tell(Signal::Presence(told.presence.insert(presence).clone())));
    }
    told.pace.note(bytes, time.elapsed());
}

fn hear(mut heard: MessageReader<Heard>, mut friends: ResMut<Friends>) {
    for Heard(writer, signal) in heard.read() {
        let friend = friends.signalled.entry(*writer).or_default();
        match (signal, &mut friend.figure) {
            (Signal::Ghosts(ghosts), _) => friend.ghosts = ghosts.clone(),
            (Signal::Presence(presence), Some(figure)) if figure.eye.distance(presence.eye) < JUMP => {
                figure.presence = presence.clone()
            }
            (Signal::Presence(presence), figure) => {
                let (presence, eye, turn) = (presence.clone(), presence.eye, turn_of(presence));
                *figure = Some(Figure { presence, eye, turn, velocity: Vec3::ZERO, metres: 0.0 });
            }
            _ => continue,
        }
        friends.movements += 1;
    }
}

fn turn_of(presence: &Presence) -> Quat {
    Quat::from_rotation_y(f32::from(presence.yaw).to_radians())
}

fn follow(time: Res<Time>, mut friends: ResMut<Friends>) {
    let (seconds, mut has_moved) = (time.delta_secs(), false);
    for figure in friends.signalled.values_mut().filter_map(|friend| friend.figure.as_mut()) {
        let (before, turn) = (figure.eye, turn_of(&figure.presence));
        has_moved |= before.distance(figure.presence.eye) > 0.005 || figure.turn.angle_between(turn) > 0.01;
        figure.eye.smooth_nudge(&figure.presence.eye, FOLLOWING, seconds);
        figure.turn.smooth_nudge(&turn, FOLLOWING, seconds);
        figure.velocity.smooth_nudge(&((figure.eye - before) / seconds.max(1e-4)), FOLLOWING / 2.0, seconds);
        figure.metres += (figure.eye - before).xz().length();
    }
    friends.movements += u64::from(has_moved);
}
