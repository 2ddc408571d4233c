//! Puts blocks into a structure's own space, and takes them out into the world.

use bevy::math::{Isometry3d, Mat3, Quat, Vec3};

use super::Site;
use super::clipping::{Clipper, Clipping};
use crate::build::structure::{Placement, Role, Structure};
use crate::build::{Block, Material, Paint, Rgb, Shape};
use crate::noise::hash;

/// Metres. Nothing thinner is laid.
const THINNEST: f32 = 0.008;

#[derive(Clone, Debug, PartialEq)]
pub struct Piece {
    pub block: Block,
    pub role: Role,
    pub landmark: Option<Landmark>,
}

/// A place on a structure that something else answers to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Landmark {
    /// The middle of its sill, and the way out.
    Door(Vec3, Vec3),
    Chimney(Vec3),
    /// What a lighthouse's lamp turns about.
    Beacon(Vec3),
}

/// A paint, and the part of the structure that a click on it paints.
#[derive(Clone, Copy)]
pub struct Coat(pub Role, pub Paint);

impl Coat {
    pub fn of(role: Role, material: Material, color: u32) -> Self {
        Self(role, Paint::new(material, Rgb::hex(color)))
    }

    /// One stone in six is rusty or grey. White ones have been painted, and are not.
    pub fn weathered(self, chance: f32) -> Self {
        let color = self.1.shown_color().unit();
        let stain = match chance {
            _ if color.min_element() > 0.78 || self.1.material != Material::Stone => return self,
            ..-0.83 => Vec3::new(0.85, 0.88, 0.93),
            0.83.. => Vec3::new(0.97, 0.89, 0.8),
            _ => return self,
        };
        Self(self.0, Paint { color: Some(Rgb::from_unit(color * stain)), ..self.1 })
    }

    /// Lighter and warmer toward 1, and darker and cooler toward −1.
    pub fn tinted(self, amount: f32) -> Self {
        // In steps, since an export has a material for each colour.
        let amount = (amount * 3.0).round() / 3.0;
        let color = self.1.shown_color().unit() * (1.0 + Vec3::new(0.1, 0.088, 0.07) * amount);
        Self(self.0, Paint { color: Some(Rgb::from_unit(color.min(Vec3::ONE))), ..self.1 })
    }
}

pub struct Builder<'a> {
    pub site: &'a Site<'a>,
    pub structure: &'a Structure,
    pub walls: Coat,
    pub roof: Coat,
    pub trim: Coat,
    place: Placement,
    /// From the space that is being built in to the structure's own.
    frame: Isometry3d,
    clipper: Clipper<'a>,
    clipping: Clipping,
    pieces: Vec<Piece>,
}

impl<'a> Builder<'a> {
    pub fn new(structure: &'a Structure, site: &'a Site<'a>) -> Self {
        let [walls, roof, trim] =
            [Role::Walls, Role::Roof, Role::Trim].map(|role| Coat(role, structure.paint(role)));
        let (place, clipper) = (structure.placement().unwrap_or_default(), Clipper::new(structure, site));
        let (frame, clipping) = (Isometry3d::IDENTITY, Clipping::Outer);
        let mut builder =
            Self { site, structure, walls, roof, trim, place, frame, clipper, clipping, pieces: Vec::new() };
        // Two structures that are drawn flush must not have faces in one plane.
        builder.frame.translation =
            (Vec3::from([0, 1, 2].map(|axis| builder.wobble([-1, axis]))) * 0.004).into();
        builder
    }

    pub fn finish(self) -> Vec<Piece> {
        self.pieces
    }

    /// From −1 to 1, and always the same for one key, so that a stone keeps its look while others change.
    pub fn wobble<const N: usize>(&self, key: [i32; N]) -> f32 {
        (hash(self.structure.seed, key) >> 8) as f32 / (1 << 23) as f32 - 1.0
    }

    /// Builds in a space of its own.
    pub fn at(&mut self, frame: Isometry3d, build: impl FnOnce(&mut Self)) {
        let outer = self.frame;
        self.frame = outer * frame;
        build(self);
        self.frame = outer;
    }

    pub fn clipped(&mut self, clipping: Clipping, build: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.clipping, clipping);
        build(self);
        self.clipping = outer;
    }

    /// The landmark goes with the last block that `build` lays, and so is missing if a neighbour is in its place.
    pub fn marked(&mut self, landmark: Landmark, build: impl FnOnce(&mut Self)) {
        let first = self.pieces.len();
        build(self);
        self.pieces[first..].last_mut().into_iter().for_each(|piece| piece.landmark = Some(landmark));
    }

    pub fn to_world(&self, point: Vec3) -> Vec3 {
        self.place.to_world(self.frame.transform_point(point).into())
    }

    /// How far a point is above whatever is under it.
    pub fn drop_at(&self, point: Vec3) -> f32 {
        let point = self.to_world(point);
        point.y - self.site.ground(point)
    }

    pub fn block(&mut self, block: Block, role: Role) {
        if block.scale.min_element() < THINNEST {
            return;
        }
        let mut block = block.carried(self.frame);
        if self.place.mirrored {
            block = block.mirrored(self.place.flip());
        }
        let block = block.carried(self.place.isometry());
        self.clipper.keep(block, self.clipping, |block| {
            self.pieces.extend(block.check().is_ok().then_some(Piece { block, role, landmark: None }))
        });
    }

    pub fn solid(&mut self, shape: Shape, Coat(role, paint): Coat, centre: Vec3, size: Vec3, rotation: Quat) {
        self.block(Block { rotation, scale: size, ..Block::new(shape, paint, centre) }, role);
    }

    pub fn upright(&mut self, shape: Shape, coat: Coat, centre: [f32; 3], size: [f32; 3]) {
        self.solid(shape, coat, centre.into(), size.into(), Quat::IDENTITY);
    }

    /// A box from one corner to the other.
    pub fn cuboid(&mut self, coat: Coat, from: [f32; 3], to: [f32; 3]) {
        let (from, to) = (Vec3::from(from), Vec3::from(to));
        self.solid(Shape::Cube, coat, (from + to) / 2.0, (to - from).abs(), Quat::IDENTITY);
    }

    /// A box along a line. Its `depth` lies toward `out`, and its `width` across both.
    pub fn beam(&mut self, coat: Coat, [from, to]: [Vec3; 2], [width, depth]: [f32; 2], out: Vec3) {
        let Some(along) = (to - from).try_normalize() else { return };
        let out = out.reject_from_normalized(along).try_normalize().unwrap_or(along.any_orthonormal_vector());
        let rotation = Quat::from_mat3(&Mat3::from_cols(along, out.cross(along), out));
        self.solid(
            Shape::Cube,
            coat,
            (from + to) / 2.0,
            Vec3::new(from.distance(to), width, depth),
            rotation,
        );
    }

    pub fn rod(&mut self, coat: Coat, [from, to]: [Vec3; 2], thickness: f32) {
        let Some(along) = (to - from).try_normalize() else { return };
        let size = Vec3::new(thickness, from.distance(to), thickness);
        self.solid(Shape::Cylinder, coat, (from + to) / 2.0, size, Quat::from_rotation_arc(Vec3::Y, along));
    }

    /// A flat triangle with a right angle at `corner`.
    pub fn triangle(&mut self, coat: Coat, corner: Vec3, [up, across]: [Vec3; 2], thickness: f32) {
        let (Some(y), Some(z)) = (up.try_normalize(), across.try_normalize()) else { return };
        let size = Vec3::new(thickness, up.length(), across.length());
        let rotation = Quat::from_mat3(&Mat3::from_cols(y.cross(z), y, z));
        self.solid(Shape::Wedge, coat, corner + (up + across) / 2.0, size, rotation);
    }
}

/// Equal parts of a range, none longer than `longest`.
pub fn divide(from: f32, to: f32, longest: f32) -> impl Iterator<Item = (i32, f32, f32)> {
    let count = if to > from { ((to - from) / longest - 1e-3).ceil().max(1.0) } else { 0.0 };
    let at = move |index: i32| from + (to - from) * index as f32 / count;
    (0..count as i32).map(move |index| (index, at(index), at(index + 1)))
}

pub fn turned_about_y(radians: f32) -> Isometry3d {
    Isometry3d::from_rotation(Quat::from_rotation_y(radians))
}
