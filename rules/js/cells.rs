//! Which reads find which writes, besides those of the very same field. Every stage has these tables as facts.

use crate::js::Class::{self, *};

/// `meets(read, written)`: a read of the first class of fields may find what was written to the second.
pub(crate) fn meets() -> Vec<(Class, Class)> {
    const EVERY_KEY: &[Class] = &[Named, Near, Far, Length, AnyKey, AnyIndex, Stray];
    let table: [(Class, &[Class]); 8] = [
        // A stray write is not here: it taints no field that is read by name.
        (Named, &[AnyKey]),
        (Near, &[AnyKey, AnyIndex, Stray]),
        (Far, &[AnyKey, AnyIndex, Stray]),
        (All, EVERY_KEY),
        (Own, EVERY_KEY),
        (Numbered, &[Near, Far, AnyKey, AnyIndex, Stray]),
        (Items, &[Near, Far, AnyIndex]),
        (Later, &[Far, AnyKey, AnyIndex, Stray]),
    ];
    table
        .into_iter()
        .flat_map(|(read, written)| written.iter().map(move |&written| (read, written)))
        .collect()
}

/// `is_public(class)`: the program can name such a field, so a tainted or outside value has it.
pub(crate) const PUBLIC: [Class; 10] = [Named, Near, Far, Unlisted, All, Own, Numbered, Items, Later, Bare];

/// `is_inherited(class)`: a read of such a field goes on to the prototype.
pub(crate) const INHERITED: [Class; 4] = [Named, Unlisted, Private, All];

/// `is_copied(class)`: a spread or `Object.assign` takes such a field along.
pub(crate) const COPIED: [Class; 8] = [Named, Near, Far, Length, AnyKey, AnyIndex, Stray, Keys];
