//! Small arrows along X, Y and Z at the origin.

use bevy::prelude::*;

use crate::build::{Block, Material, Paint, Rgb, Shape};
use crate::game::frame::Step;
use crate::render::{BlockPainter, Tint};

pub fn plugin(app: &mut App) {
    app.init_resource::<ShowAxes>()
        .add_systems(Update, show.in_set(Step::Show).run_if(resource_changed::<ShowAxes>));
}

#[derive(Resource, Default, PartialEq)]
pub struct ShowAxes(pub bool);

fn show(wanted: Res<ShowAxes>, mut shown: Local<Option<Entity>>, mut painter: BlockPainter) {
    if let Some(old) = shown.take() {
        painter.commands.entity(old).despawn();
    }
    let arrow = |(axis, color): (Vec3, u32)| {
        let part = |shape, along: f32, scale| Block {
            rotation: Quat::from_rotation_arc(Vec3::Y, axis),
            scale,
            ..Block::new(shape, Paint::of(Material::WhitePlastic, Some(Rgb::hex(color))), axis * along)
        };
        [
            part(Shape::Cube, 0.75, Vec3::new(0.07, 1.5, 0.07)),
            part(Shape::Cone, 1.65, Vec3::new(0.22, 0.3, 0.22)),
        ]
    };
    if wanted.0 {
        let arrows = [(Vec3::X, 0xff3030), (Vec3::Y, 0x30e040), (Vec3::Z, 0x3070ff)].map(arrow);
        *shown = Some(painter.spawn_all(arrows.as_flattened(), Tint::None));
    }
}
