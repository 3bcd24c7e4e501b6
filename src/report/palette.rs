//! Perceptual colour maps, and the scale that takes a heatmap's values onto them.

use crate::resistance::Measure;

/// Red, green and blue.
pub(crate) type Rgb = [u8; 3];

/// The share of a sample that may fall off each end of a scale, so that outliers do not flatten it.
const CLIPPED: f64 = 0.005;

/// Takes values to positions from 0 to 1, and positions to colours.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum HeatScale {
    /// For positive values: logarithmic between two logarithms, on viridis.
    Log { low: f64, high: f64 },
    /// For signed values: linear within about `knee` of zero and logarithmic out to ±`limit`,
    /// from blue through white to red.
    Diverging { knee: f64, limit: f64 },
}

impl HeatScale {
    /// The scale for `measure` that spreads `sample` over the colours. NaN and 0 are passed over.
    pub(crate) fn fit(measure: Measure, sample: impl IntoIterator<Item = f64>) -> Self {
        let mut sizes: Vec<f64> =
            sample.into_iter().map(f64::abs).filter(|size| size.is_normal()).collect();
        if sizes.is_empty() {
            sizes.push(1.0);
        }
        let mut quantile = |share: f64| {
            let place = (share * (sizes.len() - 1) as f64).round() as usize;
            *sizes.select_nth_unstable_by(place, f64::total_cmp).1
        };
        let top = quantile(1.0 - CLIPPED);
        match measure {
            Measure::Resistance | Measure::Commute | Measure::Hitting => {
                let (low, high) = (quantile(CLIPPED).ln(), top.ln());
                // Equal values get the middle colour, and their rounding errors stay unseen.
                let margin = if high - low < 1e-6 { std::f64::consts::LN_2 } else { 0.0 };
                Self::Log { low: low - margin, high: high + margin }
            }
            _ => Self::Diverging { knee: quantile(0.75).max(top * 1e-6), limit: top },
        }
    }

    /// Where `value` lies, clipped to 0..=1. On a diverging scale zero is at ½.
    pub(crate) fn position(self, value: f64) -> f64 {
        let position = match self {
            Self::Log { low, high } => (value.max(0.0).ln() - low) / (high - low),
            Self::Diverging { knee, limit } => {
                0.5 + 0.5 * (value / knee).asinh() / (limit / knee).asinh()
            }
        };
        if position.is_nan() { 0.5 } else { position.clamp(0.0, 1.0) }
    }

    /// The value at `position`, for a legend.
    pub(crate) fn value_at(self, position: f64) -> f64 {
        match self {
            Self::Log { low, high } => (low + position * (high - low)).exp(),
            Self::Diverging { knee, limit } => {
                knee * ((2.0 * position - 1.0) * (limit / knee).asinh()).sinh()
            }
        }
    }

    /// The colour at `position`.
    pub(crate) fn colour_at(self, position: f64) -> Rgb {
        match self {
            Self::Log { .. } => colorous::VIRIDIS.eval_continuous(position),
            Self::Diverging { .. } => colorous::RED_BLUE.eval_continuous(1.0 - position),
        }
        .into_array()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_outlier_does_not_flatten_the_scale() {
        let sample = (1..=1000).map(f64::from).chain([1e30, 0.0, f64::NAN]);
        let scale = HeatScale::fit(Measure::Resistance, sample);
        assert!((0.4..0.7).contains(&scale.position(100.0)));
        assert_eq!((scale.position(0.0), scale.position(1e30)), (0.0, 1.0));
    }

    #[test]
    fn a_legend_inverts_the_scale() {
        for measure in [Measure::Hitting, Measure::Affinity] {
            for sample in [vec![], vec![2.0; 3], vec![0.001, 0.02, 0.3, 0.4, 9.0]] {
                let scale = HeatScale::fit(measure, sample);
                for position in [0.0, 0.3, 0.5, 1.0] {
                    assert!((scale.position(scale.value_at(position)) - position).abs() < 1e-12);
                }
            }
        }
        assert_eq!(HeatScale::fit(Measure::Affinity, [-0.1, 0.5]).position(0.0), 0.5);
    }
}
