//! An X modeline, for xorg.conf or `xrandr --newmode`.

use super::{ExportError, job::Job};

pub fn write(job: &mut Job) -> Result<String, ExportError> {
    let clock = job.kilohertz_of_x_or_drm()?;
    let mode = job.mode();
    let positions = |active: u32, [front, sync, back]: [u32; 3]| {
        let start = active + front;
        format!("{active} {start} {} {}", start + sync, start + sync + back)
    };
    let [h_sign, v_sign] = job
        .are_syncs_positive()
        .map(|is_positive| if is_positive { '+' } else { '-' });
    Ok(format!(
        "{}Modeline \"{}x{}_{}\" {}.{:03} {} {} {h_sign}hsync {v_sign}vsync\n",
        job.comment("#", &[])?,
        mode.h_active,
        mode.v_active,
        panelsheet_base::number::show(mode.frame_rate_hz(), 2),
        clock / 1000,
        clock % 1000,
        positions(mode.h_active, job.porches.horizontal()),
        positions(mode.v_active, job.porches.vertical()),
    ))
}
