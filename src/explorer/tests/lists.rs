//! What every list of the first pane does, and that a key acts on the highlighted row.

use super::*;
use crate::explorer::jobs::Target;
use crate::explorer::lists::Listing;

/// A shop's funnel: walks go round three pages, and end in a sale or by leaving.
const FUNNEL: &str = "source,target,weight\nhome,list,6\nlist,item,5\nitem,list,1\nitem,home,2\n\
    list,home,1\nitem,sale,3\nhome,left,4\nlist,left,2\nad,home,1\n";

fn funnel(size: (u16, u16)) -> Driver {
    let mut driver = Driver::new(Some(FUNNEL), size).start();
    driver.press(&[ESC]);
    driver
}

/// The line of the screen that the pointer is on.
fn highlighted(driver: &Driver) -> String {
    driver.screen().lines().find(|line| line.starts_with("│ >")).unwrap().to_owned()
}

#[test]
fn each_list_keeps_its_own_cursor_sort_and_search() {
    let mut driver = Driver::new(None, (80, 24)).start();
    let mut screens = Vec::new();
    for _ in 0..3 {
        driver.press(&[SORT_RIGHT, SEARCH, "sunwell", ENTER, DOWN]).shows("found");
        screens.push(driver.screen());
        driver.press(&[RIGHT]);
    }
    for screen in screens {
        assert_eq!(driver.press(&[RIGHT]).screen(), screen);
    }
}

#[test]
fn every_column_of_every_list_sorts_both_ways_and_shows_while_it_does() {
    let mut driver = funnel((40, 12));
    driver
        .press(&[PICK, MARK_FROM, "ad", ENTER, "sale", ENTER, RIGHT, WHAT_IF, DOWN, ENTER, ENTER]);
    driver.press(&[LEFT; 4]);
    for listing in Listing::all() {
        let table = driver.state.list().rows.as_ref().unwrap().table.clone();
        let sortable = table.0.columns().iter().filter(|column| column.key.is_some()).count();
        let first_order = driver.rows();
        for _ in 0..sortable {
            for key in [SORT_RIGHT, REVERSE_SORT] {
                let screen = driver.press(&[key]).screen();
                assert!(screen.contains(['▲', '▼']) && driver.state.listing == listing, "{screen}");
            }
        }
        assert_eq!(driver.press(&[REVERSE_SORT]).rows(), first_order);
        driver.press(&[RIGHT]);
    }
}

#[test]
fn an_export_has_the_rows_of_the_screen_in_their_order() {
    for (to_list, id_column) in [("", 1), (TO_ARCS, 0), (TO_ENDS, 0)] {
        let mut driver = funnel((160, 45));
        let name = driver.name_of("rows.csv");
        driver.press(&[to_list, SORT_RIGHT, REVERSE_SORT, EXPORT, &name, ENTER, TOP]);
        let csv = driver.read("rows.csv");
        assert_eq!(csv.lines().count(), 1 + driver.rows().len());
        for line in csv.lines().skip(1) {
            let ids = driver.press(&[COPY_CURSOR]).clipboard.replace('\t', ",");
            let cells: Vec<_> = line.split(',').skip(id_column).collect();
            assert!(cells.join(",").starts_with(&format!("{ids},")), "{ids} beside {line}");
            driver.press(&[DOWN]);
        }
    }
}

#[test]
fn a_key_acts_on_the_highlighted_row_or_says_why_it_cannot() {
    let mut driver = funnel((160, 45));
    driver.press(&[PICK, TO_ENDS, SEARCH, "ad", ENTER]);
    assert_eq!(driver.state.target(), Some(Target::LeftOut("ad".into())));
    driver.press(&[PIN]).shows("ad is outside the analysed component");
    driver.press(&[WHAT_IF]).shows("Close ad").press(&[ESC, RIGHT, TO_COMMUNITIES]);
    for key in [EXCLUDE, PIN, WHAT_IF] {
        driver.press(&[key]).shows("This row is a community");
    }
    driver.press(&[RIGHT, SORT_RIGHT, SEARCH, "item", ENTER]).shows("[Weak links]");
    assert!(highlighted(&driver).contains("item"));
    driver.press(&[EXCLUDE]).shows("This row is a link").press(&[WHAT_IF]).shows("Cut the link");
    assert_eq!((driver.members().len(), driver.exploration().picks.excluded.len()), (1, 0));
}

#[test]
fn the_selection_always_highlights_a_row_and_the_first_down_moves_it() {
    let mut driver = Driver::example();
    driver.press(&[PICK, PICK, PICK, TO_SELECTION, DOWN, EXCLUDE]);
    assert_eq!(driver.members(), [GREEDY[0], GREEDY[2]]);
    // The shared cursor is on a node that the pane does not list.
    driver.press(&[TO_RANKING, BOTTOM, TO_SELECTION, EXCLUDE]);
    assert_eq!(driver.members(), [GREEDY[2]]);
}

#[test]
fn a_column_that_does_not_fit_is_counted_and_no_number_is_cut() {
    let mut driver = funnel((40, 14));
    driver.press(&[TO_ENDS]).shows("1 more column");
    let edges = "source,target,weight\na,b,0.00773\nb,a,2e-9\nb,c,1\nc,b,4e11\n";
    let mut driver = Driver::new(Some(edges), (60, 14)).start();
    for _ in 0..6 {
        let screen = driver.press(&[SORT_RIGHT]).screen();
        assert!(!screen.contains("e…"), "{screen}");
    }
}

#[test]
fn single_nodes_are_not_counted_as_communities_and_do_not_inflate_their_match() {
    let triangles = "a b\nb c\nc a\nx y\ny z\nz x\n";
    let loners: String = (0..20).map(|node| format!("n{node} n{node}\n")).collect();
    let mut driver = Driver::new(Some(&(triangles.to_owned() + &loners)), (160, 45));
    let mixed = "id,team\na,red\nb,red\nc,blue\nx,red\ny,blue\nz,blue\n".to_owned();
    let teams: String = (0..20).map(|node| format!("n{node},red\n")).collect();
    std::fs::write(driver.file("teams.csv"), mixed + &teams).unwrap();
    driver.state.load.options.node_table = Some(driver.file("teams.csv"));
    driver.state.load.options.teleport = Some(0.15);
    let mut driver = driver.start();
    driver.press(&[TO_COMMUNITIES]).shows("2 communities and 20 single nodes");
    driver.shows("66.7% of nodes").shows("33.3%");
}

#[test]
fn a_colon_finds_an_action_shows_its_key_and_runs_it() {
    let mut driver = Driver::example();
    driver.press(&[FIND_ACTION, "best next"]).shows("Space  Add the best next node");
    assert_eq!(driver.press(&[ENTER]).members(), GREEDY[..1]);
    driver.press(&[FIND_ACTION, "weak", ENTER]).shows("[Weak links]");
    driver.press(&[FIND_ACTION, "zoom", TAB]).shows(">        -  Zoom the heatmap or the map out");
    driver.press(&[CTRL_U, "zzz", ENTER]).shows("No action");
}

#[test]
fn the_indices_and_the_matrix_can_be_saved() {
    let mut driver = Driver::new(Some("a b\nb c\nc a\n"), (160, 45)).start();
    let [indices, matrix] = ["indices.json", "matrix.csv"].map(|name| driver.name_of(name));
    driver.press(&[TO_SUMMARY, EXPORT, &indices, ENTER, SAVE_PICTURE, &matrix, ENTER]);
    let summary: serde_json::Value = serde_json::from_str(&driver.read("indices.json")).unwrap();
    assert!((summary["kirchhoff"].as_f64().unwrap() - 3.0).abs() < 1e-9);
    // On a cycle, every resistance is 1.
    let first_row = driver.read("matrix.csv").lines().nth(1).unwrap().to_owned();
    let entries = first_row.split(',').filter_map(|cell| cell.parse::<f64>().ok());
    assert!((entries.sum::<f64>() - 2.0).abs() < 1e-9, "{first_row}");
}

#[test]
fn the_ranking_is_exported_with_the_community_that_the_screen_shows() {
    let mut driver = Driver::example();
    let [csv, json] = ["ranking.csv", "ranking.json"].map(|name| driver.name_of(name));
    driver.press(&[TO_COMMUNITIES, BOTTOM, ENTER, REVERSE_SORT]).shows("community▼");
    driver.press(&[EXPORT, &csv, ENTER, EXPORT, &json, ENTER]);
    let csv = driver.read("ranking.csv");
    let last_cells: Vec<_> = csv.lines().map(|line| line.rsplit(',').next().unwrap()).collect();
    assert_eq!((last_cells[0], last_cells[1], last_cells[144]), ("community", "6", "1"));
    let document: serde_json::Value = serde_json::from_str(&driver.read("ranking.json")).unwrap();
    let first = &document["nodes"][0];
    assert!(first["community"] == 6 && first["attributes"]["region"] == "Desert", "{first}");
}
