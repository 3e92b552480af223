//! Tells someone who scans, and may not look at the screen, whether a code was good, bad or repeated.

use super::batch::{Batch, Surveyed};
use super::decoder;
use leptos::prelude::*;
use panelsheet_label::State;
use wasm_bindgen::prelude::*;

const VOLUME: f32 = 0.1;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(catch, js_namespace = navigator)]
    fn vibrate(pattern_ms: &js_sys::Array) -> Result<bool, JsValue>;

    type AudioContext;
    #[wasm_bindgen(constructor, catch)]
    fn new() -> Result<AudioContext, JsValue>;
    #[wasm_bindgen(method, getter, js_name = currentTime)]
    fn get_current_time(this: &AudioContext) -> f64;
    #[wasm_bindgen(method, getter, js_name = destination)]
    fn get_destination(this: &AudioContext) -> AudioNode;
    #[wasm_bindgen(method, js_name = createOscillator)]
    fn create_oscillator(this: &AudioContext) -> AudioNode;
    #[wasm_bindgen(method, js_name = createGain)]
    fn create_gain(this: &AudioContext) -> AudioNode;
    #[wasm_bindgen(method)]
    fn resume(this: &AudioContext);

    type AudioNode;
    #[wasm_bindgen(method)]
    fn connect(this: &AudioNode, target: &AudioNode);
    #[wasm_bindgen(method)]
    fn start(this: &AudioNode, seconds: f64);
    #[wasm_bindgen(method)]
    fn stop(this: &AudioNode, seconds: f64);
    #[wasm_bindgen(method, getter, js_name = frequency)]
    fn get_frequency(this: &AudioNode) -> AudioParam;
    #[wasm_bindgen(method, getter, js_name = gain)]
    fn get_gain(this: &AudioNode) -> AudioParam;

    type AudioParam;
    #[wasm_bindgen(method, setter = value)]
    fn set_value(this: &AudioParam, value: f32);
}

thread_local! {
    /// Browsers limit the number of contexts, so all views share one.
    static AUDIO: Option<AudioContext> = AudioContext::new().ok();
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ScanResult {
    Good,
    Repeated,
    Bad,
}

impl ScanResult {
    fn from_state(state: State) -> Self {
        match state {
            State::Good | State::Arrived => Self::Good,
            State::Duplicate => Self::Repeated,
            _ => Self::Bad,
        }
    }

    /// The value of `data-result`, and the symbol.
    fn get_appearance(self) -> (&'static str, &'static str) {
        match self {
            Self::Good => ("good", "✓"),
            Self::Repeated => ("repeated", "↻"),
            Self::Bad => ("bad", "✗"),
        }
    }

    /// The pitch in Hz, and alternating durations of signal and silence in ms.
    fn get_signal(self) -> (f32, &'static [u32]) {
        match self {
            Self::Good => (1760.0, &[70]),
            Self::Repeated => (880.0, &[80, 80, 80]),
            Self::Bad => (330.0, &[500]),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Feedback {
    /// The index of the first entry whose result has not been signalled.
    pending_index: RwSignal<Option<usize>>,
    /// The number of signals so far, the last result, and its caption.
    latest: RwSignal<Option<(u32, ScanResult, String)>>,
    is_muted: RwSignal<bool>,
}

impl Feedback {
    pub fn new(batch: Batch) -> Self {
        let feedback = Self {
            pending_index: RwSignal::default(),
            latest: RwSignal::default(),
            is_muted: panelsheet_host::Store::current().bind_value("muted"),
        };
        // A long table is surveyed by the worker, so the result can arrive later than the scan.
        Effect::new(move || {
            let Some(start) = feedback.pending_index.get().filter(|_| batch.is_surveyed()) else {
                return;
            };
            feedback.pending_index.set(None);
            let Surveyed { shipment, survey } = &*batch.surveyed.read();
            let codebook = batch.codebook.read_value();
            let rows = (start..shipment.len())
                .filter_map(|index| survey.row(shipment, index, decoder(&codebook)));
            if let Some(worst) = rows.min_by_key(|row| row.state()) {
                let caption = format!("{} (row {})", worst.state().name(), worst.index + 1);
                feedback.signal_result(ScanResult::from_state(worst.state()), caption);
            }
        });
        feedback
    }

    /// Signals the worst result among the entries from `start_index` on, once they are surveyed.
    pub fn signal_entries(self, start_index: usize) {
        self.pending_index
            .update(|index| *index = index.or(Some(start_index)));
    }

    pub fn signal_result(self, result: ScanResult, caption: String) {
        let count = self
            .latest
            .read_untracked()
            .as_ref()
            .map_or(0, |(count, ..)| *count);
        self.latest.set(Some((count + 1, result, caption)));
        let (frequency_hz, pattern_ms) = result.get_signal();
        // Not every browser can vibrate.
        let _ = vibrate(&pattern_ms.iter().copied().map(JsValue::from).collect());
        if !self.is_muted.get_untracked() {
            AUDIO.with(|audio| {
                if let Some(audio) = audio {
                    play_tones(audio, frequency_hz, pattern_ms);
                }
            });
        }
    }

    /// A banner at the top of the window. Screen readers get the result from the entry box's status.
    pub fn render_banner(self) -> AnyView {
        let render = move || {
            let (count, result, caption) = self.latest.get()?;
            let (name, symbol) = result.get_appearance();
            // A change of the animation's name restarts it.
            let class = if count % 2 == 0 {
                "label-flash"
            } else {
                "label-flash odd"
            };
            Some(
                view! { <div class=class data-result=name aria-hidden="true">{format!("{symbol} {caption}")}</div> },
            )
        };
        render.into_any()
    }

    pub fn render_sound_switch(self) -> AnyView {
        let toggle = move |event| self.is_muted.set(!event_target_checked(&event));
        view! {
            <label class="check">
                <input type="checkbox" prop:checked=move || !self.is_muted.get() on:change=toggle />
                "Sound"
            </label>
        }
        .into_any()
    }
}

fn play_tones(audio: &AudioContext, frequency_hz: f32, pattern_ms: &[u32]) {
    audio.resume();
    let amplifier = audio.create_gain();
    amplifier.get_gain().set_value(VOLUME);
    amplifier.connect(&audio.get_destination());
    let mut start = audio.get_current_time();
    for (index, duration_ms) in pattern_ms.iter().enumerate() {
        let end = start + f64::from(*duration_ms) / 1000.0;
        if index % 2 == 0 {
            let oscillator = audio.create_oscillator();
            oscillator.get_frequency().set_value(frequency_hz);
            oscillator.connect(&amplifier);
            oscillator.start(start);
            oscillator.stop(end);
        }
        start = end;
    }
}
