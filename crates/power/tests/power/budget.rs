use crate::panels::{panel, short};
use panelsheet_power::{BudgetLine, backlight, supply, touch_supply, whole_module};
use panelsheet_spec::Panel;

fn line(budget: fn(&Panel) -> Vec<BudgetLine>, model: &str, name: &str) -> BudgetLine {
    budget(panel(model))
        .into_iter()
        .find(|line| line.name == name)
        .unwrap()
}

fn value(budget: fn(&Panel) -> Vec<BudgetLine>, model: &str, name: &str) -> String {
    line(budget, model, name).value.unwrap()
}

#[test]
fn our_products_equal_the_powers_that_the_sheets_print() {
    let printed = [
        ("M200HJJ-L20", "4.6 W", "11.52 W", "12.6 W"),
        ("M215HGE-L31", "4.66 W", "7.2 W", "7.68 W"),
        ("M236HJK-L5B", "4.15 W", "9.45 W", "10.5 W"),
        ("M280HKJ-L30", "10.38 W", "16.25 W", "17.42 W"),
    ];
    for (model, logic, light, light_max) in printed {
        assert_eq!(value(supply, model, "Typical power"), logic);
        assert_eq!(value(backlight, model, "Typical power"), light);
        assert_eq!(
            value(backlight, model, "Power at the highest voltage"),
            light_max
        );
    }
}

#[test]
fn the_heaviest_pattern_is_found_whichever_it_is() {
    let black = line(supply, "M200FGE-L23", "Maximum current");
    assert_eq!(
        (black.value.unwrap().as_str(), black.working.as_str()),
        (
            "1.2 A",
            "With the pattern that draws the most (black), at 5 V and 75 Hz"
        )
    );
    assert!(
        line(supply, "M215HGE-L31", "Maximum current")
            .working
            .contains("stripes")
    );
}

#[test]
fn worst_cases_show_their_arithmetic_and_what_they_assume() {
    let cases = [
        (
            line(supply, "M215HGE-L31", "Worst-case power"),
            "6.34 W",
            "1.152 A × 5.5 V",
        ),
        (
            line(supply, "M280HKJ-L30", "Worst-case current"),
            "1.1 A",
            "0.99 A × 12 V ÷ 10.8 V",
        ),
        (
            line(backlight, "M280HKJ-L30", "Worst-case power"),
            "18.49 W",
            "4 × 69 mA × 67 V",
        ),
        (
            line(whole_module, "M236HJK-L5B", "Worst case"),
            "17.71 W",
            "5.935 W logic + 11.13 W backlight + 0.65 W touch",
        ),
    ];
    for (line, value, working) in cases {
        assert_eq!(
            (line.value.as_deref(), line.working.as_str()),
            (Some(value), working)
        );
        assert!(line.assumed.is_some());
    }
}

#[test]
fn the_touch_sensor_narrows_a_shared_rail() {
    assert_eq!(value(supply, "M236HJK-L5B", "Voltage"), "4.5–5.5 V");
    assert_eq!(
        value(touch_supply, "M236HJK-L5B", "One rail for logic and touch"),
        "4.8–5.2 V"
    );
    assert_eq!(touch_supply(panel("M215HGE-L31")), []);

    let mut twelve_volts = panel("M280HKJ-L30").clone();
    twelve_volts.touch = panel("M236HJK-L5B").touch.clone();
    assert!(
        touch_supply(&twelve_volts)
            .iter()
            .any(|line| line.value.as_deref() == Some("Not possible"))
    );
}

#[test]
fn what_the_sheet_leaves_out_is_not_made_up() {
    assert_eq!(
        value(backlight, "M215HGE-L31", "String voltage"),
        "29.3–38.4 V"
    );
    assert_eq!(
        value(backlight, "M280HKJ-L30", "String voltage"),
        "up to 67 V"
    );

    let mut bare = panel("M215HGE-L31").clone();
    bare.backlight.voltage_v.max = None;
    bare.backlight.power_w.max = None;
    let totals: Vec<_> = whole_module(&bare)
        .into_iter()
        .map(|line| line.value)
        .collect();
    assert_eq!(totals, [Some("11.86 W".into()), None]);
}

#[test]
fn a_doubt_about_a_row_comes_with_its_line() {
    // The sheet measures the string voltage at 66.2 mA, under its own minimum current.
    let doubts = line(backlight, "M236HJK-L5B", "String voltage").doubts(panel("M236HJK-L5B"));
    assert!(
        doubts.iter().any(|doubt| doubt.text.contains("66.2")),
        "{doubts:?}"
    );
}

#[test]
fn a_panel_with_its_own_driver_is_budgeted_from_what_is_known() {
    let bare = short("A", "");
    assert_eq!(
        [supply(&bare), backlight(&bare), whole_module(&bare)].concat(),
        []
    );

    let panel = short(
        "A",
        "[supply]
voltage-v = 3.3
current-ma = { typ = 200, max = 300 }
[backlight]
supply-v = { min = 10.8, typ = 12, max = 13.2 }
supply-current-ma = { typ = 250, max = 500 }
pwm-hz = { min = 200, max = 20000 }",
    );
    let value = |budget: fn(&Panel) -> Vec<BudgetLine>, name: &str| {
        budget(&panel)
            .into_iter()
            .find(|line| line.name == name)
            .unwrap()
            .value
    };
    assert_eq!(value(supply, "Typical power").unwrap(), "0.66 W");
    assert_eq!(value(backlight, "Worst-case power").unwrap(), "6.6 W");
    assert_eq!(
        value(backlight, "PWM frequency").unwrap(),
        "200 to 20000 Hz"
    );
    assert_eq!(value(whole_module, "Typical").unwrap(), "3.66 W");
    // The highest logic voltage is not known, so no worst case can be given.
    assert_eq!(value(supply, "Worst-case power"), None);
    assert_eq!(value(whole_module, "Worst case"), None);
}

#[test]
fn a_stated_power_enters_the_budget() {
    let get_value = |lines: Vec<BudgetLine>, name: &str| {
        lines
            .into_iter()
            .find(|line| line.name == name)
            .unwrap()
            .value
    };
    let power_only = short(
        "A",
        "[supply]\nvoltage-v = 3.3\npower-w = { typ = 0.66, max = 0.99 }\n[backlight]\npower-w = { typ = 3, max = 4 }",
    );
    assert_eq!(
        get_value(supply(&power_only), "Maximum current").unwrap(),
        "0.3 A"
    );
    assert_eq!(
        get_value(backlight(&power_only), "Typical power").unwrap(),
        "3 W"
    );
    assert_eq!(
        get_value(whole_module(&power_only), "Typical").unwrap(),
        "3.66 W"
    );
    assert_eq!(
        get_value(whole_module(&power_only), "Worst case").unwrap(),
        "4.99 W"
    );

    // 100 mA × 12 V is only 1.2 W.
    let conflicting = short(
        "A",
        "[backlight]\nsupply-v = 12\nsupply-current-ma = 100\npower-w = 6",
    );
    assert_eq!(
        get_value(backlight(&conflicting), "Typical power").unwrap(),
        "6 W"
    );
    assert_eq!(
        get_value(backlight(&conflicting), "Typical current").unwrap(),
        "500 mA"
    );
    assert_eq!(get_value(backlight(&conflicting), "Maximum current"), None);
}
