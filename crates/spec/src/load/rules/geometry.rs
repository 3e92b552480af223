use super::{Check, Printed};
use crate::Role;

const MM_PER_INCH: f64 = 25.4;

pub fn pitch_area(check: &mut Check) {
    let key = "general.pitch";
    let Some([across, down]) = check.read(key, |entry| entry.values("mm")) else {
        return;
    };
    let Some(display) = &check.values.display else {
        return;
    };
    let pixels = &display.pixels.value;
    for (side, pitch, pixels) in [
        ("width", across, pixels.width),
        ("height", down, pixels.height),
    ] {
        if let Some(active) = check.limit(&format!("mechanical.active-{side}"), Role::Typ, "mm") {
            let computed = active.times(1.0 / f64::from(pixels));
            check.agree(key, side, pitch, computed, "active area ÷ pixels");
        }
    }
}

pub fn diagonal_area(check: &mut Check) {
    let key = "general.diagonal";
    let Some(active) = &check.values.mechanical.active_mm else {
        return;
    };
    let computed = Printed::exact(active.width.value.hypot(active.height.value) / MM_PER_INCH);
    if let Some([diagonal]) = check.read(key, |entry| entry.values("inch")) {
        check.agree(key, "", diagonal, computed, "the active area");
    }
}

/// The active area lies inside the bezel's opening, and that inside the outline.
pub fn nested_areas(check: &mut Check) {
    for side in ["width", "height"] {
        let sizes = ["active", "bezel", "outline"].map(|area| {
            let key = format!("mechanical.{area}-{side}");
            Some((check.limit(&key, Role::Typ, "mm")?.value, key))
        });
        let sizes: Vec<_> = sizes.into_iter().flatten().collect();
        for ((inner, key), (outer, around)) in sizes.iter().zip(sizes.iter().skip(1)) {
            if inner > outer {
                check.fail(
                    key,
                    "",
                    format!("is {inner} mm, more than `{around}` at {outer} mm"),
                );
            }
        }
    }
}
