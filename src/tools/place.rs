//! The ghost, and placing what it shows.

use bevy::prelude::*;

use super::landing::{landing, room_of};
use super::stamp::{Stamp, imprint};
use super::{Aim, Held, Proposal};
use crate::build::{Block, Build, Edit, GroupId};
use crate::controls::{Action, Actions};
use crate::notice::{Cue, Notice};
use crate::player::PhotoMode;
use crate::settings::Settings;
use crate::stage::Eye;

/// Exactly what a click would add: stamps, each at its offset.
#[derive(Resource, Default, PartialEq)]
pub struct Ghost(pub Vec<(Stamp, Vec3)>);

pub fn show_ghost(
    (aim, eye, build): (Res<Aim>, Res<Eye>, Res<Build>),
    (settings, held, photo_mode): (Res<Settings>, Res<Held>, Res<PhotoMode>),
    mut ghost: ResMut<Ghost>,
) {
    if held.is_some() || photo_mode.on {
        ghost.set_if_neq(Ghost::default());
        return;
    }
    let brush = settings.brush;
    let block = Block::new(brush.shape, brush.material, Vec3::ZERO);
    let offset = landing(std::slice::from_ref(&block), aim.0, eye.ray(), brush.grid, &build);
    let stamp = if brush.twin { twins(block, offset, &aim, &eye, &build) } else { Stamp::new([block]) };
    ghost.set_if_neq(Ghost(vec![(stamp, offset)]));
}

/// The second goes to the player's right, or to the left if something is in the way.
fn twins(block: Block, offset: Vec3, aim: &Aim, eye: &Eye, build: &Build) -> Stamp {
    let right = (eye.rotation() * Vec3::X).with_y(0.0);
    let axis = right.abs().max_position();
    let mut step = Vec3::AXES[axis] * right[axis].signum() * room_of(&block).size();
    let into_surface = aim.0.is_some_and(|hit| hit.normal.dot(step.normalize()) < -0.7);
    if into_surface || build.any_taken(&[block.moved(offset + step)]) {
        step = -step;
    }
    let first = Block { group: Some(GroupId(0)), ..block };
    Stamp::new([first.clone(), first.moved(step)])
}

pub fn place(
    actions: Res<Actions>,
    ghost: Res<Ghost>,
    build: Res<Build>,
    mut proposals: MessageWriter<Proposal>,
    mut notices: MessageWriter<Notice>,
) {
    if !actions.just(Action::Place) || ghost.0.is_empty() {
        return;
    }
    let (blocks, nesting) = imprint(&ghost.0, &build);
    if blocks.is_empty() {
        notices.write(Notice::new("There is already such a block there"));
    }
    proposals
        .write(Proposal { cue: Cue::Placed(Cue::few(&blocks)), edit: nesting.then(Edit::adding(blocks)) });
}
