//! Copying, and carrying a copy as a ghost until it is placed.

use bevy::prelude::*;

use crate::build::Build;
use crate::game::frame::Step;
use crate::game::modes::{self, Gesture};
use crate::game::notice::Notice;
use crate::player::controls::{Action, Actions, Receiver};
use crate::tools::shared::gesture::{Gestures, forget};
use crate::tools::shared::ghost::{InTheWay, Placer};
use crate::tools::{Aim, Prompts, Selection, Stamp};

pub fn plugin(app: &mut App) {
    app.add_systems(Update, command.in_set(Step::Begin))
        .add_systems(
            Update,
            carry.in_set(Step::Use).run_if(in_state(Gesture::Pasting)).run_if(modes::editing),
        )
        .add_systems(OnExit(Gesture::Pasting), forget::<Pasted>);
}

pub fn prompts() -> Prompts {
    use Action::*;
    Prompts::of(Place, "place").and(Turn, "turn").and(Grow, "grow").and(Grab, "cancel")
}

/// Something pasted or imported, which takes the place of the tool's own ghost.
#[derive(Resource)]
pub struct Pasted(pub Stamp);

impl Command for Pasted {
    type Out = ();

    fn apply(self, world: &mut World) {
        world.insert_resource(self);
        world.insert_resource(NextState::PendingIfNeq(Gesture::Pasting));
    }
}

fn command(
    mut commands: Commands,
    actions: Res<Actions>,
    aim: Res<Aim>,
    selection: Res<Selection>,
    build: Res<Build>,
    mut clipboard: Local<Option<Stamp>>,
    mut notices: MessageWriter<Notice>,
) {
    for action in actions.to(Receiver::Commands) {
        match (action, &*clipboard) {
            (Action::Paste, None) => _ = notices.write(Notice::new("Nothing has been copied")),
            (Action::Paste, Some(copy)) => commands.queue(Pasted(copy.clone())),
            (Action::Copy | Action::Duplicate, _) => {
                match Stamp::copy(selection.or_aimed(&aim, &build), &build) {
                    None => _ = notices.write(Notice::new("Select or aim at something to copy")),
                    Some(copy) if action == Action::Duplicate => commands.queue(Pasted(copy)),
                    Some(copy) => {
                        notices.write(Notice::new(format!("Copied {}", copy.contents())));
                        *clipboard = Some(copy);
                    }
                }
            }
            _ => {}
        }
    }
}

fn carry(actions: Res<Actions>, pasted: Res<Pasted>, mut placer: Placer, mut gestures: Gestures) {
    let is_on_land = placer.aim.0.is_some_and(|hit| hit.block.is_none());
    let stamp = if is_on_land { pasted.0.clone() } else { pasted.0.rigid() };
    placer.show((stamp, placer.landing(&pasted.0)));
    let got = |action| actions.got(Receiver::Gesture, action);
    if got(Action::Grab) || got(Action::Erase) || (got(Action::Place) && placer.place(InTheWay::Refuse)) {
        gestures.end();
    }
}
