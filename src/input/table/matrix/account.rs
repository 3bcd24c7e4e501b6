//! Tells the user what was left out around a matrix, and which of its nodes are on one side only.

use super::frame::{Frame, Role, Side};
use crate::input::collector::Collector;
use crate::input::vocabulary::is_total;
use crate::input::wording::{counted, joined, quoted};
use crate::message::{Message, Remedy};

/// `first_column` is the number in the file of the block's first column, counting from 1.
pub(super) fn tell_left_out(frame: &Frame, first_column: usize, graph: &mut Collector) {
    let with_role = |role: Role| {
        // An empty column is not worth a word.
        let is_shown =
            |&column: &usize| role != Role::Text || !frame.columns.names[column].is_empty();
        let columns = frame.columns.with_role(role).filter(is_shown).collect();
        describe(frame, columns, frame.rows.with_role(role).collect(), first_column)
    };
    // With only a few nodes, nothing can be checked against its name.
    let mut kept = frame.columns.matched().map(|column| &frame.columns.names[column]);
    if kept.clone().count() > 3
        && let Some(name) = kept.find(|name| is_total(name))
    {
        graph.offer_to_close(
            name,
            format!("{} is read as a node, since it is not the sum of the others.", quoted(name)),
        );
    }
    let keep = || Remedy::set("format", "matrix");
    if let Some(which) = with_role(Role::Text) {
        graph.note(format!("Skipped text or an index around the matrix: {which}."));
    }
    if let Some(which) = with_role(Role::Total) {
        graph.note(format!("Left out the totals: {which}."));
    }
    if let Some(which) = with_role(Role::NoState) {
        graph.note(format!("Left out {which}, without which the probabilities add up."));
    }
    let sums = |which| {
        Message::new(format!(
            "Left out {which}, which must be totals: the numbers are the sums of others."
        ))
    };
    if let Some(which) = with_role(Role::Sum) {
        let remedy = Remedy::other("put the word total in the name").to("confirm it");
        graph.warn(sums(which).remedy(remedy));
    }
    if let Some(which) = with_role(Role::SmallSum) {
        graph.warn(sums(which).remedy(keep().when("they add up only by chance")));
    }
    if let Some(which) = with_role(Role::Outside) {
        let facts = format!(
            "Left out {which}, beside the block whose rows and columns have the same names."
        );
        let is_named =
            |side: &Side| side.with_role(Role::Outside).all(|it| !side.names[it].is_empty());
        let remedy = match is_named(&frame.rows) && is_named(&frame.columns) && !frame.is_forced {
            true => keep(),
            false => Remedy::other("give each a row and a column of the same name"),
        };
        graph.warn(Message::new(facts).remedy(remedy.when("those are nodes")));
    }
}

/// `are_states` says that the probabilities add up with the unmatched nodes.
pub(super) fn tell_unmatched(frame: &Frame, are_states: bool, graph: &mut Collector) {
    let (columns, rows) = (frame.columns.unmatched(), frame.rows.unmatched());
    let Some(which) = describe(frame, columns.clone(), rows.clone(), 0) else { return };
    let facts = Message::new(format!(
        "Rows and columns were matched by name, which leaves unmatched {which}."
    ));
    if !columns.is_empty() && !rows.is_empty() {
        return graph
            .warn(facts.remedy(Remedy::other("spell them alike").when("they are the same nodes")));
    }
    if are_states && rows.is_empty() {
        graph.note(format!(
            "Read {which} as a part of the probabilities. With no row, a state ends the walk."
        ));
    } else {
        graph.note(facts);
    }
    if frame.is_forced {
        return;
    }
    let matched = frame.columns.matched().count();
    if are_states && columns.len() > matched {
        let facts = format!(
            "Only {} of the matrix have a row, so it may be cut off.",
            counted(matched, "column")
        );
        let remedy = Remedy::set("format", "matrix").when("the other nodes have no arcs out");
        graph.warn(Message::new(facts).remedy(remedy));
    }
    let (first, last) = frame.columns.span();
    let at_edge = columns.iter().find(|column| !(first..last).contains(column));
    if let Some(&column) = at_edge.filter(|_| !are_states && !frame.columns.is_sorted()) {
        let name = &frame.columns.names[column];
        if !graph.options.close.contains(name) {
            let facts = format!(
                "The column {} has no row, and is read as a node where walks end.",
                quoted(name)
            );
            graph.warn(Message::new(facts).remedies([
                Remedy::set("close", name).when("it is no node"),
                Remedy::set("format", "matrix").when("it is one"),
            ]));
        }
    }
}

/// Such as `the columns "D", "NR" and the row "All"`, or `None` if there are none.
fn describe(
    frame: &Frame,
    columns: Vec<usize>,
    rows: Vec<usize>,
    first_column: usize,
) -> Option<String> {
    let phrase = |noun: &str, names: Vec<String>| match names.len() {
        0 => None,
        1 => Some(format!("the {noun} {}", names[0])),
        _ => Some(format!("the {noun}s {}", joined(names))),
    };
    let column = |column: usize| match frame.columns.names[column].as_str() {
        "" => format!("in place {}", first_column + column),
        name => quoted(name),
    };
    let columns = phrase("column", columns.into_iter().map(column).collect());
    let (named, unnamed): (Vec<_>, Vec<_>) =
        rows.into_iter().partition(|&row| !frame.rows.names[row].is_empty());
    let named =
        phrase("row", named.into_iter().map(|row| quoted(&frame.rows.names[row])).collect());
    let unnamed =
        (!unnamed.is_empty()).then(|| format!("{} with no name", counted(unnamed.len(), "row")));
    [columns, named, unnamed].into_iter().flatten().reduce(|all, more| format!("{all} and {more}"))
}
