//! The command line.

mod bake;
mod bar;
mod bench;
#[cfg(windows)]
mod console;
mod convert;
mod film;
mod host;
mod info;
mod link;
mod model_options;
mod play;
mod render;
mod values;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

#[cfg(test)]
pub use render::RenderOptions;
use sunset_blocks_net::{BrokenInvite, Invite, redact};

use crate::app::bench::Trial;
use crate::files::model::Reading;
use crate::files::{Builtin, FileError, Level, Source};
use crate::together::fetch_copy;

/// A calm construction game on a rocky shore at sunset.
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(flatten)]
    play: play::Play,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Take a photo of a level, with no window, display or sound card
    Render(render::Render),
    /// Make a short looping film of a level, as a GIF or an animated PNG
    Film(film::FilmCommand),
    /// Print facts about a level
    Info(info::Info),
    /// Convert a level or model, by the extensions of the two names
    Convert(convert::Convert),
    /// Print a link that carries a level, for a browser or this program to open
    Link(link::Link),
    /// Keep a level open for guests, with no window. The first line that it prints is the invite
    Host(host::HostCommand),
    /// Run a relay of your own, for guests who cannot reach a host directly
    Relay(host::RelayCommand),
    /// Measure speed and memory against their targets
    Bench(bench::Bench),
    /// Generate the models and the icon in the source tree's assets folder again
    #[command(hide = true)]
    Bake { assets: PathBuf },
    /// One of the benchmark's windows, which prints its numbers
    #[command(hide = true)]
    Trial { trial: Trial, level: Builtin },
}

/// The result of a command. An error's message is shown to the player as it is.
type Outcome = Result<(), Box<dyn std::error::Error>>;

/// Runs the command in the program's arguments.
///
/// The status is 0 when done and 1 when failed. Wrong usage exits the process with 2.
pub fn run() -> ExitCode {
    #[cfg(windows)]
    console::attach();
    let cli = Cli::try_parse().unwrap_or_else(|error| {
        // clap repeats an argument that it does not expect.
        if redact(&error.to_string()) == error.to_string() {
            error.exit();
        }
        crate::platform::log::to_terminal(error.to_string().trim_end());
        std::process::exit(error.exit_code())
    });
    quiet_mesa();
    let outcome = match cli.command {
        None => cli.play.run(),
        Some(Command::Render(render)) => render.run(),
        Some(Command::Film(film)) => film.run(),
        Some(Command::Info(info)) => info.run(),
        Some(Command::Convert(convert)) => convert.run(),
        Some(Command::Link(link)) => link.run(),
        Some(Command::Host(host)) => host.run(),
        Some(Command::Relay(relay)) => relay.run(),
        Some(Command::Bench(bench)) => bench.run(),
        Some(Command::Trial { trial, level }) => {
            trial.run(level).and_then(|numbers| print(&format!("{numbers:?}")))
        }
        Some(Command::Bake { assets }) => bake::run(&assets),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            crate::platform::log::line(&format!("error: {error}"));
            let note = crate::platform::log::path()
                .map(|log| format!("\nnote: for a bug report, attach the log, {}", log.display()));
            // An invite may stand where a level is named.
            let text = redact(&format!("error: {error}{}", note.unwrap_or_default()));
            eprintln!("{text}");
            #[cfg(windows)]
            console::alert_if_unseen(&text);
            ExitCode::FAILURE
        }
    }
}

/// Reads a `LEVEL`, and says what was missing from it.
fn load(name: &Path, reading: Reading) -> Result<Level, Box<dyn std::error::Error>> {
    if let Some(invite) = invite_in(name)? {
        return Ok(bar::with_bar(|| fetch_copy(invite))
            .map_err(|cause| format!("could not fetch the build: {cause}"))?);
    }
    let load = || match Source::named(name) {
        Source::File(path) => Level::load_as(&path, reading),
        source => source.load(),
    };
    Ok(bar::with_bar(load).inspect(|level| note(&level.warnings))?)
}

/// Returns the invite that a `LEVEL` is, if it is one and not a file.
fn invite_in(name: &Path) -> Result<Option<Invite>, BrokenInvite> {
    name.to_str().filter(|_| !crate::platform::storage::is_file(name)).and_then(Invite::find).transpose()
}

fn note(warnings: &[FileError]) {
    warnings.iter().for_each(|warning| eprintln!("note: {warning}"));
}

/// Like `println!`, but a reader that has gone away, such as `head`, is no panic.
fn print(text: &str) -> Outcome {
    use std::io::{ErrorKind, Write};
    match writeln!(std::io::stdout(), "{text}") {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

/// Disables Mesa's device chooser outside a desktop session, where it prints harmless errors about Wayland.
#[expect(unsafe_code)]
fn quiet_mesa() {
    if cfg!(target_os = "linux") && std::env::var_os("XDG_RUNTIME_DIR").is_none() {
        // SAFETY: `run` is the whole program, and it has not started another thread yet.
        unsafe { std::env::set_var("NODEVICE_SELECT", "1") };
    }
}
