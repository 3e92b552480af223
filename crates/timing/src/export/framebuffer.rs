//! The two forms of Linux's framebuffer: a `struct fb_videomode`, and a mode for `fbset`.
//! Their left and upper margins follow the sync, so they are the back porches.

use super::ExportError;
use super::job::Job;
use super::names::symbol;
use crate::{Mode, Porches};

pub fn write_struct(job: &mut Job) -> Result<String, ExportError> {
    let period = job.period_ps()?;
    let comment = job.comment(
        " *",
        &["pixclock is the period of the pixel clock in picoseconds."],
    )?;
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
    let (symbol, name) = (symbol(job.panel), mode_name(job));
    let refresh = job.timing.frame_rate_hz().round();
    let sync = match job.are_syncs_positive() {
        [true, true] => "FB_SYNC_HOR_HIGH_ACT | FB_SYNC_VERT_HIGH_ACT",
        [true, false] => "FB_SYNC_HOR_HIGH_ACT",
        [false, true] => "FB_SYNC_VERT_HIGH_ACT",
        [false, false] => "0",
    };
    Ok(format!(
        "/*
{comment} */
static const struct fb_videomode {symbol}_mode = {{
\t.name = \"{name}\",
\t.refresh = {refresh},
\t.xres = {h_active},
\t.yres = {v_active},
\t.pixclock = {period},
\t.left_margin = {h_back},
\t.right_margin = {h_front},
\t.upper_margin = {v_back},
\t.lower_margin = {v_front},
\t.hsync_len = {h_sync},
\t.vsync_len = {v_sync},
\t.sync = {sync},
\t.vmode = FB_VMODE_NONINTERLACED,
}};
"
    ))
}

pub fn write_fbset(job: &mut Job) -> Result<String, ExportError> {
    let period = job.period_ps()?;
    let name = mode_name(job);
    let advice = format!(
        "Add this block to /etc/fb.modes, then run: fbset {name}. The colour depth of 32 bits is only a usual value. A DRM driver ignores this timing."
    );
    let comment = job.comment("#", &[&advice])?;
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
    let [h_level, v_level] = job
        .are_syncs_positive()
        .map(|is_positive| if is_positive { "high" } else { "low" });
    Ok(format!(
        "{comment}mode \"{name}\"
    geometry {h_active} {v_active} {h_active} {v_active} 32
    timings {period} {h_back} {h_front} {v_back} {v_front} {h_sync} {v_sync}
    hsync {h_level}
    vsync {v_level}
endmode
"
    ))
}

fn mode_name(job: &Job) -> String {
    let mode = job.mode();
    format!(
        "{}x{}-{}",
        mode.h_active,
        mode.v_active,
        mode.frame_rate_hz().round()
    )
}
