//! Small pictures of what the tools make, drawn from the real blocks.

use bevy::platform::collections::HashMap;
use bevy::prelude::{EulerRot, Isometry3d, Quat, Vec2, Vec3, Vec3Swizzles};
use bevy_egui::egui::{Color32, ColorImage, Painter, Rect, Rgba, TextureHandle, TextureOptions};

use super::icons::{TO_LIGHT, WHOLE};
use crate::build::laying::{Site, Stroke, feature_blocks, lay};
use crate::build::structure::{Form, House, HouseRoof, Placement, Prop, PropKind, Structure, Walling};
use crate::build::{Block, Bounds, Detail, Lamp, LampStyle, Material, Paint, Rgb, Shape, Solid};
use crate::scene::Scenery;
use crate::tools::{DrawKind, DrawOptions, ReadyPart, Stamp, ToolOptions};

/// The side of a miniature in pixels. It is about twice the displayed size, which smooths the edges.
const SIDE: usize = 84;

#[derive(Default)]
pub struct Miniatures(HashMap<(&'static str, Option<&'static str>), TextureHandle>);

impl Miniatures {
    pub fn paint(&mut self, painter: &Painter, rect: Rect, options: DrawOptions) {
        let tilt = if options.kind == DrawKind::Path || options.kind.is_water() { 1.0 } else { 0.3 };
        if options.kind == DrawKind::Feature {
            let key =
                (options.feature.kind.into(), options.feature.family.map(Into::into).or(Some("feature")));
            return self.paint_with(painter, rect, key, || picture(&feature_alone(&options.sample()), 0.2));
        }
        self.paint_with(painter, rect, (options.kind.into(), options.style()), || {
            let sample = options.sample();
            let blocks = Vec::from_iter(
                water(&sample).into_iter().chain(Stamp::new([sample.clone()]).shown.iter().cloned()),
            );
            picture(&blocks, tilt)
        });
    }

    pub fn paint_part(&mut self, painter: &Painter, rect: Rect, part: ReadyPart) {
        // The part is raised, since a miniature flattens what is below the ground. A seat is turned to show its front.
        let turn = Quat::from_rotation_y(if part == ReadyPart::Seat { 2.6 } else { 0.0 });
        let shown =
            || part.stamp().changed(|thing| thing.carried(Isometry3d::new(Vec3::Y * 5.0, turn))).shown;
        self.paint_with(painter, rect, (part.into(), None), || picture(&shown(), 0.3));
    }

    pub fn paint_prop(&mut self, painter: &Painter, rect: Rect, kind: PropKind) {
        // One that is strung is short and raised, or its flags and washing would be specks under the ground.
        let usual = Prop::new(kind, Placement::at(Vec3::Y * 6.0));
        let prop = Prop { span: usual.span * 0.4, ..usual };
        let tilt = if kind.size().y < 0.1 { 0.9 } else { 0.35 };
        let blocks = || blocks_of(&Structure { seed: kind as u32, ..Structure::new(Form::Prop(prop)) });
        self.paint_with(painter, rect, ("prop", Some(kind.into())), || picture(&blocks(), tilt));
    }

    pub fn paint_lamp(&mut self, painter: &Painter, rect: Rect, style: LampStyle) {
        let lamp = Block::lamp(Lamp { style, ..ToolOptions::default().lamp }, Vec3::Y * 2.0);
        let blocks = || if style.is_plain() { vec![lamp.clone()] } else { lamp.fixture() };
        self.paint_with(painter, rect, ("lamp", Some(style.into())), || picture(&blocks(), 0.2));
    }

    pub fn paint_house(&mut self, painter: &Painter, rect: Rect, roof: HouseRoof, walling: Walling) {
        let usual = House::new(Placement::default(), Vec3::new(5.0, 2.8, 4.0));
        let house = House { roof, walling, is_plain: true, is_furnished: false, ..usual };
        let blocks = || blocks_of(&Structure { seed: 1, ..Structure::new(Form::House(house)) });
        self.paint_with(painter, rect, (roof.into(), Some(walling.into())), || picture(&blocks(), 0.3));
    }

    fn paint_with(
        &mut self,
        painter: &Painter,
        rect: Rect,
        key: (&'static str, Option<&'static str>),
        draw: impl FnOnce() -> ColorImage,
    ) {
        let load = || painter.ctx().load_texture("miniature", draw(), TextureOptions::LINEAR);
        painter.image(self.0.entry(key).or_insert_with(load).id(), rect, WHOLE, Color32::WHITE);
    }
}

fn blocks_of(structure: &Structure) -> Vec<Block> {
    lay(structure, &Site::new(&Scenery::Studio.land())).into_iter().map(|piece| piece.block).collect()
}

/// Returns the blocks of a sample house's one feature, as far as they can be seen from the front.
fn feature_alone(house: &Structure) -> Vec<Block> {
    let (land, feature) =
        (Scenery::Studio.land(), house.features().and_then(|features| features.placed.first()));
    let blocks = feature.and_then(|&feature| feature_blocks(house, &Site::new(&land), feature).ok());
    Vec::from_iter(blocks.into_iter().flatten().filter(|block| block.position.z > -1.0))
}

/// Returns blue discs that stand in for a pond's or a stream's water, which has no blocks.
fn water(structure: &Structure) -> Vec<Block> {
    let disc = |centre: Vec3, width: f32| Block {
        scale: Vec3::new(width, 0.1, width),
        ..Block::new(Shape::Cylinder, Paint::new(Material::Plaster, Rgb::hex(0x58b4d8)), centre)
    };
    match &structure.form {
        Form::Pond(_) => vec![disc(Vec3::ZERO, 5.6)],
        Form::Stream(stream) => {
            let course = Stroke::of_stream(stream);
            (0..=30)
                .map(|step| disc(course.point(course.length() * step as f32 / 30.0), stream.width + 0.3))
                .collect()
        }
        _ => Vec::new(),
    }
}

/// Returns a block's triangles, each with its linear colour.
fn triangles(block: &Block) -> Vec<([Vec3; 3], Vec3)> {
    let placed = |corners: [Vec3; 3]| corners.map(|corner| block.transform() * corner);
    let Some(model) = block.as_model() else {
        let solid = Solid::of(block.shape(), Detail::Coarse);
        let corners = solid
            .triangles
            .iter()
            .map(|triangle| triangle.map(|index| solid.vertices[index as usize].position));
        return corners.map(|corners| (placed(corners), block.shown_color().linear())).collect();
    };
    let vertices = model.parts.iter().flat_map(|part| {
        part.triangles.iter().map(|triangle| triangle.map(|index| part.vertices[index as usize]))
    });
    vertices
        .map(|corners| (placed(corners.map(|vertex| vertex.position)), corners[0].color.linear()))
        .collect()
}

fn picture(blocks: &[Block], tilt: f32) -> ColorImage {
    let turn = Quat::from_euler(EulerRot::XYZ, tilt, 0.5, 0.0);
    let seen = |(corners, color): ([Vec3; 3], Vec3)| {
        (corners.map(|corner| turn * corner.with_y(corner.y.max(0.0))), color)
    };
    let triangles: Vec<_> = blocks.iter().flat_map(triangles).map(seen).collect();
    let (mut pixels, mut depths) = (vec![Color32::TRANSPARENT; SIDE * SIDE], vec![f32::MIN; SIDE * SIDE]);
    let bounds = Bounds::of_points(triangles.iter().flat_map(|(corners, _)| *corners))
        .unwrap_or(Bounds::around(Vec3::ZERO, Vec3::ONE));
    let scale = Vec3::new(1.0, -1.0, 1.0) * (SIDE as f32 - 1.0) / bounds.size().xy().max_element();
    for (corners, color) in triangles {
        let normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]).normalize_or_zero();
        // A little brightness is added so that iron shows on the dark panel.
        let shade = (color + 0.04) * (0.5 + 0.75 * (normal * normal.z.signum()).dot(TO_LIGHT).max(0.0));
        let [a, b, c] = corners.map(|corner| (corner - bounds.centre()) * scale + SIDE as f32 / 2.0);
        let (low, high, area) =
            (a.min(b).min(c).as_uvec3(), a.max(b).max(c).as_uvec3(), (b - a).xy().perp_dot((c - a).xy()));
        for (x, y) in (low.y..=high.y).flat_map(|y| (low.x..=high.x).map(move |x| (x as usize, y as usize))) {
            let point = Vec2::new(x as f32, y as f32) + 0.5;
            let weights = Vec3::from(
                [(b, c), (c, a), (a, b)].map(|(from, to)| (from.xy() - point).perp_dot(to.xy() - point)),
            ) / area;
            let (depth, index) =
                (weights.dot(Vec3::new(a.z, b.z, c.z)), y.min(SIDE - 1) * SIDE + x.min(SIDE - 1));
            if weights.min_element() >= 0.0 && depth > depths[index] {
                (pixels[index], depths[index]) = (Rgba::from_rgb(shade.x, shade.y, shade.z).into(), depth);
            }
        }
    }
    ColorImage::new([SIDE; 2], pixels)
}
