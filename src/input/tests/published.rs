//! Every number is accounted for, and the forms in which other programs publish graphs are read.

use super::file;
use super::writers::{XZ, npy, workbook, zip, zstandard};
use crate::graph::LinkFields;
use crate::options::ReadOptions;

#[test]
fn unused_numbers_that_could_be_weights_are_a_warning() {
    let with = |name: &str, [a, b]: [&str; 2]| file(format!("from,to,{name}\nx,y,{a}\ny,x,{b}\n"));
    for name in ["users", "syn_count", "visit_count", "n"] {
        let table = with(name, ["900", "12"]);
        table.gives("x>y y>x").warning(&format!("--weight {name} "));
        table.clone().with(&format!("--weight {name}")).gives("x>y:900 y>x:12").calmly();
        table.with("--unweighted").gives("x>y y>x").calmly();
    }
    for name in ["edge_id", "geoid", "Year", "timestamp", "start_lat", "type"] {
        with(name, ["900", "12"]).gives("x>y y>x").noting(name).calmly();
    }
    for values in [["3", "3"], ["007", "012"], ["1700000000", "1700000900"]] {
        with("foo", values).gives("x>y y>x").calmly();
    }
    file("digraph { x -> y [trips=3, penwidth=1]; y -> x [trips=4, penwidth=2] }")
        .gives("x>y y>x")
        .warning("numbers in \"trips\" are");
}

#[test]
fn the_fields_that_were_read_are_known() {
    let text = b"from,to,km,count,note\na,b,2,5,x\nb,a,3,6,y\n";
    let network = ReadOptions::new().open_borrowed("t", text).unwrap();
    let expected = LinkFields {
        ends: Some(["\"from\"".into(), "\"to\"".into()]),
        weights: Some("\"count\"".into()),
        weight_choices: vec!["km".into(), "count".into()],
        overlooked: None,
    };
    assert_eq!(network.original().origin.fields, expected);
}

#[test]
fn probabilities_that_fall_short_are_a_warning_and_the_remainder_keeps_the_loss() {
    for text in [",a,b,c\na,0.1,0.8,0\nb,0,0.25,0.25\n", "a a 10%\na b 80%\nb b 25%\nb c 25%\n"] {
        file(text).read().unwrap().warning("--remainder '(lost)'");
        file(text)
            .with("--remainder z")
            .gives("a>a:0.1 a>b:0.8 a>z:0.1 b>b:0.25 b>c:0.25 b>z:0.5")
            .calmly();
    }
    let percentages = file("from,to,percent\na,b,60\nb,a,100\n");
    percentages.clone().with("--weight percent").read().unwrap().warning("less than 100");
    percentages.with("--weight percent --remainder z").gives("a>b:60 a>z:40 b>a:100");
    file(",a,b\na,0.5,0.5\nb,0,0\n").with("--remainder z").gives("a>a:0.5 a>b:0.5 b>z");
    for rounded in [
        ",a,b,c\na,0.33,0.33,0.33\nb,1,0,0\nc,0,1,0\n",
        "a b 55\nb c 77\nc a 96\n",
        "a b 1e-9\nb a 1\n",
        "a b 0.01\nb c 0.02\nc a 0.9\n",
    ] {
        file(rounded).read().unwrap().calmly();
    }
    file("a b 300\nb a 2\n").with("--remainder z").fails(&["\"a\" add up to 300"]);
    file("a b\nb a\n").with("--remainder z").fails(&["no weights"]);
    let counted = file("3 2\n0 1 0.5\n1 0 1\n").with("--remainder z").gives("0>1:0.5 0>z:0.5 1>0");
    assert_eq!(counted.unlisted_nodes, 1);
}

#[test]
fn a_cell_that_is_no_number_is_named_and_can_be_given_a_weight() {
    for text in [
        "from,to,count\na,b,<5\nb,a,4\n",
        ",a,b\na,N/A,..\nb,4,self\n",
        r#"[{"from": "a", "to": "b", "weight": "x"}, {"from": "b", "to": "a", "weight": 4}]"#,
    ] {
        let message = file(text).read().err().unwrap();
        assert!(message.contains("--missing") && !message.contains("--unweighted"), "{message}");
        file(text).with("--missing 0").gives("b>a:4").noting("Left out 1 cell").calmly();
        file(text).with("--missing 2.5").gives("a>b:2.5 b>a:4");
        file(text).with("--missing 0 --invert-weights").gives("b>a:0.25").calmly();
    }
    file(",a,b\na,12*,1\nb,2,x\n")
        .gives("a>b b>a:2")
        .noting("2 cells with no number on the diagonal");
    file("from,to,weight\na,b,high\nb,a,low\n").fails(&["--unweighted"]);
    let gaps =
        file(npy("<f4", "(2, 2)", [f32::NAN, 2.0, f32::NAN, 0.0].map(f32::to_le_bytes).concat()));
    gaps.fails(&["--missing"]);
    gaps.with("--missing 3").gives("0>1:2 1>0:3");
}

#[test]
fn points_that_may_group_thousands_are_a_warning() {
    file("a\tb\t1.500\nb\ta\t890\n").gives("a>b:1.5 b>a:890").warning("thousands");
    file("a\tb\t1.500\nb\ta\t1.234.567\n").gives("a>b:1500 b>a:1234567").calmly();
    file("a,b,1.125\nb,a,890\n").gives("a>b:1.125 b>a:890").calmly();
}

#[test]
fn several_columns_name_an_end_and_a_separator_can_be_given() {
    let ends = "--source s1,c1 --target s2,c2";
    for text in [
        "Title\ns1,c1,s2,c2,count\n10,001,20,003,5\n",
        r#"[{"s1": 10, "c1": "001", "s2": 20, "c2": "003", "count": 5}]"#,
    ] {
        file(text).with(ends).gives("10 001>20 003:5").calmly();
    }
    file("10 001\t20 003\t5\n20 003\t10 001\t6\n").gives("10 001>20 003:5 20 003>10 001:6");
    file("\"a,b\",a,b,c\n1,2,3,4\n").with("--source a,b --target 4,3").gives("1>4 3");
    file("a:b:2\nb:a:3\n").with("--separator :").gives("a>b:2 b>a:3");
    file("a,1 b,2\nb,2 a,1\n").with("--separator space").gives("a,1>b,2 b,2>a,1");
    file("a/b/c\nb/a\n").with("--format adjlist --separator /").gives("a>b a>c b>a");
    file("digraph { a -> b }").with("--separator ,").fails(&["--separator", "DOT"]);
}

#[test]
fn a_list_or_an_object_is_no_id() {
    let packages =
        r#"[{"p": {"key": "a"}, "deps": [{"key": "b"}, "c"]}, {"p": {"key": "d"}, "deps": []}]"#;
    let read = file(packages).with("--source p --target deps").gives("a>b a>c").calmly();
    assert_eq!(read.graph.node_count(), 4);
    file(r#"[{"source": [0, 0], "target": [0, 1]}]"#).gives("[0,0]>[0,1]");
    file(
        r#"{"nodes": [{"id": "a"}, {"id": [0, 1]}], "links": [{"source": "a", "target": [0, 1]}]}"#,
    )
    .gives("a>[0,1]");
    file(r#"{"nodes": [["a", {"size": 1}], ["b", {}]], "edges": [["a", "b"]]}"#)
        .gives("a>b")
        .calmly();
    for text in [
        r#"[{"source": {"x": 1}, "target": "b"}]"#,
        r#"[{"source": ["a"], "target": ["b", "c"]}]"#,
        r#"{"source": ["a", "b"], "target": [["b", "c"], ["a"]]}"#,
        r#"{"nodes": [{"id": {"x": 1}}], "links": [{"source": 0, "target": 0}]}"#,
    ] {
        file(text).fails(&["a list or an object"]);
    }
}

#[test]
fn a_tree_runs_from_each_line_to_those_under_it() {
    for text in [
        "app\n├── log\n│   └── io\n│   [build-dependencies]\n│   └── io\n└── web\n    └── log (*)\n",
        "app /home/me/app\n├─┬ log\n│ └── io\n└─┬ web\n  └── log deduped\n",
        "app\n|-- log\n|   `-- io\n`-- web\n    `-- log (*)\n",
    ] {
        file(text).gives("app>log app>web log>io web>log").calmly();
    }
    file(".\n├── a\n│\u{A0}\u{A0} └── mod.rs\n└── mod.rs\n\n2 directories, 2 files\n")
        .gives(".>./mod.rs .>a a>./a/mod.rs");
    file("└── a\n").fails(&["root"]);
}

#[test]
fn a_journey_in_one_cell_is_weighed_by_the_counts_beside_it() {
    for text in [
        "path,users\na > b > a,3\nb,9\nb > a,2\n",
        "a>b>a;3\nb>a;2\n",
        "user,journey,n\nu1,a -> b -> a,3\nu2,b -> a,2\n",
    ] {
        file(text).with("--format paths").gives("a>b:3 b>a:5").calmly();
    }
    let channels =
        "path,total_conversions,total_conversion_value,total_null\na > b,3,9.5,1\na,0,0,6";
    for file in [file(channels), file(workbook(&[("S", channels)]))] {
        file.gives("(start)>a:10 a>(null):6 a>b:4 b>(conversion):3 b>(null)").calmly();
    }
    file("path,n,note,\na > b,3,x,\nb > a,2,y,\nTotal,5,,\n")
        .gives("a>b:3 b>a:2")
        .noting("\"Total\"");
    file("a > b 5\nb > a 2\n").with("--format paths").read().unwrap().warning("put a comma");
    let two = file("path,users,sessions\na > b,3,4\nb > a,5,6\n").with("--format paths");
    two.gives("a>b b>a").warning("--weight users");
    two.with("--weight sessions").gives("a>b:4 b>a:6").calmly();
}

#[test]
fn the_formats_own_tools_are_followed() {
    file("0,0 0,1\n0,1 1,1 0,0\n1,1\n")
        .named("x.adjlist")
        .gives("0,0>0,1 0,1>0,0 0,1>1,1")
        .calmly();
    file("ann bob\nbob ann dee,jr\n")
        .named("x.adjlist")
        .gives("ann>bob bob>ann bob>dee,jr")
        .calmly();
    let combined = "# Transitions (DTMC)\n2 2\n0 1 1\n1 0 1\n\n# States\n(x)\n0:(0)\n# Reward structure\n# Transition rewards\n2 1\n0 1 7\n";
    file(combined).gives("0>1 1>0").calmly();
    file("# Reward structure \"t\"\n# Transition rewards\n2 1\n0 1 7\n").fails(&["rewards"]);
    file("2 2\n0 1 7\n1 0 2\n").named("x.trew").fails(&["rewards"]);
    file("MDP\n0 0 1 1\n1 0 0 1\n").fails(&["decision process"]);
    let relations = "a\tin-complex-with\tb\nb\tin-complex-with\ta\nb\tcontrols-expression-of\tc\n";
    file(relations).named("x.sif").gives("a>b b>a b>c").calmly();
    let extended = "PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B\tSOURCE\na\tused-to-produce\tb\tMyDb\n\n\
        PARTICIPANT\tPARTICIPANT_TYPE\tPARTICIPANT_NAME\na\tProtein\tx\n";
    assert_eq!(file(extended).gives("a>b").calmly().graph.node_count(), 2);
    file("p tww 2 1\n1 2\n").gives("1>2 2>1");
    file("p edge 3 2\nd 2 L2\nv 1 0 0\nx MINLENGTH 1\na 1 2\ne 2 3\n").gives("1>2 2>3 3>2");
}

#[test]
fn the_advice_on_dot_s_arrowheads_leads_to_the_arcs_as_drawn() {
    let back = file("digraph { edge [dir=back]; a -> b -> c }");
    back.gives("a>b b>c").warning("--reverse");
    back.with("--reverse").gives("b>a c>b").calmly();
    file("digraph { a -> b [dir=none] }").gives("a>b").warning("--undirected");
    let mixed = file("digraph { a -> b; a -> c [dir=back] }").gives("a>b a>c").warning("b -> a");
    assert!(!mixed.warnings[0].contains("--"));
    file("graph { a -- b [dir=none] }").gives("a>b b>a").calmly();
}

#[test]
fn large_windows_and_every_sparse_layout_are_sound() {
    let mut long_window = zstandard(b"1 2\n");
    long_window[5] = 21 << 3;
    file(long_window).gives("1>2");
    // The block's header names a dictionary of 1.5 GiB, and has a checksum of its own.
    let mut large_dictionary = XZ.to_vec();
    large_dictionary[16] = 37;
    let mut checksum = flate2::Crc::new();
    checksum.update(&large_dictionary[12..20]);
    large_dictionary[20..24].copy_from_slice(&checksum.sum().to_le_bytes());
    file(large_dictionary).gives("1>2 2>1");

    let sparse = |layout: &str, size: u8, arrays: &[(&str, &str, &[i8])]| {
        let mut parts = vec![
            ("format.npy".to_owned(), npy("|S3", "()", layout.into())),
            ("shape.npy".to_owned(), npy("|u1", "(2,)", vec![size; 2])),
        ];
        for (name, shape, numbers) in arrays {
            let bytes = numbers.iter().map(|&number| number as u8).collect();
            parts.push((format!("{name}.npy"), npy("|i1", shape, bytes)));
        }
        file(zip(&parts.iter().map(|(name, bytes)| (&**name, &**bytes)).collect::<Vec<_>>()))
    };
    sparse("coo", 3, &[("coords", "(2, 2)", &[0, 2, 1, 0]), ("data", "(2,)", &[2, 3])])
        .gives("0>1:2 2>0:3");
    sparse("dia", 3, &[("offsets", "(2,)", &[1, -2]), ("data", "(2, 3)", &[9, 2, 3, 4, 9, 9])])
        .gives("0>1:2 1>2:3 2>0:4");
    let blocks = |indices: &[i8]| {
        sparse(
            "bsr",
            4,
            &[
                ("indptr", "(3,)", &[0, 0, 1]),
                ("indices", "(1,)", indices),
                ("data", "(1, 2, 2)", &[0, 2, 3, 4]),
            ],
        )
    };
    blocks(&[0]).gives("2>1:2 3>0:3 3>1:4");
    blocks(&[2]).fails(&["do not fit"]);
}

#[test]
fn a_file_is_not_mistaken_for_its_wrapping() {
    for text in ["ticket,from,to\n#41,a,b\n#42,b,a\n", "ticket from to\n#41 a b\n#42 b a\n"] {
        file(text).gives("a>b b>a").calmly();
    }
    file("id,from,to\n1,a,b\n#2,b,a\n").gives("a>b").warning("comment line");
    let links: &[u8] = b"from,to\na,b\n";
    file(zip(&[("notice.csv", links)])).gives("a>b");
    file(zip(&[("notice.csv", links), ("README", b"Our data")])).gives("a>b");
    file(zip(&[("citation.csv", b"from,to\nx,y\n"), ("edges.csv", links)])).gives("a>b");
    file("Here it is:\n```json\n[[\"a\", \"b\"]]\n```\nEnjoy.\n").gives("a>b").noting("Markdown");
    file("```\na b 1\nb a -1\n```\n").fails(&["line 3", "negative"]);
    file("from,to,note\na,b,\"see\n```\n[[1, 2]]\n```\n\"\n").gives("a>b");
    file("ncols 2\nnrows 1\ncellsize 30\n1 2\n").fails(&["ESRI raster", "pixel_graph"]);
    let times: &[u8] = b"trip_id,stop_id,stop_sequence\nt,a,1\nt,b,2\n";
    file(times).fails(&["GTFS", "shift(-1)"]);
    let feed = file(zip(&[
        ("stops.txt", b"stop_id\na\n"),
        ("stop_times.txt", times),
        ("transfers.txt", links),
    ]));
    feed.fails(&["GTFS"]);
    feed.with("--member transfers.txt").gives("a>b");
    file("trip_id,stop_id,stop_sequence,next_stop_id\nt,a,1,b\n").gives("a>b").calmly();
}

#[test]
fn a_small_file_that_unpacks_to_much_is_held_to_the_memory_limit() {
    let ones = zip(&[("arr_0.npy", &npy("|u1", "(1000, 1000)", vec![1; 1_000_000]))]);
    let open = |limit| ReadOptions::new().memory_limit(Some(limit)).open_borrowed("t", &ones);
    let message = open(40_000_000).unwrap_err().to_string();
    assert!(message.contains("limit of 40 MB") && message.contains("--memory-limit"), "{message}");
    assert_eq!(open(100_000_000).unwrap().graph().arc_count(), 1_000_000);
}

#[test]
fn a_word_that_only_sounds_like_a_total_stays_a_node() {
    file(",we,all,go,on\nwe,0,9,1,2\nall,3,8,4,0\ngo,1,7,0,5\non,2,6,3,0\n")
.gives("all>all:8 all>go:4 all>we:3 go>all:7 go>on:5 go>we on>all:6 on>go:3 on>we:2 we>all:9 we>go we>on:2")
        .warning("\"all\" is read as a node");
}
