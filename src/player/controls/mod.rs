//! Turns keyboard, mouse and gamepad input into actions.

mod action;
mod binding;
mod gamepad;
pub mod layout;
mod mouse;
mod reader;
mod routing;
mod wheel;

use bevy::prelude::*;

pub use action::{Action, Topic};
pub use binding::{Binding, Bindings, Button, Capture, KeyLabels};
pub use layout::Layout;
pub use routing::Receiver;
pub use wheel::DoubledWheel;

use crate::game::frame::Step;

pub fn plugin(app: &mut App) {
    app.init_resource::<Actions>()
        .init_resource::<Bindings>()
        .init_resource::<KeyLabels>()
        .init_resource::<DoubledWheel>()
        .init_resource::<InterfaceClaims>()
        .add_message::<bevy::input::gamepad::GamepadButtonStateChangedEvent>()
        .add_systems(Update, (reader::read, gamepad::read).chain().in_set(Step::Input));
}

/// Input that is the interface's and not the game's.
#[derive(Resource, Default)]
pub struct InterfaceClaims {
    /// The areas that the interface covers, in the window's logical pixels.
    pub areas: Vec<Rect>,
    /// Whether a text field has the keyboard focus.
    pub typing: bool,
}

/// What the player asks for in this frame.
#[derive(Resource, Default)]
pub struct Actions {
    fired: Vec<(Action, Receiver)>,
    held: Vec<(Button, Action)>,
    requested: Vec<Action>,
    /// This frame's actions that came from the menu and not from a button.
    from_menu: Vec<Action>,
    /// Mouse movement, with y downward.
    pub motion: Vec2,
    stick: Vec2,
    /// Set this when the system takes the pointer back, and the game pauses.
    pub has_lost_pointer: bool,
    /// While this is set, the next button is taken as a binding and fires nothing.
    pub capture: Option<Capture>,
    pub captured: Option<(Capture, Binding)>,
}

impl Actions {
    /// Each press in this frame that is for `receiver`, in order.
    pub fn to(&self, receiver: Receiver) -> impl Iterator<Item = Action> + '_ {
        self.fired.iter().filter(move |(_, to)| *to == receiver).map(|(action, _)| *action)
    }

    pub fn got(&self, receiver: Receiver, action: Action) -> bool {
        self.fired.contains(&(action, receiver))
    }

    /// Each press in this frame, whoever it is for.
    pub fn fired(&self) -> impl Iterator<Item = Action> + '_ {
        self.fired.iter().map(|(action, _)| *action)
    }

    /// Whether an action that works in every mode was pressed in this frame.
    pub fn just(&self, action: Action) -> bool {
        self.got(Receiver::Game, action)
    }

    /// Whether the player has cancelled long work. The pause key does that, and the menu's Play button does not.
    pub fn cancels(&self) -> bool {
        self.just(Action::Pause) && !self.was_requested(Action::Pause)
    }

    pub fn was_requested(&self, action: Action) -> bool {
        self.from_menu.contains(&action)
    }

    /// Whether it is held, or was tapped within this frame.
    pub fn active(&self, action: Action) -> bool {
        self.fired().any(|fired| fired == action) || self.is_held(action)
    }

    pub fn is_held(&self, action: Action) -> bool {
        self.held.iter().any(|&(_, held)| held == action)
    }

    /// Returns 1 or −1 if only one of the two actions is active, and else 0.
    pub fn axis(&self, positive: Action, negative: Action) -> f32 {
        f32::from(self.active(positive)) - f32::from(self.active(negative))
    }

    /// Returns the movement asked for by the keys and the left stick: x is right, y is up and z is back.
    pub fn steering(&self) -> Vec3 {
        use Action::{Back, Down, Forward, Left, Right, Up};
        Vec3::new(
            self.axis(Right, Left) + self.stick.x,
            self.axis(Up, Down),
            self.axis(Back, Forward) - self.stick.y,
        )
    }

    /// Returns how many notches the wheel has turned away from the player in this frame.
    pub fn notches(&self, receiver: Receiver) -> i32 {
        self.to(receiver)
            .map(|action| i32::from(action == Action::Previous) - i32::from(action == Action::Next))
            .sum()
    }

    /// Fires an action in the next frame, as a button of the menu does.
    pub fn request(&mut self, action: Action) {
        self.requested.push(action);
    }
}
