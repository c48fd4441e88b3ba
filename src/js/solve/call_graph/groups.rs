//! Makes the sites that stand for all that a lookup in a large table finds.

use rustc_hash::{FxHashMap, FxHashSet};

use super::callers::dispatcher;
use crate::facts::{Field, Kind, Label, Site, Value};
use crate::js::code::FunctionId;
use crate::js::solve::program::{Frame, Origin, Program};
use crate::js::solve::sorts::Sort;

const MAX_MEMBERS: usize = 256;
/// How many lookups in a row may give a group of objects. One more may give functions, as in `table[name].handler`.
const MAX_DEPTH: u8 = 2;

#[derive(Default)]
pub(super) struct Groups {
    /// By the lookup, and by whether the members are functions.
    made: FxHashMap<(Site, Field, bool), Group>,
    dispatcher: Option<FunctionId>,
    depths: FxHashMap<Site, u8>,
}

struct Group {
    site: Site,
    /// For functions, the call that runs each.
    call: Option<Value>,
    members: FxHashSet<Site>,
}

impl Groups {
    /// Takes what did not fit into `found` since the last fixpoint. Tells whether there was any.
    pub(super) fn gather(&mut self, program: &mut Program) -> bool {
        let mut rows = std::mem::take(&mut program.limits.borrow_mut().to_gather);
        rows.sort_unstable();
        rows.dedup();
        for rows in rows.chunk_by(|a, b| a.0 == b.0) {
            let key @ (table, field, are_functions) = rows[0].0;
            let depth = self.depths.get(&table).map_or(1, |depth| depth + 1);
            let Group { site: group, call, members } = self.made.entry(key).or_insert_with(|| {
                let group = program.add_value(Label { kind: Kind::Object, ..program.labels[table.index()] });
                program.set_sort(group, if are_functions { Sort::Functions } else { Sort::Objects });
                self.depths.insert(group, depth);
                let call = are_functions.then(|| {
                    let code = *self.dispatcher.get_or_insert_with(|| program.code.add(dispatcher()));
                    let frame = program.add_frame(code, Origin::Model(group), Frame::default());
                    program.new.one_frame.push((group, frame));
                    program.view(frame).at(program.code[code].calls[0].0[0])
                });
                Group { site: group, call, members: FxHashSet::default() }
            });
            let new: Vec<_> =
                rows.iter().map(|&(_, member)| member).filter(|member| !members.contains(member)).collect();
            if depth > MAX_DEPTH + u8::from(are_functions) || members.len() + new.len() > MAX_MEMBERS {
                program.limits.borrow_mut().left_out.extend(new.into_iter().map(|member| (*group, member)));
                continue;
            }
            program.new.found.extend(members.is_empty().then_some((table, field, *group)));
            program.new.gathers.extend(new.iter().map(|&member| (*group, member)));
            program.new.invokes.extend(new.iter().filter_map(|&member| Some(((*call)?, member))));
            members.extend(new);
        }
        !rows.is_empty()
    }
}
