//! The order in which systems run within a frame.

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    use Step::*;
    app.configure_sets(
        Update,
        (
            Input, Choose, Open, Receive, Move, Aim, Guide, Begin, Use, Edit, Simulate, Send, Store, Remesh,
            Present, Show, Refine,
        )
            .chain(),
    )
    .configure_sets(Last, Closing.after(bevy::window::ExitSystems));
}

#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// Input events are turned into actions.
    Input,
    /// Actions switch things and pick shapes, materials and looks.
    Choose,
    /// A level that has been read becomes the open build.
    Open,
    /// What other players have done is taken in.
    Receive,
    Move,
    Aim,
    /// A blueprint's guide may override the aim.
    Guide,
    /// Clicks and commands act at once, or begin a gesture.
    Begin,
    /// The gesture goes on or ends, and the ghost follows it.
    Use,
    Edit,
    Simulate,
    /// What this player has done goes out to the others.
    Send,
    /// Levels and photos are saved.
    Store,
    /// Changed chunks are sent to another thread to be meshed.
    Remesh,
    /// The window and the shutter decide which picture is drawn.
    Present,
    /// Entities, sounds and cameras are updated to match the data.
    Show,
    /// What was just spawned gets its level of detail and its light.
    Refine,
}

/// The systems that run at the very end of a frame, after it is known whether the game is exiting.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Closing;

/// The systems that step physics. The renderer holds them during a photo, whose tiles must all show one moment.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PhysicsSteps;

/// The systems that take in what other players do. The renderer holds them too, from when a photo is asked for.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NewsOfFriends;
