use super::*;
use crate::owhile::analysis::Rules;
use crate::solver::mutation;
use crate::testing::parse;

fn plan(rules: Rules, strong_updates: bool, implicit: bool) -> Plan {
    Plan {
        options: Options { rules, strong_updates, implicit, exact: false },
        runs: 4,
        fuel: 2000,
        lists_flows: false,
    }
}

fn first_miss(plan: &Plan, programs: u64) -> Option<Miss> {
    (0..programs).find_map(|seed| plan.check_generated(seed).unwrap().miss)
}

#[test]
fn generated_programs_show_no_miss_and_use_every_rule() {
    for (strong_updates, implicit) in [(false, false), (true, false), (false, true), (true, true)] {
        let mut tally = Tally::default();
        (0..500).for_each(|seed| {
            tally.add(plan(Rules::Direct, strong_updates, implicit).check_generated(seed).unwrap())
        });
        assert_eq!(tally.miss.map(|miss| (miss.seed, miss.fault)), None);
        assert!(tally.outcomes[0] * 10 >= tally.outcomes.iter().sum::<u64>() * 7, "{:?}", tally.outcomes);
        assert!(tally.outcomes.iter().chain(&tally.rules).all(|&count| count > 0));
        assert!(tally.confirmed > 1000 && (tally.pairs > 1000) == implicit);
    }
}

#[test]
fn the_exact_analysis_shows_no_miss_and_runs_confirm_most_of_it() {
    for implicit in [false, true] {
        let mut plan = plan(Rules::Direct, false, implicit);
        plan.options.exact = true;
        let mut tally = Tally::default();
        (0..300).for_each(|seed| tally.add(plan.check_generated(seed).unwrap()));
        assert_eq!(tally.miss.map(|miss| (miss.seed, miss.fault)), None);
        assert!(implicit || tally.confirmed * 10 >= tally.flows * 7);
    }
}

#[test]
fn the_printed_rules_are_refuted_by_at_most_two_statements() {
    let plan = plan(Rules::Paper, false, false);
    for miss in (0..40)
        .filter_map(|seed| plan.check_generated(seed).unwrap().miss)
        .chain([first_miss(&plan, 5).unwrap()])
    {
        let miss = miss.shrink(&plan.options);
        let statements = miss.program.iter().filter(|(_, term)| {
            term.construct() != crate::owhile::syntax::Construct::Seq && !term.is_expression()
        });
        assert!(miss.is_minimal && statements.count() <= 2, "{}", miss.program);
    }
}

/// `cargo test mutation -- --nocapture` shows which program caught each.
#[test]
fn mutation_of_each_rule_is_caught() {
    let plans = [
        plan(Rules::Direct, false, false),
        plan(Rules::Direct, true, false),
        plan(Rules::Direct, false, true),
    ];
    let rules = mutation::sound_rules();
    assert!(rules.len() > 30);
    for rule in rules {
        let caught = mutation::without(rule, || {
            (0..3000).find_map(|seed| plans.iter().find_map(|plan| plan.check_generated(seed).unwrap().miss))
        });
        let rule = rule.split_whitespace().collect::<Vec<_>>().join(" ");
        let miss = caught.unwrap_or_else(|| panic!("nothing notices the loss of {rule}"));
        println!("seed {:4} {:12} {rule}", miss.seed.unwrap(), format!("{:?}", miss.fault.kind));
    }
}

#[test]
fn non_interference_fails_when_guards_are_ignored() {
    let program = parse("out = 0; if secret then out = 1");
    let settings = InputChooser::new(&program).settings(100, &mut Rng::with_seed(0));
    let outcome = |implicit| {
        let options = plan(Rules::Direct, false, implicit).options;
        let analysis = Analysis::new(
            &program,
            &options,
            Wanted { points_to: true, states: Watch::End, has_spare_thread: false },
        )
        .unwrap();
        let interference = Some(Interference::new(&program, &analysis));
        Checker { interference, ..Checker::new(&program, &options).unwrap() }
            .run(&settings)
            .map_err(|fault| fault.kind)
    };
    assert_eq!(outcome(false), Err(FaultKind::Interference));
    assert_eq!(outcome(true), Ok(()));
}

#[test]
fn inputs_get_the_kind_that_their_uses_need() {
    let program =
        parse("o = {}; o.f = flag; copy = o.f; if copy then n = count; total = n + 1; done = 1; x = done");
    let inputs = InputChooser::new(&program).settings(0, &mut Rng::with_seed(0)).inputs;
    let kinds: Vec<_> = inputs
        .iter()
        .map(|(name, value)| (name.as_str(), matches!(value, crate::owhile::run::Value::Boolean(_))))
        .collect();
    assert_eq!(kinds, [("count", false), ("flag", true), ("n", false)]);
}
