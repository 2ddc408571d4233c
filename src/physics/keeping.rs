//! Makes the edit that keeps blocks where gravity has left them.

use std::collections::{BTreeMap, BTreeSet};

use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use crate::build::land::CREST;
use crate::build::structure::{Mount, Structure};
use crate::build::{Block, Build, Edit, Id, MAX_LAMPS};

/// The blocks of one body that has moved, where they are now.
pub type Moved = Vec<(Id, Block)>;

/// Returns the edit for the bodies that have moved and the panes that have shattered.
///
/// A structure that has lost no block stays as it is, and so does a prop that is still upright. Any other becomes loose
/// blocks, with a group for each piece of rubble, for each piece of furniture, and for all that still stands.
pub fn edit(bodies: Vec<Moved>, shattered: &[Id], build: &Build) -> Edit {
    let (mut unused, mut loose, mut laid) = (build.unused_groups(), Vec::new(), HashMap::new());
    for body in bodies {
        let group =
            (body.len() > 1 && body.iter().any(|(id, _)| id.is_laid())).then(|| unused.next()).flatten();
        for (id, block) in body {
            match id.is_laid() {
                true => _ = laid.insert(id, Block { group, ..block }),
                false => loose.push((id, block)),
            }
        }
    }
    let touched = BTreeSet::from_iter(laid.keys().chain(shattered).map(|&id| build.owner(id)));
    let upright = |&owner: &Id| {
        let first = build.parts(owner).next()?;
        Some((owner, upright_prop(build.structure(owner)?, build.get(first)?, laid.get(&first)?)?))
    };
    let standing = BTreeMap::from_iter(touched.iter().filter_map(upright));
    let broken = Vec::from_iter(touched.into_iter().filter(|owner| !standing.contains_key(owner)));
    let (shattered, mut rubble) = (BTreeSet::from_iter(shattered), Vec::new());
    for &owner in &broken {
        let furniture = build.furnishings(owner).into_iter().zip(&mut unused);
        let groups: HashMap<_, _> =
            furniture.flat_map(|(ids, group)| ids.into_iter().map(move |id| (id, group))).collect();
        let (ruin, own_group) = (unused.next(), build.structure(owner).and_then(|own| own.group));
        for id in build.parts(owner).filter(|id| !shattered.contains(id)) {
            let unmoved =
                || Some(Block { group: groups.get(&id).copied().or(ruin), ..build.get(id)?.clone() });
            rubble.extend(
                laid.remove(&id)
                    .or_else(unmoved)
                    .map(|block| Block { group: own_group.or(block.group), ..block }),
            );
        }
    }
    let mut spare_lamps = 0..MAX_LAMPS.saturating_sub(build.lamps().count());
    rubble.retain(|block| block.as_lamp().is_none() || spare_lamps.next().is_some());
    Edit::setting(loose).then(Edit::setting(standing)).then(Edit::adding(rubble)).then(Edit::removing(broken))
}

/// Returns a prop in its new place, if it is still upright. `old` and `new` are one of its blocks.
fn upright_prop(structure: &Structure, old: &Block, new: &Block) -> Option<Structure> {
    let (prop, turn) = (structure.prop()?, new.rotation * old.rotation.inverse());
    let (foot, is_afloat) = (prop.place.position, prop.kind.mount() == Mount::Afloat);
    let mut to = new.position + turn * (foot - old.position);
    // A boat is not kept at the height and the tilt that a passing wave gave it.
    if is_afloat && (to.y - foot.y).abs() < CREST {
        to.y = foot.y;
    }
    let level = Quat::from_rotation_y((turn * Vec3::Z).x.atan2((turn * Vec3::Z).z));
    let moved = structure.carried(Isometry3d::new(to - level * foot, level));
    ((turn * Vec3::Y).y > if is_afloat { 0.9 } else { 0.995 } && moved.check().is_ok()).then_some(moved)
}
