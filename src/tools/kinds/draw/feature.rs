//! Putting a window, a door or another feature on a building or a wall.

use std::sync::Arc;

use bevy::prelude::*;

use crate::build::laying::{Misfit, Spot, feature_blocks};
use crate::build::structure::{Feature, Structure};
use crate::build::{Build, Id};
use crate::game::notice::Notice;
use crate::player::controls::{Action, Actions, Receiver};
use crate::tools::shared::ghost::Placer;
use crate::tools::{Rearrangement, Stamp};

/// How far the preview of a window or a door stands out, since the wall has no hole for it yet.
const STANDOFF: f32 = 0.16;

/// The last change that was tried, and its preview. Laying a large house is too slow to do in every frame.
#[derive(Default)]
pub struct Trial(Option<(Arc<Structure>, Feature, Result<Stamp, Misfit>)>);

pub fn put(
    actions: Res<Actions>,
    mut placer: Placer,
    mut changes: MessageWriter<Rearrangement>,
    mut trial: Local<Trial>,
) {
    let outcome = proposal(&placer, &mut trial);
    if let Ok((.., Some(preview))) = &outcome {
        placer.show((preview.clone(), Vec3::ZERO));
    }
    match outcome {
        _ if !actions.got(Receiver::Tool, Action::Place) => {}
        Ok((id, changed, _)) => {
            _ = changes.write(Rearrangement { ids: vec![id], changed: vec![changed.into()], step: None })
        }
        Err(misfit) => _ = placer.notices.write(Notice::new(misfit)),
    }
}

/// Returns the structure as a click would leave it, and a preview of what that adds. A click on a feature like the one
/// in hand takes it out, and one on a window or a door of another family replaces it.
fn proposal(placer: &Placer, trial: &mut Trial) -> Result<(Id, Structure, Option<Stamp>), Misfit> {
    let (build, wish) = (&*placer.build, placer.options.draw.feature);
    let (block, point) = placer.aim.0.and_then(|hit| Some((hit.block?, hit.point))).ok_or(Misfit::NoWall)?;
    let (id, structure) = (build.owner(block), build.structure(block).ok_or(Misfit::NoWall)?);
    let aimed = build.feature_at(block);
    let spot = match aimed {
        Some(_) => Spot::hit_by(structure, build.land(), placer.eye.aim()),
        None => None,
    };
    let feature =
        wish.at(structure, spot.or(Spot::at(structure, build.land(), point)).ok_or(Misfit::NoWall)?);
    let mut changed = Structure::clone(structure);
    let features = changed.features_mut().ok_or(Misfit::NoWall)?;
    let is_alike = |own: &Feature| {
        own.kind == wish.kind
            || (own.kind.is_opening() && wish.kind.is_opening())
            || feature.is_ok_and(|new| new.kind == own.kind)
    };
    let feature = match aimed.filter(is_alike) {
        Some(old) if wish.family.is_none() || wish.family == old.family || !old.kind.has_family() => {
            features.remove(old);
            return Ok((id, changed, None));
        }
        Some(old) => {
            features.remove(old);
            Feature { family: wish.family, ..old }
        }
        None => feature?,
    };
    features.add(feature);
    let known = trial.0.take().filter(|(own, tried, _)| Arc::ptr_eq(own, structure) && *tried == feature);
    let known = trial
        .0
        .insert(known.unwrap_or_else(|| (structure.clone(), feature, preview(build, id, &changed, feature))));
    Ok((id, changed, Some(known.2.clone()?)))
}

fn preview(build: &Build, id: Id, changed: &Structure, feature: Feature) -> Result<Stamp, Misfit> {
    let blocks = feature_blocks(changed, &build.site(id).ok_or(Misfit::NoWall)?, feature)?;
    let out = changed.building().filter(|_| feature.kind.is_opening()).map_or(Vec3::ZERO, |building| {
        let [on, off] = [0.0, STANDOFF]
            .map(|out| building.place().to_world(building.face(feature.around, 0.0) * (Vec3::Z * out)));
        off - on
    });
    Ok(Stamp::new(blocks.iter().map(|block| block.moved(out))))
}
