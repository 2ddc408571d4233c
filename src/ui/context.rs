//! Everything that the interface shows or changes.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::icons::Swatches;
use super::menu::MenuState;
use super::notices::Notices;

use super::thumbnails::Thumbnails;
use crate::build::Build;
use crate::controls::{Action, Actions, Attention, KeyLabels};
use crate::display::WindowSystem;
use crate::physics::Falling;
use crate::player::{PhotoMode, Walking, filter_of};
use crate::render::{Adapter, Remeshing};

use crate::session::{Requests, Session, Shelf};
use crate::settings::Settings;
use crate::stage::{Clock, Eye, Graphics, Stage};
use crate::tools::{Aim, AimedGuide, Blueprint, Carried, Held, Kit, Proposal, Run, Selection, Spanning};

#[derive(SystemParam)]
pub struct Game<'w, 's> {
    pub actions: ResMut<'w, Actions>,
    pub attention: Res<'w, Attention>,
    pub labels: Res<'w, KeyLabels>,
    pub settings: ResMut<'w, Settings>,
    pub stage: ResMut<'w, Stage>,
    pub eye: ResMut<'w, Eye>,
    pub clock: ResMut<'w, Clock>,
    pub graphics: ResMut<'w, Graphics>,
    pub adapter: Res<'w, Adapter>,
    pub files: Files<'w>,
    pub remeshing: Res<'w, Remeshing>,
    pub photo_mode: ResMut<'w, PhotoMode>,

    pub build: Res<'w, Build>,
    pub tools: Tools<'w>,
    pub menu: ResMut<'w, MenuState>,
    pub notices: Res<'w, Notices>,
    pub swatches: Local<'s, Swatches>,
    pub thumbnails: Local<'s, Thumbnails>,
}

#[derive(SystemParam)]
pub struct Files<'w> {
    pub session: Res<'w, Session>,
    pub shelf: Res<'w, Shelf>,
    pub requests: ResMut<'w, Requests>,
    pub window_system: Res<'w, WindowSystem>,
}

#[derive(SystemParam)]
pub struct Tools<'w> {
    pub kit: ResMut<'w, Kit>,
    pub aim: Res<'w, Aim>,
    pub blueprint: ResMut<'w, Blueprint>,
    pub guide: Res<'w, AimedGuide>,
    pub held: Res<'w, Held>,
    pub carried: Res<'w, Carried>,
    pub spanning: Res<'w, Spanning>,
    pub selection: Res<'w, Selection>,
    pub falling: Res<'w, Falling>,
    pub run: Res<'w, Run>,
    pub walking: Res<'w, Walking>,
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
            Action::Flashlight => self.stage.flashlight.on,
            Action::Vertigo => self.settings.vertigo,
            Action::Walk => self.tools.walking.on,
            Action::Align => self.tools.kit.align,
            Action::Twin => self.settings.brush.twin,
            Action::FullScreen => self.settings.full_screen,
            Action::PhotoMode => self.photo_mode.on,
            _ => filter_of(action).is_some_and(|filter| self.stage.filters.contains(&filter)),
        }
    }
}
