//! A value change dump (IEEE 1364-2005 §18) of some lines.

use super::vcd_changes::{ChangeWriter, MAX_LANES, compute_time_ps};
use super::{Export, ExportError};
use crate::bits;
use std::hint::black_box;
use std::ops::Range;

/// `readVcd` has the same limit, so that it can read every export.
pub const MAX_VCD_BYTES: usize = 256 << 20;

impl Export<'_> {
    /// Time 0 is the start of line `first`. `progress` is called with the share that is done.
    pub fn vcd(
        &self,
        first: u32,
        count: u32,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Vec<u8>, ExportError> {
        let last = self.format.v_total - 1;
        if count == 0 || first.saturating_add(count - 1) > last {
            return Err(ExportError::Lines { first, count, last });
        }
        let h_total = self.format.h_total as usize;
        let words = first as usize * h_total..(first + count) as usize * h_total;
        let header = self.vcd_header(first, count).into_bytes();
        let size = header.len() as u64 + self.most_change_bytes(words.clone());
        if size > MAX_VCD_BYTES as u64 {
            return Err(ExportError::TooLarge(size.div_ceil(1 << 20)));
        }
        let bit_count = words.len() * 7;
        let mut writer = ChangeWriter::new(header, size as usize, self.lanes.len(), self.bit_ps());
        // V8 optimises a wasm function only between calls, so this one must not be inlined.
        let write_groups = black_box(ChangeWriter::write_groups as fn(&mut _, &_, _));
        let mut groups = [0; MAX_LANES];
        for start in (0..bit_count).step_by(56) {
            for (group, (_, lane)) in groups.iter_mut().zip(&self.lanes) {
                *group = bits::group(lane, (words.start * 7 + start) as isize);
            }
            write_groups(&mut writer, &groups, start..bit_count.min(start + 56));
            if start.is_multiple_of(7 << 14) {
                progress(start as f64 / bit_count as f64);
            }
        }
        Ok(writer.finish(bit_count))
    }

    fn vcd_header(&self, first: u32, count: u32) -> String {
        let mut header = format!(
            "$version panelsheet $end\n$comment {}; lines {first} to {} $end\n$timescale 1ps $end\n$scope module lvds $end\n",
            self.summary(),
            first + count - 1,
        );
        for ((lane, _), code) in self.lanes.iter().zip('a'..) {
            header += &format!("$var wire 1 {code} {lane} $end\n");
        }
        header + "$upscope $end\n$enddefinitions $end\n"
    }

    /// A close upper bound on the file's size, found by counting edges.
    fn most_change_bytes(&self, words: Range<usize>) -> u64 {
        let (mut changes, mut times) = (self.lanes.len() as u64, 2);
        for bit in (words.start as isize * 7..words.end as isize * 7).step_by(56) {
            let mut any = 0;
            for (_, lane) in &self.lanes {
                let edges = bits::group(lane, bit) ^ bits::group(lane, bit - 1);
                changes += u64::from(edges.count_ones());
                any |= edges;
            }
            times += u64::from(any.count_ones());
        }
        let digits = compute_time_ps(words.len() * 7, self.bit_ps())
            .to_string()
            .len() as u64;
        changes * 3 + times * (digits + 2)
    }
}
