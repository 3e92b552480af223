//! The few things that happen on an I²C bus. Tools spell them in many ways, and all end up here.

use crate::bus::Bus;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BusEvent {
    Start,
    Stop,
    Nak,
    /// An address that the tool prints apart from its direction.
    Address {
        address: u8,
        write: bool,
    },
    /// A byte as it was on the wire. The first one after a START is the address.
    Byte {
        value: u8,
        write: Option<bool>,
    },
    /// A byte that the tool calls data.
    Data {
        value: u8,
        write: Option<bool>,
    },
}

#[derive(Default)]
pub struct Wire {
    expects_address: bool,
    start_time: Option<f64>,
    is_after_start: bool,
}

impl Wire {
    /// Whether a START has come, and no STOP since.
    pub fn is_after_start(&self) -> bool {
        self.is_after_start
    }

    pub fn take(&mut self, bus: &mut Bus, time: Option<f64>, event: BusEvent) {
        let after_start = std::mem::take(&mut self.expects_address);
        let address_time = time.or(self.start_time.filter(|_| after_start));
        match event {
            BusEvent::Start => {
                (self.expects_address, self.start_time) = (true, time);
                self.is_after_start = true;
                bus.end();
            }
            BusEvent::Stop => {
                self.is_after_start = false;
                bus.end();
            }
            BusEvent::Nak => bus.nak(),
            BusEvent::Address { address, write } => bus.begin(address_time, Some(address), write),
            BusEvent::Byte { value, .. } if after_start => {
                bus.begin(address_time, Some(value >> 1), value & 1 == 0);
            }
            BusEvent::Byte { value, write } | BusEvent::Data { value, write } => {
                if let Some(write) = write
                    && bus.current().is_none_or(|open| open.write != write)
                {
                    bus.begin(time, None, write);
                }
                bus.push(time, &[value]);
            }
        }
    }
}
