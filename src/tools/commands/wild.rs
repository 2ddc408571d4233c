//! Removing and moving the island's own trees and boulders.

use bevy::math::bounding::{BoundingSphere, RayCast3d};
use bevy::prelude::*;

use super::drag::Grabber;
use crate::build::land::species::{Species, TreeForm};
use crate::build::land::{Land, Node, TileKey, WildPlant};
use crate::build::structure::{Form, Placement, Plant, PlantKind, Role, Structure};
use crate::build::{Build, Edit, Family, Id, Material, Paint, Rgb};
use crate::game::frame::Step;
use crate::game::notice::Cue;
use crate::physics::Hit;
use crate::player::controls::{Action, Actions, Receiver};
use crate::scene::Eye;
use crate::tools::{Aim, Proposal, Selection, Tool};

const REACH: f32 = 120.0;
/// A wild plant is taken up once the aim has turned this many radians with the button held, so a click leaves it be.
const TUG: f32 = 0.02;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (remove, take_up).in_set(Step::Begin));
}

/// Returns the balls that stand in for a plant when it is aimed at, in its own space.
fn balls(species: Species) -> Vec<(Vec3, f32)> {
    match species {
        Species::Boulder => vec![(Vec3::ZERO, 0.8)],
        Species::Mushroom => vec![(Vec3::Y * 0.5, 0.6)],
        _ => {
            let form = TreeForm::of(species);
            let trunk = (1..12).map(|step| (form.trunk(step as f32 / 12.0), form.girth + 0.25));
            let crown = [-0.5, 0.0, 0.6].map(|up| {
                (form.crown + Vec3::Y * up * form.spread.y, form.spread.x + 0.6 * form.clump_size.x)
            });
            trunk.chain(crown).collect()
        }
    }
}

/// Returns the wild plant under the crosshair and its distance, unless something built is aimed at.
fn aimed_plant(aim: &Aim, ray: Ray3d, land: &Land) -> Option<(WildPlant, f32)> {
    let reach =
        land.cast(ray, REACH).filter(|_| aim.block().is_none()).map_or(REACH, |(distance, _)| distance);
    let (cast, crossed) =
        (RayCast3d::from_ray(ray, reach), [Rect::from_corners(ray.origin.xz(), ray.get_point(reach).xz())]);
    let plants = TileKey::touching(&crossed, WildPlant::REACH).flat_map(|key| land.plants_in(key));
    let hits = plants.take_while(|_| aim.block().is_none()).filter_map(|plant| {
        let ball = |(centre, radius): (Vec3, f32)| {
            BoundingSphere::new(plant.transform * centre, radius * plant.transform.scale.x)
        };
        let distances =
            balls(plant.species).into_iter().filter_map(|own| cast.sphere_intersection_at(&ball(own)));
        Some((plant, distances.reduce(f32::min)?))
    });
    hits.min_by(|a, b| a.1.total_cmp(&b.1))
}

fn clearing(plant: &WildPlant, land: &Land) -> Edit {
    Edit::shaping([(plant.node(), Node { is_cleared: true, ..land.base_node(plant.node()) })])
}

fn remove(
    actions: Res<Actions>,
    aim: Res<Aim>,
    eye: Res<Eye>,
    selection: Res<Selection>,
    build: Res<Build>,
    mut proposals: MessageWriter<Proposal>,
) {
    if actions.got(Receiver::Commands, Action::Erase)
        && selection.or_aimed(&aim, &build).is_empty()
        && let Some((plant, _)) = aimed_plant(&aim, eye.aim(), build.land())
    {
        let proposal = Proposal::new(clearing(&plant, build.land()), Cue::Dropped(Family::Masonry));
        proposals.write(proposal.saying(format!("The {} is gone", plant.species)));
    }
}

/// The steps from pressing the button on a wild plant to holding it.
#[derive(Default)]
enum Uprooting {
    #[default]
    Idle,
    Pressed(WildPlant, Hit),
    Planted(Id, Hit),
}

/// Turns a wild plant that is dragged into one of the player's own, and hands that to the drag.
fn take_up(
    actions: Res<Actions>,
    aim: Res<Aim>,
    eye: Res<Eye>,
    tool: Res<State<Tool>>,
    mut grabber: Grabber,
    mut proposals: MessageWriter<Proposal>,
    mut uprooting: Local<Uprooting>,
) {
    let (build, ray) = (&grabber.build, eye.aim());
    let is_pressed =
        actions.got(Receiver::Tool, Action::Grab) && tool.info().drags && aim.block_or_water(build).is_none();
    *uprooting = match std::mem::take(&mut *uprooting) {
        _ if is_pressed => {
            aimed_plant(&aim, ray, build.land()).map_or(Uprooting::Idle, |(plant, distance)| {
                Uprooting::Pressed(
                    plant,
                    Hit { distance, point: ray.get_point(distance), normal: Vec3::Y, block: None },
                )
            })
        }
        _ if !actions.active(Action::Grab) => Uprooting::Idle,
        Uprooting::Pressed(plant, hit) if (hit.point - ray.origin).angle_between(*ray.direction) > TUG => {
            let id = build.reserve_id();
            let edit = clearing(&plant, build.land()).then(Edit::adding_as([(id, planted(&plant))]));
            proposals.write(Proposal::new(edit, Cue::Tick));
            Uprooting::Planted(id, hit)
        }
        Uprooting::Planted(id, hit) => {
            if build.structure(id).is_some() {
                grabber.grab(vec![id], hit);
            }
            Uprooting::Idle
        }
        unchanged => unchanged,
    };
}

fn planted(wild: &WildPlant) -> Structure {
    let species = PlantKind::of(wild.species);
    let size = (wild.transform.scale.x / species.scale()).clamp(*Plant::SIZES.start(), *Plant::SIZES.end());
    let mut structure = Structure::new(Form::Plant(Plant {
        place: Placement::at(wild.transform.translation),
        species,
        size,
    }));
    let has_leaves = !matches!(wild.species, Species::Boulder | Species::Mushroom);
    structure
        .palette
        .set(Role::Walls, has_leaves.then(|| Paint::new(Material::Plaster, Rgb::hex(wild.leaf_color))));
    structure
}
