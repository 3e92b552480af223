use crate::{link, panel, single_link};
use panelsheet_timing::Counting::{PerLink, WholePanel};
use panelsheet_timing::Field::{Clock, FrameRate, Horizontal, Vertical};
use panelsheet_timing::{Draft, EditError, Field, Part, Porches};

fn edited(edits: &[(Field, &str)]) -> Result<Draft, EditError> {
    let start = Draft::from(link(74.25, 1100, 1125));
    edits.iter().try_fold(start, |draft, (field, text)| {
        draft.edited(panel("M215HGE-L31"), *field, text)
    })
}

#[test]
fn each_field_moves_the_right_number() {
    for (field, text, expected) in [
        (Clock(PerLink), "70,5", link(70.5, 1100, 1125)),
        (Clock(WholePanel), "141000 kHz", link(70.5, 1100, 1125)),
        (Clock(WholePanel), "141,000,000 Hz", link(70.5, 1100, 1125)),
        (FrameRate, "50 Hz", link(61.875, 1100, 1125)),
        (
            Horizontal(Part::Total, WholePanel),
            "2,160",
            link(74.25, 1080, 1125),
        ),
        (
            Horizontal(Part::Blanking, PerLink),
            "120",
            link(74.25, 1080, 1125),
        ),
        (
            Horizontal(Part::FrontPorch, WholePanel),
            "48",
            link(74.25, 1080, 1125),
        ),
        (Vertical(Part::Blanking), "50", link(74.25, 1100, 1130)),
        (Vertical(Part::Sync), "10", link(74.25, 1100, 1130)),
    ] {
        assert_eq!(
            edited(&[(field, text)]).unwrap().timing,
            expected,
            "{field:?}"
        );
    }
}

#[test]
fn own_porches_outlive_a_change_elsewhere_and_an_address() {
    let panel = panel("M215HGE-L31");
    let draft = edited(&[
        (Horizontal(Part::Sync, PerLink), "16"),
        (FrameRate, "50"),
        (Vertical(Part::Total), "1170"),
    ])
    .unwrap();
    let text = draft.porches_text().unwrap();
    assert_eq!(text, "88-32-148-8-10-72");
    let plain = Draft::from(draft.timing);
    assert_eq!(plain.with_porches_text(panel, &text), Ok(draft));
    assert_eq!(
        plain.with_porches_text(panel, "88-44-148-4-5-36"),
        Err(EditError::Porches)
    );
}

#[test]
fn an_edit_that_makes_no_timing_is_refused() {
    let odd = edited(&[(Horizontal(Part::BackPorch, WholePanel), "149")]);
    assert_eq!(odd, Err(EditError::OddTotal(2201)));
    for text in ["", "0", "-5", "NaN", "4000000000", "幅"] {
        for field in [
            Clock(PerLink),
            FrameRate,
            Horizontal(Part::Total, PerLink),
            Vertical(Part::Total),
        ] {
            assert!(edited(&[(field, text)]).is_err(), "{field:?} took {text:?}");
        }
    }
}

#[test]
fn blanking_splits_as_cea_does_and_never_to_zero() {
    let split = |h, v| Porches::split(panel("M215HGE-L31"), &link(74.25, h, v));
    assert_eq!(
        split(1100, 1125),
        Ok(Porches::from_axes([88, 44, 148], [4, 5, 36]))
    );
    assert_eq!(
        split(963, 1083),
        Ok(Porches::from_axes([2, 2, 2], [1, 1, 1]))
    );
    assert!(split(962, 1125).is_err() && split(1100, 1082).is_err() && split(5, 5).is_err());
    let odd = Porches::split(&single_link(), &link(74.25, 1101, 1125)).unwrap();
    assert_eq!(odd.horizontal(), [44, 22, 75]);
}
