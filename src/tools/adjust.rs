//! Turning and scaling: the held blocks, else what is being pasted, else the selection, else the ghost.

use bevy::prelude::*;

use super::gesture::Gestures;
use super::landing::room_of;
use super::options::Angle;
use super::{Held, Pasted, Selection, Stamp, ToolOptions};
use crate::build::{Block, Bounds, Build, Grid};
use crate::controls::{Action, Actions, Receiver};
use crate::frame::Step;
use crate::modes::{self, Gesture};
use crate::settings::Settings;

const FREE_DEGREES_PER_PIXEL: f32 = 0.3;
const SIZES: [f32; 19] = [
    0.0625, 0.125, 0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 12.0, 16.0, 24.0, 32.0,
    64.0,
];

#[derive(Clone, Copy)]
enum Adjustment {
    Turn(Quat),
    /// To the next size up or down, along one axis or all.
    Resize {
        up: bool,
        axis: Option<usize>,
    },
}

pub fn plugin(app: &mut App) {
    app.init_resource::<Asked>().add_systems(
        Update,
        (
            read_input.in_set(Step::Choose),
            (
                adjust_idle.run_if(in_state(Gesture::None)),
                adjust_held.run_if(in_state(Gesture::Moving)),
                adjust_pasted.run_if(in_state(Gesture::Pasting)),
            )
                .in_set(Step::Begin),
        ),
    );
}

/// What has been asked for in this frame, each with its key.
#[derive(Resource, Default)]
struct Asked(Vec<(Action, Adjustment)>);

fn read_input(
    mut actions: ResMut<Actions>,
    options: Res<ToolOptions>,
    modes: modes::Modes,
    mut asked: ResMut<Asked>,
) {
    let pressed = actions.to(Receiver::Commands).chain(actions.to(Receiver::Gesture));
    asked.0 = pressed.filter_map(|action| Some((action, Adjustment::asked_by(action, &options)?))).collect();
    // While turning freely, the mouse turns the blocks and not the view.
    if options.angle == Angle::Free && actions.active(Action::Turn) && modes.is_editing() {
        let radians = (std::mem::take(&mut actions.motion).x * FREE_DEGREES_PER_PIXEL).to_radians();
        let turn = Adjustment::Turn(Quat::from_axis_angle(Vec3::AXES[options.axis as usize], radians));
        asked.0.extend((radians != 0.0).then_some((Action::Turn, turn)));
    }
}

impl Asked {
    fn on_all(&self, blocks: &[Block], grid: Grid) -> Option<Vec<Block>> {
        let adjust = |changed: Option<Vec<_>>, (_, next): &(_, Adjustment)| {
            Some(next.on_all(changed.as_deref().unwrap_or(blocks), grid))
        };
        self.0.iter().fold(None, adjust)
    }
}

impl Adjustment {
    fn asked_by(action: Action, options: &ToolOptions) -> Option<Self> {
        let axis = options.axis as usize;
        let turn =
            |degrees: f32| Some(Self::Turn(Quat::from_axis_angle(Vec3::AXES[axis], degrees.to_radians())));
        match (action, options.angle) {
            (Action::Turn, Angle::Quarter) => turn(90.0),
            (Action::Turn, Angle::Fine) => turn(15.0),
            (Action::Grow | Action::Shrink, _) => {
                Some(Self::Resize { up: action == Action::Grow, axis: None })
            }
            (Action::Stretch | Action::Squash, _) => {
                Some(Self::Resize { up: action == Action::Stretch, axis: Some(axis) })
            }
            _ => None,
        }
    }

    /// `sample` is the block whose size steps through the list; the others keep in proportion.
    fn on(self, block: &Block, sample: &Block, centre: Vec3) -> Block {
        match self {
            Self::Turn(turn) => block.carried(Isometry3d::new(centre - turn * centre, turn)),
            Self::Resize { up, axis } => {
                let own_axis =
                    axis.map(|axis| (sample.rotation.inverse() * Vec3::AXES[axis]).abs().max_position());
                let size = own_axis.map_or(sample.scale.abs().max_element(), |axis| sample.scale[axis].abs());
                let mut sizes = SIZES.into_iter();
                let next = if up {
                    sizes.find(|&next| next > size * 1.01)
                } else {
                    sizes.rfind(|&next| next < size * 0.99)
                };
                let factor = next.unwrap_or(size) / size;
                block.stretched(
                    axis.map_or(Vec3::splat(factor), |axis| Vec3::ONE + Vec3::AXES[axis] * (factor - 1.0)),
                    centre,
                )
            }
        }
    }

    /// About their common centre. They keep standing on what they stood on, and stay on the grid.
    fn on_all(self, blocks: &[Block], grid: Grid) -> Vec<Block> {
        let room = |blocks: &[Block]| Bounds::enclosing(blocks.iter().map(room_of));
        let Some(before) = room(blocks) else { return Vec::new() };
        let middle = blocks.iter().map(|block| block.position.as_dvec3()).sum::<bevy::math::DVec3>()
            / blocks.len() as f64;
        // A lamp keeps its size, so it cannot say what the next size is.
        let sample = blocks.iter().find(|block| block.as_lamp().is_none()).unwrap_or(&blocks[0]);
        let changed: Vec<_> = blocks.iter().map(|block| self.on(block, sample, middle.as_vec3())).collect();
        let drift = room(&changed).unwrap_or(before).min - before.min;
        let stays_square = blocks.iter().chain(&changed).all(Block::is_square);
        // Halves round the same way whatever the rounding errors, so that four turns come back.
        let on_grid = if stays_square { grid.snap_move(drift - drift.signum() * 1e-3) } else { drift };
        changed.iter().map(|block| block.moved(on_grid.with_y(0.0) - drift).tidied()).collect()
    }
}

fn adjust_idle(
    (asked, settings, selection, build): (Res<Asked>, Res<Settings>, Res<Selection>, Res<Build>),
    (mut options, mut gestures): (ResMut<ToolOptions>, Gestures),
) {
    let Some(&(key, _)) = asked.0.first() else { return };
    // Holding the selection for as long as the key makes a free turn one undo step.
    if let Some(mut held) = Held::of(selection.iter().copied().collect(), key, &build) {
        asked.on_all(&held.blocks, settings.brush.grid).into_iter().for_each(|blocks| held.reshape(blocks));
        return gestures.begin(Gesture::Moving, held);
    }
    for (_, adjustment) in &asked.0 {
        let block = options.block(settings.brush);
        let changed = adjustment.on(&block, &block, Vec3::ZERO);
        options.rotation = changed.rotation;
        if changed.check().is_ok() {
            options.scale = changed.scale;
        }
    }
}

fn adjust_held(asked: Res<Asked>, settings: Res<Settings>, mut held: ResMut<Held>) {
    if let Some(blocks) = asked.on_all(&held.blocks, settings.brush.grid) {
        held.reshape(blocks);
    }
}

fn adjust_pasted(asked: Res<Asked>, settings: Res<Settings>, mut pasted: ResMut<Pasted>) {
    if let Some(blocks) = asked.on_all(&pasted.0.blocks, settings.brush.grid) {
        pasted.0 = Stamp::grouped(blocks, pasted.0.parents.clone());
    }
}
