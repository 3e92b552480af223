//! A device tree with Zephyr's `display-timings` node, which compiles by itself.

use super::{ExportError, job::Job};
use crate::{Mode, Porches};

pub fn write(job: &mut Job) -> Result<String, ExportError> {
    let hertz = job.round_clock(1000)? * 1000;
    let clock = job.field("The pixel clock in Hz", hertz, 1..=u32::MAX)?;
    let lvds = &job.panel.lvds;
    let links = if lvds.links == 1 {
        "one link"
    } else {
        "two links"
    };
    let transmitter = format!(
        "The binding has no property for LVDS. Set the transmitter to the {} mapping on {links}.",
        lvds.mapping.value.name()
    );
    let assumptions = super::linux::assumptions(job.panel);
    let mut advice = vec![
        "Copy width, height and the display-timings node into the node of your display controller.",
        "Assumed: pixelclk-active is 0. The binding requires it, and it depends on your LVDS transmitter, not on the panel.",
        &transmitter,
    ];
    advice.extend(assumptions.iter().map(String::as_str));
    let comment = job.comment(" *", &advice)?;
    let Mode {
        h_active, v_active, ..
    } = job.mode();
    let Porches {
        h_front,
        h_sync,
        h_back,
        v_front,
        v_sync,
        v_back,
    } = job.porches;
    let [h_level, v_level] = job.are_syncs_positive().map(u8::from);
    let de_level = u8::from(!job.panel.timing.is_de_active_low());
    Ok(format!(
        "/*
{comment} */

/dts-v1/;

/ {{
\tdisplay-controller {{
\t\twidth = <{h_active}>;
\t\theight = <{v_active}>;

\t\tdisplay-timings {{
\t\t\tcompatible = \"zephyr,panel-timing\";
\t\t\tclock-frequency = <{clock}>;
\t\t\thfront-porch = <{h_front}>;
\t\t\thsync-len = <{h_sync}>;
\t\t\thback-porch = <{h_back}>;
\t\t\tvfront-porch = <{v_front}>;
\t\t\tvsync-len = <{v_sync}>;
\t\t\tvback-porch = <{v_back}>;
\t\t\thsync-active = <{h_level}>;
\t\t\tvsync-active = <{v_level}>;
\t\t\tde-active = <{de_level}>;
\t\t\tpixelclk-active = <0>;
\t\t}};
\t}};
}};
"
    ))
}
