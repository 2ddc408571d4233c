//! Gives every surface the scene's style.
//!
//! A new look or season is rehearsed first: each shader that it needs draws a triangle with no area. The old style
//! stays on the screen until all of them are compiled, so the picture neither stops nor changes piece by piece.

use bevy::camera::visibility::NoFrustumCulling;
use bevy::ecs::system::SystemParam;
use bevy::light::NotShadowCaster;
use bevy::platform::collections::{HashMap, HashSet};
use bevy::prelude::*;

use super::key::shader_of;
use super::{Style, Surface, Variant};
use crate::game::frame::Step;
use crate::render::{Compiling, Layer, Lighting, MeshBuilder, Profile, Shot, Shutter, Textures, mesh};
use crate::scene::{Clock, Filter, Graphics, Life, SceneSettings};

/// The frames that pass before it is known whether a new pipeline is still being compiled.
const FRAMES_IN_FLIGHT: u32 = 3;

pub fn plugin(app: &mut App) {
    app.init_resource::<Style>()
        .init_resource::<Restyling>()
        .add_systems(Update, (choose.pipe(rehearse), apply).chain().in_set(Step::Show));
}

#[derive(Resource, Default)]
pub struct Restyling {
    /// The variants that have been on the screen, and so are compiled.
    drawn: HashSet<Variant>,
    rehearsal: Option<Rehearsal>,
}

struct Rehearsal {
    style: Style,
    triangles: Vec<(Variant, Entity)>,
    frames: u32,
}

impl Restyling {
    pub fn is_done(&self) -> bool {
        self.rehearsal.is_none()
    }

    /// Returns the shaders that are being rehearsed, which the picture does not need yet.
    pub fn rehearsed(&self) -> impl Iterator<Item = AssetId<Shader>> {
        self.rehearsal.iter().flat_map(|own| &own.triangles).map(|&(variant, _)| shader_of(variant).id())
    }

    pub(super) fn forget(&mut self, variant: Variant) {
        self.drawn.remove(&variant);
    }
}

fn choose(
    scene: Res<SceneSettings>,
    graphics: Res<Graphics>,
    profile: Res<Profile>,
    shot: Res<Shot>,
    lighting: Res<Lighting>,
    life: Res<Life>,
) -> Style {
    let mut wanted = Style::of(&scene, &graphics);
    // The edges filter would turn the noise of each sample into lines.
    wanted.is_fine = shot.sample.is_some() && !scene.filters.contains(&Filter::Edges);
    wanted.profile = *profile;
    wanted.has_probes = !lighting.is_off;
    wanted.is_weathered &= !life.is_off;
    wanted
}

#[derive(SystemParam)]
struct Stage<'w, 's> {
    commands: Commands<'w, 's>,
    meshes: ResMut<'w, Assets<Mesh>>,
    surfaces: ResMut<'w, Assets<Surface>>,
    entities: Query<'w, 's, (&'static MeshMaterial3d<Surface>, &'static ViewVisibility), Without<Rehearsing>>,
}

#[derive(Component)]
#[require(NoFrustumCulling, NotShadowCaster)]
struct Rehearsing;

impl Stage<'_, '_> {
    fn shown(&self) -> impl Iterator<Item = &Surface> {
        self.entities
            .iter()
            .filter(|(_, seen)| seen.get())
            .filter_map(|(surface, _)| self.surfaces.get(surface))
    }

    /// Starts a rehearsal of what is on the screen, unless all of that has been `drawn` in this style before.
    fn begin(&mut self, style: Style, drawn: &HashSet<Variant>) -> Option<Rehearsal> {
        let restyled = self.shown().map(|surface| Surface { style, ..surface.clone() });
        let new: HashMap<_, _> = (restyled.filter(|surface| !drawn.contains(&surface.variant())))
            .map(|surface| ((surface.variant(), surface.tint.is_see_through()), surface))
            .collect();
        let spawn = |((variant, _), surface): ((Variant, bool), Surface)| {
            let mesh = Mesh3d(self.meshes.add(empty_triangle(variant)));
            let parts = (Rehearsing, mesh, MeshMaterial3d(self.surfaces.add(surface)), Layer::mirrored());
            (variant, self.commands.spawn(parts).id())
        };
        let triangles = Vec::from_iter(new.into_iter().map(spawn));
        (!triangles.is_empty()).then_some(Rehearsal { style, triangles, frames: 0 })
    }

    fn end(&mut self, rehearsal: Option<Rehearsal>) {
        for (_, entity) in rehearsal.into_iter().flat_map(|own| own.triangles) {
            self.commands.entity(entity).despawn();
        }
    }
}

/// Returns a triangle with no area, and with the vertex layout that is part of the variant's pipeline.
fn empty_triangle(variant: Variant) -> Mesh {
    let mut triangle = MeshBuilder::default();
    let corner = triangle.vertex(Vec3::ZERO, Vec3::Y, Vec2::ONE, 0);
    triangle.triangles(corner, &[[0; 3]]);
    let mut triangle = triangle.build();
    if variant.geometry().is_baked() {
        triangle.insert_attribute(mesh::MAPPING, vec![Vec4::ZERO]);
        triangle.insert_attribute(mesh::LIT_AT, vec![Vec3::ZERO]);
        triangle.insert_attribute(mesh::EDGES, vec![Vec4::ONE]);
    }
    triangle
}

fn rehearse(
    In(wanted): In<Style>,
    clock: Res<Clock>,
    shot: Res<Shot>,
    shutter: Res<Shutter>,
    compiling: Res<Compiling>,
    mut stage: Stage,
    mut restyling: ResMut<Restyling>,
    mut style: ResMut<Style>,
) {
    let Restyling { drawn, rehearsal } = &mut *restyling;
    stage.end(rehearsal.take_if(|own| own.style != wanted));
    if *style == wanted {
        return;
    }
    drawn.extend(stage.shown().map(Surface::variant));
    let may_wait = !clock.frozen && !shot.is_photo && shutter.is_ready() && style.can_stand_in_for(wanted);
    if may_wait && rehearsal.is_none() {
        *rehearsal = stage.begin(wanted, drawn);
    }
    match rehearsal {
        Some(own) if may_wait && (own.frames < FRAMES_IN_FLIGHT || compiling.get()) => own.frames += 1,
        _ => {
            stage.end(rehearsal.take());
            *style = wanted;
        }
    }
}

fn apply(style: Res<Style>, textures: Res<Textures>, mut surfaces: ResMut<Assets<Surface>>) {
    if style.is_changed() || textures.is_changed() {
        // This marks every surface as changed, which also makes it bind its textures again.
        surfaces.iter_mut().for_each(|(_, surface)| surface.style = *style);
    }
}
