//! Every number of the timing, counted both ways, and the presets.

use super::{State, badge};
use leptos::prelude::*;
use panelsheet_base::number::show;
use panelsheet_timing::{Counting, Draft, Field, Part, Preset, describe_porches, grade, presets};
use panelsheet_ui::{Assumed, Card, TextField};

const PARTS: [(Part, &str); 5] = [
    (Part::Total, "Total"),
    (Part::Blanking, "Blanking"),
    (Part::FrontPorch, "Front porch"),
    (Part::Sync, "Sync"),
    (Part::BackPorch, "Back porch"),
];

#[derive(Clone, Copy)]
struct Editor {
    state: State,
    /// The draft before the present field was touched, so that half-typed numbers leave no trace.
    before: StoredValue<Option<Draft>>,
    error: RwSignal<Option<(Field, String)>>,
}

pub fn view(state: State) -> AnyView {
    let editor = Editor {
        state,
        before: StoredValue::new(None),
        error: RwSignal::new(None),
    };
    let leave = move |_| {
        editor.before.try_set_value(None);
        editor.error.try_set(None);
        state.has_invalid_field.try_set(false);
    };
    let panel = state.panel();
    let (h_active, v_active) = (panel.timing.h_active, panel.timing.v_active);
    let width = panel.display.pixels.value.width;
    let origin = describe_porches(&panel);
    let porches = match panel.timing.porches {
        Some(_) => view! { <p class="muted">{origin}</p> }.into_any(),
        None => view! { <Assumed>{origin}</Assumed> }.into_any(),
    };
    let per_link = (panel.lvds.links > 1).then_some(Counting::PerLink);
    let horizontal = |counting| move |part| Field::Horizontal(part, counting);
    let clocks = [
        per_link
            .map(|counting| editor.field(Field::Clock(counting), "Clock, per link".into(), "MHz")),
        Some(editor.field(
            Field::Clock(Counting::WholePanel),
            "Pixel clock, whole panel".into(),
            "MHz",
        )),
        Some(editor.field(Field::FrameRate, "Frame rate".into(), "Hz")),
    ];
    let axes = [
        per_link.map(|counting| {
            editor.axis(
                "Horizontal, per link",
                format!("{h_active} active clocks"),
                &horizontal(counting),
            )
        }),
        Some(editor.axis(
            "Horizontal, whole panel",
            format!("{width} active pixels"),
            &horizontal(Counting::WholePanel),
        )),
        Some(editor.axis(
            "Vertical",
            format!("{v_active} active lines"),
            &Field::Vertical,
        )),
    ];
    view! {
        <Card title="Timing">
            <div class="timing-fields" on:focusout=leave>
                <div class="timing-clocks">{clocks.into_iter().flatten().collect_view()}</div>
                <div class="timing-axis timing-heads" aria-hidden="true">
                    <span></span>
                    {PARTS.map(|(_, name)| view! { <span>{name}</span> })}
                </div>
                {axes.into_iter().flatten().collect_view()}
                <p class="field-error" aria-hidden="true">{move || editor.error.get().map(|(_, message)| message)}</p>
            </div>
            <div class="timing-presets" role="group" aria-label="Presets">
                {presets(&panel).into_iter().map(|preset| preset_button(state, preset)).collect_view()}
            </div>
            {porches}
        </Card>
    }
    .into_any()
}

impl Editor {
    fn axis(self, name: &'static str, active: String, field: &dyn Fn(Part) -> Field) -> AnyView {
        let fields = PARTS.map(|(part, title)| {
            self.field(field(part), format!("{name}: {}", title.to_lowercase()), "")
        });
        view! {
            <div class="timing-axis">
                <p>{name} " " <small class="muted">{active}</small></p>
                {fields}
            </div>
        }
        .into_any()
    }

    fn field(self, field: Field, label: String, unit: &'static str) -> AnyView {
        let Self {
            state,
            before,
            error,
        } = self;
        let decimals = if field == Field::FrameRate { 3 } else { 6 };
        let value = move || {
            let value = state.draft.get().value(&state.panel(), field);
            value.map(|value| show(value, decimals)).unwrap_or_default()
        };
        let edit = move |text: String| {
            let start = before
                .get_value()
                .unwrap_or_else(|| state.draft.get_untracked());
            before.set_value(Some(start));
            let edited = start.edited(&state.panel(), field, &text);
            error.set(
                edited
                    .as_ref()
                    .err()
                    .map(|error| (field, error.to_string())),
            );
            state.has_invalid_field.set(edited.is_err());
            match edited {
                Ok(draft) => state.set(draft),
                Err(_) => state.show_draft(start),
            }
        };
        let own_error = move || {
            error
                .get()
                .filter(|(at, _)| *at == field)
                .map(|(_, message)| message)
        };
        view! {
            <TextField
                label=label
                unit=unit
                hide_label=unit.is_empty()
                numeric=true
                value=Signal::derive(value)
                error=Signal::derive(own_error)
                on_input=edit
            />
        }
        .into_any()
    }
}

fn preset_button(state: State, Preset { name, draft }: Preset) -> AnyView {
    let grade = grade(&state.panel(), &draft.timing);
    view! {
        <button
            type="button"
            class="small"
            aria-pressed=move || (state.draft.get() == draft).to_string()
            on:click=move |_| state.set(draft)
        >
            {name} " " {badge(grade)}
        </button>
    }
    .into_any()
}
