//! Signs that a table is no list of arcs, or has its ends in other columns.

use foldhash::HashSet;

use super::columns::Columns;
use super::roles::{Roles, Trust, Weight};
use super::rule::{Rule, first_answer};
use super::series::{are_default_names, are_distinct, is_counter};
use crate::input::collector::Collector;
use crate::input::error::Result;
use crate::input::number::{is_number, whole};
use crate::input::vocabulary;
use crate::message::Remedy;
use crate::options::Format;

/// Only this many columns are searched for a better pair, which takes time for each pair.
const MOST_COLUMNS: usize = 30;
/// A whole number below this may be a node's id. Larger ones are more likely times.
const LARGEST_LIKELY_ID: u64 = 100_000_000;

/// A table whose ends were guessed.
pub(in crate::input) struct Guessed<'a> {
    columns: &'a Columns<'a>,
    roles: &'a Roles,
    /// Whether the user has said that it is a list of arcs.
    is_called_a_list: bool,
}

/// What suggests another reading, and how to get that reading.
type Sign = (String, Vec<Remedy>);

type Test = fn(&Guessed) -> Option<Sign>;

/// Only the first sign that is found is warned of.
pub(in crate::input) const RULES: &[Rule<Test>] = &[
    Rule {
        name: "a single column is a sequence",
        example: "sun\nrain\nsun\n",
        outcome: "only one cell",
        test: |it| {
            let remedy = Remedy::set("format", "paths").when("they are a sequence of states");
            let is_single = it.columns.body.iter().all(|row| row.extent() == 1);
            is_single.then(|| ("Each row has only one cell".into(), vec![remedy]))
        },
    },
    Rule {
        name: "a subject and a time make a record of states",
        example: "ID,Time,State\n1,0,2\n1,1,3\n2,0,1\n",
        outcome: "states over time",
        test: |it| {
            (it.roles.trust == Trust::Guess && is_panel(it.columns, it.ends())).then(|| {
                let sign = "but this looks like a record of states over time";
                let remedies = vec![
                    Remedy::set("format", "paths").when("you put each subject's states in one row"),
                    Remedy::give("source").and(Remedy::give("target")).to("name the ends"),
                ];
                (format!("{} are read as the ends, {sign}", it.shown_ends()), remedies)
            })
        },
    },
    Rule {
        name: "two other columns have names in common",
        example: "a knows b\nb likes c\nc knows a\n",
        outcome: "no names in common",
        test: |it| {
            if it.roles.trust != Trust::Guess {
                return None;
            }
            let remedy = choose_ends(it.columns, better_ends(it.columns, it.ends())?);
            let sign = "but have no names in common";
            Some((format!("{} are read as the ends, {sign}", it.shown_ends()), vec![remedy]))
        },
    },
    Rule {
        name: "the other cells are nodes too",
        example: "a;b;c\nb;c;a\nc;a;b\n",
        outcome: "seem to name more nodes",
        test: |it| {
            (!it.is_called_a_list && lists_nodes(it.columns, it.roles)).then(|| {
                let sign = "but the rows seem to name more nodes";
                let remedies = vec![
                    Remedy::set("format", "adjlist").to("read each as a node and its targets"),
                    Remedy::set("format", "paths").to("read each as a journey"),
                ];
                (format!("Only {} are read as the ends, {sign}", it.shown_ends()), remedies)
            })
        },
    },
    Rule {
        name: "a small square of numbers may be a matrix",
        example: "0 2 1\n1 0 3\n4 1 0\n",
        outcome: "if they are a matrix",
        test: |it| {
            let remedy = Remedy::set("format", "matrix").when("they are a matrix");
            (!it.is_called_a_list && is_small_matrix(it.columns))
                .then(|| ("These few rows are read as one arc each".into(), vec![remedy]))
        },
    },
];

impl Guessed<'_> {
    fn ends(&self) -> [usize; 2] {
        [self.roles.source, self.roles.target]
    }

    fn shown_ends(&self) -> String {
        self.ends().map(|column| self.columns.describe(column)).join(" and ")
    }
}

pub(super) fn raise(columns: &Columns, roles: &Roles, graph: &mut Collector) -> Result {
    if let Some(column) = unused_direction(columns, roles) {
        graph.warn_of_unused_direction(columns.name(column));
    }
    if roles.trust == Trust::Sure || matches!(roles.weight, Weight::Dictionary(_)) {
        return Ok(());
    }
    let is_called_a_list = graph.options.given_format() == Some(Format::Edgelist);
    let guessed = Guessed { columns, roles, is_called_a_list };
    if let Some((sign, remedies)) = first_answer(RULES, |test| Ok(test(&guessed)))? {
        graph.doubt_reading(&sign, remedies);
    }
    Ok(())
}

/// The options that make these two columns the ends, and that obey any arrow between them.
fn choose_ends(columns: &Columns, [left, right]: [usize; 2]) -> Remedy {
    let is_between = |marks: &[&str]| columns.cells(left + 1).all(|cell| marks.contains(&cell));
    let ends = if is_between(&["<-", "<--", "<=", "←"]) { [right, left] } else { [left, right] };
    let [source, target] = ends.map(|column| columns.number(column));
    let mut remedy = Remedy::set("source", source).and(Remedy::set("target", target));
    if is_between(&["--", "-", "<->", "<=>", "↔"]) {
        remedy = remedy.and(Remedy::give("undirected"));
    }
    remedy.when(format!("the ends are columns {source} and {target}"))
}

/// A column that says in words of its own that some links run back or both ways.
fn unused_direction(columns: &Columns, roles: &Roles) -> Option<usize> {
    let is_other_way = |cell: &str| {
        let ways = "both bidirectional twoway back backward backwards reverse reversed";
        ways.split(' ').any(|way| way == vocabulary::letters(cell))
    };
    let is_direction = |&column: &usize| {
        ["direction", "dir", "way"].contains(&vocabulary::plain(columns.name(column)).as_str())
            && columns.cells(column).any(is_other_way)
    };
    (0..columns.count.min(MOST_COLUMNS))
        .filter(|&it| Some(it) != roles.direction)
        .find(is_direction)
}

/// Whether the ends are named as a subject and its state, or one of them as a time.
fn is_panel(columns: &Columns, ends: [usize; 2]) -> bool {
    let [first, second] = ends.map(|column| columns.name(column));
    let names_subject = ["id", "subject", "patient", "user", "session"]
        .iter()
        .any(|it| vocabulary::plain(first).starts_with(it));
    let names_state =
        ["state", "status", "stage", "event", "page"].contains(&vocabulary::plain(second).as_str());
    vocabulary::is_time(first) != vocabulary::is_time(second) || names_subject && names_state
}

/// Whether the cells beside the ends, or the parts of the second end, are nodes too.
fn lists_nodes(columns: &Columns, roles: &Roles) -> bool {
    let ends = [roles.source, roles.target];
    let nodes: HashSet<&str> = ends.iter().flat_map(|&end| columns.cells(end)).collect();
    let is_label = |column| roles.labels.is_some_and(|labels| labels.contains(&column));
    let others = columns.body.iter().flat_map(|row| row.texts().enumerate());
    let others: Vec<&str> = others
        .filter(|(at, it)| !ends.contains(at) && !is_label(*at) && !it.is_empty())
        .map(|it| it.1)
        .collect();
    let known = others.iter().filter(|cell| nodes.contains(*cell)).count();
    let one_row_each = are_distinct(columns.cells(0));
    if others.is_empty() {
        let heads: HashSet<&str> = columns.cells(roles.source).collect();
        let is_list = |cell: &str| {
            !heads.contains(cell)
                && cell.split([';', ',', '|', ' ']).filter(|it| heads.contains(it)).count() > 1
        };
        return one_row_each && columns.cells(roles.target).any(is_list)
            || heads.iter().all(|head| head.ends_with(':'));
    }
    if !others.iter().any(|cell| is_number(cell)) {
        return 2 * known > others.len() || columns.cells(0).all(|head| head.ends_with(':'));
    }
    // Small weights look like ids. So numbers are nodes only if each node has one row, with no repeats.
    let extents: HashSet<usize> = columns.body.iter().map(|row| row.extent()).collect();
    let are_nodes =
        known == others.len() || columns.table.is_partial() && is_counter(columns.cells(0));
    !columns.has_header()
        && one_row_each
        && are_nodes
        && (extents.len() > 1 || extents.iter().all(|&extent| extent > 3))
        && others.iter().all(|cell| whole(cell).is_some_and(|number| number < LARGEST_LIKELY_ID))
        && columns.body.iter().all(|row| are_distinct(row.texts().take(row.extent()).skip(1)))
}

/// Two columns that share many of their values, where the `ends` share next to none.
fn better_ends(columns: &Columns, ends: [usize; 2]) -> Option<[usize; 2]> {
    let count = columns.count.min(MOST_COLUMNS);
    let values: Vec<HashSet<&str>> =
        (0..count).map(|at| columns.cells(at).filter(|it| !it.is_empty()).collect()).collect();
    let shared = |[a, b]: [usize; 2]| values[a].intersection(&values[b]).count();
    let is_text = |column: usize| !values[column].iter().any(|cell| is_number(cell));
    let numbers_rows = columns.body.len() > 3 && is_counter(columns.cells(0));
    let has_heads = columns.cells(0).all(|head| head.ends_with(':'));
    if ends[0].max(ends[1]) >= count || has_heads || !numbers_rows && shared(ends) > 0 {
        return None;
    }
    let is_credible = |&[a, b]: &[usize; 2]| {
        let are_ids = [a, b].iter().all(|&at| values[at].iter().all(|cell| whole(cell).is_some()));
        let differ = columns.body.iter().filter(|row| row.cell(a) != row.cell(b)).count();
        let are_likely_ids = if numbers_rows { (a, b) == (1, 2) } else { count > 4 };
        (is_text(a) && is_text(b) || are_ids && are_likely_ids)
            && shared([a, b]) >= (2 * shared(ends) + 1).max(2)
            && 3 * shared([a, b]) >= values[a].len().min(values[b].len())
            && 2 * differ > columns.body.len()
    };
    let pairs = (0..count).flat_map(|a| (a + 1..count).map(move |b| [a, b]));
    pairs.filter(is_credible).min_by_key(|&[a, _]| !is_text(a))
}

/// Whether three rows of three numbers make little sense as arcs, or a small square is headed as R
/// heads a matrix.
fn is_small_matrix(columns: &Columns) -> bool {
    let rows = columns.body;
    if !rows.iter().all(|row| row.texts().all(is_number)) {
        return false;
    }
    if columns.has_header() {
        let names: Vec<&str> = columns.with_data().map(|column| columns.name(column)).collect();
        return names.len() == rows.len() && are_default_names(names);
    }
    let has_loop = || rows.iter().any(|row| row.cell(0) == row.cell(1));
    rows.len() == 3
        && rows.iter().all(|row| row.extent() == 3)
        && ((0..3).all(|at| rows[at].cell(at) == "0")
            || columns.cells(2).any(|cell| cell == "0") && has_loop())
}
