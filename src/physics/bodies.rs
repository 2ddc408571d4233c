//! Blocks under gravity, as Rapier bodies. The build is not changed, so stopping can always return to it.

use std::collections::BTreeMap;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_rapier3d::prelude::{
    ActiveHooks, Collider, Damping, QueryFilter, ReadRapierContext, RigidBody, Velocity,
};
use serde::{Deserialize, Serialize};

use super::floats::Floats;
use super::rigging::Fixed;
use super::{Phase, PhysicsStep, SimulatedJoint, Wreckage, keeping, moving, placed, shapes};
use crate::build::{Block, Bounds, Build, Control, Edit, Family, Id, Joint, Material, PhysicalProperties};

/// The smallest change of speed that makes a sound, in metres per second.
const SOFTEST_IMPACT: f32 = 1.2;
const FASTEST_CARRY: f32 = 30.0;
const SHOVE_REACH: f32 = 2.25;
/// A little drag on turning lets a ball come to rest.
const DAMPING: Damping = Damping { linear_damping: 0.0, angular_damping: 0.25 };

pub fn plugin(app: &mut App) {
    app.add_message::<Impact>()
        .add_systems(PhysicsStep, (prepare.in_set(Phase::Prepare), report_impacts.in_set(Phase::Follow)));
}

/// A rigid body, made of one block or of several that move as one.
#[derive(Component)]
#[require(RigidBody::Dynamic, Velocity, Damping = DAMPING, Floats)]
pub struct Body {
    /// The body's blocks, in the places where they were built.
    pub blocks: Vec<Block>,
    pub ids: Vec<Id>,
    /// The family of its largest block.
    pub(super) family: Family,
    pub radius: f32,
    pub start: Isometry3d,
    /// Its pose and its velocity before the last step.
    pub(super) before: Isometry3d,
    pub velocity: Velocity,
}

#[derive(Message, Clone, Copy, Serialize, Deserialize)]
pub struct Impact {
    pub family: Family,
    pub position: Vec3,
    /// The change of speed in metres a second.
    pub force: f32,
}

impl Body {
    pub fn new(build: &Build, ids: Vec<Id>) -> Option<Self> {
        Self::of(ids.iter().map(|&id| build.get(id).cloned()).collect::<Option<_>>()?, ids)
    }

    pub(super) fn of(blocks: Vec<Block>, ids: Vec<Id>) -> Option<Self> {
        let bounds = Bounds::enclosing(blocks.iter().map(Block::outer_bounds))?;
        let start = match &blocks[..] {
            [block] => Isometry3d::new(block.position, block.rotation),
            _ => Isometry3d::from_translation(bounds.centre()),
        };
        let (family, radius) = (Self::family_of(blocks.iter())?, bounds.size().length() / 2.0);
        Some(Self { blocks, ids, family, radius, start, before: start, velocity: Velocity::zero() })
    }

    pub(super) fn family_of<'a>(blocks: impl Iterator<Item = &'a Block>) -> Option<Family> {
        let size = |block: &&Block| block.scale.element_product().abs();
        blocks.max_by(|a, b| size(a).total_cmp(&size(b))).map(|block| block.material().family())
    }

    /// Returns the speed of its fastest point before the last step, in metres per second.
    pub fn top_speed(&self) -> f32 {
        self.velocity.linear.length() + self.velocity.angular.length() * self.radius
    }

    /// Returns the mass in tonnes.
    pub(super) fn mass(&self) -> f32 {
        self.blocks
            .iter()
            .map(|block| shapes::convex(block).mass_properties(block.material().physical().density).mass())
            .sum()
    }

    /// Spawns the body and its colliders. The caller must mark its blocks as lifted in the build.
    pub fn spawn(
        self,
        commands: &mut Commands,
        hooks: ActiveHooks,
        physical: impl Fn(Material) -> PhysicalProperties,
    ) -> Entity {
        let mut entity = commands.spawn_empty();
        if let [block] = &self.blocks[..] {
            entity.insert((moving::collider(block), moving::components(physical(block.material())), hooks));
        } else {
            let mut by_material = BTreeMap::<_, Vec<_>>::new();
            for block in &self.blocks {
                let part = (
                    block.position - Vec3::from(self.start.translation),
                    block.rotation,
                    moving::collider(block),
                );
                by_material.entry(block.material()).or_default().push(part);
            }
            for (material, parts) in by_material {
                entity.with_child((
                    Collider::compound(parts),
                    moving::components(physical(material)),
                    hooks,
                    Transform::IDENTITY,
                ));
            }
        }
        entity.insert((placed(Transform::from_isometry(self.start)), self)).id()
    }

    /// Returns the body's motion since the start, interpolated to the fraction `share` of the last step.
    pub fn motion(&self, now: &Transform, share: f32) -> Isometry3d {
        let from = self.before;
        let position = Vec3::from(from.translation).lerp(now.translation, share);
        Isometry3d::new(position, from.rotation.slerp(now.rotation, share)) * self.start.inverse()
    }

    /// Returns whether the body has moved by more than it would from merely settling.
    fn has_moved(&self, now: &Transform) -> bool {
        now.translation.distance(self.start.translation.into()) > 0.03
            || (now.rotation * self.start.rotation.inverse()).xyz().length() > 0.005
    }
}

fn prepare(
    build: Res<Build>,
    mut bodies: Query<(&mut Body, &mut Transform, &mut GlobalTransform, &mut Velocity), Without<Fixed>>,
) {
    for (mut body, mut transform, mut global, mut velocity) in &mut bodies {
        let has_moved = body.before != transform.to_isometry() || body.is_added();
        (body.before, body.velocity) = (transform.to_isometry(), *velocity);
        if !has_moved {
            continue;
        }
        // The land is only a surface, so a body that starts under it would fall through. Lift it out.
        let ground = build.land().height(transform.translation.xz());
        if build.land().is_island() && transform.translation.y < ground - body.radius {
            transform.translation.y = ground + body.radius;
            (*global, velocity.linear) = ((*transform).into(), Vec3::ZERO);
        }
    }
}

fn report_impacts(
    bodies: Query<(&Body, &Transform, &Velocity), Changed<Velocity>>,
    mut impacts: MessageWriter<Impact>,
) {
    for (body, transform, velocity) in &bodies {
        let force = velocity.linear.distance(body.velocity.linear);
        if force > SOFTEST_IMPACT {
            impacts.write(Impact { family: body.family, position: transform.translation, force });
        }
    }
}

/// What a player can do with the bodies.
#[derive(SystemParam)]
pub struct Bodies<'w, 's> {
    rapier: ReadRapierContext<'w, 's>,
    bodies: Query<'w, 's, (Entity, &'static Body, &'static Transform, &'static mut Velocity)>,
    parents: Query<'w, 's, &'static ChildOf>,
    hitches: Query<'w, 's, &'static SimulatedJoint>,
}

impl Bodies<'_, '_> {
    /// The edit that leaves everything where it is now.
    pub fn keeping(&self, wreckage: &Wreckage, build: &Build) -> Edit {
        let moved = self.bodies.iter().filter(|(_, body, now, _)| body.has_moved(now));
        let mut motions: BTreeMap<_, _> =
            moved.map(|(entity, body, now, _)| (entity, body.motion(now, 1.0))).collect();
        // The build does not store steering or suspension, so a wheel is put back straight on its axle.
        for hitch in self.hitches.iter().filter(|hitch| hitch.joint.motor.control == Control::Wheel) {
            if let [Some(base), Some(wheel)] = hitch.bodies
                && base != wheel
                && motions.contains_key(&wheel)
            {
                let base = motions.get(&base).copied().unwrap_or_default();
                motions.insert(wheel, base * hitch.joint.motion(hitch.travel));
            }
        }
        let motion = |body: Option<Entity>| motions.get(&body?).copied();
        let kept = |hitch: &SimulatedJoint| -> Option<(Id, Joint)> {
            Some((hitch.id, hitch.kept(hitch.bodies.map(motion))?))
        };
        let mut joints: Vec<_> =
            self.hitches.iter().filter_map(kept).filter(|(_, joint)| joint.check().is_ok()).collect();
        joints.sort_by_key(|(id, _)| *id);
        keeping::edit(self.result(&motions), &wreckage.shattered, build).then(Edit::setting(joints))
    }

    fn result(&self, motions: &BTreeMap<Entity, Isometry3d>) -> Vec<keeping::Moved> {
        let limit = Vec3::splat(Block::FARTHEST);
        let mut result = Vec::new();
        for (body, motion) in
            self.bodies.iter().filter_map(|(entity, body, ..)| Some((body, motions.get(&entity)?)))
        {
            let moved = body.blocks.iter().map(|block| block.carried(*motion));
            let moved = moved.map(|block| Block { position: block.position.clamp(-limit, limit), ..block });
            result.push(body.ids.iter().copied().zip(moved).collect());
        }
        result
    }

    /// Returns the first body that a ray hits, and the distance to it.
    pub fn along(&self, ray: Ray3d, reach: f32) -> Option<(Entity, f32)> {
        let rapier = self.rapier.single().ok()?;
        let (collider, distance) =
            rapier.cast_ray(ray.origin, *ray.direction, reach, true, QueryFilter::default())?;
        let body = self.parents.root_ancestor(collider);
        self.bodies.contains(body).then_some((body, distance))
    }

    pub fn position(&self, body: Entity) -> Option<Vec3> {
        self.bodies.get(body).ok().map(|(_, _, transform, _)| transform.translation)
    }

    /// Steers a body toward a point. It keeps its speed when the steering stops, and so can be flung.
    pub fn carry(&mut self, body: Entity, to: Vec3) {
        if let Ok((_, _, transform, mut velocity)) = self.bodies.get_mut(body) {
            velocity.linear = ((to - transform.translation) * 14.0).clamp_length_max(FASTEST_CARRY);
            velocity.angular *= 0.85;
        }
    }

    /// Throws a body, and with less force those around the point where it was hit.
    pub fn shove(&mut self, body: Entity, point: Vec3, velocity: Vec3) {
        let nearness =
            |transform: &Transform| 1.0 - (transform.translation.distance(point) / SHOVE_REACH).powi(2);
        let around: Vec<_> = self.bodies.iter().map(|(other, _, at, _)| (other, nearness(at))).collect();
        for (other, share) in around.into_iter().filter(|(_, share)| *share > 0.0).chain([(body, 1.0)]) {
            self.throw(other, velocity * share);
        }
    }

    pub fn throw(&mut self, body: Entity, speed: Vec3) {
        if let Ok((.., mut velocity)) = self.bodies.get_mut(body) {
            velocity.linear = speed;
        }
    }
}
