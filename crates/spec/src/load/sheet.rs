//! Assembles the sections that `contents` lists, and indexes their rows and facts.

mod rows;

use super::entries::Entries;
use super::entry::Entry;
use super::facts::Facts;
use super::faults::format_suggestion;
use super::file::{BlockText, File, Files, lines};
use super::{Error, colours, keys, linked_files, typed};
use crate::name::check_name;
use crate::{Block, Cell, Note, Picture, Role, Section, Source};
use std::collections::{BTreeMap, BTreeSet};

const MAX_SECTIONS: usize = 500;
const MAX_ROWS: usize = 5000;

/// `None` means that the sheet exceeds a limit, which is recorded as a fault.
pub fn assemble(files: &Files) -> Option<(Vec<Section>, Entries)> {
    let faults = &files.own.faults;
    let (contents, is_complete) = faults.accept(contents(files))?;
    let mut sheet = Sheet {
        files,
        facts: Facts::new(files, &contents),
        entries: Entries::new(&files.own.name, faults.clone()),
        referenced: BTreeSet::new(),
        is_incomplete: !is_complete || files.layers().any(|file| file.is_incomplete),
    };
    let sections = contents.iter();
    let sections = sections.map(|(number, topic)| sheet.section(number, topic));
    let mut sections = sections.collect::<Option<Vec<_>>>()?;
    sheet.read_unused_parts(&mut sections)?;
    for entry in &sheet.entries.all {
        if let Err(unknown) = keys::check(&entry.key, faults) {
            faults.add(entry.error(unknown.problem));
            if let Some(key) = unknown
                .nearest
                .filter(|key| sheet.entries.find(key).is_none())
            {
                sheet.entries.mark_faulty(&key);
            }
        }
    }
    Some((sections, sheet.entries))
}

/// The number and topic of each section.
type Contents<'a> = Vec<(&'a str, &'a str)>;

/// Also returns whether every item could be read.
fn contents(files: &Files) -> Result<(Contents<'_>, bool), Error> {
    let found = files.pick(|file| file.contents.as_deref());
    let Some((text, file)) = found else {
        return Ok((Vec::new(), true));
    };
    let (mut contents, mut is_complete): (Contents, _) = (Vec::new(), true);
    let items = lines(text).flat_map(|(index, line)| {
        line.split_terminator(',')
            .map(move |item| (index, item.trim()))
    });
    for (index, item) in items.take_while(|_| !file.faults.is_full()) {
        let (number, topic) = item.rsplit_once(' ').unwrap_or(("", item));
        let number = number.trim();
        let id = section_id(number, topic);
        if contents.len() == MAX_SECTIONS {
            return Err(file.error(
                "contents",
                format!("lists more than {MAX_SECTIONS} sections, which is the limit"),
            ));
        }
        let repeats = |seen: &(&str, &str)| seen.1 == topic || section_id(seen.0, seen.1) == id;
        let problem = match check_name(&id) {
            Err(problem) => problem,
            Ok(()) if contents.iter().any(repeats) => format!("{item:?} repeats a number or topic"),
            Ok(()) => {
                contents.push((number, topic));
                continue;
            }
        };
        let line = file.lines.get_content_line("contents", index);
        file.faults
            .add(file.error("contents", problem).with_line(line));
        is_complete = false;
    }
    Ok((contents, is_complete))
}

fn find_contents_line(file: &File, topic: &str) -> Option<u32> {
    let (index, _) = lines(file.contents.as_deref()?)
        .find(|(_, line)| line.split([' ', ',']).any(|word| word == topic))?;
    file.lines.get_content_line("contents", index)
}

fn section_id(number: &str, topic: &str) -> String {
    let name = if number.is_empty() { topic } else { number };
    name.to_lowercase().replace(' ', "-")
}

struct Sheet<'a> {
    files: &'a Files,
    facts: Facts<'a>,
    entries: Entries,
    /// The paths of the tables that a block shows, and of the sections and tables that a misspelt name stands for.
    referenced: BTreeSet<String>,
    /// A fault hides some references, so a part that seems unused is not reported.
    is_incomplete: bool,
}

#[derive(Default)]
struct SectionBody {
    blocks: Vec<Block>,
    pictures: Vec<Picture>,
}

impl SectionBody {
    /// Joins adjacent lists.
    fn push_block(&mut self, block: Block) {
        let follows_picture = self
            .pictures
            .last()
            .is_some_and(|last| last.block_index == self.blocks.len());
        match (self.blocks.last_mut().filter(|_| !follows_picture), block) {
            (Some(Block::List(items)), Block::List(more)) => items.extend(more),
            (_, block) => self.blocks.push(block),
        }
    }
}

/// Where a text is written, and the key that its faults name.
struct Origin<'a> {
    file: &'a File,
    key: &'a str,
    line: Option<u32>,
}

impl Origin<'_> {
    fn report(&self, problem: String) {
        self.file
            .faults
            .add(self.file.error(self.key, problem).with_line(self.line));
    }
}

/// Each method that returns an `Option` gives `None` once the sheet exceeds a limit.
impl Sheet<'_> {
    /// Reports each section, table and fact that the sheet never shows, and reads it for further faults.
    fn read_unused_parts(&mut self, sections: &mut Vec<Section>) -> Option<()> {
        let own = &self.files.own;
        let listed: BTreeSet<String> = sections
            .iter()
            .map(|section| section.topic.clone())
            .collect();
        for topic in own.section.keys().filter(|topic| !listed.contains(*topic)) {
            self.report_unused(&format!("section.{topic}"), "is not listed in `contents`");
            sections.push(self.section("", topic)?);
        }
        let shown: BTreeSet<String> = self
            .entries
            .all
            .iter()
            .filter_map(|entry| entry.table.clone())
            .collect();
        for name in own.table.keys().filter(|name| !shown.contains(*name)) {
            self.report_unused(
                &format!("table.{name}"),
                "is shown by no section. Add it to the `blocks` of one",
            );
            self.table(name, "", None)?;
        }
        for (name, text) in &own.facts {
            if self.entries.find(name).is_some() {
                continue;
            }
            if !self.is_incomplete && !self.facts.suggested.contains(name.as_str()) {
                let problem = format!("is printed nowhere in the sheet. Print it with ${{{name}}}");
                own.report_at(&format!("facts.{name}"), name, problem);
            }
            self.add_fact(name.clone(), text.clone(), &Source::default());
            if own.faults.is_full() || self.entries.all.len() > MAX_ROWS {
                return None;
            }
        }
        Some(())
    }

    fn report_unused(&self, path: &str, problem: &str) {
        if !self.is_incomplete && !self.referenced.contains(path) {
            self.files.own.report(path, problem);
        }
    }

    fn read_title(&mut self, topic: &str) -> String {
        let files = self.files;
        let title = files.pick(|file| file.section.get(topic)?.title.as_ref());
        if let Some((title, _)) = title.filter(|(title, _)| !title.trim().is_empty()) {
            return title.clone();
        }
        let key = format!("section.{topic}");
        match files.pick(|file| file.section.get(topic)) {
            Some((_, file)) => file.report(&key, "needs a title"),
            None => {
                let nearest = files
                    .own
                    .faults
                    .suggest_name(topic, files.own.section.keys().map(String::as_str));
                self.referenced
                    .extend(nearest.map(|topic| format!("section.{topic}")));
                let problem = format!(
                    "is listed in `contents`, and needs a title under [{key}]{}",
                    format_suggestion(nearest)
                );
                files.own.faults.add(
                    files
                        .own
                        .error(&key, problem)
                        .with_line(find_contents_line(&files.own, topic)),
                );
            }
        }
        String::new()
    }

    fn section(&mut self, number: &str, topic: &str) -> Option<Section> {
        let files = self.files;
        if files.own.faults.is_full() {
            return None;
        }
        let key = format!("section.{topic}");
        let title = self.read_title(topic);
        let place = Source {
            section: number.into(),
            anchor: section_id(number, topic),
            preliminary: false,
        };
        let mut written = Vec::new();
        let mut notes = BTreeMap::new();
        for file in files.layers() {
            let Some(text) = file.section.get(topic) else {
                continue;
            };
            if text.blocks.is_some() {
                written.clear();
            }
            for (part, blocks) in [
                ("blocks", text.blocks.as_deref().unwrap_or_default()),
                ("more", &text.more),
            ] {
                written.extend(blocks.iter().zip(1..).map(|(block, number)| {
                    let line = file.lines.get_line(&format!("{key}.{part}[{number}]"));
                    (
                        block,
                        Origin {
                            file,
                            key: &key,
                            line,
                        },
                    )
                }));
            }
            // Ordered by length first, so that note 10 follows note 9.
            let labelled = text.notes.iter();
            notes.extend(labelled.map(|(label, text)| ((label.len(), label), (text, file))));
        }
        let labels: Vec<_> = notes.keys().map(|(_, label)| *label).collect();
        let mut body = SectionBody::default();
        for (block, origin) in written {
            self.add_block(&mut body, block, &origin, &place, &labels)?;
        }
        let notes = notes.into_iter().map(|((_, label), (text, file))| {
            let key = format!("{key}.notes.{label}");
            let line = file.lines.get_line(&key);
            let text = self.fill(
                text,
                &Origin {
                    file,
                    key: &key,
                    line,
                },
                &place,
            )?;
            let label = label.clone();
            Some(Note { label, text })
        });
        Some(Section {
            notes: notes.collect::<Option<_>>()?,
            number: place.section,
            id: place.anchor,
            topic: topic.into(),
            title,
            blocks: body.blocks,
            pictures: body.pictures,
            doubts: Vec::new(),
        })
    }

    fn add_block(
        &mut self,
        body: &mut SectionBody,
        block: &BlockText,
        origin: &Origin,
        place: &Source,
        labels: &[&String],
    ) -> Option<()> {
        let mut fill = |text: &String| self.fill(text, origin, place);
        let block = match block {
            BlockText::Text(text) => Block::Text(fill(text)?),
            BlockText::Missing(text) => Block::Missing(fill(text)?),
            BlockText::List(items) => Block::List(items.iter().map(fill).collect::<Option<_>>()?),
            BlockText::Picture(text) => {
                let picture = Picture {
                    file: fill(&text.file)?,
                    caption: fill(&text.caption)?,
                    block_index: body.blocks.len(),
                };
                if let Err(problem) = linked_files::check_picture(&picture) {
                    origin.report(problem);
                }
                body.pictures.push(picture);
                return Some(());
            }
            BlockText::Figure(figure) => Block::Figure(*figure),
            BlockText::Table(name) if self.check_table_exists(name, origin) => {
                Block::Table(self.table(name, &place.section, Some(labels))?)
            }
            BlockText::Table(name) => Block::Missing(name.clone()),
            BlockText::Colours(caption) => {
                let caption = self.fill(caption, origin, place)?;
                self.count_bytes(colours::BYTES, origin)?;
                match typed::mapping(&self.entries) {
                    Some(mapping) => {
                        Block::Table(colours::table(mapping.value.bits_per_colour(), caption))
                    }
                    None => Block::Missing(caption),
                }
            }
        };
        body.push_block(block);
        Some(())
    }

    fn count_bytes(&mut self, byte_count: usize, origin: &Origin) -> Option<()> {
        self.facts
            .count_bytes(byte_count)
            .map_err(|problem| origin.report(problem))
            .ok()
    }

    /// Fills the placeholders of a text. A fact's source is the first place that prints it.
    fn fill(&mut self, text: &str, origin: &Origin, at: &Source) -> Option<String> {
        let filled = self.facts.fill(text);
        self.is_incomplete |= filled.is_err();
        for problem in self
            .facts
            .take_problems()
            .into_iter()
            .chain(filled.clone().err())
        {
            origin.report(problem);
            self.entries.mark_faulty(origin.key);
        }
        if self.facts.is_over_limit() {
            return None;
        }
        for (name, text) in self.facts.take_printed() {
            match self.entries.find(&name) {
                Some(Entry { table: None, .. }) => {}
                Some(row) => origin
                    .file
                    .faults
                    .add(row.error("is both a row and a fact")),
                None => self.add_fact(name, text, at),
            }
        }
        Some(filled.unwrap_or_default())
    }

    fn add_fact(&mut self, name: String, text: String, at: &Source) {
        let holder = self.files.pick(|file| file.facts.get(&name));
        let file = holder.map_or(&self.files.own, |(_, holder)| holder);
        self.entries.all.push(Entry {
            file: file.name.clone(),
            line: file.lines.get_line(&format!("facts.{name}")),
            scale: 1.0,
            key: name,
            plain_key: None,
            is_scalar: false,
            source: Source {
                preliminary: text.starts_with('('),
                ..at.clone()
            },
            table: None,
            cells: vec![(Role::Value, Cell::Text(text))],
            assumed_unit: None,
            function: None,
        });
    }
}
