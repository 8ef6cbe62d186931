//! What an early warning means at home.

use serde::Serialize;

use super::{Alert, Rules};
use crate::event::{Agency, Arrival, Class, Eew, Intensity};
use crate::geo::{Home, Waves, distance_km, estimate_intensity};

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
    pub fn at_home(&self, alert: &Alert, home: &Home) -> Option<HomeForecast> {
        let eew = alert.report.eew().filter(|_| !alert.report.cancelled())?;
        if let Some(area) = home.area().and_then(|own| eew.areas.iter().find(|area| *area.name == *own.ja)) {
            return Some(HomeForecast {
                intensity: area.intensity,
                arrival: area.arrival,
                warning: area.warning,
                basis: FigureSource::Jma,
            });
        }
        let arrival = Arrival::At(self.estimate.then(|| Waves::of(&eew.hypocenter))??.arrival(home.point)?);
        let intensity = estimate_intensity(&eew.hypocenter, alert.key.agency.scale(), home);
        Some(HomeForecast { intensity, arrival, warning: false, basis: FigureSource::Estimate })
    }

    /// Whether an alert may ring under the limit to home.
    pub(super) fn concerns_home(&self, alert: &Alert) -> bool {
        let (Some(eew), Some(least)) = (alert.report.eew(), self.thresholds.home_intensity) else { return true };
        self.homes.is_empty()
            || !self.warned_homes(alert).is_empty()
            || self.homes.iter().any(|home| self.may_reach(alert, eew, home, least))
    }

    fn may_reach(&self, alert: &Alert, eew: &Eew, home: &Home, least: Class) -> bool {
        let known = self.at_home(alert, home).and_then(|at_home| at_home.intensity);
        if known.is_some_and(|intensity| intensity.or_more() || self.reaches(intensity, least)) {
            return true;
        }
        let jma_speaks = alert.key.agency == Agency::Jma && home.area().is_some();
        let near = eew.hypocenter.point.is_none_or(|point| distance_km(point, home.point) <= FELT_KM);
        if jma_speaks && eew.warning && !alert.areas_are_current() {
            // The warning may be for home's area, and no figure of ours can rule that out.
            return true;
        }
        let too_weak = eew.max_intensity.is_some_and(|most| !most.or_more() && !self.reaches(most, least));
        let unlisted = jma_speaks
            && alert.areas_are_current()
            && !eew.areas.is_empty()
            && least >= LISTED_FROM
            && eew.areas.iter().all(|area| home.area().is_none_or(|own| *area.name != *own.ja));
        near && known.is_none() && !too_weak && !unlisted
    }
}
