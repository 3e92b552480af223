//! What a signal's name suggests. Names put lanes in order and break ties; behaviour decides.

use panelsheet_signals::{Bit, Header};

/// How the names of the odd and the even link differ.
const LINK_WORDS: [(&str, &str); 6] = [
    ("odd", "even"),
    ("o", "e"),
    ("", "even"),
    ("", "e"),
    ("odd", ""),
    ("first", "second"),
];
/// These may tell two links apart too, but they have other uses.
const COUNTING_WORDS: [(&str, &str); 7] = [
    ("0", "1"),
    ("1", "2"),
    ("a", "b"),
    ("l", "r"),
    ("", "1"),
    ("", "2"),
    ("", "b"),
];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kinship {
    /// The names say odd and even.
    Named,
    Counted,
}

/// Whether two paths, in lower case, differ only as those of two links do. Also says whether `a`
/// is the odd link.
pub fn link_pair(a: &str, b: &str) -> Option<(Kinship, bool)> {
    let in_order = |a: &str, b: &str| {
        let shared = |pair: &(u8, u8)| pair.0 == pair.1;
        let start = a.bytes().zip(b.bytes()).take_while(shared).count();
        let (rest_a, rest_b) = (a.get(start..)?, b.get(start..)?);
        let end = rest_a.bytes().rev().zip(rest_b.bytes().rev());
        let end = end.take_while(shared).count();
        let difference = (
            rest_a.get(..rest_a.len() - end)?.trim_matches('_'),
            rest_b.get(..rest_b.len() - end)?.trim_matches('_'),
        );
        if LINK_WORDS.contains(&difference) || a != b && a.replace("odd", "even") == b {
            return Some(Kinship::Named);
        }
        COUNTING_WORDS
            .contains(&difference)
            .then_some(Kinship::Counted)
    };
    let forward = in_order(a, b).map(|kinship| (kinship, true));
    forward.or_else(|| Some((in_order(b, a)?, false)))
}

/// An analyser inside an FPGA writes the scopes into the name, between slashes or bars.
const SCOPE_SIGNS: [char; 3] = ['.', '/', '|'];

/// The scopes of a path, and the name after them.
pub fn split_scope(path: &str) -> (&str, &str) {
    path.split_at(path.rfind(SCOPE_SIGNS).map_or(0, |at| at + 1))
}

pub fn depth(path: &str) -> usize {
    path.matches(SCOPE_SIGNS).count()
}

/// Runs of letters, runs of digits, and a minus that ends the name.
pub fn parts(name: &str) -> Vec<&str> {
    let kind = |byte: &u8| (byte.is_ascii_alphabetic(), byte.is_ascii_digit());
    let runs = name.as_bytes().chunk_by(|a, b| kind(a) == kind(b));
    runs.filter_map(|run| str::from_utf8(run).ok())
        .filter(|run| run.starts_with(|c: char| c.is_ascii_alphanumeric()))
        .chain(name.ends_with(['-', '−']).then_some("n"))
        .collect()
}

#[derive(Default)]
pub struct Clues {
    link: Option<usize>,
    numbers: Vec<usize>,
    pub clock: bool,
    lvds: bool,
    /// The − wire of a pair.
    pub negative: bool,
    other_words: usize,
}

impl Clues {
    pub fn of(path: &str) -> Self {
        let mut clues = Self::default();
        for part in parts(&split_scope(path).1.to_ascii_lowercase()) {
            match part.parse() {
                Ok(number) => clues.numbers.push(number),
                Err(_) => clues.add(part),
            }
        }
        clues
    }

    /// Takes a word that may be several words run together, as `rxoclkp`.
    fn add(&mut self, word: &str) {
        const KNOWN: [&str; 25] = [
            "lvds", "clock", "even", "data", "lane", "link", "odd", "out", "clk", "neg", "pos",
            "tx", "rx", "in", "ck", "ch", "o", "e", "a", "b", "c", "d", "p", "n", "m",
        ];
        let mut pieces = Vec::new();
        let mut rest = word;
        while let Some(piece) = KNOWN.into_iter().find(|piece| rest.starts_with(piece)) {
            pieces.push(piece);
            rest = &rest[piece.len()..];
        }
        // "de" and "en" are spelt with the same letters, but they are not lanes.
        if !rest.is_empty() || matches!(word, "de" | "en" | "oe" | "ce") {
            self.other_words += 1;
            return;
        }
        for piece in pieces {
            match piece {
                "odd" => self.link = Some(0),
                "even" | "e" => self.link = Some(1),
                // A last "o" often only marks an output, so it does not replace an earlier clue.
                "o" | "a" => self.link = self.link.or(Some(0)),
                "b" => self.link = self.link.or(Some(1)),
                "clock" | "clk" | "ck" | "c" => self.clock = true,
                "neg" | "n" | "m" => self.negative = true,
                "lvds" | "tx" | "rx" | "lane" => self.lvds = true,
                _ => {}
            }
        }
    }

    /// 0 for a name that is typical of an LVDS pin.
    pub fn doubt(&self) -> usize {
        4 * self.other_words + usize::from(!self.lvds)
    }

    /// The lane's place in the order O0 to OC, E0 to EC, and how doubtful that is.
    fn lane(mut self) -> Option<(usize, usize)> {
        let lane = if self.clock {
            4
        } else {
            self.numbers.pop().filter(|&lane| lane < 4)?
        };
        // A number that is left counts links from 0, as in `lvds1_d2`.
        let numbered_link = match self.numbers.as_slice() {
            [] => None,
            &[link @ (0 | 1)] if self.lvds => Some(link),
            _ => return None,
        };
        let link = numbered_link.or(self.link);
        let plausible = !self.negative && (self.lvds || link.is_some());
        let doubt = self.doubt() + 2 * usize::from(link.is_none());
        plausible.then_some((link.unwrap_or(0) * 5 + lane, doubt))
    }
}

/// The bit for each lane by names alone, such as `RXO0+` or `lvds_even_d[2]`. This is the last
/// resort, for lanes that are too few or too broken to be recognised by what they do.
pub fn guess(header: &Header, bits: &[Bit]) -> [Option<Bit>; 10] {
    let mut best = [None; 10];
    for &bit in bits {
        let path = header.path(bit);
        if let Some((lane, doubt)) = Clues::of(&path).lane() {
            // A port shows again in every scope that it passes through, so take the outermost.
            let rank = (doubt, depth(&path), bit);
            if best[lane].is_none_or(|known| rank < known) {
                best[lane] = Some(rank);
            }
        }
    }
    best.map(|rank| rank.map(|(_, _, bit)| bit))
}
