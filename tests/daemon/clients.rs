//! Who may connect, and what becomes of a client that misbehaves.

use std::io::{Read, Write};
use std::sync::Arc;
use std::time::{Duration, Instant};

use serde_json::json;
use tokio_rustls::rustls::crypto::ring;
use tokio_rustls::rustls::{ClientConfig, ClientConnection, RootCertStore, StreamOwned};

use crate::harness::{Client, Daemon, PATIENCE, accept, instrument};

const TOKEN: &str = "0123456789abcdef";

fn with_site(config: &str, files: &[(&str, &str)]) -> Daemon {
    Daemon::try_start(config, &[&[("site/index.html", "the page")], files].concat(), &["--site", "site"]).unwrap()
}

fn get(daemon: &Daemon, path: &str, host: &str) -> String {
    get_encoded(daemon, path, host, "identity")
}

fn get_encoded(daemon: &Daemon, path: &str, host: &str, accepted: &str) -> String {
    let (mut stream, mut response) = (daemon.stream(), String::new());
    write!(stream, "GET {path} HTTP/1.1\r\nHost: {host}\r\nAccept-Encoding: {accepted}\r\nConnection: close\r\n\r\n")
        .unwrap();
    stream.read_to_string(&mut response).unwrap();
    response
}

#[test]
fn only_its_own_origin_and_those_configured_may_connect() {
    let daemon = with_site("origins = [\"https://lab.example\"]\nhosts = [\"cell4.example\"]", &[]);
    let refusal = |headers: &[(&'static str, &str)]| daemon.try_connect("", headers).err();
    assert_eq!(refusal(&[("origin", &format!("http://{}", daemon.address))]), None);
    assert_eq!(refusal(&[("origin", "https://lab.example")]), None);
    assert_eq!(refusal(&[("origin", "http://cell4.example:8765"), ("host", "cell4.example:8765")]), None);
    for origin in ["https://other.example", "http://lab.example", "https://lab.example.other.example", "null"] {
        assert_eq!(refusal(&[("origin", origin)]), Some(403), "{origin}");
    }
    assert_eq!(refusal(&[("origin", "http://other.example"), ("host", "other.example")]), Some(403));
}

#[test]
fn the_site_is_served_to_known_hosts_and_nothing_beside_it() {
    let daemon = with_site("", &[]);
    assert!(get(&daemon, "/", "localhost:8765").ends_with("the page"));
    assert!(get(&daemon, "/", "other.example").starts_with("HTTP/1.1 403"));
    for path in ["/../cell.toml", "/%2e%2e/cell.toml"] {
        assert!(get(&daemon, path, "localhost").starts_with("HTTP/1.1 404"), "{path}");
    }
}

#[test]
fn a_compressed_copy_goes_to_a_browser_that_takes_it() {
    let daemon = with_site("", &[("site/index.html.br", "as br"), ("site/index.html.gz", "as gzip")]);
    for (accepted, encoding) in [("gzip, br", "br"), ("gzip", "gzip")] {
        let response = get_encoded(&daemon, "/", "localhost", accepted);
        assert!(response.contains(&format!("content-encoding: {encoding}")), "{response}");
        assert!(response.contains("text/html") && response.ends_with(&format!("as {encoding}")), "{response}");
    }
    assert!(get(&daemon, "/", "localhost").ends_with("the page"));
}

#[test]
fn a_token_is_needed_beyond_loopback_and_is_checked() {
    let (_listener, source) = instrument();
    assert!(Daemon::try_start(&source, &[], &["--listen", "0.0.0.0:0"]).err().unwrap().contains("needs a token"));
    assert!(
        Daemon::try_start(&format!("token = \"abc\"\n{source}"), &[], &[]).err().unwrap().contains("16 characters")
    );
    let daemon = Daemon::start(&format!("token = \"{TOKEN}\"\n{source}"));
    for query in ["", "?token=", &format!("?token={TOKEN}0"), &format!("?token={}", TOKEN.to_uppercase())] {
        assert_eq!(daemon.try_connect(query, &[]).err(), Some(401), "{query}");
    }
    assert_eq!(daemon.try_connect(&format!("?token={TOKEN}"), &[]).unwrap().message()["type"], "hello");
    assert!(daemon.try_connect("", &[("authorization", &format!("Bearer {TOKEN}"))]).is_ok());
}

#[test]
fn it_serves_tls_from_the_given_certificate() {
    let made = rcgen::generate_simple_self_signed(["localhost".to_owned()]).unwrap();
    let (certificate, key) = (made.cert.pem(), made.signing_key.serialize_pem());
    let files = [("cell.crt", certificate.as_str()), ("cell.key", &key)];
    let daemon = with_site("[tls]\ncertificate = \"cell.crt\"\nkey = \"cell.key\"", &files);
    let mut roots = RootCertStore::empty();
    roots.add(made.cert.der().clone()).unwrap();
    #[allow(deprecated, reason = "it is the daemon's own provider")]
    let config = ClientConfig::builder_with_provider(Arc::new(ring::default_provider()));
    let config = config.with_safe_default_protocol_versions().unwrap().with_root_certificates(roots);
    let tls = ClientConnection::new(Arc::new(config.with_no_client_auth()), "localhost".try_into().unwrap()).unwrap();
    let client = Client::over(
        StreamOwned::new(tls, daemon.stream()),
        "wss://localhost/live",
        &[("origin", "https://localhost")],
    );
    assert_eq!(client.unwrap().message()["type"], "hello");
}

#[test]
fn the_33rd_client_waits_for_a_place() {
    let daemon = with_site("", &[]);
    let mut clients: Vec<_> = (0..32).map(|_| daemon.connect()).collect();
    assert_eq!(daemon.try_connect("", &[]).err(), Some(503));
    // One that talks too much is let go.
    clients[0].0.send("x".repeat(2000).into()).unwrap();
    let began = Instant::now();
    while daemon.try_connect("", &[]).is_err() {
        assert!(began.elapsed() < PATIENCE);
        std::thread::sleep(Duration::from_millis(20));
    }
}

#[test]
fn a_client_that_stops_reading_is_dropped_and_another_loses_nothing() {
    let (listener, source) = instrument();
    let daemon = Daemon::start(&source);
    let (_stalled, mut client, mut device) = (daemon.connect(), daemon.connect(), accept(&listener));
    let names: Vec<String> = (0..100).map(|index| format!("c{index:0>80}")).collect();
    writeln!(device, "{}", names.iter().map(|name| format!("{name} (V)")).collect::<Vec<_>>().join(",")).unwrap();
    let began = Instant::now();
    for row in (1..).take_while(|_| !daemon.has_logged("a client was dropped")) {
        device.write_all(format!("{}\n", vec![row.to_string(); 100].join(",")).as_bytes()).unwrap();
        let sample = client.until(|message| message["type"] == "sample");
        assert_eq!(sample["values"][&names[99]], json!(f64::from(row)));
        assert!(began.elapsed() < 3 * PATIENCE);
    }
}
