//! The channels of a recording, or of one of its groups, under headings that tell them apart.

use std::collections::HashMap;
use std::sync::Arc;

use super::channel::{Channel, Recording};
use crate::error::{Error, Remedy, Result, listed, quoted};
use crate::table::heading::{Heading, unbracketed};
use crate::table::limits::MOST_COLUMNS;
use crate::table::wording::Wording;

#[derive(Clone, Debug)]
pub struct Listing {
    pub recording: Arc<Recording>,
    /// The channel of each column after the first, which is the time.
    indices: Vec<usize>,
}

impl Listing {
    pub fn new(recording: Arc<Recording>, group: Option<&str>) -> Result<Self> {
        let is_listed = |index: &usize| group.is_none_or(|group| *recording.channels[*index].group == *group);
        let indices: Vec<usize> = (0..recording.channels.len()).filter(is_listed).collect();
        if indices.len() >= MOST_COLUMNS {
            let groups = listed(recording.groups.iter().map(|name| quoted(name)));
            let message =
                format!("it has more than the limit of 2,000 columns; choose a group as the sheet, from {groups}");
            return Err(Error::new(message).with(Remedy::ChooseSheet));
        }
        Ok(Self { recording, indices })
    }

    pub fn channels(&self) -> Vec<&Channel> {
        self.indices.iter().map(|index| &self.recording.channels[*index]).collect()
    }

    pub fn first_heading(&self, is_timed: bool) -> Heading {
        let (text, name) = self.recording.time_heading;
        match is_timed {
            true => Heading { text: text.to_owned(), unit: Some("s".to_owned()), ..Heading::parse(name) },
            false => Heading::parse("sample no."),
        }
    }

    /// A name that is repeated gets its group before it, and if that is not enough a number after it.
    pub fn headings(&self) -> Vec<Heading> {
        let channels = self.channels();
        let first = self.first_heading(channels.iter().any(|channel| channel.clock.is_some()));
        let mut headings: Vec<Heading> = [first].into_iter().chain(channels.iter().map(|own| heading(own))).collect();
        let is_grouped = channels.iter().any(|channel| channel.group != channels[0].group);
        for (index, _) in repeats(&headings).into_iter().filter(|(index, _)| is_grouped && *index > 0) {
            headings[index].text = format!("{}/{}", channels[index - 1].group, headings[index].text);
        }
        for (index, number) in repeats(&headings) {
            headings[index].text = format!("{} #{number}", headings[index].text);
        }
        headings
    }
}

/// The channel's own unit counts. One in its name is split off only if it is the same, or the only one.
fn heading(channel: &Channel) -> Heading {
    let (parsed, unit) = (Heading::parse(channel.name.trim()), unbracketed(channel.unit.trim()));
    let own = match ["", "-"].contains(&unit) || parsed.unit.as_deref() == Some(unit) {
        true => parsed,
        false => Heading { name: parsed.text.clone(), unit: Some(unit.to_owned()), ..parsed },
    };
    // `Speed` in a group called `Setpoints` is no measurement.
    let is_demand = Wording::of(&channel.group).has("setpoint") && !Wording::of(&own.name).has("actual");
    if is_demand { Heading { name: format!("{} setpoint", own.name), ..own } } else { own }
}

/// The index of each heading that another shares, and its number among those.
fn repeats(headings: &[Heading]) -> Vec<(usize, usize)> {
    let mut indices: HashMap<&str, Vec<usize>> = HashMap::new();
    for (index, heading) in headings.iter().enumerate() {
        indices.entry(&heading.text).or_default().push(index);
    }
    indices.into_values().filter(|same| same.len() > 1).flat_map(|same| same.into_iter().zip(1..)).collect()
}
