use crate::*;
use Kind::*;

/// Full of the header's value, so that there are false starts.
fn decoy() -> Vec<u8> {
    report_of(&[(0, 0x662, 0x262), (1, 0x062, 0x001), (5, 0x662, 0x262)])
}

#[test]
fn a_capture_may_start_at_any_byte() {
    for length in [35, 40] {
        let packet = &decoy()[..length];
        for cut in 1..length {
            let sent = [packet[cut..].to_vec(), packet.to_vec(), packet.to_vec()];
            for input in [sent.concat(), hex_lines(&sent).into_bytes()] {
                let capture = decode(input);
                assert_eq!(
                    reports(&capture),
                    [packet, packet],
                    "{length} bytes from {cut}"
                );
                assert!(capture.pieces.len() > 2);
            }
        }
    }
}

#[test]
fn lengths_may_be_mixed_and_sizes_may_look_like_messages() {
    let with_sizes = |sizes: [u8; 5]| [&decoy()[..35], &sizes].concat();
    let sent = [
        with_sizes([0x55; 5]),
        decoy()[..35].to_vec(),
        with_sizes([0x62, 0, 0, 0, 0]),
        with_sizes([0x66; 5]),
    ];
    assert_eq!(reports(&decode(sent.concat())), sent);
}

#[test]
fn the_controllers_other_messages_are_named() {
    let sent = [
        vec![0x55; 4],
        vec![0x55, 0x55, 0x80, 0x80],
        vec![0x66; 4],
        decoy()[..35].to_vec(),
        vec![0x64; 4],
        vec![0x52, 0, 1, 1],
        [vec![0x9B], vec![0; 16]].concat(),
        vec![0x78; 4],
        [vec![0x63, 2, 80, 0], decoy(), decoy()].concat(),
        [vec![0x62, 1, 40, 0], decoy()].concat(),
        [vec![0x66, 1, 40, 0], decoy()].concat(),
    ];
    let named = [
        (Hello, 4),
        (Recovery, 4),
        (Calibrated, 4),
        (Report, 35),
        (Wait, 4),
        (Reply, 4),
        (Reply, 17),
        (Alive, 4),
        (QueueHeader, 4),
        (Report, 40),
        (Report, 40),
        (QueueHeader, 4),
        (Report, 40),
        (QueueHeader, 4),
        (Report, 40),
    ];
    let framed: String = sent.iter().map(|bytes| sniffed(0x21, bytes)).collect();
    for input in [
        framed.into_bytes(),
        hex_lines(&sent).into_bytes(),
        sent.concat(),
    ] {
        assert_eq!(kinds(&decode(input)), named);
    }
}

#[test]
fn the_bus_says_whose_bytes_they_are() {
    let transfers = [
        sniffed(0x62, &decoy()),
        sniffed(0xA1, &decoy()),
        sniffed(0x20, &[0x53, 0, 0, 1]),
        sniffed(0x20, &[0x62]),
        sniffed(0x21, &[decoy(), vec![0xFF; 24]].concat()),
        sniffed(0x21, &[]),
    ];
    let named = [
        (OtherDevice, 40),
        (OtherDevice, 40),
        (Command, 4),
        (Write, 1),
        (Report, 40),
        (Padding, 24),
        (Refused, 0),
    ];
    assert_eq!(kinds(&decode(transfers.concat())), named);
}

#[test]
fn a_short_read_does_not_eat_the_next_packet() {
    for length in [1, 8, 20, 32, 34] {
        let sent = [
            decoy(),
            decoy()[..length].to_vec(),
            decoy(),
            decoy()[..length].to_vec(),
        ];
        let framed: String = sent.iter().map(|bytes| sniffed(0x21, bytes)).collect();
        for input in [
            framed.into_bytes(),
            hex_lines(&sent).into_bytes(),
            sent.concat(),
        ] {
            assert_eq!(
                kinds(&decode(input)),
                [
                    (Report, 40),
                    (ShortRead, length),
                    (Report, 40),
                    (ShortRead, length)
                ]
            );
        }
    }
}

#[test]
fn a_log_of_nothing_but_short_reads_makes_no_reports() {
    let capture = decode(hex_lines(&vec![packets()[0][..32].to_vec(); 3]));
    assert_eq!(kinds(&capture), [(ShortRead, 32); 3]);
}

#[test]
fn reports_are_found_even_if_the_assumed_checksum_is_wrong_for_all() {
    let mut packet = decoy();
    packet[34] ^= 0xFF;
    let sent = vec![packet; 4];
    assert_eq!(reports(&decode(sent.concat())), sent);
}

/// A report of Linux's newer format: a width of 200 and a pressure of 90 for contact 3.
fn wide() -> Vec<u8> {
    let mut bytes = report_of(&[(3, 700, 800)])[..35].to_vec();
    bytes.resize(55, 0);
    (bytes[35 + 3], bytes[45 + 3]) = (200, 90);
    bytes
}

#[test]
fn reports_of_55_bytes_have_a_whole_byte_for_each_size() {
    let queued = [vec![0x63, 2, 110, 0], wide(), wide()].concat();
    let bare = [wide(), wide()];
    for input in [
        sniffed(0x21, &queued).into_bytes(),
        queued,
        hex_lines(&bare).into_bytes(),
        bare.concat(),
    ] {
        let capture = decode(input);
        assert_eq!(reports(&capture), bare);
        assert_eq!(capture.contacts(1).next().unwrap().size, Some(200));
    }
}

#[test]
fn a_read_holds_no_more_reports_than_its_queue_header_announces() {
    let read = [vec![0x63, 1, 55, 0], wide(), wide(), wide()].concat();
    assert_eq!(
        kinds(&decode(sniffed(0x21, &read))),
        [(QueueHeader, 4), (Report, 55), (Padding, 110)]
    );
}

#[test]
fn the_host_is_not_blamed_where_ftrace_cuts_a_read() {
    let read = [vec![0x63, 2, 110, 0], wide(), wide()].concat();
    let shown = touch::hex(&read[..64]).replace(' ', "-");
    let capture = decode(format!(
        "irq/9 [000] .... 2.5: i2c_reply: i2c-1 #0 a=010 f=0001 l=169 [{shown}]\n"
    ));
    assert_eq!(
        kinds(&capture),
        [(QueueHeader, 4), (Report, 55), (Partial, 5)]
    );
    assert_eq!(codes(&capture), ["cut-by-trace", "other-message"]);
}
