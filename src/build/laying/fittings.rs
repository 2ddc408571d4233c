//! Lays doors and windows. Each has its origin at the middle of its sill on the wall's outer face, with +Z outward.

use bevy::math::{Isometry3d, Quat, Vec2, Vec3};

use super::builder::{Builder, Landmark, RolePaint, divide};
use super::masonry::fieldstone;
use crate::build::structure::{OpeningKind, Role};
use crate::build::{Material, Paint, Shape};

const FRAME: f32 = 0.09;
const PETALS: [u32; 5] = [0xe8566c, 0xf6c445, 0xf29ac0, 0xfff2e2, 0xa582e0];

pub fn pane() -> RolePaint {
    RolePaint(Role::Trim, Paint { is_window: true, ..Material::Glass.into() })
}

pub fn flame() -> RolePaint {
    RolePaint::of(Role::Trim, Material::Glow, 0xffc670)
}

pub fn iron() -> RolePaint {
    RolePaint::of(Role::Trim, Material::BlackRubber, 0x3a3434)
}

impl Builder<'_> {
    /// Lays a door or a window in a wall that is `depth` thick. If `homely`, a window gets shutters and may get
    /// flowers, and a door gets a hood.
    pub fn fitting(&mut self, kind: OpeningKind, size: Vec2, depth: f32, homely: bool) {
        let (half, top, trim) = (size.x / 2.0, size.y, self.trim);
        for side in [-1.0, 1.0] {
            self.cuboid(
                trim,
                [side * (half - 0.05), 0.0, 0.045],
                [side * (half + FRAME - 0.03), top, -depth - 0.025],
            );
        }
        self.cuboid(
            trim.tinted(0.5),
            [-half - 0.16, top - 0.05, 0.075],
            [half + 0.16, top + 0.13, -depth - 0.04],
        );
        match kind {
            OpeningKind::Window => self.window(half, top, depth, homely),
            OpeningKind::Door => self.door(half, top, depth, homely),
        }
    }

    fn window(&mut self, half: f32, top: f32, depth: f32, homely: bool) {
        let (bars, accent) = (
            RolePaint::of(Role::Trim, Material::Wood, 0xf4ecdc),
            RolePaint(Role::Trim, self.structure.accent()),
        );
        self.cuboid(self.trim.tinted(0.8), [-half - 0.14, -0.06, 0.14], [half + 0.14, 0.04, -depth - 0.07]);
        self.cuboid(pane(), [-half, 0.02, -0.09], [half, top - 0.02, -0.11]);
        self.cuboid(bars, [-half, top * 0.58, -0.072], [half, top * 0.58 + 0.045, -0.128]);
        for (_, x, _) in divide(-half, half, 0.5).skip(1) {
            self.cuboid(bars, [x - 0.022, 0.0, -0.065], [x + 0.022, top, -0.135]);
        }
        if !homely {
            return;
        }
        for side in [-1.0, 1.0] {
            let centre = Vec3::new(side * (half + 0.23), top / 2.0, 0.1);
            self.solid(
                Shape::Cube,
                accent,
                centre,
                Vec3::new(0.33, top - 0.1, 0.045),
                Quat::from_rotation_y(side * -0.16),
            );
        }
        // The key depends on the window's height and direction, which stay the same while a side is dragged.
        let (sill, out) = (self.to_world(Vec3::ZERO), self.to_world(Vec3::Z));
        let key = ((out - sill).dot(Vec3::new(2.0, 0.0, 5.0)) + sill.y.floor() * 11.0).round() as i32;
        if self.variation([key, 20]) > -0.3 {
            self.flower_box(half, key);
        }
    }

    fn flower_box(&mut self, half: f32, key: i32) {
        self.cuboid(self.trim.tinted(1.6), [-half, -0.24, 0.03], [half, -0.04, 0.3]);
        let leaves = RolePaint::of(Role::Trim, Material::Plaster, 0x5f9440);
        let petals = RolePaint::of(
            Role::Trim,
            Material::Plaster,
            PETALS[((self.variation([key, 21]) + 1.0) * 2.49) as usize],
        );
        self.upright(Shape::Sphere, leaves, [0.0, -0.02, 0.2], [half * 2.15, 0.26, 0.32]);
        for (index, from, to) in divide(-half, half, 0.19) {
            let [up, out] = [22, 23].map(|part| self.variation([key, index, part]));
            let centre = Vec3::new((from + to) / 2.0, 0.08 + 0.045 * up, 0.25 + 0.06 * out);
            let turn = Quat::from_scaled_axis(Vec3::new(up, out, up * out) * 2.0);
            self.solid(Shape::Octahedron, petals.tinted(out), centre, Vec3::splat(0.19), turn);
        }
    }

    /// Lays a door that stands open, so that it can be walked through.
    fn door(&mut self, half: f32, top: f32, depth: f32, homely: bool) {
        let leaf = RolePaint(Role::Trim, self.structure.accent());
        // A tower's stair needs the room inside, so its door opens outward.
        let (hinge, swing) = if homely { (-depth - 0.06, 2.75) } else { (0.05, -1.9) };
        self.at(
            Isometry3d::new(Vec3::new(0.04 - half, 0.0, hinge), Quat::from_rotation_y(swing)),
            |builder| {
                builder.cuboid(leaf, [0.0, 0.13, -0.025], [half * 1.7, top - 0.08, 0.025]);
                for height in [0.25, 0.78] {
                    builder.cuboid(
                        iron(),
                        [0.01, top * height, -0.035],
                        [half * 1.2, top * height + 0.06, 0.035],
                    );
                }
            },
        );
        let sill = self.to_world(Vec3::ZERO);
        self.marked(Landmark::Door(sill, self.to_world(Vec3::Z) - sill), |builder| {
            builder.cuboid(
                fieldstone().tinted(1.0),
                [-half - 0.1, -0.2, 0.42],
                [half + 0.1, 0.066, -depth - 0.01],
            );
        });
        if homely {
            let (wall, edge) = (Vec3::new(0.0, top + 0.42, 0.0), Vec3::new(0.0, top + 0.16, 0.72));
            let slope = Quat::from_rotation_x(-1.22);
            self.solid(
                Shape::Cube,
                self.roof,
                (wall + edge) / 2.0,
                Vec3::new(half * 2.0 + 0.6, 0.8, 0.08),
                slope,
            );
            for x in [-half - 0.14, half + 0.14] {
                self.beam(
                    self.trim,
                    [Vec3::new(x, top - 0.35, 0.0), Vec3::new(x, top + 0.17, 0.55)],
                    [0.07, 0.07],
                    Vec3::X,
                );
            }
        }
        self.lantern(Vec3::new(half + 0.32, top - 0.42, 0.17));
    }

    /// Lays steps from a door down to the ground, if the drop is small.
    pub fn doorsteps(&mut self, width: f32) {
        let drop = self.drop_at(Vec3::Z * 0.9);
        let is_served = drop > 0.7 && self.site.is_way_in(self.to_world(Vec3::ZERO), 0.8);
        if (0.2..2.6).contains(&drop) && !is_served {
            for (index, high, low) in divide(0.0, drop, 0.22) {
                let out = 0.42 + 0.32 * index as f32;
                let half = width / 2.0 + 0.15 + 0.004 * index as f32;
                self.cuboid(
                    fieldstone().tinted(self.variation([index, 24])),
                    [-half, -high - 0.02, out - 0.05],
                    [half, -drop.max(low) - 0.3, out + 0.32],
                );
            }
        }
    }

    pub fn lantern(&mut self, at: Vec3) {
        self.solid(Shape::Cube, flame(), at, Vec3::new(0.13, 0.19, 0.13), Quat::IDENTITY);
        self.solid(
            Shape::Octahedron,
            iron(),
            at + Vec3::Y * 0.11,
            Vec3::new(0.3, 0.2, 0.3),
            Quat::from_rotation_y(0.785),
        );
        self.solid(Shape::Cube, iron(), at - Vec3::Y * 0.105, Vec3::new(0.17, 0.03, 0.3), Quat::IDENTITY);
    }
}
