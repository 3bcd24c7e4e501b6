//! Generated graphs are the same for good, and read back in every form.

use crate::sandbox::Sandbox;

#[test]
fn a_seed_gives_the_same_graph_in_every_release_and_form() {
    let sandbox = Sandbox::new();
    for (model, arcs, fingerprint) in [
        ("ws", 500, "ee3193f3f28c587e"),
        ("er", 368, "61ed97a1057de14d"),
        ("sf", 267, "e7c5ec54c4e4240e"),
    ] {
        for file in ["graph.txt", "graph.csv", "graph.json"] {
            sandbox.text(&format!("generate {model} -o {file}"));
            let graph = &sandbox.json(&format!("summary {file}"))["graph"];
            assert_eq!(graph["input_arcs"], arcs, "{model} {file}");
            assert_eq!(graph["fingerprint"], fingerprint, "{model} {file}");
        }
        let other = sandbox.json(&format!("generate --seed 1 {model}"));
        assert_ne!(other["graph"]["fingerprint"], fingerprint);
    }
}

#[test]
fn the_first_line_is_the_command_that_makes_the_graph_again() {
    let sandbox = Sandbox::new();
    for line in
        ["ws -n 9 --neighbors 2 --rewire 0.3 --outward 0.6", "er -p 0.4", "sf --alpha-in 0.2 -m 70"]
    {
        let graph = sandbox.text(&format!("generate {line} --seed 7"));
        let (_, recipe) = graph.lines().next().unwrap().split_once("ohmscope ").unwrap();
        assert_eq!(sandbox.text(recipe), graph);
    }
}
