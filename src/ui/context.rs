//! Everything that the interface shows or changes.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::chat::Chat;
use super::clipboard::CopyInvite;
use super::icons::Swatches;
use super::menu::MenuState;
use super::notices::Notices;
use super::thumbnails::Thumbnails;
use super::window::FrameRate;
use crate::build::Build;
use crate::game::modes::{Focus, Mode, Modes};
use crate::platform::WindowSystem;
use crate::player::controls::{Action, Actions, KeyLabels};
use crate::player::settings::Settings;
use crate::player::{PhotoOptions, Walking, filter_of};
use crate::render::{Adapter, Refining, Remeshing, Shutter};
use crate::scene::{Clock, Eye, Graphics, SceneSettings};
use crate::session::{BuildList, FilmProgress, Requests, Session};
use crate::together::{FixedReach, Friends, Guest, Host, Intent};
use crate::tools::commands::driving::Seats;
use crate::tools::commands::picker::Picker;
use crate::tools::{
    Aim, AimedGuide, Blueprint, BrushRings, Handles, JointHandles, Prompts, Proposal, Rearrangement,
    Selection, Tool, ToolOptions,
};

#[derive(SystemParam)]
pub struct Game<'w, 's> {
    pub actions: ResMut<'w, Actions>,
    pub focus: Res<'w, State<Focus>>,
    pub labels: Res<'w, KeyLabels>,
    pub settings: ResMut<'w, Settings>,
    pub scene: ResMut<'w, SceneSettings>,
    pub eye: ResMut<'w, Eye>,
    pub clock: ResMut<'w, Clock>,
    pub graphics: ResMut<'w, Graphics>,
    pub adapter: Res<'w, Adapter>,
    pub files: Files<'w>,
    pub work: Work<'w>,
    pub photo: ResMut<'w, PhotoOptions>,
    pub modes: Modes<'w>,

    pub build: Res<'w, Build>,
    pub tools: Tools<'w>,
    pub together: Together<'w, 's>,
    pub menu: ResMut<'w, MenuState>,
    pub notices: Res<'w, Notices>,
    pub swatches: Local<'s, Swatches>,
    pub miniatures: Local<'s, super::miniatures::Miniatures>,
    pub thumbnails: Local<'s, Thumbnails>,
}

#[derive(SystemParam)]
pub struct Files<'w> {
    pub session: Res<'w, Session>,
    pub build_list: Res<'w, BuildList>,
    pub requests: ResMut<'w, Requests>,
    pub window_system: Res<'w, WindowSystem>,
}

#[derive(SystemParam)]
pub struct Together<'w, 's> {
    pub host: Option<Res<'w, Host>>,
    pub guest: Option<Res<'w, Guest>>,
    pub friends: Res<'w, Friends>,
    pub fixed_reach: Res<'w, FixedReach>,
    pub seats: Seats<'w, 's>,
    pub time: Res<'w, Time<Real>>,
    pub chat: ResMut<'w, Chat>,
    pub intents: MessageWriter<'w, Intent>,
    pub copies: MessageWriter<'w, CopyInvite>,
}

/// How fast frames are, and what takes long enough to have a progress bar.
#[derive(SystemParam)]
pub struct Work<'w> {
    pub frame_rate: Res<'w, FrameRate>,
    pub remeshing: Res<'w, Remeshing>,
    pub refining: Res<'w, Refining>,
    pub shutter: Res<'w, Shutter>,
    pub film: Res<'w, FilmProgress>,
}

#[derive(SystemParam)]
pub struct Tools<'w> {
    pub options: ResMut<'w, ToolOptions>,
    pub aim: Res<'w, Aim>,
    pub blueprint: ResMut<'w, Blueprint>,
    pub guide: Res<'w, AimedGuide>,
    pub tool: Mode<'w, Tool>,
    pub prompts: Res<'w, Prompts>,
    pub picker: Res<'w, Picker>,
    pub selection: Res<'w, Selection>,
    pub walking: Res<'w, Walking>,
    pub handles: Res<'w, Handles>,
    pub joints: Res<'w, JointHandles>,
    pub rings: Res<'w, BrushRings>,
    pub changes: MessageWriter<'w, Rearrangement>,
    pub proposals: MessageWriter<'w, Proposal>,
}

impl Game<'_, '_> {
    /// The first button that is bound to an action.
    pub fn key(&self, action: Action) -> String {
        self.settings.bindings.of(action).first().map(|&binding| self.labels.of(binding)).unwrap_or_default()
    }

    pub fn keys(&self, actions: &[Action]) -> String {
        Vec::from_iter(actions.iter().map(|&action| self.key(action))).join(" ")
    }

    /// Whether the thing that an action toggles is on.
    pub fn is_on(&self, action: Action) -> bool {
        match action {
            Action::Flashlight => self.scene.flashlight.on,
            Action::RunDay => self.scene.day.runs,
            Action::Vertigo => self.settings.vertigo,
            Action::Walk => self.tools.walking.on,
            Action::Align => self.tools.options.align,
            Action::Twin => self.settings.brush.twin,
            Action::FullScreen => self.settings.full_screen,
            Action::PhotoMode => self.modes.is_photo(),
            _ => filter_of(action).is_some_and(|filter| self.scene.filters.contains(&filter)),
        }
    }
}
