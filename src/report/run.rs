//! The output of `eosin run`.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::{Map, json};

use super::proof::Formula;
use super::typesetting::item;
use super::{Each, Palette, SCHEMA, Shown, count, json_line, monitor, run_derivation};
use crate::owhile::monitor::Cause;
use crate::owhile::run::derivation::Judgement;
use crate::owhile::run::{Atom, Cell, Inputs, Location, Outcome, Run, TimedNode, Untimed, Value};

/// The parts that are `None` are not shown.
pub(crate) struct Report<'a> {
    pub(crate) run: &'a Run<'a>,
    /// If the monitor has stopped the run, the way of the secret.
    pub(crate) leak: &'a [Cause],
    pub(crate) shows_state: bool,
    pub(crate) flows: Option<&'a [(TimedNode, TimedNode)]>,
    /// How many of them text lists.
    pub(crate) max_flows: usize,
    pub(crate) trace: Option<&'a [Atom]>,
    pub(crate) derivation: Option<&'a [Judgement]>,
}

impl Report<'_> {
    pub(crate) fn text(&self, out: &mut dyn Write, palette: Palette) -> io::Result<()> {
        let program = self.run.program;
        writeln!(out, "outcome: {}", Outcome::WORDS[self.run.outcome.index()])?;
        if !self.leak.is_empty() {
            monitor::leak_text(out, palette, program, self.leak)?;
        }
        if self.shows_state {
            palette.heading(out, "final state")?;
            for (cell, value) in self.run.state.cells() {
                match cell {
                    Cell::Variable(variable) => write!(out, "  {} = {value}", &program.names[variable])?,
                    Cell::Field(object, field) => {
                        write!(out, "  {object}.{} = {value}", &program.names[field])?
                    }
                }
                match value {
                    Value::Object(object) => writeln!(out, ", from {}", self.site(object))?,
                    _ => writeln!(out)?,
                }
            }
        }
        if let Some(flows) = self.flows {
            palette.heading(
                out,
                format_args!("{} (source [time] -> store [time])", count(flows.len(), "flow")),
            )?;
            for (source, store) in flows.iter().take(self.max_flows) {
                let name = |node: &TimedNode| node.untimed().name(program);
                writeln!(
                    out,
                    "  {} [{}] -> {} [{}]",
                    name(source),
                    source.time(),
                    name(store),
                    store.time()
                )?;
            }
            if flows.len() > self.max_flows {
                writeln!(
                    out,
                    "  … and {} more; `--show flows` lists them all",
                    flows.len() - self.max_flows
                )?;
            }
        }
        if let Some(trace) = self.trace {
            palette.heading(out, format_args!("trace of {}", count(trace.len(), "atom")))?;
            for line in trace.chunks(16) {
                line.iter().try_for_each(|atom| write!(out, " {atom}"))?;
                writeln!(out)?;
            }
        }
        if let Some(judgements) = self.derivation {
            palette.heading(out, "derivation")?;
            run_derivation::proof(program, judgements).text(out)?;
        }
        Ok(())
    }

    pub(crate) fn latex(&self, out: &mut dyn Write) -> io::Result<()> {
        let program = self.run.program;
        if self.shows_state {
            let [environment, heap] = run_derivation::state(program, &self.run.state);
            paragraph(out, [format!("E = {}", environment.latex), format!("H = {}", heap.latex)])?;
        }
        if let Some(flows) = self.flows {
            let node =
                |node: &TimedNode| format!("{}^{{{}}}", Formula::code(node.name(program)).latex, node.time());
            paragraph(
                out,
                flows
                    .iter()
                    .map(|(source, store)| format!(r"{} \rightsquigarrow {}", node(source), node(store))),
            )?;
        }
        if let Some(trace) = self.trace {
            let atom = |atom: &Atom| match atom {
                Atom::In(rule) => format!(r"\textsc{{{rule}}}_i"),
                Atom::Out(rule) => format!(r"\textsc{{{rule}}}_o"),
            };
            paragraph(out, trace.iter().map(atom))?;
        }
        self.derivation.map_or(Ok(()), |judgements| run_derivation::proof(program, judgements).latex(out))
    }

    pub(crate) fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        #[derive(Serialize)]
        struct Ran<F, T> {
            schema: u32,
            outcome: &'static str,
            flows: F,
            #[serde(skip_serializing_if = "Option::is_none")]
            trace: Option<T>,
            #[serde(flatten)]
            rest: Map<String, serde_json::Value>,
        }
        #[derive(Serialize)]
        struct Flow<N> {
            source: N,
            source_time: u64,
            store: N,
            store_time: u64,
        }
        let name = |node: &TimedNode| Shown(node.untimed().name(self.run.program));
        let flow = |(source, store): &(TimedNode, TimedNode)| Flow {
            source: name(source),
            source_time: source.time(),
            store: name(store),
            store_time: store.time(),
        };
        let mut rest = Map::new();
        if let Outcome::Aborted(error) = &self.run.outcome
            && let Some(at) = error.position()
        {
            rest.insert("error".into(), json!({"message": error.message(), "file": error.file(), "line": at.line, "column": at.column}));
        }
        rest.extend(
            (!self.leak.is_empty()).then(|| ("leak".into(), monitor::leak_json(self.run.program, self.leak))),
        );
        rest.extend(self.shows_state.then(|| ("state".into(), self.state_json())));
        rest.extend(
            self.derivation.map(|judgements| ("derivation".into(), self.derivation_json(judgements))),
        );
        let ran = Ran {
            schema: SCHEMA,
            outcome: Outcome::WORDS[self.run.outcome.index()],
            flows: Each(self.flows.unwrap_or_default().iter().map(flow)),
            trace: self.trace.map(|trace| Each(trace.iter().map(Shown))),
            rest,
        };
        json_line(out, &ran)
    }

    fn state_json(&self) -> serde_json::Value {
        let names = &self.run.program.names;
        let (mut variables, mut fields) = (Map::new(), vec![Map::new(); self.run.state.sites.len()]);
        for (cell, value) in self.run.state.cells() {
            match cell {
                Cell::Variable(variable) => variables.insert(names[variable].into(), value_json(value)),
                Cell::Field(object, field) => fields[object.0].insert(names[field].into(), value_json(value)),
            };
        }
        let object = |(index, fields)| {
            (Location(index).to_string(), json!({"site": self.site(Location(index)), "fields": fields}))
        };
        json!({"variables": variables, "objects": fields.into_iter().enumerate().map(object).collect::<Map<_, _>>()})
    }

    fn derivation_json(&self, judgements: &[Judgement]) -> serde_json::Value {
        let proof = run_derivation::proof(self.run.program, judgements);
        let rules = judgements.iter().zip(&proof.inferences).map(|(judgement, inference)| {
            let at = self.run.program.position(judgement.goal.term);
            json!({
                "rule": inference.rule, "depth": judgement.depth, "line": at.line, "column": at.column,
                "start": judgement.left.time, "end": judgement.right.as_ref().map(|(side, _)| side.time),
                "conclusion": inference.conclusion.text,
            })
        });
        let states: Vec<_> = proof.definitions.iter().map(|definition| &definition.text).collect();
        json!({"states": states, "rules": rules.collect::<Vec<_>>()})
    }

    fn site(&self, object: Location) -> String {
        Untimed::Object(self.run.state.sites[object.0]).name(self.run.program).to_string()
    }
}

pub(super) fn value_json(value: Value) -> serde_json::Value {
    match value {
        Value::Boolean(value) => value.into(),
        Value::Integer(value) => value.into(),
        Value::Object(object) => object.to_string().into(),
    }
}

/// The `--input` flags that give these settings' inputs.
pub(super) fn input_flags(inputs: &Inputs) -> String {
    inputs.iter().map(|(name, value)| format!(" --input {name}={value}")).collect()
}

pub(super) fn inputs_json(inputs: &Inputs) -> serde_json::Value {
    inputs.iter().map(|(name, &value)| (name.clone(), value_json(value))).collect::<Map<_, _>>().into()
}

fn paragraph(out: &mut dyn Write, formulas: impl IntoIterator<Item = String>) -> io::Result<()> {
    writeln!(out, "\\begin{{mathpar}}")?;
    formulas.into_iter().try_for_each(|formula| write!(out, "{}", item(&formula)))?;
    writeln!(out, "\\end{{mathpar}}")
}

/// What the search for a witness came to.
pub(super) fn verdict(witness: Option<&Inputs>) -> String {
    match witness {
        Some(inputs) if inputs.is_empty() => "confirmed: a run with no inputs takes this path".to_owned(),
        Some(inputs) => format!("confirmed: a run takes this path with{}", input_flags(inputs)),
        None => "possible: no run was found that takes this path".to_owned(),
    }
}
