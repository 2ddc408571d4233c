//! Choosing a file: in a dialog that the game draws, or in a browser by its picker and its downloads.

#[cfg(target_family = "wasm")]
mod browser;
#[cfg(not(target_family = "wasm"))]
mod desktop;

#[cfg(target_family = "wasm")]
pub use browser::FileDialog;
#[cfg(not(target_family = "wasm"))]
pub use desktop::FileDialog;
