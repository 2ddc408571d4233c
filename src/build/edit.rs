//! An edit is a list of changes that a tool requests. [`Build::prepare`] turns it into a [`Transaction`], which can be
//! checked and sent.

use bevy::math::IVec2;
use bevy::platform::collections::HashMap;

use super::digest::Digest;
use super::transaction::Change;
use super::{Build, GroupId, Id, Refusal, SavedId, Thing, Transaction};
use crate::build::land::Node;

#[derive(Clone, Debug, PartialEq)]
enum Request {
    /// Adds a thing. If no id is given, it gets the next free one.
    Add(Option<Id>, Thing),
    Set(Id, Thing),
    Remove(Id),
    Nest(GroupId, Option<GroupId>),
    Number(Id, SavedId),
    Shape(IVec2, Node),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Edit(Vec<Request>);

impl Edit {
    pub fn adding(things: impl IntoIterator<Item = impl Into<Thing>>) -> Self {
        Self(things.into_iter().map(|thing| Request::Add(None, thing.into())).collect())
    }

    /// Adds things under ids from [`Build::reserve_id`], or puts back things that are gone.
    pub fn adding_as(things: impl IntoIterator<Item = (Id, impl Into<Thing>)>) -> Self {
        Self(things.into_iter().map(|(id, thing)| Request::Add(Some(id), thing.into())).collect())
    }

    /// Replaces existing things. The edit is refused if one of them has been deleted.
    pub fn setting(things: impl IntoIterator<Item = (Id, impl Into<Thing>)>) -> Self {
        Self(things.into_iter().map(|(id, thing)| Request::Set(id, thing.into())).collect())
    }

    pub fn removing(ids: impl IntoIterator<Item = Id>) -> Self {
        Self(ids.into_iter().map(Request::Remove).collect())
    }

    /// Sets or clears the parent of each group.
    pub fn nesting(groups: impl IntoIterator<Item = (GroupId, Option<GroupId>)>) -> Self {
        Self(groups.into_iter().map(|(group, parent)| Request::Nest(group, parent)).collect())
    }

    /// Gives things the ids that they have in files.
    pub fn numbering(numbers: impl IntoIterator<Item = (Id, SavedId)>) -> Self {
        Self(numbers.into_iter().map(|(id, number)| Request::Number(id, number)).collect())
    }

    /// Sets land nodes, which lie at whole metres. Structures that stand there move up or down with the ground.
    pub fn shaping(nodes: impl IntoIterator<Item = (IVec2, Node)>) -> Self {
        Self(nodes.into_iter().map(|(at, node)| Request::Shape(at, node)).collect())
    }

    pub fn then(mut self, next: Self) -> Self {
        self.0.extend(next.0);
        self
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }
}

impl Build {
    /// Prepares and commits an edit of this build's own writer. The inverse is empty if nothing changed.
    pub fn apply(&mut self, edit: Edit) -> Result<Transaction, Refusal> {
        let first_serial = self.writers.next_serial();
        let inverse = self.prepare(edit).and_then(|transaction| self.commit(transaction));
        inverse.inspect_err(|_| self.writers.rewind(first_serial))
    }

    /// Assigns ids to new things, and records in each change the value that it expects to replace.
    pub fn prepare(&self, edit: Edit) -> Result<Transaction, Refusal> {
        // Several requests may have the same target. Each then expects the result of the one before it.
        let (mut things, mut parents, mut numbers, mut nodes) =
            (HashMap::new(), HashMap::new(), HashMap::new(), HashMap::new());
        let mut changes = Vec::with_capacity(edit.len());
        // An edit that only adds, as loading a level does, is spared hashing each thing.
        let replaces = edit.0.iter().any(|request| matches!(request, Request::Set(..) | Request::Remove(_)));
        for request in edit.0 {
            let mut replace = |id: Id, new: Option<&Thing>| match things.insert(id, new.map(Digest::of)) {
                Some(earlier) => Ok(earlier),
                None if self.has_had(id) => Ok(self.thing(id).as_ref().map(Digest::of)),
                None => Err(Refusal::UnknownId),
            };
            changes.push(match request {
                Request::Add(id, thing) => {
                    let id = id.unwrap_or_else(|| self.reserve_id());
                    things.extend(replaces.then(|| (id, Some(Digest::of(&thing)))));
                    Change::Thing { id, expected: None, new: Some(thing) }
                }
                Request::Set(id, thing) => Change::Thing {
                    id,
                    expected: Some(replace(id, Some(&thing))?.ok_or(Refusal::Gone)?),
                    new: Some(thing),
                },
                Request::Remove(id) => match replace(id, None)? {
                    None => continue,
                    expected => Change::Thing { id, expected, new: None },
                },
                Request::Nest(group, new) => {
                    let expected = parents
                        .insert(group, new)
                        .unwrap_or_else(|| self.groups.parents.get(&group).copied());
                    Change::Nest { group, expected, new }
                }
                Request::Number(id, new) => Change::Number {
                    id,
                    expected: numbers.insert(id, new).or_else(|| self.saved_ids.number(id)),
                    new: Some(new),
                },
                Request::Shape(at, node) => {
                    let new = self.land.rounded(at, node);
                    Change::Land {
                        at,
                        expected: nodes.insert(at, new).unwrap_or_else(|| self.land.base_node(at)),
                        new,
                    }
                }
            });
        }
        Ok(Transaction { writer: self.writer(), changes, is_inverse: false })
    }
}
