//! Live values over WebSerial.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::Duration;

use gloo::timers::future::sleep;
use gloo::utils::window;
use js_sys::{Array, Uint8Array};
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::spawn_local;

use super::state::{Link, now, remember, setting};
use crate::app::browser::calls::{NOTHING, Thrown, ask, call};
use crate::app::browser::{cause, notices, object, property};
use crate::error::{Error, Result};
use crate::live::ak::Analyzer;
use crate::live::lines::Lines;
use crate::live::message::{LONGEST_PERIOD, Message, Sample};
use crate::live::polling::{Instrument, Poller};
use crate::live::query::{Query, Settings};
use crate::live::turns::Step;

/// The setting that says that another adapter of the chosen one's make has been seen.
const HAS_TWIN: &str = "port has twin";
/// In seconds, for a reply.
const TIMEOUT: f64 = 2.0;

#[derive(Clone)]
enum Protocol {
    Lines(Rc<RefCell<Lines>>),
    Polled(Rc<RefCell<Poller>>),
}

fn serial() -> JsValue {
    property(&window().navigator(), "serial")
}

pub fn why_no_serial() -> Option<&'static str> {
    serial().is_undefined().then(|| match window().is_secure_context() {
        true => "This browser has no WebSerial. Use Chrome or Edge, or Firefox 151 or later, on a computer; or plug the instrument into a computer that runs the daemon and connect to that.",
        false => "WebSerial needs a page from https:// or from localhost. Open the page that way, or plug the instrument into a computer that runs the daemon and connect to that.",
    })
}

fn protocol() -> Result<Protocol> {
    let [fields, preset, request, terminator] =
        ["fields", "preset", "request", "terminator"].map(|name| setting(name, ""));
    let fields: Vec<&str> = fields.split([';', ',']).collect();
    let instrument = match setting("protocol", "lines").as_str() {
        "ak" => {
            let channel = setting("ak channel", "0").trim().parse();
            let channel = channel.map_err(|_| Error::new("the AK channel must be a whole number"))?;
            Instrument::Ak(Analyzer::new("AKON", channel, &fields)?)
        }
        "query" => Instrument::Query(Query::new(&Settings {
            preset: &preset,
            request: &request,
            terminator: &terminator,
            fields: &fields,
        })?),
        _ => return Lines::new(&setting("header", "")).map(|lines| Protocol::Lines(Rc::new(RefCell::new(lines)))),
    };
    let period = setting("period", "0.5")
        .trim()
        .replace(',', ".")
        .parse()
        .ok()
        .filter(|own| (0.1..=LONGEST_PERIOD).contains(own));
    let period = period
        .ok_or_else(|| Error::new(format!("the seconds between requests must be from 0.1 to {LONGEST_PERIOD}")))?;
    Ok(Protocol::Polled(Rc::new(RefCell::new(Poller::new(instrument, period, TIMEOUT)))))
}

/// What tells one adapter from another, as far as the browser says.
fn identity(port: &JsValue) -> String {
    let info = call(port, "getInfo", NOTHING).ok().and_then(|info| js_sys::JSON::stringify(&info).ok()?.as_string());
    info.unwrap_or_default()
}

/// Only a tap may ask for a port.
pub fn choose_port() {
    spawn_local(async {
        match (protocol(), why_no_serial()) {
            (_, Some(why)) => notices::fault("serial", why),
            (Err(error), _) => notices::fault("serial", format!("The port was not opened: {error}.")),
            (Ok(protocol), _) => match ask(&serial(), "requestPort", NOTHING).await {
                Ok(port) => {
                    notices::dismiss("serial");
                    remember("port", &identity(&port));
                    remember(HAS_TWIN, "");
                    keep_open(Link::open("serial"), Some(port), protocol).await;
                }
                Err(thrown) if property(&thrown, "name") == "NotFoundError" => {}
                Err(thrown) => notices::fault("serial", format!("No port was opened: {}", cause(&thrown))),
            },
        }
    });
}

pub fn resume() {
    if let (Ok(protocol), None) = (protocol(), why_no_serial()) {
        spawn_local(keep_open(Link::open("serial"), None, protocol));
    }
}

async fn ports_alike() -> Vec<JsValue> {
    let (ports, wanted) = (ask(&serial(), "getPorts", NOTHING).await.map(|all| Array::from(&all)), setting("port", ""));
    ports.unwrap_or_default().iter().filter(|port| identity(port) == wanted).collect()
}

/// The browser tells two adapters of one make apart only while both stay plugged in.
async fn note_twin(of: &JsValue) {
    if ports_alike().await.iter().any(|port| port != of) {
        remember(HAS_TWIN, "yes");
    }
}

/// An adapter that is plugged in again is a new port. It is taken only where it cannot be another instrument's.
async fn same_port() -> Option<JsValue> {
    let mut alike = ports_alike().await;
    if alike.len() > 1 {
        remember(HAS_TWIN, "yes");
    }
    alike.pop().filter(|_| setting(HAS_TWIN, "").is_empty() && setting("port", "").contains("Id"))
}

async fn keep_open(link: Link, mut port: Option<JsValue>, protocol: Protocol) {
    while link.is_wanted() {
        let why = match &port {
            Some(port) => {
                session(link, port, &protocol).await.err().map_or("it has closed".to_owned(), |thrown| cause(&thrown))
            }
            None => "it is not at hand".to_owned(),
        };
        let remedy = match setting(HAS_TWIN, "").is_empty() {
            true => "Plug it in again, or choose it again",
            false => "Choose it again, since the browser cannot tell it from another adapter of its make",
        };
        link.report(false, &format!("The serial port is not open: {}. {remedy}.", why.trim_end_matches('.')));
        sleep(Duration::from_secs(1)).await;
        port = same_port().await.or(port);
    }
}

async fn session(link: Link, port: &JsValue, protocol: &Protocol) -> Thrown<()> {
    let number = |name, default| JsValue::from(setting(name, default).parse::<f64>().unwrap_or(0.0));
    let options = object(&[
        ("baudRate", &number("baud", "9600")),
        ("dataBits", &number("data bits", "8")),
        ("stopBits", &number("stop bits", "1")),
        ("parity", &setting("parity", "none").into()),
        ("flowControl", &setting("flow control", "none").into()),
        ("bufferSize", &65_536.into()),
    ]);
    ask(port, "open", &options).await?;
    note_twin(port).await;
    link.report(true, "The serial port is open");
    let mut outcome = Ok(());
    // After a parity error or an overrun the port has a new stream; after it is unplugged it has none.
    while link.is_wanted() && property(port, "readable").is_object() {
        outcome = read(link, port, protocol).await;
        let Err(thrown) = &outcome else { break };
        link.take(Err(Error::new(cause(thrown))));
        sleep(Duration::from_millis(100)).await;
    }
    if link.is_wanted() {
        note_twin(port).await;
    }
    let _ = ask(port, "close", NOTHING).await;
    outcome
}

async fn read(link: Link, port: &JsValue, protocol: &Protocol) -> Thrown<()> {
    let (reader, is_reading) = (call(&property(port, "readable"), "getReader", NOTHING)?, Rc::new(Cell::new(true)));
    match protocol {
        Protocol::Lines(lines) => lines.borrow_mut().restart(),
        Protocol::Polled(poller) => {
            poller.borrow_mut().restart(now());
            link.take(Ok(Message::Hello(poller.borrow().hello())));
        }
    }
    spawn_local(attend(link, [port.clone(), reader.clone()], protocol.clone(), is_reading.clone()));
    let outcome = loop {
        let bytes = match ask(&reader, "read", NOTHING).await {
            Ok(chunk) if property(&chunk, "done") != true => Uint8Array::new(&property(&chunk, "value")).to_vec(),
            other => break other.map(drop),
        };
        let messages = match protocol {
            Protocol::Lines(lines) => lines.borrow_mut().push(&bytes, now()),
            Protocol::Polled(poller) => {
                poller.borrow_mut().push(&bytes, now()).into_iter().map(|reply| reply.map(Message::Sample)).collect()
            }
        };

        messages.into_iter().for_each(|message| link.take(message));
    };
    is_reading.set(false);
    let _ = call(&reader, "releaseLock", NOTHING);
    outcome
}

/// Sends the requests or passes on the rows that were held back, and ends the read when the link is no longer wanted.
async fn attend(link: Link, [port, reader]: [JsValue; 2], protocol: Protocol, is_reading: Rc<Cell<bool>>) {
    while is_reading.get() && link.is_wanted() {
        let poller = match &protocol {
            Protocol::Polled(poller) => poller,
            Protocol::Lines(lines) => {
                let rows = lines.borrow_mut().release(now());
                rows.into_iter().for_each(|row| link.take(row));
                sleep(Duration::from_millis(100)).await;
                continue;
            }
        };
        let step = poller.borrow_mut().step(now());
        match step {
            Step::Send(request) => {
                // A port that cannot be written to gives no reply, which is reported.
                if let Ok(writer) = call(&property(&port, "writable"), "getWriter", NOTHING) {
                    let _ = ask(&writer, "write", &Uint8Array::from(&request[..])).await;
                    let _ = call(&writer, "releaseLock", NOTHING);
                }
            }
            Step::Fail(why) => {
                let values = poller.borrow().hello().channels.into_iter().map(|own| (own.name, None)).collect();
                let problem = Some(format!("the instrument {why}"));
                link.take(Ok(Message::Sample(Sample { time: now(), waited: 0.0, values, problem })));
            }
            Step::Listen(until) => sleep(Duration::from_secs_f64((until - now()).clamp(0.005, 0.1))).await,
        }
    }
    if is_reading.get() {
        let _ = ask(&reader, "cancel", NOTHING).await;
    }
}
