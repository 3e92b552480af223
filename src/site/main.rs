//! The site around the views: header, footer, home page and search.
//!
//! A page has two parts. Its markup holds no signals or listeners, and also makes the page's HTML
//! file. Its behaviour is added to those elements, whether they were built here or arrived as HTML.

mod dialog;
mod embed;
mod exports;
mod footer;
mod frame;
mod head;
mod header;
mod home;
mod lost;
mod manual;
mod model_links;
mod pages;
pub mod prerender;
mod search;
mod theme;

use gloo::timers::callback::Timeout;
use leptos::prelude::*;
use pages::PageData;
use panelsheet_host::{Host, NotReady, Panels, Runtime, Settings, navigation, scroll};
use panelsheet_routes::Page;
use panelsheet_ui::{dom, not_ready};
use wasm_bindgen::JsCast;
use web_sys::Element;

panelsheet_host::page!(|name, model| match name {
    "pinout" => panelsheet_ui::on_panel(model, panelsheet_sheet_view::pinout),
    _ => panelsheet_ui::on_panel(model, panelsheet_sheet_view::specs),
});

/// Runs the site in `app`, and gives its dialogs. If `app` holds the page's HTML, that HTML stays.
/// `on_ready` is called once the page's behaviour is added.
pub fn start(app: Element, runtime: Runtime, on_ready: impl FnOnce() + 'static) -> AnyView {
    let host = Host::provide(runtime, None, false);
    let page = navigation::follow_address();
    let switch_theme = theme::follow(host.dark, page);
    let embed_dialog = embed::provide_dialog();
    let searching = RwSignal::new(false);
    let first = page.get_untracked();
    let in_place = app.get_attribute("data-page") == Some(first.folder());
    if !in_place {
        app.set_inner_html("");
        dom::append(&app, untrack(|| shell(&first, ().into_any())));
    }
    let owner = Owner::current().unwrap_or_default();
    // This is a second task, because together with the dialogs it would block a phone's main thread.
    Timeout::new(0, move || {
        owner.with(|| {
            header::enhance(&app, page, searching, switch_theme);
            follow_page(app, page, in_place.then_some(first));
            scroll::start(Settings::current().get_untracked("at"), in_place);
        });
        on_ready();
    })
    .forget();
    (search::dialog(page, searching), embed_dialog).into_any()
}

fn shell(page: &Page, content: AnyView) -> AnyView {
    view! {
        {header::markup(page)}
        <main id="main" class="page at-file" tabindex="-1">{content}</main>
        {footer::markup(head::get_site_setting("footer"))}
    }
    .into_any()
}

/// `prerendered` is the page whose HTML is showing. It stays there while its data downloads.
fn follow_page(app: Element, page: Memo<Page>, mut prerendered: Option<Page>) -> Option<()> {
    let (addresses, panels) = (Host::current().addresses, Panels::current());
    let main = dom::first(&app, "#main")?;
    let shown = Memo::new(move |_| (page.get(), pages::load(&page.get(), panels)));
    Effect::new(move |mounted: Option<Option<_>>| {
        let (page, data) = shown.get();
        // js/file-router.js offers this panel first.
        if page.model().is_some() {
            dom::set_attribute(&app, "data-last-model", page.model());
        }
        untrack(|| {
            if prerendered.as_ref() == Some(&page) && data == Err(NotReady::Loading) {
                return None;
            }
            if prerendered.take().as_ref() == Some(&page)
                && data.as_ref().is_ok_and(PageData::is_as_prerendered)
            {
                pages::enhance(&main.first_element_child()?, &page, data.ok()?);
                return None;
            }
            drop(mounted);
            main.set_inner_html("");
            head::follow(&page, data.as_ref().ok());
            dom::set_class(&app, "embedded", matches!(page, Page::Embed(_)));
            dom::set_class(&main, "at-file", addresses.is_at_file());
            let content = move || match data {
                Ok(data) => {
                    let markup = pages::markup(&page, &data);
                    dom::enhanced(markup, move |root| pages::enhance(&root, &page, data))
                }
                Err(reason) => not_ready(reason),
            };
            Some(mount_to(main.clone().unchecked_into(), content))
        })
    });
    Some(())
}
