//! The link to a test cell, its channels, and what can be done with them.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::app::browser::{self, notices};
use crate::app::form::{capture, toolbar};
use crate::app::live::state::{self, CHANNELS, STATUS, remember, setting, with_board};
use crate::app::live::{self, DEMO_SPEED, channels, panel};
use crate::app::store::{drafts, recordings, settings, uploads};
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
fn offered(label: &'static str, name: &'static str, options: &[(&str, &str)]) -> AnyView {
    let (all, current) = (widgets::options(options.iter().copied()), setting(name, options[0].0));
    labelled(label, widgets::select(label, all, &current, move |value| remember(name, &value)))
}

fn chosen(label: &'static str, name: &'static str, options: &[&'static str]) -> AnyView {
    offered(label, name, &options.iter().map(|option| (*option, *option)).collect::<Vec<_>>())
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
    let options = widgets::options([
        ("lines", "JSON or CSV lines"),
        ("ak", "AK analyzer, polled with AKON"),
        ("query", "Answers a text request"),
    ]);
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
                typed("Seconds between requests", "text", "period", "0.5"),
            ],
        ),
        "query" => block(
            "",
            vec![
                offered(
                    "Preset",
                    "preset",
                    &[
                        ("none", "None: my own request, sent as written"),
                        ("scpi", "SCPI query"),
                        ("alicat", "Alicat"),
                        ("vaisala", "Vaisala"),
                        ("mt-sics", "MT-SICS balance"),
                    ],
                ),
                typed("Request, unless it is the preset's", "text", "request", ""),
                offered(
                    "Terminator",
                    "terminator",
                    &[("", "The preset's, or CR LF"), ("crlf", "CR LF"), ("cr", "CR"), ("lf", "LF"), ("none", "None")],
                ),
                typed("Fields of its reply, as in P (hPa); ; RH (%)", "text", "fields", ""),
                typed("Seconds between requests", "text", "period", "0.5"),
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
    let is_recording = Memo::new(|_| state::rows_recorded().is_some());
    let controls = reactive(move || {
        let mut all: Vec<_> = recordings::KEPT.get().into_iter().rev().collect();
        let current = match is_recording.get() {
            true => {
                let count = live_text("", || format!("Recording: {} rows", state::rows_recorded().unwrap_or(0)));
                vec![button("Stop", "primary", state::stop_recording), count]
            }
            false => {
                let label = if all.is_empty() { "Record" } else { "Record anew" };
                let start = maybe(has_channels.get().then(|| button(label, "", state::start_recording)));
                let latest = (!all.is_empty()).then(|| kept(all.remove(0), ["Download CSV", "Use as a log in…"]));
                [start].into_iter().chain(latest.unwrap_or_default()).collect()
            }
        };
        let earlier = all.into_iter().map(|own| block("actions earlier", kept(own, ["Download", "Use in…"])));
        block("", [block("actions", current)].into_iter().chain(earlier).collect())
    });
    let hint = "Every sample of every channel, as a log. It is stored as it grows, and kept until you delete it.";
    card("Recording", vec![paragraph("hint", hint), controls])
}

fn kept((id, source): (String, TableSource), [to_download, to_use]: [&'static str; 2]) -> Vec<AnyView> {
    let (title, source) = (source.title().to_owned(), StoredValue::new(source));
    let delete = move || {
        let (id, source) = (id.clone(), source.get_value());
        recordings::delete(&id);
        notices::offer("undo", "The recording was deleted.", "Undo", move || {
            recordings::put(&id, Some(source.clone()));
        });
    };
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
    vec![
        button(to_download, "", download),
        menu(to_use, options, use_in),
        button("Delete", "quiet", delete),
        paragraph("hint", title),
    ]
}
