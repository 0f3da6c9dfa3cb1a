use super::ak::Analyzer;
use super::polling::{Instrument, Poller};
use super::query::{Query, Settings};
use super::turns::Step;

fn query(preset: &str, request: &str, fields: &[&str]) -> crate::error::Result<Query> {
    Query::new(&Settings { preset, request, fields, ..Settings::default() })
}

/// Each reply's values, and words that its problem has.
fn check(mut query: Query, request: &str, replies: &[(&str, &[Option<f64>], &str)]) {
    assert_eq!(query.request(), request.as_bytes());
    for (reply, expected, problem) in replies {
        let [Ok(sample)] = &query.push(format!("{reply}\r\n").as_bytes(), 0.0)[..] else { panic!("{reply}") };
        let (values, said): (Vec<_>, _) = (sample.values.iter().map(|own| own.1).collect(), sample.problem.clone());
        assert_eq!((&values[..], said.is_some()), (*expected, !problem.is_empty()), "{reply}: {said:?}");
        assert!(said.clone().unwrap_or_default().contains(problem), "{reply}: {said:?}");
    }
}

#[test]
fn a_reply_of_the_users_own_request_must_have_just_its_fields() {
    let replies: [(&str, &[Option<f64>], &str); 9] = [
        ("98.21,7,25", &[Some(98.21), Some(25.0)], ""),
        ("P?\r\n98.21 kPa OK 25°C", &[Some(98.21), Some(25.0)], ""),
        ("98.21,7,OVER", &[Some(98.21), None], "no reading of T"),
        ("98.21 psi 7 25", &[None; 2], "3 fields"),
        ("98,21;7;25,0", &[None; 2], "3 fields"),
        ("98.21,25", &[None; 2], "3 fields"),
        ("ERROR,1,12", &[None; 2], "it answers"),
        ("1,ERR,12", &[None; 2], "it answers"),
        ("-113,7,Undefined", &[None; 2], "it answers"),
    ];
    check(query("", "P?", &["p (kPa)", "", "T (°C)"]).unwrap(), "P?\r\n", &replies);
}

#[test]
fn scpi_codes_for_no_number_are_no_reading() {
    let replies: [(&str, &[Option<f64>], &str); 3] = [
        ("+9.82100000E+01", &[Some(98.21)], ""),
        ("-9.90000000E+37", &[None], "no reading"),
        ("9.91E37", &[None], "no reading"),
    ];
    check(query("scpi", "", &["p (kPa)"]).unwrap(), "READ?\n", &replies);
}

#[test]
fn an_alicat_frame_is_read_unless_it_has_a_fault_or_another_shape() {
    let replies: [(&str, &[Option<f64>], &str); 5] = [
        ("B +13.60 +24.38 +16.67 +15.44 Air", &[Some(13.6), Some(15.44)], ""),
        ("B +13.60 +24.38 +16.67 +15.44 N2 LCK", &[Some(13.6), Some(15.44)], ""),
        ("B +13.60 +24.38 +16.67 +15.44 Air MOV", &[None; 2], "MOV"),
        ("B +13.60 +24.38 +16.67 +15.44 +15.44 Air", &[None; 2], "5 numbers"),
        ("A +13.60 +24.38 +16.67 +15.44 Air", &[None; 2], "not from unit B"),
    ];
    check(query("alicat", "B", &["p (psi)", "", "", "flow (L/min)"]).unwrap(), "B\r", &replies);
}

#[test]
fn a_vaisala_reply_is_read_by_its_labels_and_units() {
    let replies: [(&str, &[Option<f64>], &str); 5] = [
        (">send\r\nP= 1013.2 hPa T= 31.1 'C RH= 38.3 %RH", &[Some(38.3), Some(31.1)], ""),
        (">RH=100.0%RH Tdf= 4.0'C T=-10.5'C", &[Some(100.0), Some(-10.5)], ""),
        ("RH= ***.* %RH T= 31.1 'C", &[None, Some(31.1)], "no reading of RH"),
        ("RH= 16.03%RH T= 74.66'F", &[None; 2], "not in"),
        ("RH= 16.03%RH", &[None; 2], "no T="),
    ];
    check(query("vaisala", "", &["RH (%)", "T (°C)"]).unwrap(), "SEND\r", &replies);
}

#[test]
fn only_a_stable_weight_in_the_fields_unit_is_a_reading() {
    let replies: [(&str, &[Option<f64>], &str); 6] = [
        ("S S     100.00 mg", &[Some(100.0)], ""),
        ("S S     100.00 g", &[None], "not in"),
        ("S D      99.71 mg", &[None], "not settled"),
        ("S I", &[None], "busy"),
        ("S +", &[None], "overloaded"),
        ("ES", &[None], "answers"),
    ];
    check(query("mt-sics", "", &["m (mg)"]).unwrap(), "SI\r\n", &replies);
}

#[test]
fn a_preset_sends_nothing_that_acts() {
    let acting = [
        ("scpi", "*RST"),
        ("scpi", "READ?;*RST"),
        ("scpi", "*CAL?"),
        ("scpi", ":cal:zero?"),
        ("scpi", "READ? \n*RST"),
        ("alicat", "AV"),
        ("vaisala", "RESET"),
        ("mt-sics", "Z"),
        ("mt-sics", "SIR"),
    ];
    for (preset, request) in acting {
        let said = query(preset, request, &["x (K)"]).err().unwrap().to_string();
        assert!(said.contains("only reads"), "{request}: {said}");
    }
    assert!(query("scpi", "MEAS:TEMP? (@101)", &["x (K)"]).is_ok() && query("", "*RST", &["x (K)"]).is_ok());
}

#[test]
fn no_reading_is_a_poll_behind_after_a_late_reply() {
    for lateness in [2.05, 2.6, 3.9, 5.0] {
        let mut poller = Poller::new(Instrument::Ak(Analyzer::new("AKON", 0, &["n (ppm)"]).unwrap()), 0.5, 2.0);
        poller.restart(0.0);
        // The analyzer answers in order, each request with its number, and the third one late.
        let (mut asked, mut replies, mut read) = (0, std::collections::VecDeque::new(), 0);
        for now in (0..2000).map(|tick| f64::from(tick) / 100.0) {
            if let Step::Send(_) = poller.step(now) {
                asked += 1;
                let free = replies.back().map_or(now, |(time, _): &(f64, _)| time.max(now));
                replies.push_back((free + if asked == 3 { lateness } else { 0.1 }, asked));
            }
            if let Some((_, number)) = replies.pop_front_if(|(time, _)| *time <= now) {
                for sample in poller.push(format!("\x02 AKON 0 {number}\x03").as_bytes(), now) {
                    assert_eq!(sample.unwrap().values[0].1, Some(f64::from(asked)), "{lateness}");
                    read += 1;
                }
            }
        }
        assert!(read > 15, "{lateness}: {read}");
    }
}

#[test]
fn no_reading_is_behind_on_a_link_that_delays_every_reply() {
    for delay in [2.5, 5.0, 7.0, 12.5, 31.0] {
        let mut poller = Poller::new(Instrument::Query(query("", "P?", &["made (s)"]).unwrap()), 0.5, 2.0);
        // The link recovers after 100 s.
        let (mut replies, mut read) = (std::collections::VecDeque::new(), 0);
        for now in (0..20_000).map(|tick| f64::from(tick) / 100.0) {
            if let Step::Send(_) = poller.step(now) {
                replies.push_back((now + if now < 100.0 { delay } else { 0.1 }, now));
            }
            if let Some((_, made)) = replies.pop_front_if(|(time, _)| *time <= now) {
                for sample in poller.push(format!("{made}\n").as_bytes(), now) {
                    assert!(now - sample.unwrap().values[0].1.unwrap() < 0.2, "{delay}: {made} at {now}");
                    read += 1;
                }
            }
        }
        assert!(read > 100, "{delay}: {read}");
    }
}

#[test]
fn a_slow_reply_is_as_old_as_its_request_unless_a_balance_was_settling() {
    for (request, times) in [("SI", (1.0, 8.0)), ("S", (9.0, 0.0))] {
        let mut poller = Poller::new(Instrument::Query(query("mt-sics", request, &["m (g)"]).unwrap()), 0.5, 10.0);
        assert!(matches!(poller.step(1.0), Step::Send(_)));
        let reply = poller.push(b"S S 100.00 g\r\n", 9.0).remove(0).unwrap();
        assert_eq!(((reply.time, reply.waited), reply.values[0].1), (times, Some(100.0)));
    }
}

#[test]
fn a_reply_with_a_break_in_it_or_a_second_line_is_no_reading() {
    for pieces in [&[(0.1, "9"), (1.6, ".21\r\n")][..], &[(0.1, "98.21\r\n25.0\r\n")]] {
        let mut poller = Poller::new(Instrument::Query(query("", "P?", &["p (kPa)"]).unwrap()), 0.5, 2.0);
        assert!(matches!(poller.step(0.0), Step::Send(_)));
        let samples: Vec<_> = pieces.iter().flat_map(|(now, piece)| poller.push(piece.as_bytes(), *now)).collect();
        assert!(matches!(&samples[..], [Ok(only)] if only.values[0].1.is_none() && only.problem.is_some()));
    }
}
