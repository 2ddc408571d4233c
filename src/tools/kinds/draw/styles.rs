//! What the draw tool makes: the kinds, and the ready styles of each.

use bevy::prelude::*;

use crate::build::laying::Wish;
use crate::build::structure::*;
use crate::build::{Material, Paint};
use crate::common::names::{cycle, named_enum, title};
use crate::common::noise::{around, chance};

named_enum! {
    #[derive(Default)]
    pub enum DrawKind as "thing to draw" { #[default] House, Tower, Wall, Path, Stairs, Feature, Plant, Pond, Stream }
}

named_enum! {
    #[derive(Default)]
    pub enum HouseStyle as "house style" { #[default] Varied, Timbered, Plastered, Stone, Thatched, FlatRoofed, Temple }
}

named_enum! {
    #[derive(Default)]
    pub enum TowerStyle as "tower style" { #[default] Pointed, Lighthouse, Battlements, Domed, Bandstand }
}

impl DrawKind {
    pub fn is_water(self) -> bool {
        matches!(self, Self::Pond | Self::Stream)
    }

    pub fn gesture(self) -> &'static str {
        match self {
            Self::House => "drag a rectangle",
            Self::Tower => "drag a radius",
            Self::Wall | Self::Path => "draw, or click corners",
            Self::Pond => "draw its outline",
            Self::Stream => "draw its course",
            Self::Stairs => "drag from foot to head",
            Self::Feature => "click a wall or a roof",
            Self::Plant => "click, or hold to scatter",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct DrawOptions {
    pub kind: DrawKind,
    pub house: HouseStyle,
    pub tower: TowerStyle,
    pub wall: WallStyle,
    pub path: PathStyle,
    pub plant: PlantKind,
    pub feature: Wish,
}

impl DrawOptions {
    pub fn style(self) -> Option<&'static str> {
        match self.kind {
            DrawKind::House => Some(self.house.into()),
            DrawKind::Tower => Some(self.tower.into()),
            DrawKind::Wall => Some(self.wall.into()),
            DrawKind::Path => Some(self.path.into()),
            DrawKind::Plant => Some(self.plant.into()),
            DrawKind::Feature => Some(self.feature.kind.into()),
            DrawKind::Stairs | DrawKind::Pond | DrawKind::Stream => None,
        }
    }

    pub fn feature_name(self) -> String {
        match self.feature {
            Wish { kind, family: Some(family) } if kind.has_family() => {
                format!("{} {}", title(family), kind.noun())
            }
            Wish { kind: FeatureKind::LeanTo, .. } => "Lean-to".into(),
            Wish { kind, .. } => title(kind),
        }
    }

    /// Switches to the next style of the current kind, and returns the notice to show.
    pub fn next_style(&mut self) -> String {
        match self.kind {
            DrawKind::House => self.house = cycle(self.house, 1),
            DrawKind::Tower => self.tower = cycle(self.tower, 1),
            DrawKind::Wall => self.wall = cycle(self.wall, 1),
            DrawKind::Path => self.path = cycle(self.path, 1),
            DrawKind::Plant => self.plant = cycle(self.plant, 1),
            DrawKind::Feature => {
                self.feature.kind = cycle(self.feature.kind, 1);
                return self.feature_name();
            }
            DrawKind::Stairs | DrawKind::Pond | DrawKind::Stream => {}
        }
        format!("{}: {}", title(self.kind), self.style().map_or("one style".into(), title))
    }

    /// Returns a small structure of the chosen kind and style, for its icon.
    pub fn sample(self) -> Structure {
        let (place, line) = (Placement::default(), |half: f32| vec![Vec3::X * -half, Vec3::X * half]);
        let wall =
            |style: WallStyle, half, height| Wall { points: line(half), height, style, features: default() };
        let form = match self.kind {
            DrawKind::House => return self.house.house(place, Vec2::new(4.6, 3.6), 1),
            DrawKind::Tower => return self.tower.tower(place, 1.6, 1),
            DrawKind::Wall => Form::Wall(wall(self.wall, 1.6, self.wall.usual_height().min(2.4))),
            DrawKind::Path => Form::Path(Path {
                points: vec![Vec3::new(-1.4, 0.0, 1.2), Vec3::Z * 0.9, Vec3::new(0.6, 0.0, -1.8)],
                width: 1.5,
                style: self.path,
                is_ring: false,
            }),
            DrawKind::Stairs => Form::Stairs(Stairs {
                points: [Vec3::new(-1.2, 0.0, 0.6), Vec3::new(1.0, 1.6, -0.6)],
                width: 1.5,
            }),
            DrawKind::Feature => return feature_sample(self.feature),
            DrawKind::Plant => Form::Plant(Plant { place, species: self.plant, size: 1.0 }),
            DrawKind::Pond => {
                Form::Pond(Pond { points: (0..6).map(|step| around(step as f32 / 6.0) * 3.0).collect() })
            }
            DrawKind::Stream => Form::Stream(Stream {
                points: vec![
                    Vec3::new(-3.5, 0.0, 2.5),
                    Vec3::new(-1.0, 0.0, -0.5),
                    Vec3::new(1.5, 0.0, 0.5),
                    Vec3::new(2.5, 0.0, -3.5),
                ],
                width: 1.5,
            }),
        };
        Structure::new(form)
    }
}

/// Returns a house with nothing on it but the wished feature.
fn feature_sample(Wish { kind, family }: Wish) -> Structure {
    let height = if matches!(kind, FeatureKind::Balcony) { House::STOREY } else { 0.0 };
    let feature = match kind {
        FeatureKind::Dormer | FeatureKind::Chimney | FeatureKind::Flag => Feature::on_roof(kind, 0.0, 0.2),
        FeatureKind::Window | FeatureKind::Bay | FeatureKind::ShopFront | FeatureKind::Lantern => {
            Feature::on_wall(kind, 0.0, 0.8)
        }
        _ => Feature::on_wall(kind, 0.0, height),
    };
    let features = Features { placed: vec![Feature { family, ..feature }], ..default() };
    let size = Vec3::new(if kind == FeatureKind::Jetty { 4.0 } else { 8.0 }, 2.0 * House::STOREY, 5.0);
    let house = House { features, is_plain: true, ..House::new(default(), size) };
    Structure { seed: 1, ..Structure::new(Form::House(house)) }
}

impl HouseStyle {
    /// Makes a house of this style. A larger floor gives a taller house.
    pub fn house(self, place: Placement, floor: Vec2, seed: u32) -> Structure {
        let is_large = floor.element_product() >= 34.0 && floor.min_element() >= 4.0;
        let mut house = House::new(place, Vec3::new(floor.x, 3.0, floor.y));
        let style = self.dress(&mut house, seed);
        house.size.y = match style {
            Self::Temple => (floor.min_element() * 0.6).round().clamp(3.0, 12.0),
            Self::Thatched => 3.0,
            _ if is_large && floor.min_element() >= 6.0 && chance(seed, [-2, 5]) < 0.2 => 8.25,
            _ if is_large => 5.5,
            _ => 3.0,
        };
        let mut structure = Structure { seed, ..Structure::new(Form::House(house)) };
        structure.palette.set(Role::Roof, (style == Self::Thatched).then(|| Paint::from(Material::Thatch)));
        structure
    }

    /// Gives a house the walls and the roof that a seed chooses within this style. Returns the style that it got.
    fn dress(self, house: &mut House, seed: u32) -> Self {
        use HouseRoof::*;
        let pick = |purpose: i32| chance(seed, [-2, purpose]);
        let style = match (self, pick(0)) {
            (Self::Varied, ..0.42) => Self::Timbered,
            (Self::Varied, ..0.7) => Self::Plastered,
            (Self::Varied, ..0.86) => Self::Stone,
            (Self::Varied, _) => Self::Thatched,
            (chosen, _) => chosen,
        };
        let (walling, roofs): (_, &[_]) = match style {
            Self::Varied | Self::Timbered => (Walling::Timber, &[Gable, Gable, Gable, HalfHip, HalfHip]),
            Self::Plastered => (
                Walling::Plaster,
                &[Gable, Gable, Gable, Hip, Hip, HalfHip, HalfHip, Mansard, Mansard, SingleSlope],
            ),
            Self::Stone => (Walling::Stone, &[Gable, Gable, Hip, Mansard]),
            Self::Thatched if pick(6) < 0.5 => (Walling::Plaster, &[Hip, HalfHip, Gable]),
            Self::Thatched => (Walling::Timber, &[Hip, HalfHip]),
            Self::FlatRoofed => (Walling::Stone, &[Flat]),
            Self::Temple => (Walling::Columns, &[Gable]),
        };
        (house.walling, house.roof) = (walling, roofs[(pick(2) * roofs.len() as f32) as usize % roofs.len()]);
        (house.pitch, house.curve) = match style {
            Self::Temple => (20.0, 0.0),
            Self::Thatched => ((48.0 + 6.0 * pick(1)).round(), -0.3),
            _ => ((42.0 + 15.0 * pick(1)).round(), [0.0, 0.25, 0.4, 0.6][(pick(3) * 3.99) as usize]),
        };
        style
    }
}

/// Returns a structure with the next seed. A house also gets other walls, another roof and additions of its own, and
/// keeps its size and what the player has placed or painted.
pub fn with_another_character(structure: &Structure) -> Structure {
    let mut changed = Structure { seed: structure.seed.wrapping_add(1), ..structure.clone() };
    if let Form::House(house) = &mut changed.form
        && house.walling != Walling::Columns
    {
        (house.is_plain, house.joinery, house.features.has_own_additions) = (false, None, true);
        house.features.removed.retain(|removed| removed.kind.is_opening());
        // A terrace may have something standing on it.
        if house.roof != HouseRoof::Flat {
            let is_thatched = HouseStyle::Varied.dress(house, changed.seed) == HouseStyle::Thatched;
            let thatch = Paint::from(Material::Thatch);
            if changed.palette.get(Role::Roof).is_none_or(|paint| paint == thatch) {
                changed.palette.set(Role::Roof, is_thatched.then_some(thatch));
            }
        }
    }
    changed
}

impl TowerStyle {
    pub fn tower(self, place: Placement, radius: f32, seed: u32) -> Structure {
        let height = |least: f32, for_each_metre: f32| (least + for_each_metre * radius.min(5.0)).round();
        let usual = Tower::new(place, radius, height(3.5, 2.4));
        let tower = match self {
            Self::Pointed => usual,
            Self::Lighthouse => Tower {
                roof: TowerRoof::Lantern,
                taper: (1.0 - 1.6 / radius).clamp(0.0, 0.3),
                banded: true,
                height: height(3.0, 4.0),
                ..usual
            },
            Self::Battlements => Tower { roof: TowerRoof::Flat, ..usual },
            Self::Domed => Tower { roof: TowerRoof::Dome, height: height(3.0, 1.4), ..usual },
            Self::Bandstand => {
                Tower { roof: TowerRoof::Dome, walling: Walling::Columns, height: height(2.0, 0.6), ..usual }
            }
        };
        Structure { seed, ..Structure::new(Form::Tower(tower)) }
    }
}
