//! Fetches a copy of a host's build, for a command that is given an invite as its level.

use std::time::Duration;

use sunset_blocks_net::{Event, Failure, Invite, Plan, Reason, Side};

use super::copy::CopyError;
use super::guest::PULSE;
use super::line::Line;
use super::messages::{ToGuest, ToHost, VERSION};
use crate::files::Level;
use crate::platform::time::{self, Instant};
use crate::platform::{Network, progress};

#[derive(Debug, thiserror::Error)]
pub enum FetchError {
    #[error(transparent)]
    Network(#[from] Failure),
    #[error(transparent)]
    Ended(#[from] Reason),
    #[error("the host's build cannot be read: {0}")]
    Copy(#[from] CopyError),
}

pub fn fetch_copy(invite: Invite) -> Result<Level, FetchError> {
    let mut transport = Network::default().start(Plan { version: VERSION, side: Side::Guest(invite) });
    let (mut line, mut pulse, start) = (None::<Line<ToGuest>>, PULSE, Instant::now());
    loop {
        match (transport.receive(), &mut line) {
            (Some(Event::Failed(failure)), _) => return Err(failure.into()),
            (Some(Event::Connected(peer, _)), _) => line.insert(Line::new(peer)).send(&ToHost::Fetch),
            (Some(Event::Closed(_, reason)), None) => return Err(reason.into()),
            (Some(Event::Closed(_, reason)), Some(line)) => line.end(reason),
            (Some(Event::Receiving(_, share)), _) => progress::reach_share("Fetching the build", share),
            (Some(Event::Received(_, bytes)), Some(line)) => line.deliver(bytes),
            _ => time::sleep(Duration::from_millis(2)),
        }
        let Some(line) = &mut line else { continue };
        match line.receive().transpose()? {
            Some(ToGuest::Welcome(_, copy)) => return Ok(copy.open()?),
            Some(_) => return Err(Reason::Damaged.into()),
            None if pulse.pass(start.elapsed()) => line.send(&ToHost::Pulse),
            None => line.flush(&mut *transport),
        }
    }
}
