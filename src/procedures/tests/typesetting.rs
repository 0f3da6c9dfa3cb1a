//! No LaTeX shows through in an equation.

use std::path::Path;

use crate::present::working;

#[track_caller]
pub fn check(html: &str, place: &str) {
    let fault =
        ["\\", "<merror", "<code>", "<mtext></mtext>", "</mi></mover>"].into_iter().find_map(|fault| html.find(fault));
    assert_eq!(fault.map(|at| html[at..].chars().take(80).collect::<String>()), None, "{place}");
}

/// The raw strings of the sources, which hold every equation, on whatever route a job must take to show it.
fn equations_in(path: &Path) -> Vec<String> {
    if path.is_dir() {
        let entries = path.read_dir().unwrap().map(|entry| entry.unwrap().path());
        return entries.filter(|path| !path.ends_with("tests")).flat_map(|path| equations_in(&path)).collect();
    }
    let source = std::fs::read_to_string(path).unwrap();
    let starts = source.match_indices("r\"").filter(|(at, _)| source[..*at].ends_with([' ', '(', '[']));
    starts.filter_map(|(at, _)| source[at + 2..].split('"').next()).map(str::to_owned).collect()
}

#[test]
fn every_equation_is_typeset() {
    let equations =
        ["src/cfr", "src/vocabulary", "src/procedures"].map(|folder| equations_in(Path::new(folder))).concat();
    assert!(equations.len() > 150, "only {} were found", equations.len());
    for latex in equations {
        let pieces = latex.split('$').enumerate().map(|(index, piece)| if index % 2 == 0 { piece } else { "{x}" });
        check(&working::math(&pieces.collect::<String>()), &latex);
    }
}

#[test]
fn a_symbol_keeps_its_hash_or_its_per_cent_sign() {
    let typeset = |id: &str| {
        let job = crate::procedures::find(id).unwrap().examples[0].job(id);
        working::steps(&crate::run::run(&job, &mut super::NoFiles).unwrap().steps)
    };
    assert!(typeset("ssv-calibration").contains("<mi>#</mi>"));
    assert!(typeset("denormalize").contains("<mi>%</mi><mtext>&nbsp;speed</mtext>"));
}
