//! Runs gravity for everyone: takes the guests' acts, and sends them what moves.

use bevy::prelude::*;

use super::{Host, Hosting};
use crate::build::{Refusal, Writer};
use crate::game::frame::Step;
use crate::game::modes::Activity;
use crate::game::notice::Notice;
use crate::physics::{Recorder, Simulated};
use crate::together::Exchange;
use crate::together::line::Parcel;
use crate::together::messages::{Crew, ToGuest};
use crate::together::throttle::Throttle;
use crate::tools::commands::gravity::{Act, Deed, Kept, Reply, Run};

/// About 25 frames a second are sent, and fewer while thousands of bodies move.
pub const PACE: Throttle = Throttle::new(40, 500_000.0);

pub fn plugin(app: &mut App) {
    let sending = (reply, send_run.run_if(in_state(Activity::Simulating))).chain().before(super::write);
    app.add_systems(
        Update,
        (keep.in_set(Step::Edit), sending.in_set(Exchange::Write))
            .distributive_run_if(resource_exists::<Host>),
    )
    .add_systems(OnExit(Activity::Simulating), end_run);
}

impl Hosting<'_, '_> {
    pub(super) fn take_act(&mut self, guest: Writer, act: Act) {
        if self.host.may_build(guest) {
            self.deeds.write(Deed { by: guest, act });
        } else if !matches!(act, Act::LetGo | Act::StandUp | Act::Push(_)) {
            self.host.notify(guest, &Notice::problem(format!("That is not possible: {}", Refusal::Viewer)));
        }
    }
}

fn keep(mut kept: ResMut<Messages<Kept>>, mut hosting: Hosting) {
    kept.drain().for_each(|Kept(guest, edit)| hosting.keep_for(guest, edit));
}

fn reply(mut replies: MessageReader<Reply>, mut host: ResMut<Host>) {
    replies.read().for_each(|Reply(guest, notice)| host.notify(*guest, notice));
}

fn send_run(recorder: Option<ResMut<Recorder>>, simulated: Simulated, mut hosting: Hosting) {
    let starter = hosting.run.starter;
    let Some(mut recorder) = recorder else {
        hosting.send_own_edits();
        hosting.commands.init_resource::<Recorder>();
        hosting
            .notices
            .write_batch(hosting.friends.run_began(starter).filter(|_| starter != Writer::default()));
        return;
    };
    let (host, build, now) = (&mut *hosting.host, &*hosting.shared.build, hosting.shared.time.elapsed());
    let crew = Crew {
        riders: hosting.run.riders.iter().copied().collect(),
        held: hosting.run.held.iter().map(|held| (held.by, held.body.into())).collect(),
    };
    if !host.frames.is_due(now) && crew == host.crew {
        return;
    }
    let frame = Parcel::short(&ToGuest::Frame(recorder.next_frame(&simulated, build).into()));
    host.frames.note(frame.len(), now);
    let is_new_crew = std::mem::replace(&mut host.crew, crew.clone()) != crew;
    for (_, caller) in host.players() {
        let saw_run = std::mem::replace(&mut caller.sees_run, true);
        if saw_run {
            caller.line.post(frame.clone());
        } else {
            caller.line.send(&ToGuest::RunBegan(starter));
            caller.line.send(&ToGuest::Frame(recorder.first_frame(&simulated, build).into()));
        }
        if is_new_crew || !saw_run {
            caller.line.send(&ToGuest::Crew(crew.clone()));
        }
    }
}

fn end_run(mut commands: Commands, run: Res<Run>, host: Option<ResMut<Host>>) {
    commands.remove_resource::<Recorder>();
    for (_, caller) in host.into_iter().flat_map(|host| host.into_inner().players()) {
        if std::mem::take(&mut caller.sees_run) | std::mem::take(&mut caller.awaits_run_end) {
            caller.line.send(&ToGuest::RunEnded { is_kept: run.is_kept });
        }
    }
}
