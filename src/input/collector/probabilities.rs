//! Probabilities that add up to less than one. A walk scales each node's weights to their sum, so what
//! they lack would be shared out among them, unless it is given to a node of its own.

use super::links::Collector;
use crate::graph::Graph;
use crate::input::error::{Cause, Result};
use crate::input::number::Precision;
use crate::input::vocabulary::has_word;
use crate::input::wording::{counted, quoted};
use crate::message::{Message, Remedy};

/// However few digits they have, probabilities add up to within this share of the whole.
const MOST_ROUNDING: f64 = 0.05;
/// They may miss it by this share, however many digits they have: 32-bit floats do.
const LEAST_ROUNDING: f64 = 1e-6;
/// A remainder is rounded to this many parts of the whole, so that 1 − 0.9 is 0.1 in any order of rows.
const PARTS: f64 = 1e12;
/// Weights with no such name are taken for probabilities if half of the nodes' sums reach this.
/// Small conductances and correlations add up to far less.
const USUAL_SUM: f64 = 0.4;
/// They are taken for percentages if every sum reaches this, since any counts may be below 100.
const USUAL_PERCENT_SUM: f64 = 70.0;
/// A node whose weights are less than this share of the whole is on another scale, and is no sign.
const LEAST_SUM: f64 = 1e-3;
/// Words in the name of a column of probabilities or percentages.
const CHANCES: &str =
    "p prob proba probability probabilities chance share fraction percent percentage pct";

impl Collector<'_> {
    /// Adds an arc from each node that has a row to the node `name`, with what that row lacks.
    pub(super) fn add_remainder(&mut self, name: &str) -> Result {
        if self.weights.is_none() || self.links.undirected > 0 {
            let format = "a graph that is undirected or has no weights";
            return Err(Cause::Inapplicable { option: "remainder", format }.into());
        }
        let sums = std::mem::take(&mut self.row_sums);
        let rows = || (0..).zip(&sums).filter_map(|(node, sum)| Some((node, (*sum)?)));
        let Some((fullest, largest)) = rows().max_by(|a, b| a.1.total_cmp(&b.1)) else {
            return Ok(());
        };
        let Some(whole) = whole_for(largest) else {
            return Err(Cause::NoProbabilities {
                node: self.builder.id(fullest).into(),
                sum: largest,
            }
            .into());
        };
        let lacks = |(node, sum): (u32, f64)| {
            (node, ((whole - sum) * (PARTS / whole)).round() / (PARTS / whole))
        };
        let short: Vec<(u32, f64)> = rows().map(lacks).filter(|&(_, lack)| lack > 0.0).collect();
        if !short.is_empty() {
            let remainder = self.added_node(name)?;
            short.iter().for_each(|&(node, lack)| self.builder.arc(node, remainder, lack));
        }
        let rows = counted(short.len(), "row");
        self.note(format!("Brought {rows} up to {whole}, with an arc to {}.", quoted(name)));
        Ok(())
    }

    /// Warns if the weights are probabilities or percentages, and some node's fall short.
    pub(super) fn warn_of_shortfall(&mut self, graph: &Graph) {
        let options = self.options;
        if options.unweighted || options.invert_weights || self.links.undirected > 0 {
            return;
        }
        let rows = || (0..graph.node_count()).filter(|&node| graph.arcs_from(node).len() > 0);
        // Nearly every graph is ruled out by its first few nodes.
        let sums =
            rows().map(|node| whole_for(graph.out_degree(node)).map(|_| graph.out_degree(node)));
        let Some(sums) = sums.collect::<Option<Vec<f64>>>() else { return };
        let largest = sums.iter().copied().fold(0.0, f64::max);
        let Some(whole) = whole_for(largest) else { return };

        let precision = Precision::of(graph.arcs().map(|(.., weight)| weight));
        let rounding = |node: usize| {
            let of_terms = precision.rounding(graph.arcs_from(node).len());
            of_terms.clamp(LEAST_ROUNDING * whole, MOST_ROUNDING * whole) * (1.0 + 1e-9)
        };
        let gaps = || rows().zip(&sums).map(|(node, &sum)| (node, sum, rounding(node)));
        let short = || gaps().filter(|&(_, sum, rounding)| sum < whole - rounding);
        let complete = sums.len() - short().count();
        let is_named = self
            .weights
            .as_deref()
            .is_some_and(|name| has_word(name, CHANCES) || name.contains('%'));
        let are_chances = match whole {
            1.0 => 2 * sums.iter().filter(|&&sum| sum >= USUAL_SUM).count() >= sums.len(),
            // Counts are often below 100 too, so percentages must be nearer to adding up.
            _ if precision.is_whole() => {
                gaps().filter(|gap| gap.1 == whole).count() * 2 > sums.len().max(2)
            }
            _ => {
                complete * 2 >= sums.len().max(3)
                    || sums.len() >= 3 && sums.iter().all(|&sum| sum >= USUAL_PERCENT_SUM)
            }
        };
        let exceeds = gaps().any(|(_, sum, rounding)| sum > whole + rounding);
        let examples = short().filter(|&(_, sum, _)| sum >= LEAST_SUM * whole);
        let Some((node, sum, _)) = examples.min_by(|a, b| a.1.total_cmp(&b.1)) else { return };
        if (is_named || are_chances) && !exceeds {
            let facts = format!(
                "The weights look like probabilities, but those out of {} add up to less than {whole}, such as {} for {}. They are scaled up.",
                counted(short().count(), "node"),
                (sum * 1e6).round() / 1e6,
                quoted(graph.id(node)),
            );
            let remedy =
                Remedy::set("remainder", "(lost)").to("send the rest to a node of that name");
            self.warn(Message::new(facts).remedy(remedy));
        }
    }
}

/// 1 or 100, whichever is the first that a sum of rounded probabilities or percentages can be.
fn whole_for(sum: f64) -> Option<f64> {
    [1.0, 100.0].into_iter().find(|whole| sum <= whole * (1.0 + MOST_ROUNDING))
}
