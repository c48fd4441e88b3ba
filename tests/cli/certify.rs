use std::collections::BTreeSet;
use std::fs;

use crate::support::{Sandbox, arrows, eosin, files_in, repository, strings};

/// Where the part of a certificate that depends on the program starts.
const PROGRAM: &str = "(** * The program ";
const CLOSED: &str = "Closed under the global context";

fn certify(program: &str) -> String {
    eosin(&["certify", "-"], program).exits(0).out
}

fn generated(seed: u32) -> String {
    let report =
        eosin(&["check", "--random=1", "--show=program", &format!("--seed={seed}")], "").exits(0).out;
    report.split_once("\n\n").unwrap().0.to_owned()
}

/// What Coq prints, or its error.
fn coq(text: &str) -> Result<String, String> {
    let sandbox = Sandbox::new().with("checked.v", text);
    let ran = sandbox.command("coqc").arg("checked.v").output().expect("coqc is installed");
    let [out, err] = [ran.stdout, ran.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    if ran.status.success() && err.is_empty() { Ok(out) } else { Err(err) }
}

/// The certificates in one file, so that their common proof is checked once. `more` follows each.
fn together(certificates: &[String], more: impl Fn(usize) -> String) -> String {
    let proof = certificates[0].split_once(PROGRAM).unwrap().0;
    let module = |(index, certificate): (usize, &String)| {
        format!(
            "Module M{index}.\n{}{}\nEnd M{index}.\n",
            certificate.strip_prefix(proof).unwrap(),
            more(index)
        )
    };
    proof.to_owned() + &certificates.iter().enumerate().map(module).collect::<String>()
}

#[test]
fn a_certificate_claims_what_analyze_prints() {
    for file in files_in("tests/cases", "ow") {
        let program = fs::read_to_string(file).unwrap();
        let (certificate, result) =
            (certify(&program), eosin(&["analyze", "-", "--format=json"], &program).json());
        let claim = |line: &str| Some(line.split_once(":: (* ")?.1.strip_suffix(" *)")?.to_owned());
        let claims: BTreeSet<_> = certificate.lines().filter_map(claim).collect();
        let printed =
            &arrows(&result["flows"], "source", "store") | &arrows(&result["points_to"], "store", "site");
        assert_eq!(claims, printed.iter().map(|arrow| arrow.escape_default().to_string()).collect());
        assert!(certificate.ends_with("Print Assumptions certificate.\n") && !certificate.contains("Eosin"));
    }
}

#[test]
fn only_owhile_and_the_plain_analysis_are_certified() {
    eosin(&["certify", "-", "--language=js"], "let x").refuses("takes O'While only");
    eosin(&["certify", "-", "--strong-updates"], "x = 1").refuses("--strong-updates");
    eosin(&["certify", "-", "-o", "my-program.v"], "x = 1")
        .exits(0)
        .warns("will not take a file with this name");
    assert_eq!(eosin(&["certify", "-"], "x = ").exits(2).out, "");
}

#[test]
#[ignore = "needs Coq"]
fn the_proof_has_no_assumptions() {
    let project = fs::read_to_string(repository("rules/proof/_CoqProject")).unwrap();
    let files: Vec<_> = project.lines().filter(|line| line.ends_with(".v")).collect();
    assert_eq!(files.len(), files_in("rules/proof", "v").len());
    let theorems = [
        "run_agrees_with_the_rules",
        "more_fuel_keeps_flows",
        "soundness",
        "soundness_for_derivations",
        "analyze_is_direct",
        "analyze_is_sound",
        "accepted_claims_cover",
        "printed_rules_are_unsound",
    ];
    let questions: String = theorems.map(|theorem| format!("Print Assumptions {theorem}.\n")).concat();
    let mut sandbox =
        Sandbox::new().with("Ask.v", format!("From Eosin Require Import Certificate Paper.\n{questions}"));
    for file in &files {
        sandbox = sandbox.with(file, fs::read(repository("rules/proof").join(file)).unwrap());
    }
    let compile = |file: &&str| {
        let ran =
            sandbox.command("coqc").args(["-w", "+default", "-Q", ".", "Eosin", file]).output().unwrap();
        assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
        String::from_utf8(ran.stdout).unwrap()
    };
    let printed: String = files.iter().chain(&["Ask.v"]).map(compile).collect();
    assert_eq!(printed, format!("{CLOSED}\n").repeat(theorems.len()));
}

#[test]
#[ignore = "needs Coq"]
fn the_examples_are_certified() {
    for file in files_in("examples", "ow") {
        assert_eq!(coq(&certify(&fs::read_to_string(file).unwrap())).unwrap().trim(), CLOSED);
    }
}

#[test]
#[ignore = "needs Coq"]
fn awkward_programs_and_names_are_certified() {
    let loops: String =
        (0..200).map(|level| format!("i{level} = 0; while c do {{ i{level} = i{level} + x; ")).collect();
    let programs = [
        String::new(),
        "größe = _; Qed = größe.名前; program = -9223372036854775807; fun.skip = Qed; start = {}".to_owned(),
        format!("x = 0{}", " + k".repeat(3000)),
        "x = k;".repeat(3000),
        loops + &"}".repeat(200),
    ];
    let mut certificates = programs.map(|program| certify(&program)).to_vec();
    let name = "a *) Axiom no : False. (* \" é.ow";
    certificates.push(Sandbox::new().with(name, "x = k").run(&["certify", name]).exits(0).out);
    let checked = together(&certificates, |_| "Fail Check no.".to_owned());
    assert_eq!(coq(&checked).unwrap().matches(CLOSED).count(), certificates.len());
}

#[test]
#[ignore = "needs Coq"]
fn a_certificate_without_a_real_flow_or_pointer_is_rejected() {
    for (program, claim) in [
        ("x = true; y = x", "(* x@1:1 -> y@1:11 *)"),
        ("while true do x = k", "(* k@input -> x@1:15 *)"),
        ("o = {}; o.f = k; y = o.f", "(* {}@1:5.f@1:11 -> y@1:18 *)"),
        ("o = {}; p = o", "(* p@1:9 -> {}@1:5 *)"),
    ] {
        let whole = certify(program);
        let rest: Vec<_> = whole.lines().filter(|line| !line.ends_with(claim)).collect();
        assert_eq!(rest.len() + 1, whole.lines().count());
        let error = coq(&rest.join("\n")).unwrap_err();
        assert!(error.contains("accepts claimed_flows claimed_pointers program = true"), "{error}");
    }
}

/// The same run in both interpreters has the same trace, the same ending, and the same flows at the same times.
#[test]
#[ignore = "needs Coq"]
fn generated_programs_are_certified_and_run_alike() {
    let programs: Vec<_> = (0..50).map(generated).collect();
    let certificates: Vec<_> = programs.iter().map(|program| certify(program)).collect();
    let runs: Vec<_> = (0..).zip(&programs).map(|(seed, program)| Run::new(seed, program)).collect();
    let checked = together(&certificates, |index| runs[index].as_theorem(&certificates[index]));
    assert_eq!(coq(&checked).unwrap().matches(CLOSED).count(), 50);

    let endings: BTreeSet<_> = runs.iter().map(|run| run.result["outcome"].to_string()).collect();
    let atoms: BTreeSet<_> = runs.iter().flat_map(|run| strings(&run.result["trace"])).collect();
    let flows: usize = runs.iter().map(|run| run.result["flows"].as_array().unwrap().len()).sum();
    assert_eq!((endings.len(), atoms.len()), (3, 52));
    assert!(flows > 500);
}

struct Run {
    inputs: Vec<(&'static str, String)>,
    fuel: u64,
    result: serde_json::Value,
}

impl Run {
    /// Some runs lack an input, or have little fuel.
    fn new(seed: u64, program: &str) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut inputs = ["x", "y", "z", "k"].map(|name| (name, random.i8(-3..6).to_string())).to_vec();
        inputs.extend(["p", "q", "r"].map(|name| (name, random.bool().to_string())));
        inputs.retain(|_| random.u8(..20) > 0);
        let fuel = if seed.is_multiple_of(5) { random.u64(..150) } else { 2000 };
        let mut flags = vec![format!("--fuel={fuel}")];
        flags.extend(inputs.iter().map(|(name, value)| format!("--input={name}={value}")));
        let mut arguments = vec!["run", "-", "--format=json", "--show=trace"];
        arguments.extend(flags.iter().map(String::as_str));
        Self { result: eosin(&arguments, program).json(), inputs, fuel }
    }

    fn as_theorem(&self, certificate: &str) -> String {
        let input = |(name, value): &(&str, String)| {
            let kind = if value.parse::<bool>().is_ok() { "boolean" } else { "integer" };
            let is_used = certificate.contains(&format!("Definition {name}' "));
            is_used.then(|| format!("if v =? {name}' then Some ({kind} ({value})) else "))
        };
        let atom = |atom: &serde_json::Value| match atom.as_str().unwrap().split_once('_').unwrap() {
            (rule, "i") => format!("Entered Rule.{rule}"),
            (rule, _) => format!("Finished Rule.{rule}"),
        };
        let (_, first_point) = certificate.split_once(PROGRAM).unwrap().1.split_once("(obj ").unwrap();
        let width = first_point.split([')', '_']).nth(1).unwrap().len();
        let timed = |flow: &serde_json::Value, end: &str| {
            format!("({}, {}%N)", node(flow[end].as_str().unwrap(), width), flow[format!("{end}_time")])
        };
        let flow =
            |flow: &serde_json::Value| format!("({}, {})", timed(flow, "source"), timed(flow, "store"));
        let list = |key: &str, item: &dyn Fn(&serde_json::Value) -> String| {
            self.result[key].as_array().unwrap().iter().map(item).collect::<Vec<_>>().join("; ")
        };
        let ending = match self.result["outcome"].as_str().unwrap() {
            "ok" => "Some Done",
            "error" => "Some Error",
            _ => "None",
        };
        format!(
            "Definition o := run program (fun v => {inputs} None) {fuel}.
             Definition timed n := (untimed n, match n with Input _ => 0%N | Object m | Write m | FieldWrite _ m => time m end).
             Definition same (a b : node point * N) := same_node (fst a) (fst b) && N.eqb (snd a) (snd b).
             Definition among ours theirs := forallb (fun '(a, b) => existsb (fun '(c, d) => same a c && same b d) theirs) ours.
             Goal let made := map (fun '(a, b) => (timed a, timed b)) (flows (reached o)) in let expected := [{flows}] in
               (ending o, rev (trace (reached o)), among made expected, among expected made) = ({ending}, [{trace}], true, true).
             Proof. vm_compute. reflexivity. Qed.",
            inputs = self.inputs.iter().filter_map(input).collect::<String>(),
            fuel = self.fuel,
            flows = list("flows", &flow),
            trace = list("trace", &atom),
        )
    }
}

/// A node's name, in Coq. Columns have `width` digits.
fn node(name: &str, width: usize) -> String {
    let point = |part: &str| {
        let (line, column) = part.split_once('@').unwrap().1.split_once(':').unwrap();
        format!("{line}_{column:0>width$}")
    };
    match (name.strip_suffix("@input"), name.split_once('.')) {
        (Some(variable), _) => format!("Input {variable}'"),
        (_, Some((site, write))) => format!("FieldWrite {} {}", point(site), point(write)),
        _ if name.starts_with('{') => format!("Object {}", point(name)),
        _ => format!("Write {}", point(name)),
    }
}
