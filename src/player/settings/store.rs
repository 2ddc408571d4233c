//! Reads the settings at the start, and writes them when they change.

use std::time::Duration;

use bevy::prelude::*;
use bevy::time::common_conditions::on_real_timer;

use super::Settings;
use crate::files::{Cause, FileError, decode, parse_json, read_limited, write_atomically, write_new};
use crate::game::frame::Closing;
use crate::game::notice::Notice;
use crate::platform::{Folders, storage};

pub const VERSION: u32 = 1;
const MAX_BYTES: u64 = 1 << 20;

pub fn plugin(app: &mut App) {
    app.add_systems(Last, save.in_set(Closing).run_if(on_real_timer(Duration::from_secs(1))));
}

impl Settings {
    /// Reads the settings, or falls back to the defaults. A broken file is set aside, and the notice says where.
    pub fn load(folders: &Folders) -> (Self, Option<Notice>) {
        let path = folders.settings();
        if storage::info(&path).is_err() {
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
        let kept = kept.filter(|kept| storage::rename(&path, kept).is_ok()).unwrap_or(path);
        let text = format!(
            "The settings could not be read ({cause}), so the defaults are used. The file is kept as {}",
            kept.display()
        );
        (Self::default(), Some(Notice::problem(text)))
    }

    pub fn save(&self, folders: &Folders) -> Result<(), FileError> {
        if self.is_temporary {
            return Ok(());
        }
        storage::make_folder(&folders.config).map_err(|error| FileError::writing(&folders.config, &error))?;
        write_atomically(&folders.settings(), |out| Ok(serde_json::to_writer_pretty(out, self)?))
    }
}

fn save(
    settings: Res<Settings>,
    folders: Res<Folders>,
    mut written: Local<Option<Settings>>,
    mut has_complained: Local<bool>,
    mut notices: MessageWriter<Notice>,
) {
    if written.as_ref() == Some(&*settings) {
        return;
    }
    *written = Some(settings.clone());
    if let Err(error) = settings.save(&folders)
        && !std::mem::replace(&mut *has_complained, true)
    {
        notices.write(Notice::problem(format!("Could not save the settings. {error}")));
    }
}
