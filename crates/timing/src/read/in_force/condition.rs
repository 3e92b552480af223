//! Evaluates the condition of an `#if`.

use crate::read::expression::Defines;
use std::cmp::Ordering;

/// A longer condition is not taken apart. This bounds the recursion.
const MAX_BYTES: usize = 500;

type Comparison = (&'static str, fn(Ordering) -> bool);
const COMPARISONS: [Comparison; 6] = [
    ("==", Ordering::is_eq),
    ("!=", Ordering::is_ne),
    ("<=", Ordering::is_le),
    (">=", Ordering::is_ge),
    ("<", Ordering::is_lt),
    (">", Ordering::is_gt),
];

/// A term that the source does not decide, such as `CONFIG_WIDE` or `PANEL==2`, is an unknown.
/// It counts as false unless it is assumed.
pub struct Evaluator<'e, 'a> {
    pub defines: &'e Defines<'a>,
    pub assumed: &'e [String],
    /// Collects each unknown that is met.
    pub unknowns: &'e mut Vec<String>,
}

impl<'a> Evaluator<'_, 'a> {
    pub fn holds(&mut self, text: &'a str) -> bool {
        let text = text.trim();
        if text.len() > MAX_BYTES {
            return self.unknown(text);
        }
        if let Some((left, right)) = split_outside_brackets(text, "||") {
            return self.holds(left) || self.holds(right);
        }
        if let Some((left, right)) = split_outside_brackets(text, "&&") {
            return self.holds(left) && self.holds(right);
        }
        for (sign, test) in COMPARISONS {
            if let Some((left, right)) = split_outside_brackets(text, sign) {
                return match (self.number(left), self.number(right)) {
                    (Some(left), Some(right)) => test(left.cmp(&right)),
                    _ if sign == "!=" => !self.unknown(&format!("{left}=={right}")),
                    _ => self.unknown(text),
                };
            }
        }
        if let Some(negated) = text.strip_prefix('!') {
            return !self.holds(negated);
        }
        if let Some(name) = text
            .strip_prefix("defined")
            .filter(|rest| rest.starts_with([' ', '(']))
        {
            return self.is_defined(name.trim_matches([' ', '(', ')']));
        }
        if let Some(value) = self.number(text) {
            return value != 0;
        }
        match text
            .strip_prefix('(')
            .and_then(|rest| rest.strip_suffix(')'))
        {
            Some(inner) => self.holds(inner),
            None if self.defines.is_defined(text) == Some(false) => false,
            None => self.unknown(text),
        }
    }

    pub fn is_defined(&mut self, name: &str) -> bool {
        let known = self.defines.is_defined(name);
        known.unwrap_or_else(|| self.unknown(name))
    }

    fn number(&self, text: &'a str) -> Option<i64> {
        // `evaluate` would take these signs for the brackets of a list.
        let values = self
            .defines
            .evaluate(text)
            .ok()
            .filter(|_| !text.contains(['<', '>']))?;
        (values.len() == 1).then(|| values[0])
    }

    fn unknown(&mut self, text: &str) -> bool {
        let term = text.replace(' ', "");
        let is_assumed = self.assumed.contains(&term);
        self.unknowns.push(term);
        is_assumed
    }
}

fn split_outside_brackets<'a>(text: &'a str, sign: &str) -> Option<(&'a str, &'a str)> {
    let mut depth = 0;
    let (at, _) = text.char_indices().find(|&(at, c)| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0 && text[at..].starts_with(sign)
    })?;
    Some((&text[..at], &text[at + sign.len()..]))
}
