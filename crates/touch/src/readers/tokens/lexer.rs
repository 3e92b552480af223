//! Splits a line, in lower case, into the tokens of I²C.

use crate::readers::value;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token {
    Start,
    Stop,
    Ack,
    Nak,
    /// The letter A alone, which is an ACK or the byte 0x0A.
    LetterA,
    Direction {
        write: bool,
    },
    /// Bytes follow, which the host writes or reads.
    Label {
        write: bool,
    },
    AddressLabel,
    DataLabel,
    /// The number of bytes that the line says it holds.
    Length(usize),
    /// `to` or `from`, which leads to an address.
    Preposition,
    Number {
        value: u8,
        spelling: Spelling,
    },
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Spelling {
    OneDigit,
    TwoDigits,
    /// `0x62`, `h62`, `62h` or eight bits.
    Marked,
    SevenBits,
}

const READ: Token = Token::Direction { write: false };
const WRITE: Token = Token::Direction { write: true };

const KEYWORDS: [(&[&str], Token); 11] = [
    (&["s", "sr", "rs", "st", "start", "restart"], Token::Start),
    (&["p", "sp", "stop"], Token::Stop),
    (&["ack"], Token::Ack),
    (&["n", "na", "nak", "nack", "noack"], Token::Nak),
    (&["r", "rd", "read", "reading", "requesting"], READ),
    (&["w", "wr", "write", "transmission"], WRITE),
    (&["rx", "received"], Token::Label { write: false }),
    (&["tx", "writing", "sent"], Token::Label { write: true }),
    (&["addr", "address", "dev", "slave"], Token::AddressLabel),
    (&["data", "buf"], Token::DataLabel),
    (&["to", "from"], Token::Preposition),
];
/// These words add nothing to their neighbours.
const FILLERS: [&str; 7] = [
    "i2c",
    "bit",
    "repeat",
    "repeated",
    "condition",
    "byte",
    "bytes",
];

pub fn split(line: &str, is_decimal: bool, tokens: &mut Vec<Token>) {
    tokens.clear();
    let line = line.trim();
    let bytes = line.as_bytes();
    // Brackets are START and STOP only where + and - are the ACK marks.
    let has_plus = line.contains('+');
    let brackets_frame =
        has_plus || line.ends_with("-]") || line.ends_with("- ]") || line.len() == 1;
    let mut at = 0;
    while at < bytes.len() {
        let len = bytes[at..]
            .iter()
            .take_while(|byte| is_in_word(**byte))
            .count();
        let (before, rest) = line.split_at(at);
        if is_decimal && let Some(value) = value::digits(&rest[..len], 10) {
            let spelling = Spelling::Marked;
            tokens.push(Token::Number { value, spelling });
            at += len;
            continue;
        }
        if len > 0 {
            at += len + word(before, &rest[..len], &rest[len..], tokens);
            continue;
        }
        let after_number = matches!(tokens.last(), Some(Token::Number { .. }))
            && before.ends_with(|c: char| c.is_ascii_alphanumeric());
        let after_address = matches!(
            tokens[..],
            [.., Token::Number { .. }, Token::Direction { .. }]
        );
        at += 1;
        match rest.as_bytes() {
            [b'+', ..] if after_number || after_address => tokens.push(Token::Ack),
            [b'-', b'r' | b'w', ..] => {}
            [b'-', next, ..] if !has_plus && next.is_ascii_hexdigit() => {}
            [b'-' | b'*', ..] if after_number || after_address && !before.ends_with(' ') => {
                tokens.push(Token::Nak)
            }
            [b'~', b'a', ..] => {
                tokens.push(Token::Nak);
                at += 1;
            }
            // WaveForms repeats the address byte as `[ h10 | RD ]`.
            [
                b'[',
                b' ',
                b'h',
                _,
                _,
                b' ',
                b'|',
                b' ',
                _,
                _,
                b' ',
                b']',
                ..,
            ] => at += 11,
            [b'[', ..] if brackets_frame => tokens.push(Token::Start),
            [b']', ..] if brackets_frame => tokens.push(Token::Stop),
            [b'<', b' ', ..] if before.is_empty() => tokens.push(Token::Start),
            [b'>'] if line.starts_with("< ") => tokens.push(Token::Stop),
            // The text column of a hex dump follows.
            [b'|', ..]
                if tokens
                    .iter()
                    .all(|token| matches!(token, Token::Number { .. }))
                    && !tokens.is_empty() =>
            {
                return;
            }
            _ => {}
        }
    }
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'_' | b'?' | b'@') || !byte.is_ascii()
}

/// Adds the tokens of one word. Gives how many bytes after it were used as well.
fn word(before: &str, word: &str, after: &str, tokens: &mut Vec<Token>) -> usize {
    let word = word.trim_end_matches('.');
    let count = after.trim_start_matches([' ', '=', ':']);
    let digits = count.bytes().take_while(u8::is_ascii_digit).count();
    if matches!(word, "len" | "length")
        && let Ok(length) = count[..digits].parse()
    {
        tokens.push(Token::Length(length));
        return after.len() - count.len() + digits;
    }
    let is_count = after.starts_with(" bytes") || after.starts_with(" byte ");
    if word.is_empty() || is_count || FILLERS.contains(&word) {
        return 0;
    }
    let follows_number = matches!(tokens.last(), Some(Token::Number { .. }));
    let keyword = || {
        KEYWORDS
            .iter()
            .find(|(words, _)| words.contains(&word))
            .map(|(_, token)| *token)
    };
    let could_be_keyword = word.starts_with(|c: char| c.is_ascii_alphabetic());
    match could_be_keyword.then(keyword).flatten() {
        Some(READ) if word == "r" && before.ends_with('[') && !follows_number => {
            tokens.push(Token::Start)
        }
        Some(Token::Direction { write })
            if after.starts_with(':')
                && !follows_number
                && tokens.last() != Some(&Token::AddressLabel) =>
        {
            tokens.push(Token::Label { write });
        }
        // ESPHome prints `0x10 RX 620101…`.
        Some(Token::Label { write }) if ends_in_first_byte(tokens) => {
            tokens.insert(tokens.len() - 1, Token::AddressLabel);
            tokens.push(Token::Direction { write });
        }
        Some(token) => tokens.push(token),
        None if word == "a" => tokens.push(Token::LetterA),
        None => {
            let count = tokens.len();
            if unbroken(word, tokens).is_none() && glued(word, tokens).is_none() {
                tokens.truncate(count);
                tokens.push(Token::Unknown);
            }
            // `0b01100010 (0x62)` is one byte, printed twice.
            if let [
                ..,
                Token::Number { value: first, .. },
                Token::Number { value, .. },
            ] = tokens[..]
                && first == value
                && before.ends_with('(')
            {
                tokens.pop();
            }
        }
    }
    0
}

/// Whether the last token is a number such as `0x10`, with no byte and no label before it.
fn ends_in_first_byte(tokens: &[Token]) -> bool {
    let is_byte = |token: &Token| {
        matches!(
            token,
            Token::Number {
                spelling: Spelling::Marked,
                ..
            }
        )
    };
    let is_data =
        |token: &Token| is_byte(token) || matches!(token, Token::Label { .. } | Token::Start);
    tokens
        .split_last()
        .is_some_and(|(last, earlier)| is_byte(last) && !earlier.iter().any(is_data))
}

/// The bytes of a word such as `620101`, straight after an address and its direction.
fn unbroken(word: &str, tokens: &mut Vec<Token>) -> Option<()> {
    let [
        ..,
        Token::AddressLabel,
        Token::Number { .. },
        Token::Direction { .. },
    ] = tokens[..]
    else {
        return None;
    };
    // `62a` is a byte and its ACK, and eight binary digits are one byte.
    if word.len() < 4 || word.len() == 8 && word.bytes().all(|digit| matches!(digit, b'0' | b'1')) {
        return None;
    }
    let byte = |at| {
        let value = value::digits(word.get(at..at + 2)?, 16)?;
        let spelling = Spelling::TwoDigits;
        Some(Token::Number { value, spelling })
    };
    let bytes: Option<Vec<_>> = (0..word.len()).step_by(2).map(byte).collect();
    bytes.map(|bytes| tokens.extend(bytes))
}

/// A word such as `s21a62a00np`, `10ra`, `0x62` or `s0010000r`.
fn glued(word: &str, tokens: &mut Vec<Token>) -> Option<()> {
    if let Some(value) = value::digits(word, 16).filter(|_| word.len() == 1) {
        let spelling = Spelling::OneDigit;
        tokens.push(Token::Number { value, spelling });
        return Some(());
    }
    let mut rest = word;
    while !rest.is_empty() {
        let mut mark = |rest: &str, letter: char, token| {
            rest.starts_with(letter)
                .then(|| tokens.push(token))
                .map_or(0, |()| 1)
        };
        let condition = mark(rest, 's', Token::Start) + mark(rest, 'p', Token::Stop);
        if condition > 0 {
            rest = &rest[1..];
            continue;
        }
        let (value, spelling, len) = number(rest)?;
        rest = &rest[len..];
        // Only an address has its direction in the same word.
        if rest.starts_with(['r', 'w']) {
            tokens.push(Token::AddressLabel);
        }
        tokens.push(Token::Number { value, spelling });
        let after_digits = rest.len();
        for (letter, token) in [
            ('r', READ),
            ('w', WRITE),
            ('a', Token::Ack),
            ('n', Token::Nak),
            ('?', Token::Nak),
        ] {
            if let Some(after) = rest.strip_prefix(letter) {
                tokens.push(token);
                rest = after;
                if matches!(token, Token::Ack | Token::Nak) {
                    break;
                }
            }
        }
        // Two numbers need a mark between them.
        if rest.len() == after_digits && !rest.is_empty() && !rest.starts_with(['s', 'p']) {
            return None;
        }
    }
    Some(())
}

/// The number at the start of a text, its spelling and its length.
fn number(text: &str) -> Option<(u8, Spelling, usize)> {
    let binary = text
        .strip_prefix("0b")
        .filter(|bits| bits.len() >= 8)
        .unwrap_or(text);
    let bits = binary
        .bytes()
        .take_while(|byte| matches!(byte, b'0' | b'1'))
        .count();
    if let 7 | 8 = bits {
        let spelling = if bits == 7 {
            Spelling::SevenBits
        } else {
            Spelling::Marked
        };
        return Some((
            value::digits(&binary[..bits], 2)?,
            spelling,
            text.len() - binary.len() + bits,
        ));
    }
    let digits = text
        .strip_prefix("0x")
        .or(text.strip_prefix('h'))
        .unwrap_or(text);
    let prefix = text.len() - digits.len();
    let width = if prefix > 0 && digits.len() == 1 {
        1
    } else {
        2
    };
    let value = value::digits(digits.get(..width)?, 16)?;
    let suffix = usize::from(&digits[width..] == "h");
    let spelling = if prefix + suffix > 0 {
        Spelling::Marked
    } else {
        Spelling::TwoDigits
    };
    Some((value, spelling, prefix + width + suffix))
}
