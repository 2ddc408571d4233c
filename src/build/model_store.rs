//! Looks up a build's models by hash. A serialised transaction carries only the hashes of its models.

use std::sync::{Arc, Weak};

use bevy::platform::collections::HashMap;

use super::transaction::Change;
use super::{Block, Build, Kind, Model, ModelHash, Refusal, Thing};

/// Holds weak references only. The blocks and the undo steps that use a model keep it alive. Importing a file twice
/// makes two models with one hash, and either may outlive the other.
#[derive(Clone, Debug, Default)]
pub(super) struct ModelStore(HashMap<ModelHash, Vec<Weak<Model>>>);

impl ModelStore {
    pub fn remember(&mut self, model: &Arc<Model>) {
        let copies = self.0.entry(model.hash()).or_default();
        copies.retain(|copy| copy.strong_count() > 0 && copy.as_ptr() != Arc::as_ptr(model));
        copies.push(Arc::downgrade(model));
    }

    fn get(&self, hash: ModelHash) -> Option<Arc<Model>> {
        self.0.get(&hash)?.iter().find_map(Weak::upgrade)
    }

    /// Replaces each placeholder in the changes with the model that has its hash.
    pub fn fill_in(&self, changes: &mut [Change]) -> Result<(), Refusal> {
        for change in changes {
            if let Change::Thing {
                new: Some(Thing::Block(Block { kind: Kind::Model(_, model), .. })), ..
            } = change
                && model.is_only_named()
            {
                *model = self.get(model.hash()).ok_or(Refusal::MissingModel(model.hash()))?;
            }
        }
        Ok(())
    }
}

impl Build {
    pub fn model(&self, hash: ModelHash) -> Option<Arc<Model>> {
        self.models.get(hash)
    }

    /// Lets transactions refer to a model by its hash, for as long as the caller or a block keeps the model alive.
    pub fn offer_model(&mut self, model: &Arc<Model>) {
        self.models.remember(model);
    }
}
