//! How sure we can be that some bytes are a report. One byte in 256 is the header by chance.

use super::Report;

impl Report<'_> {
    fn is_whole(self) -> bool {
        self.bytes.first() == Some(&self.layout.header) && self.bytes.len() >= self.layout.short
    }

    /// The first three bytes are those of a report, though the rest may be missing.
    pub(super) fn opens(self) -> bool {
        self.bytes.first() == Some(&self.layout.header) && self.fixed_bits_ok() && self.count_ok()
    }

    /// Right in everything that the sheet prints. A palm needs its checksum as well.
    pub(super) fn well_formed(self) -> bool {
        self.opens() && self.is_whole() && (!self.is_palm() || self.checksum_ok())
    }

    /// Passes every check. So do random bytes after a header, once in 16,000 times.
    pub(super) fn sound(self) -> bool {
        self.opens() && self.is_whole() && self.checksum_ok()
    }

    /// The slot of each finger that is not down holds only 0x00 or only 0xFF. The sheet does not
    /// promise this, so it counts for a report and never against one.
    pub(super) fn idle_slots_are_blank(self) -> bool {
        let ids = self.ids();
        let mut idle = (0..self.layout.contacts).filter(|id| ids >> id & 1 == 0);
        idle.all(|id| matches!(self.slot_bytes(id), [0x00, 0x00, 0x00] | [0xFF, 0xFF, 0xFF]))
    }

    /// Needs no support from its neighbours: it has at most one fault, and blank idle slots.
    pub(super) fn convincing(self) -> bool {
        if !self.is_whole() {
            return false;
        }
        let fixed_bits = self.fixed_bits_ok() && !self.is_palm();
        let passed = [fixed_bits, self.count_ok(), self.checksum_ok()];
        passed.into_iter().filter(|ok| *ok).count() >= 2 && self.idle_slots_are_blank()
    }

    /// Likely enough to choose between two readings of a file.
    pub(super) fn likely(self) -> bool {
        self.sound() || self.convincing()
    }
}

/// How many places in these bytes pass a test.
pub(super) fn count<'a>(
    layout: &'a super::Layout,
    bytes: &'a [u8],
    test: fn(Report<'a>) -> bool,
) -> usize {
    let passes =
        |&at: &usize| bytes[at] == layout.header && test(Report::new(layout, &bytes[at..]));
    (0..bytes.len()).filter(passes).count()
}
