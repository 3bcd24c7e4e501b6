//! Edge lists and tables, as people and programs save them.

use super::file;

const PAIR: &str = "a>b:2 b>a:3";

#[test]
fn separators_quotes_and_padding_change_nothing() {
    for text in [
        "a b 2\nb a 3",
        "  a   b\t2 \n\n b\ta 3 # back\n",
        "a,b,2\rb,a,3\r",
        "a, b, 2\r\nb, a, 3\r\n",
        "a|b|2\nb|a|3\n",
        "a;b;2;\nb;a;3;\n",
        "a\t\tb\t2\nb\t\ta\t3\n",
        "\"a\", \"b\" ,\"2\"\n\"b\", \"a\",\"3\"",
        "a\u{A0},b,2\n,,\nb,a,3\n\u{1A}",
        "sep=;\na;b;2\nb;a;3\n",
        "a -> b 2\nb -> a 3\n",
        "% one\n# two\n// three\na b 2\nb a 3\n",
    ] {
        file(text).gives(PAIR);
    }
    file("New York\tLe Havre\nLe Havre\tNew York\n").gives("Le Havre>New York New York>Le Havre");
    file("Lee, J;Roe, K\nRoe, K;Lee, J\n").gives("Lee, J>Roe, K Roe, K>Lee, J");
    file("from,to,note\n\"a,\"\"x\"\"\",b,\"two\nlines\"\n").gives("a,\"x\">b");
    file("\"a b\" c 2\nc \"a b\" 3\n").gives("a b>c:2 c>a b:3");
    file("1 2 5\t1234\n2 1 6\t1235\n").gives("1>2:5 2>1:6").noting("weights: column 4");
}

#[test]
fn ids_are_text() {
    file("007 7\n7 NA\nNA 90071992547409920001\n")
        .gives("007>7 7>NA NA>90071992547409920001")
        .noting("\"NA\"");
    file("1,1.0\n1.0,1\n").with("--format edgelist").gives("1>1.0 1.0>1").warning("two nodes");
    file("Le Havre,le\u{A0}havre\n").gives("Le Havre>le\u{A0}havre").warning("case, spacing");
    file("# tags\n#rust,#go\n#go,#rust\n").gives("#go>#rust #rust>#go");
    file("# links\n%C3%85land\tBede\nBede\t%C3%85land\n").gives("%C3%85land>Bede Bede>%C3%85land");
    file(",a,#1\na,0,2\n#1,3,0\n").gives("#1>a:3 a>#1:2");
    file("#note\na,b,#ff0000\n").gives("a>b");
    file(r#""say ""hi"" now" "a \"b\" c""#).gives(r#"say "hi" now>a "b" c"#);
    file("a,b\n#b,c\nb,a\n").gives("a>b b>a").noting("1 comment line");
    file("(0, 0) (0, 1) {}\n(0, 1) (0, 0) {}\n").gives("(0, 0)>(0, 1) (0, 1)>(0, 0)");
}

#[test]
fn odd_rows_among_plain_ones_are_read_alike() {
    let rows =
        "1 2 1\n1\t2 .5\r\n01 2 1\n1  2 1e0\n# 1 2 1\n123456789 2 1\n1 2x 1\n1 2 0\n1 2 1 \n";
    file(rows.repeat(2)).gives("01>2:2 1>2:7 1>2x:2 123456789>2:2");
    file(format!("{rows}1 2 1.2.3\n{rows}")).fails(&["line 10", "\"1.2.3\""]);
    file(format!("{rows}1 2 \n{rows}")).fails(&["line 10", "2 fields"]);
}

#[test]
fn headers_are_found_in_any_case_and_order() {
    for text in [
        "Weight,TARGET,source\n2,b,a\n3,a,b\n",
        "id,origin,year,destination,flow\n1,a,2020,b,2\n2,b,2020,a,3\n",
        "source_id,target_id,kind,Weight (kg)\na,b,x,2\nb,a,x,3\n",
        "0,1,weight\na,b,2\nb,a,3\n",
        "who,whom,count\na,b,2\nb,a,3\n",
        "weight,x,y\n2,a,b\n3,b,a\n",
        ",source,target,weight\n0,a,b,2\n1,b,a,3\n",
        "Unnamed: 0,x,y,value\n0,a,b,2\n1,b,a,3\n",
        "\"x\" \"y\" \"weight\"\n\"1\" \"a\" \"b\" 2\n\"2\" \"b\" \"a\" 3\n",
        "from to weight\n1 a b 2\n2 b a 3\n",
        "Autumn count\nExported:,2024\n\nfrom,to,weight\na,b,2\nb,a,3\n",
        "Trips from a to b\nfrom to weight\na b 2\nb a 3\n",
        ",,,\n,from,to,weight\n,a,b,2\n,b,a,3\n",
        "# source, target, year, weight\na,b,1999,2\nb,a,1999,3\n",
        "from,to,weight\na,b,2\n\u{FEFF}from,to,weight\nb,a,3\n",
    ] {
        file(text).gives(PAIR);
    }
    for text in ["u,v\na,b\n", "node1 node2\na b\n", "0,1\na,b\nb,a\n"] {
        assert!(file(text).read().unwrap().arcs().starts_with("a>b"), "{text}");
    }
    file("left right\n1 2\n2 1\n").gives("1>2 2>1");
    file("My small graph\n1 2\n2 1\n").gives("1>2 2>1").noting("title");
}

#[test]
fn a_first_row_of_nodes_is_no_header() {
    file("u v\nv u\n").gives("u>v v>u");
    file("source target 2\ntarget source 3\n").gives("source>target:2 target>source:3");
    file("a b flow\nb a flow\n").gives("a>b b>a");
    file("a,b,#DIV/0!\nb,c,1\nc,a,2\n").fails(&["line 1", "not a number"]);
    file("7 8 many\n1 2 1\n2 1 2\n").fails(&["line 1", "not a number"]);
    file("source a\na source\n").gives("a>source source>a");
    file(format!("hub 1\n{}2 hub\n", "1 2\n".repeat(200))).gives("1>2:200 2>hub hub>1");
}

#[test]
fn flags_choose_columns_and_doubt_asks_for_them() {
    let trips = file("day,left,reached,riders\n1,a,b,2\n2,b,a,3\n");
    trips.fails(&["line 1", "--source", "\"reached\""]);
    trips.clone().with("--source LEFT --target 3 --weight riders").gives(PAIR);
    trips
        .clone()
        .with("--source left --target reached")
        .gives("a>b b>a")
        .warning("--weight riders");
    trips
        .clone()
        .with("--source left --target arrived")
        .fails(&["--target: \"arrived\"", "\"reached\""]);
    trips.with("--source 2 --target left").fails(&["same column"]);
    file("source,target,year\na,b,1999\n").gives("a>b").noting("\"year\"; add --weight");
    file("from,to,value,count\na,b,1,2\n").fails(&["\"value\", \"count\"", "--weight"]);
    file("from,to,count,weight\na,b,1,2\n").gives("a>b:2").noting("\"count\"");
    file("from,to,source,target\na,b,c,d\n").fails(&["--source"]);
    file("from_city,from_state,to_city,to_state\n1,a,2,b\n").fails(&["--source"]);
    file("0,a,b\n1,b,a\n").fails(&["--source"]);
    file("a b knows\nb a likes\n").gives("a>b b>a").noting("weights: column 3");
}

#[test]
fn broken_rows_name_their_line() {
    file("# top\r\n1 2\r\n\r\n2 3\r\n3").fails(&["graph, line 5", "1 field"]);
    file("a,b,1\rb,c,2\rc,a").fails(&["line 3", "2 fields"]);
    file("a b\nb c 1\nc a 2\n").fails(&["line 1", "2 fields"]);
    file("1 2\n2 3\n3 1 5\n").fails(&["line 3", "3 fields"]);
    file("from,to\na,b\nLee, J,a\nb,a\n").fails(&["line 3", "quote names"]);
    file("from,to\na,b\nb,\"a").fails(&["line 3", "quote"]);
    file("from,to\na,\"b\nb,c\nc,\"a\n").fails(&["line 2", "quote"]);
    file("1 2 {'weight': 2}\n2 1 {'weight': 3").fails(&["line 2", "dictionary"]);
    file("from,to\na,b\n,b\nb,\n").gives("a>b").warning("2 rows with an empty end");
}

#[test]
fn weights_are_conductances() {
    file("a b 2\na b 2\nb a 0\n").gives("a>b:4").noting("1 repeated arc").noting("weight zero");
    file("a b 2\na b 4\n").with("--invert-weights").gives("a>b:0.75");
    file("a b -2\na b x\nb a 0\n").with("--unweighted").gives("a>b");
    for (weight, cause) in [("nan", "not a number"), ("lots", "not a number"), ("", "empty")] {
        file(format!("a,b,1\nb,a,{weight}\n")).fails(&["line 2", cause, "--missing"]);
    }
    for weight in ["inf", "1e-999"] {
        file(format!("a,b,1\nb,a,{weight}\n")).fails(&["line 2", "range"]);
    }
    file("a b 1e308\na b 1e308\n").fails(&["range"]);
    for time in ["1600000000", "1600000000000"] {
        let times = file(format!("a b {time}\n"));
        times.fails(&["--unweighted", "--weight 3"]);
        times.with("--weight 3").gives(&format!("a>b:{time}"));
    }
    file("# from to time\na b 1600000000\n").fails(&["--unweighted"]);
    file("# from to year\na b 1999\n").gives("a>b").noting("\"year\"");
    file("a b 1600000000\nb a 3\n").gives("a>b:1600000000 b>a:3");
}

#[test]
fn the_numbers_of_a_column_settle_its_notation() {
    file("a;b;1.234\nb;a;2,5\n").gives("a>b:1234 b>a:2.5").noting("decimals");
    file("a;b;1,234\nb;a;2\n").gives("a>b:1.234 b>a:2");
    file("a b 1,5\nb a 2,5\n").gives("a>b:1.5 b>a:2.5");
    file("a,b,\"1,234\"\nb,a,2\n").gives("a>b:1234 b>a:2").noting("thousands");
    file("a,b,\"1,234\"\nb,a,\"0,5\"\n").gives("a>b:1.234 b>a:0.5");
    file("a\tb\t1 234,5\nb\ta\t25%\n").gives("a>b:1234.5 b>a:0.25");
    file("a\tb\t2\nb\ta\t1,234\n").fails(&["line 2", "decimals or group thousands"]);
}

#[test]
fn direction_is_what_the_file_says() {
    for text in ["% sym positive\n1 2\n1 1\n", "# Undirected graph: x\n1 2\n1 1\n"] {
        file(text).gives("1>1 1>2 2>1").noting("undirected");
    }
    file("# Directed graph (each unordered pair of nodes is saved once)\n1 2\n").gives("1>2");
    file("% bip unweighted\n1 1\n").gives("L1>R1 R1>L1").noting("bipartite");
    file("Source,Target,Type\na,b,Undirected\nb,c,Directed\n").gives("a>b b>a b>c");
    file("a b 2\nb a 3\n").with("--undirected").gives("a>b:5 b>a:5");
}

#[test]
fn networkx_dictionaries_give_the_weight() {
    file(
        "a b {'note': 'x, y: }', 'tags': [1, 2], 'weight': np.float64(2.0)}\nb a {u'weight': 3}\n",
    )
    .gives(PAIR);
    file("a,b,{'weight': 2, 'n': 1}\nb,a,{'n': 1, 'weight': 3}\n").gives(PAIR);
    let lengths = file("a b {'length': 2}\nb a {}\n");
    lengths.gives("a>b b>a").noting("\"length\"");
    lengths.clone().with("--weight length").gives("a>b:2 b>a").noting("weight 1 to 1 edge");
    lengths.with("--weight size").fails(&["\"size\"", "\"length\""]);
}

#[test]
fn every_usual_encoding_gives_the_same_names() {
    let text = "Malmö,Łódź\n";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    for text in [text.to_owned(), format!("\u{FEFF}{text}")] {
        file(&text).gives("Malmö>Łódź");
        file(utf16(&text, u16::to_le_bytes)).gives("Malmö>Łódź").noting("UTF-16");
        file(utf16(&text, u16::to_be_bytes)).gives("Malmö>Łódź");
    }
    file(b"Malm\xF6,\x80\n\x80,Malm\xC3\xB6\n").gives("Malmö>€ €>Malmö").noting("Windows-1252");
    file(b"\xFF\xFEa\0,\0b").fails(&["cut off"]);
    file(b"\x89PNG\r\n\x1A\n\0\0\0\0").fails(&["binary"]);
}

#[test]
fn no_control_character_reaches_a_message_or_a_note() {
    file("a b 1\nb a \x1B[2J\n").named("x\x07").fails(&["x\\u{7}, line 2", "\\u{1b}[2J"]);
    file("from,to,\x1B[2J\na,b,1\n").gives("a>b").noting("\\u{1b}[2J");
}
