//! The page that a route's path names.

use super::Tool;
use panelsheet_base::text::excerpt;
use panelsheet_sheet::site_data::Index;

/// A model is spelt here as its panel file spells it.
#[derive(Clone, Debug, PartialEq)]
pub enum Page {
    Home,
    Sheet(String),
    Tool(Tool, Option<String>),
    /// The licences, for the offline file. A hosted site links to their text file instead.
    Licences,
    /// A page of the manual, by its name in docs/. The contents page has an empty name.
    Manual(String),
    /// One widget alone, by name, for an iframe.
    Embed(String),
    Unknown(String),
}

impl Page {
    pub fn parse(path: &str, index: &Index) -> Self {
        let lower = path.to_ascii_lowercase();
        let parts: Vec<&str> = lower
            .split('/')
            .map(str::trim)
            .filter(|part| !part.is_empty())
            .collect();
        let named =
            |tools: &[Tool], name: &str| tools.iter().copied().find(|tool| tool.name == name);
        let model = |name: &str| Some(index.find(name).ok()?.model.clone());
        let page = match parts[..] {
            [] => Some(Self::Home),
            ["embed", name] => Some(Self::Embed(name.to_owned())),
            [name] => named(&Tool::ALONE, name)
                .or(named(&[Tool::TOUCH], name))
                .map(|tool| Self::Tool(tool, None))
                .or_else(|| model(name).map(Self::Sheet))
                .or((name == Tool::STORAGE.name).then_some(Self::Tool(Tool::STORAGE, None)))
                .or((name == "licences").then_some(Self::Licences)),
            [panel, name] => named(&Tool::ON_PANEL, name)
                .zip(model(panel))
                .map(|(tool, model)| Self::Tool(tool, Some(model))),
            _ => None,
        };
        // A panel whose model is "manual" takes precedence.
        page.unwrap_or_else(|| match parts[..] {
            ["manual"] => Self::Manual(String::new()),
            ["manual", name] => Self::Manual(name.to_owned()),
            _ => Self::Unknown(path.to_owned()),
        })
    }

    pub fn model(&self) -> Option<&str> {
        match self {
            Self::Sheet(model) | Self::Tool(_, Some(model)) => Some(model),
            _ => None,
        }
    }

    /// The page's folder, from the root of the site. Only home, sheets, tools and the manual have a file in it.
    pub fn folder(&self) -> String {
        match self {
            Self::Home => String::new(),
            Self::Sheet(model) => format!("{model}/"),
            Self::Tool(tool, Some(model)) => format!("{model}/{}/", tool.name),
            Self::Tool(tool, None) => format!("{}/", tool.name),
            Self::Licences => "licences/".to_owned(),
            Self::Manual(name) if name.is_empty() => "manual/".to_owned(),
            Self::Manual(name) => format!("manual/{name}/"),
            Self::Embed(name) => format!("embed/{name}/"),
            Self::Unknown(path) => format!("unknown/{path}/"),
        }
    }

    pub fn title(&self, site_name: &str) -> String {
        let own = match self {
            Self::Home => "Datasheets you can run".to_owned(),
            Self::Sheet(model) => format!("{model} datasheet"),
            Self::Tool(tool, Some(model)) => format!("{} · {model}", tool.title),
            Self::Tool(tool, None) => tool.title.to_owned(),
            Self::Licences => "Licences".to_owned(),
            Self::Manual(_) => "Manual".to_owned(),
            Self::Embed(name) => format!("Embedded {}", excerpt(name)),
            Self::Unknown(_) => "No such page".to_owned(),
        };
        format!("{own} · {site_name}")
    }
}
