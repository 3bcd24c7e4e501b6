//! Routes, as their users meet them.

use super::jobs::{rows, start};
use super::*;

#[test]
fn an_analyst_finds_the_step_that_matters_most_and_improves_it() {
    let folder = tempfile::tempdir().unwrap();
    let funnel = "from,to,users\nLanding,Cart,30\nLanding,Left,70\nCart,Sale,10\nCart,Left,10\nCart,Landing,10\n";
    fs::write(folder.path().join("funnel.csv"), funnel).unwrap();
    let command = format!("{EXPLORE} funnel.csv --weight users");
    let mut pty = Pty::run(folder.path(), &command);
    pty.shows("The whole graph?").resize(80, 24).press(&[MARK_FROM, "land", ENTER, "sale", ENTER]);
    // From Landing, the chance of a sale is p = 0.3·(1 + p)/3, so p = 1/9.
    pty.shows("11.1% of walks from Landing reach Sale").shows("Landing → Cart → Sale");

    // With 70 more from Landing to Cart, p = (10/17)·(1 + p)/3, so p = 10/41.
    pty.press(&[RIGHT]).shows("effect▼").shows_row(&[">", "Landing", "Cart"]);
    pty.press(&[WHAT_IF, DOWN, ENTER, "70", ENTER]).shows("24.4% of walks").shows("11.1%");

    // The marks and the edit outlast the connection.
    pty.press(&[CTRL_C]).exit();
    let mut pty = Pty::run(folder.path(), &command);
    pty.shows("Restore?").press(&[ENTER]).shows("24.4% of walks from Landing");
}

#[test]
fn the_nodes_between_two_sets_are_saved_as_the_command_gives_them() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    write(
        "synapses.csv",
        "source,target,weight\ns1,a,3\ns2,a,1\ns2,b,1\na,m1,2\na,b,1\nb,m2,1\nb,s1,1\n",
    );
    write("cells.csv", "id,type\ns1,sensory\ns2,sensory\na,inter\nb,inter\nm1,motor\nm2,motor\n");
    let graph = "synapses.csv --node-table cells.csv";
    let mut pty = Pty::run(folder.path(), &format!("{EXPLORE} {graph}"));
    pty.shows("The whole graph?").press(&[MARK_FROM, "type=se", TAB, ENTER, "type=m", TAB, ENTER]);
    pty.shows("All walks from s1 or s2").press(&[EXPORT, ENTER]).shows("to routes.csv");

    let flow = Command::new(env!("CARGO_BIN_EXE_ohmscope"))
        .args(format!("flow {graph} --from type=sensory --to type=motor -o command.csv").split(' '))
        .current_dir(folder.path())
        .output();
    assert!(flow.unwrap().status.success());
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(read("routes.csv"), read("command.csv"));
    assert!(read("routes.csv").lines().nth(1).unwrap().starts_with("a,"));
}

#[test]
fn a_programmer_sees_through_what_the_root_reaches_a_crate() {
    let tree = "app v1.0.0\n├── web v2.0.0\n│   ├── http v1.0.0\n│   │   └── bytes v1.0.0\n│   └── log v0.4.0\n└── log v0.4.0\n";
    let (folder, mut pty) = start(&[("tree.txt", tree)], "tree.txt");
    pty.shows("analyse all 5 nodes").press(&[MARK_FROM, "app", ENTER, "bytes", ENTER]);
    // A walk takes web of two crates, and then http of two.
    pty.shows("25% of walks from app").shows_row(&["app", "→", "web", "→", "http", "→", "bytes"]);
    pty.export_as("through.csv");
    let mut crates: Vec<_> =
        rows(&folder, "through.csv").into_iter().map(|it| it[0].clone()).collect();
    crates.retain(|name| !name.starts_with("app") && !name.starts_with("bytes"));
    crates.sort();
    assert_eq!(crates, ["http v1.0.0", "web v2.0.0"]);
}

#[test]
fn a_reader_sees_what_connects_two_pages_and_walks_on_from_a_stop() {
    let links = "Jazz\tPiano\nJazz\tBlues\nBlues\tJazz\nPiano\tWood\nWood\tLeaf\nWood\tSaw\nSaw\tWood\nLeaf\tJazz\n";
    let (folder, mut pty) = start(&[("links.tsv", links)], "links.tsv");
    pty.shows("rank 1 ").press(&[MARK_FROM, "jazz", ENTER, "leaf", ENTER]);
    pty.shows("Jazz → Piano → Wood → Leaf").export_as("stops.csv");
    assert!(
        ["Piano", "Wood"]
            .iter()
            .all(|stop| rows(&folder, "stops.csv").iter().any(|it| it[0] == *stop))
    );

    pty.press(&[SEARCH, "wood", ENTER, INSPECT]).shows("Most alike").press(&[DOWN]);
    pty.shows("Saw  rank").press(&[INSPECT]).export_as("alike.csv");
    assert_eq!(rows(&folder, "alike.csv")[0][0], "Wood");
}

#[test]
fn a_social_scientist_saves_one_department_and_finds_who_links_it_to_another() {
    // Two offices of four who all write to one another, and a clerk between a1 and b1.
    let mut mail = "from,to\na1,clerk\nclerk,a1\nclerk,b1\nb1,clerk\n".to_owned();
    let mut staff = "id,department\nclerk,3\n".to_owned();
    for (office, department) in [("a", 1), ("b", 2)] {
        for writer in 1..=4 {
            staff += &format!("{office}{writer},{department}\n");
            for reader in (1..=4).filter(|&reader| reader != writer) {
                mail += &format!("{office}{writer},{office}{reader}\n");
            }
        }
    }
    let files = [("mail.csv", &*mail), ("staff.csv", &staff)];
    let (folder, mut pty) = start(&files, "mail.csv --node-table staff.csv");
    pty.shows("rank 1 ").press(&[FILTER, "dep", TAB, "2", ENTER]).shows("department=2 (4)");
    pty.export_as("office.csv");
    let office: Vec<_> = rows(&folder, "office.csv").into_iter().map(|it| it[1].clone()).collect();
    assert_eq!(office, ["b1", "b2", "b3", "b4"]);

    pty.press(&[UNDO, MARK_FROM, "department=2", ENTER, "department=1", ENTER]);
    pty.shows("b1 → clerk → a1").shows_row(&["clerk", "100.0%"]).export_as("between.csv");
    assert!(rows(&folder, "between.csv").iter().any(|row| row[0] == "clerk"));
}
