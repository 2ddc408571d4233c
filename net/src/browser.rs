//! The driver in a browser's worker. `web/net-worker.js` passes plans, commands and events as postcard's bytes.

use js_sys::{Function, Uint8Array};
use n0_future::task::spawn;
use tokio::sync::mpsc;
use wasm_bindgen::prelude::*;

use crate::{Command, driver};

/// A running driver, which stops when it is freed.
#[wasm_bindgen]
pub struct Driver(mpsc::UnboundedSender<Command>);

#[wasm_bindgen]
impl Driver {
    /// Starts a driver. `tell` is called with each event, and with nothing once the driver has stopped.
    #[wasm_bindgen(constructor)]
    pub fn start(plan: &[u8], tell: Function) -> Result<Self, JsError> {
        let ((commands, received), (sent, mut events)) =
            (mpsc::unbounded_channel(), mpsc::unbounded_channel());
        spawn(driver::run(postcard::from_bytes(plan)?, received, sent));
        spawn(async move {
            while let Some(event) = events.recv().await {
                let bytes = postcard::to_allocvec(&event).unwrap_or_default();
                _ = tell.call1(&JsValue::NULL, &Uint8Array::from(&bytes[..]));
            }
            _ = tell.call0(&JsValue::NULL);
        });
        Ok(Self(commands))
    }

    /// Queues a command.
    pub fn send(&self, command: &[u8]) -> Result<(), JsError> {
        _ = self.0.send(postcard::from_bytes(command)?);
        Ok(())
    }
}
