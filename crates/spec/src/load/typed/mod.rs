//! Resolves the typed values from keyed rows and facts, converting their units.

mod connector;
mod identity;
mod label;
mod lvds;
mod optical;
mod power;
mod sequence_symbols;
mod timing;
mod touch;

pub use label::misprinted_model_code;
pub use lvds::mapping;

use super::entries::Entries;
use super::entry::Entry;
use super::file::Files;
use super::{Error, counting, linked_files};
use crate::{
    Backlight, Climate, Connector, Display, DriverWaits, Fact, Label, Limits, Lvds, Mechanical,
    Optical, Panel, PinRole, Range, Role, Size, Supply, Timing, Touch,
};

/// The typed values that could be read. A required one is `None` only after a fault, and the rules run on the others.
pub struct Values {
    pub display: Option<Display>,
    pub links: Option<u32>,
    pub timing: Option<Timing>,
    pub mechanical: Mechanical,
    pub supply: Supply,
    pub backlight: Backlight,
    pub optical: Optical,
    pub touch: Option<Touch>,
    pub label: Option<Label>,
    lvds: Option<Lvds>,
    connector: Option<Connector>,
    climate: Climate,
    sequence_ms: [Limits; 7],
    driver_delays_ms: DriverWaits,
    vendor: Option<String>,
    compatible: Vec<String>,
    edid_maker: Option<String>,
    pdf: Option<String>,
    sequence_symbols: [Option<String>; 7],
}

pub fn resolve(files: &Files, entries: &mut Entries) -> Values {
    let connector = connector::resolve(entries, "pins", "connector", PinRole::LogicSupply);
    let links = lvds::read_links(entries);
    counting::apply_counting(files, entries, links.unwrap_or(1));
    let entries = &*entries;
    let display = display(entries);
    let has = |prefix: &str| {
        let mut prefixes = entries.all.iter().filter_map(|e| e.key.split_once('.'));
        prefixes.any(|(found, _)| found == prefix)
    };
    let faults = &files.own.faults;
    Values {
        vendor: faults.accept(identity::vendor(files)).flatten(),
        compatible: faults
            .accept(identity::compatible(files))
            .unwrap_or_default(),
        edid_maker: faults.accept(identity::edid_maker(files)).flatten(),
        pdf: faults.accept(linked_files::resolve_pdf(files)).flatten(),
        sequence_symbols: sequence_symbols::resolve_symbols(entries),
        timing: timing::resolve(
            entries,
            display.as_ref().map(|display| &display.pixels.value),
            links,
        ),
        display,
        mechanical: mechanical(entries),
        climate: climate(entries),
        links,
        lvds: lvds::resolve(entries, connector.as_ref(), links),
        connector,
        supply: power::supply(entries),
        backlight: power::backlight(entries),
        sequence_ms: power::sequence(entries),
        driver_delays_ms: power::driver_waits(entries),
        optical: optical::resolve(entries),
        touch: has("touch").then(|| touch::resolve(entries)).flatten(),
        label: has("label").then(|| label::resolve(entries)).flatten(),
    }
}

impl Values {
    /// Returns a panel without its sections and what is derived from them, or `None` if a required value is missing.
    pub fn into_panel(self, files: &Files) -> Option<Panel> {
        Some(Panel {
            model: files.model.clone(),
            vendor: self.vendor,
            compatible: self.compatible,
            edid_maker: self.edid_maker,
            linux_version: None,
            pdf: self.pdf,
            notice: identity::resolve_notice(files),
            preliminary: files.own.preliminary,
            first_issued: None,
            timing: self.timing?,
            display: self.display?,
            mechanical: self.mechanical,
            climate: self.climate,
            lvds: self.lvds?,
            connector: self.connector,
            supply: self.supply,
            backlight: self.backlight,
            sequence_ms: self.sequence_ms,
            sequence_symbols: self.sequence_symbols,
            driver_delays_ms: self.driver_delays_ms,
            optical: self.optical,
            touch: self.touch,
            label: self.label,
            assumed: Default::default(),
            pages: Default::default(),
            implausible_values: Vec::new(),
            sections: Vec::new(),
        })
    }
}

/// A value of two numbers, the horizontal one first.
fn size(entry: &Entry, unit: &str) -> Result<Fact<Size<f64>>, Error> {
    let [width, height] = entry.values(unit)?.map(|number| number.value);
    Ok(entry.fact(Size { width, height }))
}

/// The rows `mechanical.AREA-width` and `mechanical.AREA-height`. A sheet has both or neither.
fn area(entries: &Entries, area: &str) -> Option<Size<Range>> {
    let keys = ["width", "height"].map(|side| format!("mechanical.{area}-{side}"));
    let [width, height] = keys.each_ref().map(|key| entries.range(key, "mm"));
    let is_unknown = |key: &String| {
        entries
            .find(key)
            .is_some_and(|entry| entry.is_unknown() || entry.is_unknown_in(Role::Typ))
    };
    if width.is_none() && height.is_none() || keys.iter().any(is_unknown) {
        return None;
    }
    let [width, height] = keys.map(|key| entries.read_required(&key, |entry| entry.range("mm")));
    Some(Size {
        width: width?,
        height: height?,
    })
}

fn pixels(entries: &Entries) -> Option<Fact<Size<u32>>> {
    let keys = ["general.width", "general.height"];
    if entries.find("general.pixels").is_none() && !entries.is_faulty("general.pixels") {
        let [width, height] = keys.map(|key| entries.read_required(key, Entry::count));
        return Some(entries.find(keys[0])?.fact(Size {
            width: width?,
            height: height?,
        }));
    }
    for twice in keys.into_iter().filter_map(|key| entries.find(key)) {
        entries.report(twice.error("is given twice: `general.pixels` has it too"));
    }
    entries.read_required("general.pixels", |both| {
        let Size { width, height } = size(both, "pixel")?.value;
        let (width, height) = (both.whole(width)?, both.whole(height)?);
        Ok(both.fact(Size { width, height }))
    })
}

/// The mode may stand among other words, as in `Transmissive, Normally Black`.
fn read_mode(entry: &Entry) -> Result<Fact<String>, Error> {
    const MODES: [&str; 2] = ["Normally white", "Normally black"];
    let text = entry.text()?.to_ascii_lowercase().replace('-', " ");
    let named: Vec<_> = MODES
        .into_iter()
        .filter(|mode| text.contains(&mode.to_ascii_lowercase()))
        .collect();
    let mode = match named[..] {
        [mode] => mode,
        _ => entry.choice(&MODES.map(|name| (name, name)))?.value,
    };
    Ok(entry.fact(mode.to_owned()))
}

fn read_optional_value(entries: &Entries, key: &str, role: Role, unit: &str) -> Option<Fact> {
    entries.optional(key, |entry| entry.read_value_or_limit(role, unit))?
}

fn display(entries: &Entries) -> Option<Display> {
    // The pixels come last, so that the other values are checked even if they have a fault.
    Some(Display {
        diagonal_inch: entries.optional("general.diagonal", |e| e.value("inch")),
        pitch_mm: entries.optional("general.pitch", |e| size(e, "mm")),
        mode: entries.optional("general.mode", read_mode),
        ntsc_percent: read_optional_value(entries, "general.gamut", Role::Typ, ""),
        pixels: pixels(entries)?,
    })
}

fn mechanical(entries: &Entries) -> Mechanical {
    let bezel = entries.find("mechanical.bezel-width");
    let has_bezel = bezel.is_some_and(|bezel| !bezel.numbers_in(Role::Typ).is_empty());
    let typical = |range: Range| Fact {
        value: range.typ,
        source: range.source,
    };
    Mechanical {
        outline_mm: area(entries, "outline"),
        thickness_mm: entries.range("mechanical.thickness", "mm"),
        bezel_mm: if has_bezel {
            area(entries, "bezel")
        } else {
            None
        },
        active_mm: area(entries, "active").map(|active| Size {
            width: typical(active.width),
            height: typical(active.height),
        }),
        weight_g: entries.limits("mechanical.weight", "g"),
    }
}

fn climate(entries: &Entries) -> Climate {
    Climate {
        storage_c: entries.limits("climate.storage", "°C"),
        operating_c: entries.limits("climate.operating", "°C"),
        max_humidity_percent: read_optional_value(entries, "climate.humidity", Role::Max, "%RH"),
        max_wet_bulb_c: read_optional_value(entries, "climate.wet-bulb", Role::Max, "°C"),
    }
}
