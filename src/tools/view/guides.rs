//! Draws the selection, the aimed feature, the selecting box and the mirror planes.

use bevy::prelude::*;

use crate::build::{Block, Bounds, Build, Material, Shape};
use crate::game::frame::Step;
use crate::game::modes::{Gesture, Modes};
use crate::render::{BlockPainter, Tint};
use crate::scene::SceneSettings;
use crate::tools::kinds::select::SelectingBox;
use crate::tools::{AimedFeature, Selection, Tool};

/// A mirror plane is drawn this far along the ground, and this high.
const PLANE: Vec2 = Vec2::new(80.0, 8.0);

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (show_selection, show_feature, show_panes).in_set(Step::Show));
}

fn show_selection(
    selection: Res<Selection>,
    build: Res<Build>,
    modes: Modes,
    mut shown: Local<Option<Entity>>,
    mut painter: BlockPainter,
) {
    let wanted = !selection.is_empty()
        && !matches!(**modes.gesture, Gesture::Moving | Gesture::Shaping)
        && modes.is_editing();
    if let Some(stale) = shown.take_if(|_| !wanted || selection.is_changed() || build.is_changed()) {
        painter.commands.entity(stale).despawn();
    }
    if wanted && shown.is_none() {
        let blocks: Vec<_> = build.blocks_of(selection.iter().copied()).cloned().collect();
        *shown = Some(painter.spawn_all(&blocks, Tint::Selected));
    }
}

fn show_feature(
    aimed: Res<AimedFeature>,
    tool: Res<State<Tool>>,
    build: Res<Build>,
    mut shown: Local<Option<Entity>>,
    mut painter: BlockPainter,
) {
    if let Some(stale) = shown.take_if(|_| aimed.is_changed() || build.is_changed() || tool.is_changed()) {
        painter.commands.entity(stale).despawn();
    }
    if let Some((id, feature)) = aimed.0.filter(|_| shown.is_none() && *tool != Tool::Hand) {
        *shown = Some(
            painter.spawn_all(&Vec::from_iter(build.blocks_of_feature(id, feature).cloned()), Tint::Selected),
        );
    }
}

fn show_panes(
    selecting: Option<Res<SelectingBox>>,
    scene: Res<SceneSettings>,
    modes: Modes,
    mut shown: Local<Vec<Bounds>>,
    mut entity: Local<Option<Entity>>,
    mut painter: BlockPainter,
) {
    let symmetry = scene.symmetry;
    let plane = |flip: &Vec3| {
        let half = Vec3::select(flip.cmplt(Vec3::ZERO), Vec3::splat(0.02), Vec3::splat(PLANE.x / 2.0))
            .with_y(PLANE.y / 2.0);
        Bounds::around(symmetry.origin().with_y(PLANE.y / 2.0), half)
    };
    let planes = symmetry.flips().iter().take(2).map(plane);
    let panes: Vec<_> = planes
        .chain(selecting.map(|selecting| selecting.region.grown(0.03)))
        .filter(|_| !modes.is_photo() && !modes.is_simulating())
        .collect();
    if panes == *shown {
        return;
    }
    if let Some(stale) = entity.take() {
        painter.commands.entity(stale).despawn();
    }
    let pane = |pane: &Bounds| Block {
        scale: pane.size(),
        ..Block::new(Shape::Cube, Material::BlueRubber, pane.centre())
    };
    *entity = Some(painter.spawn_all(&Vec::from_iter(panes.iter().map(pane)), Tint::Guide));
    *shown = panes;
}
