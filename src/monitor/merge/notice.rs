//! Eruption flashes, volcano reports and bulletins.

use std::collections::HashSet;

use crate::event::limits::AREAS;
use crate::event::{Action, Body, Eruption, Report};

/// Gathers the areas from every copy; a correction replaces what it states.
pub fn merge_eruption(merged: &mut Report, report: &Report, new: &Eruption) -> bool {
    let was_cancelled = merged.cancelled();
    let Body::Eruption(known) = &mut merged.body else { return false };
    let corrects = report.action == Action::Correct && report.issued >= merged.issued && !was_cancelled;
    let before = known.clone();
    let (first, second) = if corrects { (new, &before) } else { (&before, new) };
    let mut codes = HashSet::new();
    let replaced = corrects && !new.towns.is_empty();
    let towns = first.towns.iter().chain(second.towns.iter().filter(|_| !replaced));
    *known = Eruption {
        volcano: first.volcano.clone().or(second.volcano.clone()),
        title: first.title.clone().or(second.title.clone()),
        headline: first.headline.clone().or(second.headline.clone()),
        erupted: first.erupted.or(second.erupted),
        towns: towns.filter(|town| codes.insert(&town.code)).take(AREAS).cloned().collect(),
    };
    let news = if report.cancelled() { !was_cancelled } else { corrects && *known != before };
    if news {
        (merged.action, merged.issued) = (report.action, report.issued.or(merged.issued));
    }
    news
}

/// The latest telegram replaces the one before; a cancel keeps its words.
pub fn merge_whole(merged: &mut Report, report: &Report) -> bool {
    let news = match report.action {
        _ if merged.cancelled() => false,
        Action::Issue => report.issued > merged.issued,
        Action::Correct => {
            report.issued > merged.issued || report.issued == merged.issued && merged.action == Action::Issue
        }
        Action::Cancel => report.issued >= merged.issued,
    };
    if news {
        (merged.action, merged.issued) = (report.action, report.issued);
        if !report.cancelled() {
            merged.body = report.body.clone();
        }
    }
    news
}
