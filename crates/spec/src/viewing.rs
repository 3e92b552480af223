//! Viewing angles in one form, whichever way the sheet prints them.

use crate::{Limits, Viewing, ViewingAngles};

/// The horizontal and the vertical angle, each with both sides added.
pub fn totals(viewing: &Viewing) -> [Limits; 2] {
    match &viewing.degrees {
        ViewingAngles::Total {
            horizontal,
            vertical,
        } => [horizontal.clone(), vertical.clone()],
        ViewingAngles::PerSide {
            horizontal,
            vertical,
        } => [add(horizontal), add(vertical)],
    }
}

fn add([plus, minus]: &[Limits; 2]) -> Limits {
    let both = |a: Option<f64>, b: Option<f64>| Some(a? + b?);
    Limits {
        min: both(plus.min, minus.min),
        typ: both(plus.typ, minus.typ),
        max: both(plus.max, minus.max),
        source: plus.source.clone(),
    }
}

/// The horizontal and the vertical angle as `[plus, minus]`. A total is assumed to split evenly.
pub fn sides(viewing: &Viewing) -> [[Limits; 2]; 2] {
    match &viewing.degrees {
        ViewingAngles::Total {
            horizontal,
            vertical,
        } => [halve(horizontal), halve(vertical)],
        ViewingAngles::PerSide {
            horizontal,
            vertical,
        } => [(**horizontal).clone(), (**vertical).clone()],
    }
}

fn halve(total: &Limits) -> [Limits; 2] {
    let half = |angle: Option<f64>| Some(angle? / 2.0);
    let side = Limits {
        min: half(total.min),
        typ: half(total.typ),
        max: half(total.max),
        source: total.source.clone(),
    };
    [side.clone(), side]
}
