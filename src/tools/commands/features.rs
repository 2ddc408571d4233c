//! The feature under the crosshair: dragging it along its building, removing it, and changing its family.

use std::sync::Arc;

use bevy::prelude::*;

use super::handles;
use crate::build::laying::{Spot, feature_blocks};
use crate::build::structure::{Feature, Structure};
use crate::build::{Build, Family, Id};
use crate::common::names::{cycle, title};
use crate::game::frame::Step;
use crate::game::modes::{Gesture, Modes};
use crate::game::notice::{Cue, Notice};
use crate::player::controls::{Action, Actions, Receiver};
use crate::scene::Eye;
use crate::tools::shared::gesture::{Gestures, forget};
use crate::tools::shared::rearrange::{Originals, Rearranger};
use crate::tools::{Aim, AimedProp, Handles, Prompts, Selection, Tool, UndoStep};

/// A drag begins once the aim has moved this many metres over the building, so that a click changes nothing.
const TUG: f32 = 0.08;

pub fn plugin(app: &mut App) {
    app.init_resource::<AimedFeature>()
        .add_systems(Update, (offer.in_set(Step::Guide).after(handles::offer), command.in_set(Step::Begin)))
        .add_systems(
            Update,
            slide.in_set(Step::Use).run_if(in_state(Gesture::Shaping).and_then(resource_exists::<Sliding>)),
        )
        .add_systems(OnExit(Gesture::Shaping), forget::<Sliding>);
}

/// The feature that a grab or a deletion would act on, and its structure.
#[derive(Resource, Default, PartialEq)]
pub struct AimedFeature(pub Option<(Id, Feature)>);

#[derive(Resource)]
struct Sliding {
    originals: Originals,
    structure: Arc<Structure>,
    feature: Feature,
    /// Where the aim met the building when the drag began.
    start: Spot,
    /// The last place that was tried.
    tried: Feature,
    step: UndoStep,
}

/// Adds what deleting would take, so that it never takes a whole building by surprise.
pub fn prompts(world: &World, prompts: Prompts) -> Prompts {
    let aimed = world.resource::<Aim>().block().and_then(|block| world.resource::<Build>().structure(block));
    let can_slide =
        world.resource::<State<Tool>>().info().shows_handles && world.resource::<Handles>().active.is_none();
    if let Some(prop) =
        world.resource::<AimedProp>().0.as_ref().and_then(|aimed| aimed.prop(world.resource()))
    {
        return prompts.and(Action::Erase, format!("delete the {}", prop.kind.noun()));
    }
    match (world.resource::<AimedFeature>().0, aimed) {
        (Some((_, feature)), _) if can_slide => prompts
            .and(Action::Grab, "hold: slide")
            .and(Action::Erase, format!("remove the {}", feature.kind.noun())),
        (Some((_, feature)), _) => prompts.and(Action::Erase, format!("remove the {}", feature.kind.noun())),
        (None, Some(structure)) if structure.building().is_some() => prompts
            .and(Action::Vary, "new character")
            .and(Action::Erase, format!("delete the whole {}", structure.kind())),
        _ => prompts,
    }
}

fn offer(
    aim: Res<Aim>,
    build: Res<Build>,
    selection: Res<Selection>,
    tool: Res<State<Tool>>,
    modes: Modes,
    mut aimed: ResMut<AimedFeature>,
    mut actions: ResMut<Actions>,
) {
    // A handle in front of the feature has already taken the grab, and leaves the other keys.
    let is_free = modes.is_editing() && *modes.gesture == Gesture::None && selection.is_empty();
    let block = aim.block().filter(|_| is_free);
    aimed.set_if_neq(AimedFeature(
        block.and_then(|block| Some((build.owner(block), build.feature_at(block)?))),
    ));
    if let Some((id, feature)) = aimed.0 {
        // A window in a gable has one form for every family.
        let building = build.structure(id).and_then(|structure| structure.building());
        let is_in_gable =
            feature.kind.is_opening() && building.is_some_and(|own| feature.height > own.height());
        let offered = [
            (Action::Erase, true),
            (Action::Restyle, feature.kind.has_family() && !is_in_gable),
            (Action::Grab, tool.info().shows_handles),
        ];
        offered
            .into_iter()
            .filter(|(_, applies)| *applies)
            .for_each(|(action, _)| actions.offer_to_feature(action));
    }
}

fn replaced(structure: &Structure, old: Feature, new: Option<Feature>) -> Structure {
    let mut changed = structure.clone();
    if let Some(features) = changed.features_mut() {
        features.remove(old);
        new.into_iter().for_each(|new| features.add(new));
    }
    changed
}

fn command(
    actions: Res<Actions>,
    aimed: Res<AimedFeature>,
    eye: Res<Eye>,
    mut rearranger: Rearranger,
    mut gestures: Gestures,
) {
    for (action, (id, feature)) in actions.to(Receiver::Feature).zip(aimed.0) {
        let Some((structure, originals)) =
            rearranger.build.structure(id).cloned().zip(rearranger.originals(vec![id]))
        else {
            return;
        };
        let (new, cue) = match action {
            Action::Erase => (None, Cue::Deleted(Cue::few(rearranger.build.blocks_of_feature(id, feature)))),
            Action::Restyle => {
                let family = cycle(feature.family.unwrap_or(structure.joinery()), 1);
                rearranger.notices.write(Notice::new(format!("{} {}", title(family), feature.kind.noun())));
                (Some(Feature { family: Some(family), ..feature }), Cue::Dropped(Family::Timber))
            }
            _ => {
                let own =
                    Spot { around: feature.around, height: feature.height, is_on_roof: feature.is_on_roof };
                let start = Spot::hit_by(&structure, rearranger.build.land(), eye.aim()).unwrap_or(own);
                let sliding =
                    Sliding { originals, structure, feature, start, tried: feature, step: UndoStep::new() };
                return gestures.begin(Gesture::Shaping, sliding);
            }
        };
        rearranger.propose(&originals, vec![replaced(&structure, feature, new).into()], cue, None);
    }
}

fn slide(
    actions: Res<Actions>,
    eye: Res<Eye>,
    mut sliding: ResMut<Sliding>,
    mut rearranger: Rearranger,
    mut gestures: Gestures,
) {
    if !actions.active(Action::Grab) {
        gestures.end();
    }
    let Sliding { originals, structure, feature, start, tried, step } = &mut *sliding;
    let build = &*rearranger.build;
    let Some(spot) = Spot::hit_by(structure, build.land(), eye.aim()) else { return };
    let girth = 2.0 * structure.bounds().size().xz().element_sum();
    let has_moved = tried != feature
        || Vec2::new((spot.around - start.around) * girth, spot.height - start.height).length() > TUG;
    let Some(moved) = feature.slid(structure, *start, spot).ok().filter(|moved| has_moved && moved != tried)
    else {
        return;
    };
    *tried = moved;
    let changed = replaced(structure, *feature, Some(moved));
    // Where it finds no room, it stays at the last place that had some.
    if build.site(originals.ids[0]).is_some_and(|site| feature_blocks(&changed, &site, moved).is_ok()) {
        rearranger.propose(originals, vec![changed.into()], Cue::Tick, Some(*step));
    }
}
