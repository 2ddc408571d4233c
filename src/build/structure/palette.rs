//! A structure's colours: those that the player has painted, and those that it picks to go with them.

use serde::{Deserialize, Serialize};

use super::{Form, PathStyle, PropKind, Structure, TowerRoof, WallStyle, Walling};
use crate::build::{Material, Paint, Rgb};
use crate::common::names::named_enum;
use crate::common::noise::hash;

named_enum! {
    /// The part of a structure that a block belongs to. Painting one block paints all that have the same role.
    pub enum Role as "part of a structure" { Walls, Roof, Trim }
}

/// The paint that is set for each role. The seed chooses the paint of a role that has none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Palette([Option<Paint>; 3]);

impl Palette {
    pub fn get(self, role: Role) -> Option<Paint> {
        self.0[role as usize]
    }

    pub fn set(&mut self, role: Role, paint: Option<Paint>) {
        self.0[role as usize] = paint;
    }
}

const PLASTERS: [u32; 7] = [0xf6ead2, 0xf2d9a6, 0xf0c9b4, 0xfaf3e6, 0xdde3c8, 0xeecb8e, 0xd4dfe2];
const STONES: [u32; 4] = [0xc9b594, 0xbcae98, 0xd0b88e, 0xb4aa9a];
/// The roof colours. Those in one row look right together in a village.
const ROOFS: [[u32; 4]; 2] =
    [[0xb8664a, 0xa85846, 0xbf7a56, 0x9c5c4e], [0x62798f, 0x58707c, 0x6f7492, 0x5b8486]];
/// The roofs of houses. All are muted, so that any two go together, and each is plainly not the one beside it.
const HOUSE_ROOFS: [(Material, u32); 9] = [
    (Material::Tile, 0xb0664c),
    (Material::Tile, 0xc08e5c),
    (Material::Tile, 0x86584e),
    (Material::Tile, 0x5c8a84),
    (Material::Slate, 0x64809c),
    (Material::Slate, 0x767488),
    (Material::Slate, 0x506470),
    (Material::Shingle, 0x9c8468),
    (Material::Shingle, 0x748660),
];
const HOUSE_PLASTERS: [u32; 9] =
    [0xf6ead2, 0xf0d29a, 0xeebfac, 0xfaf3e6, 0xc8d8b8, 0xe4b884, 0xbcd2e0, 0xf4ecdc, 0xdcc8d8];
const HOUSE_TIMBERS: [u32; 4] = [0x74543c, 0x5c4638, 0x846648, 0x544440];
const TIMBERS: [u32; 3] = [0x7f583a, 0x8c6440, 0x735038];
const PROP_WOODS: [u32; 3] = [0xc89c68, 0xb88858, 0xd4b080];
const CLOTHS: [u32; 6] = [0xc4584c, 0x5c84b4, 0x6c9c68, 0xe0ac4c, 0x4c9490, 0x9c6c9c];
const SHUTTERS: [u32; 5] = [0x4f8a86, 0x5d7fae, 0x6f9458, 0xb8574a, 0x3f6f7a];

impl Structure {
    fn pick<T: Copy>(&self, purpose: i32, choices: &[T]) -> T {
        choices[hash(self.seed, [purpose]) as usize % choices.len()]
    }

    pub fn paint(&self, role: Role) -> Paint {
        self.palette.get(role).unwrap_or_else(|| {
            let (material, color) = self.usual_paint(role);
            Paint::new(material, Rgb::hex(color))
        })
    }

    fn usual_paint(&self, role: Role) -> (Material, u32) {
        use Material::{Plaster, Stone, Tile, Wood};
        let (stone, timber) = ((Stone, self.pick(1, &STONES)), (Wood, self.pick(2, &TIMBERS)));
        let has_columns = self.building().is_some_and(|building| !building.has_walls());
        let has_character = matches!(&self.form, Form::House(house) if !house.is_plain) && !has_columns;
        let is_plastered = matches!(&self.form, Form::House(house) if house.walling != Walling::Stone);
        match (&self.form, role) {
            (Form::Prop(prop), Role::Walls) if matches!(prop.kind, PropKind::Well | PropKind::Fountain) => {
                stone
            }
            (Form::Prop(_), Role::Walls) => (Wood, self.pick(1, &PROP_WOODS)),
            (Form::Prop(_), Role::Roof) => (Plaster, self.pick(4, &CLOTHS)),
            (_, Role::Walls) if has_character && is_plastered => (Plaster, self.pick(3, &HOUSE_PLASTERS)),
            (_, Role::Roof) if has_character => self.pick(4, &HOUSE_ROOFS),
            (_, Role::Trim) if has_character => (Wood, self.pick(2, &HOUSE_TIMBERS)),
            (_, Role::Walls) if has_columns => (Plaster, 0xf4ead8),
            (_, Role::Trim) if has_columns => (Stone, 0xe4d6bc),
            (Form::House(house), Role::Walls) if house.walling != Walling::Stone => {
                (Plaster, self.pick(3, &PLASTERS))
            }
            (Form::Tower(tower), Role::Walls) if tower.roof == TowerRoof::Lantern => (Stone, 0xfaf4ea),
            (Form::Tower(tower), Role::Roof) if tower.roof == TowerRoof::Lantern => (Tile, 0xc8402f),
            (Form::Tower(tower), Role::Roof) if tower.roof == TowerRoof::Dome => (Tile, 0x5fa596),
            (Form::Wall(wall), _) if wall.style == WallStyle::Fence => (Wood, 0xa8815a),
            (Form::Wall(wall), _) if wall.style == WallStyle::Hedge => (Plaster, 0x6a9c44),
            (Form::Wall(wall), Role::Walls) if wall.style == WallStyle::Columns => (Plaster, 0xf4ead8),
            (Form::Wall(_), Role::Roof | Role::Trim) => (Stone, 0xe0d3ba),
            (Form::Path(path), Role::Walls) if path.style == PathStyle::Track => (Plaster, 0xa48c68),
            (Form::Path(path), Role::Walls) if path.style == PathStyle::Cobbles => (Stone, 0xb8b0a4),
            (Form::Path(_), Role::Walls) => (Stone, 0xd6c29c),
            (Form::Path(_), Role::Roof | Role::Trim) => (Wood, 0x9c7550),
            (_, Role::Walls) => stone,
            (_, Role::Roof) => (Tile, self.pick(4, &ROOFS[usize::from(self.pick(5, &[0, 0, 0, 1]) == 1)])),
            (_, Role::Trim) => timber,
        }
    }

    pub fn painted(&self, role: Role, paint: Paint) -> Self {
        let mut painted = self.clone();
        painted.palette.set(role, Some(paint));
        painted
    }

    /// Returns the paint of the doors and shutters.
    pub fn accent(&self) -> Paint {
        Paint::new(Material::Wood, Rgb::hex(self.pick(6, &SHUTTERS)))
    }

    /// Returns how unlike two structures' colours are, from 0 to about 1. The roofs count most.
    pub fn contrast(&self, other: &Self) -> f32 {
        let apart =
            |role| self.paint(role).shown_color().unit().distance(other.paint(role).shown_color().unit());
        apart(Role::Roof).min(0.2) * 3.5 + apart(Role::Walls).min(0.1) * 3.0
    }

    /// Gives a tower the roof of the building that it stands by. A dome and a lantern keep their own.
    pub fn suit(&mut self, neighbour: &Self) {
        let has_own_roof = |structure: &Self| matches!(&structure.form, Form::Tower(tower) if matches!(tower.roof, TowerRoof::Lantern | TowerRoof::Dome));
        let theirs = neighbour.paint(Role::Roof);
        if !has_own_roof(self) && !has_own_roof(neighbour) && theirs.material != Material::Thatch {
            self.palette.set(Role::Roof, Some(theirs));
        }
    }
}
