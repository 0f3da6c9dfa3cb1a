//! One procedure on one screen.

use leptos::prelude::*;

use crate::app::draft::Draft;
use crate::app::form::{self, identification, sections};
use crate::app::result;
use crate::app::widgets::{block, markup};
use crate::framework::Procedure;
use crate::present::html;
use crate::workbench::citation::linked;
use crate::workbench::form::{Layout, layout};

pub fn page(procedure: &'static Procedure) -> AnyView {
    let draft = Draft::open(procedure);
    let identification = block("panel", vec![form::in_own_form(identification::card(draft))]);
    let body = match layout(procedure) {
        Layout::Short { tables, groups } => {
            let inputs = block("inputs", vec![form::panel(draft, &groups), identification]);
            let beside = block("procedure", vec![inputs, result::results(draft)]);
            vec![form::panel(draft, &tables), beside, result::verdict::bar(draft)].into_any()
        }
        Layout::Long(mut all) => {
            let mut contents: Vec<_> = all.iter().map(|(_, parts)| vec![form::panel(draft, parts)]).collect();
            if let Some(last) = contents.last_mut() {
                last.push(identification);
            }
            contents.push(vec![result::results(draft)]);
            all.push(("Result", Vec::new()));
            let section =
                |(index, content): (usize, Vec<AnyView>)| sections::section(index, all[index].0, content.into_any());
            let drawn: Vec<AnyView> = contents.into_iter().enumerate().map(section).collect();
            let steps = block("steps", vec![sections::bar(draft, all), result::verdict::bar(draft)]);
            block("long", [steps].into_iter().chain(drawn).collect())
        }
    };
    view! {
        <div class="heading">
            <h1 tabindex="-1" inner_html=html::prose(procedure.title)></h1>
            {markup("paragraph", format!("40 CFR {}", linked(procedure.paragraph)))}
            {markup("summary", html::prose(procedure.summary))}
        </div>
        <div class="tools">{form::toolbar::toolbar(draft)}{form::set_ups::bar(draft)}</div>
        {body}
    }
    .into_any()
}
