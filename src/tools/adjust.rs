//! Turning and scaling: the held blocks, else what is being pasted, else the selection, else the ghost.

use bevy::prelude::*;

use super::drag::Grip;
use super::kit::Angle;
use super::landing::room_of;
use super::{Carried, Held, Kit, Selection, Stamp};
use crate::build::{Block, Bounds, Build, Grid};
use crate::controls::{Action, Actions};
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

/// Radians that the mouse has turned things by in this frame.
#[derive(Resource, Default)]
pub struct FreeTurn(f32);

/// While turning freely, the mouse turns the blocks and not the view.
pub fn take_motion(mut commands: Commands, mut actions: ResMut<Actions>, kit: Res<Kit>) {
    if kit.angle == Angle::Free && actions.active(Action::Turn) {
        commands.insert_resource(FreeTurn(
            (std::mem::take(&mut actions.motion).x * FREE_DEGREES_PER_PIXEL).to_radians(),
        ));
    }
}

impl Adjustment {
    fn asked_by(action: Action, kit: &Kit) -> Option<Self> {
        let axis = kit.axis as usize;
        let turn =
            |degrees: f32| Some(Self::Turn(Quat::from_axis_angle(Vec3::AXES[axis], degrees.to_radians())));
        match (action, kit.angle) {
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

pub fn adjust(
    (actions, settings, selection): (Res<Actions>, Res<Settings>, Res<Selection>),
    (mut kit, mut held, mut carried, mut build): (ResMut<Kit>, ResMut<Held>, ResMut<Carried>, ResMut<Build>),
    free_turn: Option<ResMut<FreeTurn>>,
) {
    let free = free_turn.map(|mut turn| std::mem::take(&mut turn.0)).filter(|&radians| radians != 0.0);
    let free = free.map(|radians| {
        (Action::Turn, Adjustment::Turn(Quat::from_axis_angle(Vec3::AXES[kit.axis as usize], radians)))
    });
    let asked: Vec<_> = actions
        .fired()
        .filter_map(|action| Some((action, Adjustment::asked_by(action, &kit)?)))
        .chain(free)
        .collect();
    let grid = settings.brush.grid;
    for (action, adjustment) in asked {
        if held.is_none() && carried.is_none() {
            // Holding the selection for as long as the key makes a free turn one undo step.
            held.0 = Grip::lift(selection.iter().copied().collect(), action, &mut build);
        }
        if let Some(grip) = &mut held.0 {
            grip.reshape(adjustment.on_all(&grip.blocks, grid));
        } else if let Some(stamp) = &mut carried.0 {
            *stamp = Stamp::grouped(adjustment.on_all(&stamp.blocks, grid), stamp.parents.clone());
        } else {
            let block = kit.block(settings.brush);
            let changed = adjustment.on(&block, &block, Vec3::ZERO);
            kit.rotation = changed.rotation;
            if changed.is_solid() && changed.check().is_ok() {
                kit.scale = changed.scale;
            }
        }
    }
}
