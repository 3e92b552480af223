//! The regulator, the backlight and the panel.

use super::{ADDRESS_CELLS, write_port};
use crate::output::{EVEN_MARK, ODD_MARK};
use crate::reference::{DEFAULT_PWM_HZ, choose_pwm_hz, get_pwm_limits};
use panelsheet_power::DriverDelays;
use panelsheet_spec::Panel;
use panelsheet_timing::Mode;
use panelsheet_timing::export::{
    format_generic_compatible, get_compatible, list_timing_properties,
};

/// `mode` is `None` where panel-simple takes it from its table. `links` pairs the transmitter's labels with the panel's.
pub fn write_root_block(panel: &Panel, mode: Option<&Mode>, links: &[(&str, &str)]) -> String {
    // panel-simple applies the delays itself.
    let delays = mode.map(|_| DriverDelays::of(panel));
    let nodes = [
        write_regulator(panel, delays.as_ref()),
        write_backlight(panel, delays.as_ref()),
        write_panel(panel, mode, links),
    ];
    format!(
        "&{{/}} {{\n{}}};\n\n&pwm1 {{\n// FILL IN: the backlight's PWM and its pinctrl\nstatus = \"okay\";\n}};\n",
        nodes.join("\n")
    )
}

fn write_delay(name: &str, delay_ms: Option<u32>, units_per_ms: u32) -> String {
    let delay = delay_ms
        .filter(|&ms| ms > 0)
        .map(|ms| ms.saturating_mul(units_per_ms));
    delay
        .map(|delay| format!("{name} = <{delay}>;\n"))
        .unwrap_or_default()
}

fn write_regulator(panel: &Panel, delays: Option<&DriverDelays>) -> String {
    let voltage = ["min", "max"].map(|bound| match &panel.supply.voltage_v {
        Some(volts) => format!("regulator-{bound}-microvolt = <{:.0}>;\n", volts.typ * 1e6),
        None => format!("// regulator-{bound}-microvolt = <...>; FILL IN: from the datasheet\n"),
    });
    let voltage = voltage.concat();
    let startup = write_delay(
        "startup-delay-us",
        delays.and_then(|delays| delays.prepare),
        1000,
    );
    let off_time = write_delay(
        "off-on-delay-us",
        delays.and_then(|delays| delays.unprepare),
        1000,
    );
    format!(
        "lvds_panel_supply: regulator-lvds-panel {{
            compatible = \"regulator-fixed\";
            regulator-name = \"lvds-panel\";
            {voltage}{startup}{off_time}// gpio = <&gpio1 0 0>; FILL IN: the GPIO that switches the rail
            // enable-active-high;
        }};\n"
    )
}

fn write_backlight(panel: &Panel, delays: Option<&DriverDelays>) -> String {
    let limits = get_pwm_limits(panel);
    let period_ns = (1e9 / limits.map_or(DEFAULT_PWM_HZ, choose_pwm_hz)).round();
    let period_note = if limits.is_some() {
        ""
    } else {
        ", and the period in ns that the LED driver needs"
    };
    let delay = write_delay(
        "post-pwm-on-delay-ms",
        delays.and_then(|delays| delays.enable),
        1,
    );
    format!(
        "lvds_panel_backlight: backlight-lvds-panel {{
            compatible = \"pwm-backlight\";
            pwms = <&pwm1 0 {period_ns} 0>; // FILL IN: the PWM{period_note}
            brightness-levels = <0 255>;
            num-interpolated-steps = <255>;
            default-brightness-level = <200>;
            {delay}// enable-gpios = <&gpio1 1 0>; FILL IN: the LED driver's enable pin
        }};\n"
    )
}

fn write_panel(panel: &Panel, mode: Option<&Mode>, links: &[(&str, &str)]) -> String {
    let compatible = match mode {
        Some(_) => format_generic_compatible(panel),
        None => format!("\"{}\"", get_compatible(panel)),
    };
    let description = mode
        .map(|mode| write_description(panel, mode))
        .unwrap_or_default();
    let ports = match links {
        // panel-simple's binding needs both ports, even where one endpoint stands for both links.
        [(remote, label)] if panel.lvds.links == 2 && mode.is_none() => {
            let odd_port = write_port(0, &format!("{ODD_MARK};\n"), (label, remote));
            format!(
                "ports {{\n{ADDRESS_CELLS}{odd_port}\nport@1 {{\nreg = <1>;\n{EVEN_MARK};\n}};\n}};\n"
            )
        }
        [(remote, label)] => {
            format!("port {{\n{label}: endpoint {{\nremote-endpoint = <&{remote}>;\n}};\n}};\n")
        }
        _ => {
            let marked = (0..).zip(links).zip([ODD_MARK, EVEN_MARK]);
            let ports: String = marked
                .map(|((index, &(remote, label)), mark)| {
                    write_port(index, &format!("{mark};\n"), (label, remote))
                })
                .collect();
            format!("ports {{\n{ADDRESS_CELLS}{ports}}};\n")
        }
    };
    format!(
        "lvds-panel-0 {{
            compatible = {compatible};
            power-supply = <&lvds_panel_supply>;
            backlight = <&lvds_panel_backlight>;
            {description}
            {ports}}};\n"
    )
}

/// The properties that panel-lvds needs.
fn write_description(panel: &Panel, mode: &Mode) -> String {
    let size = match &panel.mechanical.active_mm {
        Some(size) => format!(
            "width-mm = <{}>;\nheight-mm = <{}>;",
            size.width.value.round(),
            size.height.value.round()
        ),
        None => {
            "width-mm = <0>; // FILL IN: the active area\nheight-mm = <0>; // FILL IN".to_owned()
        }
    };
    let mirror = if panel.lvds.is_mirrored() {
        "data-mirror;\n"
    } else {
        ""
    };
    let (mapping, timing) = (
        panel.lvds.mapping.value.name(),
        list_timing_properties(mode).join("\n"),
    );
    format!("{size}\ndata-mapping = \"{mapping}\";\n{mirror}\npanel-timing {{\n{timing}\n}};\n")
}
