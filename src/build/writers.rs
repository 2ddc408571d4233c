//! Tracks which writer edits this copy of the build, and which ids have been handed out.

use std::sync::atomic::{AtomicU32, Ordering};

use super::{Build, Id, Writer};

#[derive(Debug, Default)]
pub(super) struct Writers {
    own: Writer,
    /// The next serial number of `own`. It is atomic so that tools can reserve ids with read-only access to the build.
    next_serial: AtomicU32,
    /// For each writer, one more than the highest serial number that a thing has had.
    pub used: [u32; Writer::COUNT],
}

impl Clone for Writers {
    fn clone(&self) -> Self {
        Self { next_serial: self.next_serial().into(), ..*self }
    }
}

impl Writers {
    pub fn next_serial(&self) -> u32 {
        self.next_serial.load(Ordering::Relaxed)
    }

    /// Releases the ids that were handed out since [`Self::next_serial`] returned `serial`.
    pub fn rewind(&mut self, serial: u32) {
        *self.next_serial.get_mut() = serial;
    }

    pub fn used_by(&self, writer: Writer) -> u32 {
        self.used[writer.index()]
    }

    pub fn note(&mut self, id: Id) {
        let used = &mut self.used[id.writer().index()];
        *used = (id.serial() + 1).max(*used);
        if id.writer() == self.own {
            *self.next_serial.get_mut() = self.next_serial().max(id.serial() + 1);
        }
    }
}

impl Build {
    pub fn writer(&self) -> Writer {
        self.writers.own
    }

    /// Sets the writer of this copy of the build. Copies that exchange edits must all have different writers.
    pub fn set_writer(&mut self, writer: Writer) {
        self.writers.own = writer;
        self.writers.rewind(self.writers.used_by(writer));
    }

    /// Takes over as the writer of an earlier copy, whose undo steps may name ids that this one has never had.
    pub fn resume_writer(&mut self, earlier: &Self) {
        let index = earlier.writer().index();
        self.writers.used[index] = self.writers.used[index].max(earlier.writers.used[index]);
        self.groups.highest[index] = self.groups.highest[index].max(earlier.groups.highest[index]);
        self.set_writer(earlier.writer());
    }

    /// Returns an id that nobody else will ever use, for a thing that needs its id before it is added.
    pub fn reserve_id(&self) -> Id {
        Id::new(self.writers.own, self.writers.next_serial.fetch_add(1, Ordering::Relaxed))
    }

    pub(super) fn has_had(&self, id: Id) -> bool {
        !id.is_laid() && id.serial() < self.writers.used_by(id.writer())
    }
}
