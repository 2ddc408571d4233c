//! Chooses the hints to show, and ticks them off as the player does what they teach.

use std::collections::BTreeSet;

use bevy::prelude::*;

use crate::build::land::LandBrush;
use crate::build::structure::{Form, House};
use crate::build::{Build, History, Id};
use crate::game::frame::Step;
use crate::game::modes::{Gesture, Modes, Seat};
use crate::game::notice::Cue;
use crate::player::controls::{Action, Actions, Receiver};
use crate::player::filter_of;
use crate::player::settings::{Hint, Settings};
use crate::scene::Eye;
use crate::tools::{DrawKind, Tool, ToolOptions};

/// How far the mouse must move to count as looking around, in pixels.
const LOOK_PIXELS: f32 = 120.0;
/// How far one stroke must raise the ground to count as a hill, in metres.
const HILL_METRES: f32 = 0.5;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, tick_off.in_set(Step::Store));
}

/// The hints on the screen. A tool's hint is shown beside the lesson, so the lesson keeps its place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hints {
    pub lesson: Option<Hint>,
    pub tool: Option<Hint>,
}

impl Hints {
    pub fn now(settings: &Settings, tool: Tool, build: &Build) -> Self {
        let is_new = |hint: &Hint| !settings.hints_done.contains(hint);
        // Even a new island has lamps.
        let ideas =
            (build.len() == build.lamps().count() && build.structures().len() == 0).then_some(Hint::Ideas);
        let is_possible = |&hint: &Hint| hint != Hint::Enter || houses(build).next().is_some();
        let lessons = Hint::FIRST_MINUTE.into_iter().chain(ideas).chain(Hint::LATER);
        Self { lesson: lessons.filter(is_new).find(is_possible), tool: tool.info().hint.filter(is_new) }
    }

    /// Returns the hint that the skip key takes away.
    pub fn skippable(self) -> Option<Hint> {
        self.tool.or(self.lesson)
    }
}

/// Where the player stands for a photo of their newest house.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Framing {
    Indoors,
    FacingAway,
    TooClose,
    Good,
}

impl Framing {
    pub fn of(build: &Build, eye: &Eye) -> Self {
        let Some((_, house)) = houses(build).max_by_key(|&(id, _)| id) else { return Self::Good };
        let to_house = house.place.position + Vec3::Y * house.size.y / 2.0 - eye.position;
        if is_indoors(build, eye) {
            Self::Indoors
        } else if to_house.angle_between(*eye.ray().direction) > eye.shown_fov().to_radians() / 2.0 {
            Self::FacingAway
        } else if to_house.length() < house.size.length() {
            Self::TooClose
        } else {
            Self::Good
        }
    }
}

fn houses(build: &Build) -> impl Iterator<Item = (Id, &House)> {
    build.structures().filter_map(|(id, structure)| match &structure.form {
        Form::House(house) => Some((id, house)),
        _ => None,
    })
}

fn is_indoors(build: &Build, eye: &Eye) -> bool {
    houses(build).any(|(_, house)| {
        let at = house.place.to_local(eye.position);
        (at - Vec3::Y * house.size.y / 2.0).abs().cmplt(house.size / 2.0).all()
    })
}

/// What the player has done toward the hints that take more than one frame.
#[derive(Default)]
struct Progress {
    /// The history's stamp in the last frame.
    stamp: u64,
    looked_pixels: f32,
    filter_presses: usize,
    /// The hints that are done once the button is let go. They stay until then, to be read along the way.
    begun: BTreeSet<Hint>,
}

fn tick_off(
    actions: Res<Actions>,
    build: Res<Build>,
    eye: Res<Eye>,
    tool: Res<State<Tool>>,
    options: Res<ToolOptions>,
    Modes { gesture, seat, .. }: Modes,
    history: Res<History>,
    mut cues: MessageReader<Cue>,
    mut settings: ResMut<Settings>,
    mut progress: Local<Progress>,
) {
    // A friend's edits make cues too, but teach this player nothing.
    let has_edited = std::mem::replace(&mut progress.stamp, history.stamp()) != history.stamp();
    let mut done = Vec::new();
    for cue in cues.read().filter(|_| has_edited) {
        match (cue, **tool, options.draw.kind) {
            (Cue::Placed(_), ..) => done.push(Hint::Place),
            (Cue::Laid(..), ..) if *gesture == Gesture::Shaping => _ = progress.begun.insert(Hint::Roof),
            (Cue::Laid(..), Tool::Draw, DrawKind::House) => _ = progress.begun.insert(Hint::Draw),
            (Cue::Laid(..), Tool::Draw, DrawKind::Pond) => _ = progress.begun.insert(Hint::Pond),
            (&Cue::Laid(_, rise), Tool::Land, _)
                if rise > HILL_METRES
                    && options.land.brush == LandBrush::Raise
                    && !actions.active(Action::Grab) =>
            {
                progress.begun.insert(Hint::Hill);
            }
            _ => {}
        }
    }
    if actions.got(Receiver::Gesture, Action::Undo) {
        // A drag that is cancelled leaves nothing behind, so its hint stays.
        progress.begun.clear();
    } else if actions.active(Action::MoveSun) {
        progress.begun.insert(Hint::Sun);
    } else if *gesture == Gesture::None {
        done.extend(std::mem::take(&mut progress.begun));
    }
    progress.looked_pixels += actions.motion.length();
    progress.filter_presses += actions.fired().filter(|&action| filter_of(action).is_some()).count();

    let shown = Hints::now(&settings, **tool, &build);
    let by_state = [
        (Hint::Look, progress.looked_pixels > LOOK_PIXELS),
        (Hint::Fly, actions.steering() != Vec3::ZERO),
        (Hint::Photo, actions.just(Action::Screenshot) && Framing::of(&build, &eye) == Framing::Good),
        (Hint::Link, actions.just(Action::CopyLink)),
        (Hint::Enter, !settings.hints_done.contains(&Hint::Enter) && is_indoors(&build, &eye)),
        (Hint::Flashlight, actions.just(Action::Flashlight)),
        // The hint outlasts the first filter, since it also says how to switch that off.
        (Hint::Filter, progress.filter_presses > 1 || actions.just(Action::ClearFilters)),
        (Hint::Gravity, actions.just(Action::Gravity)),
        (Hint::Cart, *seat == Seat::Taken),
    ];
    done.extend(by_state.into_iter().filter_map(|(hint, is_done)| is_done.then_some(hint)));
    done.extend(shown.tool.filter(|&hint| hint != Hint::Cart && actions.got(Receiver::Tool, Action::Place)));
    done.extend(shown.skippable().filter(|_| actions.just(Action::SkipHint)));
    for hint in done {
        // Writing to the settings marks them as changed, even if the hint was done before.
        if !settings.hints_done.contains(&hint) {
            settings.hints_done.insert(hint);
        }
    }
}
