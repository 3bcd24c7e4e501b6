//! Numbers for people: significant digits, counts, whole columns and the proven gap.

use std::ops::RangeInclusive;
use std::time::Duration;

use crate::api::Notation;
pub(crate) use crate::message::count;
use crate::ties::TIE;

/// The powers of ten that are written out in full.
const PLAIN: RangeInclusive<i32> = -4..=8;

/// `value` to `digits` significant digits, without trailing zeros: `103.1`, `0.25`, `8.244e9`.
/// Digits before the point are never rounded away.
pub(crate) fn significant(value: f64, digits: usize) -> String {
    if value == 0.0 {
        return "0".into();
    }
    let after_first = digits.saturating_sub(1);
    let scientific = format!("{value:.after_first$e}");
    let Some((mantissa, power)) = scientific.split_once('e') else {
        return scientific;
    };
    match power.parse() {
        Ok(power) if PLAIN.contains(&power) => {
            let decimals = (after_first as i32 - power).max(0) as usize;
            without_trailing_zeros(&format!("{value:.decimals$}")).into()
        }
        _ => format!("{}e{power}", without_trailing_zeros(mantissa)),
    }
}

/// An estimate to the digits that its `error` leaves meaningful: `103.1 ± 1.2`, `8.2441e9 ± 3.1e6`.
pub(crate) fn with_error(value: f64, error: f64, sign: &str) -> String {
    let last_place = power_of_ten(error) - 1;
    let digits = (power_of_ten(value.abs().max(error)) - last_place + 1).clamp(2, 10) as usize;
    if last_place >= -7 && digits < 10 && value.abs().max(error) < 1e9 {
        return format!("{} {sign} {}", to_place(value, last_place), to_place(error, last_place));
    }
    format!("{value:.0$e} {sign} {error:.1e}", digits - 1)
}

/// The same without the error, and with one digit less: `≈103`, `≈8.244e9`.
pub(crate) fn roughly(value: f64, error: f64) -> String {
    let digits =
        (power_of_ten(value.abs().max(error)) - power_of_ten(error) + 1).clamp(1, 6) as usize;
    let power = power_of_ten(value.abs().max(error));
    if (*PLAIN.start()..6).contains(&power) {
        format!("≈{}", to_place(value, power + 1 - digits as i32))
    } else {
        format!("≈{value:.0$e}", digits - 1)
    }
}

/// `value` in full, rounded to a multiple of 10 to the power `place`. Trailing zeros stay.
fn to_place(value: f64, place: i32) -> String {
    let unit = 10f64.powi(place);
    // Adding zero turns −0 into 0.
    format!("{:.1$}", (value / unit).round() * unit + 0.0, (-place).max(0) as usize)
}

/// `value` to `digits` significant digits, or with its `error` if it has one.
pub(crate) fn maybe_with_error(
    value: f64,
    digits: usize,
    error: Option<f64>,
    sign: &str,
) -> String {
    match error.filter(|&error| error > 0.0) {
        Some(error) => with_error(value, error, sign),
        None => significant(value, digits),
    }
}

/// The marks of an axis or a legend, with three significant digits or as many as tell them apart.
pub(super) fn distinct(values: &[f64]) -> Vec<String> {
    let shown = |digits| values.iter().map(|&it| significant(it, digits)).collect::<Vec<_>>();
    let enough = |&digits: &usize| shown(digits).windows(2).all(|two| two[0] != two[1]);
    shown((3..10).find(enough).unwrap_or(10))
}

/// The smallest of 1, 2 or 5 times a power of ten that is at least `step`.
pub(super) fn round_step(step: f64) -> f64 {
    let unit = 10f64.powi(power_of_ten(step));
    [1.0, 2.0, 5.0].into_iter().find(|times| times * unit >= step).unwrap_or(10.0) * unit
}

fn without_trailing_zeros(number: &str) -> &str {
    if number.contains('.') { number.trim_end_matches('0').trim_end_matches('.') } else { number }
}

/// A number of things: `1 node`, `71,307 nodes`.
pub(crate) fn counted(number: usize, thing: &str) -> String {
    format!("{} {thing}{}", count(number), if number == 1 { "" } else { "s" })
}

/// Four significant digits with their zeros, for a column whose values differ widely in size.
pub(crate) fn figure(value: f64) -> String {
    let notation = match value.abs() {
        size if size >= 999_999.5 => Column::Scientific(3),
        size if size >= 0.001 => Column::Fixed((3.0 - size.log10().floor()).max(0.0) as usize),
        _ => Column::Scientific(2),
    };
    notation.format(value)
}

/// A positive `value` to `digits` significant digits, and never above it, as a lower bound needs.
pub(crate) fn rounded_down(value: f64, digits: usize) -> String {
    let unit = 10f64.powi(power_of_ten(value) + 1 - digits as i32);
    significant((value / unit).floor() * unit, digits)
}

/// A forecast, as roughly as it is known: `20 seconds`, `7 minutes`, `30 hours`.
pub(crate) fn roughly_long(time: Duration) -> String {
    match time.as_secs().max(1) {
        seconds @ ..120 => format!("{} seconds", seconds.next_multiple_of(5)),
        seconds @ ..7200 => format!("{} minutes", seconds / 60),
        seconds => format!("{} hours", count(seconds / 3600)),
    }
}

/// A fraction in hundredths, to a tenth of one: `24.2%`. Only none and all look like none and all.
pub(crate) fn percent(fraction: f64) -> String {
    match 100.0 * fraction {
        few if few > 0.0 && few < 0.05 => "<0.1%".into(),
        most if most >= 99.95 && fraction < 1.0 - TIE => ">99.9%".into(),
        hundredths => format!("{hundredths:.1}%"),
    }
}

/// A probability to three digits, in hundredths unless it is tiny: `8.89%`, `6.35e-12`. Only 1 looks like all.
pub(crate) fn chance_in_words(chance: f64) -> String {
    if chance > 0.0 && chance < 1e-9 {
        significant(chance, 3)
    } else if chance > 0.0 && chance < 1e-5 {
        let decimals = -chance.log10().floor() as usize;
        format!("{:.decimals$}%", 100.0 * chance)
    } else if chance > 0.9995 && chance < 1.0 {
        ">99.9%".into()
    } else {
        format!("{}%", significant(100.0 * chance, 3))
    }
}

/// The second number beside the first, in hundredths with a sign. Each comes with any standard
/// error, and a change of less than three of those is not given.
pub(crate) fn change(
    [(before, before_error), (after, after_error)]: [(f64, Option<f64>); 2],
) -> String {
    let error = before_error.unwrap_or(0.0).hypot(after_error.unwrap_or(0.0));
    match 100.0 * (after / before - 1.0) {
        unknown if !unknown.is_finite() => "-".into(),
        _ if (after - before).abs() < 3.0 * error => "unclear".into(),
        // Less than the two numbers' own accuracy.
        none if none.abs() < 2e-7 => "0".into(),
        slight if slight.abs() < 0.01 => format!("{slight:+.1e}%"),
        other => format!("{other:+.2}%"),
    }
}

/// One notation for a column of numbers, so that their points line up when right-aligned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Column {
    /// With this many decimals.
    Fixed(usize),
    /// With this many decimals in the mantissa.
    Scientific(usize),
}

impl Column {
    /// The digits for these values of an answer's column.
    pub(crate) fn of(values: impl IntoIterator<Item = f64>, notation: Notation) -> Self {
        match notation {
            Notation::Full => Self::fit(values, 6..=6),
            Notation::Distinct => Self::fit(values, 6..=10),
            _ => Self::fit(values, 4..=4),
        }
    }

    /// The notation with the fewest significant `digits` that tell each value from the next one.
    /// A column of round numbers gets only the decimals that they have.
    pub(crate) fn fit(
        values: impl IntoIterator<Item = f64>,
        digits: RangeInclusive<usize>,
    ) -> Self {
        let (mut smallest, mut largest, mut closest) = (f64::INFINITY, 0.0_f64, 1.0_f64);
        let (mut own_decimals, mut previous) = (0, f64::NAN);
        for value in values.into_iter().filter(|value| value.is_finite() && *value != 0.0) {
            (smallest, largest) = (smallest.min(value.abs()), largest.max(value.abs()));
            own_decimals = own_decimals.max(decimals_of(value));
            let apart = (value - previous).abs();
            if apart > TIE * value.abs() {
                closest = closest.min(apart / 10f64.powi(power_of_ten(value)));
            }
            previous = value;
        }
        if own_decimals == 0 && largest < 1e9 {
            return Self::Fixed(0);
        }
        let most = *digits.end() as i32;
        let needed = (1 - power_of_ten(closest)).max(*digits.start() as i32).min(most);
        let decimals = (needed - 1 - power_of_ten(smallest)).clamp(0, own_decimals);
        let fixed_digits = power_of_ten(largest).max(0) + 1 + decimals;
        // An exponent takes about four columns, which fixed notation may spend on digits.
        if fixed_digits <= most + 4 && power_of_ten(largest) <= *PLAIN.end() {
            Self::Fixed(decimals as usize)
        } else {
            Self::Scientific((needed - 1).max(0) as usize)
        }
    }

    /// As [`format`](Self::format), but with an exponent only on the values that need one.
    /// The points of such a column do not line up by themselves.
    pub(super) fn format_plainly(self, value: f64) -> String {
        match self {
            Self::Scientific(decimals) if value != 0.0 && PLAIN.contains(&power_of_ten(value)) => {
                Self::Fixed((decimals as i32 - power_of_ten(value)).max(0) as usize).format(value)
            }
            _ => self.format(value),
        }
    }

    pub(crate) fn format(self, value: f64) -> String {
        match self {
            _ if value == 0.0 => "0".into(),
            Self::Fixed(decimals) => format!("{value:.decimals$}"),
            Self::Scientific(decimals) => format!("{value:.decimals$e}"),
        }
    }
}

/// The decimals of a round number, rounding errors aside. Any other has very many.
fn decimals_of(value: f64) -> i32 {
    let suffice = |&decimals: &i32| {
        let shifted = value * 10f64.powi(decimals);
        (shifted - shifted.round()).abs() <= 1e-12 * shifted.abs()
    };
    (0..=3).find(suffice).unwrap_or(i32::MAX)
}

fn power_of_ten(value: f64) -> i32 {
    value.abs().log10().floor() as i32
}

/// What is proved about a selection, from its `gap()`: "at most 3.1% above the best possible".
/// The figure is rounded up, so that the sentence stays true.
pub(crate) fn gap_in_words(gap: Option<f64>) -> String {
    let rounded_up = |value: f64| {
        let unit = 10f64.powi((power_of_ten(value) - 1).min(0));
        significant((value / unit).ceil() * unit, 3)
    };
    match gap {
        None => "no bound on the best possible is proved".into(),
        Some(gap) if gap <= 0.0 => "proved to be the best possible".into(),
        Some(gap) if gap < 1.0 => {
            format!("at most {}% above the best possible", rounded_up((100.0 * gap).max(0.001)))
        }
        Some(gap) => format!("at most {} times the best possible", rounded_up(1.0 + gap)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn column(values: &[f64], digits: RangeInclusive<usize>) -> Vec<String> {
        let column = Column::fit(values.iter().copied(), digits);
        values.iter().map(|&value| column.format(value)).collect()
    }

    #[test]
    fn significant_digits_switch_notation_at_the_ends() {
        let shown = [103.0858, 0.25, -0.0, 9.99996, 123456.7, 8.2441e9, -1.5e-7, 1e300]
            .map(|value| significant(value, 4));
        assert_eq!(shown, ["103.1", "0.25", "0", "10", "123457", "8.244e9", "-1.5e-7", "1e300"]);
    }

    #[test]
    fn an_estimate_has_the_digits_that_its_error_leaves() {
        let shown = [(103.0858, 1.234), (0.031, 0.42), (8.24404e9, 3.14e6), (-2.5e-7, 4e-9)];
        let expected = ["103.1 ± 1.2", "0.03 ± 0.42", "8.2440e9 ± 3.1e6", "-2.500e-7 ± 4.0e-9"];
        assert_eq!(shown.map(|(value, error)| with_error(value, error, "±")), expected);
        assert_eq!(
            shown.map(|(value, error)| roughly(value, error)),
            ["≈103", "≈0.0", "≈8.244e9", "≈-2.50e-7"]
        );
        assert_eq!(with_error(1.25967731, 7.6e-6, "±"), "1.2596773 ± 0.0000076");
        assert_eq!(with_error(4523.0, 118.0, "±"), "4520 ± 120");
        assert_eq!(roughly(44947.02, 0.27), "≈44947.0");
    }

    #[test]
    fn counts_are_grouped_in_threes() {
        assert_eq!([count(0), count(999), count(1_071_307)], ["0", "999", "1,071,307"]);
    }

    #[test]
    fn a_column_tells_neighbours_apart_but_not_ties() {
        assert_eq!(column(&[8.2440011e9, 8.2440052e9], 4..=10), ["8.244001e9", "8.244005e9"]);
        assert_eq!(column(&[1.5, 1.5 + 1e-12, 20.25], 4..=10), ["1.50", "1.50", "20.25"]);
        assert_eq!(column(&[0.0, 3.0, 120.0], 4..=10), ["0", "3", "120"]);
        assert_eq!(column(&[1e-30, 0.5], 3..=3), ["1.00e-30", "5.00e-1"]);
    }

    #[test]
    fn the_gap_is_never_understated() {
        assert_eq!(gap_in_words(Some(0.03004)), "at most 3.1% above the best possible");
        assert_eq!(gap_in_words(Some(1e-12)), "at most 0.001% above the best possible");
        assert_eq!(gap_in_words(Some(1.42)), "at most 2.5 times the best possible");
        assert_eq!(gap_in_words(Some(0.0)), "proved to be the best possible");
    }
}
