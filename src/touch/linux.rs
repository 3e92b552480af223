//! The axes as a device tree's properties, or as a udev rule for libinput.

use super::State;
use leptos::prelude::*;
use panelsheet_touch::linux::{self, Driver, ELANTS_RANGE};
use panelsheet_touch::settings::{self, DEVICE_NAME, DRIVER_KEYS};
use panelsheet_ui::{CopyButton, TextField, alert};

pub fn view(state: State) -> AnyView {
    let device = move |ask: fn(Option<&_>) -> bool| {
        state
            .capture
            .get()
            .is_some_and(|capture| ask(capture.device.as_ref()))
    };
    let has_device_tree = Memo::new(move |_| device(linux::has_device_tree));
    let is_i2c = Memo::new(move |_| device(|device| device.is_none()));
    view! {
        {move || has_device_tree.get().then(|| device_tree(state, is_i2c.get()))}
        {rule(state, has_device_tree, is_i2c)}
    }
    .into_any()
}

fn device_tree(state: State, is_i2c: bool) -> AnyView {
    let hint = if is_i2c {
        "Linux's ELAN driver (elants_i2c) expects a four-byte header before the reports. It does not accept the bare packet that the sheet describes."
    } else {
        "These properties are right only if the log was recorded without any of them."
    };
    let warning = move || linux::device_tree_warning(&state.axes.get());
    view! {
        {snippet("Device tree", Signal::derive(move || linux::device_tree(&state.axes.get())))}
        {move || warning().map(|warning| view! { <p class="touch-hint"><strong>{warning}</strong></p> })}
        <p class="touch-hint">{hint}</p>
    }
    .into_any()
}

fn rule(state: State, has_device_tree: Memo<bool>, is_i2c: Memo<bool>) -> AnyView {
    let captured = Memo::new(move |_| {
        state
            .capture
            .get()
            .map(|capture| Driver::of(capture.device.as_ref()))
            .unwrap_or_default()
    });
    let driver =
        Memo::new(move |_| settings::read_driver(captured.get(), &|key| state.settings.get(key)));
    let rule = Memo::new(move |_| {
        Some(linux::udev_rule(
            &state.scale.get(),
            &state.axes.get(),
            &driver.get().ok()?,
        ))
    });
    let missing = Memo::new(move |_| rule.get()?.err());
    let has_rule = Memo::new(move |_| matches!(rule.get(), Some(Ok(_))));
    let text = Signal::derive(move || rule.get().and_then(Result::ok).unwrap_or_default());
    let field = move |label: &'static str,
                      key: &'static str,
                      default: fn(Driver) -> Option<String>| {
        let value = move || {
            state
                .settings
                .get(key)
                .or_else(|| default(captured.get()))
                .unwrap_or_default()
        };
        view! {
            <TextField
                label=label
                numeric=key != DEVICE_NAME
                value=Signal::derive(value)
                on_input=move |text: String| state.settings.set(key, (!text.trim().is_empty()).then_some(text))
            />
        }
    };
    let (elants_x, elants_y) = (ELANTS_RANGE.x.max, ELANTS_RANGE.y.max);
    let advice = move || {
        is_i2c.get().then(|| format!(
            "Run evtest to see the driver's range: it is the Max of ABS_MT_POSITION_X and ABS_MT_POSITION_Y. elants_i2c announces the chip's own range, or {elants_x} × {elants_y} for an eKTF3624."
        ))
    };
    view! {
        <div class="touch-driver" role="group" aria-label="The Linux driver">
            {field("Driver's largest X", DRIVER_KEYS[0], |driver| Some(driver.range?.x.max.to_string()))}
            {field("Driver's largest Y", DRIVER_KEYS[1], |driver| Some(driver.range?.y.max.to_string()))}
            {field("Device name", DEVICE_NAME, |driver| driver.name)}
        </div>
        {move || driver.get().err().map(alert)}
        {move || advice().map(|advice| view! { <p class="touch-hint">{advice}</p> })}
        {move || has_rule.get().then(|| snippet(RULE_TITLE, text))}
        {move || missing.get().map(|missing| view! { <div class="touch-snippet" role="group" aria-label=RULE_TITLE><h3>{RULE_TITLE}</h3><p>{missing}</p></div> })}
        <p class="touch-hint">
            {format!("Save the rule as {}.", linux::RULE_FILE)}
            {move || has_device_tree.get().then_some(" Use either the device tree or the rule, and not both.")}
        </p>
    }
    .into_any()
}

const RULE_TITLE: &str = "udev rule for libinput";

fn snippet(title: &'static str, text: Signal<String>) -> AnyView {
    view! {
        <div class="touch-snippet" role="group" aria-label=title>
            <h3>{title}</h3>
            <CopyButton text=text />
            <pre>{text}</pre>
        </div>
    }
    .into_any()
}
