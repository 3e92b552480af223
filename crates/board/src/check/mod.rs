//! The checks of one display. Each module adds its findings to a [`Log`].

mod clock;
mod connection;
mod links;
mod log;
mod mapping;
mod mode;
mod power;
mod providers;
mod subject;

pub use log::Log;
pub use power::format_supply;
pub use subject::Subject;

/// Runs every check on `subject`.
pub fn check_display(subject: &Subject) -> Log {
    let mut log = Log::default();
    connection::check_connection(subject, &mut log);
    connection::check_status(subject, &mut log);
    providers::check_providers(subject, &mut log);
    links::check_links(subject, &mut log);
    mapping::check_mapping(subject, &mut log);
    let corrected_mode = mode::check_panel_mode(subject, &mut log);
    clock::check_clock(subject, corrected_mode.as_ref(), &mut log);
    power::check_supply(subject, &mut log);
    power::check_bridge_supply(subject, &mut log);
    power::check_pwm(subject, &mut log);
    log.skip(
        None,
        "The power sequence, the pins and the GPIO polarities, which only the board can show.",
    );
    log
}
