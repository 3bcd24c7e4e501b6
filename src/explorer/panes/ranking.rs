//! The ranking: every node by its value alone, or by another column.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Span;

use super::list::{List, ListRow};
use super::surface::{Surface, figure};
use crate::api::Objective;
use crate::explorer::jobs::{AnalysedGraph, Matches, ShownColumn, Sort, SortKey};
use crate::explorer::state::Exploration;
use crate::report::number::{count, roughly, significant};
use crate::report::text::{Align, fit, pad, width};

/// The columns of a [`figure`] with an exponent of one or two digits.
const FIGURE: usize = 8;
/// Those of an estimate, with its sign and six digits.
const ROUGH_FIGURE: usize = 10;
/// The least and the most columns of a bar.
const BAR: (u16, u16) = (6, 100);

/// Places an excess between 0 and 1: linear up to a knee, and logarithmic beyond, since the worst
/// node is often a million times as far behind as the leaders.
pub(super) struct ExcessScale {
    knee: f64,
    pub(super) largest: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum RankingColumn<'a> {
    Value,
    Excess,
    Bar,
    Stationary,
    OutDegree,
    InDegree,
    Community,
    Own(&'a ShownColumn),
}

impl ExcessScale {
    /// With its knee and its end at the excess of the nodes in these places of the ranking.
    pub(super) fn new(analysed: &AnalysedGraph, knee: usize, end: usize) -> Self {
        let excess = |rank: usize| analysed.lags[rank];
        let largest =
            if excess(end) > 0.0 { excess(end) } else { excess(analysed.node_count() - 1) };
        Self { knee: Some(excess(knee)).filter(|&knee| knee > 0.0).unwrap_or(largest), largest }
    }

    pub(super) fn position(&self, excess: f64) -> f64 {
        if excess > 0.0 { (excess / self.knee).ln_1p() / self.length() } else { 0.0 }
    }

    pub(super) fn excess_at(&self, position: f64) -> f64 {
        self.knee * (position * self.length()).exp_m1()
    }

    fn length(&self) -> f64 {
        (self.largest / self.knee).ln_1p()
    }
}

/// Returns the caption.
pub(super) fn draw(
    surface: &mut Surface,
    area: Rect,
    exploration: &Exploration,
    focused: bool,
) -> String {
    let (analysed, table) = (&*exploration.analysed, &exploration.table);
    let counter = analysed.node_count().to_string().len() as u16;
    let columns = choose_columns(exploration, area.width - counter - 4);
    // The worst tenth get no bars, which leaves more length to tell the rest apart.
    let scale = ExcessScale::new(
        analysed,
        (analysed.node_count() / 30).clamp(1, 5),
        analysed.node_count() * 9 / 10,
    );
    let cell = |node: usize, &(column, width): &(RankingColumn, u16)| {
        let (text, style) = match column {
            RankingColumn::Bar => {
                let length = (1.0 - scale.position(analysed.lag(node))).max(0.0) * f64::from(width);
                let halves = (2.0 * length).ceil() as usize;
                ("━".repeat(halves / 2) + &"╸".repeat(halves % 2), surface.theme.accent())
            }
            RankingColumn::Community => match exploration.views.communities() {
                Some(modules) => {
                    let community = modules.partition.community_of[node];
                    ((community + 1).to_string(), surface.theme.category(community).bold())
                }
                None => Default::default(),
            },
            RankingColumn::Value
            | RankingColumn::Excess
            | RankingColumn::Stationary
            | RankingColumn::OutDegree
            | RankingColumn::InDegree
            | RankingColumn::Own(_) => (column.text(analysed, node), Style::new()),
        };
        Span::styled(column.aligned(&text, width), style)
    };
    let row = |&node: &usize| ListRow {
        node,
        number: analysed.by_rank.place[node] + 1,
        cells: columns.iter().map(|column| cell(node, column)).collect(),
        highlighted: focused && node == exploration.cursor,
    };
    let heading = |&(column, width): &(RankingColumn, u16)| {
        let (title, key) = column.heading(analysed);
        (column.aligned(&format!("{title}{}", arrow(table.sorted, key, analysed)), width), width)
    };
    let by_name = arrow(table.sorted, Some(SortKey::Name), analysed);
    let list = List {
        title: format!(" {:>1$}   node{by_name}", "#", counter.into()),
        counter,
        columns: columns.iter().map(heading).collect(),
        rows: table.rows.nodes[table.top..].iter().take(area.height.into()).map(row).collect(),
        active: table.sorted.key == SortKey::Name,
        with_titles: false,
    };
    list.draw(surface, area, exploration);
    let place = format!(
        "{} of {}",
        count(table.rows.place[exploration.cursor] + 1),
        count(analysed.node_count())
    );
    let symbol = analysed.objective.symbols().0;
    let shows_degrees = columns.iter().any(|it| it.0 == RankingColumn::OutDegree);
    let by_degree = matches!(table.sorted.key, SortKey::OutDegree | SortKey::InDegree);
    match exploration.views.matches() {
        Some(Matches { outside: Some(name), .. }) => {
            format!("{} is outside the component", fit(name, 20, "…"))
        }
        Some(matches) => {
            format!("/{}: {} found · {place}", exploration.search, count(matches.count))
        }
        None if area.width < 50 => place,
        None if by_degree && is_partial(analysed) => format!("* within the component · {place}"),
        None if shows_degrees && is_partial(analysed) && area.width >= 70 => {
            format!("lower {symbol} is more central · * within the component · {place}")
        }
        None => format!("lower {symbol} is more central · {place}"),
    }
}

/// Whether the input has nodes that are left out, whose arcs the degrees do not count.
fn is_partial(analysed: &AnalysedGraph) -> bool {
    analysed.network.whole().node_count() > analysed.node_count()
}

/// The columns that fit in `room` beside the names: the sorted one first, and then by importance.
fn choose_columns(exploration: &Exploration, room: u16) -> Vec<(RankingColumn<'_>, u16)> {
    use RankingColumn::*;
    let analysed = &*exploration.analysed;
    let own = |is_text| analysed.columns.iter().filter(move |it| it.is_text == is_text).map(Own);
    let computed = [Value, Excess, Bar, Stationary, OutDegree, InDegree, Community];
    let all: Vec<_> = own(true).chain(computed).chain(own(false)).collect();
    let [first, second] = [0, 1].map(|place| value_alone(analysed, analysed.singles.order[place]));
    let look_alike = first == second || analysed.is_estimated();
    let importance = |column: &RankingColumn| match *column {
        _ if column.heading(analysed).1 == Some(exploration.table.sorted.key) => 0,
        Value => 1,
        Own(it) if Some(it.index) == exploration.grouping => 2,
        Own(it) if Some(it.index) == analysed.title_column => 3,
        Excess if look_alike => 2,
        Community => 4,
        Excess => 5,
        Bar => 6,
        Stationary | OutDegree | InDegree => 7,
        Own(_) => 8,
    };
    let mut by_importance = all.clone();
    by_importance.sort_by_key(importance);
    let names = analysed.notation.name_width.max(5);
    let kept = names.min(room / 3 + 1);
    let (mut spare, mut chosen) = (room - kept, Vec::new());
    for column in by_importance {
        if let Some(left) = spare.checked_sub(column.width(analysed, room) + 1) {
            spare = left;
            chosen.push(column);
        }
    }
    let width = |column: RankingColumn| {
        if column == Bar {
            (BAR.0 + spare.saturating_sub(names - kept)).min(BAR.1)
        } else {
            column.width(analysed, room)
        }
    };
    all.into_iter().filter(|it| chosen.contains(it)).map(|it| (it, width(it))).collect()
}

impl<'a> RankingColumn<'a> {
    fn heading(self, analysed: &AnalysedGraph) -> (&'a str, Option<SortKey>) {
        match self {
            Self::Value => (analysed.objective.symbols().0, Some(SortKey::Rank)),
            Self::Excess if analysed.objective == Objective::Hitting => ("behind", None),
            Self::Excess => ("excess", None),
            Self::Bar => ("", None),
            Self::Stationary => ("π", Some(SortKey::Stationary)),
            Self::OutDegree => {
                (if is_partial(analysed) { "*out" } else { "out" }, Some(SortKey::OutDegree))
            }
            Self::InDegree => {
                (if is_partial(analysed) { "*in" } else { "in" }, Some(SortKey::InDegree))
            }
            Self::Community => ("community", Some(SortKey::Community)),
            Self::Own(column) => (&column.name, Some(SortKey::Column(column.index))),
        }
    }

    /// Wide enough for every row, so that scrolling moves no column. Text gets a part of `room`.
    fn width(self, analysed: &AnalysedGraph, room: u16) -> u16 {
        let order = &analysed.singles.order;
        let ends = [order[0], order[1], order[order.len() - 1]];
        let widest = ends.iter().map(|&node| width(&self.text(analysed, node))).max().unwrap_or(0);
        let widest = widest.max(if analysed.is_estimated() { ROUGH_FIGURE } else { 0 });
        let with_arrow = width(self.heading(analysed).0) + 1;
        let width = match self {
            Self::Value => widest.max(5) + 1,
            Self::Excess | Self::Stationary => widest.max(FIGURE),
            Self::Bar => BAR.0.into(),
            Self::OutDegree | Self::InDegree => analysed
                .notation
                .degree
                .format(analysed.notation.largest_degree)
                .len()
                .max(with_arrow),
            Self::Community => with_arrow,
            Self::Own(column) if column.is_text => {
                (with_arrow.max(column.width.into()) + 1).min(usize::from(room) / 3)
            }
            Self::Own(column) => with_arrow.min(usize::from(room) / 3).max(column.width.into()),
        };
        width as u16
    }

    fn aligned(self, text: &str, width: u16) -> String {
        match self {
            Self::Bar => pad(text, width.into(), Align::Left),
            Self::Own(column) if column.is_text => {
                pad(&fit(text, width.into(), "…"), width.into(), Align::Left)
            }
            Self::Value
            | Self::Excess
            | Self::Stationary
            | Self::OutDegree
            | Self::InDegree
            | Self::Community
            | Self::Own(_) => text.into(),
        }
    }

    fn text(self, analysed: &AnalysedGraph, node: usize) -> String {
        let notation = &analysed.notation;
        match self {
            Self::Value => value_alone(analysed, node),
            Self::Excess if analysed.lag_error(node) > 0.0 => {
                roughly(analysed.lag(node), analysed.lag_error(node))
            }
            Self::Excess => figure(analysed.lag(node)),
            Self::Bar | Self::Community => String::new(),
            Self::Stationary => figure(analysed.engine.stationary()[node]),
            Self::OutDegree => notation.degree.format(analysed.out_degree[node]),
            Self::InDegree => notation.degree.format(analysed.in_degree[node]),
            Self::Own(column) => analysed.cell(column.index, node).unwrap_or_default(),
        }
    }
}

/// The objective for this node alone, in the leaders' notation, unless the node is so far behind that this would be absurd.
pub(super) fn value_alone(analysed: &AnalysedGraph, node: usize) -> String {
    const WIDEST: usize = 12;
    let value = analysed.singles.values[node];
    if analysed.singles.values.at(node).error > 0.0 {
        return roughly(value, analysed.singles.values.at(node).error);
    }
    let text = analysed.notation.value.format(value);
    if text.len() <= WIDEST { text } else { significant(value, 7) }
}

fn arrow(sort: Sort, key: Option<SortKey>, analysed: &AnalysedGraph) -> &'static str {
    let ascends = match sort.key {
        SortKey::Name | SortKey::Rank | SortKey::Community => true,
        SortKey::Stationary | SortKey::OutDegree | SortKey::InDegree => false,
        SortKey::Column(index) => analysed.columns.iter().any(|it| it.index == index && it.is_text),
    } != sort.reversed;
    match key {
        Some(key) if key == sort.key && ascends => "▲",
        Some(key) if key == sort.key => "▼",
        Some(_) | None => "",
    }
}
