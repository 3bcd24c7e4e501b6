//! Numbers as people and programs write them: `1.5`, `1,5`, `1,234.5`, `25%`, `1.5D+00`.

use super::text::after;
use super::wording::quoted;
use crate::message::{Message, Remedy};

/// Settles what `1,234` and `1.234` mean. Every other spelling has only one meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Notation {
    /// Thousands are never grouped, as in files that programs write: either mark starts decimals.
    Ungrouped,
    DecimalPoint,
    DecimalComma,
    /// Nothing in the file settles it.
    Unclear,
}

/// The number that `text` spells, NaN and the infinities included.
#[inline]
pub(super) fn parse(text: &str, notation: Notation) -> Option<f64> {
    if let Some(whole) = whole(text).filter(|&whole| whole < 1 << 53) {
        return Some(whole as f64);
    }
    if matches!(notation, Notation::Ungrouped | Notation::DecimalPoint)
        && let Some(number) = short_decimal(text).or_else(|| text.parse().ok())
    {
        return Some(number);
    }
    if text.ends_with(')') {
        return unwrapped(text).parse().ok();
    }
    match (with_marks(text, '.', ','), with_marks(text, ',', '.')) {
        (Some(point), Some(comma)) if point != comma => match notation {
            Notation::Ungrouped if text.contains(',') => Some(comma),
            Notation::Ungrouped | Notation::DecimalPoint => Some(point),
            Notation::DecimalComma => Some(comma),
            Notation::Unclear => None,
        },
        (point, comma) => point.or(comma),
    }
}

/// The value of up to 15 digits with a point among them. They and the power of ten are both exact in
/// an `f64`, so one division rounds correctly. That is quicker than the general parser.
#[inline]
fn short_decimal(text: &str) -> Option<f64> {
    const MOST_DIGITS: usize = 15;
    if !(2..=MOST_DIGITS + 1).contains(&text.len()) {
        return None;
    }
    let (mut digits, mut divisor, mut factor) = (0_i64, 1_i64, 1);
    for byte in text.bytes() {
        match byte {
            b'0'..=b'9' => {
                (digits, divisor) = (10 * digits + i64::from(byte - b'0'), factor * divisor)
            }
            b'.' if factor == 1 => factor = 10,
            _ => return None,
        }
    }
    (factor == 10).then(|| digits as f64 / divisor as f64)
}

/// The value of `true`, `false` or a fraction such as `1/3`, which only a weight can have.
pub(super) fn spelt_otherwise(text: &str) -> Option<f64> {
    let truth = ["false", "true"].iter().position(|word| word.eq_ignore_ascii_case(text));
    truth.map(|truth| truth as f64).or_else(|| ratio(text))
}

/// The value of a probability written as `1/3`.
pub(super) fn ratio(text: &str) -> Option<f64> {
    let (above, below) = text.split_once('/')?;
    Some(whole(above)? as f64 / whole(below).filter(|&below| below > 0)? as f64)
}

/// A number without the type that Python prints around it, as in `np.float64(0.5)`.
pub(super) fn unwrapped(text: &str) -> &str {
    let call = text.strip_suffix(')').and_then(|call| call.split_once('('));
    let is_type = |name: &str| after(name, "np.").is_some() || name == "Decimal";
    call.filter(|(name, _)| is_type(name)).map_or(text, |(_, inner)| inner.trim_matches('\''))
}

/// The value of a run of digits.
#[inline]
pub(super) fn whole(text: &str) -> Option<u64> {
    if text.is_empty() || text.len() > 19 {
        return None;
    }
    text.bytes().try_fold(0, |number, digit| {
        digit.is_ascii_digit().then(|| number * 10 + u64::from(digit - b'0'))
    })
}

/// Whether `text` is a number in some notation. It needs a digit, since `Nan` and `Inf` may be names.
pub(super) fn is_number(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_digit()) && parse(text, Notation::Ungrouped).is_some()
}

/// Whether `text` is a Unix time between the years 1995 and 2033, in seconds or in a finer unit.
pub(super) fn is_unix_time(text: &str) -> bool {
    let is_time =
        |time: f64| [1.0, 1e3, 1e6, 1e9].iter().any(|unit| (8e8..=2e9).contains(&(time / unit)));
    parse(text, Notation::Ungrouped).is_some_and(is_time)
}

pub(super) fn is_year(text: &str) -> bool {
    whole(text.trim_end_matches(".0")).is_some_and(|year| (1900..=2040).contains(&year))
}

/// Whether `text` is a day written as `20240131`.
fn is_date(text: &str) -> bool {
    let is_day =
        |day: u64| (1..=12).contains(&(day / 100 % 100)) && (1..=31).contains(&(day % 100));
    text.len() == 8 && whole(text).is_some_and(is_day) && is_year(&text[..4])
}

/// Watches numbers that have no name, to see whether all of them are times.
#[derive(Debug)]
pub(super) struct Times {
    /// Whether all so far could be Unix times, years, and dates.
    could_be: [bool; 3],
    first: String,
    count: usize,
    vary: bool,
}

impl Times {
    pub(super) fn new(is_watching: bool) -> Self {
        Self { could_be: [is_watching; 3], first: String::new(), count: 0, vary: false }
    }

    #[inline]
    pub(super) fn are_possible(&self) -> bool {
        self.could_be != [false; 3]
    }

    #[inline]
    pub(super) fn see(&mut self, text: &str) {
        if self.are_possible() {
            let [unix, year, date] = self.could_be;
            self.could_be =
                [unix && is_unix_time(text), year && is_year(text), date && is_date(text)];
            if self.count == 0 {
                self.first = text.into();
            }
            self.vary |= self.first != text;
            self.count += 1;
        }
    }

    /// What they are, if they are times. A few round numbers such as 2000 are more likely weights.
    pub(super) fn verdict(&self) -> Option<&'static str> {
        match self.could_be {
            [true, ..] if self.count > 0 => Some("Unix times"),
            [_, true, _] if self.count > 2 && self.vary => Some("years"),
            [_, _, true] if self.count > 1 => Some("dates"),
            _ => None,
        }
    }
}

/// Reads `text` with the given marks for decimals and for groups of thousands.
fn with_marks(text: &str, decimal: char, group: char) -> Option<f64> {
    let (text, percent) = text.strip_suffix('%').map_or((text, ""), |it| (it.trim_end(), "e-2"));
    let (sign, text) = text.strip_prefix(['-', '−']).map_or(("", text), |rest| ("-", rest));
    let (whole, decimals) = text.split_once(decimal).unwrap_or((text, ""));
    let marks = [group, ' ', '\u{A0}', '\u{202F}', '\'', '’'];
    let mut groups = whole.split(marks);
    let first = groups.next()?;
    let grouped = matches!(first.as_bytes(), [b'1'..=b'9', ..]) && first.len() <= 3;
    if !groups.all(|it| grouped && it.len() == 3 && self::whole(it).is_some()) {
        return None;
    }
    let point = if whole.len() < text.len() { "." } else { "" };
    // Fortran writes D for the exponent of a double.
    let decimals = decimals.replace(['D', 'd'], "e");
    [sign, &whole.replace(marks, ""), point, &decimals, percent].concat().parse().ok()
}

/// Whether a number that was parsed as 0 or as infinity is written so, and is not merely out of range.
pub(super) fn is_written_as_zero(text: &str) -> bool {
    let mut mantissa = unwrapped(text).bytes().take_while(|byte| !byte.is_ascii_alphabetic());
    !mantissa.any(|byte| matches!(byte, b'1'..=b'9'))
}

/// The last decimal place that some numbers use, which bounds their error if they were rounded.
#[derive(Clone, Copy, Debug)]
pub(super) struct Precision {
    /// `None` if they have more decimals than anyone prints, and so were not rounded.
    decimals: Option<i32>,
}

impl Precision {
    pub(super) fn of(values: impl Iterator<Item = f64>) -> Self {
        /// Published tables have no more decimals than this.
        const MOST_DECIMALS: i32 = 6;
        // A cast rounds far more quickly than `round`. A number too large for it has no decimals anyway.
        let is_whole = |it: f64| it >= 1e15 || (it - (it + 0.5) as i64 as f64).abs() <= 1e-12 * it;
        let mut decimals = 0;
        let mut scale = 1.0;
        for value in values {
            while !is_whole(value * scale) {
                if decimals == MOST_DECIMALS {
                    return Self { decimals: None };
                }
                decimals += 1;
                scale *= 10.0;
            }
        }
        Self { decimals: Some(decimals) }
    }

    pub(super) fn is_whole(self) -> bool {
        self.decimals == Some(0)
    }

    /// The most that rounding can have changed a sum of so many terms.
    pub(super) fn rounding(self, terms: usize) -> f64 {
        self.decimals.map_or(0.0, |decimals| 0.5 * terms as f64 / 10f64.powi(decimals))
    }
}

/// What the numbers of one table say about its notation.
#[derive(Debug, Default)]
pub(super) struct Survey {
    /// Whether some number can only have a decimal point, as `1.5`, or only a decimal comma.
    decimal_point: bool,
    decimal_comma: bool,
    /// The first number such as `1.234`, whose point may group thousands. One that ends in 0 replaces it.
    unclear_point: Option<String>,
    /// Whether some number is like `1,234`.
    unclear_comma: bool,
    /// Whether some whole number has two or three digits, and whether some has more with no mark.
    has_short_whole: bool,
    has_long_whole: bool,
}

/// How a table's numbers are read.
#[derive(Clone, Debug)]
pub(super) struct Verdict {
    pub(super) notation: Notation,
    /// The mark that was in question and its meaning, such as "Commas" and "start decimals: ...".
    choice: Option<(&'static str, &'static str)>,
    /// A number such as `1.500`, if it is read with decimals and may well mean thousands.
    doubtful: Option<String>,
}

impl Survey {
    pub(super) fn see(&mut self, text: &str) {
        if whole(text).is_some() {
            self.has_short_whole |= (2..=3).contains(&text.len());
            self.has_long_whole |= text.len() > 3;
            return;
        }
        let is_known = if text.contains(',') {
            self.decimal_comma && !text.contains('.')
        } else {
            self.decimal_point || !text.contains('.')
        };
        if is_known {
            return;
        }
        match (with_marks(text, '.', ','), with_marks(text, ',', '.')) {
            (Some(_), None) => self.decimal_point = true,
            (None, Some(_)) => self.decimal_comma = true,
            (Some(_), Some(_)) if text.contains(',') => self.unclear_comma = true,
            (Some(_), Some(_)) if self.unclear_point.is_none() || text.ends_with('0') => {
                self.unclear_point = Some(text.into());
            }
            _ => {}
        }
    }

    /// Whether the points in the numbers so far may group thousands.
    pub(super) fn may_group_with_points(&self) -> bool {
        !self.decimal_point && (self.decimal_comma || self.doubtful(None).is_some())
    }

    /// A program that writes `890` would write `1.5`, so `1.500` beside it looks like thousands. In a
    /// file with semicolons, so does `1.234`.
    fn doubtful(&self, separator: Option<u8>) -> Option<&String> {
        let example = self.unclear_point.as_ref()?;
        let is_odd = example.ends_with('0') || separator == Some(b';');
        (is_odd && self.has_short_whole && !self.has_long_whole).then_some(example)
    }

    /// Where the numbers do not settle the notation, the separator does, since spreadsheets use
    /// semicolons exactly where the comma starts decimals.
    pub(super) fn verdict(&self, separator: Option<u8>) -> Verdict {
        const COMMA: (&str, &str) = ("Commas", "start decimals: 1,234 is a little over one");
        const GROUPS: (&str, &str) = ("Commas", "group thousands: 1,234 is over a thousand");
        const POINT: (&str, &str) = ("Points", "start decimals: 1.234 is a little over one");
        let has_unclear_point = self.unclear_point.is_some();
        let mut doubtful = None;
        let (notation, choice) = match (self.decimal_point, self.decimal_comma, self.unclear_comma)
        {
            (true, true, _) => (Notation::Unclear, None),
            (false, true, _) => (Notation::DecimalComma, Some(COMMA)),
            (true, false, is_grouped) => (Notation::DecimalPoint, is_grouped.then_some(GROUPS)),
            (false, false, false) => {
                doubtful = self.doubtful(separator).cloned();
                let is_unusual = has_unclear_point && separator == Some(b';') && doubtful.is_none();
                (Notation::DecimalPoint, is_unusual.then_some(POINT))
            }
            (false, false, true) => match separator {
                Some(b';') if !has_unclear_point => (Notation::DecimalComma, Some(COMMA)),
                Some(b',') => (Notation::DecimalPoint, Some(GROUPS)),
                _ => (Notation::Unclear, None),
            },
        };
        Verdict { notation, choice, doubtful }
    }
}

impl Verdict {
    /// The note on a notation that is not the plain one. `numbers` is such as "the weights".
    pub(super) fn note(&self, numbers: &str) -> Option<Message> {
        self.choice.map(|(marks, meaning)| format!("{marks} in {numbers} {meaning}.").into())
    }

    pub(super) fn warning(&self, numbers: &str) -> Option<Message> {
        let example = quoted(self.doubtful.as_ref()?);
        let facts = format!(
            "Points in {numbers} are read as decimal points, though {example} stands beside whole numbers."
        );
        Some(
            Message::new(facts).remedy(Remedy::other("take them out").when("they group thousands")),
        )
    }
}

#[test]
fn a_short_decimal_is_rounded_as_the_standard_parser_rounds_it() {
    for digits in (0..1_000_000_000_000_000_u64).step_by(99_999_999_977) {
        let digits = digits.to_string();
        for point in 0..=digits.len() {
            let text = format!("{}.{}", &digits[..point], &digits[point..]);
            assert_eq!(short_decimal(&text), text.parse().ok(), "{text}");
        }
    }
    for text in [".", "1.2.3", "-1.5", "1e3", "12", "1234567.890123456"] {
        assert_eq!(short_decimal(text), None);
    }
}
