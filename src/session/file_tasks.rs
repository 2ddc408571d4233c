//! The file work behind each request. All of it runs off the main thread.

use std::path::{Path, PathBuf};

use super::Opened;
use crate::build::{Build, Edit, Lamp};
use crate::files::level::{self, Header};
use crate::files::{
    self, Cause, Companions, Export, Exporting, FileError, HeightMap, Imported, Level, Note, Source,
    Versions, library, link, model,
};
use crate::game::notice::Notice;
use crate::platform::{Folders, storage};
use crate::tools::{Incoming, Stamp};

pub enum Done {
    Opened(Box<Opened>),
    Imported(Stamp, Option<Box<Incoming>>, Vec<Notice>),
    /// The notices say where the export went, and what was changed in it.
    Exported(Vec<Notice>),
    /// A height map has been read. It has a note if it was cropped.
    Shaped(Edit, Option<FileError>),
    Linked(Result<String, link::TooLarge>),
    Said(String),
}

impl From<Opened> for Done {
    fn from(opened: Opened) -> Self {
        Self::Opened(opened.into())
    }
}

type Outcome = Result<Done, FileError>;

pub fn rename(path: &Path, name: String) -> Outcome {
    let Level { header, build, .. } = Level::load(path)?;
    let header = Header { name, ..header };
    level::save(path, &header, &build.snapshot())?;
    Ok(Done::Said(format!("Renamed to “{}”", header.name)))
}

pub fn duplicate(path: &Path, folders: &Folders) -> Outcome {
    let Level { mut header, build, .. } = Level::load(path)?;
    header.name += " copy";
    let copy = library::add(folders, &header, &build.snapshot())?;
    Versions::of(path, folders).share_thumbnail(&Versions::of(&copy, folders));
    Ok(Done::Said(format!("Made “{}”", header.name)))
}

pub fn delete(path: &Path, folders: &Folders) -> Outcome {
    move_with_versions(path, &folders.trash(), folders)?;
    Ok(Done::Said("Deleted. “Bring back” in My builds undoes that".into()))
}

pub fn undelete(path: &Path, folders: &Folders) -> Outcome {
    move_with_versions(path, &folders.builds(), folders)?;
    Ok(Done::Said("Brought back".into()))
}

pub fn delete_for_good(path: &Path, folders: &Folders) -> Outcome {
    storage::remove_file(path).map_err(|error| FileError::writing(path, &error))?;
    Versions::of(path, folders).remove();
    Ok(Done::Said("Deleted for good".into()))
}

fn move_with_versions(path: &Path, folder: &Path, folders: &Folders) -> Result<(), FileError> {
    let moved = library::move_to(folder, path)?;
    Versions::of(path, folders).move_to(&Versions::of(&moved, folders));
    Ok(())
}

/// Restores an earlier version of a level. The current file is kept as a version, so this can be undone.
pub fn restore(version: &Path, path: PathBuf, folders: &Folders) -> Outcome {
    let earlier = Level::load(version)?;
    Versions::of(&path, folders).keep_version()?;
    level::save(&path, &earlier.header, &earlier.build.snapshot())?;
    Opened::read(Source::File(path)).map(Done::from)
}

pub fn import(path: &Path) -> Outcome {
    match Imported::read(path, model::Reading::default())? {
        Imported::Model(model) => Ok(import_model(model, path)),
        Imported::Level(level) => import_level(*level, path),
    }
}

fn import_model(model::Loaded { block, length, unit, notes }: model::Loaded, path: &Path) -> Done {
    // These notes name a flag of the command line. In the game, the ghost's prompts offer the units.
    let is_about_size =
        |note: &FileError| matches!(*note.cause, Cause::Note(Note::Scaled { .. } | Note::UnlikelySize(_)));
    let (stamp, incoming) = (Stamp::new([block.clone()]), Incoming { block, length, unit, z_up: false });
    let size = match unit {
        model::Unit::Fit => ". Its unit is not known, so it was fitted".into(),
        _ if incoming.is_doubtful() => {
            format!(". It is {} m long, and can be fitted", model::rounded(length))
        }
        _ => String::new(),
    };
    let ready = Notice::new(format!("“{}” is ready to place{size}", files::stem_of(path)));
    let problems = notes.into_iter().filter(|note| !is_about_size(note)).map(Notice::problem);
    Done::Imported(stamp, Some(incoming.into()), problems.chain([ready]).collect())
}

fn import_level(Level { header, build, warnings }: Level, path: &Path) -> Outcome {
    let scenery_lamps = Lamp::island_pair();
    let blocks = build.blocks().filter(|(id, block)| !id.is_laid() && !scenery_lamps.contains(block));
    let mut ids: Vec<_> = blocks.map(|(id, _)| id).chain(build.structures().map(|(id, _)| id)).collect();
    ids.sort_unstable();
    let mut stamp = Stamp::copy(ids, &build)
        .filter(|stamp| !stamp.shown.is_empty())
        .ok_or_else(|| FileError::new(path, Cause::NothingToPlace))?;
    stamp
        .mountings
        .extend(stamp.joints.extract_if(.., |joint| joint.base.is_none() && joint.is_ready_part()));
    let ready = Notice::new(format!("“{}” is ready to place: {}", header.name, stamp.contents()));
    Ok(Done::Imported(stamp, None, warnings.into_iter().map(Notice::problem).chain([ready]).collect()))
}

pub fn height_map(path: &Path, top: f32) -> Outcome {
    HeightMap::read(path).map(|(map, cropped)| Done::Shaped(map.shaping(top), cropped))
}

pub fn export(path: &Path, header: &Header, build: &Build, scale: f32, with_land: bool) -> Outcome {
    // A level has its land anyway.
    let build = match with_land && Export::of(path)? != Export::Json {
        true => files::with_diorama(build).map_err(|refusal| FileError::new(path, refusal))?.snapshot(),
        false => build.snapshot(),
    };
    let notes = files::export(path, header, &build, Exporting { scale, companions: Companions::Number })?;
    let done = Notice::new(format!("Exported to {}", path.display()));
    Ok(Done::Exported(notes.into_iter().map(Notice::problem).chain([done]).collect()))
}

/// Saves a stamp as a prefab, which is an ordinary level with the things in the middle of the building ground.
pub fn save_prefab(name: String, stamp: &Stamp, folders: &Folders) -> Outcome {
    let offset = -stamp.room.centre().round().with_y(stamp.room.min.y);
    let nesting = Edit::nesting(stamp.parents.iter().map(|(&group, &parent)| (group, Some(parent))));
    let (header, mut build) = (Header { name, ..Header::default() }, Build::default());
    // A ready part is saved as joined to the world, and attaches to whatever it is later placed on.
    let mountings = stamp.mountings.iter().filter(|joint| joint.is_ready_part()).map(|&joint| joint.into());
    build
        .apply(nesting.then(Edit::adding(stamp.things().chain(mountings).map(|thing| thing.moved(offset)))))
        .map_err(|refusal| FileError::new(&folders.builds(), refusal))?;
    library::add(folders, &header, &build.snapshot())?;
    Ok(Done::Said(format!("“{}” is in My builds, ready to place", header.name)))
}
