//! Mirror symmetry: its switches, and finding the images of things.

use bevy::platform::collections::HashSet;
use bevy::prelude::*;

use crate::build::{Build, Grid, Id, Thing};
use crate::common::names::{cycle, title};
use crate::game::frame::Step;
use crate::game::notice::Notice;
use crate::player::controls::{Action, Actions, Receiver};
use crate::player::settings::Settings;
use crate::scene::{Eye, Mirrors, SceneSettings, Symmetry};
use crate::tools::Aim;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, choose.in_set(Step::Begin));
}

fn choose(
    actions: Res<Actions>,
    aim: Res<Aim>,
    eye: Res<Eye>,
    settings: Res<Settings>,
    mut scene: ResMut<SceneSettings>,
    mut notices: MessageWriter<Notice>,
) {
    for action in
        actions.to(Receiver::Options).filter(|action| matches!(action, Action::Mirror | Action::MoveMirror))
    {
        let symmetry = &mut scene.symmetry;
        if action == Action::Mirror || symmetry.axes == Mirrors::Off {
            symmetry.axes = cycle(symmetry.axes, 1);
        }
        if action == Action::MoveMirror {
            // Snapping to half steps puts the plane between blocks or through their middles.
            let point = aim.0.map_or(eye.aim().get_point(6.0), |hit| hit.point);
            let grid = if settings.brush.grid == Grid::Two { Grid::One } else { settings.brush.grid };
            (symmetry.x, symmetry.z) =
                (grid.snap_move(point * 2.0) / 2.0).xz().clamp(Vec2::splat(-1e4), Vec2::splat(1e4)).into();
        }
        notices.write(Notice::new(format!("Mirror: {}", title(symmetry.axes))));
    }
}

/// Finds the existing mirror images of `ids` that are not among them. Each is given as the original's index,
/// the flip and the image's id.
pub fn images_of(ids: &[Id], symmetry: Symmetry, build: &Build) -> Vec<(usize, Vec3, Id)> {
    let mut found = Vec::new();
    let mut seen: HashSet<_> =
        if symmetry.flips().is_empty() { HashSet::new() } else { ids.iter().copied().collect() };
    for &flip in symmetry.flips() {
        let images: Vec<_> =
            ids.iter().filter_map(|&id| Some(symmetry.image(&build.thing(id)?, flip))).collect();
        let places = build.places_near(&Vec::from_iter(images.iter().filter_map(Thing::as_block).cloned()));
        let find = |id: Id, image: &Thing| match image {
            Thing::Block(block) => places.find(block).filter(|id| !id.is_laid()),
            Thing::Structure(structure) => {
                let on_land = symmetry.fitted_image(build.structure(id)?, flip, build.land());
                build.structures_like(&on_land).chain(build.structures_like(structure)).next()
            }
            Thing::Joint(joint) => {
                build.joints().find(|(_, other)| other.coincides_with(joint)).map(|(id, _)| id)
            }
        };
        let present = (ids.iter().zip(&images).enumerate())
            .filter_map(|(index, (&id, image))| Some((index, flip, find(id, image)?)));
        found.extend(present.filter(|&(_, _, id)| seen.insert(id)));
    }
    found
}

pub fn with_images(mut ids: Vec<Id>, symmetry: Symmetry, build: &Build) -> Vec<Id> {
    let images = images_of(&ids, symmetry, build);
    ids.extend(images.into_iter().map(|(_, _, id)| id));
    ids
}
