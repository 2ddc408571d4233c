//! Who shares the build, and what is known of each of them.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;
use std::time::Duration;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::presence::{Figure, Ghosts};
use super::{ChatText, Name};
use crate::build::{Build, Rgb, Writer};
use crate::common::names::{named_enum, title};
use crate::game::notice::Notice;

pub fn plugin(app: &mut App) {
    app.init_resource::<Friends>();
}

named_enum! {
    /// The colour that a player is known by. Those who are there at the same time all have different ones.
    pub enum Hue as "colour" { Amber, Teal, Rose, Sky, Lime, Violet, Coral, Snow }
}

impl Hue {
    pub fn color(self) -> Rgb {
        Rgb::hex(
            [0xffb04c, 0x3cc8b4, 0xff8cb8, 0x68b0ff, 0xa8dc50, 0xb890f8, 0xf86854, 0xf4f0ec][self as usize],
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Role {
    Builder,
    Viewer,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Member {
    pub writer: Writer,
    /// The name that they have chosen, which may be empty.
    pub name: Name,
    pub hue: Hue,
    pub role: Role,
    /// Someone who has gone stays in the roster, so that the host can still undo their work.
    pub is_here: bool,
}

impl Member {
    pub fn name(&self) -> String {
        if self.name.is_empty() { title(self.hue) } else { self.name.to_string() }
    }

    pub fn is_host(&self) -> bool {
        self.writer == Writer::default()
    }
}

/// What a player has last signalled.
#[derive(Default)]
pub struct Friend {
    pub figure: Option<Figure>,
    pub ghosts: Arc<Ghosts>,
    /// The spot that they point at, and the real time at which they began to.
    pub pin: Option<(Vec3, Duration)>,
}

pub struct ChatLine {
    pub speaker: Member,
    pub text: ChatText,
    /// The real time at which it was said.
    pub time: Duration,
}

/// It is empty while the build is not shared.
#[derive(Resource, Default)]
pub struct Friends {
    roster: Vec<Member>,
    /// Goes up with each new roster. Everyone then repeats their signals, for whoever has just come.
    pub(super) rosters: u32,
    pub(super) signalled: BTreeMap<Writer, Friend>,
    pub chat: VecDeque<ChatLine>,
    /// Goes up whenever a figure or a ghost looks different.
    pub movements: u64,
}

impl Friends {
    pub fn roster(&self) -> &[Member] {
        &self.roster
    }

    pub fn member(&self, writer: Writer) -> Option<&Member> {
        self.roster.iter().find(|member| member.writer == writer)
    }

    /// Returns those who are here and have signalled anything. The player is one of them after pointing.
    pub fn present(&self) -> impl Iterator<Item = (&Member, &Friend)> {
        let here = self.roster.iter().filter(|member| member.is_here);
        here.filter_map(|member| Some((member, self.signalled.get(&member.writer)?)))
    }

    /// Whether someone is pointing, or has just spoken.
    pub fn is_addressed(&self, now: Duration) -> bool {
        self.signalled.values().any(|friend| friend.pin.is_some())
            || self.chat.back().is_some_and(|line| (now - line.time).as_secs() < 1)
    }

    /// Returns the notice that another player has switched gravity on.
    pub(super) fn run_began(&self, starter: Writer) -> Option<Notice> {
        Some(Notice::new(format!("{} has switched gravity on", self.member(starter)?.name())))
    }

    /// Takes a new roster, and lets go of all that those who have gone were holding. Returns what is new in it.
    pub(super) fn set_roster(&mut self, roster: Vec<Member>, build: &mut Build) -> Vec<Notice> {
        let (before, own) = (std::mem::replace(&mut self.roster, roster), build.writer());
        let is_here =
            |writer: Writer| self.roster.iter().any(|member| member.writer == writer && member.is_here);
        self.signalled.retain(|writer, _| is_here(*writer));
        before.iter().filter(|old| !is_here(old.writer)).for_each(|old| build.guard.hold(old.writer, []));
        (self.rosters, self.movements) = (self.rosters + 1, self.movements + 1);
        let news = |now: &Member| {
            let old = before.iter().find(|old| old.writer == now.writer && old.is_here);
            match (old, now.is_here, now.writer == own) {
                (Some(old), true, true) if old.role != now.role => Some(match now.role {
                    Role::Builder => "The host lets you build".into(),
                    Role::Viewer => {
                        "The host has made you a viewer. You can look around, but not build".into()
                    }
                }),
                (None, true, false) if own == Writer::default() || !before.is_empty() => {
                    Some(format!("{} is here", now.name()))
                }
                (Some(_), false, false) => Some(format!("{} has left", now.name())),
                _ => None,
            }
        };
        self.roster.iter().filter_map(news).map(|text: String| Notice::new(text)).collect()
    }
}
