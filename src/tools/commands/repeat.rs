//! Repeating the selection, or else what is aimed at, in a row, a ring or a stack.

use std::f32::consts::TAU;

use bevy::prelude::*;

use super::handles::on_level;
use crate::build::Build;
use crate::common::names::{cycle, named_enum};
use crate::game::frame::Step;
use crate::game::modes::Gesture;
use crate::game::notice::Notice;
use crate::player::controls::{Action, Actions, Receiver};
use crate::tools::shared::gesture::{Gestures, forget};
use crate::tools::shared::ghost::{InTheWay, Placer};
use crate::tools::{Aim, Input, Prompts, Selection, Stamp};

const MOST_COPIES: usize = 100;
/// The most blocks in all the copies together, so that their ghost stays quick to draw.
const MOST_BLOCKS: usize = 200_000;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, begin.in_set(Step::Begin))
        .add_systems(Update, follow.in_set(Step::Use).run_if(in_state(Gesture::Repeating)))
        .add_systems(OnExit(Gesture::Repeating), forget::<Repeat>);
}

named_enum! {
    pub enum Layout as "layout" { Row, Ring, Stack }
}

#[derive(Resource)]
struct Repeat {
    stamp: Stamp,
    layout: Layout,
    /// The number of copies, including the original.
    count: usize,
    /// The horizontal offset from the original to the aim, which is the end of a row or the centre of a ring.
    reach: Vec3,
    /// A ring's copies, each turned about its own middle. Turning them is too slow for every frame.
    turned: Vec<Stamp>,
}

pub fn prompts(world: &World) -> Prompts {
    let prompts = Prompts::of(Action::Place, "place")
        .and(Input::Wheel, "count")
        .and(Action::NextMode, "row, ring or stack");
    let status =
        world.get_resource::<Repeat>().map(|repeat| format!("A {} of {}", repeat.layout, repeat.count));
    Prompts { status, ..prompts.and(Action::Grab, "cancel") }
}

fn begin(
    actions: Res<Actions>,
    aim: Res<Aim>,
    selection: Res<Selection>,
    build: Res<Build>,
    mut gestures: Gestures,
    mut notices: MessageWriter<Notice>,
) {
    if !actions.got(Receiver::Commands, Action::Repeat) {
        return;
    }
    match Stamp::copy(selection.or_aimed(&aim, &build), &build) {
        Some(stamp) => gestures.begin(
            Gesture::Repeating,
            Repeat { stamp, layout: Layout::Row, count: 4, reach: Vec3::ZERO, turned: Vec::new() },
        ),
        None => _ = notices.write(Notice::new("Select or aim at something to repeat")),
    }
}

fn follow(actions: Res<Actions>, mut repeat: ResMut<Repeat>, mut placer: Placer, mut gestures: Gestures) {
    let got = |action| actions.got(Receiver::Gesture, action);
    if got(Action::NextMode) {
        repeat.layout = cycle(repeat.layout, 1);
        repeat.count = repeat.count.max(if repeat.layout == Layout::Ring { 6 } else { 2 });
    }
    let most = (MOST_BLOCKS / repeat.stamp.shown.len().max(1)).clamp(2, MOST_COPIES);
    repeat.count =
        repeat.count.saturating_add_signed(actions.notches(Receiver::Gesture) as isize).clamp(2, most);
    let foot = repeat.stamp.foot();
    repeat.reach = on_level(placer.eye.aim(), foot).map_or(repeat.reach, |point| point - foot);
    let grid = placer.settings.brush.grid;
    let (land, mut copies) = (placer.build.land(), repeat.copies(|offset| grid.snap_move(offset)));
    // What was drawn on the land stays on it, up hill and down.
    let is_on_land = repeat.stamp.bends || (!repeat.stamp.structures.is_empty() && land.bears(foot));
    if repeat.layout != Layout::Stack && is_on_land {
        for (stamp, offset) in &mut copies {
            offset.y += land.rise(foot, foot + *offset);
            *offset = stamp.clear_of(land, *offset);
        }
    }
    placer.show_all(copies);
    if got(Action::Grab) || (got(Action::Place) && placer.place(InTheWay::LeaveOut)) {
        gestures.end();
    }
}

impl Repeat {
    fn copies(&mut self, snap: impl Fn(Vec3) -> Vec3) -> Vec<(Stamp, Vec3)> {
        let (room, count) = (self.stamp.room, self.count);
        let stamp = if self.layout == Layout::Stack { self.stamp.rigid() } else { self.stamp.clone() };
        let in_line = |step: Vec3| (1..count).map(|index| (stamp.clone(), step * index as f32)).collect();
        match self.layout {
            Layout::Stack => in_line(Vec3::Y * room.size().y.max(0.25)),
            Layout::Row => {
                let step = snap(self.reach / (count - 1) as f32);
                // Copies that would overlap stand side by side.
                let axis = self.reach.abs().max_position();
                let size = room.size().max(Vec3::splat(0.25));
                let beside = Vec3::AXES[axis] * self.reach[axis].signum() * size;
                in_line(if step.abs().xz().cmplt(size.xz()).all() { beside } else { step })
            }
            Layout::Ring => {
                let (middle, to_centre) = (room.centre(), snap(self.reach * 2.0) / 2.0);
                let turn = |index: usize| Quat::from_rotation_y(index as f32 / count as f32 * TAU);
                if self.turned.len() != count - 1 {
                    let about_middle = |index| Isometry3d::new(middle - turn(index) * middle, turn(index));
                    self.turned = (1..count)
                        .map(|index| self.stamp.changed(|thing| thing.carried(about_middle(index))))
                        .collect();
                }
                (1..)
                    .zip(&self.turned)
                    .map(|(index, stamp)| (stamp.clone(), to_centre - turn(index) * to_centre))
                    .collect()
            }
        }
    }
}
