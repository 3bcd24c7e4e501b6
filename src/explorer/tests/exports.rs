//! Exports and pictures, and reopening.

use std::fs;

use super::*;

#[test]
fn export_asks_before_it_overwrites_and_a_failed_one_keeps_the_selection() {
    let mut driver = Driver::example();
    let (nowhere, taken) = (driver.name_of("missing/out.json"), driver.name_of("taken.json"));
    driver
        .press(&[PICK, EXPORT, &nowhere, ENTER])
        .shows("That failed")
        .shows("k = 1, not exported");
    fs::write(&taken, "mine").unwrap();
    driver.press(&[EXPORT, &taken, ENTER]).shows("Overwrite?").press(&[NO]);
    assert_eq!(driver.read("taken.json"), "mine");
    driver.press(&[QUIT]).shows("Quit?").press(&[EXPORT, ENTER, YES]).shows("k = 1, exported");
    assert_eq!(driver.press(&[COPY]).read("taken.json"), driver.clipboard);
    assert_eq!(driver.press(&[PICK, UNDO, QUIT]).state.exit, Some(Exit::Quit));
}

#[test]
fn an_export_starts_from_what_is_on_the_screen_and_tab_chooses_another() {
    let scripts: [(&[&str], &str); 8] = [
        (&[EXPORT], "rank"),
        (&[INSPECT, EXPORT], "near"),
        (&[PICK, TO_COMMUNITIES, EXPORT], "communities"),
        (&[TO_ARCS, EXPORT], "arcs"),
        (&[WHAT_IF, ENTER, TO_SUMMARY, EXPORT], "whatif"),
        (&[PICK, EXPORT], "select"),
        (&[PICK, EXPORT, TAB], "map"),
        (&[PICK, EXPORT, TAB, TAB], "rank"),
    ];
    for (script, command) in scripts {
        let mut driver = Driver::example();
        let name = driver.name_of("out.json");
        let text = driver.press(script).press(&[&name, ENTER]).read("out.json");
        assert!(text.contains(&format!("ohmscope.{command}/1")), "after {script:?}");
    }
}

#[test]
fn the_graph_is_exported_with_its_picks() {
    let mut driver = Driver::example();
    let name = driver.name_of("out.graphml");
    driver
        .press(&[PICK, EXPORT, &TAB.repeat(6), "out.csv", ENTER])
        .shows("End the name in .gexf or");
    let text = driver.press(&[CTRL_U, &name, ENTER]).read("out.graphml");
    assert!(text.contains("<graphml") && text.contains("\"pick\"") && text.contains("Crownlands"));
}

#[test]
fn an_export_never_replaces_the_graph() {
    let mut driver = Driver::new(Some(TWO_COMPONENTS), (160, 45)).start();
    let graph = driver.name_of("edges.csv");
    driver.press(&[PICK, EXPORT, &graph, ENTER, YES]).shows("That failed");
    assert_eq!(driver.read("edges.csv"), TWO_COMPONENTS);
}

#[test]
fn stopping_a_job_spares_what_is_to_be_taken_away_after_it() {
    let mut driver = Driver::example();
    let picture = driver.name_of("map.svg");
    driver.press(&[PICK, PICK]).type_ahead(&[OPTIMISE, COPY, SAVE_PICTURE, &picture, ENTER]);
    // The look for an existing file is quick, and has a thread of its own.
    driver.run_job(driver.jobs.len() - 1);
    driver.show_a_job().type_ahead(&[ESC]).finish_jobs();
    assert!(driver.clipboard.contains(r#""strategy": "greedy""#));
    assert!(driver.read("map.svg").contains("<svg"));
}

#[test]
fn a_picture_that_is_stopped_or_left_behind_is_named() {
    for way_out in [ESC, CTRL_C] {
        let mut driver = Driver::example();
        let picture = driver.name_of("map.svg");
        driver.type_ahead(&[SAVE_PICTURE, &picture, ENTER]).run_job(0);
        driver.show_a_job().type_ahead(&[way_out]);
        if way_out == ESC {
            driver.finish_jobs().shows("map.svg was not written");
        } else {
            assert_eq!(driver.state.farewell(), [format!("{picture} was not written.")]);
        }
        assert!(!driver.file("map.svg").exists());
    }
}

#[test]
fn the_heatmap_is_saved_as_it_is_shown() {
    let mut driver = Driver::example();
    let [png, svg, gif] = ["map.png", "map.svg", "map.gif"].map(|name| driver.name_of(name));
    driver.press(&[COMMUNITIES, SAVE_PICTURE, &gif, ENTER]).shows("End the name in .png or .svg");
    driver.press(&[ESC, SAVE_PICTURE, &png, ENTER]);
    assert!(fs::read(png).unwrap().starts_with(b"\x89PNG"));
    let svg = driver.press(&[ZOOM_TO_PAIRS, SAVE_PICTURE, &svg, ENTER]).read("map.svg");
    assert!(svg.contains("Affinity") && svg.contains("Kingsmere") && !svg.contains("Sunwell"));
}

#[test]
fn an_export_reopens_on_a_changed_graph_and_says_what_differs() {
    let mut first = Driver::new(Some(TWO_COMPONENTS), (160, 45)).start();
    let name = first.name_of("out.json");
    first.press(&[PICK, PICK, EXPORT, &name, ENTER]);
    let mut second = Driver::new(Some("source,target\nb,c\nc,b\n"), (160, 45));
    second.state.load.selection = Some(name.into());
    let mut second = second.start();
    second.shows("fingerprint differs").shows("\"a\"").shows("not exported");
    assert_eq!(second.members(), ["b"]);
    assert_eq!(second.export()["strategy"], "mixed");
}

#[test]
fn an_export_reopens_on_its_own_component() {
    let mut first = Driver::new(Some(TWO_COMPONENTS), (160, 45)).start();
    let name = first.name_of("out.json");
    first.press(&[TO_SUMMARY, LIST_COMPONENTS, DOWN, ENTER, PICK, EXPORT, &name, ENTER]);
    let mut second = Driver::new(Some(TWO_COMPONENTS), (160, 45));
    second.state.load.selection = Some(name.into());
    assert_eq!(second.start().shows("k = 1, exported").members(), ["x"]);
}
