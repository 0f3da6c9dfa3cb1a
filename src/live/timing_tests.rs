//! When a reading is taken to have been made.

use super::board::{Board, Lack};
use super::lines::Lines;
use super::message::{Channel, Hello, Message, Sample};
use super::recording::Recording;

fn greeted(is_serial: bool) -> Board {
    let (mut board, channels) = (Board::new(is_serial), ["a (K)", "b (K)"].map(Channel::of_heading).into());
    board.take(Ok(Message::Hello(Hello { channels, ..Hello::default() })), 0.0);
    board
}

/// By way of its text, as from the daemon.
fn send(board: &mut Board, name: &str, time: f64, waited: f64, now: f64) {
    let text =
        Message::Sample(Sample { time, waited, values: vec![(name.into(), Some(time))], problem: None }).to_json();
    assert!(board.take(Message::parse(&text).map(Option::unwrap), now));
}

#[test]
fn a_reading_that_waited_in_the_daemon_keeps_its_whole_age() {
    let (mut alone, mut beside_another) = (greeted(false), greeted(false));
    send(&mut beside_another, "b", 10.0, 0.0, 110.0);
    for board in [&mut alone, &mut beside_another] {
        send(board, "a", 8.25, 1.75, 110.0);
        assert_eq!(board.age(&board.tracks[0], 110.0), Some(1.75));
        assert_eq!([110.0, 110.5].map(|now| board.value(&board.tracks[0], now)), [Ok(8.25), Err(Lack::Stale)]);
    }
    assert_eq!(beside_another.value(&beside_another.tracks[1], 110.5), Ok(10.0));
}

#[test]
fn t_stays_within_half_a_second_of_the_sending_for_a_reader_that_knows_no_more() {
    let text = Message::Sample(Sample { time: 8.25, waited: 1.75, ..Sample::default() }).to_json();
    assert_eq!(text, r#"{"type":"sample","t":9.5,"made":8.25,"sent":10.0,"values":{}}"#);
    let foreign = Message::parse(r#"{"type":"sample","t":9.5,"made":1,"sent":77,"values":{}}"#);
    assert_eq!(foreign, Ok(Some(Message::Sample(Sample { time: 9.5, ..Sample::default() }))));
}

#[test]
fn a_backlog_that_another_source_has_overtaken_makes_no_rows() {
    let mut board = greeted(false);
    let mut recording = Recording::start(&board);
    for (name, time, now) in [("a", 0.0, 0.0), ("b", 0.0, 0.0), ("b", 2.0, 2.0), ("a", 0.5, 2.0), ("a", 1.0, 2.0)] {
        send(&mut board, name, time, now - time, now);
        recording.add(&board, now);
    }
    assert!(recording.to_csv().ends_with(")\r\n0,0,0\r\n2,1,2\r\n"), "{}", recording.to_csv());
}

/// Each row is made at one time and comes at another, in ms. Gives how far off the worst is timed, and the greatest
/// age at which one is given out, in seconds.
fn timed(rows: &[(u32, u32)]) -> (f64, f64) {
    let (mut lines, mut samples) = (Lines::new("p (kPa),made (ms)").unwrap(), Vec::new());
    lines.push(b"0,0\n", 0.0);
    for tick in 0..rows[rows.len() - 1].1 + 2000 {
        let now = f64::from(tick) / 1e3;
        let come = &rows[rows.partition_point(|row| row.1 < tick)..rows.partition_point(|row| row.1 <= tick)];
        let text: String = come.iter().map(|(made, _)| format!("98,{made}\n")).collect();
        for message in if text.is_empty() { lines.release(now) } else { lines.push(text.as_bytes(), now) } {
            if let Message::Sample(sample) = message.unwrap() {
                assert!((sample.time + sample.waited - now).abs() < 1e-9);
                samples.push(sample);
            }
        }
    }
    assert_eq!(samples.len(), rows.len());
    let error = |sample: &Sample| (sample.time - sample.values[1].1.unwrap() / 1e3).abs();
    (samples.iter().map(error).fold(0.0, f64::max), samples.iter().map(|own| own.waited).fold(0.0, f64::max))
}

#[test]
fn csv_rows_that_a_stall_held_up_are_timed_by_the_instruments_pace() {
    // The backlog comes at once, over many reads, or as fast as a line with little to spare can carry it.
    for (pace, drain) in [(100, 0), (100, 1), (100, 50), (1000, 0), (1000, 20), (10, 2)] {
        let mut free = 0;
        let row = |made: u32| {
            free = if (8001..13_050).contains(&made) { 13_050 } else { made }.max(free + drain);
            (made, free)
        };
        let (error, oldest) = timed(&(0..25_000).step_by(pace).map(row).collect::<Vec<_>>());
        assert!(error < 0.06 && oldest > 4.0, "{pace} {drain}: {error} {oldest}");
    }
}

#[test]
fn csv_rows_after_a_true_silence_or_at_a_new_pace_are_new() {
    let at_once = |made: u32| (made, made);
    let before = || (0..3000).step_by(100);
    for after in [(9000..12_000).step_by(100), (9000..9001).step_by(1), (5000..40_000).step_by(3000)] {
        let (error, oldest) = timed(&before().chain(after).map(at_once).collect::<Vec<_>>());
        assert!(error < 0.01 && oldest < 1.1, "{error} {oldest}");
    }
}

/// The age of the last of a minute's samples at 10 Hz, each with its time on the sender's clock and on ours.
fn last_age(is_serial: bool, times: impl Fn(f64) -> (f64, f64)) -> f64 {
    let (mut board, mut last) = (greeted(is_serial), 0.0);
    for (time, now) in (0..600).map(|tick| times(f64::from(tick) / 10.0)) {
        send(&mut board, "a", time, 0.0, now);
        last = now;
    }
    board.age(&board.tracks[0], last).unwrap()
}

#[test]
fn a_serial_sender_whose_clock_stood_still_is_believed_again() {
    let suspended = |time: f64| (time, if time < 5.0 { time } else { time + 30.0 });
    let frozen = |now: f64| (if now < 35.0 { now.min(5.0) } else { now - 30.0 }, now);
    assert!(last_age(true, suspended) < 0.01 && last_age(true, frozen) < 0.01);
    assert!(last_age(false, suspended) > 29.0);
}

#[test]
fn no_backlog_is_taken_for_a_clock_that_stood_still() {
    let still_frozen = |now: f64| (now.min(5.0), now);
    let draining = |time: f64| (time, if time < 5.0 { time } else { 35.0 + 0.95 * (time - 5.0) });
    // A line that carries 60 %, and drops samples once its buffer holds 20 s.
    let too_slow = |sent: f64| ((sent / 0.6 - 20.0).max(sent), sent / 0.6);
    let thinned = |time: f64| if time < 5.0 { (time, time) } else { (2.0 * time - 5.0, 2.0 * time + 25.0) };
    let ages =
        [last_age(true, still_frozen), last_age(true, draining), last_age(true, too_slow), last_age(true, thinned)];
    assert!(ages.iter().all(|age| *age > 19.0), "{ages:?}");
}
