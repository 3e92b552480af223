//! The content of the dialog that js/file-router.js opens for a file. A result event closes it.

use crate::destinations::{Destination, TOOL_DESCRIPTIONS};
use leptos::{prelude::*, task::spawn_local};
use panelsheet_base::text::excerpt;
use panelsheet_host::{Engine, EngineError, Failure, Host};
use panelsheet_identify::Identification;
use panelsheet_identify_jobs::IdentifyFiles;
use panelsheet_jobs::JsBytes;
use panelsheet_spec::Catalog;
use panelsheet_ui::{Select, Status};
use web_sys::File;

/// Further panels are in the list of all panels.
const MAX_PANEL_BUTTONS: usize = 12;

#[derive(Clone, Copy)]
struct FileOpener {
    host: Host,
    files: StoredValue<Vec<File>, LocalStorage>,
    catalog: StoredValue<Catalog>,
    last_model: StoredValue<String>,
}

impl FileOpener {
    fn open_route(self, route: &str) {
        let files = self.files.get_value();
        self.host.emit(&());
        self.host.hand_over_files(route, &files);
    }

    fn list_destinations(self, file: &Identification) -> Vec<Destination> {
        let (catalog, last_model) = (self.catalog.get_value(), self.last_model.get_value());
        let tools = file.tools.iter();
        tools
            .map(|tool| Destination::new(*tool, file, &catalog, &last_model))
            .collect()
    }

    fn build_request(self) -> IdentifyFiles {
        let files = self.files.get_value().into_iter();
        IdentifyFiles {
            files: files
                .map(|file| (file.name(), JsBytes::new(file)))
                .collect(),
            catalog: self.catalog.get_value().into(),
        }
    }
}

pub fn render_dialog(catalog: Catalog, last_model: String) -> AnyView {
    let (host, engine) = (Host::current(), Engine::new());
    let files = host.take_handed_files();
    let title = match &files[..] {
        [file] => excerpt(&file.name()),
        _ => format!("{} files", files.len()),
    };
    let opener = FileOpener {
        host,
        files: StoredValue::new_local(files),
        catalog: StoredValue::new(catalog),
        last_model: StoredValue::new(last_model),
    };
    let (identified, failure) = (RwSignal::new(None), RwSignal::new(None::<Failure>));
    let identify_files = move || {
        failure.set(None);
        let request = opener.build_request();
        spawn_local(async move {
            match engine.run(request).await {
                Ok(file) => match &opener.list_destinations(&file)[..] {
                    [only] if only.get_only_route().is_some() => {
                        opener.open_route(&only.get_only_route().unwrap_or_default())
                    }
                    _ => identified.set(Some(file)),
                },
                Err(EngineError::Failed(reason)) => failure.set(Some(reason)),
                Err(EngineError::Cancelled) => {}
            }
        });
    };
    identify_files();
    view! {
        <div class="stack open-file">
            <h2>{title}</h2>
            <Status engine=engine error=failure doing="Reading…" on_retry=move |()| identify_files() />
            {move || identified.get().map(|file| render_choices(opener, &file))}
        </div>
    }
    .into_any()
}

fn render_choices(opener: FileOpener, file: &Identification) -> AnyView {
    if file.tools.is_empty() {
        return render_supported_files(&file.format);
    }
    let destinations = opener.list_destinations(file).into_iter();
    view! {
        <p role="status">{format!("Format: {}. Choose what to do with it.", file.format)}</p>
        {destinations.map(|destination| render_destination(opener, destination)).collect_view()}
    }
    .into_any()
}

fn render_destination(opener: FileOpener, destination: Destination) -> AnyView {
    let job = destination.job;
    let render_button = move |label: String, route: String| {
        view! { <button type="button" on:click=move |_| opener.open_route(&route)>{label}</button> }
    };
    if destination.models.is_empty() {
        let button = render_button(job.to_owned(), destination.build_route(None));
        return view! { <div class="open-file-tool">{button}</div> }.into_any();
    }
    let last_model = opener.last_model.get_value();
    let models = destination.models.iter().take(MAX_PANEL_BUTTONS);
    let buttons: Vec<_> = models
        .map(|model| {
            let suffix = if model.eq_ignore_ascii_case(&last_model) {
                " (last used)"
            } else {
                ""
            };
            render_button(
                format!("{model}{suffix}"),
                destination.build_route(Some(model)),
            )
        })
        .collect();
    let choose_model = move |model: String| {
        if !model.is_empty() {
            opener.open_route(&destination.build_route(Some(&model)));
        }
    };
    view! {
        <div class="open-file-tool" role="group" aria-label=job>
            <h3>{job} <span class="muted">" for this panel:"</span></h3>
            {buttons}
            <Select label="Another panel" hide_label=true options=list_model_options(opener) value=String::new() on_change=choose_model />
        </div>
    }
    .into_any()
}

fn list_model_options(opener: FileOpener) -> Vec<(String, String)> {
    let catalog = opener.catalog.get_value();
    let panels = catalog.panels().iter().chain(catalog.linux_panels());
    let options = panels.map(|panel| (panel.model.clone(), panel.model.clone()));
    [(String::new(), "Another panel…".to_owned())]
        .into_iter()
        .chain(options)
        .collect()
}

fn render_supported_files(format: &str) -> AnyView {
    let render_entry = |(_, job, formats): (_, &'static str, &'static str)| view! { <dt>{job}</dt> <dd>{formats}</dd> };
    view! {
        <p class="alert" role="alert">{format!("No tool reads this file ({format}). These files can be opened:")}</p>
        <dl>{TOOL_DESCRIPTIONS.map(render_entry).collect_view()}</dl>
    }
    .into_any()
}
