//! A file that is brought to the start page, offered to the procedures that its columns fit.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::app::browser::{self, notices};
use crate::app::form::toolbar;
use crate::app::store::{drafts, uploads};
use crate::app::widgets::{block, card, maybe, paragraph, reactive};
use crate::app::{engine, recent};
use crate::framework::Job;
use crate::present::html;
use crate::procedures;
use crate::table::TableSource;
use crate::workbench::finding::Fit;
use crate::workbench::{Question, Reply, form, test_day};

const MOST_OFFERS: usize = 9;

#[derive(Clone, Copy, Default)]
pub struct Offers(RwSignal<Option<(TableSource, Vec<Fit>)>>);

impl Offers {
    /// A job is opened, with any files that came with it.
    pub fn take(self, files: Vec<web_sys::File>) {
        if files.iter().any(|file| file.name().to_lowercase().ends_with(".json")) {
            return toolbar::open_job(files);
        }
        let Some(file) = files.first().cloned() else { return };
        if files.len() > 1 {
            notices::tell(format!(
                "Only {} is looked at here. For a result from each file, drop them on the form's table.",
                file.name()
            ));
        }
        spawn_local(async move {
            let (mut job, mut source) = (Job::new(""), TableSource::default());
            let attached = uploads::attach(&mut source, &file).await;
            job.tables.insert("file".to_owned(), source.clone());
            let reply = match attached {
                Ok(()) => engine::ask(&job, Question::Fits).await,
                Err(error) => Reply::Refused(error.to_string()),
            };
            match reply {
                Reply::Fits(fits) => {
                    notices::dismiss("open");
                    self.0.try_set(Some((source, fits)));
                    request_animation_frame(|| browser::reveal(".offers"));
                }
                Reply::Refused(why) => notices::fault("open", format!("{} cannot be read: {why}.", file.name())),
                _ => {}
            }
        });
    }

    pub fn view(self) -> AnyView {
        reactive(move || {
            maybe(self.0.get().map(|(source, fits)| {
                let offers = match fits.is_empty() {
                    true => paragraph("hint", "No procedure knows its headings. Open the one that you want, and choose its columns there."),
                    false => block("tiles", fits.iter().take(MOST_OFFERS).filter_map(|fit| offer(&source, fit)).collect()),
                };
                view! { <div class="offers" tabindex="-1">{card(format!("Use {} in", source.title()), vec![offers])}</div> }.into_any()
            }))
        })
    }
}

fn offer(source: &TableSource, fit: &Fit) -> Option<AnyView> {
    let (procedure, source) = (procedures::find(&fit.procedure).ok()?, source.clone());
    let spec = procedure.tables.iter().find(|spec| spec.name == fit.table)?;
    let open = move |_| {
        let mut job = drafts::load(procedure);
        // A sample's values must not end up under a real file.
        if job.is_simulated() || !form::is_own_work(procedure, &job) {
            job = Job::new(procedure.id);
        }
        let mut source = source.clone();
        job.tables.get(spec.name).filter(|own| own.awaits_file()).inspect(|choices| source.fill_in(choices));
        test_day::replace_table(procedure, &mut job, spec.name, Some(source));
        job.forget_result();
        recent::note(procedure);
        drafts::replace(job);
    };
    let text = format!("<b>{}</b><span>{} · {} columns</span>", html::prose(procedure.title), spec.title, fit.columns);
    Some(view! { <button type="button" class="tile" on:click=open inner_html=text></button> }.into_any())
}
