//! The game's modes. Each is a state that changes independently of the others, as `tools::Tool` also does.

use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::state::app::StatesPlugin;
use bevy::state::state::FreelyMutableState;

use crate::game::frame::Step;

pub fn plugin(app: &mut App) {
    if !app.is_plugin_added::<StatesPlugin>() {
        app.add_plugins(StatesPlugin);
    }
    app.init_resource::<IsSwitching>()
        .edit_schedule(StateTransition, |schedule| _ = schedule.set_executor(SingleThreadedExecutor::new()))
        .add_plugins((
            add::<Focus>,
            add::<PhotoMode>,
            add::<Activity>,
            add::<Seat>,
            add::<Gesture>,
            add::<Picking>,
        ));
    // Bevy switches states only once a frame, but a tap must begin and end a gesture within one frame.
    for (before, after) in SWITCHES {
        app.add_systems(Update, switch.after(before).before(after));
    }
}

const SWITCHES: [(Step, Step); 6] = [
    (Step::Input, Step::Choose),
    (Step::Open, Step::Receive),
    (Step::Receive, Step::Move),
    (Step::Begin, Step::Use),
    (Step::Use, Step::Edit),
    (Step::Simulate, Step::Send),
];

/// Where the player's input goes.
#[derive(States, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Focus {
    /// The game has just opened: keys work, and the pointer is free until the first click.
    #[default]
    Waiting,
    /// The pointer is captured.
    Playing,
    Paused,
}

#[derive(States, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum PhotoMode {
    #[default]
    Off,
    On,
}

#[derive(States, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Activity {
    #[default]
    Building,
    /// Gravity is on.
    Simulating,
}

#[derive(States, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Seat {
    #[default]
    Empty,
    /// The player drives a machine, which is under gravity.
    Taken,
}

/// Whether the picker of tools and materials shows.
#[derive(States, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Picking {
    #[default]
    Closed,
    Open,
}

/// The gesture that the player is making. Leaving one cancels any edit that it has not yet proposed.
#[derive(States, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Gesture {
    #[default]
    None,
    /// The player holds something that is in the build.
    Moving,
    /// The player carries a copy or an import as a ghost.
    Pasting,
    /// The player is dragging with a tool, such as a fill, a selection box or a stroke of paint.
    UsingTool,
    /// The player is dragging a handle.
    Shaping,
    /// The player is choosing where a row or ring of copies goes.
    Repeating,
}

#[derive(SystemParam)]
pub struct Modes<'w> {
    pub photo_mode: Res<'w, State<PhotoMode>>,
    pub activity: Res<'w, State<Activity>>,
    pub seat: Res<'w, State<Seat>>,
    pub gesture: Res<'w, State<Gesture>>,
    pub picking: Res<'w, State<Picking>>,
}

impl Modes<'_> {
    pub fn is_photo(&self) -> bool {
        *self.photo_mode == PhotoMode::On
    }

    pub fn is_simulating(&self) -> bool {
        *self.activity == Activity::Simulating
    }

    /// Returns whether the build can be edited, which is outside photo mode and while gravity is off.
    pub fn is_editing(&self) -> bool {
        !self.is_photo() && !self.is_simulating()
    }
}

pub fn editing(modes: Modes) -> bool {
    modes.is_editing()
}

/// Reads and sets a state. Reading gives the value that it will have after any pending transition.
#[derive(SystemParam)]
pub struct Mode<'w, S: FreelyMutableState> {
    now: Res<'w, State<S>>,
    next: ResMut<'w, NextState<S>>,
}

impl<S: FreelyMutableState + Copy> Mode<'_, S> {
    pub fn get(&self) -> S {
        match *self.next {
            NextState::Pending(next) | NextState::PendingIfNeq(next) => next,
            NextState::Unchanged => **self.now,
        }
    }

    /// Requests a state. The enter and exit systems run only if it differs from the current one.
    pub fn set(&mut self, state: S) {
        *self.next = if state == **self.now { NextState::Unchanged } else { NextState::Pending(state) };
    }
}

#[derive(Resource, Default)]
struct IsSwitching(Vec<fn(&World) -> bool>);

/// Adds a state that can switch in the middle of a frame.
pub fn add<S: FreelyMutableState + FromWorld>(app: &mut App) {
    let is_pending = |world: &World| !matches!(world.resource::<NextState<S>>(), NextState::Unchanged);
    app.init_state::<S>().world_mut().resource_mut::<IsSwitching>().0.push(is_pending);
}

/// Runs state transitions until none is pending, since entering one state may request another.
pub fn switch(world: &mut World) {
    while world.resource::<IsSwitching>().0.iter().any(|is_pending| is_pending(world)) {
        world.run_schedule(StateTransition);
    }
}
