//! Lays props. Each is built at its usual size around the middle of its foot, facing +Z.
//!
//! The paint of the walls is a prop's wood or stone, that of the roof is its cloth, and the trim is its darker wood.

mod decoration;
mod furniture;
mod garden;
mod lettering;
mod storage;
mod street;
mod strung;
mod tableware;
mod waterside;

use bevy::math::{Isometry3d, Quat, Vec3};

use super::builder::{Builder, RolePaint};
use super::clipping::Clipping;
use super::plant::plant_block;
use crate::build::structure::{PlantKind, Prop, PropKind, Role};
use crate::build::{Block, Material, Shape};

const LINEN: u32 = 0xfaf2e2;
const GLAZES: [u32; 5] = [0xf4ecdc, 0x6c94c0, 0xd08454, 0x84ac8c, 0xe8c470];
const PRODUCE: [u32; 6] = [0xd8483c, 0xf09c34, 0x9cc050, 0xf0d050, 0x844c8c, 0xe87860];

pub fn lay(builder: &mut Builder, prop: &Prop) {
    let is_indoors = builder.site.is_indoors(prop.place.position + Vec3::Y * 0.1, 0.0);
    builder.clipped(Clipping::None, |builder| {
        builder.indoors(is_indoors, |builder| builder.scaled(prop.size, |builder| shape(builder, prop)))
    });
}

fn shape(builder: &mut Builder, prop: &Prop) {
    use PropKind::*;
    let size = prop.kind.size();
    match prop.kind {
        Table => furniture::table(builder, size),
        RoundTable => furniture::round_table(builder, size),
        Desk | Nightstand => furniture::desk(builder, size),
        Counter => furniture::counter(builder, size),
        Chair => furniture::chair(builder),
        Stool => furniture::stool(builder),
        Armchair => furniture::armchair(builder),
        Bed | DoubleBed => furniture::bed(builder, size),
        Stove => furniture::stove(builder),
        Wardrobe => storage::wardrobe(builder, size),
        Dresser => storage::dresser(builder),
        Bookcase => storage::bookcase(builder, size),
        Chest => storage::chest(builder),
        Shelf => storage::shelf(builder),
        PanRack => storage::pan_rack(builder),
        Rug => decoration::rug(builder, Shape::Cube, size),
        RoundRug => decoration::rug(builder, Shape::Cylinder, size),
        Picture => decoration::picture(builder),
        Clock => decoration::clock(builder),
        PotPlant => decoration::pot_plant(builder),
        Candle => decoration::candle(builder),
        HangingLamp => decoration::hanging_lamp(builder),
        Jug => tableware::jug(builder, 0),
        Tankard => tableware::tankard(builder),
        Plate => tableware::plate(builder),
        FruitBowl => tableware::fruit_bowl(builder),
        Bread => tableware::bread(builder),
        Books => tableware::books(builder),
        Vase => tableware::vase(builder),
        Bench => street::bench(builder),
        Crate => street::crate_of(builder, size),
        Barrel => street::barrel(builder),
        Sack => street::sack(builder),
        Well => street::well(builder),
        Fountain => street::fountain(builder),
        MarketStall => street::stall(builder),
        Handcart => street::handcart(builder),
        Signpost => street::signpost(builder, &prop.text),
        Bunting => strung::bunting(builder, prop),
        WashingLine => strung::washing(builder, prop),
        VegetableBed => garden::vegetable_bed(builder),
        HayBale => garden::hay_bale(builder, size),
        Beehive => garden::beehive(builder),
        Scarecrow => garden::scarecrow(builder),
        RowingBoat => waterside::rowing_boat(builder),
        Net => waterside::net(builder),
        Bollard => waterside::bollard(builder),
        LobsterPot => waterside::lobster_pot(builder),
    }
}

/// Returns the paint of cloth, clay, food or anything else that is matt.
fn matt(color: u32) -> RolePaint {
    RolePaint::of(Role::Trim, Material::Plaster, color)
}

fn brass() -> RolePaint {
    RolePaint::of(Role::Trim, Material::Brass, 0xe0b860)
}

fn copper() -> RolePaint {
    RolePaint(Role::Trim, Material::Copper.into())
}

fn straw() -> RolePaint {
    RolePaint::of(Role::Roof, Material::Thatch, 0xe0c070)
}

impl Builder<'_> {
    /// Returns one of the colours, which the seed fixes for each key.
    fn one_of(&self, key: i32, colors: &[u32]) -> RolePaint {
        matt(colors[((self.variation([key, 200]) + 1.0) * 997.0) as usize % colors.len()])
    }

    /// Lays a shape of this width, height and depth that stands on `foot`.
    fn standing(&mut self, shape: Shape, paint: RolePaint, [x, y, z]: [f32; 3], size: [f32; 3]) {
        self.upright(shape, paint, [x, y + size[1] / 2.0, z], size);
    }

    fn slab(&mut self, paint: RolePaint, foot: [f32; 3], size: [f32; 3]) {
        self.standing(Shape::Cube, paint, foot, size);
    }

    fn disc(&mut self, paint: RolePaint, foot: [f32; 3], width: f32, height: f32) {
        self.standing(Shape::Cylinder, paint, foot, [width, height, width]);
    }

    fn ball(&mut self, paint: RolePaint, centre: [f32; 3], size: [f32; 3]) {
        self.upright(Shape::Sphere, paint, centre, size);
    }

    fn pole(&mut self, paint: RolePaint, from: [f32; 3], to: [f32; 3], thickness: f32) {
        self.rod(paint, [from.into(), to.into()], thickness);
    }

    /// Lays four square legs, `x` and `z` metres from the middle.
    fn legs(&mut self, [x, z]: [f32; 2], height: f32, thickness: f32) {
        for (x, z) in [(-x, -z), (x, -z), (-x, z), (x, z)] {
            self.slab(self.trim, [x, 0.0, z], [thickness, height, thickness]);
        }
    }

    /// Runs `build` at a point, turned by `yaw` radians.
    fn placed(&mut self, at: [f32; 3], yaw: f32, build: impl FnOnce(&mut Self)) {
        self.at(Isometry3d::new(Vec3::from(at), Quat::from_rotation_y(yaw)), build);
    }

    fn greenery(&mut self, kind: PlantKind, variety: usize, centre: [f32; 3], size: [f32; 3]) {
        self.block(
            Block { position: centre.into(), scale: size.into(), ..plant_block(kind, variety) },
            Role::Trim,
        );
    }
}
