//! Models: the unit and the upright axis of one that is a ghost, and turning one into blocks.

use std::f32::consts::FRAC_PI_2;
use std::sync::Arc;

use bevy::prelude::*;

use super::mirror::with_images;
use crate::build::{Block, Build, Family, Id};
use crate::common::names::cycle;
use crate::files::model::{FITTED_SIZE, LIKELY_SIZES, Unit};
use crate::files::voxels;
use crate::game::frame::Step;
use crate::game::modes::Gesture;
use crate::game::notice::{Cue, Notice, counted};
use crate::player::controls::{Action, Actions, Receiver};
use crate::scene::SceneSettings;
use crate::tools::shared::gesture::forget;
use crate::tools::{Aim, Pasted, Prompts, Proposal, Selection, Stamp, ToolOptions};

/// The most blocks that models may become in the game. More would stall it for seconds; `convert --blocks` allows more.
const MOST_BLOCKS: usize = 250_000;

pub fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (adjust_ghost.run_if(resource_exists::<Pasted>), break_placed).in_set(Step::Begin),
    )
    .add_systems(OnExit(Gesture::Pasting), forget::<Incoming>);
}

/// How the model that has just been imported is read.
#[derive(Resource, Clone)]
pub struct Incoming {
    /// The model as it was imported, before any change of unit or axis.
    pub block: Block,
    /// The length of its longest side, in the file's own units.
    pub length: f32,
    pub unit: Unit,
    pub z_up: bool,
}

impl Incoming {
    /// Whether it came in so large or so small that it is probably not meant.
    pub fn is_doubtful(&self) -> bool {
        !LIKELY_SIZES.contains(&self.block.scale.max_element())
    }

    /// A doubtful model goes through the units backward, so that fitting comes first.
    /// A unit in which it would be too large or too small for a level is skipped. Fitting always works.
    fn next_unit(&self) -> Unit {
        let step = if self.is_doubtful() { -1 } else { 1 };
        let mut units = std::iter::successors(Some(self.unit), |&unit| Some(cycle(unit, step))).skip(1);
        units.find(|unit| Block::SCALES.contains(&unit.metres(self.length))).unwrap_or(Unit::Fit)
    }
}

fn model_of(pasted: &Pasted) -> Option<&Block> {
    if let [block] = &*pasted.0.blocks { block.as_model().map(|_| block) } else { None }
}

fn incoming<'a>(pasted: &Pasted, incoming: Option<&'a Incoming>) -> Option<&'a Incoming> {
    incoming.filter(|incoming| {
        model_of(pasted)
            .and_then(Block::as_model)
            .zip(incoming.block.as_model())
            .is_some_and(|(a, b)| Arc::ptr_eq(a, b))
    })
}

/// Adds the prompts for a model to those for pasting.
pub fn prompts(world: &World, mut prompts: Prompts) -> Prompts {
    let Some((pasted, block)) =
        world.get_resource::<Pasted>().and_then(|pasted| Some((pasted, model_of(pasted)?)))
    else {
        return prompts;
    };
    if let Some(incoming @ Incoming { unit, z_up, .. }) = incoming(pasted, world.get_resource()) {
        let offers_fitting = incoming.is_doubtful() && incoming.next_unit() == Unit::Fit;
        prompts = prompts
            .and(
                Action::NextUnit,
                if offers_fitting { format!("fit to {FITTED_SIZE} m") } else { format!("unit: {unit}") },
            )
            .and(Action::ZUp, if *z_up { "Z up" } else { "Y up" });
    }
    let size = block.bounds().size();
    let (size, unit) = if size.max_element() < 1.0 { (size * 100.0, "cm") } else { (size, "m") };
    prompts
        .and(Action::BreakApart, "to blocks")
        .with_status(format!("{:.2} × {:.2} × {:.2} {unit}", size.x, size.y, size.z))
}

fn adjust_ghost(
    actions: Res<Actions>,
    options: Res<ToolOptions>,
    mut pasted: ResMut<Pasted>,
    mut reading: Option<ResMut<Incoming>>,
    mut notices: MessageWriter<Notice>,
) {
    for action in actions.to(Receiver::Gesture) {
        let Some(block) = model_of(&pasted).cloned() else { return };
        let is_incoming = incoming(&pasted, reading.as_deref()).is_some();
        let blocks = match (action, reading.as_deref_mut().filter(|_| is_incoming)) {
            (Action::NextUnit, Some(incoming)) => Ok(vec![in_next_unit(block, incoming)]),
            (Action::ZUp, Some(incoming)) => {
                incoming.z_up ^= true;
                let turn = Quat::from_rotation_x(if incoming.z_up { -FRAC_PI_2 } else { FRAC_PI_2 });
                Ok(vec![Block { rotation: block.rotation * turn, ..block }.tidied()])
            }
            (Action::BreakApart, _) => voxels::blocks_of(&block, options.model_blocks, MOST_BLOCKS),
            _ => continue,
        };
        match blocks {
            Ok(blocks) if !blocks.is_empty() => pasted.0 = Stamp::new(blocks),
            Ok(_) => {}
            Err(cause) => _ = notices.write(Notice::new(format!("It stays a model: {cause}"))),
        }
    }
}

fn in_next_unit(block: Block, incoming: &mut Incoming) -> Block {
    incoming.unit = incoming.next_unit();
    let scale =
        incoming.block.scale / incoming.block.scale.max_element() * incoming.unit.metres(incoming.length);
    Block { scale: scale.max(Vec3::splat(*Block::SCALES.start())), ..block }
}

/// Whether breaking these apart means turning models into blocks: there is a model among them, and no structure.
pub fn are_models(ids: &[Id], build: &Build) -> bool {
    ids.iter().all(|&id| build.structure(id).is_none())
        && build.blocks_of(ids.iter().copied()).any(|block| block.as_model().is_some())
}

fn break_placed(
    actions: Res<Actions>,
    aim: Res<Aim>,
    selection: Res<Selection>,
    build: Res<Build>,
    options: Res<ToolOptions>,
    scene: Res<SceneSettings>,
    mut proposals: MessageWriter<Proposal>,
    mut notices: MessageWriter<Notice>,
) {
    if !actions.got(Receiver::Commands, Action::BreakApart) {
        return;
    }
    let ids = selection.or_aimed(&aim, &build);
    if are_models(&ids, &build) {
        let ids = with_images(ids, scene.symmetry, &build);
        let models: Vec<_> = ids
            .iter()
            .filter_map(|&id| Some((id, build.get(id).filter(|block| block.as_model().is_some())?)))
            .collect();
        let text =
            match voxels::replacing_models(&build, models.iter().copied(), options.model_blocks, MOST_BLOCKS)
            {
                Ok(edit) => {
                    let text = format!("Broken apart into {}", counted(edit.len() - models.len(), "block"));
                    proposals.write(Proposal::new(edit, Cue::Dropped(Family::Plastic)));
                    text
                }
                Err(cause) => format!("It stays a model: {cause}"),
            };
        notices.write(Notice::new(text));
    }
}
