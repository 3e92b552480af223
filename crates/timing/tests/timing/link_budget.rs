//! M236HJK-L5B allows 2 % of the period for skew and for jitter, and ±3 % of spread at up to 100 kHz.

use crate::panels::{panel, short};
use panelsheet_base::finding::Outcome;
use panelsheet_timing::link_budget::{LinkBudget, LinkDesign, check_link_budget};

/// 0.02 ÷ 74.25 MHz
const LIMIT_PS: f64 = 269.36;

fn build_design(edit: impl Fn(&mut LinkDesign)) -> LinkDesign {
    let mut design = LinkDesign {
        clock_mhz: 74.25,
        ..LinkDesign::default()
    };
    edit(&mut design);
    design
}

fn check_design(edit: impl Fn(&mut LinkDesign)) -> LinkBudget {
    check_link_budget(panel("M236HJK-L5B"), &build_design(edit)).unwrap()
}

fn list_faults(budget: &LinkBudget) -> Vec<(&str, Outcome)> {
    let findings = budget.verdict.findings().iter();
    let outcomes = findings.map(|finding| (finding.code.as_str(), finding.outcome()));
    outcomes
        .filter(|(_, outcome)| *outcome != Outcome::Pass)
        .collect()
}

#[test]
fn the_margin_is_the_limit_minus_every_skew() {
    let budget = check_design(|design| {
        design.transmitter_skew_ps = Some(150.0);
        design.cable_skew_ps = Some(20.0);
        design.length_mismatch_mm = Some(10.0);
        design.delay_ps_per_mm = Some(5.0);
        design.jitter_ps = Some(100.0);
    });
    assert!(budget.verdict.is_pass());
    assert!((budget.skew_margin_ps.unwrap() - (LIMIT_PS - 220.0)).abs() < 0.01);
    assert!((budget.jitter_margin_ps.unwrap() - (LIMIT_PS - 100.0)).abs() < 0.01);
    assert!(budget.verdict.skipped_checks()[0].starts_with("Spread spectrum"));
}

#[test]
fn each_limit_gives_its_own_error() {
    type Edit = fn(&mut LinkDesign);
    let cases: [(&str, Edit); 6] = [
        ("skew", |design| design.cable_skew_ps = Some(270.0)),
        ("skew", |design| design.length_mismatch_mm = Some(39.0)),
        ("jitter", |design| design.jitter_ps = Some(270.0)),
        ("spread", |design| design.spread_percent = Some(3.1)),
        ("spread", |design| design.spread_khz = Some(101.0)),
        ("clock", |design| design.clock_mhz = 148.5),
    ];
    for (code, edit) in cases {
        assert_eq!(list_faults(&check_design(edit)), [(code, Outcome::Fail)]);
    }
    assert!(
        check_design(|design| design.spread_percent = Some(3.0))
            .verdict
            .is_pass()
    );
}

#[test]
fn the_spread_clock_must_stay_within_both_clock_limits() {
    let clock = &panel("M236HJK-L5B").timing.clock;
    for clock_mhz in [clock.lowest() + 0.1, clock.highest() - 0.1] {
        let budget = check_design(|design| {
            (design.clock_mhz, design.spread_percent) = (clock_mhz, Some(1.0))
        });
        assert_eq!(list_faults(&budget), [("spread", Outcome::Fail)]);
    }
}

#[test]
fn a_skew_that_fits_only_the_unspread_period_is_inconclusive() {
    let budget = check_design(|design| {
        (design.cable_skew_ps, design.spread_percent) = (Some(265.0), Some(3.0))
    });
    assert_eq!(list_faults(&budget), [("skew", Outcome::Inconclusive)]);
}

#[test]
fn an_unknown_limit_gives_no_margin_and_no_pass() {
    let design =
        build_design(|design| (design.clock_mhz, design.cable_skew_ps) = (71.1, Some(1.0)));
    let budget = check_link_budget(&short("BARE", ""), &design).unwrap();
    assert_eq!(budget.skew_margin_ps, None);
    assert_eq!(list_faults(&budget), [("skew", Outcome::Inconclusive)]);
}

#[test]
fn a_negative_or_non_finite_value_is_refused_by_name() {
    for value in [-1.0, f64::NAN, f64::INFINITY] {
        let design = build_design(|design| design.jitter_ps = Some(value));
        let error = check_link_budget(panel("M236HJK-L5B"), &design).unwrap_err();
        assert!(error.to_string().contains("`jitterPs`"), "{error}");
    }
}
