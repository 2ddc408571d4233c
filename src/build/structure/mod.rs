//! A structure is a few parameters that the player can keep editing, and from which `laying` makes blocks.

mod building;
mod feature;
mod limits;
mod line;
mod mass;
mod palette;
mod prop;
mod reshape;

use bevy::math::{BVec3, Isometry3d, Quat, Vec3, Vec3Swizzles};
use serde::{Deserialize, Serialize};

pub use building::{Building, House, HouseRoof, Tower, TowerRoof, Walling};
pub use feature::{Feature, FeatureKind, Features, Joinery};
pub use limits::{COORDINATES, MAX_LAID, MAX_STRUCTURES, MAX_WATERWAYS, StructureError};
pub use line::{Path, PathStyle, Pond, Stairs, Stream, Wall, WallStyle};
pub use mass::{Mass, Section};
pub use palette::{Palette, Role};
pub use prop::{Mount, Prop, PropGroup, PropKind};

use super::{Bounds, GroupId};
use crate::common::names::named_enum;

/// The greatest length of a structure's supports, in metres.
const DEEPEST: f32 = 300.0;

named_enum! {
    pub enum StructureKind as "kind of structure" { House, Tower, Wall, Path, Stairs, Plant, Pond, Stream, Prop }
}

named_enum! {
    #[derive(Default)]
    pub enum PlantKind as "plant" { #[default] Oak, Maple, Poplar, Pine, Bush, Flowers, Mushroom, Boulder }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Structure {
    pub form: Form,
    pub palette: Palette,
    /// The random seed for each stone's size and tint, and for the colours that the palette does not set.
    pub seed: u32,
    pub group: Option<GroupId>,
    /// Whether a building leaves the slope that it is sunk in uncut, so that a level from before cuttings keeps its land.
    pub keeps_land: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Form {
    House(House),
    Tower(Tower),
    Wall(Wall),
    Path(Path),
    Stairs(Stairs),
    Plant(Plant),
    Pond(Pond),
    Stream(Stream),
    Prop(Prop),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plant {
    pub place: Placement,
    pub species: PlantKind,
    /// A scale factor, where 1 is the plant's usual size.
    pub size: f32,
}

/// Where something upright stands. In its own space, its front faces +Z.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Placement {
    pub position: Vec3,
    /// The rotation in degrees, anticlockwise as seen from above.
    pub yaw: f32,
    /// Whether it is mirrored along its local x axis, which is done before the rotation.
    pub mirrored: bool,
}

impl Placement {
    pub fn at(position: Vec3) -> Self {
        Self { position, ..Self::default() }
    }

    pub fn isometry(self) -> Isometry3d {
        Isometry3d::new(self.position, Quat::from_rotation_y(self.yaw.to_radians()))
    }

    pub fn flip(self) -> Vec3 {
        Vec3::new(if self.mirrored { -1.0 } else { 1.0 }, 1.0, 1.0)
    }

    pub fn to_world(self, point: Vec3) -> Vec3 {
        self.isometry().transform_point(point * self.flip()).into()
    }

    pub fn to_local(self, point: Vec3) -> Vec3 {
        Vec3::from(self.isometry().inverse_transform_point(point)) * self.flip()
    }
}

impl Structure {
    /// Creates a structure whose seed comes from its position, so that two of the same size still look different.
    pub fn new(form: Form) -> Self {
        let mut structure =
            Self { form, palette: Palette::default(), seed: 0, group: None, keeps_land: false };
        let cell = (structure.anchor() * 8.0).round().as_ivec3();
        structure.seed = crate::common::noise::hash(0, cell.to_array()) % 10_000;
        structure
    }

    pub fn kind(&self) -> StructureKind {
        match self.form {
            Form::House(_) => StructureKind::House,
            Form::Tower(_) => StructureKind::Tower,
            Form::Wall(_) => StructureKind::Wall,
            Form::Path(_) => StructureKind::Path,
            Form::Stairs(_) => StructureKind::Stairs,
            Form::Plant(_) => StructureKind::Plant,
            Form::Pond(_) => StructureKind::Pond,
            Form::Stream(_) => StructureKind::Stream,
            Form::Prop(_) => StructureKind::Prop,
        }
    }

    /// Returns whether it is a pond or a stream. Those are carved into the land, and their only blocks are boulders.
    pub fn is_waterway(&self) -> bool {
        matches!(self.form, Form::Pond(_) | Form::Stream(_))
    }

    /// Returns whether it is a closed path that paves all that it encloses.
    pub fn is_square(&self) -> bool {
        matches!(&self.form, Form::Path(path) if path.is_square())
    }

    /// Returns the family of its windows and doors.
    pub fn joinery(&self) -> Joinery {
        use Joinery::*;
        let Form::House(house) = &self.form else { return Cottage };
        let suited: &[_] = match house.walling {
            _ if house.is_plain => &[Cottage],
            Walling::Timber => &[Cottage, Leaded],
            Walling::Plaster => &[Cottage, Arched, Sash, Leaded],
            Walling::Stone | Walling::Columns => &[Cottage, Arched, Sash],
        };
        house.joinery.unwrap_or(suited[crate::common::noise::hash(self.seed, [7]) as usize % suited.len()])
    }

    pub fn features(&self) -> Option<&Features> {
        match &self.form {
            Form::House(House { features, .. })
            | Form::Tower(Tower { features, .. })
            | Form::Wall(Wall { features, .. }) => Some(features),
            _ => None,
        }
    }

    pub fn building(&self) -> Option<Building<'_>> {
        match &self.form {
            Form::House(house) => Some(Building::House(house)),
            Form::Tower(tower) => Some(Building::Tower(tower)),
            _ => None,
        }
    }

    pub fn placement(&self) -> Option<Placement> {
        match &self.form {
            Form::House(House { place, .. })
            | Form::Tower(Tower { place, .. })
            | Form::Plant(Plant { place, .. })
            | Form::Prop(Prop { place, .. }) => Some(*place),
            _ => None,
        }
    }

    pub fn placement_mut(&mut self) -> Option<&mut Placement> {
        match &mut self.form {
            Form::House(House { place, .. })
            | Form::Tower(Tower { place, .. })
            | Form::Plant(Plant { place, .. })
            | Form::Prop(Prop { place, .. }) => Some(place),
            _ => None,
        }
    }

    /// Returns the points of a structure that runs along a line. Other structures have none.
    pub fn points(&self) -> &[Vec3] {
        match &self.form {
            Form::Wall(Wall { points, .. })
            | Form::Path(Path { points, .. })
            | Form::Pond(Pond { points })
            | Form::Stream(Stream { points, .. }) => points,
            Form::Stairs(stairs) => &stairs.points,
            _ => &[],
        }
    }

    pub fn points_mut(&mut self) -> &mut [Vec3] {
        match &mut self.form {
            Form::Wall(Wall { points, .. })
            | Form::Path(Path { points, .. })
            | Form::Pond(Pond { points })
            | Form::Stream(Stream { points, .. }) => points,
            Form::Stairs(stairs) => &mut stairs.points,
            _ => &mut [],
        }
    }

    pub fn features_mut(&mut self) -> Option<&mut Features> {
        match &mut self.form {
            Form::House(House { features, .. })
            | Form::Tower(Tower { features, .. })
            | Form::Wall(Wall { features, .. }) => Some(features),
            _ => None,
        }
    }

    /// Returns the middle of the floor, or the first point of a line.
    pub fn anchor(&self) -> Vec3 {
        self.placement().map(|place| place.position).or(self.points().first().copied()).unwrap_or_default()
    }

    /// Returns the points that define the structure's position and size, in no particular order.
    pub(super) fn defining_points(&self) -> Vec<Vec3> {
        match &self.form {
            Form::House(house) => {
                let corner = |[x, z]: [f32; 2]| house.place.to_world(house.size * Vec3::new(x, 0.0, z));
                let corners = [[0.5, 0.5], [0.5, -0.5], [-0.5, 0.5], [-0.5, -0.5]].map(corner);
                corners.into_iter().chain([house.place.position + Vec3::Y * house.size.y]).collect()
            }
            Form::Tower(tower) => {
                let rim = [Vec3::X, Vec3::NEG_X, Vec3::Z, Vec3::NEG_Z].map(|out| out * tower.radius);
                rim.into_iter()
                    .chain([Vec3::Y * tower.height])
                    .map(|offset| tower.place.position + offset)
                    .collect()
            }
            Form::Wall(wall) => {
                wall.points.iter().flat_map(|&foot| [foot, foot + Vec3::Y * wall.height]).collect()
            }
            Form::Plant(plant) => {
                let offsets = [Vec3::X, Vec3::NEG_X, Vec3::Z, Vec3::NEG_Z, Vec3::Y * 2.0];
                offsets.map(|offset| plant.place.position + offset * plant.size / 2.0).into()
            }
            Form::Prop(prop) => {
                let Bounds { min, max } = prop.extent();
                let corner =
                    |index: u8| Vec3::select(BVec3::from([1, 2, 4].map(|bit| index & bit == 0)), min, max);
                (0..8).map(|index| prop.place.to_world(corner(index))).collect()
            }
            Form::Path(_) | Form::Stairs(_) | Form::Pond(_) | Form::Stream(_) => self.points().into(),
        }
    }

    /// Returns the box around the structure's defining points. It leaves out the roof, the eaves and the foundation.
    pub fn bounds(&self) -> Bounds {
        Bounds::of_points(self.defining_points()).unwrap_or(Bounds::around(Vec3::ZERO, Vec3::ZERO))
    }

    /// Whether the two are the same kind of thing in the same place, whatever their style.
    pub fn coincides_with(&self, other: &Self) -> bool {
        let is_apart = self
            .placement()
            .zip(other.placement())
            .is_some_and(|(own, other)| !own.position.abs_diff_eq(other.position, 0.01));
        if is_apart || self.kind() != other.kind() || self.points().len() != other.points().len() {
            return false;
        }
        let (own, others) = (self.defining_points(), other.defining_points());
        let is_within = |some: &[Vec3], all: &[Vec3]| {
            some.iter().all(|point| all.iter().any(|known| known.abs_diff_eq(*point, 0.01)))
        };
        is_within(&own, &others) && is_within(&others, &own)
    }

    /// Returns tall boxes around all the space that the structure can affect: a single box, or one for each leg of a
    /// line.
    pub fn reach(&self) -> Vec<Bounds> {
        let column = |bounds: Bounds, margin: f32| {
            let Bounds { min, max } = bounds.grown(margin);
            Bounds { min: min.with_y((min.y - DEEPEST).min(-20.0)), max: max.with_y(max.y + DEEPEST) }
        };
        let margin = match &self.form {
            Form::Path(path) => path.width / 2.0 + 0.6,
            Form::Stairs(stairs) => {
                stairs.width / 2.0 + 0.6 + stairs.foot().xz().distance(stairs.lower().xz())
            }
            Form::Stream(stream) => stream.width / 2.0 + 1.2,
            Form::House(_) => House::REACH,
            _ => 1.2,
        };
        match self.points() {
            _ if self.kind() == StructureKind::Pond || self.is_square() => {
                vec![column(self.bounds(), margin)]
            }
            [] | [_] => vec![column(self.bounds(), margin)],
            points => points.windows(2).map(|leg| column(Bounds::spanning(leg[0], leg[1]), margin)).collect(),
        }
    }

    /// Whether this one's blocks can depend on `other`, if the two are near.
    pub fn depends_on(&self, other: &Self) -> bool {
        use StructureKind::*;
        match (self.kind(), other.kind()) {
            (Prop, other) => matches!(other, House | Tower),
            (_, Prop) => false,
            (Pond | Stream, Path | House | Tower) => true,
            (Plant, House | Tower) | (House | Wall, Wall) => true,
            (Plant | Pond | Stream, _) | (_, Plant | Wall | Pond | Stream) => false,
            (_, House | Tower) | (House | Tower | Wall, _) | (Path, Path) => true,
            (Path | Stairs, _) => false,
        }
    }
}
