use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::*;
use crate::owhile::analysis::{Options, analyze, solve};
use crate::owhile::check::generate;
use crate::owhile::run::{Inputs, Settings, WithFlows, run};
use crate::testing::parse;

/// The length of the shortest chain of flows from `source` to each store.
fn distances(flows: &BTreeSet<(Node, Node)>, source: Node) -> BTreeMap<Node, usize> {
    let (mut distances, mut frontier) = (BTreeMap::new(), vec![source]);
    for distance in 1..=flows.len() {
        let next = flows.iter().filter(|(from, to)| frontier.contains(from) && !distances.contains_key(to));
        frontier = next.map(|&(_, to)| to).collect();
        distances.extend(frontier.iter().map(|&node| (node, distance)));
    }
    distances
}

/// Whether a run makes the chain, with each flow starting at the time when the one before it ended.
fn replays(program: &Program, solved: &Solved, links: &[Link], inputs: &Inputs) -> bool {
    let mut passes = WithFlows::default();
    run(program, &Settings { inputs: inputs.clone(), fuel: 30_000 }, &mut passes);
    let made: Vec<_> = passes
        .above
        .made()
        .iter()
        .map(|(from, to)| ((from.name(program), to.name(program)), from.time(), to.time()))
        .collect();
    let mut times: Option<BTreeSet<u64>> = None;
    for link in links {
        let names = (solved.labels.name(link.source).to_string(), solved.labels.name(link.store).to_string());
        let continuing = made.iter().filter(|(flow, from, _)| {
            *flow == names && times.as_ref().is_none_or(|times| times.contains(from))
        });
        times = Some(continuing.map(|&(_, _, to)| to).collect());
    }
    !times.unwrap().is_empty()
}

fn check_link(solved: &Solved, link: &Link) {
    let Solved { facts, objects, .. } = solved;
    for &(reason, value) in &link.rules {
        let is_backed = match reason {
            Reason::Object => facts.allocates.contains(&(value,)),
            Reason::Variable => value == link.source.value,
            Reason::Field => objects.sees.contains(&(value, link.source.site().unwrap(), link.source.value)),
            Reason::Base => facts.reads.iter().any(|read| read.0 == value),
            Reason::Operand => facts.combines.iter().any(|&(_, result)| result == value),
            Reason::Assignment => facts.assigns.iter().any(|&(_, write)| write == value),
            Reason::FieldAssignment | Reason::Target => facts.writes.iter().any(|write| write.0 == value),
            Reason::Guard => facts.tests.iter().any(|&(_, guard)| guard == value),
        };
        assert!(is_backed, "{reason:?}");
    }
    assert_eq!(link.alias.is_some(), link.source.site().is_some());
    if let Some(Alias { site, read, to_write, to_read }) = &link.alias {
        let write_base = facts.writes.iter().find(|write| write.0 == link.source.value).unwrap().1;
        let read_base = facts.reads.iter().find(|other| other.0 == *read).unwrap().1;
        assert!(
            [write_base, read_base]
                .iter()
                .chain(to_write)
                .chain(to_read)
                .all(|&holder| objects.holds.contains(&(holder, *site)))
        );
    }
}

#[test]
fn each_step_is_in_the_relations_and_each_witness_replays() {
    let (mut confirmed, mut possible, mut no_way) = (0, 0, 0);
    for seed in 0..150 {
        let mut random = Rng::with_seed(seed);
        let program = parse(&generate(&mut random));
        let options =
            Options { implicit: seed % 3 == 0, strong_updates: seed % 2 == 0, ..Options::default() };
        let solved = solve(&program, &options, false).unwrap();
        let flows: BTreeSet<_> = analyze(&program, &options).unwrap().flows.into_iter().collect();
        let nodes: Vec<_> = solved.nodes().collect();
        for _ in 0..8 {
            let (source, store) = (*random.choice(&nodes).unwrap(), *random.choice(&nodes).unwrap());
            let distances = distances(&flows, source);
            match explain(&solved, Some(&program), &[source], &[store]) {
                Explanation::NoWay { reached, ends } => {
                    assert!(!distances.contains_key(&store) && reached == distances.len());
                    assert!(
                        ends.iter().all(|end| distances.contains_key(end))
                            && ends.is_empty() == (reached == 0)
                    );
                    no_way += 1;
                }
                Explanation::Chain { links, witness } => {
                    assert_eq!(
                        (links.len(), links[0].source, links[links.len() - 1].store),
                        (distances[&store], source, store)
                    );
                    assert!(links.windows(2).all(|pair| pair[0].store == pair[1].source));
                    assert!(links.iter().all(|link| flows.contains(&(link.source, link.store))));
                    links.iter().for_each(|link| check_link(&solved, link));
                    assert!(witness.as_ref().is_none_or(|inputs| replays(&program, &solved, &links, inputs)));
                    *if witness.is_some() { &mut confirmed } else { &mut possible } += 1;
                }
                _ => panic!("two nodes have a chain, or no way"),
            }
        }
    }
    assert!(confirmed > 50 && possible > 10 && no_way > 50, "{confirmed} {possible} {no_way}");
}
