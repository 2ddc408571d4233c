//! What the game tells the player: short notices, and cues for sounds and effects.

use bevy::prelude::*;

use crate::build::{Block, Bounds, Family};

pub fn plugin(app: &mut App) {
    app.add_message::<Notice>().add_message::<Cue>();
}

#[derive(Message, Clone, Debug)]
pub struct Notice {
    pub text: String,
    /// A problem is shown for longer, and is not pushed aside by the next notice.
    pub is_problem: bool,
}

impl Notice {
    pub fn new(text: impl ToString) -> Self {
        Self { text: text.to_string(), is_problem: false }
    }

    pub fn problem(text: impl ToString) -> Self {
        Self { is_problem: true, ..Self::new(text) }
    }

    pub fn switched(what: &str, on: bool) -> Self {
        Self::new(format!("{what} {}", if on { "on" } else { "off" }))
    }
}

#[derive(Message, Clone, Debug)]
pub enum Cue {
    /// Blocks have been placed. The cue carries only the first few.
    Placed(Vec<Block>),
    Deleted(Vec<Block>),
    Grabbed,
    Dropped(Family),
    /// The player has drawn or reshaped something of this height in metres. This may be sent in every frame.
    Laid(Family, f32),
    Footstep(Underfoot),
    /// A sheep of this size has been patted.
    Bleat(f32),
    /// Something has fallen into water. The cue carries the size of the splash in metres, and its position.
    Splash(f32, Vec3),
    /// A body has hit something. The cue carries the loudness from 0 to 1, and the position.
    Impact(Family, f32, Vec3),
    /// Something has broken. The cue carries the loudness from 0 to 1, and the position.
    Crash(Family, f32, Vec3),
    Hurled,
    /// Gravity has stopped, and everything goes back to where it was built.
    Rewound,
    Tick,
    /// A slider or a handle has changed a value. This may be sent in every frame.
    Adjusted,
    Shutter,
    /// A blueprint of this extent is complete.
    Finished(Bounds),
}

/// What a walker treads on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Underfoot {
    Block(Family),
    Grass,
    Sand,
    Shallows,
}

impl Cue {
    /// Returns the first few blocks, which is as many as are worth animating one by one.
    pub fn few<'a>(blocks: impl IntoIterator<Item = &'a Block>) -> Vec<Block> {
        blocks.into_iter().take(24).cloned().collect()
    }
}

/// Formats a count with its noun, as in "1 block" or "2 blocks".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
