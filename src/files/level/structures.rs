//! How a structure is stored in a level file: one flat object, of whose fields each kind uses some.

use bevy::math::Vec3;
use serde::{Deserialize, Serialize};

use super::error::RecordError;
use super::features::FeatureRecord;
use super::records::{Numbered, Record, check_group};
use crate::build::structure::*;
use crate::build::{GroupId, Material, Paint, Rgb, SavedId};

/// Declares the record, and a way to name a field that its kind has left unused.
macro_rules! record {
    ($($field:ident: $type:ty,)*) => {
        #[derive(Serialize, Deserialize)]
        #[serde(deny_unknown_fields, expecting = "a structure with a kind, and its place and size")]
        pub struct StructureRecord {
            #[serde(skip_serializing_if = "Option::is_none")]
            id: Option<SavedId>,
            kind: StructureKind,
            $(#[serde(skip_serializing_if = "Option::is_none")] $field: Option<$type>,)*
        }

        impl StructureRecord {
            fn empty(id: Option<SavedId>, kind: StructureKind) -> Self {
                Self { id, kind, $($field: None,)* }
            }

            fn first_left(&self) -> Option<&'static str> {
                [$(self.$field.as_ref().map(|_| stringify!($field)),)*].into_iter().flatten().next()
            }
        }
    };
}

record! {
    species: PlantKind,
    prop: PropKind,
    position: [f32; 3],
    points: Vec<[f32; 3]>,
    size: [f32; 3],
    radius: f32,
    height: f32,
    width: f32,
    scale: f32,
    yaw: f32,
    mirrored: bool,
    taper: f32,
    // The valid values of `roof` and `style` depend on the kind.
    roof: String,
    style: String,
    pitch: f32,
    curve: f32,
    walls: Walling,
    banded: bool,
    family: Joinery,
    plain: bool,
    ring: bool,
    span: [f32; 3],
    text: String,
    furnished: bool,
    removed_furniture: Vec<u32>,
    openings: Vec<FeatureRecord>,
    automatic_openings: bool,
    features: Vec<FeatureRecord>,
    automatic_features: bool,
    removed_features: Vec<FeatureRecord>,
    paint: PaletteRecord,
    seed: u32,
    group: GroupId,
    keeps_land: bool,
}

#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "the paint of the walls, the roof or the trim")]
struct PaletteRecord {
    #[serde(skip_serializing_if = "Option::is_none")]
    walls: Option<PaintRecord>,
    #[serde(skip_serializing_if = "Option::is_none")]
    roof: Option<PaintRecord>,
    #[serde(skip_serializing_if = "Option::is_none")]
    trim: Option<PaintRecord>,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a paint with a material")]
struct PaintRecord {
    material: Material,
    #[serde(skip_serializing_if = "Option::is_none")]
    color: Option<Rgb>,
}

fn unless<T: PartialEq>(value: T, usual: T) -> Option<T> {
    (value != usual).then_some(value)
}

impl StructureRecord {
    pub fn of((id, structure): Numbered<&Structure>) -> Self {
        let paint = |role| {
            structure.palette.get(role).map(|Paint { material, color, .. }| PaintRecord { material, color })
        };
        let palette =
            PaletteRecord { walls: paint(Role::Walls), roof: paint(Role::Roof), trim: paint(Role::Trim) };
        let mut record = Self::empty(id, structure.kind());
        (record.paint, record.seed, record.group) =
            (unless(palette, PaletteRecord::default()), Some(structure.seed), structure.group);
        record.keeps_land = unless(structure.keeps_land, false);
        record.points = unless(structure.points().iter().map(|point| point.to_array()).collect(), Vec::new());
        if let Some(Placement { position, yaw, mirrored }) = structure.placement() {
            (record.position, record.yaw, record.mirrored) =
                (Some(position.into()), unless(yaw, 0.0), unless(mirrored, false));
        }
        match &structure.form {
            Form::House(house) => {
                (record.size, record.roof) = (Some(house.size.into()), Some(house.roof.to_string()));
                (record.pitch, record.walls) = (Some(house.pitch), Some(house.walling));
                (record.curve, record.family) = (unless(house.curve, 0.0), house.joinery);
                record.plain = unless(house.is_plain, false);
                record.furnished = unless(house.is_furnished, true);
                record.removed_furniture = unless(house.removed_furniture.clone(), Vec::new());
                record.put_features(&house.features, true);
            }
            Form::Tower(tower) => {
                (record.radius, record.height, record.taper) =
                    (Some(tower.radius), Some(tower.height), unless(tower.taper, 0.0));
                (record.roof, record.pitch) = (Some(tower.roof.to_string()), Some(tower.pitch));
                (record.walls, record.banded) =
                    (unless(tower.walling, Walling::Stone), unless(tower.banded, false));
                record.put_features(&tower.features, true);
            }
            Form::Wall(wall) => {
                (record.height, record.style) = (Some(wall.height), Some(wall.style.to_string()));
                record.put_features(&wall.features, false);
            }
            Form::Path(path) => {
                (record.width, record.style) = (Some(path.width), Some(path.style.to_string()));
                record.ring = unless(path.is_ring, false);
            }
            Form::Stairs(Stairs { width, .. }) | Form::Stream(Stream { width, .. }) => {
                record.width = Some(*width)
            }
            Form::Pond(_) => {}
            Form::Prop(prop) => {
                (record.prop, record.scale) = (Some(prop.kind), unless(prop.size, 1.0));
                record.span = (prop.kind.mount() == Mount::Strung).then_some(prop.span.into());
                record.text = unless(prop.text.clone(), String::new());
            }
            Form::Plant(plant) => {
                (record.species, record.scale) = (Some(plant.species), unless(plant.size, 1.0))
            }
        }
        record
    }

    /// Writes the lists that differ from what a file without them would mean. Only a building has automatic features.
    fn put_features(&mut self, features: &Features, is_building: bool) {
        let list = |are_openings: bool, is_automatic: bool| {
            let own = features.placed.iter().filter(|feature| feature.kind.is_opening() == are_openings);
            let records = Vec::from_iter(own.map(FeatureRecord::from));
            match records.is_empty() && (is_automatic || !is_building) {
                true => (None, None),
                false => (Some(records), unless(is_automatic && is_building, false)),
            }
        };
        (self.openings, self.automatic_openings) = list(true, features.has_own_openings);
        (self.features, self.automatic_features) = list(false, features.has_own_additions);
        let removed = Vec::from_iter(features.removed.iter().map(FeatureRecord::from));
        self.removed_features = (!removed.is_empty()).then_some(removed);
    }

    fn take_features(&mut self, is_building: bool) -> Features {
        let (openings, additions) = (self.openings.take(), self.features.take());
        Features {
            has_own_openings: is_building && self.automatic_openings.take().unwrap_or(openings.is_none()),
            has_own_additions: is_building && self.automatic_features.take().unwrap_or(additions.is_none()),
            placed: openings.into_iter().chain(additions).flatten().map(Feature::from).collect(),
            removed: self.removed_features.take().into_iter().flatten().map(Feature::from).collect(),
        }
    }

    /// Builds the form by taking the fields that this kind uses. The others are left in the record.
    fn take_form(&mut self) -> Result<Form, RecordError> {
        macro_rules! needed {
            ($field:ident) => {
                self.$field.take().ok_or(RecordError::MissingField(self.kind, stringify!($field)))?
            };
        }
        macro_rules! named {
            ($field:ident) => {
                self.$field.take().map(|name| name.parse()).transpose()?.unwrap_or_default()
            };
        }
        macro_rules! place {
            () => {
                Placement {
                    position: needed!(position).into(),
                    yaw: self.yaw.take().unwrap_or(0.0),
                    mirrored: self.mirrored.take().unwrap_or(false),
                }
            };
        }
        let vectors = |points: Vec<[f32; 3]>| Vec::from_iter(points.into_iter().map(Vec3::from));
        Ok(match self.kind {
            StructureKind::House => {
                let usual = House::new(place!(), needed!(size).into());
                Form::House(House {
                    roof: named!(roof),
                    pitch: self.pitch.take().unwrap_or(usual.pitch),
                    curve: self.curve.take().unwrap_or(usual.curve),
                    walling: self.walls.take().unwrap_or(usual.walling),
                    joinery: self.family.take(),
                    is_plain: self.plain.take().unwrap_or(false),
                    is_furnished: self.furnished.take().unwrap_or(true),
                    removed_furniture: self.removed_furniture.take().unwrap_or_default(),
                    features: self.take_features(true),
                    ..usual
                })
            }
            StructureKind::Tower => {
                let usual = Tower::new(place!(), needed!(radius), needed!(height));
                Form::Tower(Tower {
                    taper: self.taper.take().unwrap_or(usual.taper),
                    roof: named!(roof),
                    pitch: self.pitch.take().unwrap_or(usual.pitch),
                    walling: self.walls.take().unwrap_or(usual.walling),
                    banded: self.banded.take().unwrap_or(usual.banded),
                    features: self.take_features(true),
                    ..usual
                })
            }
            StructureKind::Wall => {
                let (points, style): (_, WallStyle) = (vectors(needed!(points)), named!(style));
                let features = self.take_features(false);
                Form::Wall(Wall {
                    points,
                    height: self.height.take().unwrap_or(style.usual_height()),
                    style,
                    features,
                })
            }
            StructureKind::Path => {
                let width = self.width.take().unwrap_or(Path::USUAL_WIDTH);
                let is_ring = self.ring.take().unwrap_or(false);
                Form::Path(Path { is_ring, ..Path::new(vectors(needed!(points)), width, named!(style)) })
            }
            StructureKind::Stairs => {
                let points = vectors(needed!(points)).try_into().map_err(|_| RecordError::StairsPoints)?;
                Form::Stairs(Stairs { points, width: self.width.take().unwrap_or(Path::USUAL_WIDTH) })
            }
            StructureKind::Pond => Form::Pond(Pond { points: vectors(needed!(points)) }),
            StructureKind::Stream => {
                let width = self.width.take().unwrap_or(Stream::USUAL_WIDTH);
                Form::Stream(Stream { points: vectors(needed!(points)), width })
            }
            StructureKind::Prop => {
                let usual = Prop::new(needed!(prop), place!());
                Form::Prop(Prop {
                    size: self.scale.take().unwrap_or(1.0),
                    span: self
                        .span
                        .take_if(|_| usual.kind.mount() == Mount::Strung)
                        .map_or(usual.span, Vec3::from),
                    text: self.text.take_if(|_| usual.kind == PropKind::Signpost).unwrap_or_default(),
                    ..usual
                })
            }
            StructureKind::Plant => {
                let (species, size) =
                    (self.species.take().unwrap_or_default(), self.scale.take().unwrap_or(1.0));
                Form::Plant(Plant { place: place!(), species, size })
            }
        })
    }
}

impl Record for StructureRecord {
    type Checked = Structure;

    fn check(mut self) -> Result<Numbered<Structure>, RecordError> {
        let mut structure = Structure::new(self.take_form()?);
        (structure.seed, structure.group) = (self.seed.take().unwrap_or(structure.seed), self.group.take());
        structure.keeps_land = self.keeps_land.take().unwrap_or(false);
        let PaletteRecord { walls, roof, trim } = self.paint.take().unwrap_or_default();
        for (role, paint) in [(Role::Walls, walls), (Role::Roof, roof), (Role::Trim, trim)] {
            structure.palette.set(role, paint.map(|paint| Paint::of(paint.material, paint.color)));
        }
        if let Some(field) = self.first_left() {
            return Err(RecordError::ForeignField(self.kind, field));
        }
        structure.group.map_or(Ok(()), check_group)?;
        structure.check().map_err(|fault| RecordError::Structure(self.kind, fault))?;
        Ok((self.id, structure))
    }
}
