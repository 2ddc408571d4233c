//! The game's icon: a ruby cube against the sunset.

use bevy::ecs::system::NonSendMarker;
use bevy::prelude::*;
use bevy::window::WindowCreated;
use bevy::winit::WINIT_WINDOWS;
use image::RgbaImage;
use winit::window::Icon;

use crate::common::noise::ramp;

const SIDE: u32 = 64;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, set_icon);
}

fn set_icon(mut created: MessageReader<WindowCreated>, _on_main_thread: NonSendMarker) {
    for created in created.read() {
        let icon = Icon::from_rgba(icon(SIDE).into_raw(), SIDE, SIDE).ok();
        WINIT_WINDOWS.with_borrow(|windows| {
            windows.get_window(created.window).map(|window| window.set_window_icon(icon))
        });
    }
}

pub fn icon(side: u32) -> RgbaImage {
    RgbaImage::from_fn(side, side, |x, y| {
        let pixel = 2.0 / side as f32;
        color((UVec2::new(x, y).as_vec2() + 0.5) * pixel - 1.0, pixel)
            .to_array()
            .map(|channel| channel as u8)
            .into()
    })
}

/// Returns the icon's colour at a point. `at` runs from −1 to 1, with y downward.
fn color(at: Vec2, pixel: f32) -> Vec4 {
    let inside = |distance: f32| ramp(0.64 * pixel, -0.64 * pixel, distance);
    let sky = Vec3::new(116.0, 78.0, 156.0).lerp(Vec3::new(255.0, 170.0, 90.0), ramp(-1.1, 0.35, at.y));
    let sky = sky.lerp(Vec3::new(255.0, 240.0, 190.0), inside(at.distance(Vec2::new(0.36, -0.1)) - 0.4));
    let scene = sky.lerp(Vec3::new(44.0, 70.0, 118.0), inside(0.35 - at.y));

    let local = at - Vec2::new(-0.16, 0.2);
    let (across, slant) = (local.x.abs(), local.x.abs() * 0.577);
    let side = if local.x < 0.0 { Vec3::new(150.0, 14.0, 52.0) } else { Vec3::new(204.0, 28.0, 62.0) };
    let cube = side.lerp(Vec3::new(255.0, 104.0, 110.0), inside(local.y + slant));
    let picture = scene.lerp(cube, inside((across - 0.54).max(local.y.abs() + slant - 0.62)));
    picture.extend(255.0 * inside((at.abs() - 0.62).max(Vec2::ZERO).length() - 0.36))
}
