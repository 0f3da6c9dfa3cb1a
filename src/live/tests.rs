use proptest::prelude::*;

use super::ak::Analyzer;
use super::board::{Board, Lack};
use super::lines::Lines;
use super::message::{Channel, Hello, LONGEST_MESSAGE, Message, Sample};
use super::recording::Recording;

const HELLO: &str = r#"{"type":"hello","protocol":1,"cell":"Cell 4","channels":[{"name":"p_in","unit":"kPa"},{"name":"T","unit":"°C"}]}"#;

fn values(message: &Message) -> Vec<Option<f64>> {
    let Message::Sample(sample) = message else { panic!("{message:?} is no sample") };
    sample.values.iter().map(|(_, value)| *value).collect()
}

fn greeted() -> Board {
    let mut board = Board::default();
    board.take(Message::parse(HELLO).map(Option::unwrap), 0.0);
    board
}

fn send(board: &mut Board, time: f64, now: f64, value: Option<f64>) {
    assert!(board.take(
        Ok(Message::Sample(Sample { time, waited: 0.0, values: vec![("p_in".into(), value)], problem: None })),
        now
    ));
}

#[test]
fn the_contracts_messages_are_read_and_written() {
    let sample = r#"{"type":"sample","t":12.3,"values":{"p_in":98.21,"x":null}}"#;
    for text in [HELLO, sample] {
        assert_eq!(Message::parse(text).unwrap().unwrap().to_json(), text);
    }
    assert_eq!(Message::parse(r#"{"type":"weather","t":1}"#), Ok(None));
    assert!(Message::parse(r#"{"type":"sample","t":1,"values":{},"more":[1]}"#).unwrap().is_some());
}

#[test]
fn a_bad_message_is_refused_with_its_cause() {
    for (text, cause) in [
        ("{", "not JSON"),
        ("[1]", "no type"),
        (r#"{"type":"sample","values":{}}"#, "time t"),
        (r#"{"type":"hello","protocol":2,"channels":[]}"#, "protocol 1"),
        (r#"{"type":"hello","protocol":1,"channels":[{"name":"a"},{"name":"a"}]}"#, "two channels"),
        (&" ".repeat(LONGEST_MESSAGE + 1), "limit"),
    ] {
        assert!(Message::parse(text).unwrap_err().to_string().contains(cause), "{cause}");
    }
}

proptest! {
    #[test]
    fn lines_and_characters_may_be_split_anywhere(cuts in prop::collection::vec(1..9_usize, 60)) {
        let mut stream = "p (kPa);T (°C)\r\n98,5;21\r\nOVER;-3e1\n".as_bytes();
        let (mut lines, mut messages) = (Lines::new("").unwrap(), Vec::new());
        for cut in cuts {
            let (read, rest) = stream.split_at(cut.min(stream.len()));
            messages.extend(lines.push(read, 0.0).into_iter().map(Result::unwrap));
            stream = rest;
        }
        let channels = vec![Channel { name: "p".into(), unit: "kPa".into() }, Channel { name: "T".into(), unit: "°C".into() }];
        prop_assert_eq!(&messages[0], &Message::Hello(Hello { channels, ..Hello::default() }));
        prop_assert_eq!(messages[1..].iter().map(values).collect::<Vec<_>>(), [[Some(98.5), Some(21.0)], [None, Some(-30.0)]]);
    }

    #[test]
    fn no_bytes_give_a_panic_or_a_value_that_is_no_number(bytes in prop::collection::vec(prop::sample::select(b"\x02\x03\n\r ,;#?AKON0K1.e{}\"\xb0".to_vec()), 0..200)) {
        let of_lines = Lines::new("a (K),b (K)").unwrap().push(&bytes, 0.0);
        let of_ak = Analyzer::new("AKON", 0, &["a (%)"]).unwrap().push(&bytes, 0.0).into_iter().map(|sample| sample.map(Message::Sample));
        for message in of_lines.into_iter().chain(of_ak).flatten().filter(|message| matches!(message, Message::Sample(_))) {
            prop_assert!(values(&message).into_iter().flatten().all(f64::is_finite));
        }
    }
}

#[test]
fn a_line_that_may_have_lost_its_start_is_not_read() {
    let messages = Lines::new("p (kPa),T (K)").unwrap().push(b"8.21,300\n98.22,301\n", 0.0);
    assert_eq!(messages.len(), 2);
    assert_eq!(values(messages[1].as_ref().unwrap()), [Some(98.22), Some(301.0)]);
}

#[test]
fn an_odd_line_is_bad_and_the_next_is_read() {
    let stream = format!("p (kPa),T (K)\n1,2\nSENSOR,FAULT\n3\n1,5,2\n{}\n4,\n", "9".repeat(LONGEST_MESSAGE + 5));
    let messages = Lines::new("").unwrap().push(stream.as_bytes(), 0.0);
    assert_eq!(messages.iter().filter(|message| message.is_err()).count(), 4);
    let rows: Vec<_> = messages.iter().flatten().skip(1).map(values).collect();
    assert_eq!(rows, [[Some(1.0), Some(2.0)], [None, None], [Some(4.0), None]]);
}

#[test]
fn an_ak_request_is_framed_and_only_ever_reads() {
    assert_eq!(Analyzer::new("AKON", 12, &["x (ppm)"]).unwrap().request(), b"\x02 AKON K12\x03");
    for code in ["SRES", "EKAK", "akon", "AKON K0\x03\x02 SRES", ""] {
        assert!(Analyzer::new(code, 0, &["x (ppm)"]).is_err(), "{code}");
    }
}

#[test]
fn an_ak_reply_gives_only_values_that_the_analyzer_stands_by() {
    let reply = |text: &str| {
        let mut analyzer = Analyzer::new("AKON", 0, &["CO2 (%)", "", "NOx (ppm)"]).unwrap();
        let sample = analyzer.push(format!("noise\x02_{text}\x03").as_bytes(), 0.0).remove(0)?;
        Ok::<_, crate::Error>((values(&Message::Sample(sample.clone())), sample.problem.unwrap_or_default()))
    };
    assert_eq!(reply("AKON 0 8.1 #\r\n1.2E2 77"), Ok((vec![Some(8.1), Some(120.0)], String::new())));
    for (text, expected, problem) in [
        ("AKON 0 # 5 6", [None, Some(6.0)], ""),
        ("AKON 0 #8.1 5 6", [None, Some(6.0)], "doubtful"),
        ("AKON 3 1 2 3", [Some(1.0), Some(3.0)], "status 3"),
        ("AKON 0 1 2", [None; 2], "2 values"),
        ("???? 0", [None; 2], "does not know"),
        ("AKON 0 K0 BS", [None; 2], "busy"),
        ("AKON 0 SE", [None; 2], "syntax"),
        ("AKON 0 DF", [None; 2], "(DF)"),
        ("AKON 0 K0 OF", [None; 2], "remote"),
        ("AKON 0 K3 NA", [None; 2], "no such channel"),
    ] {
        let (found, said) = reply(text).unwrap();
        assert!(found == expected && said.contains(problem), "{text}: {found:?} {said}");
    }
    assert!(reply("ASTZ 0 1 2 3").is_err() && reply("AKON 8.1 5 6").is_err());
}

#[test]
fn a_window_gives_the_mean_and_spread_of_its_own_readings() {
    let mut board = greeted();
    // A step from 50 at 10 s, and then 98, 99, 100, 101, 102 over and over.
    for tick in 0..=400 {
        let time = f64::from(tick) / 10.0;
        send(&mut board, time, time, Some(if tick < 100 { 50.0 } else { 98.0 + f64::from(tick % 5) }));
    }
    let summary = board.window(&board.tracks[0], 20.0, 40.0).unwrap();
    assert!(
        (summary.mean - 100.0).abs() < 0.02
            && (summary.spread - 2_f64.sqrt()).abs() < 0.01
            && summary.trend.abs() < 0.05
    );
    assert!(board.window(&board.tracks[0], 40.0, 40.0).unwrap().trend > 20.0);
    assert_eq!(board.window(&board.tracks[0], 45.0, 40.0), Err(Lack::Filling(5.0)));
}

#[test]
fn a_stale_or_missing_value_is_never_given() {
    let mut board = greeted();
    (0..=10).for_each(|second| send(&mut board, second.into(), second.into(), Some(98.0)));
    let state = |board: &Board, now| {
        (board.value(&board.tracks[0], now), board.window(&board.tracks[0], 5.0, now).map(|own| own.mean))
    };
    assert_eq!(state(&board, 11.0), (Ok(98.0), Ok(98.0)));
    assert_eq!(state(&board, 13.0), (Err(Lack::Stale), Err(Lack::Stale)));
    assert_eq!(board.value(&board.tracks[1], 10.0), Err(Lack::NoReading));
    send(&mut board, 11.0, 11.0, None);
    assert_eq!(state(&board, 11.0), (Err(Lack::NoReading), Err(Lack::NoReading)));
    send(&mut board, 12.0, 12.0, Some(97.0));
    assert_eq!(state(&board, 12.0), (Ok(97.0), Err(Lack::Filling(5.0))));
    // Made at 13 s, but held up on the way.
    send(&mut board, 13.0, 60.0, Some(96.0));
    assert_eq!(state(&board, 60.0).0, Err(Lack::Stale));
    send(&mut board, 60.0, 60.0, Some(95.0));
    board.hang_up(false);
    assert_eq!(state(&board, 60.0).0, Err(Lack::Stale));
}

#[test]
fn a_recording_runs_on_through_a_restart_of_the_sender() {
    let mut board = greeted();
    let mut recording = Recording::start(&board);
    for (time, now, value) in
        [(500.0, 0.0, Some(1.0)), (500.5, 0.5, None), (0.0, 10.5, Some(3.5)), (0.5, 11.0, Some(4.0))]
    {
        send(&mut board, time, now, value);
        recording.add(&board, now);
    }
    assert_eq!(recording.to_csv(), "\u{feff}time (s),p_in (kPa),T (°C)\r\n0,1,\r\n0.5,,\r\n10.5,3.5,\r\n11,4,\r\n");
}

#[test]
fn a_backlog_is_not_taken_for_a_slow_clock() {
    let age_after = |seconds: u32, slowness: f64| {
        let (mut board, mut now) = (greeted(), 0.0);
        for tick in 0..=seconds * 10 {
            now = f64::from(tick) / 10.0 * slowness;
            send(&mut board, f64::from(tick) / 10.0, now, Some(98.0));
        }
        (board.age(&board.tracks[0], now).unwrap(), board.value(&board.tracks[0], now), board.problem(now).is_some())
    };
    // A link that carries 60 % needs 60 s for 36 s of readings.
    let (age, value, is_explained) = age_after(36, 1.0 / 0.6);
    assert!((age - 24.0).abs() < 0.2 && value == Err(Lack::Stale) && is_explained, "{age}");
    let (age, value, _) = age_after(3600, 1.004);
    assert!(age < 0.01 && value == Ok(98.0), "{age}");
}

#[test]
fn a_slow_channel_is_fresh_between_its_readings() {
    let mut declared = Board::default();
    let hello = r#"{"type":"hello","protocol":1,"channels":[{"name":"p_in","unit":"kPa","period":20}]}"#;
    declared.take(Message::parse(hello).map(Option::unwrap), 0.0);
    send(&mut declared, 0.0, 0.0, Some(98.0));
    let mut learnt = greeted();
    [-40.0, -20.0, 0.0].into_iter().for_each(|time| send(&mut learnt, time, time, Some(98.0)));
    for board in [declared, learnt] {
        assert_eq!([21.0, 51.0].map(|now| board.value(&board.tracks[0], now)), [Ok(98.0), Err(Lack::Stale)]);
    }
}

#[test]
fn a_window_with_an_error_status_in_it_is_not_given() {
    let mut board = greeted();
    for second in 0..=30 {
        let (time, problem) = (f64::from(second), (second <= 20).then(|| "status 3".to_owned()));
        board.take(
            Ok(Message::Sample(Sample { time, waited: 0.0, values: vec![("p_in".into(), Some(98.0))], problem })),
            time,
        );
    }
    assert_eq!(board.window(&board.tracks[0], 30.0, 30.0), Err(Lack::Filling(21.0)));
    let mut slow = greeted();
    for time in [0.0, 20.0, 40.0] {
        slow.take(
            Ok(Message::Sample(Sample {
                time,
                waited: 0.0,
                values: vec![("p_in".into(), Some(98.0))],
                problem: Some("status 3".into()),
            })),
            time,
        );
    }
    assert_eq!((slow.problem(59.0), board.problem(30.0)), (Some("status 3"), None));
    assert_eq!(board.window(&board.tracks[0], 9.0, 30.0).unwrap().mean, 98.0);
}

/// The first value of each row that is believed, of pieces that come at these times.
fn believed(pieces: &[(f64, &str)]) -> Vec<Option<f64>> {
    let mut lines = Lines::new("p (kPa),T (K)").unwrap();
    let messages = pieces.iter().flat_map(|(now, piece)| lines.push(piece.as_bytes(), *now)).flatten();
    messages.filter(|message| matches!(message, Message::Sample(_))).map(|own| values(&own)[0]).collect()
}

#[test]
fn a_line_that_is_joined_partway_after_a_silence_is_not_believed() {
    let start = (0.0, "0,0\n98.21,300\n");
    for silence in [1.0, 8.0] {
        for cut in ["8.21,300\n", "21,300\n"] {
            assert_eq!(believed(&[start, (silence, cut), (silence + 0.1, "98.2,300\n")]), [Some(98.21), Some(98.2)]);
        }
        assert_eq!(believed(&[start, (0.1, "9"), (silence, "98.21,300\n98.2,300\n")]), [Some(98.21), Some(98.2)]);
        assert_eq!(believed(&[start, (silence, "98.3,300\n")]), [Some(98.21), Some(98.3)]);
    }
    // An instrument's own slow pace is no silence.
    let slow = [start, (20.0, "98.3,300\r"), (20.001, "\n"), (40.0, "98.4,300\n"), (60.0, "5,300\r\n")];
    assert_eq!(believed(&slow), [Some(98.21), Some(98.3), Some(98.4), Some(5.0)]);
    // A loose plug gives one silence after another.
    assert_eq!(believed(&[start, (3.0, "8.21,300\n"), (6.0, "8.21,300\n")]), [Some(98.21)]);
    assert_eq!(
        believed(&[start, (0.1, r#"{"type":"sample","t":1,"values":{"p":9"#), (1.3, "98.21}}\n")]),
        [Some(98.21)]
    );
}

#[test]
fn a_report_or_two_numbers_in_a_cell_are_no_reading() {
    let stream = "0,0\nERROR,12\n?ERR,12\n-113,Undefined header\nE,12\n98 298.1,300\n-  1.5,300\nOVER,300\n";
    assert_eq!(believed(&[(0.0, stream)]), [None, Some(-1.5), None]);
}

#[test]
fn a_number_beside_a_fault_is_a_code_wherever_the_fault_stands() {
    for header in ["p (kPa),T (K)", "a,b"] {
        for line in ["12,ERROR", "12,#ERR", "12,Fault 3", "OVERLOAD,12", "12,overload", "12,UNDERRANGE"] {
            let messages = Lines::new(header).unwrap().push(format!("0,0\n{line}\n").as_bytes(), 0.0);
            assert!(matches!(&messages[..], [Err(why)] if why.to_string().contains("is a message")), "{line}");
        }
    }
}

#[test]
fn no_window_spans_a_line_that_reports_a_fault() {
    for (odd, wait) in [("12,ERROR", Some(8.0)), ("OVERLOAD", Some(8.0)), ("FAULT", Some(8.0)), ("98", None)] {
        let (mut lines, mut board) = (Lines::new("p (kPa),T (K)").unwrap(), Board::default());
        for tick in 0..=160 {
            let (line, now) = (if tick == 143 { odd } else { "98,300" }, f64::from(tick) / 8.0);
            for message in lines.push(format!("{line}\n").as_bytes(), now) {
                board.take(message, now);
            }
        }
        let lack = board.window(&board.tracks[0], 10.0, 20.0).err();
        assert_eq!((lack, board.bad_messages), (wait.map(Lack::Filling), 1), "{odd}");
    }
}

#[test]
fn a_reading_with_an_error_status_is_recorded_apart() {
    let mut board = greeted();
    let mut recording = Recording::start(&board);
    for rest in [
        r#""t":0,"values":{"p_in":1}"#,
        r#""t":1,"values":{"p_in":2},"problem":"status 3""#,
        r#""t":1,"values":{"T":20}"#,
        r#""t":2,"values":{"T":21}"#,
        r#""t":3,"values":{"p_in":4,"T":22}"#,
    ] {
        assert!(board.take(Message::parse(&format!(r#"{{"type":"sample",{rest}}}"#)).map(Option::unwrap), 0.0));
        recording.add(&board, 0.0);
    }
    let heading = "\u{feff}time (s),p_in (kPa),T (°C),p_in with error status (kPa)";
    assert_eq!(recording.to_csv(), format!("{heading}\r\n0,1,,\r\n1,,20,2\r\n2,,21,2\r\n3,4,22,\r\n"));
}

#[test]
fn a_stall_does_not_stretch_a_recording_or_blank_it() {
    let mut board = greeted();
    let mut recording = Recording::start(&board);
    for (time, now) in [(0.0, 0.0), (1.0, 6.0), (2.0, 6.0), (7.0, 7.0)] {
        send(&mut board, time, now, Some(time));
        recording.add(&board, now);
    }
    assert!(recording.to_csv().ends_with(")\r\n0,0,\r\n1,1,\r\n2,2,\r\n7,7,\r\n"), "{}", recording.to_csv());
}

#[test]
fn a_channel_that_appears_later_is_recorded_too() {
    let mut board = greeted();
    let mut recording = Recording::start(&board);
    send(&mut board, 0.0, 0.0, Some(1.0));
    recording.add(&board, 0.0);
    let hello = HELLO.replace("]}", r#",{"name":"a,b","unit":"K"}]}"#);
    for text in [hello.as_str(), r#"{"type":"sample","t":1,"values":{"p_in":2,"a,b":300}}"#] {
        board.take(Message::parse(text).map(Option::unwrap), 1.0);
    }
    recording.add(&board, 1.0);
    assert_eq!(recording.to_csv(), "\u{feff}time (s),p_in (kPa),T (°C),\"a,b (K)\"\r\n0,1,,\r\n1,2,,300\r\n");
    assert_eq!(recording.rows_from(0), ("0,1,\r\n1,2,,300\r\n", 6));
}

#[test]
fn a_recording_keeps_samples_of_one_moment_and_joins_those_of_other_sources() {
    let mut board = greeted();
    let mut recording = Recording::start(&board);
    for (time, name, value) in [(0.0, "p_in", 1.0), (0.0, "p_in", 2.0), (0.03, "T", 20.0), (0.1, "p_in", 3.0)] {
        board.take(
            Ok(Message::Sample(Sample { time, waited: 0.0, values: vec![(name.into(), Some(value))], problem: None })),
            time,
        );
        recording.add(&board, time);
    }
    assert!(recording.to_csv().ends_with("\r\n0,1,\r\n0.0001,2,20\r\n0.1,3,20\r\n"));
}

#[test]
fn only_a_header_with_units_renames_the_channels() {
    let names = |given: &str, stream: &str| {
        let mut lines = Lines::new(given).unwrap();
        let last = lines.push(stream.as_bytes(), 0.0).pop().unwrap().unwrap();
        assert_eq!(values(&last), [Some(1.5), Some(2.0)], "{stream}");
        lines.channels().iter().map(|own| format!("{} {}", own.name, own.unit)).collect::<Vec<_>>().join(",")
    };
    let header = "dp (kPa),T (K)";
    for stream in ["1,2\nERROR (E12), sensor open\n1.5,2\n", "p (kPa),T (K)\n1.5,2\n", "1,2\ndp,T\n1.5 kPa,2\n"] {
        assert_eq!(names(header, stream), "dp kPa,T K");
    }
    assert_eq!(names(header, "T (K),dp (kPa)\n1.5,2\n"), "T K,dp kPa");
    assert_eq!(names("", "dp,T\nkPa,K\n1.5,2\n"), "dp kPa,T K");
    assert_eq!(names("", "# dp (kPa),T (K)\n1.5,2\n"), "dp kPa,T K");
}

#[test]
fn text_is_a_fault_only_in_a_channel_of_the_hello() {
    let mut board = greeted();
    for values in [r#"{"p_in":1,"state":"ok"}"#, r#"{"p_in":"2"}"#] {
        board.take(Message::parse(&format!(r#"{{"type":"sample","t":0,"values":{values}}}"#)).map(Option::unwrap), 0.0);
    }
    assert_eq!((board.value(&board.tracks[0], 0.0), board.bad_messages), (Ok(1.0), 1));
}
