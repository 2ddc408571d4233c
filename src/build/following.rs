//! Keeps joints on their things when those are moved, reshaped or deleted.

use std::collections::BTreeMap;

use bevy::math::{Isometry3d, Quat, Vec3};

use super::structure::{Building, Structure};
use super::{Block, Build, Id, Joint, Thing};

/// Metres. A joint stays with a block of a structure that is broken apart, if one is this near.
const REATTACHING: f32 = 0.6;

/// A point keeps its share of the way across a box, and beyond the box its distance from it.
fn rescaled(point: Vec3, [low, high]: [Vec3; 2], factors: Vec3) -> Vec3 {
    let inside = point.clamp(low, high);
    inside * factors + point - inside
}

fn on_block(old: &Block, new: &Block, point: Vec3) -> (Vec3, Quat) {
    let half = old.scale.abs() / 2.0;
    let local =
        rescaled(old.rotation.inverse() * (point - old.position), [-half, half], new.scale / old.scale);
    (new.position + new.rotation * local, new.rotation * old.rotation.inverse())
}

fn on_structure(old: &Structure, new: &Structure, point: Vec3) -> (Vec3, Quat) {
    let Some((before, after)) = old.placement().zip(new.placement()) else {
        let points = old.points().iter().zip(new.points());
        let nearest = points.min_by(|a, b| a.0.distance(point).total_cmp(&b.0.distance(point)));
        return (nearest.map_or(point, |(old, new)| point + new - old), Quat::IDENTITY);
    };
    let local = before.to_local(point);
    let size = |structure: &Structure, share: f32| match structure.building() {
        Some(Building::House(house)) => house.size * Vec3::new(0.5, 1.0, 0.5),
        Some(Building::Tower(tower)) => {
            Vec3::splat(tower.radius_at(share * tower.height)).with_y(tower.height)
        }
        None => Vec3::ONE,
    };
    let share = local.y / size(old, 0.0).y;
    let (from, to) = (size(old, share), size(new, share));
    (
        after.to_world(rescaled(local, [(-from).with_y(0.0), from], to / from)),
        Quat::from_rotation_y((after.yaw - before.yaw).to_radians()),
    )
}

/// How a change to a thing moves what is fixed to it at a point. Nothing if it stays.
fn motion_at(old: &Thing, new: &Thing, point: Vec3) -> Option<Isometry3d> {
    let (to, turn) = match (old, new) {
        (Thing::Block(old), Thing::Block(new)) => on_block(old, new, point),
        (Thing::Structure(old), Thing::Structure(new)) => on_structure(old, new, point),
        _ => return None,
    };
    let turn = if turn.xyz().length() < 1e-6 { Quat::IDENTITY } else { turn.normalize() };
    (to.distance(point) > 1e-4 || turn != Quat::IDENTITY).then(|| Isometry3d::new(to - turn * point, turn))
}

impl Build {
    /// What else must change now that things have, which were `before` as given. None is a removal.
    ///
    /// A joint goes with its part. If only its base has moved, that takes the joint and the part along.
    pub(super) fn consequences(&self, before: &BTreeMap<Id, Option<Thing>>) -> Vec<(Id, Option<Thing>)> {
        let mut changes = Vec::new();
        let motion = |id: Id, point| motion_at(before.get(&id)?.as_ref()?, &self.thing(id)?, point);
        for (id, joint) in self.joints() {
            if joint.ends().any(|&end| !self.can_be_joined(end)) {
                changes.push((id, self.reattached(joint, before).map(Thing::from)));
            } else if before.contains_key(&id) || !joint.ends().any(|end| before.contains_key(end)) {
                continue;
            } else if joint.kind.is_line() {
                let was = |end: Id| before.get(&end).cloned().flatten().or_else(|| self.thing(end));
                let [first, second] = joint.holders(|end| was(end).map(|thing| thing.bounds()));
                let follow = |holder: Option<Id>, point| {
                    holder.and_then(|id| motion(id, point)).map_or(point, |motion| motion * point)
                };
                changes.push((
                    id,
                    Some(
                        Joint {
                            position: follow(first, joint.position),
                            end: follow(second, joint.end),
                            ..*joint
                        }
                        .into(),
                    ),
                ));
            } else if let Some(motion) = motion(joint.part, joint.position) {
                changes.push((id, Some(joint.carried(motion).into())));
            } else if let Some(motion) = joint.base.and_then(|base| motion(base, joint.position)) {
                let carried = self.rigid_with(joint.part).into_iter().filter(|id| !before.contains_key(id));
                changes.extend(
                    carried.chain([id]).map(|id| (id, self.thing(id).map(|thing| thing.carried(motion)))),
                );
            }
        }
        changes.retain(|(id, thing)| {
            thing.as_ref().is_none_or(|thing| thing.check().is_ok()) && *thing != self.thing(*id)
        });
        changes
    }

    fn can_be_joined(&self, id: Id) -> bool {
        !id.is_laid() && (self.get(id).is_some() || self.structure(id).is_some())
    }

    fn reattached(&self, joint: &Joint, before: &BTreeMap<Id, Option<Thing>>) -> Option<Joint> {
        let joint = joint.renamed(|&end| match before.get(&end) {
            _ if self.can_be_joined(end) => Some(end),
            Some(Some(Thing::Structure(_))) => {
                let new = before.iter().filter(|(_, old)| old.is_none()).map(|(id, _)| *id);
                [joint.position, joint.end]
                    .into_iter()
                    .find_map(|point| self.nearest_of(new.clone(), point, REATTACHING))
            }
            _ => None,
        });
        joint.filter(|joint| joint.check().is_ok())
    }
}
