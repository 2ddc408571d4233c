//! From keys, mouse and gamepad to actions.

mod action;
mod binding;
mod gamepad;
pub mod layout;
mod mouse;
mod reader;

use bevy::prelude::*;

pub use action::{Action, Topic};
pub use binding::{Binding, Bindings, Button, Capture, KeyLabels};
pub use layout::Layout;
pub use mouse::DoubledWheel;

use crate::frame::Step;

pub fn plugin(app: &mut App) {
    app.init_resource::<Actions>()
        .init_resource::<Bindings>()
        .init_resource::<KeyLabels>()
        .init_resource::<DoubledWheel>()
        .init_resource::<Attention>()
        .init_resource::<InterfaceClaims>()
        .add_message::<bevy::input::gamepad::GamepadButtonStateChangedEvent>()
        .add_systems(Update, (reader::read, gamepad::read).chain().in_set(Step::Input));
}

/// Where the player's input goes.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Attention {
    /// The game has just opened: keys work, and the pointer is free until the first click.
    #[default]
    Waiting,
    /// The pointer is captured.
    Playing,
    Paused,
}

/// Input that is the interface's and not the game's.
#[derive(Resource, Default)]
pub struct InterfaceClaims {
    /// In the window's logical pixels.
    pub areas: Vec<Rect>,
    /// A text field has the keyboard.
    pub typing: bool,
}

/// What the player asks for in this frame.
#[derive(Resource, Default)]
pub struct Actions {
    fired: Vec<Action>,
    held: Vec<(Button, Action)>,
    requested: Vec<Action>,
    /// Mouse movement, with y downward.
    pub motion: Vec2,
    stick: Vec2,
    /// While this is set, the next button is taken as a binding and fires nothing.
    pub capture: Option<Capture>,
    pub captured: Option<(Capture, Binding)>,
}

impl Actions {
    /// Each press in this frame, in order.
    pub fn fired(&self) -> impl Iterator<Item = Action> + '_ {
        self.fired.iter().copied()
    }

    pub fn just(&self, action: Action) -> bool {
        self.fired.contains(&action)
    }

    /// Like [`Self::just`], and nothing later in the frame sees the press.
    pub fn take(&mut self, action: Action) -> bool {
        self.fired.extract_if(.., |fired| *fired == action).count() > 0
    }

    /// Whether it is held, or was tapped within this frame.
    pub fn active(&self, action: Action) -> bool {
        self.just(action) || self.held.iter().any(|&(_, held)| held == action)
    }

    /// 1, −1 or 0.
    pub fn axis(&self, positive: Action, negative: Action) -> f32 {
        f32::from(self.active(positive)) - f32::from(self.active(negative))
    }

    /// Right, up and back, from the keys and the left stick.
    pub fn steering(&self) -> Vec3 {
        use Action::{Back, Down, Forward, Left, Right, Up};
        Vec3::new(
            self.axis(Right, Left) + self.stick.x,
            self.axis(Up, Down),
            self.axis(Back, Forward) - self.stick.y,
        )
    }

    /// Turns of the wheel away from the player.
    pub fn notches(&self) -> i32 {
        self.fired()
            .map(|action| i32::from(action == Action::Previous) - i32::from(action == Action::Next))
            .sum()
    }

    /// Fires an action in the next frame, as a button of the menu does.
    pub fn request(&mut self, action: Action) {
        self.requested.push(action);
    }
}
