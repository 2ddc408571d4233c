//! The one table of actions. Input, the menu's help and the manual all come from it.

use bevy::input::keyboard::KeyCode::{self, *};
use bevy::input::mouse::MouseButton;

use super::{Binding, Button};
use crate::names::named_enum;

named_enum! {
    pub enum Topic as "topic" { Moving, Building, Looks, Game }
}

macro_rules! actions {
    ($($topic:ident { $($action:ident $help:literal [$($binding:expr),*];)* })*) => {
        named_enum! {
            pub enum Action as "action" { $($($action,)*)* }
        }

        impl Action {
            pub fn topic(self) -> Topic {
                match self { $($(Self::$action)|* => Topic::$topic,)* }
            }

            pub fn help(self) -> &'static str {
                match self { $($(Self::$action => $help,)*)* }
            }

            pub fn default_bindings(self) -> Vec<Binding> {
                match self { $($(Self::$action => vec![$($binding),*],)*)* }
            }
        }
    };
}

actions! {
    Moving {
        Forward "Fly forward" [key(KeyW)];
        Back "Fly back" [key(KeyS)];
        Left "Fly left" [key(KeyA)];
        Right "Fly right" [key(KeyD)];
        Up "Fly up" [key(Space)];
        Down "Fly down" [key(KeyC)];
        Faster "Faster" [key(ShiftLeft), key(ShiftRight)];
        Widen "Widen the view" [key(ArrowUp)];
        Narrow "Narrow the view" [key(ArrowDown)];
        Vertigo "Vertigo" [key(KeyV)];
    }
    Building {
        Place "Place" [mouse(MouseButton::Right)];
        Grab "Hold to drag a block" [mouse(MouseButton::Left)];
        Next "Next shape, or pull a held block" [Button::WheelDown.into()];
        Previous "Previous shape, or push a held block" [Button::WheelUp.into()];
        NextMaterial "Next material" [key(KeyE), key(BracketRight)];
        PreviousMaterial "Previous material" [key(BracketLeft)];
        Pick "Take a block's shape and material" [mouse(MouseButton::Middle)];
        Erase "Delete" [key(KeyX), key(Delete)];
        Twin "Twin mode" [key(KeyT)];
        Undo "Undo" [ctrl('z')];
        Redo "Redo" [ctrl('y'), Binding { shift: true, ..ctrl('z') }];
    }
    Looks {
        Flashlight "Flashlight" [key(KeyQ)];
        NextLook "Next look" [key(KeyL)];
        Fog "Fog" [key(Digit1)];
        Grayscale "Grayscale" [key(Digit2)];
        Edges "Edges" [key(Digit3)];
        Outline "Outline" [key(Digit4)];
        Contours "Contours" [key(Digit5)];
        ClearFilters "Clear all filters" [key(Digit0)];
        MoveSun "Hold to move the sun with the mouse" [key(KeyU)];
        PhotoMode "Photo mode" [key(KeyO)];
        Screenshot "Take a photo" [key(KeyI)];
    }
    Game {
        Pause "Pause and free the pointer" [key(KeyP), key(Escape)];
        Menu "Show or hide the menu" [key(KeyM)];
        FullScreen "Full screen" [key(KeyF)];
        Save "Save" [ctrl('s')];
        Quit "Save and quit" [ctrl('q')];
    }
}

fn key(code: KeyCode) -> Binding {
    Button::Key(code).into()
}

fn mouse(button: MouseButton) -> Binding {
    Button::Mouse(button).into()
}

fn ctrl(letter: char) -> Binding {
    Binding { ctrl: true, ..Button::Letter(letter).into() }
}

impl Action {
    /// A pause stops moving and building, but a mistake can still be taken back.
    pub(super) fn works_while_paused(self) -> bool {
        matches!(self.topic(), Topic::Looks | Topic::Game) || matches!(self, Self::Undo | Self::Redo)
    }

    /// Whether it acts on what is aimed at or built, so that later input must wait a frame.
    pub(super) fn ends_the_frame(self) -> bool {
        let chooses =
            matches!(self, Self::Next | Self::Previous | Self::NextMaterial | Self::PreviousMaterial);
        (self.topic() == Topic::Building && !chooses)
            || matches!(self, Self::Save | Self::Screenshot | Self::Pause)
    }
}
