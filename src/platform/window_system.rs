//! What the window system is, and what it cannot do.

#[derive(bevy::ecs::resource::Resource, Clone, Copy, Debug, PartialEq)]
pub enum WindowSystem {
    /// Without a device that scrolls smoothly, X11 reports the wheel as a pair of buttons.
    X11 {
        has_smooth_wheel: bool,
    },
    Wayland,
    #[cfg_attr(all(unix, not(target_os = "macos")), expect(dead_code))]
    Other,
}

#[derive(Debug, thiserror::Error)]
#[error(
    "there is no display to open a window on. Start the game from a desktop, \
     or take a photo without one: sunset-blocks render gallery -o photo.png"
)]
pub struct NoDisplay;

impl WindowSystem {
    /// Finds the window system, or fails if no display can be reached. Bevy would panic in that case.
    pub fn connect() -> Result<Self, NoDisplay> {
        cfg_select! {
            all(unix, not(target_os = "macos")) => unix::connect().ok_or(NoDisplay),
            _ => Ok(Self::Other),
        }
    }

    /// Whether each notch arrives twice, because winit reports both the press and the release of a wheel's button.
    pub fn doubles_the_wheel(self) -> bool {
        self == Self::X11 { has_smooth_wheel: false }
    }

    pub fn delivers_dropped_files(self) -> bool {
        self != Self::Wayland
    }
}

#[cfg(all(unix, not(target_os = "macos")))]
mod unix {
    use std::os::unix::net::UnixStream;
    use std::path::Path;

    use x11rb::protocol::xinput::{ConnectionExt, Device, DeviceClassData};

    use super::WindowSystem;

    /// Tries Wayland and then X11, in the same order as winit.
    pub fn connect() -> Option<WindowSystem> {
        let variable = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
        if let Some(socket) = variable("WAYLAND_DISPLAY") {
            let socket = Path::new(&variable("XDG_RUNTIME_DIR").unwrap_or_default()).join(socket);
            return UnixStream::connect(socket).ok().map(|_| WindowSystem::Wayland);
        } else if variable("WAYLAND_SOCKET").is_some() {
            return Some(WindowSystem::Wayland);
        }
        let (server, _) = x11rb::connect(None).ok()?;
        let scrolls_smoothly = || {
            server.xinput_xi_query_version(2, 3).ok()?.reply().ok()?;
            let devices = server.xinput_xi_query_device(Device::ALL).ok()?.reply().ok()?.infos;
            let mut classes = devices.iter().flat_map(|device| &device.classes);
            Some(classes.any(|class| matches!(class.data, DeviceClassData::Scroll(_))))
        };
        Some(WindowSystem::X11 { has_smooth_wheel: scrolls_smoothly().unwrap_or(false) })
    }
}
