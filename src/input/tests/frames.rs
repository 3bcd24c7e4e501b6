//! A matrix inside its frame: totals, states with no row, levels, margins and second blocks.

use super::file;
use super::writers::workbook;

const BARE: &str = "a>b:10 a>c:25 b>a:30 b>c:40 c>a:55 c>b:60";

#[test]
fn a_total_is_left_out_wherever_it_stands() {
    for text in [
        ",a,b,c,N\na,0,10,25,35\nb,30,0,40,70\nc,55,60,0,115\nN,85,70,65,220\n",
        ",N,a,b,c\nN,,85,70,65\na,35,0,10,25\nb,70,30,0,40\nc,115,55,60,0\n",
        ",a,N,b,c\na,x,35,10,25\nb,30,70,x,40\nN,85,220,70,65\nc,55,115,60,x\n",
        ",a,b,c,N\na,0,10,25,35\nb,30,0,40,70\nc,55,60,0,115\n",
        ",a,b,c\nN,85,70,65\na,0,10,25\nb,30,0,40\nc,55,60,0\n",
    ] {
        file(text).gives(BARE).warning("\"N\", which must be totals");
        file(text).with("--format matrix").gives(BARE);
        file(text.replace('N', "Total moves")).gives(BARE).noting("Left out the totals").calmly();
    }
    file(",a,b,c,\na,0,10,25,35\nb,30,0,40,70\nc,55,60,0,115\n").gives(BARE).warning("place 5");
    file("0 10 25 35\n30 0 40 70\n55 60 0 115\n85 70 65 220\n")
        .gives("1>2:10 1>3:25 2>1:30 2>3:40 3>1:55 3>2:60");
}

#[test]
fn subtotals_and_rounded_totals_are_found() {
    let groups = ["a", "b", "c", "North", "d", "e", "f", "South", "World"];
    let members = |at: usize| match at {
        3 => vec![0, 1, 2],
        7 => vec![4, 5, 6],
        8 => vec![0, 1, 2, 4, 5, 6],
        own => vec![own],
    };
    let entry = |row: usize, column: usize| -> f64 {
        let cells =
            members(row).into_iter().flat_map(|i| members(column).into_iter().map(move |j| (i, j)));
        cells.map(|(i, j)| 100.0 + ((i * 37 + j * j * 11 + i * j) % 91) as f64 / 7.0).sum()
    };
    let mut text = format!(",{}\n", groups.join(","));
    for (row, name) in groups.iter().enumerate() {
        let cells: Vec<_> =
            (0..groups.len()).map(|column| format!("{:.1}", entry(row, column))).collect();
        text += &format!("{name},{}\n", cells.join(","));
    }
    let read = file(text).read().unwrap().warning("\"North\", \"South\", \"World\"");
    assert_eq!((read.graph.node_count(), read.graph.arc_count()), (6, 36));
}

#[test]
fn what_adds_up_by_chance_can_be_kept() {
    let text = ",a,b,c,d\na,1,2,0,3\nb,0,1,1,2\nc,1,0,2,3\nd,2,3,3,8\n";
    assert_eq!(file(text).read().unwrap().warning("--format matrix").graph.node_count(), 3);
    assert_eq!(file(text).with("--format matrix").read().unwrap().calmly().graph.node_count(), 4);
    // The row of g is the sum of those of a, b and c, and so is its column.
    let spider = ",a,b,c,g,d,e,f\na,0,0,0,0,1,0,0\nb,0,0,0,0,0,1,0\nc,0,0,0,0,0,0,1\ng,0,0,0,0,1,1,1\n\
        d,1,0,0,1,0,0,0\ne,0,1,0,1,0,0,0\nf,0,0,1,1,0,0,0\n";
    assert_eq!(file(spider).read().unwrap().calmly().graph.arc_count(), 12);
    let restart = ",a,b,c,out\na,0.1,0.2,0.2,0.5\nb,0.3,0.1,0.1,0.5\nc,0.2,0.2,0.1,0.5\n";
    assert_eq!(file(restart).read().unwrap().calmly().graph.node_count(), 4);
    file(",a,Total\na,5,1\nTotal,2,7\n").gives("Total>Total:7 Total>a:2 a>Total a>a:5").calmly();
}

#[test]
fn a_column_with_no_row_is_a_state_if_the_rows_add_up_with_it() {
    let states = "a>D:5.5 a>a:90 a>b:4.5 b>D:20 b>a:10 b>b:70";
    for text in [
        ",a,b,D\na,90,4.5,5.5\nb,10,70,20\n",
        ",Issuers,a,b,D\na,1400,90,4.5,5.5\nb,62,10,70,20\n",
        ",a,b,D,Issuers\na,90,4.5,5.5,3\nb,10,70,20,8\n",
        ",a,b,D,Total\na,90,4.5,5.5,100\nb,10,70,20,100\nIssuers,1400,62,,\n",
        "to\\from,a,b\na,90,10\nb,4.5,70\nD,5.5,20\n",
    ] {
        file(text).gives(states).calmly();
    }
    file(",a,b,n\na,0.5,0.5,12\nb,1,0,9\n").gives("a>a:0.5 a>b:0.5 b>a").noting("\"n\"").calmly();
    file(",a,b,c,d,e\na,0,0.5,0.5,0,0\nb,0,0,0,0.5,0.5\n").read().unwrap().warning("cut off");
}

#[test]
fn counts_beside_the_block_are_never_dropped_or_kept_in_silence() {
    let margins = ",a,b,c,Exports\na,0,10,25,7\nb,30,0,40,8\nc,55,60,0,9\nWages,4,5,6,\n";
    file(margins).gives(BARE).warning("\"Exports\" and the row \"Wages\"");
    assert_eq!(file(margins).with("--format matrix").read().unwrap().graph.node_count(), 5);
    for last in [
        "People\na,0,10,25,900\nb,30,0,40,800\nc,55,60,0,700",
        "Net\na,0,10,25,50\nb,30,0,40,0\nc,55,60,0,-50",
    ] {
        file(format!(",a,b,c,{last}\n")).gives(BARE).warning("--format matrix");
    }
    let area = file(",z,a,b,c\na,7,0,10,25\nb,8,30,0,40\nc,9,55,60,0\n");
    area.read().unwrap().warning("--close z,");
    area.clone().with("--close z").read().unwrap().calmly();
    area.with("--format matrix").read().unwrap().calmly();
    let below = ",a,b,c\na,0,10,25\nb,30,0,40\nc,55,60,0\nBest,55,60,40\n";
    file(below).gives(BARE).warning("the row \"Best\"");
    assert_eq!(file(below.replace("Best", "start")).read().unwrap().calmly().graph.node_count(), 4);
    file(",a,b,c,All\na,0,10,25,1\nb,30,0,40,1\nc,55,60,0,1\nAll,1,1,1,1\n")
        .read()
        .unwrap()
        .warning("--close All");
    // A cross table, with an end that sorts first and that its margin counts.
    file(",a,b,c,All\nb,7,0,3,10\nc,8,4,0,12\nAll,15,4,3,22\n")
        .gives("b>a:7 b>c:3 c>a:8 c>b:4")
        .calmly();
    file(",b,c,d,All\nb,0,3,7,10\nc,4,0,8,12\nAll,4,3,15,22\n")
        .gives("b>c:3 b>d:7 c>b:4 c>d:8")
        .calmly();
}

#[test]
fn levels_are_joined_where_the_lowest_does_not_tell_the_nodes_apart() {
    let rows = "n,x,0,1,0,0\n,y,0,0,2,0\ns,x,0,0,0,3\n,y,4,0,0,0\n";
    let text = format!("region,,n,,s,\nsector,,x,y,x,y\nregion,sector,,,,\n{rows}");
    for file in [file(&text), file(workbook(&[("S", &text)]))] {
        file.gives("n x>n y n y>s x:2 s x>s y:3 s y>n x:4").calmly();
    }
    file(",,North,,South\n,,a,b,c\nNorth,a,0,10,25\n,b,30,0,40\nSouth,c,55,60,0\n")
        .gives(BARE)
        .calmly();
    file(",,1,2,3\n,,a,b,c\n1,a,0,10,25\n2,b,30,0,40\n3,c,55,60,0\n").gives(BARE).calmly();
}

#[test]
fn a_banner_says_which_way_the_matrix_runs() {
    let under = |banner: &str| file(format!("{banner}\n,a,b\na,0,2\nb,3,0\n"));
    under("Exit stations,Entry stations,").gives("a>b:3 b>a:2");
    under("Current residence,Residence 1 year ago,").gives("a>b:3 b>a:2");
    under("Origin,Destination,").gives("a>b:2 b>a:3");
    under("Trips to work,,\n,May,").gives("a>b:2 b>a:3");
}

#[test]
fn two_blocks_or_no_header_are_named() {
    for text in [
        "2020,,\n,a,b\na,0,2\nb,3,0\n\n2021,,\n,a,b\na,0,4\nb,5,0\n",
        ",a,b\na,0,2\nb,3,0\n,c,d\nc,0,4\nd,5,0\n",
        ",a,b,,,a,b\na,0,2,,a,0,4\nb,3,0,,b,5,0\n",
        ",a,b,,,c,d\na,0,2,,c,0,4\nb,3,0,,d,5,0\n",
    ] {
        file(text).fails(&["two or more matrices"]);
    }
    file(",a,b,c\na,0,10,25\n,a,b,c\nb,30,0,40\nc,55,60,0\nc,closed in May,,\n")
        .gives(BARE)
        .calmly();
    file("a,94,5,1\nb,6,87,7\n").fails(&["row names and no header"]);
    file("a,0,1,2,3\nb,4,0,5,6\nc,7,8,0,9\n").fails(&["row names and no header"]);
}

#[test]
fn r_s_default_headings_are_those_of_a_matrix_or_are_warned_of() {
    file(",V1,V2,V3\n1,0,1,4\n2,2,0,1\n3,1,3,0\n").gives("1>2 1>3:4 2>1:2 2>3 3>1 3>2:3").calmly();
    let unclear = file(",V1,V2\n1,1,2\n2,2,1\n");
    unclear.gives("1>2 2>1").warning("--format matrix");
    unclear.with("--format matrix").gives("1>1 1>2:2 2>1:2 2>2").calmly();
}

#[test]
fn a_list_whose_nodes_are_named_like_its_cells_is_no_matrix() {
    file("a,b,1\nb,c,2\n1,a,3\n").gives("1>a:3 a>b b>c:2");
    file("from,to,weight\nhub,1,2\n1,2,5\n2,1,3\n").gives("1>2:5 2>1:3 hub>1:2");
    file("a,7,5\na,7,5\n7,2,3\n7,2,3\n2,a,1\n").gives("2>a 7>2:6 a>7:10");
    file("e a 3 2008 9\na c 2 2011 6\n").gives("a>c:2 e>a:3");
    file("u,v,weight,year\nc,c,2,2005\n2,5,2,2015\nc,4,2,2006\n5,hub,5,2009\n")
        .gives("2>5:2 5>hub:5 c>4:2 c>c:2");
}

#[test]
fn a_node_is_not_taken_for_an_index_or_a_total_by_chance() {
    file(",a,b,c,d\nb,1,0,2,0\nc,2,0,0,2\nd,0,2,0,0\n").gives("b>a b>c:2 c>a:2 c>d:2 d>b:2");
    file(",cart,shop,all\ncart,0,0,0\nshop,9,5,5\nall,0,3,7\n")
        .gives("all>all:7 all>shop:3 shop>all:5 shop>cart:9 shop>shop:5");
}
