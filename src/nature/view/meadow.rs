//! Keeps a mesh for each plot of the meadow around the eye, with as many plants as can be seen from there.

use std::sync::Arc;

use bevy::camera::primitives::Aabb;
use bevy::camera::visibility::NoAutoAabb;
use bevy::light::NotShadowCaster;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use super::{GrowthBudget, Living, StillGrowing, herbs};
use crate::build::Bounds;
use crate::build::land::{self, Land};
use crate::game::frame::Step;
use crate::nature::meadow::{Sowing, sow};
use crate::nature::{self, Ground, Plot};
use crate::render::{Kind, Surface, Surfaces};
use crate::scene::{Eye, Graphics, SceneSettings};

/// A plot is sown again when the eye is this many times nearer or farther.
const DETAIL_STEP: f32 = 1.5;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, grow.in_set(Step::Show).run_if(nature::is_alive));
}

#[derive(Default)]
struct Meadow {
    surface: Option<Handle<Surface>>,
    sown: HashMap<IVec2, Sown>,
}

struct Sown {
    plot: Arc<Plot>,
    sowing: Sowing,
    entity: Option<Entity>,
}

/// Returns a low estimate of the distance to a plot, since the land's height may vary within it.
fn distance_to(key: IVec2, eye: Vec3, land: &Land) -> f32 {
    let area = Ground::area(key);
    let nearest = eye.xz().clamp(area.min, area.max);
    let slack = if land::distance_from_lawn(area.center()) > 0.0 || land.height(area.center()) != 0.0 {
        3.0
    } else {
        0.0
    };
    nearest.distance(eye.xz()).hypot(((eye.y - land.height(nearest)).abs() - slack).max(0.0))
}

fn grow(
    mut commands: Commands,
    ground: Res<Ground>,
    eye: Res<Eye>,
    scene: Res<SceneSettings>,
    graphics: Res<Graphics>,
    living: Res<Living>,
    budget: GrowthBudget,
    mut growing: ResMut<StillGrowing>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut surfaces: Surfaces,
    mut meadow: Local<Meadow>,
) {
    let (whole, farthest) = Sowing::reaches(graphics.quality);
    // A plot just out of range is kept in case the eye turns back, unless the quality has changed.
    let slack = |sown: &Sown| if sown.sowing.quality == graphics.quality { 3.0 } else { 0.0 };
    for (_, gone) in meadow
        .sown
        .extract_if(|key, sown| distance_to(*key, eye.position, &ground.land) > farthest + slack(sown))
    {
        gone.entity.into_iter().for_each(|entity| commands.entity(entity).despawn());
    }
    let mut wanted = Vec::new();
    for key in Ground::keys(Rect::from_center_half_size(eye.position.xz(), Vec2::splat(farthest))) {
        let distance = distance_to(key, eye.position, &ground.land);
        let step = (distance / whole).log(DETAIL_STEP).floor().max(0.0);
        let has_seabed =
            ground.land.shows_seabed(eye.position) && ground.land.height(Ground::area(key).center()) != 0.0;
        let sowing = Sowing {
            quality: graphics.quality,
            distance: whole * DETAIL_STEP.powf(step),
            season: scene.season,
            is_weathered: scene.weathering,
            has_seabed,
        };
        // A plot that is one step too detailed looks the same, so it is not sown again yet.
        let suits = |sown: &Sown| {
            Sowing { distance: sowing.distance, ..sown.sowing } == sowing
                && (1.0..DETAIL_STEP * 1.1).contains(&(sowing.distance / sown.sowing.distance))
        };
        match meadow.sown.get(&key) {
            _ if distance > farthest => {}
            Some(sown) if !Arc::ptr_eq(&sown.plot, ground.plot(key)) => {
                wanted.push((distance - farthest, key, sowing))
            }
            Some(sown) if suits(sown) => {}
            _ => wanted.push((distance, key, sowing)),
        }
    }
    growing.0 |= !wanted.is_empty();
    wanted.sort_by(|a, b| a.0.total_cmp(&b.0));

    let (has_time, surface) =
        (budget.start(), meadow.surface.get_or_insert_with(|| surfaces.add(Kind::Grass)).clone());
    for (_, key, sowing) in wanted.into_iter().take_while(|_| has_time()) {
        let sprouts = sow(key, &ground, sowing);
        let bounds = Bounds::of_points(sprouts.iter().map(|sprout| sprout.root));
        let entity = bounds.map(|bounds| {
            let aabb = Aabb::from_min_max(
                bounds.min - Vec3::new(0.6, 0.1, 0.6),
                bounds.max + Vec3::new(0.6, 1.0, 0.6),
            );
            let mesh = Mesh3d(meshes.add(herbs::mesh(&sprouts, sowing.quality).build()));
            commands
                .spawn((
                    mesh,
                    MeshMaterial3d(surface.clone()),
                    aabb,
                    NoAutoAabb,
                    NotShadowCaster,
                    ChildOf(living.0),
                ))
                .id()
        });
        let old = meadow.sown.insert(key, Sown { plot: ground.plot(key).clone(), sowing, entity });
        old.and_then(|old| old.entity).into_iter().for_each(|entity| commands.entity(entity).despawn());
    }
}
