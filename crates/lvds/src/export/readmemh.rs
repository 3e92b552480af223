//! One word for each clock, for Verilog's `$readmemh`.

use super::Export;
use crate::bits;

impl Export<'_> {
    /// `progress` is called with the share that is done.
    pub fn readmemh(&self, progress: &mut dyn FnMut(f64)) -> Vec<u8> {
        let lanes = self.data_lanes();
        let names: Vec<_> = lanes.iter().rev().map(|(lane, _)| lane.name()).collect();
        let mut text = format!(
            "// {}\n// One {}-bit word for each clock: {{{}}}. The top bit of each seven is sent first.\n",
            self.summary(),
            lanes.len() * 7,
            names.join(", "),
        )
        .into_bytes();
        let digits = (lanes.len() * 7).div_ceil(4);
        let words = self.format.words();
        text.reserve_exact(words * (digits + 1));
        for index in 0..words {
            let parts = lanes.iter().rev().map(|(_, lane)| bits::word(lane, index));
            let word = parts.fold(0, |word, part| word << 7 | u64::from(part));
            let digit = |place: usize| b"0123456789abcdef"[(word >> (4 * place)) as usize & 15];
            text.extend((0..digits).rev().map(digit));
            text.push(b'\n');
            if index.is_multiple_of(1 << 16) {
                progress(index as f64 / words as f64);
            }
        }
        text
    }
}
