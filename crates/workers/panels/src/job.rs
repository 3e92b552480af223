use super::{MAX_ENCODED_BYTES, read_own};
use crate::Worker;
use panelsheet_base::text;
use panelsheet_jobs::{JobResult, Run};
use panelsheet_panels_jobs::{DecodeText, FaultLine, FileFault, ReadPanelFile, SoundFile};
use std::collections::BTreeMap;

impl Run<DecodeText> for Worker {
    fn run(job: DecodeText) -> JobResult<DecodeText> {
        let bytes = job.file.read("The file", job.max_bytes)?;
        Ok(text::decode(&bytes).into_owned())
    }
}

impl Run<ReadPanelFile> for Worker {
    fn run(job: ReadPanelFile) -> JobResult<ReadPanelFile> {
        let file = job.file.read("The panel file", MAX_ENCODED_BYTES)?;
        let mut families = BTreeMap::new();
        for (name, family) in job.families {
            let bytes = family.read("The family's file", MAX_ENCODED_BYTES)?;
            families.insert(name, text::decode(&bytes).into_owned());
        }
        let is_built_in = |model: &str| job.index.find(model).is_ok_and(|listing| !listing.own);
        Ok(match read_own(&file, families, is_built_in)? {
            Ok(panel) => Ok(SoundFile {
                model: panel.model.clone(),
                panel: panel.into(),
            }),
            Err(errors) => Err(FileFault {
                message: end_sentence(errors.to_string()),
                family: errors.find_missing_family().map(String::from),
                faults: errors
                    .0
                    .iter()
                    .map(|error| FaultLine {
                        message: end_sentence(error.to_string()),
                        line: error.line.filter(|_| error.file.is_empty()),
                    })
                    .collect(),
            }),
        })
    }
}

fn end_sentence(message: String) -> String {
    if message.ends_with(['.', '?']) {
        message
    } else {
        message + "."
    }
}
