//! Puts the strongly updated heap cells in SSA form, for `versions` in `rules/strong.rs`.

use std::collections::BTreeMap;

use super::Objects;
use crate::facts::ssa::{self, Access, Versions};
use crate::facts::{Control, Field, Labels, Site, Value};

/// The content of one cell at some point. Versions have a numbering of their own.
pub(super) type Version = Value;

#[derive(Default)]
pub(super) struct Cells {
    pub(super) versioned: Vec<(Site, Field)>,
    pub(super) uses: Vec<(Value, Site, Version)>,
    pub(super) defines: Vec<(Value, Site, Version)>,
    pub(super) survives: Vec<(Version, Version)>,
    versions: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Touch {
    Read,
    Replace,
    Add,
}

impl Cells {
    /// The plain result says who may touch each cell, and the refined one can only have fewer.
    pub(super) fn new(
        plain: &Objects,
        replaces: &[(Value, Site, Field)],
        labels: &Labels,
        control: &Control,
    ) -> Self {
        let mut touches = BTreeMap::<_, Vec<_>>::new();
        for &(statement, site, field) in replaces {
            touches.entry((site, field)).or_default().push((
                labels.step(statement),
                Touch::Replace,
                statement,
            ));
        }
        for (touch, accesses) in [(Touch::Read, &plain.loads), (Touch::Add, &plain.stores)] {
            for &(site, field, access, _) in accesses {
                if let Some(of_cell) = touches.get_mut(&(site, field)) {
                    of_cell.push((labels.step(access), touch, access));
                }
            }
        }
        let mut cells = Self::default();
        for ((site, field), mut touches) in touches {
            touches.sort_unstable();
            // A write that replaces is also among the stores.
            touches.dedup_by_key(|&mut (_, _, access)| access);
            cells.versioned.push((site, field));

            let (mut accesses, mut readers) = (Vec::new(), Vec::new());
            for (step, touch, access) in touches {
                let written = (touch != Touch::Read).then(|| cells.join());
                if touch != Touch::Replace {
                    accesses.push(Access { step, written: None });
                    readers.push((access, written));
                }
                if let Some(version) = written {
                    accesses.push(Access { step, written });
                    cells.defines.push((access, site, version));
                }
            }
            for ((access, written), old) in
                readers.into_iter().zip(ssa::resolve(control, &accesses, &mut cells))
            {
                match written {
                    Some(new) => cells.copy(old, new),
                    None => cells.uses.push((access, site, old)),
                }
            }
        }
        cells
    }
}

impl Versions for Cells {
    fn initial(&mut self) -> Version {
        self.join()
    }

    fn join(&mut self) -> Version {
        self.versions += 1;
        Version::new(self.versions)
    }

    fn copy(&mut self, old: Version, new: Version) {
        self.survives.push((old, new));
    }
}
