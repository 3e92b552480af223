//! A synthesised waveform, through the real sigrok-cli.

use crate::*;
use std::process::Command;

const SAMPLE_RATE_HZ: usize = 1_000_000;

/// One sample a byte: SCL in bit 0 and SDA in bit 1.
fn waveform(transfers: &[(u8, Vec<u8>)]) -> Vec<u8> {
    let mut samples = Vec::new();
    for (index, (address, data)) in transfers.iter().enumerate() {
        samples.resize(100 + index * SAMPLE_RATE_HZ / 100, 0b11);
        samples.extend([0b01, 0b00]);
        for (at, byte) in [*address].iter().chain(data).enumerate() {
            let nak = at == data.len() && address & 1 == 1;
            for sda in (0..8)
                .rev()
                .map(|bit| byte >> bit & 1)
                .chain([u8::from(nak)])
            {
                samples.extend([0, 1, 1, 0].map(|scl| sda << 1 | scl));
            }
        }
        samples.extend([0b00, 0b01, 0b11, 0b11]);
    }
    samples
}

#[test]
fn what_sigrok_cli_prints_is_decoded() {
    if !outside::has_tools(&["sigrok-cli"]) {
        return;
    }
    let mut transfers = vec![(0xA0, vec![0x62, 0x01])];
    transfers.extend(packets().into_iter().map(|packet| (0x21, packet)));
    let path = format!("{}/touch-waveform.bin", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, waveform(&transfers)).unwrap();
    let input = format!("binary:numchannels=2:samplerate={SAMPLE_RATE_HZ}");
    let runs: [(_, &[_]); 3] = [
        ("i2c:scl=0:sda=1", &[]),
        (
            "i2c:scl=0:sda=1:address_format=unshifted",
            &["-A", "i2c=address-read:address-write:data-read:data-write"],
        ),
        ("i2c:scl=0:sda=1", &["--protocol-decoder-samplenum"]),
    ];
    for (decoder, more) in runs {
        let output = Command::new("sigrok-cli")
            .args(["-I", &input, "-i", &path, "-P", decoder])
            .args(more)
            .output()
            .unwrap();
        let capture = touch::decode(
            &sensor(),
            Input::Bytes(&output.stdout),
            Some(SAMPLE_RATE_HZ as f64),
            &mut |_| (),
        )
        .unwrap();
        assert_eq!(reports(&capture), packets(), "{more:?}");
        assert_eq!(
            (capture.pieces[0].kind, capture.pieces[0].address),
            (Kind::OtherDevice, Some(0x50))
        );
        let median = capture.rate.map(|rate| rate.median_hz.round());
        assert_eq!(median, capture.counts_samples.then_some(100.0));
        assert_eq!(capture.counts_samples, more.len() == 1);
    }
}
