//! A small file that a player can attach to a bug report: the version, the adapter, errors and any panic.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock, PoisonError};

use bevy::app::App;
use bevy::log::{BoxedLayer, tracing_subscriber};

/// The most that is written to the log, so that an error that repeats in every frame cannot fill the disk.
const MAX_BYTES: usize = 256 << 10;

static LOG: OnceLock<Log> = OnceLock::new();

struct Log {
    path: PathBuf,
    /// The file, and how many more bytes may be written to it.
    file: Mutex<(File, usize)>,
}

/// Starts the file anew, and keeps the last run's beside it. The game goes on without one if it must.
pub fn start(path: &Path) {
    _ = path.parent().map(fs::create_dir_all);
    _ = fs::rename(path, path.with_extension("previous.txt"));
    let Ok(file) = File::create(path) else { return };
    LOG.get_or_init(|| Log { path: path.into(), file: Mutex::new((file, MAX_BYTES)) });
    let (version, system) = (env!("CARGO_PKG_VERSION"), std::env::consts::OS);
    line(&format!("Sunset Blocks {version} on {system} {}", std::env::consts::ARCH));
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        // The size limit is reset, so that a panic is always logged.
        _ = LOG.get().map(|log| log.file.lock().map(|mut file| file.1 = MAX_BYTES));
        line(&format!("{panic}\n{}", std::backtrace::Backtrace::force_capture()));
        usual(panic);
    }));
}

/// Returns the log's path, or `None` if no log has been started.
pub fn path() -> Option<&'static Path> {
    LOG.get().map(|log| &*log.path)
}

pub fn line(text: &str) {
    let text = sunset_blocks_net::redact(text);
    _ = writeln!(Writer, "{} {text}", jiff::Timestamp::now().strftime("%FT%TZ"));
}

/// Prints to stderr and ignores errors. After a hang-up the terminal is gone, and `eprintln!` would panic.
pub fn to_terminal(text: &str) {
    _ = writeln!(io::stderr(), "{}", sunset_blocks_net::redact(text));
}

/// Sends the engine's own errors to the file too.
pub fn layer(_: &mut App) -> Option<BoxedLayer> {
    // A browser has no such file, and shows the errors in its console.
    (!super::IS_BROWSER)
        .then(|| Box::new(tracing_subscriber::fmt::layer().with_ansi(false).with_writer(|| Writer)) as _)
}

struct Writer;

impl Write for Writer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some(log) = LOG.get() {
            let (file, room) = &mut *log.file.lock().unwrap_or_else(PoisonError::into_inner);
            let kept = bytes.len().min(*room);
            *room -= kept;
            file.write_all(&bytes[..kept])?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
