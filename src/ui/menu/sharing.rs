//! The menu section that shares a build as a link, and opens a friend's.

use bevy::prelude::*;
use bevy_egui::EguiClipboard;
use bevy_egui::egui::{self, RichText, Ui};

use super::{MenuState, SHARE, exchange};
use crate::files::{Source, link};
use crate::game::modes::{Focus, Mode};
use crate::game::notice::Notice;
use crate::platform::IS_BROWSER;
use crate::player::controls::Action;
use crate::player::settings::Settings;
use crate::session::{LinkMade, Request, Requests};
use crate::ui::clipboard::copy;
use crate::ui::{Game, theme, widgets};

#[derive(Default)]
pub struct Sharing {
    /// Whether the last link that the player asked for could not be made.
    is_too_large: bool,
    /// Whether the player has asked to open the link on the clipboard.
    opens_copied: bool,
}

pub fn show(ui: &mut Ui, game: &mut Game) {
    if game.menu.sharing.is_too_large {
        ui.label(RichText::new("This build is too large for a link. Send it as a file.").color(theme::AMBER));
    }
    ui.horizontal_wrapped(|ui| {
        widgets::action_button(ui, game, Action::CopyLink, "Copy link");
        if ui.button(if IS_BROWSER { "Download the file" } else { "Save as a file…" }).clicked() {
            exchange::save_copy(ui.ctx(), game);
        }
    });
    widgets::caption(ui, "A link holds the whole build and your view of it. Whoever opens it gets a copy.");
    if IS_BROWSER {
        widgets::caption(ui, "To open a friend's link, put it in the address bar.");
    } else {
        game.menu.sharing.opens_copied |= ui.button("Open a copied link").clicked();
    }
    ui.label("Links open the game at");
    let field = egui::TextEdit::singleline(&mut game.settings.page_address).hint_text(Settings::usual_page());
    ui.add(field.char_limit(200).desired_width(f32::INFINITY));
}

pub fn use_clipboard(
    mut links: MessageReader<LinkMade>,
    mut clipboard: ResMut<EguiClipboard>,
    mut menu: ResMut<MenuState>,
    mut focus: Mode<Focus>,
    mut requests: ResMut<Requests>,
    mut notices: MessageWriter<Notice>,
) {
    for LinkMade(made) in links.read() {
        menu.sharing.is_too_large = made.is_err();
        match made {
            Ok(link) => {
                copy(link, &mut clipboard);
                notices.write(Notice::new(match link.starts_with("http://127.0.0.1") {
                    true => "Link copied. A friend's game opens it; for their browser, set a public address under Share",
                    false => "Link copied. Paste it to a friend",
                }));
            }
            Err(cause) => {
                notices.write(Notice::problem(format!("No link was made: {cause}")));
                menu.unfold(SHARE);
                focus.set(Focus::Paused);
            }
        }
    }
    if std::mem::take(&mut menu.sharing.opens_copied) {
        match clipboard.get_text().filter(|text| link::is_link(text.trim())) {
            Some(text) => requests.push(Request::Open(Source::linked(text.trim()))),
            None => _ = notices.write(Notice::problem("Copy a link to a build first")),
        }
    }
}
