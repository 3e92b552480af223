//! Digital signals over time, from the files of simulators, logic analysers and oscilloscopes.
//!
//! [`open`] reads a file's declarations. Its values are then streamed, as often as needed, so a
//! file may be far larger than memory.

mod change;
mod error;
mod fst;
mod header;
mod probe;
mod sigrok;
mod table;
mod text;
mod vcd;

pub use change::{Change, Value};
pub use error::Error;
pub use header::{Bit, Header, Kind, MAX_WIDTH, Signal};
pub use probe::{Probe, Step};

use change::Batch;
use panelsheet_base::signature::{FileFormat, detect_format};
use std::io::{Read, Seek};
use std::ops::ControlFlow;

/// How many of a file's first bytes [`recognise`] can use.
pub const OPENING_BYTES: usize = 4096;

type TakeSteps<'a> = &'a mut dyn FnMut(&[Step]) -> ControlFlow<()>;

pub const MAX_SIGNALS: usize = 200_000;

/// The part of a file that holds the values. Each format has one.
trait Body {
    /// Gives the changes of the wanted channels in time order, and returns the last time.
    fn read(&mut self, wanted: &[bool], batch: &mut Batch) -> Result<u64, Error>;

    /// Gives all steps of a probe but the last, and returns the last time.
    fn steps(&mut self, probe: &mut Probe, take: TakeSteps) -> Result<u64, Error> {
        self.read_all(&probe.channels(), &mut |changes| {
            probe.feed(changes, &mut |step| take(&[step]))
        })
    }

    /// As [`Self::read`], with the last batch too.
    fn read_all(
        &mut self,
        wanted: &[bool],
        take: &mut dyn FnMut(&[Change]) -> ControlFlow<()>,
    ) -> Result<u64, Error> {
        let mut batch = Batch::new(take);
        let end = self.read(wanted, &mut batch)?;
        batch.flush();
        Ok(end)
    }
}

/// An open file.
pub struct Recording<'a> {
    pub header: Header,
    body: Box<dyn Body + 'a>,
}

/// The format that a file's first bytes announce. A table announces nothing, so it is never named.
pub fn recognise(opening: &[u8]) -> Option<Kind> {
    if fst::recognise(opening) {
        Some(Kind::Fst)
    } else if sigrok::recognise(opening) {
        Some(Kind::Sigrok)
    } else {
        vcd::recognise(opening).then_some(Kind::Vcd)
    }
}

/// Opens a file of any format, which is told from its content.
pub fn open<'a>(mut source: impl Read + Seek + 'a) -> Result<Recording<'a>, Error> {
    let mut opening = Vec::new();
    source.rewind()?;
    (&mut source)
        .take(OPENING_BYTES as u64)
        .read_to_end(&mut opening)?;
    let kind = match recognise(&opening) {
        Some(kind) => kind,
        None if opening.is_empty() => return Err(Error::Empty),
        None if detect_format(&opening) == Some(FileFormat::Zip) => Kind::Sigrok,
        None if detect_format(&opening) == Some(FileFormat::Gzip) => return Err(Error::Compressed),
        None => Kind::Table,
    };
    open_as(kind, source)
}

/// Opens a file whose format is known.
pub fn open_as<'a>(kind: Kind, source: impl Read + Seek + 'a) -> Result<Recording<'a>, Error> {
    let mut source: Source = Box::new(source);
    source.rewind()?;
    match kind {
        Kind::Vcd => vcd::open(source),
        Kind::Fst => fst::open(source),
        Kind::Sigrok => sigrok::open(source),
        Kind::Table => table::open(source),
    }
}

trait ReadSeek: Read + Seek {}
impl<T: Read + Seek> ReadSeek for T {}

/// Boxed, so that each reader is compiled only once.
type Source<'a> = Box<dyn ReadSeek + 'a>;

impl<'a> Recording<'a> {
    fn new(header: Header, body: impl Body + 'a) -> Self {
        let body = Box::new(body);
        Self { header, body }
    }

    /// Reads from the start, and gives the changes of every signal that `is_wanted`, in batches
    /// and in time order. Returns the last time that was read.
    pub fn changes(
        &mut self,
        is_wanted: impl Fn(&Signal) -> bool,
        mut take: impl FnMut(&[Change]) -> ControlFlow<()>,
    ) -> Result<u64, Error> {
        let mut wanted = vec![false; self.header.channels()];
        for signal in &self.header.signals {
            wanted[signal.channel as usize] |= is_wanted(signal);
        }
        self.body.read_all(&wanted, &mut take)
    }

    /// Reads from the start, and gives the levels of up to 64 bits each time that one of them
    /// changes. Returns the last time that was read.
    pub fn steps(
        &mut self,
        bits: &[Bit],
        mut take: impl FnMut(Step) -> ControlFlow<()>,
    ) -> Result<u64, Error> {
        let mut probe = Probe::new(&self.header, bits.iter().copied().map(Some));
        self.probe(&mut probe, &mut take)
    }

    /// As [`Self::steps`], for a probe that may leave some of its places empty.
    pub fn probe(
        &mut self,
        probe: &mut Probe,
        take: &mut impl FnMut(Step) -> ControlFlow<()>,
    ) -> Result<u64, Error> {
        let mut flow = ControlFlow::Continue(());
        let end = self.body.steps(probe, &mut |steps| {
            flow = steps.iter().try_for_each(|&step| take(step));
            flow
        })?;
        if flow.is_continue() {
            let _ = probe.flush(take);
        }
        Ok(end)
    }
}
