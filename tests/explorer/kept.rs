//! Selections that are not exported outlive the process, whatever other explorers do.

use super::*;

/// An explorer with `size` picks, which are on the disk.
fn with_picks(folder: &TempDir, size: u64) -> Pty {
    let mut pty = Pty::run(folder.path(), EXPLORE);
    pty.shows("Kingsmere").press(&[RUN_TO, &size.to_string(), ENTER]).shows("Ran to");
    pty.until("the kept picks", |_| kept_sizes(folder).contains(&size));
    pty
}

fn abandon(mut pty: Pty) {
    pty.signal("KILL").exit();
}

#[test]
fn a_hang_up_ends_the_process_and_the_selection_is_offered_next_time() {
    // The second shell leads the session and passes no SIGHUP on.
    for script in [EXPLORE, r#"trap '' HUP; "$0"; exit"#] {
        let folder = TempDir::new().unwrap();
        let mut pty = Pty::run(folder.path(), script);
        pty.shows("Kingsmere")
            .press(&[PICK, PICK])
            .until("the kept picks", |_| kept_sizes(&folder) == [2])
            .hang_up();
        assert!(!pty.exit().success());

        let mut pty = Pty::run(folder.path(), EXPLORE);
        pty.shows("selection of 2 nodes").press(&[ENTER]).shows("Ω(X) = 14.4742");
        assert!(pty.press(&[QUIT]).shows("Quit?").press(&[YES]).exit().success());
        assert!(kept_sizes(&folder).is_empty());
    }
}

#[test]
fn sigterm_and_ctrl_c_restore_the_terminal_and_keep_the_selection() {
    for by_signal in [true, false] {
        let folder = TempDir::new().unwrap();
        let mut pty = Pty::run(folder.path(), EXPLORE);
        pty.shows("Kingsmere")
            .press(&[PICK])
            .until("the kept pick", |_| kept_sizes(&folder) == [1]);
        let status = if by_signal { pty.signal("TERM") } else { pty.press(&[CTRL_C]) }.exit();
        assert_eq!((status.signal().is_some(), status.success()), (by_signal, !by_signal));
        pty.is_restored().shows("selection");
        assert_eq!(kept_sizes(&folder), [1]);
    }
}

#[test]
fn two_explorers_on_one_graph_keep_their_own_selections() {
    let folder = TempDir::new().unwrap();
    let (first, mut second) = (with_picks(&folder, 2), with_picks(&folder, 3));
    assert_eq!(kept_sizes(&folder), [2, 3]);
    second.press(&[RESTORE]).shows("No selection was kept");
    assert!(second.press(&[QUIT]).shows("Quit?").press(&[YES]).exit().success());
    assert_eq!(kept_sizes(&folder), [2]);

    abandon(first);
    let mut third = Pty::run(folder.path(), EXPLORE);
    third.shows("selection of 2 nodes");
    // What is on offer in one explorer is not for another to take or discard.
    Pty::run(folder.path(), EXPLORE)
        .shows("Kirchhoff")
        .press(&[PICK])
        .shows("Picked")
        .press(&[RESTORE])
        .shows("No selection was kept");
}

#[test]
fn an_offer_that_is_not_answered_stays_until_it_is() {
    let folder = TempDir::new().unwrap();
    abandon(with_picks(&folder, 3));
    let mut pty = Pty::run(folder.path(), EXPLORE);
    pty.shows("selection of 3 nodes").press(&[PICK]).shows("k = 1");
    assert!(pty.press(&[CTRL_C]).exit().success());
    assert_eq!(kept_sizes(&folder), [1, 3]);

    let mut pty = Pty::run(folder.path(), EXPLORE);
    pty.shows("1 of 2, newest first").shows("selection of 1 node");
    pty.press(&[TAB]).shows("selection of 3 nodes").press(&[DISCARD]).shows("Discarded");
    assert!(pty.press(&[QUIT]).exit().success());
    assert_eq!(kept_sizes(&folder), [1]);
}

#[test]
fn selections_for_other_walks_and_objectives_are_neither_offered_nor_replaced() {
    let folder = TempDir::new().unwrap();
    let questions = ["", "--objective hitting", "--teleport 0.15", "--demand @stationary"];
    for (size, flags) in (1..).zip(questions) {
        let mut pty = Pty::run(folder.path(), &format!("{EXPLORE} {flags}"));
        pty.shows("rank 1 ").press(&[RESTORE]).shows("No selection was kept");
        pty.press(&[RUN_TO, &size.to_string(), ENTER]);
        pty.until("the kept picks", |_| kept_sizes(&folder).contains(&size));
        abandon(pty);
    }
    for (size, flags) in (1..).zip(questions) {
        let mut pty = Pty::run(folder.path(), &format!("{EXPLORE} {flags}"));
        assert!(!pty.shows(&format!("selection of {size} node")).screen().contains("newest first"));
    }
}

#[test]
fn edits_and_settings_are_kept_with_or_without_picks_for_the_same_command() {
    for (picks, offer) in [(0, "what-if with 1 edit"), (2, "selection of 2 nodes, with 1 edit")] {
        let folder = TempDir::new().unwrap();
        let mut pty = Pty::run(folder.path(), EXPLORE);
        pty.shows("Kingsmere").press(&[SWITCH_OBJECTIVE, SEARCH, "sunwell", ENTER, WHAT_IF, ENTER]);
        pty.press(&[&PICK.repeat(picks)]).shows("What if: Closed Sunwell");
        pty.until("the kept work", |_| kept_sizes(&folder) == [picks as u64]).hang_up();
        pty.exit();

        let mut pty = Pty::run(folder.path(), EXPLORE);
        pty.shows(offer).press(&[ENTER, PICK, EXPORT, ENTER, QUIT]);
        assert!(pty.exit().success() && kept_sizes(&folder).is_empty());
        let expected = batch(&format!(
            "select @example -k {} --objective hitting --close Sunwell --json",
            picks + 1
        ));
        assert_alike(
            &json(&folder.path().join("selection.json")),
            &serde_json::from_slice(&expected).unwrap(),
        );
    }
}

/// The fixture must never be rewritten: release 0.1 kept it, under this name.
#[test]
fn a_selection_kept_by_the_first_release_is_offered() {
    let folder = TempDir::new().unwrap();
    let old = folder.path().join("state/ohmscope/selection-a869e8aa7d5da024.json");
    fs::create_dir_all(old.parent().unwrap()).unwrap();
    fs::write(&old, include_str!("kept-by-0.1.json")).unwrap();
    let mut pty = Pty::run(folder.path(), EXPLORE);
    pty.shows("selection of 3 nodes").press(&[PICK]).shows("k = 1").press(&[RESTORE]);
    pty.shows("k = 3").shows("◆ Otter Marsh").shows("× Cooper Square");
    assert!(pty.press(&[CTRL_C]).exit().success());
    assert_eq!((kept_sizes(&folder), old.exists()), (vec![3], false));
}

/// The fixture must never be rewritten: the second release kept it, under this name.
#[test]
fn picks_and_an_edit_kept_by_the_second_release_are_offered_and_restored() {
    let folder = TempDir::new().unwrap();
    let name = "state/ohmscope/selection-a869e8aa7d5da024-18f442a43f007d2d-20142.json";
    fs::create_dir_all(folder.path().join("state/ohmscope")).unwrap();
    fs::write(folder.path().join(name), include_str!("kept-by-second-release.json")).unwrap();
    let mut pty = Pty::run(folder.path(), EXPLORE);
    pty.shows("selection of 3 nodes, with 1 edit").press(&[ENTER]);
    pty.shows("Closed Otter Marsh").shows("Ω(X) = 10.59706");
}

#[test]
fn work_that_cannot_be_kept_says_so_at_once_and_q_asks() {
    let no_folder = format!("touch state; {EXPLORE}");
    let no_room = format!("ulimit -f 0; {EXPLORE}");
    let works: [&[&str]; 3] = [&[PICK], &[EXCLUDE], &[WHAT_IF, ENTER]];
    for (script, work) in
        [&no_folder, &no_room].into_iter().flat_map(|it| works.map(|work| (it, work)))
    {
        let folder = TempDir::new().unwrap();
        let mut pty = Pty::run(folder.path(), script);
        pty.shows("rank 1 ").press(work).shows("Not kept").press(&[DOWN]);
        pty.until("the notice to go", |pty| !pty.screen().contains("Not kept"));
        pty.shows("work not kept").press(&[QUIT]).shows("Quit?");
        pty.press(&[EXPORT, "absent/work.json", ENTER]).shows("That failed");
        assert!(!pty.screen().contains("safe"), "{}", pty.screen());
        if *script == no_folder {
            pty.press(&[ESC, QUIT]).shows("Quit?").press(&[EXPORT, "work.json", ENTER]);
            pty.until("the warning to go", |pty| !pty.screen().contains("not kept"));
            assert!(pty.press(&[QUIT]).exit().success());
            Pty::run(folder.path(), r#"exec "$0" --selection work.json"#).shows("Reopened");
        }
    }
}

#[test]
fn work_after_an_export_over_the_opened_selection_is_offered_to_the_same_command() {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("s.json"), batch("select @example -k 2 --json")).unwrap();
    let command = r#"exec "$0" --selection s.json"#;
    let close = |name: &str| [SEARCH, name, ENTER, WHAT_IF, ENTER].concat();
    let mut pty = Pty::run(folder.path(), command);
    pty.shows("k = 2, exported").press(&[&close("sunwell"), EXPORT, "s.json", ENTER]);
    pty.shows("Overwrite?").press(&[YES]).shows("Exported the selection");
    pty.press(&[&close("eelmarket"), PICK, PICK]);
    pty.until("the kept picks", |_| kept_sizes(&folder) == [4]).hang_up();
    pty.exit();

    let mut pty = Pty::run(folder.path(), command);
    pty.shows("selection of 4 nodes, with 2 edits").shows("newer than");
    pty.press(&[ENTER]).shows("k = 4").shows("2 edits");
}

#[test]
fn work_is_offered_with_a_note_after_the_graph_file_has_changed() {
    let folder = TempDir::new().unwrap();
    let ring = "a b\nb c\nc d\nd a\n";
    for name in ["ring.txt", "other.txt"] {
        fs::write(folder.path().join(name), ring).unwrap();
    }
    let mut pty = Pty::run(folder.path(), r#"exec "$0" ring.txt"#);
    pty.shows("rank 1 ").press(&[PICK, PICK]).until("kept picks", |_| kept_sizes(&folder) == [2]);
    abandon(pty);
    for name in ["ring.txt", "other.txt"] {
        fs::write(folder.path().join(name), format!("{ring}a c\n")).unwrap();
    }

    for other_command in ["other.txt", "ring.txt --reverse"] {
        let mut pty = Pty::run(folder.path(), &format!("{EXPLORE} {other_command}"));
        pty.shows("rank 1 ").press(&[PICK]).shows("Picked");
        pty.press(&[RESTORE]).shows("No selection was kept").press(&[QUIT, YES]).exit();
    }
    let mut pty = Pty::run(folder.path(), r#"exec "$0" ring.txt"#);
    pty.shows("selection of 2 nodes").shows("graph has changed").press(&[ENTER]).shows("k = 2");
}

#[test]
fn exclusions_alone_are_kept() {
    let folder = TempDir::new().unwrap();
    let mut pty = Pty::run(folder.path(), EXPLORE);
    pty.shows("rank 1 ").press(&[EXCLUDE]).until("the kept work", |_| kept_sizes(&folder) == [0]);
    abandon(pty);
    let mut pty = Pty::run(folder.path(), EXPLORE);
    pty.shows("1 node ruled out").press(&[ENTER]).shows("× Kingsmere");
    assert!(pty.press(&[QUIT]).exit().success());
    assert_eq!(kept_sizes(&folder), [0]);
}

#[test]
fn esc_at_the_offer_leaves_the_kept_file() {
    let folder = TempDir::new().unwrap();
    abandon(with_picks(&folder, 2));
    let mut pty = Pty::run(folder.path(), EXPLORE);
    assert!(pty.shows("Restore?").press(&[ESC, QUIT]).exit().success());
    assert_eq!(kept_sizes(&folder), [2]);
}

#[test]
fn a_kept_edit_that_no_longer_applies_is_dropped_with_a_note() {
    let folder = TempDir::new().unwrap();
    let ring = "a b\nb c\nc a\n";
    fs::write(folder.path().join("ring.txt"), format!("{ring}a gone\ngone b\n")).unwrap();
    let command = r#"exec "$0" ring.txt"#;
    let mut pty = Pty::run(folder.path(), command);
    pty.shows("rank 1 ").press(&[SEARCH, "gone", ENTER, WHAT_IF, ENTER, PICK]);
    pty.until("the kept work", |_| kept_sizes(&folder) == [1]);
    abandon(pty);
    fs::write(folder.path().join("ring.txt"), ring).unwrap();
    let mut pty = Pty::run(folder.path(), command);
    pty.shows("with 1 edit").press(&[ENTER]).shows("k = 1").shows("Note").shows("\"gone\"");
}
