//! The empty hand, for strolling. It shows no ghost and no handles, and its buttons change nothing.

use crate::player::controls::Action;
use crate::tools::Prompts;
use crate::tools::tool::Ink::*;
use crate::tools::tool::{Mark, ToolInfo};

pub const TOOL: ToolInfo = ToolInfo {
    help: "This tool builds nothing and shows no ghost or handles, so that you can stroll.",
    icon: &[
        (Mark::Disc([0.53, 0.68, 0.23]), Accent),
        (Mark::Line(&[[0.34, 0.68], [0.12, 0.48]]), Plain),
        (Mark::Line(&[[0.38, 0.52], [0.32, 0.16]]), Plain),
        (Mark::Line(&[[0.5, 0.48], [0.49, 0.08]]), Plain),
        (Mark::Line(&[[0.62, 0.5], [0.66, 0.14]]), Plain),
        (Mark::Line(&[[0.72, 0.58], [0.83, 0.3]]), Plain),
    ],
    prompts: |_| Prompts::of(Action::Walk, "walk or fly").and(Action::Screenshot, "photo"),
    drags: false,
    changes_shape: false,
    ..ToolInfo::USUAL
};
