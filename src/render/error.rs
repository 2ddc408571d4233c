//! Why a picture could not be drawn.

use bevy::math::UVec2;

use super::tiles::{LONGEST_SIDE, MAX_PIXELS};
use crate::common::names::UnknownName;

#[derive(Debug, thiserror::Error)]
pub enum RenderError {
    #[error(
        "no graphics adapter was found. Install or update a Vulkan, Metal or DirectX 12 driver; \
         on Debian or Ubuntu, `sudo apt install mesa-vulkan-drivers` works even without a GPU"
    )]
    NoAdapter,
    #[error("{variable}: {cause}")]
    UnknownProfile { variable: &'static str, cause: UnknownName },
    #[error(
        "a photo of {} × {} is too large: the most is {LONGEST_SIDE} pixels a side, and {} million in all",
        .0.x, .0.y, MAX_PIXELS / 1_000_000
    )]
    TooLarge(UVec2),
    #[error("the graphics adapter could not draw the picture")]
    Failed,
    #[error("the graphics adapter did not finish the picture")]
    Unfinished,
    #[error(transparent)]
    Poll(#[from] wgpu::PollError),
}
