//! All that the host and a guest say to each other.

use std::sync::Arc;

use bevy::prelude::*;
use serde::de::{self, DeserializeOwned};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use sunset_blocks_net::limits;

use super::copy::BuildCopy;
use super::presence::{self, Ghosts, Presence};
use super::sky::Sky;
use super::{ChatText, Member, Name};
use crate::build::{Id, Model, Patch, Writer};
use crate::common::limits::Bounded;
use crate::files::level;
use crate::physics::{BodyName, Frame};
use crate::tools::commands::gravity::{Act, Controls, Rider};

/// Raise this with any change to what is sent, or to how a patch is applied.
pub const VERSION: u32 = 1;

pub const MAX_HELD: usize = 100_000;
const MAX_MEMBERS: usize = 16;

pub trait Incoming: DeserializeOwned + Send + 'static {
    /// The most bytes that one may unpack to.
    const LARGEST: usize;

    /// Whether it is something that the game could have sent. A patch is checked when it is applied.
    fn is_sound(&self) -> bool;
}

#[derive(Serialize, Deserialize)]
pub enum ToHost {
    /// A guest starts with one of these two. After `Fetch` it gets a copy, and takes no part.
    Join(Name),
    Fetch,
    /// Shows that the guest's game is still running.
    Pulse,
    Rename(Name),
    /// A model that the next patch needs.
    Model(SentModel),
    /// The host answers each with `Accepted` or `Refused`, in order.
    Edit(Arc<Patch>),
    Act(Act),
    Controls(Controls),
    Signal(Signal),
}

#[derive(Serialize, Deserialize)]
pub enum ToGuest {
    Welcome(Admission, Box<BuildCopy>),
    Roster(Bounded<Member, MAX_MEMBERS>),
    Model(SentModel),
    Edit(Arc<Patch>),
    /// The result of a run that this guest has kept, which they can undo.
    Kept(Arc<Patch>),
    Accepted,
    Refused(ChatText),
    RunBegan(Writer),
    Frame(Box<Frame>),
    Crew(Crew),
    RunEnded {
        is_kept: bool,
    },
    Notice {
        text: ChatText,
        is_problem: bool,
    },
    Signal(Writer, Signal),
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Admission {
    pub writer: Writer,
    /// While this stays the same, a guest who comes back can go on with their ids, their patches and their undo steps.
    pub stay: u32,
    /// How many of the stay's patches the host has answered.
    pub answered: u64,
    /// Whether gravity is on. `RunEnded` then follows, and no patch would be accepted before it.
    pub is_running: bool,
}

/// Who rides and who holds what in a run.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Crew {
    pub riders: Bounded<Rider, MAX_MEMBERS>,
    pub held: Bounded<(Writer, BodyName), MAX_MEMBERS>,
}

/// What any player tells all the others.
#[derive(Clone, Serialize, Deserialize)]
pub enum Signal {
    Presence(Presence),
    Ghosts(Arc<Ghosts>),
    Hold(Bounded<Id, MAX_HELD>),
    /// The player has changed the sky.
    Sky(Sky),
    /// The host's sky and clock, which are repeated so that nobody drifts.
    Time(Sky, f32),
    Chat(ChatText),
    Point(Vec3),
}

impl Signal {
    pub(super) fn is_sound(&self) -> bool {
        match self {
            Self::Presence(presence) => presence.is_sound(),
            Self::Ghosts(ghosts) => ghosts.is_sound(),
            Self::Sky(sky) => sky.is_sound(),
            Self::Time(sky, seconds) => sky.is_sound() && seconds.abs() <= 1e6,
            Self::Point(point) => presence::is_within_reach(*point),
            Self::Hold(_) | Self::Chat(_) => true,
        }
    }
}

impl Incoming for ToHost {
    const LARGEST: usize = limits::GUEST.largest;

    fn is_sound(&self) -> bool {
        match self {
            Self::Act(act) => act.is_sound(),
            Self::Controls(controls) => controls.is_sound(),
            Self::Signal(signal) => signal.is_sound() && !matches!(signal, Signal::Time(..)),
            Self::Join(_) | Self::Fetch | Self::Pulse | Self::Rename(_) | Self::Model(_) | Self::Edit(_) => {
                true
            }
        }
    }
}

impl Incoming for ToGuest {
    const LARGEST: usize = limits::HOST.largest;

    fn is_sound(&self) -> bool {
        match self {
            Self::Frame(frame) => frame.is_sound(),
            Self::Signal(_, signal) => signal.is_sound(),
            _ => true,
        }
    }
}

/// A model in the form that a level file has, and with the same checks.
pub struct SentModel(pub Arc<Model>);

impl Serialize for SentModel {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        level::write_model(&self.0).serialize(out)
    }
}

impl<'de> Deserialize<'de> for SentModel {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        level::parse_model(<&str>::deserialize(input)?).map(Self).map_err(de::Error::custom)
    }
}
