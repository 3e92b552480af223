//! Cuts transfers into reports, other messages and leftovers.
//!
//! A read with an address is framed by the bus. Lines of hex are only hints, since a dump can wrap
//! anywhere. They are joined into one run, which is cut by what the bytes say.

mod run;
mod stream;

use super::bus::Bus;
use super::{Error, Kind, Piece, Sensor};
use run::Run;
use stream::Stream;

/// `controller` is the address that the reports come from.
pub fn cut(sensor: &Sensor, bus: &Bus, controller: u8) -> Result<Vec<Piece>, Error> {
    let layout = &sensor.layout;
    let mut pieces = Vec::new();
    let runs = bus
        .transfers
        .chunk_by(|a, b| a.loose && b.loose && a.address == b.address);
    for lines in runs {
        let (first, last) = (&lines[0], &lines[lines.len() - 1]);
        let kind = match first.address {
            _ if first.refused => Kind::Refused,
            Some(address) if address != controller => Kind::OtherDevice,
            Some(_) if first.len == 0 => Kind::Probe,
            _ if first.write => {
                Kind::of_message(bus.data(first)).map_or(Kind::Write, |(kind, _)| kind)
            }
            _ => {
                let stream = Stream::new(layout, &bus.bytes[..last.start + last.len], lines);
                let vouched = !first.loose && controller == sensor.touch.address.value;
                Run::new(stream, controller, vouched).cut(&mut pieces)?;
                continue;
            }
        };
        pieces.extend(
            lines
                .iter()
                .map(|line| line.piece(kind, line.start, line.len)),
        );
    }
    if let [first, _, ..] = &mut pieces[..]
        && first.kind == Kind::Unknown
        && first.len < layout.long
    {
        first.kind = Kind::Partial;
    }
    Ok(pieces)
}
