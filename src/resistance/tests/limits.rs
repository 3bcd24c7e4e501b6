//! Range, memory and cancellation.

use super::*;
use crate::resistance::error::OutOfRange;

/// A path on which each step back is 10 times as likely as a step on, so π spans n powers of ten.
fn drift(n: usize) -> Case {
    Case::plain(Graph::from_arcs(
        (1..n).flat_map(|node| [(node - 1, node, 1.0), (node, node - 1, 10.0)]),
    ))
}

#[test]
fn a_vast_range_is_exact_until_it_is_refused_by_name() {
    let (engine, careful) = (drift(270).engine(), Careful::of(&drift(270)));
    assert_close(pair(&engine, 269, 268).hitting_time, 1.0);
    for (objective, ground, node) in
        Objective::ALL.into_iter().flat_map(|it| [(it, 0, 269), (it, 269, 0)])
    {
        let set =
            Grounded::new(&engine, &[ground], Tracking::Gains(objective), &unwatched()).unwrap();
        assert_close(set.gain(node).value, careful.gains(objective, &[ground])[node]);
    }
    for n in [300, 330, 3000] {
        assert_eq!(
            drift(n).try_engine().unwrap_err(),
            Error::Range(OutOfRange::RoundTrip("291".into()))
        );
    }
}

#[test]
fn pairs_need_no_stationary_distribution() {
    let factoriser = drift(3000).factoriser(MemoryLimit::Free).unwrap();
    let near = factoriser.pairs(&[(0, 1), (5, 5)], &unwatched()).unwrap();
    // From 1 the walk drifts back at 9 steps in 11, and leaves for 0 before it returns at 10 in 11.
    assert_close(near[0].hitting_time, 1.0);
    assert_close(near[0].reverse_hitting_time, 11.0 / 9.0);
    assert_close(near[0].reverse_escape_probability.unwrap(), 10.0 / 11.0);
    assert_eq!((near[1].resistance, near[1].escape_probability), (0.0, None));
    let far = factoriser.pairs(&[(0, 2000)], &unwatched());
    assert!(matches!(far, Err(Error::Range(OutOfRange::Passage { .. }))));

    let progress = unwatched();
    let mut rows = factoriser.matrix(Measure::Commute, &[1, 0], &progress).unwrap().unwrap();
    assert_close(rows.next_row().unwrap().unwrap()[1], 20.0 / 9.0);
}

#[test]
fn a_faint_voltage_keeps_its_digits_beside_a_remote_node() {
    // Along a path whose every node also leads to the ground, the voltage falls by 2.618 a node.
    let fan = (1..=660).flat_map(|node| {
        [(0, node, 1.0), (node, 0, 1.0), (node - 1, node, 1.0), (node, node - 1, 1.0)]
    });
    let fan = fan.skip(2).chain([(0, 661, 1e-200), (661, 0, 1.0)]);
    let group = analyse(Graph::from_arcs(fan)).group(&[0], Some(1), &unwatched()).unwrap();
    let (voltage, ratio) = (group.voltage.unwrap(), (3.0 - 5f64.sqrt()) / 2.0);
    assert_close(voltage[640], ratio.powi(639));
}

#[test]
fn weights_at_the_ends_of_the_range_are_refused() {
    for weights in [[1e308, 1e308, 1.0], [5e-324, 5e-324, 5e-324], [1e-300, 1e-300, 1e300]] {
        let graph = Graph::from_arcs([(0, 1, weights[0]), (1, 0, weights[1]), (0, 0, weights[2])]);
        let indices = Case::plain(graph).try_engine().and_then(|it| it.indices(&unwatched()));
        assert!(matches!(indices, Err(Error::Range(_))), "{indices:?}");
    }
}

#[test]
fn with_no_spare_memory_factors_give_way_and_every_number_stays() {
    for (seed, case) in hard_cases().enumerate().step_by(5) {
        // No job is admitted, so nothing at all is spare.
        let factoriser = case.factoriser(MemoryLimit::Work(1)).unwrap();
        let (cramped, roomy) = (Engine::new(&factoriser, &unwatched()).unwrap(), case.engine());
        let nodes = Dice::new(seed as u64).distinct(4, case.graph.node_count());
        let numbers = |engine: &Engine| {
            let tracking = Tracking::Gains(Objective::Resistance);
            let set = Grounded::new(engine, &nodes[..1], tracking, &unwatched()).unwrap();
            let (larger, gain) = set.with(nodes[1], &unwatched()).unwrap();
            let kemeny = engine.kemeny(&unwatched()).unwrap().value;
            let late_gain = set.with(nodes[2], &unwatched()).unwrap().1;
            let times = whole_matrix(engine, Measure::Hitting);
            times
                .iter()
                .copied()
                .chain([gain, kemeny, late_gain, larger.value().unwrap().value])
                .collect::<Vec<_>>()
        };
        numbers(&cramped)
            .into_iter()
            .zip(numbers(&roomy))
            .for_each(|(got, want)| assert_close(got, want));
        assert!(factoriser.sets_of_factors() <= 1);
    }
}

#[test]
fn a_cancelled_question_can_be_asked_again() {
    let (engine, cancelled) = (analyse(Graph::from_arcs(random_arcs(50, 1.0, 1))), Progress::new());
    cancelled.cancel();
    let ask = |progress: &Progress| {
        [
            engine.indices(progress).err(),
            engine.pairs(&[(0, 1)], progress).err(),
            engine.group(&[2], None, progress).err(),
            engine.order(Order::Cluster, progress).err(),
            engine.block_means(Measure::Hitting, &[&[0]], &[&[1]], progress).err(),
        ]
    };
    assert!(ask(&cancelled).iter().all(|error| matches!(error, Some(Error::Cancelled(_)))));
    assert!(ask(&unwatched()).iter().all(Option::is_none));
}
