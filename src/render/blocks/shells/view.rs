//! Looks at blocks along parallel rays, and finds the first block that each ray meets.

use bevy::prelude::*;

use crate::build::{Block, Bounds};
use crate::render::light::{Caster, Crossing};

/// A block, with what is needed to cast many rays at it.
pub struct Target<'a> {
    pub block: &'a Block,
    caster: Caster,
    /// The vectors from the block's middle to three of its sides.
    half_axes: Mat3A,
}

impl<'a> Target<'a> {
    pub fn new(block: &'a Block) -> Self {
        let half_axes = Mat3A::from_quat(block.rotation) * Mat3A::from_diagonal(block.scale / 2.0);
        Self { block, caster: Caster::of_solid(block), half_axes }
    }

    pub fn normal(&self, hit: &Hit) -> Vec3 {
        self.caster.normal(hit.crossing)
    }
}

#[derive(Clone, Copy)]
pub struct Hit {
    /// The index of the target that was met.
    pub target: usize,
    /// Where it was met, along the view's z axis.
    pub z: f32,
    crossing: Crossing,
}

/// Three axes at right angles, of which z points at the viewer.
#[derive(Clone, Copy)]
pub struct Axes(Mat3A);

impl Axes {
    /// Returns axes whose x is level, so that they lie along the edges of a wall or a roof.
    pub fn facing(z: Vec3) -> Self {
        let x =
            if z.y.abs() < 0.98 { Vec3::Y.cross(z) } else { Vec3::X.reject_from_normalized(z) }.normalize();
        Self(Mat3A::from_cols(x.into(), z.cross(x).into(), z.into()).transpose())
    }

    pub fn z(&self) -> Vec3 {
        self.0.row(2).into()
    }

    pub fn to_local(self, point: Vec3) -> Vec3 {
        self.0 * point
    }

    pub fn to_world(self, point: Vec3) -> Vec3 {
        self.0.transpose() * point
    }

    /// Returns the box around a target, in these axes.
    pub fn bounds_of(&self, target: &Target) -> Bounds {
        Bounds::around(self.to_local(target.block.position), (self.0 * target.half_axes).abs() * Vec3::ONE)
    }
}

/// A grid of rays that run through a box, from its highest z to its lowest.
pub struct View {
    pub axes: Axes,
    pub bounds: Bounds,
    pub rays: UVec2,
}

impl View {
    fn spacing(&self) -> Vec2 {
        self.bounds.size().xy() / self.rays.as_vec2()
    }

    /// Returns the point in the world at `z` on a ray. Rays are counted row by row.
    pub fn point(&self, ray: usize, z: f32) -> Vec3 {
        let place = UVec2::new(ray as u32 % self.rays.x, ray as u32 / self.rays.x).as_vec2() + 0.5;
        self.axes.to_world((self.bounds.min.xy() + place * self.spacing()).extend(z))
    }

    /// Returns what each ray meets first. A ray that starts inside a target meets it there.
    pub fn look(&self, targets: &[Target]) -> Vec<Option<Hit>> {
        let mut inside: Vec<_> = (targets.iter().map(|target| self.axes.bounds_of(target)).enumerate())
            .filter(|(_, bounds)| bounds.touches(self.bounds))
            .collect();
        // With the nearest first, most rays can skip the targets behind.
        inside.sort_by(|a, b| b.1.max.z.total_cmp(&a.1.max.z));

        let (front, spacing, ahead) = (self.bounds.max.z, self.spacing(), -self.axes.z());
        let first = self.point(0, front);
        let [right, up] = [Vec3::X * spacing.x, Vec3::Y * spacing.y].map(|step| self.axes.to_world(step));
        let mut hits = vec![None::<Hit>; self.rays.element_product() as usize];
        for (target, bounds) in inside {
            let [low, high] = [bounds.min, bounds.max]
                .map(|corner| ((corner - self.bounds.min).xy() / spacing + 0.5).as_uvec2().min(self.rays));
            for y in low.y..high.y {
                for x in low.x..high.x {
                    let known = &mut hits[(y * self.rays.x + x) as usize];
                    let nearest = known.as_ref().map_or(self.bounds.min.z, |hit| hit.z);
                    if bounds.max.z > nearest
                        && let Some([entry, exit]) =
                            targets[target].caster.span(first + right * x as f32 + up * y as f32, ahead)
                        && exit.along > 0.0
                        && front - entry.along.max(0.0) > nearest
                    {
                        *known = Some(Hit { target, z: front - entry.along.max(0.0), crossing: entry });
                    }
                }
            }
        }
        hits
    }
}
