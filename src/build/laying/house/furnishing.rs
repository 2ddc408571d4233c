//! Finds a place in its room for each suite of furniture, and lays the inner walls and the hearth.

use std::f32::consts::FRAC_PI_2;

use bevy::math::{Isometry3d, Quat, Rect, Vec2, Vec3, Vec3Swizzles};

use super::super::builder::{Builder, Furniture, divide};
use super::super::clipping::Clipping;
use super::facing::core;
use super::interior::{FLOOR, beams, hearth, hearth_side, inner_half, stairwell};
use super::plan::Plan;
use super::rooms::{DOORWAY, PARTITION, Storey, Volume, WAY};
use super::suites::{Suite, Use};
use crate::build::structure::{Form, Mount, Placement, Prop, PropKind, Role, Structure};
use crate::common::noise::hash;

/// Higher storeys are left empty, which bounds the number of blocks.
const MOST_STOREYS: u32 = 4;
/// The height above the floor of what hangs on a wall, in metres.
const HUNG: f32 = 1.3;
/// A lamp is hung only if this many metres are left under it.
const HEADROOM: f32 = 1.85;
/// How many keys each storey, each room and each suite has for its props.
const KEYS: [u32; 3] = [10_000, 1000, 20];

pub fn lay(builder: &mut Builder, plan: &Plan) {
    let (storeys, height) = plan.house.storeys();
    if inner_half(plan).y < 1.15 || height < 2.2 || (storeys > 1 && stairwell(plan).is_none()) {
        return;
    }
    for level in 0..storeys.min(MOST_STOREYS) {
        let mut storey = Storey::new(plan, level);
        builder.at(Isometry3d::from_rotation(plan.house.ridge().0), |builder| {
            builder.clipped(Clipping::None, |builder| {
                builder.indoors(true, |builder| fixtures(builder, plan, &mut storey))
            })
        });
        let rooms = if plan.house.is_furnished { storey.rooms() } else { Vec::new() };
        for (index, &area) in rooms.iter().enumerate() {
            let key = level * KEYS[0] + index as u32 * KEYS[1];
            let mut room = Room { plan, storey: &mut storey, area, key, furniture: Vec::new() };
            room.furnish(Use::of(level, index, storeys, rooms.len()));
            let is_removed = |key: &u32| plan.house.removed_furniture.contains(key);
            let kept = room
                .furniture
                .into_iter()
                .filter(|own| !is_removed(&own.key) && !own.on.iter().any(is_removed));
            kept.for_each(|furniture| builder.furnish(furniture));
        }
    }
}

fn fixtures(builder: &mut Builder, plan: &Plan, storey: &mut Storey) {
    let end = storey.area.max.x;
    let place = Volume { area: Rect::new(end - 0.6, -0.8, end, 0.8), heights: [0.0, f32::MAX] };
    // Only a door or the stairs can take the hearth's place. A window is too high to matter.
    let hob = Volume { area: Rect::new(end - 0.5, -0.45, end, 0.45), heights: [0.0, 1.0] };
    if storey.level == 0
        && hearth_side(plan).is_some()
        && storey.has_room(hob)
        && !storey.is_shared(plan, hob.area)
    {
        storey.take(place, Some(Rect::new(end - 0.6 - WAY, -0.6, end - 0.6, 0.6)));
        builder.at(Isometry3d::from_xyz(end - 0.3, FLOOR, 0.0), |builder| {
            hearth(builder, plan.house.size.y - FLOOR)
        });
    } else if hearth_side(plan).is_some() {
        // The flue passes through the storeys above.
        let end = inner_half(plan).x;
        storey.take(Volume { area: Rect::new(end - 0.65, -0.4, end + 0.5, 0.4), ..place }, None);
    }
    for &x in &storey.partitions {
        let height = plan.body.storey() - FLOOR - 0.06;
        builder.at(Isometry3d::from_xyz(x, storey.floor, 0.0), |builder| {
            partition(builder, plan, storey.area.max.y, height)
        });
    }
}

/// Lays an inner wall across the house, with a doorway in its middle.
fn partition(builder: &mut Builder, plan: &Plan, half: f32, height: f32) {
    let (plaster, trim, face, door) =
        (core(builder, plan.house), builder.trim, PARTITION / 2.0, DOORWAY / 2.0);
    let head = (height - 0.2).min(2.1);
    builder.cuboid(plaster, [-face, head, -door], [face, height, door]);
    builder.cuboid(
        trim,
        [-face - 0.035, head - 0.02, -door - 0.16],
        [face + 0.035, head + 0.14, door + 0.16],
    );
    builder.cuboid(
        trim,
        [-face - 0.03, height - 0.12, -half - 0.05],
        [face + 0.03, height + 0.02, half + 0.05],
    );
    for side in [-1.0, 1.0] {
        for (_, from, to) in divide(door, half + 0.05, 1.6) {
            builder.cuboid(plaster, [-face, 0.0, side * from], [face, height, side * to]);
        }
        builder.cuboid(
            trim.tinted(3.0),
            [-face - 0.015, 0.0, side * (door + 0.05)],
            [face + 0.015, 0.72, side * half],
        );
        builder.cuboid(
            trim,
            [-face - 0.025, 0.0, side * (door - 0.01)],
            [face + 0.025, head, side * (door + 0.11)],
        );
    }
}

struct Room<'a> {
    plan: &'a Plan<'a>,
    storey: &'a mut Storey,
    area: Rect,
    /// The first key of the suite that is being placed.
    key: u32,
    furniture: Vec<Furniture>,
}

/// Where a suite stands in a room, and how far it is turned in radians.
#[derive(Clone, Copy)]
struct Pose(Vec2, f32);

impl Pose {
    fn point(self, local: Vec2) -> Vec2 {
        self.0 + Vec2::from_angle(-self.1).rotate(local)
    }

    fn area(self, local: Rect) -> Rect {
        Rect::from_corners(self.point(local.min), self.point(local.max))
    }
}

impl Suite {
    /// Returns the floor that it covers, as seen from its main prop.
    fn footprint(&self) -> Rect {
        let floor = |kind: PropKind, at: Vec2| Rect::from_center_size(at, kind.size().xz());
        let others = self.others.iter().map(|&(kind, [x, _, z], _)| floor(kind, Vec2::new(x, z)));
        others.fold(floor(self.main, Vec2::ZERO), |all, own| all.union(own))
    }
}

impl Room<'_> {
    fn furnish(&mut self, purpose: Use) {
        let stairs = self.storey.stairs.filter(|stairs| !stairs.intersect(self.area).is_empty());
        let open =
            Rect { min: self.area.min.with_y(stairs.map_or(self.area.min.y, |own| own.max.y)), ..self.area };
        self.lamps(open);
        self.key += KEYS[2];
        self.rug(
            open,
            if matches!(purpose, Use::Everything | Use::Study) { PropKind::RoundRug } else { PropKind::Rug },
        );
        for choices in purpose.wishes() {
            self.key += KEYS[2];
            _ = choices.iter().any(|suite| self.place(suite, open));
        }
    }

    fn lamps(&mut self, open: Rect) {
        let (beams, underside) = beams(self.plan, self.storey.level);
        let height = underside - PropKind::HangingLamp.size().y - self.storey.floor;
        for (index, from, to) in divide(open.min.x, open.max.x, 4.5).take(KEYS[2] as usize) {
            let gap = |x: f32| (x - from.midpoint(to)).abs();
            let beam = beams
                .iter()
                .copied()
                .filter(|x| (from + 0.3..to - 0.3).contains(x))
                .min_by(|a, b| gap(*a).total_cmp(&gap(*b)));
            let at = beam.map(|x| Vec2::new(x, open.center().y));
            let is_free = |at: &Vec2| {
                height > HEADROOM && !self.storey.is_shared(self.plan, Rect { min: *at, max: *at })
            };
            if let Some(at) = at.filter(is_free) {
                self.add(index as u32, PropKind::HangingLamp, Pose(at, 0.0), height, 1.0);
            }
        }
    }

    fn rug(&mut self, open: Rect, kind: PropKind) {
        let size = ((open.size() - 1.0) / kind.size().xz()).min_element().min(1.4);
        let area = Rect::from_center_size(open.center(), kind.size().xz() * size.max(0.0));
        if size > 0.6 && !self.storey.is_shared(self.plan, area) {
            self.add(0, kind, Pose(open.center(), 0.0), 0.0, size);
        }
    }

    /// Returns the poses to try: in the middle of the open floor, or else along each wall in turn.
    fn poses(&self, suite: &Suite, open: Rect) -> Vec<Pose> {
        if suite.is_central {
            return [0.0, -0.4, 0.4].map(|x| Pose(open.center() + Vec2::X * x, 0.0)).into();
        }
        let (footprint, luck) = (suite.footprint(), hash(self.plan.structure.seed, [self.key as i32]));
        // What is hung looks best in the middle of a wall, and the rest leaves most room in a corner.
        let is_centred = suite.main.mount() == Mount::Hung || suite.main == PropKind::DoubleBed;
        let along_wall = |side: u32| {
            let (turn, half) = (side as f32 * FRAC_PI_2, self.area.half_size());
            let (along, out) = if side.is_multiple_of(2) { (half.x, half.y) } else { (half.y, half.x) };
            let (slack, middle) = (along - footprint.half_size().x, Pose(self.area.center(), turn));
            let steps = (slack / 0.2).ceil().min(20.0);
            let shares = (0..=steps as i32)
                .filter(move |_| slack >= 0.0)
                .map(move |step| step as f32 / steps.max(1.0));
            let offsets = shares.map(move |share| slack * if is_centred { share } else { 1.0 - share });
            offsets.flat_map(|offset| [offset, -offset]).map(move |offset| {
                Pose(middle.point(Vec2::new(offset - footprint.center().x, -out - footprint.min.y)), turn)
            })
        };
        (0..4).flat_map(|step| along_wall((luck % 4 + step) % 4)).collect()
    }

    /// Puts a suite in the first place that has room for it and for a way to it. Returns whether there was one.
    fn place(&mut self, suite: &Suite, open: Rect) -> bool {
        let (footprint, is_hung) = (suite.footprint(), suite.main.mount() == Mount::Hung);
        let low = if is_hung { HUNG } else { 0.0 };
        let front = Rect::new(footprint.min.x, footprint.max.y, footprint.max.x, footprint.max.y + WAY);
        let way = if suite.is_central { footprint.inflate(WAY) } else { front };
        // The way runs on past both ends, or two pieces could pinch it between their corners.
        let passage = Rect { min: way.min - Vec2::X * 0.45, max: way.max + Vec2::X * 0.45 };
        let passage = if suite.is_central { way } else { passage };
        let volume =
            |pose: Pose| Volume { area: pose.area(footprint), heights: [low, low + suite.main.size().y] };
        let fits = |&pose: &Pose| {
            let is_inside = self.area.inflate(0.01).union(pose.area(way)) == self.area.inflate(0.01);
            self.storey.has_room(volume(pose))
                && (is_hung || (is_inside && self.storey.is_walkable(pose.area(passage))))
                && !self.storey.is_shared(self.plan, volume(pose).area.inflate(0.3))
        };
        let Some(pose) = self.poses(suite, open).into_iter().find(fits) else { return false };
        // What hangs keeps a strip of bare wall on either side.
        let taken = if is_hung {
            Rect { min: footprint.min - Vec2::X * 0.3, max: footprint.max + Vec2::X * 0.3 }
        } else {
            footprint
        };
        self.storey
            .take(Volume { area: pose.area(taken), ..volume(pose) }, (!is_hung).then(|| pose.area(passage)));
        self.add(0, suite.main, pose, low, 1.0);
        for (index, &(kind, [x, y, z], yaw)) in (1..).zip(suite.others) {
            self.add(index, kind, Pose(pose.point(Vec2::new(x, z)), pose.1 + yaw.to_radians()), y, 1.0);
        }
        true
    }

    fn add(&mut self, index: u32, kind: PropKind, Pose(at, turn): Pose, height: f32, size: f32) {
        let (house, seed, key) = (self.plan.house, self.plan.structure.seed, self.key + index);
        let turn = turn + if house.ridge().0 == Quat::IDENTITY { 0.0 } else { FRAC_PI_2 };
        let place = Placement {
            position: self.plan.in_world(Vec3::new(at.x, self.storey.floor + height, at.y)),
            yaw: (house.place.yaw + turn.to_degrees() * house.place.flip().x).rem_euclid(360.0),
            mirrored: house.place.mirrored,
        };
        let mut structure =
            Structure { seed, ..Structure::new(Form::Prop(Prop { size, ..Prop::new(kind, place) })) };
        // All the furniture of a house is of one wood, but its cloth and its books differ.
        [Role::Walls, Role::Trim]
            .into_iter()
            .for_each(|role| structure.palette.set(role, Some(structure.paint(role))));
        structure.seed = hash(seed, [self.key as i32, i32::from(height > 0.0) * index as i32]) % 10_000;
        let bears = |other: &&Furniture| {
            other.key >= self.key && other.structure.prop().is_some_and(|own| own.bears(place.position))
        };
        let on = self.furniture.iter().rev().find(bears).map(|other| other.key);
        self.furniture.push(Furniture { key, on, structure });
    }
}
