//! The ghost, and placing what it shows.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::landing::{Footing, landing};
use super::room::{Footprint, NoRoom};
use super::span::Stretch;
use super::stamp::{Stamp, imprint};
use super::{Aim, AimedGuide, Blueprint, Carried, Held, Kit, Proposal, Spanning, Tool};
use crate::build::{Block, Build, Edit, Grid, GroupId};
use crate::controls::{Action, Actions, Attention};
use crate::notice::{Cue, Notice};
use crate::physics::Falling;
use crate::player::PhotoMode;
use crate::settings::Settings;
use crate::stage::{Eye, Stage};

/// Exactly what placing would add: stamps, each at its offset.
#[derive(Resource, Default, PartialEq)]
pub struct Ghost(pub Vec<(Stamp, Vec3)>);

#[derive(SystemParam)]
pub struct Hand<'w> {
    aim: Res<'w, Aim>,
    guide: Res<'w, AimedGuide>,
    blueprint: Res<'w, Blueprint>,
    eye: Res<'w, Eye>,
    build: Res<'w, Build>,
    kit: Res<'w, Kit>,
    settings: Res<'w, Settings>,
}

impl Hand<'_> {
    fn landing(&self, stamp: &Stamp, grid: Grid) -> Vec3 {
        landing(stamp, &Footing { hit: self.aim.0, ray: self.eye.ray(), grid }, &self.build)
    }

    /// The next block, and where it lands.
    fn single(&self) -> (Stamp, Vec3) {
        let (mut block, mut grid) = (self.kit.block(self.settings.brush), self.settings.brush.grid);
        if block.as_lamp().is_some() {
            // A spotlight shines away from what it is put on, or in mid-air away from the player.
            let along = self.aim.0.map_or(*self.eye.ray().direction, |hit| hit.normal);
            if self.kit.lamp.cones.is_some() {
                block.rotation *= Quat::from_rotation_arc(Vec3::NEG_Y, along);
            }
            // It gets the room of a whole block, so that its light clears the surface.
            let room = Stamp::new([Block::new(default(), default(), Vec3::ZERO)]);
            return (Stamp::new([block]), self.landing(&room, grid));
        }
        if let Some(hit) = self.aim.0.filter(|hit| self.kit.align && hit.normal.y < 0.9999) {
            block.rotation = Quat::from_rotation_arc(Vec3::Y, hit.normal) * block.rotation;
            grid = if hit.normal.abs().max_element() > 0.9999 { grid } else { Grid::Off };
        }
        let stamp = Stamp::new([block.tidied()]);
        let offset = self.landing(&stamp, grid);
        (stamp, offset)
    }

    /// A blueprint's own block, once the player has chosen its shape.
    fn guided(&self) -> Option<(Stamp, Vec3)> {
        let guide = self.guide.as_ref().as_ref().filter(|guide| guide.shape == self.settings.brush.shape)?;
        Some((Stamp::new([guide.moved(-guide.position)]), guide.position))
    }

    /// The second goes to the player's right, or to the left if something is in the way.
    fn twins(&self) -> (Stamp, Vec3) {
        let (single, offset) = self.single();
        let right = (self.eye.rotation() * Vec3::X).with_y(0.0);
        let axis = right.abs().max_position();
        let mut step = Vec3::AXES[axis] * right[axis].signum() * single.room.size();
        let into_surface = self.aim.0.is_some_and(|hit| hit.normal.dot(step.normalize()) < -0.7);
        if into_surface || self.build.any_taken(&[single.blocks[0].moved(offset + step)]) {
            step = -step;
        }
        let first = Block { group: Some(GroupId(0)), ..single.blocks[0].clone() };
        (Stamp::new([first.clone(), first.moved(step)]), offset)
    }
}

pub fn show_ghost(
    hand: Hand,
    (actions, stage, carried): (Res<Actions>, Res<Stage>, Res<Carried>),
    (held, photo_mode, falling): (Res<Held>, Res<PhotoMode>, Res<Falling>),
    (mut ghost, mut spanning): (ResMut<Ghost>, ResMut<Spanning>),
    mut images: Local<Vec<(Stamp, Vec3, Stamp)>>,
) {
    let tool = hand.kit.tool;
    let busy = held.is_some() || photo_mode.on || falling.0;
    if busy || tool != Tool::Fill || carried.is_some() {
        spanning.0 = None;
    } else if actions.just(Action::Place) {
        spanning.0 = Some(Stretch::start(hand.single(), hand.aim.0, hand.kit.span));
    }
    let main = match (&carried.0, &mut spanning.0) {
        _ if busy => None,
        (Some(stamp), _) => Some((stamp.clone(), hand.landing(stamp, hand.settings.brush.grid))),
        (_, Some(stretch)) => Some(stretch.follow(hand.eye.ray(), actions.notches())),
        _ if hand.guide.is_some() => hand.guided(),
        // A ghost in mid-air would hide the guide.
        _ if tool == Tool::Build && hand.aim.0.is_none() && !hand.blueprint.plan.is_empty() => None,
        _ if tool == Tool::Build && hand.settings.brush.twin => Some(hand.twins()),
        _ => matches!(tool, Tool::Build | Tool::Fill | Tool::Lamp).then(|| hand.single()),
    };

    let mut stamps = Vec::from_iter(main.clone());
    if let Some((stamp, offset)) = main {
        // Mirroring a large stamp is too slow to do in every frame.
        images.retain(|(original, ..)| *original == stamp);
        for &flip in stage.symmetry.flips() {
            if !images.iter().any(|(_, known, _)| *known == flip) {
                images.push((stamp.clone(), flip, stamp.map(|block| block.mirrored(flip))));
            }
            let image = images.iter().filter(|(_, known, _)| *known == flip);
            stamps.extend(image.map(|(.., image)| (image.clone(), stage.symmetry.point_image(offset, flip))));
        }
    }
    ghost.set_if_neq(Ghost(stamps));
}

pub fn place(
    (actions, attention, ghost, build): (Res<Actions>, Res<Attention>, Res<Ghost>, Res<Build>),
    (mut spanning, mut carried, footprint): (ResMut<Spanning>, ResMut<Carried>, Footprint),
    (mut proposals, mut notices): (MessageWriter<Proposal>, MessageWriter<Notice>),
) {
    let is_fill = spanning.0.is_some();
    let due = match spanning.0 {
        // A pause lets go of the button, and that is no wish to place.
        Some(_) => {
            spanning.0.take_if(|_| !actions.active(Action::Place)).is_some()
                && *attention != Attention::Paused
        }
        None => actions.just(Action::Place),
    };
    if !due || ghost.0.is_empty() {
        return;
    }
    let (mut blocks, nesting) = imprint(&ghost.0, &build);
    if let Err(no_room) = footprint.check(&blocks) {
        notices.write(Notice::new(no_room));
        // A fill goes around the player. Anything else would be spoilt by the hole.
        blocks.retain(|block| is_fill && !footprint.meets(block));
    } else if blocks.is_empty() {
        notices.write(Notice::new(NoRoom::Taken));
    }
    if !blocks.is_empty() {
        carried.bypass_change_detection().0 = None;
        let cue = Cue::Placed(Cue::few(&blocks));
        proposals.write(Proposal::new(nesting.then(Edit::adding(blocks)), cue));
    }
}
