//! Real connections, all on loopback.
#![allow(clippy::disallowed_methods)]

use std::time::{Duration, Instant};

use crate::limits::{self, Allowance};
use crate::*;

const VERSION: u32 = 5;

fn next(driver: &mut Driver) -> Event {
    let start = Instant::now();
    loop {
        match driver.receive() {
            Some(Event::Receiving(..)) => {}
            Some(event) => return event,
            None => std::thread::sleep(Duration::from_millis(2)),
        }
        assert!(start.elapsed().as_secs() < 120, "gave up waiting for an event");
    }
}

fn on_loopback(relay: Option<String>) -> Driver {
    let reach = Reach { listen: "127.0.0.1:0".parse().ok(), forwarded: None, relay: relay.map(Relay::Own) };
    Driver::start(Plan { version: VERSION, side: Side::Host(reach) })
}

fn invite_of(host: &mut Driver) -> Invite {
    let Event::Inviting(invite) = next(host) else { panic!("the host made no invite") };
    assert!(invite.host.sockets.iter().all(|socket| socket.ip().is_loopback()), "{invite:?}");
    invite
}

fn host() -> (Driver, Invite) {
    let mut host = on_loopback(None);
    let invite = invite_of(&mut host);
    (host, invite)
}

fn guest(invite: &Invite, version: u32) -> Driver {
    Driver::start(Plan { version, side: Side::Guest(invite.clone()) })
}

fn connected(driver: &mut Driver) -> Peer {
    match next(driver) {
        Event::Connected(peer, _) => peer,
        other => panic!("{other:?}"),
    }
}

fn closed(driver: &mut Driver) -> Reason {
    loop {
        match next(driver) {
            Event::Closed(_, reason) => return reason,
            Event::Received(..) => {}
            other => panic!("{other:?}"),
        }
    }
}

#[test]
fn messages_arrive_whole_and_in_order_directly_or_through_a_relay_even_when_the_sender_stops() {
    let relay = RelayServer::start("127.0.0.1:0".parse().unwrap()).unwrap();
    for url in [None, Some(relay.url())] {
        let mut host = on_loopback(url.clone());
        let mut invite = invite_of(&mut host);
        invite.host.sockets.retain(|_| url.is_none());
        let mut guest = guest(&invite, VERSION);
        let (to_host, to_guest) = (connected(&mut guest), connected(&mut host));
        let long = Vec::from_iter((0..300_000).map(|index| (index % 251) as u8));
        host.send(Command::Send(to_guest, long.clone()));
        assert_eq!(next(&mut guest), Event::Received(to_host, long));
        let last = [vec![1], vec![], vec![2, 3]];
        last.iter().for_each(|message| guest.send(Command::Send(to_host, message.clone())));
        drop(guest);
        last.into_iter().for_each(|message| assert_eq!(next(&mut host), Event::Received(to_guest, message)));
        assert_eq!(next(&mut host), Event::Closed(to_guest, Reason::Left));
    }
}

#[test]
fn a_wrong_secret_or_another_version_is_refused_before_the_game_hears_of_it() {
    let (mut host, invite) = host();
    let mut forged = invite.clone();
    forged.secret[17] ^= 1;
    for (invite, version, reason) in [
        (&forged, VERSION, Reason::WrongSecret),
        (&forged, VERSION + 1, Reason::WrongSecret),
        (&invite, VERSION - 1, Reason::GuestIsOlder),
        (&invite, VERSION + 1, Reason::HostIsOlder),
    ] {
        assert_eq!(closed(&mut guest(invite, version)), reason);
    }
    assert_eq!(host.receive(), None);
}

#[test]
fn a_new_invite_ends_the_old_one_except_for_those_who_are_there_and_not_removed() {
    let (mut host, old) = host();
    let mut friend = guest(&old, VERSION);
    let (_, first) = (connected(&mut friend), connected(&mut host));
    host.send(Command::Renew);
    let new = invite_of(&mut host);
    assert_eq!(closed(&mut guest(&old, VERSION)), Reason::WrongSecret);

    host.send(Command::Dismiss(first, Reason::Stale));
    assert_eq!(closed(&mut friend), Reason::Stale);
    friend.send(Command::Redial);
    let (_, second) = (connected(&mut friend), connected(&mut host));
    host.send(Command::Dismiss(second, Reason::Removed));
    assert_eq!(closed(&mut friend), Reason::Removed);
    friend.send(Command::Redial);
    assert_eq!(closed(&mut friend), Reason::Removed);
    connected(&mut guest(&new, VERSION));
}

#[test]
fn a_flood_or_an_oversized_message_ends_only_its_own_connection() {
    let (mut host, invite) = host();
    let mut calm = guest(&invite, VERSION);
    let (calm_to_host, to_calm) = (connected(&mut calm), connected(&mut host));
    for (count, size, reason) in
        [(15_000, 1, Reason::Flooding), (1, limits::GUEST.largest + 1, Reason::TooLarge)]
    {
        let mut rude = guest(&invite, VERSION);
        let (to_host, _) = (connected(&mut rude), connected(&mut host));
        (0..count).for_each(|_| rude.send(Command::Send(to_host, vec![0; size])));
        assert_eq!((closed(&mut host), closed(&mut rude)), (reason, reason));
    }
    calm.send(Command::Send(calm_to_host, vec![7]));
    assert_eq!(next(&mut host), Event::Received(to_calm, vec![7]));
}

#[test]
fn callers_who_never_greet_are_limited_in_number() {
    let (mut host, invite) = host();
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    let accepted = runtime.block_on(async {
        let endpoint = driver::endpoint::bind(&Side::Guest(invite.clone())).await.unwrap();
        assert!(endpoint.bound_sockets().iter().all(|socket| socket.ip().is_loopback()));
        let call =
            |_| endpoint.connect(driver::endpoint::dialled(&invite.host).unwrap(), driver::endpoint::ALPN);
        let calls = n0_future::join_all((0..limits::MAX_WAITING + 4).map(call)).await;
        endpoint.close().await;
        calls.iter().flatten().count()
    });
    assert_eq!((accepted, host.receive()), (limits::MAX_WAITING, None));
}

#[test]
fn a_port_that_is_taken_and_a_relay_that_is_no_url_are_named() {
    let taken = std::net::UdpSocket::bind("127.0.0.1:0").unwrap();
    let reach = Reach { listen: taken.local_addr().ok(), ..Reach::default() };
    let event = next(&mut Driver::start(Plan { version: VERSION, side: Side::Host(reach) }));
    assert!(matches!(&event, Event::Failed(Failure::System(cause)) if cause.contains("in use")), "{event:?}");
    assert_eq!(
        next(&mut on_loopback(Some("relay".into()))),
        Event::Failed(Failure::RelayAddress("relay".into()))
    );
}

#[test]
fn an_invite_is_found_in_a_link_or_a_sentence_and_is_never_printed() {
    let (_, invite) = host();
    let word = invite.reveal();
    let secret = word.split_once('.').unwrap().1;
    for text in [word.clone(), format!("https://example.org/#{word}"), format!("Come: “{word}.” See you")]
    {
        assert_eq!(Invite::find(&text), Some(Ok(invite.clone())));
        assert!(!redact(&text).contains(secret));
    }
    assert!(!format!("{invite:?}").contains(&format!("{:?}", invite.secret)));
    assert!((15..word.len()).all(|length| Invite::find(&word[..length]) == Some(Err(BrokenInvite))));
    assert_eq!(
        (Invite::find("sunset-blocks: no"), &*redact("sunset-blocks: no")),
        (None, "sunset-blocks: no")
    );
}

#[test]
fn an_allowance_gives_a_burst_and_then_its_rate() {
    let mut allowance = Allowance::new(2.0, 5.0);
    let mut spent_at = |seconds| (0..20).filter(|_| allowance.spend(1, Duration::from_secs(seconds))).count();
    assert_eq!([0, 1, 100].map(&mut spent_at), [5, 2, 5]);
}
