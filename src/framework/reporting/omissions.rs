//! The rows that were not used, and why.

use crate::error::listed;
use crate::framework::computing::findings::{BY_USER, Findings, Omission, UNREADABLE};
use crate::framework::job::Job;
use crate::support::sorting::sort_by_key;

/// Gives each omission the user's reason, puts them in order, and says them in the notes.
pub fn account_for(job: &Job, findings: &mut Findings) {
    let mut omitted = std::mem::take(&mut findings.omitted);
    sort_by_key(&mut omitted, |omission| (omission.table, omission.row));
    omitted.iter_mut().for_each(|omission| add_reason(job, omission));
    for table in omitted.chunk_by(|a, b| a.table == b.table) {
        let mut by_reason: Vec<&Omission> = table.iter().collect();
        sort_by_key(&mut by_reason, |omission| &omission.reason);
        for rows in by_reason.chunk_by(|a, b| a.reason == b.reason) {
            let Omission { table, reason, .. } = rows[0];
            let rows = listed(rows.iter().map(|omission| format!("row {} (line {})", omission.row, omission.line)));
            let remark = format!("Table {table}: {rows} not used: {}.", reason.trim_end_matches('.'));
            if reason.starts_with(UNREADABLE) { findings.warn(remark) } else { findings.note(remark) }
        }
    }
    for (table, source) in &job.tables {
        let idle = source.reasons.keys().filter(|row| source.reason(**row).is_some() && !source.omit.contains(row));
        let rows = listed(idle.map(|row| format!("row {row}")));
        if !rows.is_empty() {
            findings.note(format!("Table {table}: the reason given for {rows} is not used, as omit does not name it."));
        }
    }
    findings.omitted = omitted;
}

fn add_reason(job: &Job, omission: &mut Omission) {
    let Some(source) = job.tables.get(omission.table) else { return };
    omission.reason = match (omission.reason.as_str(), source.reason(omission.row)) {
        (BY_USER, Some(reason)) => format!("{BY_USER}: {reason}"),
        (BY_USER, None) => format!("{BY_USER}, with no reason given"),
        (UNREADABLE, Some(reason)) if source.omit.contains(&omission.row) => {
            format!("{UNREADABLE}, {BY_USER}: {reason}")
        }
        _ => return,
    };
}
