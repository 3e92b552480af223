//! The overlay for a panel and a transmitter, with the bridge's registers or the PLL's timings.

use crate::{State, render_panel_select, source};
use leptos::{prelude::*, task::spawn_local};
use panelsheet_base::number::{parse_frequency, show};
use panelsheet_base::setting;
use panelsheet_board::{BridgeRegisters, DEFAULT_PLL_MHZ, Target};
use panelsheet_board_jobs::{BoardExport, ExportBoard};
use panelsheet_host::{Engine, EngineError, Failure, Settings};
use panelsheet_jobs::Packed;
use panelsheet_ui::{Card, Findings, Select, Status, TextField, options};

const TARGET_KEY: &str = "transmitter";
const RATE_KEY: &str = "rate";
const PLL_KEY: &str = "pll";
const RATE_LABEL: &str = "Frame rate";
const PLL_LABEL: &str = "Fixed video PLL";
const DEFAULT_TARGET: Target = Target::Imx8mpLdb;

fn read_target(settings: Settings) -> Result<Target, String> {
    let choices = Target::ALL.map(|target| (target.get_name(), target));
    settings.get(TARGET_KEY).map_or(Ok(DEFAULT_TARGET), |text| {
        setting::choice(TARGET_KEY, &text, &choices)
    })
}

fn read_frequency(
    settings: Settings,
    (key, label): (&str, &str),
    unit_hz: f64,
) -> Result<Option<f64>, String> {
    let value = settings
        .get(key)
        .map(|text| parse_frequency(&text, unit_hz));
    value
        .transpose()
        .map_err(|error| format!("{label}: {error}"))
}

/// Returns `None` until a panel is chosen.
fn create_job(state: State) -> Result<Option<ExportBoard>, String> {
    let target = read_target(state.settings)?;
    let frame_rate_hz = read_frequency(state.settings, (RATE_KEY, RATE_LABEL), 1.0)?;
    let pll_mhz = match target {
        Target::Imx8mpLdb => read_frequency(state.settings, (PLL_KEY, PLL_LABEL), 1e6)?,
        _ => None,
    };
    let catalog = Packed(state.catalog.get_value());
    Ok(state.model.get().map(|model| ExportBoard {
        catalog,
        model,
        target,
        frame_rate_hz,
        pll_mhz,
    }))
}

pub fn view(state: State) -> AnyView {
    let (settings, engine, retry) = (state.settings, Engine::new(), Trigger::new());
    let (export, error) = (
        RwSignal::new(None::<BoardExport>),
        RwSignal::new(None::<Failure>),
    );
    Effect::new(move || {
        retry.track();
        let job = create_job(state);
        engine.cancel();
        export.set(None);
        error.set(job.as_ref().err().cloned().map(Failure::from));
        let Ok(Some(job)) = job else { return };
        spawn_local(async move {
            match engine.replace(job).await {
                Ok(result) => export.set(Some(result)),
                Err(EngineError::Failed(failure)) => error.set(Some(failure)),
                Err(EngineError::Cancelled) => {}
            }
        });
    });
    let target = Memo::new(move |_| read_target(settings).unwrap_or(DEFAULT_TARGET));
    view! {
        <Card title="Panel and transmitter">
            <div class="board-fields">
                {render_panel_select(state, "Choose a panel")}
                <Select
                    label="Transmitter"
                    options=options(Target::ALL.map(|target| (target.get_name(), target.get_title())))
                    value=Signal::derive(move || target.get().get_name().to_owned())
                    on_change=move |name: String| settings.set(TARGET_KEY, Some(name))
                />
                {render_field(settings, (RATE_KEY, RATE_LABEL), "Hz", "Typical")}
                {move || (target.get() == Target::Imx8mpLdb).then(|| render_field(settings, (PLL_KEY, PLL_LABEL), "MHz", "Not fixed"))}
            </div>
            <Status engine=engine error=error doing="Exporting…" on_retry=Callback::new(move |()| retry.notify()) />
        </Card>
        {move || export.get().map(|export| render_export(settings, export))}
    }
    .into_any()
}

fn render_field(
    settings: Settings,
    (key, label): (&'static str, &'static str),
    unit: &'static str,
    placeholder: &'static str,
) -> AnyView {
    view! {
        <TextField
            label=label
            unit=unit
            placeholder=placeholder
            numeric=true
            value=Signal::derive(move || settings.get(key).unwrap_or_default())
            on_input=move |text: String| settings.set(key, Some(text).filter(|text| !text.trim().is_empty()))
        />
    }
    .into_any()
}

fn render_export(settings: Settings, export: BoardExport) -> AnyView {
    let BoardExport {
        overlay,
        timing,
        pixel_clock_mhz,
        registers,
        pll_timings,
    } = export;
    let summary = format!(
        "{} MHz at {} Hz. Complete each line that is marked FILL IN.",
        show(pixel_clock_mhz, 3),
        show(timing.frame_rate_hz(), 2)
    );
    let pll_timings = render_pll_timings(settings, pll_timings);
    view! {
        <Card title="Overlay"><p>{summary}</p> {pll_timings} {source::view("panel.dtso", overlay)}</Card>
        {registers.map(render_registers)}
    }
    .into_any()
}

fn render_pll_timings(settings: Settings, timings: Vec<(f64, f64)>) -> Option<AnyView> {
    let pll = settings
        .get_untracked(PLL_KEY)
        .unwrap_or_else(|| DEFAULT_PLL_MHZ.to_string());
    let render_button = |(clock_mhz, rate_hz): (f64, f64)| {
        let changes = [
            (PLL_KEY, Some(pll.clone())),
            (RATE_KEY, Some(show(rate_hz, 2))),
        ];
        let text = format!("{} MHz at {} Hz", show(clock_mhz, 3), show(rate_hz, 2));
        view! { <button type="button" class="small" on:click=move |_| settings.set_many(&changes)>{text}</button> }
    };
    let buttons: Vec<_> = timings.into_iter().map(render_button).collect();
    let caption = format!("Timings that keep the video PLL at {pll} MHz:");
    (!buttons.is_empty())
        .then(|| view! { <div class="row"><span>{caption}</span> {buttons}</div> }.into_any())
}

fn render_registers(bridge: BridgeRegisters) -> AnyView {
    let rows = bridge.registers.into_iter().map(|register| {
        view! {
            <tr>
                <th scope="row">{format!("{:#04x}", register.address)}</th>
                <td>{format!("{:#04x}", register.value)}</td>
                <td>{register.meaning}</td>
            </tr>
        }
    });
    let (rows, findings, script) = (
        rows.collect_view(),
        bridge.verdict.into_findings(),
        bridge.script,
    );
    view! {
        <Card title="Bridge registers">
            <p>"Linux writes these values. The script writes them on a system without the driver."</p>
            <Findings findings=findings />
            <table>
                <thead><tr><th>"Address"</th><th>"Value"</th><th>"Meaning"</th></tr></thead>
                <tbody>{rows}</tbody>
            </table>
            {source::view("sn65dsi84.sh", script)}
        </Card>
    }
    .into_any()
}
