//! The order of early warnings.

use std::cmp::Ordering;
use std::collections::HashMap;

use crate::event::limits::AREAS;
use crate::event::{Action, Area, Body, Eew, Intensity, Report, Series, Time};

#[derive(Clone, Debug, PartialEq)]
pub struct IssuedEew {
    pub issued: Option<Time>,
    pub eew: Eew,
}

impl IssuedEew {
    /// By serial; a report whose serial could not be read is placed by its time.
    fn order(&self, other: &Self) -> Ordering {
        match (self.eew.serial, other.eew.serial) {
            (Some(own), Some(other)) => own.cmp(&other),
            _ => self.issued.cmp(&other.issued),
        }
    }

    fn fill_from(&mut self, other: &Self) {
        let (own, eew) = (&mut self.eew, &other.eew);
        self.issued = self.issued.or(other.issued);
        own.serial = own.serial.or(eew.serial);
        own.is_final |= eew.is_final;
        own.warning |= eew.warning;
        own.hypocenter.fill_from(&eew.hypocenter);
        if own.max_intensity.is_none()
            || eew.max_intensity == own.max_intensity.and_then(Intensity::class).map(Intensity::AtLeast)
        {
            own.max_intensity = eew.max_intensity;
        }
        if own.areas.is_empty() {
            own.areas.clone_from(&eew.areas);
        }
    }
}

/// The newest report of each series, and what has ever been warned.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct EewState {
    pub forecast: Option<IssuedEew>,
    pub summary: Option<IssuedEew>,
    pub telegram: Option<IssuedEew>,
    pub warning: bool,
    pub warned: Vec<Area>,
}

impl EewState {
    pub fn merge(&mut self, merged: &mut Report, report: &Report, eew: &Eew) -> bool {
        if report.cancelled() {
            // Its serial and its body say nothing, and what is known stays.
            let news = !merged.cancelled();
            if news {
                (merged.action, merged.issued) = (Action::Cancel, report.issued.or(merged.issued));
            }
            return news;
        }
        let new = IssuedEew { issued: report.issued, eew: eew.clone() };
        let newest = if eew.series == Series::Warning { self.telegram.as_ref() } else { self.head() };
        let first_warning = eew.warning && !self.warning;
        let news = first_warning || newest.is_none_or(|newest| new.order(newest).is_gt());
        let slot = match eew.series {
            Series::Forecast => &mut self.forecast,
            Series::Summary => &mut self.summary,
            Series::Warning => &mut self.telegram,
        };
        let order = slot.as_ref().map_or(Ordering::Greater, |known| new.order(known));
        match (order, slot) {
            (Ordering::Greater, slot) => *slot = Some(new),
            (Ordering::Equal, Some(known)) => known.fill_from(&new),
            _ => {}
        }
        self.warning |= eew.warning;
        // A warning telegram is never too late to add an area, as it has none to take away.
        if order.is_ge() || first_warning || eew.series == Series::Warning {
            self.remember_warned(&eew.areas, order.is_gt());
        }
        if let Some(mut composed) = self.compose() {
            if let Some(known) = merged.hypocenter().filter(|_| composed.eew.hypocenter.place.is_none()) {
                composed.eew.hypocenter.place.clone_from(&known.place);
            }
            merged.body = Body::Eew(composed.eew);
            if !merged.cancelled() {
                merged.issued = composed.issued;
            }
        }
        news
    }

    pub fn areas_are_current(&self) -> bool {
        let has_areas =
            |report: &IssuedEew| report.eew.series == Series::Forecast && report.eew.warning == self.warning;
        let complete = self.head().map_or(self.telegram.is_some(), has_areas);
        complete && !(self.warning && self.warned.is_empty())
    }

    /// The forecast with the highest serial; of two copies, the richer.
    fn head(&self) -> Option<&IssuedEew> {
        self.summary.iter().chain(&self.forecast).max_by(|a, b| a.order(b))
    }

    fn remember_warned(&mut self, areas: &[Area], newer: bool) {
        let mut warned: HashMap<_, _> =
            areas.iter().filter(|area| area.warning).map(|area| (&area.name, area)).collect();
        for known in &mut self.warned {
            if let Some(area) = warned.remove(&known.name).filter(|_| newer) {
                *known = area.clone();
            }
        }
        self.warned.extend(areas.iter().filter(|area| warned.remove(&area.name).is_some()).cloned());
        self.warned.truncate(AREAS);
    }

    fn compose(&self) -> Option<IssuedEew> {
        let mut merged = self.head().or(self.telegram.as_ref())?.clone();
        match (&self.forecast, &self.summary) {
            (Some(forecast), Some(summary)) if forecast.order(summary).is_eq() => merged.fill_from(summary),
            (Some(forecast), Some(summary)) if forecast.order(summary).is_lt() => {
                // A poorer feed is ahead: what it cannot say stays as the richer one last said it.
                let (own, rich) = (&mut merged.eew, &forecast.eew);
                if own.hypocenter.assumed {
                    own.hypocenter.clone_from(&rich.hypocenter);
                }
                own.hypocenter.fill_from(&rich.hypocenter);
                own.max_intensity = own.max_intensity.or(rich.max_intensity);
                own.areas.clone_from(&rich.areas);
            }
            _ => {}
        }
        // A warning must not be shown with the mild figures of the forecast before it.
        let overtaken =
            self.telegram.as_ref().filter(|telegram| !merged.eew.warning && telegram.issued >= merged.issued);
        if let Some(telegram) = overtaken {
            let (own, newer) = (&mut merged.eew, &telegram.eew);
            let older = std::mem::replace(&mut own.hypocenter, newer.hypocenter.clone());
            own.hypocenter.fill_from(&older);
            own.max_intensity = newer.max_intensity.or(own.max_intensity);
            merged.issued = telegram.issued;
        }
        let mut warned: HashMap<_, _> = self.warned.iter().map(|area| (&area.name, area)).collect();
        for area in &mut merged.eew.areas {
            match warned.remove(&area.name) {
                Some(newer) if overtaken.is_some() => *area = newer.clone(),
                Some(_) => area.warning = true,
                None => {}
            }
        }
        merged.eew.areas.extend(self.warned.iter().filter(|area| warned.contains_key(&area.name)).cloned());
        merged.eew.areas.truncate(AREAS);
        merged.eew.warning = self.warning;
        merged.eew.series = if self.head().is_some() { Series::Forecast } else { Series::Warning };
        Some(merged)
    }
}
