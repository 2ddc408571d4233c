//! Joining a host, and coming back after the connection was lost. Both start from a whole copy of the build.

use bevy::prelude::*;
use sunset_blocks_net::{Command, Plan, Side};

use super::{Guest, PULSE, Stage, Visit};
use crate::build::{Build, History};
use crate::files::Level;
use crate::game::notice::Notice;
use crate::physics;
use crate::platform::Network;
use crate::scene::{Eye, SceneSettings, Viewpoint};
use crate::session::{CurrentLevel, Milestone, Opened, Request, Session};
use crate::together::copy::BuildCopy;
use crate::together::line::Errand;
use crate::together::messages::{Admission, VERSION};
use crate::together::throttle::Throttle;
use crate::together::{Host, Intent, editing};
use crate::tools::commands::gravity::RemoteGravity;
use crate::tools::{self, Revision};

pub fn join(
    mut commands: Commands,
    mut intents: MessageReader<Intent>,
    (host, guest): (Option<Res<Host>>, Option<Res<Guest>>),
    network: Res<Network>,
    session: Res<Session>,
    mut notices: MessageWriter<Notice>,
) {
    let invites = intents
        .read()
        .filter_map(|intent| if let Intent::Join(invite) = intent { Some(invite) } else { None });
    let Some(invite) = invites.last().cloned() else { return };
    if host.as_ref().is_some_and(|host| host.has_made(&invite))
        || guest.is_some_and(|guest| guest.invite.host() == invite.host())
    {
        notices.write(Notice::new("That invite is to this build"));
        return;
    } else if host.is_some() {
        notices.write(Notice::problem("Friends are in your build. Stop sharing it before you join another"));
        return;
    }
    notices.write(Notice::new(match invite.relay() {
        Some(relay) => format!("Joining. This invite uses the relay at {relay:.80}"),
        None => "Joining".into(),
    }));
    commands.insert_resource(Guest {
        transport: network.start(Plan { version: VERSION, side: Side::Guest(invite.clone()) }),
        invite,
        line: None,
        stage: Stage::Connecting,
        stay: None,
        opening: session.opening,
        replica: default(),
        lost_at: None,
        mismatches: 0,
        crew: None,
        holds_patches: false,
        last_heard: default(),
        name: default(),
        controls: default(),
        edits: editing::PACE,
        offline_edits: Throttle::every(1000),
        steering: Throttle::every(30),
        pulse: PULSE,
    });
}

impl Visit<'_, '_> {
    pub(super) fn open(&mut self, admission: Admission, copy: BuildCopy) {
        let open = move || {
            let mut level = copy.open()?;
            level.build.set_writer(admission.writer);
            level.build.set_shared(true);
            Ok(as_guest(level, admission))
        };
        self.guest.holds_patches = admission.is_running;
        self.guest.stage = Stage::Opening(admission, Errand::spawn(open));
    }

    /// Goes on to the next stage if it is time. Returns whether the build is about to be replaced.
    pub(super) fn advance(&mut self) -> bool {
        let guest = &mut *self.guest;
        let has_opened = std::mem::replace(&mut guest.opening, self.session.opening) != self.session.opening;
        match &mut guest.stage {
            &mut Stage::Showing(admission) if has_opened && self.session.is_borrowed() => {
                (guest.stay, guest.stage, *self.friends) = (Some(admission.stay), Stage::Present, default());
                self.commands.insert_resource(RemoteGravity);
                self.notices.write(Notice::new(format!("You are in “{:.60}”", self.session.name)));
            }
            Stage::Showing(_) if self.requests.is_idle() => self.end(&"your own build is not saved"),
            _ if has_opened && guest.stay.is_some() => {
                self.stop(Notice::new("You have left your friends' build"))
            }
            &mut Stage::Waiting(until) if self.shared.time.elapsed() >= until => {
                guest.stage = Stage::Connecting;
                guest.transport.send(Command::Redial);
            }
            &mut Stage::Opening(admission, ref mut errand) => match errand.take_result() {
                None => {}
                Some(Err(error)) => self.end(&format!("the host's build cannot be read: {error}")),
                Some(Ok(level)) if guest.stay.is_none() => {
                    guest.stage = Stage::Showing(admission);
                    self.requests.push(Request::Show(Opened::borrowed(level).into()));
                }
                Some(Ok(level)) => {
                    self.commands.queue(move |world: &mut World| resume(world, admission, level.build));
                    return true;
                }
            },
            _ => {}
        }
        false
    }
}

/// Leaves out what is the host's own, and starts the guest behind the host and to one side.
fn as_guest(Level { mut header, build, .. }: Level, admission: Admission) -> Level {
    let usual = SceneSettings::of(header.scene.scenery);
    (header.scene.flashlight, header.scene.lens, header.scene.symmetry) =
        (usual.flashlight, usual.lens, usual.symmetry);
    header.camera = header.camera.map(|view| {
        let (eye, place) = (Eye::from(view), admission.writer.index() as f32);
        let aside = (-1.0_f32).powf(place) * 1.4 * (1.0 + (place / 2.0).ceil().min(4.0) / 2.0);
        let step = Quat::from_rotation_y(eye.yaw.to_radians()) * Vec3::new(aside, 0.4, 4.0);
        let ray = Ray3d::new(view.eye, Dir3::new(step).unwrap_or(Dir3::Z));
        let free = physics::cast(&build, ray, step.length())
            .map_or(step.length(), |hit| (hit.distance - 0.4).max(0.0));
        Viewpoint { eye: ray.get_point(free), target: view.target + ray.direction * free, roll: 0.0, ..view }
    });
    Level::new(header, build)
}

/// Some of what the player has done meanwhile may not fit the host's build, so their own copy gets a version with all of it.
fn keep_unanswered_work(guest: Res<Guest>, level: CurrentLevel, mut session: ResMut<Session>) {
    if guest.has_unanswered_edits(&level.build) {
        let version = Milestone::new("return".into(), level.header_to_save(&session), level.build.snapshot());
        session.keep_borrowed();
        session.keep_version(version);
    }
}

/// Replaces the open build by the host's, and applies again what the player has done meanwhile.
fn resume(world: &mut World, admission: Admission, mut copy: Build) {
    tools::put_down(world);
    _ = world.run_system_cached(keep_unanswered_work);
    world.try_resource_scope(|world, mut guest: Mut<Guest>| {
        let mut build = world.resource_mut::<Build>();
        guest.replica.seal(&mut build);
        let goes_on =
            guest.stay.replace(admission.stay) == Some(admission.stay) && build.writer() == admission.writer;
        if goes_on {
            copy.resume_writer(&build);
        } else {
            guest.replica = default();
        }
        guest.replica.resume(admission.answered, &mut copy);
        build.replace(copy);
        if !goes_on {
            world.insert_resource(History::default());
        }
        (guest.stage, guest.lost_at) = (Stage::Present, None);
        world.resource_mut::<Revision>().advance();
        world.insert_resource(RemoteGravity);
        world.write_message(Notice::new(match goes_on {
            true => "You are back with your friends",
            false => "The host has opened the build again, so your undo steps start afresh",
        }));
    });
}
