//! `host` and `relay`: keeping a build open for guests, and passing on their packets.

use std::net::SocketAddr;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Duration;

use bevy::prelude::*;
use clap::Args;
use sunset_blocks_net::{Reach, Relay, RelayServer};

use super::model_options::ModelOptions;
use super::{Outcome, invite_in, load, print};
use crate::app::{self, exits};
use crate::files::Source;
use crate::game::notice::Notice;
use crate::platform::{self, Folders};
use crate::player::settings::Settings;
use crate::session::{Open, Opened};
use crate::together::{Friends, Intent, InviteMade, Role};

const ORDERS: &str = "who, invite, viewer NAME, builder NAME, undo NAME, remove NAME and quit";

#[derive(Args, Default, PartialEq)]
pub struct ReachOptions {
    /// Host on this address only. Port 0 picks one [default: every address of this machine]
    #[arg(long, value_name = "ADDRESS:PORT")]
    listen: Option<SocketAddr>,
    /// Let guests in through this relay too, as a browser needs; "public" means iroh's public relays
    #[arg(long, value_name = "URL")]
    relay: Option<String>,
    /// Put this public address in the invite, for a port that a router forwards here
    #[arg(long, value_name = "ADDRESS:PORT")]
    forwarded: Option<SocketAddr>,
}

impl ReachOptions {
    /// Returns `None` if no option was given.
    pub fn reach(self) -> Option<Reach> {
        let (is_given, Self { listen, relay, forwarded }) = (self != Self::default(), self);
        let relay = relay.map(|url| if url == "public" { Relay::Public } else { Relay::Own(url) });
        is_given.then_some(Reach { listen, forwarded, relay })
    }
}

#[derive(Args)]
pub struct HostCommand {
    /// A level's path, or the name of a built-in level
    level: PathBuf,
    #[command(flatten)]
    model: ModelOptions,
    #[command(flatten)]
    reach: ReachOptions,
    /// Take orders on standard input: who, invite, viewer NAME, builder NAME, undo NAME, remove NAME and quit
    #[arg(long)]
    orders: bool,
}

impl HostCommand {
    pub fn run(self) -> Outcome {
        let level = match invite_in(&self.level)? {
            Some(_) => Opened::unsaved(load(&self.level, self.model.reading())?),
            None => {
                let source = Source::named(&self.level).read_as(self.model.reading());
                Open::Named(source).prepare(&Settings::temporary())?.read_now()?
            }
        };
        let mut app = app::hosting_app(level, Folders::locate(), self.reach.reach().unwrap_or_default());
        let failure = Failure::default();
        app.insert_resource(failure.clone()).add_systems(PostUpdate, report);
        if self.orders {
            app.insert_resource(Orders(platform::process::input_lines().into())).add_systems(First, obey);
        }
        exits::watch_process(&mut app);
        exits::run(app)?;
        failure.0.get().map_or(Ok(()), |cause| Err(format!("could not host: {cause}").into()))
    }
}

/// Why no invite could be made. It is shared, so that it can be read after the world is dropped.
#[derive(Resource, Clone, Default)]
struct Failure(Arc<OnceLock<String>>);

fn report(
    failure: Res<Failure>,
    mut invites: MessageReader<InviteMade>,
    mut notices: MessageReader<Notice>,
    mut exit: MessageWriter<AppExit>,
) {
    for InviteMade(made) in invites.read() {
        match made {
            Ok(invite) => _ = print(&invite.reveal()),
            Err(cause) => {
                _ = failure.0.set(cause.clone());
                exit.write(AppExit::Success);
            }
        }
    }
    notices.read().for_each(|notice| platform::log::to_terminal(&format!("note: {}", notice.text)));
}

#[derive(Resource)]
struct Orders(Mutex<std::sync::mpsc::Receiver<String>>);

fn obey(
    orders: Res<Orders>,
    friends: Res<Friends>,
    mut intents: MessageWriter<Intent>,
    mut notices: MessageWriter<Notice>,
    mut exit: MessageWriter<AppExit>,
) {
    let guests = || friends.roster().iter().filter(|member| !member.is_host());
    for line in orders.0.lock().unwrap_or_else(PoisonError::into_inner).try_iter() {
        let (order, name) = line.trim().split_once(' ').unwrap_or((line.trim(), ""));
        // Two guests may have the same name, so each also answers to the number that `who` gives.
        let named = guests()
            .filter(|guest| [guest.name(), guest.writer.index().to_string()].contains(&name.trim().into()));
        let guest = named.max_by_key(|guest| guest.is_here).map(|guest| guest.writer);
        match (order, guest) {
            ("", _) => {}
            ("quit", _) => _ = exit.write(AppExit::Success),
            ("invite", _) => _ = intents.write(Intent::RenewInvite),
            ("who", _) => guests().for_each(|guest| {
                let state =
                    if guest.is_here { format!("{:?}", guest.role).to_lowercase() } else { "gone".into() };
                _ = print(&format!("{} {state} {}", guest.writer.index(), guest.name()));
            }),
            ("viewer", Some(guest)) => _ = intents.write(Intent::SetRole(guest, Role::Viewer)),
            ("builder", Some(guest)) => _ = intents.write(Intent::SetRole(guest, Role::Builder)),
            ("undo", Some(guest)) => _ = intents.write(Intent::UndoWork(guest)),
            ("remove", Some(guest)) => _ = intents.write(Intent::Remove(guest)),
            _ => {
                _ = notices.write(Notice::problem(format!(
                    "That is no order, or names no guest. The orders are {ORDERS}"
                )))
            }
        }
    }
}

#[derive(Args)]
pub struct RelayCommand {
    /// The address to listen on, for plain HTTP. Port 0 picks one
    #[arg(long, value_name = "ADDRESS:PORT", default_value = "127.0.0.1:3340")]
    listen: SocketAddr,
}

impl RelayCommand {
    pub fn run(self) -> Outcome {
        let relay = RelayServer::start(self.listen).map_err(|cause| format!("{}: {cause}", self.listen))?;
        print(&relay.url())?;
        loop {
            platform::time::sleep(Duration::from_secs(3600));
        }
    }
}
