//! What the draw tool makes: the kinds, and the ready styles of each.

use bevy::prelude::*;

use crate::build::structure::*;
use crate::build::{Material, Paint};
use crate::common::names::{cycle, named_enum, title};
use crate::common::noise::{around, hash};

named_enum! {
    #[derive(Default)]
    pub enum DrawKind as "thing to draw" { #[default] House, Tower, Wall, Path, Stairs, Opening, Plant, Pond, Stream }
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
            Self::Opening => "click a wall",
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
}

impl DrawOptions {
    pub fn style(self) -> Option<&'static str> {
        match self.kind {
            DrawKind::House => Some(self.house.into()),
            DrawKind::Tower => Some(self.tower.into()),
            DrawKind::Wall => Some(self.wall.into()),
            DrawKind::Path => Some(self.path.into()),
            DrawKind::Plant => Some(self.plant.into()),
            DrawKind::Stairs | DrawKind::Opening | DrawKind::Pond | DrawKind::Stream => None,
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
            DrawKind::Stairs | DrawKind::Opening | DrawKind::Pond | DrawKind::Stream => {}
        }
        format!("{}: {}", title(self.kind), self.style().map_or("one style".into(), title))
    }

    /// Returns a small structure of the chosen kind and style, for its icon.
    pub fn sample(self) -> Structure {
        let (place, line) = (Placement::default(), |half: f32| vec![Vec3::X * -half, Vec3::X * half]);
        let wall =
            |style: WallStyle, half, height| Wall { points: line(half), height, style, openings: default() };
        let form = match self.kind {
            DrawKind::House => return self.house.house(place, Vec2::new(4.6, 3.6), 1),
            DrawKind::Tower => return self.tower.tower(place, 1.6, 1),
            DrawKind::Wall => Form::Wall(wall(self.wall, 1.6, self.wall.usual_height().min(2.4))),
            DrawKind::Path => Form::Path(Path {
                points: vec![Vec3::new(-1.4, 0.0, 1.2), Vec3::Z * 0.9, Vec3::new(0.6, 0.0, -1.8)],
                width: 1.5,
                style: self.path,
            }),
            DrawKind::Stairs => Form::Stairs(Stairs {
                points: [Vec3::new(-1.2, 0.0, 0.6), Vec3::new(1.0, 1.6, -0.6)],
                width: 1.5,
            }),
            DrawKind::Opening => {
                let placed = vec![Opening { kind: OpeningKind::Window, around: 0.5, height: 0.35 }];
                Form::Wall(Wall {
                    openings: Openings { placed, automatic: false },
                    ..wall(WallStyle::Masonry, 1.1, 1.9)
                })
            }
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

impl HouseStyle {
    /// Makes a house of this style. A larger floor gives a taller house.
    pub fn house(self, place: Placement, floor: Vec2, seed: u32) -> Structure {
        let pick = |purpose: i32, count: u32| hash(seed, [-2, purpose]) % count;
        let style = match self {
            Self::Varied => [
                Self::Timbered,
                Self::Timbered,
                Self::Timbered,
                Self::Plastered,
                Self::Plastered,
                Self::Stone,
                Self::Thatched,
            ][pick(0, 7) as usize],
            chosen => chosen,
        };
        let height = match style {
            Self::Temple => (floor.min_element() * 0.6).round().clamp(3.0, 12.0),
            _ if floor.element_product() >= 34.0 && floor.min_element() >= 4.0 && style != Self::Thatched => {
                5.5
            }
            _ => 3.0,
        };
        let mut house = House {
            pitch: 41.0 + pick(1, 10) as f32,
            ..House::new(place, Vec3::new(floor.x, height, floor.y))
        };
        match style {
            Self::Varied | Self::Timbered => {}
            Self::Plastered if self == Self::Varied && pick(2, 2) == 0 => {
                (house.walling, house.roof) = (Walling::Plaster, HouseRoof::Hip)
            }
            Self::Plastered => house.walling = Walling::Plaster,
            Self::Stone => house.walling = Walling::Stone,
            Self::Thatched => (house.roof, house.pitch) = (HouseRoof::Hip, 50.0),
            Self::FlatRoofed => (house.walling, house.roof) = (Walling::Stone, HouseRoof::Flat),
            Self::Temple => (house.walling, house.pitch) = (Walling::Columns, 20.0),
        }
        let mut structure = Structure { seed, ..Structure::new(Form::House(house)) };
        structure.palette.set(Role::Roof, (style == Self::Thatched).then(|| Paint::from(Material::Thatch)));
        structure
    }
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
