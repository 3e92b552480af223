use crate::*;

fn log(packets: &[(f64, Vec<u8>)]) -> String {
    packets
        .iter()
        .map(|(time, packet)| format!("[{time:.6}] {}\n", touch::hex(packet)))
        .collect()
}

/// One packet, changed and with its checksum made right again.
fn changed(at: usize, value: u8) -> String {
    let mut packet = packets().remove(0);
    packet[34] = packet[34].wrapping_sub(packet[at]).wrapping_add(value);
    packet[at] = value;
    touch::hex(&packet)
}

#[test]
fn each_fault_in_a_packet_has_its_finding_and_is_still_decoded() {
    let faults = [
        (touch::hex(&packets()[0]).replace("F8", "F9"), "checksum"),
        (changed(2, 0x02), "finger-count"),
        (changed(2, 0x41), "fixed-bits"),
        (changed(33, 0x00), "palm"),
    ];
    for (text, code) in faults {
        let capture = decode(text);
        assert_eq!(codes(&capture), [code]);
        assert_eq!(capture.report(0).unwrap().1.contact(0).unwrap().x, 1664);
    }
}

#[test]
fn a_gap_counts_only_while_a_finger_is_down() {
    let (down, up) = (report_of(&[(0, 5, 5)]), report_of(&[]));
    let at = |times: [f64; 5]| {
        decode(log(&times
            .into_iter()
            .zip([&down, &down, &up, &down, &up].map(Vec::clone))
            .collect::<Vec<_>>()))
    };
    assert_eq!(codes(&at([0.0, 0.01, 0.02, 5.0, 5.01])), [""; 0]);
    let late = at([0.0, 0.01, 0.07, 5.0, 5.01]);
    assert_eq!(codes(&late), ["gap"]);
    assert!(
        late.findings[0]
            .message
            .contains("report 3. The longest pause is 60 ms")
    );
    assert_eq!(codes(&at([0.0, 0.02, 0.04, 5.0, 5.02])), ["report-rate"]);
}

#[test]
fn reports_with_one_stamp_share_the_time_to_the_next() {
    let in_fours = |period: f64| {
        let report = |index| {
            if index < 11 {
                report_of(&[(0, 5, 5)])
            } else {
                report_of(&[])
            }
        };
        let stamped = |index: u8| (f64::from(index / 4) * period, report(index));
        decode(log(&(0..12).map(stamped).collect::<Vec<_>>()))
    };
    let in_time = in_fours(0.032);
    assert_eq!(codes(&in_time), [""; 0]);
    assert_eq!(in_time.rate.unwrap().median_hz.round(), 125.0);
    assert_eq!(codes(&in_fours(0.08)), ["report-rate"]);
}

#[test]
fn a_finger_that_is_down_at_the_end_was_never_lifted() {
    let capture = decode(hex_lines(&packets()[..2]));
    assert_eq!(codes(&capture), ["never-lifted"]);
    assert!(capture.findings[0].message.contains("id 2, 9"));
}

#[test]
fn events_follow_the_id_bits() {
    let capture = decode(case("dmesg_ph.txt"));
    let events: Vec<_> = capture
        .events
        .iter()
        .map(|event| (event.report, event.action.name(), event.contact.id))
        .collect();
    assert_eq!(
        events,
        [
            (0, "down", 0),
            (1, "up", 0),
            (1, "down", 2),
            (1, "down", 9),
            (2, "up", 2),
            (2, "up", 9)
        ]
    );
}

#[test]
fn a_mixed_up_address_is_told_from_another_device_and_from_a_scan() {
    let mixed_up = |text: String| codes(&decode(text)).contains(&"address-mixed-up");
    assert!(mixed_up(sniffed(0x43, &[])), "0x21 given to a 7-bit driver");
    assert!(
        mixed_up(sniffed(0x11, &[])),
        "0x10 given to an 8-bit driver"
    );
    assert!(mixed_up(
        case("i2ctransfer_v.txt").replace("addr 0x10", "addr 0x21")
    ));
    assert!(!mixed_up(sniffed(0x40, &[1, 2])), "a port expander at 0x20");
    assert!(!mixed_up(
        (3..0x78)
            .map(|address| sniffed(address << 1, &[]))
            .collect()
    ));
}

#[test]
fn the_sample_has_one_gap_and_three_tracks() {
    let capture = decode(touch::sample::log(&sensor()));
    assert_eq!(codes(&capture), ["gap", "other-message"]);
    assert_eq!(touch::events::tracks(&capture, 0..usize::MAX).len(), 3);
    let packed = postcard::to_allocvec(&capture).unwrap();
    assert_eq!(postcard::from_bytes(&packed), Ok(capture));
}

#[test]
fn writes_to_a_port_expander_do_not_prove_8_bit_addresses() {
    let address = |bytes: &[u8]| {
        let data = bytes
            .iter()
            .map(|byte| format!("i2c-1: Data write: {byte:02X}\n"));
        let text = "i2c-1: Address write: 20\n".to_owned() + &data.collect::<String>();
        decode(text).pieces[0].address
    };
    assert_eq!(address(&[0x14, 0xFF]), Some(0x20));
    assert_eq!(address(&[0x53, 0, 0, 1]), Some(0x10));
}

#[test]
fn a_written_byte_that_is_not_acknowledged_is_named() {
    let is_named = |last_mark| {
        let text =
            format!("[0x20+0x53+0x00+0x00+0x01{last_mark}]\n") + &sniffed(0x21, &packets()[2]);
        codes(&decode(text)).contains(&"not-acknowledged")
    };
    assert_eq!(['+', '-'].map(is_named), [false, true]);
}
