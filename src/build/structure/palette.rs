//! A structure's colours: those that the player has painted, and those that it picks to go with them.

use serde::{Deserialize, Serialize};

use super::{Form, Structure, TowerRoof, WallStyle, Walling};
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
const TIMBERS: [u32; 3] = [0x7f583a, 0x8c6440, 0x735038];
const SHUTTERS: [u32; 5] = [0x4f8a86, 0x5d7fae, 0x6f9458, 0xb8574a, 0x3f6f7a];

impl Structure {
    fn pick(&self, purpose: i32, colors: &[u32]) -> u32 {
        colors[hash(self.seed, [purpose]) as usize % colors.len()]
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
        match (&self.form, role) {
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

    /// Picks a roof colour that matches a neighbour's, and a wall colour that differs from it.
    pub fn suit(&mut self, neighbour: &Self) {
        if self.paint(Role::Walls) == neighbour.paint(Role::Walls) {
            let differs = |seed: &u32| {
                Self { seed: *seed, ..self.clone() }.paint(Role::Walls) != neighbour.paint(Role::Walls)
            };
            self.seed = (self.seed..self.seed + 20).find(differs).unwrap_or(self.seed);
        }
        // Thatch, a dome and a lantern keep their own colours.
        let is_tiled = |structure: &Self| {
            let is_special = matches!(&structure.form, Form::Tower(tower) if matches!(tower.roof, TowerRoof::Lantern | TowerRoof::Dome));
            !is_special && structure.paint(Role::Roof).material == Material::Tile
        };
        if is_tiled(self) && is_tiled(neighbour) {
            let theirs = neighbour.paint(Role::Roof);
            let row = ROOFS.iter().find(|row| row.iter().any(|&color| theirs.color == Some(Rgb::hex(color))));
            let own = row.map_or(theirs, |row| Paint::new(theirs.material, Rgb::hex(self.pick(4, row))));
            self.palette.set(Role::Roof, Some(own));
        }
    }
}
