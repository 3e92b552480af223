//! What each finger did: down, move and up, and the tracks that these draw.

pub use super::capture::{Action, Event};
use super::{Capture, Contact};
use std::ops::Range;

/// Gives the events in the order of their reports, and then of their ids. A finger that is held
/// still has a `Move` in each report.
pub fn for_each(capture: &Capture, reports: Range<usize>, mut take: impl FnMut(Event)) {
    let (mut before, mut now) = (Vec::<Contact>::new(), Vec::new());
    for report in reports.start..reports.end.min(capture.reports.len()) {
        now.clear();
        now.extend(capture.contacts(report));
        let mut give = |action, contact| {
            take(Event {
                report,
                action,
                contact,
            })
        };
        let mut earlier = before.iter().copied().peekable();
        for &contact in &now {
            while let Some(lifted) = earlier.next_if(|old| old.id < contact.id) {
                give(Action::Up, lifted);
            }
            match earlier.next_if(|old| old.id == contact.id) {
                Some(old) if capture.is_replaced(report, contact.id) => {
                    give(Action::Up, old);
                    give(Action::Down, contact);
                }
                Some(_) => give(Action::Move, contact),
                None => give(Action::Down, contact),
            }
        }
        earlier.for_each(|lifted| give(Action::Up, lifted));
        std::mem::swap(&mut before, &mut now);
    }
}

pub(super) fn downs_and_ups(capture: &Capture) -> Vec<Event> {
    let mut events = Vec::new();
    for_each(capture, 0..usize::MAX, |event| {
        if event.action != Action::Move {
            events.push(event);
        }
    });
    events
}

/// The report in `reports` whose contact has the smallest `distance`.
pub fn find_nearest_report(
    capture: &Capture,
    reports: Range<usize>,
    distance: impl Fn(Contact) -> f64,
) -> Option<usize> {
    let distances = reports.flat_map(|report| {
        capture
            .contacts(report)
            .map(move |contact| (report, contact))
    });
    let nearest = distances.min_by(|a, b| distance(a.1).total_cmp(&distance(b.1)));
    nearest.map(|(report, _)| report)
}

/// Each finger's path from down to up within some reports, in the order in which the paths began.
pub fn tracks(capture: &Capture, reports: Range<usize>) -> Vec<Vec<Contact>> {
    let mut tracks: Vec<Vec<Contact>> = Vec::new();
    let mut open: Vec<(u16, usize)> = Vec::new();
    for_each(
        capture,
        reports,
        |Event {
             action, contact, ..
         }| match action {
            Action::Down => {
                open.push((contact.id, tracks.len()));
                tracks.push(vec![contact]);
            }
            Action::Move => {
                if let Some((_, track)) = open.iter().find(|(id, _)| *id == contact.id) {
                    tracks[*track].push(contact);
                }
            }
            Action::Up => open.retain(|(id, _)| *id != contact.id),
        },
    );
    tracks
}
