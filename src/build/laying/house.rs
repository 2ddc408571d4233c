//! A house's walls: a core of plaster, faced with stones or a timber frame.

use bevy::math::{Isometry3d, Quat, Rect, Vec2, Vec3};

use super::builder::{Builder, RolePaint, divide};
use super::facing::{RECESS, core, face_with_stones};
use super::holes::{self, Hole};
use super::masonry::{fieldstone, without};
use super::{columns, foundation, house_roof, interior};
use crate::build::structure::{Building, House, OpeningKind, Walling};

const COURSE: f32 = 0.4;
const FOOTING: f32 = 0.62;
const POST: f32 = 0.15;

pub fn lay(builder: &mut Builder, house: &House) {
    let corners: Vec<_> = (0..4)
        .map(|side| house.side(side))
        .map(|(frame, length)| frame * (Vec3::X * -length / 2.0))
        .collect();
    foundation::lay(builder, &corners);
    house_roof::lay(builder, house);
    if house.walling == Walling::Columns {
        return columns::around_house(builder, house);
    }
    let openings = holes::of_building(Building::House(house), builder.site);
    for side in 0..4 {
        let (frame, length) = house.side(side);
        let holes = openings.iter().filter_map(|opening| {
            let (own, along) = house.locate(opening.around);
            (own == side).then(|| opening.hole(along))
        });
        let room = Rect {
            min: Vec2::new(0.42 - length / 2.0, 0.0),
            max: Vec2::new(length / 2.0 - 0.42, house.size.y - 0.2),
        };
        let wall = Side {
            house,
            index: side as i32,
            half: length / 2.0,
            holes: holes::arrange(holes, room, length),
        };
        builder.at(frame, |builder| wall.lay(builder));
    }
    interior::lay(builder, house, &openings);
}

/// One of the four walls, built facing +Z around the middle of its foot.
struct Side<'a> {
    house: &'a House,
    index: i32,
    half: f32,
    holes: Vec<Hole>,
}

impl Side<'_> {
    fn lay(&self, builder: &mut Builder) {
        let (height, (storeys, storey)) = (self.house.size.y, self.house.storeys());
        self.plaster(builder, core(builder, self.house));
        let (stone, stone_top) = match self.house.walling {
            Walling::Stone => (builder.walls, height),
            Walling::Timber if storeys > 1 && builder.variation([30]) > -0.2 => {
                (fieldstone().tinted(1.4), storey)
            }
            _ => (fieldstone().tinted(0.6), FOOTING.min(height / 3.0)),
        };
        for (row, low, high) in divide(-0.06, stone_top, COURSE) {
            let rect = Rect::new(0.16 - self.half, low, self.half - 0.16, high);
            face_with_stones(builder, stone, self.index * 200 + row, rect, &self.holes);
        }
        let is_framed = self.house.walling == Walling::Timber;
        self.corner_stones(builder, stone.tinted(0.7), if is_framed { stone_top } else { height });
        if is_framed {
            for floor in 0..storeys {
                self.frame(builder, (floor as f32 * storey).max(stone_top), (floor + 1) as f32 * storey);
            }
        }
        self.panelling(builder);
        // The wall plate closes the gap under the roof.
        let lift = 0.006 * (self.index & 1) as f32;
        builder.cuboid(
            builder.trim,
            [-self.half - 0.05, height - 0.17 - lift, 0.04],
            [self.half + 0.05, height + 0.03 + lift, -House::WALL - 0.03],
        );
        for &Hole { kind, rect } in &self.holes {
            builder.at(Isometry3d::from_xyz(rect.center().x, rect.min.y, 0.0), |builder| {
                builder.fitting(kind, rect.size(), House::WALL, true);
                if kind == OpeningKind::Door {
                    builder.doorsteps(rect.width());
                }
            });
        }
    }

    /// Lays the plaster in panels, so that the wall breaks up when it falls. Each side fills one corner.
    fn plaster(&self, builder: &mut Builder, paint: RolePaint) {
        for (_, low, high) in divide(0.0, self.house.size.y, self.house.storeys().1 + 0.01) {
            let storey = Rect::new(RECESS - self.half, low, self.half - House::WALL, high);
            for part in without(storey, self.holes.iter().map(|hole| hole.rect)) {
                for (_, left, right) in divide(part.min.x, part.max.x, 1.6) {
                    for (_, low, high) in divide(part.min.y, part.max.y, 1.7) {
                        builder.cuboid(paint, [left, low, -RECESS], [right, high, -House::WALL]);
                    }
                }
            }
        }
    }

    /// Lays the indoor woodwork: a post in the left corner, and boards along the foot of each storey.
    fn panelling(&self, builder: &mut Builder) {
        let (inner, (storeys, storey), boards) =
            (self.half - House::WALL, self.house.storeys(), builder.trim.tinted(3.0));
        builder.cuboid(
            builder.trim,
            [-inner - 0.02, 0.0, 0.02 - House::WALL],
            [0.12 - inner, self.house.size.y - 0.1, -0.12 - House::WALL],
        );
        for floor in (0..storeys).map(|level| level as f32 * storey).filter(|_| storey > 2.0) {
            for part in
                without(Rect::new(-inner, floor, inner, floor + 0.8), self.holes.iter().map(|hole| hole.rect))
            {
                builder.cuboid(
                    boards,
                    [part.min.x, part.min.y, 0.01 - House::WALL],
                    [part.max.x, part.max.y, -0.018 - House::WALL],
                );
            }
        }
    }

    /// Lays the stones of the left corner, alternately long and short.
    fn corner_stones(&self, builder: &mut Builder, paint: RolePaint, top: f32) {
        for (row, low, high) in divide(-0.06, top, COURSE) {
            let [along, back] = if (row + self.index) % 2 == 0 { [0.46, 0.28] } else { [0.28, 0.46] };
            // Its inner corner must stay inside the two walls.
            let size = Vec3::new(along, high - low - 0.015, back)
                .min(Vec3::new(0.36, 9.0, 0.5).max(Vec3::new(0.9 - 2.0 * back, 9.0, 0.0)));
            let centre =
                Vec3::new(size.x / 2.0 - self.half - 0.045, (low + high) / 2.0, 0.045 - size.z / 2.0);
            builder.stone(paint, [self.index + 900, row], centre, size, Quat::IDENTITY);
        }
    }

    /// Lays the timber frame: posts beside each opening, rails between them, and braces where there is room.
    fn frame(&self, builder: &mut Builder, low: f32, high: f32) {
        if high - low < 0.5 {
            return;
        }
        let (trim, half) = (builder.trim, self.half);
        builder.cuboid(trim.tinted(-0.4), [-half - 0.015, low, 0.015], [0.21 - half, high, -0.21]);
        let storey = Rect::new(0.2 - half, low, half - 0.2, high);
        let holes: Vec<_> = self
            .holes
            .iter()
            .map(|hole| hole.rect)
            .filter(|hole| !hole.intersect(storey).is_empty())
            .collect();
        for part in without(Rect::new(storey.min.x, low, storey.max.x, low + 0.17), holes.iter().copied()) {
            builder.cuboid(trim, [part.min.x, part.min.y, 0.0], [part.max.x, part.max.y, -0.1]);
        }
        let bays = without(
            storey,
            holes.iter().map(|hole| Rect::new(hole.min.x, low - 1.0, hole.max.x, high + 1.0)),
        );
        for (_, left, right) in bays.into_iter().flat_map(|bay| divide(bay.min.x, bay.max.x, 1.5)) {
            let key = (left * 2.0) as i32 + self.index * 300;
            let ends_at_hole = holes.iter().any(|hole| (hole.min.x - right).abs() < 0.01);
            let starts_at_hole = holes.iter().any(|hole| (hole.max.x - left).abs() < 0.01);
            let posts = [
                (left > storey.min.x + 0.01, left + if starts_at_hole { POST / 2.0 } else { 0.0 }),
                (ends_at_hole, right - POST / 2.0),
            ];
            for (_, x) in posts.into_iter().filter(|(wanted, _)| *wanted && right - left > 2.2 * POST) {
                builder.cuboid(
                    trim.tinted(builder.variation([key, 31])),
                    [x - POST / 2.0, low + 0.1, -0.012],
                    [x + POST / 2.0, high, -0.09],
                );
            }
            let is_outer = left < storey.min.x + 0.01 || right > storey.max.x - 0.01;
            if right - left > 0.75 && is_outer {
                let [foot, head] = if left + right < 0.0 { [right, left] } else { [left, right] };
                builder.beam(
                    trim,
                    [Vec3::new(foot, low + 0.12, -0.055), Vec3::new(head, high - 0.2, -0.055)],
                    [0.13, 0.06],
                    Vec3::Z,
                );
            } else if right - left > 0.75 {
                let middle = (low + high) / 2.0;
                builder.cuboid(trim, [left, middle - 0.06, -0.025], [right, middle + 0.06, -0.085]);
            }
        }
    }
}
