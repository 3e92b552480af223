//! Which transfers are the controller's, and whether its address was mixed up (§5.4.2).

use super::bus::{Bus, Transfer};
use super::piece::QUEUE_HEADER_LEN;
use super::{Kind, Report, Sensor};
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::number::counted;

/// Leaves 7-bit addresses on the bus, and returns the one at which the controller answers.
pub fn resolve(sensor: &Sensor, bus: &mut Bus) -> (u8, Vec<Finding>) {
    let own = sensor.touch.address.value;
    let section = &sensor.touch.address.source.section;
    let (write, read) = (own << 1, own << 1 | 1);
    let forms = format!(
        "§{section} gives 0x{own:02X} as the 7-bit address, which is 0x{write:02X} to write and 0x{read:02X} to read on the wire"
    );
    let mut findings = Vec::new();
    if bus.address_width_unknown && prints_eight_bits(sensor, bus) {
        for transfer in &mut bus.transfers {
            transfer.address = transfer.address.map(|address| address >> 1);
        }
        bus.address_width_unknown = false;
        let message = format!(
            "The capture prints 8-bit addresses. They are shown here as 7-bit addresses. {forms}."
        );
        findings.push(Finding::note(FindingCode::Address8Bit, message));
    }
    let at = |address| {
        bus.transfers
            .iter()
            .filter(move |transfer| transfer.address == Some(address))
    };
    let mistakes = [write, read, own >> 1];
    for wrong in mistakes {
        let refused = at(wrong).filter(|transfer| transfer.refused).count();
        // A bus scan is refused at every address, and is no mix-up.
        let scanned = at(wrong.wrapping_add(2)).any(|transfer| transfer.refused);
        if refused > 0 && !scanned {
            let may_be_right = bus.address_width_unknown && wrong != own >> 1;
            if may_be_right && at(wrong).all(|transfer| transfer.write == (wrong == write)) {
                let message = format!(
                    "Nothing acknowledged the address 0x{wrong:02X}. If that is the 8-bit form of 0x{own:02X}, check the controller's supply, reset and pull-ups."
                );
                findings.push(Finding::inconclusive(FindingCode::NotAcknowledged, message));
            }
            let doubt = if may_be_right {
                " If the analyser prints 8-bit addresses, the address is right and the controller is silent."
            } else {
                ""
            };
            let message = format!(
                "{} to 0x{wrong:02X} got no answer: the 7-bit and 8-bit addresses look mixed up. {forms}. If your driver takes a 7-bit address, use 0x{own:02X}.{doubt}",
                counted(refused, "transfer")
            );
            findings.push(Finding::error(FindingCode::AddressMixedUp, message));
        }
    }
    let refused_writes = at(own).filter(|transfer| transfer.data_refused).count();
    if refused_writes > 0 {
        let message = format!(
            "In {}, the controller acknowledged its address but not a data byte. It may not have accepted the command.",
            counted(refused_writes, "write")
        );
        findings.push(Finding::inconclusive(FindingCode::NotAcknowledged, message));
    }
    if at(own).any(|transfer| transfer.len > 0 && !transfer.refused) {
        return (own, findings);
    }
    let mut transfers = bus.transfers.iter();
    let Some(other) = transfers.find_map(|transfer| {
        transfer
            .address
            .filter(|_| holds_report(sensor, bus, transfer))
    }) else {
        return (own, findings);
    };
    let (code, cause) = if mistakes.contains(&other) {
        (
            FindingCode::AddressMixedUp,
            "The 7-bit and 8-bit addresses look mixed up",
        )
    } else {
        (
            FindingCode::AddressUnexpected,
            "Check that this is the right panel",
        )
    };
    let message =
        format!("The reports come from 0x{other:02X}, and were decoded. {forms}. {cause}.");
    // A controller that answers at the 8-bit form may be only the analyser's way to print addresses.
    findings.push(if mistakes.contains(&other) {
        Finding::inconclusive(code, message)
    } else {
        Finding::error(code, message)
    });
    (other, findings)
}

/// A report starts the read, alone or after a queue header. A line of a log may hold only part of it.
fn holds_report(sensor: &Sensor, bus: &Bus, transfer: &Transfer) -> bool {
    let bytes = if transfer.loose {
        &bus.bytes[transfer.start..]
    } else {
        bus.data(transfer)
    };
    let is_report = |at| {
        let report = Report::new(&sensor.layout, bytes.get(at..).unwrap_or_default());
        report.convincing()
    };
    !transfer.write && (is_report(0) || is_report(QUEUE_HEADER_LEN))
}

/// In 8 bits, every read is odd and every write is even. That can happen by chance, so this asks
/// for more evidence.
fn prints_eight_bits(sensor: &Sensor, bus: &Bus) -> bool {
    let own = sensor.touch.address.value;
    // Some sniffers print the address byte with its direction bit cleared.
    let is_own_read = |transfer: &Transfer| {
        transfer.address == Some(own << 1) && holds_report(sensor, bus, transfer)
    };
    if bus.transfers.iter().any(is_own_read) {
        return true;
    }
    let mut seen = [false; 256];
    let mut answered = false;
    for transfer in &bus.transfers {
        let Some(address) = transfer.address else {
            continue;
        };
        if (address & 1 == 0) != transfer.write {
            return false;
        }
        seen[usize::from(address)] = true;
        // Common port expanders have the 7-bit address 0x20, and a host may only write to them.
        let may_be_own = !transfer.write || Kind::of_message(bus.data(transfer)).is_some();
        answered |= address >> 1 == own && !transfer.refused && may_be_own;
    }
    answered || seen[128..].contains(&true) || seen.chunks(2).any(|pair| pair == [true, true])
}
