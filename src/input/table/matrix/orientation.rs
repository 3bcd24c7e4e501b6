//! Reads from a matrix's headings whether it runs from column to row.

use super::shape::MatrixShape;
use crate::input::table::sample::Table;
use crate::input::table::source::Row;
use crate::input::vocabulary::{has_word, is_source, is_target, words};

/// Words by which a banner says that the rows or the columns are where arcs start.
const STARTS: &str = "from origin origins source sources entry sending sender previous ago";
/// Words by which a banner says that they are where arcs end.
const ENDS: &str = "to destination destinations target targets exit receiving receiver current";

/// Whether the headings say that the rows are targets and the columns sources.
pub(super) fn is_transposed(table: &Table, shape: &MatrixShape) -> bool {
    if shape.labels.is_empty() || shape.first == shape.titles {
        return false;
    }
    let Some(below) = table.sample.get(shape.first) else { return false };
    let (above, header) = (&table.sample[..shape.first - 1], &table.sample[shape.first - 1]);
    let last_label = shape.labels.end - 1;
    let corner = header.cell(last_label);
    // pandas puts the name of the rows, such as `to`, on a line of its own below the header.
    let names_rows_below = below.filled() == 1 && is_target(below.cell(last_label));
    let starts_as = |is_end: fn(&str) -> bool, name: &str| matches!(&words(name)[..], [first, _, ..] if is_end(first));
    puts_target_first(corner)
        || names_rows_below
        || is_target(corner) && above.iter().flat_map(Row::texts).any(is_source)
        || starts_as(is_source, header.cell(last_label + 1))
            && starts_as(is_target, below.cell(last_label))
        || !table.cells.are_words() && has_transposed_banner(above, header, below, shape)
}

/// Whether the corner is like `to\from`, in which the first word is for the rows.
fn puts_target_first(corner: &str) -> bool {
    let words = words(corner);
    let place = |is_end: fn(&str) -> bool| words.iter().position(|word| is_end(word));
    corner.contains(['\\', '/', '|'])
        && place(is_target).zip(place(is_source)).is_some_and(|(to, from)| to < from)
}

/// Whether the text over the labels speaks only of where arcs end, and the text over the entries only
/// of where they start. Both are needed, since a title such as "Trips to work" stands over the labels.
fn has_transposed_banner(above: &[Row], header: &Row, below: &Row, shape: &MatrixShape) -> bool {
    let split = shape.labels.end;
    // A title on a row of its own is about the whole table.
    let banners = || above.iter().filter(|row| row.extent() > split);
    let over_labels = banners().chain([header]).flat_map(|row| row.texts().take(split));
    let of_rows: Vec<&str> = over_labels.chain(below.texts().take(shape.labels.start)).collect();
    let of_columns: Vec<&str> = banners().flat_map(|row| row.texts().skip(split)).collect();
    let say = |cells: &[&str], list: &str| cells.iter().any(|cell| has_word(cell, list));
    say(&of_rows, ENDS)
        && !say(&of_rows, STARTS)
        && say(&of_columns, STARTS)
        && !say(&of_columns, ENDS)
}
