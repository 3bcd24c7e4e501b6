//! The words around a map: its title and its legend.

use super::colouring::{Key, Palette, Swatch, Tone};
use super::scene::{Role, Scene};
use crate::api::NodeGroup;
use crate::report::number::{count, counted, significant};
use crate::report::picture::file_name;
use crate::report::text::printable;

/// One line of a legend. Its texts are printable.
pub(super) enum Entry {
    /// A colour, what has it, and how many nodes that is.
    Swatch(Swatch, String, usize),
    /// The scale of amounts, with those at its lowest level, in its middle and at its highest.
    Scale([String; 3]),
    Mark(Role, String),
    Routes(String),
    Remark(String),
}

impl Scene {
    /// The graph's name, and what the colours stand for.
    pub(crate) fn title(&self) -> String {
        let subject = printable(&self.colouring.subject);
        format!("{}: nodes by {subject}", file_name(self.network.source()))
    }

    /// The graph's size.
    pub(super) fn subtitle(&self) -> String {
        let graph = self.graph();
        format!("{}, {}", counted(graph.node_count(), "node"), counted(graph.arc_count(), "arc"))
    }

    /// The legend, with a line each for at most `most_groups` groups.
    pub(super) fn legend(&self, palette: Palette, most_groups: usize) -> Vec<Entry> {
        let mut entries = match &self.colouring.key {
            Key::Groups(_) => self.group_entries(palette, most_groups),
            Key::Scale { ticks, .. } => vec![Entry::Scale(ticks.clone())],
        };
        let (reason, grey_nodes) = &self.colouring.grey;
        if self.highlighted.is_some() {
            let nodes = 0..self.graph().node_count();
            let grey = nodes.filter(|&node| self.tone(node) == Tone::Grey).count();
            let others = if *grey_nodes > 0 { format!(", or {reason}") } else { String::new() };
            entries.push(Entry::Swatch(Swatch::Grey, format!("not chosen{others}"), grey));
        } else if *grey_nodes > 0 {
            entries.push(Entry::Swatch(Swatch::Grey, reason.clone(), *grey_nodes));
        }
        for role in Role::ALL {
            let (one, many) = match role {
                Role::Pick => ("pick:", "picks"),
                Role::Source => ("from", "sources"),
                Role::Target => ("to", "targets"),
            };
            match self.marked(role) {
                [] => {}
                &[node] => entries.push(Entry::Mark(role, format!("{one} {}", self.name(node)))),
                all => entries.push(Entry::Mark(role, format!("{} {many}", count(all.len())))),
            }
        }
        match self.marks.routes.len() {
            0 => {}
            1 => entries.push(Entry::Routes("the likeliest route".into())),
            routes => entries.push(Entry::Routes(format!("the {routes} likeliest routes"))),
        }
        if self.marks.give_up > 0.0 {
            let chance = significant(100.0 * self.marks.give_up, 3);
            entries.push(Entry::Remark(format!("{chance}% of walks give up at each step")));
        }
        match self.plane.strays[..] {
            [] => {}
            [only] => entries.push(Entry::Remark(format!("far off the map: {}", self.name(only)))),
            ref all => entries
                .push(Entry::Remark(format!("far off the map: {}", counted(all.len(), "node")))),
        }
        entries
    }

    fn group_entries(&self, palette: Palette, most_groups: usize) -> Vec<Entry> {
        let groups = self.colouring.groups();
        let swatch = |place: usize| self.colouring.swatch(Tone::Group(place as u16), palette);
        let listed =
            (0..groups.len().min(most_groups)).take_while(|&it| swatch(it) != Swatch::Other);
        let mut entries: Vec<Entry> = listed
            .map(|it| {
                Entry::Swatch(swatch(it), self.group_name(&groups[it].group), groups[it].size)
            })
            .collect();
        let rest = &groups[entries.len()..];
        if !rest.is_empty() {
            let nodes = rest.iter().map(|group| group.size).sum();
            let is_coloured = swatch(entries.len()) != Swatch::Other;
            entries.push(if is_coloured {
                Entry::Remark(format!("and {} more, in the same colours", count(rest.len())))
            } else {
                Entry::Swatch(Swatch::Other, counted(rest.len(), "other"), nodes)
            });
        }
        entries
    }

    pub(super) fn group_name(&self, group: &NodeGroup) -> String {
        match group {
            NodeGroup::Community(number, namesakes) => {
                let names: Vec<_> = namesakes.iter().map(|&node| self.name(node)).collect();
                format!("{number}: {}", names.join(", "))
            }
            NodeGroup::ServedBy(pick) => self.name(*pick).into(),
            NodeGroup::Value(value) if value.parse::<f64>().is_ok() => {
                format!("{} {value}", printable(&self.colouring.subject))
            }
            NodeGroup::Value(value) => printable(value).into(),
        }
    }
}
