//! Evaluates a cell as dtc does, in unsigned 64-bit arithmetic, with the input's object-like macros.

use super::cursor::{Cursor, is_identifier_char};
use std::collections::BTreeMap;

pub type Macros<'a> = BTreeMap<&'a str, &'a str>;

/// These bound nesting and recursive macros. A larger expression is unknown.
const MAX_TOKENS: usize = 200;
const MAX_EXPANDED_BYTES: usize = 2000;

/// From the lowest precedence to the highest.
const OPERATORS: [&[&str]; 10] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", ">", "<=", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

pub fn evaluate_cell(text: &str, macros: &Macros) -> Option<u64> {
    let mut expansion = Expansion::default();
    expansion.expand_text(text, macros)?;
    let mut tokens = Tokens(&expansion.tokens);
    let value = tokens.parse_operand()?;
    tokens.0.is_empty().then_some(value)
}

fn get_precedence(token: &str) -> Option<usize> {
    OPERATORS.iter().position(|level| level.contains(&token))
}

#[derive(Default)]
struct Expansion<'a> {
    tokens: Vec<&'a str>,
    token_count: usize,
    byte_count: usize,
}

impl<'a> Expansion<'a> {
    fn expand_text(&mut self, text: &'a str, macros: &Macros<'a>) -> Option<()> {
        self.byte_count += text.len();
        if self.byte_count > MAX_EXPANDED_BYTES {
            return None;
        }
        let mut cursor = Cursor::new(text);
        while let Some(first) = cursor.peek_token() {
            self.token_count += 1;
            if self.token_count > MAX_TOKENS {
                return None;
            }
            let rest = cursor.get_rest();
            let token = match first {
                _ if is_identifier_char(first) => cursor.take_while(is_identifier_char),
                '\'' => cursor.take_bytes(rest[1..].find('\'')? + 2),
                _ if rest.get(..2).and_then(get_precedence).is_some() => cursor.take_bytes(2),
                _ => cursor.take_bytes(first.len_utf8()),
            };
            match macros.get(token) {
                Some(body) => self.expand_text(body, macros)?,
                None if token == "\\" => {}
                None => self.tokens.push(token),
            }
        }
        Some(())
    }
}

struct Tokens<'a>(&'a [&'a str]);

impl Tokens<'_> {
    fn take_token(&mut self, token: &str) -> Option<()> {
        self.0 = self
            .0
            .split_first()
            .filter(|(first, _)| **first == token)?
            .1;
        Some(())
    }

    fn parse_conditional(&mut self) -> Option<u64> {
        let condition = self.parse_binary(0)?;
        if self.take_token("?").is_none() {
            return Some(condition);
        }
        let if_true = self.parse_conditional()?;
        self.take_token(":")?;
        let if_false = self.parse_conditional()?;
        Some(if condition == 0 { if_false } else { if_true })
    }

    fn parse_binary(&mut self, min_precedence: usize) -> Option<u64> {
        let mut left = self.parse_operand()?;
        while let Some((&operator, rest)) = self.0.split_first()
            && let Some(precedence) = get_precedence(operator)
            && precedence >= min_precedence
        {
            self.0 = rest;
            left = apply_operator(operator, left, self.parse_binary(precedence + 1)?)?;
        }
        Some(left)
    }

    fn parse_operand(&mut self) -> Option<u64> {
        let (&token, rest) = self.0.split_first()?;
        self.0 = rest;
        match token {
            "-" => Some(self.parse_operand()?.wrapping_neg()),
            "~" => Some(!self.parse_operand()?),
            "!" => Some((self.parse_operand()? == 0).into()),
            "(" => {
                let value = self.parse_conditional()?;
                self.take_token(")").map(|()| value)
            }
            _ => parse_literal(token),
        }
    }
}

fn apply_operator(operator: &str, left: u64, right: u64) -> Option<u64> {
    Some(match operator {
        "||" => (left != 0 || right != 0).into(),
        "&&" => (left != 0 && right != 0).into(),
        "|" => left | right,
        "^" => left ^ right,
        "&" => left & right,
        "==" => (left == right).into(),
        "!=" => (left != right).into(),
        "<" => (left < right).into(),
        ">" => (left > right).into(),
        "<=" => (left <= right).into(),
        ">=" => (left >= right).into(),
        "<<" => left.unbounded_shl(right.min(64) as u32),
        ">>" => left.unbounded_shr(right.min(64) as u32),
        "+" => left.wrapping_add(right),
        "-" => left.wrapping_sub(right),
        "*" => left.wrapping_mul(right),
        "/" => left.checked_div(right)?,
        _ => left.checked_rem(right)?,
    })
}

fn parse_literal(token: &str) -> Option<u64> {
    let digits = token.trim_end_matches(['u', 'U', 'l', 'L']);
    match digits.as_bytes() {
        [b'\'', byte, b'\''] => Some((*byte).into()),
        [b'0', b'x' | b'X', ..] => u64::from_str_radix(&digits[2..], 16).ok(),
        [b'0', ..] => u64::from_str_radix(digits, 8).ok(),
        _ => digits.parse().ok(),
    }
}
