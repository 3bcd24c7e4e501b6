//! Communities, and the nodes most alike.

use super::*;

/// Σ_c (the flow within c − resolution·π_c²), from the dense chain.
fn modularity(case: &Case, community_of: &[usize], resolution: f64) -> f64 {
    let (steps, shares) = (transitions(case), Careful::of(case).stationary);
    let pairs = (0..shares.len()).flat_map(|i| (0..shares.len()).map(move |j| (i, j)));
    let within = pairs.filter(|&(i, j)| community_of[i] == community_of[j]);
    within.map(|(i, j)| shares[i] * (steps[(i, j)] - resolution * shares[j])).sum()
}

fn is_connected(graph: &Graph, nodes: &[usize]) -> bool {
    let (mut reached, mut done) = (vec![nodes[0]], 0);
    while let Some(&node) = reached.get(done) {
        for (other, _) in graph.arcs_from(node).chain(graph.arcs_into(node)) {
            if nodes.contains(&other) && !reached.contains(&other) {
                reached.push(other);
            }
        }
        done += 1;
    }
    reached.len() == nodes.len()
}

#[test]
fn a_partition_has_its_true_modularity_and_connected_communities_in_order() {
    for (seed, case) in hard_cases().enumerate() {
        let options = Partitioning { resolution: [1.0, 0.3, 4.0][seed % 3], seed: seed as u64 };
        let engine = case.engine();
        let found = engine.partition(options, &unwatched()).unwrap();
        let truth = modularity(&case, &found.community_of, options.resolution);
        assert!((found.modularity - truth).abs() <= 1e-9, "{seed}: {found:?} has {truth}");
        assert!(found.communities.is_sorted_by(|a, b| a.stationary >= b.stationary * (1.0 - 1e-9)));
        for (community, members) in found.communities.iter().enumerate() {
            let shares = members.nodes.iter().map(|&node| engine.stationary()[node]);
            assert_close(members.stationary, shares.clone().sum());
            assert!(shares.is_sorted_by(|a, b| *a >= b * (1.0 - 1e-9)));
            assert!(members.nodes.iter().all(|&node| found.community_of[node] == community));
            assert!(is_connected(&case.graph, &members.nodes), "{seed}");
        }
    }
}

#[test]
fn on_small_graphs_the_modularity_is_nearly_always_the_best_of_all_partitions() {
    const SIZE: usize = 7;
    let mut partitions = vec![vec![0]];
    for _ in 1..SIZE {
        let longer = |start: &Vec<usize>| {
            let next = 0..=start.iter().max().unwrap() + 1;
            next.map(|community| [&start[..], &[community]].concat()).collect::<Vec<_>>()
        };
        partitions = partitions.iter().flat_map(longer).collect();
    }
    let is_best = |&seed: &u64| {
        let graph = Graph::from_arcs(random_arcs(SIZE, 2.0, seed));
        let case = Case { teleport: (seed % 2 == 0).then_some(0.3), ..Case::plain(graph) };
        let found = case.engine().communities(&unwatched()).unwrap().modularity;
        let members = |of: &[usize], it| Vec::from_iter((0..SIZE).filter(|&node| of[node] == it));
        let allowed =
            |of: &&Vec<usize>| of.iter().all(|&it| is_connected(&case.graph, &members(of, it)));
        partitions.iter().filter(allowed).all(|of| modularity(&case, of, 1.0) <= found + 1e-9)
    };
    assert!((0..20).filter(is_best).count() >= 19);
}

#[test]
fn a_ring_of_cliques_falls_into_them_at_a_resolution_that_can_tell_them_apart() {
    let clique = |first: usize| {
        let pairs = (0..5).flat_map(move |a| (0..a).map(move |b| (first + a, first + b, 1.0)));
        pairs.chain([(first, (first + 6) % 200, 1.0)])
    };
    let engine = analyse(both_ways((0..200).step_by(5).flat_map(clique)));
    let at = |resolution| engine.partition(Partitioning { resolution, seed: 0 }, &unwatched());
    let cliques: Vec<usize> = (0..200).map(|node| node / 5).collect();
    assert_eq!(at(3.0).unwrap().community_of, cliques);
    assert!((20..30).contains(&at(1.0).unwrap().communities.len()));
    assert_eq!([0.0, 1e300].map(|it| at(it).unwrap().communities.len()), [1, 200]);
}

#[test]
fn a_seed_gives_one_partition_on_any_number_of_threads() {
    let on = |threads: usize, seed: u64| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            let engine = analyse(Graph::from_arcs(random_arcs(1500, 0.0, 1)));
            let found = engine.partition(Partitioning { resolution: 1.0, seed }, &unwatched());
            found.unwrap().community_of.clone()
        })
    };
    assert_eq!(on(1, 7), on(5, 7));
    assert_ne!(on(1, 7), on(1, 8));
}

#[test]
fn the_cluster_order_keeps_each_community_whole() {
    for case in hard_cases().step_by(3).chain(mild_graphs().map(Case::plain)) {
        let engine = case.engine();
        let (order, found) =
            (engine.order(Order::Cluster, &unwatched()), engine.communities(&unwatched()));
        let (order, found) = (order.unwrap(), found.unwrap());
        let runs = found.runs(&order);
        assert_eq!(runs.len(), found.communities.len());
        assert!(runs.iter().all(|(it, run)| run.len() == found.communities[*it].nodes.len()));
    }
}

#[test]
fn the_nodes_most_alike_have_their_affinities_in_order_and_exact_times() {
    for (seed, case) in hard_cases().enumerate() {
        let (engine, careful) = (case.engine(), Careful::of(&case));
        let (size, affinity) = (case.graph.node_count(), whole_matrix(&engine, Measure::Affinity));
        let node = seed % size;
        let alike = engine.near(node, usize::MAX, &unwatched()).unwrap();
        assert_eq!(alike.len(), size - 1);
        assert!(alike.is_sorted_by(|a, b| a.affinity.value >= b.affinity.value - 1e-9));
        let back = careful.hitting_times(&[node]);
        for other in &alike {
            let there = careful.hitting_times(&[other.node])[node];
            assert!((other.affinity.value - affinity[(node, other.node)]).abs() <= 1e-9);
            assert_close(other.pair.hitting_time, there);
            assert_close(other.pair.reverse_hitting_time, back[other.node]);
            assert_close(other.pair.resistance, (there + back[other.node]) / careful.volume);
        }
        let first = engine.near(node, 2, &unwatched()).unwrap();
        assert!(first.iter().map(|it| it.node).eq(alike[..2].iter().map(|it| it.node)));
    }
}

#[test]
fn the_times_from_any_node_of_a_long_path_keep_their_digits() {
    let last = 20_000;
    let engine = analyse(both_ways((0..last).map(|node| (node, node + 1, 1.0))));
    // Going up takes j² − i² steps, and going down the same counted from the other end.
    let time = |from: usize, to: usize| {
        if from < to { to * to - from * from } else { (last - to).pow(2) - (last - from).pow(2) }
    };
    for node in [0, 7000, last] {
        for other in engine.near(node, usize::MAX, &unwatched()).unwrap() {
            assert_close(other.pair.hitting_time, time(node, other.node) as f64);
            assert_close(other.pair.reverse_hitting_time, time(other.node, node) as f64);
        }
    }
}
