//! The frame rate of the whole game in a real window.

use std::sync::mpsc;

use bevy::prelude::*;

use super::{Row, Rows, Target};
use crate::app::{self, Launch};
use crate::files::{Builtin, Folders, Source};
use crate::scene::Quality;
use crate::session::Open;

const WARM_UP_FRAMES: u32 = 40;
const SECONDS: f64 = 10.0;

pub fn run(minetest_fps: Option<f64>) -> Rows {
    let home = tempfile::tempdir()?;
    let (report, result) = mpsc::channel();
    let count =
        move |time: Res<Time<Real>>, mut seen: Local<(u32, f64)>, mut exit: MessageWriter<AppExit>| {
            let (frames, start) = &mut *seen;
            *frames += 1;
            if *frames <= WARM_UP_FRAMES {
                *start = time.elapsed_secs_f64();
            } else if time.elapsed_secs_f64() - *start > SECONDS {
                _ = report.send(f64::from(*frames - WARM_UP_FRAMES) / (time.elapsed_secs_f64() - *start));
                exit.write(AppExit::Success);
            }
        };
    let launch = Launch {
        open: Open::Named(Source::Builtin(Builtin::Empty)),
        size: Some(UVec2::new(640, 360)),
        quality: Some(Quality::Low),
        folders: Folders::under(home.path()),
    };
    app::play(launch, |app| _ = app.add_systems(Update, count))?;
    let fps = result.try_recv().map_err(|_| "the window was closed before it was measured")?;
    let against = minetest_fps.map(|fps| ("Minetest", fps));
    Ok(vec![Row::new("empty island, low, 640 × 360 window", fps, "fps", against, Target::AtLeastTimes(0.6))])
}
