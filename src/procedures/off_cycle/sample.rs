//! Simulated logs. A shift-day is written when it is asked for, since it is far too long to download.

use std::fmt::Write;
use std::sync::OnceLock;

pub const SHORT_LOG: &str = "time (s),speed (r/min),m_CO2 (g/s),m_NOx (mg/s),T_amb (degC),elevation (ft),zeroing\n\
    0,0,0,0,21,640,0\n1,900,3.1,0.4,21,640,0\n2,1400,9.5,0.9,21,640,0\n3,1900,17.2,1.2,21,640,0\n4,1700,12.8,0.7,21,640,0\n";

const SECONDS: i32 = 16_200;

/// From −100 to 100 and back, over `period` seconds.
fn wave(time: i32, period: i32) -> i32 {
    ((time % period) * 400 / period - 200).abs() - 100
}

/// In whole numbers, so that it is the same on every machine.
fn write() -> String {
    let mut csv = "# Simulated shift-day\ntime (s),speed (r/min),m_CO2 (g/hr),m_NOx (mg/hr),m_CO (g/hr),T_amb (degC),\
                   elevation (ft),T_coolant (degC),zeroing,regenerating\n"
        .to_owned();
    // The warmth of the catalyst, and the load, each in thousandths.
    let (mut warmth, mut load) = (0, 0);
    for time in 0..SECONDS {
        let is_off = time < 60 || (7000..7700).contains(&time);
        let (is_regenerating, is_idle) = ((11_600..12_000).contains(&time), time % 3700 > 2650);
        let wanted = if is_idle { 35 } else { 380 + 2 * wave(time, 1130) + wave(time, 97) + wave(time, 23) / 2 };
        load += (wanted - load) / 4;
        warmth = (warmth
            + if is_off {
                -1
            } else if is_idle {
                -(time % 3) / 2
            } else {
                2
            })
        .clamp(0, 1000);
        let co2 = if is_off { 0 } else { 153 * load };
        let nox = co2 / 100
            * (70
                + (1000 - warmth) * (1000 - warmth) / 900
                + wave(time, 41) / 5
                + if is_regenerating { 900 } else { 0 })
            / 10;
        let speed = if is_off { 0 } else { 650 + 2 * load };
        let (ambient, elevation, coolant) = (14 + time / 2000, 900 + 3 * wave(time, 9000), (18 + time / 12).min(88));
        let (zeroing, regenerating) = (u8::from(time % 3500 < 45), u8::from(is_regenerating));
        let _ = writeln!(
            csv,
            "{time},{speed},{co2},{nox},{},{ambient},{elevation},{coolant},{zeroing},{regenerating}",
            co2 / 450
        );
    }
    csv
}

pub fn log() -> &'static str {
    static LOG: OnceLock<String> = OnceLock::new();
    LOG.get_or_init(write)
}
