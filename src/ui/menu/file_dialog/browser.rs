//! The browser's own picker. A file that is written needs no dialog, since it is downloaded.

use std::path::{Path, PathBuf};

use bevy_egui::egui::Context;

use crate::files::Export;
use crate::platform::{Folders, page, time};

pub struct FileDialog {
    chosen: Option<PathBuf>,
    is_open: bool,
}

impl FileDialog {
    pub fn for_reading(_: &Context, _folder: Option<&Path>) -> Self {
        page::pick_files();
        Self { chosen: None, is_open: true }
    }

    pub fn for_writing(_: &Context, _folder: Option<&Path>, stem: &str, format: Export) -> Self {
        // An OBJ names its companion files, which the browser would rename if an earlier export had the same name.
        let stem = if format == Export::Obj {
            format!("{stem}{}", time::local_date("-%m%d-%H%M%S"))
        } else {
            stem.into()
        };
        Self { chosen: Some(Path::new(Folders::DOWNLOADS).join(format!("{stem}.{format}"))), is_open: false }
    }

    /// Takes the file that the page's picker has given.
    pub fn receive(&mut self, file: Option<PathBuf>) {
        (self.chosen, self.is_open) = (file, false);
    }

    pub fn is_open(&self) -> bool {
        self.is_open
    }

    pub fn show(&mut self, _: &Context) -> Option<PathBuf> {
        self.chosen.take()
    }
}
