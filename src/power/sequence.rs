//! Checks the user's own delays against T1 to T7.

use super::budget::source_link;
use leptos::prelude::*;
use panelsheet_base::number::show;
use panelsheet_figures::power_sequence;
use panelsheet_host::{Settings, emit};
use panelsheet_power::{
    self as power, Delays, SequenceCheck, Standing, check_sequence_text, limits_text, list_steps,
    parse_delay, standing, suggested_delays,
};
use panelsheet_spec::Panel;
use panelsheet_ui::{Assumed, Card, Findings, SkippedChecks, TextField, VerdictLine};
use std::sync::Arc;

const KEYS: [&str; 7] = ["t1", "t2", "t3", "t4", "t5", "t6", "t7"];

/// The seven fields. One that is not set shows the suggested delay, which is not checked.
#[derive(Clone, Copy)]
struct Form {
    panel: StoredValue<Arc<Panel>>,
    settings: Settings,
}

impl Form {
    fn text(self, step: usize) -> String {
        let suggested = || Some(show(suggested_delays(&self.panel.get_value())[step]?, 3));
        self.settings
            .get(KEYS[step])
            .or_else(suggested)
            .unwrap_or_default()
    }

    fn error(self, step: usize) -> Option<String> {
        let text = self.text(step);
        let error = parse_delay(&text).err().filter(|_| !text.trim().is_empty());
        error.map(|error| error.to_string())
    }

    fn check_given_delays(self) -> SequenceCheck {
        let texts = KEYS.map(|key| self.settings.get(key).unwrap_or_default());
        check_sequence_text(&self.panel.get_value(), &texts)
    }

    fn is_suggested(self, step: usize) -> bool {
        self.settings.get(KEYS[step]).is_none() && !self.text(step).is_empty()
    }

    fn is_edited(self) -> bool {
        KEYS.iter().any(|key| self.settings.get(key).is_some())
    }
}

pub fn card(panel: Arc<Panel>) -> AnyView {
    let assumed = panel
        .assumed
        .get(power::SEQUENCE_MEANINGS)
        .cloned()
        .map(|reason| {
            let section = source_link(&panel, &panel.sequence_ms[0].source);
            view! { <Assumed>{reason} " See " {section} "."</Assumed> }
        });
    let form = Form {
        panel: StoredValue::new(panel.clone()),
        settings: Settings::current(),
    };
    let check = Memo::new(move |_| form.check_given_delays());
    Effect::new(move || {
        // The event carries the value of every field, suggested or given.
        let delays_ms = std::array::from_fn(|step| parse_delay(&form.text(step)).ok());
        emit(&SequenceCheck {
            delays_ms,
            ..check.get()
        });
    });
    let delays = Signal::derive(move || check.read().delays_ms);
    let verdict = move || {
        if !form.is_edited() {
            return view! { <p class="verdict note">"The suggested delays are within spec. Type your own to check them"</p> }.into_any();
        }
        let SequenceCheck {
            verdict, summary, ..
        } = check.get();
        view! { <VerdictLine outcome=verdict.outcome() text=summary /> }.into_any()
    };
    let findings = Signal::derive(move || {
        if form.is_edited() {
            check.read().verdict.findings().to_vec()
        } else {
            Vec::new()
        }
    });
    let skipped_checks =
        move || view! { <SkippedChecks checks=check.read().verdict.skipped_checks().to_vec() /> };
    let rows = (0..KEYS.len())
        .map(|step| row(form, step, delays))
        .collect_view();
    let reset = move |_| form.settings.set_many(&KEYS.map(|key| (key, None)));
    view! {
        <Card title="Power sequence">
            <div class="power-verdict" role="status">{verdict}</div>
            <div class="power-sequence">
                <div class="stack">
                    {power_sequence::with_delays(panel, delays)}
                    {assumed}
                </div>
                <div class="stack">
                    <table class="power-delays">
                        <thead>
                            <tr><th>"Step"</th><th>"Limits"</th><th>"Your delay (ms)"</th><th>"Result"</th></tr>
                        </thead>
                        <tbody>{rows}</tbody>
                    </table>
                    <div class="row">
                        <button type="button" class="small" on:click=reset>"Use the suggested delays"</button>
                    </div>
                </div>
            </div>
            <Findings findings=findings />
            {skipped_checks}
        </Card>
    }
    .into_any()
}

fn row(form: Form, step: usize, delays: Signal<Delays>) -> AnyView {
    let panel = form.panel.get_value();
    let names = &list_steps(&panel)[step];
    let (symbol, meaning) = (names.symbol.map(str::to_owned), names.meaning);
    let label = format!("{}, in ms", names.format_title(", "));
    let limits = names.limits.clone();
    let (allowed, typical) = (limits_text(&limits), limits.typ);
    let result = move || {
        let (tone, word) = match delays.get()[step].map(|ms| standing(&limits, ms)) {
            Some(Standing::Within) => ("ok", "Within spec"),
            Some(Standing::Short(_)) => ("error", "Too short"),
            Some(Standing::Long(_)) => ("error", "Too long"),
            None if form.is_suggested(step) => ("note", "Suggested"),
            Some(Standing::Unknown) | None => ("note", "Not checked"),
        };
        view! { <span class=format!("badge {tone}")>{word}</span> }
    };
    view! {
        <tr class:power-suggested=move || form.is_suggested(step)>
            <th scope="row"><strong>{symbol}</strong> " " {meaning}</th>
            <td class="power-limits">
                {allowed}
                {typical.map(|ms| view! { <span class="muted">{format!(", typ. {}", show(ms, 3))}</span> })}
            </td>
            <td>
                <TextField
                    label=label
                    value=Signal::derive(move || form.text(step))
                    on_input=move |text| form.settings.set(KEYS[step], Some(text))
                    error=Signal::derive(move || form.error(step))
                    numeric=true
                    hide_label=true
                />
            </td>
            <td class="power-result">{result}</td>
        </tr>
    }
    .into_any()
}
