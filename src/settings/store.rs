//! Reads the settings at the start, and writes them when they change.

use std::fs;
use std::time::Duration;

use bevy::prelude::*;
use bevy::time::common_conditions::on_real_timer;

use super::Settings;
use crate::files::{
    Cause, FileError, Folders, decode, parse_json, read_limited, write_atomically, write_new,
};
use crate::frame::Closing;
use crate::notice::Notice;

pub const VERSION: u32 = 1;
const MAX_BYTES: u64 = 1 << 20;

pub fn plugin(app: &mut App) {
    app.add_systems(Last, save.in_set(Closing).run_if(on_real_timer(Duration::from_secs(1))));
}

impl Settings {
    /// Falls back to the defaults. A broken file is set aside, and the notice says where.
    pub fn load(folders: &Folders) -> (Self, Option<Notice>) {
        let path = folders.settings();
        if !path.exists() {
            return (Self::default(), None);
        }
        let read = read_limited(&path, MAX_BYTES).map_err(|error| *error.cause);
        let cause = match read.and_then(|bytes| Ok(parse_json::<Self>(&decode(&bytes)?)?)) {
            Ok(settings) if settings.version > VERSION => Cause::NewerSettings(settings.version),
            Ok(mut settings) => {
                settings.clamp();
                return (settings, None);
            }
            Err(cause) => cause,
        };
        let kept = write_new(&folders.config, "settings-broken", "json", |_| Ok(())).ok();
        let kept = kept.filter(|kept| fs::rename(&path, kept).is_ok()).unwrap_or(path);
        let text = format!(
            "The settings could not be read ({cause}), so the defaults are used. The file is kept as {}",
            kept.display()
        );
        (Self::default(), Some(Notice::problem(text)))
    }

    pub fn save(&self, folders: &Folders) -> Result<(), FileError> {
        fs::create_dir_all(&folders.config).map_err(|error| FileError::writing(&folders.config, &error))?;
        write_atomically(&folders.settings(), |out| Ok(serde_json::to_writer_pretty(out, self)?))
    }
}

fn save(
    settings: Res<Settings>,
    folders: Res<Folders>,
    mut last: Local<(Option<Settings>, bool)>,
    mut notices: MessageWriter<Notice>,
) {
    let (written, has_complained) = &mut *last;
    if written.as_ref() == Some(&*settings) {
        return;
    }
    *written = Some(settings.clone());
    if let Err(error) = settings.save(&folders)
        && !std::mem::replace(has_complained, true)
    {
        notices.write(Notice::problem(format!("Could not save the settings. {error}")));
    }
}
