//! The prop under the crosshair: carrying it elsewhere, and removing a piece of a house's own furniture.
//!
//! A piece that is carried off leaves its house's furniture, and is from then on a prop like any other.

use std::sync::Arc;

use bevy::prelude::*;

use super::handles;
use crate::build::laying::{Belonging, Furniture};
use crate::build::structure::{Form, Mount, Prop, Structure};
use crate::build::{Build, Edit, Id};
use crate::game::frame::Step;
use crate::game::modes::{Gesture, Modes};
use crate::game::notice::Cue;
use crate::player::controls::{Action, Actions, Receiver};
use crate::scene::Eye;
use crate::tools::shared::gesture::{Gestures, forget};
use crate::tools::shared::rearrange::{Originals, Rearranger};
use crate::tools::shared::siting::Siting;
use crate::tools::{Aim, Input, Prompts, Proposal, Selection, Tool, UndoStep};

/// Carrying begins once the aim has turned by this many radians, so that a click changes nothing.
const TUG: f32 = 0.02;
/// One notch of the wheel turns what is carried by this many degrees.
const NOTCH: f32 = 15.0;

pub fn plugin(app: &mut App) {
    let is_carrying = in_state(Gesture::Shaping).and_then(resource_exists::<Carrying>);
    app.init_resource::<AimedProp>()
        .add_systems(Update, (offer.in_set(Step::Guide).after(handles::offer), command.in_set(Step::Begin)))
        .add_systems(Update, carry.in_set(Step::Use).run_if(is_carrying))
        .add_systems(OnExit(Gesture::Shaping), forget::<Carrying>);
}

#[derive(Resource, Default, PartialEq)]
pub struct AimedProp(pub Option<AnyProp>);

#[derive(Clone, PartialEq)]
pub enum AnyProp {
    /// A prop that the player has placed.
    Own(Id),
    /// A piece of furniture, and the house that chose it.
    OfHouse(Id, Arc<Furniture>),
}

impl AnyProp {
    pub fn at(block: Id, build: &Build) -> Option<Self> {
        let id = build.owner(block);
        let of_house = || build.furniture_at(block).map(|furniture| Self::OfHouse(id, furniture.clone()));
        build.structure(id)?.prop().map(|_| Self::Own(id)).or_else(of_house)
    }

    pub fn prop<'a>(&'a self, build: &'a Build) -> Option<&'a Prop> {
        match self {
            Self::Own(id) => build.structure(*id)?.prop(),
            Self::OfHouse(_, furniture) => furniture.structure.prop(),
        }
    }
}

#[derive(Resource)]
struct Carrying {
    piece: AnyProp,
    /// The prop as it was, and the ids of it and of what stands on it. They are known once it has been lifted.
    lifted: Option<(Originals, Vec<Id>)>,
    /// The direction of the aim at the start.
    start: Dir3,
    turn: f32,
    step: UndoStep,
}

pub fn prompts(world: &World) -> Option<Prompts> {
    let prompts =
        Prompts::of(Input::Release, "put down").and(Input::Wheel, "turn").and(Action::Undo, "cancel");
    world.contains_resource::<Carrying>().then_some(prompts)
}

fn offer(
    aim: Res<Aim>,
    build: Res<Build>,
    selection: Res<Selection>,
    tool: Res<State<Tool>>,
    modes: Modes,
    mut aimed: ResMut<AimedProp>,
    mut actions: ResMut<Actions>,
) {
    let is_free = modes.is_editing() && *modes.gesture == Gesture::None && selection.is_empty();
    // A prop in a group is moved with its group.
    let is_alone = |piece: &AnyProp| !matches!(piece, AnyProp::Own(id) if build.linked_with(*id).len() > 1);
    aimed.set_if_neq(AimedProp(
        aim.block().filter(|_| is_free).and_then(|id| AnyProp::at(id, &build)).filter(is_alone),
    ));
    let Some(piece) = &aimed.0 else { return };
    if matches!(piece, AnyProp::OfHouse(..)) {
        actions.offer_to_feature(Action::Erase);
    }
    if tool.info().drags && piece.prop(&build).is_some_and(|prop| prop.kind.mount() != Mount::Strung) {
        actions.offer_to_feature(Action::Grab);
    }
}

/// Returns a house without one piece of its furniture, and so without what stands on that.
fn without(house: &Structure, furniture: &Furniture) -> Structure {
    let mut changed = house.clone();
    if let Form::House(house) = &mut changed.form {
        house.removed_furniture.push(furniture.key);
    }
    changed
}

fn command(
    actions: Res<Actions>,
    aimed: Res<AimedProp>,
    eye: Res<Eye>,
    mut rearranger: Rearranger,
    mut gestures: Gestures,
) {
    for (action, piece) in actions.to(Receiver::Feature).zip(aimed.0.clone()) {
        match (action, piece) {
            (Action::Erase, AnyProp::OfHouse(id, furniture)) => {
                let build = &*rearranger.build;
                let cue = Cue::Deleted(Cue::few(
                    build.blocks_belonging_to(id, Belonging::Furniture(furniture.clone())),
                ));
                let changed = build.structure(id).map(|house| without(house, &furniture));
                if let Some((changed, originals)) = changed.zip(rearranger.originals(vec![id])) {
                    rearranger.propose(&originals, vec![changed.into()], cue, None);
                }
            }
            (_, piece) => {
                let carrying = Carrying {
                    piece,
                    lifted: None,
                    start: eye.aim().direction,
                    turn: 0.0,
                    step: UndoStep::new(),
                };
                gestures.begin(Gesture::Shaping, carrying);
            }
        }
    }
}

/// Returns the edit that makes a piece of furniture, and what stands on it, the player's own. The piece gets `new_id`.
pub fn taking_over(build: &Build, house: Id, furniture: &Furniture, new_id: Id) -> Edit {
    let on_it = build.furniture_of(house).into_iter().filter(|other| other.on == Some(furniture.key));
    Edit::setting(build.structure(house).map(|own| (house, without(own, furniture))))
        .then(Edit::adding_as([(new_id, furniture.structure.clone())]))
        .then(Edit::adding(on_it.map(|other| other.structure.clone())))
}

fn carry(
    actions: Res<Actions>,
    eye: Res<Eye>,
    mut carrying: ResMut<Carrying>,
    mut rearranger: Rearranger,
    mut gestures: Gestures,
) {
    if !actions.active(Action::Grab) {
        gestures.end();
    }
    let Carrying { piece, lifted, start, turn, step } = &mut *carrying;
    let quarter = 90.0 * f32::from(actions.got(Receiver::Gesture, Action::Turn));
    *turn = (*turn + NOTCH * actions.notches(Receiver::Gesture) as f32 + quarter).rem_euclid(360.0);
    if lifted.is_none() && *turn == 0.0 && start.angle_between(*eye.aim().direction) < TUG {
        return;
    }
    let build = &*rearranger.build;
    let id = match piece.clone() {
        AnyProp::Own(id) => id,
        AnyProp::OfHouse(house, furniture) => {
            let id = build.reserve_id();
            let edit = taking_over(build, house, &furniture, id);
            rearranger.proposals.write(Proposal::new(edit, Cue::Grabbed).in_step(Some(*step)));
            *piece = AnyProp::Own(id);
            return;
        }
    };
    if lifted.is_none() {
        *lifted = rearranger.originals(vec![id]).map(|originals| (originals, build.with_contents(vec![id])));
    }
    let Some((originals, ignored)) = lifted.as_ref() else { return };
    let Some((structure, prop)) = originals.things[0].as_structure().and_then(|own| Some((own, own.prop()?)))
    else {
        return;
    };
    if let Ok(place) = (Siting { build, ray: eye.aim(), ignored }).place(prop, *turn) {
        let moved = Structure { form: Form::Prop(Prop { place, ..prop.clone() }), ..structure.clone() };
        rearranger.propose(originals, vec![moved.into()], Cue::Tick, Some(*step));
    }
}
