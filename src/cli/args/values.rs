//! Parsers for the values of options.

use std::num::NonZeroUsize;
use std::time::Duration;

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::api::{Measure, Objective, Order, Strategy};

/// Longer than anyone waits, and short enough to add to the clock.
const FOREVER: f64 = 1e9;

fn one_of<T: Copy + Send + Sync + 'static>(
    choices: impl IntoIterator<Item = (T, impl Into<PossibleValue>)>,
) -> impl TypedValueParser<Value = T> {
    let choices: Vec<(T, PossibleValue)> =
        choices.into_iter().map(|(value, name)| (value, name.into())).collect();
    PossibleValuesParser::new(choices.iter().map(|(_, name)| name.clone())).map(move |given| {
        let chosen = choices.iter().find(|(_, name)| name.matches(&given, true));
        chosen.expect("clap has checked the name").0
    })
}

/// A variant by name. Its doc comment is dropped, since that would make clap's help a page long.
pub(super) fn variant<T: ValueEnum + Copy + Send + Sync + 'static>()
-> impl TypedValueParser<Value = T> {
    let named = |&value: &T| Some((value, value.to_possible_value()?.help(None)));
    one_of(T::value_variants().iter().filter_map(named))
}

pub(super) fn strategy() -> impl TypedValueParser<Value = Strategy> {
    one_of(Strategy::ALL.map(|strategy| (strategy, strategy.name())))
}

pub(super) fn objective() -> impl TypedValueParser<Value = Objective> {
    one_of(Objective::ALL.map(|objective| (objective, objective.name())))
}

pub(super) fn measure() -> impl TypedValueParser<Value = Measure> {
    one_of(Measure::ALL.map(|measure| (measure, measure.name())))
}

pub(super) fn order() -> impl TypedValueParser<Value = Order> {
    one_of(Order::ALL.map(|order| (order, order.name())))
}

pub(super) fn whole(text: &str) -> Result<usize, &'static str> {
    text.parse().map_err(|_| "give a number of nodes, such as 5")
}

pub(super) fn positive(text: &str) -> Result<NonZeroUsize, &'static str> {
    text.parse().map_err(|_| "give a whole number of 1 or more")
}

pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.trim_end_matches('s').parse().ok().filter(|&seconds: &f64| seconds >= 0.0);
    let seconds = seconds.ok_or("give a number of seconds, such as 30 or 0.5")?;
    Ok(Duration::from_secs_f64(seconds.min(FOREVER)))
}

/// As GNU tools read sizes: `G` and `GiB` are 1024³ bytes, and `GB` is 1000³.
/// No crate does: `bytesize` and `parse-size` take `G` and `GB` alike, and the latter refuses `.5G`.
pub(super) fn bytes(text: &str) -> Result<u64, &'static str> {
    const ADVICE: &str = "give a size such as 500M, 8G or 1.5GB";
    let text = text.to_ascii_lowercase();
    let (number, unit) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
    let scale = match unit.as_bytes() {
        [] | b"b" => 1.0,
        [prefix, rest @ ..] => {
            let power = b"kmgt".iter().position(|known| known == prefix).ok_or(ADVICE)? as i32 + 1;
            match rest {
                [] | b"i" | b"ib" => 1024f64.powi(power),
                b"b" => 1000f64.powi(power),
                _ => return Err(ADVICE),
            }
        }
    };
    let bytes = number.trim().parse::<f64>().map_err(|_| ADVICE)? * scale;
    if bytes >= 1.0 { Ok(bytes as u64) } else { Err(ADVICE) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_binary_and_decimal_units() {
        let sizes = ["4096", "1k", "2 MiB", "1.5GB", "1e3", ".5G"].map(|text| bytes(text).unwrap());
        assert_eq!(sizes, [4096, 1024, 2 << 20, 1_500_000_000, 1000, 1 << 29]);
        assert!(
            ["", "G", "0", "-1G", "1X", "1GG", "nan", "1é"].iter().all(|it| bytes(it).is_err())
        );
    }

    #[test]
    fn a_time_limit_is_never_negative_or_too_long_for_the_clock() {
        assert_eq!(seconds("0.5"), Ok(Duration::from_millis(500)));
        assert_eq!(seconds("inf"), Ok(Duration::from_secs(1_000_000_000)));
        assert!(seconds("-1").is_err() && seconds("nan").is_err());
    }
}
