//! Settles what a map's colours stand for, and computes that.

use super::findings::Findings;
use super::{MapOptions, Shading};
use crate::api::{Analysis, Answer, Answered, CommunityOptions, Failure, FailureKind, Objective};
use crate::graph::{Graph, NodeColumn};
use crate::message::{AsFlags, Message, Remedy, count};

/// What the colours can stand for.
#[derive(Clone, Copy)]
pub(super) enum By<'a> {
    Community,
    Layer,
    Rank,
    Served,
    Share,
    Current,
    Column(&'a NodeColumn),
}

/// The words for them. With `@` in front, a word is never taken for a column.
const WORDS: [(&str, By); 6] = [
    ("community", By::Community),
    ("layer", By::Layer),
    ("rank", By::Rank),
    ("served", By::Served),
    ("share", By::Share),
    ("current", By::Current),
];

impl Analysis {
    pub(super) fn shading(&self, options: &MapOptions, found: &Findings) -> Answered<Shading> {
        let whole = found.whole();
        let mut remarks = Answer::exact(());
        let by = match (&options.by, &found.flow) {
            (Some(word), _) => remarks.take(found.drawn.meaning_of(word)?),
            (None, Some(flow)) if flow.has_all_shares() => By::Share,
            (None, Some(_)) => By::Current,
            (None, None) if !found.picks.is_empty() => By::Served,
            (None, None) if self.has_cycle() => By::Community,
            (None, None) => By::Layer,
        };
        let refusal = |facts: &str, remedy: Remedy| {
            Err(Failure::request(Message::new(facts).about("by").remedy(remedy)))
        };
        let shading = match (by, &found.flow) {
            (By::Column(column), _) => Shading::column(whole, column),
            (By::Layer, _) if self.has_cycle() => {
                return refusal("the graph has cycles, so it has no layers", Remedy::drop("by"));
            }
            (By::Layer, _) => Shading::layers(whole),
            (By::Community, _) => match self.by_community(whole) {
                // Nobody asked for these colours, so the map is drawn without them.
                Err(failure) if options.by.is_none() && *failure.kind() == FailureKind::Range => {
                    let cause = failure.message().statement(&AsFlags);
                    remarks.notes.push(format!("No node has a community, since {cause}.").into());
                    Shading::no_communities(whole)
                }
                answer => remarks.take(answer?),
            },
            (By::Rank, _) => {
                let options = self.network.read_options().whole(false);
                let part = if self.network.is_recurrent() {
                    self.clone()
                } else {
                    self.reshaped(&options)?
                };
                let ranking = part.rank_by_index(Objective::Resistance, 0.0)?;
                let note = self.note_on_rest(&part, "rank");
                remarks.take(part.answer(()).warn(ranking.warnings()).note(note));
                Shading::ranks(whole, part.graph(), ranking.order())
            }
            (By::Served, _) if found.picks.is_empty() => {
                return refusal("there are no picks to serve the nodes", Remedy::give("selection"));
            }
            (By::Served, _) => Shading::served(whole, self.graph(), &found.picks, &found.served),
            (By::Share, Some(flow)) => Shading::shares(whole, flow),
            (By::Current, Some(flow)) => Shading::currents(whole, flow),
            (By::Share | By::Current, None) => {
                return refusal(
                    "there are no trips to measure",
                    Remedy::give("from").and(Remedy::give("to")),
                );
            }
        };
        Ok(remarks.map(|()| shading))
    }

    fn by_community(&self, whole: &Graph) -> Answered<Shading> {
        let part = self.part_with_stationary()?;
        let partition = part.communities_by_index(&CommunityOptions::new().seed(self.seed), 0.0)?;
        let shading = Shading::communities(whole, part.graph(), &partition);
        Ok(part.answer(shading).note(self.note_on_rest(&part, "community")))
    }

    /// A column's name wins over a word of ours, as it does in a condition.
    pub(super) fn meaning_of(&self, word: &str) -> Answered<By<'_>> {
        let graph = self.network.whole();
        let ours = WORDS.into_iter().find(|it| it.0 == word.strip_prefix('@').unwrap_or(word));
        let exact = graph.columns().iter().find(|column| column.name() == word);
        match (exact, ours) {
            (Some(column), Some((name, _))) => {
                let note =
                    Message::new(format!("The colours are those of the node column {word:?}."))
                        .remedy(
                            Remedy::set("by", format!("@{name}")).which("computes them afresh"),
                        );
                Ok(Answer::exact(By::Column(column)).note([note]))
            }
            (None, Some((_, by))) => Ok(Answer::exact(by)),
            (_, None) => {
                graph.column(word).map(|it| Answer::exact(By::Column(it))).map_err(|unknown| {
                    let words = WORDS.map(|(word, _)| word).join(", ");
                    Failure::request(
                        unknown.about("by").remedy(Remedy::other(format!("give one of {words}"))),
                    )
                })
            }
        }
    }

    /// A note that the nodes outside `part` have no `value`, if there are any.
    fn note_on_rest(&self, part: &Self, value: &str) -> Option<Message> {
        let all = self.graph().node_count();
        let rest = Some(all - part.graph().node_count()).filter(|&rest| rest > 0)?;
        let facts = format!(
            "The largest strongly connected component leaves out {} of {} nodes, which have no {value}.",
            count(rest),
            count(all)
        );
        let teleport = self.network.options_as_given().offer("teleport", "0.15");
        Some(Message::new(facts).remedy(teleport.which("analyses every node")))
    }
}
