//! Building by a see-through guide, one layer after another.

use std::sync::Arc;

use bevy::prelude::*;

use super::aim::REACH;
use super::{Aim, Revision, Tool};
use crate::build::{Block, Bounds, Build};

use crate::frame::Step;
use crate::notice::{Cue, Notice, counted};
use crate::physics;

use crate::scene::Eye;

/// Blocks whose undersides are within this height of the lowest are one layer.
const LAYER: f32 = 0.45;

pub fn plugin(app: &mut App) {
    app.init_resource::<Blueprint>()
        .init_resource::<AimedGuide>()
        .add_systems(Update, (aim.in_set(Step::Guide), compare.in_set(Step::Simulate)));
}

/// With no plan, there is no blueprint.
#[derive(Resource, Default)]
pub struct Blueprint {
    pub plan: Arc<[Block]>,
    /// The lowest layer of what is not built yet, and the rest of that.
    pub next: Vec<Block>,
    pub later: Vec<Block>,
    compared_at: Option<Revision>,
}

impl Blueprint {
    pub fn new(plan: Arc<[Block]>) -> Self {
        Self { plan, ..default() }
    }

    pub fn built(&self) -> usize {
        self.compared_at.map_or(0, |_| self.plan.len() - self.next.len() - self.later.len())
    }
}

/// The block of the next layer that is under the crosshair.
#[derive(Resource, Default, Deref, PartialEq)]
pub struct AimedGuide(Option<Block>);

fn aim(
    (blueprint, tool): (Res<Blueprint>, Res<State<Tool>>),
    (aim, eye): (Res<Aim>, Res<Eye>),
    mut aimed: ResMut<AimedGuide>,
) {
    // A large blueprint reaches farther than the player's arm.
    let reach = aim.0.map_or(2.0 * REACH, |hit| hit.distance + 0.05);
    let guides = blueprint.next.iter().filter(|_| *tool == Tool::Build);
    let hits = guides.filter_map(|block| Some((physics::cast_at_block(eye.ray(), block, reach)?.0, block)));
    aimed.set_if_neq(AimedGuide(hits.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, block)| block.clone())));
}

fn compare(
    (build, revision): (Res<Build>, Res<Revision>),
    mut blueprint: ResMut<Blueprint>,
    (mut cues, mut notices): (MessageWriter<Cue>, MessageWriter<Notice>),
) {
    if blueprint.plan.is_empty() || blueprint.compared_at == Some(*revision) || build.any_lifted() {
        return;
    }
    let plan = blueprint.plan.clone();
    let missing = build.untaken(&plan);
    let Some(floor) = missing.iter().map(|block| block.bounds().min.y).reduce(f32::min) else {
        cues.write_batch(Bounds::enclosing(plan.iter().map(Block::bounds)).map(Cue::Finished));
        notices.write(Notice::new(format!(
            "Finished! All {} are in place. Time for a photo",
            counted(plan.len(), "block")
        )));
        return *blueprint = Blueprint::default();
    };
    let (next, later) = missing.into_iter().partition(|block| block.bounds().min.y < floor + LAYER);
    *blueprint = Blueprint { plan, next, later, compared_at: Some(*revision) };
}
