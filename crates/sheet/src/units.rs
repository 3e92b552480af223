//! Lengths, weights and temperatures in the reader's units.

use panelsheet_base::number::show;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Units {
    #[default]
    Printed,
    Metric,
    Imperial,
}

#[derive(Debug)]
pub struct Conversion {
    from: &'static str,
    pub to: &'static str,
    factor: f64,
    offset: f64,
    /// Decimals beyond the printed ones, so that no precision is lost.
    more_decimals: usize,
}

const fn scale(
    from: &'static str,
    to: &'static str,
    factor: f64,
    more_decimals: usize,
) -> Conversion {
    Conversion {
        from,
        to,
        factor,
        offset: 0.0,
        more_decimals,
    }
}

const POUND_KG: f64 = 0.453_592_37;
const INCH_MM: f64 = 25.4;
const TO_IMPERIAL: &[Conversion] = &[
    scale("mm", "in", 1.0 / INCH_MM, 2),
    scale("cm", "in", 10.0 / INCH_MM, 1),
    scale("µm", "mil", 1.0 / INCH_MM, 2),
    scale("g", "lb", 0.001 / POUND_KG, 3),
    scale("kg", "lb", 1.0 / POUND_KG, 1),
    Conversion {
        from: "°C",
        to: "°F",
        factor: 1.8,
        offset: 32.0,
        more_decimals: 1,
    },
];
const TO_METRIC: &[Conversion] = &[
    scale("inch", "mm", INCH_MM, 0),
    scale("inches", "mm", INCH_MM, 0),
    scale("ft", "m", 0.3048, 0),
];

/// What may stand between the numbers that share one unit: `25 ± 2 °C`, `567 (L) × 301 (W) mm`.
const JOINERS: [&str; 6] = ["±", "×", "x", "X", "to", "–"];
const AXES: [&str; 7] = ["(H)", "(V)", "(L)", "(W)", "(T)", "(X)", "(Y)"];

impl Units {
    pub fn named(name: &str) -> Self {
        match name.to_ascii_lowercase().as_str() {
            "metric" => Self::Metric,
            "imperial" => Self::Imperial,
            _ => Self::Printed,
        }
    }

    fn conversions(self) -> &'static [Conversion] {
        match self {
            Self::Printed => &[],
            Self::Metric => TO_METRIC,
            Self::Imperial => TO_IMPERIAL,
        }
    }

    pub fn conversion(self, unit: &str) -> Option<&'static Conversion> {
        self.conversions()
            .iter()
            .find(|conversion| conversion.from == unit)
    }

    /// A value and its unit in these units, for a figure.
    pub fn convert(self, value: f64, unit: &'static str) -> (f64, &'static str) {
        match self.conversion(unit) {
            Some(conversion) => (value * conversion.factor + conversion.offset, conversion.to),
            None => (value, unit),
        }
    }

    /// In running text, the printed value stays and the converted one follows it: `50 °C [122 °F]`.
    pub fn annotate(self, text: &str) -> String {
        let mut out = String::new();
        let mut rest = text;
        while let Some(next) = rest.chars().next() {
            let in_word = out.ends_with(|c: char| c.is_alphanumeric() || c == '.');
            let length = if in_word || self == Self::Printed {
                0
            } else {
                quantity_length(rest)
            };
            let (quantity, after) = rest.split_at(length.max(next.len_utf8()));
            out.push_str(quantity);
            rest = after;
            let unit_follows = |conversion: &&Conversion| {
                let beyond = after.trim_start().strip_prefix(conversion.from);
                beyond.is_some_and(|beyond| {
                    !beyond.starts_with(|c: char| c.is_alphanumeric() || c == '·')
                })
            };
            if let Some(conversion) = self
                .conversions()
                .iter()
                .find(unit_follows)
                .filter(|_| length > 0)
            {
                let unit_end = after.len() - after.trim_start().len() + conversion.from.len();
                let converted = conversion.numbers_in(quantity);
                out.push_str(&format!(
                    "{} [{converted} {}]",
                    &after[..unit_end],
                    conversion.to
                ));
                rest = &after[unit_end..];
            }
        }
        out
    }
}

impl Conversion {
    /// Converts a cell, if it is nothing but numbers of this unit.
    pub fn cell(&self, text: &str) -> Option<String> {
        let (quantity, rest) = text.split_at(quantity_length(text));
        let rest_is_plain = !rest.contains(|c: char| c.is_ascii_digit()) || rest.contains("inch");
        rest_is_plain.then(|| self.numbers_in(quantity) + rest)
    }

    fn numbers_in(&self, quantity: &str) -> String {
        let mut out = String::new();
        let mut rest = quantity;
        while let Some(next) = rest.chars().next() {
            let (piece, after) = rest.split_at(number_length(rest).max(next.len_utf8()));
            match piece.replace(',', "").replace('−', "-").parse::<f64>() {
                Ok(value) => {
                    // A tolerance is a difference, so it takes no offset.
                    let offset = if out.trim_end().ends_with('±') {
                        0.0
                    } else {
                        self.offset
                    };
                    let decimals = piece
                        .split_once('.')
                        .map_or(0, |(_, fraction)| fraction.len());
                    out.push_str(&show(
                        value * self.factor + offset,
                        decimals + self.more_decimals,
                    ));
                }
                Err(_) => out.push_str(piece),
            }
            rest = after;
        }
        out
    }
}

/// The length in bytes of the numbers at the start of `text` that share one unit.
fn quantity_length(text: &str) -> usize {
    let strip = |text: &'_ str, words: &[&str]| -> Option<usize> {
        words
            .iter()
            .find_map(|word| text.trim_start().strip_prefix(word))
            .map(|rest| text.len() - rest.len())
    };
    let spaces = |at: usize| text[at..].len() - text[at..].trim_start().len();
    let mut end = 0;
    let mut at = text
        .strip_prefix('±')
        .map_or(0, |rest| text.len() - rest.trim_start().len());
    while number_length(&text[at..]) > 0 {
        end = at + number_length(&text[at..]);
        end += strip(&text[end..], &AXES).unwrap_or(0);
        let Some(joiner) = strip(&text[end..], &JOINERS) else {
            break;
        };
        at = end + joiner + spaces(end + joiner);
    }
    end
}

fn number_length(text: &str) -> usize {
    let digits = text.strip_prefix(['-', '−']).unwrap_or(text);
    if !digits.starts_with(|c: char| c.is_ascii_digit()) {
        return 0;
    }
    let end = digits
        .find(|c: char| !c.is_ascii_digit() && c != '.' && c != ',')
        .unwrap_or(digits.len());
    text.len() - digits.len() + digits[..end].trim_end_matches(['.', ',']).len()
}
