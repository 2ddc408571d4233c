//! The whole game in a real window.

use std::ffi::OsStr;
use std::process::{Command, Stdio};

use super::trials::{self, FRAMES, SIZE, Trial};
use super::{Row, Rows, Target, luanti, median};
use crate::files::Builtin;
use crate::render::Profile;
use crate::scene::{Graphics, Quality};

const LEVELS: [Builtin; 6] = [
    Builtin::Village,
    Builtin::Harbour,
    Builtin::HillTown,
    Builtin::Lighthouse,
    Builtin::Temple,
    Builtin::Castle,
];
/// The variable that names the folder in which Mesa keeps compiled shaders.
const SHADER_CACHE: &str = "MESA_SHADER_CACHE_DIR";
const TARGET: Target = Target::AtLeastTimes(1.25);

/// Runs a trial in a child process with these environment variables, and returns its numbers.
fn trial(
    trial: Trial,
    level: Builtin,
    variables: &[(&str, &OsStr)],
) -> Result<Vec<f64>, Box<dyn std::error::Error>> {
    let mut command = Command::new(std::env::current_exe()?);
    command.args(["trial", trial.into(), level.into()]).envs(variables.iter().copied());
    let output = command.stdin(Stdio::null()).output()?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    let complaint = complaint
        .lines()
        .find_map(|line| line.strip_prefix("error: "))
        .unwrap_or("the window gave no result");
    serde_json::from_slice(&output.stdout).map_err(|_| complaint.into())
}

/// Frames a second, at the median frame and in the slowest hundredth of them.
fn rates(times: &[f64]) -> [f64; 2] {
    let mut times = times.to_vec();
    times.sort_by(|a, b| b.total_cmp(a));
    let slowest = &times[..times.len().div_ceil(100)];
    [median(times.clone()), slowest.iter().sum::<f64>() / slowest.len() as f64].map(|time| 1000.0 / time)
}

pub fn levels(only: Option<Builtin>) -> Rows {
    let mut rows = Vec::new();
    for level in only.map_or(LEVELS.into(), |level| vec![level]) {
        // Luanti is measured again just before each level, since a machine's speed drifts.
        let peer = if only.is_none() { luanti::frame_times(SIZE)?.map(|times| rates(&times)) } else { None };
        let (scaled, whole) = (trial(Trial::Frames, level, &[])?, trial(Trial::FullScale, level, &[])?);
        let (opening, walk) = scaled.split_at(FRAMES);
        let against = |index: usize| peer.map(|rates| ("Luanti", rates[index]));
        for (view, times) in [("opening view", opening), ("walk", walk)] {
            let ([usual, slowest], name) = (rates(times), format!("{level}, {view}"));
            rows.push(Row::new(&name, usual, "fps", against(0), TARGET).noting(share_of_pixels()));
            let name = name + ", slowest 1%";
            rows.push(Row::new(name, slowest, "fps", against(1), Target::None).noting(share_of_pixels()));
        }
        let name = format!("{level}, opening view, render scale 1");
        rows.push(Row::new(name, rates(&whole)[0], "fps", against(0), TARGET));
    }
    Ok(rows)
}

/// Returns a note on how many pixels `low` draws. It stretches a smaller picture, while Luanti draws every pixel.
fn share_of_pixels() -> String {
    format!("{:.0}% of the pixels", 100.0 * Graphics::from(Quality::Low).render_scale.powi(2))
}

pub fn small(minetest_fps: Option<f64>) -> Rows {
    let mean = |times: Vec<f64>| 1000.0 * times.len() as f64 / times.iter().sum::<f64>();
    let peer = if minetest_fps.is_some() { minetest_fps } else { luanti::frame_times(SIZE / 2)?.map(mean) };
    let fps = mean(trial(Trial::SmallWindow, Builtin::Empty, &[])?);
    Ok(vec![
        Row::new(
            "empty island, low, 640 × 360 window",
            fps,
            "fps",
            peer.map(|fps| ("Minetest", fps)),
            Target::AtLeastTimes(0.6),
        )
        .noting(share_of_pixels()),
    ])
}

pub fn start() -> Rows {
    let shaders = tempfile::tempdir()?;
    let row = |(name, most): (&str, f64)| {
        let began = trials::now();
        let seconds =
            trial(Trial::Start, Builtin::Welcome, &[(SHADER_CACHE, shaders.path().as_os_str())])?[0] - began;
        Ok(Row::new(name, seconds, "s", None, Target::AtMost(most)))
    };
    [("first start", 4.0), ("later start", 1.5)].into_iter().map(row).collect()
}

pub fn first_use() -> Rows {
    let shaders = tempfile::tempdir()?;
    let times = trial(Trial::FirstUse, Builtin::Village, &[(SHADER_CACHE, shaders.path().as_os_str())])?;
    let row = |(name, &time)| {
        Row::new(
            format!("longest frame, first {name}"),
            time,
            "ms",
            Some(("median", times[0])),
            Target::AtMostTimes(3.0),
        )
    };
    Ok(["draw tool", "outline", "toon look"].into_iter().zip(&times[1..]).map(row).collect())
}

/// The software profile culls on the main thread, so the GPU profile, which most players have, is measured too.
pub fn playing() -> Rows {
    let kinds = [
        ("resident memory", "MB", Target::AtMost(500.0)),
        ("triangles in a frame", "triangles", Target::None),
        ("draws in a frame", "draws", Target::None),
        ("uploaded in a frame", "kB", Target::None),
        ("main thread in a frame", "ms", Target::AtMost(4.0)),
    ];
    let mut rows = Vec::new();
    for profile in [Profile::Software, Profile::Gpu] {
        let forced = [(Profile::VARIABLE, OsStr::new(<&str>::from(profile)))];
        for ((name, unit, target), value) in
            kinds.into_iter().zip(trial(Trial::Playing, Builtin::Village, &forced)?)
        {
            rows.push(Row::new(format!("village, {profile} profile, {name}"), value, unit, None, target));
        }
    }
    Ok(rows)
}

pub fn paused() -> Rows {
    let row =
        |share: f64| Row::new("paused, in the menu", share * 100.0, "% of a core", None, Target::AtMost(5.0));
    Ok(trial(Trial::Paused, Builtin::Village, &[])?.into_iter().map(row).collect())
}
