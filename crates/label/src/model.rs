//! Which panel a code names, and what to say when it names none.

use super::codebook::Codebook;
use super::date::Date;
use super::decode::Reading;
use super::kind::{Kind, MODEL};
use panelsheet_base::finding::{Finding, FindingCode};
use panelsheet_base::text::excerpt;
use panelsheet_spec::Panel;

impl<'a> Reading<'a> {
    /// Finds the panel, whose own tables then apply, or says why there is none.
    pub(super) fn identify(&mut self) {
        let message = match (self.kind, self.characters.get(MODEL)) {
            (Kind::Factory, _) => "A factory code does not say which model this is.".to_owned(),
            (Kind::ElevenS, _) => eleven_s_note(self.codebook),
            (Kind::UlFactory, _) | (_, None) => return,
            (_, Some(typed)) => match self.codebook.panel_of(typed) {
                Some((panel, label)) => {
                    (self.panel, self.tables) = (Some(panel), label);
                    let code = label.model_code.as_deref().unwrap_or_default();
                    return self.correct(MODEL.start, code);
                }
                None => unknown_model_note(self.codebook, &typed.iter().collect::<String>()),
            },
        };
        self.findings.extend(self.edid_warning());
        self.findings
            .push(Finding::note(FindingCode::Model, message));
    }

    /// A display's EDID names its maker with three letters and its product with four hex digits.
    fn edid_warning(&self) -> Option<Finding> {
        let ['C', 'M', 'N' | 'O', product @ ..] = &self.characters[..] else {
            return None;
        };
        let product = product.strip_prefix(&['0', 'X']).unwrap_or(product);
        let message = format!(
            "{} may be an EDID id, not a label code. CMN and CMO are the maker's ids in an EDID, \
             and four hex digits name the product. Read the code on the panel's label.",
            self.code()
        );
        (product.len() == 4 && product.iter().all(char::is_ascii_hexdigit))
            .then(|| Finding::inconclusive(FindingCode::Edid, message))
    }

    pub(super) fn first_issued(&self) -> Option<Date> {
        Date::parse(self.panel?.first_issued.as_ref()?)
    }

    /// The sheet to look at: the code's own panel, or the one that prints its pattern.
    pub fn sheet(&self) -> Option<&'a Panel> {
        self.panel.or_else(|| {
            eleven_s_sheets(self.codebook)
                .next()
                .filter(|_| self.kind == Kind::ElevenS)
        })
    }
}

fn eleven_s_sheets(codebook: &Codebook) -> impl Iterator<Item = &Panel> {
    codebook
        .labelled()
        .filter(|(_, label)| label.customer_pattern.starts_with("11S"))
        .map(|(panel, _)| panel)
}

fn eleven_s_note(codebook: &Codebook) -> String {
    let sheets: Vec<_> = eleven_s_sheets(codebook)
        .map(|panel| panel.model.as_str())
        .collect();
    format!(
        "The 11S pattern is printed in the sheet of {}, but no table there describes it. We \
         only split the code into its fields. Its model and date are unknown.",
        sheets.join(" and ")
    )
}

fn unknown_model_note(codebook: &Codebook, code: &str) -> String {
    let note = format!(
        "Model code {} is not one of these panels. The other fields are explained with the tables of the sheets that we have. This model's own tables may differ.",
        excerpt(code)
    );
    match doubt_about(codebook, code) {
        Some(doubt) => format!("{note} {doubt}"),
        None => note,
    }
}

/// What a sheet's own doubts say of a model code that it prints by mistake.
fn doubt_about(codebook: &Codebook, model_code: &str) -> Option<String> {
    codebook.labelled().find_map(|(panel, label)| {
        let misprint = label.misprinted_model_code.as_ref()?;
        let (model, section) = (&panel.model, &label.source.section);
        (misprint.code == model_code)
            .then(|| format!("See {model} §{section}: {}", misprint.meaning))
    })
}
