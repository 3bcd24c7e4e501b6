//! What a run has read is never lost: no output replaces it, and a selection outlives changes to its graph.

use std::fs;

use crate::sandbox::{KITE, Sandbox, column};

#[test]
fn no_output_replaces_a_file_that_the_run_has_read() {
    let sandbox = Sandbox::new();
    sandbox.write("e.csv", "from,to\na,b\nb,c\nc,a\n");
    sandbox.write("n.csv", "id,people\na,1\nb,2\n");
    sandbox.write("pairs.csv", "a,b\n");
    fs::hard_link(sandbox.path().join("n.csv"), sandbox.path().join("twin.csv")).unwrap();
    std::os::unix::fs::symlink("e.csv", sandbox.path().join("link.csv")).unwrap();
    sandbox.text("select e.csv -k 1 --node-table n.csv -o s.json");
    // The table of this selection is found only beside it.
    fs::create_dir(sandbox.path().join("moved")).unwrap();
    sandbox.write("beside.csv", "id,people\na,1\n");
    sandbox.text("select e.csv -k 1 --node-table beside.csv -o moved/s.json");
    fs::rename(sandbox.path().join("beside.csv"), sandbox.path().join("moved/beside.csv")).unwrap();

    for (line, input) in [
        ("communities e.csv --node-table n.csv -o n.csv", "n.csv"),
        ("communities e.csv --node-table n.csv -o twin.csv", "twin.csv"),
        ("rank e.csv -o link.csv", "e.csv"),
        ("rank - -o e.csv < e.csv", "e.csv"),
        ("rank /dev/stdin -o e.csv < e.csv", "e.csv"),
        ("pair e.csv --pairs pairs.csv -o pairs.csv", "pairs.csv"),
        ("pair e.csv --pairs - -o pairs.csv < pairs.csv", "pairs.csv"),
        ("group e.csv --selection s.json -o s.json", "s.json"),
        ("whatif e.csv --selection s.json --add a c 1 -o s.json", "s.json"),
        ("group e.csv --selection s.json -o n.csv", "n.csv"),
        ("absorb e.csv --selection moved/s.json -o moved/beside.csv", "moved/beside.csv"),
    ] {
        let before = sandbox.read(input);
        let output = sandbox.after(":", line).output().unwrap();
        let said = String::from_utf8(output.stderr).unwrap();
        assert!(
            output.status.code() == Some(1) && said.contains("would be lost"),
            "{line}: {said}"
        );
        assert_eq!(sandbox.read(input), before, "{line}");
    }
}

#[test]
fn an_edit_of_a_selection_that_no_longer_applies_is_dropped_with_a_note() {
    let sandbox = Sandbox::new();
    sandbox.write("g.txt", &format!("{KITE}v a\na v\nb d\n"));
    sandbox.text("select g.txt -k 2 --close v --cut b d --add v b 1 --add a c 2 -o s.json");
    sandbox.write("g.txt", KITE);
    for line in ["group g.txt --selection s.json", "absorb g.txt --selection s.json"] {
        let document = sandbox.json(line);
        let notes = document["notes"].to_string();
        assert!(notes.contains("no longer apply") && notes.contains(r#"closed \"v\""#), "{notes}");
        let options = &document["graph"]["options"];
        assert_eq!(
            format!("{}{}{}", options["close"], options["cut"], options["add"]),
            r#"[][][["a","c",2.0]]"#
        );
    }
    // The same edit from a flag is still a mistake.
    sandbox.fails("group g.txt --selection s.json --close v", 1, "--close: there is no node");
}

#[test]
fn a_failure_does_not_blame_a_flag_that_came_from_a_selection() {
    let sandbox = Sandbox::new();
    sandbox.write("n.csv", "id,people\na,1\nb,2\n");
    sandbox.text("select kite.txt -k 1 --node-table n.csv --demand people -o s.json");
    sandbox.write("n.csv", "id,homes\na,1\nb,2\n");
    sandbox.fails(
        "group kite.txt --selection s.json",
        1,
        "the selection's demand no longer applies",
    );
    sandbox.text("group kite.txt --selection s.json --demand homes");
}

#[test]
fn a_command_is_exact_unless_its_own_flag_says_otherwise_and_still_skips_negative_weights() {
    let sandbox = Sandbox::new();
    sandbox.write("signed.txt", "a b 1\nb c 1\nc a 1\nb a -1\n");
    sandbox.text("select signed.txt -k 1 --skip-negative --estimate --samples 32 -o s.json");
    for command in ["group", "absorb"] {
        let document = sandbox.json(&format!("{command} signed.txt --selection s.json"));
        let options = &document["graph"]["options"];
        assert!(options["estimate"] == false && options["samples"].is_null());
        assert_eq!(options["skip_negative"], true);
        assert_eq!(column(&document["nodes"], "id").len(), 3);
    }
}
