//! The value change dump (IEEE 1364-2005 §18).
//!
//! No crate is used here. `wellen` keeps all that it reads in memory, and `vcd` refuses the U, W,
//! L and H that VHDL simulators write.

mod changes;
mod declarations;
mod sinks;
mod words;

use crate::text::Text;
use crate::{Batch, Body, Error, Probe, Recording, Source, TakeSteps};
use declarations::Codes;
use panelsheet_base::text::decode_verbatim;
use sinks::Steps;
use words::Words;

const KEYWORDS: [&[u8]; 7] = [
    b"$date",
    b"$version",
    b"$timescale",
    b"$comment",
    b"$scope",
    b"$var",
    b"$enddefinitions",
];

/// Some tools put lines of their own before the first keyword.
pub fn recognise(opening: &[u8]) -> bool {
    let text = decode_verbatim(opening).as_bytes().to_ascii_lowercase();
    text.split(|&byte| byte == b'\n' || byte == b'\r')
        .filter_map(|line| {
            line.trim_ascii_start()
                .split(u8::is_ascii_whitespace)
                .next()
        })
        .any(|word| KEYWORDS.contains(&word))
}

struct Vcd<'a> {
    words: Words<'a>,
    codes: Codes,
    /// Where the changes begin in the text.
    body_start: u64,
}

pub fn open(source: Source) -> Result<Recording, Error> {
    let mut words = Words::new(Text::new(source)?);
    let (header, codes) = declarations::read(&mut words)?;
    let body = Vcd {
        body_start: words.offset(),
        words,
        codes,
    };
    Ok(Recording::new(header, body))
}

impl Body for Vcd<'_> {
    fn read(&mut self, wanted: &[bool], batch: &mut Batch) -> Result<u64, Error> {
        self.words.go_to(self.body_start)?;
        changes::read(&mut self.words, &self.codes.only(wanted), batch)
    }

    /// A dump can hold billions of changes, so they are not collected on their way to the probe.
    fn steps(&mut self, probe: &mut Probe, take: TakeSteps) -> Result<u64, Error> {
        self.words.go_to(self.body_start)?;
        let codes = self.codes.only(&probe.channels());
        let mut sink = Steps::new(probe, &codes, take);
        let end = changes::read(&mut self.words, &codes, &mut sink);
        sink.flush();
        end
    }
}
