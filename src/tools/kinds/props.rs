//! The props tool: a click puts down a prop, and two clicks string one up.

use bevy::prelude::*;

use crate::build::structure::{Form, Mount, Placement, Prop, PropKind, Structure};
use crate::common::names::{cycle, title};
use crate::common::noise::hash;
use crate::game::frame::Step;
use crate::game::modes::Gesture;
use crate::game::notice::{Cue, Notice};
use crate::player::controls::{Action, Actions, Receiver};
use crate::tools::shared::gesture::{Gestures, forget};
use crate::tools::shared::ghost::{InTheWay, Placer};
use crate::tools::shared::siting::Siting;
use crate::tools::tool::Ink::*;
use crate::tools::tool::{Mark, ToolInfo, Using, ready};
use crate::tools::{Input, Prompts, Stamp, Tool, ToolOptions};

pub const TOOL: ToolInfo = ToolInfo {
    plugin,
    help: "Click to put down furniture and other props, each where it belongs. Scroll to choose.",
    icon: &[
        (Mark::Box([0.26, 0.5, 0.78, 0.62]), Accent),
        (Mark::Line(&[[0.28, 0.08], [0.28, 0.92]]), Plain),
        (Mark::Line(&[[0.74, 0.62], [0.74, 0.92]]), Plain),
    ],
    prompts,
    next_mode: Some(|options| {
        options.props.variant += 1;
        "Other colours".into()
    }),
    changes_shape: false,
    ..ToolInfo::USUAL
};

fn plugin(app: &mut App) {
    app.add_systems(Update, choose.in_set(Step::Choose).run_if(in_state(Tool::Props)))
        .add_systems(Update, put.in_set(Step::Begin).run_if(ready(Tool::Props)))
        .add_systems(Update, string_up.in_set(Step::Use).run_if(in_state(Using(Tool::Props))))
        .add_systems(OnExit(Using(Tool::Props)), forget::<FirstEnd>);
}

#[derive(Clone, Debug, PartialEq)]
pub struct PropOptions {
    pub kind: PropKind,
    /// How far the next prop is turned from the way that it would face, in degrees.
    pub turn: f32,
    pub size: f32,
    /// What the next signpost says.
    pub text: String,
    /// A number that gives the next prop other colours.
    variant: i32,
}

impl Default for PropOptions {
    fn default() -> Self {
        Self { kind: default(), turn: 0.0, size: 1.0, text: "WELCOME".into(), variant: 0 }
    }
}

impl PropOptions {
    pub fn prop(&self, kind: PropKind) -> Prop {
        let text = if kind == PropKind::Signpost { self.text.clone() } else { String::new() };
        Prop { size: self.size, text, ..Prop::new(kind, default()) }
    }
}

#[derive(Resource)]
struct FirstEnd(Vec3);

fn prompts(world: &World) -> Prompts {
    let kind = world.resource::<ToolOptions>().props.kind;
    match kind.mount() {
        _ if world.contains_resource::<FirstEnd>() => {
            Prompts::of(Action::Place, "the other end").and(Action::Grab, "cancel")
        }
        Mount::Strung => Prompts::of(Action::Place, "one end").and(Input::Wheel, "which prop"),
        _ => Prompts::of(Action::Place, "place")
            .and(Input::Wheel, "which prop")
            .and(Action::Turn, "turn")
            .and(Action::NextMode, "colours"),
    }
}

fn choose(actions: Res<Actions>, mut options: ResMut<ToolOptions>, mut cues: MessageWriter<Cue>) {
    let notches = actions.notches(Receiver::Tool);
    if notches != 0 {
        options.props.kind = cycle(options.props.kind, -notches as isize);
        cues.write(Cue::Tick);
    }
}

/// Shows a prop as the ghost. It is laid at the origin, so that the ghost stays the same while it is only moved.
fn show(prop: Prop, placer: &mut Placer) {
    // Chairs in a row should match, and market stalls should not.
    let count = if prop.kind == PropKind::MarketStall { placer.build.structures().len() as i32 } else { 0 };
    let (seed, position) = (hash(2, [placer.options.props.variant, count]) % 10_000, prop.place.position);
    let prop = Prop { place: Placement { position: Vec3::ZERO, ..prop.place }, ..prop };
    placer.show((Stamp::new([Structure { seed, ..Structure::new(Form::Prop(prop)) }]), position));
}

fn sited(placer: &Placer) -> Result<Prop, &'static str> {
    let options = &placer.options.props;
    let prop = options.prop(options.kind);
    let siting = Siting { build: &placer.build, ray: placer.eye.aim(), ignored: &[] };
    Ok(Prop { place: siting.place(&prop, options.turn)?, ..prop })
}

fn put(actions: Res<Actions>, mut placer: Placer, mut gestures: Gestures) {
    let is_pressed = actions.got(Receiver::Tool, Action::Place);
    match sited(&placer) {
        Err(advice) => _ = placer.notices.write_batch(is_pressed.then(|| Notice::new(advice))),
        Ok(prop) if prop.kind.mount() == Mount::Strung && is_pressed => {
            gestures.begin(Gesture::UsingTool, FirstEnd(prop.place.position))
        }
        Ok(prop) => {
            show(Prop { span: prop.span / 8.0, ..prop }, &mut placer);
            if is_pressed {
                placer.place(InTheWay::Refuse);
            }
        }
    }
}

fn string_up(actions: Res<Actions>, first: Res<FirstEnd>, mut placer: Placer, mut gestures: Gestures) {
    let got = |action| actions.got(Receiver::Gesture, action);
    if got(Action::Grab) {
        return gestures.end();
    }
    let Ok(prop) = sited(&placer) else { return };
    let (span, longest) = (prop.place.position - first.0, *Prop::SPANS.end());
    if !(0.5..longest).contains(&span.length()) {
        let advice = format!("{} is from 0.5 to {longest} m long", title(prop.kind));
        placer.notices.write_batch(got(Action::Place).then(|| Notice::new(advice)));
        return;
    }
    show(Prop { place: Placement::at(first.0), span, ..prop }, &mut placer);
    if got(Action::Place) && placer.place(InTheWay::Refuse) {
        gestures.end();
    }
}
