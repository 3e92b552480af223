//! Adds every panel of a zip.

use super::archive::{LinkedFileReader, collect_panels, read_entries};
use super::linked_files::store_archived_files;
use super::state::State;
use panelsheet_base::number::counted;
use panelsheet_base::text::excerpt;
use panelsheet_host::EngineError;
use panelsheet_spec::Panel;

#[derive(Clone)]
pub struct ImportReport {
    pub summary: String,
    /// One error for each file that was not added.
    pub errors: Vec<String>,
}

fn format_error(error: EngineError) -> String {
    match error {
        EngineError::Failed(failure) => failure.message,
        EngineError::Cancelled => "The import was cancelled.".to_owned(),
    }
}

/// A faulty file does not stop the others. All replacements form one undo step.
pub async fn import_archive(state: State, bytes: &[u8]) -> Result<ImportReport, String> {
    let mut entries = Vec::new();
    for (path, content) in read_entries(bytes)? {
        let text = state.decode_text(&content).await.map_err(format_error)?;
        entries.push((path, text));
    }
    let archived_panels = collect_panels(entries)?;
    let (mut panels, mut errors) = (Vec::<(_, Panel)>::new(), Vec::new());
    for archived in &archived_panels {
        let reason = match state.read_panel(&archived.file, &archived.families).await {
            Ok(Ok(panel))
                if panels
                    .iter()
                    .any(|(_, other)| other.has_model(&panel.model)) =>
            {
                format!("An earlier file in this zip has the model {}.", panel.model)
            }
            Ok(Ok(panel)) => {
                panels.push((archived, panel));
                continue;
            }
            Ok(Err(fault)) => fault.message,
            Err(EngineError::Failed(failure)) => failure.message,
            Err(error @ EngineError::Cancelled) => return Err(format_error(error)),
        };
        errors.push(format!(
            "{} was not added. {reason}",
            excerpt(&archived.path)
        ));
    }
    let replaced = panels.iter().filter_map(|(archived, panel)| {
        state.save_panel(archived.file.clone(), &archived.families, panel)
    });
    state.record_undo_step(replaced.collect(), false);
    let mut reader = LinkedFileReader::new(bytes)?;
    for (archived, panel) in &panels {
        errors.extend(store_archived_files(state.stored, panel, &archived.path, &mut reader).await);
    }
    let total = counted(archived_panels.len(), "panel");
    Ok(ImportReport {
        summary: format!("Imported {} of {total}.", panels.len()),
        errors,
    })
}
