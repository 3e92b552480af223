//! Formats the timestamps and value changes of a VCD. A frame has millions of them.

use crate::Lane;
use std::ops::Range;

pub const MAX_LANES: usize = Lane::ALL.len();
/// The lanes whose value changes fit in one [`Snippet`], at three bytes each.
const TABLE_LANES: usize = 5;
const TABLE_MASK: usize = (1 << TABLE_LANES) - 1;
const SNIPPET_BYTES: usize = 16;
const PS_PER_MICROSECOND: u64 = 1_000_000;

/// Each time is rounded on its own, so no error builds up.
pub fn compute_time_ps(bit: usize, bit_ps: f64) -> u64 {
    // This equals `f64::round`, which is a function call in wasm.
    (bit as f64 * bit_ps + 0.5_f64.next_down()) as i64 as u64
}

/// Text that is appended with one fixed-size store. In wasm, a copy of variable size is a call into the runtime.
#[derive(Clone, Copy, Default)]
struct Snippet {
    bytes: [u8; SNIPPET_BYTES],
    length: usize,
}

impl Snippet {
    fn push(&mut self, bytes: &[u8]) {
        self.bytes[self.length..][..bytes.len()].copy_from_slice(bytes);
        self.length += bytes.len();
    }

    #[inline(always)]
    fn append_to(&self, text: &mut Vec<u8>) {
        let end = text.len() + self.length;
        text.extend_from_slice(&self.bytes);
        text.truncate(end);
    }
}

/// Returns the value changes of the lanes from `first_lane` on, indexed by `changed << TABLE_LANES | levels`.
fn build_change_table(first_lane: usize) -> Vec<Snippet> {
    let mut table = vec![Snippet::default(); 1 << (2 * TABLE_LANES)];
    for (index, snippet) in table.iter_mut().enumerate() {
        for lane in (0..TABLE_LANES).filter(|lane| index >> (TABLE_LANES + lane) & 1 == 1) {
            let (level, code) = ((index >> lane & 1) as u8, (first_lane + lane) as u8);
            snippet.push(&[b'0' + level, b'a' + code, b'\n']);
        }
    }
    table
}

/// Writes `#TIME` lines. Hundreds of consecutive times differ only in their last six digits.
struct TimestampWriter {
    /// The latest time, rounded down to a microsecond.
    prefix_ps: u64,
    /// `#` and the digits of those microseconds, which are at most 11 at the slowest clock.
    prefix: Snippet,
    /// The three ASCII digits of each number below 1000, little-endian.
    digits: [u32; 1000],
}

impl TimestampWriter {
    fn new() -> Self {
        let format_digits = |number: usize| {
            let digits = (number / 100) | (number / 10 % 10) << 8 | (number % 10) << 16;
            digits as u32 + 0x30_3030
        };
        Self {
            prefix_ps: 0,
            prefix: Snippet::default(),
            digits: std::array::from_fn(format_digits),
        }
    }

    /// `time_ps` must not decrease between calls.
    #[inline(always)]
    fn write(&mut self, text: &mut Vec<u8>, time_ps: u64) {
        let remainder = time_ps - self.prefix_ps;
        if self.prefix_ps == 0 || remainder >= PS_PER_MICROSECOND {
            return self.write_in_full(text, time_ps);
        }
        let remainder = remainder as usize;
        let [high, low] = [self.digits[remainder / 1000], self.digits[remainder % 1000]];
        let suffix = u64::from(high) | u64::from(low) << 24 | u64::from(b'\n') << 48;
        self.prefix.append_to(text);
        text.extend_from_slice(&suffix.to_le_bytes());
        text.pop();
    }

    #[cold]
    fn write_in_full(&mut self, text: &mut Vec<u8>, time_ps: u64) {
        let line = format!("#{time_ps}\n").into_bytes();
        text.extend_from_slice(&line);
        self.prefix_ps = time_ps - time_ps % PS_PER_MICROSECOND;
        self.prefix.length = 0;
        self.prefix.push(&line[..line.len().saturating_sub(7)]);
    }
}

pub struct ChangeWriter {
    text: Vec<u8>,
    tables: [Vec<Snippet>; 2],
    timestamps: TimestampWriter,
    bit_ps: f64,
    /// One bit for each lane that exists. Bit 0 is the lane with the code `a`.
    lane_mask: usize,
    previous_levels: Option<usize>,
}

impl ChangeWriter {
    /// `max_size` is an upper bound on the size of the file.
    pub fn new(mut header: Vec<u8>, max_size: usize, lane_count: usize, bit_ps: f64) -> Self {
        header.reserve_exact(max_size - header.len() + SNIPPET_BYTES);
        Self {
            text: header,
            tables: [0, TABLE_LANES].map(build_change_table),
            timestamps: TimestampWriter::new(),
            bit_ps,
            lane_mask: (1 << lane_count) - 1,
            previous_levels: None,
        }
    }

    /// Writes the changes at `bits`, which are at most 56. `groups` holds them as [`crate::bits::group`] returns them.
    pub fn write_groups(&mut self, groups: &[u64; MAX_LANES], bits: Range<usize>) {
        let mut fields = 0;
        for (offset, bit) in bits.enumerate() {
            if offset.is_multiple_of(4) {
                fields = transpose_nibbles(groups, 52 - offset);
            }
            let levels = (fields >> 48) as usize;
            fields <<= 16;
            let previous = self.previous_levels.replace(levels);
            let changed = previous.map_or(self.lane_mask, |previous| previous ^ levels);
            if changed != 0 {
                self.timestamps
                    .write(&mut self.text, compute_time_ps(bit, self.bit_ps));
                for (table, shift) in self.tables.iter().zip([0, TABLE_LANES]) {
                    let index = (changed >> shift & TABLE_MASK) << TABLE_LANES
                        | (levels >> shift & TABLE_MASK);
                    table[index].append_to(&mut self.text);
                }
            }
        }
    }

    /// Appends the time at which bit `bit_count` would start, and returns the file.
    pub fn finish(mut self, bit_count: usize) -> Vec<u8> {
        self.timestamps
            .write_in_full(&mut self.text, compute_time_ps(bit_count, self.bit_ps));
        self.text
    }
}

/// Returns four 16-bit fields. Bit `lane` of field `index` is bit `shift + index` of `groups[lane]`.
#[inline(always)]
fn transpose_nibbles(groups: &[u64; MAX_LANES], shift: usize) -> u64 {
    const SPREAD: u64 = 1 | 1 << 15 | 1 << 30 | 1 << 45;
    const LOW_BITS: u64 = 0x0001_0001_0001_0001;
    let spread = |group: &u64| ((group >> shift & 0xf) * SPREAD) & LOW_BITS;
    groups
        .iter()
        .rev()
        .fold(0, |fields, group| fields << 1 | spread(group))
}
