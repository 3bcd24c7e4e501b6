//! The settings dialog.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::short_list::visible;
use super::surface::{Surface, prose};
use crate::api::Objective;
use crate::explorer::jobs::{ArcDirection, BY_VISITS, Weight};
use crate::explorer::layout::{Areas, inside};
use crate::explorer::state::{Setting, SettingsForm, State};
use crate::graph::Condition;

const WIDTH: u16 = 72;
/// The rows kept for the meaning of the cursor's setting, so that the dialog keeps its size.
const MEANING: u16 = 3;

pub(super) fn draw(surface: &mut Surface, areas: &Areas, state: &State, form: &SettingsForm) {
    let theme = surface.theme;
    let frame = areas.dialog(WIDTH, Setting::ALL.len() as u16 + MEANING + 3);
    let area = inside(frame);
    surface.border(frame, theme.accent(), Line::styled(" Settings ", theme.accent().bold()));
    let row = |(at, &setting): (usize, &Setting)| {
        let (name, value, _) = wording(setting, form, state);
        if at == form.row {
            Line::from(vec![
                format!("> {name:10}").into(),
                Span::styled(format!("← {value} →"), theme.cursor().bold()),
            ])
        } else {
            Line::from(format!("  {name:10}  {value}"))
        }
    };
    let in_view = visible(form.row, Setting::ALL.len(), area.height);
    let mut lines: Vec<_> = in_view.clone().zip(&Setting::ALL[in_view]).map(row).collect();
    lines.push(Line::default());
    lines.extend(prose(
        wording(Setting::ALL[form.row], form, state).2,
        area.width.into(),
        Style::new(),
    ));
    surface.lines(area, lines);
    surface.caption(frame, "the picks are kept, and u undoes it", theme.accent());
}

/// A setting's name, its value, and what that value means.
fn wording(
    setting: Setting,
    form: &SettingsForm,
    state: &State,
) -> (&'static str, String, &'static str) {
    let is_one_piece = state.opened.as_ref().is_some_and(|it| it.network.component_count() == 1);
    match setting {
        Setting::Objective => match form.walk.objective {
            Objective::Resistance => (
                "Objective",
                "resistance: reach remote nodes".into(),
                "The ranking and the group go by Ω, a round trip. A group reaches out to where the walk seldom goes. The other choice finds hubs.",
            ),
            Objective::Hitting => (
                "Objective",
                "hitting time: find hubs or depots".into(),
                "The ranking and the group go by H, the mean steps until a walk arrives. That finds hubs. The other choice reaches remote nodes.",
            ),
        },
        Setting::Teleport => match form.walk.teleport {
            None if is_one_piece => (
                "Analyse",
                "every node, with no jumps".into(),
                "All nodes reach one another, so the walk can follow the arcs alone.",
            ),
            None => (
                "Analyse",
                "one component, with no jumps".into(),
                "Only nodes that all reach one another. Arcs to the others are dropped.",
            ),
            Some(chance) => (
                "Analyse",
                format!("every node, with teleport {chance}"),
                "At each step the walk jumps to any node with this chance, and always from a dead end. So every node has an answer, as in PageRank.",
            ),
        },
        Setting::Demand => {
            let value = match form.walk.demand.as_deref() {
                None => "the same for every node".into(),
                Some(BY_VISITS) => "by visits (π)".into(),
                Some(condition) if Condition::is_meant_by(condition) => {
                    format!("only where {condition}")
                }
                Some(column) => format!("by {column}"),
            };
            (
                "Demand",
                value,
                "Whom the group is for, and who counts in the means: all evenly, only those that meet the filter (set it first, with f), by a node column of amounts, or by the walk's visits.",
            )
        }
        Setting::Weight => {
            let as_read =
                state.opened.as_ref().filter(|it| it.settings.reading.weight == Weight::Found);
            let value = match (&form.walk.reading.weight, as_read.map(|it| &it.weight_name)) {
                (Weight::Field(name), _) => name.clone(),
                (Weight::Found, Some(Some(name))) => format!("{name}, which the reader found"),
                (Weight::Found, Some(None)) => "no column, so each row counts 1".into(),
                (Weight::Found, None) => "whatever the reader finds".into(),
                (Weight::Ignored, _) => "none: each arc counts 1, even if repeated".into(),
            };
            (
                "Weight",
                value,
                "The numbers in the file that say how strong each arc is. A walk takes a heavier arc more often. A change reads the file again.",
            )
        }
        Setting::Meaning => {
            let value = if form.walk.reading.is_inverted {
                "larger is farther, as with lengths"
            } else {
                "larger is closer, as with counts"
            };
            (
                "Meaning",
                value.into(),
                "What a large weight says of a link. For a length, a time or a cost, choose farther: the walk then prefers the short links.",
            )
        }
        Setting::Direction => {
            let value = match form.walk.reading.direction {
                ArcDirection::AsWritten => "as the file has it",
                ArcDirection::Reversed => "reversed: from target to source",
                ArcDirection::BothWays => "both ways",
            };
            (
                "Direction",
                value.into(),
                "Which way a walk may take each link. Choose both ways for ties such as friendships or two-way roads. A change reads the file again.",
            )
        }
        Setting::Numbers if form.walk.estimate => (
            "Numbers",
            match state.exploration().and_then(|it| it.analysed.exact_cost) {
                Some(cost) => format!("estimates; exact would {}", cost.in_words()),
                None => "estimates, where exact ones are slow".into(),
            },
            "Sampled numbers are marked ≈. The leaders, the picks and single pairs are still solved for. Weak links and the optimum need exact numbers.",
        ),
        Setting::Numbers => (
            "Numbers",
            match state.exploration().and_then(|it| it.analysed.exact_cost) {
                Some(cost) => format!("exact, which would {}", cost.in_words()),
                None => "exact".into(),
            },
            "Every number is right to nine digits. On a large graph with a densely knit core, estimates are far quicker.",
        ),
        Setting::Grouping => {
            let column = state.exploration().zip(form.grouping);
            let value =
                column.map_or("none".into(), |(it, column)| it.analysed.column_name(column));
            (
                "Group by",
                value,
                "The node column that the ranking shows first, that communities are compared with, and that o can order the heatmap by. Columns come from the graph's file, or from starting with --node-table FILE.",
            )
        }
    }
}
