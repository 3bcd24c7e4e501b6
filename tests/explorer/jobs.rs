//! Jobs that people come with, each done from the first screen to a saved file.
//! The data are made up, and small enough that the answers can be worked out by hand.

use std::fmt::Write;

use super::*;

/// An explorer started with `arguments`, in a folder that holds `files`.
pub(super) fn start(files: &[(&str, &str)], arguments: &str) -> (TempDir, Pty) {
    let folder = TempDir::new().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    let pty = Pty::run(folder.path(), &format!("{EXPLORE} {arguments}"));
    (folder, pty)
}

/// The rows of a CSV file, without its header.
pub(super) fn rows(folder: &TempDir, name: &str) -> Vec<Vec<String>> {
    let text = fs::read_to_string(folder.path().join(name)).unwrap();
    text.lines().skip(1).map(|line| line.split(',').map(String::from).collect()).collect()
}

impl Pty {
    /// Waits for a line of the screen that has these words in this order.
    #[track_caller]
    pub(super) fn shows_row(&mut self, words: &[&str]) -> &mut Self {
        let has_them = |line: &str| {
            let mut found = line.split([' ', '│', '|']);
            words.iter().all(|word| found.any(|it| it == *word))
        };
        self.until(&words.join(" "), |pty| pty.screen().lines().any(has_them))
    }

    #[track_caller]
    pub(super) fn export_as(&mut self, name: &str) -> &mut Self {
        self.press(&[EXPORT, name, ENTER]).shows(&format!("to {name}"))
    }
}

/// Five hubs in a ring, each with four airfields of its own. E1 and E2 also serve an island, the
/// second by a very thin link.
fn flights() -> [String; 2] {
    let (mut edges, mut nodes) =
        ("source,target,weight\n".to_owned(), "id,name,country\n".to_owned());
    let mut both_ways =
        |a: &str, b: &str, weight| writeln!(edges, "{a},{b},{weight}\n{b},{a},{weight}").unwrap();
    let hubs = [
        ("A", "Aldland"),
        ("B", "Brackland"),
        ("C", "Corland"),
        ("D", "Dunland"),
        ("E", "Eastland"),
    ];
    for (place, (hub, country)) in hubs.into_iter().enumerate() {
        both_ways(&format!("{hub}HUB"), &format!("{}HUB", hubs[(place + 1) % 5].0), 6.0);
        writeln!(nodes, "{hub}HUB,{hub} International,{country}").unwrap();
        for field in 1..=4 {
            both_ways(&format!("{hub}HUB"), &format!("{hub}{field}"), 5.0);
            writeln!(nodes, "{hub}{field},Field {hub}-{field},{country}").unwrap();
        }
    }
    both_ways("E1", "ISLE", 4.0);
    both_ways("E2", "ISLE", 0.01);
    [edges, nodes + "ISLE,Far Isle,Eastland\n"]
}

fn plan_hubs(flags: &str, size: (u16, u16)) {
    let [edges, nodes] = flights();
    let (folder, mut pty) = start(
        &[("flights.csv", &edges), ("airports.csv", &nodes)],
        &format!("flights.csv --node-table airports.csv {flags}"),
    );
    pty.shows("rank 1 ").resize(size.0, size.1).shows_row(&[
        "CHUB",
        "C",
        "International",
        "Corland",
    ]);

    pty.press(&[SWITCH_OBJECTIVE, SEARCH, "b international", ENTER, PIN, RUN_TO, "5", ENTER])
        .shows("Ran to k = 5");
    for hub in ["AHUB", "BHUB", "CHUB", "DHUB", "EHUB"] {
        pty.shows(&format!(" {hub} "));
    }
    // A hub serves itself and its four fields, of 26 airports.
    pty.press(&[TO_SELECTION]).shows("with these pins").shows_row(&["BHUB", "19.2%"]);
    pty.shows("BHUB's nodes").shows_row(&["B1", "100.0%"]);

    pty.press(&[TO_RANKING, TO_ARCS]).shows("if cut").shows("36 bridges");
    pty.export_as("links.csv");
    // Without that arc, a walk that reaches E1 leaves it only by the island's thin link.
    let weakest = &rows(&folder, "links.csv")[0];
    assert!(weakest.windows(2).any(|ends| ends == ["E1", "EHUB"]), "{weakest:?}");

    pty.press(&[LEFT, LEFT, SEARCH, "dhub", ENTER, WHAT_IF]).shows("Close DHUB").press(&[ENTER]);
    pty.shows("Stranded, 4 nodes: D1, D2, D3, D4")
        .press(&[UNDO])
        .shows("Undone")
        .export_as("hubs.json");
    let group = json(&folder.path().join("hubs.json"));
    let mut members: Vec<_> =
        group["steps"].as_array().unwrap().iter().map(|it| it["id"].as_str().unwrap()).collect();
    members.sort_unstable();
    assert_eq!(members, ["AHUB", "BHUB", "CHUB", "DHUB", "EHUB"]);
    assert!(
        group["pinned"][0] == "BHUB"
            && group["objective"] == "hitting"
            && group["graph"]["nodes"] == 26
    );
    assert_eq!(pty.received.is_ascii(), flags.contains("--ascii"));
}

#[test]
fn a_dispatcher_chooses_hubs_finds_weak_links_and_closes_an_airport() {
    plan_hubs("", (160, 45));
}

#[test]
fn someone_on_a_slow_link_does_the_same() {
    plan_hubs("--color 16", (80, 24));
    plan_hubs("--color 16 --ascii", (80, 24));
}

#[test]
fn a_neuroscientist_finds_alike_cells_the_first_muscle_and_the_modules() {
    // Two tight circuits. The sensor's only synapses are 3 onto one muscle and 1 onto the other.
    let mut edges =
        "Source,Target,Weight,Type\nSENSE , dorsal,3,chemical\nSENSE , ventral,1,chemical\n"
            .to_owned();
    let circuits = [["AVL", "AVR", "dorsal", "DA1"], ["PVL", "PVR", "ventral", "VA1"]];
    for circuit in circuits {
        for (a, b) in
            circuit.iter().flat_map(|a| circuit.iter().map(move |b| (a, b))).filter(|(a, b)| a != b)
        {
            writeln!(edges, "{a} , {b},{},electrical", if a[..2] == b[..2] { 30 } else { 10 })
                .unwrap();
        }
    }
    edges += "DA1 , SENSE,1,chemical\nVA1 , DA1,1,chemical\n";
    let (folder, mut pty) = start(&[("worm.csv", &edges)], "worm.csv");
    pty.shows("rank 1 ").press(&[SEARCH, "avl", ENTER, INSPECT]).shows("Most alike");
    pty.press(&[DOWN]).shows("AVR  rank").export_as("alike.csv");
    assert_eq!(rows(&folder, "alike.csv")[0][0], "AVR");

    pty.press(&[
        SEARCH, "dorsal", ENTER, PIN, SEARCH, "ventral", ENTER, PIN, SEARCH, "sense", ENTER,
        INSPECT,
    ]);
    pty.shows("served by dorsal").shows_row(&["dorsal", "75.0%"]).shows_row(&["ventral", "25.0%"]);

    pty.press(&[ESC])
        .shows("[Nodes]")
        .press(&[TO_COMMUNITIES])
        .shows("Found 2 communities")
        .export_as("modules.csv");
    let modules = rows(&folder, "modules.csv");
    let module = |cell: &str| &modules.iter().find(|row| row[0] == cell).unwrap()[2];
    assert!(circuits.iter().all(|cells| cells.iter().all(|it| module(it) == module(cells[0]))));
    assert_ne!(module("AVL"), module("PVL"));
}

#[test]
fn a_social_scientist_ranks_everyone_and_sets_communities_beside_departments() {
    // Three offices of six who all write to one another, and thirty voters whom nobody answers.
    let (mut edges, mut staff) =
        ("# FromNodeId\tToNodeId\n".to_owned(), "id,department\n".to_owned());
    for a in 0..18 {
        (0..18)
            .filter(|b| a != *b && a / 6 == b / 6)
            .for_each(|b| writeln!(edges, "{a}\t{b}").unwrap());
        // Person 1 sits in the first office, but belongs to the second department.
        writeln!(staff, "{a},{}", if a == 1 { 2 } else { 1 + a / 6 }).unwrap();
    }
    edges += "0\t6\n6\t12\n12\t0\n";
    (100..130).for_each(|voter| writeln!(edges, "{voter}\t12").unwrap());
    let (folder, mut pty) =
        start(&[("mail.txt", &edges), ("staff.csv", &staff)], "mail.txt --node-table staff.csv");
    pty.shows("rank 1 ")
        .shows("Only 18 of the 48 nodes")
        .press(&[ENTER])
        .shows("1 of 48")
        .export_as("ranking.csv");
    let ranking = rows(&folder, "ranking.csv");
    assert_eq!((ranking.len(), &*ranking[0][1]), (48, "12"));

    pty.press(&[UNDO]).shows("1 of 18").press(&[TO_COMMUNITIES]).shows("Found 3 communities");
    pty.shows("94.4% of nodes have their community's commonest department")
        .shows_row(&["6", "1", "(83.3%)"]);
}

#[test]
fn a_modeller_reads_the_time_to_the_end_and_the_chance_of_each_end() {
    // t(good) = 1 + 0.9·t(good) + 0.08·t(weak), and t(weak) = 1 + 0.2·t(good) + 0.5·t(weak).
    let ratings = ",good,weak,lost\ngood,0.9,0.08,0.02\nweak,0.2,0.5,0.3\nlost,0,0,1\n";
    let (folder, mut pty) = start(&[("ratings.csv", ratings)], "ratings.csv");
    pty.shows("Kirchhoff").shows("16.0% of their weight").press(&[ENTER]);
    pty.shows_row(&["good", "17.0588"])
        .shows_row(&["weak", "8.82353"])
        .shows("Left out: 1 node,")
        .shows("16.0% of weight dropped");
    pty.export_as("ends.json");
    assert_alike(
        &json(&folder.path().join("ends.json"))["nodes"][0]["hitting_time"],
        &(0.58 / 0.034).into(),
    );

    // A fair gambler with 1 of 4 coins plays 1·3 rounds, and wins one time in four.
    let ruin: String = (1..4).map(|it| format!("{it} {} 1\n{it} {} 1\n", it - 1, it + 1)).collect();
    let (_folder, mut pty) = start(&[("ruin.txt", &ruin)], "ruin.txt");
    pty.shows("rank 1 ")
        .press(&[TO_ENDS])
        .shows_row(&["ends", "at", "0", "ends", "at", "4"])
        .shows_row(&["1", "3", "0.75", "0.25"]);
}

#[test]
fn a_programmer_opens_a_graph_with_no_cycle_and_sees_what_the_rest_leans_on() {
    let crates = "digraph { app -> {web db log}; web -> {http log}; db -> log; http -> core; log -> core; tool -> core }";
    for arguments in ["crates.gv", "- < crates.gv"] {
        let (folder, mut pty) = start(&[("crates.gv", crates)], arguments);
        pty.shows("analyse all 7 nodes")
            .press(&[TO_ENDS])
            .shows("walks end in 1 place: core")
            .export_as("ends.csv");
        assert_eq!(rows(&folder, "ends.csv").len(), 7);
        pty.press(&[RIGHT, ENTER])
            .shows("teleport 0.15")
            .shows_row(&[">1", "core"])
            .export_as("ranking.csv");
        assert_eq!(rows(&folder, "ranking.csv")[0][1], "core");
    }
    start(&[("crates.gv", crates)], "crates.gv")
        .1
        .shows("analyse all 7 nodes")
        .press(&[ENTER])
        .shows("core  rank 1");
}

#[test]
fn an_analyst_sees_that_a_column_was_not_used_and_takes_it_as_the_weight() {
    const FORWARDS: &str = r#""from" → "to""#;
    let funnel = "from,to,users\nLanding,Cart,30\nLanding,Left,70\nCart,Sale,10\nCart,Left,10\nCart,Landing,10\n";
    let (folder, mut pty) = start(&[("funnel.csv", funnel)], "funnel.csv");
    pty.shows(FORWARDS).shows("no weights (users unused)").press(&[PICK, NEXT_WEIGHT]);
    // From Landing, the chance of a sale is p = 0.3·(1 + p)/3, so p = 1/9.
    pty.shows(r#"weight: "users""#).press(&[TO_ENDS]).shows_row(&["Landing", "0.111111"]);
    pty.until("the kept pick", |_| kept_sizes(&folder) == [1]).press(&[NEXT_DIRECTION]);
    pty.shows(r#""from" ← "to""#);

    // Undo needs no file, and kept work comes back in its own reading.
    fs::rename(folder.path().join("funnel.csv"), folder.path().join("moved.csv")).unwrap();
    pty.press(&[UNDO]).shows(FORWARDS).shows_row(&["Landing", "0.111111"]);
    assert!(pty.press(&[CTRL_C]).exit().success());
    fs::rename(folder.path().join("moved.csv"), folder.path().join("funnel.csv")).unwrap();
    let mut pty = Pty::run(folder.path(), &format!("{EXPLORE} funnel.csv"));
    pty.shows("Restore?").press(&[ENTER]).shows(r#"weight: "users""#).press(&[EXPORT, ENTER]);
    pty.shows("k = 1, exported");
    assert_eq!(json(&folder.path().join("selection.json"))["graph"]["options"]["weight"], "users");
}

#[test]
fn an_airline_chooses_hubs_in_some_countries_for_those_countries() {
    const ABROAD: &str = "country=Brackland|Eastland";
    let [edges, nodes] = flights();
    let files = [("flights.csv", &*edges), ("airports.csv", &nodes)];
    let arguments = "flights.csv --node-table airports.csv --color 16";
    let (folder, mut pty) = start(&files, arguments);
    pty.shows("rank 1 ").resize(80, 24).press(&[FILTER, "country=br", TAB, "|e", TAB, ENTER]);
    pty.shows("(11)").press(&[SWITCH_OBJECTIVE, NEXT_DEMAND, PICK, PICK]).shows("k = 2");
    pty.until("the kept picks", |_| kept_sizes(&folder) == [2]).hang_up();
    pty.exit();

    let mut pty = Pty::run(folder.path(), &format!("{EXPLORE} {arguments}"));
    pty.shows("Restore?").press(&[ENTER]).shows("(11)").shows("● BHUB").shows("● EHUB");
    pty.export_as("hubs.json").press(&[EXPORT, TAB, "list.csv", ENTER]).shows("to list.csv");
    assert_eq!(rows(&folder, "list.csv").len(), 11);
    let select = Command::new(env!("CARGO_BIN_EXE_ohmscope"))
        .args(
            "select flights.csv --node-table airports.csv -k 2 --objective hitting --json"
                .split(' '),
        )
        .args(["--where", ABROAD, "--demand", ABROAD])
        .current_dir(folder.path())
        .output();
    let expected: Value = serde_json::from_slice(&select.unwrap().stdout).unwrap();
    let exported = json(&folder.path().join("hubs.json"));
    for field in ["where", "steps", "excluded", "graph", "lower_bound"] {
        assert_alike(&exported[field], &expected[field]);
    }
}

#[test]
fn someone_with_the_paper_ranks_steps_greedy_and_saves_the_indices_and_the_matrix() {
    // On the two-way path a, b, c, Ω is 1 between neighbours and 2 between the ends.
    let (folder, mut pty) = start(&[("path.txt", "a b\nb a\nb c\nc b\n")], "path.txt");
    pty.shows_row(&[">1", "b"]).shows_row(&["Kirchhoff", "index", "R", "4"]).shows("resistance");
    pty.press(&[PICK]).shows("k = 1").export_as("group.json");
    assert_eq!(json(&folder.path().join("group.json"))["steps"][0]["id"], "b");

    pty.press(&[TO_SUMMARY]).export_as("indices.json");
    assert_alike(&json(&folder.path().join("indices.json"))["kirchhoff"], &4.0.into());
    pty.press(&[TO_HEATMAP, EXPORT, ENTER]).shows("Saved");
    let values = rows(&folder, "matrix.csv").into_iter().flat_map(|row| row[1..].to_vec());
    let total: f64 = values.map(|value| value.parse::<f64>().unwrap()).sum();
    assert!((total - 8.0).abs() < 1e-9, "{total}");
}
