//! The units that tools compute with, and the ways in which datasheets spell them.

struct Unit {
    name: &'static str,
    /// The unit that it converts to, and its power of ten in that unit.
    base: (&'static str, i32),
    /// Space-separated, as [`normalize_spelling`] returns them.
    spellings: &'static str,
}

const fn define_unit(
    name: &'static str,
    base: &'static str,
    power: i32,
    spellings: &'static str,
) -> Unit {
    Unit {
        name,
        base: (base, power),
        spellings,
    }
}

/// A spelling of two units, such as `H`, means the one that converts to the expected unit.
#[rustfmt::skip]
static UNITS: [Unit; 32] = [
    define_unit("V", "V", 0, "v volt volts vdc vp-p vpp"),
    define_unit("mV", "V", -3, "mv mvdc mvp-p mvpp ㎷"),
    define_unit("A", "A", 0, "a amp amps adc"),
    define_unit("mA", "A", -3, "ma madc marms ㎃"),
    define_unit("µA", "A", -6, "ua ㎂"),
    define_unit("W", "W", 0, "w watt watts"),
    define_unit("mW", "W", -3, "mw ㎽"),
    define_unit("Hz", "Hz", 0, "hz fps ㎐"),
    define_unit("kHz", "Hz", 3, "khz ㎑"),
    define_unit("MHz", "Hz", 6, "mhz ㎒"),
    define_unit("s", "s", 0, "s sec second seconds"),
    define_unit("ms", "s", -3, "ms msec ㎳"),
    define_unit("µs", "s", -6, "us usec ㎲"),
    define_unit("ns", "s", -9, "ns nsec ㎱"),
    define_unit("ps", "s", -12, "ps psec ㎰"),
    define_unit("h", "h", 0, "h hr hrs hour hours"),
    define_unit("mm", "mm", 0, "mm ㎜"),
    define_unit("µm", "mm", -3, "um ㎛"),
    define_unit("cm", "mm", 1, "cm ㎝"),
    define_unit("inch", "inch", 0, "inch inches in \" ″ ”"),
    define_unit("g", "g", 0, "g gram grams"),
    define_unit("kg", "g", 3, "kg ㎏"),
    define_unit("°C", "°C", 0, "°c ℃ oc degc degreec degreesc"),
    define_unit("°", "°", 0, "° deg degree degrees"),
    define_unit("%", "%", 0, "% ％"),
    define_unit("%RH", "%RH", 0, "%rh rh % ％"),
    define_unit("cd/m^{2}", "cd/m^{2}", 0, "cd/m2 cd/m² cd/㎡ nit nits"),
    define_unit("Ω", "Ω", 0, "\u{3A9} \u{2126} ohm ohms"),
    define_unit("pF", "pF", 0, "pf ㎊"),
    define_unit("pixel", "pixel", 0, "pixel pixels px"),
    define_unit("T_{c}", "T_{c}", 0, "tc clk clks clock clocks tclk tclock dclk pclk pixel pixels"),
    define_unit("T_{h}", "T_{h}", 0, "th h thp line lines tline"),
];

/// Removes brackets, markup, spaces, full stops and a qualifier such as `(Max.)`, and folds letter case.
fn normalize_spelling(printed: &str) -> String {
    let unit = printed.trim_start_matches(['(', '[', ' ']);
    let unit = unit.split(['(', ')', '[', ']']).next().unwrap_or(unit);
    // `G` is the acceleration of gravity, not a gram.
    if unit.trim() == "G" {
        return String::new();
    }
    let fold = |character: char| match character {
        ' ' | '\u{a0}' | '.' | '_' | '^' | '{' | '}' => None,
        'µ' | '\u{3BC}' => Some('u'),
        'º' | '˚' => Some('°'),
        _ => Some(character.to_ascii_lowercase()),
    };
    unit.chars().filter_map(fold).collect()
}

fn find_units(printed: &str) -> impl Iterator<Item = &'static Unit> {
    let spelling = normalize_spelling(printed);
    UNITS
        .iter()
        .filter(move |unit| unit.spellings.split(' ').any(|known| known == spelling))
}

pub fn is_known_unit(printed: &str) -> bool {
    find_units(printed).next().is_some()
}

/// Returns the standard spelling of `printed`, such as `kHz` for `KHz`. An unknown unit is returned as it is.
pub fn standardize_unit(printed: &str) -> &str {
    find_units(printed).next().map_or(printed, |unit| unit.name)
}

/// Lists the standard spelling of each unit that converts to `target`.
pub fn list_convertible_units(target: &str) -> Vec<&'static str> {
    let base = UNITS
        .iter()
        .find(|unit| unit.name == target)
        .map(|unit| unit.base.0);
    let convertible = UNITS.iter().filter(|unit| Some(unit.base.0) == base);
    convertible.map(|unit| unit.name).collect()
}

/// Lists every spelling of the units that convert to `target`, the standard ones first.
pub fn list_spellings(target: &str) -> impl Iterator<Item = &'static str> {
    let names = list_convertible_units(target);
    let units: Vec<_> = UNITS
        .iter()
        .filter(|unit| names.contains(&unit.name))
        .collect();
    let spellings = units.into_iter().flat_map(|unit| unit.spellings.split(' '));
    names.into_iter().chain(spellings)
}

/// Converts `value` from the `printed` unit to `target`, a standard spelling. `None` if they measure different quantities.
pub fn convert_value(value: f64, printed: &str, target: &str) -> Option<f64> {
    let (base, target_power) = UNITS.iter().find(|unit| unit.name == target)?.base;
    let power = find_units(printed).find(|unit| unit.base.0 == base)?.base.1;
    // Shifting the decimal text keeps 0.1 V exactly 100 mV, which multiplying may not.
    format!("{value}e{}", power - target_power).parse().ok()
}
