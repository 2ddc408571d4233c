//! Finds the features and the furniture that a structure's blocks belong to.

use std::sync::Arc;

use crate::build::laying::{Belonging, Furniture};
use crate::build::structure::Feature;
use crate::build::{Block, Build, Id};

impl Build {
    fn belongings(&self, id: Id) -> impl Iterator<Item = (Id, Option<&Belonging>)> {
        let entry = self.structures.all.get(&id).into_iter();
        entry.flat_map(|entry| entry.laid.iter().copied().zip(entry.belongings.iter().map(Option::as_ref)))
    }

    pub fn belonging_at(&self, block: Id) -> Option<&Belonging> {
        self.belongings(self.laid_as(block)?.0).find(|(id, _)| *id == block)?.1
    }

    pub fn feature_at(&self, block: Id) -> Option<Feature> {
        if let Belonging::Feature(feature) = self.belonging_at(block)? { Some(*feature) } else { None }
    }

    pub fn furniture_at(&self, block: Id) -> Option<&Arc<Furniture>> {
        if let Belonging::Furniture(furniture) = self.belonging_at(block)? { Some(furniture) } else { None }
    }

    /// Returns the blocks of one feature or one piece of furniture of a structure.
    pub fn blocks_belonging_to(&self, id: Id, belonging: Belonging) -> impl Iterator<Item = &Block> {
        self.belongings(id)
            .filter(move |(_, own)| *own == Some(&belonging))
            .filter_map(|(id, _)| self.get(id))
    }

    pub fn blocks_of_feature(&self, id: Id, feature: Feature) -> impl Iterator<Item = &Block> {
        self.blocks_belonging_to(id, Belonging::Feature(feature))
    }

    /// Returns the furniture that a house has chosen for itself.
    pub fn furniture_of(&self, id: Id) -> Vec<&Arc<Furniture>> {
        let mut found = Vec::from_iter(self.belongings(id).filter_map(|(_, own)| match own? {
            Belonging::Furniture(furniture) => Some(furniture),
            Belonging::Feature(_) => None,
        }));
        found.dedup_by_key(|furniture| furniture.key);
        found
    }

    /// Returns the blocks of each thing in a structure that stays whole under gravity: all of a prop, or each piece of a
    /// house's furniture.
    pub fn furnishings(&self, id: Id) -> Vec<Vec<Id>> {
        if self.structure(id).is_some_and(|structure| structure.prop().is_some()) {
            return vec![self.parts(id).collect()];
        }
        let furniture = Vec::from_iter(self.belongings(id).filter_map(|(id, own)| match own? {
            Belonging::Furniture(furniture) => Some((id, furniture.key)),
            Belonging::Feature(_) => None,
        }));
        furniture.chunk_by(|a, b| a.1 == b.1).map(|piece| piece.iter().map(|(id, _)| *id).collect()).collect()
    }
}
