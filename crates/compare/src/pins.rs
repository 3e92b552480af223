//! Compares two connectors pin by pin, and names pins in messages.

use panelsheet_spec::words::{amount, list};
use panelsheet_spec::{Connector, Pin, PinFunction, PinRole};

pub fn same_pinout(a: &Connector, b: &Connector) -> bool {
    a.pins.len() == b.pins.len() && pins_where(a, b, differ).is_empty()
}

/// The numbers of the pins on which the two connectors meet a condition.
pub fn pins_where(a: &Connector, b: &Connector, condition: fn(&Pin, &Pin) -> bool) -> Vec<u32> {
    let pairs = a.pins.iter().zip(&b.pins);
    pairs
        .filter(|(a, b)| condition(a, b))
        .map(|(pin, _)| pin.number)
        .collect()
}

/// Compares the function and the rail, so a misprinted name makes no difference.
/// Two voltages on the same rail are not a difference of pinout: the supply check reports them.
pub fn differ(a: &Pin, b: &Pin) -> bool {
    a.function != b.function
        || match (a.role, b.role) {
            (Some(PinRole::OtherSupply), _) | (_, Some(PinRole::OtherSupply)) => a.volts != b.volts,
            (Some(a), Some(b)) => a != b,
            _ => false,
        }
}

/// Whether too little is known to call two pins the same. That is so for signals with different
/// names, and for supplies of unknown voltage unless both are the logic supply.
pub fn may_differ(a: &Pin, b: &Pin) -> bool {
    match (&a.function, a.role.zip(b.role)) {
        (PinFunction::Signal, None) => a.role != b.role || !a.name.eq_ignore_ascii_case(&b.name),
        (PinFunction::Supply, _) => {
            let is_logic = |pin: &Pin| pin.role == Some(PinRole::LogicSupply);
            !(is_logic(a) && is_logic(b)) && a.volts.zip(b.volts).is_none()
        }
        _ => false,
    }
}

/// `pins 28–30`, or `None` where the connector has no pin on this rail.
pub fn pins_on(connector: &Connector, rail: PinRole) -> Option<String> {
    let pins = connector.pins.iter().filter(|pin| pin.role == Some(rail));
    let numbers: Vec<_> = pins.map(|pin| pin.number).collect();
    (!numbers.is_empty()).then(|| name_pins(&numbers))
}

/// `pin 7`, or `pins 1–3 and 9`.
pub fn name_pins(numbers: &[u32]) -> String {
    let runs = numbers.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}–{last}"),
        _ => run[0].to_string(),
    });
    let noun = if numbers.len() == 1 { "pin" } else { "pins" };
    format!("{noun} {}", list(&runs.collect::<Vec<_>>()))
}

/// The pin's function, such as `5 V logic supply`. Its name is included only where the function is too vague.
pub fn describe_pin(pin: &Pin) -> String {
    let name = pin.name.to_ascii_uppercase();
    let function = match (&pin.function, pin.role) {
        (PinFunction::Pair { lane, positive }, _) => {
            return format!("{lane}{}", if *positive { '+' } else { '-' });
        }
        (PinFunction::Ground, _) => "ground",
        (PinFunction::NotConnected, _) => "not connected",
        (PinFunction::LedAnode, _) => "LED anode",
        (PinFunction::LedCathode, _) => "LED cathode",
        (_, Some(PinRole::LogicSupply)) => "logic supply",
        (_, Some(PinRole::BacklightSupply)) => "backlight supply",
        (_, Some(PinRole::TouchSupply)) => "touch supply",
        (_, Some(PinRole::BacklightEnable)) => "backlight enable",
        (_, Some(PinRole::BacklightPwm)) => "backlight PWM",
        (_, Some(PinRole::MappingSelect)) => "mapping select",
        (PinFunction::Supply, _) if pin.volts.is_some() => "supply",
        (PinFunction::Supply, _) => return format!("supply {name}"),
        (PinFunction::Signal, _) => return format!("signal {name}"),
    };
    pin.volts.map_or(function.to_owned(), |volts| {
        format!("{} {function}", amount(volts, "V"))
    })
}
