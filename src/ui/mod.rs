//! The interface, in egui, drawn over the picture of the world.

mod chat;
mod clipboard;
mod context;
#[cfg(not(target_family = "wasm"))]
mod fonts;
mod friends;
mod gamepad;
mod guidance;
mod handles;
mod hud;
mod icons;
mod joints;
mod keyboard;
mod land;
mod lessons;
mod menu;
mod miniatures;
mod notices;
mod picker;
mod prompts;
mod theme;
mod thumbnails;
mod typing;
mod widgets;
pub mod window;

use bevy::asset::AssetEventSystems;
use bevy::camera::visibility::RenderLayers;
use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::prelude::*;
use bevy_egui::{
    EguiContexts, EguiGlobalSettings, EguiInput, EguiPlugin, EguiPostUpdateSet, EguiPreUpdateSet,
    EguiPrimaryContextPass, PrimaryEguiContext, egui,
};

use crate::game::modes::Focus;
use crate::player::Touching;
use crate::player::controls::{Actions, InterfaceClaims};
use crate::render::Backdrop;
use crate::ui::window::TitleScreen;
use context::Game;

pub fn plugin(app: &mut App) {
    app.add_plugins((EguiPlugin::default(), notices::plugin, menu::plugin, chat::plugin, clipboard::plugin))
        // Otherwise a letter that is new to the font's texture may reach the renderer a frame late, and leave a gap.
        .configure_sets(PostUpdate, EguiPostUpdateSet::PostProcessOutput.before(AssetEventSystems))
        .add_systems(PreStartup, spawn_camera)
        .add_systems(
            PreUpdate,
            (typing::pass_keys, clipboard::join_pasted, withhold_input, gamepad::press_keys)
                .chain()
                .after(EguiPreUpdateSet::ProcessInput)
                .before(EguiPreUpdateSet::BeginPass),
        )
        .add_systems(EguiPrimaryContextPass, (theme::apply, draw).chain());
    #[cfg(not(target_family = "wasm"))]
    app.add_systems(EguiPrimaryContextPass, find_fonts.after(theme::apply).before(draw));
}

fn spawn_camera(mut commands: Commands, mut egui: ResMut<EguiGlobalSettings>) {
    egui.auto_create_primary_context = false;
    egui.input_system_settings.run_write_keyboard_input_messages_system = false;
    let camera = Camera { clear_color: Color::NONE.into(), ..default() };
    commands.spawn((
        Camera2d,
        camera,
        Backdrop::default(),
        PrimaryEguiContext,
        Msaa::Off,
        Tonemapping::None,
        RenderLayers::none(),
    ));
}

/// Hides all input from the interface while the player is playing or binding a button.
fn withhold_input(focus: Res<State<Focus>>, actions: Res<Actions>, mut input: Single<&mut EguiInput>) {
    if *focus == Focus::Playing || actions.capture.is_some() {
        input.events = vec![egui::Event::PointerGone];
    }
}

#[cfg(not(target_family = "wasm"))]
fn find_fonts(mut contexts: EguiContexts, game: Game, mut fonts: Local<fonts::SystemFonts>) -> Result {
    let friends = &game.together.friends;
    let said = friends.chat.iter().map(|line| &**line.text).chain(game.together.chat.draft.as_deref());
    let names = friends.roster().iter().map(|member| &**member.name).chain([&*game.settings.player_name]);
    let builds = game.files.build_list.names().chain(said).chain(names);
    fonts.cover(
        contexts.ctx_mut()?,
        builds.chain([&*game.files.session.name]).chain(game.menu.typed()).chain(game.notices.texts()),
    );
    Ok(())
}

fn draw(
    mut contexts: EguiContexts,
    mut game: Game,
    mut claims: ResMut<InterfaceClaims>,
    title: Res<TitleScreen>,
    touching: Res<Touching>,
) -> Result {
    let context = contexts.ctx_mut()?.clone();
    if !title.is_over() {
        hud::show_title(&context);
        return Ok(());
    }
    if menu::show_dialog(&context, &mut game) {
        let window = Rect::from_corners(Vec2::ZERO, Vec2::MAX);
        *claims = InterfaceClaims { areas: vec![window], typing: true };
        notices::show(&context, context.content_rect(), None, &game.notices);
        return Ok(());
    }
    if touching.0 && *game.focus == Focus::Waiting {
        *claims = InterfaceClaims::default();
        hud::show_touch_hint(&context, &game);
        notices::show(&context, context.content_rect(), None, &game.notices);
        return Ok(());
    }
    let menu = menu::show(&context, &mut game);
    // What is centred on the screen moves aside for the menu.
    let free = menu.map_or(context.content_rect(), |menu| context.content_rect().with_min_x(menu.right()));
    let hotbar = hud::show(&context, free, &mut game);
    chat::show(&context, free, &mut game);
    let card = guidance::show(&context, free, &game);
    notices::show(&context, free, card, &game.notices);
    let everything = egui::Popup::is_any_open(&context).then(|| context.viewport_rect());
    let to_window = |point: egui::Pos2| Vec2::new(point.x, point.y) * context.zoom_factor();
    let areas = [menu, hotbar, everything].into_iter().flatten();
    claims.areas = areas.map(|area| Rect::from_corners(to_window(area.min), to_window(area.max))).collect();
    // No field takes typing while the pointer is captured, since no click could leave it again.
    claims.typing = context.text_edit_focused() && *game.focus != Focus::Playing;
    // A focused button would be pressed by the space bar, which is for flying.
    if !claims.typing && *game.focus != Focus::Paused {
        context.memory_mut(|memory| memory.stop_text_input());
    }
    Ok(())
}
