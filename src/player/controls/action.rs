//! The one table of actions. Input, the menu's help and the manual all come from it.

use bevy::input::gamepad::GamepadButton as Pad;
use bevy::input::keyboard::KeyCode::{self, *};
use bevy::input::mouse::MouseButton;
use strum::VariantArray;

use super::{Binding, Button};
use crate::common::names::named_enum;
use crate::platform::IS_BROWSER;

named_enum! {
    #[derive(Default)]
    pub enum Topic as "topic" { #[default] Moving, Building, Tools, Selection, Machines, Looks, Friends, Game }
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
        Forward "Forward" [key(KeyW)];
        Back "Back" [key(KeyS)];
        Left "Left" [key(KeyA)];
        Right "Right" [key(KeyD)];
        Up "Up, or jump; in a seat, put the machine upright" [key(Space), pad(Pad::South)];
        Down "Down" [key(KeyC), pad(Pad::East)];
        Faster "Faster" [key(ShiftLeft), key(ShiftRight), pad(Pad::LeftThumb)];
        Walk "Walk mode" [key(KeyJ)];
        GoHome "Back to the start; again, to see the whole build" [key(Home)];
        Widen "Widen the view" [key(ArrowUp)];
        Narrow "Narrow the view" [key(ArrowDown)];
        FreePointer "Hold to aim with a pointer while the view stays still" [key(AltLeft), key(Backquote)];
        Vertigo "Vertigo" [key(KeyV)];
    }
    Building {
        Place "Place, or use the tool" [mouse(MouseButton::Right), pad(Pad::RightTrigger2)];
        Grab "Hold to drag a block, a structure, a feature, a prop or a handle" [mouse(MouseButton::Left), pad(Pad::LeftTrigger2)];
        Next "Next shape or thing to draw, or pull a held block" [Button::WheelDown.into(), pad(Pad::RightTrigger)];
        Previous "Previous shape or thing to draw, or push a held block" [Button::WheelUp.into(), pad(Pad::LeftTrigger)];
        NextMaterial "Next material; at a seat, sit down or get out" [key(KeyE), key(BracketRight), pad(Pad::DPadRight)];
        PreviousMaterial "Previous material" [key(BracketLeft), pad(Pad::DPadLeft)];
        Pick "Take a block's shape and material; at a seat, sit down or get out" [mouse(MouseButton::Middle), pad(Pad::North)];
        PickAll "Take a block's turn and size as well" [shift(mouse(MouseButton::Middle))];
        Erase "Delete" [key(KeyX), key(Delete), pad(Pad::West)];
        Twin "Twin mode" [key(KeyT)];
        Undo "Undo" [ctrl('z'), pad(Pad::DPadDown)];
        Redo "Redo" [ctrl('y'), shift(ctrl('z')), pad(Pad::DPadUp)];
    }
    Tools {
        NextTool "Next tool; hold for the picker of everything" [key(Tab), pad(Pad::RightThumb)];
        BackToBuild "Back to the Build tool" [shift(key(Tab))];
        NextMode "Next style to draw, form to fill, way to paint, or kind of handle, lamp or motor" [key(KeyB)];
        Restyle "Give what was drawn its next roof or style, or a window its next family" [shift(key(KeyB))];
        Vary "Give a house another character" [shift(key(KeyV))];
        Turn "Turn" [key(KeyR)];
        NextAxis "Next axis to turn around and stretch along" [key(KeyY)];
        NextAngle "Turn by 90°, by 15°, or freely with the mouse" [key(KeyN)];
        Grow "Grow" [key(Equal)];
        Shrink "Shrink" [key(Minus)];
        Stretch "Stretch along the axis" [key(Period)];
        Squash "Squash along the axis" [key(Comma)];
        ResetPose "Reset the turn and size" [key(Backspace)];
        Align "Align to slopes, or a house to the view" [key(KeyZ)];
        Mirror "Mirror in X, Z, both or neither" [key(KeyH)];
        MoveMirror "Move the mirror to the aimed point" [key(KeyK)];
        Gravity "Gravity on, bringing down a building that is aimed at; or rewind" [key(KeyG)];
        Keep "Keep what gravity did" [key(Enter)];
    }
    Selection {
        SelectTouching "Select all that touch" [ctrl('a')];
        Deselect "Deselect" [shift(ctrl('a'))];
        Copy "Copy" [ctrl('c')];
        Paste "Paste" [ctrl('v')];
        Duplicate "Duplicate" [ctrl('d')];
        Group "Group" [ctrl('g')];
        Ungroup "Ungroup" [shift(ctrl('g'))];
        PaintSelection "Paint the selection" [ctrl('p')];
        Repeat "Repeat in a row, a ring or a stack" [ctrl('r')];
        BreakApart "Break a structure or a model into ordinary blocks" [ctrl('b')];
        NextUnit "Next unit, for a model that is being imported" [shift(key(KeyN))];
        ZUp "Switch an imported model's up axis between Y and Z" [shift(key(KeyY))];
        NudgeLeft "Nudge left" [Binding { ctrl: true, ..key(ArrowLeft) }];
        NudgeRight "Nudge right" [Binding { ctrl: true, ..key(ArrowRight) }];
        NudgeAway "Nudge away" [Binding { ctrl: true, ..key(ArrowUp) }];
        NudgeNearer "Nudge nearer" [Binding { ctrl: true, ..key(ArrowDown) }];
        NudgeUp "Nudge up" [key(PageUp)];
        NudgeDown "Nudge down" [key(PageDown)];
    }
    Machines {
        Pin "Pin, so that gravity leaves it standing, or unpin" [shift(key(KeyG))];
        FirstForward "Run the first set of motors forward" [key(Digit6)];
        FirstBack "Run the first set of motors back" [key(Digit7)];
        SecondForward "Run the second set of motors forward" [key(Digit8)];
        SecondBack "Run the second set of motors back" [key(Digit9)];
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
        RunDay "Let the day run" [shift(key(KeyU))];
        PhotoMode "Photo mode" [key(KeyO)];
        Screenshot "Take a photo" [key(KeyI), pad(Pad::Select)];
        Film "Make a short film, or cancel it" [ctrl('i')];
    }
    Friends {
        Chat "Send friends a line of text" [key(Slash)];
        Point "Point at a spot, for friends to see" [key(Semicolon)];
        GoToFriend "Go to the next friend" [key(Quote)];
    }
    Game {
        Pause "Pause and free the pointer" [key(Escape), key(KeyP), pad(Pad::Start)];
        Menu "Show or hide the menu" [key(KeyM)];
        SkipHint "Skip this hint" [key(F1)];
        FullScreen "Full screen" [key(KeyF)];
        Save "Save" [ctrl('s')];
        CopyLink "Copy a link to this build" [ctrl('k')];
        Quit "Save and quit" [ctrl('q')];
    }
}

fn key(code: KeyCode) -> Binding {
    Button::Key(code).into()
}

fn pad(button: Pad) -> Binding {
    Button::Pad(button).into()
}

fn mouse(button: MouseButton) -> Binding {
    Button::Mouse(button).into()
}

fn ctrl(letter: char) -> Binding {
    Binding { ctrl: true, ..Button::Letter(letter).into() }
}

fn shift(binding: Binding) -> Binding {
    Binding { shift: true, ..binding }
}

impl Action {
    /// The actions that work here. A film needs a second renderer on a thread of its own, and a page cannot quit.
    pub fn available() -> impl Iterator<Item = Self> {
        Self::VARIANTS.iter().copied().filter(|action| action.is_available())
    }

    pub fn is_available(self) -> bool {
        !(IS_BROWSER && matches!(self, Self::Film | Self::Quit))
    }

    /// Whether the action works while paused. Moving and building do not, but undo and redo do.
    pub fn works_while_paused(self) -> bool {
        matches!(self.topic(), Topic::Looks | Topic::Friends | Topic::Game)
            || matches!(self, Self::Undo | Self::Redo)
    }

    /// Whether the action is newer than version 0.1. If the player had bound its default key, their binding wins.
    pub(super) fn is_recent(self) -> bool {
        use Action::*;
        matches!(self.topic(), Topic::Machines | Topic::Friends)
            || matches!(
                self,
                BreakApart
                    | CopyLink
                    | Film
                    | FreePointer
                    | NextUnit
                    | PickAll
                    | Repeat
                    | Restyle
                    | RunDay
                    | SkipHint
                    | Vary
                    | ZUp
            )
            || matches!(self, NudgeAway | NudgeDown | NudgeLeft | NudgeNearer | NudgeRight | NudgeUp)
    }

    /// Whether it acts on what is aimed at or built, so that later input must wait a frame.
    pub(super) fn ends_the_frame(self) -> bool {
        let chooses =
            matches!(self, Self::Next | Self::Previous | Self::NextMaterial | Self::PreviousMaterial);
        (matches!(self.topic(), Topic::Building | Topic::Tools | Topic::Selection | Topic::Machines)
            && !chooses)
            || matches!(
                self,
                Self::Save
                    | Self::Chat
                    | Self::CopyLink
                    | Self::FreePointer
                    | Self::Screenshot
                    | Self::Pause
                    | Self::PhotoMode
            )
    }
}
