//! The menu section that brings files in and out.

use std::path::PathBuf;

use bevy_egui::egui::{self, Context, Ui};

use super::builds::{Naming, ask_name};
use super::file_dialog::FileDialog;
use crate::build::Bounds;
use crate::files::library::safe_stem;
use crate::files::{Export, Exporting, HeightMap, Source};
use crate::platform::{IS_BROWSER, WindowSystem};
use crate::player::controls::Action;
use crate::session::Request;
use crate::ui::{Game, widgets};

/// The height that a height map's white stands for until the player sets it, in metres.
const USUAL_LAND_HEIGHT: f32 = 30.0;

#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Import,
    Open,
    Blueprint,
    HeightMap,
    Export(Export),
    /// Saves the whole level as it is, whatever the export's options are.
    SaveCopy,
}

pub struct OpenDialog(pub(super) FileDialog, Purpose);

pub fn show(ui: &mut Ui, game: &mut Game) {
    let mut purpose = None;
    let mut buttons = |ui: &mut Ui, choices: &[(&str, &str, Purpose)]| {
        ui.horizontal_wrapped(|ui| {
            for &(label, help, choice) in choices {
                purpose = purpose.or(ui.button(label).on_hover_text(help).clicked().then_some(choice));
            }
        });
    };
    buttons(
        ui,
        &[
            ("Import…", "Place a file in this build", Purpose::Import),
            ("Open…", "Open a file as a build of its own", Purpose::Open),
            ("As a blueprint…", "Build a file yourself, by a guide", Purpose::Blueprint),
            ("Height map…", "Replace the land by a grey PNG picture, at a pixel a metre", Purpose::HeightMap),
        ],
    );
    widgets::caption(ui, &kinds_of_file(*game.files.window_system));
    let top = game.menu.land_height.get_or_insert(USUAL_LAND_HEIGHT);
    widgets::slider(ui, "Map's top height", top, HeightMap::TOPS, " m");
    widgets::slider(ui, "Model to blocks", &mut game.tools.options.model_blocks, 0.05..=2.0, " m");
    widgets::caption(ui, &format!("{} turns a model into cubes of that size.", game.key(Action::BreakApart)));
    ui.label("Export this build");
    let scale = game.menu.export_scale.get_or_insert(1.0);
    widgets::row(ui, "Scale", |ui| {
        ui.add(super::numbers::number(scale, Exporting::SCALES).update_while_editing(true).suffix(" ×"))
    });
    widgets::caption(ui, &printed_size(game.build.bounds(), *scale));
    ui.checkbox(&mut game.menu.exports_land, "With its land, as a diorama");
    buttons(
        ui,
        &[
            (".glb", "glTF, for Blender and game engines", Purpose::Export(Export::Glb)),
            (".obj", "Wavefront, with an .mtl beside it", Purpose::Export(Export::Obj)),
            (".stl", "For 3D printing", Purpose::Export(Export::Stl)),
            (".3mf", "For 3D printing, with colours", Purpose::Export(Export::ThreeMf)),
            (".vox", "Voxels, for MagicaVoxel and Goxel", Purpose::Export(Export::Vox)),
            (".json", "A level, for this game", Purpose::Export(Export::Json)),
        ],
    );
    let prefab = ui
        .add_enabled(!game.tools.selection.is_empty(), egui::Button::new("Save the selection as a prefab…"));
    if prefab.on_disabled_hover_text("Select some blocks first").clicked() {
        game.menu.begin_naming(Naming::Prefab, "Prefab".into());
    }
    ask_name(ui, game, &Naming::Prefab);
    ui.checkbox(&mut game.settings.photos_carry_build, "Photos carry their build");
    if let Some(purpose) = purpose {
        open_dialog(ui.ctx(), purpose, game);
    }
}

fn printed_size(bounds: Option<Bounds>, scale: f32) -> String {
    let size = bounds.map_or(bevy::math::Vec3::ZERO, Bounds::size) * scale;
    format!("Printed, it is {:.1} × {:.1} mm, and {:.1} mm high.", size.x, size.z, size.y)
}

fn kinds_of_file(system: WindowSystem) -> String {
    let drop = if system.delivers_dropped_files() { " You can also drop one on the window." } else { "" };
    let together = if IS_BROWSER { " Choose a model together with its textures." } else { "" };
    format!(
        "A level, a photo, or a .glb, .gltf, .obj, .stl or .vox model, which may be in a zip.{drop}{together}"
    )
}

/// Saves the build as a file that the player can keep or send.
pub fn save_copy(context: &Context, game: &mut Game) {
    open_dialog(context, Purpose::SaveCopy, game);
}

fn open_dialog(context: &Context, purpose: Purpose, game: &mut Game) {
    let (folder, stem) = (game.menu.last_folder.as_deref(), safe_stem(&game.files.session.name));
    let dialog = match purpose {
        Purpose::Export(format) => FileDialog::for_writing(context, folder, &stem, format),
        Purpose::SaveCopy => FileDialog::for_writing(context, folder, &stem, Export::Json),
        _ => FileDialog::for_reading(context, folder),
    };
    game.menu.picking = Some(OpenDialog(dialog, purpose));
}

/// Draws the file dialog, and returns whether one covers the game.
pub fn show_dialog(context: &Context, game: &mut Game) -> bool {
    let Some(OpenDialog(dialog, purpose)) = &mut game.menu.picking else { return false };
    let (picked, purpose) = (dialog.show(context), *purpose);
    if !dialog.is_open() {
        game.menu.picking = None;
    }
    picked.into_iter().for_each(|path| request(purpose, path, game));
    // A browser's picker is not drawn by the game.
    !IS_BROWSER
}

fn request(purpose: Purpose, path: PathBuf, game: &mut Game) {
    game.menu.last_folder = path.parent().map(Into::into);
    let (scale, with_land) = (game.menu.export_scale.unwrap_or(1.0), game.menu.exports_land);
    game.files.requests.push(match purpose {
        Purpose::Import => Request::bring_in(path),
        Purpose::HeightMap => Request::HeightMap(path, game.menu.land_height.unwrap_or(USUAL_LAND_HEIGHT)),
        Purpose::Open => Request::Open(Source::File(path)),
        Purpose::Blueprint => Request::Blueprint(Source::File(path)),
        Purpose::Export(_) => Request::Export { path, scale, with_land },
        Purpose::SaveCopy => Request::Export { path, scale: 1.0, with_land: false },
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::Import;

    #[test]
    fn dropping_is_not_promised_where_it_does_not_work() {
        assert!(kinds_of_file(WindowSystem::X11 { has_smooth_wheel: true }).contains("drop"));
        assert!(!kinds_of_file(WindowSystem::Wayland).contains("drop"));
    }

    #[test]
    fn the_dialog_shows_extensions_in_any_case() {
        let shown =
            ["MODEL.OBJ", "a.Vox", "b.json", "notes.txt", "obj"].map(|name| Import::named_by(name.as_ref()));
        assert_eq!(shown, [Some(Import::Obj), Some(Import::Vox), Some(Import::Json), None, None]);
    }

    #[test]
    fn of_files_that_come_together_the_model_is_opened() {
        assert_eq!(Import::main_file(&["a.mtl", "wall.png", "a.obj"]), Some(&"a.obj"));
        assert_eq!(Import::main_file(&["notes.txt", "photo.png"]), Some(&"photo.png"));
    }
}
