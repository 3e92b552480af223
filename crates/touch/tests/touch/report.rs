use crate::*;
use touch::{Report, anatomy, compose::Recording};

#[test]
fn fields_are_where_the_sheet_puts_them() {
    let layout = sensor().layout;
    for (packet, expected) in packets().iter().zip(expected()) {
        let report = Report::new(&layout, packet);
        let found = report.contacts().map(|c| {
            (
                c.id.to_string(),
                serde_json::json!({"x": c.x, "y": c.y, "size": c.size}),
            )
        });
        assert_eq!(
            serde_json::Value::Object(found.collect()),
            expected["fingers"]
        );
        assert!(report.checksum_ok());
        assert_eq!(&layout.encode(&report.frame(), 40).unwrap(), packet);
    }
}

#[test]
fn button_one_is_the_top_bit_of_byte_34() {
    let frame = Frame {
        contacts: Vec::new(),
        buttons: vec![1, 7],
    };
    let bytes = sensor().layout.encode(&frame, 35).unwrap();
    assert_eq!(bytes[33..], [0b1000_0011, 0x62 + 0b1000_0011]);
}

#[test]
fn what_a_report_cannot_hold_is_refused() {
    let refusal = |contacts: &[Contact], buttons: &[u8], length| {
        let frame = Frame {
            contacts: contacts.to_vec(),
            buttons: buttons.to_vec(),
        };
        sensor()
            .layout
            .encode(&frame, length)
            .unwrap_err()
            .to_string()
    };
    let contact = Contact::default();
    assert!(refusal(&[Contact { id: 10, ..contact }], &[], 40).contains("0 to 9"));
    assert!(refusal(&[Contact { y: 4096, ..contact }], &[], 40).contains("0 to 4095"));
    assert!(refusal(&[contact, contact], &[], 40).contains("twice"));
    assert!(refusal(&[], &[8], 40).contains("1 to 7"));
    assert!(refusal(&[], &[], 36).contains("35 or 40"));
}

#[test]
fn every_bit_is_labelled_once() {
    let (layout, packet) = (sensor().layout, &packets()[1]);
    let bytes = anatomy::label(Report::new(&layout, packet));
    for (byte, value) in bytes.iter().zip(packet) {
        assert_eq!(byte.fields.iter().map(|field| field.width).sum::<u8>(), 8);
        let joined = byte.fields.iter().fold(0, |bits, field| {
            bits << field.width | u16::from(field.value)
        });
        assert_eq!(joined, u16::from(*value));
    }
    let of_contact_9 = (1..=40).filter(|number| {
        bytes[number - 1]
            .fields
            .iter()
            .any(|field| field.contact == Some(9))
    });
    assert_eq!(of_contact_9.collect::<Vec<_>>(), [3, 31, 32, 33, 40]);
}

#[test]
fn a_recording_holds_ten_fingers_and_reads_back_from_c() {
    let layout = sensor().layout;
    let mut recording = Recording::default();
    let ids: Vec<_> = (0..11)
        .map(|step| recording.press(&layout, (step * 100, 50)))
        .collect();
    assert_eq!((ids[9], ids[10]), (Some(9), None));
    recording.lift(Some(4));
    assert_eq!(recording.press(&layout, (1, 2)), Some(4));
    for text in [recording.c_array(&layout, 40), recording.hex(&layout, 40)] {
        let frames: Vec<_> = decode(text)
            .all_reports()
            .map(|(_, report)| report.frame())
            .collect();
        assert_eq!(frames, recording.frames);
    }
}
