//! Shows and searches the manual. scripts/manual.js writes its data file from docs/.

use leptos::prelude::*;
use panelsheet_base::text::{escape, excerpt};
use panelsheet_host::href;
use panelsheet_routes::manual_route;

pub const DATA_FILE: &str = "manual.txt";

const RECORD_SEPARATOR: char = '\x1e';
const FIELD_SEPARATOR: char = '\x1f';
const MAX_HITS: usize = 6;
/// Keeps a word in the text, however frequent, from outranking a word in a heading.
const MAX_COUNTED_MATCHES: usize = 10;
const MAX_SNIPPET_CHARS: usize = 160;
/// How many words a snippet shows before the match.
const SNIPPET_LEADING_WORDS: usize = 3;

/// A heading and the content up to the next heading.
struct Section<'a> {
    /// Empty for the contents page.
    page_name: &'a str,
    page_title: &'a str,
    /// Empty for the first section of a page.
    anchor: &'a str,
    heading: &'a str,
    text: &'a str,
    html: &'a str,
}

#[derive(Clone, PartialEq)]
pub struct ManualPage {
    pub title: String,
    pub description: String,
    html: String,
}

pub struct ManualHit {
    pub route: String,
    pub heading: String,
    pub page_title: String,
    pub snippet: String,
}

fn parse_sections(data: &str) -> impl Iterator<Item = Section<'_>> {
    data.split(RECORD_SEPARATOR).filter_map(|record| {
        let mut fields = record.split(FIELD_SEPARATOR);
        Some(Section {
            page_name: fields.next()?,
            page_title: fields.next()?,
            anchor: fields.next()?,
            heading: fields.next()?,
            text: fields.next()?,
            html: fields.next()?,
        })
    })
}

pub fn list_page_names(data: &str) -> impl Iterator<Item = &str> {
    parse_sections(data)
        .filter(|section| section.anchor.is_empty())
        .map(|section| section.page_name)
}

/// Returns the page `name`. For an unknown name, returns the contents page below an error message.
pub fn read_page(data: &str, name: &str) -> ManualPage {
    let is_known = list_page_names(data).any(|known| known == name);
    let mut page = ManualPage {
        title: String::new(),
        description: String::new(),
        html: match is_known {
            true => String::new(),
            false => format!(
                "<p class=\"alert\" role=\"alert\">The manual has no page “{}”.</p>",
                escape(&excerpt(name))
            ),
        },
    };
    let name = if is_known { name } else { "" };
    for section in parse_sections(data).filter(|section| section.page_name == name) {
        if section.anchor.is_empty() {
            page.title = section.page_title.to_owned();
            page.description = format!("{}. {}", page.title, cut_snippet(section.text, 0));
        }
        page.html += section.html;
    }
    page
}

pub fn render_page(page: &ManualPage) -> AnyView {
    view! { <article class="manual" inner_html=resolve_links(&page.html)></article> }.into_any()
}

/// Replaces each hash route in `html` with this site's address for it.
fn resolve_links(html: &str) -> String {
    let mut segments = html.split("<a href=\"#/");
    let mut resolved = segments.next().unwrap_or_default().to_owned();
    for segment in segments {
        let (path, rest) = segment.split_once('"').unwrap_or((segment, ""));
        resolved += &format!("<a href=\"{}\"{rest}", escape(&href(&format!("#/{path}"))));
    }
    resolved
}

/// Returns the best sections in which each word of `query` starts a word.
pub fn search(data: &str, query: &str) -> Vec<ManualHit> {
    let query = query.to_ascii_lowercase();
    let words: Vec<_> = query.split_whitespace().collect();
    let mut ranked: Vec<(usize, Section)> = Vec::new();
    for section in parse_sections(data).filter(|section| !section.page_name.is_empty()) {
        if let Some(score) = score_section(&section, &words).filter(|score| *score > 0) {
            let index = ranked.iter().take_while(|(other, _)| *other >= score);
            ranked.insert(index.count(), (score, section));
            ranked.truncate(MAX_HITS);
        }
    }
    let create_hit = |(_, section): (usize, Section)| {
        let text = section.text.to_ascii_lowercase();
        let offset = words.iter().find_map(|word| find_words(&text, word).next());
        ManualHit {
            route: manual_route(section.page_name, section.anchor),
            heading: section.heading.to_owned(),
            page_title: section.page_title.to_owned(),
            snippet: cut_snippet(section.text, offset.unwrap_or(0)),
        }
    };
    ranked.into_iter().map(create_hit).collect()
}

/// Returns `None` if `section` lacks one of the lower-case `words`.
fn score_section(section: &Section, words: &[&str]) -> Option<usize> {
    let fields = [
        (section.heading, 12),
        (section.page_title, 4),
        (section.text, 1),
    ]
    .map(|(text, weight)| (text.to_ascii_lowercase(), weight));
    let score_word = |word: &&str| {
        let scores = fields.iter().map(|(text, weight)| {
            weight * find_words(text, word).take(MAX_COUNTED_MATCHES).count()
        });
        Some(scores.sum::<usize>()).filter(|score| *score > 0)
    };
    words.iter().map(score_word).sum()
}

/// Returns the byte offset of each word of `text` that starts with `prefix`.
fn find_words(text: &str, prefix: &str) -> impl Iterator<Item = usize> {
    let offsets = text.match_indices(prefix).map(|(offset, _)| offset);
    offsets.filter(move |offset| !text[..*offset].ends_with(|c: char| c.is_ascii_alphanumeric()))
}

/// Returns the part of `text` around the byte `offset`.
fn cut_snippet(text: &str, offset: usize) -> String {
    let space = text[..offset]
        .rmatch_indices(' ')
        .nth(SNIPPET_LEADING_WORDS);
    let (ellipsis, start) = space.map_or(("", 0), |(index, _)| ("…", index + 1));
    let characters = text[start..].chars().take(MAX_SNIPPET_CHARS);
    ellipsis.chars().chain(characters).collect()
}
