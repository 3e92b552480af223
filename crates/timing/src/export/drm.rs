//! An entry for Linux's `panel-simple` driver, with the power delays.

use super::job::Job;
use super::names::{compatible, symbol};
use super::{ExportError, linux};
use crate::{Mode, Porches};
use panelsheet_base::finding::{Finding, FindingCode, Severity};
use panelsheet_power::{DriverDelays, check_driver_delays};
use panelsheet_spec::{Limits, Mapping};

pub fn write(job: &mut Job) -> Result<String, ExportError> {
    let clock = job.kilohertz_of_x_or_drm()?;
    let panel = job.panel;
    let name = symbol(panel);
    let placing = format!(
        "Add this to drivers/gpu/drm/panel/panel-simple.c. In platform_of_match, pair the compatible \"{}\" with &{name}.",
        compatible(panel)
    );
    let autosuspend = linux::autosuspend_advice(panel);
    let mut advice = vec![placing.as_str(), linux::MOVING_TO_PANEL_SIMPLE];
    if panel.lvds.links > 1 {
        advice.push(
            "Keep both ports in the node, marked dual-lvds-odd-pixels and dual-lvds-even-pixels.",
        );
    }
    if panel.sequence_ms.iter().any(Limits::is_known) {
        advice.push(match panel.assumed.contains_key(panelsheet_power::SEQUENCE_MEANINGS) {
            true => "The delays come from T1 to T7, whose meanings are assumed: see the power page. The driver can only wait, so it cannot enforce a maximum.",
            false => "The delays come from the panel's power sequence. The driver can only wait, so it cannot enforce a maximum.",
        });
    }
    advice.push(&autosuspend);
    let assumptions = linux::assumptions(panel);
    advice.extend(assumptions.iter().map(String::as_str));
    let delays = delays(job)?;
    let comment = job.comment(" *", &advice)?;
    job.changes.extend(linux::autosuspend_warning(panel));
    let size = job.size_mm().map_or(
        "\t/* The panel's file gives no size. */".to_owned(),
        |[width, height]| {
            format!("\t.size = {{\n\t\t.width = {width},\n\t\t.height = {height},\n\t}},")
        },
    );
    let [h_sign, v_sign] = job
        .are_syncs_positive()
        .map(|is_positive| if is_positive { 'P' } else { 'N' });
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
    let de_level = if panel.timing.is_de_active_low() {
        "LOW"
    } else {
        "HIGH"
    };
    let mirror = if panel.lvds.is_mirrored() {
        " | DRM_BUS_FLAG_DATA_LSB_TO_MSB"
    } else {
        ""
    };
    let bits = panel.lvds.mapping.value.bits_per_colour();
    let bus_format = match panel.lvds.mapping.value {
        Mapping::Vesa24 => "RGB888_1X7X4_SPWG",
        Mapping::Jeida24 => "RGB888_1X7X4_JEIDA",
        Mapping::Jeida18 => "RGB666_1X7X3_SPWG",
    };
    Ok(format!(
        "/*
{comment} */
static const struct drm_display_mode {name}_mode = {{
\t.clock = {clock},
\t.hdisplay = {h_active},
\t.hsync_start = {h_active} + {h_front},
\t.hsync_end = {h_active} + {h_front} + {h_sync},
\t.htotal = {h_active} + {h_front} + {h_sync} + {h_back},
\t.vdisplay = {v_active},
\t.vsync_start = {v_active} + {v_front},
\t.vsync_end = {v_active} + {v_front} + {v_sync},
\t.vtotal = {v_active} + {v_front} + {v_sync} + {v_back},
\t.flags = DRM_MODE_FLAG_{h_sign}HSYNC | DRM_MODE_FLAG_{v_sign}VSYNC,
}};

static const struct panel_desc {name} = {{
\t.modes = &{name}_mode,
\t.num_modes = 1,
\t.bpc = {bits},
{size}
{delays}\t.bus_format = MEDIA_BUS_FMT_{bus_format},
\t.bus_flags = DRM_BUS_FLAG_DE_{de_level}{mirror},
\t.connector_type = DRM_MODE_CONNECTOR_LVDS,
}};
"
    ))
}

/// The lines of `.delay`. A delay that is not known gets a comment and no value.
fn delays(job: &mut Job) -> Result<String, ExportError> {
    for finding in check_driver_delays(job.panel) {
        if finding.severity == Severity::Error {
            return Err(ExportError::DiffersFromPanel(finding.message));
        }
        job.changes.push(finding);
    }
    let delays = DriverDelays::of(job.panel);
    let named = [
        ("prepare", delays.prepare, "supply on to data on"),
        ("enable", delays.enable, "data on to backlight on"),
        ("disable", delays.disable, "backlight off to data off"),
        ("unprepare", delays.unprepare, "supply off to supply on"),
    ];
    let (mut known, mut comments, mut unknown) = (String::new(), String::new(), Vec::new());
    for (name, ms, meaning) in named {
        if let Some(ms) = ms {
            known += &format!("\t\t.{name} = {ms}, /* {meaning} */\n");
        } else {
            comments += &format!("\t/* The {name} delay ({meaning}) is not known. */\n");
            unknown.push(name);
        }
    }
    if !unknown.is_empty() {
        let message = format!(
            "These delays are not known, so the entry leaves them out and the driver will not wait: {}. Add the power sequence to the panel's file.",
            unknown.join(", ")
        );
        job.changes
            .push(Finding::warning(FindingCode::DelaysUnknown, message));
    }
    Ok(match known.is_empty() {
        true => comments,
        false => format!("\t.delay = {{\n{known}\t}},\n{comments}"),
    })
}
