//! Building by a see-through guide, one layer after another.

use bevy::prelude::*;

use crate::build::{Block, Bounds, Build, Plan};
use crate::game::frame::Step;
use crate::game::notice::{Cue, Notice};
use crate::physics;
use crate::scene::Eye;
use crate::tools::shared::aim::REACH;
use crate::tools::{Aim, Revision, Stamp, Tool};

/// Blocks whose undersides are within this height of the lowest are one layer.
const LAYER: f32 = 0.45;

pub fn plugin(app: &mut App) {
    app.init_resource::<Blueprint>()
        .init_resource::<AimedGuide>()
        .add_systems(Update, (aim.in_set(Step::Guide), compare.in_set(Step::Simulate)));
}

/// The blueprint that is being built, and what is left of it. An empty plan means that there is none.
#[derive(Resource, Default)]
pub struct Blueprint {
    pub plan: Plan,
    /// The lowest layer of the blocks that are still missing. `later` has the other missing blocks.
    pub next: Vec<Block>,
    pub later: Vec<Block>,
    /// The structures that are still missing. Each is placed whole, in any order.
    pub undrawn: Vec<Stamp>,
    compared_at: Option<Revision>,
}

impl Blueprint {
    pub fn new(plan: Plan) -> Self {
        Self { plan, ..default() }
    }

    pub fn built(&self) -> usize {
        self.compared_at
            .map_or(0, |_| self.plan.len() - self.next.len() - self.later.len() - self.undrawn.len())
    }
}

/// The part of the guide that is under the crosshair.
#[derive(Resource, Default, PartialEq)]
pub enum AimedGuide {
    #[default]
    None,
    /// A block of the next layer.
    Block(Block),
    Structure(Stamp),
}

fn aim(
    blueprint: Res<Blueprint>,
    tool: Res<State<Tool>>,
    aim: Res<Aim>,
    eye: Res<Eye>,
    mut aimed: ResMut<AimedGuide>,
) {
    // A large blueprint extends beyond the usual reach, so the reach is doubled when nothing else is hit.
    let reach = aim.0.map_or(2.0 * REACH, |hit| hit.distance + 0.05);
    let distance = |block: &Block| Some(physics::cast_at_block(eye.aim(), block, reach)?.0);
    let blocks =
        blueprint.next.iter().filter_map(|block| Some((distance(block)?, AimedGuide::Block(block.clone()))));
    let near = blueprint.undrawn.iter().filter(|stamp| stamp.room.grown(8.0).entry(eye.aim()).is_some());
    let structures = near.filter_map(|stamp| {
        Some((
            stamp.shown.iter().filter_map(distance).reduce(f32::min)?,
            AimedGuide::Structure(stamp.clone()),
        ))
    });
    let nearest =
        (*tool == Tool::Build).then(|| blocks.chain(structures).min_by(|a, b| a.0.total_cmp(&b.0))).flatten();
    aimed.set_if_neq(nearest.map_or(AimedGuide::None, |(_, guide)| guide));
}

fn compare(
    build: Res<Build>,
    revision: Res<Revision>,
    mut blueprint: ResMut<Blueprint>,
    mut cues: MessageWriter<Cue>,
    mut notices: MessageWriter<Notice>,
) {
    if blueprint.plan.is_empty() || blueprint.compared_at == Some(*revision) || build.any_lifted() {
        return;
    }
    let plan = blueprint.plan.clone();
    let missing = build.untaken(&plan.blocks);
    let undrawn =
        plan.structures.iter().filter(|structure| build.structures_like(structure).next().is_none());
    // Laying a structure is slow, so the stamps from the last comparison are reused.
    let shown =
        |structure| blueprint.undrawn.iter().find(|stamp| &*stamp.structures[0] == structure).cloned();
    let undrawn: Vec<_> = undrawn
        .map(|structure| shown(structure).unwrap_or_else(|| Stamp::new([structure.clone()])))
        .collect();
    if missing.is_empty() && undrawn.is_empty() {
        let bounds = plan
            .blocks
            .iter()
            .map(Block::bounds)
            .chain(plan.structures.iter().map(|structure| structure.bounds()));
        cues.write_batch(Bounds::enclosing(bounds).map(Cue::Finished));
        let all = crate::tools::shared::stamp::contents(plan.structures.len(), plan.blocks.len(), "");
        notices.write(Notice::new(format!("Finished! All {all} are in place. Time for a photo")));
        return *blueprint = Blueprint::default();
    }
    let floor = missing.iter().map(|block| block.bounds().min.y).fold(f32::MAX, f32::min);
    let (next, later) = missing.into_iter().partition(|block| block.bounds().min.y < floor + LAYER);
    *blueprint = Blueprint { plan, next, later, undrawn, compared_at: Some(*revision) };
}
