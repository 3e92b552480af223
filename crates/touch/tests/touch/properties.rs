use crate::*;
use proptest::collection::{btree_map, btree_set, vec};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn frame() -> impl Strategy<Value = Frame> {
    let contacts = btree_map(0..10u16, (0..4096u16, 0..4096u16, 0..16u8), 0..=10);
    (contacts, btree_set(1..=7u8, 0..3)).prop_map(|(contacts, buttons)| Frame {
        contacts: contacts
            .into_iter()
            .map(|(id, (x, y, size))| Contact {
                id,
                x,
                y,
                size: Some(size),
            })
            .collect(),
        buttons: buttons.into_iter().collect(),
    })
}

fn survives(input: &[u8]) {
    if let Ok(capture) = try_decode(input) {
        assert_every_byte_is_named(&capture);
    }
}

fn all_cases() -> Vec<Vec<u8>> {
    let mut paths: Vec<_> = [CASES.to_owned(), format!("{CASES}-captures")]
        .iter()
        .flat_map(|folder| std::fs::read_dir(folder).unwrap())
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.sort();
    paths
        .iter()
        .map(|path| std::fs::read(path).unwrap())
        .collect()
}

const WORDS: [&str; 24] = [
    "62",
    "0x62",
    "00",
    "1",
    " ",
    " ",
    "\n",
    "\r",
    "*",
    "0000000",
    "00000010:",
    "0ffffffffffffff0",
    "\\x",
    "'",
    "\"",
    "/*",
    "*/",
    "[",
    "-]",
    "é",
    ":",
    "1.5",
    "|",
    "={",
];

proptest! {
    #![proptest_config(Config { cases: 200, rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..Config::default() })]

    #[test]
    fn frames_survive_the_round_trip(frames in vec(frame(), 1..6), long in any::<bool>()) {
        let length = if long { 40 } else { 35 };
        let sent: Vec<_> = frames.iter().map(|frame| sensor().layout.encode(frame, length).unwrap()).collect();
        let framed: String = sent.iter().map(|bytes| sniffed(0x21, bytes)).collect();
        for input in [sent.concat(), hex_lines(&sent).into_bytes(), framed.into_bytes()] {
            let capture = decode(input);
            prop_assert_eq!(&reports(&capture), &sent);
            if long {
                prop_assert_eq!(&capture.all_reports().map(|(_, report)| report.frame()).collect::<Vec<_>>(), &frames);
            }
        }
    }

    #[test]
    fn no_bytes_panic(bytes in vec(prop_oneof![any::<u8>(), Just(0x62), Just(0), Just(1), Just(0x78)], 0..200)) {
        survives(&bytes);
        survives(hex_lines(&bytes.chunks(11).map(<[u8]>::to_vec).collect::<Vec<_>>()).as_bytes());
    }

    #[test]
    fn no_text_panics(words in vec(proptest::sample::select(&WORDS[..]), 0..40)) {
        survives(words.concat().as_bytes());
    }

    #[test]
    fn no_damaged_case_panics(mut bytes in proptest::sample::select(all_cases()), edits in vec((any::<usize>(), any::<u8>()), 0..8), end in any::<usize>()) {
        for (at, byte) in edits {
            let at = at % bytes.len();
            bytes[at] = byte;
        }
        survives(&bytes);
        survives(&bytes[..end % bytes.len()]);
    }
}
