//! Node columns: a file's own attributes, and a table that is joined.

use serde_json::{Value, json};

use super::writers::{gzip, workbook, zip};
use crate::graph::{ColumnType, Network};
use crate::input::{LoadError, LoadErrorKind, ReadOptions, Source};

const RING: &str = "a b\nb c\nc a\nc sink\n";

/// Opens `graph` with `table` saved as its node table.
fn joined(
    graph: &str,
    table: impl AsRef<[u8]>,
    options: ReadOptions,
) -> Result<Network, LoadError> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("nodes"), table).unwrap();
    options.node_table(folder.path().join("nodes")).open_borrowed("graph", graph.as_bytes())
}

/// Every column, as a list over the nodes.
fn columns(network: &Network) -> Value {
    let graph = network.graph();
    let values = |name| {
        let column = graph.column(name).unwrap();
        (0..graph.node_count())
            .map(|node| column.get(node).map(|it| it.to_json()))
            .collect::<Value>()
    };
    graph.columns().iter().map(|column| (column.name(), values(column.name()))).collect()
}

#[test]
fn a_table_is_read_however_it_is_saved() {
    let clean = "id,town,people\na,Åby,1200\nc,Graz,7\nb,,NA\nx,Lima,3\n";
    let utf16 = format!("\u{FEFF}{clean}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let indexed = ",id,town,people\n0,a,Åby,1200\n1,c,Graz,7\n2,b,,\n3,x,Lima,3\n";
    for table in [
        clean.into(),
        utf16,
        encoding_rs::WINDOWS_1252.encode(clean).0.into(),
        gzip(clean.as_bytes()),
        workbook(&[("Links", "from,to\na,b"), ("Places", clean)]),
        zip(&[("edges.csv", b"from,to\na,b\n"), ("nodes.csv", clean.as_bytes())]),
        format!("Census of 2020\n\n{}", clean.replace(',', ";").replace("1200", "1 200")).into(),
        format!("Source:,census,\n{}", clean.replace("id", "Node").replace('\n', ",\r\n")).into(),
        clean.replace("id,", "# code, ").replace("1200", "\"1,200\"").into(),
        indexed.into(),
        r#"[{"id": "a", "town": "Åby", "people": 1200}, {"id": "c", "people": 7, "town": "Graz"}, {"id": "b"}, {"id": "x"}]"#.into(),
        r#"{"town": {"a": "Åby", "c": "Graz", "x": "Lima"}, "people": {"a": 1200, "b": null, "c": 7}}"#.into(),
        r#"{"a": {"town": "Åby", "people": 1200}, "b": {}, "c": {"town": "Graz", "people": 7}, "x": {}}"#.into(),
        indexed.replace("id", "code").into(),
        "\"town\" \"people\"\n\"a\" \"Åby\" 1200\n\"c\" \"Graz\" 7\n\"b\" \"\" NA\n\"x\" \"L\" 3\n"
            .into(),
    ] {
        let table: Vec<u8> = table;
        let shown = String::from_utf8_lossy(&table).into_owned();
        let network = joined(RING, table, ReadOptions::new()).unwrap();
        let expected = json!({"town": ["Åby", null, "Graz"], "people": [1200, null, 7]});
        assert_eq!(columns(&network), expected, "{shown}");
        let counts = "3 of 4 nodes have a row, 1 node has none, and 1 row has no node";
        assert!(network.notes().concat().contains(counts), "{:?}", network.notes());
    }
}

#[test]
fn columns_keep_their_types() {
    let table = "id;whole;real;zip;flag;land\na;-1;1,5;01234;TRUE;NA\nb;;2;99999;false;SE\n";
    let network = joined(RING, table, ReadOptions::new()).unwrap();
    let expected = json!({
        "whole": [-1, null, null], "real": [1.5, 2.0, null], "zip": ["01234", "99999", null],
        "flag": [true, false, null], "land": ["NA", "SE", null],
    });
    assert_eq!(columns(&network), expected);
    assert_eq!(network.graph().column("REAL").unwrap().kind(), ColumnType::Float);
}

#[test]
fn a_table_without_a_header_has_numbered_columns_and_a_whole_number_finds_its_node() {
    let network = joined("1 2\n2 1\n", "1.0 7\n2.0 8\n", ReadOptions::new().label("2")).unwrap();
    assert_eq!((columns(&network), network.graph().label(1)), (json!({"2": [7, 8]}), "8"));
    let tags = joined("#a,#b\n#b,#a\n", "tag,uses\n#a,1\n#b,2\n", ReadOptions::new()).unwrap();
    assert_eq!(columns(&tags), json!({"uses": [1, 2]}));
}

#[test]
fn amounts_name_the_node_at_fault() {
    let table = "id;ok;low;odd\na;1,5;1;1,5\nb;;-2;lots\nsink;-1;0;0\n";
    let network = joined(RING, table, ReadOptions::new()).unwrap();
    assert_eq!(network.graph().amounts("ok"), Ok(vec![Some(1.5), None, None]));
    let message = |name| network.graph().amounts(name).unwrap_err().to_string();
    assert!(message("low").starts_with("node \"b\" has the negative value -2"));
    assert!(message("odd").starts_with("node \"b\" has \"lots\""));
    assert!(message("lwo").ends_with("did you mean \"low\"?"));
}

#[test]
fn ids_and_labels_come_from_columns_and_the_columns_follow_their_nodes() {
    let table = "id,code,name\na,z,Ash\nb,007,Birch\nc,y,\n";
    let network = joined(RING, table, ReadOptions::new().id("code").label("name")).unwrap();
    let graph = network.graph();
    assert_eq!(network.ids().collect::<Vec<_>>(), ["007", "y", "z"]);
    assert_eq!([0, 1, 2].map(|node| graph.label(node)), ["Birch", "y", "Ash"]);
    assert_eq!(graph.arcs().collect::<Vec<_>>(), [(0, 1, 1.0), (1, 2, 1.0), (2, 0, 1.0)]);
    assert_eq!(columns(&network)["id"], json!(["b", "c", "a"]));
}

#[test]
fn a_table_may_be_keyed_by_the_ids_that_the_file_s_own_column_gives() {
    let gml =
        "graph [ node [ id 0 label \"1\" ] node [ id 1 label \"2\" ] edge [ source 0 target 1 ] ]";
    let network = joined(gml, "id,size\n1,10\n2,20\n", ReadOptions::new().id("label")).unwrap();
    assert_eq!(columns(&network)["size"], json!([10, 20]));
}

#[test]
fn faults_name_the_table_and_the_cause() {
    let fault = |table, options| joined(RING, table, options).unwrap_err();
    let repeated = fault("id,x\na,1\nb,2\na,3\n", ReadOptions::new());
    assert_eq!((repeated.kind(), repeated.line()), (LoadErrorKind::Malformed, Some(4)));
    assert!(repeated.file().ends_with("nodes") && repeated.to_string().contains("\"a\""));
    for (options, part) in [
        (ReadOptions::new().label("twon"), "did you mean \"town\"?"),
        (ReadOptions::new().node_key("code"), "the columns are \"id\", \"town\""),
        (ReadOptions::new().id("town"), "\"a\" and \"b\" would both have the id \"Graz\""),
    ] {
        let message = fault("id,town\na,Graz\nb,Graz\n", options).to_string();
        assert!(message.contains(part), "{message}");
    }
    let missing = ReadOptions::new().node_table("gone.csv").open(Source::Example).unwrap_err();
    assert_eq!((missing.kind(), missing.file()), (LoadErrorKind::Missing, "gone.csv"));
    let unmatched = joined(RING, "id,name\n1,a\n2,b\n", ReadOptions::new()).unwrap();
    assert!(unmatched.warnings()[0].message().contains("--node-key name "));
}

#[test]
fn a_table_may_be_a_member_or_a_sheet_of_the_graph_s_file() {
    let (links, nodes) = ("from,to\na,b\nb,a", "id,size\na,1\nb,2");
    let archive = zip(&[("d/edges.csv", links.as_bytes()), ("d/sizes.csv", nodes.as_bytes())]);
    for (bytes, name) in [(archive, "sizes.csv"), (workbook(&[("E", links), ("N", nodes)]), "N")] {
        let open = |name| ReadOptions::new().node_table(name).open_borrowed("graph", &bytes);
        assert_eq!(columns(&open(name).unwrap()), json!({"size": [1, 2]}));
        assert!(open("other").unwrap_err().to_string().contains(name));
    }
}

#[test]
fn a_reopened_table_is_sought_beside_the_selection_and_a_change_is_named() {
    let (old, new) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    std::fs::write(old.path().join("n.csv"), "id,x\na,1\n").unwrap();
    let options = ReadOptions::new().node_table(old.path().join("n.csv")).teleport(0.15);
    let saved = options.open_borrowed("g", RING.as_bytes()).unwrap().read_options();
    drop(old);
    let options = ReadOptions::new()
        .or_saved(&saved, crate::options::Reopener::Command, true)
        .saved_at(&new.path().join("s.json"));
    let reopen = || options.open_borrowed("g", RING.as_bytes());
    assert!(reopen().unwrap_err().to_string().contains("n.csv: the selection's node table"));
    std::fs::write(new.path().join("n.csv"), "id;x\r\na;1\r\n").unwrap();
    assert_eq!(reopen().unwrap().warnings(), []);
    std::fs::write(new.path().join("n.csv"), "id,x\na,2\n").unwrap();
    assert!(reopen().unwrap().warnings()[0].message().contains("n.csv\" has changed"));
}

#[test]
fn the_attributes_of_every_format_are_columns() {
    let expected = json!({"label": ["A", "B"], "size": [2.5, 4.0], "code": ["x", "7"]});
    for text in [
        "<graphml><key id='l' for='node' attr.name='label'/><key id='c' for='node' attr.name='code' attr.type='string'/>\
         <key id='s' for='node' attr.name='size' attr.type='double'><default>4</default></key><graph edgedefault='undirected'>\
         <node id='1'><data key='l'>A</data><data key='s'>2.5</data><data key='c'>x</data></node>\
         <node id='2'><data key='l'>B</data><data key='c'>7</data></node><edge source='1' target='2'/></graph></graphml>",
        "<gexf><graph><attributes class='node'><attribute id='0' title='size' type='float'><default>4</default></attribute>\
         <attribute id='1' title='code' type='string'/></attributes><nodes>\
         <node id='1' label='A'><attvalues><attvalue for='0' value='2.5'/><attvalue for='1' value='x'/></attvalues></node>\
         <node id='2' label='B'><attvalues><attvalue for='1' value='7'/></attvalues></node></nodes><edges><edge source='1' target='2'/></edges></graph></gexf>",
        "graph [ node [ id 2 label \"B\" size 4 code \"7\" ] node [ id 1 label \"A\" size 2.5 code \"x\" ] edge [ source 1 target 2 ] ]",
        "graph { node [size=4, label=\"\\N\"]; 1 [label=A, size=2.5, code=x]; 1 -- 2; node [size=9]; 2 [label=B, code=7] }",
        "*Network n\n*Vertices 2\n1 A code x\n2 B code 7\n*Edges\n1 2\n*Vector size\n*Vertices 2\n2.5\n4\n",
        r#"{"nodes": [{"id": 1, "label": "A", "size": 2.5, "code": "x"}, {"id": 2, "data": {"label": "B", "size": 4, "code": "7"}}],
            "links": [{"source": 1, "target": 2}], "directed": false}"#,
    ] {
        let network = ReadOptions::new().open_borrowed("g", text.as_bytes()).unwrap();
        assert_eq!(columns(&network), expected, "{text}");
    }
}

#[test]
fn a_row_joins_the_one_free_node_whose_id_differs_only_in_case_or_leading_zeros() {
    let graph = "01001 Ash\nAsh ab\nab AB\nAB Elm\nElm ELM\nELM 01001\n";
    let table = "id,x\n1001,1\nASH,2\nAb,3\nElm,4\nelm,5\n";
    let network = joined(graph, table, ReadOptions::new()).unwrap();
    assert_eq!(network.ids().collect::<Vec<_>>(), ["01001", "AB", "Ash", "ELM", "Elm", "ab"]);
    assert_eq!(columns(&network), json!({"x": [1, null, 2, 5, 4, null]}));
    assert!(network.notes().concat().contains("Joined 3 rows to a node whose id differs"));
    let headless = joined(RING, "A,1\nB,2\n", ReadOptions::new()).unwrap();
    assert_eq!(columns(&headless), json!({"2": [1, 2, null]}));
}

#[test]
fn demand_that_finds_no_node_is_a_warning() {
    let warnings = |table, options: ReadOptions| {
        let network = joined("a b\nb a\n", table, options).unwrap();
        network.warnings().iter().map(ToString::to_string).collect::<String>()
    };
    let by_people = || ReadOptions::new().demand("people");
    assert!(warnings("id,people\na,30\nb,30\nz,40\n", by_people()).contains("40.0% of the demand"));
    assert_eq!(warnings("id,people\na,300\nb,300\nz,1\n", by_people()), "");
    assert_eq!(warnings("id,people\na,30\nb,30\nz,40\n", ReadOptions::new()), "");
    assert!(warnings("id;people\na;1.500\nb;890\n", by_people()).contains("thousands"));
    let suppressed = joined(RING, "id,people\na,<5\nb,1/4\nc,7\n", by_people().missing(2.5));
    assert_eq!(columns(&suppressed.unwrap()), json!({"people": [2.5, 0.25, 7.0]}));
}

#[test]
fn text_that_only_looks_like_a_number_stays_as_it_was_typed() {
    let table = "id,part,phone,price,change\na,1.10,+4612,1.10,+5\nb,1.9,+4613,2.25,-3\n";
    let expected = json!({
        "part": ["1.10", "1.9", null], "phone": ["+4612", "+4613", null],
        "price": [1.1, 2.25, null], "change": [5, -3, null],
    });
    assert_eq!(columns(&joined(RING, table, ReadOptions::new()).unwrap()), expected);
}
