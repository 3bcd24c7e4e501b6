//! Gives the columns of a table of arcs their roles: the two ends, the weight and the direction.

use super::banner::Third;
use super::columns::Columns;
use super::matrix::is_entry;
use super::rule::{Rule, first_answer};
use super::series::is_counter;
use crate::input::collector::Direction;
use crate::input::error::{Cause, Fault, Result};
use crate::input::number::{self, is_number};
use crate::input::text::is_any_of;
use crate::input::vocabulary::{self, WeightName};
use crate::options::ReadOptions;

/// The first two columns are taken for the ends of a table with a header only if it has no more
/// than this many: two ends and a weight.
const MOST_COLUMNS_UNNAMED: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Weight {
    None,
    /// A column that the header or the user names.
    Named(usize),
    /// The third column of a table without a header, which may yet prove to be times.
    Unnamed(usize),
    /// A column of networkx's attribute dictionaries.
    Dictionary(usize),
}

impl Weight {
    /// The column, if it holds nothing but the weight.
    pub(super) fn column(self) -> Option<usize> {
        match self {
            Self::Named(column) | Self::Unnamed(column) => Some(column),
            Self::None | Self::Dictionary(_) => None,
        }
    }
}

/// How the ends were found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Trust {
    /// The user, the header or the banner names them beyond doubt.
    Sure,
    /// By names such as `u` and `v`.
    Loose,
    /// By their place.
    Guess,
}

#[derive(Debug)]
pub(in crate::input) struct Roles {
    pub(super) trust: Trust,
    /// Whether the user named both ends.
    pub(super) are_given: bool,
    /// The columns that name the nodes whose ids are the ends.
    pub(super) labels: Option<[usize; 2]>,
    pub(super) source: usize,
    pub(super) target: usize,
    /// Where several columns name the source or the target, those after the first.
    pub(super) further_parts: [Vec<usize>; 2],
    pub(super) weight: Weight,
    /// Gephi's `Type`, or a flag `directed`.
    pub(super) direction: Option<usize>,
    /// The number of cells that a row must have to be read.
    pub(super) needed: usize,
    /// The number of columns up to the last that has a name.
    pub(super) named: usize,
    /// The number of cells in a full row.
    pub(super) width: usize,
    /// The columns without a role that a user might have meant as weights.
    pub(super) unused: Vec<usize>,
}

/// The pairs of columns that a header offers as source and target, and how surely.
type Offer = (Vec<(usize, usize)>, Trust);

type EndTest = fn(&Columns) -> Option<Offer>;

/// These find the ends that the user has not named.
pub(in crate::input) const END_RULES: &[Rule<EndTest>] = &[
    Rule {
        name: "the ends have usual names",
        example: "kind,target_id,source_id\nx,b,a\n",
        outcome: "a>b",
        test: |columns| match (vocabulary::ends(&columns.header.names), lone_ends(columns)) {
            (Some(pairs), _) => Some((pairs, Trust::Sure)),
            (None, [source, target]) => Some((vec![source.zip(target)?], Trust::Sure)),
        },
    },
    Rule {
        name: "two names make a pair, such as citing and cited",
        example: "cited,citing\nb,a\n",
        outcome: "a>b",
        test: |columns| {
            let may_be_ends = |first, second| may_hold_nodes(columns, first, second);
            Some((vocabulary::loose_ends(&columns.header.names, may_be_ends)?, Trust::Loose))
        },
    },
    Rule {
        name: "the ends are the first two columns",
        example: "who,whom\na,b\n1,2\n",
        outcome: "1>2 a>b who>whom",
        test: |_| Some((Vec::new(), Trust::Guess)),
    },
];

/// The columns that are left for the weight once the ends are known.
pub(in crate::input) struct Remaining<'a> {
    columns: &'a Columns<'a>,
    free: &'a [usize],
    last_end: usize,
    is_unweighted: bool,
}

type WeightTest = fn(&Remaining) -> Result<Option<Weight>>;

/// These find the weight if the user has not named it.
pub(in crate::input) const WEIGHT_RULES: &[Rule<WeightTest>] = &[
    Rule {
        name: "a column is called weight",
        example: "from,to,count,weight\na,b,7,2\n",
        outcome: "a>b:2",
        test: |it| it.named(WeightName::Weight),
    },
    Rule {
        name: "a column is called value, count or flow",
        example: "from,to,probability,count\na,b,1,2\n",
        outcome: "a>b:2",
        test: |it| it.named(WeightName::Amount),
    },
    Rule {
        name: "a column of numbers is called probability",
        example: "from,to,prob\na,b,0.5\na,a,0.5\n",
        outcome: "a>a:0.5 a>b:0.5",
        test: |it| it.named(WeightName::Probability),
    },
    Rule {
        name: "without a header, numbers follow the ends",
        example: "a b 2 1999\n",
        outcome: "a>b:2",
        test: |it| Ok(it.third_column().map(Weight::Unnamed)),
    },
];

impl Roles {
    pub(super) fn of(columns: &Columns, options: &ReadOptions) -> Result<Self> {
        let holds_dictionaries = |&it: &usize| columns.cells(it).all(|cell| cell.starts_with('{'));
        let dictionary =
            (2..columns.count).find(|it| !columns.has_header() && holds_dictionaries(it));
        // With dictionaries, the option names one of their keys.
        let given_weight = match (&options.weight, dictionary) {
            (Some(wanted), None) => Some(columns.chosen("weight", wanted)?),
            _ => None,
        };
        let parts = |option, wanted: &Option<String>| match wanted {
            Some(wanted) => columns.chosen_parts(option, wanted),
            None => Ok(Vec::new()),
        };
        let given = [parts("source", &options.source)?, parts("target", &options.target)?];
        if !given[0].is_empty() && given[0] == given[1] {
            return Err(Cause::SameColumn.into());
        }
        let ([source, target], trust) = ends(columns, &given, given_weight)?;
        let are_given = given.iter().all(|parts| !parts.is_empty());
        let further_parts = given.map(|parts| parts.into_iter().skip(1).collect::<Vec<_>>());
        let ends = [&[source, target][..], &further_parts.concat()].concat();
        let last_end = ends.iter().copied().max().unwrap_or(target);

        let free: Vec<usize> = columns.with_data().filter(|it| !ends.contains(it)).collect();
        let rest = Remaining { columns, free: &free, last_end, is_unweighted: options.unweighted };
        let weight = match (dictionary, given_weight) {
            (Some(column), _) => Weight::Dictionary(column),
            (_, Some(column)) => Weight::Named(column),
            _ => first_answer(WEIGHT_RULES, |test| test(&rest))?.unwrap_or(Weight::None),
        };
        let direction = free.iter().copied().find(|&column| holds_directions(columns, column));
        let could_weigh = |&column: &usize| match weight {
            Weight::None if is_any_of(columns.name(column), &["id"]) => false,
            Weight::None if Some(column) == direction => false,
            Weight::None => columns.is_numeric(column) || !columns.has_header() && column == 2,
            Weight::Named(used) => used != column && WeightName::of(columns.name(column)).is_some(),
            Weight::Unnamed(used) => used != column && columns.is_numeric(column),
            Weight::Dictionary(_) => false,
        };
        let is_optional = options.unweighted || columns.table.third() != Third::Usual;
        let needed_weight = dictionary.or(weight.column().filter(|_| !is_optional));
        let needed = last_end.max(needed_weight.unwrap_or(0)) + 1;
        let names = &columns.header.names;
        let labels =
            if ends.len() == 2 { vocabulary::labels(names, (source, target)) } else { None };
        Ok(Self {
            trust: if columns.table.banner.is_some() { Trust::Sure } else { trust },
            are_given,
            labels: labels.map(<[usize; 2]>::from),
            source,
            target,
            further_parts,
            weight,
            direction,
            needed,
            named: names.iter().rposition(|it| !it.is_empty()).map_or(columns.count, |it| it + 1),
            width: columns.count.max(needed),
            unused: free.iter().copied().filter(could_weigh).collect(),
        })
    }

    /// The columns that name the source, which is `end` 0, or the target.
    pub(super) fn parts(&self, end: usize) -> impl Iterator<Item = usize> {
        let first = [self.source, self.target][end];
        std::iter::once(first).chain(self.further_parts[end].iter().copied())
    }
}

/// The first column of the source and of the target. `given` has those that the user has named.
fn ends(
    columns: &Columns,
    given: &[Vec<usize>; 2],
    weight: Option<usize>,
) -> Result<([usize; 2], Trust)> {
    let is_open = given.iter().all(Vec::is_empty);
    let offer = first_answer(END_RULES, |test| Ok(test(columns)))?;
    let (pairs, trust) = offer.unwrap_or((Vec::new(), Trust::Guess));
    let usual = match pairs[..] {
        [(source, target)] => [Some(source), Some(target)],
        [_, _, ..] if is_open => return Err(unknown_ends(columns)),
        _ => lone_ends(columns),
    };
    let [source, target] = [0, 1].map(|end| {
        let unclaimed = usual[end].filter(|column| !given[1 - end].contains(column));
        given[end].first().copied().or(unclaimed)
    });
    let trust = if is_open { trust } else { Trust::Sure };
    if let (Some(source), Some(target)) = (source, target) {
        return Ok(([source, target], trust));
    }

    let is_too_wide = columns.has_header() && columns.with_data().count() > MOST_COLUMNS_UNNAMED;
    if is_too_wide || source.or(target).is_none() && starts_with_row_numbers(columns) {
        return Err(unknown_ends(columns));
    }
    let share_names = |first, second| {
        columns
            .cells(first)
            .any(|it| !it.is_empty() && columns.cells(second).any(|other| other == it))
    };
    let is_free = |&column: &usize| {
        let is_time = column == 0 && vocabulary::is_time(columns.name(0)) && share_names(1, 2);
        ![source, target, weight].contains(&Some(column))
            && !given.iter().any(|parts| parts.contains(&column))
            && WeightName::of(columns.name(column)).is_none()
            && !is_time
    };
    let mut free = columns.with_data().filter(is_free);
    match [source, target].map(|end| end.or_else(|| free.next())) {
        [Some(source), Some(target)] => Ok(([source, target], trust)),
        _ => Err(unknown_ends(columns)),
    }
}

/// The only column with a usual name for a source, and the only one with that for a target.
fn lone_ends(columns: &Columns) -> [Option<usize>; 2] {
    [columns.only(vocabulary::is_source), columns.only(vocabulary::is_target)]
}

fn unknown_ends(columns: &Columns) -> Fault {
    let may_be_matrix = (1..columns.count).all(|column| columns.cells(column).all(is_entry));
    columns.fault(Cause::UnknownEnds { names: columns.all_names(), may_be_matrix })
}

/// Further along the row, a `start` and an `end` may well be times, and a `u` and a `v` speeds.
fn may_hold_nodes(columns: &Columns, first: usize, second: usize) -> bool {
    let is_time = |cell: &str| {
        let is_clock = cell.starts_with(|it: char| it.is_ascii_digit())
            && (cell.contains(':') || cell.matches(['-', '/']).count() == 2);
        is_clock || number::is_year(cell) || number::is_unix_time(cell)
    };
    let is_measure =
        |cell: &str| is_time(cell) || cell.parse().is_ok_and(|it: f64| it.fract() != 0.0);
    let says_id = vocabulary::words(columns.name(first)).iter().any(|word| word == "id");
    first.max(second) == 1
        || says_id
        || !columns.cells(first).filter(|cell| !cell.is_empty()).all(is_measure)
}

/// Whether a column of row numbers stands before two columns of names.
fn starts_with_row_numbers(columns: &Columns) -> bool {
    let are_names = |column| !columns.cells(column).any(is_number);
    columns.count > 2
        && columns.with_data().next() == Some(0)
        && is_counter(columns.cells(0))
        && are_names(1)
        && are_names(2)
}

fn holds_directions(columns: &Columns, column: usize) -> bool {
    let name = vocabulary::plain(columns.name(column));
    let cells = || columns.cells(column);
    if name == "directed" {
        return cells().any(|cell| Direction::flagged(cell).is_some());
    }
    let says = |word: &str| cells().any(|cell| cell.eq_ignore_ascii_case(word));
    // Among other kinds of tie, "mutual" is just one more.
    let all_are = || cells().all(|cell| cell.is_empty() || Direction::named(cell).is_some());
    ["type", "edgetype", "direction", ""].contains(&name.as_str())
        && (says("directed") || says("undirected") || says("mutual") && all_are())
}

impl Remaining<'_> {
    /// The column that has a name of this kind. It is an error if several have.
    fn named(&self, kind: WeightName) -> Result<Option<Weight>> {
        let columns = self.columns;
        let mut found = self.free.to_vec();
        found.retain(|&it| WeightName::of(columns.name(it)) == Some(kind));
        // A `probability` may be a word, such as "high".
        found.retain(|&it| kind != WeightName::Probability || columns.is_numeric(it));
        // Beside `weight`, a column `Weight` is something else.
        if let Some(exact) = columns.only(|name| name == "weight").filter(|it| found.contains(it)) {
            found = vec![exact];
        }
        match found[..] {
            [] => Ok(None),
            [column] => Ok(Some(Weight::Named(column))),
            _ if self.is_unweighted => Ok(Some(Weight::None)),
            _ => {
                let names = found.iter().map(|&column| columns.name(column).into()).collect();
                Err(columns.fault(Cause::SeveralWeights(names)))
            }
        }
    }

    /// If a column comes before an end, as in `id source target`, nothing says what the others are.
    fn third_column(&self) -> Option<usize> {
        let columns = self.columns;
        let column = *self.free.first()?;
        // A comment may call it something else. Unix times are taken all the same, and then refused.
        let is_called_otherwise = vocabulary::is_no_amount(columns.name(column))
            && !columns.cells(column).all(number::is_unix_time);
        let is_weight = column > self.last_end
            && !columns.has_header()
            && columns.is_numeric(column)
            && !is_called_otherwise;
        is_weight.then_some(column)
    }
}
