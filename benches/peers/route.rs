//! The shortest way between two junctions of 10,000 streets.

use std::collections::HashMap;

use curveyard::formats::Scene;
use curveyard::geometry::{DVec2, PointId};
use petgraph::algo::astar;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::network::{CURVES, town};
use crate::table::Row;
use crate::timing::{best_times, per_item};

const PAIRS: usize = 200;

/// The graph of a scene whose curves each lead from one junction to another.
fn graph_of(scene: &Scene) -> DiGraph<DVec2, f64> {
    let curves: HashMap<_, _> = (scene.curves.iter().map(|it| (&it.name, &it.curve))).collect();
    let mut graph = DiGraph::new();
    let mut first_ends = HashMap::new();
    for junction in &scene.junctions {
        let first = &junction.knots[0];
        let position = curves[&first.curve].point(PointId::Anchor(first.knot));
        let node = graph.add_node(position.expect("the knot is there"));
        for linked in &junction.knots {
            if let Some(other) = first_ends.insert(&linked.curve, node) {
                let length = curves[&linked.curve].path().expect("it is valid").length();
                graph.extend_with_edges([(node, other, length), (other, node, length)]);
            }
        }
    }
    graph
}

pub fn rows(scale: usize) -> Vec<Row> {
    let scene = town(scale * CURVES);
    let network = scene.network().expect("it is valid");
    let graph = graph_of(&scene);
    let ours = |&(from, to): &(usize, usize)| network.route(from, to).map(|route| route.length);
    let theirs = |&(from, to): &(usize, usize)| {
        let [from, to] = [from, to].map(NodeIndex::new);
        let estimate = |node| graph[node].distance(graph[to]);
        let found = astar(&graph, from, |it| it == to, |it| *it.weight(), estimate);
        found.map(|(length, _)| length)
    };

    let mut random = fastrand::Rng::with_seed(6);
    let mut any = || random.usize(..scene.junctions.len());
    let pairs: Vec<_> = (0..PAIRS).map(|_| (any(), any())).collect();
    for pair in &pairs {
        let (a, b) = ours(pair).zip(theirs(pair)).expect("there is a way");
        assert!((a - b).abs() < 1e-6);
    }
    let [ours, theirs] = best_times([per_item(&pairs, ours), per_item(&pairs, theirs)]);
    let row = Row::new("a route among 10,000 curves", ours, "petgraph's A*", theirs);
    vec![row.with_target(1.0)]
}
