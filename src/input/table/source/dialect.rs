//! Finds how delimited text is written: its separator and its comments.

use foldhash::HashSet;

use crate::input::limits;
use crate::input::number::is_number;
use crate::input::table::rule::{Rule, first_answer};
use crate::input::table::series::commonest;
use crate::input::text::{self, after};
use crate::input::vocabulary;
use crate::options::{Format, ReadOptions};

/// In order of preference: a tab is rarely part of a name, and a comma often is.
const SEPARATORS: [u8; 4] = *b"\t;,|";
/// The separator is guessed from this many lines, which is well past any title.
const SAMPLE_LINES: usize = 100;
/// Long lines end the sample at this many bytes, so that a wide matrix is not read twice.
const SAMPLE_BYTES: usize = 64 << 10;
/// However long the lines are, this many are sampled: a title, a header and a row.
const FEWEST_SAMPLE_LINES: usize = 3;
/// The lines of an adjacency list in which a target is sought among the first cells.
const ADJACENCY_SAMPLE_LINES: usize = 2000;

#[derive(Clone, Copy, Debug)]
pub(in crate::input) struct Dialect {
    /// `None` stands for any run of spaces and tabs.
    pub(in crate::input) separator: Option<u8>,
    /// The offset past Excel's `sep=` line.
    pub(super) start: usize,
    /// Whether names start with `#`, as hashtags do.
    hash_names: bool,
    /// Whether names start with `%`, as escaped URLs do.
    percent_names: bool,
}

impl Dialect {
    /// The dialect of a table, with every choice left to the text.
    pub(in crate::input) fn guessed(text: &str) -> Self {
        Self::of_table(text, &ReadOptions::default())
    }

    /// The dialect of a table, with the separator that `options` give or imply.
    pub(in crate::input) fn of_table(text: &str, options: &ReadOptions) -> Self {
        let mut dialect = Self::separated(text, None);
        dialect.find_separator(text, options);
        dialect
    }

    /// For rows of any length, where a separator need not be in most lines.
    pub(in crate::input) fn of_lists(text: &str, options: &ReadOptions) -> Self {
        let spaced = Self::separated(text, None);
        let lines_with = |separator: u8| {
            let has_separator = |line: &&str| {
                count_outside_quotes(line, separator) > 0 || line.as_bytes().ends_with(&[separator])
            };
            spaced.list_lines(text).filter(has_separator).count()
        };
        // The one in most lines separates. A tab counts twice, since it is rarely part of a name.
        let commonest = || {
            let counts = b">|,;\t".map(|it| (lines_with(it) * (1 + usize::from(it == b'\t')), it));
            let (count, separator) = counts.into_iter().max_by_key(|count| count.0)?;
            (count > 0).then_some(separator)
        };
        let separator = match (options.given_separator(), declared_separator(text)) {
            (Some(given), _) => unless_space(given),
            (None, Some((declared, _))) => Some(declared),
            (None, None) => commonest(),
        };
        Self { separator, ..spaced }
    }

    /// As [`of_lists`](Self::of_lists). A target in an adjacency list usually has a row of its own,
    /// so spaces separate if more targets then have one: `0,0 0,1` has two names, and not three.
    pub(in crate::input) fn of_adjacency(text: &str, options: &ReadOptions) -> Self {
        let dialect = Self::of_lists(text, options);
        let is_stated = options.given_separator().is_some() || dialect.start > 0;
        let Some(separator) = dialect.separator.filter(|&it| it != b'\t' && !is_stated) else {
            return dialect;
        };
        let lines: Vec<&str> = dialect.list_lines(text).take(ADJACENCY_SAMPLE_LINES).collect();
        let targets_with_rows = |separator: char| {
            let rows = || lines.iter().map(|line| line.split(separator).map(str::trim));
            let sources: HashSet<&str> = rows().filter_map(|mut names| names.next()).collect();
            let targets: Vec<&str> = rows().flat_map(|names| names.skip(1)).collect();
            let known = targets.iter().filter(|&name| sources.contains(name)).count();
            known as f64 / targets.len().max(1) as f64
        };
        if targets_with_rows(' ') > targets_with_rows(separator.into()) {
            return Self { separator: None, ..dialect };
        }
        dialect
    }

    pub(in crate::input) fn separated(text: &str, separator: Option<u8>) -> Self {
        Self {
            separator,
            start: declared_separator(text).map_or(0, |(_, end)| end),
            hash_names: starts_names(text, b'#'),
            percent_names: starts_names(text, b'%'),
        }
    }

    pub(in crate::input) fn find_separator(&mut self, text: &str, options: &ReadOptions) {
        let declared = declared_separator(text);
        self.separator = match (options.given_separator(), options.given_format(), declared) {
            (Some(given), ..) => unless_space(given),
            (_, Some(Format::Tsv), _) => Some(b'\t'),
            (.., Some((declared, _))) => Some(declared),
            (_, Some(Format::Csv), _) => {
                likeliest(&self.sample(text), &SEPARATORS[1..]).or(Some(b','))
            }
            _ => guess_separator(&self.sample(text)),
        };
    }

    /// The lines of a list, without comments.
    fn list_lines(self, text: &str) -> impl Iterator<Item = &str> {
        let lines = text::lines(text).filter(move |(_, line)| !self.is_comment(line.as_bytes()));
        lines.map(|(_, line)| line.split(" # ").next().unwrap_or(line))
    }

    /// Lets names start with `mark`, which is `#` or `%`.
    pub(in crate::input) fn allow_names_from(&mut self, mark: u8) {
        self.hash_names |= mark == b'#';
        self.percent_names |= mark == b'%';
    }

    /// Whether a line that starts like this is a comment.
    #[inline]
    pub(in crate::input) fn is_comment(&self, line: &[u8]) -> bool {
        let starts_name = |rest: &[u8]| rest.first().is_some_and(|&next| continues_name(next));
        match line {
            [b'#', rest @ ..] => !(self.hash_names && starts_name(rest)),
            [b'%', rest @ ..] => !(self.percent_names && starts_name(rest)),
            _ => line.starts_with(b"// "),
        }
    }

    /// The first lines of data, without networkx's dictionaries and comments at their ends.
    fn sample<'a>(&self, text: &'a str) -> Vec<&'a str> {
        let mut bytes = 0;
        let lines = records(text).filter(|line| !self.is_comment(line.as_bytes()));
        let lines = lines.take(SAMPLE_LINES).enumerate().take_while(|(index, line)| {
            bytes += line.len();
            *index < FEWEST_SAMPLE_LINES || bytes < SAMPLE_BYTES
        });
        let bare = |line: &'a str| {
            let dictionary = line.find('{').filter(|&at| line[at..].starts_with("{'"));
            let comment = line
                .find('#')
                .filter(|&at| line[..at].ends_with(' ') && line[at..].starts_with("# "));
            &line[..dictionary.map(|at| at + 1).or(comment).unwrap_or(line.len())]
        };
        lines.map(|(_, line)| bare(line)).collect()
    }
}

/// The lines of `text`. A line break inside a quoted cell does not end its line.
fn records(text: &str) -> impl Iterator<Item = &str> {
    /// A quote that is still open after this many lines is a stray one.
    const MOST_BREAKS: usize = 10;
    let is_open = |line: &str| line.bytes().filter(|&byte| byte == b'"').count() % 2 == 1;
    let mut lines = text::lines(text);
    std::iter::from_fn(move || {
        let (start, line) = lines.next()?;
        let opens_cell = line.rsplit_once('"').is_some_and(|(before, _)| {
            before.is_empty() || before.ends_with([',', ';', '\t', '|'])
        });
        let closing = || lines.clone().take(MOST_BREAKS).position(|(_, next)| is_open(next));
        let last =
            (is_open(line) && opens_cell).then(closing).flatten().and_then(|more| lines.nth(more));
        Some(last.map_or(line, |(last, _)| text[start..text::line_end(text, last)].trim()))
    })
}

fn unless_space(separator: u8) -> Option<u8> {
    (separator != b' ').then_some(separator)
}

/// The separator in Excel's `sep=;`, and where that line ends.
fn declared_separator(text: &str) -> Option<(u8, usize)> {
    let rest = after(text.trim_start_matches('"'), "sep=")?;
    let separator =
        rest.bytes().next().filter(|&byte| byte == b'\t' || byte.is_ascii_punctuation())?;
    Some((separator, text::line_end(text, 0)))
}

fn continues_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

/// Whether a word that starts with `mark` stands where no comment can: in the second field of a
/// row, or both at the start of a line and further along one, as a matrix's labels do.
fn starts_names(text: &str, mark: u8) -> bool {
    const BREAKS: [char; 6] = ['\t', ';', ',', '|', ' ', '"'];
    let (bytes, mut from) = (text.as_bytes(), 0);
    let is_marked = |word: &&str| matches!(word.as_bytes(), [first, next, ..] if *first == mark && continues_name(*next));
    let (mut first_words, mut later_words) = (HashSet::default(), HashSet::default());
    while let Some(found) = memchr::memchr(mark, &bytes[from..]) {
        let start = memchr::memrchr2(b'\n', b'\r', &bytes[..from + found]).map_or(0, |at| at + 1);
        from = text::line_end(text, from + found);
        let line = &text[start..from];
        if matches!(line.trim_start().as_bytes(), [b'#' | b'%', next, ..] if !continues_name(*next))
        {
            continue;
        }
        let split = line.split_once(&BREAKS[..4]).or_else(|| line.trim_start().split_once(' '));
        if split.is_some_and(|(_, rest)| is_marked(&rest.trim_start_matches([' ', '"']))) {
            return true;
        }
        let mut words = line.split(BREAKS);
        if first_words.len() + later_words.len() < limits::COLUMNS {
            first_words.extend(words.next().filter(is_marked));
            later_words.extend(words.filter(is_marked).take(limits::COLUMNS));
        }
    }
    !first_words.is_disjoint(&later_words)
}

/// The first lines of a table, and the separator that most of them share, if any.
pub(in crate::input) struct Lines<'a> {
    lines: &'a [&'a str],
    likeliest: Option<u8>,
}

type Test = fn(&Lines) -> Option<u8>;

/// Each rule gives a separator, in which a space stands for any run of spaces and tabs.
pub(in crate::input) const RULES: &[Rule<Test>] = &[
    Rule {
        name: "spaces stand between networkx's tuples",
        example: "(0, 0) (0, 1)\n",
        outcome: "(0, 0)>(0, 1)",
        test: |it| {
            let has_tuples = |line: &&str| line.starts_with('(') && line.contains(") (");
            it.lines.iter().all(has_tuples).then_some(b' ')
        },
    },
    Rule {
        name: "tabs only line up the words",
        example: "a\t\tb\t2\nb a\t3\n",
        outcome: "a>b:2 b>a:3",
        test: |it| (it.likeliest == Some(b'\t') && tabs_are_spacing(it.lines)).then_some(b' '),
    },
    Rule {
        name: "commas only start decimals",
        example: "a b 1,5\nb a 2,5\n",
        outcome: "a>b:1.5 b>a:2.5",
        test: |it| (it.likeliest == Some(b',') && commas_are_decimal(it.lines)).then_some(b' '),
    },
    Rule {
        name: "a separator makes a block of numbers among lines of prose",
        example: "Trips\nby day\n;a;b\na;0;2\nb;3;0\nSource: us\nAll rights reserved\n",
        outcome: "a>b:2 b>a:3",
        test: |it| SEPARATORS.into_iter().find(|&separator| makes_block(it.lines, separator)),
    },
    Rule {
        name: "most lines share a separator",
        example: "Lee, J;Roe\nRoe;Kim\n",
        outcome: "Lee, J>Roe Roe>Kim",
        test: |it| it.likeliest,
    },
];

fn guess_separator(lines: &[&str]) -> Option<u8> {
    let splits_header = |&separator: &u8| {
        let header = lines.first().unwrap_or(&"").split(char::from(separator));
        let names: Vec<_> = header.take(vocabulary::MOST_COLUMNS).collect();
        names.len() > 1 && vocabulary::ends(&names).is_some()
    };
    let likeliest =
        likeliest(lines, &SEPARATORS).or_else(|| SEPARATORS.into_iter().find(splits_header));
    let sample = Lines { lines, likeliest };
    first_answer(RULES, |test| Ok(test(&sample))).ok()?.and_then(unless_space)
}

/// Whether three lines in a row are split alike, the last two into a name and two or more numbers.
/// It is only asked of a separator that many lines lack, as the lines of a title and a footer do.
fn makes_block(lines: &[&str], separator: u8) -> bool {
    let count = |line: &str| count_outside_quotes(line, separator);
    let is_row = |line: &&str| {
        let (name, rest) = line.split_once(char::from(separator)).unwrap_or_default();
        let cells = || rest.split(char::from(separator)).map(str::trim).filter(|it| !it.is_empty());
        !name.bytes().any(|byte| SEPARATORS.contains(&byte))
            && 2 * cells().filter(|cell| is_number(cell)).count() >= cells().count().max(1)
    };
    let is_block = |three: &[&str]| {
        count(three[1]) >= 2
            && count(three[1]) == count(three[2])
            // A line has lost its padding, and with it the tab of an empty corner.
            && count(three[0]) + 1 >= count(three[1])
            && three[1..].iter().all(is_row)
            && !(separator == b',' && commas_are_decimal(&three[1..]))
    };
    2 * lines.iter().filter(|line| count(line) > 0).count() < lines.len()
        && lines.windows(3).any(is_block)
}

/// Of the `candidates` that at least half of the lines have, the one that splits most lines alike.
fn likeliest(lines: &[&str], candidates: &[u8]) -> Option<u8> {
    let regularity = |separator: u8| {
        let counts = lines.iter().map(|line| count_outside_quotes(line, separator));
        let counts: Vec<usize> = counts.filter(|&count| count > 0).collect();
        let often = !counts.is_empty() && 2 * counts.len() >= lines.len();
        often.then(|| (separator, commonest(counts.into_iter()).1))
    };
    candidates.iter().rev().filter_map(|&it| regularity(it)).max_by_key(|it| it.1).map(|it| it.0)
}

/// A line whose only separator is at its end has none, since that separates nothing.
fn count_outside_quotes(line: &str, separator: u8) -> usize {
    let (mut count, mut quoted) = (0, false);
    for byte in line.bytes() {
        quoted ^= byte == b'"';
        count += usize::from(byte == separator && !quoted);
    }
    if count == 1 && line.as_bytes().ends_with(&[separator]) { 0 } else { count }
}

/// Whether the lines have the same number of words, and tabs only line them up or take turns with
/// spaces, as in KONECT's `1 2 1⇥1234567`.
fn tabs_are_spacing(lines: &[&str]) -> bool {
    let (words, alike_in_words) =
        commonest(lines.iter().map(|line| line.split_ascii_whitespace().count()));
    let (tabs, alike_in_tabs) =
        commonest(lines.iter().map(|line| count_outside_quotes(line, b'\t')));
    let numbers_from = |word: usize| {
        lines.iter().all(|line| line.split_ascii_whitespace().skip(word).all(is_number))
    };
    // Between tabs, `10 001` and `20 003` are two names, each of a state and a county.
    let has_spaced_ends = |line: &&str| {
        let mut cells = line.split('\t').map(|cell| cell.split_ascii_whitespace().count());
        matches!((cells.next(), cells.next()), (Some(source @ 2..), Some(target)) if source == target)
    };
    alike_in_words == lines.len()
        && !(tabs >= 2 && lines.iter().all(has_spaced_ends))
        && (alike_in_tabs < lines.len()
            || numbers_from(0)
            || (words, tabs) == (3, 1) && numbers_from(2))
}

/// Whether the lines are words, and every comma is inside a number, as in `a b 1,5`.
fn commas_are_decimal(lines: &[&str]) -> bool {
    lines.iter().all(|line| {
        let words = line.split_ascii_whitespace();
        let decimal =
            |word: &str| is_number(word) && !word.ends_with(',') && !word.starts_with(',');
        words.clone().count() >= 3 && words.filter(|word| word.contains(',')).all(decimal)
    })
}
