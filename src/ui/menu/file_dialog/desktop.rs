//! The dialog that the game draws.

use std::path::{Path, PathBuf};

use bevy_egui::egui::{self, Context};
use egui_file_dialog::{DialogState, Filter};

use crate::files::{Export, Import};
use crate::platform::storage;

pub struct FileDialog {
    dialog: egui_file_dialog::FileDialog,
    /// The format that is written, or `None` if a file is read.
    format: Option<Export>,
}

impl FileDialog {
    pub fn for_reading(context: &Context, folder: Option<&Path>) -> Self {
        let filter = "Builds, models and photos";
        let mut dialog = centred(context, folder)
            .title("Choose a file")
            .add_file_filter(filter, Filter::new(|path: &Path| Import::named_by(path).is_some()))
            .default_file_filter(filter);
        dialog.pick_file();
        Self { dialog, format: None }
    }

    pub fn for_writing(context: &Context, folder: Option<&Path>, stem: &str, format: Export) -> Self {
        let mut dialog = centred(context, folder)
            .title("Export")
            .default_file_name(&format!("{stem}.{format}"))
            .add_save_extension(format.into(), format.into())
            .default_save_extension(format.into());
        dialog.save_file();
        Self { dialog, format: Some(format) }
    }

    pub fn is_open(&self) -> bool {
        *self.dialog.state() == DialogState::Open
    }

    /// Draws the dialog, and returns the path once the player has chosen it.
    pub fn show(&mut self, context: &Context) -> Option<PathBuf> {
        self.dialog.update(context);
        let path = self.dialog.take_picked()?;
        let Some(format) = self.format.filter(|_| Export::of(&path).is_err()) else { return Some(path) };
        // The dialog did not confirm overwriting the name with its extension added, so a free name is chosen.
        let numbered = (2..).map(|number| path.with_added_extension(format!("{number}.{format}")));
        let mut names = std::iter::once(path.with_added_extension(format.to_string())).chain(numbered);
        names.find(|name| storage::info(name).is_err())
    }
}

fn centred(context: &Context, folder: Option<&Path>) -> egui_file_dialog::FileDialog {
    let size = (context.content_rect().size() - egui::vec2(60.0, 90.0)).min(egui::vec2(760.0, 440.0));
    let dialog = egui_file_dialog::FileDialog::new().anchor(egui::Align2::CENTER_CENTER, [0.0, 0.0]);
    let dialog = dialog.default_size(size).resizable(false);
    match folder {
        Some(folder) => dialog.initial_directory(folder.into()),
        None => dialog,
    }
}
