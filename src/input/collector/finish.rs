//! Builds the graph once a reader is done, and says how it was read.

use super::{Collector, doubts};
use crate::graph::{Graph, Repeats, Unlisted};
use crate::input::error::{Cause, Result};
use crate::input::nodes::WrittenColumn;
use crate::input::wording::{counted, quoted};
use crate::message::Warning;

/// A graph as it was read, before a component is chosen.
pub(in crate::input) struct Collected {
    pub(in crate::input) graph: Graph,
    pub(in crate::input) warnings: Vec<Warning>,
    /// The first says how the file was read.
    pub(in crate::input) notes: Vec<String>,
    /// What to do, if there is reason to think that the wrong fields were taken for the ends.
    pub(in crate::input) other_reading: Option<String>,
    pub(in crate::input) unlisted: Unlisted,
    pub(in crate::input) undirected: bool,
    /// The file's own node attributes, until the graph is given them.
    pub(in crate::input) columns: Vec<WrittenColumn>,
    pub(in crate::input) table_digest: Option<String>,
}

impl Collector<'_> {
    pub(in crate::input) fn finish(mut self) -> Result<Collected> {
        let graph = self.build().map_err(|fault| fault.after(self.warnings.clone()));
        let (graph, indices) = graph?;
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
            other_reading: self.other_reading,
            unlisted: Unlisted { count, ..self.counted },
            undirected: self.links.directed == 0 && self.links.undirected > 0,
            columns,
            table_digest: None,
        })
    }

    /// The graph, and the node that each handle has become.
    fn build(&mut self) -> Result<(Graph, Vec<u32>)> {
        self.settle_choice_of_graph()?;
        self.settle_attributes()?;
        self.notes.insert(0, self.overview());
        self.account_for_links();

        self.options.progress.begin("Building the graph", 0)?;
        let (arcs, unweighted) = (self.builder.arc_count(), self.options.unweighted);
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
        doubts::about_ids(&graph, self)?;
        if self.weights.is_some() {
            doubts::about_direction(&graph, self);
            doubts::about_totals(&graph, self);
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
        let attributes = std::mem::take(&mut self.attributes);
        let (chosen, others) = (attributes.chosen()?, attributes.others());
        if let Some((name, lacking)) = chosen.filter(|_| !self.options.unweighted) {
            let shown = quoted(name);
            if lacking > 0 {
                self.note(format!(
                    "Gave weight 1 to {} without {shown}.",
                    counted(lacking, "edge")
                ));
            }
            if let Some(rival) = attributes.rival().map(quoted) {
                self.warn(format!("Either {shown} or {rival} could be the weights, and {shown} was taken; --weight chooses."));
            }
            self.notes.extend(attributes.notation_note().map(String::from));
            self.weights_from(format!("the attribute {shown}"));
        }
        self.offer_weights(others.iter().map(|name| quoted(name)).collect());
        self.consider_fields(chosen.map(|it| it.0), others.iter().map(String::as_str));
        Ok(())
    }

    fn account_for_links(&mut self) {
        let [zero, negative] = [self.links.zero, self.links.negative].map(|it| counted(it, "link"));
        match self.links.zero {
            0 => {}
            _ if self.options.invert_weights => self.warn(format!(
                "Skipped {zero} of zero or infinite resistance. If a zero is a short circuit, give it a small resistance."
            )),
            _ => self.note(format!("Skipped {zero} of weight zero.")),
        }
        match self.links.negative {
            0 => {}
            _ if self.options.skip_negative => self.note(format!("Skipped {negative} of negative weight.")),
            _ => self.warn(format!(
                "Gave weight 1 to {negative} of negative weight, like all others; --skip-negative leaves them out."
            )),
        }
    }

    fn account_for_nodes(&mut self, graph: &Graph, indices: &[u32]) {
        if let Some((id, count)) = self.listed.repeats.take() {
            let (id, repeats) = (quoted(&id), counted(count, "repeated node id"));
            self.warn(format!("The list of nodes has {repeats}, such as {id}. Nodes with one id are read as one; give each its own."));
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
        match listed.into_iter().find(|&node| graph.out_degree(node) + graph.in_degree(node) == 0.0) {
            Some(idle) => self.warn(format!(
                "{fact}, while {} is listed and has no link; if they are the same nodes, name them alike.",
                quoted(graph.id(idle))
            )),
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
