//! Faulty transmitters, bit by bit. This shares no code with the product's model of faults.

use crate::support::pack;
use panelsheet_lvds::{Format, Lane, Lanes};
use panelsheet_spec::Mapping;
use std::collections::BTreeMap;

const VESA: &str =
    "G0 R5 R4 R3 R2 R1 R0 B1 B0 G5 G4 G3 G2 G1 DE VS HS B5 B4 B3 B2 NA B7 B6 G7 G6 R7 R6";
const JEIDA: &str =
    "G2 R7 R6 R5 R4 R3 R2 B3 B2 G7 G6 G5 G4 G3 DE VS HS B7 B6 B5 B4 NA B1 B0 G1 G0 R1 R0";
/// From the picture to the connector. Lanes are named by where they arrive, so their faults come last.
const ORDER: [&str; 10] = [
    "red", "rgb565", "stuck", "late", "swapped", "link", "clock", "crossed", "dead", "",
];

/// A fault's name. With `other_form`, a lane slips early, a bit is late by one pixel and not by one
/// link clock, RGB565 repeats its top bits, a late link has DE on time, and the clock reads 1000111
/// and not 1111000.
#[derive(Clone, Debug)]
pub struct Damage {
    pub name: String,
    pub other_form: bool,
}

pub fn named(names: &[&str]) -> Vec<Damage> {
    let damage = |name: &&str| Damage {
        name: name.to_string(),
        other_form: false,
    };
    names.iter().map(damage).collect()
}

pub type Wires = BTreeMap<String, Vec<bool>>;

/// The lanes from bit `start` on, and their number of clocks.
pub fn lanes(wires: &Wires, clocks: std::ops::Range<usize>) -> (Lanes, usize) {
    let lane = |(name, bits): (&String, &Vec<bool>)| {
        let bits = &bits[clocks.start * 7..clocks.end * 7];
        (Lane::from_name(name).unwrap(), pack(bits))
    };
    (wires.iter().map(lane).collect(), clocks.len())
}

fn colour_bit(name: &str) -> Option<(usize, u8)> {
    Some(("RGB".find(&name[..1])?, 1 << name[1..].parse::<u8>().ok()?))
}

/// One frame's data lanes.
pub fn transmit(format: &Format, rgba: &[u8], damage: &[Damage]) -> Wires {
    let mut damage = damage.to_vec();
    damage.sort_by_key(|fault| ORDER.iter().position(|start| fault.name.starts_with(start)));
    let has = |name: &str| damage.iter().any(|fault| fault.name == name);
    let (width, links) = (format.width as usize, format.links as usize);

    let mut pixels = rgba.as_chunks::<4>().0.to_vec();
    for fault in &damage {
        let words: Vec<_> = fault.name.split('-').collect();
        for pixel in &mut pixels {
            match words[..] {
                ["red", "blue", _] => pixel.swap(0, 2),
                ["rgb565", _] => {
                    for (level, bits) in pixel.iter_mut().zip([5, 6, 5]) {
                        let top = *level >> (8 - bits) << (8 - bits);
                        *level = top | if fault.other_form { top >> bits } else { 0 };
                    }
                }
                ["stuck", level, bit] => {
                    let (colour, weight) = colour_bit(bit).unwrap();
                    pixel[colour] =
                        (pixel[colour] & !weight) | (weight * u8::from(level == "high"));
                }
                _ => {}
            }
        }
    }

    // The delay of a colour bit on the link of this index, in pixels. `O` and `E` name where it arrives.
    let get_delay = |bit: &str, link: usize| -> isize {
        let arrival = ["O", "E"][link ^ usize::from(has("swapped-links"))];
        let to_delay = |fault: &Damage| match fault.name.split('-').collect::<Vec<_>>()[..] {
            ["late", name] if name == bit && fault.other_form => 1,
            ["late", name] if name == bit => links as isize,
            ["link", "late", name] if name == arrival && fault.other_form => links as isize,
            ["data", "late", clocks] => clocks.parse::<isize>().unwrap() * links as isize,
            ["data", "early", clocks] => -clocks.parse::<isize>().unwrap() * links as isize,
            _ => 0,
        };
        damage.iter().map(to_delay).sum()
    };
    let get_pixel = |index: isize| {
        let index = index.rem_euclid((format.words() * links) as isize) as usize;
        let line_length = format.h_total as usize * links;
        let (x, y) = (index % line_length, index / line_length);
        (x < width && y < format.height as usize).then(|| pixels[y * width + x])
    };

    let is_vesa =
        (format.mapping == Mapping::Vesa24) != has("other-mapping") && !has("six-bit-source");
    let table: Vec<_> = if is_vesa { VESA } else { JEIDA }.split(' ').collect();
    let lane_count = if format.mapping == Mapping::Jeida18 {
        3
    } else {
        4
    };
    let mut wires = Wires::new();
    for link in 0..links {
        for (lane, names) in table.chunks(7).enumerate().take(lane_count) {
            let mut bits = Vec::new();
            let delays: Vec<_> = names.iter().map(|name| get_delay(name, link)).collect();
            let stuck_high: Vec<_> = names
                .iter()
                .filter(|name| has(&format!("stuck-high-{name}")))
                .collect();
            let is_idle = lane == 3 && has("six-bit-source");
            for word in 0..format.words() {
                let index = (word * links + link) as isize;
                let level = |(name, delay): (&&str, &isize)| match colour_bit(name) {
                    _ if is_idle => false,
                    // An input that is stuck is high during the blanking too.
                    _ if stuck_high.contains(&name) => true,
                    Some((colour, weight)) => {
                        get_pixel(index - delay).is_some_and(|pixel| pixel[colour] & weight != 0)
                    }
                    None => *name == "DE" && get_pixel(index).is_some(),
                };
                let mut word: Vec<_> = names.iter().zip(&delays).map(level).collect();
                if has("mirrored") {
                    word.reverse();
                }
                bits.extend(word);
            }
            wires.insert(format!("{}{lane}", ["O", "E"][link]), bits);
        }
    }

    for fault in &damage {
        let before = wires.clone();
        let words: Vec<_> = fault.name.split('-').collect();
        for (name, bits) in &mut wires {
            match words[..] {
                ["swapped", "links"] => {
                    let other = if name.starts_with('O') { "E" } else { "O" };
                    *bits = before[&format!("{other}{}", &name[1..])].clone();
                }
                ["link", "late", link] if name.starts_with(link) && !fault.other_form => {
                    bits.rotate_right(7)
                }
                ["clock", "shifted"] => bits.rotate_right(if fault.other_form { 1 } else { 5 }),
                ["crossed", lane, "OC" | "EC"] if lane == name => {
                    *bits = [true, true, false, false, false, true, true].repeat(format.words());
                }
                ["crossed", a, b] | ["crossed", b, a] if a == name => *bits = before[b].clone(),
                ["dead", place] | ["dead", "link", place] if name.starts_with(place) => {
                    bits.fill(false)
                }
                ["inverted", lane] if lane == name => bits.iter_mut().for_each(|bit| *bit ^= true),
                ["slipped", lane] if lane == name && fault.other_form => bits.rotate_left(1),
                ["slipped", lane] if lane == name => bits.rotate_right(1),
                _ => {}
            }
        }
    }
    wires
}
