//! From a dump of faulty pins to the names of its faults.

use crate::damage::{named, transmit};
use crate::recordings::{Source, read};
use crate::support::{codes, picture, tiny};
use panelsheet_base::finding::{Severity, has_error};
use panelsheet_lvds::bundle::{Manifest, write_zip};
use panelsheet_lvds::capture::{CaptureCheck, Receiver};
use panelsheet_lvds::faults::Fault;
use panelsheet_lvds::{Format, Options, Picture, encode};
use panelsheet_spec::{Mapping, Panel};

const DUAL_PINS: &str = "odd_d=O3,O2,O1,O0 odd_clk=OC even_d=E3,E2,E1,E0 even_clk=EC";

fn check(panel: &Panel, source: &Source, signals: &str) -> CaptureCheck {
    let meant = Picture {
        width: source.format.width,
        height: source.format.height,
        rgba: source.rgba.clone(),
    };
    let capture = read(source.vcd(signals));
    capture
        .check(panel, Receiver::default(), &[meant.into()])
        .unwrap()
}

fn names(diagnosis: &CaptureCheck) -> Vec<String> {
    diagnosis.faults.iter().map(|fault| fault.name()).collect()
}

#[test]
fn faults_of_every_kind_are_named_from_a_dump_of_the_pins() {
    let layouts = [
        (2, DUAL_PINS),
        (
            2,
            "O0=O0 O1=O1 O2=O2 O3=O3 OC=OC E0=E0 E1=E1 E2=E2 E3=E3 EC=EC",
        ),
        (1, "tx=O3,O2,O1,O0 tx_clk=OC"),
    ];
    let mut wrong = Vec::new();
    for (index, (links, signals)) in layouts.into_iter().enumerate() {
        let (panel, sound) = (tiny(links, 24, 6), Source::noise(links, Mapping::Vesa24));
        // Each layout takes another third of the faults.
        for fault in Fault::all(&sound.format).into_iter().skip(index).step_by(3) {
            // The lines of a single-link source are longer, which the next test covers.
            if fault == Fault::SingleLinkSource {
                continue;
            }
            let name = fault.name();
            let mut wires = transmit(&sound.format, &sound.rgba, &named(&[&name]));
            if let Fault::CrossedClock(lane) = fault {
                let data = transmit(&sound.format, &sound.rgba, &[])[lane.name()].clone();
                wires.insert(lane.link().clock().to_string(), data);
            }
            let found = names(&check(&panel, &sound.with_wires(wires), signals));
            if found != Vec::from_iter((fault != Fault::None).then_some(name.clone())) {
                wrong.push(format!("{signals}: {name} is named {found:?}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_source_with_one_link_is_named() {
    let source = Source::noise(1, Mapping::Vesa24);
    let diagnosis = check(&tiny(2, 12, 6), &source, "tx=O3,O2,O1,O0 tx_clk=OC");
    assert_eq!(names(&diagnosis), ["single-link-source"]);
}

#[test]
fn a_manifest_with_another_mapping_fails_unless_that_mapping_was_asked_for() {
    let (panel, mapping) = (tiny(2, 24, 6), Some(Mapping::Jeida24));
    let options = Options {
        mapping,
        ..Options::default()
    };
    let format = Format::new(&panel, &options).unwrap();
    let lanes = encode(&format, &picture(&format, 1)).unwrap();
    let capture = read(write_zip(&Manifest::new(&panel, &format, &lanes), &lanes).unwrap());
    for (mapping, severity) in [(None, Severity::Error), (mapping, Severity::Warning)] {
        let receiver = Receiver {
            mapping,
            mirror: false,
        };
        let findings = capture.check_format(&panel, receiver).into_findings();
        assert_eq!(
            (codes(&findings)[0], findings[0].severity),
            ("mapping", severity)
        );
    }
}

#[test]
fn a_dump_with_no_link_fails_and_names_no_fault() {
    let source = Source::noise(1, Mapping::Vesa24);
    let diagnosis = check(&tiny(1, 24, 6), &source, "reset=0 led=1111111100000000");
    assert!(has_error(diagnosis.verdict.findings()) && diagnosis.faults.is_empty());
    assert_eq!(codes(diagnosis.verdict.findings()), ["clock-unassigned"]);
}
