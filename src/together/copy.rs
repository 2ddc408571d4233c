//! A whole build as it is sent to a guest. Unlike a level file it keeps every id, so that patches fit it.

use bevy::platform::collections::HashMap;
use serde::{Deserialize, Serialize};
use sunset_blocks_net::{Reason, limits};

use super::messages::SentModel;
use super::wire;
use crate::build::structure::MAX_STRUCTURES;
use crate::build::{Build, Edit, Id, Ledger, MAX_BLOCKS, Refusal, Snapshot, Thing};
use crate::common::limits::Bounded;
use crate::files::Level;
use crate::files::level::{self, Header, LevelError, RecordError};
use crate::platform::progress::{self, Cancelled};

/// The things are packed in batches of this many, which bounds the memory that unpacking takes. All structures fit in one.
const BATCH: usize = MAX_STRUCTURES;

#[derive(Serialize, Deserialize)]
pub struct BuildCopy {
    /// A level file with the header and the land, and nothing built.
    setting: String,
    ledger: Ledger,
    models: Vec<SentModel>,
    batches: Bounded<Vec<u8>, { MAX_BLOCKS / BATCH + 3 }>,
}

#[derive(Debug, thiserror::Error)]
pub enum CopyError {
    #[error(transparent)]
    Message(#[from] Reason),
    #[error(transparent)]
    Level(#[from] LevelError),
    #[error(transparent)]
    Record(#[from] RecordError),
    #[error(transparent)]
    Refused(#[from] Refusal),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

impl BuildCopy {
    pub fn of(header: &Header, snapshot: &Snapshot, ledger: Ledger) -> Self {
        let (mut bare, mut setting) = (Build::default(), Vec::new());
        bare.set_land(snapshot.land.clone());
        _ = level::write(&mut setting, header, &bare.snapshot());
        let mut models = HashMap::new();
        let mut blocks = snapshot
            .loose_things()
            .inspect(|(_, thing)| models.extend(thing.as_model().map(|model| (model.hash(), model.clone()))));
        let batches = std::iter::repeat_with(|| Vec::from_iter(blocks.by_ref().take(BATCH)))
            .take_while(|batch| !batch.is_empty() && progress::check().is_ok())
            // Structures come last, so that each is laid only once, with everything under it in place.
            .chain([snapshot.structure_things().collect()])
            .map(|batch| wire::pack(&batch))
            .collect();
        let setting = String::from_utf8(setting).unwrap_or_default();
        Self { setting, ledger, models: models.into_values().map(SentModel).collect(), batches }
    }

    /// Returns the level, after all the checks of a file.
    pub fn open(self) -> Result<Level, CopyError> {
        let Level { header, build: bare, .. } = level::parse(self.setting.as_bytes())?;
        let mut build = Build::default();
        build.set_land(bare.land().clone());
        level::check_groups(self.ledger.groups())?;
        build.open_ledger(&self.ledger)?;
        self.models.iter().for_each(|model| build.offer_model(&model.0));
        let mut add = |things: Vec<(Id, Thing)>| -> Result<(), CopyError> {
            things.iter().try_for_each(|(_, thing)| level::check_thing(thing))?;
            build.apply(Edit::adding_as(things))?;
            Ok(progress::check()?)
        };
        for (index, batch) in self.batches.iter().enumerate() {
            progress::reach_share("Opening the build", index as f32 / self.batches.len() as f32);
            add(wire::unpack::<Bounded<_, BATCH>>(batch, limits::GUEST.largest)?.0)?;
        }
        add(self.ledger.joints().collect())?;
        Ok(Level::new(header, build))
    }
}
