//! Files in a browser. They are all in memory, so reading never waits.
//!
//! A path under [`Folders::KEPT`] is a record that the browser stores. Writing to [`Folders::DOWNLOADS`] starts a
//! download. A file that the player has picked or dropped has its bare name, and lasts until they pick again.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io::{self, Cursor, ErrorKind, Read, Write};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use wasm_bindgen::prelude::*;

use crate::platform::records::{Change, Record, Records};
use crate::platform::{Folders, progress, time};

thread_local! {
    static KEPT: RefCell<Records> = RefCell::default();
    static PICKED: RefCell<BTreeMap<PathBuf, Record>> = RefCell::default();
}

#[wasm_bindgen(raw_module = "./storage.js")]
extern "C" {
    #[wasm_bindgen(js_name = putRecord)]
    fn put_record(id: &str, path: &str, changed: f64, bytes: &[u8]);

    #[wasm_bindgen(js_name = deleteRecord)]
    fn delete_record(id: &str);
}

#[wasm_bindgen(raw_module = "./files.js")]
extern "C" {
    fn download(name: &str, bytes: &[u8]);
}

/// Changes the records, and asks the browser to store the changes.
fn change_kept<T>(change: impl FnOnce(&mut Records) -> T) -> T {
    let result = KEPT.with_borrow_mut(change);
    for change in KEPT.with_borrow_mut(Records::take_unsent) {
        match change {
            Change::Put(Record { id, path, changed, bytes }) => {
                let changed = changed.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default();
                put_record(&id, &path.to_string_lossy(), changed.as_millis() as f64, &bytes);
            }
            Change::Delete(id) => delete_record(&id),
        }
    }
    result
}

/// Takes in a record that the browser holds. `changed` is in milliseconds since 1970.
pub(super) fn receive_record(id: String, path: PathBuf, changed: u64, bytes: Vec<u8>) {
    let changed = SystemTime::UNIX_EPOCH + Duration::from_millis(changed);
    change_kept(|kept| kept.apply(Change::Put(Record { id, path, changed, bytes: bytes.into() })));
}

pub(super) fn forget_record(id: String) {
    change_kept(|kept| kept.apply(Change::Delete(id)));
}

pub(super) fn receive_picked(files: impl Iterator<Item = (PathBuf, Vec<u8>)>) {
    let record =
        |(name, bytes): (PathBuf, Vec<u8>)| (name.clone(), Record::new(&name, bytes.into(), time::now()));
    PICKED.set(files.map(record).collect());
}

fn find(path: &Path) -> io::Result<Record> {
    let path = real_path(path);
    let kept = KEPT.with_borrow(|kept| kept.get(&path).cloned());
    Ok(kept.or_else(|| PICKED.with_borrow(|picked| picked.get(&path).cloned())).ok_or(ErrorKind::NotFound)?)
}

/// The paths of all files in a folder and the folders under it.
fn under(folder: &Path) -> Vec<PathBuf> {
    let mut paths = KEPT.with_borrow(|kept| Vec::from_iter(kept.paths().cloned()));
    PICKED.with_borrow(|picked| paths.extend(picked.keys().cloned()));
    paths.retain(|path| path.starts_with(folder));
    paths
}

pub struct FileInfo {
    pub bytes: u64,
    pub changed: SystemTime,
}

pub fn info(path: &Path) -> io::Result<FileInfo> {
    find(path).map(|file| FileInfo { bytes: file.bytes.len() as u64, changed: file.changed })
}

pub fn is_file(path: &Path) -> bool {
    find(path).is_ok()
}

pub fn is_free(path: &Path) -> bool {
    !is_file(path)
}

pub fn real_path(path: &Path) -> PathBuf {
    path.components().filter(|step| *step != Component::CurDir).collect()
}

pub fn lasting_path(path: &Path) -> Option<PathBuf> {
    path.parent()?.starts_with(Folders::KEPT).then(|| path.to_owned())
}

pub fn list(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let folder = real_path(folder);
    under(&folder).into_iter().filter(move |path| path.parent() == Some(&folder))
}

pub fn open(path: &Path) -> io::Result<impl Read + use<>> {
    find(path).map(|file| Cursor::new(file.bytes))
}

/// Does nothing, since a folder is only the start of a path here.
pub fn make_folder(_folder: &Path) -> io::Result<()> {
    Ok(())
}

pub fn remove_file(path: &Path) -> io::Result<()> {
    Ok(change_kept(|kept| kept.remove(path)).map(drop).ok_or(ErrorKind::NotFound)?)
}

pub fn remove_folder(folder: &Path) -> io::Result<()> {
    under(folder).iter().try_for_each(|path| remove_file(path))
}

/// Renames a file, or a folder with all that is in it.
pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    under(from).iter().try_for_each(|path| {
        let (file, rest) = (find(path)?, path.iter().skip(from.iter().count()));
        store(&PathBuf::from_iter(to.iter().chain(rest)), file.bytes, file.changed);
        remove_file(path)
    })
}

pub fn copy(from: &Path, to: &Path) -> io::Result<()> {
    find(from).map(|file| store(to, file.bytes, time::now()))
}

pub fn set_changed(path: &Path, time: SystemTime) -> io::Result<()> {
    find(path).map(|file| store(path, file.bytes, time))
}

fn store(path: &Path, bytes: Arc<[u8]>, changed: SystemTime) {
    let replaced = find(path).ok().map(|old| old.id);
    change_kept(|kept| kept.put(Record::new(path, bytes, changed), replaced));
}

pub fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    // Another tab may replace the file while `fill` gives way, and its record must then be left alone.
    let (replaced, mut bytes) = (find(path).ok().map(|old| old.id), Vec::new());
    fill(&mut bytes)?;
    match path.strip_prefix(Folders::DOWNLOADS) {
        Ok(name) => download(&name.to_string_lossy(), &bytes),
        Err(_) => change_kept(|kept| kept.put(Record::new(path, bytes.into(), time::now()), replaced)),
    }
    Ok(())
}

pub fn replace_unless_cancelled(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    replace(path, |out| fill(out).and_then(|()| progress::check().map_err(io::Error::other)))
}

/// Always succeeds. The browser says only later whether it has stored a file.
pub fn check_replaceable(_path: &Path) -> io::Result<()> {
    Ok(())
}

pub fn add(
    folder: &Path,
    stem: &str,
    extension: &str,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<PathBuf> {
    let mut bytes = Vec::new();
    fill(&mut bytes)?;
    let stems = std::iter::once(stem.to_owned()).chain((2..).map(|number| format!("{stem}-{number}")));
    let mut paths = stems.map(|stem| folder.join(format!("{stem}.{extension}")));
    let path = paths.find(|path| is_free(path)).ok_or(ErrorKind::AlreadyExists)?;
    replace(&path, |out| out.write_all(&bytes)).map(|()| path)
}

/// Does nothing, since a draft is only ever in memory.
pub fn sweep_drafts(_path: &Path) {}
