//! A placed block pops in, a deleted one puffs away, and a finished blueprint throws confetti.

use bevy::prelude::*;

use crate::build::{Block, Material, Paint, Rgb, Shape};
use crate::game::frame::Step;
use crate::game::notice::Cue;
use crate::player::settings::Settings;
use crate::render::{BlockPainter, Layer, Tint};

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (animate, start).chain().in_set(Step::Show));
}

/// A short-lived copy of a block.
#[derive(Component)]
struct Effect {
    start: Transform,
    drift: Vec3,
    /// Gives its size relative to the start, from its age between 0 and 1.
    size: fn(f32) -> f32,
    life: Timer,
}

/// The size curve of a placed block's copy. It stays above 1, so that the copy encloses the real block.
fn pop(age: f32) -> f32 {
    1.002 + 0.2 * (1.0 - age).powi(2) * (0.6 + 0.4 * (age * 9.0).sin())
}

fn shrink(age: f32) -> f32 {
    1.0 - age * age
}

fn billow(age: f32) -> f32 {
    (age * 6.0).min(1.0) * (1.0 - age)
}

fn start(mut cues: MessageReader<Cue>, settings: Res<Settings>, mut painter: BlockPainter) {
    let mut spawn = |block: &Block, drift, size: fn(f32) -> f32, seconds| {
        let (entity, start) = painter.spawn_one(block, Tint::None);
        let effect = Effect { start, drift, size, life: Timer::from_seconds(seconds, TimerMode::Once) };
        painter.commands.entity(entity).insert((
            effect,
            start.with_scale(start.scale * size(0.0).max(0.01)),
            Layer::Overlay.only(),
        ));
    };
    for cue in cues.read().filter(|_| !settings.reduce_motion) {
        match cue {
            Cue::Placed(blocks) => blocks.iter().for_each(|block| spawn(block, Vec3::ZERO, pop, 0.22)),
            Cue::Deleted(blocks) => {
                for block in blocks {
                    spawn(block, Vec3::ZERO, shrink, 0.16);
                    let size = block.scale.abs().min_element().min(2.0);
                    for index in 0..(12 / blocks.len()).max(2) {
                        let out = Vec2::from_angle(index as f32 * 2.4);
                        let direction = Vec3::new(out.x, (index % 3) as f32 * 0.5 - 0.2, out.y);
                        let color = Some(Rgb(block.shown_color().0.map(|channel| 170 + channel / 3)));
                        let (paint, at) =
                            (Paint::of(Material::RedRubber, color), block.position + direction * size * 0.3);
                        let puff =
                            Block { scale: Vec3::splat(size * 0.42), ..Block::new(Shape::Sphere, paint, at) };
                        spawn(&puff, direction * size * 0.6, billow, 0.45);
                    }
                }
            }
            Cue::Finished(bounds) => {
                const COLORS: [Material; 5] = [
                    Material::Gold,
                    Material::Ruby,
                    Material::Turquoise,
                    Material::Pearl,
                    Material::YellowPlastic,
                ];
                let size = bounds.size().length();
                for index in 0..120 {
                    let out = Vec2::from_angle(index as f32 * 2.4) * (index as f32 / 120.0).sqrt();
                    let shape = [Shape::Octahedron, Shape::Tetrahedron][index % 2];
                    let confetto = Block {
                        rotation: Quat::from_rotation_z(index as f32),
                        scale: Vec3::splat(0.25 + size / 30.0),
                        ..Block::new(shape, COLORS[index % 5], bounds.centre())
                    };
                    let drift = Vec3::new(out.x, 0.1 + (index % 7) as f32 / 9.0, out.y) * size * 0.7;
                    spawn(&confetto, drift, billow, 2.5 + (index % 4) as f32 * 0.5);
                }
            }
            _ => {}
        }
    }
}

fn animate(
    mut commands: Commands,
    time: Res<Time>,
    mut effects: Query<(Entity, &mut Effect, &mut Transform)>,
) {
    for (entity, mut effect, mut transform) in &mut effects {
        if effect.life.tick(time.delta()).is_finished() {
            commands.entity(entity).despawn();
        }
        let age = effect.life.fraction();
        transform.scale = effect.start.scale * (effect.size)(age).max(0.01);
        transform.translation = effect.start.translation + effect.drift * (1.0 - (1.0 - age).powi(3));
    }
}
