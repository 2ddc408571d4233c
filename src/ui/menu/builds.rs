//! "My builds": the player's levels, their earlier versions, and the deleted ones.

use std::path::PathBuf;
use std::time::SystemTime;

use bevy_egui::egui::{self, Button, Key, RichText, TextEdit, Ui};

use super::islands::{self, Offer};
use crate::files::library::LevelFile;
use crate::files::{Fingerprint, Source, Versions};
use crate::game::notice::counted;
use crate::session::Request;
use crate::ui::{Game, theme, widgets};

const LONGEST_NAME: usize = 80;
const DELETED_SHOWN: usize = 3;

/// What a name is being typed for.
#[derive(Clone, PartialEq)]
pub enum Naming {
    SaveAs,
    Rename(PathBuf),
    Prefab,
}

pub fn show(ui: &mut Ui, game: &mut Game) {
    ui.horizontal(|ui| {
        if ui.add(Button::new("New build…").selected(game.menu.islands.is_some())).clicked() {
            game.menu.islands = game.menu.islands.is_none().then(|| Offer::new(0));
        }
        if ui.button("Save as…").clicked() {
            game.menu.islands = None;
            game.menu.begin_naming(Naming::SaveAs, game.files.session.name.clone());
        }
    });
    if game.menu.islands.is_some() {
        return islands::show(ui, game);
    }
    ask_name(ui, game, &Naming::SaveAs);
    versions(ui, game);
    let builds = game.files.build_list.builds.clone();
    if builds.is_empty() {
        widgets::caption(ui, "Whatever you build appears here, and saves itself.");
    }
    egui::ScrollArea::vertical().id_salt("builds").max_height(272.0).min_scrolled_height(200.0).show(
        ui,
        |ui| {
            builds.iter().for_each(|(build, thumbnail)| row(ui, game, build, thumbnail.as_ref()));
        },
    );
    deleted(ui, game);
}

/// Shows the text field, if a name is being typed for this purpose.
pub fn ask_name(ui: &mut Ui, game: &mut Game, purpose: &Naming) {
    let menu = &mut *game.menu;
    let Some((_, name)) = menu.naming.as_mut().filter(|(naming, _)| naming == purpose) else { return };
    let is_begun = &mut menu.is_naming_begun;
    let (mut accepted, mut cancelled) = (false, false);
    ui.horizontal(|ui| {
        let mut field = TextEdit::singleline(name).char_limit(LONGEST_NAME).desired_width(150.0).show(ui);
        let [enter, escape] = [Key::Enter, Key::Escape].map(|key| ui.input(|input| input.key_pressed(key)));
        // The click that opens the field also takes its focus away, so the focus is requested until the field has it.
        *is_begun |= field.response.has_focus();
        if !*is_begun {
            // The suggested name is selected, so that typing replaces it.
            let end = egui::text::CCursor::new(name.chars().count());
            field
                .state
                .cursor
                .set_char_range(Some(egui::text::CCursorRange::two(egui::text::CCursor::default(), end)));
            field.state.store(ui.ctx(), field.response.id);
            field.response.request_focus();
        }
        let is_named = !name.trim().is_empty();
        accepted = (ui.add_enabled(is_named, Button::new("OK")).clicked()
            || (enter && field.response.lost_focus()))
            && is_named;
        cancelled = ui.button("Cancel").clicked() || escape;
    });
    if let Some((naming, name)) = game.menu.naming.take_if(|_| accepted || cancelled).filter(|_| accepted) {
        let name = name.trim().to_owned();
        game.files.requests.push(match naming {
            Naming::SaveAs => Request::SaveAs(name),
            Naming::Rename(path) => Request::Rename(path, name),
            Naming::Prefab => Request::SavePrefab(name),
        });
    }
}

fn row(ui: &mut Ui, game: &mut Game, build: &LevelFile, thumbnail: Option<&(PathBuf, Fingerprint)>) {
    let (path, is_open) = (|| build.path.clone(), game.files.session.path.as_ref() == Some(&build.path));
    let mut request = None;
    ui.horizontal(|ui| {
        if game.thumbnails.file(ui, 104.0, is_open, thumbnail).on_hover_text("Open").clicked() && !is_open {
            request = Some(Request::Open(Source::File(path())));
        }
        ui.vertical(|ui| {
            (ui.spacing_mut().item_spacing, ui.spacing_mut().interact_size.y) = (egui::vec2(3.0, 3.0), 16.0);
            ui.add(egui::Label::new(&build.name).truncate());
            widgets::caption(ui, &if is_open { "Open now".into() } else { age(build.changed) });
            ui.horizontal(|ui| {
                if ui.add_enabled(!is_open, Button::new(RichText::new("Open").small())).clicked() {
                    request = Some(Request::Open(Source::File(path())));
                }
                ui.menu_button(RichText::new("More…").small(), |ui| {
                    if ui.button("Rename").clicked() {
                        game.menu.begin_naming(Naming::Rename(path()), build.name.clone());
                    }
                    let choices = [
                        ("Duplicate", Request::Duplicate(path())),
                        ("Place in this build", Request::Import(path())),
                        ("Build as a blueprint", Request::Blueprint(Source::File(path()))),
                        ("Delete", Request::Delete(path())),
                    ];
                    for (_, chosen) in choices.into_iter().filter(|(label, _)| ui.button(*label).clicked()) {
                        request = Some(chosen);
                    }
                });
            });
        });
    });
    request.into_iter().for_each(|request| game.files.requests.push(request));
    ask_name(ui, game, &Naming::Rename(path()));
}

fn versions(ui: &mut Ui, game: &mut Game) {
    let Some((level, versions)) = game.files.build_list.versions.as_ref().filter(|(_, all)| !all.is_empty())
    else {
        return;
    };
    ui.collapsing("Earlier versions of this build", |ui| {
        for version in versions {
            let label = match Versions::occasion_of(version) {
                Some(guest) if guest.is_empty() => {
                    format!("Before a guest, {}", age(version.changed).to_lowercase())
                }
                Some(guest) => format!("Before {guest:.8}, {}", age(version.changed).to_lowercase()),
                None => age(version.changed),
            };
            if widgets::row(ui, &label, |ui| ui.button("Restore").clicked()) {
                game.files
                    .requests
                    .push(Request::Restore { level: level.clone(), version: version.path.clone() });
            }
        }
    });
}

fn deleted(ui: &mut Ui, game: &mut Game) {
    let files = &mut game.files;
    let mut list = |ui: &mut Ui, builds: &[LevelFile]| {
        for build in builds {
            widgets::row(ui, &format!("{:.18}", build.name), |ui| {
                ui.menu_button("…", |ui| {
                    if ui.button("Delete for good").clicked() {
                        files.requests.push(Request::DeleteForGood(build.path.clone()));
                    }
                });
                if ui.button("Bring back").clicked() {
                    files.requests.push(Request::Undelete(build.path.clone()));
                }
            });
        }
    };
    let (latest, older) =
        files.build_list.deleted.split_at(files.build_list.deleted.len().min(DELETED_SHOWN));
    if !latest.is_empty() {
        ui.label(RichText::new("Deleted").color(theme::AMBER));
        list(ui, latest);
    }
    if !older.is_empty() {
        ui.collapsing("Deleted earlier", |ui| list(ui, older));
    }
}

fn age(time: SystemTime) -> String {
    let seconds = crate::platform::time::since(time).as_secs() as usize;
    let units = [(86_400, "day"), (3600, "hour"), (60, "minute"), (1, "second")];
    let unit = units.into_iter().find(|(length, _)| seconds >= *length);
    unit.map_or("Just now".into(), |(length, name)| format!("{} ago", counted(seconds / length, name)))
}
