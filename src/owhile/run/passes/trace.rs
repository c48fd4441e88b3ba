use crate::owhile::run::{Annotation, Atom, Step};

/// τ: the rules entered and finished so far. A trace serves as a time, so its length is enough for
/// the other passes, and the default keeps nothing else.
#[derive(Clone, Debug, Default)]
pub struct Trace {
    time: u64,
    atoms: Option<Vec<Atom>>,
}

impl Trace {
    /// A trace that keeps its atoms.
    pub fn recording() -> Self {
        Self { time: 0, atoms: Some(Vec::new()) }
    }

    /// The length of the trace.
    pub fn time(&self) -> u64 {
        self.time
    }

    /// The atoms, if they were kept.
    pub fn atoms(&self) -> Option<&[Atom]> {
        self.atoms.as_deref()
    }

    fn append(&mut self, atom: Atom) {
        self.time += 1;
        if let Some(atoms) = &mut self.atoms {
            atoms.push(atom);
        }
    }
}

impl Annotation for Trace {
    fn init(&mut self, step: &Step<'_>, (): &()) {
        self.append(Atom::In(step.rule));
    }

    fn axiom(&mut self, step: &Step<'_>, (): &()) {
        self.append(Atom::Out(step.rule));
    }

    fn down(&mut self, step: &Step<'_>, (): &()) {
        self.append(Atom::Out(step.rule));
    }
}
