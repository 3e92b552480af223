//! The temperatures and humidities that a panel tolerates.
//!
//! A wet-bulb limit becomes a humidity limit through the psychrometric equation, at sea level.

use panelsheet_spec::{Climate, Limits};

const AIR_PRESSURE_HPA: f64 = 1013.25;
/// The molar mass of water over that of dry air.
const MASS_RATIO: f64 = 0.621_945;
const STEPS: u32 = 160;

/// Buck's equation for the vapour pressure over water.
fn saturation_hpa(celsius: f64) -> f64 {
    6.1121 * ((18.678 - celsius / 234.5) * celsius / (257.14 + celsius)).exp()
}

/// The relative humidity of air with these two temperatures, by ASHRAE's balance of heat.
pub fn humidity_percent(dry_bulb_c: f64, wet_bulb_c: f64) -> f64 {
    let wet_hpa = saturation_hpa(wet_bulb_c);
    let saturated = MASS_RATIO * wet_hpa / (AIR_PRESSURE_HPA - wet_hpa);
    let water = ((2501.0 - 2.326 * wet_bulb_c) * saturated - 1.006 * (dry_bulb_c - wet_bulb_c))
        / (2501.0 + 1.86 * dry_bulb_c - 4.186 * wet_bulb_c);
    let vapour = AIR_PRESSURE_HPA * water / (MASS_RATIO + water);
    (100.0 * vapour / saturation_hpa(dry_bulb_c)).clamp(0.0, 100.0)
}

/// The most humidity allowed at a temperature, if the sheet limits humidity.
pub fn max_humidity_percent(climate: &Climate, celsius: f64) -> Option<f64> {
    let flat = climate.max_humidity_percent.as_ref()?.value;
    let wet_bulb = climate.max_wet_bulb_c.as_ref();
    Some(wet_bulb.map_or(flat, |limit| {
        flat.min(humidity_percent(celsius, limit.value))
    }))
}

/// The upper edge of the allowed region as (°C, %), from the coldest to the hottest.
pub fn envelope(climate: &Climate, range: &Limits) -> Option<Vec<(f64, f64)>> {
    let (coldest, hottest) = (range.min?, range.max?);
    (0..=STEPS)
        .map(|step| {
            let celsius = coldest + (hottest - coldest) * f64::from(step) / f64::from(STEPS);
            Some((celsius, max_humidity_percent(climate, celsius)?))
        })
        .collect()
}
