//! On Windows the program opens no console of its own, so it borrows the one that it was started from.
#![expect(unsafe_code)]

use windows_sys::Win32::System::Console::{
    ATTACH_PARENT_PROCESS, AttachConsole, GetStdHandle, STD_ERROR_HANDLE, STD_OUTPUT_HANDLE, SetStdHandle,
};
use windows_sys::Win32::UI::WindowsAndMessaging::{MB_ICONERROR, MessageBoxW};

pub fn attach() {
    // SAFETY: these take no pointers, and only handles that the system gave are given back.
    unsafe {
        let streams = [STD_OUTPUT_HANDLE, STD_ERROR_HANDLE].map(|stream| (stream, GetStdHandle(stream)));
        AttachConsole(ATTACH_PARENT_PROCESS);
        // Output that was sent to a file or a pipe stays there.
        for (stream, handle) in streams.into_iter().filter(|(_, handle)| !handle.is_null()) {
            SetStdHandle(stream, handle);
        }
    }
}

/// Shows `text` in a message box if there is no stderr, as when the game is started by a double click.
pub fn alert_if_unseen(text: &str) {
    let wide = |text: &str| Vec::from_iter(text.encode_utf16().chain([0]));
    // SAFETY: both texts end in a zero, and outlive the call.
    unsafe {
        if GetStdHandle(STD_ERROR_HANDLE).is_null() {
            MessageBoxW(
                std::ptr::null_mut(),
                wide(text).as_ptr(),
                wide("Sunset Blocks").as_ptr(),
                MB_ICONERROR,
            );
        }
    }
}
