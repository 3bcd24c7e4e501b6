//! The library gives the commands' numbers, and typed errors.

use ohmscope::petgraph::graph::{DiGraph, UnGraph};
use ohmscope::{Analysis, Error, Network, Progress, ReadOptions, SelectOptions, Strategy};
use serde_json::{Value, to_value};

use crate::sandbox::{KITE, Sandbox, assert_near};

/// Checks that `document` holds all that `part` does.
fn assert_holds(document: &Value, part: &Value) {
    match part {
        Value::Object(fields) => {
            fields.iter().for_each(|(key, it)| assert_holds(&document[key], it))
        }
        Value::Array(items) => {
            items.iter().enumerate().for_each(|(at, it)| assert_holds(&document[at], it))
        }
        Value::Number(number) => assert_near(document, number.as_f64().unwrap()),
        _ => assert_eq!(document, part),
    }
}

#[test]
fn results_are_the_rows_of_the_documents() {
    let sandbox = Sandbox::new();
    let analysis = Analysis::new(&Network::load(sandbox.path().join("kite.txt")).unwrap());
    let options = SelectOptions::new(3).strategy(Strategy::Random).seed(4).pin("b");
    for (line, field, result) in [
        ("summary kite.txt", "", to_value(analysis.summary().unwrap())),
        ("rank kite.txt", "/nodes", to_value(analysis.rank().unwrap())),
        ("pair kite.txt b d", "/pairs/0", to_value(analysis.pair("b", "d").unwrap())),
        (
            "group kite.txt a --voltage d",
            "",
            to_value(analysis.group_with_voltage(["a"], "d").unwrap()),
        ),
        (
            "select kite.txt -k 3 --strategy random --seed 4 --pin b",
            "",
            to_value(analysis.select(&options).unwrap()),
        ),
    ] {
        assert_holds(sandbox.json(line).pointer(field).unwrap(), &result.unwrap());
    }
}

#[test]
fn arcs_petgraph_and_files_give_the_same_graph() {
    let fingerprint = |network: Result<Network, Error>| network.unwrap().info().fingerprint;
    let file = |options: ReadOptions| {
        fingerprint(options.parse("loop.txt", b"0 1 2\n1 2 1\n2 0 1\n2 2 3\n"))
    };
    let arcs = [(0, 1, 1.5), (0, 1, 0.5), (1, 2, 1.0), (2, 0, 1.0), (2, 2, 3.0), (0, 2, 0.0)];
    let (directed, undirected) =
        (DiGraph::<(), f64>::from_edges(arcs), UnGraph::<(), f64>::from_edges(arcs));

    assert_eq!(fingerprint(Network::from_arcs(arcs)), file(ReadOptions::new()));
    let copy = Network::from_petgraph(&directed, |node, _| node.index(), |&weight| weight);
    assert_eq!(fingerprint(copy), file(ReadOptions::new()));
    let copy = Network::from_petgraph(&undirected, |node, _| node.index(), |&weight| weight);
    assert_eq!(fingerprint(copy), file(ReadOptions::new().undirected(true)));
    assert!(matches!(
        Network::from_petgraph(&directed, |_, _| "same", |_| 1.0),
        Err(Error::Input(_))
    ));
}

#[test]
fn each_failure_has_its_variant() {
    for weight in [-1.0, f64::NAN, f64::INFINITY, f64::MAX, 0.0] {
        assert!(matches!(
            Network::from_arcs([(1, 2, weight), (2, 1, weight)]),
            Err(Error::Input(_))
        ));
    }
    let kite = |options: ReadOptions| options.parse("kite.txt", KITE.as_bytes());
    assert!(matches!(kite(ReadOptions::new().format("none")), Err(Error::Input(_))));
    let cancelled = Progress::new();
    cancelled.cancel();
    assert_eq!(kite(ReadOptions::new().progress(&cancelled)).unwrap_err(), Error::Cancelled);

    let analysis = Analysis::new(&kite(ReadOptions::new()).unwrap());
    assert!(matches!(analysis.pair("a", "z"), Err(Error::Node { name, .. }) if name == "z"));
    assert!(matches!(analysis.group([""; 0]), Err(Error::Request(_))));
    assert!(matches!(analysis.select(&SelectOptions::new(9)), Err(Error::Request(_))));
    assert_eq!(analysis.pairs([("", ""); 0]), Ok(Vec::new()));
    let cramped = Analysis::new(&Network::example()).memory_limit(1000);
    assert!(
        matches!(cramped.summary(), Err(Error::Memory { needed, limit: 1000, .. }) if needed > 1000)
    );
}

#[test]
fn an_analysis_can_be_shared_between_threads() {
    let analysis = Analysis::new(&Network::example());
    let [one, other] = std::thread::scope(|scope| {
        [(); 2].map(|()| scope.spawn(|| analysis.summary().unwrap())).map(|it| it.join().unwrap())
    });
    assert_near(&one.kemeny.into(), other.kemeny);
}
