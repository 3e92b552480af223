use super::{COLUMNS, Check, Printed};
use crate::Role;

/// Only the typical values need agree: each limit holds on its own.
pub fn clock_totals(check: &mut Check) {
    let Some(timing) = &check.values.timing else {
        return;
    };
    let clocks = f64::from(timing.h_total.typ) * f64::from(timing.v_total.typ);
    let mut rate = Printed::exact(timing.frame_rate_hz.typ);
    // Someone who types 60 as a plain value means any rate that rounds to it, such as 59.94 Hz.
    if check.is_plain("timing.frame-rate") {
        rate = check
            .limit("timing.frame-rate", Role::Typ, "Hz")
            .unwrap_or(rate);
    }
    let computed = rate.times(clocks / 1e6);
    if let Some(clock) = check.limit("timing.clock", Role::Typ, "MHz") {
        check.agree(
            "timing.clock",
            "typ",
            clock,
            computed,
            "frame rate × totals",
        );
    }
}

pub fn clock_period(check: &mut Check) {
    for ((part, role), (_, opposite)) in COLUMNS.into_iter().zip(COLUMNS.into_iter().rev()) {
        let period = check.limit("timing.period", role, "ns");
        if let Some((period, clock)) = period.zip(check.limit("timing.clock", opposite, "MHz")) {
            let computed = clock.times(1e3 / clock.value.powi(2));
            check.agree("timing.period", part, period, computed, "1 ÷ clock");
        }
    }
}

/// The lowest rate is not checked, since sheets differ in which total they divide by.
pub fn line_rate(check: &mut Check) {
    let Some(timing) = &check.values.timing else {
        return;
    };
    let total = &timing.h_total;
    for (part, role, total) in [
        ("typ", Role::Typ, Some(total.typ)),
        ("max", Role::Max, total.min),
    ] {
        let Some(total) = total else { continue };
        let rate = check.limit("timing.line-rate", role, "kHz");
        // A plain maximum is a limit of its own, as in an EDID. It need not follow from the clock.
        let rate = rate.filter(|_| role == Role::Typ || !check.is_plain("timing.line-rate"));
        if let Some((rate, clock)) = rate.zip(check.limit("timing.clock", role, "kHz")) {
            let computed = clock.times(1.0 / f64::from(total));
            check.agree(
                "timing.line-rate",
                part,
                rate,
                computed,
                "clock ÷ horizontal total",
            );
        }
    }
}

pub fn blanking(check: &mut Check) {
    let Some(timing) = &check.values.timing else {
        return;
    };
    for (axis, total, active) in [
        ('h', &timing.h_total, timing.h_active),
        ('v', &timing.v_total, timing.v_active),
    ] {
        // `active-pixels` compares the printed active count with the resolution.
        let printed = check.limit(&format!("timing.{axis}-active"), Role::Typ, "");
        let active = printed.map_or(active, |printed| printed.value as u32);
        if let Some(min) = total.min.filter(|min| *min <= active) {
            let problem = format!(
                "has a minimum of {min}, which leaves no blanking after the active {active}"
            );
            check.fail(&format!("timing.{axis}-total"), "min", problem);
        }
        let key = format!("timing.{axis}-blank");
        for ((part, role), total) in
            COLUMNS
                .into_iter()
                .zip([total.min, Some(total.typ), total.max])
        {
            if let Some((blank, total)) = check.limit(&key, role, "").zip(total) {
                let computed = Printed::exact(f64::from(total) - f64::from(active));
                check.agree(&key, part, blank, computed, "total − active");
            }
        }
    }
}

pub fn active_pixels(check: &mut Check) {
    let values = check.values;
    let (Some(_), Some(display), Some(links)) = (&values.timing, &values.display, values.links)
    else {
        return;
    };
    let pixels = &display.pixels.value;
    for (key, active) in [
        (
            "timing.h-active",
            f64::from(pixels.width) / f64::from(links),
        ),
        ("timing.v-active", f64::from(pixels.height)),
    ] {
        if let Some(printed) = check.limit(key, Role::Typ, "") {
            check.agree(
                key,
                "",
                Printed::exact(printed.value),
                Printed::exact(active),
                "the resolution",
            );
        }
    }
}
