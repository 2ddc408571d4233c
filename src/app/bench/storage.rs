//! Memory, and the time to save and load.

use super::{Row, Rows, Target, frames, milliseconds, scenes};
use crate::files::{Level, level};
use crate::scene::{Quality, Scenery};

/// Resident memory with the build drawn. A software renderer's meshes are in it too.
pub fn memory() -> Rows {
    let counts = [1000, 1_000_000, 2_000_000];
    let level = |count| scenes::level(scenes::solid(count), Scenery::Studio);
    let resident = || {
        memory_stats::memory_stats()
            .map(|stats| stats.physical_mem as f64)
            .ok_or("cannot read the memory in use")
    };
    let (mut offscreen, mut sizes) = (frames::offscreen(level(counts[0]))?, Vec::new());
    for count in counts {
        // A small level is shown in between. Otherwise the last large one would still hold
        // memory while the next is made.
        offscreen.show(level(counts[0]), Quality::Medium.into());
        offscreen.settle()?;
        offscreen.show(level(count), Quality::Medium.into());
        offscreen.settle()?;
        (0..3).try_for_each(|_| offscreen.frame())?;
        sizes.push(resident()?);
    }
    // The first million also fills the light's bricks, of which there is a fixed number.
    let names = ["memory for each further solid block", "memory for each block of a second million"];
    let each = |step: usize| (sizes[step + 1] - sizes[step]) / f64::from(counts[step + 1] - counts[step]);
    Ok((0..2).map(|step| Row::new(names[step], each(step), "bytes", None, Target::AtMost(48.0))).collect())
}

pub fn files() -> Rows {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("level.json");
    let times = |count| {
        let Level { header, build, .. } = scenes::level(scenes::solid(count), Scenery::Island);
        let save = milliseconds(5, || level::save(&path, &header, &build.snapshot()))?;
        milliseconds(5, || Level::load(&path).map(drop)).map(|load| [save, load])
    };
    let (few, many) = (times(100_000)?, times(1_000_000)?);
    let row = |name, index: usize| {
        Row::new(name, many[index], "ms", Some(("100,000", few[index])), Target::AtMostTimes(12.0))
    };
    Ok(vec![row("save, 1,000,000", 0), row("load, 1,000,000", 1)])
}
