//! The game's end of its connections to other players. Nothing listens or connects before [`Network::start`].

use bevy::prelude::*;
use sunset_blocks_net::{Command, Event, Plan};

use super::Driver;

/// What carries the messages. It stops when it is dropped.
pub trait Transport: Send + Sync {
    fn send(&mut self, command: Command);
    fn receive(&mut self) -> Option<Event>;
}

impl Transport for Driver {
    fn send(&mut self, command: Command) {
        Driver::send(self, command);
    }

    fn receive(&mut self) -> Option<Event> {
        Driver::receive(self)
    }
}

/// Starts transports. The tests replace it with a network whose delays and faults they control.
#[derive(Resource)]
pub struct Network(pub Box<dyn Fn(Plan) -> Box<dyn Transport> + Send + Sync>);

impl Default for Network {
    fn default() -> Self {
        Self(Box::new(|plan| Box::new(Driver::start(plan))))
    }
}

impl Network {
    pub fn start(&self, plan: Plan) -> Box<dyn Transport> {
        self.0(plan)
    }
}
