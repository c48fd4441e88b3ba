//! What the code keeps of the library's access paths.

use crate::base::id;

id! {
    /// A set of states of the library's automaton. The default is the empty one: a path that nothing mentions.
    PathId
}

/// What the name of a file says about it.
#[derive(Clone, Default)]
pub(crate) struct Placement {
    /// What its exports are to the framework.
    pub(crate) exports: PathId,
    pub(crate) route: Option<String>,
    pub(crate) verb: Option<String>,
}

impl PathId {
    pub(crate) fn is_none(self) -> bool {
        self == Self::default()
    }

    pub(crate) fn some(self) -> Option<Self> {
        (!self.is_none()).then_some(self)
    }
}
