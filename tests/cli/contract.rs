//! What is promised for good: the commands, their flags, and the fields of every document.
//!
//! A name may be added to these lists. None may be changed or removed.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::sandbox::{KITE, Sandbox};

const READING: &str = "--format --member --source --target --weight --invert-weights --unweighted \
    --separator --missing --remainder --skip-negative --undirected --reverse --node-table --node-key --label --id --cut --add --close \
    --estimate --samples --teleport --demand --component --strict --threads --memory-limit";
const WRITING: &str = "--json --csv -o --output --seed";
const REQUEST: &str = "-k --objective --strategy --pin --exclude --where --seed --time-limit";
const TRIPS: &str = "--from --to --give-up --direct";
const MODEL: &str = "-n --nodes --seed";

const FLAGS: &[(&str, &[&str])] = &[
    ("", &[READING, "--selection --objective --color --ascii -V --version"]),
    ("summary ", &[READING, WRITING]),
    ("rank ", &[READING, WRITING, "--top --objective --where"]),
    ("pair ", &[READING, WRITING, "--pairs"]),
    ("flow ", &[READING, WRITING, TRIPS, "--routes --top --arcs"]),
    ("near ", &[READING, WRITING, "--top --where"]),
    ("communities ", &[READING, WRITING, "--resolution --seed"]),
    ("select ", &[READING, WRITING, REQUEST]),
    ("group ", &[READING, WRITING, "--selection --voltage --top"]),
    ("absorb ", &[READING, WRITING, "--selection --top"]),
    ("arcs ", &[READING, WRITING, "--top"]),
    ("whatif ", &[READING, WRITING, TRIPS, "--top --selection"]),
    ("compare ", &[READING, WRITING, REQUEST]),
    ("matrix ", &[READING, WRITING, "--measure --nodes --order"]),
    ("map ", &[READING, WRITING, TRIPS, "--by --x --y --selection --color --ascii"]),
    ("export ", &[READING, TRIPS, "-o --output --selection --resolution --seed"]),
    ("generate ws ", &[WRITING, MODEL, "--neighbors --rewire --outward"]),
    ("generate er ", &[WRITING, MODEL, "-p --probability"]),
    ("generate sf ", &[WRITING, MODEL, "-m --arcs --alpha-out --alpha-in"]),
    ("completions ", &[]),
    ("man ", &[]),
];

const EVERY_DOCUMENT: &str = "schema:text notes:list estimated:flag graph.source:text graph.fingerprint:text \
    graph.nodes:whole graph.arcs:whole graph.self_loops:whole graph.volume:real \
    graph.input_nodes:whole graph.input_arcs:whole graph.components:whole graph.options:object";

/// A command, the fields of its JSON with their types, and the header of its CSV.
const DOCUMENTS: &[(&str, &str, &str)] = &[
    (
        "summary kite.txt",
        "kirchhoff:real multiplicative_kirchhoff:real kemeny:real mean_resistance:real",
        "source,fingerprint,nodes,arcs,self_loops,volume,input_nodes,input_arcs,components,\
         kirchhoff,multiplicative_kirchhoff,kemeny,mean_resistance",
    ),
    (
        "rank kite.txt",
        "nodes[].rank:whole nodes[].id:text nodes[].label:text nodes[].resistance:real \
         nodes[].excess:real nodes[].stationary:real nodes[].out_degree:real nodes[].in_degree:real \
         nodes[].hitting_time:real nodes[].attributes:object objective:text",
        "rank,id,label,resistance,excess,stationary,out_degree,in_degree,hitting_time",
    ),
    (
        "pair kite.txt a d a a",
        "pairs[].source:text pairs[].target:text pairs[].resistance:real pairs[].commute_time:real \
         pairs[].hitting_time:real pairs[].reverse_hitting_time:real \
         pairs[].escape_probability:real pairs[].escape_probability:null \
         pairs[].reverse_escape_probability:real pairs[].reverse_escape_probability:null \
         pairs[].source_label:text pairs[].target_label:text",
        "source,target,resistance,commute_time,hitting_time,reverse_hitting_time,\
         escape_probability,reverse_escape_probability,source_label,target_label",
    ),
    (
        "map kite.txt",
        "placed_by:text nodes[].id:text nodes[].label:text nodes[].x:real nodes[].y:real",
        "id,label,x,y",
    ),
    (
        "near kite.txt a",
        "id:text label:text nodes[].id:text nodes[].label:text nodes[].affinity:real \
         nodes[].resistance:real nodes[].hitting_time:real nodes[].reverse_hitting_time:real",
        "id,label,affinity,resistance,hitting_time,reverse_hitting_time",
    ),
    (
        "communities kite.txt",
        "modularity:real resolution:real communities[].community:whole communities[].size:whole \
         communities[].stationary:real communities[].leaders[]:text \
         communities[].leader_labels[]:text nodes[].id:text nodes[].label:text \
         nodes[].community:whole",
        "id,label,community",
    ),
    (
        "select kite.txt -k 2 --pin b --exclude c",
        "strategy:text k:whole resistance:real lower_bound:real optimal:flag pinned[]:text \
         excluded[]:text steps[].id:text steps[].label:text steps[].resistance:real \
         steps[].gain:null steps[].gain:real objective:text value:real steps[].value:real \
         steps[].share:real where:null",
        "step,id,label,resistance,gain,value,share",
    ),
    (
        "group kite.txt a --voltage d",
        "members[]:text resistance:real centrality:real hitting_time:real nodes[].id:text nodes[].label:text \
         nodes[].resistance:real nodes[].hitting_time:real nodes[].commute_time:real \
         nodes[].escape_probability:null nodes[].escape_probability:real nodes[].voltage:real",
        "id,label,resistance,hitting_time,commute_time,escape_probability,voltage",
    ),
    (
        "absorb kite.txt a",
        "lost:real targets[].id:text targets[].label:text targets[].size:whole targets[].share:real \
         nodes[].id:text nodes[].label:text nodes[].arrival_probability:real \
         nodes[].hitting_time:real nodes[].probabilities.a:real",
        "id,label,arrival_probability,hitting_time,to_a",
    ),
    (
        "arcs kite.txt",
        "kemeny:real bridges:whole arcs[].source:text arcs[].target:text arcs[].weight:real \
         arcs[].flow:real arcs[].bridge:flag arcs[].kemeny_change:real arcs[].kemeny_change:null \
         arcs[].source_label:text arcs[].target_label:text",
        "source,target,weight,flow,bridge,kemeny_change,source_label,target_label",
    ),
    (
        "whatif tail.txt --cut c d --add e a 1",
        "stranded[]:text joined[]:text stranded_labels[]:text joined_labels[]:text \
         before.nodes:whole before.kemeny:real before.mean_resistance:real after.nodes:whole \
         after.kemeny:real after.mean_resistance:real nodes[].id:text nodes[].label:text \
         nodes[].before:real nodes[].after:real",
        "id,label,before,after",
    ),
    (
        "whatif tail.txt --cut c d --add e a 1 --from a --to e",
        "stranded[]:text joined[]:text stranded_labels[]:text joined_labels[]:text \
         before.chance:real before.steps:real before.nodes:whole before.kemeny:real \
         before.mean_resistance:real after.chance:real after.steps:real after.nodes:whole \
         after.kemeny:real after.mean_resistance:real nodes[].id:text nodes[].label:text \
         nodes[].before:real nodes[].after:real",
        "id,label,before,after",
    ),
    (
        "flow tail.txt --from a --to d",
        "sources[]:text targets[]:text give_up:real direct:flag chance:real steps:real \
         nodes[].id:text nodes[].label:text nodes[].share:real nodes[].visits:real \
         nodes[].chance:real nodes[].current:real arcs[].source:text arcs[].target:text \
         arcs[].share:real arcs[].crossings:real arcs[].current:real arcs[].effect:real \
         arcs[].source_label:text arcs[].target_label:text leaks[].source:text leaks[].target:text \
         leaks[].effect:real leaks[].source_label:text leaks[].target_label:text \
         routes[].nodes[]:text routes[].labels[]:text routes[].share:real",
        "id,label,share,visits,chance,current",
    ),
    (
        "compare kite.txt -k 2",
        "k:whole strategies[].strategy:text strategies[].resistance[]:real objective:text \
         strategies[].value[]:real where:null",
        "k,greedy,optimum,top-degree,min-res,random",
    ),
    ("matrix kite.txt", "measure:text ids[]:text labels[]:text rows[][]:real", "id,a,b,c,d"),
    (
        "generate ws",
        "directed:flag multigraph:flag nodes[].id:text edges[].source:text edges[].target:text",
        "source,target",
    ),
];

/// Adds the path and the type of everything in `value` to `found`.
fn describe(path: &str, value: &Value, found: &mut BTreeSet<String>) {
    let kind = match value {
        Value::Array(_) if path == ".notes" => "list",
        Value::Object(_) if [".graph.options", ".nodes[].attributes"].contains(&path) => "object",
        Value::Array(items) => {
            return items.iter().for_each(|item| describe(&format!("{path}[]"), item, found));
        }
        Value::Object(fields) => {
            return fields
                .iter()
                .for_each(|(key, it)| describe(&format!("{path}.{key}"), it, found));
        }
        Value::Null => "null",
        Value::Bool(_) => "flag",
        Value::Number(number) if number.is_u64() => "whole",
        Value::Number(_) => "real",
        Value::String(_) => "text",
    };
    found.insert(format!("{}:{kind}", &path[1..]));
}

#[test]
fn every_document_has_its_schema_fields_and_columns() {
    let sandbox = Sandbox::new();
    sandbox.write("tail.txt", &format!("{KITE}b e\n"));
    for (line, fields, header) in DOCUMENTS.iter().copied() {
        let document = sandbox.json(line);
        assert_eq!(document["schema"], format!("ohmscope.{}/1", line.split(' ').next().unwrap()));
        let mut found = BTreeSet::new();
        describe("", &document, &mut found);
        let promised = EVERY_DOCUMENT.split(' ').chain(fields.split(' ')).map(String::from);
        assert_eq!(found, promised.collect(), "{line}");
        assert_eq!(sandbox.text(&format!("{line} --csv")).lines().next(), Some(header));
    }
}

#[test]
fn every_command_has_its_flags_and_an_example_on_one_screen() {
    let sandbox = Sandbox::new();
    for (command, flags) in FLAGS {
        let help = sandbox.text(&format!("{command}--help"));
        let found: BTreeSet<_> = help
            .lines()
            .filter(|line| line.starts_with("  -") || line.starts_with("      --"))
            .flat_map(|line| {
                line.split([' ', ','])
                    .filter(|word| !word.is_empty())
                    .take_while(|word| word.starts_with('-'))
            })
            .collect();
        let promised = flags.iter().flat_map(|flags| flags.split(' ')).chain(["-h", "--help"]);
        assert_eq!(found, promised.collect(), "{command}");
        // The options that all commands share come last, and may run on to a second screen.
        let own = help.lines().take_while(|&line| line != "Reading the graph:");
        assert!(help.contains("Example") && own.count() <= 40, "{help}");
    }
}

#[test]
fn options_keep_their_values() {
    let sandbox = Sandbox::new();
    for name in ["greedy", "optimum", "top-degree", "min-res", "random"] {
        assert_eq!(
            sandbox.json(&format!("select kite.txt -k 2 --strategy {name}"))["strategy"],
            name
        );
    }
    let measures =
        "resistance commute hitting affinity laplacian pseudoinverse normalized-laplacian";
    for (name, order) in measures.split(' ').zip(["rank", "cluster", "id"].iter().cycle()) {
        let matrix = sandbox.json(&format!("matrix kite.txt --measure {name} --order {order}"));
        assert_eq!(matrix["measure"], name);
    }
    for name in ["auto", "truecolor", "256", "16", "never"] {
        assert!(sandbox.text(&format!("--color {name} --version")).starts_with("ohmscope "));
    }
}

#[test]
fn completions_and_the_man_page_know_the_flags() {
    let sandbox = Sandbox::new();
    for line in ["completions bash", "completions zsh", "completions fish", "man"] {
        let text = sandbox.text(line).replace(r"\-", "-");
        assert!(
            ["time-limit", "invert-weights", "alpha-in"].iter().all(|it| text.contains(it)),
            "{line}"
        );
    }
}
