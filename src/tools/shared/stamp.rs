//! Things that are not yet in the build, around an origin of their own.

use std::collections::BTreeMap;
use std::sync::Arc;

use bevy::math::Vec3;
use bevy::platform::collections::{HashMap, HashSet};

use super::resting_place::room_of;
use crate::build::land::Land;
use crate::build::structure::Structure;
use crate::build::{Block, Bounds, Build, Edit, GroupId, Id, Joint, Thing};
use crate::game::notice::counted;

#[derive(Clone, Debug)]
pub struct Stamp {
    pub blocks: Arc<[Block]>,
    pub structures: Vec<Arc<Structure>>,
    /// The joints, whose ends are indices into the blocks followed by the structures.
    pub joints: Vec<Joint>,
    /// Joints whose base was not copied, such as a wheel's. Each attaches to whatever the stamp is put on.
    pub mountings: Vec<Joint>,
    /// Its blocks, and those that its structures would have on level ground.
    pub shown: Arc<[Block]>,
    /// The group that each of its nested groups is in.
    pub parents: BTreeMap<GroupId, GroupId>,
    /// The space that it takes up.
    pub room: Bounds,
    /// True if it is only walls and paths copied from the land. They are refitted to it, whatever the offset's height.
    pub bends: bool,
}

impl PartialEq for Stamp {
    fn eq(&self, other: &Self) -> bool {
        let has_same_things = || {
            self.blocks == other.blocks
                && self.structures == other.structures
                && self.joints == other.joints
                && self.parents == other.parents
        };
        self.bends == other.bends && (Arc::ptr_eq(&self.shown, &other.shown) || has_same_things())
    }
}

impl Stamp {
    pub fn new(things: impl IntoIterator<Item = impl Into<Thing>>) -> Self {
        Self::grouped(things, BTreeMap::new())
    }

    pub fn grouped(
        things: impl IntoIterator<Item = impl Into<Thing>>,
        parents: BTreeMap<GroupId, GroupId>,
    ) -> Self {
        let (mut blocks, mut structures, mut joints) = (Vec::new(), Vec::new(), Vec::new());
        things.into_iter().for_each(|thing| match thing.into() {
            Thing::Block(block) => blocks.push(block),
            Thing::Structure(structure) => structures.push(structure),
            Thing::Joint(joint) => joints.push(*joint),
        });
        let rooms = blocks.iter().map(room_of).chain(structures.iter().map(|structure| structure.bounds()));
        let room = Bounds::enclosing(rooms).unwrap_or(Bounds::around(Vec3::ZERO, Vec3::ZERO));
        let blocks: Arc<[_]> = blocks.into();
        let shown = match structures.is_empty() {
            true => blocks.clone(),
            false => blocks.iter().cloned().chain(laid_together(&structures, room.min.y)).collect(),
        };
        Self { blocks, structures, joints, mountings: Vec::new(), shown, parents, room, bends: false }
    }

    /// Copies things from the build, with their groups, mounted parts and joints. Returns `None` if there are none.
    pub fn copy(ids: impl IntoIterator<Item = Id>, build: &Build) -> Option<Self> {
        let mut ids = build.with_joints(build.with_mounted(ids.into_iter().collect()));
        ids.sort_by_key(|&id| (build.joint(id).is_some(), build.structure(id).is_some()));
        let joined: HashSet<_> = build.joints().flat_map(|(_, joint)| joint.ends()).collect();
        let places: HashMap<_, _> = ids
            .iter()
            .enumerate()
            .filter(|(_, id)| joined.contains(id))
            .map(|(index, id)| (*id, Id::nth(index)))
            .collect();
        let copy = |&id: &Id| match build.thing(id)? {
            Thing::Joint(joint) => joint.renamed(|end| places.get(end).copied()).map(Thing::from),
            thing => Some(thing),
        };
        let things: Vec<_> = ids.iter().filter_map(copy).collect();
        let groups = things.iter().flat_map(|thing| build.ancestry(thing.group()));
        let parents = groups.filter_map(|group| Some((group, build.ancestry(Some(group)).nth(1)?))).collect();
        let loosened = build.joints().filter(|(_, joint)| {
            !joint.kind.is_line() && joint.base.is_some_and(|base| !places.contains_key(&base))
        });
        let mountings: Vec<_> = loosened
            .filter_map(|(_, joint)| Joint { base: None, ..*joint }.renamed(|end| places.get(end).copied()))
            .collect();
        let lies_on_land =
            |thing: &Thing| thing.as_structure().is_some_and(|line| build.land().bears_whole_line(line));
        let bends = mountings.is_empty() && things.iter().all(lies_on_land);
        (!things.is_empty()).then(|| Self { mountings, bends, ..Self::grouped(things, parents) })
    }

    pub fn things(&self) -> impl Iterator<Item = Thing> {
        self.blocks
            .iter()
            .cloned()
            .map(Thing::Block)
            .chain(self.structures.iter().cloned().map(Thing::Structure))
            .chain(self.joints.iter().copied().map(Thing::from))
    }

    /// Returns the block or structure that a joint's end refers to.
    pub fn held(&self, end: Id) -> Option<Thing> {
        let structure =
            || self.structures.get(end.index() - self.blocks.len()).cloned().map(Thing::Structure);
        self.blocks.get(end.index()).cloned().map(Thing::Block).or_else(structure)
    }

    pub fn changed(&self, mut change: impl FnMut(Thing) -> Thing) -> Self {
        let mountings = self.mountings.iter().filter_map(|&joint| change(joint.into()).as_joint().copied());
        Self {
            mountings: mountings.collect(),
            bends: self.bends,
            ..Self::grouped(self.things().map(change), self.parents.clone())
        }
    }

    /// Returns a copy that does not bend to the land, for placing above the ground.
    pub fn rigid(&self) -> Self {
        Self { bends: false, ..self.clone() }
    }

    /// The middle of its underside.
    pub fn foot(&self) -> Vec3 {
        self.room.centre().with_y(self.room.min.y)
    }

    /// Its structures as they would be placed.
    pub fn structures_at(&self, offset: Vec3, land: &Land) -> impl Iterator<Item = Structure> {
        let moved = self.structures.iter().map(move |structure| structure.moved(offset));
        moved.map(move |structure| if self.bends { land.with_points_on_it(structure) } else { structure })
    }

    /// Returns the offset, raised until the land no longer pokes through any building's floor.
    pub fn clear_of(&self, land: &Land, offset: Vec3) -> Vec3 {
        let buildings = self.structures.iter().filter(|structure| structure.building().is_some());
        let depths = buildings.map(|building| land.depth(&building.moved(offset)));
        offset + Vec3::Y * depths.fold(0.0, f32::max)
    }

    /// Describes the stamp, such as "2 structures and 1 block".
    pub fn contents(&self) -> String {
        contents(self.structures.len(), self.blocks.len(), "")
    }
}

/// Describes counts of structures and blocks. `adjective` must be empty or end with a space.
pub fn contents(structures: usize, blocks: usize, adjective: &str) -> String {
    let [some, loose] = [(structures, "structure"), (blocks, "block")]
        .map(|(count, noun)| counted(count, &format!("{adjective}{noun}")));
    match (structures, blocks) {
        (0, _) => loose,
        (_, 0) => some,
        _ => format!("{some} and {loose}"),
    }
}

/// Returns the structures' blocks on level ground. There are none if they exceed the limits, which placing reports.
fn laid_together(structures: &[Arc<Structure>], ground: f32) -> Vec<Block> {
    let mut build = Build::default();
    build.set_land(Land::level(ground));
    _ = build.apply(Edit::adding(structures.iter().cloned().map(Thing::Structure)));
    build.blocks_of(build.structures().map(|(id, _)| id)).cloned().collect()
}
