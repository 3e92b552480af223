//! A gallery of what the panel would show with each fault.

use super::js::{Picture, as_failure};
use super::{Bench, canvas, failure, on_the_bench};
use leptos::{prelude::*, task::spawn_local};
use panelsheet_host::{Engine, Failure};
use panelsheet_lvds::faults::{Description, Fault};
use panelsheet_lvds::{Format, Options};
use panelsheet_lvds_jobs::ShowFault;
use panelsheet_ui::{Assumed, Select, Status};

pub fn view(bench: Bench) -> AnyView {
    let picture = Memo::new(move |_| Some(bench.encoder.frame.read().as_ref()?.picture.clone()));
    let attempt = Trigger::new();
    // A new gallery ends the old one's worker, and its queue with it.
    let gallery = move || {
        attempt.track();
        gallery(bench, picture.get()?, attempt)
    };
    view! {
        <div class="columns">{on_the_bench::send_picture(bench)} {on_the_bench::checklist(bench)}</div>
        <p>
            "Find the picture that your panel shows. Each one is what the panel would show with that fault. "
            "Point at a picture to move every magnifier. The wiring test shows the faults best."
        </p>
        {gallery}
    }
    .into_any()
}

#[derive(Clone, Copy)]
struct Gallery {
    bench: Bench,
    format: Format,
    engine: Engine,
    picture: StoredValue<Picture>,
    failed: RwSignal<Option<Failure>>,
}

fn gallery(bench: Bench, picture: Picture, attempt: Trigger) -> Option<AnyView> {
    let format = Format::new(&bench.panel.read_value(), &Options::default()).ok()?;
    let (engine, failed) = (Engine::new(), RwSignal::new(None));
    let gallery = Gallery {
        bench,
        format,
        engine,
        picture: StoredValue::new(picture),
        failed,
    };
    let kinds = Fault::by_kind(&format);
    let tiles: Vec<_> = kinds.iter().map(|kind| tile(gallery, kind)).collect();
    Some(
        view! {
            {failure(failed, move || attempt.notify())}
            <div class="lvds-gallery">{tiles}</div>
            <Status engine=engine doing="Drawing the faults…" />
            <Assumed>
                "The sheet does not say what the panel does with a broken signal. Here a pixel is black unless DE is high. A dead link is black, and the other link keeps the timing."
            </Assumed>
        }
        .into_any(),
    )
}

#[derive(Clone, PartialEq)]
struct Shown {
    picture: Picture,
    locks: bool,
}

/// One kind of fault, with a choice of where it is.
fn tile(gallery: Gallery, faults: &[Fault]) -> AnyView {
    let Gallery {
        bench,
        format,
        engine,
        ..
    } = gallery;
    let chosen = RwSignal::new(Fault::most_visible(faults).name());
    let shown = RwSignal::new(None::<Shown>);
    Effect::new(move || {
        let request = ShowFault {
            panel: bench.panel.get_value().into(),
            rgba: gallery.picture.read_value().rgba(),
            fault: chosen.get(),
        };
        shown.set(None);
        spawn_local(async move {
            match engine.run(request).await {
                Ok(reply) => {
                    let (picture, locks) = (Picture::new(&reply.rgba, format.width), reply.locks);
                    shown.try_set(picture.map(|picture| Shown { picture, locks }));
                }
                Err(error) => drop(gallery.failed.try_set(Some(as_failure(error)))),
            }
        });
    });
    let Description {
        title,
        symptom,
        fix,
    } = faults[0].describe(&format);
    let kind = faults.to_vec();
    let format_fix = move || {
        let fault = kind.iter().find(|fault| fault.name() == *chosen.read())?;
        let pins = fault
            .format_pins(&bench.panel.read_value())
            .unwrap_or_default();
        Some(format!("{} {pins}", fault.format_fix(&format)))
    };
    let places: Vec<_> = faults
        .iter()
        .filter_map(|fault| Some((fault.name(), fault.place()?)))
        .collect();
    let place = (!places.is_empty()).then(|| {
        view! { <Select label=format!("{title}: where") hide_label=true options=places value=chosen on_change=move |name| chosen.set(name) /> }
    });
    let picture = Signal::derive(move || Some(shown.get()?.picture));
    let banner = move || match shown.read().as_ref() {
        None => Some(view! { <span class="badge">"Not drawn yet"</span> }),
        Some(Shown { locks: false, .. }) => {
            Some(view! { <span class="badge error">"DE is lost: no stable picture"</span> })
        }
        Some(_) => None,
    };
    view! {
        <section class="card lvds-tile">
            <header><h2>{title}</h2>{place}</header>
            <div class="lvds-shown">
                {canvas::pointable(bench.selection, title, picture, canvas::TILE_WIDTH)}
                {banner}
            </div>
            {canvas::magnifier(bench.selection, picture)}
            <p>{symptom}</p>
            {(!fix.is_empty()).then(|| view! { <p><strong>"Fix: "</strong>{format_fix}</p> })}
        </section>
    }
    .into_any()
}
