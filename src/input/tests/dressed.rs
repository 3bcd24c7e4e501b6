//! Random matrices in random frames give the graph of the bare matrix, or a message that says why not.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::writers::workbook;
use super::{File, file};
use crate::graph::Graph;

const NAMES: [&str; 9] = ["Ash", "Birch", "New Elm", "Fir", "Oak", "Yew 2", "Åsen", "Pine", "Lime"];
const PLACEHOLDERS: [&str; 6] = ["N/A", "x", "..", "<5", "(D)", "—"];

struct Random(ChaCha8Rng);

impl Random {
    fn below(&mut self, end: usize) -> usize {
        self.0.next_u32() as usize % end
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.below(choices.len())]
    }
}

/// A matrix as it is published, and what reading it must give.
struct Dressed {
    rows: Vec<Vec<String>>,
    bare: Graph,
    /// Whether a cell off the diagonal is a placeholder.
    is_suppressed: bool,
    /// Whether it has a total that is not called one.
    has_unnamed_total: bool,
}

/// The entries of a matrix of `size` rows, in tenths. Percentages have one more column, which is a
/// state with no row.
fn entries(random: &mut Random, size: usize, are_percentages: bool) -> Vec<Vec<usize>> {
    let row = |own: usize| -> Vec<usize> {
        if !are_percentages {
            return (0..size)
                .map(|at| if at == own { 0 } else { 10 * (21 + random.below(900)) })
                .collect();
        }
        let mut row: Vec<usize> = (0..size).map(|_| 1 + random.below(900 / size)).collect();
        row.push(1000 - row.iter().sum::<usize>());
        row
    };
    (0..size).map(row).collect()
}

fn dress(random: &mut Random) -> Dressed {
    let size = 3 + random.below(NAMES.len() - 3);
    let are_percentages = random.one_in(3);
    let mut values = entries(random, size, are_percentages);
    let width = values[0].len();
    let sign = if are_percentages && random.one_in(2) { "%" } else { "" };
    let written = |tenths: usize| format!("{}{sign}", tenths as f64 / 10.0);
    let mut cells: Vec<Vec<String>> =
        values.iter().map(|row| row.iter().map(|&it| written(it)).collect()).collect();
    let row_sums: Vec<String> = values.iter().map(|row| written(row.iter().sum())).collect();
    let column_sum = |at: usize| values.iter().map(|row| row[at]).sum::<usize>();
    let mut column_sums: Vec<String> = (0..width).map(|at| written(column_sum(at))).collect();
    let grand_total = written((0..width).map(column_sum).sum());

    if !are_percentages && random.one_in(2) {
        let mark =
            if random.one_in(3) { random.pick(&["", "-"]) } else { random.pick(&PLACEHOLDERS) };
        (0..size).for_each(|at| cells[at][at] = mark.into());
    }
    let is_suppressed = random.one_in(6);
    if is_suppressed {
        let (row, step) = (random.below(size), 1 + random.below(size - 1));
        cells[row][(row + step) % size] = random.pick(&PLACEHOLDERS).into();
        values[row][(row + step) % size] = 0;
    }
    let weight = |tenths: usize| format!("{tenths}e-{}", 1 + 2 * sign.len()).parse().unwrap();
    let arcs = (0..size).flat_map(|row| (0..width).map(move |column| (row, column)));
    let arcs = arcs.filter(|&(row, column)| values[row][column] > 0);
    let bare = Graph::from_arcs(
        arcs.map(|(row, column)| (NAMES[row], NAMES[column], weight(values[row][column]))),
    );

    // Totals, on any side. A published table has them before or after the entries.
    let mut heading: Vec<String> = NAMES[..width].iter().map(|&name| name.into()).collect();
    let mut labels: Vec<String> = heading[..size].to_vec();
    let [across, down] = match random.below(4) {
        0 => ["Total", "Total"],
        1 => ["Total out", "Grand total"],
        2 => ["Country", "Country"],
        _ => ["Leavers", "Arrivals"],
    };
    let has_column = random.one_in(2);
    let has_row =
        !are_percentages && (if across == "Country" { has_column } else { random.one_in(2) });
    if has_column {
        let at = [0, width][random.below(2)];
        heading.insert(at, across.into());
        cells.iter_mut().zip(row_sums).for_each(|(row, sum)| row.insert(at, sum));
        column_sums.insert(at, if random.one_in(3) { String::new() } else { grand_total });
    }
    if has_row {
        let at = [0, size][random.below(2)];
        labels.insert(at, down.into());
        cells.insert(at, column_sums);
    }
    if are_percentages && random.one_in(2) {
        let at = [0, heading.len()][random.below(2)];
        heading.insert(at, "Issuers".into());
        cells.iter_mut().for_each(|row| row.insert(at, (50 + random.below(2000)).to_string()));
    }

    // The labels, perhaps after an index, and then everything above and below.
    let has_index = random.one_in(3);
    let corner = random.pick(&["", "From / To", "Region"]);
    let line = |index: String, label: &str, cells: &[String]| -> Vec<String> {
        has_index
            .then_some(index)
            .into_iter()
            .chain([label.into()])
            .chain(cells.iter().cloned())
            .collect()
    };
    let text = |cells: &[&str]| cells.iter().map(|&cell| cell.to_owned()).collect::<Vec<_>>();
    let above: [&[&str]; 6] = [
        &["Table 3: moves between regions"],
        &["Year", "2021"],
        &[],
        &["Origin", "", "Destination"],
        &["", "", "Northern", "Southern"],
        &["Units: persons"],
    ];
    let below: [&[&str]; 4] =
        [&[], &["Source: made up"], &["Notes", "Rounded", "See page 4"], &["* provisional"]];
    let mut rows: Vec<Vec<String>> =
        above.into_iter().filter(|_| random.one_in(3)).map(text).collect();
    rows.push(line("No.".into(), corner, &heading));
    for (at, (label, cells)) in labels.iter().zip(&cells).enumerate() {
        rows.push(line((at + 1).to_string(), label, cells));
    }
    rows.extend(below.into_iter().filter(|_| random.one_in(2)).map(text));
    if random.one_in(4) {
        rows.iter_mut().for_each(|row| row.insert(0, String::new()));
    }
    let has_unnamed_total = (has_column || has_row) && !across.starts_with("Total");
    Dressed { rows, bare, is_suppressed, has_unnamed_total }
}

impl Dressed {
    /// As a sheet, as a spreadsheet saves CSV, and as CSV and TSV are typed, without padding.
    fn files(&self) -> [File; 4] {
        let width = self.rows.iter().map(Vec::len).max().unwrap();
        let joined = |separator: &str, is_padded: bool| -> String {
            let padding = |row: &Vec<String>| if is_padded { width - row.len().max(1) } else { 0 };
            self.rows
                .iter()
                .map(|row| row.join(separator) + &separator.repeat(padding(row)) + "\n")
                .collect()
        };
        let csv = joined(",", false);
        let sheet = workbook(&[("S", &csv.replace('<', "&lt;"))]);
        [file(sheet), file(joined(";", true)), file(csv), file(joined("\t", false))]
    }
}

#[test]
fn a_dressed_matrix_is_the_bare_one() {
    for seed in 0..400 {
        let dressed = dress(&mut Random(ChaCha8Rng::seed_from_u64(seed)));
        let files = dressed.files();
        let shown = String::from_utf8_lossy(&files[2].bytes).into_owned();
        for (form, mut file) in files.into_iter().enumerate() {
            let context = format!("seed {seed}, form {form}:\n{shown}");
            if dressed.is_suppressed {
                let message = file.read().err().unwrap_or_else(|| panic!("not refused: {context}"));
                assert!(message.contains("--missing"), "{message}: {context}");
                file = file.with("--missing 0");
            }
            let read = file.read().unwrap_or_else(|message| panic!("{message}: {context}"));
            assert_eq!(
                read.graph.fingerprint(),
                dressed.bare.fingerprint(),
                "{:?} {:?} {context}",
                read.warnings,
                read.notes
            );
            // With a cell left out, percentages fall short, which is a warning too.
            if !dressed.is_suppressed {
                assert_eq!(
                    !read.warnings.is_empty(),
                    dressed.has_unnamed_total,
                    "{:?} {context}",
                    read.warnings
                );
            }
        }
    }
}
