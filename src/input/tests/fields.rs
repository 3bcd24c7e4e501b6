//! The same records give the same graph in every format that names its fields.

use serde_json::{Map, Value, json};

use super::writers::workbook;
use super::{File, file};

/// A header and rows, with `|` between cells.
struct Records {
    names: Vec<&'static str>,
    rows: Vec<Vec<&'static str>>,
}

fn records(text: &'static str) -> Records {
    let mut rows = text.lines().map(|line| line.split('|').collect());
    Records { names: rows.next().unwrap(), rows: rows.collect() }
}

impl Records {
    /// The formats in which the ends are fields like any other.
    fn tables(&self) -> Vec<File> {
        let all = || std::iter::once(&self.names).chain(&self.rows);
        let csv: String = all().map(|row| format!("\"{}\"\n", row.join("\",\""))).collect();
        let value = |cell: &&str| {
            serde_json::from_str::<serde_json::Number>(cell).map_or(json!(cell), Value::Number)
        };
        let rows: Vec<Vec<Value>> =
            self.rows.iter().map(|row| row.iter().map(value).collect()).collect();
        // Written by hand, since a map would sort the keys.
        let object = |values: &mut dyn Iterator<Item = Value>| {
            let fields: Vec<_> = self
                .names
                .iter()
                .zip(values)
                .map(|(name, it)| format!("{}:{it}", json!(name)))
                .collect();
            format!("{{{}}}", fields.join(","))
        };
        let objects: Vec<String> =
            rows.iter().map(|row| object(&mut row.iter().cloned())).collect();
        let by_row_key = |column: usize| {
            Value::Object(
                rows.iter()
                    .enumerate()
                    .map(|(at, row)| (at.to_string(), row[column].clone()))
                    .collect::<Map<_, _>>(),
            )
        };
        let mut files = vec![
            file(csv),
            file(format!("[{}]", objects.join(","))),
            file(objects.join("\n")),
            file(format!("{{\"edges\": [{}]}}", objects.join(","))),
            file(json!({"columns": self.names, "data": rows}).to_string()),
            file(object(&mut (0..self.names.len()).map(by_row_key))),
        ];
        if !all().flatten().any(|cell| cell.contains(',')) {
            files.push(file(workbook(&[(
                "S",
                &all().map(|row| row.join(",") + "\n").collect::<String>(),
            )])));
        }
        files
    }

    /// All formats, for records whose first two fields are the ends.
    fn everywhere(&self) -> Vec<File> {
        let edges =
            |edge: fn(&str, &str, String) -> String, field: fn(&str, &str) -> String| -> String {
                let fields = |row: &Vec<&str>| {
                    self.names.iter().zip(row).skip(2).map(|(name, it)| field(name, it)).collect()
                };
                self.rows.iter().map(|row| edge(row[0], row[1], fields(row))).collect()
            };
        let graphml = edges(
            |s, t, it| format!("<edge source='{s}' target='{t}'>{it}</edge>"),
            |name, it| format!("<data key='{name}'>{it}</data>"),
        );
        let gexf = edges(
            |s, t, it| {
                format!("<edge source='{s}' target='{t}'><attvalues>{it}</attvalues></edge>")
            },
            |name, it| format!("<attvalue for='{name}' value='{it}'/>"),
        );
        let gml = edges(
            |s, t, it| format!("edge [ source \"{s}\" target \"{t}\" {it}]\n"),
            |name, it| format!("{name} \"{it}\" "),
        );
        let dot = edges(
            |s, t, it| format!("{s} -> {t} [{it}]\n"),
            |name, it| format!("{name}=\"{it}\" "),
        );
        let networkx = edges(
            |s, t, it| format!("{s} {t} {{{it}}}\n"),
            |name, it| format!("'{name}': '{it}', "),
        );
        let documents = [
            format!("<graphml><graph>{graphml}</graph></graphml>"),
            format!("<gexf><graph defaultedgetype='directed'>{gexf}</graph></gexf>"),
            format!("graph [ directed 1\n{gml}]"),
            format!("digraph {{ {dot} }}"),
            networkx,
        ];
        self.tables().into_iter().chain(documents.map(file)).collect()
    }
}

#[test]
fn the_weight_has_the_same_names_and_spellings_everywhere() {
    for (text, arcs) in [
        ("source|target|probability\na|a|0.75\na|b|0.25\nb|a|1", "a>a:0.75 a>b:0.25 b>a"),
        ("source|target|year|count\na|b|1999|2\nb|a|2005|3", "a>b:2 b>a:3"),
        ("source|target|probability|flow\na|b|0.5|2\nb|a|0.5|3", "a>b:2 b>a:3"),
        ("source|target|value|edge_weight\na|b|7|2\nb|a|7|3", "a>b:2 b>a:3"),
        ("source|target|weight|Weight\na|b|2|70\nb|a|3|70", "a>b:2 b>a:3"),
        ("source|target|year|time\na|b|1999|1700000000\nb|a|2005|1700000001", "a>b b>a"),
        ("source|target|probability\na|b|high\nb|a|low", "a>b b>a"),
        ("source|target|weight\na|b|1,200\nb|a|12,500.5", "a>b:1200 b>a:12500.5"),
        ("source|target|weight\na|b|1,200\nb|a|2,5", "a>b:1.2 b>a:2.5"),
        ("source|target|weight\na|b|np.float64(2.0)\nb|a|25%", "a>b:2 b>a:0.25"),
    ] {
        records(text).everywhere().iter().for_each(|file| drop(file.gives(arcs).calmly()));
    }
}

#[test]
fn the_same_doubts_and_faults_come_up_everywhere() {
    for file in records("source|target|weight\na|b|2\nb|a|-3\nb|b|1").everywhere() {
        file.fails(&["negative", "--skip-negative"]);
        file.clone()
            .with("--skip-negative")
            .gives("a>b:2 b>b")
            .noting("1 link of negative")
            .calmly();
        file.with("--unweighted").gives("a>b b>a b>b").warning("--skip-negative");
    }
    for file in records("source|target|resistance\na|b|2\nb|a|4").everywhere() {
        file.gives("a>b b>a").warning("--weight resistance --invert-weights");
        file.clone().with("--weight resistance").gives("a>b:2 b>a:4").warning("--invert-weights");
        file.with("--weight resistance --invert-weights").gives("a>b:0.5 b>a:0.25").calmly();
    }
    for file in records("source|target|cost|reverse_cost\na|b|2|3").everywhere() {
        file.with("--weight cost --invert-weights").gives("a>b:0.5").warning("reverse_cost");
    }
    for file in records("source|target|weight\na|a|0.9\nb|a|0.1\na|b|0.5\nb|b|0.5").everywhere() {
        file.read().unwrap().warning("--reverse");
        file.with("--reverse").read().unwrap().calmly();
    }
}

#[test]
fn the_ends_have_the_same_names_in_tables_and_records() {
    for text in [
        "u|v|key|oneway\na|b|0|x\nb|c|0|y",
        "time|id2|id1|kind\n2000|b|a|x\n2001|c|b|x",
        "cited|citing\nb|a\nc|b",
        "post_root_id|neuropil|pre_root_id|nt\nb|X|a|ACH\nc|X|b|ACH",
        "next_page|page|user\nb|a|x\nc|b|x",
        "state_to|state_from\nb|a\nc|b",
        "kind|startStation|endStation|start_lat|end_lat\nx|a|b|1.5|2.5\nx|b|c|2.5|3.5",
        "gene1|gene2|start|end\na|b|100|200\nb|c|200|300",
        "from|to|source\na|b|survey\nb|c|survey",
        "Source|source|target\nsurvey|a|b\nsurvey|b|c",
        "Category|Series 1 (to)|Series 1 (from)\nx|b|a\ny|c|b",
        "(source)|(target)\na|b\nb|c",
    ] {
        records(text).tables().iter().for_each(|file| drop(file.gives("a>b b>c").calmly()));
    }
}

#[test]
fn ids_are_the_ends_and_names_are_their_labels() {
    for text in [
        "start_station_name|start_station_id|end_station_name|end_station_id\nAsh|1|Elm|2",
        "from_name|to_name|from_id|to_id\nAsh|Elm|1|2",
        "name1|name2|id1|id2\nAsh|Elm|1|2",
        "Source airport|Source airport ID|Destination airport|Destination airport ID\nAsh|1|Elm|2",
    ] {
        records(text)
            .tables()
            .iter()
            .for_each(|it| drop(it.gives("1>2").labelled(&["Ash", "Elm"])));
    }
}

#[test]
fn whole_numbers_written_as_floats_at_one_end_are_the_same_nodes() {
    for file in records("from|to\n1|2.0\n2|1.0\n2|").tables() {
        file.gives("1>2 2>1").warning("empty end");
    }
    let savetxt = "1.000e+00 2.000e+00\n2.000e+00 3.000e+00\n3.000e+00 1.000e+00\n";
    let network = super::ReadOptions::new().open_borrowed("t", savetxt.as_bytes()).unwrap();
    assert_eq!(network.graph().id(network.find("2").unwrap()), "2.000e+00");
}
