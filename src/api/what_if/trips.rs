//! What edits do to the trips from some nodes to others.

use serde::Serialize;

use super::{WhatIf, WhatIfNode, WhatIfSide, shared_nodes};
use crate::api::flow::ends_in_words;
use crate::api::{Analysis, Answer, Answered, Error, FailureKind, FlowOptions, Network};
use crate::message::{Message, count};
use crate::resistance::{Arrival, Reach, Trip};
use crate::ties::{self, Score};

/// Trips before and after some edits.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TripWhatIf {
    /// As in [`WhatIf`]: the ids that leave the largest component. There are none without a cycle.
    pub stranded: Vec<String>,
    /// The ids that enter it.
    pub joined: Vec<String>,
    /// The labels of the stranded nodes, or their ids where the file gives none.
    pub stranded_labels: Vec<String>,
    /// The same for those that join.
    pub joined_labels: Vec<String>,
    /// The network as it was.
    pub before: TripWhatIfSide,
    /// The network with the edits.
    pub after: TripWhatIfSide,
    /// Each node on both sides with its chance of arriving, the most changed first.
    pub nodes: Vec<WhatIfNode>,
    /// The sources and the targets in words.
    #[serde(skip)]
    pub(crate) ends: [String; 2],
}

/// How the trips fare, before or after.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TripWhatIfSide {
    /// The probability that a walk arrives. It is 0 if there is no way.
    pub chance: f64,
    /// The mean length of a trip, if there is one.
    pub steps: Option<f64>,
    /// How many nodes the two indices below cover. If they are `None`, how many the input has.
    pub nodes: usize,
    /// As in [`WhatIfSide`]. `None` unless both sides have a cycle.
    pub kemeny: Option<f64>,
    /// Likewise.
    pub mean_resistance: Option<f64>,
    /// For an estimate, the standard error of `kemeny`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kemeny_error: Option<f64>,
    /// For an estimate, the standard error of `mean_resistance`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mean_resistance_error: Option<f64>,
}

impl Analysis {
    /// Compares the `trips` on this network with those on an `edited` one. A closed source or target
    /// leaves its set. Neither network needs a cycle.
    ///
    /// ```
    /// use ohmscope::{Analysis, FlowOptions, ReadOptions, Source};
    ///
    /// let shop = Source::arcs([("cart", "paid", 1.0), ("cart", "gone", 3.0)]);
    /// let network = ReadOptions::new().whole(true).open(shop)?;
    /// let easier = network.reshape(&network.read_options().add("cart", "paid", 2.0))?;
    /// let trips = FlowOptions::new().source("cart").target("paid");
    /// let outcome = Analysis::new(&network).what_if_for_trips(&easier, &trips)?;
    /// assert_eq!((outcome.before.chance, outcome.after.chance), (0.25, 0.5));
    /// # Ok::<(), ohmscope::Error>(())
    /// ```
    pub fn what_if_for_trips(
        &self,
        edited: &Network,
        trips: &FlowOptions,
    ) -> Result<TripWhatIf, Error> {
        self.logged(self.answer_what_if_for_trips(&self.on(edited), trips))
    }

    pub(crate) fn answer_what_if_for_trips(
        &self,
        after: &Self,
        trips: &FlowOptions,
    ) -> Answered<TripWhatIf> {
        let (before, after) = (self.for_trips()?, after.for_trips()?);
        let (old, new) = (before.graph(), after.graph());
        let trip = before.trip(trips)?;
        let moved = trip.value.moved(|node| new.index_of(old.id(node)));
        let ends_gone = trip.value.end_count() - moved.end_count();
        let bytes = before.bytes_of_rows::<WhatIfNode>(old.node_count(), 1);
        let old_arrival = before.arrival(trip.value.clone(), bytes)?;
        let new_arrival = after.arrival(moved, bytes)?;
        let indices = before.indices_beside(&after)?;

        let (in_old, in_new) = shared_nodes(old, new);
        let chances = |place: usize| {
            (old_arrival.value.by_node[in_old[place]], new_arrival.value.by_node[in_new[place]])
        };
        let change = |place: usize| {
            let (before, after) = chances(place);
            Score::against((after - before).abs(), before.max(after)).falling()
        };
        let row = |place: usize| {
            let (before, after) = chances(place);
            let (id, label) = (old.id(in_old[place]).into(), old.label(in_old[place]).into());
            WhatIfNode { id, label, before, after, before_error: None, after_error: None }
        };
        let mut what_if = TripWhatIf {
            stranded: Vec::new(),
            joined: Vec::new(),
            stranded_labels: Vec::new(),
            joined_labels: Vec::new(),
            before: TripWhatIfSide::new(
                &old_arrival.value,
                indices.value.as_ref().map(|it| it.before),
            ),
            after: TripWhatIfSide::new(
                &new_arrival.value,
                indices.value.as_ref().map(|it| it.after),
            ),
            nodes: ties::order(0..in_old.len(), change).into_iter().map(row).collect(),
            ends: ends_in_words(old, &trip.value, trips),
        };
        if let Some(indices) = &indices.value {
            what_if.stranded.clone_from(&indices.stranded);
            what_if.joined.clone_from(&indices.joined);
            what_if.stranded_labels.clone_from(&indices.stranded_labels);
            what_if.joined_labels.clone_from(&indices.joined_labels);
        }
        let gone = (ends_gone > 0).then(|| {
            Message::new(format!(
                "The edits take out {} of the sources and targets, so trips use the others.",
                count(ends_gone)
            ))
        });
        let answer =
            Answer::exact(what_if).with_remarks_of(&trip).note(gone).with_remarks_of(&indices);
        Ok(answer.with_remarks_of(&old_arrival).with_remarks_of(&new_arrival))
    }

    /// Every node's chance of arriving.
    fn arrival(&self, trip: Trip, answer_bytes: f64) -> Answered<Arrival> {
        let targets = trip.targets.clone();
        let Some(planned) = self.plan_trip(trip, Reach::EveryNode, answer_bytes)? else {
            return Ok(Answer::exact(Arrival::only_at(&targets, self.graph().node_count())));
        };
        Ok(Answer::exact(planned.arrival(&self.progress)?).estimated_if(planned.is_sampled()))
    }

    /// The usual comparison of the two largest components, where there is one.
    fn indices_beside(&self, after: &Self) -> Answered<Option<WhatIf>> {
        let Some((before, after)) = self.ranked_part()?.zip(after.ranked_part()?) else {
            return Ok(Answer::exact(None));
        };
        match before.answer_what_if(&after) {
            // Only the indices are kept, so what is said of each node's resistance is not.
            Ok(found) => Ok(Answer::exact(Some(found.value)).estimated_if(found.is_estimated)),
            Err(failure) if *failure.kind() == FailureKind::Range => {
                let note = format!(
                    "Kemeny's constant and the mean resistance are left out, since {failure}."
                );
                Ok(Answer::exact(None).note([Message::new(note)]))
            }
            Err(failure) => Err(failure),
        }
    }
}

impl TripWhatIfSide {
    fn new(arrival: &Arrival, indices: Option<WhatIfSide>) -> Self {
        Self {
            chance: arrival.chance,
            steps: arrival.steps,
            nodes: indices.map_or(arrival.by_node.len(), |it| it.nodes),
            kemeny: indices.map(|it| it.kemeny),
            mean_resistance: indices.map(|it| it.mean_resistance),
            kemeny_error: indices.and_then(|it| it.kemeny_error),
            mean_resistance_error: indices.and_then(|it| it.mean_resistance_error),
        }
    }
}
