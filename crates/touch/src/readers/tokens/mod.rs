//! The text of sniffers, terminals and oscilloscopes. All of them print the same few tokens: start,
//! address, byte, ACK and stop. A new spelling is an entry in `lexer::KEYWORDS`.

mod grammar;
mod lexer;
mod saleae;

use super::source::{LineUse, Source};
use super::stamp::{self, Stamp, TimeColumn};
use super::wire::{BusEvent, Wire};
use crate::bus::Bus;
use crate::{Error, Layout, Report, evidence};
use grammar::Parsed;

/// Words of a text in lower case, and the tool that writes them.
const NAMES: [(&str, &str); 12] = [
    ("setup read to", "Saleae Logic 1 search results"),
    ("setup write to", "Saleae Logic 1 search results"),
    (" ack data:", "Saleae Logic 2 terminal text"),
    (": addr 0x", "i2ctransfer output"),
    (" hd:", "a HydraBus session"),
    ("i2c start", "a Bus Pirate session"),
    ("| rd ]", "a WaveForms log"),
    ("| wr ]", "a WaveForms log"),
    ("~a", "an oscilloscope's decoded text"),
    ("+]", "Bus Pirate sniffer output"),
    ("-]", "Bus Pirate sniffer output"),
    ("- ]", "Bus Pirate sniffer output"),
];

/// I²CDriver's CSV has its numbers in decimal.
const DECIMAL: [&str; 2] = ["byte,read,", "byte,write,"];

pub struct Reading {
    pub format: &'static str,
    /// The text has addresses, and ACKs or lengths too, so it is surely a trace of the bus.
    pub saw_framing: bool,
}

/// Whether the start of the text gives an address or a report.
pub fn may_read(layout: &Layout, source: &Source) -> bool {
    let mut bus = Bus::default();
    let _ = read(&mut Source::new(source.start(), &mut |_| ()), &mut bus);
    let has_address = bus
        .transfers
        .iter()
        .any(|transfer| transfer.address.is_some());
    has_address || evidence::count(layout, &bus.bytes, Report::likely) > 0
}

pub fn read(source: &mut Source, bus: &mut Bus) -> Result<Reading, Error> {
    let times = TimeColumn::find(&source.head);
    let saleae_radix = saleae::radix(source.start());
    let is_decimal = DECIMAL.iter().any(|words| source.mentions(words));
    let (mut wire, mut parsed) = (Wire::default(), Parsed::default());
    let (mut lower, mut tokens) = (String::new(), Vec::new());
    let mut saw_framing = false;
    source.lines(bus, &mut |line, bus| {
        if is_prompt(line) {
            return LineUse::Used;
        }
        let (stamp, text) = match times.take(line) {
            (Stamp::Absent, text) => (stamp::bare_count(text), text),
            (stamp, text) => (stamp, text.trim_start_matches([']', ')'])),
        };
        parsed.clear();
        let outcome = saleae::parse(text, saleae_radix, &mut parsed).unwrap_or_else(|| {
            text.clone_into(&mut lower);
            lower.make_ascii_lowercase();
            if !lower.is_ascii() {
                lower = lower.replace(char::is_whitespace, " ");
            }
            lexer::split(&lower, is_decimal, &mut tokens);
            // Bare numbers continue a transfer. Without one, they are left to the hex reader.
            let continues = bus.current().is_some_and(|open| !open.loose);
            grammar::parse(&tokens, continues, &mut parsed)
        });
        if !matches!(outcome, LineUse::Used) {
            return outcome;
        }
        // A new address needs a new START. So inside a read, the line `READ 0x62 ACK` is data.
        if let [BusEvent::Address { address, write }]
        | [BusEvent::Address { address, write }, BusEvent::Nak] = parsed.events[..]
            && wire.is_after_start()
            && bus.current().is_some_and(|open| open.write == write)
        {
            let (value, write) = (address, Some(write));
            parsed.events[0] = BusEvent::Data { value, write };
        }
        saw_framing |= parsed.has_framing;
        bus.address_width_unknown |= parsed.address_width_unknown;
        let time = stamp.seconds(bus);
        // Without an address, each line is a hint of where a packet starts.
        if (parsed.events.len() > 2 || time.is_some())
            && bus.current().is_some_and(|open| open.loose)
        {
            bus.end();
        }
        for &event in &parsed.events {
            wire.take(bus, time, event);
            if event == BusEvent::Start
                && let Err(error) = bus.check_room(0)
            {
                return LineUse::Fatal(error);
            }
        }
        LineUse::Used
    })?;
    times.check(bus);
    let name = NAMES.into_iter().find(|(words, _)| source.mentions(words));
    Ok(Reading {
        format: name.map_or("an I²C sniffer's log", |(_, name)| name),
        saw_framing: saw_framing
            && bus
                .transfers
                .iter()
                .any(|transfer| transfer.address.is_some()),
    })
}

/// A terminal repeats the typed command after its prompt, such as `I2C>[0x21 r:40]`.
fn is_prompt(line: &str) -> bool {
    let name = line
        .split('>')
        .next()
        .filter(|name| name.len() < line.len());
    name.is_some_and(|name| {
        name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric())
    })
}
