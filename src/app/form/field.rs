//! One input: its name, what was typed, its unit and its own error.

use leptos::prelude::*;

use crate::app::browser::notices;
use crate::app::draft::Draft;
use crate::app::live::state::{CHANNELS, TICK, with_board};
use crate::app::store::settings::UNIT_SYSTEM;
use crate::app::widgets::{self, option_list, reactive, select, unit_options};
use crate::framework::{Form, Input, LIVE};
use crate::present::html;
use crate::procedures::guidance;
use crate::units::number::split_unit;
use crate::units::{shortest, with_unit};
use crate::workbench::citation::linked;
use crate::workbench::entry::Entry;
use crate::workbench::{Place, binding, capture, form};

pub fn field(draft: Draft, input: &'static Input) -> AnyView {
    let (name, variable) = (input.name(), input.variable);
    let is_hidden = Memo::new(move |_| !form::is_shown(draft.procedure, input, &|name| draft.typed(name)));
    let fault = Memo::new(move |_| {
        draft
            .refusal
            .with(|refusal| form::fault(input, draft.typed(name).as_deref(), draft.barometer.get(), refusal.as_ref()))
    });
    let is_wrong = Memo::new(move |_| fault.with(Option::is_some));
    let is_needed = Memo::new(move |_| {
        draft.refusal.with(|refusal| refusal.as_ref().is_some_and(|own| own.lacks(&Place::Input(name.to_owned()))))
    });
    let is_required = Signal::derive(move || input.is_required || is_needed.get());
    let is_mere_word = variable.symbol == name && name.len() > 4 && !name.contains('_');
    let has_symbol = !variable.symbol.is_empty() && !is_mere_word;
    let label = format!(
        "{}<span>{}</span>",
        if has_symbol { format!("<b>{}</b> ", html::symbol(variable.symbol)) } else { String::new() },
        html::prose(variable.label)
    );
    let control = if let Form::Choice(options) = input.form {
        choice(draft, input, options)
    } else {
        let channel = Memo::new(move |_| draft.typed(name).and_then(|text| Some(text.strip_prefix(LIVE)?.to_owned())));
        reactive(move || match channel.get() {
            Some(channel) => bound(draft, input, channel),
            None => vec![
                untrack(|| quantity(draft, input, is_wrong, is_required)),
                reactive(move || channels(draft, input)),
            ]
            .into_any(),
        })
    };
    let is_explained = RwSignal::new(false);
    let explain = move || is_explained.update(|is| *is = !*is);
    let help = reactive(move || {
        widgets::maybe(
            is_explained.get().then(|| widgets::markup("help", linked(&guidance::help(input, UNIT_SYSTEM.get())))),
        )
    });
    let on_key = move |event: web_sys::KeyboardEvent| {
        if event.key() == "F1" {
            event.prevent_default();
            explain();
        }
    };
    // Tab goes from value to value, and F1 does what the button does.
    view! {
        <div class="field" class:needed=is_needed class:required=is_required hidden=is_hidden on:keydown=on_key>
            <label for=format!("input-{name}") inner_html=label></label>
            <button type="button" class="explain" tabindex="-1" aria-label="Explain" aria-keyshortcuts="F1" aria-expanded=move || is_explained.get().to_string() on:click=move |_| explain()></button>
            <div class="control">{control}</div>
            <p class="error" id=format!("error-{name}") hidden=move || !is_wrong.get()>{fault}</p>
            {help}
        </div>
    }
    .into_any()
}

fn choice(draft: Draft, input: &'static Input, options: &'static [(&'static str, &'static str)]) -> AnyView {
    let (name, default) = (input.name(), options[0].0);
    let value = untrack(|| draft.typed(name)).unwrap_or_else(|| default.to_owned());
    let mut listed = widgets::options(options.iter().copied());
    let value = match listed.iter().find(|(own, _)| own.eq_ignore_ascii_case(&value)) {
        Some((own, _)) => own.clone(),
        None => {
            listed.push((value.clone(), value.clone()));
            value
        }
    };
    let choose = move |event| {
        draft.set_input(
            input.name(),
            Some(event_target_value(&event)).filter(|value| value != default).unwrap_or_default(),
        )
    };
    view! { <select id=format!("input-{name}") data-input=name on:change=choose>{option_list(listed, &value)}</select> }
        .into_any()
}

/// The live channels that measure what the input is, to choose from.
fn channels(draft: Draft, input: &'static Input) -> AnyView {
    let all = CHANNELS.get();
    let fitting = all.iter().filter(|channel| binding::can_follow(input) && binding::fits(input.variable, channel));
    let options = widgets::options(fitting.map(|channel| (channel.name.as_str(), channel.name.as_str())));
    widgets::menu("Live…", options, move |channel| draft.set_input(input.name(), format!("{LIVE}{channel}")))
}

fn bound(draft: Draft, input: &'static Input, channel: String) -> AnyView {
    let (name, unbind) = (
        input.name(),
        widgets::button(format!("Unbind from {channel}"), "quiet", move || {
            draft.set_input(input.name(), String::new())
        }),
    );
    let source = channel.clone();
    let hold = widgets::button(format!("Take the {} s mean", capture::READING_SECONDS), "quiet", move || {
        take_mean(draft, input, &source)
    });
    // The reading that the result is from, and not a later one.
    let reading = Memo::new(move |_| {
        TICK.track();
        draft.outcome.track();
        let used =
            draft.as_shown().and_then(|mut job| job.inputs.remove(name)).filter(|text| !text.0.starts_with(LIVE));
        let why = || {
            with_board(|board, now| binding::reading(input.variable, &channel, board, now)).err().unwrap_or_default()
        };
        used.map_or_else(|| (true, why()), |text| (false, pretty_unit_in(&text.0)))
    });
    let cell = || {
        TICK.track();
        with_board(|board, _| if board.cell.is_empty() { String::new() } else { format!("From {}", board.cell) })
    };
    let problem = || {
        TICK.track();
        with_board(|board, now| board.problem(now).unwrap_or_default().to_owned())
    };
    let (is_lacking, text) = (move || reading.get().0.to_string(), move || reading.get().1);
    view! { <input id=format!("input-{name}") type="text" class="bound" readonly data-input=name aria-invalid=is_lacking prop:value=text />{hold}{unbind}{widgets::live_text("hint", cell)}{widgets::live_text("caution", problem)} }.into_any()
}

/// Puts the channel's mean in the place of the binding.
fn take_mean(draft: Draft, input: &'static Input, channel: &str) {
    match with_board(|board, now| capture::mean_for(input.variable, channel, board, now)) {
        Ok(mean) => {
            let is_simulated = with_board(|board, _| board.is_simulated);
            notices::dismiss("capture");
            notices::tell(format!("Took the mean of {channel}. {}", mean.steadiness));
            draft.edit(|job| {
                job.simulated |= is_simulated;
                mean.put(job, input.name());
            });
        }
        Err(why) => notices::fault("capture", format!("No mean was taken. {channel}: {why}.")),
    }
}

fn pretty_unit_in(reading: &str) -> String {
    let (digits, unit) = split_unit(reading);
    with_unit(&digits.parse().map_or(digits.to_owned(), |value| shortest(value, 7)), unit)
}

fn quantity(draft: Draft, input: &'static Input, is_wrong: Memo<bool>, is_required: Signal<bool>) -> AnyView {
    let name = input.name();
    let entry = RwSignal::new(Entry::of(input, &untrack(|| draft.typed(name)).unwrap_or_default()));
    let change = move |change: &dyn Fn(&mut Entry)| {
        entry.update(|entry| {
            change(entry);
            entry.settle_unit(input, UNIT_SYSTEM.get_untracked());
        });
        draft.set_input(input.name(), entry.with_untracked(|entry| entry.text(input)));
    };
    let unit = Memo::new(move |_| entry.with(|entry| entry.unit(input, UNIT_SYSTEM.get())));
    let units = reactive(move || {
        widgets::maybe(unit.get().map(|unit| {
            let options = unit_options(input.variable.measure.choices(), &unit);
            select(format!("Unit of {name}"), options, &unit, move |unit| change(&|entry| entry.choose_unit(&unit)))
        }))
    });
    let named = if let Form::Named(options) = input.form { options } else { &[] };
    let offer = move |(label, value): &'static (&'static str, &'static str)| {
        let fill = move || change(&|entry| *entry = Entry::of(input, value));
        widgets::button(format!("{label}: {}", pretty_unit_in(value)), "quiet", fill)
    };
    let is_empty = Memo::new(move |_| entry.with(|entry| entry.typed.is_empty()));
    let offers = reactive(move || {
        let usual = guidance::usual_values(input).iter().filter(|_| is_empty.get());
        named.iter().chain(usual).map(offer).collect::<Vec<_>>().into_any()
    });
    // The full keyboard, since a tablet's decimal keypad has no minus.
    view! {
        <span class="typing">
            <input
                id=format!("input-{name}")
                type="text"
                data-input=name
                autocomplete="off"
                autocapitalize="off"
                spellcheck="false"
                placeholder=move || Entry::placeholder(input, unit.get().as_deref())
                aria-required=move || is_required.get().to_string()
                aria-invalid=move || is_wrong.get().to_string()
                aria-describedby=format!("error-{name}")
                prop:value=move || entry.with(|entry| entry.typed.clone())
                on:input=move |event| change(&|entry| entry.typed = event_target_value(&event))
            />
        </span>
        {units}
        {offers}
    }
    .into_any()
}

pub fn hint(text: &str) -> AnyView {
    widgets::maybe((!text.is_empty()).then(|| widgets::markup("hint", html::prose(text))))
}
