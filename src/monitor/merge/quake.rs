//! One entry from the several reports on an observed earthquake.

use crate::event::{Action, Body, Hypocenter, Quake, Report, Stage, Time};

#[derive(Clone, Debug, PartialEq)]
pub struct StageReport {
    pub issued: Option<Time>,
    pub cancelled: bool,
    /// It came with JMA's own id, and so from the telegram itself rather than a conversion.
    pub official: bool,
    pub quake: Quake,
}

/// The newest report of each stage, the oldest first.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct QuakeState(pub Vec<StageReport>);

impl QuakeState {
    pub fn merge(&mut self, merged: &mut Report, report: &Report, quake: &Quake) -> bool {
        let new = StageReport {
            issued: report.issued,
            cancelled: report.cancelled(),
            official: report.id.is_official(),
            quake: quake.clone(),
        };
        let only_listed = self.0.iter().all(|part| part.quake.stage == Stage::Listed);
        let news = match self.0.iter_mut().find(|part| part.quake.stage == quake.stage) {
            // A list has no times to go by, so its latest word counts.
            Some(known) if quake.stage == Stage::Listed => std::mem::replace(known, new) != *known && only_listed,
            Some(known)
                if new.issued > known.issued || new.issued == known.issued && new.cancelled && !known.cancelled =>
            {
                *known = new;
                true
            }
            Some(known) => {
                let better = new.official && !known.official
                    || report.action == Action::Correct && new.official == known.official;
                if new.issued == known.issued && better && !known.cancelled {
                    *known = new;
                }
                false
            }
            None => {
                self.0.push(new);
                quake.stage != Stage::Listed
            }
        };
        self.0.sort_by_key(|part| (part.quake.stage != Stage::Listed, part.issued, part.cancelled, part.quake.stage));
        // The cancel of a supplement takes back only that supplement.
        let decisive = self.0.iter().rfind(|part| part.quake.stage <= Stage::Detail).or(self.0.last());
        merged.action = Action::cancel_if(decisive.is_some_and(|part| part.cancelled));
        merged.issued = self.0.last().and_then(|part| part.issued);
        if !merged.cancelled() {
            merged.body = Body::Quake(self.compose());
        } else if let (Body::Quake(known), false) = (&mut merged.body, report.cancelled()) {
            known.hypocenter.fill_from(&quake.hypocenter);
        }
        news
    }

    fn compose(&self) -> Quake {
        let mut merged = Quake::default();
        for StageReport { quake, .. } in self.0.iter().filter(|part| !part.cancelled) {
            // The long-period report lists only the areas that it concerns, and repeats an earlier hypocentre.
            let supplement = quake.stage == Stage::LongPeriod;
            if quake.hypocenter.place.is_some() && !(supplement && merged.hypocenter.place.is_some()) {
                merged.hypocenter = Hypocenter {
                    origin: quake.hypocenter.origin.or(merged.hypocenter.origin),
                    ..quake.hypocenter.clone()
                };
            } else {
                merged.hypocenter.fill_from(&quake.hypocenter);
            }
            if !quake.areas.is_empty() && (!supplement || merged.areas.is_empty()) {
                merged.areas.clone_from(&quake.areas);
            }
            merged.stage = merged.stage.max(quake.stage);
            merged.max_intensity = quake.max_intensity.or(merged.max_intensity);
            merged.long_period = quake.long_period.or(merged.long_period);
            // The flash's "await further news" does not undo what a report with a hypocentre said.
            let vague = quake.stage == Stage::Flash && merged.hypocenter.place.is_some();
            merged.tsunami = if vague { merged.tsunami.or(quake.tsunami) } else { quake.tsunami.or(merged.tsunami) };
            merged.comment = quake.comment.clone().or(merged.comment);
        }
        merged
    }
}
