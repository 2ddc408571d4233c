//! The menu at the left, in five pages of folding sections.

mod building;
mod builds;
mod controls;
mod exchange;
mod file_dialog;
mod frame_rate;
mod friends;
mod islands;
mod joints;
mod lamps;
mod light;
mod looks;
mod numbers;
mod photo;
mod preferences;
mod search;
mod sharing;
mod showcase;
mod structure;
mod tools;

use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Ui, vec2};
pub use exchange::show_dialog;

use super::{Game, theme, widgets};
use crate::game::frame::Step;
use crate::game::modes::Focus;
use crate::player::controls::{Action, Actions, Topic};
use crate::tools::UndoStep;

const WIDTH: f32 = 292.0;
const MARGIN: f32 = 10.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<MenuState>()
        .add_systems(Update, (follow_input, sharing::use_clipboard).chain().in_set(Step::Choose));
}

#[derive(Resource, Default)]
pub struct MenuState {
    visible: bool,
    /// Whether the menu stays open when play resumes.
    pinned: bool,
    page: usize,
    /// The one section of each page that is unfolded.
    open: [usize; PAGES.len()],
    /// A name that is being typed.
    naming: Option<(builds::Naming, String)>,
    /// Whether the name's text field has received the keyboard focus.
    is_naming_begun: bool,
    search: String,
    /// The topic whose controls are listed.
    topic: Topic,
    picking: Option<exchange::OpenDialog>,
    last_folder: Option<std::path::PathBuf>,
    export_scale: Option<f32>,
    exports_land: bool,
    /// The height that a height map's white stands for, once the player has set it.
    land_height: Option<f32>,
    islands: Option<islands::Offer>,
    sharing: sharing::Sharing,
    /// Why the browser is not keeping the player's builds, if it is not.
    pub storage_fault: Option<String>,
    /// One drag of a slider or a number is one undo step, and so is what is typed in one field.
    step: Option<UndoStep>,
    /// The degrees by which the current drag has turned the selection.
    turned: f32,
}

impl MenuState {
    fn begin_naming(&mut self, purpose: builds::Naming, name: String) {
        (self.naming, self.is_naming_begun) = (Some((purpose, name)), false);
    }

    /// Turns to the section with this heading.
    fn unfold(&mut self, heading: &str) {
        for (page, (_, sections)) in PAGES.iter().enumerate() {
            if let Some(section) = sections.iter().position(|section| section.0 == heading) {
                (self.page, self.open[page]) = (page, section);
            }
        }
    }

    /// Passes the file that the browser's picker has given to whatever asked for it.
    #[cfg(target_family = "wasm")]
    pub fn receive_file(&mut self, file: Option<std::path::PathBuf>) {
        if let Some(picking) = &mut self.picking {
            picking.0.receive(file);
        }
    }

    pub fn typed(&self) -> impl Iterator<Item = &str> {
        self.naming.iter().map(|(_, name)| &**name).chain([&*self.search])
    }
}

fn follow_input(actions: Res<Actions>, focus: Res<State<Focus>>, mut menu: ResMut<MenuState>) {
    let paused = *focus == Focus::Paused;
    if focus.is_changed() {
        menu.visible = paused || menu.pinned;
        if *focus == Focus::Playing {
            (menu.naming, menu.picking, menu.search) = (None, None, String::new());
        }
    }
    for _ in actions.fired().filter(|&action| action == Action::Menu) {
        menu.visible = !menu.visible;
        menu.pinned = menu.visible && !paused;
    }
}

/// A section of the menu: its heading, extra search words, and the function that draws it.
type Section = (&'static str, &'static str, fn(&mut Ui, &mut Game));

const CAMERA: &str = "Camera and photos";
const SHARE: &str = "Share";
const PAGES: [(&str, &[Section]); 5] = [
    (
        "Build",
        &[
            ("Blocks", "shapes materials colour grid world axes", building::show),
            (
                "Tools",
                "handles mirror turn select group copy paste repeat paint fill draw style land hill pond stream",
                tools::show,
            ),
            (
                "Place, angle and size",
                "position numbers type turn roof height width break apart",
                numbers::show,
            ),
            ("Lamps", "light lantern torch spotlight strength range cone", lamps::show),
            ("Joints and motors", "hinge slider rope spring speed stops limits machine", joints::show),
            (
                "Gravity and walking",
                "physics drop rewind keep break knock destroy boulder throw",
                tools::physics,
            ),
        ],
    ),
    (
        "Picture",
        &[
            (
                "Season, sun and flashlight",
                "spring summer autumn winter snow weathering time day night noon sunset dusk ivy moss people villagers",
                light::show,
            ),
            ("Look and filters", "toon gooch outline fog contours relief shading", looks::show),
            (CAMERA, "field of view flight speed film gif exposure vignette depth focus roll", photo::show),
        ],
    ),
    (
        "Levels",
        &[
            ("Showcase", "levels village castle lighthouse temple workshop examples", showcase::levels),
            (
                "My builds",
                "new build island hills cliffs seed save as open rename duplicate delete earlier versions restore",
                builds::show,
            ),
            ("Ideas", "what to build inspiration", showcase::ideas),
            ("Blueprints", "guide lesson", showcase::blueprints),
            (
                "Import and export",
                "file model prefab print scale gltf glb obj stl 3mf vox zip height map land diorama",
                exchange::show,
            ),
        ],
    ),
    (
        "Friends",
        &[
            (
                "Build together",
                "invite friends join multiplayer host guest name relay viewer remove",
                friends::show,
            ),
            (SHARE, "copy link friend send browser page address download", sharing::show),
        ],
    ),
    (
        "Settings",
        &[
            (
                "Graphics",
                "auto quality msaa render scale frame rate cap vsync resolution speed",
                preferences::graphics,
            ),
            (
                "Sound and comfort",
                "music volume effects ambience interface size text reduce motion hints",
                preferences::comfort,
            ),
            (
                "Controls",
                "keys bindings mouse sensitivity invert gamepad keyboard layout help",
                controls::show,
            ),
        ],
    ),
];

/// Draws the menu, and returns the area that it covers.
pub fn show(context: &egui::Context, game: &mut Game) -> Option<egui::Rect> {
    if !game.menu.visible || (game.modes.is_photo() && *game.focus == Focus::Playing) {
        return None;
    }
    let is_new_field = |input: &egui::InputState| {
        input.pointer.any_pressed()
            || input.key_pressed(egui::Key::Tab)
            || input.key_pressed(egui::Key::Enter)
    };
    if context.input(is_new_field) {
        game.menu.step = Some(UndoStep::new());
    }
    let height = context.content_rect().height() - 2.0 * MARGIN - 26.0;
    let area = egui::Area::new(egui::Id::new("menu"))
        .fixed_pos([MARGIN, MARGIN])
        .fade_in(false)
        .order(egui::Order::Foreground);
    let shown = area.show(context, |ui| {
        theme::panel().show(ui, |ui| {
            ui.set_width(WIDTH);
            ui.set_max_height(height);
            heading(ui, game);
            let search = search::show(ui, game);
            if !game.modes.is_photo() && search.is_none() {
                tabs(ui, &mut game.menu.page);
            }
            egui::ScrollArea::vertical().id_salt(game.menu.page).auto_shrink([false, true]).show(ui, |ui| {
                match search {
                    Some(search) => search::results(ui, search, game),
                    None if game.modes.is_photo() => photo::show(ui, game),
                    None => sections(ui, game),
                }
                // The keyboard or a gamepad may move the focus out of sight.
                let focused =
                    context.memory(|memory| memory.focused()).and_then(|id| context.read_response(id));
                if let Some(focused) = focused
                    .filter(|focused| focused.gained_focus() && ui.min_rect().contains_rect(focused.rect))
                {
                    ui.scroll_to_rect(focused.rect.expand(12.0), None);
                }
            });
        })
    });
    Some(shown.response.rect)
}

fn heading(ui: &mut Ui, game: &mut Game) {
    ui.horizontal(|ui| {
        ui.label(RichText::new("Sunset Blocks").heading().color(theme::AMBER));
        frame_rate::show(ui, game);
    });
    ui.horizontal(|ui| {
        let label = if *game.focus == Focus::Paused { "Play" } else { "Pause" };
        for (action, label) in
            [(Action::Pause, label), (Action::Undo, "Undo"), (Action::Redo, "Redo"), (Action::Save, "Save")]
        {
            widgets::action_button(ui, game, action, label);
        }
        if Action::Quit.is_available() {
            widgets::action_button(ui, game, Action::Quit, "Quit");
        } else {
            widgets::action_button(ui, game, Action::CopyLink, "Link");
        }
    });
    if let Some(fault) = &game.menu.storage_fault {
        ui.label(
            RichText::new(format!("{fault}. Your build lasts only until this tab closes."))
                .color(theme::ALARM),
        );
        if ui.button("Download this build").clicked() {
            exchange::save_copy(ui.ctx(), game);
        }
    }
}

fn tabs(ui: &mut Ui, page: &mut usize) {
    ui.separator();
    // Each tab is as wide as its title, since equal columns would cut the longest.
    ui.horizontal(|ui| {
        (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (2.0, 5.5);
        for (index, (title, _)) in PAGES.into_iter().enumerate() {
            if ui.add(egui::Button::selectable(*page == index, title).min_size(vec2(0.0, 26.0))).clicked() {
                *page = index;
            }
        }
    });
}

fn sections(ui: &mut Ui, game: &mut Game) {
    let page = game.menu.page;
    let (open, sections) = (game.menu.open[page], PAGES[page].1);
    for (index, &(title, _, contents)) in sections.iter().enumerate() {
        let (color, mark) = if index == open { (theme::AMBER, "−") } else { (theme::CREAM, "+") };
        let header = egui::Button::new(RichText::new(title).color(color))
            .right_text(mark)
            .min_size(vec2(ui.available_width(), 22.0));
        if ui.add(header).clicked() {
            game.menu.open[page] = if index == open { sections.len() } else { index };
        }
        if index == open {
            egui::Frame::new().inner_margin(3).show(ui, |ui| contents(ui, game));
        }
    }
}
