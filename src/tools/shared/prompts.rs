//! The prompts that say what the buttons do now. Each mode, gesture and tool has its own, and this picks among them.

use std::borrow::Cow;

use bevy::prelude::*;

use crate::game::frame::Step;
use crate::game::modes::{self, Activity, Focus, Gesture};
use crate::player::controls::Action;
use crate::player::controls::Action::*;
use crate::tools::commands::{
    clipboard, drag, driving, features, furniture, gravity, handles, models, repeat, sitting,
};
use crate::tools::{Selection, Tool};

pub fn plugin(app: &mut App) {
    let update = |world: &mut World| *world.resource_mut::<Prompts>() = current(world);
    app.init_resource::<Prompts>().add_systems(Update, update.in_set(Step::Present));
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Input {
    Action(Action),
    Click,
    Release,
    Wheel,
}

impl From<Action> for Input {
    fn from(action: Action) -> Self {
        Self::Action(action)
    }
}

pub struct Prompt(pub Input, pub Cow<'static, str>);

#[derive(Resource, Default)]
pub struct Prompts {
    /// A measurement or count that is shown with the prompts.
    pub status: Option<String>,
    pub list: Vec<Prompt>,
}

impl Prompts {
    pub fn of(input: impl Into<Input>, does: impl Into<Cow<'static, str>>) -> Self {
        Self::default().and(input, does)
    }

    pub fn and(mut self, input: impl Into<Input>, does: impl Into<Cow<'static, str>>) -> Self {
        let input = input.into();
        // A later prompt for the same input is more specific, so it replaces the earlier one.
        self.list.retain(|Prompt(earlier, _)| *earlier != input);
        self.list.push(Prompt(input, does.into()));
        self
    }

    pub fn with_status(self, status: String) -> Self {
        Self { status: Some(status), ..self }
    }
}

fn state<S: States + std::marker::Copy>(world: &World) -> S {
    **world.resource::<State<S>>()
}

fn current(world: &World) -> Prompts {
    let of_tool = || (state::<Tool>(world).info().prompts)(world);
    match (state(world), state(world), state(world), state(world)) {
        (Focus::Waiting, ..) => Prompts::of(Input::Click, "look around").and(Place, "build"),
        (Focus::Paused, ..) => Prompts::of(Input::Click, "back to the world"),
        (_, modes::PhotoMode::On, ..) => Prompts::of(Place, "photo")
            .and(Grab, "lock focus")
            .and(Input::Wheel, "zoom")
            .and(Film, "film")
            .and(Pause, "lens")
            .and(PhotoMode, "leave"),
        _ if state::<modes::Picking>(world) == modes::Picking::Open => {
            Prompts::of(Input::Release, "choose").and(Grab, "choose, and go on").and(Input::Wheel, "page")
        }
        _ if let Some(prompts) = driving::prompts(world).or_else(|| sitting::prompts(world)) => prompts,
        (.., Activity::Simulating, _) => gravity::prompts(world),
        (.., Gesture::Moving) => drag::prompts(),
        (.., Gesture::Pasting) => models::prompts(world, clipboard::prompts()),
        (.., Gesture::Shaping) => furniture::prompts(world).unwrap_or_else(|| handles::prompts(world)),
        (.., Gesture::Repeating) => repeat::prompts(world),
        (.., Gesture::UsingTool) => of_tool(),
        (.., Gesture::None) => match world.resource::<Selection>() {
            _ if world.resource::<handles::Handles>().active.is_some() => {
                features::prompts(world, Prompts::of(Grab, "hold: drag the handle"))
            }
            _ if world.resource::<crate::tools::commands::pat::AimedSheep>().0.is_some() => {
                Prompts::of(Grab, "pat the sheep")
            }
            selection if selection.is_empty() => features::prompts(world, of_tool()),
            selection => of_tool()
                .and(Deselect, "deselect")
                .with_status(format!("Acting on {}", selection.contents(world.resource()))),
        }
        .and(NextTool, "tool; hold: all")
        .and(Pause, "menu"),
    }
}
