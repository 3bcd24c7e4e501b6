//! The chart of an objective against k. Its axes are worked out here, for every form that it is drawn in.

mod plot;
mod svg;
mod text;

pub(crate) use plot::{Glyphs, Mark};

use super::number::{distinct, round_step};
use crate::selection::Strategy;

/// One strategy's Ω(X) at sizes 1, 2, …
pub(crate) struct Series<'a> {
    pub(crate) strategy: Strategy,
    pub(crate) values: &'a [Option<f64>],
}

pub(crate) struct Chart<'a> {
    k: usize,
    series: Vec<Series<'a>>,
    low: f64,
    high: f64,
    /// Whether the first values of the random curve lie above `high`.
    clipped: bool,
}

/// Values that span more than this factor go on a logarithmic axis.
const WIDEST_LINEAR: f64 = 5.0;

impl<'a> Chart<'a> {
    pub(crate) fn new(k: usize, series: impl Iterator<Item = Series<'a>>) -> Self {
        let series: Vec<_> = series.filter(|it| it.values.iter().any(Option::is_some)).collect();
        let values = || series.iter().flat_map(|it| it.values).flatten().copied();
        let low = values().reduce(f64::min).unwrap_or(0.0);
        let highest = values().fold(low, f64::max);
        // A few random nodes can be so poor that they would flatten all the other curves.
        let settled = series
            .iter()
            .flat_map(|it| &it.values[if it.strategy == Strategy::Random { k / 4 } else { 0 }..]);
        let roomy = low + 1.3 * (settled.flatten().copied().fold(low, f64::max) - low);
        let clipped = roomy > low && highest - low > 1.5 * (roomy - low);
        let (low, high) = padded(low, if clipped { roomy } else { highest });
        Self { k, series, low, high, clipped }
    }

    /// Ends the axis where the first series starts, so that the others cannot flatten that one.
    pub(crate) fn up_to_first_series(self) -> Self {
        let values = self.series.iter().flat_map(|series| series.values).flatten().copied();
        let start = self.series.first().and_then(|series| series.values[0]);
        let Some((low, high)) = values.reduce(f64::min).zip(start) else { return self };
        let (low, high) = padded(low, high);
        Self { low, high, ..self }
    }

    pub(crate) fn series(&self) -> &[Series<'a>] {
        &self.series
    }

    /// The value at the bottom of the axis.
    pub(crate) fn low(&self) -> f64 {
        self.low
    }

    /// The value at the top of the axis. Higher values are not drawn.
    pub(crate) fn high(&self) -> f64 {
        self.high
    }

    pub(crate) fn is_logarithmic(&self) -> bool {
        self.low > 0.0 && self.high > WIDEST_LINEAR * self.low
    }

    /// `quantity` says what the values are.
    fn caption(&self, quantity: &str) -> String {
        let scale = if self.is_logarithmic() { ", log scale" } else { "" };
        let clipped = if self.clipped { "; random starts off the top" } else { "" };
        format!("{quantity} (lower is better{scale}{clipped})")
    }

    /// From 0 at the left to 1 at the right.
    fn across(&self, size: usize) -> f64 {
        if self.k == 1 { 0.5 } else { (size - 1) as f64 / (self.k - 1) as f64 }
    }

    /// From 0 at the top to 1 at the bottom.
    fn down(&self, value: f64) -> f64 {
        let scaled = |value: f64| if self.is_logarithmic() { value.ln() } else { value };
        (scaled(self.high) - scaled(value)) / (scaled(self.high) - scaled(self.low))
    }

    /// The series' points as (across, down), in runs that a missing or clipped value breaks.
    fn runs(&self, series: &Series) -> Vec<Vec<(f64, f64)>> {
        let point = |(value, size): (&Option<f64>, _)| {
            Some((self.across(size), self.down(value.filter(|&it| it <= self.high)?)))
        };
        let points: Vec<_> = series.values.iter().zip(1..).map(point).collect();
        points.split(Option::is_none).map(|run| run.iter().flatten().copied().collect()).collect()
    }

    /// Round sizes to mark, about `most` of them.
    fn size_marks(&self, most: usize) -> Vec<usize> {
        let step = round_step((self.k as f64 / most as f64).max(1.0)) as usize;
        (1..=self.k).filter(|size| size % step == 0 || (*size == 1 && step > 2)).collect()
    }

    /// Round values to mark, each as how far down it lies and its text.
    fn value_marks(&self) -> Vec<(f64, String)> {
        let (low, high) = (self.low, self.high);
        let mut values: Vec<f64> = if self.is_logarithmic() {
            let (first, last) = (low.log10().floor() as i32, high.log10().ceil() as i32);
            let multiples: &[f64] = match high / low {
                ..30.0 => &[1.0, 2.0, 3.0, 5.0],
                ..1e3 => &[1.0, 2.0, 5.0],
                _ => &[1.0],
            };
            let powers = (first..=last).step_by(1 + (last - first) as usize / 10);
            powers
                .flat_map(|power| multiples.iter().map(move |it| it * 10f64.powi(power)))
                .collect()
        } else {
            let step = round_step((high - low) / 7.0);
            (0..=8).map(|mark| ((low / step).floor() + f64::from(mark)) * step).collect()
        };
        values.retain(|value| (low..=high).contains(value));
        let labels = if self.is_logarithmic() && high / low > 1e5 {
            values.iter().map(|power| format!("{power:.0e}")).collect()
        } else {
            distinct(&values)
        };
        values.iter().map(|&value| self.down(value)).zip(labels).collect()
    }
}

/// The ends of an axis for values from `low` to `high`, moved apart if they are all but equal.
fn padded(low: f64, high: f64) -> (f64, f64) {
    match high {
        0.0 => (0.0, 1.0),
        _ if high - low < 1e-6 * high => (0.9 * low, 1.1 * high),
        _ => (low, high),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::Style;

    #[test]
    fn flat_zero_missing_and_extreme_values_all_get_marked_axes() {
        let curves: [&[Option<f64>]; 6] = [
            &[Some(3.0)],
            &[Some(0.0)],
            &[None, None],
            &[Some(2.0), None, Some(0.0)],
            &[Some(1e200), Some(1e-200)],
            &[Some(8.2441e9), Some(8.2440e9)],
        ];
        for values in curves {
            let series = Series { strategy: Strategy::Greedy, values };
            let chart = Chart::new(values.len(), [series].into_iter());
            assert!(chart.value_marks().len() >= 2, "{values:?}");
            let mut drawn = Vec::new();
            chart.write_text("Ω(X)", Style::default(), &mut drawn).unwrap();
            chart.write_svg("Ω(X)", "test", &mut drawn).unwrap();
            assert!(!String::from_utf8_lossy(&drawn).contains("NaN"), "{values:?}");
        }
    }
}
