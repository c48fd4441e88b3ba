//! Leaves out the facts that decide the objects of no base of a field. Flows need the objects of the bases alone.

use super::stages::needed_values;
use crate::facts::{Facts, Value};
use crate::text::Result;

/// The facts about objects, as they are.
pub(crate) fn about_objects(facts: &Facts) -> Facts {
    Facts { assigns: facts.assigns.clone(), ..besides_assignments(facts) }
}

/// The same, with each write to a variable replaced by its value, which holds the same objects (Rountev and Chandra, 2000).
/// What can hold none becomes a constant. `values` is how many values there are.
pub(super) fn without_variables(facts: &Facts, values: usize) -> Facts {
    let mut stand_ins: Vec<_> = (0..values).map(Value::new).collect();
    let computed = facts.combines.iter().map(|&(_, result)| result);
    for value in computed.chain(facts.input.iter().map(|&(input,)| input)) {
        stand_ins[value.index()] = Value::CONSTANT;
    }
    // In the order of the text. A read sees a later write only through a join, which stands for itself.
    for &(value, write) in &facts.assigns {
        stand_ins[write.index()] = stand_ins[value.index()];
    }
    let mut fewer = besides_assignments(facts);
    fewer.for_each_operand(|value| *value = stand_ins[value.index()]);
    fewer.copies.retain(|&(from, _)| from != Value::CONSTANT);
    fewer
}

/// Facts under which each base holds the objects that it holds under `facts`.
pub(crate) fn without_unneeded_objects(mut facts: Facts, values: usize) -> Result<Facts> {
    let mut is_needed = vec![false; values];
    needed_values(&mut facts)?.into_iter().for_each(|(value,)| is_needed[value.index()] = true);
    let is_needed = |value: Value| is_needed[value.index()];
    facts.allocates.retain(|&(site,)| is_needed(site));
    facts.copies.retain(|&(_, to)| is_needed(to));
    facts.assigns.retain(|&(_, write)| is_needed(write));
    for (.., value, _) in facts.writes.iter_mut().filter(|write| !is_needed(write.3)) {
        *value = Value::CONSTANT;
    }
    Ok(facts)
}

fn besides_assignments(facts: &Facts) -> Facts {
    Facts {
        allocates: facts.allocates.clone(),
        copies: facts.copies.clone(),
        reads: facts.reads.clone(),
        writes: facts.writes.clone(),
        deletes: facts.deletes.clone(),
        in_loop: facts.in_loop.clone(),
        looks: facts.looks.clone(),
        ..Facts::default()
    }
}
