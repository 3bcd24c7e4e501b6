//! Range, memory and cancellation.

use std::sync::Arc;

use super::*;

/// A path on which each step back is 10 times as likely as a step on, so π spans n powers of ten.
fn drift(n: usize) -> Arc<Graph> {
    Arc::new(Graph::from_arcs(
        (1..n).flat_map(|node| [(node - 1, node, 1.0), (node, node - 1, 10.0)]),
    ))
}

#[test]
fn a_vast_range_is_exact_until_it_is_refused() {
    let analysis = Analysis::new(drift(270), None, &unwatched()).unwrap();
    assert_close(pair(&analysis, 269, 268).hitting_time, 1.0);
    let set = Grounded::new(&analysis, &[0], Tracking::Gains, &unwatched()).unwrap();
    assert_close(set.gain(269).value, Careful::new(analysis.graph()).gains(&[0])[269]);
    for n in [300, 330, 3000] {
        assert_eq!(Analysis::new(drift(n), None, &unwatched()).unwrap_err(), Error::Range);
    }
}

#[test]
fn weights_at_the_ends_of_the_range_are_refused() {
    for weights in [[1e308, 1e308, 1.0], [5e-324, 5e-324, 5e-324], [1e-300, 1e-300, 1e300]] {
        let graph = Graph::from_arcs([(0, 1, weights[0]), (1, 0, weights[1]), (0, 0, weights[2])]);
        let indices = Analysis::new(Arc::new(graph), None, &unwatched())
            .and_then(|it| it.indices(&unwatched()));
        assert_eq!(indices.unwrap_err(), Error::Range);
    }
}

#[test]
fn a_job_is_refused_with_a_figure_that_would_be_enough() {
    let mut dice = Dice::new(0);
    let arcs = (0..8000)
        .map(|arc| (arc % 800, if arc < 800 { (arc + 1) % 800 } else { dice.below(800) }, 1.0));
    let graph = Arc::new(Graph::from_arcs(arcs));
    let open = |job, limit| Analysis::for_job(Arc::clone(&graph), job, Some(limit), &unwatched());
    let needed = |job| match open(job, 1_000_000) {
        Err(Error::Memory { needed, limit: 1_000_000 }) => needed + 1000,
        other => panic!("not refused: {:?}", other.err()),
    };
    assert!(needed(Job::Quantities) < needed(Job::Selection));
    let small = open(Job::Quantities, needed(Job::Quantities)).unwrap();
    assert!(small.indices(&unwatched()).is_ok());
    assert!(matches!(Grounded::prepare(&small, &unwatched()), Err(Error::Memory { .. })));
    assert_eq!(
        Grounded::prepare(&open(Job::Selection, needed(Job::Selection)).unwrap(), &unwatched()),
        Ok(())
    );
}

#[test]
fn a_cancelled_question_can_be_asked_again() {
    let (analysis, cancelled) =
        (analyse(Graph::from_arcs(random_arcs(50, 1.0, 1))), Progress::new());
    cancelled.cancel();
    let ask = |progress: &Progress| {
        [
            analysis.indices(progress).err(),
            analysis.pairs(&[(0, 1)], progress).err(),
            analysis.group(&[2], None, progress).err(),
            analysis.order(Order::Cluster, progress).err(),
            analysis.block_means(Measure::Hitting, &[&[0]], &[&[1]], progress).err(),
        ]
    };
    assert!(ask(&cancelled).iter().all(|error| matches!(error, Some(Error::Cancelled(_)))));
    assert!(ask(&unwatched()).iter().all(Option::is_none));
}
