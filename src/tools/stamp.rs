//! Things that are not yet in the build, around an origin of their own.

use std::collections::BTreeMap;
use std::sync::Arc;

use bevy::math::Vec3;

use super::landing::room_of;
use crate::build::laying::Land;
use crate::build::structure::Structure;
use crate::build::{Block, Bounds, Build, Edit, GroupId, Id, Thing};
use crate::notice::counted;

#[derive(Clone, Debug)]
pub struct Stamp {
    pub blocks: Arc<[Block]>,
    pub structures: Vec<Arc<Structure>>,
    /// Its blocks, and those that its structures would have on level ground.
    pub shown: Arc<[Block]>,
    /// The group that each of its nested groups is in.
    pub parents: BTreeMap<GroupId, GroupId>,
    /// The space that it takes up.
    pub room: Bounds,
}

impl PartialEq for Stamp {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.shown, &other.shown)
            || (self.blocks == other.blocks
                && self.structures == other.structures
                && self.parents == other.parents)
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
        let (mut blocks, mut structures) = (Vec::new(), Vec::new());
        things.into_iter().for_each(|thing| match thing.into() {
            Thing::Block(block) => blocks.push(block),
            Thing::Structure(structure) => structures.push(structure),
        });
        let rooms = blocks.iter().map(room_of).chain(structures.iter().map(|structure| structure.bounds()));
        let room = Bounds::enclosing(rooms).unwrap_or(Bounds::around(Vec3::ZERO, Vec3::ZERO));
        let blocks: Arc<[_]> = blocks.into();
        let shown = match structures.is_empty() {
            true => blocks.clone(),
            false => blocks.iter().cloned().chain(laid_together(&structures, room.min.y)).collect(),
        };
        Self { blocks, structures, shown, parents, room }
    }

    /// Copies of things in the build, with their groups. Nothing if there are none.
    pub fn copy(ids: impl IntoIterator<Item = Id>, build: &Build) -> Option<Self> {
        let things: Vec<_> = ids.into_iter().filter_map(|id| build.thing(id)).collect();
        let groups = things.iter().flat_map(|thing| build.ancestry(thing.group()));
        let parents = groups.filter_map(|group| Some((group, build.ancestry(Some(group)).nth(1)?))).collect();
        (!things.is_empty()).then(|| Self::grouped(things, parents))
    }

    pub fn things(&self) -> impl Iterator<Item = Thing> {
        self.blocks
            .iter()
            .cloned()
            .map(Thing::Block)
            .chain(self.structures.iter().cloned().map(Thing::Structure))
    }

    pub fn changed(&self, change: impl FnMut(Thing) -> Thing) -> Self {
        Self::grouped(self.things().map(change), self.parents.clone())
    }

    /// "2 structures and 1 block".
    pub fn contents(&self) -> String {
        contents(self.structures.len(), self.blocks.len(), "")
    }
}

/// `adjective` ends with a space, if there is one.
pub fn contents(structures: usize, blocks: usize, adjective: &str) -> String {
    let [some, loose] = [(structures, "structure"), (blocks, "block")]
        .map(|(count, noun)| counted(count, &format!("{adjective}{noun}")));
    match (structures, blocks) {
        (0, _) => loose,
        (_, 0) => some,
        _ => format!("{some} and {loose}"),
    }
}

/// Nothing if they are past the limits, which placing them will then say.
fn laid_together(structures: &[Arc<Structure>], ground: f32) -> Vec<Block> {
    let mut build = Build::default();
    build.set_land(Land::Level(ground));
    _ = build.apply(Edit::adding(structures.iter().cloned().map(Thing::Structure)));
    build.blocks_of(build.structures().map(|(id, _)| id)).cloned().collect()
}

/// What stamps at their offsets would add that is not there already.
pub struct Additions {
    pub blocks: Vec<Block>,
    structures: Vec<Structure>,
    /// Of their fresh groups.
    nesting: Vec<(GroupId, Option<GroupId>)>,
}

impl Additions {
    pub fn of(stamps: &[(Stamp, Vec3)], build: &Build) -> Self {
        let mut unused = build.unused_groups();
        let (mut blocks, mut structures, mut nesting) = (Vec::new(), Vec::<Structure>::new(), Vec::new());
        for (stamp, offset) in stamps {
            let mut renamed = BTreeMap::new();
            let mut rename = |group: GroupId| *renamed.entry(group).or_insert_with(|| unused.next());
            blocks.extend(stamp.blocks.iter().map(|block| Block {
                group: block.group.and_then(&mut rename),
                ..block.moved(*offset).tidied()
            }));
            for structure in &stamp.structures {
                let new =
                    Structure { group: structure.group.and_then(&mut rename), ..structure.moved(*offset) };
                if build.structures_like(&new).next().is_none()
                    && !structures.iter().any(|known| known.coincides_with(&new))
                {
                    structures.push(new);
                }
            }
            nesting.extend(
                stamp.parents.iter().filter_map(|(&group, &parent)| Some((rename(group)?, rename(parent)))),
            );
        }
        Self { blocks: build.untaken(&blocks), structures, nesting }
    }

    pub fn is_empty(&self) -> bool {
        self.blocks.is_empty() && self.structures.is_empty()
    }

    pub fn into_edit(self) -> Edit {
        Edit::nesting(self.nesting).then(Edit::adding(self.blocks)).then(Edit::adding(self.structures))
    }
}
