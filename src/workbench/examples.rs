//! Which of the regulation's worked examples are on show.

use crate::run::worked_examples::{Audit, Finding, Verdict};

/// In the order in which they are offered.
const OUTCOMES: [Verdict; 6] = [
    Verdict::Agrees,
    Verdict::Rounding,
    Verdict::Misprint,
    Verdict::NotRecomputable,
    Verdict::InPicture,
    Verdict::Unexplained,
];

/// `None` lets all through.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Filter {
    pub section: Option<&'static str>,
    pub outcome: Option<Verdict>,
}

impl Filter {
    /// The figures of an example that pass.
    pub fn figures(self, audit: &Audit) -> impl Iterator<Item = &Finding> {
        let is_in_section = self.section.is_none_or(|section| section == audit.section());
        let passes = move |finding: &&Finding| is_in_section && self.outcome.is_none_or(|own| own == finding.verdict);
        audit.findings.iter().filter(passes)
    }

    pub fn count(self, audits: &[Audit]) -> usize {
        audits.iter().flat_map(|audit| self.figures(audit)).count()
    }
}

/// The sections that have an example, in the regulation's order.
pub fn sections(audits: &[Audit]) -> Vec<&'static str> {
    audits.chunk_by(|a, b| a.section() == b.section()).map(|own| own[0].section()).collect()
}

/// The outcomes that some figure has.
pub fn outcomes(audits: &[Audit]) -> Vec<Verdict> {
    OUTCOMES.into_iter().filter(|own| Filter { section: None, outcome: Some(*own) }.count(audits) > 0).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::run::worked_examples;

    #[test]
    fn each_figure_is_under_one_section_and_one_outcome() {
        let audits = worked_examples::all();
        let of_section = |section| {
            let count = |outcome| Filter { section: Some(section), outcome: Some(outcome) }.count(&audits);
            outcomes(&audits).into_iter().map(count).sum::<usize>()
        };
        let all: usize = audits.iter().map(|audit| audit.findings.len()).sum();
        assert_eq!(sections(&audits).into_iter().map(of_section).sum::<usize>(), all);
        assert_eq!(Filter::default().count(&audits), all);
        let filter = Filter { section: Some("1065.630"), outcome: Some(Verdict::Misprint) };
        let found = audits.iter().flat_map(|audit| filter.figures(audit)).map(|finding| finding.output);
        assert_eq!(found.collect::<Vec<_>>(), ["a_g"]);
    }
}
