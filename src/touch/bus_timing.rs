//! A waveform's times, beside the sheet's limits.

use super::State;
use leptos::prelude::*;
use panelsheet_touch::bus_timing::{TimingRow, Verdict};
use panelsheet_ui::Card;

pub fn view(state: State) -> Option<AnyView> {
    let rows = state.capture.get()?.bus_timing.clone();
    let section = state
        .sensor()
        .touch
        .i2c_limits
        .first()?
        .source
        .section
        .clone();
    let row = |row: TimingRow| {
        let class = match row.verdict {
            Verdict::Within => "badge ok",
            Verdict::Out => "badge error",
            Verdict::Unknown => "badge",
        };
        view! {
            <tr>
                <th scope="row">{row.name}</th>
                <td>{row.measured}</td>
                <td>{row.limit}</td>
                <td><span class=class>{row.verdict.name()}</span></td>
            </tr>
        }
    };
    let hint = format!(
        "The limits are those of fast mode in §{section}. A logic capture cannot show rise times, fall times or voltages, so those are not checked."
    );
    (!rows.is_empty()).then(|| {
        view! {
            <Card title="Bus timing">
                <table class="touch-timing" aria-label="Bus timing">
                    <thead>
                        <tr>
                            <th scope="col">"Parameter"</th>
                            <th scope="col">"Worst value"</th>
                            <th scope="col">"Limit"</th>
                            <th scope="col">"Verdict"</th>
                        </tr>
                    </thead>
                    <tbody>{rows.into_iter().map(row).collect_view()}</tbody>
                </table>
                <p class="touch-hint">{hint}</p>
            </Card>
        }
        .into_any()
    })
}
