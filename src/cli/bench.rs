//! `bench`: the benchmark.

use clap::Args;
use strum::VariantArray;

use super::{Outcome, print};
use crate::app::bench::{self, Case};
use crate::files::Builtin;
use crate::platform::WindowSystem;

#[derive(Args)]
pub struct Bench {
    /// Run only this one, such as levels, start, memory, editing or physics
    case: Option<Case>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Minetest's frame rate at 640x360 on this machine, to compare the window case with
    #[arg(long, value_name = "FPS")]
    minetest_fps: Option<f64>,
    /// Have the levels case open only this built-in level, with nothing to compare it with
    #[arg(long, value_name = "NAME")]
    level: Option<Builtin>,
}

impl Bench {
    pub fn run(self) -> Outcome {
        let mut rows = Vec::new();
        for &case in self.case.as_ref().map_or(Case::VARIANTS, std::slice::from_ref) {
            if case.needs_a_display() && self.case.is_none() && WindowSystem::connect().is_err() {
                eprintln!("note: the {case} case is left out, since there is no display; xvfb-run gives one");
                continue;
            }
            eprintln!("measuring {case}…");
            rows.extend(case.run(self.minetest_fps, self.level)?);
        }
        print(&if self.json {
            serde_json::to_string_pretty(&serde_json::json!({ "results": rows }))?
        } else {
            bench::table(&rows)
        })
    }
}
