//! Adds cylinders, cones and spheres to a baked mesh, each tessellated as finely as its size needs.

use std::f32::consts::PI;

use bevy::prelude::*;

use super::mesh::{BakedMesh, Corner, LIGHT_INSET, SPACING, SharedAttributes};
use super::occluder::{BACKING, CLEARANCES, Occluder};
use crate::build::{Block, Detail, Face, Shape, Solid};
use crate::common::noise::around;
use crate::render::blocks::instance::unmirrored_scale;

/// How far an outline may deviate at each level of detail, in metres. Each is under half a pixel where it is used.
const TOLERANCES: [f32; 3] = [0.003, 0.007, 0.022];

fn segments(block: &Block, level: usize) -> u32 {
    let size = if block.shape() == Shape::Sphere { block.scale } else { block.scale.with_y(0.0) };
    (PI * (size.abs().max_element() / 4.0 / TOLERANCES[level]).sqrt()).clamp(5.0, 44.0) as u32
}

fn ball(block: &Block, level: usize) -> &'static Solid {
    let detail = match segments(block, level) {
        ..6 => Detail::Speck,
        6..14 => Detail::Coarse,
        14..32 => Detail::Medium,
        _ => Detail::Full,
    };
    Solid::of(Shape::Sphere, detail)
}

fn steps(metres: f32) -> u32 {
    (metres / SPACING).round().max(1.0) as u32
}

/// Estimates the block's number of vertices at the finest level of detail.
pub fn vertices(block: &Block) -> usize {
    match block.shape() {
        Shape::Sphere => ball(block, 0).vertices.len(),
        _ => (segments(block, 0) * (5 + steps(block.scale.abs().element_sum()))) as usize,
    }
}

pub(super) fn add(mesh: &mut BakedMesh, block: &Block, level: usize, near: &[&Occluder]) {
    let (shared, scale) = (SharedAttributes::of(block), unmirrored_scale(block));
    let size = scale.abs();
    let place = |point: Vec3| block.position + block.rotation * (point * scale);
    let facing = |normal: Vec3| block.rotation * (normal / scale).normalize_or(Vec3::Y);
    if block.shape() == Shape::Sphere {
        let solid = ball(block, level);
        mesh.mesh.triangles(mesh.mesh.next_index(), &solid.triangles);
        for vertex in &solid.vertices {
            let (position, local) = (place(vertex.position), vertex.position * scale);
            let pattern_uv = shared.own_uv(Vec2::new(local.x + 0.7 * local.z, local.y), Vec2::ONE);
            let (normal, uv, face, edges) =
                (facing(vertex.normal), Vec2::ZERO, Face::Edgeless, (Vec3::X, 1.0));
            mesh.vertex(&shared, Corner { position, normal, uv, face, pattern_uv, lit_at: position, edges });
        }
        return;
    }

    let (is_cone, segments, width) =
        (block.shape() == Shape::Cone, segments(block, level), (size.x + size.z) / 2.0);
    let slant = if is_cone { size.y.hypot(width / 2.0) } else { size.y };
    let on_side = |turn: f32, up: f32| {
        (around(turn % 1.0) / 2.0 * if is_cone { 1.0 - up } else { 1.0 }).with_y(up - 0.5)
    };
    let (inset, top) = ((LIGHT_INSET / slant).min(0.25), if is_cone { 0.5 } else { 1.0 });
    mesh.grid(&shared, UVec2::new(segments, steps(slant)), false, |Vec2 { x: turn, y: up }| Corner {
        position: place(on_side(turn, up)),
        normal: facing(around(turn).with_y(if is_cone { 0.5 } else { 0.0 })),
        uv: Vec2::new(up * top, turn),
        face: Face::Rimmed,
        pattern_uv: shared.own_uv(
            Vec2::new(turn * PI * width, (up - 0.5) * scale.y + size.y / 2.0),
            Vec2::new(width, size.y),
        ),
        lit_at: place(on_side(turn, up.clamp(inset, 1.0 - inset))),
        edges: ((place(on_side(turn, 1.0)) - place(on_side(turn, 0.0))) / top, 0.0),
    });

    for &end in &[-1.0_f32, 1.0][..if is_cone { 1 } else { 2 }] {
        let normal = facing(Vec3::Y * end);
        let on_disc = |turn: f32, inward: f32| {
            place((around((turn * end).rem_euclid(1.0)) * (1.0 - inward)).with_y(end) / 2.0)
        };
        let samples = || {
            (0..8_u8).map(|step| {
                on_disc(f32::from(step) / 6.0, f32::from(step / 6) * 0.9) + normal * CLEARANCES[0]
            })
        };
        let is_hidden = match size.x * size.z > BACKING {
            true => near.iter().any(|occluder| samples().all(|point| occluder.contains(point))),
            false => samples().all(|point| near.iter().any(|occluder| occluder.contains(point))),
        };
        if is_hidden {
            continue;
        }
        let inset = (2.0 * LIGHT_INSET / width).min(0.5);
        mesh.grid(&shared, UVec2::new(segments, steps(width / 2.0)), false, |Vec2 { x: turn, y: inward }| {
            Corner {
                position: on_disc(turn, inward),
                normal,
                uv: Vec2::new(inward / 2.0, 0.0),
                face: Face::Rimmed,
                pattern_uv: shared.flat_uv(on_disc(turn, inward), normal),
                lit_at: on_disc(turn, inward.max(inset)),
                edges: ((on_disc(turn, 1.0) - on_disc(turn, 0.0)) * 2.0, 0.0),
            }
        });
    }
}
