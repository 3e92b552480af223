use crate::{CUSTOMER, FACTORY, codes, date, dates, decoder, read};
use panelsheet_base::finding::Severity::Error;
use panelsheet_label::{Date, Decoder};

fn factory(ymd: &str) -> String {
    format!("71C1A02{ymd}30127")
}

fn customer(model: &str, ymd: &str) -> String {
    format!("CM{model}A6CTN3NP2{ymd}0127")
}

/// The alphabets are built from the sheets' rules, not taken from the panel data.
#[test]
fn every_month_and_day_letter_of_both_kinds() {
    const DAYS_IN_2012: [usize; 12] = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    let all = || ('1'..='9').chain('A'..='Z');
    let factory_days: Vec<char> = all().filter(|c| !"IOUZ".contains(*c)).collect();
    let customer_days: Vec<char> = all().take(31).collect();
    for (month, month_letter) in all().take(12).enumerate() {
        for day in 0..31 {
            let ymd = |days: &[char]| format!("2{month_letter}{}", days[day]);
            let customers = ["K0E23", "L5E31", "N6K5B", "S0J30"]
                .map(|model| customer(model, &ymd(&customer_days)));
            for code in customers.into_iter().chain([factory(&ymd(&factory_days))]) {
                let reading = read(&code);
                if day < DAYS_IN_2012[month] {
                    assert!(
                        dates(&reading).contains(&format!("2012-{:02}-{:02}", month + 1, day + 1)),
                        "{code}"
                    );
                    assert_eq!(reading.faults, [], "{code}");
                } else {
                    assert_eq!(
                        (dates(&reading).len(), codes(&reading, Error)),
                        (0, vec!["date"]),
                        "{code}"
                    );
                }
            }
        }
    }
}

#[test]
fn letters_outside_the_alphabets_give_no_date() {
    let factories = ["46O", "46U", "46Z", "460", "4D1", "401", "A61"].map(factory);
    for code in factories
        .into_iter()
        .chain(["46W", "46Y"].map(|ymd| customer("L5E31", ymd)))
    {
        assert_eq!(
            (dates(&read(&code)).len(), codes(&read(&code), Error)),
            (0, vec!["character", "date"]),
            "{code}"
        );
    }
}

#[test]
fn dates_run_from_2001_up_to_and_including_today() {
    let on = |today| {
        dates(
            &Decoder::new(decoder().codebook, date(today))
                .decode(FACTORY)
                .unwrap(),
        )
        .len()
    };
    assert_eq!(
        (on("2024-06-17"), on("2024-06-18"), on("2034-06-18")),
        (2, 3, 4)
    );
    assert_eq!(dates(&read(&factory("011"))), ["2010-01-01", "2020-01-01"]);
    assert_eq!(codes(&read(&factory("12W")), Error), ["date"]);
}

#[test]
fn the_likely_date_is_the_first_that_the_revision_history_allows() {
    let likely = |model, ymd| read(&customer(model, ymd)).likely;
    // M280HKJ-L30 was first issued on 9 August 2013, and M236HJK-L5B in December 2014.
    assert_eq!(likely("S0J30", "389"), Some(date("2013-08-09")));
    assert_eq!(likely("S0J30", "388"), Some(date("2023-08-08")));
    assert_eq!(likely("N6K5B", "4C1"), Some(date("2014-12-01")));
    let reason = |ymd| read(&customer("S0J30", ymd)).date_reason().unwrap();
    assert!(reason("388").contains("2013-08-08 is within a year"));
    assert!(reason("511").contains("2013-08-09") && !reason("511").contains("early"));
}

#[test]
fn no_date_is_marked_without_a_model_or_its_history() {
    for code in [FACTORY, CUSTOMER, &customer("L5E21", "46J")] {
        assert_eq!(read(code).likely, None);
        assert!(
            read(code)
                .date_reason()
                .unwrap()
                .contains("no date is marked")
        );
    }
}

#[test]
fn today_is_the_day_at_the_factory() {
    // `date -u -d 2024-02-29T16:00 +%s`
    let midnight_in_taiwan = 1_709_222_400_000.0;
    assert_eq!(
        Date::from_unix_ms(midnight_in_taiwan - 1000.0),
        date("2024-02-29")
    );
    assert_eq!(
        Date::from_unix_ms(midnight_in_taiwan + 1000.0),
        date("2024-03-01")
    );
}
