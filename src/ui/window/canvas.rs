//! Keeps the window and the renderer in step with the settings.

use bevy::prelude::*;
use bevy::window::{PrimaryWindow, WindowMode};

use super::auto_quality::Sharpening;
use crate::game::frame::Step;
use crate::platform::IS_BROWSER;
use crate::player::settings::Settings;
use crate::render::{Adapter, Canvas, Refining, ShowAxes, Shutter};
use crate::scene::{Graphics, QualityChoice};

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, choose_graphics)
        .add_systems(Update, (follow_settings, fit_canvas).in_set(Step::Present));
}

/// A quality from the command line. It lasts for this run only.
#[derive(Resource)]
pub struct ChosenQuality(pub Option<QualityChoice>);

fn choose_graphics(
    chosen: Res<ChosenQuality>,
    adapter: Res<Adapter>,
    mut settings: ResMut<Settings>,
    mut graphics: ResMut<Graphics>,
) {
    let remembered = *settings.graphics.get_or_insert(QualityChoice::Auto.graphics(adapter.quality));
    *graphics = adapter.supported(chosen.0.map_or(remembered, |choice| choice.graphics(adapter.quality)));
}

fn follow_settings(
    settings: Res<Settings>,
    mut axes: ResMut<ShowAxes>,
    mut window: Single<&mut Window, With<PrimaryWindow>>,
) {
    axes.set_if_neq(ShowAxes(settings.axes));
    let mode = if settings.full_screen {
        WindowMode::BorderlessFullscreen(MonitorSelection::Current)
    } else {
        WindowMode::Windowed
    };
    // In a browser the page fills the screen itself, since it must also hear when the player leaves that.
    if window.mode != mode && !IS_BROWSER {
        window.mode = mode;
    }
}

pub fn fit_canvas(
    window: Single<&Window, With<PrimaryWindow>>,
    graphics: Res<Graphics>,
    adapter: Res<Adapter>,
    refining: Res<Refining>,
    sharpening: Res<Sharpening>,
    shutter: Res<Shutter>,
    mut canvas: ResMut<Canvas>,
    mut images: ResMut<Assets<Image>>,
) {
    if shutter.has_the_camera() {
        return;
    }
    let scale = if refining.wanted > 0 || sharpening.is_on() { 1.0 } else { graphics.render_scale };
    canvas.stretched_size = window.physical_size();
    // The size is clamped because a minimised window reports zero.
    let size = (window.physical_size().as_vec2() * scale).round().as_uvec2();
    canvas.resize(size.clamp(UVec2::splat(16), UVec2::splat(adapter.largest_picture)), &mut images);
}
