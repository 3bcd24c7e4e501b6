//! Advice is safe to paste into a shell, and leads to an answer.

use crate::sandbox::{Sandbox, column};

/// The words of `said` from `flag` up to `end`.
fn advised<'a>(said: &'a str, flag: &str, end: &str) -> &'a str {
    let rest = &said[said.rfind(flag).unwrap_or_else(|| panic!("no {flag} in {said}"))..];
    &rest[..rest.find(end).unwrap_or_else(|| panic!("no {end} in {rest}"))]
}

#[track_caller]
fn paste(sandbox: &Sandbox, line: &str) {
    let output = sandbox.after(":", line).output().unwrap();
    assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    assert!(!sandbox.files().contains(&"ran".to_owned()), "{line}");
}

#[test]
fn a_column_or_a_path_in_advice_is_one_harmless_word() {
    let sandbox = Sandbox::new();
    sandbox.write("n.csv", "id,$(touch ran)\n1,a\n2,b\n3,c\n");
    let said = sandbox.said("rank kite.txt --node-table n.csv");
    paste(
        &sandbox,
        &format!("rank kite.txt --node-table n.csv {}", advised(&said, "--node-key", " to ")),
    );

    sandbox.write("labels.csv", "id,`touch ran`\na,b\nb,x\nc,y\nd,z\n");
    let line = "pair kite.txt b x --node-table labels.csv --label 2";
    paste(&sandbox, &format!("{line} {}", advised(&sandbox.said(line), "--id", " to ")));

    sandbox.write("my graph.txt", "a b\nb a\n");
    let misplaced = sandbox.after(":", "'my graph.txt' rank").output().unwrap().stderr;
    let misplaced = String::from_utf8(misplaced).unwrap();
    paste(&sandbox, advised(&misplaced, "rank ", "\n"));

    paste(&sandbox, "select - -k 1 -o 'my picks.json' < kite.txt");
    let orphan = sandbox.after(":", "--selection 'my picks.json'").output().unwrap().stderr;
    assert!(String::from_utf8(orphan).unwrap().contains("--selection 'my picks.json'"));
}

#[test]
fn a_refusal_for_memory_offers_an_estimate_only_where_one_would_be_given() {
    let sandbox = Sandbox::new();
    for (line, offers) in [
        ("rank @example", true),
        ("absorb @example Sunwell", true),
        ("flow @example --from Sunwell --to Kingsmere", true),
        ("matrix @example -o picture.png", true),
        ("rank @example --estimate", false),
        ("arcs @example", false),
        ("matrix @example", false),
        ("select @example -k 2 --strategy optimum", false),
    ] {
        let said = sandbox.said(&format!("{line} --memory-limit 1MB"));
        assert!(said.contains("needs about") && said.contains("--memory-limit"), "{line}: {said}");
        assert_eq!(said.contains("--estimate"), offers, "{line}: {said}");
    }
}

#[test]
fn each_way_out_of_a_stationary_demand_on_a_walk_that_ends_works() {
    let sandbox = Sandbox::new();
    sandbox.write("needs.txt", "app lib\napp util\nlib util\n");
    let said = sandbox.said("absorb needs.txt --demand @stationary");
    assert!(said.contains("drop --demand") && !said.contains("--component"), "{said}");
    assert!(said.contains("if you name the targets, add --teleport 0.15"), "{said}");
    sandbox.text("absorb needs.txt");
    sandbox.text("absorb needs.txt util --demand @stationary --teleport 0.15");

    sandbox.write("tail.txt", "a b\nb a\nb end\n");
    assert!(!sandbox.said("absorb tail.txt end --demand @stationary").contains("--component"));
    assert!(sandbox.said("absorb tail.txt b --demand @stationary").contains("--component 1"));
    sandbox.text("absorb tail.txt b --demand @stationary --component 1");
}

#[test]
fn an_offer_names_the_flag_that_it_cannot_go_with() {
    let sandbox = Sandbox::new();
    sandbox.write("needs.txt", "app lib\nlib util\n");
    sandbox.fails("rank needs.txt --component 1", 1, "--teleport 0.15 in place of --component");
}

#[test]
fn a_node_that_looks_like_a_flag_can_be_edited() {
    let sandbox = Sandbox::new();
    sandbox.write("g.txt", "a -x\n-x a\na b\nb a\n--y a\na --y\n");
    let document = sandbox.json("rank g.txt --cut a -x --add -x --y 2 --cut --y a");
    assert_eq!(column(&document["nodes"], "id"), ["a", "b"]);
}

#[test]
fn a_mistake_gets_one_plain_line_first_and_its_remedies_below_with_no_backtrace() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("rank kite.txt -o no/such.csv");
    let said = String::from_utf8(command.env("RUST_BACKTRACE", "full").output().unwrap().stderr);
    let expected = "error: cannot write no/such.csv: its folder does not exist\nSuggestion: create it or choose another\n";
    assert_eq!(said.unwrap(), expected);
}
