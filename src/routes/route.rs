//! A route, and its two kinds of address: after a `#`, or as a real file of the site.

use super::Page;
use panelsheet_sheet::site_data::Index;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Route {
    /// Such as `M215HGE-L31/timing`.
    pub path: String,
    /// The settings, still escaped, without the `?`.
    pub query: String,
}

impl Route {
    /// Reads the form `#/M215HGE-L31/timing?clock=70`.
    pub fn from_hash(hash: &str) -> Self {
        let text = hash.trim_start_matches('#');
        let (path, query) = text.split_once('?').unwrap_or((text, ""));
        Self {
            path: path.trim_start_matches('/').to_owned(),
            query: query.to_owned(),
        }
    }

    /// Reads a real address. `path` starts at the root of the site, and `hash` is `#ANCHOR?SETTINGS`,
    /// where both parts are optional. public/boot.js has already moved a query into the fragment.
    pub fn from_file(path: &str, hash: &str) -> Self {
        let fragment = hash.trim_start_matches('#');
        let (anchor, settings) = fragment.split_once('?').unwrap_or((fragment, ""));
        let at = (!anchor.is_empty()).then(|| format!("at={}", anchor.replace('&', "%26")));
        let settings = settings.split('&');
        let is_replaced = |pair: &str| at.is_some() && is_at(pair);
        let settings = settings.filter(|pair| !pair.is_empty() && !is_replaced(pair));
        let pairs: Vec<_> = at.as_deref().into_iter().chain(settings).collect();
        let path = path.strip_suffix("index.html").unwrap_or(path);
        Self {
            path: path.trim_end_matches('/').to_owned(),
            query: pairs.join("&"),
        }
    }

    pub fn page(&self, index: &Index) -> Page {
        let decoded = js_sys::decode_uri_component(&self.path).map(String::from);
        Page::parse(decoded.as_deref().unwrap_or(&self.path), index)
    }

    pub fn hash(&self) -> String {
        format!("#/{}{}", self.path, after('?', &self.query))
    }

    /// The real address from the root of the site, if the page has a file.
    /// `index` must list only the site's panels, because the user's own have no files.
    pub fn file(&self, index: &Index) -> Option<String> {
        let page = self.page(index);
        let (anchor, query) = match &page {
            Page::Tool(tool, _) if *tool == super::Tool::STORAGE => return None,
            Page::Home | Page::Tool(..) => ("", self.query.clone()),
            Page::Sheet(_) | Page::Manual(_) => {
                let (at, others): (Vec<_>, Vec<_>) = self.query.split('&').partition(|p| is_at(p));
                (at.first().map_or("", |at| &at[3..]), others.join("&"))
            }
            Page::Licences | Page::Embed(_) | Page::Unknown(_) => return None,
        };
        // Settings hold user data, and only the fragment is never sent to the host.
        let fragment = anchor.to_owned() + &after('?', &query);
        Some(page.folder() + &after('#', &fragment))
    }
}

fn is_at(pair: &str) -> bool {
    pair.starts_with("at=")
}

/// `text` with `mark` before it, or nothing if it is empty.
fn after(mark: char, text: &str) -> String {
    match text {
        "" => String::new(),
        _ => format!("{mark}{text}"),
    }
}
