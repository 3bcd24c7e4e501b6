//! Builds the graph once a reader is done, and says how it was read.

use super::links::Collector;
use super::{doubts, unused};
use crate::graph::{Graph, LinkFields, Repeats, Unlisted};
use crate::input::error::{Cause, Result};
use crate::input::node_columns::WrittenColumn;
use crate::input::wording::{counted, quoted};
use crate::message::{Message, Remedy, Warning};

/// A graph as it was read, before a component is chosen.
pub(in crate::input) struct Collected {
    pub(in crate::input) graph: Graph,
    pub(in crate::input) warnings: Vec<Warning>,
    pub(in crate::input) notes: Vec<Message>,
    pub(in crate::input) reading: Option<Reading>,
    pub(in crate::input) unlisted: Unlisted,
    pub(in crate::input) undirected: bool,
    pub(in crate::input) fields: LinkFields,
    /// The file's own node attributes, until the graph is given them.
    pub(in crate::input) columns: Vec<WrittenColumn>,
    pub(in crate::input) table_digest: Option<String>,
}

/// How a file was read, for a later failure that a wrong reading may have caused.
pub(in crate::input) struct Reading {
    /// "Read as ...".
    pub(in crate::input) sentence: String,
    /// What to try, if there is a sign that it should be read otherwise.
    pub(in crate::input) other_readings: Vec<Remedy>,
}

impl Collected {
    pub(in crate::input) fn without_messages(self) -> Self {
        Self { warnings: Vec::new(), notes: Vec::new(), reading: None, ..self }
    }
}

impl Collector<'_> {
    pub(in crate::input) fn finish(mut self) -> Result<Collected> {
        let (mut graph, indices) =
            self.build().map_err(|fault| fault.after(self.warnings.clone()))?;
        graph.drawing = self.drawing.moved(|handle| indices.get(handle as usize).copied());
        let sentence = self.overview();
        let other_format =
            self.is_format_guessed.then(|| Remedy::give("format").to("choose another reading"));
        self.notes.insert(0, Message::new(&sentence).remedies(other_format));
        let columns = self.node_attributes.finish(&indices).unwrap_or_else(|| {
            self.notes
                .push("Left out the nodes' attributes, which would take too much memory.".into());
            Vec::new()
        });
        let count = self.counted.count.saturating_sub(graph.node_count() as u64);
        Ok(Collected {
            graph,
            warnings: self.warnings,
            notes: self.notes,
            reading: Some(Reading { sentence, other_readings: self.other_readings }),
            unlisted: Unlisted { count, ..self.counted },
            undirected: self.links.directed == 0 && self.links.undirected > 0,
            fields: LinkFields {
                weights: self.weights.filter(|_| !self.options.unweighted),
                ..self.fields
            },
            columns,
            table_digest: None,
        })
    }

    /// The graph, and the node that each handle has become.
    fn build(&mut self) -> Result<(Graph, Vec<u32>)> {
        self.check_cancelled()?;
        self.settle_choice_of_graph()?;
        self.settle_attributes()?;
        self.account_for_numbers();
        self.account_for_links();
        if let Some(remainder) = &self.options.remainder {
            self.add_remainder(remainder)?;
        }

        self.options.progress.begin("Building the graph", 0)?;
        let arcs = self.builder.arc_count();
        let unweighted = self.options.unweighted;
        let repeats = if unweighted { Repeats::Once } else { Repeats::Add };
        let (graph, indices) = std::mem::take(&mut self.builder).build_with_indices(repeats);
        if self.weights.is_some() && !graph.volume().is_finite() {
            return Err(Cause::VolumeOutOfRange.into());
        }
        if arcs > graph.arc_count() {
            let repeats = counted(arcs - graph.arc_count(), "repeated arc");
            let how = if unweighted { "each arc counts once" } else { "their weights add up" };
            self.note(format!("Merged {repeats}: {how}."));
        }
        self.account_for_nodes(&graph, &indices);
        doubts::about_ids(&graph, self);
        if self.weights.is_some() {
            doubts::about_direction(&graph, self);
        }
        if self.weights.is_some() && !self.has_kept_sum {
            doubts::about_totals(&graph, self);
        }
        if self.weights.is_some() && self.options.remainder.is_none() {
            self.warn_of_shortfall(&graph);
        }
        if self.has_lone_rows {
            doubts::about_lone_rows(&graph, self);
        }
        Ok((graph, indices))
    }

    fn settle_choice_of_graph(&mut self) -> Result {
        self.member.settled()?;
        match self.chosen_graph {
            Some(index) => self.note(format!("Opened the graph {}.", quoted(&self.graphs[index]))),
            None if self.graphs.len() > 1 => {
                return Err(
                    Cause::SeveralMembers { what: "graph", names: self.graphs.clone() }.into()
                );
            }
            None => {}
        }
        Ok(())
    }

    fn settle_attributes(&mut self) -> Result {
        let mut attributes = std::mem::take(&mut self.attributes);
        attributes.check_wanted()?;
        let others = attributes.take_others();
        let chosen = attributes.chosen();
        if let Some((name, lacking)) = chosen.filter(|_| !self.options.unweighted) {
            let shown = quoted(name);
            if lacking > 0 {
                self.note(format!(
                    "Gave weight 1 to {} without {shown}.",
                    counted(lacking, "edge")
                ));
            }
            if let Some(rival) = attributes.rival().map(quoted) {
                let facts = format!(
                    "Either {shown} or {rival} could be the weights, and {shown} was taken."
                );
                self.warn(Message::new(facts).remedy(Remedy::give("weight").to("choose")));
            }
            if let Some(verdict) = attributes.verdict() {
                self.tell_notation(verdict);
            }
            self.weights_from(format!("the attribute {shown}"));
        }
        self.consider_names(chosen.map(|it| it.0), others.iter().map(|it| it.name.as_str()));
        self.fields.weight_choices.extend(chosen.map(|(name, _)| name.to_owned()));
        self.account_for(others);
        Ok(())
    }

    /// Names the numbers that were not used. That is a warning if the links then have no weights.
    fn account_for_numbers(&mut self) {
        if self.options.unweighted || self.options.weight.is_some() {
            return;
        }
        let mut fields = std::mem::take(&mut self.unused);
        // If the ends themselves are in doubt, that is the one thing to settle first.
        if self.weights.is_none()
            && self.other_readings.is_empty()
            && let Some((warning, likeliest)) = unused::warning(&fields)
        {
            self.warn(warning);
            self.fields.overlooked = Some(likeliest);
            fields.retain(|field| !field.could_be_weights());
        }
        self.notes.extend(unused::note(&fields));
    }

    fn account_for_links(&mut self) {
        let [zero, negative] = [self.links.zero, self.links.negative].map(|it| counted(it, "link"));
        match self.links.zero {
            0 => {}
            _ if self.options.invert_weights => self.warn(
                Message::new(format!("Skipped {zero} of zero or infinite resistance.")).remedy(
                    Remedy::other("give it a small resistance").when("a zero is a short circuit"),
                ),
            ),
            _ => self.note(format!("Skipped {zero} of weight zero.")),
        }
        match self.links.negative {
            0 => {}
            _ if self.options.skip_negative => {
                self.note(format!("Skipped {negative} of negative weight."))
            }
            _ => self.warn(
                Message::new(format!(
                    "Gave weight 1 to {negative} of negative weight, like all others."
                ))
                .remedy(Remedy::give("skip_negative").to("leave them out")),
            ),
        }
        if let Some((example, count)) = self.diagonal_marks.take() {
            let (cells, example) = (counted(count, "cell"), quoted(&example));
            self.note(format!(
                "Left out {cells} with no number on the diagonal, such as {example}."
            ));
        }
        if let Some(((example, count), weight)) = self.missing.take().zip(self.options.missing) {
            let done =
                if weight == 0.0 { "Left out".into() } else { format!("Gave weight {weight} to") };
            self.note(format!(
                "{done} {} with no number, such as {}.",
                counted(count, "cell"),
                quoted(&example)
            ));
        }
    }

    fn account_for_nodes(&mut self, graph: &Graph, indices: &[u32]) {
        if let Some((id, count)) = self.listed.repeats.take() {
            let (id, repeats) = (quoted(&id), counted(count, "repeated node id"));
            let facts = format!(
                "The list of nodes has {repeats}, such as {id}. Nodes with one id are read as one."
            );
            self.warn(Message::new(facts).remedy(Remedy::other("give each its own")));
        }
        let lacking = graph.node_count() - self.listed.count;
        if self.listed.count == 0 || lacking == 0 || self.counted.count > 0 {
            return;
        }
        let fact = format!(
            "Added {} that links name and the list of nodes lacks",
            counted(lacking, "node")
        );
        let listed =
            indices.iter().zip(&self.listed.by_handle).filter(|it| *it.1).map(|it| *it.0 as usize);
        match listed.into_iter().find(|&node| graph.out_degree(node) + graph.in_degree(node) == 0.0)
        {
            Some(idle) => self.warn(
                Message::new(format!(
                    "{fact}, while {} is listed and has no link.",
                    quoted(graph.id(idle))
                ))
                .remedy(Remedy::other("name them alike").when("they are the same nodes")),
            ),
            None => self.note(format!("{fact}.")),
        }
    }

    /// The first note: the format, the direction and the weights.
    fn overview(&self) -> String {
        let direction = match (self.links.directed, self.links.undirected) {
            (_, 0) => "directed".into(),
            (0, _) => "undirected, so each link is an arc both ways".into(),
            (one, both) => format!("mixed, with {both} of {} links undirected", one + both),
        };
        let reversed = if self.options.reverse && self.links.directed > 0 {
            ", and then reversed"
        } else {
            ""
        };
        let weights = match &self.weights {
            _ if self.options.unweighted => "every arc given weight 1".into(),
            Some(place) if self.options.invert_weights => format!("resistances from {place}"),
            Some(place) => format!("weights from {place}"),
            None if self.options.invert_weights => "no weights to invert".into(),
            None => "no weights".into(),
        };
        format!("Read as {}; {direction}{reversed}; {weights}.", self.reading)
    }
}
