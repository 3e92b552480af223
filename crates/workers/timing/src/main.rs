//! The timing API.

mod check;
mod formats;
mod jobs;

use panelsheet_timing::export::Format;
use panelsheet_timing::link_budget::{LinkBudget, LinkDesign};
use panelsheet_timing::panel_draft::{DraftOptions, DraftedPanel};
use panelsheet_timing::read::Reading;
use panelsheet_timing::{ClockChoice, LinkTiming, Mode, TimingVerdict, Want};
use panelsheet_worker::types::{Api, Either, TextOrBytes};

panelsheet_worker::worker!(declare: declare, dispatch: panelsheet_timing_jobs::dispatch);

fn declare(api: &mut Api) {
    api.function(
        "checkTiming",
        "Checks per-link numbers against the panel's limits.",
    )
    .arg::<String>("model")
    .arg::<LinkTiming>("timing")
    .returns::<TimingVerdict>();
    api.function(
        "checkMode",
        "Checks a whole-panel mode against the panel's size and limits. The verdict includes what `readTiming` found about that mode.",
    )
    .arg::<String>("model")
    .arg::<Mode>("mode")
    .returns::<TimingVerdict>();
    api.function(
        "solveTiming",
        "The timing within spec that is nearest to typical. Where there is none, throws an `Error` that names the limits that conflict.",
    )
    .arg::<String>("model")
    .arg::<Want>("want")
    .returns::<LinkTiming>();
    api.function("clockChoices", "Each clock of `parentClockMhz` or `pixelClocksMhz` that gives a timing within spec, the slowest first. Throws if there is none.")
    .arg::<String>("model")
    .arg::<Want>("want")
    .returns::<Vec<ClockChoice>>();
    api.function(
        "checkLinkBudget",
        "Checks a design's skew, jitter and spread spectrum at one link clock, and gives the margins.",
    )
    .arg::<String>("model")
    .arg::<LinkDesign>("design")
    .returns::<LinkBudget>();
    api.function("chooseMode", "The index of the mode to load. Of those in use, it is the native one, or else one of the panel's size, or else the first.")
    .arg::<String>("model")
    .arg::<Vec<Mode>>("modes")
    .returns::<u32>();
    api.function("draftPanel", "Writes a panel file from anything that `readTiming` reads. Pass the file to `addPanel` to use it.")
    .arg::<TextOrBytes>("source")
    .optional::<DraftOptions>("options")
    .returns::<DraftedPanel>();
    api.function(
        "readTiming",
        "Finds every mode that is in force in a modeline, log, device tree, C source, vendor's configuration or EDID. Throws if there is none.",
    )
    .arg::<TextOrBytes>("input")
    .returns::<Reading>();
    api.function(
        "exportTiming",
        "An EDID comes as bytes, the rest as text. A `Mode` keeps its porches. Throws if the format cannot hold a value.",
    )
    .generic::<Format>("Format")
    .arg::<String>("model")
    .arg::<Either<LinkTiming, Mode>>("timing")
    .arg_as("format", "Format")
    .returns_as("Format extends \"edid\" ? Uint8Array : string");
}
