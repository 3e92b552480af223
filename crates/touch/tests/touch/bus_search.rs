//! Which waveforms count as I²C, by the framing of NXP UM10204 §3.1.

use crate::*;

/// A VCD of `tokens`: a byte in hex with `+` for ACK or `-` for NAK, `S` for START, `P` for STOP,
/// `c` for a spare clock pulse, and `v` or `^` for an edge of SDA with no clock pulse.
fn build_vcd(tokens: &str) -> String {
    let mut changes = Vec::new();
    let mut is_idle = true;
    for token in tokens.split(' ') {
        match token {
            "S" if is_idle => changes.push("0d"),
            "S" => changes.extend(["0c", "1d", "1c", "0d"]),
            "P" => changes.extend(["0c", "0d", "1c", "1d"]),
            "c" => changes.extend(["0c", "1c"]),
            "v" => changes.push("0d"),
            "^" => changes.push("1d"),
            _ => {
                let byte = u16::from_str_radix(&token[..2], 16).unwrap();
                let word = byte << 1 | u16::from(token.ends_with('-'));
                for bit in (0..9).rev() {
                    changes.extend(["0c", ["0d", "1d"][usize::from(word >> bit & 1)], "1c"]);
                }
            }
        }
        is_idle = matches!(token, "P" | "^") || is_idle && token == "c";
    }
    let header = "$timescale 1us $end\n$var wire 1 c D0 $end\n$var wire 1 d D1 $end\n$enddefinitions $end\n#0 1c 1d\n";
    let lines = (1..)
        .zip(changes)
        .map(|(time, change)| format!("#{} {change}\n", time * 2));
    lines.fold(header.to_owned(), |text, line| text + &line)
}

#[test]
fn framing_that_i2c_forbids_is_no_bus() {
    for tokens in [
        // An ACK after a NAK.
        "S 20- 44+ 88+ 45+",
        "S 20+ 01- 07+ P",
        // A START during the ninth clock pulse.
        "S 20+ 81- v",
        // A STOP during the target's ACK.
        "S a8+ ^ S 80+ ^ S a8+ ^ S 16+ ^",
        // A clock that runs between transfers.
        "S 80+ 20+ P c c c",
        // A reserved address.
        "S ff+ ff- P",
        // The controller's address once, among faults.
        "S c c c P S 21+",
    ] {
        assert_eq!(
            try_decode(build_vcd(tokens)).err(),
            Some(Error::NoBus),
            "{tokens}"
        );
    }
}

#[test]
fn the_irregularities_of_real_masters_are_read() {
    for (tokens, expected) in [
        // A spare pulse after a STOP, or after a NAK.
        ("S 34+ 3f+ P c S 34- P c S 35- P", &[0x3f][..]),
        ("S a0+ 04+ P S a0- c S a0- c S a0- c S a0+ 08+ P", &[4, 8]),
        // Glitches at power-up.
        ("v ^ v ^ v ^ S a0+ 0f+ S a1+ a5- P", &[0x0f, 0xa5]),
        // The controller does not answer, and the master reads anyway.
        ("S 21- ff+ ff- P", &[0xff, 0xff]),
        // The master goes on after its own NAK.
        ("S b5+ 27- 3a- P", &[0x27, 0x3a]),
        // The capture ends within the first read.
        ("S 21+ 62+ 01+", &[0x62, 0x01]),
    ] {
        assert_eq!(decode(build_vcd(tokens)).bytes, expected, "{tokens}");
    }
}
