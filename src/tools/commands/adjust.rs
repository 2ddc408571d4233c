//! Turning and scaling: the held blocks, else what is being pasted, else the selection, else the ghost.

use bevy::prelude::*;

use crate::build::structure::{Form, Prop};
use crate::build::{Block, Bounds, Build, Grid, Shape, Thing};
use crate::game::frame::Step;
use crate::game::modes::{self, Gesture};
use crate::game::notice::Notice;
use crate::player::controls::{Action, Actions, Receiver};
use crate::player::settings::Settings;
use crate::tools::shared::gesture::Gestures;
use crate::tools::shared::options::Angle;
use crate::tools::shared::resting_place::room_of;
use crate::tools::{Held, Pasted, Selection, Stamp, Tool, ToolOptions};

const FREE_DEGREES_PER_PIXEL: f32 = 0.3;
const SIZES: [f32; 19] = [
    0.0625, 0.125, 0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 12.0, 16.0, 24.0, 32.0,
    64.0,
];

#[derive(Clone, Copy)]
enum Adjustment {
    Turn(Quat),
    /// Steps to the next size up or down, along one axis or all three.
    Resize {
        up: bool,
        axis: Option<usize>,
    },
}

pub fn plugin(app: &mut App) {
    app.init_resource::<Asked>().add_systems(
        Update,
        (
            read_input.in_set(Step::Choose),
            (
                adjust_idle.run_if(in_state(Gesture::None)),
                adjust_held.run_if(in_state(Gesture::Moving)),
                adjust_pasted.run_if(in_state(Gesture::Pasting)),
            )
                .in_set(Step::Begin),
        ),
    );
}

/// What has been asked for in this frame, each with its key.
#[derive(Resource, Default)]
struct Asked(Vec<(Action, Adjustment)>);

fn read_input(
    mut actions: ResMut<Actions>,
    options: Res<ToolOptions>,
    modes: modes::Modes,
    mut asked: ResMut<Asked>,
) {
    let pressed = actions.to(Receiver::Commands).chain(actions.to(Receiver::Gesture));
    asked.0 = pressed.filter_map(|action| Some((action, Adjustment::asked_by(action, &options)?))).collect();
    // While turning freely, the mouse turns the blocks and not the view.
    if options.angle == Angle::Free && actions.active(Action::Turn) && modes.is_editing() {
        let radians = (std::mem::take(&mut actions.motion).x * FREE_DEGREES_PER_PIXEL).to_radians();
        let turn = Adjustment::Turn(Quat::from_axis_angle(Vec3::AXES[options.axis as usize], radians));
        asked.0.extend((radians != 0.0).then_some((Action::Turn, turn)));
    }
}

impl Asked {
    /// Applies this frame's adjustments to `things`. Returns `None` if there are none, or if they are not allowed.
    fn on_all(
        &self,
        things: &[Thing],
        grid: Grid,
        notices: &mut MessageWriter<Notice>,
    ) -> Option<Vec<Thing>> {
        let adjust = |changed: Option<Vec<_>>, (_, next): &(_, Adjustment)| {
            Some(next.on_all(changed.as_deref().unwrap_or(things), grid))
        };
        let changed = self.0.iter().fold(None, adjust)?;
        let tilts = self
            .0
            .iter()
            .any(|(_, next)| matches!(next, Adjustment::Turn(turn) if (*turn * Vec3::Y).y < 1.0 - 1e-6));
        let fault =
            changed.iter().filter_map(Thing::as_structure).find_map(|structure| match structure.check() {
                _ if tilts => Some("A structure stays upright. Break it apart to tip it over".into()),
                checked => checked.err().map(|fault| format!("That is the limit: {fault}")),
            });
        fault.map(|text: String| notices.write(Notice::new(text))).is_none().then_some(changed)
    }
}

impl Adjustment {
    fn asked_by(action: Action, options: &ToolOptions) -> Option<Self> {
        let axis = options.axis as usize;
        let turn =
            |degrees: f32| Some(Self::Turn(Quat::from_axis_angle(Vec3::AXES[axis], degrees.to_radians())));
        match (action, options.angle) {
            (Action::Turn, Angle::Quarter) => turn(90.0),
            (Action::Turn, Angle::Fine) => turn(15.0),
            (Action::Grow | Action::Shrink, _) => {
                Some(Self::Resize { up: action == Action::Grow, axis: None })
            }
            (Action::Stretch | Action::Squash, _) => {
                Some(Self::Resize { up: action == Action::Stretch, axis: Some(axis) })
            }
            _ => None,
        }
    }

    /// Adjusts one thing about `centre`. `sample`'s size steps through the list, and other things keep in proportion.
    fn on(self, thing: &Thing, sample: &Block, centre: Vec3) -> Thing {
        match self {
            Self::Turn(turn) => thing.carried(Isometry3d::new(centre - turn * centre, turn)),
            Self::Resize { up, axis } => {
                let own_axis =
                    axis.map(|axis| (sample.rotation.inverse() * Vec3::AXES[axis]).abs().max_position());
                let size = own_axis.map_or(sample.scale.abs().max_element(), |axis| sample.scale[axis].abs());
                let mut sizes = SIZES.into_iter();
                let next = if up {
                    sizes.find(|&next| next > size * 1.01)
                } else {
                    sizes.rfind(|&next| next < size * 0.99)
                };
                let factor = next.unwrap_or(size) / size;
                thing.stretched(
                    axis.map_or(Vec3::splat(factor), |axis| Vec3::ONE + Vec3::AXES[axis] * (factor - 1.0)),
                    centre,
                )
            }
        }
    }

    /// Adjusts things about their common centre. They keep the height of their base, and stay on the grid.
    fn on_all(self, things: &[Thing], grid: Grid) -> Vec<Thing> {
        let room = |things: &[Thing]| {
            Bounds::enclosing(
                things
                    .iter()
                    .filter(|thing| thing.as_joint().is_none())
                    .map(|thing| thing.as_block().map_or_else(|| thing.bounds(), room_of)),
            )
        };
        let Some(before) = room(things) else { return Vec::new() };
        let solid = || things.iter().filter(|thing| thing.as_joint().is_none());
        let middle = solid().map(|thing| thing.centre().as_dvec3()).sum::<bevy::math::DVec3>()
            / solid().count().max(1) as f64;
        // Lamps have a fixed size, so the sample is the first other block, or else the box around everything.
        let whole = Block {
            scale: before.size().max(Vec3::splat(0.25)),
            ..Block::new(Shape::Cube, crate::build::Material::default(), Vec3::ZERO)
        };
        let sample = things
            .iter()
            .filter_map(Thing::as_block)
            .find(|block| block.as_lamp().is_none())
            .unwrap_or(&whole);
        let changed: Vec<_> = things.iter().map(|thing| self.on(thing, sample, middle.as_vec3())).collect();
        let drift = room(&changed).unwrap_or(before).min - before.min;
        let is_square = |thing: &Thing| match thing {
            Thing::Block(block) => block.is_square(),
            Thing::Joint(_) => true,
            Thing::Structure(structure) => {
                matches!(&structure.form, Form::House(house) if house.place.yaw % 90.0 == 0.0)
            }
        };
        let stays_square = things.iter().chain(&changed).all(is_square);
        // The bias makes halves round the same way despite float errors, so that four quarter
        // turns end where they began.
        let on_grid = if stays_square { grid.snap_move(drift - drift.signum() * 1e-3) } else { drift };
        changed.iter().map(|thing| thing.moved(on_grid.with_y(0.0) - drift).tidied()).collect()
    }
}

fn adjust_idle(
    asked: Res<Asked>,
    settings: Res<Settings>,
    selection: Res<Selection>,
    build: Res<Build>,
    mut options: ResMut<ToolOptions>,
    mut gestures: Gestures,
    tool: Res<State<Tool>>,
    mut notices: MessageWriter<Notice>,
) {
    let Some(&(key, _)) = asked.0.first() else { return };
    // The selection is held for as long as the key is, which makes a free turn one undo step.
    if let Some(mut held) = Held::of(selection.iter().copied().collect(), key, &build) {
        asked
            .on_all(&held.things, settings.brush.grid, &mut notices)
            .into_iter()
            .for_each(|things| held.reshape(things));
        return gestures.begin(Gesture::Moving, held);
    }
    for (_, adjustment) in &asked.0 {
        if *tool == Tool::Props {
            let next = &mut options.props;
            match *adjustment {
                Adjustment::Turn(turn) => {
                    next.turn =
                        (next.turn + turn.to_euler(EulerRot::YXZ).0.to_degrees()).round().rem_euclid(360.0)
                }
                Adjustment::Resize { up, .. } => {
                    next.size = (next.size + if up { 0.25 } else { -0.25 })
                        .clamp(*Prop::SIZES.start(), *Prop::SIZES.end())
                }
            }
            continue;
        }
        let mut block = options.block(settings.brush);
        if *tool == Tool::Parts {
            (block.rotation, block.scale) = (options.part_turn, Vec3::splat(options.part_size));
        }
        let Thing::Block(changed) = adjustment.on(&block.clone().into(), &block, Vec3::ZERO) else {
            continue;
        };
        if *tool == Tool::Parts {
            (options.part_turn, options.part_size) =
                (changed.rotation, changed.scale.max_element().clamp(0.5, 4.0));
        } else if changed.check().is_ok() {
            (options.rotation, options.scale) = (changed.rotation, changed.scale);
        }
    }
}

fn adjust_held(
    asked: Res<Asked>,
    settings: Res<Settings>,
    mut held: ResMut<Held>,
    mut notices: MessageWriter<Notice>,
) {
    if let Some(things) = asked.on_all(&held.things, settings.brush.grid, &mut notices) {
        held.reshape(things);
    }
}

fn adjust_pasted(
    asked: Res<Asked>,
    settings: Res<Settings>,
    mut pasted: ResMut<Pasted>,
    mut notices: MessageWriter<Notice>,
) {
    if asked.0.is_empty() {
        return;
    }
    let stamp = &pasted.0;
    let all = Vec::from_iter(stamp.things().chain(stamp.mountings.iter().copied().map(Thing::from)));
    if let Some(mut things) = asked.on_all(&all, settings.brush.grid, &mut notices) {
        let mountings = things.split_off(things.len() - stamp.mountings.len());
        let mountings = mountings.iter().filter_map(Thing::as_joint).copied().collect();
        pasted.0 = Stamp { mountings, bends: stamp.bends, ..Stamp::grouped(things, stamp.parents.clone()) };
    }
}
