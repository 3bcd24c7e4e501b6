//! No row vanishes, and a reading that may be wrong is a warning whose advice leads to the right one.

use super::writers::{sheet_xml, workbook_of_xml};
use super::{ReadOptions, file};

#[test]
fn a_row_that_starts_like_a_comment_is_read_or_counted() {
    file("source,target\n#rust,ann\n#go,bob\nann,bob\n")
        .gives("#go>bob #rust>ann ann>bob")
        .calmly();
    file("%C3%85land\tx\n%C3%85land\ty\na\tb\n").gives("%C3%85land>x %C3%85land>y a>b").calmly();
    file("#author,me\n#place,home\na,b\n").gives("a>b").calmly();
    file("#rust,ann\n#go,ann\n").gives("#go>ann #rust>ann");
    file("a,b\n#b,c\nb,a\n").gives("a>b b>a").warning("1 comment line");
    file("#rust ann\nann bob\n").gives("ann>bob").warning("\"#rust\"");
    file("\"#rust\" ann\nann bob\n").gives("#rust>ann ann>bob").calmly();
    file("#FromNodeId ToNodeId\n#exported today\n1 2\n# 2 1\n").gives("1>2").calmly();
}

#[test]
fn uneven_rows_are_read_if_the_needed_cells_are_there() {
    let tags = "1\t2\tretweet\t#x\n2\t3\tretweet\t#x\t#y\n3\t1\tretweet\n";
    file(tags).gives("1>2 2>3 3>1").warning("--source");
    file(tags).with("--source 1 --target 2").gives("1>2 2>3 3>1").calmly();
    file("from,to,weight,note\na,b,2\nb,a,3,x\n").gives("a>b:2 b>a:3").calmly();
    file("from,to,weight\na,b,2,late\nb,a,3\n").gives("a>b:2 b>a:3").warning("1 row");
    file("from,to,weight\na,b,2,5\nb,a,3\n").fails(&["line 2", "4 fields"]);
    file("from,to,note\nab,ba,x\nba,a").fails(&["line 3", "cut off"]);
    file("\"Main St,\nLeeds\",b,2\nb,\"Main St,\nLeeds\",4\n")
        .gives("Main St,\nLeeds>b:2 b>Main St,\nLeeds:4");
    file("from,to,note\na,b,\"x\nb,c,y\nc,a,\"z\"\n").fails(&["line 2", "quote"]);
    file("source,target\n,b\n,c\n").fails(&["\"source\"", "empty"]);
}

#[test]
fn a_sheet_s_merged_cells_formulas_and_numbers_keep_their_meaning() {
    let book = |xml: String| file(workbook_of_xml(&[("S", xml)]));
    let merged =
        "</sheetData><mergeCells><mergeCell ref='A1:C1'/><mergeCell ref='A3:A4'/></mergeCells>";
    book(sheet_xml("A title\nfrom,to,weight\na,b,2\n,c,5\nb,a,1").replace("</sheetData>", merged))
        .gives("a>b:2 a>c:5 b>a")
        .calmly();
    let formula = |csv: &str| book(sheet_xml(csv).replace("<v>77</v>", "<f>1+4</f><v/>"));
    for csv in [",a,b,c\na,0,2,77\nb,1,0,3\nc,4,0,0", "from,to,weight\na,b,77", "from,to\na,77"] {
        formula(csv).fails(&["formula"]);
    }
    formula("from,to,note\na,b,77").gives("a>b").warning("1 formula");
    book(sheet_xml("from,to,weight\na,b,1.125\nb,a,2;5").replace(';', ","))
        .gives("a>b:1.125 b>a:2.5");
}

#[test]
fn a_repeated_node_id_is_counted_or_refused() {
    for text in [
        "<graphml><graph><node id='1'/><node id='1'/><edge source='1' target='2'/></graph></graphml>",
        "<gexf><graph defaultedgetype='directed'><node id='1'/><node id='1'/><edge source='1' target='2'/></graph></gexf>",
        r#"{"nodes": [{"id": 1}, {"id": 1}], "links": [{"source": "1", "target": "2"}]}"#,
        "*Vertices 2\n1 a\n1 b\n*Arcs\n1 2\n",
    ] {
        file(text).gives("1>2").warning("1 repeated node id, such as \"1\"");
    }
    file("graph [\nnode [ id 2 ]\nnode [ id 2 ] ]").fails(&["line 3", "\"2\""]);
}

#[test]
fn ids_that_may_be_one_node_or_none_are_warned_of() {
    file("from,to\n41.10,41.1\n").read().unwrap().warning("\"41.10\" and \"41.1\"");
    file("100000 7\n7 1e+05\n").read().unwrap().warning("same number");
    file("1,2\n2,\\N\n").read().unwrap().warning("--close '\\N'");
    file("1,2\n2,\\N\n").with("--close \\N").read().unwrap().calmly();
    file("ann,bob\nbob,NA\n").read().unwrap().warning("--close NA ");
    file("ZA,NA\nNA,BW\nBW,ZA\n").read().unwrap().noting("\"NA\"").calmly();
    file("1.1,1.2\n1.2,007\n007,7\n").read().unwrap().calmly();
}

#[test]
fn a_table_that_is_no_list_of_arcs_is_warned_of() {
    for text in [
        "a;b;c\nb;c;a\nc;a;b\n",
        "node,item1,item2\na,b,c\nb,c,a\nc,a,b\n",
        "a,b;c\nb,c;a\nc,a;b\nd,a\ne,a\nf,a\ng,a\n",
    ] {
        file(text).read().unwrap().warning("--format adjlist");
        assert!(
            file(text)
                .with("--format adjlist")
                .read()
                .unwrap()
                .calmly()
                .arcs()
                .starts_with("a>b a>c b>a b>c c>a c>b")
        );
    }
    file("0 1 2 3\n1 2 3 4\n2 3 4 5\n3 4 5 0\n4 5 0 1\n5 0 1 2\n")
        .read()
        .unwrap()
        .warning("--format adjlist");
    file("ID,Time,State\n1,0,2\n1,1,3\n2,0,1\n").read().unwrap().warning("--format paths");
    file("0 2 1\n1 0 3\n4 1 0\n").read().unwrap().warning("--format matrix");
    file("1 2 3\n2 3 1\n3 1 2\n").read().unwrap().calmly();
    file("year,who,whom\n1999,a,b\n2000,b,a\n").gives("a>b b>a").calmly();
}

#[test]
fn the_wrong_columns_are_not_met_with_undirected() {
    for (text, advice) in [
        ("Z0,1,a,97,b,98\nZ1,2,b,98,c,99\nZ0,1,c,99,a,97\n", "--source 3 --target 5"),
        ("a knows b\nb likes c\nc knows a\n", "--source 1 --target 3"),
    ] {
        let error = ReadOptions::new().open_borrowed("t", text.as_bytes()).unwrap_err();
        let message = error.to_string();
        assert!(message.contains(advice) && !message.contains("--undirected"), "{message}");
        assert_eq!(error.warnings().len(), 1);
        file(text).with(advice).with("--unweighted").gives("a>b b>c c>a").calmly();
    }
}

#[test]
fn numbers_that_are_times_are_no_weights() {
    for times in [
        ["1999", "2005", "2020"],
        ["1289241911.7", "1289241941.5", "989241941"],
        ["20240131", "20240201", "20231231"],
    ] {
        let [a, b, c] = times;
        for text in [
            format!("a b {a}\nb c {b}\nc a {c}\n"),
            format!(r#"[["a","b",{a}],["b","c",{b}],["c","a",{c}]]"#),
        ] {
            file(&text).fails(&["--unweighted", "--weight 3"]);
            file(&text).with("--unweighted").gives("a>b b>c c>a");
            file(&text).with("--weight 3").gives(&format!("a>b:{a} b>c:{b} c>a:{c}"));
        }
    }
    file("a b 2000\nb c 2000\nc a 2000\n").gives("a>b:2000 b>c:2000 c>a:2000");
}

#[test]
fn a_matrix_says_which_way_it_runs_and_what_it_is() {
    file("to\\from,a,b\na,0.9,0.5\nb,0.1,0.5\n").gives("a>a:0.9 a>b:0.1 b>a:0.5 b>b:0.5").calmly();
    file(",a,b\na,90,50\nb,10,50\n").read().unwrap().warning("--reverse");
    file(",a,b\na,0.33,0.67\nb,0.67,0.34\n").read().unwrap().calmly();
    for rates in [
        ",a,b\na,-2,2\nb,3,-3\n",
        "a a -2\na b 2\nb a 3\n",
        r#"{"states": ["a", "b"], "matrix": [[-2, 2], [3, -3]]}"#,
    ] {
        let message = file(rates).read().err().unwrap();
        assert!(message.contains("rate matrix") && !message.contains("--unweighted"), "{message}");
        file(rates).with("--skip-negative").gives("a>b:2 b>a:3");
    }
    file(",a,b\na,2,-2\nb,-2,2\n").fails(&["Laplacian"]);
    file(",b,X1,New.York..NY.\nNew York (NY),1,0,0\n1,0,0,2\nb,0,3,0\n")
        .gives("1>New York (NY):2 New York (NY)>b b>1:3")
        .calmly();
    file(",a.b,a.b.1\na-b,0,2\na b,3,0\n").gives("a b>a-b:3 a-b>a b:2");
    file(",a,b,Cx\na,0,1,1\nb,1,0,1\nCy,1,1,0\n").read().unwrap().warning("unmatched");
}

#[test]
fn konect_s_first_line_says_what_the_third_column_is() {
    file("% asym positive\n1 2\n2 3 3\n3 1\n").gives("1>2 2>3:3 3>1").calmly();
    file("% asym positive\n1 2 2\n2 3 3 1100000000\n3 1\n1 2 1\n")
        .gives("1>2:3 2>3:3 3>1")
        .calmly();
    file("% asym posweighted\n1 2 2\n2 3 3\n3 1\n").fails(&["line 4"]);
    file("% sym dynamic\n1 2 +1 1100000000\n1 3 +1 1100000001\n3 1 -1 1100000002\n")
        .gives("1>2 2>1")
        .noting("1 link");
    for sentence in
        ["% undirected edges were expanded", "# Undirected graph written as directed arcs"]
    {
        file(format!("{sentence}\n1 2\n")).gives("1>2");
    }
}

#[test]
fn a_zero_resistance_is_not_dropped_in_silence() {
    file("a b 0\nb a 2\n").with("--invert-weights").gives("b>a:0.5").warning("short circuit");
}

#[test]
fn one_name_typed_in_two_ways_is_warned_of() {
    for other in ["MALMÖ", "Malmö.", "Ｍａｌｍö", "Malmo\u{308}"] {
        file(format!("Malmö,Lund\nLund,{other}\n")).read().unwrap().warning("two nodes");
    }
    file("Aa,AA\nMalmö,Malmå\nCafe\u{301},Cafe\n").read().unwrap().calmly();
    let by_label = "graph [ node [ id 0 label \"a\" ] edge [ source \"a\" target \"a\" ] ]";
    file(by_label).gives("a>a").warning("\"0\" is listed and has no link");
}

#[test]
fn probabilities_under_another_name_and_a_single_column_are_pointed_out() {
    let chain = file("from,to,p\nx,x,0.9\nx,y,0.1\ny,x,1\n");
    chain.gives("x>x x>y y>x").warning("--weight p ");
    chain.with("--weight p").gives("x>x:0.9 x>y:0.1 y>x").calmly();
    let error = ReadOptions::new().open_borrowed("t", b"sun\nrain\nsun\n").unwrap_err();
    assert!(error.warnings()[0].message().contains("--format paths"));
    file("%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 2 3\n2 1 3\n")
        .gives("1>2:6 2>1:6")
        .warning("both triangles");
}

#[test]
fn a_list_with_a_stray_separator_or_a_doubtful_first_row_is_warned_of() {
    let list = |text: &str, format: &str| file(text).with(&format!("--format {format}"));
    list("ann,bob\nbob,cy\ncy,ann\nann bob\n", "adjlist").read().unwrap().warning("same separator");
    list("a pd b\nb pd c\nc pd a\nd\tpd\tf\n", "sif").read().unwrap().warning("same separator");
    list("New York,Oslo\nOslo,New York\nLa Paz\n", "adjlist").read().unwrap().calmly();
    list("user1 user2\nuser4 user5\n", "adjlist").gives("user1>user2 user4>user5").calmly();
    list("landing page,signup,thanks\na,b,a\n", "paths").gives("a>b b>a").warning("move it below");
    list("a b\nb a\n#b b\n", "adjlist").gives("a>b b>a").warning("1 comment line");
}

#[test]
fn what_is_no_node_in_a_list_is_not_read_as_one() {
    let list = |text: &str, format: &str| file(text).with(&format!("--format {format}"));
    list("s1,s2,s3,count\na,b,c,10\nb,c,a,5\n", "paths").gives("a>b:10 b>c:15 c>a:5").calmly();
    list("user,s1,s2\nu1,a,b\nu1,b,a\n", "paths").gives("a>b b>a").calmly();
    list("source\tkind\ttarget\na\tpd\tb\n", "sif").gives("a>b").calmly();
    list("a pd b\nb pd a\n#a pd a\n", "sif").read().unwrap().warning("struck out");
    list("a,pd,b\nb,pd,a\n", "sif").fails(&["commas"]);
    let scores = "a\tpd\tb\t0.9\nb\tpd\ta\t0.5\n";
    list(scores, "sif")
        .read()
        .unwrap()
        .warning("--format edgelist --source 1 --target 3 --weight 4");
    list(scores, "edgelist --source 1 --target 3 --weight 4").gives("a>b:0.9 b>a:0.5");
    file("from,to\na,b\nFROM,TO\nb,a\n").gives("a>b b>a");
}

#[test]
fn a_link_s_own_direction_is_obeyed_or_warned_of() {
    file("from,to,directed\na,b,False\nb,c,True\n").gives("a>b b>a b>c").calmly();
    file("from,to,edge_type\na,b,undirected\nb,c,directed\n").gives("a>b b>a b>c").calmly();
    file("from,to,direction\na,b,both\nb,c,forward\n").gives("a>b b>c").warning("both ways");
    file(r#"[{"from": 1, "to": 2, "arrows": "to, from"}]"#).gives("1>2").warning("\"arrows\"");
    file("a <- b\nb <- c\nc <- a\n").read().unwrap().warning("--source 3 --target 1");
    file("a -- b\nb -- c\nc -- a\n").read().unwrap().warning("--target 3 --undirected");
}

#[test]
fn a_matrix_s_headings_turn_it_round_and_its_totals_are_found_by_their_sums() {
    file("from,a,b,c\nto,,,\na,0,2,0\nb,3,0,0\nc,0,6,0\n").gives("a>b:3 b>a:2 b>c:6").calmly();
    file("to,a,b,c\nfrom,,,\na,0,2,0\nb,3,0,0\nc,0,6,0\n").gives("a>b:2 b>a:3 c>b:6").calmly();
    let named = ",from A,from B,from C\nto A,0,3,0\nto B,0,0,2\nto C,4,0,0\n";
    file(named).fails(&["--format matrix"]);
    file(named).with("--format matrix").gives("to A>to C:4 to B>to A:3 to C>to B:2");
    let totals = "a b 1\na c 2\na Ganz 3\nb a 3\nb c 4\nb Ganz 7\nc a 5\nc b 6\nc Ganz 11\n";
    file(totals).read().unwrap().warning("--close Ganz ");
    for (name, word) in [("l'ensemble", r"'l'\''ensemble'"), ("a\u{9d}ll", r"$'a\xc2\x9dll'")] {
        file(totals.replace("Ganz", name)).read().unwrap().warning(&format!("--close {word} "));
    }
    file(totals).with("--close Ganz").read().unwrap().calmly();
    file(r#"{"a": {"a": null, "b": 2}, "b": {"a": 3, "b": null}}"#).gives("a>b:2 b>a:3");
}

#[test]
fn truths_and_fractions_are_weights_in_every_format() {
    file("from,to,weight\na,b,TRUE\nb,a,1/4\na,c,FALSE\n").gives("a>b b>a:0.25");
    file("from,to,weight\na,b,TRUE\na,c,FALSE\n").with("--unweighted").gives("a>b");
    file(r#"[{"from": 1, "to": 2, "weight": true}, {"from": 2, "to": 1, "weight": false}]"#)
        .gives("1>2");
}

#[test]
fn pajek_and_prism_name_what_they_do_not_read() {
    file("*Vertices 2\n1 \"2\"\n2 \"1\"\n*Arcs\n\"2\" \"1\" 5\n").gives("1>2:5");
    file("*Vertices 2\n*Arcs :1 \"likes\"\n1 2\n*Arcs :2 \"dislikes\"\n2 1\n")
        .gives("1>2 2>1")
        .warning("relations");
    file("*Vertices 2\n*Arcs\n1 2\n\n2,1,5\n").fails(&["line 5"]);
    file("# Transitions (DTMC)\n2 4\n0 0.5:0 0.5:1\n1 0.25:0 0.75:1\n").fails(&["-exportrows"]);
    file("# Transitions (MDP)\n2 2 2\n0 0 1 1\n1 0 0 1\n").fails(&["decision process"]);
    file("# Transitions (DTMC)\n3 2\n0 1 1\n1 7 1\n").fails(&["line 4", "\"7\""]);
}
