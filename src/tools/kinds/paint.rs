//! The paint tool: gives blocks the current material and colour.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use crate::build::structure::Role;
use crate::build::{Build, Edit, Id, Paint, Thing};
use crate::game::frame::Step;
use crate::game::modes::Gesture;
use crate::game::notice::Cue;
use crate::player::controls::{Action, Actions, Receiver};
use crate::player::settings::{Hint, Settings};
use crate::scene::SceneSettings;
use crate::tools::commands::furniture::taking_over;
use crate::tools::commands::mirror::with_images;
use crate::tools::shared::gesture::{Gestures, forget};
use crate::tools::tool::Ink::*;
use crate::tools::tool::{Mark, ToolInfo, Using, ready};
use crate::tools::{Aim, Prompts, Proposal, Selection, Tool, ToolOptions, UndoStep};

pub const TOOL: ToolInfo = ToolInfo {
    plugin,
    help: "Click to give a block or the selection the current material and colour, or only a colour. On a building, aim at its walls, roof or trim.",
    hint: Some(Hint::Paint),
    icon: &[
        (Mark::Box([0.12, 0.12, 0.76, 0.38]), Accent),
        (Mark::Line(&[[0.76, 0.25], [0.9, 0.25], [0.9, 0.52], [0.48, 0.52], [0.48, 0.92]]), Plain),
    ],
    next_mode: Some(|options| {
        options.keeps_material ^= true;
        if options.keeps_material { "Paint: the colour alone" } else { "Paint: the material and the colour" }
            .into()
    }),
    prompts: |world| {
        let keeps_material = world.resource::<ToolOptions>().keeps_material;
        Prompts::of(Action::Place, if keeps_material { "colour" } else { "paint" })
            .and(Action::NextMode, if keeps_material { "material too" } else { "colour alone" })
            .and(Action::Pick, "take material")
            .and(Action::NextMaterial, "material")
    },
    keeps_selection: true,
    ..ToolInfo::USUAL
};

fn plugin(app: &mut App) {
    app.add_systems(Update, follow_brush.in_set(Step::Guide))
        .add_systems(Update, (begin.run_if(ready(Tool::Paint)), paint_selection).in_set(Step::Begin))
        .add_systems(Update, stroke.in_set(Step::Use).run_if(in_state(Using(Tool::Paint))))
        .add_systems(OnExit(Using(Tool::Paint)), forget::<Stroke>);
}

/// Decides what the player means to paint with. A colour that is chosen by itself keeps each thing's material, but not
/// one that is chosen for a material that has just been taken up to paint with.
fn follow_brush(
    settings: Res<Settings>,
    actions: Res<Actions>,
    mut options: ResMut<ToolOptions>,
    mut last: Local<Option<Paint>>,
    mut is_material_new: Local<bool>,
) {
    let now = settings.brush.paint();
    let before = last.replace(now).unwrap_or(now);
    let was_picked = actions.fired().any(|action| matches!(action, Action::Pick | Action::PickAll));
    if now.material != before.material || was_picked {
        (options.keeps_material, *is_material_new) = (false, true);
    } else if now.color != before.color {
        options.keeps_material = now.color.is_some() && !*is_material_new;
    }
    // Building or painting with a material uses the choice up.
    *is_material_new &= !actions.active(Action::Place);
}

#[derive(Resource)]
struct Stroke(UndoStep);

#[derive(SystemParam)]
struct Painter<'w> {
    build: Res<'w, Build>,
    settings: Res<'w, Settings>,
    options: Res<'w, ToolOptions>,
    scene: Res<'w, SceneSettings>,
    proposals: MessageWriter<'w, Proposal>,
}

impl Painter<'_> {
    /// Returns what the brush makes of an old paint.
    fn over(&self, old: Option<Paint>) -> Paint {
        let paint = self.settings.brush.paint();
        let kept = old.filter(|_| self.options.keeps_material);
        kept.map_or(paint, |old| Paint { color: Some(paint.shown_color()), ..old })
    }

    /// Paints the piece of a house's furniture that a block is in, which makes it a prop of the player's own.
    fn paint_furniture(&mut self, id: Id, step: UndoStep) -> Option<()> {
        let (furniture, block) = self.build.furniture_at(id).zip(self.build.get(id))?;
        // The house counts all its furniture as trim, so the piece is laid alone to find the block's role in it.
        let mut alone = Build::default();
        alone.apply(Edit::adding([furniture.structure.clone()])).ok()?;
        let twin = alone.blocks().find(|(_, own)| own.coincides_with(block));
        let role = twin.and_then(|(twin, _)| alone.laid_as(twin)).map_or(Role::Walls, |(_, role)| role);
        let (paint, mut painted) = (self.over(Some(furniture.structure.paint(role))), (**furniture).clone());
        painted.structure = painted.structure.painted(role, paint);
        let edit = taking_over(&self.build, self.build.owner(id), &painted, self.build.reserve_id());
        self.proposals.write(Proposal::new(edit, Cue::Dropped(paint.material.family())).in_step(Some(step)));
        Some(())
    }

    /// Paints things with the brush. On a structure it paints the role of the `aimed` block, or else the walls.
    fn paint(&mut self, ids: Vec<Id>, aimed: Option<Id>, step: Option<UndoStep>) {
        let role = aimed.and_then(|id| self.build.laid_as(id)).map_or(Role::Walls, |(_, role)| role);
        let (paint, ids) = (self.settings.brush.paint(), with_images(ids, self.scene.symmetry, &self.build));
        let painted = |thing| match thing {
            Thing::Block(block) => Thing::from(block.painted(self.over(block.paint()))),
            Thing::Structure(structure) => {
                structure.painted(role, self.over(Some(structure.paint(role)))).into()
            }
            Thing::Joint(_) => thing,
        };
        let edit = Edit::setting(ids.into_iter().filter_map(|id| Some((id, painted(self.build.thing(id)?)))));
        self.proposals.write(Proposal::new(edit, Cue::Dropped(paint.material.family())).in_step(step));
    }
}

fn begin(
    actions: Res<Actions>,
    aim: Res<Aim>,
    selection: Res<Selection>,
    mut painter: Painter,
    mut gestures: Gestures,
) {
    if actions.got(Receiver::Tool, Action::Place) {
        let step = UndoStep::new();
        if aim.block().is_some_and(|id| selection.contains(&painter.build.owner(id))) {
            painter.paint(selection.iter().copied().collect(), aim.block(), Some(step));
        }
        gestures.begin(Gesture::UsingTool, Stroke(step));
    }
}

fn stroke(
    actions: Res<Actions>,
    aim: Res<Aim>,
    stroke: Res<Stroke>,
    mut painter: Painter,
    mut gestures: Gestures,
) {
    if !actions.active(Action::Place) {
        gestures.end();
    } else if aim.block().and_then(|id| painter.paint_furniture(id, stroke.0)).is_none() {
        let ids = aim.block().map(|id| painter.build.owner(id)).into_iter().collect();
        painter.paint(ids, aim.block(), Some(stroke.0));
    }
}

fn paint_selection(actions: Res<Actions>, selection: Res<Selection>, mut painter: Painter) {
    if actions.got(Receiver::Commands, Action::PaintSelection) {
        painter.paint(selection.iter().copied().collect(), None, None);
    }
}
