//! What holds for every row of the table.

use clap::Parser;
use serde_json::{Map, Value, json};

use super::table::DEFINITIONS;
use super::{Flags, ReadOptions, Reopener};
use crate::graph::Network;
use crate::input::{LoadErrorKind, Source};

/// Three nodes on a cycle, and two more that reach them only through the column `via`.
const TABLE: &str = "from,to,via,km\na,b,c,2\nb,c,d,4\nc,a,e,8\nd,e,a,1\ne,d,b,1\n";

/// A command line for each option, which starts with its flag.
const SAMPLES: &[&str] = &[
    "--format CSV",
    "--member 1",
    "--separator ,",
    "--missing 0",
    "--remainder lost --weight km",
    "--source via",
    "--target via",
    "--weight km",
    "--invert-weights --weight km",
    "--unweighted",
    "--skip-negative",
    "--undirected",
    "--reverse",
    "--node-table nodes",
    "--node-key twin --node-table nodes",
    "--label twin --node-table nodes",
    "--id twin --node-table nodes",
    "--cut a b --cut b c",
    "--add a d 0.1 --add d a 2",
    "--close a --close b",
    "--teleport 0.15",
    "--demand people --node-table nodes",
    "--estimate",
    "--samples 32 --estimate",
    "--component 2",
    "--strict --target via",
];

#[derive(Parser)]
struct Line {
    #[command(flatten)]
    flags: Flags,
}

fn parse(line: &str) -> Result<ReadOptions, clap::Error> {
    Line::try_parse_from(["ohmscope"].into_iter().chain(line.split(' '))).map(|it| it.flags.0)
}

fn sample(flag: &str) -> &'static str {
    let is_sample = |line: &&&str| line.split(' ').next() == Some(&format!("--{flag}"));
    SAMPLES.iter().find(is_sample).unwrap_or_else(|| panic!("give --{flag} a line in SAMPLES"))
}

fn source() -> Source {
    let files = [("1", TABLE.as_bytes()), ("nodes", b"id,twin,people\na,b,5\nb,a,7\n")];
    Source::Bytes { name: "t".into(), bytes: crate::input::tests::zip(&files) }
}

/// `graph.options`, written out and read back.
fn exported(network: &Network) -> Map<String, Value> {
    serde_json::from_str(&Value::Object(network.read_options().to_json()).to_string()).unwrap()
}

fn reopened(flags: ReadOptions, saved: &Map<String, Value>) -> ReadOptions {
    flags.or_saved(&ReadOptions::from_json(saved).unwrap(), Reopener::Explorer, true)
}

#[test]
fn every_option_survives_an_export_and_a_reopening() {
    let plain = ReadOptions::new().open(source()).unwrap().read_options().to_json();
    for option in DEFINITIONS {
        let first = parse(sample(&option.long_flag())).unwrap().open(source()).unwrap();
        let saved = exported(&first);
        assert_ne!(saved[option.name], plain[option.name]);
        let again = reopened(ReadOptions::new(), &saved).open(source()).unwrap();
        assert_eq!((again.info(), again.notes()), (first.info(), first.notes()));
    }
}

#[test]
fn a_conflict_is_refused_as_flags_and_in_the_library_and_a_given_flag_wins_over_a_saved_one() {
    for option in DEFINITIONS {
        for rival in option.conflicts {
            let lines = [sample(&option.long_flag()), sample(&rival.replace('_', "-"))];
            assert!(parse(&lines.join(" ")).is_err(), "{lines:?}");

            let [given, other] = lines.map(|line| parse(line).unwrap());
            let saved = exported(&other.open(source()).unwrap());
            let mut both = given.clone();
            let rival = DEFINITIONS.iter().find(|it| it.name == *rival).unwrap();
            (rival.slot_mut)(&mut both).restore(&saved[rival.name]).unwrap();
            assert_eq!(both.open(source()).unwrap_err().kind(), LoadErrorKind::Options);

            assert!(!(rival.slot)(&reopened(given, &saved)).is_given());
        }
    }
}

#[test]
fn a_document_may_lack_keys_or_have_more_but_a_wrong_type_is_named() {
    let saved = |options: Value| options.as_object().unwrap().clone();
    let old = saved(json!({"weight": "km", "source": "via", "undirected": true, "new": 1}));
    let options = reopened(ReadOptions::new().weight("days"), &old);
    assert_eq!((options.weight.unwrap(), options.source.unwrap()), ("days".into(), "via".into()));
    let old = ReadOptions::from_json(&old).unwrap();
    let elsewhere = ReadOptions::new().or_saved(&old, Reopener::Command, false);
    assert_eq!((elsewhere.weight, elsewhere.undirected), (None, true));
    let error = ReadOptions::from_json(&saved(json!({"strict": "yes"}))).unwrap_err();
    assert!(error.contains("\"strict\""));
}
