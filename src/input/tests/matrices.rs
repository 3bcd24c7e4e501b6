//! Matrices, Matrix Market, and the rules that tell them from edge lists.

use super::file;

const RING: &str = "1>2:2 2>3 3>4 4>1";

#[test]
fn labels_may_be_on_either_side_or_both() {
    for text in [
        ",a,b\na,0,2\nb,3,0\n",
        "from\\to;b;a\na;2,0;\nb;;3\n",
        "\"a\" \"b\"\n\"a\" 0 2\n\"b\" 3 0\n",
        "Trips in May,,\nstate,a,b\nb,3,-\na,-,2\n",
        "a 0 2\nb 3 0\n",
        "\"\",\"V1\",\"V2\"\n\"a\",0,2\n\"b\",3,0\n",
        ",a,b,Total\na,0,2,2\nb,3,0,3\nTotal,3,2,5\n",
    ] {
        file(text).gives("a>b:2 b>a:3").noting("a matrix");
    }
    file("a,b,c,d\n0,2,0,0\n0,0,1,0\n0,0,0,1\n1,0,0,0\n").gives("a>b:2 b>c c>d d>a");
    file(",a,b,c,d\n0,0,2,0,0\n1,0,0,1,0\n2,0,0,0,1\n3,1,0,0,0\n").gives("a>b:2 b>c c>d d>a");
    file("0,1,2,3\n0,2,0,0\n0,0,1,0\n0,0,0,1\n1,0,0,0\n").gives("0>1:2 1>2 2>3 3>0");
    file(",a,b,c.d\na,0,1,0\nb,0,0,1\nc d,1,0,0\n").gives("a>b b>c d c d>a");
    file(",AL,AK\nAlabama,0,2\nAlaska,3,0\n")
        .with("--format matrix")
        .gives("Alabama>Alaska:2 Alaska>Alabama:3");
    file("a b c d #1\n0 1 0 0 0\n0 0 1 0 0\n0 0 0 1 0\n0 0 0 0 1\n1 0 0 0 0\n")
        .gives("#1>a a>b b>c c>d d>#1");
    file(",0,1\n0,0,2\n1,3,0\n").gives("0>1:2 1>0:3");
    file(",New.York,X7\nNew York,0,2\n7,3,0\n").gives("7>New York:3 New York>7:2");
    file(",a,b\na,1/4,75%\nb,True,False\n").gives("a>a:0.25 a>b:0.75 b>a");
}

#[test]
fn bare_numbers_follow_the_stated_rules() {
    let square = file("0 2 0 0\n0 0 1 0\n0 0 0 1\n1 0 0 0\n");
    square.gives(RING).noting("--format");
    square.clone().with("--unweighted").gives("1>2 2>3 3>4 4>1");
    square.with("--format edgelist").gives("0>0");
    file("0.5 0.5\n1 0\n").gives("1>1:0.5 1>2:0.5 2>1");
    let small = file("0 1 1\n1 0 1\n1 1 0\n");
    small.gives("0>1 1>0").noting("--format");
    small.with("--format matrix").gives("1>2 1>3 2>1 2>3 3>1 3>2");
    file("% asym positive\n1 2 2 9\n2 3 1 9\n3 4 1 9\n4 1 1 9\n").gives(RING);
    file("0.0 1.0 0.0\n0.0 0.0 1.0\n1.0 0.0 0.0\n").fails(&["--format matrix"]);
    file("a,b,c\n0,1,1\n1,0,1\n1,1,0\n").fails(&["--format matrix"]);
}

#[test]
fn a_broken_matrix_is_not_read_as_a_smaller_graph() {
    file("0 1 0 0 0\n0 0 1 0 0\n1 0 0 1 0\n").fails(&["cut off"]);
    file("0 2 0 0\n0 0 1 0\n0 0 0 1\n1 0").fails(&["line 4"]);
    file(",a,b,c\na,0,1,1\nb,1,0,x\nc,1,1,0\n").fails(&["line 3", "\"x\""]);
    file(",a,a,b\na,0,1,1\nb,1,0,1\n").fails(&["both named \"a\""]);
    let gaps = file(",a,b,c\na,NA,2,NA\nb,NA,NA,3\nc,4,NA,NA\n");
    gaps.fails(&["line 2", "\"NA\""]);
    gaps.with("--unweighted").gives("a>b b>c c>a");
    file("1 2 3 4 5 6 7\n2 3 4 5 6 7 1\n").fails(&["cut off"]);
    let short = file(",a,b,c\na,0,1,1\nb,1,0,1\n");
    short.fails(&["2 of its 3 rows", "--format matrix"]);
    short.with("--format matrix").gives("a>b a>c b>a b>c");
    file(",a,b,c\na,0,0,1\nc,1,1,0\n").gives("a>c c>a c>b").noting("matched by name");
}

fn market(kind: &str, body: &str) -> super::File {
    file(format!("%%MatrixMarket matrix {kind}\n% a comment\n{body}"))
}

#[test]
fn matrix_market_in_every_storage() {
    let read =
        market("coordinate real general", "5 5 2\n1 2 2.5D+00\n02 1 3\n").gives("1>2:2.5 2>1:3");
    assert_eq!(read.unlisted_nodes, 3);
    market("coordinate pattern symmetric", "2 2 2\n2 1\n2 2\n").gives("1>2 2>1 2>2");
    market("coordinate pattern general", "2 2 1\n2 1 4\n").gives("2>1:4");
    market("array real general", "2 2\n0\n3\n2\n0\n").gives("1>2:2 2>1:3");
    market("array integer symmetric", "2 2\n4\n3\n0\n").gives("1>1:4 1>2:3 2>1:3");
    market("array real skew-symmetric", "2 2\n-3\n").with("--unweighted").gives("1>2 2>1");
    let complex = market("coordinate complex general", "2 2 2\n1 2 0 1\n2 1 0 0\n");
    complex.fails(&["complex", "--unweighted"]);
    complex.with("--unweighted").gives("1>2");
}

#[test]
fn matrix_market_is_held_to_its_header() {
    market("coordinate real general", "2 2 3\n1 2 1\n2 1 1\n").fails(&["cut off", "2 of the 3"]);
    market("array real general", "2 2\n0\n3\n").fails(&["cut off"]);
    market("coordinate real general", "2 2 1\n1 2\n").fails(&["line 4", "2 fields"]);
    market("coordinate real general", "2 2 1\n1 3 1\n").fails(&["line 4", "\"3\""]);
    market("coordinate real general", "2 3 1\n1 2 1\n").fails(&["square"]);
    market("coordinate real general", "2 2 1\n1 2 1\n")
        .with("--weight 3")
        .fails(&["does not apply"]);
}

#[test]
fn a_size_line_without_a_banner_must_fit_what_follows() {
    file("4 4 4\n1 2 2\n2 3 1\n3 4 1\n4 1 1\n").gives(RING).noting("without its banner");
    file("4 4 4\n1 2\n2 3\n").fails(&["cut off"]);
    file("1 1 2\n1 2 1\n2 1 1\n").gives("1>1:2 1>2 2>1");
    let short = file("2 2 5\n1 2 1\n");
    short.gives("1>2 2>2:5");
    short.named("a.mtx").fails(&["cut off"]);
}
