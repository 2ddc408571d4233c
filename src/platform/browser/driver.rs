//! The driver of connections to other players. It runs in a worker, which `web/net.js` starts.

use sunset_blocks_net::{Command, Event, Failure, Plan};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "./net.js")]
extern "C" {
    /// Returns the number by which the other functions know the driver.
    #[wasm_bindgen(js_name = startDriver)]
    fn start(plan: Vec<u8>) -> u32;
    #[wasm_bindgen(js_name = sendCommand)]
    fn send(driver: u32, command: Vec<u8>);
    #[wasm_bindgen(js_name = takeEvent)]
    fn take_event(driver: u32) -> Option<Vec<u8>>;
    #[wasm_bindgen(js_name = takeFault)]
    fn take_fault(driver: u32) -> Option<String>;
    #[wasm_bindgen(js_name = stopDriver)]
    fn stop(driver: u32);
}

pub struct Driver(u32);

impl Driver {
    pub fn start(plan: Plan) -> Self {
        Self(start(postcard::to_allocvec(&plan).unwrap_or_default()))
    }

    pub fn send(&self, command: Command) {
        send(self.0, postcard::to_allocvec(&command).unwrap_or_default());
    }

    pub fn receive(&mut self) -> Option<Event> {
        let event = take_event(self.0).and_then(|bytes| postcard::from_bytes(&bytes).ok());
        event.or_else(|| take_fault(self.0).map(|cause| Event::Failed(Failure::System(cause))))
    }
}

impl Drop for Driver {
    fn drop(&mut self) {
        stop(self.0);
    }
}
