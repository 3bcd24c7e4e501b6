//! Searching, sorting, inspecting and the heatmap.

use super::*;

#[test]
fn the_inspector_walks_on_and_comes_back() {
    let mut driver = Driver::example();
    driver.press(&[SEARCH, "sunwell", ENTER, INSPECT]).shows("Most alike").shows("Arcs in");
    let nearest = driver.press(&[DOWN]).cursor();
    driver.press(&[INSPECT]).shows(&format!("Sunwell › {nearest}"));
    assert_eq!(driver.press(&[ESC]).shows("Most alike").cursor(), "Sunwell");
    assert!(!driver.press(&[ESC]).screen().contains("Most alike"));
}

/// A two-way star. The heavier a leaf's link, the better its rank: hub, xaval, AVALX, other, AVAL.
fn star() -> Driver {
    let leaves = [("xaval", 8), ("AVALX", 4), ("other", 2), ("AVAL", 1)];
    let links = leaves.map(|(leaf, weight)| format!("hub,{leaf},{weight}\n{leaf},hub,{weight}\n"));
    Driver::new(Some(&format!("source,target,weight\n{}", links.concat())), (80, 24)).start()
}

#[test]
fn search_prefers_the_very_name_and_goes_round_the_matches() {
    let mut driver = star();
    assert_eq!(driver.press(&[SEARCH, "ava", ENTER]).cursor(), "AVALX");
    assert_eq!(driver.press(&[SEARCH, "aval", ENTER]).shows("3 found").cursor(), "AVAL");
    let mut visit = |key| [(); 3].map(|()| driver.press(&[key]).cursor());
    assert_eq!(visit(NEXT_MATCH), ["xaval", "AVALX", "AVAL"]);
    assert_eq!(visit(PREVIOUS_MATCH), ["AVALX", "xaval", "AVAL"]);
    driver.shows("Match 3 of 3");
}

/// The cycle through `names`, in which all nodes tie.
fn cycle(names: &[&str]) -> Driver {
    let arcs = names.iter().zip(names.iter().cycle().skip(1)).map(|(a, b)| format!("{a},{b}\n"));
    Driver::new(Some(&format!("source,target\n{}", arcs.collect::<String>())), (80, 24)).start()
}

#[test]
fn case_settles_a_search_between_two_spellings() {
    for name in ["ash", "Ash"] {
        assert_eq!(cycle(&["Ash", "ash", "elm"]).press(&[SEARCH, name, ENTER]).cursor(), name);
    }
}

#[test]
fn names_sort_as_numbers_and_then_whatever_their_case() {
    let mut driver = cycle(&["Elm", "10", "ash", "9"]);
    let names = [SORT_LEFT, DOWN, DOWN, DOWN].map(|key| driver.press(&[key]).cursor());
    assert_eq!(names, ["9", "10", "ash", "Elm"]);
}

#[test]
fn a_search_that_ends_with_no_match_leaves_the_cursor_where_it_was() {
    let endings: [&[&str]; 3] = [&["z", ENTER], &[ESC], &[BACKSPACE, BACKSPACE, ENTER]];
    for ending in endings {
        let mut driver = star();
        assert_eq!(driver.press(&[DOWN, SEARCH, "ot"]).cursor(), "other");
        assert_eq!(driver.press(ending).cursor(), "xaval", "after {ending:?}");
    }
    star().press(&[SEARCH, "nobody", ENTER]).shows("No id, label or column");
    star().type_ahead(&[SEARCH, "nobody", ENTER]).finish_jobs().shows("No id, label or column");
}

#[test]
fn sorting_goes_by_each_column_and_either_way() {
    let mut driver = Driver::example();
    let analysed = std::sync::Arc::clone(&driver.exploration().analysed);
    let graph = analysed.graph();
    // Keys that ascend in each column's first order, from the column after Ω(i) round to Ω(i).
    let mut names: Vec<_> = (0..144).map(|node| graph.label(node).to_lowercase()).collect();
    names.sort();
    let place_by_name =
        |node| names.binary_search(&graph.label(node).to_lowercase()).unwrap() as f64;

    let region = |node| {
        f64::from(u16::from_be_bytes(
            [0, 1].map(|at| analysed.cell(0, node).unwrap().as_bytes()[at]),
        ))
    };
    let columns: [(&str, &dyn Fn(usize) -> f64); 8] = [
        ("π▼", &|node| -analysed.ranking.stationary()[node]),
        ("out▼", &|node| -graph.out_degree(node)),
        ("in▼", &|node| -graph.in_degree(node)),
        ("community▲", &|node| analysed.community_of(node).unwrap() as f64),
        ("population▼", &|node| -analysed.cell(1, node).unwrap().parse::<f64>().unwrap()),
        ("node▲", &place_by_name),
        ("region▲", &region),
        ("Ω(i)▲", &|node| analysed.ranking.value(node).value),
    ];
    for (heading, key) in columns {
        let rows = driver.press(&[SORT_RIGHT]).shows(heading).rows();
        assert!(rows.is_sorted_by_key(|&node| key(node)), "{heading}");
        let reversed = driver.press(&[REVERSE_SORT]).rows();
        assert!(reversed.is_sorted_by_key(|&node| -key(node)), "{heading}, reversed");
    }
    assert_eq!(driver.press(&[TOP, SORT_LEFT, SORT_LEFT]).shows("node▲").cursor(), "Abbot Row");
}

#[test]
fn ties_stay_in_id_order_when_a_sort_is_reversed() {
    let mut driver = cycle(&["c", "a", "d", "b"]);
    for keys in [[REVERSE_SORT, TOP], [SORT_RIGHT, REVERSE_SORT]] {
        assert_eq!(driver.press(&keys).rows(), [0, 1, 2, 3]);
    }
}

#[test]
fn a_search_names_a_node_that_is_left_out_rather_than_land_on_a_longer_name() {
    let mut driver = Driver::new(Some("source,target\n1,4037\n4037,1\n4,1\n"), (80, 24)).start();
    driver.press(&[ESC, SEARCH, "4", ENTER]).shows("4 is outside the analysed component");
    assert_eq!(driver.cursor(), "1");
    assert_eq!(driver.press(&[NEXT_TELEPORT, SEARCH, "4", ENTER]).cursor(), "4");
}

#[test]
fn c_comes_back_and_promises_no_communities_where_there_are_none() {
    let mut driver = star();
    let before = driver.screen();
    driver.press(&[COMMUNITIES]).shows("no communities");
    assert_eq!(driver.press(&[COMMUNITIES]).screen(), before);
}

#[test]
fn the_heatmap_zooms_out_as_it_zoomed_in_and_its_keys_change_what_it_shows() {
    let mut driver = Driver::example();
    let whole = driver.press(&[TO_HEATMAP]).screen();
    let closer = driver.press(&[ZOOM_IN]).screen();
    assert_ne!(closer, whole);
    assert_eq!(driver.press(&[ZOOM_IN, ZOOM_OUT]).screen(), closer);
    assert_eq!(driver.press(&[ZOOM_TO_FIT]).screen(), whole);
    driver.press(&[NEXT_MEASURE, NEXT_MEASURE, NEXT_ORDER]).shows("hitting time · cluster order");
    let pair = driver.press(&[COPY_CURSOR]).clipboard.clone();
    let (row, column) = pair.split_once('\t').unwrap();
    assert_eq!(driver.press(&[SWAP_PAIR, COPY_CURSOR]).clipboard, format!("{column}\t{row}"));
}

#[test]
fn the_heatmap_moves_by_pairs_and_follows_its_cursor() {
    let mut driver = Driver::example();
    let by_rank = std::sync::Arc::clone(&driver.exploration().analysed.by_rank.items);
    driver.press(&[TO_HEATMAP, &NEXT_ORDER.repeat(4), ZOOM_TO_PAIRS, DOWN, DOWN, DOWN, RIGHT]);
    let Exploration { cursor, heatmap, .. } = driver.exploration();
    assert_eq!((*cursor, heatmap.partner), (by_rank[3], by_rank[2]));
    assert!(driver.press(&[BOTTOM]).exploration().heatmap.corner.0 > 120);
}

#[test]
fn each_long_list_scrolls_to_its_end() {
    let mut driver = Driver::new(None, (60, 16)).start();
    for (pane, last_line) in
        [(TO_RANKING, ">144 "), (TO_SUMMARY, "one: the whole graph"), (HELP, "Redraw the screen")]
    {
        assert!(!driver.press(&[pane]).screen().contains(last_line), "{last_line}");
        driver.press(&[BOTTOM]).shows(last_line);
    }
}

#[test]
fn tab_goes_round_the_panes() {
    let mut driver = Driver::example();
    let visited = [TAB; 4].map(|key| driver.press(&[key]).state.focus.title());
    assert_eq!(visited, ["Heatmap", "Summary", "Selection", "Ranking"]);
}

#[test]
fn esc_clears_the_search_and_then_shows_all_panes() {
    let mut driver = Driver::example();
    driver.press(&[MAXIMISE, SEARCH, "sunwell", ENTER]).shows("1 found");
    let screen = driver.press(&[ESC]).screen();
    assert!(!screen.contains("found") && !screen.contains("Kirchhoff"), "{screen}");
    driver.press(&[ESC]).shows("Kirchhoff");
}

#[test]
fn a_memory_refusal_is_a_message_and_the_summary_still_shows() {
    let mut driver = Driver::new(None, (160, 45));
    driver.state.load.memory = Memory::new(Some(1));
    let mut driver = driver.start();
    driver.shows("memory").shows("144 nodes · 719 arcs");
    driver.press(&[PICK]).shows("No graph has been analysed");
    assert_eq!(driver.state.exit, None);
}
