//! What the user came for, beside the verdict: the report, the files, the record and the next step.

use leptos::prelude::*;

use super::table;
use crate::app::draft::Draft;
use crate::app::form::{set_ups, toolbar};
use crate::app::widgets::{block, button};
use crate::app::{keeping, printing};
use crate::framework::Job;
use crate::workbench::{Download, Shown};

fn with_job(draft: Draft, label: &str, class: &'static str, action: fn(Job)) -> AnyView {
    button(label, class, move || draft.as_shown().into_iter().for_each(action))
}

pub fn without_result(draft: Draft) -> AnyView {
    block("actions", vec![with_job(draft, "Save as a record", "quiet", keeping::save_record)])
}

pub fn are_same(a: &Shown, b: &Shown) -> bool {
    (&a.handoffs, &a.downloads, a.is_simulated) == (&b.handoffs, &b.downloads, b.is_simulated)
}

pub fn of_result(draft: Draft, shown: &Shown) -> AnyView {
    let download = |Download { table, label, is_on_request }: &Download| {
        let button = table::download(draft, table.clone(), label.clone(), label.clone());
        view! { <div class="zone" data-result=is_on_request.then(|| table.clone())>{button}</div> }.into_any()
    };
    let handoff = |(label, to): &(String, String)| {
        let (own, to) = (label.clone(), to.clone());
        button(label, "quiet onward", move || {
            draft.as_shown().into_iter().for_each(|job| toolbar::hand_over(job, own.clone(), &to))
        })
    };
    let mut actions = vec![
        with_job(draft, "Print the report", "primary", printing::print),
        with_job(draft, "Save as a record", "", keeping::save_record),
        with_job(draft, "Download the report", "download", keeping::download_report),
    ];
    actions.extend(shown.downloads.iter().map(download));
    let mut steps: Vec<AnyView> = shown.handoffs.iter().map(handoff).collect();
    steps.push(set_ups::next_test(draft, "quiet onward"));
    if draft.job.with(|job| job.simulated) {
        steps.push(button("I have replaced the simulated inputs", "quiet", move || {
            draft.edit(|job| job.simulated = false)
        }));
    }
    vec![block("actions", actions), block("actions next", steps)].into_any()
}
