//! The footer below every page.

use leptos::prelude::*;
use panelsheet_host::{Host, Runtime};
use panelsheet_routes::Tool;

/// This file lies in the root of a hosted site, and among the data of the offline file.
pub const LICENCES: &str = "LICENCES.txt";

/// `vendor_html` comes from the site builder, which has escaped its text and checked its links.
pub fn markup(vendor_html: String) -> AnyView {
    let home = Host::current().runtime.with_value(Runtime::home);
    let footer_html = vendor_html + " Your files never leave this browser.";
    let licences = match home.as_str() {
        "" => "#/licences".to_owned(),
        _ => format!("{home}{LICENCES}"),
    };
    let storage_page = format!("{home}{}", Tool::STORAGE.route(None));
    view! {
        <footer class="site-footer">
            <p inner_html=footer_html></p>
            <a href=storage_page>{Tool::STORAGE.title}</a>
            <a href=licences>"Licences"</a>
        </footer>
    }
    .into_any()
}
