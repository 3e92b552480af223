//! Whole-number arithmetic as C and dtc do it, with the input's own `#define`s.

use super::in_force::directive;
use super::words::{cite, is_word_char};
use std::collections::BTreeMap;

/// Bounds both nesting and macros that expand without end.
const MAX_TOKENS: usize = 200;
/// A term can have any length, and a macro is read again at each use, so the bytes are bounded too.
const MAX_BYTES: usize = 2000;

/// A cast to one of these types does not change a timing's value.
const INTEGER_TYPES: [&str; 12] = [
    "int", "long", "short", "unsigned", "u16", "u32", "u64", "ulong", "uint16_t", "uint32_t",
    "WORD", "DWORD",
];
/// Linux's macro that turns a clock in kHz into a period in picoseconds.
const KHZ_TO_PICOSECONDS: &str = "KHZ2PICOS";

/// What expanding one value has read so far.
#[derive(Default)]
struct Seen {
    tokens: usize,
    bytes: usize,
}

/// The different bodies of each name. A name that `#undef` has removed has none.
#[derive(Default)]
pub struct Defines<'a>(BTreeMap<&'a str, Vec<&'a str>>);

impl<'a> Defines<'a> {
    /// Every `#define` of the text. The order is not kept, so a name with two bodies cannot be used.
    pub fn of(code: &'a str) -> Self {
        let mut defines = Self::default();
        let is_define = |line: &&str| matches!(directive(line), Some(("define", _)));
        code.lines()
            .filter(is_define)
            .for_each(|line| defines.apply(line));
        defines
    }

    /// Applies a line if it is a `#define` or an `#undef`.
    pub fn apply(&mut self, line: &'a str) {
        let Some((kind @ ("define" | "undef"), rest)) = directive(line) else {
            return;
        };
        let (name, body) = rest.split_once(' ').unwrap_or((rest, ""));
        let bodies = self.0.entry(name).or_default();
        if kind == "undef" {
            bodies.clear();
        } else if bodies.len() < 2 && !bodies.contains(&body.trim()) {
            bodies.push(body.trim());
        }
    }

    /// Absent for a name that the text does not mention, since the build may define it.
    pub fn is_defined(&self, name: &str) -> Option<bool> {
        self.0.get(name).map(|bodies| !bodies.is_empty())
    }

    /// The values of `1920 + 88`, `{ 1, 2, 3 }` or `<1 2 3>`.
    pub fn evaluate(&self, text: &'a str) -> Result<Vec<i64>, String> {
        let mut expanded = Vec::new();
        self.expand(text, &mut expanded, &mut Seen::default())?;
        let mut parser = Parser(&expanded);
        let mut values = Vec::new();
        while let Some(&token) = parser.0.first() {
            if matches!(token, "{" | "}" | "<" | ">" | ",") {
                parser.take(token);
            } else {
                values.push(parser.sum()?);
            }
        }
        Ok(values)
    }

    fn expand(&self, text: &'a str, out: &mut Vec<&'a str>, seen: &mut Seen) -> Result<(), String> {
        seen.bytes += text.len();
        if seen.bytes > MAX_BYTES {
            return Err(format!("expands to more than {MAX_BYTES} bytes"));
        }
        for token in tokens(text) {
            seen.tokens += 1;
            if seen.tokens > MAX_TOKENS {
                return Err(format!("has more than {MAX_TOKENS} terms"));
            }
            let is_name = token.starts_with(|c: char| is_word_char(c) && !c.is_ascii_digit());
            let bodies = self
                .0
                .get(token)
                .filter(|bodies| is_name && !bodies.is_empty());
            match bodies.map(Vec::as_slice) {
                _ if INTEGER_TYPES.contains(&token) => {}
                Some([body]) => self.expand(body, out, seen)?,
                Some(_) => return Err(format!("uses {}, which is defined twice", cite(token))),
                None if is_name && token != KHZ_TO_PICOSECONDS => {
                    return Err(format!("uses {}, which is not defined here", cite(token)));
                }
                // These brackets held a cast.
                None if token == ")" && out.last() == Some(&"(") => out.truncate(out.len() - 1),
                None if token == "." => return Err("is not a whole number".into()),
                // Without this, a shift would pass for two cells.
                None if matches!(token, "<" | ">") && out.last() == Some(&token) => {
                    return Err("uses a shift; write its result".into());
                }
                None => out.push(token),
            }
        }
        Ok(())
    }
}

struct Parser<'t, 'a>(&'t [&'a str]);

impl Parser<'_, '_> {
    fn take(&mut self, sign: &str) -> bool {
        let found = self.0.first() == Some(&sign);
        self.0 = &self.0[usize::from(found)..];
        found
    }

    fn sum(&mut self) -> Result<i64, String> {
        let mut value = self.product()?;
        loop {
            value = if self.take("+") {
                in_range(value.checked_add(self.product()?))?
            } else if self.take("-") {
                in_range(value.checked_sub(self.product()?))?
            } else {
                return Ok(value);
            };
        }
    }

    fn product(&mut self) -> Result<i64, String> {
        let mut value = self.term()?;
        loop {
            value = if self.take("*") {
                in_range(value.checked_mul(self.term()?))?
            } else if self.take("/") {
                in_range(value.checked_div(self.term()?))?
            } else {
                return Ok(value);
            };
        }
    }

    fn term(&mut self) -> Result<i64, String> {
        if self.take("-") {
            return in_range(self.term()?.checked_neg());
        }
        if self.take(KHZ_TO_PICOSECONDS) {
            return in_range(1_000_000_000_i64.checked_div(self.term()?));
        }
        if self.take("(") {
            let value = self.sum()?;
            return self
                .take(")")
                .then_some(value)
                .ok_or_else(|| "lacks a closing bracket".into());
        }
        let (token, rest) = self.0.split_first().ok_or("ends too early")?;
        self.0 = rest;
        literal(token).ok_or_else(|| format!("has {} where a number belongs", cite(token)))
    }
}

fn in_range(value: Option<i64>) -> Result<i64, String> {
    value.ok_or_else(|| "overflows or divides by zero".into())
}

fn literal(token: &str) -> Option<i64> {
    let digits = token.trim_end_matches(['u', 'U', 'l', 'L']);
    let (digits, radix) = match digits.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&digits[2..], 16),
        [b'0', _, ..] => (digits, 8),
        _ => (digits, 10),
    };
    i64::from_str_radix(digits, radix).ok()
}

/// Splits into words (names and numbers) and single signs.
fn tokens(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let first = rest.chars().next()?;
        let word = rest.find(|c| !is_word_char(c)).unwrap_or(rest.len());
        let token;
        (token, rest) = rest.split_at(word.max(first.len_utf8()));
        Some(token)
    })
}
