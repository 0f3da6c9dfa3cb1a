//! One procedure on one screen.

use leptos::prelude::*;

use crate::app::draft::Draft;
use crate::app::widgets::{block, markup};
use crate::app::{form, result};
use crate::framework::Procedure;
use crate::present::html;

pub fn page(procedure: &'static Procedure) -> AnyView {
    let draft = Draft::open(procedure);
    view! {
        <div class="heading">
            <h1 tabindex="-1" inner_html=html::prose(procedure.title)></h1>
            <span class="paragraph">"40 CFR " {procedure.paragraph}</span>
            {markup("summary", html::prose(procedure.summary))}
        </div>
        {form::toolbar::toolbar(draft)}
        {block("procedure", vec![form::form(draft), result::results(draft)])}
        {result::verdict::bar(draft)}
    }
    .into_any()
}
