//! Follows the fingers through the frames of a HID device.

use super::hid_frames::{HidFrame, HidFrames};
use super::limits::{check_contact_count, position};
use crate::device::{DeviceLog, MAX_CONTACTS, Protocol};
use crate::{Contact, Error, Kind};
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::number::counted;

/// A frame should list every finger that is down, but some devices leave one out now and then.
/// It stays down if one of the next few frames has it, and the device has not gone quiet.
const FRAMES_AHEAD: usize = 3;
const LONGEST_ABSENCE_S: f64 = 0.05;

pub fn follow(frames: &HidFrames) -> Result<DeviceLog, Error> {
    let mut log = DeviceLog::new(Protocol::Hid);
    let mut down: Vec<Contact> = Vec::new();
    // Some devices never mark a finger as up. They lift it by leaving it out of the next frame.
    let has_releases = frames
        .all
        .iter()
        .flat_map(|frame| &frame.mentions)
        .any(|slot| !slot.is_down && (slot.x, slot.y) != (0, 0));
    for (index, frame) in frames.all.iter().enumerate() {
        if frame.kind != Kind::Report {
            log.add_piece(frame.kind, frame.time, &frame.bytes);
            continue;
        }
        let ahead = &frames.all[index + 1..frames.all.len().min(index + 1 + FRAMES_AHEAD)];
        let comes_back = |id| {
            ahead
                .iter()
                .flat_map(|frame| &frame.mentions)
                .any(|slot| slot.id == id && (slot.x, slot.y) != (0, 0))
        };
        let is_soon = ahead
            .first()
            .and_then(|next| Some(next.time? - frame.time?))
            .is_none_or(|wait| wait < LONGEST_ABSENCE_S);
        down.retain(|contact| {
            let is_listed = frame.mentions.iter().any(|slot| slot.id == contact.id);
            !is_listed
                && (frames.is_serial
                    || frame.is_incomplete()
                    || has_releases && is_soon && comes_back(contact.id))
        });
        for slot in frame.mentions.iter().filter(|slot| slot.is_down) {
            if down.len() < MAX_CONTACTS && down.iter().all(|contact| contact.id != slot.id) {
                let (id, x, y) = (slot.id, position(slot.x)?, position(slot.y)?);
                down.push(Contact {
                    id,
                    x,
                    y,
                    size: None,
                });
            }
        }
        log.add_frame(frame.time, &frame.bytes, down.iter().copied());
        check_contact_count(log.contact_count())?;
    }
    log.device.range = frames.range;
    log.findings = findings(frames);
    Ok(log)
}

fn findings(frames: &HidFrames) -> Vec<Finding> {
    let count = |test: fn(&&HidFrame) -> bool, noun| {
        let count = frames.all.iter().filter(test).count();
        (count > 0).then(|| counted(count, noun))
    };
    let incomplete = count(|frame| frame.is_incomplete(), "frame").map(|frames| {
        let message = format!(
            "{frames} had fewer fingers than the contact count says. A USB report may have been lost. The missing fingers keep their last positions."
        );
        Finding::error(FindingCode::FingerCount, message)
    });
    let short = count(|frame| frame.kind == Kind::ShortRead, "USB report").map(|reports| {
        let message = format!("Skipped {reports} with fewer bytes than the descriptor gives. Check that the descriptor belongs to this device.");
        Finding::inconclusive(FindingCode::ShortRead, message)
    });
    let others = count(|frame| frame.kind == Kind::OtherDevice, "USB report").map(|reports| {
        Finding::note(
            FindingCode::OtherMessage,
            format!("Skipped {reports} without fingers, such as those of a pen or a mouse."),
        )
    });
    let touchpad = frames.is_touchpad.then(|| {
        Finding::note(
            FindingCode::Touchpad,
            "The descriptor says that this device is a touchpad, and not a touchscreen.",
        )
    });
    [incomplete, short, others, touchpad]
        .into_iter()
        .flatten()
        .collect()
}
