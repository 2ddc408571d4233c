//! What the game asks of the page around it, and what the page tells the game. The other side is in `web/`.

use std::path::PathBuf;

use bevy::prelude::*;
use serde::Deserialize;
use wasm_bindgen::prelude::*;

use super::storage;

#[wasm_bindgen(raw_module = "./page.js")]
extern "C" {
    /// The address that the page was opened with, including any link to a build.
    #[wasm_bindgen(js_name = openedAddress)]
    pub fn opened_address() -> String;

    /// The page's own address, with no build or level in it.
    #[wasm_bindgen(js_name = ownAddress)]
    pub fn own_address() -> String;

    #[wasm_bindgen(js_name = drawsInSoftware)]
    pub fn draws_in_software() -> bool;

    #[wasm_bindgen(js_name = adapterName)]
    pub fn adapter_name() -> String;

    /// Whether the device has a touch screen and no mouse.
    #[wasm_bindgen(js_name = isHandheld)]
    pub fn is_handheld() -> bool;

    /// Takes away the picture that shows while the game loads.
    #[wasm_bindgen(js_name = showGame)]
    pub fn show_game();

    /// Covers the game with a message, since it cannot go on.
    #[wasm_bindgen(js_name = showFailure)]
    pub fn show_failure(message: &str);

    #[wasm_bindgen(js_name = capturePointer)]
    pub fn capture_pointer(is_wanted: bool);

    #[wasm_bindgen(js_name = fillScreen)]
    pub fn fill_screen(is_wanted: bool);

    #[wasm_bindgen(js_name = copyText)]
    pub fn copy_text(text: &str);

    #[wasm_bindgen(js_name = setLastSave)]
    fn set_last_save(save: JsValue);
}

#[wasm_bindgen(raw_module = "./files.js")]
extern "C" {
    /// Opens the browser's file picker. A [`PageEvent::Picked`] follows, unless the player cancels.
    #[wasm_bindgen(js_name = pickFiles)]
    pub fn pick_files();
}

#[wasm_bindgen(raw_module = "./events.js")]
extern "C" {
    /// Returns the oldest event, as JSON.
    #[wasm_bindgen(js_name = nextEvent)]
    fn next_event() -> Option<String>;

    /// Returns the contents of the next file that the last event names.
    #[wasm_bindgen(js_name = nextFile)]
    fn next_file() -> Vec<u8>;
}

#[derive(Message, Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum PageEvent {
    /// The browser has freed the pointer, as its own Esc does.
    PointerFreed,
    PointerRefused,
    FullScreenLeft,
    /// The player has put a link in the address bar of this tab.
    Link(String),
    /// The player has picked these files, which can now be read.
    Picked(Vec<PathBuf>),
    Dropped(Vec<PathBuf>),
    /// The browser has stopped storing files, or with `None` has begun again.
    StorageFault(Option<StorageFault>),
    Problem(String),
    RecordStored {
        id: String,
        path: PathBuf,
        changed: u64,
    },
    RecordDeleted(String),
}

#[derive(Clone, Copy, Debug, Deserialize, thiserror::Error)]
#[serde(rename_all = "camelCase")]
pub enum StorageFault {
    #[error("This browser's storage is full")]
    Full,
    #[error("This browser does not let the game store anything")]
    Forbidden,
}

/// Returns the events since the last call. Those about records have only the effect of updating `storage`.
pub fn take_events() -> Vec<PageEvent> {
    let read = |json: String| serde_json::from_str(&json).inspect_err(|cause| error!("{json}: {cause}")).ok();
    let mut events = Vec::new();
    for event in std::iter::from_fn(next_event).filter_map(read) {
        if let PageEvent::Picked(names) | PageEvent::Dropped(names) = &event {
            storage::receive_picked(names.iter().map(|name| (name.clone(), next_file())));
        }
        match event {
            PageEvent::RecordStored { id, path, changed } => {
                storage::receive_record(id, path, changed, next_file())
            }
            PageEvent::RecordDeleted(id) => storage::forget_record(id),
            other => events.push(other),
        }
    }
    events
}

/// Has the page call `save` whenever it is hidden or about to close. `save` returns whether it wrote everything.
pub fn before_leaving(save: impl Fn() -> bool + 'static) {
    set_last_save(Closure::<dyn Fn() -> bool>::new(save).into_js_value());
}
