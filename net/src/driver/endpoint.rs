//! Sets up iroh so that it contacts no one but the players, and a relay if one was chosen.

use std::net::{IpAddr, SocketAddr};

use iroh::endpoint::{Builder, QuicTransportConfig, presets};
use iroh::{Endpoint, EndpointAddr, PublicKey, RelayConfig, RelayMode, RelayUrl, TransportAddr};
use n0_future::time::{Duration, sleep, timeout};

use crate::invite::{Address, MAX_SOCKETS};
use crate::limits::{GREETING, SILENCE};
use crate::{Failure, Key, Reach, Relay, Side};

pub const ALPN: &[u8] = b"sunset-blocks";

pub async fn bind(side: &Side) -> Result<Endpoint, Failure> {
    let (relay, listen) = match side {
        Side::Host(reach) => {
            let forwarded =
                reach.forwarded.map(|public| SocketAddr::new(unspecified(public.ip()), public.port()));
            (reach.relay.clone(), reach.listen.or(forwarded))
        }
        Side::Guest(invite) => (invite.host.relay.clone().map(Relay::Own), loopback_for(&invite.host)),
    };
    let relays = match relay {
        None if cfg!(target_family = "wasm") => return Err(Failure::NeedsRelay),
        None => RelayMode::Disabled,
        Some(Relay::Public) => RelayMode::Default,
        Some(Relay::Own(text)) => {
            let url = relay_url(&text).ok_or(Failure::RelayAddress(text))?;
            // Only a relay with a certificate can tell a player their public address.
            let config = if url.scheme() == "https" { url.into() } else { RelayConfig::new(url, None) };
            RelayMode::Custom(config.into())
        }
    };
    let transport = QuicTransportConfig::builder()
        .max_concurrent_bidi_streams(u8::from(matches!(side, Side::Host(_))).into())
        .max_concurrent_uni_streams(0_u8.into())
        .datagram_receive_buffer_size(None)
        .keep_alive_interval(SILENCE / 8)
        .max_idle_timeout(SILENCE.try_into().ok());
    // This preset has no address look-up, and the crate is built without port mapping.
    let builder = Endpoint::builder(presets::Minimal)
        .alpns(vec![ALPN.into()])
        .relay_mode(relays)
        .transport_config(transport.build());
    listening_on(listen, builder)?.bind().await.map_err(|error| Failure::System(root_cause(&error)))
}

#[cfg(not(target_family = "wasm"))]
fn listening_on(address: Option<SocketAddr>, builder: Builder) -> Result<Builder, Failure> {
    let Some(address) = address else { return Ok(builder) };
    builder.clear_ip_transports().bind_addr(address).map_err(|error| Failure::System(root_cause(&error)))
}

/// A browser has no sockets.
#[cfg(target_family = "wasm")]
fn listening_on(_: Option<SocketAddr>, builder: Builder) -> Result<Builder, Failure> {
    Ok(builder)
}

pub(crate) fn root_cause(error: &dyn std::error::Error) -> String {
    error.source().map_or_else(|| error.to_string().to_lowercase(), root_cause)
}

fn unspecified(like: IpAddr) -> IpAddr {
    if like.is_ipv4() { [0_u8; 4].into() } else { [0_u8; 16].into() }
}

fn relay_url(text: &str) -> Option<RelayUrl> {
    text.trim().parse().ok().filter(|url: &RelayUrl| ["http", "https"].contains(&url.scheme()))
}

/// Returns the loopback address that a guest binds to, if all of the host's addresses are on loopback.
fn loopback_for(host: &Address) -> Option<SocketAddr> {
    let is_loopback = |name: &str| {
        name == "localhost" || name.trim_matches(['[', ']']).parse().is_ok_and(|ip: IpAddr| ip.is_loopback())
    };
    let relay = host.relay.as_deref().and_then(relay_url);
    let is_all_local = host.sockets.iter().all(|socket| socket.ip().is_loopback())
        && relay.is_none_or(|url| url.host_str().is_some_and(is_loopback));
    let ip =
        host.sockets.first().map(SocketAddr::ip).filter(IpAddr::is_ipv6).unwrap_or([127, 0, 0, 1].into());
    is_all_local.then_some(SocketAddr::new(ip, 0))
}

/// Waits until a host knows the addresses that its invite needs.
pub async fn become_reachable(endpoint: &Endpoint, reach: &Reach) -> Result<(), Failure> {
    if reach.relay.is_some() {
        timeout(GREETING, endpoint.online()).await.map_err(|_| Failure::RelayIsSilent)?;
    }
    let found = async {
        while endpoint.addr().is_empty() {
            sleep(Duration::from_millis(10)).await;
        }
    };
    timeout(GREETING, found).await.map_err(|_| Failure::System("this machine has no address".into()))
}

pub fn address(endpoint: &Endpoint, reach: &Reach) -> Address {
    let known = endpoint.addr();
    Address {
        key: Key(*known.id.as_bytes()),
        sockets: reach.forwarded.iter().chain(known.ip_addrs()).copied().take(MAX_SOCKETS).collect(),
        relay: known.relay_urls().next().map(ToString::to_string),
    }
}

pub fn dialled(host: &Address) -> Option<EndpointAddr> {
    let relay = host.relay.as_deref().and_then(relay_url).map(TransportAddr::Relay);
    let sockets = host.sockets.iter().copied().map(TransportAddr::Ip);
    Some(EndpointAddr::from_parts(PublicKey::from_bytes(&host.key.0).ok()?, sockets.chain(relay)))
}
