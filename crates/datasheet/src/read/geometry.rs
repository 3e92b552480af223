//! Reads the resolution, the active area and the outline, and checks them against each other.

use super::document::{Document, MAX_ROW_BYTES, Position};
use super::output::{Output, UNCLEAR_COLUMNS, drop_unordered, find_doubt, is_close};
use super::rows::Row;
use super::terms::{self, Phrase, Terms};
use super::tokens::{Unit, scan_numbers};
use crate::value::{Limits, Value};

/// A pitch is often printed with only three digits.
const PITCH_TOLERANCE: f64 = 0.005;
const MAX_BORDER_MM: f64 = 120.0;
const MAX_SIZE_COUNT: usize = 200;

/// Two numbers that are printed as `A × B`, or in a horizontal and a vertical row.
#[derive(Clone)]
pub struct Size {
    limits: [Limits; 2],
    positions: [Position; 2],
    label: Phrase,
    is_plain: bool,
    /// False where the unit counts pixels or lines.
    is_length: bool,
}

impl Size {
    fn has_pixel_counts(&self) -> bool {
        self.get_typical()
            .iter()
            .all(|count| count.fract() == 0.0 && (120.0..=12_000.0).contains(count))
    }

    fn get_typical(&self) -> [f64; 2] {
        self.limits.map(|limits| limits.typ.unwrap_or_default())
    }
}

#[derive(Clone, Copy)]
pub struct Resolution {
    pub width: f64,
    pub height: f64,
}

/// Whether `text` joins two numbers into a size. A multiplication sign without a Unicode mapping is any non-ASCII character.
fn is_size_separator(text: &str) -> bool {
    let phrase = Phrase::new(text);
    let has_operator = text.contains(|c: char| matches!(c, 'x' | 'X' | '*') || !c.is_ascii())
        || phrase.has(&[" by ", " h ", " w "]);
    has_operator
        && !text.contains(['±', '~', '=', '°', '℃'])
        && text.len() < 32
        && phrase
            .words()
            .all(|word| terms::SIZE_FILLERS.contains(&word))
}

/// Removes each tolerance, as in `317.3±0.5`, and each repeated fraction, as in the misprint `304.1.0`.
fn strip_number_suffixes(text: &str) -> String {
    let is_numeric = |c: char| c.is_ascii_digit() || c == '.';
    let text = text.replace("+/-", "±");
    let mut parts = text.split('±');
    let nominal = parts.next().unwrap_or_default().to_owned()
        + &String::from_iter(parts.map(|part| part.trim_start().trim_start_matches(is_numeric)));
    let mut stripped = String::new();
    for part in nominal.split_inclusive(|c| !is_numeric(c)) {
        let (number, rest) = part.split_at(part.trim_end_matches(|c| !is_numeric(c)).len());
        let decimal = number.strip_suffix(".0").filter(|head| head.contains('.'));
        stripped.extend([decimal.unwrap_or(number), rest]);
    }
    stripped
}

fn find_pair(text: &str) -> Vec<[f64; 2]> {
    let text = strip_number_suffixes(text);
    let numbers = scan_numbers(&text);
    let mut pairs = Vec::new();
    for (index, (first, separator)) in numbers
        .iter()
        .enumerate()
        .filter(|(_, (_, separator))| is_size_separator(separator))
    {
        let is_continuation =
            index > 0 && is_size_separator(numbers[index - 1].1) && !separator.is_empty();
        match numbers[index + 1..] {
            _ if is_continuation => {}
            // The middle factor of `1024 × 3 (RGB) × 600` counts subpixels.
            [(3.0, next_separator), (second, _), ..] if is_size_separator(next_separator) => {
                pairs.push([*first, second])
            }
            [(second, _), ..] => pairs.push([*first, second]),
            [] => {}
        }
    }
    pairs
}

pub fn find_sizes(document: &Document, rows: &[Row]) -> Vec<Size> {
    let mut sizes = Vec::new();
    for (line_index, entry) in document
        .lines
        .iter()
        .enumerate()
        .filter(|(_, entry)| entry.line.text.len() <= MAX_ROW_BYTES)
    {
        for pair in find_pair(&entry.line.text) {
            let has_number = |cell: &&crate::layout::Cell| {
                scan_numbers(&strip_number_suffixes(&cell.text))
                    .iter()
                    .any(|(number, _)| *number == pair[0])
            };
            let cell = entry
                .line
                .cells
                .iter()
                .find(has_number)
                .unwrap_or(&entry.line.cells[0]);
            let neighbours = document.list_row_neighbours(line_index, cell);
            let labels = neighbours
                .iter()
                .filter(|neighbour| neighbour.cell.area.x < cell.area.x);
            let label = labels.fold(String::new(), |label, neighbour| {
                label + &neighbour.cell.text + " "
            }) + &entry.line.text;
            let is_plain = !Phrase::new(
                cell.text
                    .split(&pair[1].to_string())
                    .next()
                    .unwrap_or_default(),
            )
            .has(&[" max "])
                && !entry.phrase.has(&[" mm max ", " max mm "]);
            let position = Position {
                line_index,
                area: cell.area,
            };
            sizes.push(Size {
                limits: pair.map(Limits::from_typical),
                positions: [position; 2],
                label: Phrase::new(&label),
                is_plain,
                is_length: true,
            });
        }
    }
    for pair in rows.windows(2) {
        let (width, height) = (&pair[0], &pair[1]);
        let is_extent = |row: &Row| {
            row.limits.typ.is_some()
                && matches!(
                    row.unit,
                    None | Some(Unit::Millimetre | Unit::Clocks | Unit::Lines)
                )
        };
        let has_axes = (width.label.has(terms::WIDTH) || width.label.has(&[" h ", " w "]))
            && (height.label.has(terms::HEIGHT) || height.label.has(&[" v ", " h ", " width "]));
        if has_axes
            && is_extent(width)
            && is_extent(height)
            && height.position.line_index <= width.position.line_index + 3
        {
            let label: Vec<_> = width
                .full_label
                .words()
                .chain(height.full_label.words())
                .collect();
            let (limits, positions) = (
                [width.limits, height.limits],
                [width.position, height.position],
            );
            sizes.push(Size {
                limits,
                positions,
                label: Phrase::new(&label.join(" ")),
                is_plain: width.is_plain && height.is_plain,
                is_length: matches!(width.unit, None | Some(Unit::Millimetre)),
            });
        }
    }
    sizes.retain(|size| {
        size.has_pixel_counts()
            || size.label.has(terms::PIXELS)
            || [terms::RESOLUTION, terms::ACTIVE_AREA, terms::OUTLINE]
                .iter()
                .any(|terms| size.label.has(terms))
    });
    sizes.truncate(MAX_SIZE_COUNT);
    sizes
}

fn select_lengths(sizes: &[Size], label: Terms) -> impl Iterator<Item = &Size> {
    let is_length = |size: &Size| {
        size.is_length
            && size
                .get_typical()
                .iter()
                .all(|length| (10.0..2500.0).contains(length))
    };
    sizes.iter().filter(move |size| {
        size.label.has(label)
            && !size.label.has(terms::NOT_MODULE_SIZE)
            && !size.label.has(terms::PIXELS)
            && !size.label.has(terms::RESOLUTION)
            && is_length(size)
    })
}

/// Whether a printed pitch, of pixels or subpixels and in mm or µm, times `pixels` gives `area`. `None` without a pitch.
fn matches_pitch(sizes: &[Size], pixels: [f64; 2], area: [f64; 2]) -> Option<bool> {
    let fits = |pitch: [f64; 2]| {
        (0..2).all(|axis| {
            [1.0, 3.0, 1e-3, 3e-3].iter().any(|factor| {
                is_close(
                    pitch[axis] * factor * pixels[axis],
                    area[axis],
                    PITCH_TOLERANCE,
                )
            })
        })
    };
    sizes
        .iter()
        .filter(|size| size.label.has(terms::PITCH))
        .map(|pitch| fits(pitch.get_typical()))
        .reduce(|a, b| a || b)
}

fn has_square_pixels(pixels: [f64; 2], area: [f64; 2]) -> bool {
    area != pixels && is_close(area[0] / pixels[0], area[1] / pixels[1], PITCH_TOLERANCE)
}

pub fn read_resolution(output: &mut Output, sizes: &[Size], rows: &[Row]) -> Option<Resolution> {
    let is_resolution = |size: &&Size| {
        size.has_pixel_counts()
            && !size.label.has(terms::PITCH)
            && (size.label.has(terms::RESOLUTION) || !size.label.has(&[" mm "]))
    };
    let has_count_row = |count: f64| {
        rows.iter().any(|row| {
            row.limits.typ == Some(count)
                && row.unit != Some(Unit::Millimetre)
                && row.full_label.has(terms::ACTIVE_PERIOD)
        })
    };
    let count_confirmations = |pixels: [f64; 2]| {
        let fits_area = select_lengths(sizes, terms::ACTIVE_AREA).any(|area| {
            has_square_pixels(pixels, area.get_typical())
                && matches_pitch(sizes, pixels, area.get_typical()) != Some(false)
        });
        let fits_timing = has_count_row(pixels[1])
            && (has_count_row(pixels[0]) || has_count_row(pixels[0] / 2.0));
        usize::from(fits_area) + usize::from(fits_timing)
    };
    let mut candidates: Vec<_> = Vec::new();
    for size in sizes.iter().filter(is_resolution) {
        let [width, height] = size.get_typical();
        // A width in dots counts each subpixel.
        let is_in_dots = width % 3.0 == 0.0
            && count_confirmations([width / 3.0, height]) > count_confirmations([width, height]);
        let pixels = [if is_in_dots { width / 3.0 } else { width }, height];
        let is_table_row = size.label.has(terms::RESOLUTION) && size.label.words().count() < 16;
        // Without a label, only the timing table and the active area together identify a resolution.
        if size.label.has(terms::RESOLUTION)
            || size.label.has(terms::PIXELS)
            || count_confirmations(pixels) == 2
        {
            candidates.push((
                (count_confirmations(pixels), !is_in_dots, is_table_row),
                pixels,
                size.positions[0],
            ));
        }
    }
    candidates.sort_by_key(|(rank, ..)| std::cmp::Reverse(*rank));
    let &((confirmation_count, ..), pixels, position) = candidates.first()?;
    let doubt = (confirmation_count == 0)
        .then_some("Neither the active area nor the timing table confirms it.");
    for (axis, key) in ["display.width", "display.height"].into_iter().enumerate() {
        output.insert(key, Value::Number(pixels[axis]), position, doubt);
        for (_, other, position) in candidates
            .iter()
            .filter(|((count, ..), ..)| *count == confirmation_count)
        {
            output.add_alternative(key, Value::Number(other[axis]), *position);
        }
    }
    Some(Resolution {
        width: pixels[0],
        height: pixels[1],
    })
}

pub fn read_dimensions(output: &mut Output, sizes: &[Size], resolution: Option<Resolution>) {
    let pixels = resolution.map(|resolution| [resolution.width, resolution.height]);
    let is_confirmed = |size: &Size| {
        pixels.is_some_and(|pixels| {
            matches_pitch(sizes, pixels, size.get_typical())
                .unwrap_or_else(|| has_square_pixels(pixels, size.get_typical()))
        })
    };
    let mut areas: Vec<_> = select_lengths(sizes, terms::ACTIVE_AREA).collect();
    // A sentence such as "The display area has 1024 x 600 pixels" can wrap before its unit.
    areas.retain(|area| Some(area.get_typical()) != pixels);
    areas.sort_by_key(|area| !is_confirmed(area));
    let active = areas.first().map(|area| area.get_typical());
    if let Some(best) = areas.first() {
        let doubt = (!is_confirmed(best))
            .then_some("It does not equal the pixel pitch times the resolution.");
        for (axis, key) in ["mechanical.active-width-mm", "mechanical.active-height-mm"]
            .into_iter()
            .enumerate()
        {
            output.insert(
                key,
                Value::Number(best.get_typical()[axis]),
                best.positions[axis],
                doubt,
            );
            for other in areas
                .iter()
                .filter(|other| is_confirmed(other) == is_confirmed(best))
            {
                output.add_alternative(
                    key,
                    Value::Number(other.get_typical()[axis]),
                    other.positions[axis],
                );
            }
        }
    }
    let encloses_active = |size: &&Size| {
        active.is_none_or(|active| {
            (0..2).all(|axis| {
                (0.5..MAX_BORDER_MM).contains(&(size.get_typical()[axis] - active[axis]))
            })
        })
    };
    let mut outlines: Vec<_> = select_lengths(sizes, terms::OUTLINE)
        .filter(encloses_active)
        .collect();
    outlines.sort_by_key(|outline| (!outline.is_plain, outline.limits[0].max.is_none()));
    let Some(best) = outlines.first() else { return };
    let doubt = find_doubt([
        (!best.is_plain, UNCLEAR_COLUMNS),
        (active.is_none(), "No active area confirms it."),
    ]);
    for (axis, key) in [
        "mechanical.outline-width-mm",
        "mechanical.outline-height-mm",
    ]
    .into_iter()
    .enumerate()
    {
        output.insert(
            key,
            Value::Limits(drop_unordered(best.limits[axis])),
            best.positions[axis],
            doubt,
        );
        for other in outlines
            .iter()
            .filter(|other| other.limits[axis].typ != best.limits[axis].typ)
        {
            output.add_alternative(
                key,
                Value::Limits(drop_unordered(other.limits[axis])),
                other.positions[axis],
            );
        }
    }
}
