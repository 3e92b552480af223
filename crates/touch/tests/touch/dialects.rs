//! The ways in which sniffers and analysers spell the same traffic.

use crate::*;

/// Writes each transfer as a start, the bytes, and an end. `@` is the address byte, `%` the 7-bit
/// address, and `#` a data byte. In decimal, `&` is the 7-bit address and `$` a data byte.
fn spelt(start: &str, byte: &str, last: &str, transfers: &[(u8, Vec<u8>)]) -> String {
    let mut text = String::new();
    for (address, data) in transfers {
        text += &start
            .replace('@', &format!("{:02X}", address << 1 | 1))
            .replace('&', &address.to_string())
            .replace('%', &format!("{address:02X}"));
        for (at, value) in data.iter().enumerate() {
            text += &(if at + 1 < data.len() { byte } else { last })
                .replace('$', &value.to_string())
                .replace('#', &format!("{value:02X}"));
        }
    }
    text
}

#[test]
fn every_dialect_keeps_its_addresses() {
    let mut transfers: Vec<_> = packets().into_iter().map(|packet| (0x10, packet)).collect();
    transfers.insert(1, (0x50, report_of(&[(4, 5, 6)])));
    for (start, byte, last) in [
        ("s@a", "#a", "#np\n"),
        ("S @ A ", "# A ", "# N P\n"),
        ("S @A ", "#A ", "#N P\n"),
        ("S 0x@[A] ", "0x#[A] ", "0x#[N] P\n"),
        ("S@[A]", "#[A]", "#[N]P\n"),
        ("7 (40) : [S] 0x@-R[A] ", "0x#[A] ", "0x#[N] [P]\n"),
        ("S % Rd [A] ", "[#] A ", "[#] NA P\n"),
        ("[12.5] START 0x% R ACK ", "0x# ACK ", "0x# NACK STOP\n"),
        ("< %RA ", "#A ", "#~A >\n"),
        ("Restart, h@ [ h% | RD ], ", "h#, ", "h# NAK, Stop\n"),
        ("read to 0x% ack data: ", "0x# ", "0x#\n"),
        (
            "I2C START\nTX: 0x@ ACK\nRX: ",
            "0x# ACK ",
            "0x# NACK\nI2C STOP\n",
        ),
        (
            "1.5 I2C Setup Read to [0x@] + ACK\n",
            "1.5 I2C 0x# + ACK\n",
            "1.5 I2C 0x# + NAK\n",
        ),
        ("1.5,0,0x%,Read,", "0x# ", "0x#\n"),
        (
            "0,1,0:01.000.000,925.000 us,40 B,,SP,%,Read Transaction,",
            "# ",
            "#*\n",
        ),
        (
            "I2C,start,1.5,4e-08,,,,\nI2C,address,1.5,2e-05,true,0x%,true,\n",
            "I2C,data,1.5,2e-05,true,,,0x#\n",
            "I2C,data,1.5,2e-05,false,,,0x#\n",
        ),
        ("10.33ms:[S] @ ", "# ", "#?[P]\n"),
        ("1.5ms,Serial1,,%R,", "# ", "#,X\n"),
        ("[09:14:27][VV][i2c.idf:173]: 0x% RX ", "#", "#\n"),
        (
            "<START 0x% READ ACK>\n",
            "<READ 0x# ACK>\n",
            "<READ 0x# NACK>\n<STOP>\n",
        ),
        (
            "START,READ,&,ACK\n",
            "BYTE,READ,$,ACK\n",
            "BYTE,READ,$,NACK\nSTOP,,,\n",
        ),
        ("[ 1.5] elan 1-00%: packet ", "# ", "#\n"),
    ] {
        let text = spelt(start, byte, last, &transfers);
        let capture = try_decode(&text).unwrap_or_else(|error| panic!("{start}: {error}"));
        assert_eq!(reports(&capture), packets(), "{start}");
        let addresses: Vec<_> = capture
            .pieces
            .iter()
            .map(|piece| piece.address.unwrap())
            .collect();
        assert_eq!(addresses, [0x10, 0x50, 0x10, 0x10], "{start}");
    }
}

#[test]
fn a_table_needs_no_header_and_its_columns_may_be_in_any_order() {
    let export = case("saleae_logic2_legacy.csv");
    let rows = export.split_once('\n').unwrap().1;
    let reordered = export
        .lines()
        .map(|line| line.rsplit(',').collect::<Vec<_>>().join("\t") + "\n");
    for text in [
        rows.to_owned(),
        rows.replace(',', " "),
        export.replace(',', " "),
        reordered.collect(),
    ] {
        let capture = decode(&text);
        assert_eq!(reports(&capture), packets(), "{text}");
        assert_eq!(
            (capture.pieces[0].address, capture.pieces[0].time),
            (Some(0x10), Some(1.0000225)),
            "{text}"
        );
    }
    let without_times: String = export
        .lines()
        .map(|line| line.split_once(',').unwrap().1.to_owned() + "\n")
        .collect();
    assert_eq!(reports(&decode(without_times)), packets());
}

#[test]
fn a_refusal_is_kept_in_every_dialect() {
    for text in [
        "s21np\n",
        "< 10R~A >\n",
        "S0010000R-s\n",
        "Start, h21 [ h10 | RD ] NAK, Stop\n",
        "I2C,Setup Read to [0x10] + NAK\n",
        "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n1.5,,0x10,,Read,NAK\n",
        "1.5,0,0x10,,Read,NAK\n",
        "Id,Time[ns],1:I²C: Address/Data\n1,10.00,Start\n2,20.00,Address write: 10\n3,30.00,NACK\n",
        "[ 2.1] elants_i2c 1-0010: elants_i2c_read failed: -6\n",
        "[ 2.1] elants_i2c 1-0010: nothing at this address\n",
    ] {
        let capture = try_decode(text).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(kinds(&capture), [(Kind::Refused, 0)], "{text}");
        assert!(codes(&capture).contains(&"not-acknowledged"), "{text}");
    }
}

#[test]
fn a_damaged_byte_is_not_closed_up() {
    let text: String = packets()
        .iter()
        .map(|packet| sniffed(0x21, packet))
        .collect();
    let capture = decode(text.replace("0x2C", "0x?C"));
    assert_eq!(capture.reports.len(), 2);
    assert!(codes(&capture).contains(&"unreadable-line"));
}

#[test]
fn a_time_that_cannot_be_used_is_named_in_logs_and_tables() {
    let transfers = [(0x10, packets().remove(0))];
    let row = |time: &str| format!("Time,Address,Read/Write,Data\n{time},0x%,Read,");
    let read = |start: &str| decode(spelt(start, "# ", "#\n", &transfers));
    for start in ["120400 ", "0000120400 S @ A ", &row("noon")] {
        let capture = read(start);
        assert_eq!(reports(&capture), packets()[..1], "{start}");
        assert!(codes(&capture).contains(&"no-time"), "{start}");
    }
    let dated = read(&row("2026-01-31 00:01:09.250"));
    assert_eq!(dated.pieces[0].time, Some(69.25));
}

#[test]
fn times_without_their_unit_are_dropped_and_named() {
    let text = String::from_utf8(captures::capture_case("dsview-times.csv")).unwrap();
    let capture = decode(text.split_once('\n').unwrap().1);
    assert_eq!((capture.reports.len(), capture.duration()), (4, None));
    assert_eq!(codes(&capture), ["no-time"]);
}
