use super::help::{GLOSSARY, is_for, sentence};
use super::tasks::WORDS;
use super::usual::USUAL;
use super::*;
use crate::framework::Input;
use crate::procedures::{CATALOG, find};
use crate::units::UnitSystem;

fn inputs() -> impl Iterator<Item = &'static Input> {
    CATALOG.iter().flat_map(|procedure| procedure.inputs())
}

#[test]
fn guidance_names_only_what_there_is() {
    let of_tasks = TASKS.iter().flat_map(|task| task.ways).map(|(id, _)| id);
    for id in of_tasks.chain(WORDS.iter().flat_map(|(_, ids)| *ids)) {
        assert!(find(id).is_ok(), "{id}");
    }
    for procedure in CATALOG {
        for part in sections(procedure).iter().flat_map(|section| section.parts) {
            let is_table = procedure.tables.iter().any(|spec| spec.name == *part);
            assert!(is_table || procedure.all_groups().any(|group| group.title == *part), "{part}");
        }
    }
    for key in GLOSSARY.lines().flat_map(|line| line.split_once(": ").unwrap().0.split(' ')) {
        assert!(inputs().any(|input| is_for(key, input)), "{key}");
    }
}

#[test]
fn each_usual_value_is_one_that_its_field_takes() {
    for (name, _, values) in USUAL {
        let input = inputs().find(|input| input.name() == *name && usual_values(input) == *values).unwrap();
        values.iter().for_each(|(_, text)| assert!(input.parse(text, None).is_ok(), "{name}"));
    }
}

#[test]
fn a_name_with_two_meanings_gets_the_help_of_its_own() {
    let of = |procedure: &str| help(find(procedure).unwrap().input("gamma").unwrap(), UnitSystem::Si);
    assert!(of("ssv-flow").contains("specific heats") && of("ssv-flow").ends_with("it is 1.399."));
    assert!(of("emission-test").contains("atomic ratio"));
}

#[test]
fn each_field_has_a_sentence_of_its_own() {
    let lacking: Vec<_> = inputs().filter(|input| sentence(input).is_none()).map(Input::name).collect();
    assert!(lacking.is_empty(), "{lacking:?}");
}
