//! The messages of one connection, in order. Long ones are packed and unpacked in the background, and those behind them wait.

use std::collections::VecDeque;
use std::sync::{Arc, LazyLock};

use bevy::platform::collections::HashMap;
use serde::Serialize;
use sunset_blocks_net::{Command, Peer, Reason, limits};

use super::messages::{Incoming, SentModel};
use super::wire;
use crate::build::{Build, Model, ModelHash};
use crate::platform::{Job, Transport};

/// A job that is given up when it is dropped, so that no frame waits for a player who has gone.
pub struct Errand<T: Send + 'static>(Option<Job<T>>);

impl<T: Send + 'static> Errand<T> {
    pub fn spawn(work: impl FnOnce() -> T + Send + 'static) -> Self {
        Self(Some(Job::spawn(work)))
    }

    pub fn take_result(&mut self) -> Option<T> {
        self.0.take_if(|job| job.is_finished()).map(Job::wait)
    }

    pub fn progress(&self) -> f32 {
        self.0.as_ref().map_or(1.0, |job| job.progress.get().1)
    }
}

impl<T: Send + 'static> Drop for Errand<T> {
    fn drop(&mut self) {
        self.0.take().into_iter().for_each(Job::abandon);
    }
}

/// A message that is packed once, however many it is sent to.
#[derive(Clone)]
pub enum Parcel {
    Short(Vec<u8>),
    Long(Arc<LazyLock<Vec<u8>, Box<dyn FnOnce() -> Vec<u8> + Send>>>),
}

impl Parcel {
    pub fn short(message: &impl Serialize) -> Self {
        Self::Short(wire::pack(message))
    }

    /// `make` is called in the background.
    pub fn long<M: Serialize>(make: impl FnOnce() -> M + Send + 'static) -> Self {
        Self::Long(Arc::new(LazyLock::new(Box::new(|| wire::pack(&make())))))
    }

    /// Returns the size in bytes. A long parcel counts as a megabyte, since its size is not known yet.
    pub fn len(&self) -> usize {
        if let Self::Short(bytes) = self { bytes.len() } else { 1 << 20 }
    }
}

enum Outgoing {
    Packed(Vec<u8>),
    Packing(Errand<Vec<u8>>),
}

pub struct Line<In: Incoming> {
    pub peer: Peer,
    inbox: VecDeque<Vec<u8>>,
    inbox_bytes: usize,
    unpacking: Option<Errand<Result<In, Reason>>>,
    /// Why the connection has ended. It is reported after the messages that came before.
    ending: Option<Reason>,
    outbox: VecDeque<Outgoing>,
    /// The models that have gone either way. Both ends keep them alive, so none is sent twice.
    models: HashMap<ModelHash, Arc<Model>>,
    received_model_bytes: usize,
}

impl<In: Incoming> Line<In> {
    pub fn new(peer: Peer) -> Self {
        Self {
            peer,
            inbox: VecDeque::new(),
            inbox_bytes: 0,
            unpacking: None,
            ending: None,
            outbox: VecDeque::new(),
            models: HashMap::new(),
            received_model_bytes: 0,
        }
    }

    pub fn deliver(&mut self, bytes: Vec<u8>) {
        self.inbox_bytes += bytes.len();
        self.inbox.extend(self.ending.is_none().then_some(bytes));
        if self.inbox_bytes > 2 * In::LARGEST || self.inbox.len() > 10 * limits::MAX_UNSENT {
            self.end(Reason::Flooding);
        }
    }

    pub fn end(&mut self, reason: Reason) {
        if self.ending.get_or_insert(reason) == &Reason::Flooding {
            (self.inbox, self.inbox_bytes, self.unpacking) = (VecDeque::new(), 0, None);
        }
    }

    /// Returns the next message, once it has passed its checks. An error means that the line is over.
    pub fn receive(&mut self) -> Option<Result<In, Reason>> {
        if let Some(errand) = &mut self.unpacking {
            return errand.take_result().inspect(|_| self.unpacking = None);
        }
        let Some(bytes) = self.inbox.pop_front() else { return self.ending.map(Err) };
        self.inbox_bytes -= bytes.len();
        let is_long = wire::is_long(&bytes);
        let read = move || {
            let message: In = wire::unpack(&bytes, In::LARGEST)?;
            if message.is_sound() { Ok(message) } else { Err(Reason::Damaged) }
        };
        if !is_long {
            return Some(read());
        }
        self.unpacking = Some(Errand::spawn(read));
        None
    }

    pub fn send(&mut self, message: &impl Serialize) {
        self.post(Parcel::short(message));
    }

    pub fn post(&mut self, parcel: Parcel) {
        self.outbox.push_back(match parcel {
            Parcel::Short(bytes) => Outgoing::Packed(bytes),
            Parcel::Long(bytes) => Outgoing::Packing(Errand::spawn(move || Vec::clone(&bytes))),
        });
    }

    /// Sends those of the models that the other end does not have yet.
    pub fn send_models<M: Serialize + 'static>(
        &mut self,
        models: &[Arc<Model>],
        message: fn(SentModel) -> M,
    ) {
        for model in models.iter().cloned() {
            if self.models.insert(model.hash(), model.clone()).is_none() {
                self.post(Parcel::long(move || message(SentModel(model))));
            }
        }
    }

    /// Offers a model to the build. All of a line's models together may be as large as one message.
    pub fn accept_model(&mut self, SentModel(model): SentModel, build: &mut Build) -> Result<(), Reason> {
        build.offer_model(&model);
        self.received_model_bytes += model.bytes();
        self.models.insert(model.hash(), model);
        if self.received_model_bytes > In::LARGEST { Err(Reason::TooLarge) } else { Ok(()) }
    }

    /// Hands over all that is packed and has its turn.
    pub fn flush(&mut self, transport: &mut dyn Transport) {
        while let Some(next) = self.outbox.front_mut() {
            let bytes = match next {
                Outgoing::Packed(bytes) => Some(std::mem::take(bytes)),
                Outgoing::Packing(errand) => errand.take_result(),
            };
            let Some(bytes) = bytes else { break };
            transport.send(Command::Send(self.peer, bytes));
            self.outbox.pop_front();
        }
    }
}
