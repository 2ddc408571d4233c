//! Luanti's frame times, from Mesa's counter of the frames that it presents.

use std::fs;
use std::process::{Command, Stdio};
use std::time::Duration;

use bevy::math::UVec2;

const PROGRAMS: [&str; 4] = ["luanti", "minetest", "/usr/games/luanti", "/usr/games/minetest"];
/// How long Luanti is given to generate the world around the start.
const WARM_UP: Duration = Duration::from_secs(16);
const MEASURED: Duration = Duration::from_secs(8);

/// Returns Luanti's frame times in milliseconds at the start of a new world, or `None` without Luanti or Mesa.
pub fn frame_times(size: UVec2) -> std::io::Result<Option<Vec<f64>>> {
    let home = tempfile::tempdir()?;
    let (world, settings) = (home.path().join("world"), home.path().join("settings.conf"));
    fs::create_dir(&world)?;
    fs::write(world.join("world.mt"), "gameid = minetest\n")?;
    let lines = "vsync = false\nfps_max = 1000\nfps_max_unfocused = 1000\nfixed_map_seed = 1\nenable_sound = false\n\
                 bind_address = 127.0.0.1\nipv6_server = false\nenable_ipv6 = false\nupdate_last_checked = disabled\n";
    fs::write(&settings, format!("screen_w = {}\nscreen_h = {}\n{lines}", size.x, size.y))?;
    let start = |program| {
        let mut command = Command::new(program);
        command
            .arg("--go")
            .arg("--config")
            .arg(&settings)
            .arg("--world")
            .arg(&world)
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        command.env("HOME", home.path()).env("GALLIUM_HUD_DUMP_DIR", home.path());
        command
            .envs([("GALLIUM_HUD", "fps"), ("GALLIUM_HUD_PERIOD", "0"), ("GALLIUM_HUD_VISIBLE", "false")])
            .spawn()
            .ok()
    };
    let Some(mut game) = PROGRAMS.into_iter().find_map(start) else { return Ok(None) };
    std::thread::sleep(WARM_UP + MEASURED);
    let was_running = game.try_wait()?.is_none();
    // Luanti writes its last counts only on a clean exit, so it is sent SIGTERM first.
    if !Command::new("kill").arg(game.id().to_string()).status().is_ok_and(|status| status.success()) {
        _ = game.kill();
    }
    game.wait()?;
    let counts = fs::read_to_string(home.path().join("fps")).unwrap_or_default();
    let (times, mut left) = (
        counts.lines().rev().skip(3).filter_map(|fps| Some(1000.0 / fps.parse::<f64>().ok()?)),
        MEASURED.as_secs_f64() * 1000.0,
    );
    let last: Vec<_> = times
        .take_while(|time| {
            left -= time;
            left > 0.0
        })
        .collect();
    Ok(Some(last).filter(|times| was_running && !times.is_empty()))
}
