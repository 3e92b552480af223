//! What a reader finds in a file.

use crate::bus::Bus;
use crate::device::DeviceLog;

pub struct Contents {
    pub format: &'static str,
    /// With a device's log, only the counts of unused lines are of interest here.
    pub bus: Bus,
    pub log: Option<DeviceLog>,
}

impl Contents {
    pub fn of_bus(format: &'static str, bus: Bus) -> Self {
        let log = None;
        Self { format, bus, log }
    }
}
