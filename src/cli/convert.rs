//! `convert`: from one kind of file to another.

use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};

use super::{Outcome, load};
use crate::files::{Companions, Export, FileError, export};
use crate::progress::Progress;

/// Work that ends sooner shows no bar.
const REDRAW: Duration = Duration::from_millis(250);

#[derive(Args)]
pub struct Convert {
    /// A .json level, a .vox or .obj model, a photo, or the name of a built-in level
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The .json, .glb, .obj or .stl file to write
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// First break every structure into ordinary blocks
    #[arg(long)]
    loose: bool,
}

impl Convert {
    pub fn run(self) -> Outcome {
        Export::of(&self.output)?;
        let mut level = with_bar(|| load(&self.input))?;
        if self.loose {
            let edit = level.build.breaking_apart(level.build.structures().map(|(id, _)| id));
            level.build.apply(edit).map_err(|refusal| FileError::new(&self.input, refusal))?;
        }
        Ok(with_bar(|| export(&self.output, &level.header, &level.build.snapshot(), Companions::Replace))?)
    }
}

/// The bar shows only on a terminal.
fn with_bar<T>(work: impl FnOnce() -> T) -> T {
    let (progress, (working, ended)) = (&Progress::default(), mpsc::channel::<()>());
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let style = ProgressStyle::with_template("{spinner} {msg:18} {bar:30} {percent}%");
            let bar = ProgressBar::new(1000).with_style(style.expect("the template is valid"));
            while ended.recv_timeout(REDRAW) == Err(RecvTimeoutError::Timeout) {
                let (phase, done) = progress.get();
                bar.set_message(phase);
                bar.set_position((done * 1000.0) as u64);
            }
            bar.finish_and_clear();
        });
        let _working = working;
        progress.watch(work)
    })
}
