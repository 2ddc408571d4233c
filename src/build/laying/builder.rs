//! Collects the blocks of a structure in its local space, and transforms them to world space.

use std::sync::Arc;

use bevy::math::{Isometry3d, Mat3, Quat, Vec3};

use super::Site;
use super::clipping::{Clipper, Clipping, Probe};
use super::house::Sag;
use super::trapezoid::{Patch, Trapezoid};
use crate::build::structure::{Feature, Mass, Placement, Role, Structure};
use crate::build::{Block, Material, Paint, Rgb, Shape};
use crate::common::noise::hash;

/// The least thickness of a laid block, in metres.
const THINNEST: f32 = 0.008;

#[derive(Clone, Debug, PartialEq)]
pub struct Piece {
    pub block: Block,
    pub role: Role,
    pub landmark: Option<Landmark>,
    pub belonging: Option<Belonging>,
    /// Whether it is inside a building, and so need not be drawn from afar.
    pub is_indoors: bool,
}

/// The part of a structure that a block belongs to, which the player can move or remove alone.
#[derive(Clone, Debug, PartialEq)]
pub enum Belonging {
    Feature(Feature),
    Furniture(Arc<Furniture>),
}

/// A prop that a house has chosen for itself.
#[derive(Clone, Debug, PartialEq)]
pub struct Furniture {
    /// A number that stays the same while the house is moved or resized.
    pub key: u32,
    /// The key of the piece that it stands on.
    pub on: Option<u32>,
    /// The prop, as it would be if the player had placed it.
    pub structure: Structure,
}

/// A notable place on a structure that other parts of the game use.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Landmark {
    /// A door, with the middle of its sill and the outward direction.
    Door(Vec3, Vec3),
    Chimney(Vec3),
    /// The point that a lighthouse's lamp rotates about.
    Beacon(Vec3),
}

/// A paint and its role. The role decides which part of the structure a click on the block repaints.
#[derive(Clone, Copy)]
pub struct RolePaint(pub Role, pub Paint);

impl RolePaint {
    pub fn of(role: Role, material: Material, color: u32) -> Self {
        Self(role, Paint::new(material, Rgb::hex(color)))
    }

    /// Stains about one stone in six rusty or grey. White stones count as painted, and stay clean.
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

    /// Returns a paint that is lighter and warmer for a positive `amount`, and darker and cooler for a negative one.
    pub fn tinted(self, amount: f32) -> Self {
        // Round to a few steps, since an export needs a material for each colour.
        let amount = (amount * 3.0).round() / 3.0;
        let color = self.1.shown_color().unit() * (1.0 + Vec3::new(0.1, 0.088, 0.07) * amount);
        Self(self.0, Paint { color: Some(Rgb::from_unit(color.min(Vec3::ONE))), ..self.1 })
    }
}

pub struct Builder<'a> {
    pub site: &'a Site<'a>,
    pub structure: &'a Structure,
    pub walls: RolePaint,
    pub roof: RolePaint,
    pub trim: RolePaint,
    place: Placement,
    /// The transform from the current building space to the structure's local space.
    frame: Isometry3d,
    clipper: Clipper,
    probe: Probe,
    feature: Option<Feature>,
    sag: Option<Sag>,
    pieces: Vec<Piece>,
}

impl<'a> Builder<'a> {
    pub fn new(structure: &'a Structure, site: &'a Site<'a>) -> Self {
        let [walls, roof, trim] =
            [Role::Walls, Role::Roof, Role::Trim].map(|role| RolePaint(role, structure.paint(role)));
        let (place, clipper) = (structure.placement().unwrap_or_default(), Clipper::new(structure, site));
        let (frame, probe, feature, sag) = (Isometry3d::IDENTITY, Probe::default(), None, None);
        let mut builder = Self {
            site,
            structure,
            walls,
            roof,
            trim,
            place,
            frame,
            clipper,
            probe,
            feature,
            sag,
            pieces: Vec::new(),
        };
        // A tiny random offset keeps two flush structures from having coplanar faces, which would flicker.
        builder.frame.translation =
            (Vec3::from([0, 1, 2].map(|axis| builder.variation([-1, axis]))) * 0.004).into();
        builder
    }

    pub fn finish(self) -> Vec<Piece> {
        self.pieces
    }

    /// Returns a random number from −1 to 1 that is fixed for each key, so a stone keeps its look while others change.
    pub fn variation<const N: usize>(&self, key: [i32; N]) -> f32 {
        (hash(self.structure.seed, key) >> 8) as f32 / (1 << 23) as f32 - 1.0
    }

    /// Runs `build` in the space of `frame`, which is relative to the current space.
    pub fn at(&mut self, frame: Isometry3d, build: impl FnOnce(&mut Self)) {
        let outer = self.frame;
        self.frame = outer * frame;
        build(self);
        self.frame = outer;
    }

    fn probed(&mut self, probe: Probe, build: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.probe, probe);
        build(self);
        self.probe = outer;
    }

    pub fn clipped(&mut self, clipping: Clipping, build: impl FnOnce(&mut Self)) {
        self.probed(Probe { clipping, ..self.probe }, build);
    }

    /// Runs `build`, and cuts all that it lays where other buildings cut the plane at `z`.
    pub fn cut_at(&mut self, z: f32, build: impl FnOnce(&mut Self)) {
        let normal = self.frame.rotation * Vec3::Z;
        let plane = normal.extend(-normal.dot(self.frame * (Vec3::Z * z)));
        self.probed(Probe { plane: Some(plane), ..self.probe }, build);
    }

    /// Runs `build`, and cuts all that it lays as if it were `drop` metres lower.
    pub fn cut_lower(&mut self, drop: f32, build: impl FnOnce(&mut Self)) {
        self.probed(Probe { drop, ..self.probe }, build);
    }

    /// Runs `build`, and cuts away what it lays inside these masses of the same house.
    pub fn outside_of(&mut self, masses: &[Mass], build: impl FnOnce(&mut Self)) {
        let count = self.clipper.add(masses);
        build(self);
        self.clipper.truncate(count);
    }

    pub fn sagging(&mut self, sag: Option<Sag>, build: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.sag, sag);
        build(self);
        self.sag = outer;
    }

    /// Runs `build`, and notes that the blocks which it lays are a feature's.
    pub fn as_feature(&mut self, feature: impl Into<Option<Feature>>, build: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.feature, feature.into());
        build(self);
        self.feature = outer;
    }

    /// Runs `build` and attaches the landmark to the last block that it lays. If all are clipped away, it is dropped.
    pub fn marked(&mut self, landmark: Landmark, build: impl FnOnce(&mut Self)) {
        let first = self.pieces.len();
        build(self);
        self.pieces[first..].last_mut().into_iter().for_each(|piece| piece.landmark = Some(landmark));
    }

    /// Runs `build`, and notes whether all that it lays is indoors.
    pub fn indoors(&mut self, is_indoors: bool, build: impl FnOnce(&mut Self)) {
        let first = self.pieces.len();
        build(self);
        self.pieces[first..].iter_mut().for_each(|piece| piece.is_indoors = is_indoors);
    }

    /// Runs `build`, and scales all that it lays about the structure's position.
    pub fn scaled(&mut self, factor: f32, build: impl FnOnce(&mut Self)) {
        let (first, centre) = (self.pieces.len(), self.place.position);
        build(self);
        for Piece { block, .. } in &mut self.pieces[first..] {
            (block.position, block.scale) =
                (centre + (block.position - centre) * factor, block.scale * factor);
        }
    }

    /// Lays a piece of a house's own furniture. It counts as trim, so painting it leaves the walls and the roof alone.
    pub fn furnish(&mut self, furniture: Furniture) {
        let pieces = super::lay(&furniture.structure, &Site::new(self.site.land));
        let belonging = Belonging::Furniture(furniture.into());
        let own =
            |piece| Piece { role: Role::Trim, belonging: Some(belonging.clone()), is_indoors: true, ..piece };
        self.pieces.extend(pieces.into_iter().map(own));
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
        self.clipper.keep(block.carried(self.frame), self.probe, |block| {
            let mut block = if let Some(sag) = self.sag { sag.bent(block) } else { block };
            if self.place.mirrored {
                block = block.mirrored(self.place.flip());
            }
            let (block, belonging) =
                (block.carried(self.place.isometry()), self.feature.map(Belonging::Feature));
            let piece = Piece { block, role, landmark: None, belonging, is_indoors: false };
            self.pieces.extend(piece.block.check().is_ok().then_some(piece))
        });
    }

    pub fn solid(
        &mut self,
        shape: Shape,
        RolePaint(role, paint): RolePaint,
        centre: Vec3,
        size: Vec3,
        rotation: Quat,
    ) {
        self.block(Block { rotation, scale: size, ..Block::new(shape, paint, centre) }, role);
    }

    pub fn upright(&mut self, shape: Shape, paint: RolePaint, centre: [f32; 3], size: [f32; 3]) {
        self.solid(shape, paint, centre.into(), size.into(), Quat::IDENTITY);
    }

    /// Lays a box between two opposite corners.
    pub fn cuboid(&mut self, paint: RolePaint, from: [f32; 3], to: [f32; 3]) {
        let (from, to) = (Vec3::from(from), Vec3::from(to));
        self.solid(Shape::Cube, paint, (from + to) / 2.0, (to - from).abs(), Quat::IDENTITY);
    }

    /// Lays a box along a line. `depth` is measured toward `out`, and `width` at right angles to both.
    pub fn beam(&mut self, paint: RolePaint, [from, to]: [Vec3; 2], [width, depth]: [f32; 2], out: Vec3) {
        let Some(along) = (to - from).try_normalize() else { return };
        let out = out.reject_from_normalized(along).try_normalize().unwrap_or(along.any_orthonormal_vector());
        let rotation = Quat::from_mat3(&Mat3::from_cols(along, out.cross(along), out));
        self.solid(
            Shape::Cube,
            paint,
            (from + to) / 2.0,
            Vec3::new(from.distance(to), width, depth),
            rotation,
        );
    }

    pub fn rod(&mut self, paint: RolePaint, [from, to]: [Vec3; 2], thickness: f32) {
        let Some(along) = (to - from).try_normalize() else { return };
        let size = Vec3::new(thickness, from.distance(to), thickness);
        self.solid(Shape::Cylinder, paint, (from + to) / 2.0, size, Quat::from_rotation_arc(Vec3::Y, along));
    }

    /// Lays a flat triangle with a right angle at `corner`.
    pub fn triangle(&mut self, paint: RolePaint, corner: Vec3, legs: [Vec3; 2], thickness: f32) {
        wedge(paint.1, corner, legs, thickness).into_iter().for_each(|block| self.block(block, paint.0));
    }

    /// Fills a patch of the xy plane, between two values of z.
    pub fn patch(&mut self, paint: RolePaint, patch: Patch, [near, far]: [f32; 2]) {
        match patch {
            Patch::Box(rect) => self.cuboid(paint, rect.min.extend(near).into(), rect.max.extend(far).into()),
            Patch::Triangle { corner, legs } => {
                let legs = [Vec3::Y * legs.y, Vec3::X * legs.x];
                self.triangle(paint, corner.extend(near.midpoint(far)), legs, (far - near).abs())
            }
        }
    }

    /// Fills a shape in the xy plane with panels no larger than `largest`, so that it breaks up when it falls.
    pub fn panels(&mut self, paint: RolePaint, shape: Trapezoid, largest: [f32; 2], z: [f32; 2]) {
        for (_, low, high) in divide(shape.low, shape.high, largest[1]) {
            shape.between(low, high).patches(&mut |patch| match patch {
                Patch::Box(rect) => divide(rect.min.x, rect.max.x, largest[0])
                    .for_each(|(_, left, right)| self.cuboid(paint, [left, low, z[0]], [right, high, z[1]])),
                triangle => self.patch(paint, triangle, z),
            });
        }
    }
}

/// Returns a flat triangle with a right angle at `corner`, unless it has no area.
pub fn wedge(paint: Paint, corner: Vec3, [up, across]: [Vec3; 2], thickness: f32) -> Option<Block> {
    let (y, z) = (up.try_normalize()?, across.try_normalize()?);
    Some(Block {
        rotation: Quat::from_mat3(&Mat3::from_cols(y.cross(z), y, z)).normalize(),
        scale: Vec3::new(thickness, up.length(), across.length()),
        ..Block::new(Shape::Wedge, paint, corner + (up + across) / 2.0)
    })
}

/// Splits a range into equal parts no longer than `longest`. Returns the index, start and end of each.
pub fn divide(from: f32, to: f32, longest: f32) -> impl Iterator<Item = (i32, f32, f32)> {
    let count = if to > from { ((to - from) / longest - 1e-3).ceil().max(1.0) } else { 0.0 };
    let at = move |index: i32| from + (to - from) * index as f32 / count;
    (0..count as i32).map(move |index| (index, at(index), at(index + 1)))
}

pub fn turned_about_y(radians: f32) -> Isometry3d {
    Isometry3d::from_rotation(Quat::from_rotation_y(radians))
}
