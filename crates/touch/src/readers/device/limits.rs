//! The limits that USB recordings and event logs share.

use crate::Error;

/// A file of more devices than this is not a recording of one computer.
const MAX_DEVICES: usize = 64;
/// A finger counts in each frame that it is down for, so a short log can hold very many contacts.
const MAX_TOTAL_CONTACTS: usize = 5_000_000;

pub fn check_device_count(count: usize) -> Result<(), Error> {
    let (what, limit) = ("devices", MAX_DEVICES);
    if count > limit {
        Err(Error::TooMany { what, limit })
    } else {
        Ok(())
    }
}

pub fn check_contact_count(count: usize) -> Result<(), Error> {
    let (what, limit) = (
        "contacts, counting each finger in each report",
        MAX_TOTAL_CONTACTS,
    );
    if count > limit {
        return Err(Error::TooMany { what, limit });
    }
    Ok(())
}

pub fn position(value: i64) -> Result<u16, Error> {
    value.try_into().map_err(|_| Error::Position(value))
}
