//! What an alert means at home.

use std::collections::BTreeSet;

use serde::Serialize;

use super::{Alert, Rules};
use crate::event::{Agency, Arrival, Class, Intensity, Report, Text};
use crate::geo::{Home, Place, Waves, distance_km, estimate_intensity};

/// No earthquake further away than this has shaken a place to an alarming intensity.
const FELT_KM: f64 = 1000.0;
/// JMA lists the areas for which it expects this or more.
const LISTED_FROM: Class = Class::Four;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum FigureSource {
    Jma,
    Estimate,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HomeForecast {
    pub intensity: Option<Intensity>,
    pub arrival: Arrival,
    pub warning: bool,
    pub basis: FigureSource,
}

impl Rules {
    /// JMA's figures for home's area, or on request ours where it gives none.
    pub fn at_home(&self, report: &Report, home: &Home) -> Option<HomeForecast> {
        let eew = report.eew().filter(|_| !report.cancelled())?;
        if let Some(area) = home.area().and_then(|own| eew.areas.iter().find(|area| *area.name == *own.ja)) {
            return Some(HomeForecast {
                intensity: area.intensity,
                arrival: area.arrival,
                warning: area.warning,
                basis: FigureSource::Jma,
            });
        }
        let arrival = Arrival::At(self.estimate.then(|| Waves::of(&eew.hypocenter))??.arrival(home.point)?);
        let intensity = estimate_intensity(&eew.hypocenter, report.agency.scale(), home);
        Some(HomeForecast { intensity, arrival, warning: false, basis: FigureSource::Estimate })
    }

    /// The codes of the homes' areas that an early warning warns.
    pub(super) fn warned_home_areas(&self, report: &Report) -> BTreeSet<Text> {
        let Some(eew) = report.eew() else { return BTreeSet::new() };
        let is_warned = |own: &&&Place| eew.areas.iter().any(|area| area.warning && *area.name == *own.ja);
        self.homes.iter().filter_map(|home| home.areas.iter().find(is_warned)).map(|area| area.code.into()).collect()
    }

    /// The names of the homes' tsunami coasts.
    pub(super) fn home_coasts(&self) -> impl Iterator<Item = &'static str> {
        self.homes.iter().filter_map(|home| Some(home.coast?.ja))
    }

    /// Whether an early warning may ring under the limit to home.
    pub(super) fn may_ring_for_home(&self, report: &Report, areas_are_current: bool) -> bool {
        self.thresholds.home_intensity.is_none_or(|least| self.may_reach_a_home(report, areas_are_current, least))
    }

    /// Whether an alert cannot be ruled out for every home; with no home set, none can.
    pub fn may_concern_home(&self, alert: &Alert) -> bool {
        if let Some(state) = alert.eew_state() {
            let least = self.thresholds.home_intensity.unwrap_or(LISTED_FROM);
            return self.may_reach_a_home(&alert.report, state.areas_are_current(), least);
        }
        let Some(tsunami) = alert.report.tsunami() else { return true };
        let is_warned =
            |own: &Place| tsunami.coasts().iter().any(|it| *it.name == *own.ja && it.presumed_level().in_force());
        self.homes.is_empty() || self.homes.iter().any(|home| home.coast.is_none_or(is_warned))
    }

    fn may_reach_a_home(&self, report: &Report, areas_are_current: bool, least: Class) -> bool {
        self.homes.is_empty()
            || !self.warned_home_areas(report).is_empty()
            || self.homes.iter().any(|home| self.may_reach(report, areas_are_current, home, least))
    }

    fn may_reach(&self, report: &Report, areas_are_current: bool, home: &Home, least: Class) -> bool {
        let Some(eew) = report.eew() else { return true };
        let known = self.at_home(report, home).and_then(|at_home| at_home.intensity);
        if known.is_some_and(|intensity| intensity.or_more() || self.reaches(intensity, least)) {
            return true;
        }
        let jma_speaks = report.agency == Agency::Jma && home.area().is_some();
        let near = eew.hypocenter.point.is_none_or(|point| distance_km(point, home.point) <= FELT_KM);
        if jma_speaks && eew.warning && !areas_are_current {
            // The warning may be for home's area, and no figure of ours can rule that out.
            return true;
        }
        let too_weak = eew.max_intensity.is_some_and(|most| !most.or_more() && !self.reaches(most, least));
        let unlisted = jma_speaks
            && areas_are_current
            && !eew.areas.is_empty()
            && least >= LISTED_FROM
            && eew.areas.iter().all(|area| home.area().is_none_or(|own| *area.name != *own.ja));
        near && known.is_none() && !too_weak && !unlisted
    }
}
