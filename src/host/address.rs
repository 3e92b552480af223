//! Turns routes into this site's addresses, and addresses back into routes.

use super::{Panels, Runtime};
use leptos::prelude::*;
use panelsheet_routes::Route;
use web_sys::Url;

#[derive(Clone, Copy)]
pub struct Addresses {
    /// The root of the site, if its pages are real files. The offline file has only hash routes.
    root: StoredValue<Option<String>>,
    panels: Panels,
}

impl Addresses {
    pub(super) fn new(runtime: &Runtime, panels: Panels) -> Self {
        let root = StoredValue::new(runtime.has_page_files().then(|| runtime.home()));
        Self { root, panels }
    }

    /// The real address if the page has one, and else the hash route.
    pub fn of(self, route: &Route) -> String {
        let Some(root) = self.root.try_get_value().flatten() else {
            return route.hash();
        };
        let file = route.file(&untrack(|| self.panels.site_index()));
        root + &file.unwrap_or_else(|| route.hash())
    }

    /// `None` if the address lies outside the site.
    pub fn route_of(self, address: &str) -> Option<Route> {
        let url = Url::new(address).ok()?;
        let path = self.path_in_site(&url)?;
        Some(match is_hash_route(&path, &url.hash()) {
            true => Route::from_hash(&url.hash()),
            false => Route::from_file(&path, &url.hash()),
        })
    }

    pub fn current_route(self) -> Route {
        let in_hash = || Route::from_hash(&window().location().hash().unwrap_or_default());
        self.route_of(&current()).unwrap_or_else(in_hash)
    }

    /// Whether the window shows the real address of a page.
    pub fn is_at_file(self) -> bool {
        let is_file = |url: Url| Some(!is_hash_route(&self.path_in_site(&url)?, &url.hash()));
        self.root.with_value(Option::is_some)
            && Url::new(&current()).ok().and_then(is_file) == Some(true)
    }

    fn path_in_site(self, url: &Url) -> Option<String> {
        let without_hash = |address: String| Some(address.split('#').next()?.to_owned());
        match self.root.get_value() {
            Some(root) => Some(
                (url.origin() + &url.pathname())
                    .strip_prefix(&root)?
                    .to_owned(),
            ),
            None => (without_hash(url.href()) == without_hash(current())).then(String::new),
        }
    }
}

pub fn current() -> String {
    window().location().href().unwrap_or_default()
}

/// On a sheet, a hash such as `#4.5` names a section. public/boot.js makes the same decision.
fn is_hash_route(path: &str, hash: &str) -> bool {
    let has_anchor = !hash.is_empty() && !hash.starts_with("#?");
    hash.starts_with("#/") || has_anchor && matches!(path, "" | "index.html")
}
