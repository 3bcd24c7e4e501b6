//! The indices of the whole graph.

use serde::Serialize;

use super::estimate::doubt_about_width;
use super::{Analysis, Answered, Error};
use crate::resistance::{Indices, Job};

/// How well knit a whole graph is. For each index, lower is closer.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// The Kirchhoff index R: the sum of Ω(i,j) over unordered pairs, each weighted by the
    /// demand at both its ends.
    pub kirchhoff: f64,
    /// The multiplicative Kirchhoff index R* = vol·K.
    pub multiplicative_kirchhoff: f64,
    /// Kemeny's constant K: the mean steps to a target drawn from π, with H(i→i) = 0.
    pub kemeny: f64,
    /// The mean of Ω(i,j) over pairs of distinct nodes, weighted likewise.
    pub mean_resistance: f64,
    /// For an estimate, the standard error of `kirchhoff`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kirchhoff_error: Option<f64>,
    /// For an estimate, the standard error of `multiplicative_kirchhoff`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub multiplicative_kirchhoff_error: Option<f64>,
    /// For an estimate, the standard error of `kemeny`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kemeny_error: Option<f64>,
    /// For an estimate, the standard error of `mean_resistance`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mean_resistance_error: Option<f64>,
}

impl Analysis {
    /// The Kirchhoff indices, Kemeny's constant and the mean resistance.
    pub fn summary(&self) -> Result<Summary, Error> {
        self.logged(self.answer_summary())
    }

    pub(crate) fn answer_summary(&self) -> Answered<Summary> {
        let engine = self.engine(Job::Ranking, 0.0)?;
        let Indices { kirchhoff, multiplicative_kirchhoff, kemeny, mean_resistance } =
            engine.indices(&self.progress)?;

        let answer = self.answer(Summary {
            kirchhoff: kirchhoff.value,
            multiplicative_kirchhoff: multiplicative_kirchhoff.value,
            kemeny: kemeny.value,
            mean_resistance: mean_resistance.value,
            kirchhoff_error: self.error_field(kirchhoff),
            multiplicative_kirchhoff_error: self.error_field(multiplicative_kirchhoff),
            kemeny_error: self.error_field(kemeny),
            mean_resistance_error: self.error_field(mean_resistance),
        });
        Ok(answer
            .warn(doubt_about_width("the Kirchhoff index", kirchhoff))
            .warn(doubt_about_width("Kemeny's constant", kemeny)))
    }
}
