//! What a view gets from the page or widget that holds it.

mod address;
mod bridge;
mod engine;
pub mod navigation;
mod own_panels;
mod panels;
pub mod scroll;
mod settings;
mod store;

pub use bridge::{Props, Runtime, ViewHandle};
pub use engine::{Engine, EngineError, Failure, field, from_js, to_js};
pub use own_panels::{Families, OwnFile, OwnPanels};
pub use panels::{NotReady, Panels};
pub use settings::{Settings, query_string};
pub use store::Store;

use address::Addresses;
use leptos::prelude::*;
use panelsheet_routes::Route;
use serde::Serialize;
use wasm_bindgen::prelude::*;

/// Get this while the view is built. Event handlers and tasks cannot look it up later.
#[derive(Clone, Copy)]
pub struct Host {
    pub runtime: StoredValue<Runtime, LocalStorage>,
    pub dark: RwSignal<bool>,
    pub addresses: Addresses,
    props: StoredValue<Option<Props>, LocalStorage>,
}

impl Host {
    pub fn provide(runtime: Runtime, props: Option<Props>, dark: bool) -> Self {
        let host = Self {
            addresses: Addresses::new(&runtime, Panels::provide(&runtime)),
            runtime: StoredValue::new_local(runtime),
            dark: RwSignal::new(dark),
            props: StoredValue::new_local(props),
        };
        provide_context(host);
        host
    }

    pub fn current() -> Self {
        expect_context()
    }

    /// Hands a result to the page around a widget, as a `panelsheet-result` event.
    pub fn emit<T: Serialize + ?Sized>(self, result: &T) {
        if let Some(props) = self.props.try_get_value().flatten() {
            props.on_result(&to_js(result));
        }
    }

    /// The link to a route such as `#/label?code=…`. From a widget it leads to the hosted site.
    pub fn href(self, route: &str) -> String {
        let props = self.props.try_get_value().flatten();
        match props
            .and_then(|props| props.link_base())
            .unwrap_or_default()
        {
            base if base.is_empty() => self.addresses.of(&Route::from_hash(route)),
            base => base + route,
        }
    }
}

/// [`Host::emit`], for use in an effect.
pub fn emit<T: Serialize + ?Sized>(result: &T) {
    if let Some(host) = use_context::<Host>() {
        host.emit(result);
    }
}

/// [`Host::href`], for use in a view.
pub fn href(route: &str) -> String {
    use_context::<Host>().map_or_else(|| route.to_owned(), |host| host.href(route))
}

/// Whether a mounted node lies in someone else's page.
pub fn is_in_widget(node: &web_sys::Node) -> bool {
    node.get_root_node().is_instance_of::<web_sys::ShadowRoot>()
}

/// A view in its container. Freeing it takes the view out and ends its worker.
#[wasm_bindgen]
pub struct Mounted {
    host: Host,
    settings: Settings,
    _view: Box<dyn std::any::Any>,
    _owner: Owner,
}

#[wasm_bindgen]
impl Mounted {
    pub fn update(&self, query: &str, dark: bool) {
        self.settings.follow(query);
        if self.host.dark.get_untracked() != dark {
            self.host.dark.set(dark);
        }
    }
}

pub fn mount(
    container: web_sys::HtmlElement,
    props: Props,
    runtime: Runtime,
    view: fn(&str, &str) -> AnyView,
) -> Mounted {
    let owner = Owner::new();
    owner.clone().with(|| {
        let host = Host::provide(runtime, Some(props.clone()), props.dark());
        let (name, model) = (props.name(), props.panel());
        let settings = Settings::provide(&props.query(), move |query| props.on_query(query));
        let handle = leptos::mount::mount_to(container, move || view(&name, &model));
        Mounted {
            host,
            settings,
            _view: Box::new(handle),
            _owner: owner,
        }
    })
}

/// Without this, a panic shows only as "unreachable".
pub fn report_panics() {
    std::panic::set_hook(Box::new(|panic| leptos::logging::error!("{panic}")));
}

/// Defines a page module's entry points. `$view` builds a view from its name and the panel's model.
#[macro_export]
macro_rules! page {
    ($view:expr) => {
        #[wasm_bindgen::prelude::wasm_bindgen]
        pub fn mount(
            container: $crate::Container,
            props: $crate::Props,
            runtime: $crate::Runtime,
        ) -> $crate::Mounted {
            $crate::mount(container, props, runtime, $view)
        }

        fn main() {
            $crate::report_panics();
        }
    };
}

/// The element that a view is mounted in.
pub type Container = web_sys::HtmlElement;
