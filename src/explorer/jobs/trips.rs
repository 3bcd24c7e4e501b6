//! Follows the trips between the user's marks, for the lists that show them.

use std::sync::Arc;

use super::failure::Failure;
use super::memory::Memory;
use super::scenario::without_jumps;
use crate::api::{Answer, Flow, FlowByIndex, FlowOptions, Network};
use crate::progress::Progress;
use crate::report::number::{chance_in_words, significant};
use crate::report::saved::RouteMarks;

/// The lists hold two orders of the nodes and of the arcs, and each takes two numbers for a row.
const BYTES_FOR_A_ROW: usize = 4 * size_of::<usize>();

/// The trips between two marks. They take the real arcs of the whole input, whatever is analysed.
pub(crate) struct Trips {
    pub(super) marks: RouteMarks,
    options: FlowOptions,
    found: Answer<FlowByIndex>,
    /// The chance, the mean steps and the routes. It has no rows for nodes or arcs.
    pub(crate) outline: Flow,
    /// The chance of arriving in a sentence. A give-up that the user did not ask for has no part in it.
    headline: String,
    /// The chance of arriving and the mean steps without the edits, if there are any.
    unedited: Option<(f64, f64)>,
}

impl Trips {
    pub(super) fn follow(
        open: &Network,
        memory: &Memory,
        marks: &RouteMarks,
        progress: &Progress,
    ) -> Result<Arc<Self>, Failure> {
        let (from, to) = marks
            .ends()
            .ok_or_else(|| Failure::Refused("F and T mark where from and where to".into()))?;
        let whole = without_jumps(open, progress)?;
        let bytes = BYTES_FOR_A_ROW * (whole.graph().node_count() + whole.graph().arc_count());
        let follow = |network: &Network, options: &FlowOptions| {
            memory
                .analysis(network)
                .progress(progress)
                .flow_by_index(options, bytes as f64)
                .map_err(Failure::from)
        };
        let mut options = FlowOptions::new().source(from).target(to);
        if let Some(chance) = marks.give_up {
            options = options.give_up(chance);
        }
        let mut found = follow(&whole, &options)?;
        let outline_of = |found: &Answer<FlowByIndex>, options: &FlowOptions| {
            found.value.named(&options.clone().top(0), found.is_estimated)
        };
        let headline = outline_of(&found, &options).headline();
        if let Some(cure) = found.value.measures.cure_for_wandering {
            drop(found);
            options = options.give_up(cure);
            found = follow(&whole, &options)?;
        }

        let mut unedited = None;
        let given = whole.read_options();
        if !given.has_same_edits_as(&given.clone().without_edits()) {
            let options = options.clone().give_up(marks.give_up.unwrap_or(0.0)).routes(0);
            let network = whole.reshape(&given.without_edits().progress(progress));
            unedited =
                match network.map_err(Failure::of_reshaping).and_then(|it| follow(&it, &options)) {
                    Ok(before) => Some((before.value.measures.chance, before.value.measures.steps)),
                    Err(Failure::Cancelled) => return Err(Failure::Cancelled),
                    // Perhaps only the edits have made a way. The trips are still worth showing.
                    Err(_) => None,
                };
        }
        let outline = outline_of(&found, &options);
        Ok(Arc::new(Self { marks: marks.clone(), options, found, outline, headline, unedited }))
    }

    /// The measures, by index in its own network.
    pub(crate) fn by_index(&self) -> &FlowByIndex {
        &self.found.value
    }

    /// What `ohmscope flow` answers.
    pub(crate) fn answer(&self) -> Answer<Flow> {
        let Answer { value, is_estimated, warnings, notes } = &self.found;
        let value = value.named(&self.options, *is_estimated);
        Answer {
            value,
            is_estimated: *is_estimated,
            warnings: warnings.clone(),
            notes: notes.clone(),
        }
    }

    /// The chance of arriving and the mean steps, what the edits did to them, and who gives up.
    pub(crate) fn in_words(&self) -> String {
        let mut text = self.headline.clone();
        if let Some((chance, steps)) = self.unedited {
            let chance = if chance == 1.0 { "all".into() } else { chance_in_words(chance) };
            text += &format!(" Before the edits: {chance}, in {} steps.", significant(steps, 3));
        }
        let give_up = self.outline.give_up;
        if give_up > 0.0 && self.marks.give_up.is_none() {
            text += &format!(
                " They wander, so these are the short trips: a walk gives up with chance {give_up} a step (< >)."
            );
        } else if give_up > 0.0 {
            text += &format!(" A walk gives up with chance {give_up} a step (< >).");
        }
        if self.found.is_estimated {
            text += " These are estimates.";
        }
        text
    }
}
