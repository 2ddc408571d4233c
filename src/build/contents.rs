//! Keeps props in their house and on their table when that is moved or resized.

use std::collections::BTreeMap;

use bevy::math::{Isometry3d, Quat, Vec3, Vec3Swizzles};

use super::laying::FLOOR;
use super::structure::{Building, Form, House, Prop, Structure};
use super::{Build, Id, Thing};

/// Returns whether a prop is in a building or on another prop. One on the ground under a floor is not in the house.
fn carries(carrier: &Structure, prop: &Prop) -> bool {
    let foot = prop.place.position;
    let is_in = |building: Building| {
        let local = building.place().to_local(foot);
        local.y > FLOOR / 2.0 && building.holds(local, 0.1)
    };
    carrier.building().is_some_and(is_in) || carrier.prop().is_some_and(|table| table.bears(foot))
}

/// Returns a prop as it is once its carrier has changed from `old` to `new`.
fn carried_along(structure: &Structure, old: &Structure, new: &Structure) -> Option<Structure> {
    let (before, after, foot) = (old.placement()?, new.placement()?, structure.anchor());
    let local = before.to_local(foot);
    let (to, turn) = match (&old.form, &new.form) {
        (Form::House(old), Form::House(new)) if old.size != new.size => {
            // While a wall is dragged, furniture stays where it is until the wall pushes it.
            let reach = (after.isometry().rotation.inverse() * structure.bounds().size()).abs().xz() / 2.0;
            let room = (new.size.xz() / 2.0 - House::WALL - reach).max(bevy::math::Vec2::ZERO);
            let within = after.to_local(foot).xz().clamp(-room, room);
            let [(_, was), (storeys, is)] = [old, new].map(House::storeys);
            let level = (local.y / was).floor();
            let height = level.min(storeys as f32 - 1.0) * is + local.y - level * was;
            (after.to_world(Vec3::new(within.x, height, within.y)), 0.0)
        }
        (Form::Prop(old), Form::Prop(new)) => {
            (after.to_world(local * new.size / old.size), after.yaw - before.yaw)
        }
        _ if before == after => return None,
        _ => (after.to_world(local), after.yaw - before.yaw),
    };
    let rotation = Quat::from_rotation_y(turn.to_radians());
    (to.distance(foot) > 1e-3 || turn != 0.0)
        .then(|| structure.carried(Isometry3d::new(to - rotation * foot, rotation)))
}

impl Build {
    /// Returns the props that are directly in a building or on a prop. A jug on a table is not directly in the house.
    fn directly_carried_by(&self, carrier: &Structure) -> Vec<(Id, &Structure)> {
        if carrier.building().is_none() && carrier.prop().is_none() {
            return Vec::new();
        }
        let near = self.structures_near(carrier.bounds()).map(|(id, near)| (id, &**near));
        let all =
            Vec::from_iter(near.filter(|(_, near)| near.prop().is_some_and(|prop| carries(carrier, prop))));
        let is_on_another = |own: &Structure| {
            all.iter().any(|(_, other)| own.prop().is_some_and(|prop| carries(other, prop)))
        };
        all.iter().copied().filter(|(_, own)| !is_on_another(own)).collect()
    }

    /// Returns the things, followed by the props that are in them or on them.
    pub fn with_contents(&self, mut ids: Vec<Id>) -> Vec<Id> {
        let mut waiting = Vec::from_iter(ids.iter().filter_map(|id| self.structure(*id)).map(|own| &**own));
        let mut known =
            std::collections::BTreeSet::from_iter(ids.iter().copied().filter(|_| !waiting.is_empty()));
        while let Some(carrier) = waiting.pop() {
            for (id, prop) in
                self.directly_carried_by(carrier).into_iter().filter(|(id, _)| known.insert(*id))
            {
                ids.push(id);
                waiting.push(prop);
            }
        }
        ids
    }

    /// Returns the props that must follow the structures in `before`, which holds those as they were.
    pub(super) fn following_props(&self, before: &BTreeMap<Id, Option<Thing>>) -> BTreeMap<Id, Thing> {
        let change = |(&id, old): (&Id, &Option<Thing>)| {
            Some((old.as_ref()?.as_structure()?.clone(), Structure::clone(self.structure(id)?)))
        };
        let (mut waiting, mut moved) = (Vec::from_iter(before.iter().filter_map(change)), BTreeMap::new());
        while let Some((old, new)) = waiting.pop() {
            for (id, prop) in self.directly_carried_by(&old) {
                let is_settled = before.contains_key(&id) || moved.contains_key(&id);
                if let Some(next) =
                    carried_along(prop, &old, &new).filter(|next| !is_settled && next.check().is_ok())
                {
                    moved.insert(id, Thing::from(next.clone()));
                    waiting.push((prop.clone(), next));
                }
            }
        }
        moved
    }

    pub(super) fn is_carried(&self, structure: &Structure) -> bool {
        let is_on = |prop| self.structures_near(structure.bounds()).any(|(_, near)| carries(near, prop));
        structure.prop().is_some_and(is_on)
    }
}
