//! Turns the tokens of one line into events on the bus. A number is a byte only if its
//! neighbours say so, because a log has other numbers too.

use super::lexer::{Spelling, Token};
use crate::readers::source::LineUse;
use crate::readers::wire::BusEvent;

/// A line with more single digits than this prints its bytes without a leading zero.
const MAX_STRAY_DIGITS: usize = 3;

#[derive(Default)]
pub struct Parsed {
    pub events: Vec<BusEvent>,
    /// The line has an ACK, a NAK or a length.
    pub has_framing: bool,
    pub address_width_unknown: bool,
}

impl Parsed {
    pub fn clear(&mut self) {
        self.events.clear();
        (self.has_framing, self.address_width_unknown) = (false, false);
    }
}

/// What the words so far say about the next number.
#[derive(Default)]
struct Context {
    /// A word of I²C has come, with no foreign word after it.
    on_bus: bool,
    is_address: bool,
    is_data: bool,
    /// The direction of the address to come.
    direction: Option<bool>,
    /// The direction of the bytes to come.
    label: Option<bool>,
}

/// `continues` lets a line of bare numbers add to the open transfer.
pub fn parse(tokens: &[Token], continues: bool, parsed: &mut Parsed) -> LineUse {
    let is_digit = |token: &&Token| {
        matches!(
            token,
            Token::Number {
                spelling: Spelling::OneDigit,
                ..
            }
        )
    };
    let is_unpadded = tokens.iter().filter(is_digit).count() > MAX_STRAY_DIGITS;
    let resolve = |token: Token| match token {
        Token::LetterA if is_unpadded => Token::Number {
            value: 0x0A,
            spelling: Spelling::OneDigit,
        },
        Token::LetterA => Token::Ack,
        token => token,
    };
    let get = |at: usize| tokens.get(at).copied().map(resolve);
    let is_mark = |at| matches!(get(at), Some(Token::Ack | Token::Nak));
    let only_numbers = (0..tokens.len()).all(|at| matches!(get(at), Some(Token::Number { .. })));
    let mut context = Context {
        on_bus: continues && only_numbers,
        ..Context::default()
    };
    let (mut numbers, mut data, mut length, mut broken) = (0, 0, None, false);
    let mut at = 0;
    while let Some(token) = get(at) {
        at += 1;
        match token {
            Token::Unknown if numbers > 0 => broken = true,
            Token::Unknown => {
                parsed.clear();
                context = Context::default();
            }
            Token::Number { value, spelling } => {
                let before = at.checked_sub(2).and_then(get);
                let may_be_address =
                    numbers == 0 || context.is_address || before == Some(Token::Start);
                let own_direction = match get(at) {
                    Some(Token::Direction { write })
                        if may_be_address && context.direction.is_none() =>
                    {
                        Some(write)
                    }
                    _ => None,
                };
                let is_marked = is_mark(at + usize::from(own_direction.is_some()));
                if !context.on_bus && !is_marked {
                    continue;
                }
                if broken {
                    return LineUse::Unreadable;
                }
                at += usize::from(own_direction.is_some());
                // In `read 62 01 01`, the first number is already data.
                let is_named = context.is_address
                    || is_marked
                    || spelling != Spelling::TwoDigits && spelling != Spelling::OneDigit
                    || parsed.events.last() == Some(&BusEvent::Start);
                let direction = own_direction.or(context.direction.take().filter(|_| is_named));
                let write = context.label;
                parsed.events.push(match direction {
                    Some(write) => BusEvent::Address {
                        address: value,
                        write,
                    },
                    None if context.is_address
                        && parsed.events.last() != Some(&BusEvent::Start) =>
                    {
                        BusEvent::Address {
                            address: value,
                            write: false,
                        }
                    }
                    None if context.is_data => BusEvent::Data { value, write },
                    None => BusEvent::Byte { value, write },
                });
                if matches!(parsed.events.last(), Some(BusEvent::Address { .. })) {
                    parsed.address_width_unknown |= spelling != Spelling::SevenBits;
                } else {
                    data += 1;
                }
                (context.on_bus, context.is_address, numbers) = (true, false, numbers + 1);
            }
            word => {
                context.take(word, parsed);
                if let Token::Length(announced) = word {
                    length = Some(announced);
                }
            }
        }
    }
    if length.is_some() {
        // i2ctransfer, which prints the length, takes only 7-bit addresses.
        parsed.address_width_unknown = false;
    }
    match length {
        Some(length) if length != data && data > 0 => LineUse::Unreadable,
        _ if parsed.events.is_empty() && !parsed.has_framing && !tokens.is_empty() => {
            LineUse::Skipped
        }
        _ => LineUse::Used,
    }
}

impl Context {
    fn take(&mut self, word: Token, parsed: &mut Parsed) {
        match word {
            Token::Start | Token::Stop => {
                *self = Self::default();
                parsed.events.push(if word == Token::Start {
                    BusEvent::Start
                } else {
                    BusEvent::Stop
                });
            }
            Token::Ack | Token::Length(_) => parsed.has_framing = true,
            Token::Nak => {
                parsed.has_framing = true;
                parsed.events.push(BusEvent::Nak);
            }
            Token::Direction { write } if self.is_data => self.label = Some(write),
            Token::Direction { write } => self.direction = Some(write),
            Token::Label { write } => self.label = Some(write),
            Token::AddressLabel => (self.is_address, self.is_data) = (true, false),
            Token::DataLabel => {
                self.is_data = true;
                self.label = self.direction.take().or(self.label);
            }
            Token::Preposition => {
                self.direction = self.direction.or(self.label.take());
                (self.is_address, self.is_data) = (self.direction.is_some(), false);
                return;
            }
            Token::LetterA | Token::Number { .. } | Token::Unknown => {}
        }
        self.on_bus = true;
    }
}
