//! The files that a frame can be exported as.

use super::{BENCH_FILE, Export, ExportError, PLAYER_FILE, WORDS_FILE};
use crate::bundle;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ExportKind {
    Words,
    Player,
    Bench,
    /// A zip of the words, the player and the bench.
    Simulation,
    /// `count` lines, from line `first`.
    Vcd {
        first: u32,
        count: u32,
    },
}

impl Export<'_> {
    /// `progress` is called with the share that is done.
    pub fn write(
        &self,
        kind: ExportKind,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Vec<u8>, ExportError> {
        match kind {
            ExportKind::Words => Ok(self.readmemh(progress)),
            ExportKind::Player => Ok(self.player().into_bytes()),
            ExportKind::Bench => Ok(self.bench().into_bytes()),
            ExportKind::Simulation => Ok(bundle::zip_files(&[
                (WORDS_FILE.to_owned(), &self.readmemh(progress)),
                (PLAYER_FILE.to_owned(), self.player().as_bytes()),
                (BENCH_FILE.to_owned(), self.bench().as_bytes()),
            ])),
            ExportKind::Vcd { first, count } => self.vcd(first, count, progress),
        }
    }
}
