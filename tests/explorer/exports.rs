//! Exports: what they hold, that they reopen, and that none is lost.

use super::*;

#[test]
fn an_export_is_what_select_gives_and_it_reopens() {
    let folder = TempDir::new().unwrap();
    let mut pty = Pty::run(folder.path(), EXPLORE);
    assert!(
        pty.shows("Kingsmere")
            .press(&[PICK, PICK, PICK, PICK, UNDO, EXPORT, ENTER, QUIT])
            .exit()
            .success()
    );
    pty.is_restored();
    let expected: Value = serde_json::from_slice(&batch("select @example -k 3 --json")).unwrap();
    let exported = json(&folder.path().join("selection.json"));
    let ids = |it: &Value| [0, 1, 2, 3].map(|step| it["steps"][step]["id"].clone());
    assert_eq!((ids(&exported), &exported["graph"]), (ids(&expected), &expected["graph"]));
    for field in ["resistance", "lower_bound"] {
        let ratio = exported[field].as_f64().unwrap() / expected[field].as_f64().unwrap();
        assert!((ratio - 1.0).abs() < 1e-9, "{field}");
    }
    assert!(kept_sizes(&folder).is_empty());

    let mut pty = Pty::run(folder.path(), r#"exec "$0" --selection selection.json"#);
    assert!(pty.shows("k = 3, exported").shows("Ω(X) = 10.86322").press(&[QUIT]).exit().success());
}

#[test]
fn under_each_option_an_export_is_what_select_gives_and_reopens_on_the_same_question() {
    for flags in [
        "--objective hitting",
        "--teleport 0.2 --demand @stationary",
        "--objective hitting --reverse --close Sunwell --add Kingsmere Eelmarket 3 --teleport 0.1",
    ] {
        let folder = TempDir::new().unwrap();
        let mut pty = Pty::run(folder.path(), &format!("{EXPLORE} {flags}"));
        pty.shows("rank 1 ").press(&[PICK, PICK, EXPORT, "two.json", ENTER, QUIT]);
        assert!(pty.exit().success());
        let mut pty = Pty::run(folder.path(), r#"exec "$0" --selection two.json"#);
        pty.shows("k = 2, exported").press(&[PICK, EXPORT, "three.json", ENTER, QUIT]);
        assert!(pty.exit().success());
        for (name, k) in [("two.json", 2), ("three.json", 3)] {
            let expected = batch(&format!("select @example -k {k} {flags} --json"));
            assert_alike(
                &json(&folder.path().join(name)),
                &serde_json::from_slice(&expected).unwrap(),
            );
        }
    }
}

/// The fixture must never be rewritten: it stands for files that people have kept.
#[test]
fn an_export_of_format_1_reopens() {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("old.json"), include_str!("selection-format-1.json")).unwrap();
    let mut pty = Pty::run(folder.path(), r#"exec "$0" --selection old.json"#);
    pty.shows("k = 4, exported").shows("◆ Otter Marsh").shows("× Cooper Square");
}

#[test]
fn an_export_has_the_form_that_its_extension_names() {
    let folder = TempDir::new().unwrap();
    let mut pty = Pty::run(folder.path(), EXPLORE);
    pty.shows("Kingsmere")
        .press(&[PICK, PICK, EXPORT, "picks.xlsx", ENTER])
        .shows("End the name in");
    pty.press(&[CTRL_U, "picks.CSV", ENTER, EXPORT, "picks.txt", ENTER, QUIT]);
    assert!(pty.exit().success());
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(read("picks.txt").as_bytes(), batch("select @example -k 2"));
    let starts = [
        "step,id,label,resistance,gain",
        "1,Kingsmere,Kingsmere,18.62168",
        "2,Highcairn,Highcairn,14.47419",
    ];
    let csv = read("picks.CSV");
    assert!(
        csv.lines().count() == 3
            && csv.lines().zip(starts).all(|(line, start)| line.starts_with(start)),
        "{csv}"
    );
    // Neither form can be reopened.
    assert_eq!(kept_sizes(&folder), [2]);
}

#[test]
fn stopping_a_search_does_not_drop_the_export_behind_it() {
    for way_out in [ESC, CTRL_C] {
        let folder = TempDir::new().unwrap();
        let mut pty = Pty::run(folder.path(), EXPLORE);
        pty.shows("Kingsmere").press(&[RUN_TO, "40", ENTER]).shows("Ran to k = 40");
        pty.press(&[OPTIMISE]).shows("Searching for the optimum").press(&[EXPORT, ENTER, way_out]);
        let file = folder.path().join("selection.json");
        pty.until("the export", |_| file.exists());
        let export = json(&file);
        assert_eq!((export["k"].as_u64(), export["strategy"].as_str()), (Some(40), Some("greedy")));
    }
}

#[test]
fn a_greedy_pick_on_a_random_selection_makes_it_mixed() {
    let folder = TempDir::new().unwrap();
    fs::write(
        folder.path().join("random.json"),
        batch("select @example -k 3 --strategy random --json"),
    )
    .unwrap();
    let mut pty = Pty::run(folder.path(), r#"exec "$0" --selection random.json"#);
    pty.shows("k = 3, exported").press(&[
        EXPORT,
        "same.json",
        ENTER,
        PICK,
        EXPORT,
        "more.json",
        ENTER,
        QUIT,
    ]);
    assert!(pty.exit().success());
    let mut pty = Pty::run(folder.path(), r#"exec "$0" --selection more.json"#);
    pty.shows("k = 4, exported").press(&[PICK, EXPORT, "again.json", ENTER, QUIT]);
    assert!(pty.exit().success());
    let strategy = |name| json(&folder.path().join(name))["strategy"].clone();
    assert_eq!(
        ["same.json", "more.json", "again.json"].map(strategy),
        ["random", "mixed", "mixed"]
    );
}

#[test]
fn a_limit_on_file_size_fails_the_file_and_spares_the_explorer() {
    let folder = TempDir::new().unwrap();
    let mut pty = Pty::run(folder.path(), r#"ulimit -f 1; exec "$0""#);
    pty.shows("Kingsmere").press(&[RUN_TO, "20", ENTER]).shows("Ran to k = 20");
    for (save, name) in [(EXPORT, "selection.json"), (SAVE_PICTURE, "heatmap.png")] {
        pty.press(&[save, ENTER]).shows(&format!("write {name}: it would exceed the limit"));
    }
    assert!(pty.press(&[CTRL_C]).exit().success());
    pty.shows("could not be kept");
    let names = |path: &Path| {
        fs::read_dir(path).unwrap().map(|it| it.unwrap().file_name()).collect::<Vec<_>>()
    };
    assert_eq!(names(folder.path()), ["state"]);
    assert!(
        names(&folder.path().join("state/ohmscope"))
            .iter()
            .all(|it| !it.to_string_lossy().starts_with('.'))
    );
}

#[test]
fn a_tilde_in_a_name_is_the_home_folder() {
    let folder = TempDir::new().unwrap();
    let mut pty = Pty::run(folder.path(), r#"mkdir home; HOME="$PWD/home" exec "$0""#);
    pty.shows("Kingsmere").press(&[PICK, EXPORT, "~/picks.json", ENTER]).shows("k = 1, exported");
    assert_eq!(json(&folder.path().join("home/picks.json"))["k"], 1);
}

#[test]
fn no_export_replaces_a_file_that_was_read() {
    let folder = TempDir::new().unwrap();
    let table = "id,town\na,Ash\nb,Birch\nc,Cedar\n";
    fs::create_dir(folder.path().join("data")).unwrap();
    fs::write(folder.path().join("data/edges.csv"), "source,target\na,b\nb,c\nc,a\n").unwrap();
    fs::write(folder.path().join("data/nodes.csv"), table).unwrap();
    // The selection names its table as `nodes.csv`, which from here is found only beside it.
    let script = r#"(cd data; "$0" select edges.csv --node-table nodes.csv -k 1 -o s.json; ln nodes.csv link.svg)
        exec "$0" - --selection data/s.json < data/edges.csv"#;
    let mut pty = Pty::run(folder.path(), script);
    pty.shows("Birch");
    for (key, name) in
        [(EXPORT, "data/nodes.csv"), (SAVE_PICTURE, "data/link.svg"), (EXPORT, "data/edges.csv")]
    {
        let before = fs::read(folder.path().join(name)).unwrap();
        pty.press(&[key, name, ENTER]).shows("Overwrite?").press(&[YES]);
        pty.shows("That failed").shows(name).press(&[ESC]);
        pty.until("the notice to go", |pty| !pty.screen().contains("That failed"));
        assert_eq!(fs::read(folder.path().join(name)).unwrap(), before);
    }
}
