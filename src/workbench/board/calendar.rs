//! A cell's due dates as an iCalendar file, RFC 5545.

use super::cell::Cell;
use crate::present::document::sha256;

/// In octets, section 3.1.
const LONGEST_LINE: usize = 75;

/// Section 3.3.11.
fn text(plain: &str) -> String {
    let mut escaped = String::new();
    for c in plain.chars() {
        match c {
            '\\' | ';' | ',' => escaped.extend(['\\', c]),
            '\n' => escaped.push_str("\\n"),
            c if c.is_control() => {}
            c => escaped.push(c),
        }
    }
    escaped
}

/// Folded between characters.
fn add_line(file: &mut String, line: &str) {
    let mut length = 0;
    for c in line.chars() {
        if length + c.len_utf8() > LONGEST_LINE {
            file.push_str("\r\n ");
            length = 1;
        }
        file.push(c);
        length += c.len_utf8();
    }
    file.push_str("\r\n");
}

fn compact(time: &str) -> String {
    time.chars().take("2026-03-02T10:56:25".len()).filter(char::is_ascii_alphanumeric).collect()
}

/// An all-day event for each check: on its last good day, or on the board's day if it is due already. Those of every
/// test are left out. `None` where that leaves nothing. `now` is in UTC, as `2026-03-02T10:56:25`.
pub fn file(cell: &Cell, now: &str) -> Option<String> {
    let mut events = String::new();
    for (item, row) in cell.rows() {
        let standing = &row.standing;
        let day = if standing.state.bars_testing() { Some(cell.day) } else { standing.until };
        let Some(day) = day.filter(|_| standing.days != Some(0)) else { continue };
        // The same for every export, so that a calendar moves the event and does not add another.
        let id = sha256(format!("{}\n{}\n{}", cell.name, item.id, row.check.id).as_bytes());
        let about = [row.rule(), row.remark.clone(), row.last(), row.next()];
        let about: Vec<String> = about.into_iter().filter(|line| !line.is_empty()).collect();
        for line in [
            "BEGIN:VEVENT".to_owned(),
            format!("UID:{}@calc1065", &id[..32]),
            format!("DTSTAMP:{}Z", compact(now)),
            format!("DTSTART;VALUE=DATE:{}", compact(&day.to_string())),
            format!("SUMMARY:{}", text(&format!("{}, {}: {} is due", cell.name, item.id, row.check.title))),
            format!("DESCRIPTION:{}", text(&about.join("\n"))),
            "TRANSP:TRANSPARENT".to_owned(),
            "END:VEVENT".to_owned(),
        ] {
            add_line(&mut events, &line);
        }
    }
    (!events.is_empty()).then(|| {
        format!("BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:-//calc1065//Board//EN\r\n{events}END:VCALENDAR\r\n")
    })
}
