//! A device tree with one `panel-lvds` node, which compiles by itself.

use super::names::compatible;
use super::{ExportError, job::Job, linux};
use crate::Mode;
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::number::show;
use panelsheet_power::DriverDelays;
use panelsheet_spec::Panel;

/// Returns the job's mode with every value that a `panel-timing` node states.
pub fn resolve_mode(job: &mut Job) -> Result<Mode, ExportError> {
    // Linux truncates `clock-frequency` to whole kHz.
    let hertz = job.round_clock(1000)? * 1000;
    job.field("The pixel clock in Hz", hertz, 1..=u32::MAX)?;
    let [h_sync_positive, v_sync_positive] = job.are_syncs_positive().map(Some);
    Ok(Mode {
        porches: Some(job.porches),
        h_sync_positive,
        v_sync_positive,
        de_positive: Some(!job.panel.timing.is_de_active_low()),
        ..job.mode()
    })
}

/// Returns the lines of a `panel-timing` node. It omits what `mode` does not give.
pub fn list_timing_properties(mode: &Mode) -> Vec<String> {
    let porches = mode.porches;
    let values = [
        (
            "clock-frequency",
            Some((mode.pixel_clock_mhz * 1e6).round() as u32),
        ),
        ("hactive", Some(mode.h_active)),
        ("hfront-porch", porches.map(|porches| porches.h_front)),
        ("hsync-len", porches.map(|porches| porches.h_sync)),
        ("hback-porch", porches.map(|porches| porches.h_back)),
        ("vactive", Some(mode.v_active)),
        ("vfront-porch", porches.map(|porches| porches.v_front)),
        ("vsync-len", porches.map(|porches| porches.v_sync)),
        ("vback-porch", porches.map(|porches| porches.v_back)),
        ("hsync-active", mode.h_sync_positive.map(u32::from)),
        ("vsync-active", mode.v_sync_positive.map(u32::from)),
        ("de-active", mode.de_positive.map(u32::from)),
    ];
    let format_line = |(name, value): (&str, Option<u32>)| Some(format!("{name} = <{}>;", value?));
    values.into_iter().filter_map(format_line).collect()
}

fn is_in_panel_simple(panel: &Panel) -> bool {
    panelsheet_linux::find_entry(&compatible(panel)).is_some()
}

/// Returns the `compatible` value that binds only panel-lvds. It omits a string that panel-simple also matches.
pub fn format_generic_compatible(panel: &Panel) -> String {
    match is_in_panel_simple(panel) {
        true => "\"panel-lvds\"".to_owned(),
        false => format!("\"{}\", \"panel-lvds\"", compatible(panel)),
    }
}

pub fn write(job: &mut Job) -> Result<String, ExportError> {
    let mode = resolve_mode(job)?;
    let panel = job.panel;
    let size = match job.size_mm() {
        Some([width, height]) => format!("\t\twidth-mm = <{width}>;\n\t\theight-mm = <{height}>;"),
        None => {
            let message = "The panel's file gives no size. panel-lvds does not start without width-mm and height-mm, so fill them in.";
            job.changes
                .push(Finding::warning(FindingCode::SizeUnknown, message));
            "\t\t/* width-mm = <your_width>; */\n\t\t/* height-mm = <your_height>; */".to_owned()
        }
    };
    let (delays, autosuspend) = (delay_advice(panel), linux::autosuspend_advice(panel));
    let other_driver = match is_in_panel_simple(panel) {
        true => format!(
            "panel-simple matches \"{}\", so the node omits that string: with both, either driver may bind. To use the mode and the delays of panel-simple, write that string alone and remove the panel-timing node.",
            compatible(panel)
        ),
        false => linux::MOVING_TO_PANEL_SIMPLE.to_owned(),
    };
    let assumptions = linux::assumptions(panel);
    let mut advice = vec![
        "Copy the panel node into your board's tree, and fill in the lines that are commented out.",
        if panel.lvds.links == 1 {
            ONE_PORT_BINDING
        } else {
            TWO_PORTS_BINDING
        },
        &delays,
        &other_driver,
        &autosuspend,
    ];
    advice.extend(assumptions.iter().map(String::as_str));
    let comment = job.comment(" *", &advice)?;
    let compatible = format_generic_compatible(panel);
    let timing = list_timing_properties(&mode).join("\n\t\t\t");
    let mapping = panel.lvds.mapping.value.name();
    let supply = panel.supply.voltage_v.as_ref();
    let volts = supply.map_or(String::new(), |volts| {
        format!(" at {} V", show(volts.typ, 1))
    });
    let mirror = if panel.lvds.is_mirrored() {
        "\n\t\tdata-mirror;"
    } else {
        ""
    };
    let ports = if panel.lvds.links == 1 {
        ONE_PORT
    } else {
        TWO_PORTS
    };
    Ok(format!(
        "/*
{comment} */

/dts-v1/;

/ {{
\tpanel {{
\t\tcompatible = {compatible};
\t\t/* power-supply = <&your_regulator>;{volts} */
\t\t/* backlight = <&your_backlight>; */

{size}
\t\tdata-mapping = \"{mapping}\";{mirror}

\t\tpanel-timing {{
\t\t\t{timing}
\t\t}};

{ports}
\t}};
}};
"
    ))
}

fn delay_advice(panel: &Panel) -> String {
    let delays = DriverDelays::of(panel);
    let wait = |ms: Option<u32>| {
        ms.map_or("the time in the datasheet".to_owned(), |ms| {
            format!("{ms} ms")
        })
    };
    format!(
        "panel-lvds has no power delays. Keep the backlight off for {} after data starts, and keep the supply off for {} between uses. The panel-simple driver can do both.",
        wait(delays.enable),
        wait(delays.unprepare)
    )
}

const ONE_PORT_BINDING: &str = "The node follows panel-lvds.yaml of Linux 6.12. dt-validate accepts it once that binding lists the first compatible string.";

const TWO_PORTS_BINDING: &str = "The node follows advantech,idk-2121wr.yaml of Linux 6.12. The driver needs both ports, but panel-lvds.yaml allows only one \"port\", so dt-validate rejects \"ports\" under this compatible. To pass, copy that binding for your panel, change its compatible, size and mapping, allow the supply and backlight in it, and add your compatible to those that panel-lvds.yaml does not select.";

const ONE_PORT: &str = "\t\tport {
\t\t\tpanel_in: endpoint {
\t\t\t\t/* remote-endpoint = <&your_lvds_output>; */
\t\t\t};
\t\t};";

const TWO_PORTS: &str = "\t\tports {
\t\t\t#address-cells = <1>;
\t\t\t#size-cells = <0>;

\t\t\tport@0 {
\t\t\t\treg = <0>;
\t\t\t\tdual-lvds-odd-pixels;

\t\t\t\tpanel_in_odd: endpoint {
\t\t\t\t\t/* remote-endpoint = <&your_first_lvds_output>; */
\t\t\t\t};
\t\t\t};

\t\t\tport@1 {
\t\t\t\treg = <1>;
\t\t\t\tdual-lvds-even-pixels;

\t\t\t\tpanel_in_even: endpoint {
\t\t\t\t\t/* remote-endpoint = <&your_second_lvds_output>; */
\t\t\t\t};
\t\t\t};
\t\t};";
