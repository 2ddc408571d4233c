//! Casters: the shapes of blocks, for intersecting with rays of light.

use std::sync::LazyLock;

use bevy::math::{Affine3A, Mat3, Vec3, Vec4};
use strum::VariantArray;

use crate::build::{Block, Bounds, Coat, Detail, Material, Model, Rgb, Shape, Solid};

/// The rows of each shape in the shape table: its curve, up to eight planes, and a row of zeros.
pub const SHAPE_ROWS: usize = 10;
pub const SHAPE_TABLE_ROWS: usize = SHAPE_ROWS * Shape::VARIANTS.len();
/// Casters are this many metres larger than their blocks, which seals the cracks between them.
const SEAL: f32 = 0.01;
/// Light passes through a model with more triangles than this.
const MOST_TRIANGLES: usize = 50_000;

#[derive(Clone, Copy)]
pub struct Caster {
    /// The transform from the world into the shape's unit box.
    pub to_local: Affine3A,
    pub bounds: Bounds,
    pub shape: Shape,
    pub material: Material,
    pub color: Rgb,
}

/// Where a line enters or leaves a solid.
#[derive(Clone, Copy)]
pub struct Crossing {
    pub along: f32,
    /// The surface's normal in the shape's own space, which is not normalised.
    normal: Vec3,
}

/// A shape is the part of its box that is under every plane, and where x² + z² + curve · (y², y, 1) is negative.
struct Form {
    curve: Option<Vec3>,
    planes: Vec<Vec4>,
}

static FORMS: LazyLock<Vec<Form>> =
    LazyLock::new(|| Shape::VARIANTS.iter().map(|&shape| Form::of(shape)).collect());

impl Form {
    fn of(shape: Shape) -> Self {
        let curve = match shape {
            Shape::Sphere => Some(Vec3::new(1.0, 0.0, -0.25)),
            Shape::Cylinder => Some(Vec3::new(0.0, 0.0, -0.25)),
            Shape::Cone => Some(Vec3::new(-0.25, 0.25, -0.0625)),
            Shape::Cube | Shape::Tetrahedron | Shape::Octahedron | Shape::Wedge => None,
        };
        let corners = Solid::of(shape, Detail::Full).vertices.iter();
        let slanted = corners.filter(|corner| curve.is_none() && corner.normal.abs().max_element() < 0.999);
        let mut planes: Vec<_> =
            slanted.map(|corner| corner.normal.extend(corner.normal.dot(corner.position))).collect();
        planes.dedup_by(|a, b| a.abs_diff_eq(*b, 1e-4));
        Self { curve, planes }
    }
}

/// Returns the curve and planes of every shape, as `trace.wgsl` reads them.
pub fn shape_table() -> [Vec4; SHAPE_TABLE_ROWS] {
    let mut table = [Vec4::ZERO; SHAPE_TABLE_ROWS];
    for (rows, form) in table.chunks_mut(SHAPE_ROWS).zip(&*FORMS) {
        rows[0] = form.curve.map_or(Vec4::ZERO, |curve| curve.extend(1.0));
        rows[1..][..form.planes.len()].copy_from_slice(&form.planes);
    }
    table
}

/// Glass, lamps and plants let the light through.
pub fn stops_light(block: &Block) -> bool {
    match block.as_model() {
        Some(model) => model.plant.is_none() && model.triangles() <= MOST_TRIANGLES,
        None => block.is_solid() && !block.material().finish().is_clear,
    }
}

impl Caster {
    /// Adds the casters of a block that [`stops_light`], as far as they touch `region`.
    pub fn gather(block: &Block, region: Bounds, casters: &mut Vec<Self>) {
        if let Some(model) = block.as_model() {
            return casters
                .extend(Self::of_model(block, model).filter(|caster| caster.bounds.touches(region)));
        }
        casters.push(Self::of_solid(block));
    }

    pub fn of_solid(block: &Block) -> Self {
        let size = block.scale + block.scale.signum() * SEAL;
        let to_local = Affine3A::from_scale(size.recip())
            * Affine3A::from_quat(block.rotation.inverse())
            * Affine3A::from_translation(-block.position);
        let (shape, material, color) = (block.shape(), block.material(), block.shown_color());
        Self { to_local, bounds: block.outer_bounds().grown(SEAL), shape, material, color }
    }

    /// Returns a thin wedge for each opaque triangle of a model.
    fn of_model<'a>(block: &Block, model: &'a Model) -> impl Iterator<Item = Self> + 'a {
        let (to_world, tint) = (block.transform().compute_affine(), block.color());
        let solid = model.parts.iter().filter(|part| !matches!(part.coat, Coat::Glass | Coat::CutOut));
        let triangles = solid.flat_map(|part| {
            part.triangles
                .iter()
                .map(move |corners| (part, corners.map(|index| part.vertices[index as usize])))
        });
        triangles.filter_map(move |(part, corners)| {
            let [a, b, c] = corners.map(|corner| to_world.transform_point3(corner.position));
            let thickness = (b - a).cross(c - a).try_normalize()? * SEAL;
            let wedge = Affine3A::from_mat3_translation(
                Mat3::from_cols(thickness, b - a, c - a) * 1.002,
                (b + c) / 2.0,
            );
            let color = if part.texture.is_some() { Rgb::hex(0xa0a0a0) } else { corners[0].color };
            Some(Self {
                to_local: Some(wedge.inverse()).filter(Affine3A::is_finite)?,
                bounds: Bounds::of_points([a, b, c])?.grown(SEAL),
                shape: Shape::Wedge,
                material: Material::WhitePlastic,
                color: tint.map_or(color, |tint| color.times(tint)),
            })
        })
    }

    pub fn normal(&self, crossing: Crossing) -> Vec3 {
        (self.to_local.matrix3.transpose() * crossing.normal).normalize_or_zero()
    }

    /// Returns where a line enters and leaves the caster. Either point may lie behind `origin`.
    pub fn span(&self, origin: Vec3, direction: Vec3) -> Option<[Crossing; 2]> {
        let (origin, direction) =
            (self.to_local.transform_point3(origin), self.to_local.transform_vector3(direction));
        let mut span = [f32::MIN, f32::MAX].map(|along| Crossing { along, normal: Vec3::Y });
        let mut clip = |normal: Vec3, height: f32| {
            let (gap, pace) = (height - normal.dot(origin), normal.dot(direction));
            let along = gap / if pace == 0.0 { -1e-20 } else { pace };
            if pace <= 0.0 && along > span[0].along {
                span[0] = Crossing { along, normal };
            } else if pace > 0.0 && along < span[1].along {
                span[1] = Crossing { along, normal };
            }
        };
        for axis in Vec3::AXES {
            clip(axis, 0.5);
            clip(-axis, 0.5);
        }
        let form = &FORMS[self.shape as usize];
        for plane in &form.planes {
            clip(plane.truncate(), plane.w);
        }
        let span = (span[0].along < span[1].along).then_some(span)?;
        form.curve.map_or(Some(span), |curve| within_curve(curve, origin, direction, span))
    }
}

fn within_curve(curve: Vec3, origin: Vec3, direction: Vec3, span: [Crossing; 2]) -> Option<[Crossing; 2]> {
    let value = |at: Vec3| at.x * at.x + at.z * at.z + curve.dot(Vec3::new(at.y * at.y, at.y, 1.0));
    let slope = |at: Vec3| Vec3::new(at.x, curve.x * at.y + curve.y / 2.0, at.z);
    // Starting from where the line enters the box keeps the numbers small.
    let [from, to] = span.map(|end| origin + direction * end.along);
    let step = to - from;
    let (a, b, c) =
        (step.x * step.x + step.z * step.z + curve.x * step.y * step.y, slope(from).dot(step), value(from));
    let root = (b * b - a * c).sqrt();
    // This form of the quadratic formula allows `a` to be 0, as it is along a cylinder's axis.
    let shares = [c / (root - b), if b < 0.0 { (root - b) / a } else { -c / (root + b) }];
    let end = |index: usize, outside: bool| match outside {
        false => Some(span[index]),
        true => (0.0..=1.0).contains(&shares[index]).then(|| Crossing {
            along: span[0].along + (span[1].along - span[0].along) * shares[index],
            normal: slope(from + step * shares[index]),
        }),
    };
    Some([end(0, c > 0.0)?, end(1, value(to) > 0.0)?])
}
