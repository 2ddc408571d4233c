//! Shows the host's runs of gravity.

use bevy::prelude::*;
use sunset_blocks_net::Reason;

use super::{Guest, Visit};
use crate::build::Writer;
use crate::game::modes::{Activity, Gesture};
use crate::game::notice::Cue;
use crate::physics::{Frame, Replay};
use crate::together::messages::Crew;
use crate::tools::commands::gravity::{HeldBody, Run};

impl Visit<'_, '_> {
    pub(super) fn begin_run(&mut self, starter: Writer) -> Result<(), Reason> {
        if self.guest.crew.replace(default()).is_some() {
            return Err(Reason::Damaged);
        }
        self.guest.holds_patches = true;
        self.update_ban();
        // The run is of the host's build. The host refuses the patches that are on their way, and the rest wait.
        let outcome = self.guest.replica.take_back(&mut self.shared.build);
        outcome.map_err(|refusal| self.mismatch(&refusal))?;
        self.shared.build.lay_while(|| true);
        if self.gesture.get() != Gesture::Pasting {
            self.gesture.set(Gesture::None);
        }
        self.activity.set(Activity::Simulating);
        self.commands.insert_resource(Replay::default());
        self.notices
            .write_batch(self.friends.run_began(starter).filter(|_| starter != self.shared.build.writer()));
        Ok(())
    }

    pub(super) fn take_frame(&mut self, frame: Frame) {
        self.commands.queue(|world: &mut World| {
            if let Some(mut replay) = world.get_resource_mut::<Replay>() {
                replay.push(frame);
            }
        });
    }

    pub(super) fn take_crew(&mut self, crew: Crew) {
        if let Some(known) = &mut self.guest.crew {
            self.run.riders = crew.riders.to_vec();
            *known = crew;
        }
    }

    pub(super) fn end_run(&mut self, is_kept: bool) {
        (self.guest.crew, self.guest.holds_patches) = (None, false);
        self.update_ban();
        self.activity.set(Activity::Building);
        if !is_kept {
            self.shared.cue(Cue::Rewound);
        }
    }
}

/// A body that has just been pulled out of a wall is named before the replay has it.
pub fn find_held(guest: Res<Guest>, replay: Option<Res<Replay>>, mut run: ResMut<Run>) {
    if let Some((crew, replay)) = guest.crew.as_ref().zip(replay) {
        let find = |&(by, name): &(Writer, _)| {
            Some(HeldBody { by, body: replay.body(name)?, offset: Vec3::ZERO, distance: 0.0 })
        };
        run.held = crew.held.iter().filter_map(find).collect();
    }
}
