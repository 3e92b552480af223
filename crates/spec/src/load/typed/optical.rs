use crate::load::cell;
use crate::load::entries::Entries;
use crate::load::entry::Entry;
use crate::{Chromaticity, Optical, Role, Viewing, ViewingAngles};

pub fn resolve(entries: &Entries) -> Optical {
    let time = |key| entries.optional(key, |entry| entry.limits("ms"));
    let points = |entry: &Entry| Ok(entry.fact(entry.count()?));
    let has_angles = entries
        .all
        .iter()
        .any(|entry| entry.key.starts_with("optical.view-"));
    Optical {
        chromaticity: chromaticity(entries),
        luminance_cd_m2: entries.limits("optical.luminance", "cd/m^{2}"),
        contrast: entries.limits("optical.contrast", ""),
        rise_ms: time("optical.rise"),
        fall_ms: time("optical.fall"),
        grey_to_grey_ms: time("optical.grey-to-grey"),
        uniformity_percent: entries.limits("optical.uniformity", "%"),
        uniformity_points: entries.optional("optical.points", points),
        viewing: has_angles.then(|| viewing(entries)).flatten(),
    }
}

fn chromaticity(entries: &Entries) -> Option<Chromaticity> {
    let first = entries.find("optical.red-x").filter(|first| {
        first
            .text_in(Role::Typ)
            .is_some_and(|typical| !cell::is_tbd(typical))
    })?;
    let read_coordinate = |entry: &Entry| {
        if entry.is_unknown_in(Role::Typ) {
            return Ok(None);
        }
        let value = entry.limit(Role::Typ, "")?.map(|number| number.value);
        let value = value.filter(|value| (0.0..=1.0).contains(value));
        value
            .map(Some)
            .ok_or_else(|| entry.error("needs a typical value from 0 to 1"))
    };
    let [red, green, blue, white] = ["red", "green", "blue", "white"].map(|colour| {
        let [x, y] = ['x', 'y'].map(|axis| {
            entries.accept(
                entries
                    .get(&format!("optical.{colour}-{axis}"))
                    .and_then(read_coordinate),
            )?
        });
        Some([x?, y?])
    });
    if first.is_unknown_in(Role::Max) {
        return None;
    }
    let max = first.numbers_in(Role::Max).pop();
    let max = entries
        .accept(max.ok_or_else(|| first.error("needs a max, such as 0.68 or `Typ + 0.03`")))?;
    let red = red?;
    let is_absolute = max.value >= red[0];
    Some(Chromaticity {
        red,
        green: green?,
        blue: blue?,
        white: white?,
        tolerance: max.value - if is_absolute { red[0] } else { 0.0 },
        source: first.source.clone(),
    })
}

fn viewing(entries: &Entries) -> Option<Viewing> {
    let angle = |name| {
        entries.accept(
            entries
                .get(&format!("optical.view-{name}"))
                .and_then(|entry| entry.limits("°")),
        )
    };
    let (first, degrees) = match entries.find("optical.view-x-plus") {
        Some(first) => {
            let [right, left, up, down] = ["x-plus", "x-minus", "y-plus", "y-minus"].map(angle);
            let (horizontal, vertical) = (Box::new([right?, left?]), Box::new([up?, down?]));
            (
                first,
                ViewingAngles::PerSide {
                    horizontal,
                    vertical,
                },
            )
        }
        None if entries.is_faulty("optical.view-x-plus") => return None,
        None => {
            let [horizontal, vertical] = ["horizontal", "vertical"].map(angle);
            let (horizontal, vertical) = (horizontal?, vertical?);
            (
                entries.find("optical.view-horizontal")?,
                ViewingAngles::Total {
                    horizontal,
                    vertical,
                },
            )
        }
    };
    let min_contrast = match first.numbers_in(Role::Condition).pop() {
        Some(condition) => condition.value,
        None if first.cell(Role::Condition).is_some() => {
            return entries.accept(Err(first.error("needs a condition such as `CR ≥ 10`")));
        }
        None => {
            entries.accept(entries.get("optical.view-contrast"))?;
            entries
                .optional("optical.view-contrast", |entry| entry.value(""))?
                .value
        }
    };
    Some(Viewing {
        min_contrast,
        degrees,
    })
}
