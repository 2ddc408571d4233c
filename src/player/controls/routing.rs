//! Who gets each click and key. Nothing else decides that, so no tool needs to know another.

use super::{Action, Actions, Topic};
use crate::game::modes::{Focus, Gesture, Modes, Picking, Seat};

/// What a mouse button does, before it can be an action.
#[derive(PartialEq)]
pub enum Click {
    Action,
    Interface,
    CapturesPointer,
}

pub fn click(focus: Focus, is_on_interface: bool) -> Click {
    match focus {
        Focus::Playing => Click::Action,
        Focus::Waiting | Focus::Paused if is_on_interface => Click::Interface,
        Focus::Waiting | Focus::Paused => Click::CapturesPointer,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Receiver {
    /// Moving, looks, saving and the like, which work in every mode.
    Game,
    /// Photo mode: the shutter, the focus and the zoom.
    Camera,
    /// The picker of tools and materials.
    Picker,
    /// Gravity: grabbing, throwing and rewinding.
    Simulation,
    /// The seat that is taken or aimed at.
    Seat,
    /// The gesture in progress.
    Gesture,
    /// The tool in the hand.
    Tool,
    /// The handle or joint that is aimed at.
    Handle,
    /// The window, door or other feature that is aimed at, or else the prop.
    Feature,
    /// What is chosen for the next block, whichever tool places it.
    Options,
    /// What acts on the selection, or else on what is aimed at; and undo.
    Commands,
    Nobody,
}

/// Returns who receives an action in the current modes. The first arm that matches decides.
pub fn receiver(action: Action, modes: &Modes) -> Receiver {
    use Action::*;
    let gesture = **modes.gesture;
    match action {
        Place | Grab | Next | Previous if modes.is_photo() => Receiver::Camera,
        Place | Grab | Next | Previous if *modes.picking == Picking::Open => Receiver::Picker,
        NextMaterial | Pick | Up | Next | Previous if *modes.seat == Seat::Taken => Receiver::Seat,
        Place | Grab | Walk | GoHome | GoToFriend if *modes.seat == Seat::Taken => Receiver::Nobody,
        Place | Grab | Next | Previous | Gravity | Keep | Undo if modes.is_simulating() => {
            Receiver::Simulation
        }
        _ if matches!(action.topic(), Topic::Moving | Topic::Looks | Topic::Friends | Topic::Game) => {
            Receiver::Game
        }
        Gravity | Twin => Receiver::Game,
        Undo if gesture != Gesture::None && !modes.is_simulating() => Receiver::Gesture,
        Undo | Redo if !modes.is_simulating() => Receiver::Commands,
        _ if !modes.is_editing() => Receiver::Nobody,

        NextMode if matches!(gesture, Gesture::UsingTool | Gesture::Repeating) => Receiver::Gesture,
        BackToBuild if gesture == Gesture::None => Receiver::Options,
        NextTool | PickAll | NextMode | NextAxis | NextAngle | NextMaterial | PreviousMaterial | Pick
        | ResetPose | Align | Mirror | MoveMirror => Receiver::Options,
        Paste | Copy | Duplicate if gesture == Gesture::Pasting => Receiver::Commands,
        Copy if gesture == Gesture::Moving => Receiver::Commands,
        _ if gesture != Gesture::None => Receiver::Gesture,

        Place | Grab | Next | Previous => Receiver::Tool,
        _ => Receiver::Commands,
    }
}

impl Actions {
    /// Redirects a grab from the tool to a handle. Whether one is aimed at is known only after the view has turned.
    pub fn offer_to_handle(&mut self) {
        let grabs = self.fired.iter_mut().filter(|press| **press == (Action::Grab, Receiver::Tool));
        grabs.for_each(|press| press.1 = Receiver::Handle);
    }

    /// Redirects presses to the aimed joint, which takes precedence over the blocks behind it.
    pub fn offer_to_joint(&mut self) {
        self.offer(&[Action::Grab, Action::Erase, Action::Turn, Action::NextMode], Receiver::Handle);
    }

    /// Redirects an action that would act on a whole structure to one of its features.
    pub fn offer_to_feature(&mut self, action: Action) {
        let presses = self
            .fired
            .iter_mut()
            .filter(|press| press.0 == action && matches!(press.1, Receiver::Tool | Receiver::Commands));
        presses.for_each(|press| press.1 = Receiver::Feature);
    }

    pub fn offer_to_seat(&mut self) {
        self.offer(&[Action::NextMaterial, Action::Pick], Receiver::Seat);
    }

    fn offer(&mut self, actions: &[Action], receiver: Receiver) {
        self.fired
            .iter_mut()
            .filter(|(action, _)| actions.contains(action))
            .for_each(|press| press.1 = receiver);
    }
}
