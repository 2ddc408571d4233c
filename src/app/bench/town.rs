//! What a town of 3,000 structures costs, against one of 300.

use std::process::{Command, Stdio};
use std::time::Duration;

use bevy::prelude::*;

use super::{Row, Rows, Target, frames, scenes};
use crate::app::Offscreen;
use crate::files::level;
use crate::render::{Counts, Profile};
use crate::scene::{Quality, Scenery, Viewpoint};

pub fn run() -> Rows {
    let mut towns = [300, 3000].map(|count| scenes::level(scenes::town(count), Scenery::Studio));
    let mut rows = Vec::from_iter(peak_of_render(&towns[1])?.map(|peak| {
        Row::new("peak memory, render of a town of 3,000", peak, "MB", None, Target::AtMost(1500.0))
    }));
    let street = Viewpoint::new(Vec3::new(0.0, 1.7, 0.0), Vec3::new(50.0, 1.7, 0.0));
    towns.iter_mut().for_each(|town| town.header.camera = Some(street));
    // The GPU profile leaves out nothing that is hidden, so its counts are those of most players.
    let mut offscreen = Offscreen::with_profile(Profile::Gpu)?;
    for quality in [Quality::Low, Quality::Medium] {
        let mut counts = Vec::new();
        for town in &towns {
            offscreen = frames::showing(offscreen, town.clone(), quality)?;
            (0..3).try_for_each(|_| offscreen.frame())?;
            let Counts { triangles, draws, .. } = *offscreen.app.world().resource();
            counts.push([triangles as f64, draws as f64]);
        }
        for (index, unit) in ["triangles", "draws"].into_iter().enumerate() {
            let (name, against) =
                (format!("town of 3,000 from a street, {quality}"), Some(("300", counts[0][index])));
            rows.push(Row::new(name, counts[1][index], unit, against, Target::AtMostTimes(1.5)));
        }
    }
    Ok(rows)
}

/// Renders the whole town on `low` in a child process, and returns its peak memory in MB. It is known only on Linux.
fn peak_of_render(town: &crate::files::Level) -> Result<Option<f64>, Box<dyn std::error::Error>> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("town.json");
    level::save(&path, &town.header, &town.build.snapshot())?;
    let mut render = Command::new(std::env::current_exe()?);
    render.arg("render").arg(&path).args(["--quality", "low", "-o"]).arg(path.with_extension("png"));
    let (mut child, mut peak) = (render.stdout(Stdio::null()).stderr(Stdio::null()).spawn()?, None);
    loop {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let kibibytes = status
            .lines()
            .find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next()?.parse::<f64>().ok());
        peak = kibibytes.map(|kibibytes| kibibytes * 1024.0 / 1e6).or(peak);
        match child.try_wait()? {
            Some(exit) if exit.success() => return Ok(peak),
            Some(_) => return Err("the town could not be rendered".into()),
            None => std::thread::sleep(Duration::from_millis(20)),
        }
    }
}
