//! What comes to the program from outside: signals, its end, and standard input.
#![expect(unsafe_code)]

use std::error::Error;

/// Calls `handler` on a thread of its own at each Ctrl+C, SIGTERM or SIGHUP. A process can have only one.
pub fn on_signal(handler: impl FnMut() + Send + 'static) -> Result<(), impl Error> {
    ctrlc::set_handler(handler)
}

/// Calls `callback` when a library ends the process, as Xlib does when its server goes away.
pub fn at_exit(callback: extern "C" fn()) {
    unsafe extern "C" {
        safe fn atexit(callback: extern "C" fn()) -> std::ffi::c_int;
    }
    atexit(callback);
}

/// Runs `work` on a new thread and waits for it. During an exit, the caller's thread-locals may already be gone.
pub fn on_fresh_thread(work: fn()) {
    _ = std::thread::spawn(work).join();
}

/// Reads standard input on a thread of its own, and returns the receiver of its lines.
pub fn input_lines() -> std::sync::mpsc::Receiver<String> {
    let (sender, receiver) = std::sync::mpsc::channel();
    std::thread::spawn(move || {
        std::io::stdin().lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
    });
    receiver
}
