//! Building together. One player is the [`Host`], whose build is the real one, and each [`Guest`] has a copy.
//!
//! Every player applies their own edits at once, and sends them as patches. The host puts the patches in order, and a
//! guest's [`replica`] takes back those that lose. All else that players share is a [`Signal`], which the host passes on.

mod copy;
mod editing;
#[cfg(not(target_family = "wasm"))]
mod fetch;
mod friends;
mod guest;
mod holding;
mod host;
mod line;
mod messages;
mod presence;
mod replica;
mod sky;
mod talking;
#[cfg(test)]
pub mod tests;
mod text;
mod throttle;
pub mod view;
mod wire;

use bevy::prelude::*;
#[cfg(not(target_family = "wasm"))]
pub use fetch::fetch_copy;
pub use friends::{Friends, Hue, Member, Role};
pub use guest::Guest;
pub use host::{FixedReach, Host, InviteMade, MAX_PLAYERS, Unattended};
use messages::Signal;
use sunset_blocks_net::Invite;
pub use text::{ChatText, Name};

use crate::build::{Build, Writer};
use crate::game::frame::{NewsOfFriends, Step};
use crate::game::modes::Activity;
use crate::physics::Stepping;
use crate::platform::Network;
use crate::session::{CurrentLevel, Session};

pub fn plugin(app: &mut App) {
    use Exchange::*;
    app.init_resource::<Network>()
        .add_message::<Intent>()
        .add_message::<Tell>()
        .add_message::<Heard>()
        .configure_sets(Update, (Decide, Read, Hear.run_if(is_shared)).chain().in_set(Step::Receive))
        .configure_sets(Update, (Read, Hear).in_set(NewsOfFriends))
        .configure_sets(Update, (Speak.run_if(is_shared), Write).chain().in_set(Step::Send))
        .add_plugins((host::plugin, guest::plugin, friends::plugin, presence::plugin))
        .add_plugins((holding::plugin, sky::plugin, talking::plugin))
        .add_systems(
            Update,
            (keep_stepping, (release, unshare).chain().run_if(not(is_shared)))
                .after(Write)
                .in_set(Step::Send),
        );
}

/// The parts of a frame in which players exchange messages.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Exchange {
    /// [`Intent`]s begin and end the sharing.
    Decide,
    /// The host or the guest reads its connections.
    Read,
    /// What was [`Heard`] takes effect.
    Hear,
    /// What the player has done is written as [`Tell`].
    Speak,
    Write,
}

/// What the player asks for in the menu or on the command line.
#[derive(Message, Clone, Debug)]
pub enum Intent {
    /// Starts to host the open build.
    Invite,
    Join(Invite),
    /// Leaves a host's build, or stops hosting.
    Leave,
    Say(ChatText),
    GoTo(Writer),
    /// The rest are for a host.
    RenewInvite,
    SetRole(Writer, Role),
    Remove(Writer),
    UndoWork(Writer),
}

/// A signal from this player to the others.
#[derive(Message)]
struct Tell(Signal);

/// A signal from another player.
#[derive(Message)]
struct Heard(Writer, Signal);

pub fn is_shared(host: Option<Res<Host>>, guest: Option<Res<Guest>>) -> bool {
    host.is_some() || guest.is_some()
}

fn keep_stepping(friends: Res<Friends>, activity: Res<State<Activity>>, mut stepping: ResMut<Stepping>) {
    stepping.is_shared = *activity == Activity::Simulating && !friends.roster().is_empty();
}

fn release(level: CurrentLevel, mut session: ResMut<Session>) {
    if session.is_borrowed() {
        let state = level.state(&session);
        session.release_borrowed(state);
    }
}

fn unshare(mut build: ResMut<Build>, mut friends: ResMut<Friends>) {
    if build.journal().is_some() || !friends.roster().is_empty() {
        build.set_shared(false);
        *friends = default();
    }
}
