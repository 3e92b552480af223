//! Writes a timing as the files that light a panel. A timing that is out of spec is written too,
//! with its faults.

mod drm;
mod dts;
mod edid;
mod framebuffer;
mod job;
mod json;
mod linux;
mod modeline;
mod names;
mod verilog;
mod zephyr;

pub use job::wrap_comment;
pub use names::identifier;

use super::{Draft, LinkTiming, Mode, Porches, TimingError, check_mode, is_legal};
pub use dts::{format_generic_compatible, list_timing_properties};
pub use names::compatible as get_compatible;

use job::Job;
use panelsheet_base::finding::{Finding, FindingCode, Severity};
use panelsheet_base::text::excerpt;
use panelsheet_spec::Panel;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ts_rs::TS)]
#[ts(rename = "TimingFormat", rename_all = "lowercase")]
pub enum Format {
    Dts,
    Drm,
    Modeline,
    Edid,
    Verilog,
    Json,
    #[ts(rename = "fb_videomode")]
    FbVideomode,
    Fbset,
    Zephyr,
}

impl Format {
    pub const ALL: [Self; 9] = [
        Self::Dts,
        Self::Drm,
        Self::Modeline,
        Self::FbVideomode,
        Self::Fbset,
        Self::Zephyr,
        Self::Edid,
        Self::Verilog,
        Self::Json,
    ];

    /// The API's name for it.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Dts => "dts",
            Self::Drm => "drm",
            Self::Modeline => "modeline",
            Self::Edid => "edid",
            Self::Verilog => "verilog",
            Self::Json => "json",
            Self::FbVideomode => "fb_videomode",
            Self::Fbset => "fbset",
            Self::Zephyr => "zephyr",
        }
    }

    pub const fn title(self) -> &'static str {
        match self {
            Self::Dts => "Device tree",
            Self::Drm => "panel-simple",
            Self::Modeline => "Modeline",
            Self::Edid => "EDID",
            Self::Verilog => "Verilog",
            Self::Json => "JSON",
            Self::FbVideomode => "fb_videomode",
            Self::Fbset => "fbset",
            Self::Zephyr => "Zephyr",
        }
    }
}

impl std::str::FromStr for Format {
    type Err = ExportError;

    fn from_str(name: &str) -> Result<Self, ExportError> {
        let plain = |name: &str| name.trim().replace(['_', '-'], "").to_ascii_lowercase();
        let found = Self::ALL
            .into_iter()
            .find(|format| plain(format.name()) == plain(name));
        found.ok_or_else(|| ExportError::UnknownFormat(excerpt(name)))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Exported {
    pub bytes: Vec<u8>,
    pub file_name: String,
    pub mime: &'static str,
    pub is_text: bool,
    /// What the format changed or lacks, such as a rounded clock. The timing's own faults are not here.
    pub findings: Vec<Finding>,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum ExportError {
    #[error(transparent)]
    Timing(#[from] TimingError),
    #[error(
        "There is no format “{0}”. Choose one of dts, drm, modeline, fb_videomode, fbset, zephyr, edid, verilog, json."
    )]
    UnknownFormat(String),
    #[error("The porches and syncs do not add up to the timing's blanking.")]
    Porches,
    /// The format cannot hold a value in a way that the panel is known to accept.
    #[error("{0}")]
    DiffersFromPanel(String),
    #[error("This mode cannot be exported for the panel. {0}")]
    OtherMode(String),
    #[error(
        "{what} is {value}, and {format} holds only {min} to {max}. Change it, or choose another format."
    )]
    DoesNotFit {
        what: &'static str,
        value: u64,
        format: &'static str,
        min: u32,
        max: u32,
    },
}

/// The warning to show beside the export of a timing that breaks a limit.
pub fn out_of_spec_warning(panel: &Panel, timing: &LinkTiming) -> Option<Finding> {
    let message = "This timing is out of spec, so the file may not light the panel.";
    (!is_legal(panel, timing)).then(|| Finding::warning(FindingCode::IllegalTiming, message))
}

/// Returns the per-link form of `mode` with its porches, or the reason why it has none for this panel.
pub fn load_draft(panel: &Panel, mode: &Mode) -> Result<Draft, ExportError> {
    job::check_active_size(panel)?;
    let findings = check_mode(panel, mode)?.verdict.into_findings();
    Draft::from_mode(panel, mode).ok_or_else(|| {
        let cause = findings
            .into_iter()
            .find(|finding| finding.severity == Severity::Error);
        ExportError::OtherMode(cause.map(|cause| cause.message).unwrap_or_default())
    })
}

/// Exports a whole-panel mode with its own porches. It must have a per-link form for this panel.
pub fn export_mode(panel: &Panel, mode: &Mode, format: Format) -> Result<Exported, ExportError> {
    write_file(create_mode_job(panel, mode, format)?, format)
}

/// Returns `mode` as a device tree states it: with porches, polarities and a clock in whole kHz.
pub fn resolve_device_tree_mode(panel: &Panel, mode: &Mode) -> Result<Mode, ExportError> {
    dts::resolve_mode(&mut create_mode_job(panel, mode, Format::Dts)?)
}

fn create_mode_job<'a>(
    panel: &'a Panel,
    mode: &Mode,
    format: Format,
) -> Result<Job<'a>, ExportError> {
    let draft = load_draft(panel, mode)?;
    let mut job = Job::new(panel, &draft.timing, draft.porches(panel).as_ref(), format)?;
    job.source_syncs_positive = [mode.h_sync_positive, mode.v_sync_positive];
    Ok(job)
}

/// Reports an active-low DE or mirrored slots, for a format that holds only a video mode.
fn check_omitted_signals(panel: &Panel, format: Format) -> Option<Finding> {
    let holds_de = matches!(
        format,
        Format::Dts | Format::Drm | Format::Verilog | Format::Json | Format::Zephyr
    );
    let holds_mirror = holds_de && !matches!(format, Format::Verilog | Format::Zephyr);
    let omitted = [
        (
            panel.timing.is_de_active_low() && !holds_de,
            "an active-low DE",
        ),
        (panel.lvds.is_mirrored() && !holds_mirror, "mirrored slots"),
    ];
    let names = omitted
        .into_iter()
        .filter_map(|(is_omitted, name)| is_omitted.then_some(name));
    let names = names.collect::<Vec<_>>().join(" and ");
    (!names.is_empty()).then(|| {
        let message = format!("The panel needs {names}, which this format cannot state. Configure the LVDS transmitter separately.");
        Finding::warning(FindingCode::NotInFormat, message)
    })
}

/// With no porches given, the blanking is split by [`Porches::split`].
pub fn export(
    panel: &Panel,
    timing: &LinkTiming,
    porches: Option<&Porches>,
    format: Format,
) -> Result<Exported, ExportError> {
    write_file(Job::new(panel, timing, porches, format)?, format)
}

fn write_file(mut job: Job, format: Format) -> Result<Exported, ExportError> {
    let panel = job.panel;
    job.changes.extend(check_omitted_signals(panel, format));
    let (bytes, extension) = match format {
        Format::Dts => (dts::write(&mut job)?.into_bytes(), "dts"),
        Format::Drm => (drm::write(&mut job)?.into_bytes(), "c"),
        Format::Modeline => (modeline::write(&mut job)?.into_bytes(), "modeline"),
        Format::Edid => (edid::write(&mut job)?, "bin"),
        Format::Verilog => (verilog::write(&job)?.into_bytes(), "v"),
        Format::Json => (json::write(&job)?.into_bytes(), "json"),
        Format::FbVideomode => (framebuffer::write_struct(&mut job)?.into_bytes(), "h"),
        Format::Fbset => (framebuffer::write_fbset(&mut job)?.into_bytes(), "modes"),
        Format::Zephyr => (zephyr::write(&mut job)?.into_bytes(), "dts"),
    };
    let kind = match format {
        Format::Edid => "edid",
        Format::Zephyr => "zephyr",
        _ => "timing",
    };
    Ok(Exported {
        bytes,
        file_name: format!(
            "{}_{kind}.{extension}",
            names::identifier(&panel.model, '_')
        ),
        mime: match format {
            Format::Edid => "application/octet-stream",
            Format::Json => "application/json",
            _ => "text/plain;charset=utf-8",
        },
        is_text: format != Format::Edid,
        findings: job.changes,
    })
}
