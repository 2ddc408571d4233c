//! Keeps joints on their things when those are moved, reshaped or deleted.

use std::collections::BTreeMap;

use bevy::math::{Isometry3d, Quat, Vec3, Vec3Swizzles};

use super::structure::{Building, Form, Structure};
use super::{Block, Build, Id, Joint, Thing};

/// The distance in metres within which a joint is reattached to a new block when its old end is broken apart.
const REATTACHING: f32 = 0.6;

/// Moves a point as a box is scaled. A point inside scales with the box, and one outside keeps its distance.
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

/// Moves a point as a line structure changes. It keeps its fraction along the nearest leg and its offset from it.
fn on_line(old: &Structure, new: &Structure, point: Vec3) -> (Vec3, Quat) {
    let legs = old.points().windows(2).zip(new.points().windows(2)).map(|(was, is)| {
        let [before, after] = [was, is].map(|leg| (leg[1] - leg[0]).xz());
        let share = ((point - was[0]).xz().dot(before) / before.length_squared().max(1e-6)).clamp(0.0, 1.0);
        let angle = after.perp_dot(before).atan2(after.dot(before));
        (was[0].lerp(was[1], share), is[0].lerp(is[1], share), Quat::from_rotation_y(angle))
    });
    let nearest = legs.min_by(|a, b| a.0.xz().distance(point.xz()).total_cmp(&b.0.xz().distance(point.xz())));
    let Some((from, to, turn)) = nearest else {
        return (point + new.anchor() - old.anchor(), Quat::IDENTITY);
    };
    let rise = match (&old.form, &new.form) {
        (Form::Wall(old), Form::Wall(new)) => {
            ((point.y - from.y) / old.height).clamp(0.0, 1.0) * (new.height - old.height)
        }
        _ => 0.0,
    };
    (to + turn * (point - from) + Vec3::Y * rise, turn)
}

fn on_structure(old: &Structure, new: &Structure, point: Vec3) -> (Vec3, Quat) {
    let Some((before, after)) = old.placement().zip(new.placement()) else { return on_line(old, new, point) };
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
    let mut moved = rescaled(local, [(-from).with_y(0.0), from], to / from);
    if let Some((old, new)) = old.building().zip(new.building()) {
        // A point above the walls keeps its fraction of the height from there to the roof.
        let [was, is] = [old.top(local) - from.y, new.top(moved) - to.y].map(|rise| rise.max(0.01));
        moved.y += ((local.y - from.y) / was).clamp(0.0, 1.0) * (is - was);
    }
    (after.to_world(moved), Quat::from_rotation_y((after.yaw - before.yaw).to_radians()))
}

/// Returns how a change to a thing moves whatever is attached to it at `point`, or `None` if that stays in place.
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
    /// Returns the further changes that keep the joints attached after an edit. `before` holds the old values of the
    /// edited things. In the result, `None` removes a thing.
    ///
    /// A joint moves with its part. If only its base has moved, both the joint and the part move with the base.
    pub(super) fn consequences(&self, before: &BTreeMap<Id, Option<Thing>>) -> Vec<(Id, Option<Thing>)> {
        let mut changes = Vec::new();
        let motion = |id: Id, point| motion_at(before.get(&id)?.as_ref()?, &self.thing(id)?, point);
        for (id, joint) in self.joints() {
            if joint.ends().any(|&end| !self.can_be_joined(end)) {
                changes.push((id, self.reattached(joint, before).map(Thing::from)));
            } else if before.contains_key(&id) || !joint.ends().any(|end| before.contains_key(end)) {
                continue;
            } else if joint.kind.is_line() {
                let [first, second] = self.former_holders(joint, before);
                let follow = |holder: Option<Id>, point| {
                    holder.and_then(|id| motion(id, point)).map_or(point, |motion| motion * point)
                };
                let followed = joint.spanning(follow(first, joint.position), follow(second, joint.end));
                changes.push((id, Some(followed.into())));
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

    fn former(&self, id: Id, before: &BTreeMap<Id, Option<Thing>>) -> Option<Thing> {
        before.get(&id).cloned().flatten().or_else(|| self.thing(id))
    }

    fn former_holders(&self, joint: &Joint, before: &BTreeMap<Id, Option<Thing>>) -> [Option<Id>; 2] {
        joint.holders(|end| self.former(end, before).map(|thing| thing.bounds()))
    }

    pub(super) fn can_be_joined(&self, id: Id) -> bool {
        !id.is_laid() && (self.get(id).is_some() || self.structure(id).is_some())
    }

    /// Moves a joint from a structure or model that was broken apart to the nearest of the new blocks.
    fn reattached(&self, joint: &Joint, before: &BTreeMap<Id, Option<Thing>>) -> Option<Joint> {
        let holders = self.former_holders(joint, before);
        let joint = joint.renamed(|&end| {
            if self.can_be_joined(end) {
                return Some(end);
            }
            let old = self
                .former(end, before)
                .filter(|old| old.as_block().is_none_or(|block| block.as_model().is_some()))?;
            let point = if holders[0] == Some(end) { joint.position } else { joint.end };
            let new = || before.iter().filter(|(_, old)| old.is_none()).map(|(id, _)| *id);
            let room = old.bounds().grown(REATTACHING);
            let own = new().filter(|&id| self.get(id).is_some_and(|block| room.contains(block.position)));
            // After a fall the pieces may lie far from the joint, so fall back to the nearest at any distance.
            self.nearest_of(new(), point, REATTACHING).or_else(|| self.nearest_of(own, point, f32::MAX))
        });
        joint.filter(|joint| joint.check().is_ok())
    }
}
