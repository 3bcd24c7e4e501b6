//! The map, as its users meet it.

use super::jobs::{rows, start};
use super::*;

/// Two towns joined by a highway. West's hamlet can also be reached through West1.
fn towns() -> [String; 2] {
    let mut links = vec!["West,East".to_owned(), "West,Hamlet".into(), "West1,Hamlet".into()];
    let mut places = "id,x,y\nHamlet,-2,2\n".to_owned();
    for (town, x) in [("West", 0), ("East", 10)] {
        places += &format!("{town},{x},0\n");
        for (street, (across, up)) in (1..).zip([(0, 2), (2, 1), (0, -2), (-2, 0)]) {
            links.push(format!("{town},{town}{street}"));
            places += &format!("{town}{street},{},{up}\n", x + across);
        }
    }
    [format!("from,to\n{}\n", links.join("\n")), places]
}

#[test]
fn a_planner_places_depots_closes_a_road_and_saves_each_nodes_depot() {
    let [roads, places] = towns();
    let files = [("roads.csv", &*roads), ("places.csv", &places)];
    let (folder, mut pty) = start(&files, "roads.csv --undirected --node-table places.csv");
    pty.shows("rank 1 ").press(&[SWITCH_OBJECTIVE, RUN_TO, "2", ENTER, MAP]);
    pty.shows("by the pick met first").shows("● West (6)").shows("● East (5)");
    pty.press(&[SAVE_PICTURE, "depots.svg", ENTER]).shows("as depots.svg");
    assert!(fs::read_to_string(folder.path().join("depots.svg")).unwrap().contains("Hamlet"));

    // From the hamlet and from West1 a walk took 2 steps to West. It now takes 4 and 3.
    pty.press(&[SEARCH, "hamlet", ENTER, WHAT_IF]).shows("Close Hamlet").press(&[DOWN, ENTER]);
    pty.shows("Hamlet +100.00%, West1 +50.00%").shows("by how much worse off");

    pty.press(&[TO_RANKING, TO_ARCS, RIGHT]).shows("[Each node's pick]");
    pty.shows_row(&["Hamlet", "West", "100.0%"]).export_as("depots.csv");
    let depots = rows(&folder, "depots.csv");
    assert_eq!(depots.len(), 11);
    for row in depots {
        let depot = if row[0].starts_with("East") { "East" } else { "West" };
        assert!(row[1..].iter().any(|cell| cell == depot), "{row:?}");
    }
}

#[test]
fn a_move_sends_at_most_2_kb_and_a_held_pan_no_more_than_a_few_screens() {
    let folder = TempDir::new().unwrap();
    let mut pty = Pty::run(folder.path(), EXPLORE);
    pty.shows("rank 1 ").press(&[MAP, MAXIMISE]).shows("by community");
    let mut bytes_for = |keys: &str| {
        let before = pty.settle(Duration::from_millis(300)).received.len();
        pty.press(&[keys]).until("an answer", |pty| pty.received.len() > before);
        pty.settle(Duration::from_millis(300)).received.len() - before
    };
    for key in [RIGHT, RIGHT, UP, UP, LEFT, LEFT, LEFT, DOWN, DOWN] {
        let sent = bytes_for(key);
        assert!(sent <= 2048, "{sent} bytes for {key}");
    }
    bytes_for(&ZOOM_IN.repeat(4));
    let screenful = bytes_for(CTRL_L);
    assert!(bytes_for(PAN_LEFT) <= 2 * screenful);
    assert!(bytes_for(&PAN_RIGHT.repeat(40)) <= 4 * screenful);
}
