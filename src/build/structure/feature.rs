//! A feature is something on a building or a wall that can be added, moved and removed alone: a window, a porch, a flag.

use serde::{Deserialize, Serialize};

use crate::common::names::named_enum;

named_enum! {
    #[derive(Default)]
    pub enum FeatureKind as "kind of feature" {
        #[default]
        Window, Door, Arch, Gate, ShopFront, Bay, Balcony, Dormer,
        Chimney, Turret, Flag, Lantern, Porch, CrossGable, LeanTo, OutsideStairs, Jetty,
    }
}

named_enum! {
    /// A family of windows, doors and chimneys that go together.
    #[derive(Default)]
    pub enum Joinery as "family" { #[default] Cottage, Arched, Leaded, Sash }
}

impl FeatureKind {
    /// Returns whether it is a plain window or door. Every other kind is an addition.
    pub fn is_opening(self) -> bool {
        matches!(self, Self::Window | Self::Door)
    }

    /// Returns whether it is a way in, which starts at a floor.
    pub fn is_doorway(self) -> bool {
        matches!(self, Self::Door | Self::Arch | Self::Gate | Self::Balcony | Self::OutsideStairs)
    }

    /// Returns whether its look depends on its family.
    pub fn has_family(self) -> bool {
        matches!(self, Self::Window | Self::Door | Self::Balcony | Self::Chimney)
    }

    /// Returns its name as words in a sentence.
    pub fn noun(self) -> String {
        if self == Self::LeanTo { self.to_string() } else { self.to_string().replace('-', " ") }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Feature {
    pub kind: FeatureKind,
    /// The position as a fraction from 0 to 1. On a building it runs round from the middle of the front, with a quarter
    /// for each side of a house. On a wall it runs along the line.
    pub around: f32,
    /// The height of its foot in metres, above the floor or else above the top of the walls.
    pub height: f32,
    pub is_on_roof: bool,
    /// Its family, if that is not the building's own.
    pub family: Option<Joinery>,
}

impl Feature {
    pub fn on_wall(kind: FeatureKind, around: f32, height: f32) -> Self {
        Self { kind, around, height, is_on_roof: false, family: None }
    }

    pub fn on_roof(kind: FeatureKind, around: f32, height: f32) -> Self {
        Self { is_on_roof: true, ..Self::on_wall(kind, around, height) }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Features {
    pub placed: Vec<Feature>,
    /// The automatic features that the player has taken away.
    pub removed: Vec<Feature>,
    /// Whether the building chooses a door and windows for itself.
    pub has_own_openings: bool,
    /// Whether a house chooses additions for itself, such as dormers and a porch.
    pub has_own_additions: bool,
}

impl Features {
    pub const AUTOMATIC: Self =
        Self { placed: Vec::new(), removed: Vec::new(), has_own_openings: true, has_own_additions: true };

    /// Adds a feature. Openings are kept ahead of additions, which is the order in which a file lists them.
    pub fn add(&mut self, feature: Feature) {
        self.placed.push(feature);
        self.placed.sort_by_key(|own| !own.kind.is_opening());
    }

    /// Takes away a feature, whether it was placed or automatic.
    pub fn remove(&mut self, feature: Feature) {
        match self.placed.iter().position(|own| *own == feature) {
            Some(index) => _ = self.placed.remove(index),
            None => self.removed.push(feature),
        }
    }

    pub fn all_mut(&mut self) -> impl Iterator<Item = &mut Feature> {
        self.placed.iter_mut().chain(&mut self.removed)
    }
}
