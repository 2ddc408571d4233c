//! The files that a browser keeps, as records that are added and deleted but never changed in place.
//!
//! Replacing a file adds a record with a new id, and deletes the one that this tab knew. So a write needs no read
//! first, and fits in the moment before a tab closes. If two tabs replace the same file at once, both records remain,
//! and the older one gets another name.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

pub type RecordId = String;

#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    pub id: RecordId,
    pub path: PathBuf,
    pub changed: SystemTime,
    pub bytes: Arc<[u8]>,
}

impl Record {
    pub fn new(path: &Path, bytes: Arc<[u8]>, changed: SystemTime) -> Self {
        Self { id: format!("{:016x}", fastrand::u64(..)), path: path.into(), changed, bytes }
    }

    /// Whether it is a build or a version of one. Of two thumbnails or settings, only the newer is worth keeping.
    fn is_level(&self) -> bool {
        self.path.extension().is_some_and(|extension| extension == "json") && self.path.iter().count() > 2
    }
}

#[derive(Clone, Debug)]
pub enum Change {
    Put(Record),
    Delete(RecordId),
}

/// One tab's copy of the records.
#[derive(Default)]
pub struct Records {
    by_path: BTreeMap<PathBuf, Record>,
    /// This tab's changes that the browser has not yet been asked to store.
    unsent: Vec<Change>,
}

impl Records {
    pub fn get(&self, path: &Path) -> Option<&Record> {
        self.by_path.get(path)
    }

    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.by_path.keys()
    }

    /// Stores a record in place of `replaced`, which is the one that had its path when the writing began.
    pub fn put(&mut self, record: Record, replaced: Option<RecordId>) {
        replaced.into_iter().for_each(|id| self.make(Change::Delete(id)));
        self.make(Change::Put(record));
    }

    pub fn remove(&mut self, path: &Path) -> Option<Record> {
        self.get(path).cloned().inspect(|record| self.make(Change::Delete(record.id.clone())))
    }

    pub fn take_unsent(&mut self) -> Vec<Change> {
        std::mem::take(&mut self.unsent)
    }

    fn make(&mut self, change: Change) {
        self.unsent.push(change.clone());
        self.apply(change);
    }

    /// Applies a change that the browser has already stored, from an earlier visit or from another tab.
    pub fn apply(&mut self, change: Change) {
        let (Change::Put(Record { id, .. }) | Change::Delete(id)) = &change;
        self.by_path.retain(|_, record| record.id != *id);
        let Change::Put(mut newer) = change else { return };
        let mut older = self.by_path.remove(&newer.path);
        if let Some(older) = older.as_mut().filter(|old| (old.changed, &old.id) > (newer.changed, &newer.id))
        {
            std::mem::swap(older, &mut newer);
        }
        self.by_path.insert(newer.path.clone(), newer);
        match older {
            // The name follows from the id, so every tab chooses the same one.
            Some(older) if older.is_level() => {
                let stem = older.path.file_stem().unwrap_or_default().display();
                let path = older.path.with_file_name(format!("{stem}-{:.6}.json", older.id));
                self.make(Change::Put(Record { path, ..older }));
            }
            Some(older) => self.make(Change::Delete(older.id)),
            None => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::{BTreeSet, VecDeque};
    use std::time::Duration;

    use proptest::prelude::*;

    use super::*;
    use crate::build::tests::seeded;

    const HUT: &str = "browser/builds/hut.json";

    /// Two tabs and the browser's database. Each tab hears of the other's changes only when it is told to.
    #[derive(Default)]
    struct Browser {
        tabs: [Records; 2],
        unheard: [VecDeque<Change>; 2],
        stored: BTreeMap<RecordId, Record>,
        writes: u8,
    }

    impl Browser {
        /// Replaces a file by one byte, which is the number of the write. Returns the byte that was replaced.
        fn write(&mut self, tab: usize, path: &str) -> Option<u8> {
            self.writes += 1;
            let time = SystemTime::UNIX_EPOCH + Duration::from_secs(self.writes.into());
            let old = self.tabs[tab].get(path.as_ref()).cloned();
            let record = Record::new(path.as_ref(), [self.writes].into(), time);
            self.tabs[tab].put(record, old.clone().map(|old| old.id));
            self.store(tab);
            old.map(|old| old.bytes[0])
        }

        fn store(&mut self, tab: usize) {
            for change in self.tabs[tab].take_unsent() {
                self.unheard[1 - tab].push_back(change.clone());
                match change {
                    Change::Put(record) => self.stored.insert(record.id.clone(), record),
                    Change::Delete(id) => self.stored.remove(&id),
                };
            }
        }

        fn hear(&mut self, tab: usize) {
            self.unheard[tab].drain(..).for_each(|change| self.tabs[tab].apply(change));
            self.store(tab);
        }

        fn reload(&self) -> Records {
            let mut tab = Records::default();
            self.stored.values().for_each(|record| tab.apply(Change::Put(record.clone())));
            tab
        }
    }

    fn contents(tab: &Records) -> BTreeSet<u8> {
        tab.paths().map(|path| tab.get(path).unwrap().bytes[0]).collect()
    }

    #[test]
    fn a_file_that_two_tabs_replace_at_once_becomes_two_files() {
        let mut browser = Browser::default();
        browser.write(0, HUT);
        browser.hear(1);
        _ = [browser.write(0, HUT), browser.write(1, HUT)];
        let mut tab = browser.reload();
        assert_eq!(contents(&tab), [2, 3].into());
        assert_eq!(*tab.remove(HUT.as_ref()).unwrap().bytes, [3]);
        assert_eq!(contents(&tab), [2].into());
    }

    #[test]
    fn of_two_settings_the_newer_are_kept() {
        let mut browser = Browser::default();
        _ = [0, 1].map(|tab| browser.write(tab, "browser/settings.json"));
        assert_eq!(contents(&browser.reload()), [2].into());
    }

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn a_write_is_lost_only_to_a_tab_that_has_seen_it(steps in prop::collection::vec((0..2_usize, any::<bool>()), 1..40)) {
            let (mut browser, mut replaced) = (Browser::default(), BTreeSet::new());
            for (tab, writes) in steps {
                if writes { replaced.extend(browser.write(tab, HUT)) } else { browser.hear(tab) }
            }
            let wanted = BTreeSet::from_iter((1..=browser.writes).filter(|write| !replaced.contains(write)));
            prop_assert!(contents(&browser.reload()).is_superset(&wanted));
        }
    }
}
