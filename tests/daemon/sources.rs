//! Sources that speak in text, the replay, and the serial output.

use std::io::{BufRead, BufReader, Read, Write};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::harness::{Daemon, accept, instrument, terminal};

#[test]
fn csv_lines_on_a_serial_port_become_channels() {
    let (mut port, _theirs, serial) = terminal();
    let daemon = Daemon::start(&format!("cell = \"Cell 4\"\n[[source]]\n{serial}baud = 19200\nprefix = \"cvs_\"\n"));
    let mut client = daemon.connect();
    // An instrument talks whether or not anyone listens, and a read may end inside a character.
    std::thread::spawn(move || {
        for piece in "p_in (kPa);T (°C)\r\n98,21;25\r\n98,3;OVER\r\n".as_bytes().chunks(3).cycle().take(20_000) {
            let _ = port.write_all(piece);
            std::thread::sleep(Duration::from_millis(2));
        }
    });
    let channels = json!([{ "name": "cvs_p_in", "unit": "kPa" }, { "name": "cvs_T", "unit": "°C" }]);
    assert_eq!(client.until(|message| message["channels"] == channels)["cell"], "Cell 4");
    client.until_values(json!({ "cvs_p_in": 98.21, "cvs_T": 25.0 }));
    client.until_values(json!({ "cvs_p_in": 98.3, "cvs_T": null }));
}

#[test]
fn a_source_that_fails_turns_null_and_is_retried_while_another_goes_on() {
    let ((first, of_first), (second, of_second)) = (instrument(), instrument());
    let daemon = Daemon::start(&format!("{of_first}name = \"barometer\"\n{of_second}"));
    let (mut client, mut failing, mut steady) = (daemon.connect(), accept(&first), accept(&second));
    failing.write_all(b"p (kPa)\n99.1\n").unwrap();
    client.until_values(json!({ "p": 99.1 }));
    drop(failing);
    assert_eq!(client.until_values(json!({ "p": null }))["problem"], "barometer: closed the connection");
    let hello = json!({ "type": "hello", "protocol": 1, "channels": [{ "name": "n", "unit": "r/min" }] });
    let (overlong, sample) = ("7".repeat(100_000), json!({ "type": "sample", "t": 5, "values": { "n": 1800 } }));
    write!(steady, "{hello}\n{{broken\n{overlong}\n{sample}\n").unwrap();
    client.until_values(json!({ "n": 1800.0 }));
    daemon.wait_for_log("longer than the limit of 65536 bytes");
    let mut again = accept(&first);
    again.write_all(b"p (kPa)\n99.2\n").unwrap();
    client.until_values(json!({ "p": 99.2 }));
}

const ANALYZER: &str = "kind = \"ak\"\nchannel = 2\nperiod = 0.01\nfields = [\"CO2 (%)\", \"\", \"NOx (ppm)\"]\n";

/// Answers each request as the protocol allows, and checks that it is only ever the one that reads.
fn play_analyzer(daemon: &Daemon, port: &mut (impl Read + Write)) {
    let (mut client, none) = (daemon.connect(), json!({ "CO2": null, "NOx": null }));
    let replies = [
        ("AKON 0 7.5 1 412.3", json!({ "CO2": 7.5, "NOx": 412.3 }), ""),
        ("AKON 0 7.6\r\n1\r\n#", json!({ "CO2": 7.6, "NOx": null }), ""),
        ("AKON 0 #7.7 1 400", json!({ "CO2": null, "NOx": 400.0 }), "doubtful"),
        ("AKON 0 K2 BS", none.clone(), "busy"),
        ("???? 0", none, "does not know"),
    ];
    for (reply, values, problem) in replies {
        let mut request = [0; 10];
        port.read_exact(&mut request).unwrap();
        assert_eq!(&request, b"\x02 AKON K2\x03");
        format!("\x02_{reply}\x03").as_bytes().chunks(4).for_each(|piece| port.write_all(piece).unwrap());
        let sample = client.until_values(values);
        assert!(sample["problem"].as_str().unwrap_or_default().contains(problem), "{sample}");
    }
}

#[test]
fn an_ak_analyzer_is_polled_over_serial() {
    let (mut port, _theirs, serial) = terminal();
    play_analyzer(&Daemon::start(&format!("[[source]]\n{serial}timeout = 60\n{ANALYZER}")), &mut port);
}

#[test]
fn an_ak_analyzer_is_polled_over_tcp() {
    let (listener, source) = instrument();
    play_analyzer(&Daemon::start(&format!("{source}{ANALYZER}")), &mut accept(&listener));
}

#[test]
fn a_silent_source_turns_null() {
    let (_listener, source) = instrument();
    let daemon = Daemon::start(&format!("{}{ANALYZER}", source.replace("= 60", "= 0.05")));
    let sample = daemon.connect().until_values(json!({ "CO2": null, "NOx": null }));
    assert!(sample["problem"].as_str().unwrap().ends_with("sent no reading within its timeout"));
}

#[test]
fn a_replay_gives_its_rows_at_their_own_times() {
    let file = "# Simulated run\ntime (ms);p_in [kPa]\n1000;98,5\n1050;\n1200;97,25\n";
    let daemon = Daemon::try_start("", &[("run.csv", file)], &["--replay", "run.csv"]).unwrap();
    let mut client = daemon.connect();
    let hello = client.message();
    assert_eq!((&hello["channels"][1], &hello["simulated"]), (&json!({ "name": "p_in", "unit": "kPa" }), &json!(true)));
    let samples = [(); 4].map(|()| client.message());
    let readings = samples.each_ref().map(|sample| sample["values"]["p_in"].as_f64());
    assert_eq!(readings, [Some(98.5), None, Some(97.25), Some(98.5)]);
    let times = samples.map(|sample| sample["t"].as_f64().unwrap());
    assert_eq!(times.map(|time| ((time - times[0]) * 1e3).round()), [0.0, 50.0, 200.0, 300.0]);
}

#[test]
fn the_messages_go_to_a_serial_port_too_with_the_hello_repeated() {
    let (port, _theirs, serial) = terminal();
    let file = [("run.csv", "time (s),p (kPa)\n0,98\n0.1,97\n")];
    let _daemon = Daemon::try_start(&format!("[output]\n{serial}"), &file, &["--replay", "run.csv"]).unwrap();
    let lines = BufReader::new(port).lines().map(|line| serde_json::from_str::<Value>(&line.unwrap()).unwrap());
    let mut lines = lines.take(500);
    assert_eq!(lines.next().unwrap()["type"], "hello");
    assert_eq!(lines.next().unwrap()["values"]["p"], 98.0);
    assert!(lines.any(|message| message["type"] == "hello"));
}

#[test]
fn a_configuration_that_cannot_be_meant_is_refused_with_its_cause() {
    let (_listener, source) = instrument();
    let register = "kind = \"modbus\"\n[[source.register]]\nname = \"p\"\nunit = \"kPa\"\naddress = 0\ntype = \"f32\"";
    let faults = [
        (format!("{source}{ANALYZER}command = \"SREM\""), "not a read command"),
        (format!("{source}{ANALYZER}command = \"EKAK\""), "not a read command"),
        (format!("{source}{register}"), "needs word_order"),
        (format!("{source}{ANALYZER}{source}{ANALYZER}"), "two channels are named"),
        (format!("{source}fields = [\"CO (ppm)\"]"), "another kind of source"),
        (format!("{source}buad = 9600"), "line 4: unknown field `buad`"),
        (format!("{source}period = nan"), "period must be"),
        ("[[source]]\nname = \"FID\"".to_owned(), "needs either tcp or serial"),
        (String::new(), "nothing to serve"),
    ];
    for (config, cause) in faults {
        let said = Daemon::try_start(&config, &[], &[]).err().unwrap();
        assert!(said.contains(cause), "{said}");
    }
}

#[test]
fn a_balance_is_asked_over_serial() {
    let (mut port, _theirs, serial) = terminal();
    let settings = "kind = \"query\"\npreset = \"mt-sics\"\nperiod = 0.01\ntimeout = 60\nfields = [\"m (mg)\"]";
    let daemon = Daemon::start(&format!("[[source]]\n{serial}{settings}"));
    let mut client = daemon.connect();
    for (reply, value) in [("S S    98.2101 mg\r\n", json!(98.2101)), ("S D    97.1 mg\r\n", Value::Null)] {
        let mut request = [0; 4];
        port.read_exact(&mut request).unwrap();
        assert_eq!(&request, b"SI\r\n");
        port.write_all(reply.as_bytes()).unwrap();
        assert_eq!(client.until(|message| message["type"] == "sample")["values"]["m"], value);
    }
}

#[test]
fn a_slow_source_declares_its_period_and_the_link_is_kept_alive() {
    let (listener, source) = instrument();
    let daemon =
        Daemon::start(&format!("{source}kind = \"query\"\npreset = \"scpi\"\nperiod = 20\nfields = [\"p (kPa)\"]"));
    let (mut client, mut barometer) = (daemon.connect(), BufReader::new(accept(&listener)));
    assert_eq!(client.message()["channels"][0]["period"], 20.0);
    barometer.read_line(&mut String::new()).unwrap();
    barometer.get_mut().write_all(b"+9.821E+01\n").unwrap();
    client.until_values(json!({ "p": 98.21 }));
    assert_eq!(client.message(), json!({ "type": "alive" }));
}

#[test]
fn samples_that_fall_ever_further_behind_turn_null() {
    let (listener, source) = instrument();
    let daemon = Daemon::start(&source);
    let (mut client, mut sender) = (daemon.connect(), accept(&listener));
    std::thread::spawn(move || {
        writeln!(sender, "{}", hello_of_n())?;
        (0..600).try_for_each(|tick| {
            std::thread::sleep(Duration::from_millis(50));
            writeln!(sender, "{}", json!({ "type": "sample", "t": f64::from(tick) * 0.03, "values": { "n": tick } }))
        })
    });
    // Each is at least 20 ms later than the one before, so the 110th is over 2 s old.
    let late = client.until(|message| message["problem"].is_string() || message["values"]["n"] == 110.0);
    assert!(late["problem"].as_str().is_some_and(|problem| problem.contains("come late")), "{late}");
}

#[test]
fn a_client_that_stops_reading_a_thin_stream_is_dropped() {
    let file = [("run.csv", "time (s),p (kPa)\n0,98\n0.5,97\n")];
    let daemon = Daemon::try_start("", &file, &["--replay", "run.csv"]).unwrap();
    let mut client = daemon.connect();
    // Reading answers the first pings.
    (0..8).for_each(|_| drop(client.message()));
    daemon.wait_for_log("a client was dropped");
}

fn hello_of_n() -> Value {
    json!({ "type": "hello", "protocol": 1, "channels": [{ "name": "n", "unit": "K" }] })
}

#[test]
fn a_sample_that_has_waited_says_how_long() {
    let (listener, source) = instrument();
    let daemon = Daemon::start(&source);
    let (mut client, mut sender) = (daemon.connect(), accept(&listener));
    let sample = |time: f64| json!({ "type": "sample", "t": time, "values": { "n": time } });
    // In one write, so that the second is 0.9 s old however busy the machine is.
    sender.write_all(format!("{}\n{}\n{}\n", hello_of_n(), sample(5.0), sample(4.1)).as_bytes()).unwrap();
    let late = client.until_values(json!({ "n": 4.1 }));
    let [t, made, sent] = ["t", "made", "sent"].map(|name| late[name].as_f64().unwrap());
    assert!((sent - made - 0.9).abs() < 1e-4 && (sent - t - 0.5).abs() < 1e-4, "{late}");
}

#[test]
fn csv_rows_that_a_stall_held_up_are_not_passed_on_as_new() {
    let (listener, source) = instrument();
    let daemon = Daemon::start(&source);
    let (mut client, mut sender) = (daemon.connect(), accept(&listener));
    sender.write_all(b"p (kPa),n (K)\n").unwrap();
    for row in 0..20 {
        sender.write_all(format!("98,{row}\n").as_bytes()).unwrap();
        client.until(|message| message["values"]["n"] == f64::from(row));
        std::thread::sleep(Duration::from_millis(100));
    }
    std::thread::sleep(Duration::from_secs(5));
    sender.write_all((20..70).map(|row| format!("98,{row}\n")).collect::<String>().as_bytes()).unwrap();
    let backlog = [(); 50].map(|()| client.until(|message| message["type"] == "sample"));
    let made = |sample: &Value| sample["made"].as_f64().or(sample["t"].as_f64()).unwrap();
    assert!(backlog.windows(2).all(|pair| made(&pair[1]) - made(&pair[0]) > 0.08), "{backlog:?}");
    assert!(backlog[..20].iter().all(|sample| sample["values"]["n"].is_null()), "{backlog:?}");
}

#[test]
fn a_serial_sender_is_read_again_after_its_clock_has_stood_still() {
    let (mut port, _theirs, serial) = terminal();
    let daemon = Daemon::start(&format!("[[source]]\n{serial}timeout = 60\n"));
    let (mut client, began) = (daemon.connect(), Instant::now());
    std::thread::spawn(move || {
        (0..3000).try_for_each(|tick| {
            // Each is sent when it is due, so that a busy machine does not thin them out.
            let time = f64::from(tick) / 10.0;
            let due = Duration::from_secs_f64(if time < 5.0 { time } else { time + 5.0 });
            std::thread::sleep(due.saturating_sub(began.elapsed()));
            let sample = json!({ "type": "sample", "t": time, "values": { "n": time } });
            port.write_all(format!("{}\n{sample}\n", hello_of_n()).as_bytes())
        })
    });
    client.until(|message| message["problem"].as_str().is_some_and(|problem| problem.contains("come late")));
    // A busy machine makes the wait start again.
    let next = (0..1500).find_map(|_| client.message()["values"]["n"].as_f64().filter(|time| *time >= 5.0));
    assert!(next.is_some_and(|time| time >= 15.0), "{next:?}");
}
