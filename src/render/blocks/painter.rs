//! Spawns the entities that show blocks.

use std::f32::consts::FRAC_PI_2;
use std::sync::Arc;

use bevy::camera::primitives::Aabb;
use bevy::camera::visibility::NoAutoAabb;
use bevy::ecs::system::SystemParam;
use bevy::light::NotShadowCaster;
use bevy::mesh::MeshTag;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use super::baking::Baked;
use super::instance::{block_paint, unmirrored_scale};
use super::mesher::{self, Batch, Drawing};
use super::models::ModelAssets;
use super::shapes::ShapeMeshes;
use super::{Class, DROP_HEIGHT, PlantMeshes};
use crate::build::{Block, Bounds, Coat, Detail, Lamp, Model, PlantLook, Rgb, Shape};
use crate::render::lamps::ShownLamp;
use crate::render::light::Light;
use crate::render::lod::SurfaceLod;
use crate::render::{Kind, Layer, Lod, MeshFaces, Surface, Surfaces, Tint, paint};

/// Slabs are used beyond this many metres. From nearer, it shows that the borders between their cubes have no MSAA.
const SLABS_BEYOND: f32 = 110.0;
/// The distance beyond which bevels and patterns are too small to show, in block sizes (or metres, for baked blocks).
const PLAIN_BEYOND: f32 = 110.0;
/// How far each baked level of detail is used, in metres. Beyond the first, the sides of stones that stand out are less
/// than a pixel wide; beyond the second, so are all small faces.
const BAKED_REACHES: [f32; 3] = [24.0, 80.0, f32::MAX];
/// A block narrower than this many metres, such as a part of a lamp, gets a coarser mesh.
const SLENDER: f32 = 0.4;
/// Beyond this many metres, flowers use a mesh without separate petals.
const PETALS_REACH: f32 = 40.0;
/// Beyond this many metres, a clump of flowers is about a pixel high and is left out.
const FLOWERS_REACH: f32 = 500.0;
const FAINTEST_BEAM: f32 = 100.0;

#[derive(Resource, Default)]
pub struct SharedSurfaces(HashMap<(Kind, Class, Tint, bool), Handle<Surface>>);

#[derive(SystemParam)]
pub struct BlockPainter<'w, 's> {
    pub commands: Commands<'w, 's>,
    meshes: ResMut<'w, Assets<Mesh>>,
    faces: ResMut<'w, MeshFaces>,
    images: ResMut<'w, Assets<Image>>,
    models: ResMut<'w, ModelAssets>,
    plants: Res<'w, PlantMeshes>,
    surfaces: Surfaces<'w>,
    shapes: ResMut<'w, ShapeMeshes>,
    shared: ResMut<'w, SharedSurfaces>,
}

impl BlockPainter<'_, '_> {
    /// Shows any number of blocks under one entity, which can be moved as a whole.
    pub fn spawn_all(&mut self, blocks: &[Block], tint: Tint) -> Entity {
        let filled: HashMap<_, _> =
            blocks.iter().filter_map(|block| Some((block.cell()?, Class::of(block)))).collect();
        self.spawn_drawing(mesher::draw(blocks.iter(), |cell| filled.get(&cell).copied(), None), tint, false)
    }

    /// Shows one block as an entity of its own, and returns the entity and its transform.
    pub fn spawn_one(&mut self, block: &Block, tint: Tint) -> (Entity, Transform) {
        if let Some(model) = block.as_model() {
            return (self.spawn_model(block, model, tint, false), block.transform());
        }
        if block.as_lamp().is_some_and(|lamp| !lamp.style.is_plain()) {
            return (
                self.spawn_fixture(block, tint),
                Transform::from_translation(block.position).with_rotation(block.rotation),
            );
        }
        let detail = if block.scale.x.abs() < SLENDER { Detail::Medium } else { Detail::Full };
        let mesh = self.shapes.get(block.shape(), detail, 1, &mut self.meshes);
        let surface = self.shared_surface(Kind::SingleBlock, Class::of(block), tint);
        let entity = self.spawn_part(surface, Bounds::around(Vec3::ZERO, Vec3::splat(0.5)), tint);
        let transform = block.transform().with_scale(unmirrored_scale(block));
        let mut commands = self.commands.entity(entity);
        commands.insert((Mesh3d(mesh), MeshTag(block_paint(block)), transform));
        if block.as_lamp().is_some() || Class::of(block) == Class::Clear {
            commands.insert(NotShadowCaster);
        }
        (entity, transform)
    }

    /// Spawns the body of a lamp. It casts no shadow, or it would block the lamp's own light.
    fn spawn_fixture(&mut self, lamp: &Block, tint: Tint) -> Entity {
        let whole = self.commands.spawn((lamp.transform().with_scale(Vec3::ONE), Visibility::default())).id();
        for part in (Block { position: Vec3::ZERO, rotation: Quat::IDENTITY, ..lamp.clone() }).fixture() {
            let (part, _) = self.spawn_one(&part, tint);
            self.commands.entity(part).insert((NotShadowCaster, ChildOf(whole)));
        }
        whole
    }

    fn spawn_model(&mut self, block: &Block, model: &Arc<Model>, tint: Tint, stays_put: bool) -> Entity {
        let whole = self.commands.spawn((block.transform(), Visibility::default())).id();
        if let Some(plant) = model.plant.and_then(|look| self.spawn_plant(block, look, tint, stays_put)) {
            return self.commands.entity(whole).add_child(plant).id();
        }
        let tag = MeshTag(paint(block.color().unwrap_or(Rgb::WHITE), 0));
        for part in self.models.get(model, &mut self.meshes, &mut self.images).iter() {
            let kind = match part.coat {
                Coat::CutOut => Kind::CutOutModel,
                _ if model.plant.is_some() => Kind::Figure,
                _ => Kind::Model,
            };
            let class = if part.coat == Coat::Glass { Class::Clear } else { Class::Polished };
            let surface = match part.picture.clone() {
                None => self.shared_surface(kind, class, tint),
                picture => self.surfaces.add_with(kind, |surface| {
                    (surface.class, surface.tint) = (class, tint);
                    (surface.picture, surface.sampling) = (picture, part.sampling);
                }),
            };
            let entity = self.spawn_part(surface, Bounds::around(Vec3::ZERO, Vec3::splat(0.5)), tint);
            self.commands
                .entity(entity)
                .insert((Mesh3d(part.mesh.clone()), tag.clone(), ChildOf(whole)))
                .insert_if(NotShadowCaster, || class == Class::Clear);
            if let Some(far) = part.far.clone().filter(|_| stays_put) {
                let meshes = vec![
                    (PETALS_REACH, Some(part.mesh.clone())),
                    (FLOWERS_REACH, Some(far)),
                    (f32::MAX, None),
                ];
                self.commands.entity(entity).insert(Lod { bounds: block.outer_bounds(), meshes });
            }
        }
        whole
    }

    /// Spawns a plant with the mesh that the island's wild plants use, scaled to fit the block's box.
    fn spawn_plant(&mut self, block: &Block, look: PlantLook, tint: Tint, stays_put: bool) -> Option<Entity> {
        let (species, shrink) = (look.kind.species()?, look.extent.size().recip());
        let lod = self.plants.lod(species, block.position, (block.scale * shrink).abs().max_element())?;
        let surfaces = PlantMeshes::kinds(species).map(|kind| self.shared_surface(kind, default(), tint));
        let plant = self.spawn_part(surfaces[0].clone(), look.extent.grown(0.6), tint);
        let mut plant = self.commands.entity(plant);
        // The mirroring is undone, since back faces are culled and a mirrored mesh would be inside out.
        let unmirrored = if block.is_mirrored() { shrink.with_x(-shrink.x) } else { shrink };
        let fitted = Transform::from_translation(-look.extent.centre() * unmirrored).with_scale(unmirrored);
        plant.insert((
            fitted,
            Mesh3d(lod.meshes[1].1.clone()?),
            MeshTag(paint(block.color().unwrap_or(look.color), 0)),
        ));
        Some(plant.insert_if((PlantMeshes::surface_lod(&lod, surfaces), lod), || stays_put).id())
    }

    /// Spawns a drawing. It gets levels of detail only if it `stays_put`, since they are chosen from fixed bounds.
    pub(super) fn spawn_drawing(&mut self, mut drawing: Drawing, tint: Tint, stays_put: bool) -> Entity {
        let mut parts = Vec::new();
        for (class, mesh, bounds) in drawing.merged {
            let surface = self.placed_surface(Kind::MergedBlocks, class, tint, stays_put);
            let near = self.spawn_part(surface, bounds, tint);
            let mesh =
                if stays_put { self.faces.add(mesh, &mut self.meshes) } else { self.meshes.add(mesh.mesh) };
            parts.push(self.commands.entity(near).insert_if(NotShadowCaster, || class == Class::Clear).id());
            if let Some(slabs) = drawing.slabs.take_if(|_| class == Class::Polished) {
                let surface = self.surfaces.add_with(Kind::SlabBlocks, |surface| {
                    (surface.table, surface.is_at_origin) = (slabs.paints.into(), true)
                });
                let far = self.spawn_part(surface, bounds, tint);
                let levels = |near, far| Lod { bounds, meshes: vec![(SLABS_BEYOND, near), (f32::MAX, far)] };
                self.commands.entity(near).insert(levels(Some(mesh), None));
                self.commands
                    .entity(far)
                    .insert(levels(None, Some(self.faces.add(slabs.mesh, &mut self.meshes))));
                parts.push(far);
            } else {
                self.commands.entity(near).insert(Mesh3d(mesh));
            }
        }
        for Baked { bounds, meshes } in std::mem::take(&mut drawing.baked) {
            let surfaces = [Kind::BakedBlocks, Kind::DistantBakedBlocks]
                .map(|kind| self.shared_surface(kind, Class::Patterned, tint));
            let (part, meshes) = (
                self.spawn_part(surfaces[0].clone(), bounds, tint),
                meshes.map(|mesh| mesh.map(|mesh| self.faces.add(mesh, &mut self.meshes))),
            );
            self.commands.entity(part).insert(SurfaceLod::matte(bounds, PLAIN_BEYOND, surfaces));
            parts.push(
                self.commands
                    .entity(part)
                    .insert(Lod { bounds, meshes: BAKED_REACHES.into_iter().zip(meshes).collect() })
                    .id(),
            );
        }
        let curved: usize =
            drawing.batches.iter().filter(|batch| batch.shape.is_curved()).map(|batch| batch.copies).sum();
        let detail = if curved < 500 { Detail::Full } else { Detail::Coarse };
        for batches in drawing.batches.chunk_by(|a, b| a.class == b.class) {
            let (class, first) = (batches[0].class, batches[0].first);
            // Glass is sorted from far to near by its entities' positions, so each entity is put in the middle of its
            // blocks.
            let origin =
                |batch: &Batch| if class == Class::Clear { batch.bounds.centre() } else { Vec3::ZERO };
            for batch in batches {
                drawing.instances[batch.first as usize..][..batch.copies]
                    .iter_mut()
                    .for_each(|instance| instance.position -= origin(batch));
            }
            let instances =
                &drawing.instances[first as usize..][..batches.iter().map(|batch| batch.copies).sum()];
            let table: Arc<[u32]> = bytemuck::cast_slice(instances).into();
            let mut add = |kind| {
                self.surfaces.add_with(kind, |surface| {
                    (surface.class, surface.tint, surface.table) = (class, tint, table.clone());
                    surface.is_at_origin = stays_put && class != Class::Clear;
                })
            };
            let has_distant = stays_put && class == Class::Polished;
            let (surface, distant) =
                (add(Kind::BatchedBlocks), has_distant.then(|| add(Kind::DistantBlocks)));
            for batch in batches {
                let mut around =
                    Bounds::around(batch.bounds.centre() - origin(batch), batch.bounds.size() / 2.0);
                around.max.y += DROP_HEIGHT;
                let part = self.spawn_part(surface.clone(), around, tint);
                let mut commands = self.commands.entity(part);
                commands.insert(Transform::from_translation(origin(batch)));
                if let Some(distant) = distant.clone() {
                    let reach = PLAIN_BEYOND * batch.largest_scale.max(0.2);
                    commands.insert(SurfaceLod {
                        bounds: batch.bounds,
                        reach,
                        surfaces: [surface.clone(), distant],
                        is_matte: false,
                    });
                }
                if stays_put && batch.shape.is_curved() {
                    let (shapes, meshes) = (&mut self.shapes, &mut self.meshes);
                    commands.insert(shapes.lod(
                        batch.shape,
                        batch.copies,
                        batch.largest_scale,
                        batch.bounds,
                        meshes,
                    ));
                } else {
                    commands.insert(Mesh3d(self.shapes.get(
                        batch.shape,
                        detail,
                        batch.copies,
                        &mut self.meshes,
                    )));
                }
                parts.push(
                    commands
                        .insert(MeshTag(batch.first - first))
                        .insert_if(NotShadowCaster, || class == Class::Clear)
                        .id(),
                );
            }
        }
        for block in &drawing.fitted {
            parts.push(match block.as_model() {
                Some(model) => self.spawn_model(block, model, tint, stays_put),
                None => self.spawn_one(block, tint).0,
            });
            if let Some(Light { lamp, position, .. }) = Light::of(block).filter(|_| !tint.is_see_through()) {
                let down = block.rotation * Quat::from_rotation_x(-FRAC_PI_2);
                let place = Transform::from_translation(position).with_rotation(down);
                parts.push(self.commands.spawn((ShownLamp(lamp), place)).id());
                parts.extend(self.spawn_beam(&Block { position, ..block.clone() }, lamp));
            }
        }
        self.commands.spawn((Transform::IDENTITY, Visibility::default())).add_children(&parts).id()
    }

    /// Spawns a spotlight's visible beam, if the lamp is strong enough for it to show.
    fn spawn_beam(&mut self, block: &Block, lamp: Lamp) -> Option<Entity> {
        let cones = lamp.cones.filter(|_| lamp.strength >= FAINTEST_BEAM)?;
        let width = 2.0 * lamp.range * cones.outer.min(45.0).to_radians().tan();
        let middle = block.position - block.rotation * Vec3::Y * lamp.range / 2.0;
        let place = Transform {
            translation: middle,
            rotation: block.rotation,
            scale: Vec3::new(width, lamp.range, width),
        };
        let mesh = self.shapes.get(Shape::Cone, Detail::Full, 1, &mut self.meshes);
        let surface = self.shared_surface(Kind::Beam, default(), Tint::None);
        let beam = self.spawn_part(surface, Bounds::around(Vec3::ZERO, Vec3::splat(0.5)), Tint::None);
        let tag = MeshTag(paint(lamp.color, (lamp.strength.log2() * 8.0) as u8));
        Some(
            self.commands
                .entity(beam)
                .insert((Mesh3d(mesh), tag, place, NotShadowCaster, Layer::World.only()))
                .id(),
        )
    }

    fn spawn_part(&mut self, surface: Handle<Surface>, bounds: Bounds, tint: Tint) -> Entity {
        let mut part = self.commands.spawn((
            MeshMaterial3d(surface),
            Aabb::from_min_max(bounds.min, bounds.max),
            NoAutoAabb,
        ));
        if tint.is_see_through() {
            part.insert((Layer::Overlay.only(), NotShadowCaster));
        } else {
            part.insert(Layer::mirrored());
        }
        part.id()
    }

    fn shared_surface(&mut self, kind: Kind, class: Class, tint: Tint) -> Handle<Surface> {
        self.placed_surface(kind, class, tint, false)
    }

    fn placed_surface(
        &mut self,
        kind: Kind,
        class: Class,
        tint: Tint,
        is_at_origin: bool,
    ) -> Handle<Surface> {
        let adjust = |surface: &mut Surface| {
            (surface.class, surface.tint, surface.is_at_origin) = (class, tint, is_at_origin)
        };
        self.shared
            .0
            .entry((kind, class, tint, is_at_origin))
            .or_insert_with(|| self.surfaces.add_with(kind, adjust))
            .clone()
    }
}
