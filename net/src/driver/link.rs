//! Messages on one QUIC stream, each after its length in four bytes.

use iroh::endpoint::{Connection, ConnectionError, RecvStream, SendStream};
use n0_future::time::{Instant, timeout};
use tokio::sync::mpsc::{Receiver, UnboundedSender};

use crate::limits::{Quota, STALL};
use crate::{Event, Peer, Reason};

/// Long messages are read and written in parts of this many bytes, so that memory is taken only as they arrive.
const PART: usize = 64 << 10;

pub struct Link {
    pub connection: Connection,
    pub send: SendStream,
    pub receive: RecvStream,
    /// Whether the greeting has yet to be answered.
    pub owes_answer: bool,
}

pub fn close(connection: &Connection, reason: Reason) {
    connection.close((reason as u32).into(), &[]);
}

pub fn why_closed(connection: &Connection) -> Reason {
    let Some(ConnectionError::ApplicationClosed(close)) = connection.close_reason() else {
        return Reason::Lost;
    };
    let position = u8::try_from(close.error_code.into_inner()).ok();
    position.and_then(|position| postcard::from_bytes(&[position]).ok()).unwrap_or(Reason::Left)
}

impl Link {
    /// Carries messages both ways until the connection ends, and returns why it did.
    pub async fn carry(
        mut self,
        peer: Peer,
        quota: Quota,
        unsent: Receiver<Vec<u8>>,
        events: UnboundedSender<Event>,
    ) -> Reason {
        let reading = read(&mut self.receive, peer, quota, &events);
        tokio::pin!(reading);
        let reason = tokio::select! {
            reason = &mut reading => reason,
            fault = write(&mut self.send, self.owes_answer, unsent) => match fault {
                Some(Reason::TooSlow) => Some(Reason::TooSlow),
                // What the other side sent before the end is still delivered.
                _ => reading.await,
            },
        };
        let reason = reason.unwrap_or_else(|| why_closed(&self.connection));
        // Dropping the stream would end it as if all were well, so the reason goes first.
        close(&self.connection, reason);
        reason
    }
}

/// Returns why reading has ended, or `None` if the connection knows.
async fn read(
    stream: &mut RecvStream,
    peer: Peer,
    mut quota: Quota,
    events: &UnboundedSender<Event>,
) -> Option<Reason> {
    let start = Instant::now();
    loop {
        let mut length = [0; 4];
        if stream.read(&mut length[..1]).await.ok()?.is_none() {
            return Some(Reason::Left);
        }
        stream.read_exact(&mut length[1..]).await.ok()?;
        let (length, now) = (u32::from_le_bytes(length) as usize, start.elapsed());
        if length > quota.largest {
            return Some(Reason::TooLarge);
        } else if !quota.messages.spend(1, now) || !quota.bytes.spend(length, now) {
            return Some(Reason::Flooding);
        }
        let mut message = Vec::new();
        for done in (0..length).step_by(PART) {
            if done > 0 {
                _ = events.send(Event::Receiving(peer, done as f32 / length as f32));
            }
            message.resize(length.min(done + PART), 0);
            stream.read_exact(&mut message[done..]).await.ok()?;
        }
        _ = events.send(Event::Received(peer, message));
    }
}

/// Writes until the outbox is dropped, and then ends the stream. Returns any fault.
async fn write(stream: &mut SendStream, owes_answer: bool, mut unsent: Receiver<Vec<u8>>) -> Option<Reason> {
    if owes_answer {
        stream.write_all(&[1]).await.ok()?;
    }
    while let Some(message) = unsent.recv().await {
        let length = (message.len() as u32).to_le_bytes();
        for part in [&length[..]].into_iter().chain(message.chunks(PART)) {
            let Ok(written) = timeout(STALL, stream.write_all(part)).await else {
                return Some(Reason::TooSlow);
            };
            written.ok()?;
        }
    }
    _ = stream.finish();
    None
}
