//! The handles of a selection: arrows that move it, faces that resize it and rings that turn it.

use bevy::prelude::*;

use super::motion::Pull;
use super::snapping::{Snapping, metres};
use super::{Grip, Handle, Motion};
use crate::build::{Block, Bounds, Thing};
use crate::common::names::named_enum;
use crate::scene::Eye;
use crate::tools::shared::limits::Limits;

named_enum! {
    pub enum HandleMode as "kind of handle" { Move, Resize, Turn }
}

/// A single block's own box, or else the upright box around everything.
#[derive(Clone, Copy)]
pub struct OwnBox {
    pub centre: Vec3,
    pub rotation: Quat,
    pub size: Vec3,
    /// False if the selection has a structure, which turns only about the vertical. `can_resize` is false for a lamp.
    pub can_tilt: bool,
    pub can_resize: bool,
}

impl OwnBox {
    pub fn of(things: &[Thing]) -> Option<Self> {
        let things: Vec<_> = things.iter().filter(|thing| thing.as_joint().is_none()).collect();
        let can_tilt = things.iter().all(|thing| thing.as_block().is_some());
        if let [Thing::Block(block)] = things[..] {
            let can_resize = block.as_lamp().is_none();
            return Some(Self {
                centre: block.position,
                rotation: block.rotation,
                size: block.scale.abs(),
                can_tilt,
                can_resize,
            });
        }
        let bounds = Bounds::enclosing(things.into_iter().map(Thing::bounds))?;
        Some(Self {
            centre: bounds.centre(),
            rotation: Quat::IDENTITY,
            size: bounds.size(),
            can_tilt,
            can_resize: true,
        })
    }

    pub(super) fn handles(self, mode: HandleMode, eye: &Eye) -> Vec<Handle> {
        let to_eye = (eye.position - self.centre).normalize_or(Vec3::Z);
        // The gap between the handles and the box has a constant size on screen.
        let gap = eye.position.distance(self.centre) * (eye.fov.to_radians() / 2.0).tan() * 0.1;
        let mut handles = Vec::new();
        for (axis, unit) in Vec3::AXES.into_iter().enumerate() {
            let grip = Grip::Selection(mode, axis);
            let (direction, reach) = match mode {
                HandleMode::Move => {
                    (unit, (self.rotation.inverse() * unit).abs().dot(self.size) / 2.0 + 1.8 * gap)
                }
                HandleMode::Resize if self.can_resize => {
                    (self.rotation * unit, self.size[axis] / 2.0 + 0.4 * gap)
                }
                HandleMode::Turn if self.can_tilt || axis == 1 => {
                    let toward = to_eye.reject_from_normalized(unit).normalize_or(unit.yzx());
                    let at = self.centre
                        + Quat::from_axis_angle(unit, 0.9) * toward * (self.size.length() / 2.0 + gap);
                    handles.push(Handle {
                        grip,
                        at,
                        motion: Motion::Around { centre: self.centre, axis: unit },
                    });
                    continue;
                }
                _ => continue,
            };
            // A handle that points at the eye could not be dragged, and would hide the selection.
            let sides = [direction, -direction].into_iter().filter(|side| side.dot(to_eye).abs() < 0.95);
            handles.extend(sides.map(|side| Handle {
                grip,
                at: self.centre + side * reach,
                motion: Motion::Along(side),
            }));
        }
        handles
    }

    /// Returns `things` with the box resized along one axis. The face opposite `side` stays where it is.
    pub fn resized(self, things: &[Thing], axis: usize, side: Vec3, size: f32) -> Vec<Thing> {
        if let [Thing::Block(block)] = things {
            let mut block = block.moved(side * (size - self.size[axis]) / 2.0);
            block.scale[axis] = size.copysign(block.scale[axis]);
            return vec![block.into()];
        }
        let factors = Vec3::ONE + Vec3::AXES[axis] * (size / self.size[axis].max(1e-3) - 1.0);
        things
            .iter()
            .map(|thing| thing.stretched(factors, self.centre - side * self.size[axis] / 2.0))
            .collect()
    }

    pub fn turned(self, things: &[Thing], turn: Quat) -> Vec<Thing> {
        things
            .iter()
            .map(|thing| thing.carried(Isometry3d::new(self.centre - turn * self.centre, turn)).tidied())
            .collect()
    }
}

pub fn pulled(
    things: &[Thing],
    (mode, axis): (HandleMode, usize),
    pull: &Pull,
    (snapping, limits): (&Snapping, &mut Limits),
) -> (Vec<Thing>, String) {
    let Some(own) = OwnBox::of(things) else { return default() };
    let direction = pull.direction;
    match mode {
        HandleMode::Move => {
            let spans = things.iter().map(|thing| thing.span(direction));
            let [back, front] =
                spans.fold([f32::MAX, f32::MIN], |all, span| [all[0].min(span[0]), all[1].max(span[1])]);
            let travel = snapping.travel(&[back, front], direction, pull.metres, f32::MAX);
            (things.iter().map(|thing| thing.moved(direction * travel)).collect(), metres(travel))
        }
        HandleMode::Resize => {
            let face = own.centre.dot(direction) + own.size[axis] / 2.0;
            let size = |coarsest| own.size[axis] + snapping.travel(&[face], direction, pull.metres, coarsest);
            // If a grid step would shrink it to nothing, finer steps are tried.
            let size = [f32::MAX, 0.25, 0.05]
                .map(size)
                .into_iter()
                .find(|&size| size > 0.01)
                .unwrap_or(own.size[axis].min(0.05));
            let size = limits.clamp("a size", size, Block::SCALES);
            (own.resized(things, axis, direction, size), metres(size))
        }
        HandleMode::Turn => {
            let degrees = snapping.angle(pull.degrees) + 0.0;
            (
                own.turned(things, Quat::from_axis_angle(direction, degrees.to_radians())),
                format!("{degrees}°"),
            )
        }
    }
}
