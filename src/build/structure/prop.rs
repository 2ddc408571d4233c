//! A prop is a piece of furniture or another small made thing. Its front faces +Z.

use bevy::math::{Vec3, Vec3Swizzles};
use serde::{Deserialize, Serialize};

use super::{Form, Placement, Structure};
use crate::build::Bounds;
use crate::common::names::named_enum;

/// How a prop finds its place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mount {
    /// It stands on whatever is aimed at.
    Standing,
    /// It stands with its back to a wall, if one is near.
    Backed,
    /// It stands facing a table, if one is near.
    AtTable,
    /// It hangs on a wall.
    Hung,
    Ceiling,
    Afloat,
    /// It is strung between two points.
    Strung,
}

/// Where a prop is usually found, which decides its place in the picker.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PropGroup {
    Furniture,
    Storage,
    Decoration,
    Tableware,
    Street,
    Garden,
    Waterside,
}

macro_rules! props {
    ($($group:ident { $($(#[$meta:meta])* $name:ident $mount:ident $size:expr;)* })*) => {
        named_enum! {
            #[derive(Default)]
            pub enum PropKind as "prop" { $($($(#[$meta])* $name,)*)* }
        }

        impl PropKind {
            pub fn group(self) -> PropGroup {
                match self { $($(Self::$name)|* => PropGroup::$group,)* }
            }

            pub fn mount(self) -> Mount {
                match self { $($(Self::$name => Mount::$mount,)*)* }
            }

            /// Returns its usual width, height and depth, in metres.
            pub fn size(self) -> Vec3 {
                Vec3::from(match self { $($(Self::$name => $size,)*)* })
            }
        }
    };
}

props! {
    Furniture {
        #[default]
        Table        Standing [1.5, 0.76, 0.85];
        RoundTable   Standing [1.0, 0.76, 1.0];
        Desk         Backed   [1.2, 0.76, 0.6];
        Counter      Standing [2.0, 1.0, 0.6];
        Nightstand   Backed   [0.44, 0.56, 0.4];
        Chair        AtTable  [0.44, 0.95, 0.44];
        Stool        AtTable  [0.38, 0.46, 0.38];
        Armchair     Backed   [0.8, 1.0, 0.75];
        Bed          Backed   [1.05, 1.05, 2.0];
        DoubleBed    Backed   [1.6, 1.2, 2.05];
        Stove        Backed   [0.9, 1.9, 0.6];
    }
    Storage {
        Wardrobe     Backed   [1.1, 1.9, 0.55];
        Dresser      Backed   [1.2, 1.85, 0.45];
        Bookcase     Backed   [1.0, 1.8, 0.34];
        Chest        Backed   [0.9, 0.56, 0.5];
        Shelf        Hung     [1.0, 0.45, 0.22];
        PanRack      Hung     [0.9, 0.55, 0.1];
    }
    Decoration {
        Rug          Standing [2.2, 0.02, 1.5];
        RoundRug     Standing [1.6, 0.02, 1.6];
        Picture      Hung     [0.7, 0.54, 0.05];
        Clock        Backed   [0.42, 1.9, 0.3];
        PotPlant     Standing [0.45, 0.85, 0.45];
        Candle       Standing [0.14, 0.28, 0.14];
        HangingLamp  Ceiling  [0.4, 0.52, 0.4];
    }
    Tableware {
        Jug          Standing [0.2, 0.27, 0.18];
        Tankard      Standing [0.14, 0.14, 0.1];
        Plate        Standing [0.26, 0.07, 0.26];
        FruitBowl    Standing [0.3, 0.16, 0.3];
        Bread        Standing [0.36, 0.13, 0.22];
        Books        Standing [0.26, 0.14, 0.2];
        Vase         Standing [0.22, 0.42, 0.22];
    }
    Street {
        Bench        Backed   [1.6, 0.9, 0.55];
        Crate        Standing [0.7, 0.6, 0.7];
        Barrel       Standing [0.62, 0.85, 0.62];
        Sack         Standing [0.5, 0.62, 0.45];
        Well         Standing [1.7, 2.7, 1.7];
        Fountain     Standing [2.8, 1.9, 2.8];
        MarketStall  Standing [2.4, 2.5, 1.6];
        Handcart     Standing [1.1, 0.9, 2.0];
        Signpost     Standing [0.2, 2.2, 0.2];
        Bunting      Strung   [0.1, 0.1, 0.1];
    }
    Garden {
        VegetableBed Standing [2.2, 0.4, 1.2];
        WashingLine  Strung   [0.1, 0.1, 0.1];
        HayBale      Standing [1.0, 0.5, 0.55];
        Beehive      Standing [0.6, 0.95, 0.6];
        Scarecrow    Standing [1.3, 2.0, 0.4];
    }
    Waterside {
        RowingBoat   Afloat   [1.3, 0.6, 3.2];
        Net          Standing [2.2, 1.8, 0.2];
        Bollard      Standing [0.36, 0.6, 0.36];
        LobsterPot   Standing [0.7, 0.45, 0.5];
    }
}

impl PropKind {
    /// Returns whether chairs are drawn up to it.
    pub fn is_table(self) -> bool {
        matches!(self, Self::Table | Self::RoundTable | Self::Desk | Self::Counter)
    }

    /// Returns the height of its seat, if it can be sat on.
    pub fn seat_height(self) -> Option<f32> {
        match self {
            Self::Chair | Self::Stool | Self::Armchair | Self::Bench => Some(0.46),
            _ => None,
        }
    }

    pub fn noun(self) -> String {
        self.to_string().replace('-', " ")
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Prop {
    /// The middle of its foot, or the first end of one that is strung.
    pub place: Placement,
    pub kind: PropKind,
    /// A scale factor, where 1 is the prop's usual size.
    pub size: f32,
    /// The other end of one that is strung, in its own space.
    pub span: Vec3,
    /// What a signpost says.
    pub text: String,
}

impl Prop {
    pub fn new(kind: PropKind, place: Placement) -> Self {
        let span = if kind.mount() == Mount::Strung { Vec3::X * 4.0 } else { Vec3::ZERO };
        Self { place, kind, size: 1.0, span, text: String::new() }
    }

    /// Returns the box that it fills, in its own space.
    pub fn extent(&self) -> Bounds {
        let size = self.kind.size() * self.size;
        let standing = Bounds { min: (-size / 2.0).with_y(0.0), max: (size / 2.0).with_y(size.y) };
        standing.union(Bounds::spanning(self.span, self.span))
    }

    /// Returns whether something with its foot at `point` stands on this prop, or on one of its shelves.
    pub fn bears(&self, point: Vec3) -> bool {
        let (local, extent) = (self.place.to_local(point), self.extent());
        self.kind.mount() != Mount::Strung
            && extent.area().contains(local.xz())
            && (0.05..extent.max.y + 0.05).contains(&local.y)
    }
}

impl Structure {
    pub fn prop(&self) -> Option<&Prop> {
        if let Form::Prop(prop) = &self.form { Some(prop) } else { None }
    }
}
