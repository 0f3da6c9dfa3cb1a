//! The link to a test cell, its channels, and what can be done with them.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::app::browser::{self, notices};
use crate::app::form::{capture, toolbar};
use crate::app::live::state::{self, CHANNELS, RECORDED, STATUS, TICK, remember, setting, with_board};
use crate::app::live::{self, DEMO_SPEED, channels, panel};
use crate::app::store::{drafts, settings, uploads};
use crate::app::widgets::{self, block, button, card, labelled, live_text, maybe, menu, paragraph, reactive};
use crate::framework::Job;
use crate::live::demo;
use crate::procedures::{self, CATALOG};
use crate::table::{TableSource, Text};
use crate::workbench::binding::bind_readings;
use crate::workbench::test_day;

pub fn page() -> AnyView {
    let has_channels = Memo::new(|_| CHANNELS.with(|channels| !channels.is_empty()));
    let board = reactive(move || match has_channels.get() {
        true => channels::table(),
        false => paragraph("hint", "The cell's channels appear here."),
    });
    let is_wanted = Memo::new(|_| STATUS.with(|status| !status.kind.is_empty()));
    let disconnect = reactive(move || {
        maybe(is_wanted.get().then(|| block("actions", vec![button("Disconnect", "", state::disconnect)])))
    });
    let values = vec![card("Channels", vec![panel::status(), disconnect, board]), uses(), recording(has_channels)];
    let summary = "Connect to a test cell. Then any field of any form can follow a channel, and a calibration can capture its points.";
    view! {
        <div class="heading"><h1 tabindex="-1">"Live values"</h1>{paragraph("summary", summary)}</div>
        {block("procedure", vec![block("", vec![demonstration(), socket(), serial()]), block("", values)])}
    }
    .into_any()
}

fn typed(label: &'static str, kind: &'static str, name: &'static str, default: &str) -> AnyView {
    labelled(label, widgets::text_box(kind, setting(name, default), move |text| remember(name, &text)))
}

/// The first option is the default.
fn chosen(label: &'static str, name: &'static str, options: &[&'static str]) -> AnyView {
    let all = widgets::options(options.iter().map(|option| (*option, *option)));
    labelled(label, widgets::select(label, all, &setting(name, options[0]), move |value| remember(name, &value)))
}

fn demonstration() -> AnyView {
    let calibrate = || {
        live::start_demo();
        let mut job = Job { simulated: true, ..Job::new("cfv-calibration") };
        job.inputs.extend(demo::INPUTS.map(|(name, text)| (name.to_owned(), Text(text.to_owned()))));
        capture::open_next();
        drafts::replace(job);
    };
    let about = format!(
        "A simulated CFV with a true discharge coefficient of {}, behind a restrictor that you set. Its clock runs {DEMO_SPEED} times as fast as yours.",
        demo::DISCHARGE_COEFFICIENT
    );
    let actions = vec![
        button("Calibrate its CFV", "primary", calibrate),
        button("Start the demonstration", "", live::start_demo),
    ];
    card("Try it with no hardware", vec![paragraph("hint", about), block("actions", actions)])
}

fn socket() -> AnyView {
    let fields = vec![
        typed("Address", "text", "address", &live::default_address()),
        typed("Token, if the daemon has one", "password", "token", ""),
        block("actions", vec![button("Connect", "primary", live::connect_socket)]),
    ];
    card("WebSocket", fields)
}

fn serial() -> AnyView {
    if let Some(why) = live::why_no_serial() {
        return card("Serial port", vec![paragraph("note", why)]);
    }
    let protocol = RwSignal::new(setting("protocol", "lines"));
    let options = widgets::options([("lines", "JSON or CSV lines"), ("ak", "AK analyzer, polled with AKON")]);
    let choose = move |value: String| {
        remember("protocol", &value);
        protocol.set(value);
    };
    let of_protocol = reactive(move || match protocol.get().as_str() {
        "ak" => block(
            "",
            vec![
                typed("Fields of its reply, as in CO2 (%); ; NOx (ppm)", "text", "fields", ""),
                typed("AK channel", "text", "ak channel", "0"),
            ],
        ),
        _ => typed("CSV header, if it sends none, as in p_in (kPa),T_in (°C)", "text", "header", ""),
    });
    let port = vec![
        chosen(
            "Baud rate",
            "baud",
            &["9600", "1200", "2400", "4800", "19200", "38400", "57600", "115200", "230400", "460800", "921600"],
        ),
        chosen("Data bits", "data bits", &["8", "7"]),
        chosen("Parity", "parity", &["none", "even", "odd"]),
        chosen("Stop bits", "stop bits", &["1", "2"]),
        chosen("Flow control", "flow control", &["none", "hardware"]),
    ];
    let kind =
        labelled("The instrument", widgets::select("The instrument", options, &protocol.get_untracked(), choose));
    card(
        "Serial port",
        vec![
            kind,
            of_protocol,
            block("pair", port),
            block("actions", vec![button("Choose a port", "", live::choose_port)]),
        ],
    )
}

fn uses() -> AnyView {
    let calibrations =
        CATALOG.iter().filter(|procedure| procedure.tables.iter().any(|spec| crate::workbench::capture::suits(spec)));
    let capture_into = |id: String| {
        capture::open_next();
        browser::route::go_to(&id);
    };
    let flows = reactive(|| {
        let show = |record: &Job, label: &str, to: &str| {
            let (Ok(procedure), Ok(from)) = (procedures::find(to), procedures::find(&record.procedure)) else { return };
            let Some(points) = from.tables.first() else { return };
            let chosen = settings::read(&capture::choices_key(from, points)).unwrap_or_default();
            let mut onto = drafts::load(procedure);
            with_board(|board, _| bind_readings(procedure, &mut onto, board, (points, &chosen)));
            toolbar::hand_onto(record.clone(), label.to_owned(), &onto);
        };
        toolbar::handoffs("Live flow with…", &|to| to.contains("-flow") && !to.starts_with("part86"), show)
    });
    let menus =
        vec![menu("Capture into…", widgets::options(calibrations.map(|own| (own.id, own.title))), capture_into), flows];
    let hint = "Capture set points into a calibration. Once one is saved as a record, it gives live molar flow, with a warning outside its range.";
    card("Use them", vec![paragraph("hint", hint), block("actions", menus)])
}

fn recording(has_channels: Memo<bool>) -> AnyView {
    let rows = || {
        TICK.track();
        state::rows_recorded()
    };
    let is_recording = Memo::new(move |_| rows().is_some());
    let controls = reactive(move || match (is_recording.get(), RECORDED.get()) {
        (true, _) => {
            let count = live_text("", move || {
                format!("Recording: {} rows. Stop before you close or reload this tab.", rows().unwrap_or(0))
            });
            block("actions", vec![button("Stop", "primary", state::stop_recording), count])
        }
        (false, recorded) => {
            let label = if recorded.is_some() { "Record anew" } else { "Record" };
            let start = maybe(has_channels.get().then(|| button(label, "", state::start_recording)));
            block("actions", [start].into_iter().chain(recorded.map(kept).unwrap_or_default()).collect())
        }
    });
    card(
        "Recording",
        vec![paragraph("hint", "Every sample of every channel, as a log. The latest recording is kept."), controls],
    )
}

fn kept(source: TableSource) -> Vec<AnyView> {
    let (title, source) = (source.title().to_owned(), StoredValue::new(source));
    let download = move || {
        let source = source.get_value();
        spawn_local(async move {
            match (source.text, uploads::get(&source.file.unwrap_or_default()).await) {
                (Some(text), _) => browser::download("recording.csv", "text/csv", &text),
                (_, Some(blob)) => browser::download_from("recording.csv", &browser::address_of_blob(blob.into())),
                _ => notices::fault("recording", "The recording is no longer in this browser's storage."),
            }
        });
    };
    let log_of = |id: &str| {
        procedures::find(id).ok().and_then(|own| {
            Some((own, own.tables.iter().find(|spec| ["log", "feedback", "map"].contains(&spec.name))?))
        })
    };
    let options =
        widgets::options(CATALOG.iter().filter(|own| log_of(own.id).is_some()).map(|own| (own.id, own.title)));
    let use_in = move |id: String| {
        if let Some((procedure, spec)) = log_of(&id) {
            let mut job = drafts::load(procedure);
            test_day::replace_table(procedure, &mut job, spec.name, Some(source.get_value()));
            job.forget_result();
            drafts::replace(job);
        }
    };
    vec![button("Download CSV", "", download), menu("Use as a log in…", options, use_in), paragraph("hint", title)]
}
