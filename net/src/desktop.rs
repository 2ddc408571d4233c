//! A driver and a relay, each on a thread of its own.
#![expect(clippy::disallowed_methods, reason = "this is the platform's part of the crate")]

use std::net::SocketAddr;
use std::thread::JoinHandle;

use iroh_relay::server::{RelayConfig, Server, ServerConfig};
use tokio::runtime::Runtime;
use tokio::sync::{mpsc, oneshot};

use crate::driver::endpoint::root_cause;
use crate::{Command, Event, Failure, Plan, driver};

/// A running driver. Dropping it sends what is still waiting and says farewell, which takes at most about a second.
pub struct Driver {
    // Fields are dropped in this order, so the thread is told to stop before it is waited for.
    commands: mpsc::UnboundedSender<Command>,
    events: mpsc::UnboundedReceiver<Event>,
    _thread: Joined,
}

impl Driver {
    /// Starts listening or connecting.
    pub fn start(plan: Plan) -> Self {
        let ((commands, received), (sent, events)) = (mpsc::unbounded_channel(), mpsc::unbounded_channel());
        let thread = std::thread::spawn(move || match runtime() {
            Ok(runtime) => runtime.block_on(driver::run(plan, received, sent)),
            Err(failure) => _ = sent.send(Event::Failed(failure)),
        });
        Self { commands, events, _thread: Joined(Some(thread)) }
    }

    /// Queues a command.
    pub fn send(&self, command: Command) {
        _ = self.commands.send(command);
    }

    /// Returns the oldest event, without waiting for one.
    pub fn receive(&mut self) -> Option<Event> {
        self.events.try_recv().ok()
    }
}

/// A relay over plain HTTP, which runs until it is dropped. What it passes on is encrypted by the players.
pub struct RelayServer {
    address: SocketAddr,
    _stop: oneshot::Sender<()>,
    _thread: Joined,
}

impl RelayServer {
    /// Starts listening. Port 0 picks a free one.
    pub fn start(listen: SocketAddr) -> Result<Self, Failure> {
        let (runtime, mut config) = (runtime()?, ServerConfig::default());
        config.relay = Some(RelayConfig::new(listen));
        let server =
            runtime.block_on(Server::spawn(config)).map_err(|error| Failure::System(root_cause(&error)))?;
        let (address, (stop, stopped)) = (server.http_addr().unwrap_or(listen), oneshot::channel());
        let thread = std::thread::spawn(move || {
            _ = runtime.block_on(stopped);
            _ = runtime.block_on(server.shutdown());
        });
        Ok(Self { address, _stop: stop, _thread: Joined(Some(thread)) })
    }

    /// Returns the address that a host gives as its relay.
    pub fn url(&self) -> String {
        format!("http://{}", self.address)
    }
}

fn runtime() -> Result<Runtime, Failure> {
    let built = tokio::runtime::Builder::new_current_thread().enable_all().build();
    built.map_err(|error| Failure::System(root_cause(&error)))
}

/// A thread that is waited for when this is dropped.
struct Joined(Option<JoinHandle<()>>);

impl Drop for Joined {
    fn drop(&mut self) {
        _ = self.0.take().map(JoinHandle::join);
    }
}
