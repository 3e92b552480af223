//! The picture, and how it is sent.

use super::downloads::Download;
use super::encoder::Source;
use super::{Bench, failure};
use leptos::prelude::*;
use panelsheet_base::finding::{FindingCode, Outcome};
use panelsheet_base::number::show;
use panelsheet_host::href;
use panelsheet_lvds::patterns::Pattern;
use panelsheet_lvds::{Fit, Syncs};
use panelsheet_lvds_jobs::FrameFile;
use panelsheet_routes::Tool;
use panelsheet_spec::{Mapping, Panel};
use panelsheet_timing::LinkTiming;
use panelsheet_ui::{self as ui, Assumed, Card, Check, FileDrop, Findings, Select, TextField};

const BITSTREAMS: Download = Download::Frame(FrameFile::Bitstreams);
const UPLOAD: &str = "upload";
const TIMING_KEYS: [&str; 3] = ["clock", "htotal", "vtotal"];

pub fn picture(bench: Bench) -> AnyView {
    let Bench {
        encoder,
        settings,
        choices,
        ..
    } = bench;
    let is_file = Memo::new(move |_| matches!(encoder.source(), Source::File(_)));
    let sources = Signal::derive(move || {
        let upload =
            (is_file.get() || encoder.upload.read().is_some()).then_some((UPLOAD, "Your picture"));
        let patterns = Pattern::ALL.map(|pattern| (pattern.name(), pattern.title()));
        ui::options(upload.into_iter().chain(patterns))
    });
    let source = Signal::derive(move || match encoder.source() {
        Source::Pattern(pattern) => pattern.name().to_owned(),
        Source::File(_) => UPLOAD.to_owned(),
    });
    let choose = move |name: String| {
        if let Ok(pattern) = Pattern::from_name(&name) {
            settings.set("pattern", Some(name));
            encoder.choose(Source::Pattern(pattern));
        } else if let Some(file) = encoder.upload.get_untracked() {
            encoder.choose(Source::File(file));
        }
    };
    let wordings = ["Contain", "Cover", "Stretch", "Centre, 1:1"];
    let fits = ui::options(Fit::ALL.map(Fit::name).into_iter().zip(wordings));
    view! {
        <Card title="Picture">
            <FileDrop
                label="Choose a picture"
                hint="or drop or paste one"
                whole_tool=true
                on_files=move |files| bench.take_files(files)
            />
            {failure(encoder.failure, move || encoder.start())}
            <div class="lvds-fields">
                <Select label="Pattern" options=sources value=source on_change=choose />
                <Select
                    label="Fit"
                    options=fits
                    value=Signal::derive(move || choices.read().setup.options.fit.name().to_owned())
                    on_change=move |fit| settings.set("fit", Some(fit))
                />
            </div>
            <button type="button" class="primary" on:click=move |_| bench.downloads.ask(BITSTREAMS)>
                "Download bitstreams"
            </button>
            {bench.downloads.status(|download| download == BITSTREAMS)}
        </Card>
    }
    .into_any()
}

pub fn format(bench: Bench) -> AnyView {
    let Bench {
        panel,
        settings,
        choices,
        ..
    } = bench;
    let typical = LinkTiming::typical(&panel.read_value());
    let setup = Memo::new(move |_| choices.read().setup);
    let mappings = ui::options(
        Mapping::ALL
            .iter()
            .map(|mapping| (mapping.name(), mapping.name())),
    );
    let field = move |key: &'static str, label: &str, typical: f64| {
        let value = Signal::derive(move || settings.get(key).unwrap_or_else(|| show(typical, 6)));
        let error = Signal::derive(move || choices.read().error(key));
        view! { <TextField label=label numeric=true value=value error=error on_input=move |text| settings.set(key, Some(text)) /> }
    };
    // A switch that has its default value is left out of the link.
    let flag = move |key: &'static str, label: &str, checked: Signal<bool>, default: bool| {
        let change =
            move |on: bool| settings.set(key, (on != default).then(|| u8::from(on).to_string()));
        view! { <Check label=label checked=checked on_change=change /> }
    };
    let checked = Memo::new(move |_| choices.read().check(&panel.read_value()));
    let findings = Signal::derive(move || {
        // A timing field shows its own error.
        let field_errors = TIMING_KEYS.map(|key| choices.read().error(key));
        let mut findings = checked.get().into_findings();
        findings.retain(|finding| {
            finding.code != FindingCode::Setting
                || !field_errors.contains(&Some(finding.message.clone()))
        });
        findings
    });
    let verdict = move || {
        let outcome = checked.read().outcome();
        let text = match outcome {
            Outcome::Pass => "Within spec",
            Outcome::Inconclusive if choices.read().errors.is_empty() => "Limits unknown",
            Outcome::Inconclusive => "Not checked",
            Outcome::Fail => "Out of spec",
        };
        let timing = setup.read().timing();
        view! {
            <span class=format!("badge {}", ui::get_tone(outcome)) data-outcome=outcome.as_str()>{text}</span>
            <span>{format!("{} Hz", show(timing.frame_rate_hz(), 2))}</span>
            {calculator_link(&panel.read_value(), &timing)}
        }
    };
    let syncs = Signal::derive(move || setup.read().format.syncs.is_some());
    let assumed = move || {
        let words = Syncs::assumption(&panel.read_value(), &setup.read().format)?;
        Some(view! { <Assumed>{words}</Assumed> })
    };
    view! {
        <Card title="Format">
            <div class="lvds-fields">
                <Select
                    label="Mapping"
                    options=mappings
                    value=Signal::derive(move || setup.read().format.mapping.name().to_owned())
                    on_change=move |mapping| settings.set("mapping", Some(mapping))
                />
                {field("clock", "Clock per link, MHz", typical.clock_mhz)}
                {field("htotal", "H total per link", typical.h_total.into())}
                {field("vtotal", "V total", typical.v_total.into())}
                {flag("mirror", "Mirror slots", Signal::derive(move || setup.read().format.mirror), panel.read_value().lvds.is_mirrored())}
                {flag("syncs", "Send HS and VS", syncs, panel.read_value().lvds.sends_syncs())}
            </div>
            {assumed}
            <p class="lvds-verdict">{verdict}</p>
            <Findings findings=findings />
        </Card>
    }
    .into_any()
}

pub fn calculator_link(panel: &Panel, timing: &LinkTiming) -> AnyView {
    let LinkTiming {
        clock_mhz,
        h_total,
        v_total,
    } = *timing;
    let route = format!(
        "{}?clock={}&htotal={h_total}&vtotal={v_total}",
        Tool::TIMING.route(Some(&panel.model)),
        show(clock_mhz, 6)
    );
    view! { <a href=href(&route)>"Calculator"</a> }.into_any()
}
