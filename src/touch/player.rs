//! The capture on the glass: play, pause, step and scrub.

use super::{State, glass};
use gloo::timers::callback::Interval;
use leptos::prelude::*;
use panelsheet_base::number::show;
use panelsheet_ui::Card;

const FRAME_MS: u32 = 16;
/// Playing skips the rest of a longer silence.
const LONGEST_WAIT_S: f64 = 0.5;

pub fn view(state: State) -> AnyView {
    let playing = RwSignal::new(false);
    let timer = StoredValue::new_local(None::<Interval>);
    Effect::new(move || timer.set_value(playing.get().then(|| play(state, playing))));
    Effect::new(move || {
        state.capture.track();
        playing.set(false);
    });
    let index = move || state.report.get().unwrap_or(0);
    let last = move || state.report_count().saturating_sub(1);
    let go = move |to: usize| {
        playing.set(false);
        state.go_to_report(to);
    };
    let toggle = move |_| {
        if !playing.get() && index() == last() {
            state.go_to_report(0);
        }
        playing.set(!playing.get());
    };
    let contacts = Signal::derive(move || {
        let shown = state.capture.get().zip(state.report.get());
        shown.map_or_else(Vec::new, |(capture, index)| {
            capture.contacts(index).collect()
        })
    });
    let position = move || {
        let time = state
            .capture
            .get()
            .and_then(|capture| capture.piece_of(state.report.get()?)?.time);
        let time = time
            .map(|seconds| format!(", {seconds:.3} s"))
            .unwrap_or_default();
        format!(
            "{} of {}{time}",
            state.report.get().map_or(0, |index| index + 1),
            state.report_count()
        )
    };
    let caption = move || {
        let sensor = state.sensor();
        let (active, drawn) = (&sensor.touch.active_mm.value, state.drawn.get());
        let part = (drawn.len() < state.report_count()).then(|| {
            format!(
                " The tracks show reports {}–{}.",
                drawn.start + 1,
                drawn.end
            )
        });
        format!(
            "The active area is {} × {} mm. A dot marks where a finger went down.{}",
            show(active.width, 2),
            show(active.height, 2),
            part.unwrap_or_default()
        )
    };
    view! {
        <Card title="On the glass">
            {glass::view(state, state.tracks.into(), contacts)}
            <div class="touch-transport">
                <button type="button" class="touch-play" disabled=move || last() == 0 on:click=toggle>
                    {move || if playing.get() { "Pause" } else { "Play" }}
                </button>
                <button type="button" aria-label="Previous report" on:click=move |_| go(index().saturating_sub(1))>"‹"</button>
                <button type="button" aria-label="Next report" on:click=move |_| go(state.report.get().map_or(0, |index| index + 1))>"›"</button>
                <input
                    type="range"
                    aria-label="Report"
                    aria-valuetext=position
                    max=move || last().to_string()
                    prop:value=move || index().min(last()).to_string()
                    on:input=move |event| go(event_target_value(&event).parse().unwrap_or(0))
                />
                <span class="touch-position">{position}</span>
            </div>
            <p class="touch-hint">{caption}</p>
        </Card>
    }
    .into_any()
}

/// Follows the capture's own times, or the sheet's rate where it has none.
fn play(state: State, playing: RwSignal<bool>) -> Interval {
    let usual_wait = 1.0 / state.sensor().touch.min_report_rate_hz.value;
    let (mut then, mut owed) = (js_sys::Date::now(), 0.0);
    Interval::new(FRAME_MS, move || {
        let Some(capture) = state.capture.try_get_untracked().flatten() else {
            return;
        };
        let now = js_sys::Date::now();
        owed += ((now - std::mem::replace(&mut then, now)) / 1e3).clamp(0.0, LONGEST_WAIT_S);
        let mut index = state.report.get_untracked().unwrap_or(0);
        while let Some((shown, next)) = capture.piece_of(index).zip(capture.piece_of(index + 1)) {
            let wait = next
                .time
                .zip(shown.time)
                .map(|(next, shown)| next - shown)
                .filter(|wait| *wait > 0.0);
            let wait = wait.unwrap_or(usual_wait).min(LONGEST_WAIT_S);
            if wait > owed {
                break;
            }
            (owed, index) = (owed - wait, index + 1);
        }
        state.go_to_report(index);
        if index + 1 >= capture.reports.len() {
            playing.set(false);
        }
    })
}
