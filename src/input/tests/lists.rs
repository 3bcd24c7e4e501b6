//! Adjacency lists, journeys, SIF, DIMACS, PRISM and NumPy, and the formats that are only named.

use super::file;
use super::writers::{npy, workbook, zip};

const KITE: &str = "a>b b>c c>a c>d d>a";

#[test]
fn an_adjacency_list_has_any_separator() {
    for text in [
        "#script.py\n# GMT\na b\nb c # two\nc a d\nd a\ne # alone\n",
        "a,b,\nb,c,\nc,a,d\nd,a,\n",
        "node\tneighbours\na\tb\nb\tc\nc\ta d\nd\ta\n",
        "a: b\nb: c\nc: a, d\nd: a\ne:\n",
        "a -> b\nb -> c\nc -> a, d\nd -> a\n",
        "a,['b']\nb,['c']\nc,\"['a', 'd']\"\nd,['a']\n",
    ] {
        file(text).with("--format adjlist").gives(KITE).calmly();
    }
    file("x:a: x:b\nx:b:\n").with("--format adjlist").gives("x:a>x:b");
    file("1 2 3\n2 3\n").named("x.adjlist.gz").gives("1>2 1>3 2>3");
    file(workbook(&[("S", "a,b\nb,c\nc,a,d\nd,a")])).with("--format adjlist").gives(KITE);
    file("a b c\nb a\n").with("--format adjlist --undirected").gives("a>b a>c b>a c>a");
    file("a 1\nb {}\n").named("x.adjlist").fails(&["read_multiline_adjlist"]);
}

#[test]
fn a_json_object_may_lead_from_each_node_to_its_targets() {
    for text in [
        r#"{"a": ["b"], "b": ["c"], "c": ["a", "d"], "d": ["a"]}"#,
        r#"{"graph": {"a": {"b": {}}, "b": {"c": 1}, "c": {"a": {"weight": 1}, "d": true}, "d": {"a": {"0": {}}}}}"#,
        r#"{"a": [["b", 1]], "b": [{"to": "c", "weight": 1}], "c": [{"id": "a"}, "d"], "d": ["a"], "e": null}"#,
    ] {
        file(text).gives(KITE).calmly();
    }
    file(r#"{"source": ["target"], "target": ["data"], "data": ["source"]}"#)
        .gives("data>source source>target target>data");
    file(r#"{"1": [0], "2": [1]}"#).gives("1>0 2>1");
    file(r#"{"a": {"b": 2}, "b": {"a": 2}}"#).with("--undirected").gives("a>b:2 b>a:2");
}

#[test]
fn journeys_count_their_steps() {
    for text in [
        "a,b,a\nb,c\na,b\n",
        "a b a\nb c\n\na b\nc\n",
        "a > b > a\nb > c\na > b\n",
        "id,step1,step2,step3\nu1,a,b,a\nu2,b,c,NA\nu3,a,b,\n",
        "Visits in the spring\n\na,b,a\nb,c\na,b\n",
        r#"[["a", "b", "a"], ["b", "c"], ["a", "b"]]"#,
        r#"["a", "b", "a", "b", "c"]"#,
        "state\na\nb\na\nb\nc\n",
    ] {
        file(text).with("--format paths").gives("a>b:2 b>a b>c").calmly();
    }
    file("sun\nlight rain\nrain\nsun\n")
        .with("--format paths")
        .gives("light rain>rain rain>sun sun>light rain");
    file("a,b,,a,b\n").with("--format paths").gives("a>b:2").warning("1 gap");
}

#[test]
fn sif_has_kinds_several_targets_and_lone_nodes() {
    let read =
        file("a pd b\nb pd c\nc pd a d\nd x a\nd x a\ne\n").named("x.sif").gives(KITE).calmly();
    assert_eq!(read.graph.node_count(), 5);
    file("a b\tpd\tc\na b\tpp\tc\n").with("--format sif").gives("a b>c:2").warning("--undirected");
    file("a pd b\nb pd\n").named("x.sif").fails(&["line 2"]);
}

#[test]
fn dimacs_has_no_weights_unless_asked() {
    let roads = "c a road\nc\np sp 3 2\na 1 2 7\nc more\na 2 1 5\n";
    assert_eq!(
        file(roads).gives("1>2 2>1").warning("--weight length --invert-weights").unlisted_nodes,
        1
    );
    file(roads).with("--weight length").gives("1>2:7 2>1:5").warning("--invert-weights");
    file(roads.replace("3 2", "3 4")).fails(&["cut off", "2 of the 4"]);
    file(roads.replace("a 1 2", "a 1 4")).fails(&["line 4", "\"4\""]);
    file("p edge 2 2\ne 1 2\ne 2 1\n").gives("1>2 2>1");
    file("p min 2 1\nn 1 4\na 1 2 0 4 9\n").with("--weight capacity").gives("1>2:4");
}

#[test]
fn a_first_line_of_counts_is_no_arc() {
    assert_eq!(
        file("# Transitions\n3 3\n0 1 1\n1 0 0.5 go\n1 1 0.5\n")
            .gives("0>1 1>0:0.5 1>1:0.5")
            .unlisted_nodes,
        1
    );
    file("2 3\n1 2\n2 1\n2 2\n").gives("1>2 2>1 2>2");
    file("3 2\n1 3\n2 1\n").gives("1>3 2>1 3>2").calmly();
    let doubtful = file("3 3\n1 2\n2 3\n3 1\n");
    doubtful.gives("1>2 2>3 3>1 3>3").warning("--format prism");
    doubtful.with("--format prism").gives("1>2 2>3 3>1");
    file("2 4\n0 1 1\n1 0 1\n").fails(&["cut off", "2 of the 4"]);
    file("2 2 3\n0 0 1 1\n1 0 0 0.5\n1 0 1 0.5\n").named("x.tra").fails(&["decision process"]);
}

#[test]
fn numpy_arrays_have_any_type_and_order() {
    let pair = "0>1:2 1>0:3";
    file(npy("<f8", "(2, 2)", [0.0, 2.0, 3.0, 0.0].map(f64::to_le_bytes).concat())).gives(pair);
    file(npy(">f4", "(2, 2)", [0.0, 2.0, 3.0, 0.0].map(f32::to_be_bytes).concat())).gives(pair);
    file(npy("<f2", "(2, 2)", [0, 0x4000, 0x4200, 0].map(u16::to_le_bytes).concat())).gives(pair);
    file(npy("|u1', 'fortran_order': True, 'x': '", "(2, 2)", vec![0, 3, 2, 0])).gives(pair);
    file(zip(&[("arr_0.npy", &npy("|b1", "(2, 2)", vec![0, 1, 1, 0]))])).gives("0>1 1>0");
    file(npy("|i1", "(3, 2)", vec![5, 6, 6, 7, 7, 5])).gives("5>6 6>7 7>5");
    file(npy("|i1", "(2, 3)", vec![5, 6, 7, 6, 7, 5])).gives("5>6 6>7 7>5");
    file(npy("|i1", "(2, 2)", vec![255, 1, 1, 255])).fails(&["rate matrix"]);
    file(npy("<f8", "(4000000000, 4000000000)", vec![0; 8])).fails(&["cut off"]);
    file(npy("|O", "(2, 2)", vec![])).fails(&["objects"]);
    file(npy("|u1", "(4, 5)", vec![0; 20])).fails(&["square"]);
}

#[test]
fn a_sparse_matrix_is_held_to_its_shape() {
    let list = |numbers: &[u8]| npy("|u1", &format!("({},)", numbers.len()), numbers.into());
    let sparse = |format: &str, [first, second]: [(&str, &[u8]); 2]| {
        let (format, first_list, second_list) =
            (npy("|S3", "()", format.into()), list(first.1), list(second.1));
        let (shape, data) = (list(&[3, 3]), list(&[2, 3]));
        file(zip(&[
            ("format.npy", &format),
            ("shape.npy", &shape),
            ("data.npy", &data),
            (first.0, &first_list),
            (second.0, &second_list),
        ]))
    };
    let by_lines: [(&str, &[u8]); 2] = [("indptr.npy", &[0, 1, 2, 2]), ("indices.npy", &[1, 0])];
    assert_eq!(sparse("csr", by_lines).gives("0>1:2 1>0:3").unlisted_nodes, 1);
    sparse("csc", by_lines).gives("0>1:3 1>0:2");
    sparse("coo", [("row.npy", &[0, 1]), ("col.npy", &[1, 0])]).gives("0>1:2 1>0:3");
    sparse("coo", [("row.npy", &[0, 3]), ("col.npy", &[1, 0])]).fails(&["do not fit"]);
    sparse("csr", [("indptr.npy", &[0, 1, 9, 9]), by_lines[1]]).fails(&["do not fit"]);
    sparse("lil", by_lines).fails(&["tocsr"]);
}

#[test]
fn a_format_that_is_not_read_is_named() {
    for (bytes, name) in [
        (&b"DL N=3\nFORMAT = EDGELIST1\nDATA:\n1 2 1\n"[..], "UCINET"),
        (b"nodedef>name VARCHAR\na\nedgedef>node1,node2\na,a\n", "GDF"),
        (b"graph TD\n  a --> b\n", "Mermaid"),
        (b"{'a': ['b']}", "json.dump"),
        (b"var graph = {};", "JavaScript"),
        (br#"[{"CXVersion": "2.0"}, {"edges": []}]"#, "CX"),
        (b"\x80\x04\x95\0\0", "pickle"),
        (b"SQLite format 3\0", "SQLite"),
    ] {
        file(bytes).fails(&[name]);
    }
    file("1 a\n2 b\n#\n1 2\n").named("x.tgf").fails(&["Trivial Graph Format"]);
    for metis in ["4 4\n2 4\n1 3\n2 4\n3 1\n", "% x\n3 1\n2\n1\n\n", "2 1 011\n7 2 5\n8 1 5\n"] {
        file(metis).named("x.graph").fails(&["METIS"]);
    }
    file("2 3 1\n3 1 1\n1 2 1\n").named("x.graph").gives("1>2 2>3 3>1");
    file("dl a\na dl\n").gives("a>dl dl>a");
}
